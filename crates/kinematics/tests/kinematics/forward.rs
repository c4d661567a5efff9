//! Groups against the plain walk of a tree, and motion bounds against measured travel.

use std::f64::consts::{FRAC_PI_2, TAU};

use pathlore_cspace::lanes::{Lanes, SimdBase, Wide, dispatch};
use pathlore_cspace::{Component, Motion, Random, SimdLevel};
use pathlore_kinematics::lanes::{COORDINATE_ROUNDING, LaneKinematics, spread};
use pathlore_kinematics::*;
use proptest::prelude::*;

use crate::random_tree::{random_configuration, random_group, random_tree, random_vector};

const HINGE: JointKind = JointKind::Revolute { lower: -3.0, upper: 3.0 };

proptest! {
    #[test]
    fn a_group_places_links_as_its_tree_does(seed: u64) {
        let mut random = Random::from_seed(seed);
        let tree = random_tree(&mut random);
        let (group, joints, mut state) = random_group(&tree, &mut random);
        let q = random_configuration(&group, &mut random);
        for (variable, value) in joints.iter().flat_map(|&joint| tree.variables(joint)).zip(&q) {
            state[variable] = *value;
        }
        prop_assert_eq!(&group.configuration(&state), &q);
        let probe = random_vector(&mut random, 1.0);
        for (a, b) in group.link_poses(&q).iter().zip(tree.link_poses(&state)) {
            prop_assert!(a.transform_point(probe).distance(b.transform_point(probe)) < 1e-9);
        }
    }

    #[test]
    fn the_lanes_stay_well_within_their_rounding_bound(seed: u64) {
        let mut random = Random::from_seed(seed);
        let (group, ..) = random_group(&random_tree(&mut random), &mut random);
        let [from, to, mut q] = [(); 3].map(|()| random_configuration(&group, &mut random));
        let motion = Motion::new(group.space(), &from, &to);
        let kinematics = LaneKinematics::new(&group);
        let fractions: [f32; 16] = std::array::from_fn(|lane| lane as f32 / 15.0);
        let (mut lanes, mut poses) = (vec![Lanes::default(); q.len()], kinematics.poses());
        let mut exact = vec![Pose::IDENTITY; group.frame_count()];
        for level in SimdLevel::available() {
            for frame in 0..group.frame_count() {
                let levers = group.levers(Load { frame, balls: &[(Vec3::X, 0.0)] });
                let magnitude = dispatch!(level, simd => {
                    let fractions = Wide::load_array(simd, fractions);
                    let magnitude = spread(simd, &motion, fractions, &levers, &mut lanes);
                    kinematics.place(simd, &lanes, &mut poses);
                    magnitude
                });
                let bound = COORDINATE_ROUNDING * magnitude
                    + kinematics.rounding() * (group.reach(frame) + 1.0);
                for (lane, fraction) in fractions.into_iter().enumerate() {
                    motion.at(fraction.into(), &mut q);
                    group.place_frames(&q, &mut exact);
                    let [x_axis, _, _, origin] =
                        poses[frame].map(|v| Vec3::from(v.map(|l| f64::from(l.0[lane]))));
                    let error = (origin + x_axis).distance(exact[frame].transform_point(Vec3::X));
                    prop_assert!(error < 0.5 * bound);
                }
            }
        }
    }

    #[test]
    fn no_distance_changes_faster_than_the_levers_allow(seed: u64) {
        let mut random = Random::from_seed(seed);
        let (group, ..) = random_group(&random_tree(&mut random), &mut random);
        let [from, to, mut q] = [(); 3].map(|()| random_configuration(&group, &mut random));
        let motion = Motion::new(group.space(), &from, &to);
        let [(a, on_a), (b, on_b)] =
            [(); 2].map(|()| (random.below(group.frame_count()), random_vector(&mut random, 0.5)));
        let levers = group.levers_between(
            Load { frame: a, balls: &[(on_a, 0.0)] },
            Load { frame: b, balls: &[(on_b, 0.0)] },
        );
        let speed: f64 = levers.iter().zip(motion.travel()).map(|(lever, t)| lever * t).sum();
        let mut frames = vec![Pose::IDENTITY; group.frame_count()];
        let distances: Vec<f64> = (0..=200).map(|step| {
            motion.at(f64::from(step) / 200.0, &mut q);
            group.place_frames(&q, &mut frames);
            frames[a].transform_point(on_a).distance(frames[b].transform_point(on_b))
        }).collect();
        prop_assert!(distances.windows(2).all(|d| (d[1] - d[0]).abs() <= speed / 200.0 + 1e-12));
    }
}

#[test]
fn joints_of_every_kind_match_paper() {
    let slide = JointKind::Prismatic { lower: 0.0, upper: 9.0 };
    let tree = Tree::new(
        ["world", "cart", "arm", "rod", "drone"],
        [
            Joint::new("base", JointKind::Planar, "world", "cart"),
            Joint::new("tilt", HINGE, "cart", "arm").with_axis(-2.0 * Vec3::Y),
            Joint::new("push", slide, "arm", "rod").with_axis(Vec3::X).mimicking(
                "tilt",
                2.0 / FRAC_PI_2,
                1.0,
            ),
            Joint::new("fly", JointKind::Floating, "cart", "drone"),
        ],
    )
    .unwrap();
    let state = [1.0, 2.0, FRAC_PI_2, FRAC_PI_2, 99.0, 4.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    let poses = tree.link_poses(&state);
    assert!(poses[3].translation.distance(Vec3::new(1.0, 2.0, 3.0)) < 1e-12);
    assert!(poses[4].translation.distance(Vec3::new(1.0, 6.0, 1.0)) < 1e-12);

    assert_eq!(Group::new(&tree, &[0], &state, None), Err(GroupError::Unbounded("base".into())));
    assert_eq!(Group::new(&tree, &[2], &state, None), Err(GroupError::NotFree("push".into())));
    let bounds = Bounds { lower: -Vec3::ONE, upper: Vec3::ONE };
    let group = Group::new(&tree, &[1, 0], &state, Some(bounds)).unwrap();
    assert_eq!(group.coordinate_names(), ["tilt", "base/x", "base/y", "base/theta"]);
}

#[test]
fn a_geared_wheel_is_no_circle() {
    let component = |ratio| {
        let wheel = Joint::new("wheel", JointKind::Continuous, "a", "b");
        let gear =
            Joint::new("gear", JointKind::Continuous, "a", "c").mimicking("wheel", ratio, 0.0);
        let tree = Tree::new(["a", "b", "c"], [wheel, gear]).unwrap();
        let group = Group::new(&tree, &[0], &tree.default_state(), None).unwrap();
        group.space().components().next().unwrap().0
    };
    assert_eq!(component(-2.0), Component::Circle);
    assert_eq!(component(0.5), Component::Interval { lower: -TAU, upper: TAU });
}

#[test]
fn broken_trees_are_refused_by_name() {
    let joint = |name, parent, child| Joint::new(name, HINGE, parent, child);
    let fault =
        |joints: &[Joint]| Tree::new(["a", "b", "c"], joints.to_vec()).unwrap_err().to_string();
    assert!(fault(&[joint("j", "b", "c"), joint("k", "c", "b")]).contains("closes a cycle"));
    assert!(fault(&[joint("j", "a", "c"), joint("k", "b", "c")]).contains("already the child"));
    assert!(fault(&[joint("j", "a", "b")]).contains("`c` is a second root"));
    assert!(fault(&[joint("j", "a", "x")]).contains("`x`, which doesn't exist"));
    assert!(fault(&[joint("j", "a", "b").with_axis(Vec3::ZERO)]).contains("no direction"));
    let (j, k) = (
        joint("j", "a", "b").mimicking("k", 1.0, 0.0),
        joint("k", "b", "c").mimicking("j", 1.0, 0.0),
    );
    assert!(fault(&[j, k]).contains("cycle of mimic"));
}
