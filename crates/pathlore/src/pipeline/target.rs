//! One goal that is not a configuration yet, and the attempts to make it one.

use pathlore_collision::{Checker, Proximity};
use pathlore_contact::ContactError;
use pathlore_cspace::{Component, Metric, Random, Space, Validity};
use pathlore_formats::Problem;
use pathlore_kinematics::{InverseKinematics, PoseGoal, Region};
use pathlore_problem::JointRange;

use super::contacts::{Lifter, refusal};
use super::job::Job;
use super::layout::Layout;
use super::within::Within;
use crate::error::Error;

/// The first tries begin ever further from the start, by this share of the way to a random
/// configuration, because a solution is mostly found from nearby.
const SPREAD_PER_TRY: f64 = 0.1;
/// After this many solutions that all collide, joints that don't carry a link move too.
const BLOCKED_BEFORE_SHAKING: usize = 64;
/// So many blocked solutions are kept, to tell what blocks them.
const BLOCKED_KEPT: usize = 16;
/// After this many contacts have been measured and found unfit, no more are: each is dear.
const MOST_VAIN_LIFTS: usize = 64;
/// A solution takes at most this many steps towards the start.
const SLIDES: usize = 5;
/// A shorter step than this is not worth its work.
const LEAST_SLIDE: f64 = 0.03;

/// A tolerance of up to so many metres or radians allows for rounding, and is no room to be used.
const TIGHT: f64 = 0.01;
/// If it can, a solution ends within this share of such a tolerance.
const CENTERED: f64 = 0.002;

type Blocked = (Vec<f64>, Option<ContactError>);

/// Poses and ranges of joints, all to be met at once.
#[derive(Clone)]
pub(super) struct Target {
    poses: Vec<PoseGoal>,
    /// The same, with their tight tolerances all but gone.
    centers: Vec<PoseGoal>,
    solver: InverseKinematics,
    within: Within,
    /// What random beginnings are drawn from.
    space: Space,
    /// The start, with the ranges' values.
    base: Vec<f64>,
    /// For each coordinate, whether the goal needs it to change.
    pub(super) is_used: Vec<bool>,
    /// The same, for those that must have their value in `base`.
    is_fixed: Vec<bool>,
    pub(super) tries: usize,
    pub(super) free: usize,
    /// How many solutions collide, and the first of them with the reason why it can't rest there.
    blocked: (usize, Vec<Blocked>),
    vain_lifts: usize,
    /// The least miss so far, in metres and radians, and where that was.
    nearest: ((f64, f64), Vec<f64>),
}

impl Target {
    /// `Ok(Err(..))` says why a range leaves its joint no value.
    pub(super) fn new(
        (problem, layout): (&Problem, &Layout),
        start: &[f64],
        poses: &[PoseGoal],
        ranges: &[JointRange],
    ) -> Result<Result<Self, String>, Error> {
        if poses.iter().any(|pose| pose.link >= layout.full.link_count()) {
            return Err(Error::Planner("a pose goal names a link that the robot lacks".into()));
        }
        let is_sound = |it: &JointRange| {
            it.coordinate < start.len()
                && it.value.is_finite()
                && it.below >= 0.0
                && it.above >= 0.0
        };
        if !ranges.iter().all(is_sound) {
            return Err(Error::problem(
                "a goal's range needs a planned coordinate, a finite value and no negative tolerance",
            ));
        }
        let mut base = start.to_vec();
        ranges.iter().for_each(|range| base[range.coordinate] = range.value);
        let limits = match limits_within(layout, ranges) {
            Ok(space) => space,
            Err(cause) => return Ok(Err(cause)),
        };
        let group = layout
            .full
            .narrowed(&limits)
            .ok_or_else(|| Error::problem("a goal's range is no interval"))?;
        let mut solver = InverseKinematics::for_links(
            &group,
            &Vec::from_iter(poses.iter().map(|pose| pose.link)),
        );
        let (mut is_used, mut is_fixed) = (vec![false; start.len()], vec![false; start.len()]);
        for range in ranges {
            let at = range.coordinate;
            let (component, first) = limits
                .components()
                .take_while(|&(_, first)| first <= at)
                .last()
                .unwrap_or((Component::Circle, at));
            if let Component::Interval { lower, upper } = component {
                base[at] = base[at].clamp(lower, upper);
            }
            is_used[at] = true;
            // A range of a quaternion's numbers is no range of rotations.
            if component == Component::Rotation || range.below + range.above == 0.0 {
                is_fixed[first..first + component.coordinate_count()].fill(true);
                solver.hold(at);
            }
        }
        solver.coordinates().for_each(|at| is_used[at] = true);

        let placed = layout.usual.link_poses(start);
        let further = poses.iter().map(|pose| pose.miss(&placed[pose.link]).0).fold(0.0, f64::max);
        let windows = layout.scales.windows(problem, &group, &[&base], further);
        let within = Within::new(layout, &group, poses)?;
        let space = windows.first().map_or(limits, |window| window.space().clone());
        let nearest = ((f64::INFINITY, 0.0), base.clone());
        let poses = poses.to_vec();
        Ok(Ok(Self {
            centers: poses.iter().map(tightened).collect(),
            poses,
            solver,
            within,
            space,
            base,
            is_used,
            is_fixed,
            tries: 0,
            free: 0,
            blocked: (0, Vec::new()),
            vain_lifts: 0,
            nearest,
        }))
    }

    /// One more try. Its solution has each joint's whole turns nearest the start's, unless
    /// `any_turn`.
    pub(super) fn solve(
        &mut self,
        layout: &Layout,
        start: &[f64],
        random: &mut Random,
        any_turn: bool,
    ) -> Option<Vec<f64>> {
        let mut q = self.begin(random);
        let toward = if any_turn { &q.clone() } else { start };
        self.tries += 1;
        if self.solver.reach_poses(&self.poses, &mut q) {
            self.solver.turn_toward(toward, &mut q);
            return self.within.mend(&self.is_fixed, q);
        }
        if self.free + self.blocked.0 == 0 {
            let placed = layout.full.link_poses(&q);
            let misses = self.poses.iter().map(|pose| pose.miss(&placed[pose.link]));
            let miss =
                misses.fold((0.0_f64, 0.0_f64), |all, own| (all.0.max(own.0), all.1.max(own.1)));
            if miss.0 + miss.1 < self.nearest.0.0 + self.nearest.0.1 {
                self.nearest = (miss, q);
            }
        }
        None
    }

    /// The solution `q` if it is free; or, with `true`, a free configuration from which it is put down.
    pub(super) fn judge(
        &mut self,
        validity: &mut dyn Validity,
        lifter: &Lifter<'_>,
        mut q: Vec<f64>,
    ) -> Option<(Vec<f64>, bool)> {
        let judged = match validity.is_valid(&q) {
            true => Ok((q.clone(), false)),
            false if lifter.may_rest() && self.vain_lifts < MOST_VAIN_LIFTS => {
                q = self.centered(&q).unwrap_or(q);
                lifter.lift(&q).map(|free| (free, true))
            }
            false => Err(None),
        };
        match judged {
            Ok(_) => self.free += 1,
            Err(ref error) => {
                let was_measured =
                    matches!(error, Some(ContactError::TooDeep(_) | ContactError::Wedged(_)));
                self.vain_lifts += usize::from(was_measured);
                self.blocked.0 += 1;
                if self.blocked.1.len() < BLOCKED_KEPT {
                    self.blocked.1.push((q, error.clone()));
                }
            }
        }
        judged.ok()
    }

    /// The solution `q`, moved to the middle of its tight tolerances, if the joints can do that.
    pub(super) fn centered(&mut self, q: &[f64]) -> Option<Vec<f64>> {
        let mut moved = q.to_vec();
        (self.solver.reach_poses(&self.centers, &mut moved) && self.within.holds(&moved))
            .then_some(moved)
    }

    /// Brings the free solution `q` nearer `start`, as far as spare joints allow and it stays free.
    pub(super) fn polish(&mut self, validity: &mut dyn Validity, start: &[f64], q: &mut Vec<f64>) {
        let (mut moved, mut share) = (q.clone(), 0.8);
        for _ in 0..SLIDES {
            moved.copy_from_slice(q);
            if !self.solver.slide_toward(&self.poses, start, (share, LEAST_SLIDE), &mut moved) {
                break;
            }
            if self.space.distance(start, &moved) < self.space.distance(start, q)
                && self.within.holds(&moved)
                && validity.is_valid(&moved)
            {
                std::mem::swap(q, &mut moved);
            } else {
                share *= 0.4;
            }
        }
    }

    /// Why it has no free solution, and the configuration that shows that best.
    pub(super) fn excuse(&self, job: Job<'_>, checker: &mut dyn Checker) -> (String, Vec<f64>) {
        let problem = job.problem;
        let links =
            Vec::from_iter(self.poses.iter().map(|pose| &*problem.robot.tree().links()[pose.link]));
        let what = match links[..] {
            [] => "the goal's region".to_owned(),
            _ => format!("the pose of `{}`", links.join("` with `")),
        };
        let contacts = self.blocked.1.iter().filter_map(|it| Some((checker.contact(&it.0)?, it)));
        let contacts = Vec::from_iter(contacts);
        let count =
            |one: &Proximity| contacts.iter().filter(|(c, _)| c.bodies == one.bodies).count();
        if let Some((contact, (q, error))) = contacts.iter().rev().max_by_key(|(it, _)| count(it)) {
            let cause =
                refusal(job, checker, q, error.as_ref()).unwrap_or_else(|| contact.to_string());
            let all = self.blocked.0;
            let words = format!(
                "{what} is blocked: all {all} configurations found for it collide; most often {cause}"
            );
            return (words, q.clone());
        }
        if let Some((cause, q)) = self.within.excuse() {
            return (format!("{what} lies outside the path constraints: {cause}"), q);
        }
        let (((metres, radians), q), tries) = (&self.nearest, self.tries);
        let words = format!(
            "{what} is out of reach: the nearest of {tries} tries misses it by {:.1} mm and \
             {radians:.3} rad; if that will do, widen `--position-tolerance` or `--angle-tolerance`",
            1e3 * metres
        );
        (words, q.clone())
    }

    /// Where the next try begins.
    fn begin(&self, random: &mut Random) -> Vec<f64> {
        let mut q = self.base.clone();
        if self.tries == 0 {
            return q;
        }
        let mut drawn = q.clone();
        self.space.map_unit_cube(|| random.unit(), &mut drawn);
        let spread = match SPREAD_PER_TRY * (self.tries + 1) as f64 {
            near if near < 1.0 => near,
            _ if self.tries.is_multiple_of(3) => 0.6,
            _ => 1.0,
        };
        // Joints that the goal doesn't need stay put, unless they may be what is in the way.
        let shakes_all = self.free == 0
            && self.blocked.0 >= BLOCKED_BEFORE_SHAKING
            && self.tries.is_multiple_of(2);
        for (component, at) in self.space.components() {
            if !self.is_fixed[at] && (self.is_used[at] || shakes_all && !self.poses.is_empty()) {
                component.interpolate(&self.base[at..], &drawn[at..], spread, &mut q[at..]);
            }
        }
        q
    }
}

fn tightened(pose: &PoseGoal) -> PoseGoal {
    let tighten = |room: f64| if room <= TIGHT { CENTERED * room } else { room };
    let mut pose = *pose;
    match &mut pose.region {
        Some(Region::Ball { radius, .. }) => *radius = tighten(*radius),
        Some(Region::Box { half_extents, .. }) => *half_extents = half_extents.map(tighten),
        _ => {}
    }
    pose.angle_tolerances = pose.angle_tolerances.map(tighten);
    pose
}

/// The soft limits within `ranges`. A range that lies beyond the soft limits may use the hard ones.
fn limits_within(layout: &Layout, ranges: &[JointRange]) -> Result<Space, String> {
    let narrow = |((soft, at), (hard, _)): ((Component, usize), (Component, usize))| {
        let on_it =
            ranges.iter().filter(|range| range.coordinate == at && soft != Component::Rotation);
        let sides = on_it.map(|range| (range.value - range.below, range.value + range.above));
        let Some((least, most)) = sides.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1))) else {
            return Ok(soft);
        };
        let cut = |component: Component| match component {
            Component::Interval { lower, upper } => {
                Some((least.max(lower), most.min(upper))).filter(|(a, b)| a <= b)
            }
            _ => Some((least, most)).filter(|(a, b)| a <= b),
        };
        if soft == Component::Circle && most - least >= std::f64::consts::TAU {
            return Ok(soft);
        }
        let name = &layout.full.coordinate_names()[at];
        let (lower, upper) = cut(soft).or(cut(hard)).ok_or_else(|| {
            format!("the goal wants joint `{name}` between {least} and {most}, past its limits")
        })?;
        Ok(Component::Interval { lower, upper })
    };
    let components =
        layout.usual.space().components().zip(layout.full.space().components()).map(narrow);
    Space::new(components.collect::<Result<Vec<_>, String>>()?).map_err(|error| error.to_string())
}
