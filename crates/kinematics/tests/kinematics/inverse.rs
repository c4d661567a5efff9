//! Jacobians against finite differences, and inverse kinematics against forward kinematics.

use std::f64::consts::{FRAC_PI_2, PI};

use pathlore_cspace::{Component, Random};
use pathlore_kinematics::*;
use proptest::prelude::*;

use crate::random_tree::{random_configuration, random_group, random_tree, random_vector};

/// `q` after a small step of each degree of freedom.
fn nudges(group: &Group, q: &[f64], step: f64) -> Vec<Vec<f64>> {
    let mut all = Vec::new();
    for (component, at) in group.space().components() {
        for axis in &Vec3::AXES[..component.coordinate_count().min(3)] {
            let mut moved = q.to_vec();
            if component == Component::Rotation {
                let turned = Quat::from_slice(&q[at..]) * Quat::from_scaled_axis(*axis * step);
                turned.write_to_slice(&mut moved[at..]);
            } else {
                moved[at] += step;
            }
            all.push(moved);
        }
    }
    all
}

fn reaches(
    group: &Group,
    random: &mut Random,
    mut search: impl FnMut(&mut [f64]) -> bool,
) -> Vec<f64> {
    let mut starts = (0..500).map(|_| random_configuration(group, random));
    let q = starts.find_map(|mut q| search(&mut q).then_some(q)).expect("a reachable goal");
    assert!(group.space().contains(&q, 0.0));
    q
}

proptest! {
    #[test]
    fn the_jacobian_matches_finite_differences(seed: u64) {
        let mut random = Random::from_seed(seed);
        let (group, ..) = random_group(&random_tree(&mut random), &mut random);
        let q = random_configuration(&group, &mut random);
        let (link, point) = (random.below(group.link_count()), random_vector(&mut random, 0.5));
        let (before, columns) = (group.link_poses(&q)[link], group.jacobian(&q, link, point));
        prop_assert_eq!(columns.len(), group.space().dimension());
        for (column, moved) in columns.iter().zip(nudges(&group, &q, 1e-6)) {
            let after = group.link_poses(&moved)[link];
            let linear = (after.transform_point(point) - before.transform_point(point)) / 1e-6;
            let angular = 2e6 * (after.rotation * before.rotation.inverse()).xyz();
            prop_assert!(linear.distance(column.linear) < 1e-4);
            prop_assert!(angular.distance(column.angular) < 1e-4);
        }
    }

    #[test]
    fn a_point_reaches_wherever_it_can_be(seed: u64) {
        let mut random = Random::from_seed(seed);
        let (group, ..) = random_group(&random_tree(&mut random), &mut random);
        let (link, point) = (random.below(group.link_count()), random_vector(&mut random, 0.5));
        let place = |q: &[f64]| group.link_poses(q)[link].transform_point(point);
        let target = place(&random_configuration(&group, &mut random));
        let mut solver = InverseKinematics::new(&group, link);
        let q = reaches(&group, &mut random, |q| solver.reach_point(point, target, 1e-4, q));
        prop_assert!(place(&q).distance(target) <= 1e-4 + 1e-12);
        let mut q = q;
        prop_assert!(!solver.reach_point(point, Vec3::splat(50.0), 1e-4, &mut q));
        prop_assert!(group.space().contains(&q, 0.0));
    }

    #[test]
    fn a_link_reaches_any_pose_that_it_can_have(seed: u64, euler: bool) {
        let mut random = Random::from_seed(seed);
        let (group, ..) = random_group(&random_tree(&mut random), &mut random);
        let link = random.below(group.link_count());
        let target = group.link_poses(&random_configuration(&group, &mut random))[link];
        let mut goal = PoseGoal::new(link, target);
        goal.angles = if euler { Angles::Euler } else { Angles::RotationVector };
        let mut solver = InverseKinematics::new(&group, link);
        let pose = group.link_poses(&reaches(&group, &mut random, |q| solver.reach_pose(&goal, q)))[link];
        prop_assert!(pose.translation.distance(target.translation) <= 1.001e-4);
        prop_assert!(pose.rotation.angle_between(target.rotation) <= 1.8e-3);
    }
}

/// A gantry with two wrist joints can point its tool anywhere, but not spin it.
#[test]
fn a_free_axis_lets_five_joints_reach() {
    let slide = JointKind::Prismatic { lower: -1.0, upper: 1.0 };
    let kinds = [slide, slide, slide, JointKind::Continuous, JointKind::Continuous];
    let axes = [Vec3::X, Vec3::Y, Vec3::Z, Vec3::Z, Vec3::Y];
    let name = |index: usize| index.to_string();
    let joints =
        (0..5).map(|j| Joint::new(name(j), kinds[j], name(j), name(j + 1)).with_axis(axes[j]));
    let tree = Tree::new((0..6).map(name), joints).unwrap();
    let group = Group::new(&tree, &tree.free_joints(), &tree.default_state(), None).unwrap();
    let rotation = Quat::from_rotation_y(FRAC_PI_2) * Quat::from_rotation_z(1.0);
    let (mut solver, mut random) = (InverseKinematics::new(&group, 5), Random::from_seed(1));
    for angles in [Angles::Euler, Angles::RotationVector] {
        let mut goal = PoseGoal::new(5, Pose::from_parts(Vec3::splat(0.5), rotation));
        goal.angles = angles;
        let mut starts = (0..50).map(|_| random_configuration(&group, &mut random));
        assert!(!starts.any(|mut q| solver.reach_pose(&goal, &mut q)));
        goal.angle_tolerances.z = PI;
        let q = reaches(&group, &mut random, |q| solver.reach_pose(&goal, q));
        assert!((group.link_poses(&q)[5].rotation * Vec3::Z).distance(Vec3::X) < 2e-3);
    }
}

#[test]
fn a_miss_is_measured_from_the_edge_of_the_tolerance() {
    let mut goal = PoseGoal::new(0, Pose::IDENTITY);
    let pose = Pose::from_rotation(Quat::from_rotation_z(FRAC_PI_2));
    goal.region = Some(Region::Box { pose, half_extents: Vec3::new(1.0, 0.1, 0.1) });
    goal.angle_tolerances = Vec3::new(0.1, 0.2, 0.3);
    assert!(goal.is_met(&Pose::from_parts(Vec3::Y * 0.9, Quat::from_rotation_z(0.25))));
    let (distance, angle) =
        goal.miss(&Pose::from_parts(Vec3::X * 0.9, Quat::from_rotation_x(0.25)));
    assert!((distance - 0.8).abs() < 1e-12 && (angle - 0.15).abs() < 1e-12);
    assert!(!goal.is_met(&Pose::from_translation(Vec3::NAN)));
}

proptest! {
    #[test]
    fn a_goal_for_a_frame_judges_the_link_as_the_plain_goal_judges_the_frame(seed: u64) {
        let mut random = Random::from_seed(seed);
        let [wanted, frame, link] = [(); 3].map(|()| {
            let rotation = Quat::from_scaled_axis(random_vector(&mut random, 2.0));
            Pose::from_parts(random_vector(&mut random, 1.0), rotation)
        });
        for angles in [Angles::Euler, Angles::RotationVector] {
            let mut goal = PoseGoal::new(0, wanted);
            (goal.angles, goal.angle_tolerances) = (angles, Vec3::new(0.1, 0.7, 4.0));
            let (plain, through) = (goal.miss(&(link * frame)), goal.for_frame(frame).miss(&link));
            prop_assert!((plain.0 - through.0).abs() < 1e-9 && (plain.1 - through.1).abs() < 1e-6);
        }
    }
}

proptest! {
    /// A chain of few joints meets such a goal only in a thin part of its tolerances.
    #[test]
    fn a_pose_is_reached_if_only_the_edge_of_its_tolerance_can_be(seed: u64) {
        let mut random = Random::from_seed(seed);
        let (group, ..) = random_group(&random_tree(&mut random), &mut random);
        let link = random.below(group.link_count());
        let reachable = group.link_poses(&random_configuration(&group, &mut random))[link];
        let [x, y, z] = [(); 3].map(|()| 0.093_f64.copysign(random.between(-1.0, 1.0)));
        let turn = Quat::from_rotation_x(x) * Quat::from_rotation_y(y) * Quat::from_rotation_z(z);
        let wanted = Pose::from_parts(reachable.translation, reachable.rotation * turn.inverse());
        let mut goal = PoseGoal::new(link, wanted);
        goal.angle_tolerances = Vec3::splat(0.1);
        let mut solver = InverseKinematics::new(&group, link);
        let pose = group.link_poses(&reaches(&group, &mut random, |q| solver.reach_pose(&goal, q)))[link];
        let (x, y, z) = (wanted.rotation.inverse() * pose.rotation).to_euler(glam::EulerRot::XYZ);
        prop_assert!(pose.translation.distance(wanted.translation) <= 1.001e-4);
        prop_assert!(Vec3::new(x, y, z).abs().max_element() <= 0.1 + 1e-9);
    }

    #[test]
    fn two_links_are_placed_at_once_and_whole_turns_move_neither(seed: u64) {
        let mut random = Random::from_seed(seed);
        let (group, ..) = random_group(&random_tree(&mut random), &mut random);
        let links = [(); 2].map(|()| random.below(group.link_count()));
        let wanted = group.link_poses(&random_configuration(&group, &mut random));
        let goals = links.map(|link| PoseGoal::new(link, wanted[link]));
        let mut solver = InverseKinematics::for_links(&group, &links);
        let mut q = reaches(&group, &mut random, |q| solver.reach_poses(&goals, q));
        solver.turn_toward(&random_configuration(&group, &mut random), &mut q);
        prop_assert!(group.space().contains(&q, 0.0));
        for (link, pose) in links.map(|link| (link, group.link_poses(&q)[link])) {
            prop_assert!(pose.translation.distance(wanted[link].translation) <= 1.001e-4);
            prop_assert!(pose.rotation.angle_between(wanted[link].rotation) <= 1.8e-3);
        }
    }
}

/// Two slides along one line put the tip at their sum, and a joint of ±2π spins it.
#[test]
fn spare_joints_and_whole_turns_bring_a_solution_nearer() {
    let slide = JointKind::Prismatic { lower: -5.0, upper: 5.0 };
    let kinds = [slide, slide, JointKind::Revolute { lower: -2.0 * PI, upper: 2.0 * PI }];
    let name = |index: usize| index.to_string();
    let joints = (0..3).map(|j| Joint::new(name(j), kinds[j], name(j), name(j + 1)));
    let tree = Tree::new((0..4).map(name), joints).unwrap();
    let group = Group::new(&tree, &tree.free_joints(), &tree.default_state(), None).unwrap();
    let (mut solver, mut q) = (InverseKinematics::new(&group, 3), [4.0, -2.0, 1.0]);
    let goal = PoseGoal::new(3, group.link_poses(&q)[3]);

    assert!(solver.slide_toward(&[goal], &[0.0; 3], (1.0, 0.01), &mut q));
    assert!(Vec3::from(q).distance(Vec3::ONE) < 1e-3, "{q:?}");
    assert!(!solver.slide_toward(&[goal], &[0.0; 3], (1.0, 0.01), &mut q.clone()));
    solver.turn_toward(&[0.0, 0.0, -3.0], &mut q);
    assert!((q[2] - (1.0 - 2.0 * PI)).abs() < 1e-3);
    solver.turn_toward(&[0.0, 0.0, 6.2], &mut q);
    assert!((q[2] - 1.0).abs() < 1e-3, "1 + 2π is past the limit");
}
