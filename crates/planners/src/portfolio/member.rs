//! One planner of a portfolio, and the account of its work.

use pathlore_cspace::{Context, Path, Random};
use pathlore_localplan::MotionCheck;

use super::progress::{Pace, Regions, Standing};
use crate::{Failure, Planner, Query};

pub(super) struct Member<'a> {
    pub(super) name: &'a str,
    pub(super) weight: f64,
    pub(super) planner: Box<dyn Planner + 'a>,
    account: Account,
}

/// What belongs to one query.
struct Account {
    state: State,
    /// `None` for the first member, which has the context's.
    random: Option<Random>,
    work: f64,
    share: f64,
    pace: Pace,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Searching,
    Refused,
}

impl Account {
    fn new(share: f64) -> Self {
        let pace = Pace::default();
        Self { state: State::Waiting, random: None, work: 0.0, share, pace }
    }
}

impl<'a> Member<'a> {
    pub(super) fn new(name: &'a str, weight: f64, planner: Box<dyn Planner + 'a>) -> Self {
        Self { name, weight, planner, account: Account::new(weight) }
    }

    pub(super) fn reset(&mut self) {
        self.account = Account::new(self.weight);
    }

    pub(super) fn is_searching(&self) -> bool {
        self.account.state == State::Searching
    }

    pub(super) fn has_refused(&self) -> bool {
        self.account.state == State::Refused
    }

    pub(super) fn work(&self) -> f64 {
        self.account.work
    }

    /// Its work after one more turn, over its share. The turn goes to the least, so a light member
    /// enters late, and one whose share has risen makes up for the past.
    pub(super) fn due(&self, turn: f64) -> f64 {
        (self.account.work + turn) / self.account.share
    }

    /// From now on its share is this part of its weight.
    pub(super) fn set_favor(&mut self, favor: f64) {
        self.account.share = favor * self.weight;
    }

    /// Its standing, if it tells of its progress.
    pub(super) fn review(&mut self, regions: &Regions, query: &Query) -> Option<Standing> {
        let [start, goal] =
            self.is_searching().then(|| regions.joined(&*self.planner, query))??;
        let pace = self.account.pace.update(self.account.work, start * goal);
        Some(Standing { pace, escape: start.min(goal) })
    }

    /// Begins as the member with this index, and takes nothing from the context's randomness.
    pub(super) fn begin_apart(
        &mut self,
        context: &mut Context<'_>,
        query: &Query,
        index: usize,
    ) -> Result<(), Failure> {
        let seed = context.random.clone().unit().to_bits().wrapping_add(index as u64);
        self.account.random = Some(Random::from_seed(seed));
        self.begin(context, query)
    }

    /// One iteration's path, if any, and its work.
    #[inline]
    pub(super) fn iterate(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
    ) -> (Option<Path>, f64) {
        self.charged(context, |planner, context| planner.iterate(context, motions))
    }

    pub(super) fn begin(
        &mut self,
        context: &mut Context<'_>,
        query: &Query,
    ) -> Result<(), Failure> {
        let (result, _) = self.charged(context, |planner, context| planner.begin(context, query));
        self.account.state = if result.is_ok() { State::Searching } else { State::Refused };
        result
    }

    #[inline]
    fn charged<T>(
        &mut self,
        context: &mut Context<'_>,
        action: impl FnOnce(&mut dyn Planner, &mut Context<'_>) -> T,
    ) -> (T, f64) {
        let (account, before) = (&mut self.account, context.work);
        account.random.iter_mut().for_each(|own| std::mem::swap(own, context.random));
        let result = action(&mut *self.planner, context);
        account.random.iter_mut().for_each(|own| std::mem::swap(own, context.random));
        // An iteration searches for a node and leaves part of a batch empty, and counts neither.
        let overhead = (0.5 * context.validity.batch_size() as f64).max(1.0);
        let work = (context.work - before).cost() + overhead;
        account.work += work;
        (result, work)
    }
}
