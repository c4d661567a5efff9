use pathlore_cspace::lanes::{LANES, LaneSet, Lanes, Simd, SimdBase, Wide};
use pathlore_kinematics::lanes::{ShortPose, WideVec};

use super::primitive::{squared_distance_to_box, squared_distance_to_cylinder};
use crate::Shape;
use crate::bodies::{Bodies, Mounted};

/// Bounds the rounding in the lanes' work on a scene part, per metre of its magnitude.
const ROUNDING: f64 = 2e-6;

/// A scene part as the lanes see it: a box or cylinder around it, grown by `rounding`.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) from_world: ShortPose,
    pub(super) half: [f32; 3],
    pub(super) rounding: f32,
    pub(super) pad: f32,
    pub(super) kind: Kind,
    /// Whether a robot's sphere that meets the outline is sure to be in contact.
    pub(super) is_exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Box,
    Cylinder,
    Mesh,
    Cloud,
}

impl Target {
    fn new(mounted: &Mounted, bodies: &Bodies) -> Self {
        let part = &mounted.part;
        let (half, rounding) = part.shape.rounded_box();
        let kind = match part.shape {
            Shape::Sphere { .. } | Shape::Capsule { .. } | Shape::Box { .. } | Shape::Plane => {
                Kind::Box
            }
            Shape::Cylinder { .. } | Shape::Cone { .. } => Kind::Cylinder,
            Shape::Mesh(ref mesh) => {
                mesh.hull_tree();
                Kind::Mesh
            }
            Shape::Cloud(ref cloud) => {
                cloud.index();
                Kind::Cloud
            }
        };
        let outlined = matches!(part.shape, Shape::Cone { .. } | Shape::Mesh(_) | Shape::Cloud(_));
        Self {
            from_world: part.pose.inverse().into(),
            half: half.as_vec3().to_array(),
            rounding: rounding as f32,
            pad: (ROUNDING * part.magnitude() + mounted.rounding) as f32,
            kind,
            is_exact: !outlined && !bodies.exempts_any(mounted.owner),
        }
    }

    /// The squared distance from `point`, in a primitive's frame, to its outline before rounding.
    #[inline(always)]
    pub(super) fn squared_distance<S: Simd>(&self, point: WideVec<S>) -> Wide<S> {
        if self.kind == Kind::Cylinder {
            squared_distance_to_cylinder(point, self.half)
        } else {
            squared_distance_to_box(point, self.half)
        }
    }
}

/// A box aligned with the world's axes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Region {
    pub(super) lower: [f32; 3],
    pub(super) upper: [f32; 3],
}

/// Up to 16 boxes, each around a target or, on a branch, around another node.
#[derive(Clone, Debug)]
pub(super) struct Node {
    lower: [Lanes; 3],
    upper: [Lanes; 3],
    pub(super) children: [u32; LANES],
    used: LaneSet,
    pub(super) is_branch: bool,
}

impl Node {
    /// The children whose boxes meet `region`.
    #[inline(always)]
    pub(super) fn overlapping<S: Simd>(&self, simd: S, region: &Region) -> LaneSet {
        let above = WideVec::load(simd, &self.lower).minus(WideVec::splat(simd, region.upper));
        let below = WideVec::splat(simd, region.lower).minus(WideVec::load(simd, &self.upper));
        let apart = above.x.max(below.x).max(above.y.max(below.y)).max(above.z.max(below.z));
        LaneSet::at_most(apart, Wide::splat(simd, 0.0)).and(self.used)
    }

    /// The squared distance from `point` to the box of one child.
    #[inline(always)]
    pub(super) fn squared_distance<S: Simd>(&self, child: usize, point: WideVec<S>) -> Wide<S> {
        let (lower, upper) = (&self.lower, &self.upper);
        let nearest = WideVec {
            x: point.x.max(lower[0].0[child]).min(upper[0].0[child]),
            y: point.y.max(lower[1].0[child]).min(upper[1].0[child]),
            z: point.z.max(lower[2].0[child]).min(upper[2].0[child]),
        };
        let offset = point.minus(nearest);
        offset.dot(offset)
    }
}

/// The scene's parts under a 16-way tree of boxes, whose root is the last node.
#[derive(Clone, Debug, Default)]
pub(super) struct SceneModel {
    /// One for each of the scene's parts, in their order.
    pub(super) targets: Vec<Target>,
    pub(super) nodes: Vec<Node>,
}

impl SceneModel {
    pub(super) fn rebuild(&mut self, bodies: &Bodies) {
        self.targets.clear();
        self.targets.extend(bodies.scene_parts.iter().map(|part| Target::new(part, bodies)));
        let parts = bodies.scene_parts.iter().zip(&self.targets);
        let regions = parts.map(|(mounted, target)| {
            let (center, half) = mounted.part.bounding_box();
            let half = half + f64::from(target.pad);
            let (lower, upper) = (center - half, center + half);
            Region { lower: lower.as_vec3().to_array(), upper: upper.as_vec3().to_array() }
        });
        let mut entries: Vec<(Region, u32)> = regions.zip(0..).collect();
        self.nodes.clear();
        self.add_node(&mut entries);
    }

    /// Adds the node over `entries`, after all below it, and returns its box and index.
    fn add_node(&mut self, entries: &mut [(Region, u32)]) -> (Region, u32) {
        let is_branch = entries.len() > LANES;
        let mut branches = Vec::new();
        if is_branch {
            // Children are filled to a power of 16, so that few lanes go unused.
            let child_size = LANES.pow((entries.len() - 1).ilog(LANES));
            sort_into_runs(entries, child_size);
            branches.extend(entries.chunks_mut(child_size).map(|run| self.add_node(run)));
        }
        let children: &[(Region, u32)] = if is_branch { &branches } else { entries };
        let used = LaneSet::first(children.len());
        let (lower, upper) = Default::default();
        let mut node = Node { lower, upper, children: [0; LANES], used, is_branch };
        for (lane, (region, index)) in children.iter().enumerate() {
            node.children[lane] = *index;
            for axis in 0..3 {
                node.lower[axis].0[lane] = region.lower[axis];
                node.upper[axis].0[lane] = region.upper[axis];
            }
        }
        self.nodes.push(node);
        (union(children), self.nodes.len() as u32 - 1)
    }
}

/// Orders `entries` so that each run of `run` of them is compact.
fn sort_into_runs(entries: &mut [(Region, u32)], run: usize) {
    if entries.len() <= run {
        return;
    }
    let whole = union(entries);
    let axis = (glam::Vec3::from(whole.upper) - glam::Vec3::from(whole.lower)).max_position();
    let middle = |(region, _): &(Region, u32)| region.lower[axis] + region.upper[axis];
    let first = entries.len().div_ceil(run) / 2 * run;
    entries.select_nth_unstable_by(first, |a, b| middle(a).total_cmp(&middle(b)));
    let (first, second) = entries.split_at_mut(first);
    sort_into_runs(first, run);
    sort_into_runs(second, run);
}

fn union(entries: &[(Region, u32)]) -> Region {
    let lower = entries.iter().fold(glam::Vec3::INFINITY, |all, (r, _)| all.min(r.lower.into()));
    let upper =
        entries.iter().fold(glam::Vec3::NEG_INFINITY, |all, (r, _)| all.max(r.upper.into()));
    Region { lower: lower.to_array(), upper: upper.to_array() }
}
