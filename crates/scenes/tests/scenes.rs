//! Every built-in scene is what its description says.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use pathlore_collision::{Checker, CheckerSettings, ReferenceChecker};
use pathlore_kinematics::{Group, Quat, Vec3};
use pathlore_problem::{NamedQuery, Problem};
use pathlore_scenes::{build, list};

fn checker(problem: &Problem) -> ReferenceChecker {
    let Problem { robot, joints, state, bounds, scene, .. } = problem;
    let group = Group::new(robot.tree(), joints, state, *bounds).unwrap();
    ReferenceChecker::new(robot.clone(), group, scene, CheckerSettings::default()).unwrap()
}

#[test]
fn every_start_and_goal_is_free_and_within_limits() {
    for scene in list() {
        let problem = build(scene.name).unwrap();
        assert_eq!(problem, build(scene.name).unwrap(), "{} changes", scene.name);
        let mut checker = checker(&problem);
        let default = NamedQuery::new("", problem.state.clone(), problem.goals.clone());
        for query in problem.queries.iter().chain([&default]) {
            for q in query.goals.iter().chain([&checker.group().configuration(&query.state)]) {
                assert_eq!(checker.group().space().validate(q, 0.0), Ok(()), "{}", scene.name);
                assert_eq!(checker.contact(q), None, "{} {}", scene.name, query.name);
            }
        }
    }
}

#[test]
fn robots_have_the_papers_degrees_of_freedom() {
    for (name, dimension, queries) in [
        ("localrand/free", 6, 0),
        ("localrand/semi-cluttered", 12, 0),
        ("localrand/walls", 7, 0),
        ("localrand/boxes", 12, 0),
        ("localrand/forked", 32, 0),
        ("anc/mix-2d", 3, 0),
        ("anc/two-robots", 12, 0),
        ("anc/maze-3d", 6, 28),
        ("anc/jellyfish", 36, 28),
        ("anc/youbot-fixed", 5, 0),
        ("anc/youbot-mobile", 8, 0),
        ("pbh/training", 13, 1),
        ("pbh/office", 13, 6),
        ("pbh/office-cb", 13, 1),
        ("pbh/maze", 13, 2),
    ] {
        let problem = build(name).unwrap();
        assert_eq!(checker(&problem).group().space().dimension(), dimension, "{name}");
        assert_eq!(problem.queries.len(), queries, "{name}");
    }
}

#[test]
fn each_brick_loses_turns_in_the_tunnel() {
    for (level, expected) in [("easy", [true; 2]), ("medium", [true, false]), ("hard", [false; 2])]
    {
        let mut checker = checker(&build(&format!("localrand/tunnel-{level}")).unwrap());
        let fits = [(Vec3::X, FRAC_PI_4), (Vec3::Z, FRAC_PI_2)].map(|(axis, angle)| {
            let turn = Quat::from_axis_angle(axis, angle).to_array();
            checker.contact(&[&[10.0, 0.5, 0.5], &turn[..]].concat()).is_none()
        });
        assert_eq!(fits, expected, "{level}");
    }
}

#[test]
fn the_two_robots_avoid_each_other() {
    let problem = build("anc/two-robots").unwrap();
    let together = [&problem.state[7..], &problem.state[7..]].concat();
    let contact = checker(&problem).contact(&together).unwrap().to_string();
    assert!(contact.contains("square/body") && contact.contains("bar/body"), "{contact}");
}

#[test]
fn a_query_is_selected_by_name() {
    let mut problem = build("anc/maze-3d").unwrap();
    assert_eq!((problem.state[0], problem.goals[0][0]), (1.0, 23.3));
    problem.select_query("b-c").unwrap();
    assert_eq!((problem.state[0], problem.goals[0][0]), (4.5, 6.8));
    assert!(problem.select_query("c-b").unwrap_err().to_string().contains("a-h, a-g"));
}

/// Planners seldom find this way, so here is one.
#[test]
fn the_largest_brick_can_pass_the_elbows() {
    let problem = build("localrand/elbow-hard").unwrap();
    let mut checker = checker(&problem);
    let space = checker.group().space().clone();
    let at = |x, y, yaw| [&[x, y, 0.5], &Quat::from_rotation_z(yaw).to_array()[..]].concat();
    let way = [
        problem.state.clone(),
        at(12.0, 2.0, 0.0),
        at(12.0, 2.0, FRAC_PI_2),
        at(12.0, 16.0, FRAC_PI_2),
        at(12.0, 16.0, 2.0 * FRAC_PI_2),
        problem.goals[0].clone(),
    ];
    let mut q = problem.state.clone();
    for (motion, step) in way.windows(2).flat_map(|ends| (0..=200).map(move |step| (ends, step))) {
        space.interpolate(&motion[0], &motion[1], f64::from(step) / 200.0, &mut q);
        // No point moves as far as this in a step.
        assert!(checker.clearance(&q).unwrap().distance > 0.1, "{q:?}");
    }
}
