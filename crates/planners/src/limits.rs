use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Failure;

/// Stops a run from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    is_set: AtomicBool,
    parent: Option<Cancellation>,
}

impl Cancellation {
    /// A new flag that is also cancelled with this one, but doesn't cancel this one.
    #[must_use]
    pub fn child(&self) -> Self {
        Self(Arc::new(Flag { is_set: AtomicBool::new(false), parent: Some(self.clone()) }))
    }

    /// Stops every run that holds this flag, now or later.
    pub fn cancel(&self) {
        self.0.is_set.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called, on it or on a parent.
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        self.0.is_set.load(Ordering::Relaxed)
            || self.0.parent.as_ref().is_some_and(Self::is_cancelled)
    }
}

/// When a run gives up. The first limit reached ends it; `None` is no limit.
///
/// Time and cancellation also cut simplification short, and the path found so far is still proven
/// and returned. Limits on iterations and checks bound the search alone, and a seed repeats them
/// exactly.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The time for the whole run. Default 10 s.
    pub time: Option<Duration>,
    /// The number of the planner's iterations.
    pub iterations: Option<u64>,
    /// The number of configurations that the search may test.
    pub checks: Option<u64>,
    /// A flag that stops the run.
    pub cancellation: Option<Cancellation>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Some(Duration::from_secs(10)),
            iterations: None,
            checks: None,
            cancellation: None,
        }
    }
}

/// Watches the clock and the flag during one run.
pub(crate) struct Watch<'a> {
    limits: &'a Limits,
    deadline: Option<Instant>,
    /// The clock costs a fair share of a SIMD check, so it is read only once in this many calls.
    period: usize,
    countdown: usize,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(limits: &'a Limits, start: Instant, period: usize) -> Self {
        let deadline = limits.time.and_then(|time| start.checked_add(time));
        Self { limits, deadline, period: period.max(1), countdown: 0 }
    }

    #[inline]
    pub(crate) fn interruption(&mut self) -> Option<Failure> {
        if self.countdown > 0 {
            self.countdown -= 1;
            None
        } else if self.limits.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            Some(Failure::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Some(Failure::TimeLimit)
        } else {
            self.countdown = self.period - 1;
            None
        }
    }

    /// Makes every later call look, since proofs may now come between them.
    pub(crate) fn look_always(&mut self) {
        (self.period, self.countdown) = (1, 0);
    }
}
