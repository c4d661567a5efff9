//! The way of a query. Each stage takes values and returns values:
//!
//! | Stage | From | To |
//! | --- | --- | --- |
//! | `prepare` | a problem | a checker, and the limits of the planned joints |
//! | `goals` | joint values and poses | a query of free configurations |
//! | `search` | the query | a path, which `pathlore_planners::solve` has shortened and proven |
//! | `improve` | that path | a better one, if there is time for that |
//! | `ends` | that path | the same, carried on into the contacts at its ends |
//! | `lines` | the stages above | a path with straight moves of the tool, if any are wanted |
//! | `time` | that path | a proven trajectory, if one is wanted |
//! | `report` | that path, or the failure | the result line |

mod attempt;
mod check;
mod contacts;
mod ends;
mod fence;
mod found;
mod goals;
mod grow;
mod idle;
mod improve;
mod job;
mod lapses;
mod layout;
mod lines;
mod picture;
mod prepare;
mod race;
mod rates;
mod report;
mod rows;
mod search;
mod seeker;
mod target;
mod time;
mod timed_check;
mod tracing;
mod vetoed;
mod windows;
mod within;

pub use self::check::PathFault;
pub(crate) use self::check::check;
pub(crate) use self::found::Notes;
pub(crate) use self::goals::first_goal;
pub use self::grow::Growth;
pub(crate) use self::grow::{grow, new_roadmap, roadmap_options};
pub(crate) use self::job::Job;
pub(crate) use self::picture::picture;
pub(crate) use self::prepare::{Cache, Prepared};
pub(crate) use self::report::Report;
pub(crate) use self::search::Searcher;
pub(crate) use self::timed_check::first_excess;

use pathlore_learn_ibl::Ibl;

use self::contacts::Lifter;
use self::found::Found;
use self::time::Timer;
use crate::error::Error;

/// Answers one query. `lent` is the filter of a saved store, if one is in use.
pub(crate) fn answer(
    name: &str,
    job: Job<'_>,
    cache: &mut Cache,
    searcher: Searcher<'_>,
    lent: Option<&mut Ibl>,
) -> Result<Report, Error> {
    job.problem.check_motion_models().map_err(Error::problem)?;
    if job.options.validity.is_some() && job.problem.manner.has_lines() {
        return Err(Error::problem(
            "straight moves need proofs, which a validity function can't give",
        ));
    }
    if let Err(failure) = cache.warm_up(job) {
        return report::report(name, job, None, Found::failed(failure));
    }
    let layout = &cache.prepare(job.problem, job.options)?.layout;
    // A missing limit is reported before any time goes to a search.
    let timer = Timer::new(job, &layout.full)?;
    let mut means = Some((searcher, lent));
    let mut free = |job: Job<'_>, cache: &mut Cache| {
        let (searcher, lent) = means.take().unwrap_or((Searcher::Chosen, None));
        free_motion(job, cache.current()?, searcher, lent)
    };
    let mut found = if job.problem.manner.has_lines() {
        let found = lines::solve(job, cache, &mut |job, cache| {
            cache.prepare(job.problem, job.options)?;
            free(job, cache)
        })?;
        cache.prepare(job.problem, job.options)?;
        found
    } else {
        free(job, cache)?
    };
    let Prepared { checker, layout, .. } = cache.current()?;
    lapses::confirm(layout, &found)?;
    timer.into_iter().try_for_each(|timer| timer.time(layout, &mut **checker, &mut found))?;
    report::report(name, job, Some(layout), found)
}

/// A motion from the job's start to a goal, along no line.
fn free_motion(
    job: Job<'_>,
    Prepared { checker, layout, .. }: &mut Prepared,
    searcher: Searcher<'_>,
    lent: Option<&mut Ibl>,
) -> Result<Found, Error> {
    let (checker, lifter) = (&mut **checker, Lifter::new(job, layout));
    let mut found = match goals::resolve(job, layout, checker, &lifter)? {
        Ok(ends) => search::search(job, (layout, &mut *checker), (ends, &lifter), searcher, lent)?,
        Err(found) => *found,
    };
    ends::finish(job, layout, checker, &lifter, &mut found);
    Ok(found)
}
