//! `--improve`, from the library and the command line.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use pathlore::planners::Cancellation;
use pathlore::{CheckerKind, Improvement, Objective, Options, Solver, plan, scenes};

use crate::command::expect;

#[test]
fn every_improvement_is_free_and_cheaper_and_a_seed_repeats_the_last() {
    let (shelf, heard) =
        (scenes::build("shelf").unwrap(), Arc::new(Mutex::new(Vec::<Improvement>::new())));
    let (options, log) = (Options::default().with_improve_checks(100_000), heard.clone());
    let line = plan(
        &shelf,
        &options.clone().with_listener(move |it| log.lock().unwrap().push(it.clone())),
    )
    .unwrap();
    let (heard, first) = (heard.lock().unwrap(), plan(&shelf, &Options::default()).unwrap());
    assert!(line.certified && line.length < first.length);
    assert_eq!((&heard[0].path, &heard[heard.len() - 1].path), (&first.path, &line.path));
    assert!(heard.windows(2).all(|it| it[1].cost < it[0].cost));
    let mut referee = Solver::new(Options::default().with_checker(CheckerKind::Reference));
    assert!(
        heard.iter().rev().take(3).all(|it| referee.check(&shelf, &it.path).unwrap().is_none())
    );
    assert_eq!(plan(&shelf, &options).unwrap().path, line.path);
}

#[test]
fn a_cancel_keeps_the_best_path() {
    let flag = Cancellation::default();
    let options = Options::default().with_improve(Duration::MAX).with_cancellation(flag.clone());
    let line =
        plan(&scenes::build("shelf").unwrap(), &options.with_listener(move |_| flag.cancel()));
    assert!(line.unwrap().certified);
}

#[test]
fn a_heavy_joint_moves_less() {
    let shelf = scenes::build("shelf").unwrap();
    let travel = |weight: f64| {
        let name = shelf.robot.tree().joints()[1].name.clone();
        let options = Options::default().with_cost(Objective::Weighted(vec![(name, weight)]));
        let path = plan(&shelf, &options.with_improve_checks(200_000)).unwrap().path;
        path.windows(2).map(|it| (it[1][1] - it[0][1]).abs()).sum::<f64>()
    };
    assert!(travel(30.0) < travel(0.01));
}

#[test]
fn it_goes_with_any_planner_and_goal_and_mistakes_are_named() {
    for more in ["--planner prm", "--planner bkpiece --cost time", "pick-and-place", "wco/openings"]
    {
        expect(".", &format!("plan {more} --improve-checks 20000"), 0, "solved, proven free");
    }
    expect(".", "plan --cost time", 2, "give `improve` some time");
    expect(".", "plan --improve 0.01 --cost length:knee=2", 2, "no planned joint `knee`");
    expect(".", "plan --improve=-1", 2, "improve");
}
