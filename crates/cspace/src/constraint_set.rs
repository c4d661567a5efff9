use std::sync::Arc;

use smallvec::SmallVec;

use crate::deviations::{Deviations, displace};
use crate::{Alarm, Buffer, Component, Constraint, Metric, Motion, Path, Space, Span};

/// Projection brings each deviation within this share of its tolerance. The rest is room for the
/// straight motions between projected configurations.
const AIM: f64 = 0.5;
const MAX_STEPS: usize = 24;
/// A projection gives up after this many steps that don't lessen its error by a tenth.
const PATIENCE: usize = 3;
/// The most configurations that a search spends on the proof of one motion.
const SEARCH_BUDGET: u64 = 1 << 11;
/// The most that any proof spends.
const FULL_BUDGET: u64 = 1 << 22;
/// A bridge halves a motion at most this many times.
const BRIDGE_DEPTH: u32 = 10;
/// If half of a bridge is longer than this share of the whole, it doesn't follow the constraints.
const LONGEST_HALF: f64 = 0.75;

/// [`Constraint`]s that must all hold, with the means to project onto them and to prove motions.
#[derive(Clone, Debug, Default)]
pub struct ConstraintSet {
    members: Vec<Arc<dyn Constraint>>,
}

/// Where the proof that a motion keeps its constraints has failed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lapse {
    /// The fraction of the motion. It need not be the first such.
    pub fraction: f64,
    /// Whether a constraint is broken there. If not, the proof ran out of time or work.
    pub is_broken: bool,
}

impl ConstraintSet {
    /// The same set with one more.
    #[must_use]
    pub fn with(mut self, constraint: impl Constraint + 'static) -> Self {
        self.push(Arc::new(constraint));
        self
    }

    /// Adds one.
    pub fn push(&mut self, constraint: Arc<dyn Constraint>) {
        self.members.push(constraint);
    }

    /// Whether it has none, so that everything holds.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether all hold at `q`.
    #[inline]
    #[must_use]
    pub fn holds(&self, q: &[f64]) -> bool {
        self.members.iter().all(|member| member.slack(q) > 0.0)
    }

    /// A share of `travel`, from 0 to 1, by which each component may leave `q` while all hold.
    pub(crate) fn share_around(&self, q: &[f64], travel: &[f64]) -> f64 {
        let share =
            |member: &Arc<dyn Constraint>| match (member.slack(q), member.rate(q, travel).abs()) {
                (slack, rate) if slack > rate => 1.0,
                // `max` makes zero of a NaN.
                (slack, rate) => (0.999 * slack / rate).max(0.0),
            };
        self.members.iter().map(share).fold(1.0, f64::min)
    }

    /// How `q` breaks one of them, if it does.
    #[must_use]
    pub fn explain(&self, q: &[f64]) -> Option<String> {
        let holds = |member: &&Arc<dyn Constraint>| member.slack(q) > 0.0;
        self.members.iter().find(|member| !holds(member)).map(|member| member.explain(q))
    }

    /// Whether a short proof shows that all hold at every point of `motion`.
    #[must_use]
    pub fn holds_along(&self, motion: &Motion<'_>) -> bool {
        self.prove_within(motion, SEARCH_BUDGET, &Alarm::default()).is_ok()
    }

    /// Proves that all hold at every point of `motion`, for as long as `alarm` allows.
    ///
    /// Each configuration's slack, over the fastest that it can shrink, gives a stretch around it
    /// that holds. The gaps between such stretches are probed until none is left.
    pub fn prove(&self, motion: &Motion<'_>, alarm: &Alarm) -> Result<(), Lapse> {
        self.prove_within(motion, FULL_BUDGET, alarm)
    }

    /// Moves `q` a short way, within `space`, to well inside all of them. Says whether they then hold.
    pub fn project(&self, space: &Space, q: &mut [f64]) -> bool {
        self.project_to(space, AIM, q)
    }

    /// As [`project`](Self::project), but only until each deviation is within about `share` of its
    /// tolerance.
    pub fn project_to(&self, space: &Space, share: f64, q: &mut [f64]) -> bool {
        let mut deviations = Deviations::new(space.dimension());
        let (mut least, mut stalls) = (f64::INFINITY, 0);
        space.clamp(q);
        for _ in 0..MAX_STEPS {
            deviations.clear();
            self.members.iter().for_each(|member| member.deviations(space, q, &mut deviations));
            if deviations.are_within(share + 0.3 * (1.0 - share)) {
                return true;
            }
            let error = deviations.squared_excess(share);
            stalls += usize::from(error >= 0.9 * least);
            least = least.min(error);
            let mut change = deviations.step(space, q, share);
            if stalls == PATIENCE || !change.iter().all(|value| value.is_finite()) {
                break;
            }
            shorten(space, &mut change);
            displace(space, &change, q);
            space.clamp(q);
        }
        self.holds(q)
    }

    /// Appends to `route` the waypoints after `motion`'s start of a way to its end that keeps all of
    /// them: the motion itself, or else the bridges to and from its projected middle.
    ///
    /// Returns false if it finds none, and what it has appended is then of no use.
    pub fn bridge(&self, motion: &Motion<'_>, route: &mut Path) -> bool {
        self.bridge_within(motion, BRIDGE_DEPTH, route)
    }

    fn bridge_within(&self, motion: &Motion<'_>, depth: u32, route: &mut Path) -> bool {
        let Motion { space, from, to } = *motion;
        if self.holds_along(motion) {
            route.push(to);
            return true;
        }
        let mut middle = Buffer::from(from);
        motion.at(0.5, &mut middle);
        let longest = LONGEST_HALF * motion.length();
        depth > 0
            && self.project(space, &mut middle)
            && space.distance(from, &middle).max(space.distance(&middle, to)) < longest
            && self.bridge_within(&Motion::new(space, from, &middle), depth - 1, route)
            && self.bridge_within(&Motion::new(space, &middle, to), depth - 1, route)
    }

    fn prove_within(&self, motion: &Motion<'_>, budget: u64, alarm: &Alarm) -> Result<(), Lapse> {
        let (mut q, mut spent) = (Buffer::from(motion.from), 0_u64);
        for member in &self.members {
            let mut gaps = SmallVec::<[(f64, f64); 32]>::from_slice(&[(0.0, 1.0)]);
            while let Some((start, end)) = gaps.pop() {
                let span = Span { center: 0.5 * (start + end), radius: 0.5 * (end - start) };
                let lapse = |is_broken| Lapse { fraction: span.center, is_broken };
                spent += 1;
                if spent > budget || spent.is_multiple_of(256) && alarm.is_ringing() {
                    return Err(lapse(false));
                }
                motion.at(span.center, &mut q);
                match member.reach(motion, span, &q) {
                    Some(radius) if radius >= span.radius => {}
                    Some(radius) if radius > 0.0 => {
                        gaps.extend([(span.center + radius, end), (start, span.center - radius)]);
                    }
                    _ => return Err(lapse(!self.holds(&q))),
                }
            }
        }
        Ok(())
    }
}

/// Scales `change` down until no joint goes further than its gradient can be trusted.
fn shorten(space: &Space, change: &mut [f64]) {
    let mut excess = 1.0_f64;
    for (component, _, first) in space.freedoms() {
        let (count, most) = match component {
            Component::Interval { lower, upper } => (1, (0.2 * (upper - lower)).max(1.0)),
            _ => (component.dimension(), 1.0),
        };
        excess =
            change[first..first + count].iter().fold(excess, |all, it| all.max(it.abs() / most));
    }
    change.iter_mut().for_each(|value| *value /= excess);
}
