//! Bodies that lie wholly inside closed meshes, where no distance between surfaces shows them.

use pathlore_kinematics::{Pose, Vec3};

use crate::bodies::{Bodies, Mounted, Owner, Pair};
use crate::{Enclosure, Proximity, Shape};

impl Bodies {
    /// Whether nothing is inside a solid mesh at `q`.
    #[inline]
    pub(crate) fn is_outside_solids(&self, q: &[f64]) -> bool {
        !self.has_solids() || self.enclosed(q, true).is_none()
    }

    /// Two bodies of which one is inside a solid mesh of the other at `q`.
    pub(crate) fn contact_within_solid(&self, q: &[f64]) -> Option<Proximity> {
        Some(self.proximity(&self.enclosed(q, true)?.0, 0.0))
    }

    pub(crate) fn enclosure(&self, q: &[f64], only_solids: bool) -> Option<Enclosure> {
        let (_, [inner, outer]) = self.enclosed(q, only_solids)?;
        Some(Enclosure { inner: self.body(inner.owner), outer: self.body(outer.owner) })
    }

    /// A pair with one part inside the other, and those two from the inside out.
    fn enclosed(&self, q: &[f64], only_solids: bool) -> Option<(Pair<'_>, [&Mounted; 2])> {
        let can_enclose = |mounted: &Mounted| {
            mounted.part.shape.mesh().is_some() && (!only_solids || self.is_solid(mounted.owner))
        };
        if !self.robot_parts.iter().chain(&self.scene_parts).any(can_enclose) {
            return None;
        }
        self.rounding_at(q)?;
        let mut frames = vec![Pose::IDENTITY; self.group.frame_count()];
        self.group.place_frames(q, &mut frames);
        // The pairs with an obstacle come first. Where nothing is solid, the others aren't worth a look.
        let counts = |pair: &Pair<'_>| only_solids || matches!(pair.b.owner, Owner::Obstacle(_));
        let mut near =
            self.pairs(0.0).take_while(counts).filter(|pair| pair.rough_gap(&frames) <= 0.0);
        near.find_map(|pair| {
            let is_inside = |[inner, outer]: &[&Mounted; 2]| {
                can_enclose(outer) && encloses(outer, inner, &frames)
            };
            Some((pair, [[pair.a, pair.b], [pair.b, pair.a]].into_iter().find(is_inside)?))
        })
    }
}

/// Where two surfaces don't meet, one point speaks for all that is joined to it.
fn encloses(outer: &Mounted, inner: &Mounted, frames: &[Pose]) -> bool {
    let Shape::Mesh(around) = &outer.part.shape else { return false };
    let place = |mounted: &Mounted| frames[mounted.frame] * mounted.part.pose;
    let pose = place(outer).inv_mul(&place(inner));
    let (center, half) = around.local_box();
    let is_boxed = |point: Vec3| (point - center).abs().cmple(half).all();
    match &inner.part.shape {
        Shape::Plane => false,
        Shape::Cloud(cloud) => {
            let back = pose.inverse();
            let (middle, sides) =
                (back.transform_point(center), glam::DMat3::from_quat(back.rotation).abs() * half);
            let is_inside = |point| {
                around.encloses(pose.transform_point(cloud.tree().point(point))).then_some(())
            };
            cloud.find_point([middle - sides, middle + sides], is_inside).is_some()
        }
        Shape::Mesh(mesh) => {
            let (own_center, own_half) = mesh.local_box();
            let away = (pose.transform_point(own_center) - center).abs() - half;
            away.max_element() <= own_half.length()
                && mesh.shells().iter().any(|shell| {
                    let corners = shell.extremes.map(|corner| pose.transform_point(corner));
                    corners.into_iter().all(is_boxed) && around.encloses(corners[0])
                })
        }
        _ => is_boxed(pose.translation) && around.encloses(pose.translation),
    }
}
