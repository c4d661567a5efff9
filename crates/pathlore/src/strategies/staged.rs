//! A roadmap for a portfolio: it prepares nothing until its turn, and no more than it has earned.

use pathlore_collision::{Part, Shape};
use pathlore_cspace::{Context, Overlay, Path, Sampler, TreeRoot};
use pathlore_formats::Problem;
use pathlore_kinematics::Group;
use pathlore_localplan::MotionCheck;
use pathlore_planners::{Burrow, Failure, Planner, Prm, Query};
use pathlore_roadmap::{Builder, Roadmap};
use pathlore_sample::AdaptiveHybrid;
use pathlore_sample_wco::{LinkSet, Wco, WcoSettings};

use crate::error::Error;
use crate::registry::{Parts, PlannerStrategy, Site};

/// The most cells of each of WCO's stages. Coarse cells are cheap, and often enough.
const CELLS: [usize; 3] = [1 << 10, 1 << 13, 1 << 15];

// Rough prices, in checks. A stage waits until the search has cost as much as it will.

/// Making a cell.
const WORK_PER_CELL: f64 = 2.0;
/// Sorting one of the scene's shapes or triangles into the cells.
const WORK_PER_PIECE: f64 = 3.0;
/// Finding the features and the region of a robot, for each of its shapes or triangles.
const WORK_PER_ROBOT_PIECE: f64 = 1.0;
/// Drawing a sample.
const WORK_PER_SAMPLE: f64 = 4.0;

/// On a thread of its own, cells hold up no other search. They can't be broken off, though, so a
/// stage still waits for this share of its price.
const PATIENCE_APART: f64 = 0.2;

/// The planner of a [`Staging`], and how it samples.
#[derive(Clone, Copy)]
pub(super) enum Staged {
    /// A [`Burrow`] with uniform seeds at first, and then with WCO's from ever finer cells.
    Burrow,
    /// A PRM with adaptive hybrid sampling.
    Hybrid,
}

struct Staging<'a> {
    sampling: Staged,
    problem: &'a Problem,
    /// The share of a stage's price that the search must have cost.
    patience: f64,
    search: Option<Search>,
}

/// A planner whose sampler can be replaced.
trait Sampling: Planner {
    fn set_sampler(&mut self, sampler: Box<dyn Sampler + Send>);
}

impl Sampling for Prm {
    fn set_sampler(&mut self, sampler: Box<dyn Sampler + Send>) {
        Self::set_sampler(self, sampler);
    }
}

impl Sampling for Burrow {
    fn set_sampler(&mut self, sampler: Box<dyn Sampler + Send>) {
        Self::set_sampler(self, sampler);
    }
}

struct Search {
    planner: Box<dyn Sampling>,
    /// Its counted work so far, without that of making cells.
    work: f64,
    /// The stages to come, last first: each one's price, which its work must reach, and its cells.
    stages: Vec<(f64, usize)>,
}

impl PlannerStrategy for Staged {
    fn build<'a>(
        &self,
        problem: &'a Problem,
        site: &Site<'_>,
        _: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        let patience = if site.is_apart { PATIENCE_APART } else { 1.0 };
        Ok(Box::new(Staging { sampling: *self, problem, patience, search: None }))
    }
}

/// The number of primitives, triangles and points.
fn piece_count<'a>(parts: impl Iterator<Item = &'a Part>) -> f64 {
    let pieces = parts.map(|part| match part.shape() {
        Shape::Mesh(mesh) => mesh.triangles().len(),
        Shape::Cloud(cloud) => cloud.points().len(),
        _ => 1,
    });
    pieces.sum::<usize>() as f64
}

fn stages(Problem { robot, scene, .. }: &Problem) -> Vec<(f64, usize)> {
    let links = (0..robot.tree().links().len()).flat_map(|link| robot.parts(link));
    let obstacles = scene.obstacles.iter().flat_map(|obstacle| &obstacle.parts);
    let fixed = WORK_PER_ROBOT_PIECE * piece_count(links) + WORK_PER_PIECE * piece_count(obstacles);
    CELLS.into_iter().rev().map(|cells| (fixed + WORK_PER_CELL * cells as f64, cells)).collect()
}

/// `None` if WCO can't serve this robot, which has no shapes that move, or if the run is over.
fn oracle(problem: &Problem, context: &Context<'_>, max_cells: usize) -> Option<Wco> {
    let Problem { robot, scene, joints, state, bounds, .. } = problem;
    let group = Group::new(robot.tree(), joints, state, *bounds).ok()?.narrowed(context.space)?;
    let mut settings = WcoSettings::default();
    settings.max_cells = max_cells;
    // On a free base, features on every link cost more than they find.
    settings.links = LinkSet::Tips;
    Wco::new_interruptible(robot, &group, scene, settings, &|| context.is_interrupted()).ok()
}

impl Planner for Staging<'_> {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let (planner, stages): (Box<dyn Sampling>, _) = match self.sampling {
            Staged::Burrow => (Box::new(Burrow::default()), stages(self.problem)),
            Staged::Hybrid => {
                let pool = AdaptiveHybrid::usual_pool(context.space);
                let sampler = AdaptiveHybrid::new(pool, AdaptiveHybrid::ETA);
                let sampler = sampler.map_err(|error| Failure::BadSetting(error.to_string()))?;
                let builder = Builder::new(Roadmap::with_simd(context.space, context.simd));
                let builder = builder.with_cycles(false).with_sampler(Box::new(sampler));
                (Box::new(Prm::new(builder)), Vec::new())
            }
        };
        self.search.insert(Search { planner, work: 0.0, stages }).planner.begin(context, query)
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let search = self.search.as_mut()?;
        if let Some((price, cells)) =
            search.stages.pop_if(|(price, _)| self.patience * *price <= search.work)
            && let Some(wco) = oracle(self.problem, context, cells)
        {
            // It is charged for the cells that it made. Four distances count as one check.
            let unmade = WORK_PER_CELL * cells.saturating_sub(wco.cell_count()) as f64;
            context.work.distances += (4.0 * (price - unmade)) as u64;
            if wco.is_finest() {
                search.stages.clear();
            }
            search.planner.set_sampler(Box::new(wco));
        }
        let before = context.work;
        let path = search.planner.iterate(context, motions);
        search.work += (context.work - before).cost() + WORK_PER_SAMPLE;
        path
    }

    fn add_goal(&mut self, context: &mut Context<'_>, goal: &[f64]) -> bool {
        self.search.as_mut().is_some_and(|search| search.planner.add_goal(context, goal))
    }

    fn discard(&mut self, motion: usize) {
        self.search.iter_mut().for_each(|search| search.planner.discard(motion));
    }

    fn node_count(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.planner.node_count())
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        self.search.iter().for_each(|search| search.planner.reached(visit));
    }

    fn overlays(&self) -> Vec<Overlay> {
        self.search.as_ref().map_or_else(Vec::new, |search| search.planner.overlays())
    }
}
