//! Contact as seen by other means than the checkers': the plain walk of the tree, and the distances
//! from some points of each shape to the other shapes. It can miss a contact, but invents none.

use parry3d_f64::query::PointQuery;
use parry3d_f64::shape::Triangle;
use pathlore_collision::{Part, Shape};
use pathlore_kinematics::{Pose, Vec3};

/// The point of `part` on its `carrier` that lies furthest along `direction`.
pub(super) fn furthest(part: &Part, carrier: Pose, direction: Vec3) -> Vec3 {
    let pose = carrier * part.pose();
    let way = pose.rotation.conjugate() * direction;
    let rim = |radius: f64, z: f64| (way.truncate().normalize_or_zero() * radius).extend(z);
    let best =
        |points: &[Vec3]| *points.iter().max_by(|a, b| a.dot(way).total_cmp(&b.dot(way))).unwrap();
    pose.transform_point(match *part.shape() {
        Shape::Sphere { radius } => way * radius,
        Shape::Box { size } => 0.5 * size * way.signum(),
        Shape::Cylinder { radius, length } => rim(radius, 0.5 * length * way.z.signum()),
        Shape::Capsule { radius, length } => way * radius + Vec3::Z * 0.5 * length * way.z.signum(),
        Shape::Cone { radius, length } => {
            best(&[rim(radius, -0.5 * length), Vec3::Z * 0.5 * length])
        }
        Shape::Mesh(ref mesh) => best(mesh.vertices()),
        ref other => panic!("no link is a {other:?}"),
    })
}

/// At least the distance from `point` to `part` on its `carrier`.
pub(super) fn distance(point: Vec3, part: &Part, carrier: Pose) -> f64 {
    let p = (carrier * part.pose()).inverse_transform_point(point);
    let beyond = |gaps: Vec3| gaps.max(Vec3::ZERO).length();
    let across = p.truncate().length();
    match *part.shape() {
        Shape::Sphere { radius } => p.length() - radius,
        Shape::Box { size } => beyond(p.abs() - 0.5 * size),
        Shape::Cylinder { radius, length } => {
            beyond(Vec3::new(across - radius, 0.0, p.z.abs() - 0.5 * length))
        }
        Shape::Capsule { radius, length } => {
            beyond(Vec3::new(across, 0.0, p.z.abs() - 0.5 * length)) - radius
        }
        // Only its base and its axis count.
        Shape::Cone { radius, length } => {
            beyond(Vec3::new(across - radius, 0.0, (p.z + 0.5 * length).abs()))
                .min(beyond(Vec3::new(across, 0.0, p.z.abs() - 0.5 * length)))
        }
        Shape::Mesh(ref mesh) => {
            let corners = |indices: &[u32; 3]| indices.map(|index| mesh.vertices()[index as usize]);
            let triangles = mesh.triangles().iter().map(corners).map(Triangle::from);
            let distances = triangles.map(|t| t.project_local_point(p, true).point.distance(p));
            distances.fold(f64::INFINITY, f64::min)
        }
        Shape::Plane => p.z.abs(),
        ref other => panic!("the oracle knows no {other:?}"),
    }
}
