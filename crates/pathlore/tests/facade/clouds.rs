//! Clouds, for an arm of two bars in the plane, whose distance from a point is worked out on paper.

use std::fs;

use pathlore::collision::{Cloud, Obstacle, Part, Shape};
use pathlore::kinematics::{Pose, Vec3};
use pathlore::{Options, Problem, ProblemBuilder, Solver, Status};

use crate::command::expect;
use crate::constraints::dense;

const ARM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/arm.urdf");

fn swing() -> Problem {
    ProblemBuilder::new(ARM).with_start([-0.9, 0.0]).with_goal([0.9, 0.0]).build().unwrap()
}

fn seen(points: &[[f64; 3]]) -> Obstacle {
    let cloud = Cloud::new(points.iter().copied(), 0.001).unwrap();
    Obstacle::new("seen", [Part::new(Shape::Cloud(cloud), Pose::IDENTITY).unwrap()])
}

fn distance(q: &[f64], [x, y, z]: [f64; 3]) -> f64 {
    let bars = [(0.0, 0.0, q[0]), (0.4 * q[0].cos(), 0.4 * q[0].sin(), q[0] + q[1])];
    let to_bar = |(ox, oy, angle): (f64, f64, f64)| {
        let (sin, cos) = angle.sin_cos();
        let local =
            Vec3::new((x - ox) * cos + (y - oy) * sin - 0.2, (y - oy) * cos - (x - ox) * sin, z);
        (local.abs() - Vec3::new(0.2, 0.02, 0.02)).max(Vec3::ZERO).length()
    };
    to_bar(bars[0]).min(to_bar(bars[1]))
}

#[test]
fn one_stray_point_counts_and_a_new_cloud_replaces_the_old() {
    let mut points = Vec::from_iter(
        (0..20_000)
            .map(|i| [f64::from(i % 141) / 70.0 - 1.0, f64::from(i / 141) / 70.0 - 1.0, -0.05]),
    );
    let (mut problem, mut solver) = (swing(), Solver::new(Options::default().with_margin(0.01)));
    problem.set_obstacle(seen(&points)).unwrap();
    let direct = solver.solve("", &problem).unwrap();
    assert!(direct.certified && direct.path.len() == 2);

    let stray = [0.7, 0.01, 0.0];
    points.push(stray);
    problem.set_obstacle(seen(&points)).unwrap();
    assert!(solver.check(&problem, &direct.path).unwrap().unwrap().reason.contains("seen"));
    let around = solver.solve("", &problem).unwrap();
    assert!(around.certified && dense(&around).iter().all(|q| distance(q, stray) > 0.011));
}

#[test]
fn the_self_filter_removes_just_the_points_near_the_robot() {
    let points = Vec::from_iter(
        (0..900).map(|i| [f64::from(i % 30) * 0.0213, f64::from(i / 30) * -0.0231, 0.013]),
    );
    let mut problem = swing();
    problem.set_obstacle(seen(&points)).unwrap();
    let refused = pathlore::plan(&problem, &Options::default()).unwrap();
    assert!(
        refused.status == Status::InvalidStart && refused.reason.unwrap().contains("--self-filter")
    );
    let near = points.iter().filter(|&&point| distance(&[-0.9, 0.0], point) <= 0.031).count();
    assert!(near > 100);
    assert_eq!(problem.filter_self(0.03).unwrap(), near);
    assert_eq!(problem.filter_self(0.03).unwrap(), 0);
}

#[test]
fn the_command_and_problem_files_take_clouds() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    fs::copy(ARM, folder.path().join("arm.urdf")).unwrap();
    write("post.xyz", "0.7 0 0\n0.31 -0.39 0\n");
    write("far.xyz", "700 0 0\n-900 400 1200\n");
    let plan = "plan --robot arm.urdf --start -0.9,0 --goal 0.9,0 --cloud post.xyz";
    expect(&folder, plan, 1, "--self-filter");
    expect(
        &folder,
        &format!("{plan} --self-filter 0.02 --json --html page.html"),
        0,
        r#""removed_points":1"#,
    );
    expect(&folder, &format!("{plan} --cloud-radius -1"), 2, "");
    expect(&folder, "inspect far.xyz", 0, "millimetres");
    let obstacle = "[[obstacle]]\nname = \"seen\"\ncloud = \"post.xyz\"\nradius = 0.01";
    let query = "[[query]]\nstart = [-0.9, 0]\ngoal = [0.9, 0]";
    write("p.toml", &format!("version = 1\n[robot]\nurdf = \"arm.urdf\"\n{obstacle}\n{query}"));
    expect(&folder, "plan p.toml", 1, "`seen`");
    expect(&folder, "plan p.toml --self-filter 0.02", 0, "proven free");
}
