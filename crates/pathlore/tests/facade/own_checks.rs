//! A validity function of the user's own, and checks apart from planning.

use std::sync::atomic::{AtomicUsize, Ordering};

use pathlore::kinematics::{PoseGoal, Vec3};
use pathlore::planners::{Cancellation, Failure};
use pathlore::{Options, Problem, ProblemBuilder, Solver, Status};

use crate::constraints::dense;

fn beside_post(x: f64) -> Problem {
    let arm = ProblemBuilder::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/arm.urdf"));
    arm.with_box("post", [0.1, 0.1, 1.0], [x, 0.0, 0.0])
        .with_start([-0.9, 0.0])
        .with_goal([0.9, 0.0])
        .build()
        .unwrap()
}

#[test]
fn a_validity_function_is_obeyed_but_proves_nothing() {
    let (problem, mut solver) = (beside_post(1.0), Solver::default());
    let direct = solver.solve("", &problem).unwrap();
    solver.options = Options::default().with_validity(|q| q[0].hypot(q[1]) > 0.5);
    let line = solver.solve("", &problem).unwrap();
    assert!(line.status == Status::Solved && !line.certified);
    assert!(dense(&line).iter().all(|q| q[0].hypot(q[1]) > 0.49));
    // A check is a proof, in which the function has no part.
    assert_eq!(solver.check(&problem, &direct.path).unwrap(), None);
    assert!(solver.check(&beside_post(0.7), &direct.path).unwrap().is_some());

    solver.options = Options::default().with_validity(|q| q[0] < 0.0);
    assert!(solver.solve("", &problem).unwrap().reason.unwrap().contains("validity function"));
    solver.options = Options::default();
    assert!(solver.solve("", &problem).unwrap().certified);
}

#[test]
fn clearances_and_inverse_kinematics_match_paper() {
    let (problem, mut solver) = (beside_post(1.0), Solver::default());
    let nearest = solver.using_checker(&problem, |checker| checker.clearance(&[0.0, 0.0])).unwrap();
    assert!((nearest.unwrap().distance - 0.15).abs() < 1e-6);
    // Of the two ways to reach a point, the post blocks the one whose elbow is at (0.4, 0).
    let hand = problem.link("hand").unwrap();
    let goals =
        [PoseGoal::position(hand, Vec3::new(0.4, 0.4, 0.0)), PoseGoal::position(hand, Vec3::X)];
    let found = solver.inverse_kinematics(&beside_post(0.4), &goals).unwrap();
    let (q, right) = (found[0].as_ref().unwrap(), std::f64::consts::FRAC_PI_2);
    assert!((q[0] - right).abs() < 1e-3 && (q[1] + right).abs() < 1e-3 && found[1].is_none());
}

#[test]
fn a_polled_flag_cancels() {
    let asked = AtomicUsize::new(0);
    let flag = Cancellation::polling(move || asked.fetch_add(1, Ordering::Relaxed) == 3);
    let mut solver =
        Solver::new(Options::default().with_time_limit(None).with_cancellation(flag.clone()));
    let mut walled = beside_post(0.2);
    walled.state[0] = -1.0;
    solver.solve("", &walled).unwrap();
    assert!(solver.failure() == Some(&Failure::Cancelled) && flag.is_cancelled());
}
