#![doc = include_str!("../README.md")]

mod box_tree;
mod collect;
mod index;
mod lsh;
mod points;
mod scan;

pub use box_tree::BoxTree;
pub use index::{Neighbor, NeighborIndex};
pub use lsh::{Hit, Lsh};
pub use scan::Scan;

// The crates whose types appear in this one's signatures.
pub use pathlore_cspace as cspace;
