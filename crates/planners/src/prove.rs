//! The stage that proves a whole path.

use pathlore_cspace::{Alarm, Context, Path};
use pathlore_localplan::{MotionCheck, Verdict};

/// Why a path is not proven.
pub(crate) enum Unproven {
    /// The motion with this index is blocked, or too dear to prove.
    Motion(usize),
    /// The alarm rang first.
    Interrupted,
}

/// Proves each motion of `path`, for as long as `alarm` allows.
pub(crate) fn prove(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    path: &Path,
    alarm: &mut Alarm,
) -> Result<(), Unproven> {
    std::mem::swap(&mut context.alarm, alarm);
    let result = path.motions(context.space).enumerate().try_for_each(|(index, motion)| {
        match motions.prove(context, motion.from, motion.to) {
            Verdict::Free | Verdict::NoProver => Ok(()),
            Verdict::Undecided(_) if context.is_interrupted() => Err(Unproven::Interrupted),
            _ => Err(Unproven::Motion(index)),
        }
    });
    std::mem::swap(&mut context.alarm, alarm);
    result
}
