//! Five aisles, joined at alternate ends, each with two baffles.

use pathlore_problem::Problem;

use super::floor::Stops::{Arms, Base, Both};
use super::floor::{self, WALL};
use super::robot::{READY, stand};
use crate::SceneError;

const AISLE: f64 = 4.0;
/// The way from one aisle to the next.
const GAP: f64 = 1.2;
/// The way past a baffle, up to the middle of the wall.
const BYPASS: f64 = 1.6;

pub(super) fn problem() -> Result<Problem, SceneError> {
    let mut blocks = Vec::new();
    for aisle in 0..5 {
        let (left, right) = (AISLE * aisle as f64, AISLE * (aisle + 1) as f64);
        if aisle < 4 {
            let (from, to) = if aisle % 2 == 0 { (0.0, 10.0 - GAP) } else { (GAP, 10.0) };
            blocks.push((Both, [right - WALL, from, right + WALL, to]));
        }
        for (turn, y) in (aisle..).zip([3.3, 6.7]) {
            let (from, to) =
                if turn % 2 == 0 { (left + BYPASS, right) } else { (left, right - BYPASS) };
            blocks.push(([Both, Arms, Base][turn % 3], [from, y - WALL, to, y + WALL]));
        }
    }
    let (a, b) = (stand(1.5, 1.5, 0.0, READY), stand(18.5, 9.0, 0.0, READY));
    floor::problem(blocks, &[("ab", &a, &b), ("ba", &b, &a)])
}

pub(super) fn back() -> Result<Problem, SceneError> {
    Ok(floor::keep_query(problem()?, "ba"))
}
