//! The samplers on a few small robots, against plain forward kinematics and the roadmap itself.

use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::sync::{Arc, Mutex};

use pathlore_collision::{FastChecker, Mesh, Obstacle, Part, Robot, Scene, Shape};
use pathlore_cspace::{Context, Random, RoadmapEvent, Sampler, Uniform};
use pathlore_kinematics::{Bounds, Group, Joint, JointKind, Pose, Quat, Tree, Vec3};
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::{Builder, Roadmap};
use proptest::prelude::*;

use crate::stop::Stop;
use crate::workspace::{Bodies, Workspace};
use crate::{FeatureSet, LinkSet, Wco, WcoError, WcoSettings, Wis};

pub(crate) fn block(size: [f64; 3], pose: Pose) -> Part {
    Part::new(Shape::Box { size: size.into() }, pose).unwrap()
}

const BASES: [JointKind; 3] = [JointKind::Planar, JointKind::Floating, JointKind::Continuous];

/// A chain of bars on `base`, whose further joints turn about `axes`.
fn chain(base: JointKind, axes: &[Vec3], bar: &Part) -> (Robot, Group) {
    let name = |link: usize| format!("link{link}");
    let hinge = |(index, &axis): (usize, &Vec3)| {
        let kind = JointKind::Revolute { lower: -2.0, upper: 1.5 };
        let joint = Joint::new(name(index + 2), kind, name(index + 1), name(index + 2));
        joint.with_axis(axis).with_origin(Pose::from_translation(Vec3::X))
    };
    let joints = [Joint::new("base", base, name(0), name(1))].into_iter();
    let tree =
        Tree::new((0..axes.len() + 2).map(name), joints.chain(axes.iter().enumerate().map(hinge)))
            .unwrap();
    let bounds = Bounds { lower: Vec3::splat(-3.0), upper: Vec3::splat(3.0) };
    let group =
        Group::new(&tree, &tree.free_joints(), &tree.default_state(), Some(bounds)).unwrap();
    let mut robot = Robot::new(tree);
    (1..axes.len() + 2).for_each(|link| robot.add_part(link, bar.clone()));
    robot.allow_adjacent();
    (robot, group)
}

fn bar() -> Part {
    block([1.0, 0.3, 0.3], Pose::translation(0.5, 0.0, 0.1))
}

/// A wall from x = 1.2 to 1.8, with a slit.
fn wall(slit: f64) -> Scene {
    let side =
        |sign: f64| block([0.6, 8.0, 16.0], Pose::translation(1.5, sign * (4.0 + 0.5 * slit), 0.0));
    Scene::new([Obstacle::new("wall", [side(1.0), side(-1.0)])])
}

fn with_context<T>(
    robot: &Robot,
    group: &Group,
    scene: &Scene,
    seed: u64,
    work: impl FnOnce(&mut Context<'_>) -> T,
) -> T {
    let mut checker =
        FastChecker::new(Arc::new(robot.clone()), group.clone(), scene, Default::default())
            .unwrap();
    work(&mut Context::new(group.space(), &mut checker, &mut Random::from_seed(seed)))
}

struct Shared(Arc<Mutex<Wco>>);

impl Sampler for Shared {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        self.0.lock().unwrap().sample(context, out)
    }

    fn observe(&mut self, context: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        self.0.lock().unwrap().observe(context, event);
    }
}

/// Checks every channel against the roadmap's own components, and returns how many there are.
fn check_channels(wco: &Wco, workspace: &Workspace, group: &Group, map: &Roadmap) -> usize {
    let poses: Vec<_> =
        (0..map.node_count()).map(|node| group.link_poses(map.configuration(node))).collect();
    let channels = wco.channels();
    for channel in &channels {
        let cell_of = |poses: &Vec<Pose>| {
            let point = poses[channel.feature.link].transform_point(channel.feature.point);
            workspace.cells.locate(point).map(|cell| workspace.cells.bounds(cell))
        };
        let cells: Vec<_> = poses.iter().map(cell_of).collect();
        let labels = |end: Option<&Bounds>| -> BTreeSet<usize> {
            let inside = (0..map.node_count()).filter(|&node| cells[node].as_ref() == end);
            inside.map(|node| map.component(node)).collect()
        };
        let (first, last) = (labels(channel.cells.first()), labels(channel.cells.last()));
        assert!(first != last && !first.is_empty() && !last.is_empty(), "{first:?} {last:?}");
        let interior = &channel.cells[1..channel.cells.len() - 1];
        assert!(
            interior.iter().all(|cell| labels(Some(cell)).is_empty()),
            "it runs through a terminal"
        );
        for pair in channel.cells.windows(2) {
            let overlap = pair[0].upper.min(pair[1].upper) - pair[0].lower.max(pair[1].lower);
            assert!(overlap.min_element() > -1e-9, "{pair:?} don't touch");
        }
    }
    channels.len()
}

proptest! {
    #[test]
    fn a_lifted_sample_puts_its_feature_at_the_chosen_point(
        base in prop::sample::select(&BASES[..]),
        axes in prop::collection::vec(prop::sample::select(&[Vec3::Y, Vec3::Z][..]), 0..4),
        seed: u64,
    ) {
        // On a fixed base, it takes three joints to reach a volume.
        let first: &[Vec3] = if base == JointKind::Continuous { &[Vec3::Y, Vec3::Y] } else { &[] };
        let axes = [first, &axes].concat();
        let ((robot, group), scene) = (chain(base, &axes, &bar()), wall(0.5));
        let mut workspace = Workspace::new((&robot, &group, &scene), &WcoSettings::default(), Bodies::AsSet, &Stop::new(&|| false)).unwrap();
        let lifted = with_context(&robot, &group, &scene, seed, |context| {
            let (mut q, mut lifted) = (vec![0.0; group.space().coordinate_count()], 0);
            for _ in 0..300 {
                let index = context.random.below(workspace.lifts.len());
                let cell = context.random.below(workspace.cells.len()) as u32;
                let Some(target) = workspace.lift(context, index, cell, &mut q) else { continue };
                let (feature, Bounds { lower, upper }) = (workspace.lifts[index].feature, workspace.cells.bounds(cell));
                let mut error = group.link_poses(&q)[feature.link].transform_point(feature.point) - target;
                if base == JointKind::Planar && axes[..feature.link - 1].iter().all(|&axis| axis == Vec3::Z) {
                    error.z = 0.0;
                }
                let tolerance = if base == JointKind::Floating { 1e-9 } else { 0.01 * (upper - lower).max_element() + 1e-9 };
                assert!(error.length() <= tolerance, "{error}");
                assert!(target.clamp(lower, upper).distance(target) < 1e-12 && group.space().contains(&q, 0.0));
                lifted += 1;
            }
            lifted
        });
        prop_assert!(lifted >= 15, "{lifted}");
    }

    #[test]
    fn channels_join_different_label_sets_and_no_sampler_starves(
        base in prop::sample::select(&BASES[..2]),
        eta in 0.01..1.0,
        seed: u64,
    ) {
        let ((robot, group), scene) = (chain(base, &[], &bar()), wall(0.36));
        let settings = WcoSettings { eta, ..WcoSettings::default() };
        let workspace = Workspace::new((&robot, &group, &scene), &settings, Bodies::AsSet, &Stop::new(&|| false)).unwrap();
        let wco = Arc::new(Mutex::new(Wco::new(&robot, &group, &scene, settings).unwrap()));
        let mut builder = Builder::new(Roadmap::new(group.space())).with_cycles(false).with_sampler(Box::new(Shared(wco.clone())));
        let seen = with_context(&robot, &group, &scene, seed, |context| {
            let (mut motions, mut seen) = (MotionCheck::new(0.05), 0);
            while builder.roadmap().node_count() < 60 {
                let Some(node) = builder.grow(context, &mut motions) else { continue };
                // Proofs drop edges, and so split components.
                let other = context.random.below(node + 1);
                builder.remove_edge(context, node, other);
                let wco = wco.lock().unwrap();
                seen += check_channels(&wco, &workspace, &group, builder.roadmap());
                let probabilities = wco.probabilities();
                let floor = eta / (1 + wco.features().len()) as f64;
                assert!((probabilities.iter().sum::<f64>() - 1.0).abs() < 1e-12);
                assert!(probabilities.iter().all(|&p| p >= floor - 1e-15), "{probabilities:?}");
            }
            seen
        });
        prop_assert!(seen > 0);
    }
}

/// The milestones that it takes until both sides of a wall hold some of one component.
fn milestones_to_cross(
    sampler: impl Fn(&Robot, &Group, &Scene) -> Box<dyn Sampler + Send>,
) -> usize {
    let ((robot, group), scene) = (chain(JointKind::Planar, &[], &bar()), wall(0.4));
    let run = |seed| {
        let mut builder = Builder::new(Roadmap::new(group.space()))
            .with_cycles(false)
            .with_sampler(sampler(&robot, &group, &scene));
        let mut motions = MotionCheck::new(0.02);
        with_context(&robot, &group, &scene, seed, |context| {
            loop {
                let Some(node) = builder.grow(context, &mut motions) else { continue };
                let map = builder.roadmap();
                let xs = (0..node)
                    .filter(|&other| map.component(other) == map.component(node))
                    .map(|other| map.configuration(other)[0]);
                if node % 8 == 0 && xs.clone().any(|x| x < 0.0) && xs.clone().any(|x| x > 2.5) {
                    return node;
                }
            }
        })
    };
    (0..9).map(run).sum()
}

#[test]
fn both_samplers_cross_a_wall_with_fewer_milestones() {
    let settings = WcoSettings::default();
    let uniform = milestones_to_cross(|_, _, _| Box::new(Uniform::default()));
    let wco = milestones_to_cross(|r, g, s| Box::new(Wco::new(r, g, s, settings.clone()).unwrap()));
    let wis = milestones_to_cross(|r, g, s| Box::new(Wis::new(r, g, s, settings.clone()).unwrap()));
    assert!(2 * wco < uniform && wis < uniform, "{wco} {wis} {uniform}");
}

fn features(
    base: JointKind,
    axes: &[Vec3],
    part: &Part,
    features: FeatureSet,
    links: LinkSet,
) -> Vec<(usize, Vec3)> {
    let (robot, group) = chain(base, axes, part);
    let settings = WcoSettings { features, links, ..WcoSettings::default() };
    let wco = Wco::new(&robot, &group, &Scene::default(), settings).unwrap();
    wco.features().map(|feature| (feature.link, feature.point)).collect()
}

#[test]
fn a_box_has_its_middle_and_corners_as_features() {
    let cube = block([2.0; 3], Pose::from_translation(Vec3::X));
    let of = |base, set| features(base, &[], &cube, set, LinkSet::Auto);
    assert!(of(JointKind::Floating, FeatureSet::Middle)[0].1.distance(Vec3::X) < 1e-12);
    assert_eq!(of(JointKind::Floating, FeatureSet::Both).len(), 9);
    for (base, count, corner) in
        [(JointKind::Floating, 8, Vec3::ONE), (JointKind::Planar, 4, Vec3::new(1.0, 1.0, 0.0))]
    {
        let hull = of(base, FeatureSet::Hull);
        assert_eq!(hull.len(), count);
        assert!(hull.iter().all(|(_, point)| (point - Vec3::X).abs().distance(corner) < 1e-12));
    }
}

#[test]
fn a_detailed_ring_has_few_features_and_all_are_on_it() {
    let rim = |index: u32| {
        Quat::from_rotation_z(TAU * f64::from(index / 2) / 500.0)
            * Vec3::new(1.0, 0.0, 0.1 * f64::from(index % 2))
    };
    let triangles: Vec<_> = (0..1000).map(|i| [i, (i + 1) % 1000, (i + 2) % 1000]).collect();
    let mesh = Mesh::new(&(0..1000).map(rim).collect::<Vec<_>>(), &triangles).unwrap();
    let ring = Part::new(Shape::Mesh(mesh), Pose::IDENTITY).unwrap();
    let points = features(JointKind::Floating, &[], &ring, FeatureSet::Both, LinkSet::Auto);
    assert!((6..=14).contains(&points.len()), "{}", points.len());
    assert!(points.iter().all(|(_, point)| (point.truncate().length() - 1.0).abs() < 1e-4));
}

#[test]
fn a_fixed_arm_has_features_on_its_tip_and_a_free_one_on_every_link() {
    let links = |base, links| {
        let all = features(base, &[Vec3::Y; 2], &bar(), FeatureSet::Middle, links);
        all.into_iter().map(|(link, _)| link).collect::<Vec<_>>()
    };
    assert_eq!(links(JointKind::Continuous, LinkSet::Auto), [3]);
    assert_eq!(links(JointKind::Continuous, LinkSet::All), [3, 2, 1]);
    assert_eq!(links(JointKind::Floating, LinkSet::Auto), [3, 2, 1]);
    assert_eq!(links(JointKind::Floating, LinkSet::Tips), [3]);
}

#[test]
fn a_point_that_only_turns_on_the_spot_is_still_sampled() {
    let point = Part::new(Shape::Sphere { radius: 0.0 }, Pose::IDENTITY).unwrap();
    let ((robot, group), scene) = (chain(JointKind::Continuous, &[], &point), wall(0.5));
    let wco = Wco::new(&robot, &group, &scene, WcoSettings::default()).unwrap();
    let wis = Wis::new(&robot, &group, &scene, WcoSettings::default()).unwrap();
    for sampler in [Box::new(wco) as Box<dyn Sampler + Send>, Box::new(wis)] {
        let mut builder = Builder::new(Roadmap::new(group.space())).with_sampler(sampler);
        with_context(&robot, &group, &scene, 1, |context| {
            (0..20).for_each(|_| _ = builder.grow(context, &mut MotionCheck::new(0.1)));
        });
        assert_eq!(builder.roadmap().node_count(), 20);
    }
}

#[test]
fn bad_input_is_refused() {
    let (robot, group) = chain(JointKind::Planar, &[], &bar());
    let error =
        |robot: &Robot, settings| Wco::new(robot, &group, &Scene::default(), settings).err();
    let usual = WcoSettings::default;
    assert_eq!(error(&robot, WcoSettings { eta: 0.0, ..usual() }), Some(WcoError::BadEta(0.0)));
    assert_eq!(
        error(&robot, WcoSettings { max_cells: 9, ..usual() }),
        Some(WcoError::BadCellLimit(9))
    );
    assert_eq!(error(&Robot::new(robot.tree().clone()), usual()), Some(WcoError::NoShapes));
    assert_eq!(
        error(&chain(JointKind::Planar, &[Vec3::Z], &bar()).0, usual()),
        Some(WcoError::ForeignGroup)
    );
}

#[test]
fn making_a_sampler_stops_at_whichever_poll_says_so() {
    let ball = |radius: f64, at: Pose| {
        let (corners, triangles) = parry3d_f64::shape::Ball::new(radius).to_trimesh(24, 24);
        Part::new(Shape::Mesh(Mesh::new(&corners, &triangles).unwrap()), at).unwrap()
    };
    let (robot, group) = chain(JointKind::Floating, &[], &ball(0.4, Pose::IDENTITY));
    let scene = Scene::new([Obstacle::new("ball", [ball(1.0, Pose::IDENTITY)])]);
    let settings = WcoSettings { max_cells: 512, ..WcoSettings::default() };
    for is_wis in [false, true] {
        // The error, and the number of polls, when the one numbered `last` says to stop.
        let make = |last: usize| {
            let polls = std::cell::Cell::new(0);
            let (stop, settings) = (|| polls.replace(polls.get() + 1) == last, settings.clone());
            let error = match is_wis {
                true => Wis::new_interruptible(&robot, &group, &scene, settings, &stop).err(),
                false => Wco::new_interruptible(&robot, &group, &scene, settings, &stop).err(),
            };
            (error, polls.get())
        };
        let (error, polls) = make(usize::MAX);
        assert!(error.is_none() && polls > 50, "{error:?} after {polls} polls");
        for last in (0..polls).step_by(polls / 8).chain([polls - 1]) {
            assert_eq!(make(last), (Some(WcoError::Interrupted), last + 1));
        }
    }
}

/// The samples that it takes to thread a rod through a long pipe that is barely wider, or `None`.
fn samples_to_thread(settings: &WcoSettings, seed: u64) -> Option<u64> {
    let rod = block([1.6, 0.2, 0.2], Pose::IDENTITY);
    let (robot, group) = chain(JointKind::Floating, &[], &rod);
    let sides = [Vec3::Y, -Vec3::Y, Vec3::Z, -Vec3::Z]
        .map(|towards| block([2.0, 16.0, 16.0], Pose::from_translation(8.17 * towards)));
    let scene = Scene::new([Obstacle::new("wall", sides)]);
    let wco = Wco::new(&robot, &group, &scene, settings.clone()).unwrap();
    let mut builder =
        Builder::new(Roadmap::new(group.space())).with_sampler(Box::new(wco)).with_cycles(false);
    with_context(&robot, &group, &scene, seed, |context| {
        let mut motions = MotionCheck::new(0.05);
        (0..4000).find(|_| {
            let Some(new) = builder.grow(context, &mut motions) else { return false };
            let map = builder.roadmap();
            let joined = (0..=new).filter(|&node| map.component(node) == map.component(new));
            let places = joined.map(|node| map.configuration(node)[0]);
            places.clone().any(|x| x < -2.0) && places.clone().any(|x| x > 2.0)
        })
    })
}

#[test]
fn aligned_samples_thread_a_rod_through_a_pipe_where_the_papers_do_not() {
    let threaded = |settings| (0..4).filter_map(|seed| samples_to_thread(&settings, seed)).count();
    assert_eq!([WcoSettings::paper(), WcoSettings::default()].map(threaded), [0, 4]);
}
