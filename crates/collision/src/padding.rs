//! Shapes that are grown to keep a link further from the scene.

use foldhash::HashMap;
use pathlore_kinematics::Vec3;

use crate::shape_error::MAX_LENGTH;
use crate::{Mesh, Part, Shape, ShapeError};

/// How a link's shapes grow when it is checked against the scene, as with MoveIt's link scale and
/// padding. The default leaves them as they are.
///
/// Each shape is scaled about its own centre, and then its faces move outwards: a box stays a box.
/// A mesh's centre is the mean of its vertices, and each vertex moves along its normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Padding {
    scale: f64,
    distance: f64,
}

impl Default for Padding {
    fn default() -> Self {
        Self { scale: 1.0, distance: 0.0 }
    }
}

impl Padding {
    /// A `scale` above zero, and a `distance` in metres of zero or more.
    pub fn new(scale: f64, distance: f64) -> Result<Self, ShapeError> {
        if !(scale > 0.0 && scale <= MAX_LENGTH) {
            Err(ShapeError::BadScale(scale))
        } else if !(0.0..=MAX_LENGTH).contains(&distance) {
            Err(ShapeError::BadSize { what: "padding", value: distance })
        } else {
            Ok(Self { scale, distance })
        }
    }

    /// The factor on every size.
    #[must_use]
    pub fn scale(self) -> f64 {
        self.scale
    }

    /// How far the surface then moves outwards, in metres.
    #[must_use]
    pub fn distance(self) -> f64 {
        self.distance
    }

    pub(crate) fn apply(self, part: &Part) -> Part {
        let one_side = |size: f64| (size * self.scale + self.distance).min(MAX_LENGTH);
        let both_sides = |size: f64| (size * self.scale + 2.0 * self.distance).min(MAX_LENGTH);
        let shape = match part.shape {
            Shape::Sphere { radius } => Shape::Sphere { radius: one_side(radius) },
            Shape::Box { size } => Shape::Box { size: size.map(both_sides) },
            Shape::Cylinder { radius, length } => {
                Shape::Cylinder { radius: one_side(radius), length: both_sides(length) }
            }
            Shape::Cone { radius, length } => {
                Shape::Cone { radius: one_side(radius), length: both_sides(length) }
            }
            Shape::Capsule { radius, length } => Shape::Capsule {
                radius: one_side(radius),
                length: (length * self.scale).min(MAX_LENGTH),
            },
            Shape::Mesh(ref mesh) => Shape::Mesh(self.grow(mesh)),
            Shape::Plane | Shape::Cloud(_) => part.shape.clone(),
        };
        Part { shape, pose: part.pose }
    }

    fn grow(self, mesh: &Mesh) -> Mesh {
        let center = mesh.vertices().iter().sum::<Vec3>() / mesh.vertices().len() as f64;
        let moved = |(&vertex, normal): (&Vec3, Vec3)| {
            let vertex = center + (vertex - center) * self.scale + normal * self.distance;
            vertex.clamp(Vec3::splat(-MAX_LENGTH), Vec3::splat(MAX_LENGTH))
        };
        let normals = vertex_normals(mesh);
        let vertices: Vec<Vec3> = mesh.vertices().iter().zip(normals).map(moved).collect();
        Mesh::new(&vertices, mesh.triangles()).expect("the vertices are in range")
    }
}

/// At each vertex, the mean of its triangles' outward normals, weighted by their angles there.
fn vertex_normals(mesh: &Mesh) -> impl Iterator<Item = Vec3> {
    let mut sums = vec![Vec3::ZERO; mesh.vertices().len()];
    let triangles = mesh.triangles().iter().zip(mesh.all_corners());
    for ((indices, corners), side) in triangles.zip(outer_sides(mesh)) {
        let [a, b, c] = corners;
        let normal = side * (b - a).cross(c - a).normalize_or_zero();
        for (corner, &vertex) in indices.iter().enumerate() {
            let [u, v] = [1, 2].map(|step| corners[(corner + step) % 3] - corners[corner]);
            sums[vertex as usize] += normal * u.cross(v).length().atan2(u.dot(v));
        }
    }
    sums.into_iter().map(Vec3::normalize_or_zero)
}

/// For each triangle, 1 if its winding faces outwards and else -1.
///
/// Mirrored and carelessly exported meshes are wound inside out, and padding must not shrink them.
fn outer_sides(mesh: &Mesh) -> Vec<f64> {
    let edges = |triangle: usize| {
        let [a, b, c] = mesh.triangles()[triangle];
        [(a, b), (b, c), (c, a)].map(|(from, to)| ((from.min(to), from.max(to)), from < to))
    };
    let mut users: HashMap<(u32, u32), Vec<(usize, bool)>> = HashMap::default();
    let mut sides = vec![0.0; mesh.triangles().len()];
    for triangle in 0..sides.len() {
        for (edge, rises) in edges(triangle) {
            users.entry(edge).or_default().push((triangle, rises));
        }
    }
    for first in 0..sides.len() {
        if sides[first] != 0.0 {
            continue;
        }
        // Neighbours that agree run along their edge in opposite directions.
        let (mut shell, mut next) = (vec![first], 0);
        sides[first] = 1.0;
        while let Some(&triangle) = shell.get(next) {
            for (edge, rises) in edges(triangle) {
                let [a, b] = users[&edge][..] else { continue };
                let (other, also_rises) = if a.0 == triangle { b } else { a };
                if sides[other] == 0.0 {
                    sides[other] =
                        if rises == also_rises { -sides[triangle] } else { sides[triangle] };
                    shell.push(other);
                }
            }
            next += 1;
        }
        let corners = |&triangle: &usize| mesh.corners(triangle as u32);
        let center = shell.iter().flat_map(corners).sum::<Vec3>() / (3 * shell.len()) as f64;
        let cone = |triangle: &usize| {
            let [a, b, c] = corners(triangle).map(|corner| corner - center);
            sides[*triangle] * a.dot(b.cross(c))
        };
        // A flat shell has no inside, and keeps its winding.
        let size = shell.iter().flat_map(corners).map(|p| p.distance(center)).fold(0.0, f64::max);
        if shell.iter().map(cone).sum::<f64>() < -1e-9 * size.powi(3) {
            shell.iter().for_each(|&triangle| sides[triangle] *= -1.0);
        }
    }
    sides
}
