//! Where to search when a joint's limits are vast.
//!
//! Exporters write ±1e16 for "unlimited", and samples drawn from such a range are useless. A
//! *window* is a part of the range around the query's ends. The search begins in the narrowest.

use std::f64::consts::PI;

use pathlore_collision::Part;
use pathlore_cspace::{Component, Space};
use pathlore_formats::{Problem, extent};
use pathlore_kinematics::{Group, JointKind, Vec3};

/// A range is vast if it is this many times as wide as its first window...
const VAST: f64 = 4.0;
/// ...but one that the scene fills is meant as it stands, unless it is this many times as wide.
const VAST_IF_FILLED: f64 = 32.0;
/// Each window reaches at least this many times as far beyond the ends as the one before.
const GROWTH: f64 = 4.0;
const MOST_WINDOWS: i32 = 6;

/// How much of each interval it takes to move the robot appreciably.
pub(super) struct Scales {
    /// One for each coordinate.
    units: Vec<Unit>,
    /// About the length of the robot's moving parts, in metres.
    size: f64,
}

/// The change of a coordinate that moves all the joints that it drives by so much, or more.
#[derive(Clone, Copy, Default)]
struct Unit {
    per_half_turn: f64,
    per_metre: f64,
}

impl Unit {
    fn pad(self, metres: f64) -> f64 {
        self.per_half_turn.max(self.per_metre * metres)
    }
}

impl Scales {
    pub(super) fn new(problem: &Problem, group: &Group) -> Self {
        let tree = problem.robot.tree();
        let mut units = Vec::new();
        for &leader in &problem.joints {
            let mut unit = Unit::default();
            for (index, joint) in tree.joints().iter().enumerate() {
                let drive = tree.drive(index);
                let per_unit = drive.multiplier.abs().recip();
                match joint.kind {
                    _ if drive.leader != leader || !per_unit.is_finite() => {}
                    JointKind::Revolute { .. } | JointKind::Continuous => {
                        unit.per_half_turn = unit.per_half_turn.max(PI * per_unit);
                    }
                    _ => unit.per_metre = unit.per_metre.max(per_unit),
                }
            }
            units.extend(vec![unit; tree.joints()[leader].kind.variable_count()]);
        }
        let moves = |link: usize| group.mount(link).0 > 0;
        let carried = (0..tree.joints().len()).filter(|&joint| moves(tree.joint_links(joint).0));
        let bones: f64 =
            carried.map(|joint| tree.joints()[joint].origin.translation.length()).sum();
        let shapes = (0..group.link_count()).filter(|&link| moves(link));
        let shapes = shapes.filter_map(|link| extent(problem.robot.parts(link)));
        let flesh = shapes.map(|(lower, upper)| 2.0 * lower.abs().max(upper.abs()).length());
        let size = bones + flesh.fold(0.0, f64::max);
        Self { units, size: if size > 0.0 { size } else { 1.0 } }
    }

    /// `group` within ever wider windows around `ends`, or none if its limits are sensible.
    ///
    /// The first end is the start. The robot may have to go `further` metres beyond them.
    pub(super) fn windows(
        &self,
        problem: &Problem,
        group: &Group,
        ends: &[&[f64]],
        further: f64,
    ) -> Vec<Group> {
        let hull = |at: usize| {
            let values = ends.iter().map(|q| q[at]);
            (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
        };
        let intervals = group.space().components().filter_map(|(component, at)| match component {
            Component::Interval { lower, upper } => Some((at, upper - lower, self.units[at])),
            _ => None,
        });
        let spread = |at: usize| hull(at).1 - hull(at).0;
        let slides = intervals.clone().filter(|(.., unit)| unit.per_metre > 0.0);
        let apart = slides.map(|(at, _, unit)| (spread(at) / unit.per_metre).powi(2)).sum::<f64>();
        let near = self.size.max(apart.sqrt() + further);
        let excess =
            |&(at, range, unit): &(usize, f64, Unit)| range / (spread(at) + 2.0 * unit.pad(near));
        let mut vast: Vec<_> = intervals.filter(|interval| excess(interval) > VAST).collect();
        if vast.is_empty() {
            return Vec::new();
        }
        // Nothing is gained by going further than around the whole scene.
        let far = near.max(span_of_scene(problem, group, ends[0]) + self.size).min(1e6 * near);
        vast.retain(|interval @ &(_, range, unit)| {
            excess(interval) > VAST_IF_FILLED || range > 2.0 * unit.per_metre * far
        });
        let widest = |unit: Unit| (GROWTH * unit.per_half_turn).max(unit.per_metre * far);
        let factor =
            vast.iter().map(|&(.., unit)| widest(unit) / unit.pad(near)).fold(1.0, f64::max);
        let growth = GROWTH.max(factor.powf(1.0 / f64::from(MOST_WINDOWS - 1)));
        let count = if vast.is_empty() { 0 } else { 1 + (factor.log(growth) - 1e-9).ceil() as i32 };
        let window = |index: i32| {
            let space = with_intervals(group.space(), |at, (lower, upper)| {
                let Some(&(.., unit)) = vast.iter().find(|interval| interval.0 == at) else {
                    return (lower, upper);
                };
                let (pad, (least, most)) =
                    ((unit.pad(near) * growth.powi(index)).min(widest(unit)), hull(at));
                ((least - pad).clamp(lower, upper), (most + pad).clamp(lower, upper))
            });
            group.narrowed(&space?)
        };
        (0..count).filter_map(window).collect()
    }
}

/// `space` with each interval as `change` makes it from its coordinate and its limits.
pub(super) fn with_intervals(
    space: &Space,
    change: impl Fn(usize, (f64, f64)) -> (f64, f64),
) -> Option<Space> {
    let components = space.components().map(|(component, at)| match component {
        Component::Interval { lower, upper } => {
            let (lower, upper) = change(at, (lower, upper));
            Component::Interval { lower, upper }
        }
        other => other,
    });
    Space::new(components).ok()
}

/// The diagonal of the box around the robot's links at `start` and all bounded obstacles.
fn span_of_scene(problem: &Problem, group: &Group, start: &[f64]) -> f64 {
    let parts = problem.scene.obstacles.iter().flat_map(|obstacle| &obstacle.parts);
    let bounded = parts.filter(|part| part.shape().bounds().is_some());
    let boxes = bounded.filter_map(|part: &Part| extent(std::slice::from_ref(part)));
    let poses = group.link_poses(start).into_iter().enumerate();
    let links =
        poses.filter(|&(link, _)| group.mount(link).0 > 0).map(|(_, pose)| pose.translation);
    let points = boxes.flat_map(|(lower, upper)| [lower, upper]).chain(links);
    let (lower, upper) =
        points.fold((Vec3::MAX, Vec3::MIN), |(lower, upper), p| (lower.min(p), upper.max(p)));
    upper.distance(lower)
}
