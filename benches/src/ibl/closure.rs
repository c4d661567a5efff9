//! Runs as a user with a simulator makes them: a closure, a filter and `planners::solve`.

use std::any::Any;
use std::error::Error;
use std::sync::Arc;

use pathlore::collision::{Mesh, Part, Shape};
use pathlore::cspace::{Context, Filter, Random};
use pathlore::kinematics::Group;
use pathlore::learn_ibl::{Ibl, IblTally};
use pathlore::planners::{Outcome, Query, solve};
use pathlore::registry::{FilterStrategy, Site};
use pathlore::{Problem, Registry, ResultLine, Solver};
use pathlore_bench::{Refusal, Settings};

use crate::study::{invalid, result_line, take};

/// The earlier queries of a run have seeds this far apart, and so none of another run's.
const SEED_GAP: u64 = 1 << 32;

type Failable<T> = Result<T, Box<dyn Error>>;

pub(super) struct Simulation {
    filter: Option<Arc<dyn FilterStrategy>>,
    triangles: usize,
    query: u64,
    /// The last problem, by name, with its meshes cut.
    refined: Option<(String, Problem)>,
}

impl Simulation {
    /// Takes its own settings out of `settings`.
    pub(super) fn new(settings: &mut Settings) -> Result<Self, Refusal> {
        let filter = settings.remove("filter").map(|text| Registry::default().filter(&text));
        Ok(Self {
            filter: filter.transpose().map_err(invalid)?,
            triangles: take(settings, "triangles")?.unwrap_or(0),
            query: take(settings, "query")?.unwrap_or(1),
            refined: None,
        })
    }

    pub(super) fn run(
        &mut self,
        solver: &mut Solver,
        name: &str,
        problem: &Problem,
    ) -> Failable<(ResultLine, Option<IblTally>)> {
        if self.refined.as_ref().is_none_or(|(last, _)| last != name) {
            self.refined = Some((name.into(), refined(problem, self.triangles)?));
        }
        let problem = self.refined.as_ref().map_or(problem, |(_, refined)| refined);
        let Problem { robot, joints, state, bounds, goals, .. } = problem;
        let group = Group::new(robot.tree(), joints, state, *bounds)?;
        let query = Query::to_any(group.configuration(state), goals.clone());
        let mut ibl = self.new_filter(&Site::new(problem, &group))?;
        let seed = solver.options.seed;
        if let Some(ibl) = &mut ibl {
            for earlier in 1..self.query {
                plan(solver, problem, &query, seed + earlier * SEED_GAP, Some(ibl))?;
            }
            // As after saving and loading, only the instances are left, and are indexed on the clock.
            if let Some(store) = ibl.store().cloned() {
                *ibl = Ibl::new(ibl.settings().clone())?.with_store(store);
            }
        }
        let outcome = plan(solver, problem, &query, seed, ibl.as_mut())?;
        Ok((result_line(name, &outcome)?, ibl.as_mut().map(Ibl::take_tally)))
    }

    fn new_filter(&self, site: &Site<'_>) -> Failable<Option<Ibl>> {
        let Some(strategy) = &self.filter else { return Ok(None) };
        let filter = (strategy.build(site)? as Box<dyn Any>).downcast::<Ibl>();
        Ok(Some(*filter.map_err(|_| "the filter is not `ibl`")?))
    }
}

fn plan(
    solver: &mut Solver,
    problem: &Problem,
    query: &Query,
    seed: u64,
    ibl: Option<&mut Ibl>,
) -> Failable<Outcome> {
    let (mut planner, settings) = (solver.planner(problem)?, solver.options.planning.clone());
    Ok(solver.using_context(problem, |outer, _| {
        let (mut simulator, mut random) =
            (|q: &[f64]| outer.validity.is_valid(q), Random::from_seed(seed));
        let mut context = Context::new(outer.space, &mut simulator, &mut random);
        // A closure knows no levers, so its user weights the space.
        context.gauge = outer.gauge.clone();
        context.filter = ibl.map(|ibl| ibl as &mut dyn Filter);
        solve(&mut context, &mut *planner, query, &settings)
    })?)
}

/// The same problem, with the scene's meshes cut alike into at least `triangles` in all.
fn refined(problem: &Problem, triangles: usize) -> Failable<Problem> {
    let mut problem = problem.clone();
    let parts = problem.scene.obstacles.iter_mut().flat_map(|obstacle| &mut obstacle.parts);
    let meshes: Vec<_> = parts.filter_map(|it| Some((it.shape().mesh()?.clone(), it))).collect();
    let count: usize = meshes.iter().map(|(mesh, _)| mesh.triangles().len()).sum();
    let cuts = (triangles as f64 / count as f64).sqrt().ceil().max(1.0) as u32;
    for (mesh, part) in meshes {
        *part = Part::new(Shape::Mesh(cut(&mesh, cuts)?), part.pose())?;
    }
    Ok(problem)
}

/// Each triangle becomes `cuts` × `cuts` of its own shape.
fn cut(mesh: &Mesh, cuts: u32) -> Failable<Mesh> {
    let mut corners = Vec::new();
    for triangle in mesh.triangles() {
        let [a, b, c] = triangle.map(|corner| mesh.vertices()[corner as usize]);
        let at = |i: u32, j: u32| {
            a + ((b - a) * f64::from(i) + (c - a) * f64::from(j)) / f64::from(cuts)
        };
        for (i, j) in (0..cuts).flat_map(|i| (0..cuts - i).map(move |j| (i, j))) {
            corners.extend([at(i, j), at(i + 1, j), at(i, j + 1)]);
            if i + j + 1 < cuts {
                corners.extend([at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]);
            }
        }
    }
    let triangles = (0..corners.len() as u32).step_by(3).map(|first| [first, first + 1, first + 2]);
    Ok(Mesh::new(&corners, &triangles.collect::<Vec<_>>())?)
}
