//! Tests 1 to 6 of Kurniawati and Hsu, "Workspace-based Connectivity Oracle".
//!
//! The openings of the first four are sized so that uniform PRM needs about as many milestones as
//! in the paper's Table 1.

mod planar;
mod spatial;

use std::ops::RangeInclusive;

use pathlore_problem::Problem;

use crate::{BuiltIn, SceneError};

#[rustfmt::skip]
pub(crate) const SCENES: &[BuiltIn] = &[
    BuiltIn::new("wco/openings", "a T in the plane passes five narrow openings", planar::openings),
    BuiltIn::new("wco/dead-end", "an L leaves a dead end to turn round, and returns", planar::dead_end),
    BuiltIn::new("wco/openings-3d", "a bent bar passes six of seven windows", spatial::openings),
    BuiltIn::new("wco/plate", "a 6-joint arm puts a large plate through a slot", spatial::plate),
    BuiltIn::new("wco/chain", "a free planar chain threads a passage; `:links=1` to 8", || planar::chain(4)),
    BuiltIn::new("wco/false-passages", "a T fits one passage of many; `:passages=0` to 10 false ones", || planar::false_passages(6)),
];

type Family = (&'static str, RangeInclusive<usize>, fn(usize) -> Result<Problem, SceneError>);

const FAMILIES: [Family; 2] = [
    ("wco/chain:links=", 1..=8, planar::chain),
    ("wco/false-passages:passages=", 0..=10, planar::false_passages),
];

/// The scene for a name such as `wco/chain:links=8`, or `None` if it is no such name.
pub(crate) fn numbered(name: &str) -> Option<Result<Problem, SceneError>> {
    FAMILIES.into_iter().find_map(|(prefix, range, build)| {
        let number = name.strip_prefix(prefix)?.parse().ok().filter(|n| range.contains(n));
        let (least, most) = range.into_inner();
        let bad_number = || Err(SceneError::BadNumber { name: name.to_owned(), least, most });
        Some(number.map_or_else(bad_number, build))
    })
}
