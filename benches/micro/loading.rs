use std::fmt::Write;
use std::fs;
use std::path::Path;

use criterion::Criterion;
use pathlore::collision::{CheckerSettings, FastChecker, Scene};
use pathlore::formats::{RobotOptions, load_robot};
use pathlore::kinematics::Group;

use crate::worlds::rippled_ball;

const LINKS: usize = 7;
const TRIANGLES_PER_LINK: usize = 10_000;

/// From a URDF with a binary STL for each link, to a checker that is ready.
pub(crate) fn mesh_robot(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let urdf = folder.path().join("robot.urdf");
    write_robot(&urdf).expect("files in a temporary folder");
    criterion.bench_function("load/mesh-robot", |bencher| {
        bencher.iter(|| {
            let robot =
                load_robot(&urdf, &RobotOptions::default()).expect("a valid URDF").robot().clone();
            let tree = robot.tree();
            let group = Group::new(tree, &tree.free_joints(), &tree.default_state(), None);
            FastChecker::new(
                robot,
                group.expect("a valid group"),
                &Scene::default(),
                CheckerSettings::default(),
            )
        });
    });
}

fn write_robot(urdf: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let (vertices, triangles) = rippled_ball(0.06, TRIANGLES_PER_LINK);
    let mut stl = vec![0; 80];
    stl.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        stl.extend([0; 12]);
        let numbers = triangle.into_iter().flat_map(|corner| vertices[corner as usize].to_array());
        stl.extend(numbers.flat_map(|number| (number as f32).to_le_bytes()));
        stl.extend([0; 2]);
    }
    let mut text = String::from(r#"<robot name="beads"><link name="link0"/>"#);
    for link in 1..=LINKS {
        fs::write(urdf.with_file_name(format!("{link}.stl")), &stl)?;
        write!(
            text,
            r#"<link name="link{link}"><collision><geometry><mesh filename="{link}.stl"/></geometry></collision></link>
            <joint name="joint{link}" type="continuous"><origin xyz="0 0 0.2"/>
            <parent link="link{}"/><child link="link{link}"/></joint>"#,
            link - 1
        )?;
    }
    Ok(fs::write(urdf, text + "</robot>")?)
}
