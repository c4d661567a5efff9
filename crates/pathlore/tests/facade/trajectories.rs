//! Timed motions: their limits from every source, their files, and `check`.

use std::fs;

use pathlore::{CheckerKind, Options, ResultLine, Solver, plan, scenes};
use tempfile::{TempDir, tempdir};

use crate::command::expect;

const SLIDE: &str = r#"<robot name="slide"><link name="a"/><link name="c"/>
<link name="b"><collision><geometry><sphere radius="0.1"/></geometry></collision></link>
<joint name="x" type="prismatic"><parent link="a"/><child link="b"/><limit lower="0" upper="10" velocity="4"/></joint>
<joint name="twin" type="continuous"><parent link="a"/><child link="c"/><mimic joint="x" multiplier="-3"/><limit velocity="6"/></joint>
</robot>"#;
const MOVE: &str = "plan --robot r.urdf --start 0 --goal 10 --trajectory 0.01";

fn slide() -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("r.urdf"), SLIDE).unwrap();
    let limits = "joint_limits: {x: {has_acceleration_limits: true, max_acceleration: 4}}";
    fs::write(folder.path().join("l.yaml"), limits).unwrap();
    folder
}

#[test]
fn limits_come_from_every_source_and_none_is_guessed() {
    let folder = slide();
    expect(&folder, MOVE, 2, "joint `x` has no acceleration limit; give it `max_acceleration`");
    // The mimic holds the speed to 2, so it takes d / v + v / a.
    expect(&folder, &format!("{MOVE} --joint-limits l.yaml"), 0, "takes 5.500 s");
    expect(
        &folder,
        &format!("{MOVE} --joint-limits l.yaml --velocity-scale 0.5"),
        0,
        "takes 10.250 s",
    );
    let file = "version = 1\n[robot]\nurdf = 'r.urdf'\n[limits]\nx = {acceleration = 2, jerk = 4}\n\
                [[query]]\nstart = [0]\ngoal = [10]\n[settings]\ntrajectory = 0.01";
    fs::write(folder.path().join("p.toml"), file).unwrap();
    expect(&folder, "plan p.toml", 0, "takes 6.500 s");

    let request = "start_state: {joint_state: {name: [x], position: [0]}}\nmax_acceleration_scaling_factor: 0.25\n\
                   goal_constraints: [{joint_constraints: [{joint_name: x, position: 10}]}]";
    fs::write(folder.path().join("q.yaml"), request).unwrap();
    fs::write(folder.path().join("s.yaml"), "world: {collision_objects: []}").unwrap();
    let files = "--robot r.urdf --scene s.yaml --request q.yaml --joint-limits l.yaml";
    expect(&folder, &format!("plan {files} --trajectory 0.1"), 0, "takes 7.000 s");
}

#[test]
fn check_reads_each_file_back_and_tells_the_time_of_a_fault() {
    let folder = slide();
    let wall =
        "world: {collision_objects: [{id: wall, primitives: [{type: box, dimensions: [0.2, 1, 1]}],
                primitive_poses: [{position: [5.2, 0, 0], orientation: [0, 0, 0, 1]}]}]}";
    fs::write(folder.path().join("s.yaml"), wall).unwrap();
    for file in ["t.csv", "t.yaml", "t.json"] {
        expect(&folder, &format!("{MOVE} --joint-limits l.yaml --out {file}"), 0, "solved");
        let check = format!("check --robot r.urdf --joint-limits l.yaml --path {file}");
        assert!(!expect(&folder, &check, 0, "it takes 5.500 s").contains("passed over"));
        expect(&folder, &format!("{check} --scene s.yaml"), 1, "fails at 2.7500 s");
        let said = expect(
            &folder,
            &format!("{check} --velocity-scale 0.5"),
            1,
            "the velocity of joint `x`",
        );
        assert!(said.contains("fails at 0.25"), "{said}");
    }
    expect(
        &folder,
        "check --robot r.urdf --path t.csv",
        0,
        "no limit to check on the acceleration of `x`",
    );
    expect(&folder, "plan --out t.yaml", 2, "needs --trajectory");
}

#[test]
fn a_base_takes_linear_and_angular_limits() {
    let folder = tempdir().unwrap();
    let file = "version = 1\n[robot]\nname = 'cart'\nbase = 'planar'\nsphere = {radius = 0.1}\n[bounds]\nlower = [-9, -9, 0]\nupper = [9, 9, 0]\n\
                [limits]\n'*/linear' = {velocity = 1, acceleration = 1}\n'*/angular' = {velocity = 0.5, acceleration = 1}\n\
                [[query]]\nstart = [0, 0, 0]\ngoal = [3, 4, 1]\n[[query]]\nstart = [0, 0, 0]\ngoal = [0.3, 0, 2]";
    fs::write(folder.path().join("p.toml"), file).unwrap();
    expect(&folder, "plan p.toml --trajectory 0.1", 0, "takes 6.000 s");
    expect(&folder, "plan p.toml --query 2 --trajectory 0.1", 0, "takes 4.500 s");
}

#[test]
fn rounding_and_improving_each_save_time_and_the_samples_are_free() {
    let (shelf, timed) = (
        scenes::build("shelf").unwrap(),
        Options::default().with_margin(0.002).with_trajectory(0.005),
    );
    let all = [
        timed.clone().with_stop_at_corners(true),
        timed.clone(),
        timed.with_improve_checks(100_000),
    ];
    let [stopping, round, improved] = all.map(|options| plan(&shelf, &options).unwrap());
    assert!(improved.duration <= round.duration && round.duration < stopping.duration);
    assert!(round.certified && round.micros.timing > 0.0);
    assert_eq!(
        serde_json::from_str::<ResultLine>(&round.to_string())
            .unwrap()
            .trajectory
            .unwrap()
            .times
            .len(),
        round.trajectory.as_ref().unwrap().times.len()
    );
    let mut referee =
        Solver::new(Options::default().with_margin(0.002).with_checker(CheckerKind::Reference));
    for samples in [round, improved].map(|line| line.trajectory.unwrap()) {
        let rows = Vec::from_iter(samples.positions.iter().map(<[f64]>::to_vec));
        assert_eq!(referee.check_trajectory(&shelf, &samples.times, &rows).unwrap(), None);
    }
}

#[test]
fn a_timed_task_keeps_its_resting_contacts_and_gets_a_page_of_speeds() {
    let (cell, mut solver) = (
        scenes::build("pick-and-place").unwrap(),
        Solver::new(Options::default().with_trajectory(0.002)),
    );
    let steps = solver.solve_task("", &cell).unwrap();
    for step in &steps {
        let samples = step.line.trajectory.as_ref().unwrap();
        let rows = Vec::from_iter(samples.positions.iter().map(<[f64]>::to_vec));
        assert_eq!(solver.check_trajectory(&step.problem, &samples.times, &rows).unwrap(), None);
    }
    assert!(pathlore::task_picture(&solver, &steps).unwrap().html().contains(r#""limit":2.0"#));
}
