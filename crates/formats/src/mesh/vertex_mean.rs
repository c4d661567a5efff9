//! The vertices whose mean OMPL.app takes for a robot's origin: one for each distinct pair of a
//! position and a normal.

use std::collections::HashSet;

use pathlore_kinematics::Vec3;

/// Normals that agree to this many parts are one.
const NORMAL_GRID: f64 = 1e5;

/// A sum of vertices.
#[derive(Clone, Copy, Default)]
pub(super) struct VertexSum {
    pub(super) sum: Vec3,
    pub(super) count: f64,
}

impl VertexSum {
    /// Adds each distinct pair of a position and a normal once.
    pub(super) fn add_distinct(&mut self, corners: impl IntoIterator<Item = (Vec3, Vec3)>) {
        let mut seen = HashSet::new();
        for (position, normal) in corners {
            // OMPL.app holds positions as `f32`. Adding zero turns -0 into 0.
            let place = position.to_array().map(|value| (value as f32 + 0.0).to_bits());
            if seen.insert((
                place,
                normal.to_array().map(|value| (value * NORMAL_GRID).round() as i32),
            )) {
                self.sum += position;
                self.count += 1.0;
            }
        }
    }

    pub(super) fn mean(self) -> Vec3 {
        self.sum / self.count.max(1.0)
    }
}
