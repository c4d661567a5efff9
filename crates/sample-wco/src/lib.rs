#![doc = include_str!("../README.md")]

mod cells;
mod channels;
mod features;
mod importance;
mod lift;
mod oracle;
mod region;
mod settings;
mod shapes;
mod spine;
mod stop;
#[cfg(test)]
mod tests;
mod workspace;

pub use features::Feature;
pub use importance::Wis;
pub use oracle::{Channel, Wco};
pub use settings::{FeatureSet, LinkSet, WcoError, WcoSettings};

// The crates whose types appear in this one's signatures.
pub use {
    pathlore_collision as collision, pathlore_cspace as cspace, pathlore_kinematics as kinematics,
};
