//! Shapes as triangles.

use std::f64::consts::{FRAC_PI_2, TAU};

use pathlore_collision::Shape;
use pathlore_kinematics::Vec3;

/// Sides of a round shape.
const SIDES: u32 = 24;
/// Rings of a half ball.
const RINGS: u32 = 6;
/// A cloud is drawn as at most so many boxes.
const CLOUD_BOXES: usize = 20_000;
const BOX_FACES: [[u32; 4]; 6] =
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

#[derive(Default)]
pub(crate) struct Surface {
    pub(crate) vertices: Vec<Vec3>,
    pub(crate) triangles: Vec<[u32; 3]>,
}

impl Surface {
    pub(crate) fn of(shape: &Shape) -> Self {
        match *shape {
            Shape::Box { size } => Self::cuboid(-0.5 * size, 0.5 * size),
            Shape::Sphere { radius } => Self::capsule(radius, 0.0),
            Shape::Capsule { radius, length } => Self::capsule(radius, 0.5 * length),
            Shape::Cylinder { radius, length } => {
                let half = 0.5 * length;
                Self::turned(&[(0.0, -half), (radius, -half), (radius, half), (0.0, half)])
            }
            Shape::Cone { radius, length } => {
                Self::turned(&[(0.0, -0.5 * length), (radius, -0.5 * length), (0.0, 0.5 * length)])
            }
            Shape::Mesh(ref mesh) => {
                Self { vertices: mesh.vertices().to_vec(), triangles: mesh.triangles().to_vec() }
            }
            Shape::Cloud(ref cloud) => {
                let mut all = Self::default();
                for (lower, upper) in cloud.outline(CLOUD_BOXES) {
                    let (own, first) = (Self::cuboid(lower, upper), all.vertices.len() as u32);
                    all.vertices.extend(own.vertices);
                    all.triangles
                        .extend(own.triangles.iter().map(|it| it.map(|corner| first + corner)));
                }
                all
            }
            // Any other shape is drawn as its box. A plane must have been cut down to a square.
            ref other => {
                let (lower, upper) = other.bounds().unwrap_or_default();
                Self::cuboid(lower, upper)
            }
        }
    }

    pub(crate) fn cuboid(lower: Vec3, upper: Vec3) -> Self {
        let side = |corner: usize, axis: usize| [lower, upper][corner >> axis & 1][axis];
        let corner = |corner| Vec3::new(side(corner, 0), side(corner, 1), side(corner, 2));
        let triangles = BOX_FACES.into_iter().flat_map(halves).collect();
        Self { vertices: (0..8).map(corner).collect(), triangles }
    }

    pub(crate) fn corners(&self) -> impl Iterator<Item = [Vec3; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|index| self.vertices[index as usize]))
    }

    fn capsule(radius: f64, half_length: f64) -> Self {
        let upper = (0..=RINGS).map(|ring| {
            let (sin, cos) = (FRAC_PI_2 * f64::from(ring) / f64::from(RINGS)).sin_cos();
            (radius * cos, half_length + radius * sin)
        });
        let lower = upper.clone().rev().map(|(radius, z)| (radius, -z));
        Self::turned(&lower.chain(upper).collect::<Vec<_>>())
    }

    /// What a profile of radii and heights sweeps as it turns about z.
    fn turned(profile: &[(f64, f64)]) -> Self {
        let mut surface = Self::default();
        for (ring, &(radius, z)) in (0..).zip(profile) {
            for side in 0..SIDES {
                let (sin, cos) = (TAU * f64::from(side) / f64::from(SIDES)).sin_cos();
                surface.vertices.push(Vec3::new(radius * cos, radius * sin, z));
                if ring > 0 {
                    let [a, b] = [side, (side + 1) % SIDES].map(|side| ring * SIDES + side);
                    surface.triangles.extend(halves([a - SIDES, b - SIDES, b, a]));
                }
            }
        }
        surface
    }
}

fn halves([a, b, c, d]: [u32; 4]) -> [[u32; 3]; 2] {
    [[a, b, c], [a, c, d]]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn surfaces_enclose_their_shapes_volumes() {
        let (radius, length) = (2.0, 3.0);
        for (shape, expected) in [
            (Shape::Box { size: Vec3::new(1.0, 2.0, 3.0) }, 6.0),
            (Shape::Sphere { radius }, 32.0 / 3.0 * PI),
            (Shape::Cylinder { radius, length }, 12.0 * PI),
            (Shape::Cone { radius, length }, 4.0 * PI),
            (Shape::Capsule { radius, length }, (12.0 + 32.0 / 3.0) * PI),
        ] {
            let cones = |[a, b, c]: [Vec3; 3]| a.dot(b.cross(c)) / 6.0;
            let volume: f64 = Surface::of(&shape).corners().map(cones).sum();
            assert!((0.96..1.001).contains(&(volume / expected)), "{shape:?}: {volume}");
        }
    }
}
