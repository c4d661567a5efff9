//! Making and growing a roadmap that has no query yet.

use pathlore_cspace::{Alarm, Work};
use pathlore_formats::Problem;
use pathlore_learn_ibl::Ibl;
use pathlore_planners::{Failure, grow_in_batches};
use pathlore_roadmap::ConnectionTally;

use super::attempt::{Attempt, Means};
use super::found::Notes;
use super::job::Job;
use super::prepare::Prepared;
use super::search::within;
use crate::choices::Choices;
use crate::error::Error;
use crate::registry::{Kind, PrmSettings};
use crate::saved::SavedRoadmap;
use crate::settings::Options;

/// The nodes of the first batch under a limit, which must leave time to connect them.
const FIRST_BATCH: usize = 16;
/// And the most with no limit.
const MAX_BATCH: usize = 1 << 20;

/// What [`Solver::grow_roadmap`](crate::Solver::grow_roadmap) did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    /// The limit that ended it before it had all its nodes, if any did.
    pub limit: Option<Failure>,
    /// The attempts to join nodes.
    pub tally: ConnectionTally,
    /// All its work.
    pub work: Work,
}

pub(crate) fn new_roadmap(
    job: Job<'_>,
    Prepared { layout, .. }: &Prepared,
) -> Result<SavedRoadmap, Error> {
    let Job { problem, options, .. } = job;
    problem.check_motion_models().map_err(Error::problem)?;
    let group = layout.for_any_query(problem);
    let site = job.site(layout, &group, Alarm::default());
    Ok(SavedRoadmap::new(&site, &options.collision, &options.recipe.parts))
}

/// The options for using `saved` on `problem`, with the roadmap's own local planner.
pub(crate) fn roadmap_options(
    given: &Options,
    problem: &Problem,
    saved: &SavedRoadmap,
) -> Result<(Options, PrmSettings), Error> {
    let (mut options, prm) = given.over_for_roadmap(problem)?;
    saved.check_fit(&options.allowing(problem).0, &options.collision)?;
    let (local, parts) = (saved.local(), &mut options.recipe.parts);
    // The user's own local planner need not be registered.
    if parts.local_spelling() != local {
        let unknown = |cause| Error::Roadmap(format!("the roadmap's local planner: {cause}"));
        options.registry.set_part(parts, Kind::Local, local).map_err(unknown)?;
        if given.is_given("local") {
            return Err(Error::option(
                "local",
                format!("the roadmap's edges were made by `{local}`"),
            ));
        }
    }
    Ok((options, prm))
}

/// Grows `saved` until it has `nodes` nodes. Unless `is_limited`, the default time limit only ends
/// a growth that has stopped finding nodes.
pub(crate) fn grow(
    job: Job<'_>,
    Prepared { checker, layout, .. }: &mut Prepared,
    (saved, prm): (&mut SavedRoadmap, &PrmSettings),
    lent: Option<&mut Ibl>,
    (nodes, is_limited): (usize, bool),
) -> Result<(Growth, Notes), Error> {
    if prm.lazy {
        return Err(Error::option(
            "planner",
            "`lazy-prm` checks edges only for a query; choose `prm`",
        ));
    }
    let (mut settings, limits) = (job.options.planning.clone(), &job.options.planning.limits);
    let mut overall = limits.clone();
    overall.time = limits.time.filter(|_| is_limited);
    let (group, fence) = within(layout, saved.roadmap().space(), std::iter::empty());
    let attempt = Attempt { job, layout, group: &group, fence: fence.as_ref(), limits: &overall };
    let (mut site, random) = (attempt.site(), saved.random(job.options.seed));
    site.wants_short_ways = true;
    let parts = &job.options.recipe.parts;
    let in_batches =
        prm.batch.unwrap_or_else(|| parts.policy.as_ref().is_some_and(|it| it.prefers_batches()));
    // Only with no limit is it safe to sample all nodes first.
    let first_batch = if is_limited { FIRST_BATCH } else { nodes.min(MAX_BATCH) };
    let mut builder = match saved.lend(prm, &site, parts) {
        Err(Error::Interrupted) => {
            let (tally, work) = Default::default();
            return Ok((Growth { limit: job.interruption(), tally, work }, Notes::default()));
        }
        other => other?,
    };
    let grown = attempt.in_context(
        &site,
        &mut Means { checker: &mut **checker, random, lent, seeker: None },
        |context| {
            loop {
                let before = (builder.roadmap().node_count(), builder.waiting_count());
                settings.limits = if is_limited { job.left_of(limits) } else { limits.clone() };
                context.alarm = overall.alarm(job.began);
                let result = match in_batches {
                    true => grow_in_batches(context, &mut builder, (nodes, first_batch), &settings),
                    false => pathlore_planners::grow(context, &mut builder, nodes, &settings),
                };
                let after = (builder.roadmap().node_count(), builder.waiting_count());
                match result {
                    Err(Failure::TimeLimit) if !is_limited && after != before => {}
                    Err(Failure::TimeLimit) if !is_limited && builder.waiting_count() > 0 => {
                        // The sampler finds no more, so this batch is as large as it gets.
                        (context.alarm, settings.limits.time) = (overall.alarm(job.began), None);
                        let rest = grow_in_batches(context, &mut builder, (0, 0), &settings);
                        break (rest.err().or(Some(Failure::TimeLimit)), context.work);
                    }
                    result => break (result.err(), context.work),
                }
            }
        },
    );
    let choices = Choices::of(&builder, group.coordinate_names(), &site.positions());
    let tally = builder.tally();
    saved.take_back(builder);
    match grown? {
        ((Some(Failure::BadSetting(cause)), _), _) => Err(Error::Planner(cause)),
        ((limit, work), filter_tally) => {
            let notes =
                Notes { choices, filter_tally, kept: Some(site.take_kept()), ..Notes::default() };
            Ok((Growth { limit, tally, work }, notes))
        }
    }
}
