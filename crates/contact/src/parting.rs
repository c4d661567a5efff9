//! The proof for one pair that touches at an end of a path.

use std::fmt;

use pathlore_collision::{Body, CONTACT_DISTANCE, PairChecker};
use pathlore_cspace::{Alarm, Context, Motion, Path, Random, Space};
use pathlore_kinematics::Vec3;
use pathlore_localplan::{MotionProof, Verdict};

/// The pair may be this much deeper than it was measured to be, and counts as touching while it is
/// no further apart than this. A proof needs some room to begin in.
const SLACK: f64 = CONTACT_DISTANCE;
/// While it touches, it is looked at so often that it can't part by more than this in between.
const UNSEEN_GAP: f64 = 1e-5;
/// With a margin, that gap may be this share of the margin more.
const UNSEEN_SHARE: f64 = 0.05;
/// The most configurations that one proof or one walk along a motion looks at.
const BUDGET: u64 = 1 << 22;

/// Where a path fails to leave a contact, or to enter one, as it should.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Breach {
    /// The pair.
    pub bodies: [Body; 2],
    /// The place: the index of a motion, plus the fraction of it.
    pub place: f64,
    /// What happens there.
    pub kind: BreachKind,
}

impl fmt::Display for Breach {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = self.bodies.each_ref().map(Body::name);
        match self.kind {
            BreachKind::Deeper => {
                write!(formatter, "`{a}` may be deeper in `{b}` than where it rests")
            }
            BreachKind::Touches => {
                write!(formatter, "`{a}` touches `{b}`, which it may do only at an end")
            }
            BreachKind::Unproven => {
                write!(formatter, "the proof that `{a}` leaves `{b}` ran out of time or work")
            }
        }
    }
}

/// What is wrong at a [`Breach`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BreachKind {
    /// The pair can't be shown to be as shallow as at the end where it rests.
    Deeper,
    /// It touches between parting and coming to rest.
    Touches,
    /// The proof ran out of time or work.
    Unproven,
}

/// A place on a path, and what fails there.
pub(crate) type Fault = (f64, BreachKind);

/// Proves that a pair behaves on a path.
pub(crate) struct Parting<'a> {
    pub(crate) pair: &'a mut PairChecker,
    pub(crate) space: &'a Space,
    pub(crate) margin: f64,
    pub(crate) alarm: &'a Alarm,
}

impl Parting<'_> {
    /// `shifts` part the pair at the path's first and last waypoint, if it rests there.
    ///
    /// From such an end the pair must get no deeper until it parts, and then stay apart.
    pub(crate) fn prove(&mut self, path: &Path, shifts: [Option<Vec3>; 2]) -> Result<(), Fault> {
        let end = (path.len() - 1) as f64;
        let parted = shifts[0].map_or(Ok(Some(0.0)), |shift| self.leave(path, shift));
        if parted == Ok(None) {
            return Ok(());
        }
        let backwards = Path::through(self.space, path.waypoints().rev());
        let landed = shifts[1].map_or(Ok(Some(0.0)), |shift| self.leave(&backwards, shift));
        // A pair that never parts may be as deep as at either end.
        match landed.map_err(|(place, kind)| (end - place, kind)) {
            Ok(None) => Ok(()),
            landed => {
                let (from, to) = (parted?.unwrap_or(end), end - landed?.unwrap_or(end));
                self.pair.set_shift(Vec3::ZERO);
                self.prove_between(path, from.min(to), to.max(from), BreachKind::Touches)
            }
        }
    }

    /// Where the pair parts, if it does, having been no deeper than `shift` is long.
    fn leave(&mut self, path: &Path, shift: Vec3) -> Result<Option<f64>, Fault> {
        let parted = self.first_apart(path)?;
        self.pair.set_shift(shift + SLACK * shift.normalize_or_zero());
        self.prove_between(
            path,
            0.0,
            parted.unwrap_or((path.len() - 1) as f64),
            BreachKind::Deeper,
        )?;
        Ok(parted)
    }

    fn first_apart(&mut self, path: &Path) -> Result<Option<f64>, Fault> {
        self.pair.set_shift(Vec3::ZERO);
        let mut q = path[0].to_vec();
        for (index, motion) in path.motions(self.space).enumerate() {
            let gap = UNSEEN_GAP + UNSEEN_SHARE * self.margin;
            let steps = (self.pair.travel(&motion) / gap).ceil().max(1.0);
            for step in 1..=steps as u64 {
                let fraction = step as f64 / steps;
                if step > BUDGET || self.alarm.is_ringing() {
                    return Err((index as f64 + fraction, BreachKind::Unproven));
                }
                motion.at(fraction, &mut q);
                if self.pair.is_clear_by(&q, SLACK) {
                    return Ok(Some(index as f64 + fraction));
                }
            }
        }
        Ok(None)
    }

    fn prove_between(
        &mut self,
        path: &Path,
        from: f64,
        to: f64,
        kind: BreachKind,
    ) -> Result<(), Fault> {
        for (index, motion) in path.motions(self.space).enumerate() {
            let [first, last] = [from, to].map(|place| (place - index as f64).clamp(0.0, 1.0));
            if first < last {
                let place = |share: f64| index as f64 + first + share * (last - first);
                let [a, b] = [first, last].map(|fraction| at(&motion, fraction));
                match prove(self.pair, self.space, self.alarm, &a, &b) {
                    Verdict::Free => {}
                    Verdict::Blocked(share) => return Err((place(share), kind)),
                    _ => return Err((place(0.0), BreachKind::Unproven)),
                }
            }
        }
        Ok(())
    }
}

/// Judges the straight motion from `from` to `to`.
pub(crate) fn prove(
    validity: &mut dyn pathlore_cspace::Validity,
    space: &Space,
    alarm: &Alarm,
    from: &[f64],
    to: &[f64],
) -> Verdict {
    let (mut random, mut proof) = (Random::from_seed(0), MotionProof::default());
    let mut context = Context::new(space, validity, &mut random);
    (context.alarm, proof.budget) = (alarm.clone(), BUDGET);
    proof.prove(&mut context, from, to)
}

fn at(motion: &Motion<'_>, fraction: f64) -> Vec<f64> {
    let mut q = motion.from.to_vec();
    motion.at(fraction, &mut q);
    q
}
