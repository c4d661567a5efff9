#![doc = include_str!("../README.md")]

mod cell;
mod depth;
mod error;
mod parting;
mod ways_out;

pub use cell::{Cell, Lift, Passage};
pub use error::{Contact, ContactError};
pub use parting::{Breach, BreachKind};

// The crates whose types appear in this one's signatures.
pub use {
    pathlore_collision as collision, pathlore_cspace as cspace, pathlore_kinematics as kinematics,
};
