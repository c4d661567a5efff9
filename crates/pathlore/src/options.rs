use std::time::Duration;

use pathlore_planners::SimplifySettings;

use crate::Error;
use crate::choice::{count, flag, not_negative, positive, unknown, whole};
use crate::strategies::Strategies;

/// Which collision checker a [`Solver`](crate::Solver) uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckerKind {
    /// The SIMD checker.
    #[default]
    Fast,
    /// Plain parry.
    Reference,
}

/// Everything that the command line can set about a run.
///
/// Strategies are chosen by name, through [`set`](Self::set). To use one of your own, see
/// [`Solver::solve_with`](crate::Solver::solve_with).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Each problem's randomness starts from this. Default 0.
    pub seed: u64,
    /// The collision checker.
    pub checker: CheckerKind,
    /// Margins and the SIMD level.
    pub collision: pathlore_collision::CheckerSettings,
    /// Limits, the step and simplification.
    pub planning: pathlore_planners::SolveSettings,
    /// Whether a run keeps its trees or roadmap for [`Solver::picture`](crate::Solver::picture).
    pub keep_search: bool,
    /// The threads that `auto` may race its strategies on, from the option `threads`.
    pub(crate) threads: Option<usize>,
    pub(crate) strategies: Strategies,
    pub(crate) lent_filter: Option<crate::saved_store::Loan>,
    /// The names that `set` was called with.
    pub(crate) given: Vec<String>,
}

const PLAIN_OPTIONS: &str = "checker, simd, seed, time-limit, max-iterations, max-checks, step, \
                             simplify, no-simplify, margin, self-margin, limit-tolerance, threads";

impl Options {
    /// Sets an option by its name on the command line, without the dashes in front.
    ///
    /// Flags take `true` or `false`. `docs/command-line.md` lists the names and values.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        self.try_set(name, value).map_err(|cause| Error::option(name, cause))?;
        if !self.given.iter().any(|given| given == name) {
            self.given.push(name.to_owned());
        }
        Ok(())
    }

    /// Every name that [`set`](Self::set) takes.
    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        Strategies::OPTIONS.into_iter().chain(PLAIN_OPTIONS.split(", "))
    }

    fn try_set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let Self { collision, planning, .. } = self;
        match name {
            "checker" if value == "fast" => self.checker = CheckerKind::Fast,
            "checker" if value == "reference" => self.checker = CheckerKind::Reference,
            "checker" => return Err(unknown(value, "fast, reference")),
            "simd" => collision.simd = value.parse().map_err(|error| format!("{error}"))?,
            "threads" => self.threads = Some(count(value)?),
            "seed" => self.seed = whole(value)?,
            // A time too long to represent is no limit.
            "time-limit" => {
                planning.limits.time = Duration::try_from_secs_f64(positive(value)?).ok()
            }
            "max-iterations" => planning.limits.iterations = Some(whole(value)?),
            "max-checks" => planning.limits.checks = Some(whole(value)?),
            "step" => planning.step = Some(positive(value)?),
            "simplify" => planning.simplify = flag(value)?.then(SimplifySettings::default),
            "no-simplify" => planning.simplify = (!flag(value)?).then(SimplifySettings::default),
            "margin" => collision.margin = not_negative(value)?,
            "self-margin" => collision.self_margin = not_negative(value)?,
            "limit-tolerance" => planning.limit_tolerance = not_negative(value)?,
            _ if Strategies::OPTIONS.contains(&name) => self.strategies.set(name, value)?,
            _ => {
                let strategies = Strategies::OPTIONS.join(", ");
                return Err(format!(
                    "there is no such option; there are {strategies}, {PLAIN_OPTIONS}"
                ));
            }
        }
        Ok(())
    }
}
