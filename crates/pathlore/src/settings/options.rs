use std::fmt;
use std::num::NonZeroUsize;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use pathlore_collision::CheckerSettings;
use pathlore_learn_pbh::{GuideSettings, Model};
use pathlore_planners::{Cancellation, SimplifySettings, SolveSettings};

use super::improving::{Improvement, Improving, Objective};
use super::timing::Timing;
use crate::registry::{
    CheckerKind, ExpansionStrategy, FilterStrategy, LocalStrategy, MetricStrategy, PlannerStrategy,
    PolicyStrategy, Recipe, Registry, SamplerStrategy,
};
use crate::strategies::Pbh;

pub(crate) type OwnValidity = Arc<dyn Fn(&[f64]) -> bool + Send + Sync>;

/// Everything that can be set about a run.
///
/// ```
/// use std::time::Duration;
///
/// use pathlore::Options;
/// use pathlore::strategies::{Halton, RrtConnectSettings};
///
/// let options = Options::default()
///     .with_planner(RrtConnectSettings::default())
///     .with_sampler(Halton::default())
///     .with_margin(0.005)
///     .with_time_limit(Duration::from_secs(1));
/// assert!(pathlore::plan(&pathlore::scenes::build("shelf")?, &options)?.certified);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// What a `with_` method or [`set`](Self::set) has set overrides a problem's own settings, even
/// at its default value. A field that you assign does so only if it differs from the default.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// Each problem's randomness starts from this. Default 0.
    pub seed: u64,
    /// The collision checker.
    pub checker: CheckerKind,
    /// Margins and the SIMD level.
    pub collision: CheckerSettings,
    /// Limits, the step and simplification.
    pub planning: SolveSettings,
    /// Whether a run keeps its trees or roadmap for [`Solver::picture`](crate::Solver::picture).
    pub keep_search: bool,
    /// How deep a contact at an end may be, if the default for held objects alone won't do.
    pub(crate) contact_depth: Option<f64>,
    /// The padding within which points are taken for the robot itself, if any are to be.
    pub(crate) self_filter: Option<f64>,
    /// Patterns for the names of bodies that may touch.
    pub(crate) allowed: Vec<[String; 2]>,
    pub(crate) validity: Option<OwnValidity>,
    pub(crate) improving: Improving,
    pub(crate) timing: Timing,
    /// The threads that `auto` may race its members on.
    pub(crate) threads: usize,
    pub(crate) registry: Arc<Registry>,
    pub(crate) recipe: Recipe,
    pub(crate) filter: Option<Arc<dyn FilterStrategy>>,
    /// The options `pbh` and `pbh-rule`. Layering makes them the recipe's expansion rule.
    pub(crate) pbh: Option<Pbh>,
    pub(crate) pbh_rule: Option<GuideSettings>,
    /// The options that were set by name or by a method.
    pub(crate) given: Vec<&'static str>,
}

// Strategies are only ever read, so a panic can't leave one half changed.
impl UnwindSafe for Options {}
impl RefUnwindSafe for Options {}

impl Default for Options {
    fn default() -> Self {
        Self::new(Registry::default())
    }
}

impl Options {
    /// The default options, with the strategies that `registry` names.
    pub fn new(registry: impl Into<Arc<Registry>>) -> Self {
        let registry = registry.into();
        Self {
            seed: 0,
            checker: CheckerKind::default(),
            collision: CheckerSettings::default(),
            planning: SolveSettings::default(),
            keep_search: false,
            contact_depth: None,
            self_filter: None,
            allowed: Vec::new(),
            validity: None,
            improving: Improving::default(),
            timing: Timing::default(),
            threads: 1,
            recipe: Recipe::new(registry.auto().clone()),
            registry,
            filter: None,
            pbh: None,
            pbh_rule: None,
            given: Vec::new(),
        }
    }

    /// The strategies that names stand for.
    #[must_use]
    pub fn registry(&self) -> &Registry {
        &self.registry
    }

    /// With this planner in place of `auto`.
    #[must_use]
    pub fn with_planner(self, planner: impl PlannerStrategy) -> Self {
        self.giving("planner", |it| it.recipe.planner = Arc::new(planner))
    }

    /// With this sampler.
    #[must_use]
    pub fn with_sampler(self, sampler: impl SamplerStrategy) -> Self {
        self.giving("sampler", |it| it.recipe.parts.sampler = Some(Arc::new(sampler)))
    }

    /// With this connection policy, for a roadmap.
    #[must_use]
    pub fn with_policy(self, policy: impl PolicyStrategy) -> Self {
        self.giving("connect", |it| it.recipe.parts.policy = Some(Arc::new(policy)))
    }

    /// With this local planner, for a roadmap.
    #[must_use]
    pub fn with_local(self, local: impl LocalStrategy) -> Self {
        self.giving("local", |it| it.recipe.parts.local = Some(Arc::new(local)))
    }

    /// With this metric, for a roadmap.
    #[must_use]
    pub fn with_metric(self, metric: impl MetricStrategy) -> Self {
        self.giving("metric", |it| it.recipe.parts.metric = Some(Arc::new(metric)))
    }

    /// With this expansion rule, for a tree.
    #[must_use]
    pub fn with_expansion(self, rule: impl ExpansionStrategy) -> Self {
        self.giving("expand", |it| it.recipe.parts.expansion = Some(Arc::new(rule)))
    }

    /// With this filter before the planner's checks.
    #[must_use]
    pub fn with_filter(self, filter: impl FilterStrategy) -> Self {
        self.giving("filter", |it| it.filter = Some(Arc::new(filter)))
    }

    /// With this seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        self.giving("seed", |it| it.seed = seed)
    }

    /// With this time for each problem, or with `None` no limit. Default 10 s.
    #[must_use]
    pub fn with_time_limit(self, time: impl Into<Option<Duration>>) -> Self {
        self.giving("time-limit", |it| it.planning.limits.time = time.into())
    }

    /// With this limit on the planner's iterations, or with `None` none.
    #[must_use]
    pub fn with_max_iterations(self, count: impl Into<Option<u64>>) -> Self {
        self.giving("max-iterations", |it| it.planning.limits.iterations = count.into())
    }

    /// With this limit on the configurations that the search tests, or with `None` none.
    #[must_use]
    pub fn with_max_checks(self, count: impl Into<Option<u64>>) -> Self {
        self.giving("max-checks", |it| it.planning.limits.checks = count.into())
    }

    /// With a flag by which another thread can stop a run.
    #[must_use]
    pub fn with_cancellation(mut self, flag: Cancellation) -> Self {
        self.planning.limits.cancellation = Some(flag);
        self
    }

    /// With this distance, in metres, between links and obstacles.
    #[must_use]
    pub fn with_margin(self, metres: f64) -> Self {
        self.giving("margin", |it| it.collision.margin = metres)
    }

    /// With this distance, in metres, between links.
    #[must_use]
    pub fn with_self_margin(self, metres: f64) -> Self {
        self.giving("self-margin", |it| it.collision.self_margin = metres)
    }

    /// With contacts this deep, in metres, allowed at the start and the goal, for links as well as
    /// for held objects. By default only held objects may rest on something, up to 1 mm deep.
    #[must_use]
    pub fn with_contact_depth(self, metres: f64) -> Self {
        self.giving("contact-depth", |it| it.contact_depth = Some(metres))
    }

    /// With one more pair that may touch, as in [`Problem::allow`](crate::Problem::allow).
    #[must_use]
    pub fn with_allowed(self, a: impl Into<String>, b: impl Into<String>) -> Self {
        self.giving("allow", |it| it.allowed.push([a.into(), b.into()]))
    }

    /// With the robot at its start taken out of all clouds, as in
    /// [`Problem::filter_self`](crate::Problem::filter_self).
    #[must_use]
    pub fn with_self_filter(self, padding: f64) -> Self {
        self.giving("self-filter", |it| it.self_filter = Some(padding))
    }

    /// With a function, such as a simulator's check, that must accept each configuration of the planned
    /// joints as well. It is asked at [steps](Self::with_step) along motions, so no path is certified.
    ///
    /// [`Solver::check`](crate::Solver::check) ignores it. Saved roadmaps and stores don't record it, so
    /// use each with only one function.
    #[must_use]
    pub fn with_validity(
        mut self,
        accepts: impl Fn(&[f64]) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.validity = Some(Arc::new(accepts));
        self
    }

    /// With closed meshes as solids, or as surfaces.
    #[must_use]
    pub fn with_solid(self, solid: bool) -> Self {
        self.giving("solid", |it| it.collision.solid = solid)
    }

    /// With this checker.
    #[must_use]
    pub fn with_checker(self, checker: CheckerKind) -> Self {
        self.giving("checker", |it| it.checker = checker)
    }

    /// With these SIMD instructions.
    #[must_use]
    pub fn with_simd(self, level: pathlore_cspace::SimdLevel) -> Self {
        self.giving("simd", |it| it.collision.simd = level)
    }

    /// With this spacing of the search's checks, or with `None` the default.
    #[must_use]
    pub fn with_step(self, step: impl Into<Option<f64>>) -> Self {
        self.giving("step", |it| it.planning.step = step.into())
    }

    /// With this allowance for a start or goal that is past a joint's limit.
    #[must_use]
    pub fn with_limit_tolerance(self, amount: f64) -> Self {
        self.giving("limit-tolerance", |it| it.planning.limit_tolerance = amount)
    }

    /// With or without shortening the path that is found.
    #[must_use]
    pub fn with_simplify(self, simplify: bool) -> Self {
        self.giving("simplify", |it| {
            it.planning.simplify = simplify.then(SimplifySettings::default)
        })
    }

    /// With this much more time, after the first path, to find a better one.
    ///
    /// A time limit that you have set covers this too, while the default one bounds only the search.
    #[must_use]
    pub fn with_improve(self, time: Duration) -> Self {
        self.giving("improve", |it| it.improving.time = Some(time))
    }

    /// As [`with_improve`](Self::with_improve), but for about so many checks. A seed then repeats the
    /// result.
    #[must_use]
    pub fn with_improve_checks(self, checks: u64) -> Self {
        self.giving("improve-checks", |it| it.improving.checks = Some(checks))
    }

    /// With this as what improving lowers.
    #[must_use]
    pub fn with_cost(self, objective: Objective) -> Self {
        self.giving("cost", |it| it.improving.objective = Some(objective))
    }

    /// With a function that hears of the first path, and then of each better one while a run improves.
    #[must_use]
    pub fn with_listener(
        mut self,
        listener: impl Fn(&Improvement) + Send + Sync + 'static,
    ) -> Self {
        self.improving.listener = Some(Arc::new(listener));
        self
    }

    /// With the motion timed under the joints' limits, and sampled every `step` seconds.
    #[must_use]
    pub fn with_trajectory(self, step: f64) -> Self {
        self.giving("trajectory", |it| it.timing.step = Some(step))
    }

    /// With this share of each velocity limit.
    #[must_use]
    pub fn with_velocity_scale(self, share: f64) -> Self {
        self.giving("velocity-scale", |it| it.timing.velocity_scale = share)
    }

    /// With this share of each acceleration limit.
    #[must_use]
    pub fn with_acceleration_scale(self, share: f64) -> Self {
        self.giving("acceleration-scale", |it| it.timing.acceleration_scale = share)
    }

    /// With a trajectory in which the [tool](crate::Problem::tool) goes no faster than this, in m/s.
    #[must_use]
    pub fn with_tool_speed(self, speed: f64) -> Self {
        self.giving("tool-speed", |it| it.timing.tool_speed = Some(speed))
    }

    /// With a trajectory that keeps to the path and stops at each waypoint, or one that needn't.
    #[must_use]
    pub fn with_stop_at_corners(self, stops: bool) -> Self {
        self.giving("stop-at-corners", |it| it.timing.rounds_corners = !stops)
    }

    /// With this many threads, on which `auto` races its members.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        self.giving("threads", |it| it.threads = threads.get())
    }

    /// Guides the tree planner by `model`, as the option `pbh` does by a file.
    pub fn set_pbh(&mut self, model: Model) {
        self.pbh = Some(Pbh::new(model));
        self.note_given("pbh");
    }

    pub(crate) fn note_given(&mut self, name: &'static str) {
        if !self.given.contains(&name) {
            self.given.push(name);
        }
    }

    fn giving(mut self, name: &'static str, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self.note_given(name);
        self
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Options")
            .field("seed", &self.seed)
            .field("checker", &self.checker)
            .field("collision", &self.collision)
            .field("planning", &self.planning)
            .field("keep_search", &self.keep_search)
            .field("given", &self.given)
            .finish_non_exhaustive()
    }
}
