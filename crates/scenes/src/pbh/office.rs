//! Four rooms on each side of a corridor.

use std::f64::consts::{FRAC_PI_2, PI};

use pathlore_problem::Problem;

use super::floor::Stops::{Arms, Base, Both};
use super::floor::{self, Block, WALL, wall_along_x};
use super::robot::{self, READY, stand};
use crate::SceneError;

const FURNITURE: &[Block] = &[
    (Base, [0.0, 2.4, 2.2, 3.2]),
    (Arms, [2.6, 0.0, 4.9, 0.5]),
    (Base, [7.4, 1.4, 9.0, 2.2]),
    (Arms, [5.1, 0.0, 5.6, 2.4]),
    (Base, [2.4, 7.4, 4.0, 8.2]),
    (Arms, [0.0, 9.5, 3.0, 10.0]),
    (Base, [6.0, 7.4, 7.6, 8.2]),
    (Arms, [9.4, 7.6, 9.9, 10.0]),
    (Base, [12.4, 7.4, 14.0, 8.2]),
    (Arms, [10.1, 9.5, 13.0, 10.0]),
    (Base, [17.8, 6.8, 20.0, 7.6]),
    (Arms, [15.1, 9.5, 17.4, 10.0]),
    (Base, [17.4, 1.4, 19.0, 2.2]),
    (Arms, [7.2, 4.1, 7.8, 4.7]),
    (Base, [12.2, 5.3, 12.8, 5.9]),
];

/// A bench, with a screen on it that has an opening for each arm.
const RACK: &[Block] = &[
    (Arms, [10.1, 0.9, 11.3, 1.0]),
    (Arms, [11.9, 0.9, 12.3, 1.0]),
    (Arms, [12.9, 0.9, 14.0, 1.0]),
    (Base, [10.1, 0.0, 14.0, 0.9]),
];

const SKEWED: robot::Arms = [-1.6, -0.8, 0.9, 0.9, 0.5, 0.3, 0.6, 0.8, -0.7, -0.6];
/// The arms pass through the rack's openings and bend outwards behind its screen.
const HOOKED: robot::Arms = [-0.7, 0.5, 0.2, -1.1, -0.4, 0.7, -0.5, -0.2, 1.1, 0.4];

pub(super) fn problem() -> Result<Problem, SceneError> {
    let corridor = wall_along_x(4.0, &[3.8, 6.2, 13.8, 16.2])
        .chain(wall_along_x(6.0, &[1.2, 8.8, 11.2, 16.2]));
    let partitions = [5.0, 10.0, 15.0].into_iter().flat_map(|x| {
        [(0.0, 3.9), (6.1, 10.0)].map(|(from, to)| (Both, [x - WALL, from, x + WALL, to]))
    });
    let (a, b) = (stand(1.3, 1.2, 0.0, READY), stand(18.5, 8.8, PI, SKEWED));
    let c = stand(12.1, 1.35, -FRAC_PI_2, HOOKED);
    let (d, e) = (stand(2.0, 5.0, 0.0, READY), stand(10.3, 5.0, PI, READY));
    let (f, g) = (stand(7.0, 9.0, 0.0, READY), stand(7.4, 9.0, PI, READY));
    floor::problem(
        corridor.chain(partitions).chain(FURNITURE.iter().chain(RACK).copied()),
        &[
            ("ab", &a, &b),
            ("ba", &b, &a),
            ("ac", &a, &c),
            ("cb", &c, &b),
            ("de", &d, &e),
            ("fg", &f, &g),
        ],
    )
}

pub(super) fn only(query: &str) -> Result<Problem, SceneError> {
    Ok(floor::keep_query(problem()?, query))
}
