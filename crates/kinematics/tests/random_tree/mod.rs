//! Random trees with joints of every kind. The tests of crates above this one include it too.

use pathlore_cspace::Random;
use pathlore_kinematics::{Bounds, Group, Joint, JointKind, Pose, Quat, Tree, Vec3};

const BOUNDS: Bounds = Bounds { lower: Vec3::splat(-0.4), upper: Vec3::splat(0.5) };

pub(crate) fn random_vector(random: &mut Random, size: f64) -> Vec3 {
    Vec3::from([(); 3].map(|()| random.between(-size, size)))
}

/// Often aligned with the axes, as real models are, since parallel faces are the hard cases.
pub(crate) fn random_pose(random: &mut Random, size: f64) -> Pose {
    let rotation = match random.below(3) {
        0 => Quat::IDENTITY,
        _ => Quat::from_scaled_axis(random_vector(random, 2.0)),
    };
    Pose::from_parts(random_vector(random, size), rotation)
}

pub(crate) fn random_tree(random: &mut Random) -> Tree {
    let count = 2 + random.below(7);
    let mut joints = vec![Joint::new("joint1", JointKind::Continuous, "link0", "link1")];
    for child in 2..count {
        let kind = match random.below(12) {
            0 | 1 => JointKind::Fixed,
            2 => JointKind::Continuous,
            3 | 4 => JointKind::Prismatic { lower: -0.2, upper: 0.4 },
            5 => JointKind::Planar,
            6 => JointKind::Floating,
            _ => JointKind::Revolute { lower: -2.5, upper: 4.0 },
        };
        let parent = if random.below(4) == 0 { random.below(child) } else { child - 1 };
        let axis = [Vec3::Z, -Vec3::Z, Vec3::X, random_vector(random, 1.0)][random.below(4)];
        let mut joint = Joint::new(
            format!("joint{child}"),
            kind,
            format!("link{parent}"),
            format!("link{child}"),
        )
        .with_origin(random_pose(random, 0.4))
        .with_axis(axis);
        let leader = &joints[random.below(joints.len())];
        if kind.variable_count() == 1 && leader.kind.variable_count() == 1 && random.below(5) == 0 {
            joint = joint.mimicking(&leader.name, [-1.0, 2.0, 0.3][random.below(3)], 0.1);
        }
        joints.push(joint);
    }
    Tree::new((0..count).map(|link| format!("link{link}")), joints).unwrap()
}

/// A group of some of the free joints, those joints, and the random state that holds the others.
pub(crate) fn random_group(tree: &Tree, random: &mut Random) -> (Group, Vec<usize>, Vec<f64>) {
    let mut state = tree.default_state();
    let free = tree.free_joints();
    let values =
        random_configuration(&Group::new(tree, &free, &state, Some(BOUNDS)).unwrap(), random);
    for (variable, value) in free.iter().flat_map(|&joint| tree.variables(joint)).zip(values) {
        state[variable] = value;
    }
    let joints: Vec<usize> =
        free.into_iter().rev().filter(|&joint| joint == 0 || random.below(5) > 0).collect();
    (Group::new(tree, &joints, &state, Some(BOUNDS)).unwrap(), joints, state)
}

pub(crate) fn random_configuration(group: &Group, random: &mut Random) -> Vec<f64> {
    let mut q = vec![0.0; group.space().coordinate_count()];
    group.space().map_unit_cube(|| random.unit(), &mut q);
    q
}
