//! A floor of 20 m × 10 m, whose obstacles stop the base, the arms or both.

use pathlore_problem::{NamedQuery, Problem};

use super::robot::robot;
use crate::SceneError;
use crate::world::World;

/// Half the thickness of a wall.
pub(super) const WALL: f64 = 0.1;
const DOOR: f64 = 1.1;

#[derive(Clone, Copy)]
pub(super) enum Stops {
    Base,
    Arms,
    Both,
}

/// An obstacle between two corners: `[x, y, x, y]`.
pub(super) type Block = (Stops, [f64; 4]);

/// A wall along x across the whole floor, with a door about each of `doors`.
pub(super) fn wall_along_x(y: f64, doors: &[f64]) -> impl Iterator<Item = Block> {
    pieces(20.0, doors).map(move |(from, to)| (Stops::Both, [from, y - WALL, to, y + WALL]))
}

/// The same along y.
pub(super) fn wall_along_y(x: f64, doors: &[f64]) -> impl Iterator<Item = Block> {
    pieces(10.0, doors).map(move |(from, to)| (Stops::Both, [x - WALL, from, x + WALL, to]))
}

fn pieces(length: f64, doors: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    let starts = [0.0].into_iter().chain(doors.iter().map(|door| door + 0.5 * DOOR));
    starts.zip(doors.iter().map(|door| door - 0.5 * DOOR).chain([length]))
}

/// The robot among `blocks`, with named queries from a start to a goal.
pub(super) fn problem(
    blocks: impl IntoIterator<Item = Block>,
    queries: &[(&str, &[f64], &[f64])],
) -> Result<Problem, SceneError> {
    let mut world = World::fenced([20.0, 10.0, 1.0])?;
    for (stops, [x0, y0, x1, y1]) in blocks {
        let (name, bottom, top) = match stops {
            Stops::Base => ("crate", 0.0, 0.5),
            Stops::Arms => ("shelf", 0.55, 1.0),
            Stops::Both => ("wall", 0.0, 1.0),
        };
        world.solid(name, [x0, y0, bottom], [x1, y1, top])?;
    }
    let queries = queries
        .iter()
        .map(|(name, start, goal)| NamedQuery::new(*name, start.to_vec(), vec![goal.to_vec()]));
    Ok(world.problem(robot()?, Vec::new(), Vec::new()).with_queries(queries.collect()))
}

pub(super) fn keep_query(mut problem: Problem, name: &str) -> Problem {
    let mut queries = std::mem::take(&mut problem.queries);
    queries.retain(|query| query.name == name);
    problem.with_queries(queries)
}
