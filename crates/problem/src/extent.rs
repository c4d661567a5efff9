//! Boxes around shapes.

use pathlore_collision::{Part, Shape};
use pathlore_kinematics::Vec3;

/// The least and greatest corner of a box around `parts`, aligned with their frame.
///
/// Planes, which no box holds, are left out.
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
    let corners = |(lower, upper): (Vec3, Vec3)| {
        (0..8).map(move |corner: usize| {
            let side = |axis: usize| [lower, upper][corner >> axis & 1][axis];
            pose.transform_point(Vec3::new(side(0), side(1), side(2)))
        })
    };
    match *part.shape() {
        Shape::Mesh(ref mesh) => {
            mesh.vertices().iter().map(|&vertex| pose.transform_point(vertex)).collect()
        }
        Shape::Sphere { radius } => vec![pose.translation - radius, pose.translation + radius],
        ref other => other.bounds().into_iter().flat_map(corners).collect(),
    }
}
