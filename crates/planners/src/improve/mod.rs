//! Better paths for more time.

mod run;

use std::time::{Duration, Instant};

use pathlore_cspace::{Context, Path};

use self::run::{Listener, Run};
use crate::cost::PLAIN_LENGTH;
use crate::{Cost, Failure, GoalSource, Limits, SolveSettings};

/// Goes on lowering the cost of a path that is in hand.
///
/// It searches for other ways around the obstacles with RRT-Connect, among the configurations that a
/// cheaper path could pass, as AORRTC does (Wilson and others, 2025). Between searches it pulls the
/// best path taut along the obstacles. A path becomes the best only once it is proven.
///
/// ```
/// use pathlore_cspace::{Context, Path, Random, Space};
/// use pathlore_planners::Improver;
///
/// let space = Space::from_limits([(-2.0, 2.0), (-2.0, 2.0)])?;
/// let mut outside_the_disc = |q: &[f64]| q[0].hypot(q[1] + 0.5) > 1.0;
/// let mut random = Random::from_seed(7);
/// let mut context = Context::new(&space, &mut outside_the_disc, &mut random);
///
/// let mut path = Path::through(&space, [[-1.5, 0.0], [-1.5, -1.8], [1.5, -1.8], [1.5, 0.0]]);
/// Improver::for_checks(100_000).improve(&mut context, &mut path, &Default::default())?;
/// assert!(path.length(&space) < 3.25); // Over the disc, and not below it.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Improver<'a> {
    time: Option<Duration>,
    checks: Option<u64>,
    cost: Option<&'a dyn Cost>,
    goals: Vec<Vec<f64>>,
    source: Option<&'a mut dyn GoalSource>,
    listener: Option<Listener<'a>>,
}

impl<'a> Improver<'a> {
    /// It works for this long.
    pub fn for_time(time: Duration) -> Self {
        Self { time: Some(time), checks: None, ..Self::for_checks(0) }
    }

    /// It works for about this many checks, so that a seed repeats its result.
    pub fn for_checks(checks: u64) -> Self {
        Self {
            time: None,
            checks: Some(checks),
            cost: None,
            goals: Vec::new(),
            source: None,
            listener: None,
        }
    }

    /// It also stops after this long.
    pub fn within(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// It lowers `cost`, in place of the length.
    pub fn with_cost(self, cost: &'a dyn Cost) -> Self {
        Self { cost: Some(cost), ..self }
    }

    /// The path may also end at any of `goals` that is free, or at one that `source` finds.
    pub fn with_goals(self, goals: Vec<Vec<f64>>, source: Option<&'a mut dyn GoalSource>) -> Self {
        Self { goals, source, ..self }
    }

    /// It calls `listener` with the context, each better path and its cost.
    pub fn with_listener(self, listener: &'a mut dyn FnMut(&mut Context<'_>, &Path, f64)) -> Self {
        Self { listener: Some(listener), ..self }
    }

    /// Improves `path`, which must be free, and returns its cost. It ends early if no path can be
    /// cheaper. Of `settings` it heeds the step, the time limit and the cancellation.
    ///
    /// # Errors
    /// [`Failure::BadSetting`], for a bad step or a cost that is no number.
    pub fn improve(
        mut self,
        context: &mut Context<'_>,
        path: &mut Path,
        settings: &SolveSettings,
    ) -> Result<f64, Failure> {
        let motions = settings.motion_check(context)?;
        let first_cost = self.cost.unwrap_or(&PLAIN_LENGTH).of_path(context.space, path);
        if !(0.0..f64::INFINITY).contains(&first_cost) {
            return Err(Failure::BadSetting(format!(
                "a cost must be zero or more, not {first_cost}"
            )));
        } else if path.len() < 2 {
            return Ok(first_cost);
        }
        let time = self.time.into_iter().chain(settings.limits.time).min();
        let alarm = Limits { time, ..settings.limits.clone() }.alarm(Instant::now());
        let outer = (std::mem::replace(&mut context.alarm, alarm), context.filter.take());
        self.goals.retain(|goal| goal.len() == path[0].len() && context.is_valid(goal));
        let mut run = Run::new(context, motions, path, self.cost, self.checks.unwrap_or(u64::MAX));
        (run.goals, run.source) = (self.goals, self.source.map(|it| it as &mut dyn GoalSource));
        run.listener = self.listener.map(|it| it as Listener<'_>);
        let least = run.work();
        (context.alarm, context.filter) = outer;
        Ok(least)
    }
}
