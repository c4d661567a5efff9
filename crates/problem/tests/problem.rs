//! Problems that are built and changed in code.

use std::sync::Arc;

use pathlore_problem::bodies::{Base, mount, rigid_body};
use pathlore_problem::collision::{Obstacle, Padding, Part, Robot, Scene, Shape};
use pathlore_problem::kinematics::{Pose, Vec3};
use pathlore_problem::{NamedState, Problem, extent};

fn ball() -> Part {
    Part::new(Shape::Sphere { radius: 0.5 }, Pose::IDENTITY).unwrap()
}

fn cart() -> Robot {
    rigid_body(Base::Planar, [ball()]).unwrap()
}

fn problem(robot: Robot) -> Problem {
    let (state, joints) = (robot.tree().default_state(), robot.tree().free_joints());
    Problem::new(Arc::new(robot), Scene::default(), state, joints, Vec::new())
}

#[test]
fn a_frame_lasts_as_long_as_its_object_is_held() {
    let (mut problem, tip) = (problem(cart()), Pose::translation(1.0, 0.0, 0.0));
    for name in ["cup", "peg"] {
        problem.hold(&Obstacle::new(name, [ball()]), "body", &[]).unwrap();
    }
    problem.set_frame("tip", "peg", tip).unwrap();
    assert!(problem.set_frame("body", "peg", tip).is_err());
    assert!(problem.set_frame("top", "body", tip).is_err());
    assert!(problem.set_frame("top", "peg", Pose::translation(f64::NAN, 0.0, 0.0)).is_err());
    problem.put_down("cup").unwrap();
    assert_eq!(problem.frame("tip").unwrap(), (problem.link("peg").unwrap(), tip));
    problem.put_down("peg").unwrap();
    problem.pick_up("peg", "body", &[]).unwrap();
    assert!(problem.frame("tip").is_err());
}

#[test]
fn padding_outlasts_mounting_and_holding() {
    let (mut robot, padding) = (cart(), Padding::new(1.0, 0.1).unwrap());
    robot.set_padding(robot.tree().link_index("body").unwrap(), padding);
    let mut problem = problem(mount(&robot, Base::Floating).unwrap());
    problem.hold(&Obstacle::new("cup", [ball()]), "body", &[]).unwrap();
    problem.put_down("cup").unwrap();
    assert_eq!(problem.robot.padding(problem.link("body").unwrap()), padding);
}

#[test]
fn a_state_that_is_named_in_code_serves_as_a_goal() {
    let mut problem = problem(cart());
    problem.states.push(NamedState::new("dock", "", vec![("base".into(), vec![1.0, 2.0, 0.5])]));
    assert_eq!(problem.parse_goal("dock").unwrap(), [1.0, 2.0, 0.5]);
}

#[test]
fn a_plane_adds_nothing_to_an_extent() {
    let floor = Part::plane([0.0, 0.0, 1.0, 900.0]).unwrap();
    assert_eq!(extent(&[floor, ball()]), Some((Vec3::splat(-0.5), Vec3::splat(0.5))));
}
