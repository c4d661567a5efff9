//! The stage that makes a checker, or reuses the last.

use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Duration;

use pathlore_collision::{
    Checker, CheckerSettings, Cloud, FastChecker, Mesh, ReferenceChecker, Robot,
};
use pathlore_formats::Problem;
use pathlore_kinematics::{Bounds, Group};
use pathlore_planners::Failure;

use super::job::Job;
use super::layout::Layout;
use super::vetoed::vetoed;
use crate::error::Error;
use crate::registry::CheckerKind;
use crate::settings::{Options, OwnValidity};

/// Indexing fewer new triangles than this takes too little time to watch the clock over.
const FEW_TRIANGLES: usize = 8000;
/// The same for the points of a cloud.
const FEW_POINTS: usize = 400_000;

/// A checker for one robot and choice of joints. Later problems reuse it, and replace its scene.
pub(crate) struct Prepared {
    pub(crate) checker: Box<dyn Checker>,
    pub(crate) layout: Layout,
    key: Key,
}

/// What a checker was made for.
struct Key {
    robot: Arc<Robot>,
    joints: Vec<usize>,
    bounds: Option<Bounds>,
    /// The state, without the planned variables.
    held: Vec<Option<f64>>,
    settings: (CheckerKind, CheckerSettings),
    validity: Option<OwnValidity>,
}

impl Prepared {
    pub(crate) fn new(problem: &Problem, options: &Options) -> Result<Self, Error> {
        let Problem { robot, joints, state, bounds, .. } = problem;
        let layout = Layout::new(problem)?;
        let mut checker = vetoed(new_checker(problem, options, &layout.full)?, options);
        // The first look inside a mesh indexes it, which is part of this work.
        checker.enclosure(&layout.full.configuration(state));
        let mut held: Vec<Option<f64>> = state.iter().copied().map(Some).collect();
        joints.iter().for_each(|&joint| held[robot.tree().variables(joint)].fill(None));
        let settings = (options.checker, options.collision);
        let key = Key {
            robot: robot.clone(),
            joints: joints.clone(),
            bounds: *bounds,
            held,
            settings,
            validity: options.validity.clone(),
        };
        Ok(Self { checker, layout, key })
    }
}

impl Key {
    fn fits(&self, problem: &Problem, options: &Options) -> bool {
        let address = |own: &Option<OwnValidity>| own.as_ref().map(|it| Arc::as_ptr(it).addr());
        let mut held = self.held.iter().zip(&problem.state);
        Arc::ptr_eq(&self.robot, &problem.robot)
            && (&self.joints, self.bounds) == (&problem.joints, problem.bounds)
            && self.settings == (options.checker, options.collision)
            && address(&self.validity) == address(&options.validity)
            && self.held.len() == problem.state.len()
            && held.all(|(held, value)| held.is_none_or(|held| held == *value))
    }
}

pub(super) fn new_checker(
    problem: &Problem,
    options: &Options,
    group: &Group,
) -> Result<Box<dyn Checker>, Error> {
    let (robot, group, scene) = (problem.robot.clone(), group.clone(), &problem.scene);
    Ok(match options.checker {
        CheckerKind::Fast => Box::new(FastChecker::new(robot, group, scene, options.collision)?),
        CheckerKind::Reference => {
            Box::new(ReferenceChecker::new(robot, group, scene, options.collision)?)
        }
    })
}

/// The work on the last robot. No answer depends on it.
#[derive(Default)]
pub(crate) struct Cache {
    prepared: Option<Prepared>,
    /// The meshes of the last large problem, and the checker whose indices they have.
    indexed: (Vec<Mesh>, CheckerKind),
}

impl Cache {
    /// The planned joints of the last problem.
    pub(crate) fn layout(&self) -> Option<&Layout> {
        self.prepared.as_ref().map(|prepared| &prepared.layout)
    }

    /// What was last prepared.
    pub(super) fn current(&mut self) -> Result<&mut Prepared, Error> {
        self.prepared.as_mut().ok_or_else(|| Error::problem("no problem is prepared"))
    }

    /// The checker for `problem`: the last one if that fits, and else a new one.
    pub(crate) fn prepare(
        &mut self,
        problem: &Problem,
        options: &Options,
    ) -> Result<&mut Prepared, Error> {
        self.prepared.take_if(|prepared| !prepared.key.fits(problem, options));
        let prepared = match &mut self.prepared {
            Some(prepared) => {
                prepared.checker.set_scene(&problem.scene);
                prepared
            }
            empty => empty.insert(Prepared::new(problem, options)?),
        };
        prepared.layout.constrain(problem, None)?;
        Ok(prepared)
    }

    /// Has large new meshes and clouds indexed, for as long as the job's limits allow.
    ///
    /// Indexing can't be broken off, so it runs on a thread that the job can walk away from. The
    /// meshes keep their indices, and a later job finds that work done.
    pub(super) fn warm_up(&mut self, job: Job<'_>) -> Result<(), Failure> {
        let Job { problem, options, .. } = job;
        let links =
            (0..problem.robot.tree().links().len()).flat_map(|link| problem.robot.parts(link));
        let parts =
            links.chain(problem.scene.obstacles.iter().flat_map(|obstacle| &obstacle.parts));
        let is_dear = |cloud: &&Cloud| cloud.points().len() > FEW_POINTS && !cloud.is_indexed();
        for cloud in parts.clone().filter_map(|part| part.shape().cloud()).filter(is_dear) {
            let cloud = cloud.clone();
            apart(job, move || cloud.index())?;
        }
        let meshes = parts.filter_map(|part| part.shape().mesh());
        // Robots and scenes keep their order from one query to the next.
        let known = self.indexed.0.iter().filter(|_| self.indexed.1 == options.checker);
        let known =
            known.map(|mesh| Some(mesh.triangles().as_ptr())).chain(std::iter::repeat(None));
        let new =
            meshes.clone().zip(known).filter(|(mesh, old)| Some(mesh.triangles().as_ptr()) != *old);
        if new.map(|(mesh, _)| mesh.triangles().len()).sum::<usize>() < FEW_TRIANGLES {
            return Ok(());
        }
        let (own_problem, own_options) = (problem.clone(), options.clone());
        let prepared = apart(job, move || {
            if own_options.checker == CheckerKind::Fast {
                index_links(&own_problem.robot);
            }
            Prepared::new(&own_problem, &own_options)
        })?;
        self.prepared = prepared.and_then(Result::ok);
        self.indexed = (meshes.cloned().collect(), options.checker);
        Ok(())
    }
}

/// Has `work` done on a thread, and waits for as long as the job's limits allow. If no thread can be
/// started it gives nothing, and `prepare` does the work.
fn apart<T: Send + 'static>(
    job: Job<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<Option<T>, Failure> {
    let (sender, receiver) = mpsc::channel();
    drop(thread::Builder::new().spawn(move || drop(sender.send(work()))));
    loop {
        match receiver.recv_timeout(Duration::from_millis(1)) {
            Err(mpsc::RecvTimeoutError::Timeout) => job.interruption().map_or(Ok(()), Err)?,
            done => return Ok(done.ok()),
        }
    }
}

/// Indexes the robot's meshes on a few threads, the largest first.
fn index_links(robot: &Robot) {
    let parts = (0..robot.tree().links().len()).flat_map(|link| robot.parts(link));
    let mut meshes = Vec::from_iter(parts.filter_map(|part| part.shape().mesh()));
    meshes.sort_by_key(|mesh| mesh.triangles().len());
    let meshes = Mutex::new(meshes);
    let next = || meshes.lock().ok()?.pop();
    let work = || std::iter::from_fn(next).for_each(Mesh::index_as_link);
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, usize::from).min(4) {
            drop(thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
}
