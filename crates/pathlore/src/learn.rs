//! Learning a PBH model for a problem's robot.

use std::num::NonZeroUsize;
use std::sync::Arc;

use pathlore_collision::Scene;
use pathlore_cspace::{Context, Random};
use pathlore_formats::Problem;
use pathlore_learn_pbh::{
    Distance, EndEffector, LearnSettings, Model, Progress, Surroundings, Trial, TrialSolver, learn,
};
use pathlore_planners::{Cancellation, Failure, Planner, Query, Rrt, RrtSettings};

use crate::error::Error;
use crate::fingerprints::robot_fingerprint;
use crate::pipeline::Prepared;
use crate::settings::Options;
use crate::strategies::model_joints;

/// Each thread has two checkers of its own.
const MAX_THREADS: usize = 256;

/// How [`Solver::learn_pbh`](crate::Solver::learn_pbh) works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PbhLearning {
    /// The method's own settings, and the seed.
    pub settings: LearnSettings,
    /// The link whose position gives the distance to the goal. Default: the one that the most
    /// planned joints carry.
    pub end_effector: Option<String>,
    /// The model is the same for any number. Default: one for each core.
    pub threads: Option<NonZeroUsize>,
}

pub(crate) fn learn_pbh(
    problem: &Problem,
    options: &Options,
    learning: &PbhLearning,
    progress: &mut dyn FnMut(&Progress),
) -> Result<Model, Error> {
    problem.check_motion_models().map_err(Error::problem)?;
    let tree = problem.robot.tree();
    let threads = learning.threads.or_else(|| std::thread::available_parallelism().ok());
    let threads = threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS);
    let trainees = (0..threads).map(|_| Trainee::new(problem, options));
    let mut trainees = trainees.collect::<Result<Vec<_>, _>>()?;
    let link = match &learning.end_effector {
        None => EndEffector::default_link(tree, &problem.joints),
        Some(name) => tree.link_index(name).ok_or_else(|| {
            let links = tree.links().join(", ");
            Error::option("end-effector", format!("there is no link `{name}`, only {links}"))
        })?,
    };
    let group = &trainees[0].among_obstacles.layout.usual;
    if group.mount(link).0 == 0 {
        let cause = format!("no planned joint moves `{}`", tree.links()[link]);
        return Err(Error::option("end-effector", cause));
    }
    let distance: Distance = Arc::new(EndEffector::new(group, link));
    let (space, joints) = (group.space().clone(), model_joints(problem));
    let model = learn(&space, &joints, &distance, &mut trainees, &learning.settings, progress);
    let mut model = model.map_err(|error| Error::Model(error.to_string()))?;
    model.robot = Some(robot_fingerprint(&problem.robot));
    model.end_effector = Some(tree.links()[link].clone());
    Ok(model)
}

/// Runs trials with the RRT.
struct Trainee<'a> {
    alone: Prepared,
    among_obstacles: Prepared,
    options: &'a Options,
}

impl<'a> Trainee<'a> {
    fn new(problem: &Problem, options: &'a Options) -> Result<Self, Error> {
        let mut alone = Prepared::new(problem, options)?;
        let mut empty = Scene::new([]);
        empty.allowed = problem.scene.allowed.clone();
        alone.checker.set_scene(&empty);
        Ok(Self { alone, among_obstacles: Prepared::new(problem, options)?, options })
    }

    fn prepared(&mut self, surroundings: Surroundings) -> &mut Prepared {
        match surroundings {
            Surroundings::Empty => &mut self.alone,
            Surroundings::Obstacles => &mut self.among_obstacles,
        }
    }

    fn grow(&mut self, trial: &Trial) -> Result<(), Failure> {
        let (options, mut random) = (self.options, Random::from_seed(trial.seed));
        if options.planning.limits.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            return Err(Failure::Cancelled);
        }
        let Prepared { checker, layout, .. } = self.prepared(trial.surroundings);
        let mut context = Context::new(layout.usual.space(), &mut **checker, &mut random);
        context.simd = options.collision.simd;
        let mut motions = options.planning.motion_check(&context)?;
        let mut settings = RrtSettings::default();
        settings.reach = false;
        let mut rrt = Rrt::new(settings).with_expansion(trial.rule());
        rrt.begin(&mut context, &Query::new(&*trial.start, &*trial.goal))?;
        while !trial.is_over() {
            rrt.iterate(&mut context, &mut motions);
        }
        Ok(())
    }
}

impl TrialSolver for Trainee<'_> {
    fn is_valid(&mut self, q: &[f64], surroundings: Surroundings) -> bool {
        self.prepared(surroundings).checker.is_valid(q)
    }

    fn run(&mut self, trial: &Trial) -> Result<(), String> {
        self.grow(trial).map_err(|failure| failure.to_string())
    }
}
