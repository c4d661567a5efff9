//! Fingerprints of all that decides which configurations are free.

use std::collections::BTreeMap;

use pathlore_collision::{AllowedPairs, CheckerSettings, Cloud, Padding, Part, Robot, Scene};
use pathlore_formats::Problem;
use pathlore_kinematics::{Angles, Pose, PoseGoal, Region, Vec3};
use pathlore_problem::PathConstraint;
use pathlore_roadmap::{Fingerprint, Header};

const CONSTRAINTS: &str = "set of path constraints";

/// The names complete the sentence "it was made for a different …".
pub(crate) fn fingerprints(problem: &Problem, settings: &CheckerSettings) -> BTreeMap<String, u64> {
    let named = |name: &str, add: &dyn Fn(&mut Fingerprint)| {
        let mut print = Fingerprint::default();
        add(&mut print);
        (name.to_owned(), print.value())
    };
    let mut all = BTreeMap::from([
        named("robot", &|print| robot(print, &problem.robot)),
        named("scene", &|print| scene(print, &problem.scene)),
        named("margin", &|print| print.numbers(&[settings.margin, settings.self_margin])),
        named("choice of joints", &|print| problem.joints.iter().for_each(|&j| print.count(j))),
        named("pose of the held joints", &|print| held_joints(print, problem)),
        named("workspace", &|print| {
            if let Some(bounds) = problem.bounds {
                print.numbers(&bounds.lower.to_array());
                print.numbers(&bounds.upper.to_array());
            }
        }),
    ]);
    // Files that were made without constraints have never had this entry.
    if problem.all_constraints().next().is_some() {
        all.extend([named(CONSTRAINTS, &|print| constraints(print, problem))]);
    }
    all
}

/// Checks that the file with `header` was made for `problem`.
pub(crate) fn check_fit(
    header: &Header,
    problem: &Problem,
    settings: &CheckerSettings,
) -> Result<(), String> {
    let mut own = fingerprints(problem, settings);
    if let Some(theirs) = header.fingerprints.get(CONSTRAINTS) {
        own.entry(CONSTRAINTS.into()).or_insert(!theirs);
    }
    header.check(&own).map_err(|fault| fault.to_string())
}

fn constraints(print: &mut Fingerprint, problem: &Problem) {
    for constraint in problem.all_constraints() {
        match constraint {
            PathConstraint::Pose { link, poses, .. } => {
                print.text(link);
                let frame = problem.frame(link).map_or(Pose::IDENTITY, |(_, frame)| frame);
                poses.iter().for_each(|it| tolerated_pose(print, &it.for_frame(frame)));
            }
            PathConstraint::Level { link, tolerance, .. } => {
                let tree = problem.robot.tree();
                let link = link
                    .as_ref()
                    .map_or_else(|| problem.tool().map(|it| it.0), |it| Ok(problem.frame(it)?.0));
                if let (Ok(link), true) = (link, problem.state.len() == tree.variable_count()) {
                    let up = tree.link_poses(&problem.state)[link].rotation.inverse() * Vec3::Z;
                    print.count(link);
                    print.numbers(&[up.x, up.y, up.z, *tolerance]);
                }
            }
            PathConstraint::Joint { name, lower, upper, .. } => {
                print.text(name);
                print.numbers(&[*lower, *upper]);
            }
            own => print.text(&format!("{own:?}")),
        }
    }
}

fn tolerated_pose(print: &mut Fingerprint, goal: &PoseGoal) {
    print.numbers(&goal.point.to_array());
    match goal.region {
        Some(Region::Ball { center, radius }) => print.numbers(&center.extend(radius).to_array()),
        Some(Region::Box { pose: place, half_extents }) => {
            pose(print, place);
            print.numbers(&half_extents.to_array());
        }
        _ => {}
    }
    if let Some(wanted) = goal.orientation {
        print.count(usize::from(goal.angles == Angles::Euler));
        print.numbers(&wanted.to_array());
        print.numbers(&goal.angle_axes.unwrap_or(wanted).to_array());
        print.numbers(&goal.angle_tolerances.to_array());
    }
}

/// It takes in every triangle.
pub(crate) fn robot_fingerprint(of: &Robot) -> u64 {
    let mut print = Fingerprint::default();
    robot(&mut print, of);
    print.value()
}

fn robot(print: &mut Fingerprint, robot: &Robot) {
    for (link, name) in robot.tree().links().iter().enumerate() {
        print.text(name);
        parts(print, robot.parts(link));
        if let Some(padding) = Some(robot.padding(link)).filter(|&it| it != Padding::default()) {
            print.numbers(&[padding.scale(), padding.distance()]);
        }
    }
    for joint in robot.tree().joints() {
        [&joint.name, &joint.parent, &joint.child].into_iter().for_each(|name| print.text(name));
        print.count(joint.kind.variable_count());
        print.count(usize::from(matches!(
            joint.kind,
            pathlore_kinematics::JointKind::Prismatic { .. }
        )));
        joint.kind.limits().into_iter().for_each(|(lower, upper)| print.numbers(&[lower, upper]));
        pose(print, joint.origin);
        print.numbers(&joint.axis.to_array());
        if let Some(mimic) = &joint.mimic {
            print.text(&mimic.joint);
            print.numbers(&[mimic.multiplier, mimic.offset]);
        }
    }
    allowed(print, robot.allowed());
}

fn scene(print: &mut Fingerprint, scene: &Scene) {
    for obstacle in &scene.obstacles {
        print.text(&obstacle.name);
        parts(print, &obstacle.parts);
    }
    allowed(print, &scene.allowed);
}

fn held_joints(print: &mut Fingerprint, problem: &Problem) {
    let tree = problem.robot.tree();
    for joint in tree.free_joints().into_iter().filter(|joint| !problem.joints.contains(joint)) {
        print.numbers(problem.state.get(tree.variables(joint)).unwrap_or_default());
    }
}

fn parts(print: &mut Fingerprint, parts: &[Part]) {
    print.count(parts.len());
    for part in parts {
        pose(print, part.pose());
        let Some(mesh) = part.shape().mesh() else {
            print.text(part.shape().kind());
            print.numbers(&part.shape().dimensions());
            let points = part.shape().cloud().into_iter().flat_map(Cloud::points);
            points.for_each(|point| print.numbers(&point.map(f64::from)));
            continue;
        };
        print.count(mesh.vertices().len());
        mesh.vertices().iter().for_each(|vertex| print.numbers(&vertex.to_array()));
        mesh.triangles().as_flattened().iter().for_each(|&i| print.count(i as usize));
    }
}

fn pose(print: &mut Fingerprint, pose: Pose) {
    print.numbers(&pose.translation.to_array());
    print.numbers(&pose.rotation.to_array());
}

fn allowed(print: &mut Fingerprint, pairs: &AllowedPairs) {
    let mut pairs: Vec<_> = pairs.iter().map(|(a, b)| [a.min(b), a.max(b)]).collect();
    pairs.sort_unstable();
    pairs.as_flattened().iter().for_each(|name| print.text(name));
}
