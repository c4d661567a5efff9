//! The proof that a whole path keeps its constraints.

use pathlore_cspace::{Alarm, ConstraintSet, Lapse, Motion, Space};

use super::found::Found;
use super::layout::Layout;
use super::rows::{as_written, pieces, turn};
use crate::error::Error;

/// The first lapse is located to this share of a motion.
const LOCATE_TO: f64 = 1e-4;

/// Proves an answer once more, as it will be reported, whatever stages have made it.
pub(super) fn confirm(layout: &Layout, found: &Found) -> Result<(), Error> {
    let (space, constraints) = (layout.full.space(), &layout.constraints);
    let Some(solution) = found.result.as_ref().ok().filter(|_| !constraints.is_empty()) else {
        return Ok(());
    };
    let holds = |motion: Motion<'_>| constraints.prove(&motion, &Alarm::default()).is_ok();
    match solution.path.motions(space).all(holds) {
        true => Ok(()),
        false => {
            Err(Error::Planner("the path that was found fails the proof of its constraints".into()))
        }
    }
}

/// The first fraction of the way between two rows that is not proven to keep `constraints`, and why.
pub(super) fn first_lapse(
    (space, constraints): (&Space, &ConstraintSet),
    (from, to): (&[f64], &[f64]),
    alarm: &Alarm,
) -> Option<(f64, String)> {
    if constraints.is_empty() {
        return None;
    }
    let at = |fraction: f64| as_written(space, from, to, fraction);
    let lapse_in = |start: f64, end: f64| {
        let lapse = constraints.prove(&Motion::new(space, &at(start), &at(end)), alarm).err();
        lapse.map(|Lapse { fraction, is_broken, .. }| (start + fraction * (end - start), is_broken))
    };
    let count = pieces(turn(space, from, to));
    let mut starts = (0..count as u32).map(|piece| f64::from(piece) / count);
    let (mut proven, (seen, is_broken)) =
        starts.find_map(|start| Some((start, lapse_in(start, start + 1.0 / count)?)))?;
    let Some(cause) = constraints.explain(&at(seen)).filter(|_| is_broken) else {
        let cause = match alarm.is_ringing() {
            true => "the proof of its path constraints was stopped",
            false => "it runs too close to the edge of a path constraint for a proof",
        };
        return Some((seen, cause.into()));
    };
    let mut broken = seen;
    while broken - proven > LOCATE_TO {
        match lapse_in(proven, proven.midpoint(broken)) {
            None => proven = proven.midpoint(broken),
            Some((fraction, true)) => broken = fraction,
            Some(_) => break,
        }
    }
    Some((broken, format!("it leaves a path constraint; at {:.2}%, {cause}", 100.0 * seen)))
}
