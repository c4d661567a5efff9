//! Growing a roadmap with no query.

use std::time::Instant;

use pathlore_cspace::Context;
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::Builder;

use crate::limits::Watch;
use crate::{Failure, SolveSettings};

/// Grows `builder`'s roadmap until it has `nodes` nodes. An iteration is one sample.
///
/// # Errors
/// A bad setting, or the limit that came first. The roadmap keeps what it gained until then.
pub fn grow(
    context: &mut Context<'_>,
    builder: &mut Builder,
    nodes: usize,
    settings: &SolveSettings,
) -> Result<(), Failure> {
    check_space(context, builder)?;
    let (limits, mut motions) = (&settings.limits, settings.motion_check(context)?);
    let mut watch = Watch::new(limits, Instant::now(), 1);
    let last_check = context.work.checks.saturating_add(limits.checks.unwrap_or(u64::MAX));
    let mut iterations = 0;
    while builder.roadmap().node_count() < nodes {
        if let Some(failure) = watch.interruption() {
            return Err(failure);
        }
        if Some(iterations) == limits.iterations || context.work.checks >= last_check {
            return Err(Failure::WorkLimit);
        }
        iterations += 1;
        builder.grow(context, &mut motions);
    }
    Ok(())
}

impl SolveSettings {
    /// The check of motions that a run in `context` begins with.
    pub fn motion_check(&self, context: &Context<'_>) -> Result<MotionCheck, Failure> {
        self.checked_step(&context.gauge).map(MotionCheck::new)
    }
}

pub(crate) fn check_space(context: &Context<'_>, builder: &Builder) -> Result<(), Failure> {
    if context.space == builder.roadmap().space() {
        Ok(())
    } else {
        Err(Failure::BadSetting("the roadmap lies in another space than the problem".into()))
    }
}
