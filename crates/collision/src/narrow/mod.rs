//! The distance between two shapes in one configuration, for the lanes that spheres leave in doubt.
//!
//! A mesh is a tree of convex hulls. Any direction along which two hulls lie apart bounds their
//! distance from below, so rounding in the search for that direction costs time but no safety.
//! Pieces too close to call are measured in `f64`.

mod approach;
mod crossing;
mod depth;
mod gjk;
mod piece;
mod plane;
mod search;
mod sweep;

pub(crate) use approach::approach;
pub(crate) use piece::PieceId;
pub(crate) use plane::gaps_along;
pub(crate) use search::{Narrow, Question};
pub(crate) use sweep::Sweep;
