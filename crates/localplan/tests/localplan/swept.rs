//! The swept-volume metric against volumes worked out on paper, and against counted voxels.

use std::collections::HashSet;
use std::f64::consts::{FRAC_PI_2, PI};

use pathlore_collision::{Mesh, Part, Robot, Shape};
use pathlore_cspace::{Metric, Random};
use pathlore_kinematics::{Bounds, Group, Joint, JointKind, Pose, Quat, Tree, Vec3};
use pathlore_localplan::{RotateAtS, StraightLine, SweptVolume};

/// A chain whose joints are 1 apart along x. Each link is made of the same `parts`.
fn chain(kinds: &[JointKind], parts: &[(Shape, Vec3)]) -> (Robot, Group) {
    let links: Vec<String> = (0..=kinds.len()).map(|link| link.to_string()).collect();
    let joints = kinds.iter().enumerate().map(|(index, &kind)| {
        let joint = Joint::new(&links[index], kind, &links[index], &links[index + 1]);
        joint.with_origin(Pose::translation(index.min(1) as f64, 0.0, 0.0))
    });
    let tree = Tree::new(&links, joints).unwrap();
    let bounds = Bounds { lower: Vec3::splat(-3.0), upper: Vec3::splat(3.0) };
    let group = Group::new(&tree, &tree.free_joints(), &tree.default_state(), Some(bounds));
    let mut robot = Robot::new(tree);
    for link in 1..links.len() {
        for (shape, center) in parts {
            robot
                .add_part(link, Part::new(shape.clone(), Pose::from_translation(*center)).unwrap());
        }
    }
    (robot, group.unwrap())
}

fn brick(x: f64, y: f64, z: f64) -> Shape {
    Shape::Box { size: Vec3::new(x, y, z) }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected, "{found}, not {expected}");
}

#[test]
fn a_translation_sweeps_the_shadow_times_the_distance() {
    let corners = [Vec3::ZERO, Vec3::new(1.0, 2.0, 0.0), Vec3::new(0.0, 0.0, 3.0)];
    let mesh = Shape::Mesh(Mesh::new(&corners, &[[0, 1, 2]]).unwrap());
    let halves = [0.25, -0.25].map(|x| (brick(0.5, 2.0, 3.0), x * Vec3::X));
    let alone = |shape: Shape| vec![(shape, Vec3::ONE)];
    // By 3 along x and 4 along z.
    for (parts, volume) in [
        (alone(brick(1.0, 2.0, 3.0)), 6.0 * 3.0 + 2.0 * 4.0),
        (alone(mesh), 26.0),
        (halves.to_vec(), 26.0),
        (alone(Shape::Sphere { radius: 2.0 }), 4.0 * PI * 5.0),
        (alone(Shape::Cylinder { radius: 1.0, length: 2.0 }), 4.0 * 3.0 + PI * 4.0),
        (alone(Shape::Capsule { radius: 1.0, length: 2.0 }), 4.0 * 3.0 + PI * 5.0),
    ] {
        let (robot, group) = chain(&[JointKind::Floating], &parts);
        let swept = SweptVolume::new(&robot, &group, StraightLine::default());
        let at = |x, z| [x, 0.0, z, 0.0, 0.0, 0.0, 1.0];
        assert_near(swept.distance(&at(0.0, 0.0), &at(3.0, 4.0)), volume, 1e-12);
    }
}

#[test]
fn a_turning_arm_sweeps_a_sector_for_each_link() {
    let (robot, group) =
        chain(&[JointKind::Continuous; 2], &[(brick(1.0, 0.0, 0.5), 0.5 * Vec3::X)]);
    let swept = SweptVolume::new(&robot, &group, StraightLine::default());
    // Sectors of radius 2 and 1, both 0.5 thick, over 3 rad.
    assert_near(swept.distance(&[0.0, 0.0], &[3.0, 0.0]), 3.0, 0.05);
    let fine = swept.with_step(0.02);
    assert_near(fine.distance(&[0.0, 0.0], &[3.0, 0.0]), 3.0, 1e-4);
    assert_near(fine.distance(&[0.0, 0.0], &[0.0, 3.0]), 0.75, 1e-4);
}

#[test]
fn it_follows_the_local_planner() {
    let (robot, group) = chain(&[JointKind::Planar], &[(brick(2.0, 0.0, 1.0), Vec3::ZERO)]);
    let (from, to) = ([0.0, 0.0, 0.0], [3.0, 0.0, FRAC_PI_2]);
    let swept =
        |s| SweptVolume::new(&robot, &group, RotateAtS::new(s, [0, 1])).distance(&from, &to);
    // Edge on for nothing, two quarter discs, and then broadside for half the way.
    assert_near(swept(0.5), FRAC_PI_2 + 2.0 * 1.5, 1e-3);
    // Broadside for all of the way there, and none of the way back.
    assert_near(swept(0.0), FRAC_PI_2 + (6.0 + 0.0) / 2.0, 1e-3);
}

#[test]
fn it_is_symmetric_and_zero_only_at_rest() {
    let kinds = [JointKind::Floating, JointKind::Continuous];
    let (robot, group) = chain(&kinds, &[(brick(1.0, 0.2, 0.3), 0.5 * Vec3::X)]);
    let swept = SweptVolume::new(&robot, &group, RotateAtS::new(0.3, [0, 1, 2]));
    let mut random = Random::from_seed(1);
    for _ in 0..100 {
        let [mut a, mut b] = [[0.0; 8]; 2];
        group.space().map_unit_cube(|| random.unit(), &mut a);
        group.space().map_unit_cube(|| random.unit(), &mut b);
        assert_eq!(swept.distance(&a, &b), swept.distance(&b, &a));
        assert!(swept.distance(&a, &b) > 0.0);
        assert_eq!(swept.distance(&a, &a), 0.0);
    }
}

/// Sums over the links the voxels that each covers on the way, but not at the start.
fn count_voxels(group: &Group, inside: fn(Vec3) -> bool, from: &[f64], to: &[f64]) -> f64 {
    const SIDE: f64 = 0.04;
    const STEPS: u32 = 150;
    let (mut covered, mut at_start, mut q) = (HashSet::new(), 0, from.to_vec());
    for step in 0..=STEPS {
        group.space().interpolate(from, to, f64::from(step) / f64::from(STEPS), &mut q);
        for (link, pose) in group.link_poses(&q).iter().enumerate().skip(1) {
            let (middle, back) = ((pose.translation / SIDE).round(), pose.inverse());
            for index in 0..31 * 31 * 31 {
                let offset = [index % 31, index / 31 % 31, index / 961].map(|i| f64::from(i - 15));
                let cell = middle + Vec3::from(offset);
                if inside(back.transform_point(SIDE * cell)) {
                    covered.insert((link, cell.to_array().map(|value| value as i32)));
                }
            }
        }
        if step == 0 {
            at_start = covered.len();
        }
    }
    (covered.len() - at_start) as f64 * SIDE.powi(3)
}

#[test]
fn it_agrees_with_counted_voxels() {
    let in_brick: fn(Vec3) -> bool = |p| p.abs().cmple(Vec3::new(0.4, 0.15, 0.25)).all();
    let in_capsule: fn(Vec3) -> bool = |p| p.distance(Vec3::Z * p.z.clamp(-0.3, 0.3)) <= 0.2;
    let in_cylinder: fn(Vec3) -> bool = |p| p.truncate().length() <= 0.2 && p.z.abs() <= 0.3;
    let pose = |position: [f64; 3], turn: Vec3, joint: f64| {
        [&position[..], &Quat::from_scaled_axis(turn).to_array(), &[joint]].concat()
    };
    let from = pose([0.0; 3], Vec3::new(0.3, -0.2, 0.1), -0.4);
    let to = pose([1.0, 2.0, 0.5], Vec3::new(-0.6, 0.5, 1.2), 0.7);
    for (shape, inside) in [
        (brick(0.8, 0.3, 0.5), in_brick),
        (Shape::Capsule { radius: 0.2, length: 0.6 }, in_capsule),
        (Shape::Cylinder { radius: 0.2, length: 0.6 }, in_cylinder),
    ] {
        let kinds = [JointKind::Floating, JointKind::Continuous];
        let (robot, group) = chain(&kinds, &[(shape, Vec3::ZERO)]);
        let swept = SweptVolume::new(&robot, &group, StraightLine::default()).distance(&from, &to);
        assert_near(swept, count_voxels(&group, inside, &from, &to), 0.05);
    }
}
