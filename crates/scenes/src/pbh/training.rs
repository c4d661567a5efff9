//! Three halls with scattered obstacles.

use pathlore_problem::Problem;

use super::floor::Stops::{Arms, Base, Both};
use super::floor::{self, Block, wall_along_y};
use super::robot::{READY, stand};
use crate::SceneError;

const CLUTTER: &[Block] = &[
    (Base, [2.0, 2.0, 3.5, 3.0]),
    (Arms, [1.5, 6.0, 2.5, 8.0]),
    (Both, [4.5, 4.5, 5.1, 5.1]),
    (Base, [4.0, 7.5, 5.0, 8.5]),
    (Arms, [4.8, 1.0, 5.6, 1.8]),
    (Both, [9.0, 4.0, 9.6, 6.0]),
    (Arms, [10.5, 1.5, 12.0, 2.1]),
    (Base, [10.5, 7.0, 12.0, 8.0]),
    (Arms, [11.3, 4.0, 11.9, 4.6]),
    (Both, [8.5, 8.6, 9.1, 9.2]),
    (Base, [15.0, 1.5, 16.0, 3.5]),
    (Arms, [15.2, 6.5, 15.8, 8.5]),
    (Both, [17.0, 4.5, 18.0, 5.1]),
    (Arms, [17.8, 1.6, 18.4, 2.2]),
    (Base, [17.5, 7.5, 18.5, 8.5]),
];

pub(super) fn problem() -> Result<Problem, SceneError> {
    let walls = wall_along_y(7.0, &[2.5, 7.5]).chain(wall_along_y(13.5, &[5.0]));
    let (a, b) = (stand(1.5, 4.5, 0.0, READY), stand(18.5, 6.3, 0.0, READY));
    floor::problem(walls.chain(CLUTTER.iter().copied()), &[("ab", &a, &b)])
}
