//! The stage that proves a whole path.

use pathlore_cspace::{Context, Motion, Path};
use pathlore_localplan::{MotionCheck, Verdict};

use crate::repair::beside;

/// Why a path is not proven.
pub(crate) enum Unproven {
    /// The motion with this index is blocked, or too dear to prove.
    Motion(usize),
    /// The alarm rang first.
    Interrupted,
}

/// The most waypoints that are added to one path.
pub(crate) const REPAIRS: u32 = 6;

/// Proves each motion of `path`, for as long as the context's alarm allows. Those that `proven` has
/// too need no proof. Up to `repairs` times, a motion that clips something is bent around it.
pub(crate) fn prove(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    (path, proven): (&mut Path, Option<&Path>),
    mut repairs: u32,
) -> Result<(), Unproven> {
    let (space, mut index) = (context.space, 0);
    while index + 1 < path.len() {
        let motion = Motion::new(space, &path[index], &path[index + 1]);
        let is_same = |other: Motion<'_>| (other.from, other.to) == (motion.from, motion.to);
        if proven.is_some_and(|proven| proven.motions(space).any(is_same)) {
            index += 1;
            continue;
        }
        match motions.prove(context, motion.from, motion.to) {
            Verdict::Free | Verdict::NoProver => index += 1,
            Verdict::Blocked(fraction) if repairs > 0 => {
                let bend = beside(context, &motion, fraction, motions.step());
                let bend = Path::through(space, [bend.ok_or(Unproven::Motion(index))?]);
                path.splice(index + 1..index + 1, &bend);
                // Only the angles after the new waypoint can need it, so what is proven stays.
                *path = path.unwrapped(space);
                repairs -= 1;
            }
            Verdict::Undecided(_) if context.is_interrupted() => return Err(Unproven::Interrupted),
            _ => return Err(Unproven::Motion(index)),
        }
    }
    Ok(())
}
