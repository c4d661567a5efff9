#![doc = include_str!("../README.md")]

mod allowed;
mod ball;
mod bodies;
mod carving;
mod checker;
mod cloud;
mod convex;
mod enclosure;
mod fast;
mod hull_tree;
mod mesh;
mod narrow;
mod padding;
mod pair;
mod reference;
mod robot;
mod scene;
mod self_contacts;
mod shape;
mod shape_error;
mod shells;
mod simplex;
mod surface_cover;

pub use allowed::AllowedPairs;
pub use checker::{
    Body, CONTACT_DISTANCE, Checker, CheckerError, CheckerSettings, Enclosure, Proximity,
};
pub use cloud::{Cloud, Intrinsics};
pub use fast::FastChecker;
pub use mesh::Mesh;
pub use padding::Padding;
pub use pair::PairChecker;
pub use reference::ReferenceChecker;
pub use robot::Robot;
pub use scene::{Obstacle, Scene};
pub use self_contacts::SelfContacts;
pub use shape::{Part, Shape};
pub use shape_error::ShapeError;

// The crates whose types appear in this one's signatures.
pub use {pathlore_cspace as cspace, pathlore_kinematics as kinematics};
