use std::time::Instant;

use pathlore_cspace::Alarm;
use pathlore_formats::Problem;
use pathlore_kinematics::Group;
use pathlore_planners::{Failure, Limits};

use super::layout::Layout;
use crate::registry::Site;
use crate::settings::Options;

/// What every stage of one query is given.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) problem: &'a Problem,
    /// With the problem's own settings merged in.
    pub(crate) options: &'a Options,
    /// The one time limit counts from here.
    pub(crate) began: Instant,
}

impl<'a> Job<'a> {
    pub(crate) fn new(problem: &'a Problem, options: &'a Options, began: Instant) -> Self {
        Self { problem, options, began }
    }

    /// Why the run must stop now, if it must.
    pub(super) fn interruption(self) -> Option<Failure> {
        self.options.planning.limits.interruption(self.began)
    }

    /// `limits`, with the time that is left of theirs.
    pub(super) fn left_of(self, limits: &Limits) -> Limits {
        let mut left = limits.clone();
        left.time = limits.time.map(|all| all.saturating_sub(self.began.elapsed()));
        left
    }

    /// The limits of the stages after the search. Improving may outlast a time limit that nobody set.
    pub(super) fn limits_past_search(self) -> Limits {
        let (options, mut limits) = (self.options, self.options.planning.limits.clone());
        limits.time.take_if(|_| options.improving.is_wanted() && !options.is_given("time-limit"));
        limits
    }

    /// What strategies are told about a search within the limits of `group`.
    pub(crate) fn site(self, layout: &Layout, group: &'a Group, alarm: Alarm) -> Site<'a> {
        let mut site = Site::new(self.problem, group);
        (site.checker, site.simd) = (self.options.checker, self.options.collision.simd);
        (site.alarm, site.fingerprint) = (alarm, layout.fingerprint.clone());
        site.wants_short_ways = self.options.recipe.planner.as_prm().is_some_and(|it| it.nodes > 0);
        site
    }
}
