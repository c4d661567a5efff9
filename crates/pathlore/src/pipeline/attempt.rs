//! One run of one planner, within one set of joint limits.

use std::any::Any;

use pathlore_cspace::{Context, Filter, Random, Space, Validity};
use pathlore_kinematics::Group;
use pathlore_learn_ibl::{Ibl, IblTally};
use pathlore_planners::{GoalSource, Limits, Planner, Query, solve_feeding};

use super::fence::Fenced;
use super::found::Found;
use super::job::Job;
use super::layout::Layout;
use super::seeker::Seeker;
use crate::error::Error;
use crate::registry::{OwnedFilter, Site};

/// Where a planner searches, and for how long.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub(super) job: Job<'a>,
    pub(super) layout: &'a Layout,
    /// Its space is the one that is sampled.
    pub(super) group: &'a Group,
    /// What the search must keep within, if the group's limits don't see to that.
    pub(super) fence: Option<&'a Space>,
    /// Their time counts from the job's beginning.
    pub(super) limits: &'a Limits,
}

/// What a search uses up or changes, and so what each thread has for itself.
pub(super) struct Means<'a> {
    pub(super) checker: &'a mut dyn Validity,
    pub(super) random: Random,
    /// The filter of a saved store, which stands in for the options' own.
    pub(super) lent: Option<&'a mut Ibl>,
    pub(super) seeker: Option<Seeker<'a>>,
}

impl<'a> Attempt<'a> {
    pub(super) fn site(self) -> Site<'a> {
        self.job.site(self.layout, self.group, self.limits.alarm(self.job.began))
    }

    /// Searches, shortens and proves.
    pub(super) fn run(
        self,
        site: &Site<'_>,
        means: &mut Means<'_>,
        planner: &mut dyn Planner,
        query: &Query,
    ) -> Result<Found, Error> {
        let mut settings = self.job.options.planning.clone();
        // The ends have passed the hard limits, and may well lie outside these.
        settings.limit_tolerance = f64::MAX;
        let mut seeker = means.seeker.take();
        // An earlier attempt may have been fed goals.
        let fed =
            seeker.iter().flat_map(Seeker::handed_over).filter(|goal| !query.goals.contains(goal));
        let query = Query::to_any(&*query.start, query.goals.iter().chain(fed).map(Vec::as_slice));
        let (outcome, tally) = self.in_context(site, means, |context| {
            settings.limits = self.job.left_of(self.limits);
            let source = seeker.as_mut().map(|seeker| seeker as &mut dyn GoalSource);
            solve_feeding(context, planner, &query, source, &settings)
        })?;
        means.seeker = seeker;
        let mut found = Found::from(outcome);
        found.notes.filter_tally = tally;
        if self.job.options.keep_search {
            found.notes.overlays = planner.overlays();
        }
        Ok(found)
    }

    /// Calls `work` with the attempt's context, and tells what a filter `ibl` did meanwhile.
    pub(super) fn in_context<T>(
        self,
        site: &Site<'_>,
        Means { checker, random, lent, .. }: &mut Means<'_>,
        work: impl FnOnce(&mut Context<'_>) -> T,
    ) -> Result<(T, Option<IblTally>), Error> {
        let strategy = self.job.options.filter.as_ref().filter(|_| lent.is_none());
        let mut own = strategy.map(|filter| filter.build(site)).transpose()?;
        let lent = lent.as_deref_mut().map(|lent| lent as &mut dyn OwnedFilter);
        let mut filter = lent.or(own.as_deref_mut());
        let mut fenced;
        let validity: &mut dyn Validity = match self.fence {
            Some(allowed) => {
                fenced = Fenced { inner: *checker, allowed };
                &mut fenced
            }
            None => *checker,
        };
        let result = self.layout.keeping(validity, |validity| {
            let mut context = Context::new(self.group.space(), validity, random);
            context.simd = site.simd;
            context.filter = filter.as_deref_mut().map(|filter| filter as &mut dyn Filter);
            work(&mut context)
        });
        let ibl = filter.and_then(|filter| (filter as &mut dyn Any).downcast_mut::<Ibl>());
        Ok((result, ibl.map(Ibl::take_tally)))
    }
}
