//! PBH's models for a problem's robot: learning, saving and loading them.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;

use pathlore_collision::Scene;
use pathlore_cspace::Random;
use pathlore_formats::{Problem, load_text};
use pathlore_learn_pbh::{
    Distance, EndEffector, LearnSettings, Model, ModelJoint, Progress, Surroundings, Trial,
    TrialSolver, learn,
};
use pathlore_planners::{Failure, Planner, Query, Rrt, RrtSettings};
use pathlore_roadmap::write_atomically;

use crate::prepared::Prepared;
use crate::solver::context;
use crate::{Error, Options, Solver};

/// Each thread has two checkers of its own.
const MAX_THREADS: usize = 256;

/// How [`Solver::learn_pbh`] works.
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

impl Solver {
    /// Learns a PBH model for `problem`'s robot among its obstacles. Its queries play no part, and
    /// of the options only those of the checker and the step.
    pub fn learn_pbh(
        &self,
        problem: &Problem,
        learning: &PbhLearning,
        progress: &mut dyn FnMut(&Progress),
    ) -> Result<Model, Error> {
        let (options, tree) = (self.options.over(problem)?, problem.robot.tree());
        let threads = learning.threads.or_else(|| std::thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS);
        let trainees = (0..threads).map(|_| Trainee::new(problem, &options));
        let mut trainees = trainees.collect::<Result<Vec<_>, _>>()?;
        let link = match &learning.end_effector {
            None => EndEffector::default_link(tree, &problem.joints),
            Some(name) => tree.link_index(name).ok_or_else(|| {
                let links = tree.links().join(", ");
                Error::option("end-effector", format!("there is no link `{name}`, only {links}"))
            })?,
        };
        let prepared = &trainees[0].among_obstacles;
        let (group, space) = (prepared.checker.group(), prepared.space.clone());
        if group.mount(link).0 == 0 {
            let cause = format!("no planned joint moves `{}`", tree.links()[link]);
            return Err(Error::option("end-effector", cause));
        }
        let distance: Distance = Arc::new(EndEffector::new(group, link));
        let (robot, settings) = (prepared.robot_fingerprint(), &learning.settings);
        let model = learn(&space, &joints(problem), &distance, &mut trainees, settings, progress);
        let mut model = model.map_err(|error| Error::Model(error.to_string()))?;
        (model.robot, model.end_effector) = (Some(robot), Some(tree.links()[link].clone()));
        Ok(model)
    }
}

impl Options {
    /// Guides the tree planner by `model`, as the option `pbh` does by a file.
    pub fn set_pbh(&mut self, model: Model) {
        self.strategies.pbh.model = Some((Arc::new(model), "the PBH model".into()));
        self.given.push("pbh".into());
    }
}

/// Reads a PBH model's file.
pub fn load_pbh(file: impl AsRef<Path>) -> Result<Model, Error> {
    let file = file.as_ref();
    let text = load_text(file).map_err(|error| Error::Model(error.to_string()))?;
    Model::from_toml(&text).map_err(|error| Error::Model(format!("{}: {error}", file.display())))
}

/// Writes a PBH model's file. A failure or a kill leaves an older file whole.
pub fn save_pbh(file: impl AsRef<Path>, model: &Model) -> Result<(), Error> {
    write_atomically(file, |out| out.write_all(model.to_toml().as_bytes()))
        .map_err(|error| Error::Model(error.to_string()))
}

/// The distance that `model` goes by, or why it is not for `problem`.
pub(crate) fn distance_for(
    model: &Model,
    problem: &Problem,
    prepared: &Prepared,
) -> Result<Distance, String> {
    let names =
        |joints: &[ModelJoint]| joints.iter().map(|j| &*j.name).collect::<Vec<_>>().join(", ");
    let planned = joints(problem);
    if model.joints() != planned {
        let (theirs, ours) = (names(model.joints()), names(&planned));
        return Err(format!("it was made for another robot, with the joints {theirs}; not {ours}"));
    } else if model.robot.is_some_and(|robot| robot != prepared.robot_fingerprint()) {
        return Err("it was made for another robot, with other links, shapes, limits or allowed \
                    contacts"
            .into());
    }
    let name = model.end_effector.as_ref().ok_or("it names no `end_effector`")?;
    let link = problem.robot.tree().link_index(name);
    let link =
        link.ok_or_else(|| format!("its end effector, `{name}`, is no link of the robot"))?;
    Ok(Arc::new(EndEffector::new(prepared.checker.group(), link)))
}

fn joints(problem: &Problem) -> Vec<ModelJoint> {
    let planned = problem.joints.iter().map(|&joint| &problem.robot.tree().joints()[joint]);
    planned.map(|joint| ModelJoint::new(&joint.name, joint.kind.variable_count())).collect()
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
        let mut context = context(self.prepared(trial.surroundings), &mut random, options);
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
