use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use pathlore_cspace::Alarm;

use crate::Failure;

/// A proof may outlast the time limit by this, and by a twentieth of the limit.
const GRACE_PAST_THE_LIMIT: Duration = Duration::from_millis(8);
/// A proof may go on for this long after a cancel.
const GRACE_PAST_A_CANCEL: Duration = Duration::from_millis(4);
/// Looks at the clock that come closer together than this can be spaced out.
const BRISK: Duration = Duration::from_micros(200);

/// Stops a run from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    is_set: AtomicBool,
    parent: Option<Cancellation>,
    poll: Option<Poll>,
}

/// A function that tells when to set the flag. A panic in it leaves nothing of ours half changed.
struct Poll(AssertUnwindSafe<Box<dyn Fn() -> bool + Send + Sync>>);

impl fmt::Debug for Poll {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Poll")
    }
}

impl Cancellation {
    /// A flag that also sets itself once `should_stop` says so, for hosts that can only be asked. A run
    /// calls it often, on any of its threads, so it must be quick.
    pub fn polling(should_stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(Flag {
            poll: Some(Poll(AssertUnwindSafe(Box::new(should_stop)))),
            ..Flag::default()
        }))
    }

    /// A new flag that is also cancelled with this one, but doesn't cancel this one.
    #[must_use]
    pub fn child(&self) -> Self {
        Self(Arc::new(Flag { parent: Some(self.clone()), ..Flag::default() }))
    }

    /// Stops every run that holds this flag, now or later.
    pub fn cancel(&self) {
        self.0.is_set.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called, on it or on a parent.
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        if self.0.poll.as_ref().is_some_and(|Poll(AssertUnwindSafe(should_stop))| should_stop()) {
            self.cancel();
        }
        self.0.is_set.load(Ordering::Relaxed)
            || self.0.parent.as_ref().is_some_and(Self::is_cancelled)
    }
}

/// When a run gives up. The first limit reached ends it; `None` is no limit.
///
/// Time and cancellation stop every phase. A path in hand is still returned if its proof ends
/// within a short grace: 5% of the limit and 8 ms, or 4 ms after a cancel. Limits on iterations and
/// checks bound the search alone, and a seed repeats them exactly.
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

impl Limits {
    /// Why a run that began at `start` must stop now, if the clock or the flag says so.
    #[must_use]
    pub fn interruption(&self, start: Instant) -> Option<Failure> {
        self.interruption_after(start.elapsed())
    }

    fn interruption_after(&self, elapsed: Duration) -> Option<Failure> {
        if self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            Some(Failure::Cancelled)
        } else {
            self.time.is_some_and(|time| elapsed >= time).then_some(Failure::TimeLimit)
        }
    }

    /// An alarm that rings once a run that began at `start` is out of time, or cancelled.
    #[must_use]
    pub fn alarm(&self, start: Instant) -> Alarm {
        let limits = self.clone();
        Alarm::new(move || limits.interruption(start).is_some())
    }

    /// As [`alarm`](Self::alarm), but late enough that a path in hand can mostly still be proven.
    pub(crate) fn last_alarm(&self, start: Instant) -> Alarm {
        let time = self.time.map(|time| time.saturating_add(time / 20 + GRACE_PAST_THE_LIMIT));
        let (flag, noticed) = (self.cancellation.clone(), OnceLock::new());
        Alarm::new(move || {
            time.is_some_and(|time| start.elapsed() >= time)
                || flag.as_ref().is_some_and(Cancellation::is_cancelled)
                    && noticed.get_or_init(Instant::now).elapsed() >= GRACE_PAST_A_CANCEL
        })
    }
}

/// Watches the clock and the flag during one run.
pub(crate) struct Watch<'a> {
    limits: &'a Limits,
    start: Instant,
    last_look: Instant,
    /// The clock costs a fair share of a SIMD check, so while calls come quickly it is read only
    /// once in this many.
    period: usize,
    countdown: usize,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(limits: &'a Limits, start: Instant, period: usize) -> Self {
        Self { limits, start, last_look: start, period: period.max(1), countdown: 0 }
    }

    #[inline]
    pub(crate) fn interruption(&mut self) -> Option<Failure> {
        if self.countdown > 0 {
            self.countdown -= 1;
            return None;
        }
        self.look()
    }

    /// As [`interruption`](Self::interruption), whatever the countdown.
    pub(crate) fn look(&mut self) -> Option<Failure> {
        let now = Instant::now();
        let is_brisk = now - std::mem::replace(&mut self.last_look, now) < BRISK;
        let failure = self.limits.interruption_after(now - self.start);
        self.countdown = if is_brisk && failure.is_none() { self.period - 1 } else { 0 };
        failure
    }
}
