use pathlore_cspace::SimdLevel;

use super::embedding::Embedding;
use super::nodes::Nodes;
use crate::points::Points;

/// A balanced tree of boxes, searched 16 boxes or points at a time, for a [`Space`]'s own metric.
///
/// It knows that circles wrap around and that `q` and `-q` are one rotation. While it is small it
/// is a single leaf, and a query is one SIMD scan.
///
/// [`Space`]: pathlore_cspace::Space
#[derive(Clone, Debug)]
pub struct BoxTree {
    pub(super) embedding: Embedding,
    pub(super) simd: SimdLevel,
    pub(super) points: Points,
    pub(super) nodes: Nodes,
    pub(super) root: usize,
    /// How many levels of branches there are.
    pub(super) height: usize,
    pub(super) leaf_of: Vec<u32>,
    /// The most that rounding has moved any stored point.
    pub(super) rounding: f64,
}
