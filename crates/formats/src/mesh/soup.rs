use glam::DMat4;
use pathlore_kinematics::Vec3;

use super::vertex_mean::VertexSum;
use crate::limits;

/// Triangles as a reader collects them.
#[derive(Default)]
pub(super) struct Soup {
    pub(super) vertices: Vec<Vec3>,
    pub(super) triangles: Vec<[u32; 3]>,
    /// Kept only for COLLADA, under OMPL.app's convention.
    pub(super) vertex_sum: VertexSum,
}

impl Soup {
    /// Cuts a face into triangles. `holes` tells where in `corners` each hole's outline begins.
    pub(super) fn add_face(&mut self, corners: &[u32], holes: &[u32]) -> Result<(), String> {
        if corners.len() > limits::CORNERS {
            return Err(format!("the face is over the limit of {} corners", limits::CORNERS));
        }
        if let Some(corner) = corners.iter().find(|&&c| c as usize >= self.vertices.len()) {
            let count = self.vertices.len();
            return Err(format!("a face names vertex {corner}, but there are only {count}"));
        }
        self.make_room(corners.len().saturating_sub(2))?;
        let outline = &corners[..holes.first().map_or(corners.len(), |&start| start as usize)];
        if outline.len() < 3 {
            // A point or a line has no surface.
            return Ok(());
        }
        if corners.len() > 3 && self.clip_ears(corners, outline, holes) {
            return Ok(());
        }
        self.triangles.extend(outline[1..].windows(2).map(|edge| [outline[0], edge[0], edge[1]]));
        Ok(())
    }

    /// Adds the face, unless a fan from its first corner does as well.
    fn clip_ears(&mut self, corners: &[u32], outline: &[u32], holes: &[u32]) -> bool {
        let point =
            |corner: u32| self.vertices[corner as usize] - self.vertices[outline[0] as usize];
        let fan = || outline[1..].windows(2).map(|edge| point(edge[0]).cross(point(edge[1])));
        let Some(normal) = fan().sum::<Vec3>().try_normalize() else { return false };
        if holes.is_empty() && fan().all(|area| area.dot(normal) >= 0.0) {
            return false;
        }
        let (u, v) = normal.any_orthonormal_pair();
        let flat = corners.iter().map(|&corner| [point(corner).dot(u), point(corner).dot(v)]);
        let mut ears: Vec<u32> = Vec::new();
        earcut::Earcut::new().earcut(flat, holes, &mut ears);
        let triangles = ears.as_chunks::<3>().0.iter();
        self.triangles.extend(triangles.map(|ear| ear.map(|index| corners[index as usize])));
        !ears.is_empty()
    }

    /// Adds a copy of `other`, moved by `transform`.
    pub(super) fn add_instance(&mut self, other: &Self, transform: DMat4) -> Result<(), String> {
        self.make_room(other.triangles.len())?;
        let first = self.vertices.len();
        if first + other.vertices.len() > 3 * limits::TRIANGLES {
            return Err(format!(
                "the mesh is over the limit of {} vertices",
                3 * limits::TRIANGLES
            ));
        }
        self.vertices
            .extend(other.vertices.iter().map(|&v| (transform * v.extend(1.0)).truncate()));
        self.triangles.extend(other.triangles.iter().map(|t| t.map(|c| c + first as u32)));
        let VertexSum { sum, count } = other.vertex_sum;
        self.vertex_sum.sum += (transform * sum.extend(count)).truncate();
        self.vertex_sum.count += count;
        Ok(())
    }

    pub(super) fn scale(&mut self, scale: Vec3) {
        self.vertices.iter_mut().for_each(|vertex| *vertex *= scale);
        if scale.element_product() < 0.0 {
            // Keep the outside out.
            self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
    }

    /// The corners of the triangles from number `first` on, each with its triangle's normal.
    pub(super) fn flat_corners(&self, first: usize) -> Vec<(Vec3, Vec3)> {
        let corners = self.triangles[first..].iter().flat_map(|triangle| {
            let [a, b, c] = triangle.map(|corner| self.vertices[corner as usize]);
            let normal = (b - a).cross(c - a).normalize_or_zero();
            [(a, normal), (b, normal), (c, normal)]
        });
        corners.collect()
    }

    pub(super) fn make_room(&self, triangles: usize) -> Result<(), String> {
        if self.triangles.len() + triangles > limits::TRIANGLES {
            return Err(format!("the mesh is over the limit of {} triangles", limits::TRIANGLES));
        }
        Ok(())
    }
}
