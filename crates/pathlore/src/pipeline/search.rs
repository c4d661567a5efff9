//! The stage that picks the joint limits to search within, builds a planner and runs it.

use pathlore_cspace::{Random, Space, Validity};
use pathlore_kinematics::Group;
use pathlore_learn_ibl::Ibl;
use pathlore_planners::{Failure, Planner, Prm, Query};

use super::attempt::{Attempt, Means};
use super::contacts::Lifter;
use super::found::{Effort, Found};
use super::goals::Ends;
use super::idle::without_idle_limbs;
use super::improve::{cost_for, improve};
use super::job::Job;
use super::layout::Layout;
use super::race::race;
use crate::choices::Choices;
use crate::error::Error;
use crate::registry::{PrmSettings, Site};
use crate::saved::SavedRoadmap;

/// The checks that the narrowest window gets before a wider one is tried.
const FIRST_BUDGET: u64 = 120_000;
/// Each round through the windows has this many times the checks of the last, and the narrowest
/// window has this many times those of any other.
const BUDGET_GROWTH: u64 = 4;

/// The checks that a search gets with idle limbs held still, before they may move out of the way.
const STILL_BUDGET: u64 = 100_000;

/// Who searches.
pub(crate) enum Searcher<'a> {
    /// The planner that the options name.
    Chosen,
    /// A planner that the user built, perhaps for the space of the hard limits.
    Own(&'a mut dyn Planner),
    /// A PRM on a saved roadmap, which has a space of its own.
    Saved(&'a mut SavedRoadmap, &'a PrmSettings),
}

pub(super) fn search(
    job: Job<'_>,
    (layout, checker): (&Layout, &mut dyn Validity),
    (ends, lifter): (Ends<'_>, &Lifter<'_>),
    searcher: Searcher<'_>,
    lent: Option<&mut Ibl>,
) -> Result<Found, Error> {
    let cost = cost_for(job, &layout.full)?;
    let still = without_idle_limbs(job.problem, &layout.usual, &ends);
    let (query, seeker) = (&ends.query, ends.seeker);
    let ends = || std::iter::once(&query.start).chain(&query.goals).map(Vec::as_slice);
    let limits = &job.options.planning.limits;
    let usual = Attempt { job, layout, group: &layout.usual, fence: None, limits };
    let stored = match &searcher {
        Searcher::Chosen => lent.as_ref().and_then(|lent| lent.store()).map(|store| store.space()),
        Searcher::Own(_) => Some(layout.full.space()),
        Searcher::Saved(saved, _) => Some(saved.roadmap().space()),
    };
    let own_limits = stored.map(|space| within(layout, space, ends()));
    let attempt = match &own_limits {
        Some((group, fence)) => Attempt { group, fence: fence.as_ref(), ..usual },
        None => usual,
    };
    let random = match &searcher {
        Searcher::Saved(saved, _) => saved.random(job.options.seed),
        _ => Random::from_seed(job.options.seed),
    };
    let means = &mut Means { checker, random, lent, seeker };
    let found = match searcher {
        Searcher::Own(planner) => attempt.run(&attempt.site(), means, planner, query),
        Searcher::Saved(saved, prm) => {
            let site = attempt.site();
            saved.lend(prm, &site, &job.options.recipe.parts).and_then(|builder| {
                let mut planner = prm.planner(builder);
                let found = run_prm(attempt, &site, means, &mut planner, query);
                saved.take_back(planner.into_builder());
                found
            })
        }
        Searcher::Chosen if own_limits.is_some() => run_chosen(attempt, means, query),
        Searcher::Chosen => run_in_windows(attempt, still, means, query),
    };
    match found {
        Err(Error::Interrupted) => {
            Ok(Found::failed(job.interruption().unwrap_or(Failure::Cancelled)))
        }
        Ok(mut found) if job.options.improving.is_wanted() => {
            let narrowed = found.within.take();
            let attempt = Attempt { group: narrowed.as_ref().unwrap_or(attempt.group), ..attempt };
            improve(attempt, means, (query, lifter), cost.as_deref(), &mut found)?;
            Ok(found)
        }
        other => other,
    }
}

/// The group for a `space` that came from elsewhere, and the fence that it needs to keep a path
/// between `ends` within the soft limits.
pub(super) fn within<'a>(
    layout: &Layout,
    space: &Space,
    ends: impl Iterator<Item = &'a [f64]> + Clone,
) -> (Group, Option<Space>) {
    // The planner refuses a roadmap whose space doesn't fit.
    let group = layout.full.narrowed(space).unwrap_or_else(|| layout.full.clone());
    let is_wider = layout.has_soft_limits && layout.usual.narrowed(group.space()).is_none();
    (group, is_wider.then(|| layout.allowed(ends)).flatten())
}

/// Searches with idle limbs held `still`, if there are any. Then it searches within the usual
/// limits; or if those are vast, in each window in turn, again and again with more checks.
fn run_in_windows(
    whole: Attempt<'_>,
    still: Option<Group>,
    means: &mut Means<'_>,
    query: &Query,
) -> Result<Found, Error> {
    let ends = Vec::from_iter(std::iter::once(&query.start).chain(&query.goals).map(Vec::as_slice));
    let windows_of =
        |group: &Group| whole.layout.scales.windows(whole.job.problem, group, &ends, 0.0);
    let still = still.map(|group| windows_of(&group).into_iter().next().unwrap_or(group));
    let windows = windows_of(whole.group);
    let rounds = std::iter::successors(Some(FIRST_BUDGET), |budget| {
        Some(budget.saturating_mul(BUDGET_GROWTH))
    });
    let turns = rounds.flat_map(|budget| {
        (0..windows.len().max(1)).map({
            let windows = &windows;
            move |index| match windows.len() {
                0 => (whole.group, u64::MAX),
                1 => (&windows[0], u64::MAX),
                _ => (&windows[index], if index == 0 { budget } else { budget / BUDGET_GROWTH }),
            }
        })
    });
    let mut wasted = Effort::default();
    for (group, budget) in still.iter().map(|group| (group, STILL_BUDGET)).chain(turns) {
        let mut limits = whole.limits.clone();
        limits.checks =
            Some(budget.min(limits.checks.unwrap_or(u64::MAX).saturating_sub(wasted.work.checks)));
        limits.iterations = limits.iterations.map(|all| all - wasted.iterations);
        let mut found = run_chosen(Attempt { group, limits: &limits, ..whole }, means, query)?;
        found.add_wasted(wasted);
        wasted = found.effort.unwrap_or_default();
        let is_spent = whole.limits.checks.is_some_and(|all| wasted.work.checks >= all)
            || whole.limits.iterations.is_some_and(|all| wasted.iterations >= all);
        if is_spent || budget == u64::MAX || found.result != Err(Failure::WorkLimit) {
            found.within = whole.job.options.improving.is_wanted().then(|| group.clone());
            return Ok(found);
        }
    }
    unreachable!("the rounds never end")
}

fn run_chosen(attempt: Attempt<'_>, means: &mut Means<'_>, query: &Query) -> Result<Found, Error> {
    let recipe = attempt.job.options.whole_recipe();
    if let Some(team) = recipe.planner.as_team() {
        return race(attempt, (team, &recipe.parts), means, query);
    }
    let site = attempt.site();
    if let Some(prm) = recipe.planner.as_prm() {
        let mut planner = prm.planner(prm.new_builder(&site, &recipe.parts)?);
        return run_prm(attempt, &site, means, &mut planner, query);
    }
    let mut planner = recipe.planner.build(attempt.job.problem, &site, &recipe.parts)?;
    let mut found = attempt.run(&site, means, &mut *planner, query)?;
    found.notes.kept = Some(site.take_kept()).filter(|kept| !kept.is_empty());
    Ok(found)
}

fn run_prm(
    attempt: Attempt<'_>,
    site: &Site<'_>,
    means: &mut Means<'_>,
    prm: &mut Prm,
    query: &Query,
) -> Result<Found, Error> {
    let mut found = attempt.run(site, means, prm, query)?;
    found.notes.choices =
        Choices::of(prm.builder(), site.group.coordinate_names(), &site.positions());
    found.notes.kept = Some(site.take_kept());
    Ok(found)
}
