//! Whole proofs: what huge limits do to them, and how much work grazing motions take.

use std::collections::VecDeque;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use pathlore_collision::*;
use pathlore_cspace::{Motion, Span};
use pathlore_kinematics::{Bounds, Group, Joint, JointKind, Pose, Quat, Tree, Vec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Free,
    Blocked,
    Undecided,
}

/// Proves by halving what is left, 16 spans at a time. Also returns the spans that were proven.
pub(crate) fn prove(
    checker: &mut dyn Checker,
    motion: &Motion<'_>,
    budget: usize,
) -> (Outcome, Vec<Span>) {
    let between =
        |start: f64, end: f64| Span { center: start.midpoint(end), radius: 0.5 * (end - start) };
    let sixteenth = |index: u32| between(f64::from(index) / 16.0, f64::from(index + 1) / 16.0);
    let (mut open, mut proven): (VecDeque<Span>, _) =
        ((0..16).map(sixteenth).collect(), Vec::new());
    let prover = checker.prover().unwrap();
    while !open.is_empty() && proven.len() < budget {
        let asked: Vec<Span> = open.drain(..open.len().min(16)).collect();
        let mut spans = asked.clone();
        if prover.shrink_to_free(motion, &mut spans).is_err() {
            return (Outcome::Blocked, proven);
        }
        for (Span { center, radius }, span) in asked.into_iter().zip(&spans) {
            if span.radius < radius {
                open.push_back(between(center - radius, center - span.radius));
                open.push_back(between(center + span.radius, center + radius));
            }
        }
        proven.extend(spans);
    }
    (if open.is_empty() { Outcome::Free } else { Outcome::Undecided }, proven)
}

/// A chain of `joints`, each with its axis, that carries `tool` among `obstacles`.
fn chain(joints: &[(JointKind, Vec3)], tool: Part, obstacles: &[Part]) -> [Box<dyn Checker>; 2] {
    let link = |index: usize| format!("link{index}");
    let joint = |(index, &(kind, axis))| {
        Joint::new(format!("joint{index}"), kind, link(index), link(index + 1)).with_axis(axis)
    };
    let tree =
        Tree::new((0..=joints.len()).map(link), joints.iter().enumerate().map(joint)).unwrap();
    let bounds = Bounds { lower: Vec3::splat(-1e16), upper: Vec3::splat(1e16) };
    let group =
        Group::new(&tree, &tree.free_joints(), &tree.default_state(), Some(bounds)).unwrap();
    let mut robot = Robot::new(tree);
    robot.add_part(joints.len(), tool);
    let scene = Scene::new([Obstacle::new("thing", obstacles.to_vec())]);
    let (robot, settings) = (Arc::new(robot), CheckerSettings::default());
    [
        Box::new(FastChecker::new(robot.clone(), group.clone(), &scene, settings).unwrap()),
        Box::new(ReferenceChecker::new(robot, group, &scene, settings).unwrap()),
    ]
}

fn hinge(limit: f64, axis: Vec3) -> (JointKind, Vec3) {
    (JointKind::Revolute { lower: -limit, upper: limit }, axis)
}

fn rail(limit: f64, axis: Vec3) -> (JointKind, Vec3) {
    (JointKind::Prismatic { lower: -limit, upper: limit }, axis)
}

fn at(shape: Shape, x: f64, y: f64, z: f64) -> Part {
    Part::new(shape, Pose::translation(x, y, z)).unwrap()
}

/// The outcome, and the number of spans that it took.
fn work(checker: &mut dyn Checker, from: &[f64], to: &[f64]) -> (Outcome, usize) {
    let space = checker.group().space().clone();
    let (outcome, spans) = prove(checker, &Motion::new(&space, from, to), 5000);
    (outcome, spans.len())
}

/// A ball that swings at half a metre, and a wall across its circle at the angle zero.
fn swing(limit: f64) -> [Box<dyn Checker>; 2] {
    let wall = at(Shape::Box { size: Vec3::new(0.6, 0.002, 1.0) }, 0.5, 0.0, 0.0);
    chain(&[hinge(limit, Vec3::Z)], at(Shape::Sphere { radius: 0.01 }, 0.5, 0.0, 0.0), &[wall])
}

#[test]
fn whole_turns_change_no_verdict_until_they_are_too_many() {
    for mut checker in swing(1e16) {
        for turns in [0.0, 3.0, -1e3, 1e7] {
            let zero = turns * TAU;
            assert!(checker.is_valid(&[zero + 0.023]) && !checker.is_valid(&[zero + 0.021]));
            assert_eq!(work(&mut *checker, &[zero - 0.7], &[zero + 0.8]).0, Outcome::Blocked);
            assert_eq!(work(&mut *checker, &[zero + 0.1], &[zero + 6.0]).0, Outcome::Free);
        }
        assert_eq!(work(&mut *checker, &[-0.8], &[3e15]).0, Outcome::Blocked);
        assert!(!checker.is_valid(&[3e15]));
        assert!(checker.contact(&[3e15]).unwrap().distance.is_nan());
        let words = checker.explain(&[3e15]).unwrap();
        assert!(words.starts_with("`joint0` is 3e15, which is too large to check"), "{words}");
    }
}

#[test]
fn huge_limits_cost_no_more_than_sensible_ones() {
    let boom = |limit: f64| {
        let post = at(Shape::Cylinder { radius: 0.1, length: 1.0 }, 1.2, 0.0, 0.0);
        let ball = at(Shape::Sphere { radius: 0.05 }, 0.0, 0.0, 0.0);
        chain(&[hinge(limit, Vec3::Z), rail(limit, Vec3::X)], ball, &[post])
    };
    for (mut sensible, mut huge) in boom(3.0).into_iter().zip(boom(1e16)) {
        let (outcome, spans) = work(&mut *huge, &[-1.0, 1.0], &[1.0, 1.04]);
        assert_eq!(outcome, Outcome::Free);
        assert!(spans <= work(&mut *sensible, &[-1.0, 1.0], &[1.0, 1.04]).1);
        assert_eq!(work(&mut *huge, &[-1.0, 1.06], &[1.1, 1.06]).0, Outcome::Blocked);
        assert!(huge.levers().unwrap().iter().all(|lever| (0.5..2.0).contains(lever)));
    }
}

#[test]
fn a_fraction_or_cushion_that_is_no_number_frees_nothing() {
    for mut checker in swing(9.0) {
        let space = checker.group().space().clone();
        let motion = Motion::new(&space, &[1.0], &[0.5]);
        assert!(checker.all_valid(&motion, &[0.5, 1.5]));
        assert!(!checker.all_valid(&motion, &[0.5, 2.0]));
        assert!(!checker.all_valid(&motion, &[0.5, f64::NAN]));
        assert!(!checker.all_clear(&motion, &[0.5], f64::INFINITY));
        let prover = checker.prover().unwrap();
        let mut spans =
            [(0.5, f64::NAN), (0.5, f64::INFINITY)].map(|(center, radius)| Span { center, radius });
        assert_eq!(prover.shrink_to_free(&motion, &mut spans), Ok(()));
        assert!(spans[0].radius == 0.0 && spans[1].radius < 0.51);
        spans[1].center = f64::NAN;
        assert_eq!(prover.shrink_to_free(&motion, &mut spans), Err(1));
    }
}

#[test]
fn an_axis_next_to_a_pole_is_kept_as_it_is() {
    for pole in [1.0, -1.0] {
        // After 100 km it has drifted by a millimetre.
        let wall = at(Shape::Box { size: Vec3::new(1.0, 1.0, 1.0) }, 0.5005, 0.0, pole * 1e5);
        let point = at(Shape::Sphere { radius: 0.0 }, 0.0, 0.0, 0.0);
        for mut checker in chain(&[rail(1e6, Vec3::new(1e-8, 0.0, pole))], point, &[wall]) {
            assert!(!checker.is_valid(&[1e5]));
        }
    }
}

/// A square of side `2 * half` in the plane z = 0, cut into `2 * cells * cells` triangles.
fn tiles(half: f64, cells: u32) -> Shape {
    let along = |step: u32| half * (2.0 * f64::from(step) / f64::from(cells) - 1.0);
    let row = cells + 1;
    let vertices: Vec<Vec3> =
        (0..row * row).map(|i| Vec3::new(along(i % row), along(i / row), 0.0)).collect();
    let corners = (0..row * cells).filter(|index| index % row != cells);
    let triangles: Vec<_> =
        corners.flat_map(|i| [[i, i + 1, i + row], [i + 1, i + row + 1, i + row]]).collect();
    Shape::Mesh(Mesh::new(&vertices, &triangles).unwrap())
}

#[test]
fn grazing_motions_take_few_spans() {
    const GAP: f64 = 1e-4;
    let tools = [
        at(Shape::Sphere { radius: 0.1 }, 1.0, 0.0, 0.1),
        at(Shape::Box { size: Vec3::splat(0.2) }, 1.0, 0.0, 0.1),
        at(Shape::Cylinder { radius: 0.1, length: 0.2 }, 1.0, 0.0, 0.1),
        at(tiles(0.1, 12), 1.0, 0.0, 0.0),
    ];
    let floors = |gap: f64| {
        [
            at(Shape::Plane, 0.0, 0.0, -gap),
            at(Shape::Box { size: Vec3::new(40.0, 40.0, 1.0) }, 0.0, 0.0, -0.5 - gap),
            at(tiles(20.0, 40), 0.0, 0.0, -gap),
        ]
    };
    let arm = [
        rail(20.0, Vec3::X),
        hinge(9.0, Vec3::Z),
        hinge(9.0, Vec3::Y),
        (JointKind::Planar, Vec3::Z),
    ];
    let motions = [
        ([-15.0, 0.0, 0.0, 0.0, 0.0, 0.0], [15.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
        ([0.0, -3.0, 0.0, 0.0, 0.0, 0.0], [0.0, 3.0, 0.0, 0.0, 0.0, 0.0]),
        ([-5.0, -1.0, 0.0, 1.0, 2.0, 0.0], [5.0, 2.0, 0.0, -2.0, 0.0, 3.0]),
    ];
    for (tool, floor) in tools.iter().flat_map(|tool| floors(GAP).map(|floor| (tool, floor))) {
        let [mut fast, _] = chain(&arm, tool.clone(), std::slice::from_ref(&floor));
        for (from, to) in motions {
            // Clearance over speed would take 30,000 spans or more.
            let (outcome, spans) = work(&mut *fast, &from, &to);
            assert!(outcome == Outcome::Free && spans < 200, "{tool:?} {floor:?} {to:?}: {spans}");
            // With a tilt that brings it down by a little more than the gap, it must not pass.
            let mut sinking = to;
            sinking[2] = if to[3] < 0.0 { -GAP } else { 1.2 * GAP };
            assert_eq!(work(&mut *fast, &from, &sinking).0, Outcome::Blocked);
        }
    }
}

#[test]
fn grazing_along_and_around_a_drum_takes_few_spans() {
    let lying = Pose::from_parts(Vec3::Y * 0.6001, Quat::from_rotation_y(FRAC_PI_2));
    let drum = Part::new(Shape::Cylinder { radius: 0.5, length: 40.0 }, lying).unwrap();
    let brick = at(Shape::Box { size: Vec3::splat(0.2) }, 0.0, 0.0, 0.0);
    let [mut fast, _] = chain(&[rail(20.0, Vec3::X)], brick, &[drum]);
    assert_eq!(work(&mut *fast, &[-15.0], &[15.0]), (Outcome::Free, 16));

    let drum = at(Shape::Cylinder { radius: 0.89999, length: 1.0 }, 0.0, 0.0, 0.0);
    let ball = at(Shape::Sphere { radius: 0.1 }, 1.0, 0.0, 0.0);
    let [mut fast, _] = chain(&[hinge(9.0, Vec3::Z)], ball, &[drum]);
    let (outcome, spans) = work(&mut *fast, &[0.0], &[6.0]);
    // Clearance over speed would take 330,000.
    assert!(outcome == Outcome::Free && spans < 3000, "{spans}");
}

/// The lanes' walk gives up on these, and the hulls that take over must still find the one speck.
#[test]
fn finely_cut_faces_are_told_apart_within_the_pad() {
    let Shape::Mesh(flat) = tiles(0.3, 60) else { unreachable!() };
    for speck in [None, Some(Vec3::new(-0.05, -0.02, 0.0)), Some(Vec3::new(0.06, 0.03, 0.0))] {
        let mut vertices = flat.vertices().to_vec();
        if let Some(spot) = speck {
            vertices.iter_mut().find(|vertex| vertex.distance(spot) < 1e-9).unwrap().z = 2e-5;
        }
        let floor = Shape::Mesh(Mesh::new(&vertices, flat.triangles()).unwrap());
        let (tool, floor) = (at(tiles(0.1, 60), 0.0, 0.0, 0.0), at(floor, 0.0, 0.0, -1e-5));
        let [mut fast, _] = chain(&[rail(20.0, Vec3::X)], tool, &[floor]);
        assert_eq!(fast.is_valid(&[0.001]), speck.is_none());
        assert_eq!(work(&mut *fast, &[-0.01], &[0.01]).0 == Outcome::Free, speck.is_none());
    }
}
