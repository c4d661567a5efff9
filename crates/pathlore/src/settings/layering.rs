//! A problem's own settings, below the user's options.

use std::borrow::Cow;
use std::sync::Arc;

use pathlore_collision::CheckerSettings;
use pathlore_formats::Problem;
use pathlore_planners::SolveSettings;

use super::options::Options;
use crate::error::{Error, OptionFault};
use crate::registry::{CheckerKind, Clash, Kind, Parts, PrmSettings, Recipe};

/// An option that makes no sense beside another.
struct Conflict {
    option: &'static str,
    with: &'static str,
    cause: &'static str,
}

impl Conflict {
    fn error(&self) -> Error {
        Error::option(self.option, OptionFault::Clash { with: self.with, cause: self.cause })
    }
}

/// What came of the options' changes to a problem.
pub(crate) struct Changes {
    /// One for each allowed pair that names nothing.
    pub(crate) warnings: Vec<String>,
    pub(crate) removed_points: Option<u64>,
}

impl Options {
    /// Checks that the options make sense together. [`set`](Self::set) judges each by itself, so
    /// that their order doesn't matter.
    pub fn validate(&self) -> Result<(), Error> {
        self.check_threads()?;
        self.conflict().map_or(Ok(()), |conflict| Err(conflict.error()))
    }

    /// These options, with `problem`'s settings for all that were left alone; validated.
    ///
    /// A setting of the problem's is dropped if one of these options leaves it no sense.
    pub fn over(&self, problem: &Problem) -> Result<Self, Error> {
        self.with_settings_of(problem)?.reconciled(self)
    }

    /// As [`over`](Self::over), but the planner is `prm` unless it is another that has a roadmap.
    pub(crate) fn over_for_roadmap(&self, problem: &Problem) -> Result<(Self, PrmSettings), Error> {
        let mut merged = self.with_settings_of(problem)?;
        let prm = match merged.recipe.planner.as_prm() {
            Some(prm) => prm.clone(),
            None if self.is_given("planner") => {
                let cause = "it builds no roadmap; choose `prm` or `prm-star`";
                return Err(Error::option("planner", cause));
            }
            None => PrmSettings::default(),
        };
        merged.recipe.planner = Arc::new(prm.clone());
        Ok((merged.reconciled(self)?, prm))
    }

    /// `problem` with the pairs that these options allow, and without the points that they filter out.
    pub(crate) fn allowing<'a>(&self, problem: &'a Problem) -> (Cow<'a, Problem>, Changes) {
        let mut problem = Cow::Borrowed(problem);
        let faults = self.allowed.iter().filter_map(|[a, b]| {
            Some(format!(
                "`--allow {a},{b}` changes nothing: {}",
                problem.to_mut().allow(a, b).err()?
            ))
        });
        let warnings = faults.collect();
        // A start that is no state is refused later, in better words.
        let removed_points = self.self_filter.and_then(|it| problem.to_mut().filter_self(it).ok());
        (problem, Changes { warnings, removed_points: removed_points.map(|it| it as u64) })
    }

    /// The planner and its parts, with the option `pbh` as the expansion rule.
    pub(crate) fn whole_recipe(&self) -> Recipe {
        let mut recipe = self.recipe.clone();
        if let Some(mut pbh) = self.pbh.clone() {
            pbh.rule = self.pbh_rule.clone().unwrap_or_default();
            recipe.parts.expansion = Some(Arc::new(pbh));
        }
        recipe
    }

    /// Whether these options, or `problem`'s settings, ask for a trajectory.
    #[cfg(feature = "cli")]
    pub(crate) fn is_timed(&self, problem: &Problem) -> bool {
        self.timing.step.is_some() || problem.settings.iter().any(|(name, _)| name == "trajectory")
    }

    /// Whether the option was set, by name, by a method or by a change to its field.
    pub(crate) fn is_given(&self, name: &str) -> bool {
        let (own, usual) = (&self.planning, SolveSettings::default());
        self.given.contains(&name)
            || match name {
                "seed" => self.seed != 0,
                "checker" => self.checker != CheckerKind::default(),
                "simd" => self.collision.simd != CheckerSettings::default().simd,
                "margin" => self.collision.margin != 0.0,
                "self-margin" => self.collision.self_margin != 0.0,
                "solid" => self.collision.solid,
                "time-limit" => own.limits.time != usual.limits.time,
                "max-iterations" => own.limits.iterations.is_some(),
                "max-checks" => own.limits.checks.is_some(),
                "step" => own.step.is_some(),
                "limit-tolerance" => own.limit_tolerance != usual.limit_tolerance,
                "simplify" | "no-simplify" => {
                    own.simplify != usual.simplify
                        || self.given.iter().any(|given| given.ends_with("simplify"))
                }
                _ => false,
            }
    }

    fn with_settings_of(&self, problem: &Problem) -> Result<Self, Error> {
        for (name, length) in
            [("contact-depth", self.contact_depth), ("self-filter", self.self_filter)]
        {
            if let Some(length) = length.filter(|it| !(0.0..f64::INFINITY).contains(it)) {
                return Err(Error::option(name, format!("it must be zero or more, not {length}")));
            }
        }
        self.timing.validate()?;
        let mut merged = self.clone();
        merged.collision.pass_fixed_pairs = true;
        for (name, value) in &problem.settings {
            // One that is overridden is still judged.
            let target = if self.is_given(name) && name != "allow" {
                &mut self.clone()
            } else {
                &mut merged
            };
            target.set(name, value).map_err(Error::in_problem)?;
        }
        Ok(merged)
    }

    /// Drops those of a problem's settings that conflict with the `user`'s options.
    fn reconciled(mut self, user: &Self) -> Result<Self, Error> {
        while let Some(conflict) = self.conflict() {
            match (user.is_given(conflict.option), user.is_given(conflict.with)) {
                (true, _) => return Err(conflict.error()),
                (false, false) => return Err(conflict.error().in_problem()),
                (false, true) => match Kind::of_option(conflict.option) {
                    Some(kind) => self.recipe.parts.adopt(kind, &Parts::default()),
                    None if conflict.option == "cost" => self.improving.objective = None,
                    None if conflict.option == "stop-at-corners" => {
                        self.timing.rounds_corners = true
                    }
                    None if conflict.option == "pbh" => self.pbh = None,
                    None => self.pbh_rule = None,
                },
            }
        }
        // A request may cap the speed whether or not anything is timed.
        if user.is_given("tool-speed") && self.timing.step.is_none() {
            let cause = "it is for a timed motion; give `trajectory` a step";
            return Err(Conflict { option: "tool-speed", with: "trajectory", cause }.error());
        }
        if user.is_given("threads") {
            self.check_threads()?;
        }
        Ok(self)
    }

    fn conflict(&self) -> Option<Conflict> {
        if self.improving.objective.is_some() && !self.improving.is_wanted() {
            let cause = "only improving goes by a cost; give `improve` some time";
            return Some(Conflict { option: "cost", with: "improve", cause });
        } else if !self.timing.rounds_corners && self.timing.step.is_none() {
            let cause = "it is for a timed motion; give `trajectory` a step";
            return Some(Conflict { option: "stop-at-corners", with: "trajectory", cause });
        }
        let with_pbh = |option, cause| Some(Conflict { option, with: "pbh", cause });
        if self.pbh.is_some() && self.recipe.parts.has(Kind::Expansion) {
            return with_pbh("expand", "a tree has one expansion rule, and `pbh` is one");
        } else if self.pbh.is_none() && self.pbh_rule.is_some() {
            return with_pbh("pbh-rule", "it needs a model; name one with `pbh`");
        }
        let Clash { kind, with, cause } = self.whole_recipe().clash()?;
        let option =
            if kind == Kind::Expansion && self.pbh.is_some() { "pbh" } else { kind.option() };
        Some(Conflict { option, with: with.option(), cause })
    }

    fn check_threads(&self) -> Result<(), Error> {
        let cause = "this planner runs on one thread; only `auto` and `batch` use more";
        match self.threads > 1 && self.recipe.planner.as_team().is_none() {
            true => Err(Conflict { option: "threads", with: "planner", cause }.error()),
            false => Ok(()),
        }
    }
}
