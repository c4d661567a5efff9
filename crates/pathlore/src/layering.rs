//! A problem's own settings, below the user's options.

use crate::{Error, Options, Problem};

impl Options {
    /// Checks that the options make sense together. [`set`](Self::set) judges each by itself, so
    /// that their order doesn't matter.
    pub fn validate(&self) -> Result<(), Error> {
        self.check_threads()?;
        self.strategies
            .clash()
            .map_or(Ok(()), |clash| Err(Error::option(clash.option, clash.cause)))
    }

    /// These options, with `problem`'s settings for all that were left alone; validated.
    ///
    /// A setting of the problem's is dropped if one of these options leaves it no sense.
    pub fn over(&self, problem: &Problem) -> Result<Self, Error> {
        self.layered(problem, false)
    }

    /// With `roadmap`, the planner is `prm` unless it is another that has a roadmap.
    pub(crate) fn layered(&self, problem: &Problem, roadmap: bool) -> Result<Self, Error> {
        let mut merged = self.clone();
        for (name, value) in &problem.settings {
            // One that is overridden is still judged.
            let target = if self.is_given(name) { &mut Self::default() } else { &mut merged };
            target.set(name, value).map_err(Error::in_problem)?;
        }
        if roadmap && merged.strategies.roadmap_budget().is_none() {
            if self.is_given("planner") {
                return Err(Error::option(
                    "planner",
                    "it builds no roadmap; choose `prm` or `prm-star`",
                ));
            }
            merged.set("planner", "prm")?;
        }
        while let Some(clash) = merged.strategies.clash() {
            let error = || Error::option(clash.option, clash.cause);
            match (self.is_given(clash.option), self.is_given(clash.with)) {
                (true, _) => return Err(error()),
                (false, false) => return Err(error().in_problem()),
                (false, true) => merged.strategies.withdraw(&clash),
            }
        }
        if self.is_given("threads") {
            merged.check_threads()?;
        }
        Ok(merged)
    }

    fn check_threads(&self) -> Result<(), Error> {
        if self.threads.is_some_and(|threads| threads > 1) && !self.strategies.is_auto() {
            let cause = "this planner runs on one thread; only `auto` and `batch` use more";
            return Err(Error::option("threads", cause));
        }
        Ok(())
    }

    /// Whether the option was set, by name or by a change to its field.
    pub(crate) fn is_given(&self, name: &str) -> bool {
        let default = Self::default();
        let (own, usual) = (&self.planning, &default.planning);
        let was_set = |name: &str| self.given.iter().any(|given| given == name);
        was_set(name)
            || match name {
                "seed" => self.seed != default.seed,
                "checker" => self.checker != default.checker,
                "simd" => self.collision.simd != default.collision.simd,
                "margin" => self.collision.margin != default.collision.margin,
                "self-margin" => self.collision.self_margin != default.collision.self_margin,
                "time-limit" => own.limits.time != usual.limits.time,
                "max-iterations" => own.limits.iterations != usual.limits.iterations,
                "max-checks" => own.limits.checks != usual.limits.checks,
                "step" => own.step != usual.step,
                "limit-tolerance" => own.limit_tolerance != usual.limit_tolerance,
                "simplify" | "no-simplify" => {
                    own.simplify != usual.simplify || was_set("simplify") || was_set("no-simplify")
                }
                _ => false,
            }
    }
}
