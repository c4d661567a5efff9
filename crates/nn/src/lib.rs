//! Nearest-neighbour queries under insertion and removal.
//!
//! [`BoxTree`] is the fast index for a [`Space`](pathlore_cspace::Space)'s own metric. [`Scan`]
//! takes any metric, and measures every point. [`Lsh`] is approximate, and also finds the points
//! near a motion.
//!
//! ```
//! use pathlore_cspace::{Component, Space};
//! use pathlore_nn::{BoxTree, NeighborIndex};
//!
//! let mut headings = BoxTree::new(&Space::new([Component::Circle])?);
//! headings.insert(&[2.0]);
//! let across_the_seam = headings.insert(&[-3.1]);
//! assert_eq!(headings.nearest(&[3.0]).unwrap().id, across_the_seam);
//! # Ok::<(), pathlore_cspace::SpaceError>(())
//! ```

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
