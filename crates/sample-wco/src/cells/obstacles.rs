use parry3d_f64::shape::Triangle;
use pathlore_collision::Part;
use pathlore_kinematics::{Bounds, Pose, Vec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::WcoError;
use crate::shapes::Piece;
use crate::stop::Stop;

/// A piece is in the plane of a flat region if it is within this share of the region's size.
const IN_PLANE: f64 = 1e-9;
/// Loading a tree can't be broken off, so each holds only about a millisecond's worth of pieces.
const PIECES_PER_TREE: usize = 4096;

/// The pieces of a scene that matter to one region, indexed by their boxes.
pub(crate) struct Obstacles {
    pub(crate) pieces: Vec<Piece>,
    trees: Vec<RTree<GeomWithData<Rectangle<[f64; 3]>, u32>>>,
}

impl Obstacles {
    pub(crate) fn new<'a>(
        parts: impl IntoIterator<Item = &'a Part>,
        region: Bounds,
        stop: &Stop<'_>,
    ) -> Result<Self, WcoError> {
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
        for part in parts {
            let part = part.bounded(region.lower.midpoint(region.upper), size.length());
            for piece in Piece::of(&part, Pose::IDENTITY, stop)? {
                stop.after(1)?;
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
        }
        let load = |some: &[_]| stop.after(some.len()).map(|()| RTree::bulk_load(some.to_vec()));
        let trees = boxes.chunks(PIECES_PER_TREE).map(load).collect::<Result<_, _>>()?;
        Ok(Self { pieces, trees })
    }

    /// The pieces whose boxes come within `radius` of `point` on every axis.
    pub(crate) fn around(&self, point: Vec3, radius: f64) -> impl Iterator<Item = u32> {
        let cube = AABB::from_corners((point - radius).to_array(), (point + radius).to_array());
        let found =
            self.trees.iter().flat_map(move |tree| tree.locate_in_envelope_intersecting(cube));
        found.map(|found| found.data)
    }
}
