use parry3d_f64::shape::Triangle;
use pathlore_collision::Part;
use pathlore_kinematics::{Bounds, Pose, Vec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::shapes::Piece;

/// A piece is in the plane of a flat region if it is within this share of the region's size.
const IN_PLANE: f64 = 1e-9;

/// The pieces of a scene that matter to one region, indexed by their boxes.
pub(crate) struct Obstacles {
    pub(crate) pieces: Vec<Piece>,
    index: RTree<GeomWithData<Rectangle<[f64; 3]>, u32>>,
}

impl Obstacles {
    pub(crate) fn new<'a>(parts: impl IntoIterator<Item = &'a Part>, region: Bounds) -> Self {
        let size = region.upper - region.lower;
        let (flat, slack) = (size.cmpeq(Vec3::ZERO), IN_PLANE * size.length());
        let across = Vec3::select(flat, Vec3::ONE, Vec3::ZERO);
        let (mut pieces, mut boxes) = (Vec::new(), Vec::new());
        let mut add = |piece: Piece| {
            let [lower, upper] = piece.corners();
            // The floor under a planar robot is near everywhere, and never in the way.
            let misses = lower.cmpgt(region.upper + slack) | upper.cmplt(region.lower - slack);
            if !(misses & flat).any() && lower.is_finite() && upper.is_finite() {
                let bounds = Rectangle::from_corners(lower.to_array(), upper.to_array());
                boxes.push(GeomWithData::new(bounds, pieces.len() as u32));
                pieces.push(piece);
            }
        };
        for piece in parts.into_iter().flat_map(|part| Piece::of(part, Pose::IDENTITY)) {
            match piece {
                // A triangle in the plane hides no line of it, so its edges stand in as walls.
                Piece::Facet(Triangle { a, b, c }, _)
                    if flat.any()
                        && [a, b, c]
                            .iter()
                            .all(|&p| (p - region.lower).dot(across).abs() <= slack) =>
                {
                    let up = size.length() * across;
                    for (from, to) in [(a, b), (b, c), (c, a)] {
                        add(Piece::facet([from - up, to - up, to + up]));
                        add(Piece::facet([from - up, to + up, from + up]));
                    }
                }
                piece => add(piece),
            }
        }
        Self { pieces, index: RTree::bulk_load(boxes) }
    }

    /// The pieces whose boxes come within `radius` of `point` on every axis.
    pub(crate) fn around(&self, point: Vec3, radius: f64) -> impl Iterator<Item = u32> {
        let cube = AABB::from_corners((point - radius).to_array(), (point + radius).to_array());
        self.index.locate_in_envelope_intersecting(cube).map(|found| found.data)
    }
}
