//! Angles without limits. A `.path` file turns them the short way; all else, as they are written.

use std::f64::consts::{PI, TAU};

use pathlore_cspace::wrap_angle;
use pathlore_kinematics::{JointKind, Quat, Tree};

/// A turn this near to half of a circle could be rounded into going the other way.
const LONGEST_TURN: f64 = PI - 1e-6;
/// Rows that one motion may be cut into.
const MOST_PIECES: f64 = 10_000.0;

/// The columns of a path that turn.
#[derive(Default)]
pub(crate) struct Turns {
    width: usize,
    headings: Vec<usize>,
    /// The headings, and the continuous joints.
    circles: Vec<usize>,
    /// The first column of each quaternion.
    rotations: Vec<usize>,
}

impl Turns {
    pub(crate) fn new(tree: &Tree, joints: &[usize]) -> Self {
        let mut turns = Self::default();
        for joint in joints.iter().filter_map(|&joint| tree.joints().get(joint)) {
            turns.width += joint.kind.variable_count();
            match joint.kind {
                JointKind::Continuous => turns.circles.push(turns.width - 1),
                JointKind::Planar => turns.headings.push(turns.width - 1),
                JointKind::Floating => turns.rotations.push(turns.width - 4),
                _ => {}
            }
        }
        turns.circles.extend(&turns.headings);
        turns
    }

    /// Adds whole turns to `rows`, so that they say what a `.path` file means by them.
    pub(crate) fn read_short(&self, rows: &mut [Vec<f64>]) {
        for &column in &self.circles {
            let mut previous: Option<f64> = None;
            for angle in rows.iter_mut().filter_map(|row| row.get_mut(column)) {
                if let Some(turn) = previous.map(|p| *angle - p).filter(|turn| turn.abs() > PI) {
                    *angle -= TAU * (turn / TAU).round();
                }
                previous = Some(*angle);
            }
        }
    }

    /// The rows of a `.path` file with the same motion as `path`. Continuous joints stay unwrapped,
    /// which is right for a reader that turns the short way and for one that doesn't.
    pub(crate) fn written_short(&self, path: &[Vec<f64>]) -> Result<Vec<Vec<f64>>, String> {
        if let Some(row) = path.iter().find(|row| row.len() != self.width) {
            let (count, width) = (row.len(), self.width);
            return Err(format!("a row has {count} numbers, but the problem plans {width}"));
        }
        let mut rows = Vec::from_iter(path.first().cloned());
        for (from, to) in path.iter().zip(path.iter().skip(1)) {
            let turn = self.circles.iter().map(|&c| (to[c] - from[c]).abs()).fold(0.0, f64::max);
            let pieces = (turn / LONGEST_TURN).ceil();
            if pieces > MOST_PIECES {
                return Err(format!("a joint turns by {turn} in one motion; save it as .csv"));
            }
            rows.extend(
                (1..pieces as u32).map(|at| self.between(from, to, f64::from(at) / pieces)),
            );
            rows.push(to.clone());
        }
        for row in &mut rows {
            self.headings.iter().for_each(|&column| row[column] = wrap_angle(row[column]));
        }
        Ok(rows)
    }

    fn between(&self, from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
        let mut row: Vec<f64> = from.iter().zip(to).map(|(a, b)| a + share * (b - a)).collect();
        for &at in &self.rotations {
            let turned = Quat::from_slice(&from[at..]).slerp(Quat::from_slice(&to[at..]), share);
            turned.normalize().write_to_slice(&mut row[at..]);
        }
        row
    }
}
