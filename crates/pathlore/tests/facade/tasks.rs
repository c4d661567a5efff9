//! A whole pick and place, from a file and from the library.

use std::fs;

use pathlore::kinematics::{Pose, Vec3};
use pathlore::{Options, ResultLine, Solver, Status, Step, load_problem, scenes};
use tempfile::TempDir;

use crate::command::expect;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/pick-and-place");

#[test]
fn the_part_ends_on_the_tray_and_each_step_begins_where_the_last_ended() {
    let example = load_problem(format!("{EXAMPLE}/cell.toml"), &Default::default()).unwrap();
    for (cell, object, height) in
        [(example, "box", 0.075), (scenes::build("pick-and-place").unwrap(), "part", 0.09)]
    {
        for seed in 0..3 {
            let mut solver = Solver::new(Options::default().with_seed(seed).with_time_limit(None));
            let steps = solver.solve_task("", &cell).unwrap();
            let names = Vec::from_iter(steps.iter().map(|step| &*step.line.problem));
            assert_eq!(names, ["reach", "pick up", "carry", "put down", "return"]);
            for (before, step) in steps.iter().zip(&steps[1..]) {
                assert_eq!(before.line.path.last(), step.line.path.first());
                assert!(step.line.certified && step.warnings.is_empty());
                assert_eq!(solver.check(&step.problem, &step.line.path).unwrap(), None);
            }
            assert_eq!(steps[2].problem.held(), [object]);
            let placed =
                steps[4].problem.scene.obstacles.iter().find(|it| it.name == object).unwrap();
            assert!(
                placed.parts[0].pose().translation.distance(Vec3::new(0.45, 0.3, height)) <= 1e-4
            );
            assert_eq!(steps[4].line.path.last(), Some(&cell.state));
        }
    }
}

#[test]
fn a_task_stops_at_the_step_that_fails() {
    let cell = scenes::build("pick-and-place").unwrap();
    let mut steps = cell.steps.clone();
    steps[2] = Step::to_pose("carry", "part", Pose::translation(0.45, 0.3, 0.085));
    let results =
        Solver::default().solve_task("", &cell.clone().with_steps(steps.clone()).unwrap()).unwrap();
    let last = &results[results.len() - 1].line;
    assert!(results.len() == 3 && last.status == Status::InvalidGoal, "{last}");
    assert!(last.reason.as_ref().unwrap().contains("`part` touches `tray`, 5.0"), "{last}");

    steps.remove(1);
    let error = cell.with_steps(steps).unwrap_err().to_string();
    assert!(error.contains("in step `carry`") && error.contains("`part`"), "{error}");
}

#[test]
fn the_command_gives_a_line_and_a_path_for_each_step_and_one_page() {
    let folder = TempDir::new().unwrap();
    for file in ["cell.toml", "arm.urdf", "joint_limits.yaml"] {
        fs::copy(format!("{EXAMPLE}/{file}"), folder.path().join(file)).unwrap();
    }
    let said = expect(
        &folder,
        "plan cell.toml --json --html cell.html --out step.csv",
        0,
        "cell.toml:carry",
    );
    let lines = said.lines().filter_map(|line| serde_json::from_str::<ResultLine>(line).ok());
    assert_eq!(lines.filter(|line| line.certified).count(), 5);
    assert!(
        said.matches("warning").count() == 1 && folder.path().join("step-5.csv").is_file(),
        "{said}"
    );
    let page = fs::read_to_string(folder.path().join("cell.html")).unwrap();
    assert!(
        ["reach", "carry", "return"].iter().all(|step| page.contains(&format!("cell.toml:{step}")))
    );
    expect(
        &folder,
        "plan cell.toml --start 2.1,0,0,0,0,0",
        1,
        "`waist` is at 2.1, past its upper limit of 2",
    );

    let text = fs::read_to_string(folder.path().join("cell.toml")).unwrap();
    for (old, new, words) in [
        (r#"pick_up = "box""#, r#"pick_up = "bax""#, "bax"),
        (r#"put_down = "box""#, r#"put_down = "tray""#, "held object"),
        (r#"name = "return""#, r#"name = "reach""#, "another step"),
        ("goal = [0, 0.1, 1.2, 0, 1.2, 0]", "", "`goal` is missing"),
    ] {
        fs::write(folder.path().join("bad.toml"), text.replace(old, new)).unwrap();
        assert!(expect(&folder, "plan bad.toml", 2, words).contains("bad.toml:"));
    }
    // A joint that a goal leaves out stays where the step before left it.
    fs::write(
        folder.path().join("part.toml"),
        text.replace("goal = [0, 0.1, 1.2, 0, 1.2, 0]", "goal = { shoulder = 0.1 }"),
    )
    .unwrap();
    let said = expect(&folder, "plan part.toml --json", 0, "");
    let last: ResultLine = serde_json::from_str(said.lines().nth(4).unwrap()).unwrap();
    let (from, to) = (&last.path[0], &last.path[last.path.len() - 1]);
    assert!(to[1] == 0.1 && to[0] == from[0] && from[0] > 0.5 && to[2..] == from[2..]);
}
