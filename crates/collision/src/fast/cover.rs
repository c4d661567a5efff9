//! A few balls that together hold a shape. Where they are clear, the shape is.

use pathlore_kinematics::Vec3;

use crate::Shape;
use crate::ball::Ball;
use crate::surface_cover::{MAX_BALLS, cell_centers};

/// Balls that hold all of `shape`, in its own frame: a primitive's volume, a mesh's surface.
pub(super) fn cover(shape: &Shape) -> Vec<Ball> {
    let half = shape.local_box().1;
    match *shape {
        Shape::Mesh(ref mesh) => mesh.cover().to_vec(),
        Shape::Sphere { radius } => vec![Ball { center: Vec3::ZERO, radius }],
        Shape::Box { .. } | Shape::Plane | Shape::Cloud(_) => {
            let mut counts = Vec3::ONE;
            loop {
                let (cell, mut finer) = (half / counts, counts);
                finer[cell.max_position()] += 1.0;
                let squat = cell.max_element() <= 1.5 * cell.min_element();
                if squat || finer.element_product() > MAX_BALLS as f64 {
                    return grid(half, counts, cell.length());
                }
                counts = finer;
            }
        }
        Shape::Cylinder { radius, .. }
        | Shape::Capsule { radius, .. }
        | Shape::Cone { radius, .. } => {
            let slices = (1.5 * half.z / radius.max(f64::MIN_POSITIVE)).ceil();
            let slices = slices.clamp(1.0, MAX_BALLS as f64);
            grid(half, Vec3::new(1.0, 1.0, slices), radius.hypot(half.z / slices))
        }
    }
}

fn grid(half: Vec3, counts: Vec3, radius: f64) -> Vec<Ball> {
    cell_centers(-half, half, counts).map(|center| Ball { center, radius }).collect()
}
