//! `pathlore inspect`: what a file holds.

mod geometry;
mod problem;
mod robot;
mod saved;
mod table;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use pathlore_formats::{load_cloud, load_mesh, load_moveit_objects, load_moveit_scene, load_robot};
use pathlore_kinematics::Vec3;

use super::exit::{Error, Exit};
use super::source::{RobotFiles, package, xacro_argument};
use crate::{Options, load_problem_for};

#[derive(Debug, Args)]
pub(crate) struct Inspect {
    /// A URDF, a MoveIt scene, a mesh, a cloud, a problem file, a built-in scene, a roadmap or a model
    file: PathBuf,
    /// The robot's SRDF
    #[arg(long, value_name = "SRDF")]
    srdf: Option<PathBuf>,
    /// For a MoveIt scene: the robot, which places its frames
    #[arg(long, value_name = "URDF")]
    robot: Option<PathBuf>,
    /// Where package://NAME/ lies; may be repeated
    #[arg(long, value_name = "NAME=DIR", value_parser = package)]
    package: Vec<(String, PathBuf)>,
    /// An argument for a .xacro robot or SRDF; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = xacro_argument)]
    xacro_arg: Vec<(String, String)>,
    /// Save the pairs of links that go unchecked as a new SRDF
    #[arg(long, value_name = "FILE", conflicts_with_all = ["srdf", "robot"])]
    write_srdf: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Robot,
    Scene,
    Mesh,
    Cloud,
    Problem,
    Saved,
}

pub(crate) fn run(arguments: &Inspect, base: &Options, out: &mut dyn Write) -> Result<Exit, Error> {
    let Inspect { file, srdf, robot, package, xacro_arg, write_srdf } = arguments;
    let files = RobotFiles {
        robot: robot.clone(),
        srdf: srdf.clone(),
        package: package.clone(),
        xacro_arg: xacro_arg.clone(),
        scene_matrix: false,
        joint_limits: None,
    };
    let kind = kind(file)?;
    for (option, given, fits) in [
        ("robot", robot.is_some(), kind == Kind::Scene),
        ("srdf", srdf.is_some(), kind == Kind::Robot || robot.is_some()),
        ("write-srdf", write_srdf.is_some(), kind == Kind::Robot),
    ] {
        if given && !fits {
            return Err(Error::Usage(format!("--{option} doesn't go with {}", file.display())));
        }
    }
    match kind {
        Kind::Robot => {
            let description = load_robot(file, &files.options())?;
            if let Some(target) = write_srdf {
                if target.exists() {
                    return Err(Error::Usage(format!("{}: it exists already", target.display())));
                }
                description.save_srdf(target)?;
            }
            robot::describe(&description, srdf.is_some(), out)?;
        }
        Kind::Scene if robot.is_some() => {
            problem::surroundings(&load_moveit_scene(&files.load()?, file, &[])?, out)?
        }
        Kind::Scene => problem::objects(&load_moveit_objects(file)?, out)?,
        Kind::Mesh => match load_mesh(file, Vec3::ONE) {
            Ok(mesh) => geometry::describe_mesh(&mesh, out)?,
            // A PLY file may be either.
            Err(error) => {
                geometry::describe_cloud(&load_cloud(file, "", 0.0).map_err(|_| error)?, out)?
            }
        },
        Kind::Cloud => geometry::describe_cloud(&load_cloud(file, "", 0.0)?, out)?,
        Kind::Problem => problem::describe(&load_problem_for(file, &files.options(), base)?, out)?,
        Kind::Saved => saved::describe(file, out)?,
    }
    Ok(Exit::Success)
}

fn kind(file: &Path) -> Result<Kind, Error> {
    let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
    let is_srdf =
        extension == "srdf" || file.to_string_lossy().to_lowercase().ends_with(".srdf.xacro");
    Ok(match extension.to_str().unwrap_or_default() {
        _ if saved::is_ours(file) => Kind::Saved,
        "urdf" | "xacro" | "xml" if !is_srdf => Kind::Robot,
        "yaml" | "yml" | "scene" => Kind::Scene,
        "stl" | "stla" | "stlb" | "obj" | "dae" | "gltf" | "glb" | "ply" => Kind::Mesh,
        "pcd" | "xyz" | "csv" | "pts" | "asc" | "bt" | "ot" => Kind::Cloud,
        "toml" | "cfg" => Kind::Problem,
        "" if !file.exists() => Kind::Problem,
        extension => {
            let cause = match extension {
                _ if !file.exists() => "there is no such file",
                _ if is_srdf => {
                    "an SRDF is read with its robot: pathlore inspect ROBOT.urdf --srdf FILE"
                }
                _ => {
                    "it is no roadmap or model, nor a .urdf, .xacro, .yaml, .scene, .stl, .obj, .dae, \
                     .gltf, .glb, .ply, .pcd, .xyz, .csv, .bt, .ot, .toml or .cfg"
                }
            };
            return Err(Error::Usage(format!("{}: {cause}", file.display())));
        }
    })
}
