//! The contender `clouds`: each scene as a sensor would give it, as points on its surfaces.
//!
//! The clock starts with the points in memory. Its setting `points` is their number, which the scene's
//! shapes share equally; `save` names a folder that gets each cloud as a PCD file, for a peer.

use std::error::Error;
use std::f64::consts::TAU;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use pathlore::Problem;
use pathlore::bench::runner;
use pathlore::collision::{Cloud, Obstacle, Part, Shape};
use pathlore::cspace::{Random, atomic_file};
use pathlore::kinematics::{Pose, Vec3};
use pathlore_bench::{Contender, ProblemSet, Refusal, Runner, Settings};

use crate::study::{micros_since, take};

/// The radius of a point in VAMP's evaluation.
const RADIUS: f64 = 0.0025;

pub(crate) struct Clouds;

impl Contender for Clouds {
    fn name(&self) -> &str {
        "clouds"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut settings = settings.clone();
        let count: usize = take(&mut settings, "points")?.unwrap_or(100_000);
        let folder: Option<PathBuf> = take(&mut settings, "save")?;
        runner(set, &settings, move |solver, name, problem| {
            let (points, mut seen) = (sample(problem, count)?, problem.clone());
            folder.iter().try_for_each(|it| save(&it.join(format!("{name}.pcd")), &points))?;
            seen.scene.obstacles.clear();

            let began = Instant::now();
            let cloud = Cloud::new(points.iter().map(|point| point.map(f64::from)), RADIUS)?;
            seen.add_obstacle(Obstacle::new(
                "cloud",
                [Part::new(Shape::Cloud(cloud), Pose::IDENTITY)?],
            ))?;
            let making = micros_since(began);
            let mut line = solver.solve(name, &seen)?;
            line.micros.setup += making;
            Ok(line.into())
        })
    }
}

fn sample(problem: &Problem, count: usize) -> Result<Vec<[f32; 3]>, Box<dyn Error>> {
    let parts = Vec::from_iter(problem.scene.obstacles.iter().flat_map(|obstacle| &obstacle.parts));
    let (mut random, mut points) = (Random::from_seed(0), Vec::with_capacity(count));
    for part in &parts {
        for _ in 0..count / parts.len() {
            let point = on_surface(part.shape(), &mut random)
                .ok_or("only boxes and cylinders are sampled")?;
            points.push((part.pose() * point).as_vec3().to_array());
        }
    }
    Ok(points)
}

/// A point that is uniform by area.
fn on_surface(shape: &Shape, random: &mut Random) -> Option<Vec3> {
    let side = if random.below(2) == 0 { -0.5 } else { 0.5 };
    match *shape {
        Shape::Box { size } => {
            let [a, b, c] = [size.y * size.z, size.z * size.x, size.x * size.y];
            let pick = random.between(0.0, a + b + c);
            let mut point = [(); 3].map(|()| random.between(-0.5, 0.5));
            point[usize::from(pick > a) + usize::from(pick > a + b)] = side;
            Some(Vec3::from(point) * size)
        }
        Shape::Cylinder { radius, length } => {
            let (sin, cos) = random.between(0.0, TAU).sin_cos();
            let is_on_cap = random.between(0.0, radius + length) < radius;
            let (out, up) = if is_on_cap {
                (random.unit().sqrt(), side)
            } else {
                (1.0, random.between(-0.5, 0.5))
            };
            Some(Vec3::new(radius * out * cos, radius * out * sin, length * up))
        }
        _ => None,
    }
}

fn save(file: &Path, points: &[[f32; 3]]) -> std::io::Result<()> {
    let count = points.len();
    let head = format!(
        "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH {count}\nHEIGHT 1\nPOINTS {count}\nDATA binary\n"
    );
    let values = points.as_flattened().iter().flat_map(|value| value.to_le_bytes());
    file.parent().into_iter().try_for_each(fs::create_dir_all)?;
    atomic_file::replace(file, |out| out.write_all(&Vec::from_iter(head.bytes().chain(values))))
}
