//! The way of a query. Each stage takes values and returns values:
//!
//! | Stage | From | To |
//! | --- | --- | --- |
//! | `prepare` | a problem | a checker, and the limits of the planned joints |
//! | `goals` | joint values and poses | a query of free configurations |
//! | `search` | the query | a path, which `pathlore_planners::solve` has shortened and proven |
//! | `improve` | that path | a better one, if there is time for that |
//! | `ends` | that path | the same, carried on into the contacts at its ends |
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
mod layout;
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
mod windows;

pub use self::check::PathFault;
pub(crate) use self::check::check;
pub(crate) use self::found::Notes;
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
    if let Err(failure) = cache.warm_up(job) {
        return report::report(name, job, None, Found::failed(failure));
    }
    let Prepared { checker, layout, .. } = cache.prepare(job.problem, job.options)?;
    let (checker, lifter) = (&mut **checker, Lifter::new(job, layout));
    // A missing limit is reported before any time goes to a search.
    let timing = job
        .options
        .timing
        .step
        .map(|step| Ok::<_, Error>((rates::limits(job, &layout.full)?, step)));
    let timing = timing.transpose()?;
    let mut found = match goals::resolve(job, layout, checker, &lifter)? {
        Ok(ends) => search::search(job, (layout, &mut *checker), (ends, &lifter), searcher, lent)?,
        Err(found) => *found,
    };
    ends::finish(job, layout, checker, &lifter, &mut found);
    if let Some((limits, step)) = &timing {
        time::time(job, (layout, checker), (limits, *step), &mut found)?;
    }
    report::report(name, job, Some(layout), found)
}
