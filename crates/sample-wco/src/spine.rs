//! The long axis of a body, to lay along a passage.

use pathlore_kinematics::Vec3;

use crate::shapes::Piece;

/// A solid stands for its furthest points in the directions of a cube's corners.
const CORNERS: u32 = 8;
const POWER_ITERATIONS: usize = 32;

/// A line through the middle of a body, in its frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spine {
    pub(crate) center: Vec3,
    /// Of unit length.
    pub(crate) direction: Vec3,
    /// The standard deviation of the body's surface along it.
    pub(crate) spread: f64,
}

/// The moments of a body's surface.
#[derive(Default)]
pub(crate) struct Moments {
    area: f64,
    first: Vec3,
    second: [Vec3; 3],
}

impl Moments {
    pub(crate) fn add(&mut self, piece: &Piece) {
        match piece {
            // The middles of a triangle's sides give its second moments exactly.
            Piece::Facet(it, _) => [(it.a, it.b), (it.b, it.c), (it.c, it.a)]
                .into_iter()
                .for_each(|(from, to)| self.add_point(from.midpoint(to), it.area() / 3.0)),
            Piece::Solid(pose, solid) => {
                let sign = |corner: u32, axis: u32| f64::from(corner >> axis & 1) - 0.5;
                let size = 2.0 * solid.local_support_point(Vec3::ONE).length();
                for corner in 0..CORNERS {
                    let towards = Vec3::from([0, 1, 2].map(|axis| sign(corner, axis)));
                    let point = pose.transform_point(solid.local_support_point(towards));
                    self.add_point(point, size * size / f64::from(CORNERS));
                }
            }
            Piece::Rim(_) => {}
        }
    }

    fn add_point(&mut self, point: Vec3, area: f64) {
        self.area += area;
        self.first += area * point;
        (0..3).for_each(|axis| self.second[axis] += area * point[axis] * point);
    }

    /// The first principal axis at right angles to `normal`, which is a unit vector or zero.
    pub(crate) fn spine(&self, normal: Vec3) -> Option<Spine> {
        let center = self.first / self.area;
        let rows = [0, 1, 2].map(|axis| self.second[axis] / self.area - center[axis] * center);
        let stretch = |direction: Vec3| Vec3::from(rows.map(|row| row.dot(direction)));
        // Any start will do that is on no axis or diagonal.
        let mut direction = Vec3::new(0.7, 0.59, 0.41);
        for _ in 0..POWER_ITERATIONS {
            let next = stretch(direction);
            direction = (next - normal * normal.dot(next)).try_normalize()?;
        }
        Some(Spine { center, direction, spread: stretch(direction).dot(direction).sqrt() })
    }
}
