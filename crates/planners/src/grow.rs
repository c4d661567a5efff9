//! Growing a roadmap with no query.

use std::time::Instant;

use pathlore_cspace::Context;
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::Builder;

use crate::limits::Watch;
use crate::{Failure, Limits, SolveSettings};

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
    context.begin_search();
    let mut motions = settings.motion_check(context)?;
    let mut budget = Budget::new(context, &settings.limits);
    while builder.roadmap().node_count() < nodes {
        budget.allow_sample(context)?;
        builder.grow_within(context, &mut motions, nodes);
    }
    Ok(())
}

/// As [`grow`], but it samples a batch of nodes before it connects them, as LocalRand's paper does.
///
/// The first batch has `first_batch` nodes; with `nodes` there is no other. Later ones double the
/// roadmap, and shrink again as a limit nears, so that it finds few nodes unconnected.
///
/// # Errors
/// A bad setting, or the limit that came first. Another call goes on with the nodes that wait.
pub fn grow_in_batches(
    context: &mut Context<'_>,
    builder: &mut Builder,
    (nodes, first_batch): (usize, usize),
    settings: &SolveSettings,
) -> Result<(), Failure> {
    check_space(context, builder)?;
    context.begin_search();
    let mut motions = settings.motion_check(context)?;
    let mut budget = Budget::new(context, &settings.limits);
    let (had, mut batch) = (builder.roadmap().node_count(), first_batch.max(1));
    loop {
        while builder.waiting_count() < batch && builder.roadmap().node_count() < nodes {
            budget.allow_sample(context)?;
            builder.sample(context);
        }
        while builder.waiting_count() > 0 {
            budget.allow_work(context)?;
            builder.connect_next(context, &mut motions);
        }
        let count = builder.roadmap().node_count();
        if count >= nodes {
            return Ok(());
        }
        let affordable = (count - had) as f64 * (1.0 / budget.spent_share(context) - 1.0);
        batch = ((0.5 * affordable) as usize).clamp(1, count);
    }
}

/// What is left of a growth's limits.
struct Budget<'a> {
    limits: &'a Limits,
    watch: Watch<'a>,
    began: Instant,
    first_check: u64,
    samples: u64,
}

impl<'a> Budget<'a> {
    fn new(context: &Context<'_>, limits: &'a Limits) -> Self {
        let (began, first_check) = (Instant::now(), context.work.checks);
        Self { limits, watch: Watch::new(limits, began, 1), began, first_check, samples: 0 }
    }

    fn allow_work(&mut self, context: &Context<'_>) -> Result<(), Failure> {
        if let Some(failure) = self.watch.interruption() {
            return Err(failure);
        }
        match self.limits.checks {
            Some(most) if context.work.checks - self.first_check >= most => Err(Failure::WorkLimit),
            _ => Ok(()),
        }
    }

    fn allow_sample(&mut self, context: &Context<'_>) -> Result<(), Failure> {
        self.allow_work(context)?;
        if Some(self.samples) == self.limits.iterations {
            return Err(Failure::WorkLimit);
        }
        self.samples += 1;
        Ok(())
    }

    /// The share that is used of the nearest limit. Beside a limit on work the clock plays no
    /// part, so that a seed repeats the batches.
    fn spent_share(&self, context: &Context<'_>) -> f64 {
        let share = |spent: u64, most: Option<u64>| most.map(|most| spent as f64 / most as f64);
        let checks = share(context.work.checks - self.first_check, self.limits.checks);
        let work = checks.into_iter().chain(share(self.samples, self.limits.iterations));
        let time = self.limits.time.map(|time| self.began.elapsed().div_duration_f64(time));
        work.reduce(f64::max).or(time).unwrap_or(0.0)
    }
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
