use std::any::Any;
use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use pathlore_collision::Checker;
use pathlore_cspace::{Alarm, Context, Random, Sampler};
use pathlore_formats::{Problem, ResultLine};
use pathlore_kinematics::PoseGoal;
use pathlore_learn_ibl::{Ibl, IblTally};
use pathlore_learn_pbh::{Model, Progress};
use pathlore_localplan::MotionCheck;
use pathlore_planners::{Failure, Planner};
use pathlore_roadmap::Builder;
use pathlore_sample_wco::Wco;
use pathlore_trajectory::Trajectory;
use pathlore_view::Picture;

use crate::choices::Choices;
use crate::error::Error;
use crate::learn::{PbhLearning, learn_pbh};
use crate::pipeline::{self, Cache, Growth, Job, Notes, PathFault, Prepared, Report, Searcher};
use crate::registry::{Kept, Site};
use crate::saved::{SavedRoadmap, SavedStore};
use crate::settings::{Changes, Options};

/// Plans for one problem. For several, a [`Solver`] saves preparing the robot each time.
pub fn plan(problem: &Problem, options: &Options) -> Result<ResultLine, Error> {
    Solver::new(options.clone()).solve("", problem)
}

/// Solves problems one after another. Give each thread its own.
///
/// It keeps its work on the last robot, so the first problem's setup takes longest. No answer
/// depends on the problems before it. In every method, the problem's own settings stand in for
/// options that were left alone.
#[derive(Default)]
pub struct Solver {
    /// The options for the next problem.
    pub options: Options,
    cache: Cache,
    /// Of the last run.
    notes: Notes,
    kept: Kept,
    /// The filter of a store, for as long as [`Solver::using_store`] lasts.
    lent: Option<Box<Ibl>>,
}

/// Planning and checking.
impl Solver {
    /// A solver with these options.
    #[must_use]
    pub fn new(options: Options) -> Self {
        let (cache, notes, kept, lent) = Default::default();
        Self { options, cache, notes, kept, lent }
    }

    /// Plans for `problem` with the strategies that the options name. `name` goes in the result.
    ///
    /// Of a task it plans only the first step; see [`solve_task`](Self::solve_task).
    pub fn solve(&mut self, name: &str, problem: &Problem) -> Result<ResultLine, Error> {
        let (began, options) = (Instant::now(), self.options.over(problem)?);
        self.answer(name, Job::new(problem, &options, began), Searcher::Chosen)
    }

    /// Plans for `problem` with a planner that you have built. Of the options' strategies only the
    /// filter plays a part.
    ///
    /// The planner's space has the joints' hard limits, however vast. A planner in the
    /// [registry](crate::registry) is given a space that suits the query.
    pub fn solve_with(
        &mut self,
        name: &str,
        problem: &Problem,
        planner: &mut dyn Planner,
    ) -> Result<ResultLine, Error> {
        let (began, options) = (Instant::now(), self.options.over(problem)?);
        self.answer(name, Job::new(problem, &options, began), Searcher::Own(planner))
    }

    /// Proves `waypoints` free, within limits and within `problem`'s constraints, or finds their
    /// first fault.
    ///
    /// Rows list the variables of the problem's joints; its start and goals play no part. A
    /// continuous joint's values are taken as written, so from 3 to -3 it turns by -6. It has no
    /// time limit unless these options were given one. Contacts pass as they do in planning.
    pub fn check(
        &mut self,
        problem: &Problem,
        waypoints: &[Vec<f64>],
    ) -> Result<Option<PathFault>, Error> {
        let (began, mut options) = (Instant::now(), self.options.over(problem)?);
        options.planning.limits.time.take_if(|_| !self.options.is_given("time-limit"));
        options.validity = None;
        let mut at_first = Cow::Borrowed(problem);
        // The sensor has seen the robot where the path begins.
        if let Some(first) = waypoints.first().filter(|_| options.self_filter.is_some()) {
            at_first.to_mut().set_start(first).map_err(|cause| Error::Path(cause.to_string()))?;
        }
        let (problem, Changes { warnings, .. }) = options.allowing(&at_first);
        self.notes = Notes::default();
        let (fault, notes) =
            pipeline::check(Job::new(&problem, &options, began), &mut self.cache, waypoints)?;
        self.notes = notes;
        self.notes.warnings.splice(..0, warnings);
        if let Some(layout) = self.cache.layout().filter(|_| fault.is_none()) {
            let tolerance = options.planning.limit_tolerance;
            self.notes.warnings.extend(layout.end_warnings(waypoints, tolerance));
        }
        Ok(fault)
    }

    /// As [`check`](Self::check), for waypoints that are passed at these `times`, in seconds. It also
    /// finds where their differences show a limit on velocity, acceleration or jerk to be broken.
    pub fn check_trajectory(
        &mut self,
        problem: &Problem,
        times: &[f64],
        waypoints: &[Vec<f64>],
    ) -> Result<Option<PathFault>, Error> {
        if times.len() != waypoints.len()
            || !times
                .windows(2)
                .all(|it| (0.0..f64::INFINITY).contains(&(it[1] - it[0])) && it[0] != it[1])
        {
            return Err(Error::Path(
                "a trajectory needs a time for each waypoint, and they must rise".into(),
            ));
        }
        let (contact, options) = (self.check(problem, waypoints)?, self.options.over(problem)?);
        let Some(layout) = self.cache.layout() else { return Ok(contact) };
        let is_whole = |row: &Vec<f64>| {
            row.len() == layout.full.space().coordinate_count()
                && row.iter().all(|it| it.is_finite())
        };
        let count = waypoints.iter().take_while(|row| is_whole(row)).count();
        let job = Job::new(problem, &options, Instant::now());
        let (excess, warning) =
            pipeline::first_excess(job, &layout.full, (&times[..count], &waypoints[..count]))?;
        self.notes.warnings.extend(warning);
        Ok(contact.into_iter().chain(excess).min_by(|a, b| a.time(times).total_cmp(&b.time(times))))
    }

    /// Learns a PBH model for `problem`'s robot among its obstacles. Its queries play no part, and
    /// of the options only those of the checker, the step and the cancellation.
    pub fn learn_pbh(
        &self,
        problem: &Problem,
        learning: &PbhLearning,
        progress: &mut dyn FnMut(&Progress),
    ) -> Result<Model, Error> {
        let options = self.options.over(problem)?;
        learn_pbh(&options.allowing(problem).0, &options, learning, progress)
    }

    fn answer(
        &mut self,
        name: &str,
        job: Job<'_>,
        searcher: Searcher<'_>,
    ) -> Result<ResultLine, Error> {
        self.notes = Notes::default();
        let (problem, Changes { warnings, removed_points }) = job.options.allowing(job.problem);
        let job = Job { problem: &problem, ..job };
        let Report { mut line, mut notes } =
            pipeline::answer(name, job, &mut self.cache, searcher, self.lent.as_deref_mut())?;
        notes.warnings.splice(..0, warnings);
        line.removed_points = removed_points;
        self.remember(notes);
        Ok(line)
    }

    fn remember(&mut self, mut notes: Notes) {
        if let Some(kept) = notes.kept.take() {
            self.kept = kept;
        }
        self.notes = notes;
    }
}

/// More about the last run.
impl Solver {
    /// Why it found no path. This tells a cancel from a limit, which share the status `timeout`.
    #[must_use]
    pub fn failure(&self) -> Option<&Failure> {
        self.notes.failure.as_ref()
    }

    /// What was doubtful about its query, or about a path that was checked since.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    /// The pairs that touched and were let pass. After [`check`](Self::check) there is no result
    /// line to tell.
    #[must_use]
    pub fn contacts(&self) -> &[[String; 2]] {
        &self.notes.contacts
    }

    /// Its motion as a curve that can be read at any time, if it was timed.
    #[must_use]
    pub fn trajectory(&self) -> Option<&Trajectory> {
        self.notes.trajectory.as_ref()
    }

    /// Which of its members found the path, if the planner was `auto`.
    #[must_use]
    pub fn solved_by(&self) -> Option<&str> {
        self.notes.solved_by.as_deref()
    }

    /// How often and where each connection method was chosen, if it used ANC.
    #[must_use]
    pub fn choices(&self) -> Option<&Choices> {
        self.notes.choices.as_ref()
    }

    /// What the filter `ibl` did, if it had that.
    #[must_use]
    pub fn filter_tally(&self) -> Option<IblTally> {
        self.notes.filter_tally
    }

    /// What a strategy last left with [`Site::keep`], if that is a `T`.
    #[must_use]
    pub fn kept<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.kept.iter().rev().find_map(|value| value.clone().downcast().ok())
    }

    /// Calls `read` with the sampler of the last roadmap, if that was WCO: to draw its
    /// [`channels`](Wco::channels), for example.
    pub fn using_wco<T>(&self, read: impl FnOnce(&Wco) -> T) -> Option<T> {
        Some(read(&self.kept::<Mutex<Wco>>()?.lock().unwrap_or_else(PoisonError::into_inner)))
    }

    /// A picture of `problem` with `result`, which is its latest answer.
    ///
    /// It shows the path, or the bodies in contact at an invalid start or goal. It also shows the
    /// search if [`Options::keep_search`] was set for the run.
    pub fn picture(&mut self, problem: &Problem, result: &ResultLine) -> Result<Picture, Error> {
        // A run on a saved roadmap may have options that suit only roadmaps.
        let for_roadmap = |_| self.options.over_for_roadmap(problem).map(|(options, _)| options);
        let options = self.options.over(problem).or_else(for_roadmap)?;
        let problem = &*options.allowing(problem).0;
        pipeline::picture(
            Job::new(problem, &options, Instant::now()),
            self.cache.prepare(problem, &options)?,
            result,
            &self.notes,
        )
    }
}

/// Saved roadmaps and stores of checks.
impl Solver {
    /// An empty roadmap for `problem`'s robot and scene, and the options' local planner.
    pub fn new_roadmap(&mut self, problem: &Problem) -> Result<SavedRoadmap, Error> {
        let (options, _) = self.options.over_for_roadmap(problem)?;
        let problem = &*options.allowing(problem).0;
        let job = Job::new(problem, &options, Instant::now());
        pipeline::new_roadmap(job, self.cache.prepare(problem, &options)?)
    }

    /// Grows `saved` until it has `nodes` nodes, or until a limit. The problem's start and goals,
    /// and the planner's own `nodes`, play no part.
    ///
    /// If the options set no limit, it goes on for as long as it still finds nodes.
    pub fn grow_roadmap(
        &mut self,
        problem: &Problem,
        saved: &mut SavedRoadmap,
        nodes: usize,
    ) -> Result<Growth, Error> {
        let began = Instant::now();
        let (options, prm) = pipeline::roadmap_options(&self.options, problem, saved)?;
        let problem = &*options.allowing(problem).0;
        let (job, limits) = (Job::new(problem, &options, began), &options.planning.limits);
        let is_limited =
            self.options.is_given("time-limit") || limits.iterations.or(limits.checks).is_some();
        let (prepared, lent) = (self.cache.prepare(problem, &options)?, self.lent.as_deref_mut());
        let (growth, notes) =
            pipeline::grow(job, prepared, (saved, &prm), lent, (nodes, is_limited))?;
        self.remember(notes);
        Ok(growth)
    }

    /// Plans for `problem` on `saved`, which grows if it must and loses any edge that proves to be
    /// blocked. The path is proven like any other.
    pub fn solve_on(
        &mut self,
        name: &str,
        problem: &Problem,
        saved: &mut SavedRoadmap,
    ) -> Result<ResultLine, Error> {
        let began = Instant::now();
        let (options, prm) = pipeline::roadmap_options(&self.options, problem, saved)?;
        self.answer(name, Job::new(problem, &options, began), Searcher::Saved(saved, &prm))
    }

    /// An empty store for `problem`'s robot and scene.
    pub fn new_store(&mut self, problem: &Problem) -> Result<SavedStore, Error> {
        let options = self.options.over(problem)?;
        let problem = &*options.allowing(problem).0;
        let group = self.cache.prepare(problem, &options)?.layout.for_any_query(problem);
        Ok(SavedStore::new(problem, &options.collision, group.space()))
    }

    /// Calls `work`, in which the filter starts from `saved` and adds to it. The options must name
    /// the filter `ibl`, and `work` must keep to `problem`'s robot and scene.
    pub fn using_store<T>(
        &mut self,
        problem: &Problem,
        saved: &mut SavedStore,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let options = self.options.over(problem)?;
        let fresh = self.at_site(problem, &options, |site| {
            let filter = options.filter.as_ref().map(|filter| filter.build(site)).transpose()?;
            let ibl = filter.and_then(|filter| (filter as Box<dyn Any>).downcast::<Ibl>().ok());
            ibl.ok_or_else(|| Error::option("filter", "a store of checks needs the filter `ibl`"))
        })?;
        saved.check_fit(&options.allowing(problem).0, &options.collision)?;
        let outer = self.lent.replace(saved.lend(fresh));
        let result = work(self);
        saved.take_back(std::mem::replace(&mut self.lent, outer));
        result
    }
}

/// The pieces of a run, for a planner that you put together and give to
/// [`solve_with`](Self::solve_with).
impl Solver {
    /// The planner that the options name, made for `problem`, for one thread.
    pub fn planner<'a>(&mut self, problem: &'a Problem) -> Result<Box<dyn Planner + 'a>, Error> {
        let options = self.options.over(problem)?;
        let recipe = options.whole_recipe();
        self.at_site(problem, &options, |site| recipe.planner.build(problem, site, &recipe.parts))
    }

    /// A builder of a new roadmap for `problem`, with the options' strategies.
    pub fn builder(&mut self, problem: &Problem) -> Result<Builder, Error> {
        let (options, prm) = self.options.over_for_roadmap(problem)?;
        self.at_site(problem, &options, |site| prm.new_builder(site, &options.recipe.parts))
    }

    /// The sampler that the options name, made for `problem`.
    pub fn sampler(&mut self, problem: &Problem) -> Result<Box<dyn Sampler + Send>, Error> {
        let (options, _) = self.options.over_for_roadmap(problem)?;
        self.at_site(problem, &options, |site| options.recipe.parts.sampler(site))
    }

    /// Calls `work` with `problem`'s checker, which gives contacts and clearances, and through its
    /// [`group`](Checker::group) the poses of links. It knows nothing of limits or constraints.
    pub fn using_checker<T>(
        &mut self,
        problem: &Problem,
        work: impl FnOnce(&mut dyn Checker) -> T,
    ) -> Result<T, Error> {
        let options = self.options.over(problem)?;
        let problem = &*options.allowing(problem).0;
        Ok(work(&mut *self.cache.prepare(problem, &options)?.checker))
    }

    /// For each of `goals`, a free configuration that meets it and `problem`'s constraints, if one is
    /// found. It prefers those near the start, as planning does. The time limit counts for each.
    pub fn inverse_kinematics(
        &mut self,
        problem: &Problem,
        goals: &[PoseGoal],
    ) -> Result<Vec<Option<Vec<f64>>>, Error> {
        let options = self.options.over(problem)?;
        let mut problem = options.allowing(problem).0.into_owned();
        problem.clear_goals();
        let prepared = self.cache.prepare(&problem, &options)?;
        let reach = |goal: &PoseGoal| {
            problem.pose_goals = vec![*goal];
            pipeline::first_goal(Job::new(&problem, &options, Instant::now()), prepared)
        };
        goals.iter().map(reach).collect()
    }

    /// Calls `work` with `problem`'s space and checker, freshly seeded randomness, and the check of
    /// motions that a run begins with.
    pub fn using_context<T>(
        &mut self,
        problem: &Problem,
        work: impl FnOnce(&mut Context<'_>, &mut MotionCheck) -> T,
    ) -> Result<T, Error> {
        let options = self.options.over(problem)?;
        let problem = &*options.allowing(problem).0;
        let Prepared { checker, layout, .. } = self.cache.prepare(problem, &options)?;
        let mut random = Random::from_seed(options.seed);
        layout.keeping(&mut **checker, |validity| {
            let mut context = Context::new(layout.full.space(), validity, &mut random);
            context.simd = options.collision.simd;
            let motions = options.planning.motion_check(&context);
            let mut motions = motions.map_err(|failure| Error::Planner(failure.to_string()))?;
            Ok(work(&mut context, &mut motions))
        })
    }

    fn at_site<T>(
        &mut self,
        problem: &Problem,
        options: &Options,
        build: impl FnOnce(&Site<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let problem = &*options.allowing(problem).0;
        let layout = &self.cache.prepare(problem, options)?.layout;
        let site =
            Job::new(problem, options, Instant::now()).site(layout, &layout.full, Alarm::default());
        let built = build(&site);
        self.kept = site.take_kept();
        built
    }
}
