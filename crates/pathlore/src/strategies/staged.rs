//! A PRM for a portfolio: it prepares nothing until its turn, and no more than it has earned.

use pathlore_collision::Shape;
use pathlore_cspace::{Context, Overlay, Path, TreeRoot};
use pathlore_formats::Problem;
use pathlore_kinematics::Group;
use pathlore_localplan::MotionCheck;
use pathlore_planners::{Failure, Planner, Prm, Query};
use pathlore_roadmap::{Builder, Roadmap};
use pathlore_sample::AdaptiveHybrid;
use pathlore_sample_wco::{Wco, WcoSettings};

/// The most cells of each of WCO's stages. Coarse cells are cheap, and often enough.
const CELLS: [usize; 3] = [1 << 10, 1 << 13, 1 << 16];
/// What it takes to make a cell, and to sort a shape or triangle into the cells, in checks.
const WORK_PER_CELL: f64 = 2.0;
const WORK_PER_PIECE: f64 = 3.0;
/// What WCO spends on a milestone for each thousand cells, in checks, and on any sample.
const WORK_PER_MILESTONE: f64 = 4.0;

fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

/// How a [`StagedPrm`] samples.
#[derive(Clone, Copy)]
pub(super) enum Sampling<'a> {
    /// Uniformly at first, and then by WCO with ever finer cells in this problem's scene.
    Wco(&'a Problem),
    /// By adaptive hybrid sampling.
    Hybrid,
}

pub(super) struct StagedPrm<'a> {
    sampling: Sampling<'a>,
    search: Option<Box<Search>>,
}

struct Search {
    prm: Prm,
    /// Its counted work so far, without that of making cells.
    work: f64,
    /// The stages to come, last first: the work that must come before each, and its cells.
    stages: Vec<(f64, usize)>,
}

impl<'a> StagedPrm<'a> {
    pub(super) fn new(sampling: Sampling<'a>) -> Self {
        Self { sampling, search: None }
    }
}

/// The shapes and triangles of the scene.
fn piece_count(problem: &Problem) -> usize {
    let parts = problem.scene.obstacles.iter().flat_map(|obstacle| &obstacle.parts);
    let pieces = parts.map(|part| match part.shape() {
        Shape::Mesh(mesh) => mesh.triangles().len(),
        _ => 1,
    });
    pieces.sum()
}

/// `None` if WCO can't serve this robot, which has no shapes that move.
fn oracle(problem: &Problem, max_cells: usize) -> Option<Wco> {
    let Problem { robot, scene, joints, state, bounds, .. } = problem;
    let group = Group::new(robot.tree(), joints, state, *bounds).ok()?;
    let mut settings = WcoSettings::default();
    settings.max_cells = max_cells;
    Wco::new(robot, &group, scene, settings).ok()
}

impl Planner for StagedPrm<'_> {
    fn begin(&mut self, context: &mut Context<'_>, query: &Query) -> Result<(), Failure> {
        let roadmap = Roadmap::with_simd(context.space, context.simd);
        let (mut builder, mut stages) = (Builder::new(roadmap).with_cycles(false), Vec::new());
        match self.sampling {
            Sampling::Wco(problem) => {
                let sorting = WORK_PER_PIECE * piece_count(problem) as f64;
                let price = |cells: usize| tune("EARN", 1.0) * (sorting + WORK_PER_CELL * cells as f64);
                stages.extend(CELLS.into_iter().rev().map(|cells| (price(cells), cells)));
            }
            Sampling::Hybrid => {
                let pool = AdaptiveHybrid::usual_pool(context.space);
                let sampler = AdaptiveHybrid::new(pool, AdaptiveHybrid::ETA);
                let sampler = sampler.map_err(|error| Failure::BadSetting(error.to_string()))?;
                builder = builder.with_sampler(Box::new(sampler));
            }
        }
        let search = Search { prm: Prm::new(builder), work: 0.0, stages };
        self.search.insert(Box::new(search)).prm.begin(context, query)
    }

    fn iterate(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        let search = self.search.as_mut()?;
        if let Sampling::Wco(problem) = self.sampling
            && let Some((_, cells)) = search.stages.pop_if(|(price, _)| *price <= search.work)
            && let Some(wco) = oracle(problem, cells)
        {
            if std::env::var("TRACE").is_ok() { eprintln!("stage {cells}: {}", wco.cell_count()); }
            if wco.is_finest() {
                search.stages.clear();
            }
            search.prm.set_sampler(Box::new(wco));
        }
        let before = context.work;
        let path = search.prm.iterate(context, motions);
        search.work += (context.work - before).cost() + tune("IT", 4.0);
        path
    }

    fn discard(&mut self, motion: usize) {
        self.search.iter_mut().for_each(|search| search.prm.discard(motion));
    }

    fn node_count(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.prm.node_count())
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        self.search.iter().for_each(|search| search.prm.reached(visit));
    }

    fn overlays(&self) -> Vec<Overlay> {
        self.search.as_ref().map_or_else(Vec::new, |search| search.prm.overlays())
    }
}
