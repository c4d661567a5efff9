//! Boxes around shapes.

use pathlore_collision::{Part, Shape};
use pathlore_kinematics::Vec3;

/// The least and greatest corner of a box around `parts`, aligned with their frame.
#[must_use]
pub fn extent(parts: &[Part]) -> Option<(Vec3, Vec3)> {
    around(parts.iter().flat_map(hull))
}

pub(crate) fn around(points: impl Iterator<Item = Vec3>) -> Option<(Vec3, Vec3)> {
    points.map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// Points whose hull holds `part`.
fn hull(part: &Part) -> Vec<Vec3> {
    let pose = part.pose();
    let half = match *part.shape() {
        Shape::Mesh(ref mesh) => {
            return mesh.vertices().iter().map(|&vertex| pose.transform_point(vertex)).collect();
        }
        Shape::Sphere { radius } => {
            return vec![pose.translation - radius, pose.translation + radius];
        }
        Shape::Box { size } => 0.5 * size,
        Shape::Cylinder { radius, length } | Shape::Cone { radius, length } => {
            Vec3::new(radius, radius, 0.5 * length)
        }
        Shape::Capsule { radius, length } => Vec3::new(radius, radius, 0.5 * length + radius),
        _ => Vec3::ZERO,
    };
    let signs =
        |corner: u8| Vec3::from([1, 2, 4].map(|bit| if corner & bit == 0 { -1.0 } else { 1.0 }));
    (0..8).map(|corner| pose.transform_point(half * signs(corner))).collect()
}
