#![doc = include_str!("../README.md")]

mod adaptive;
mod bridge;
mod gaussian;
mod mixture;
mod obstacle_based;
mod ray;
mod selector;

pub use adaptive::AdaptiveHybrid;
pub use bridge::Bridge;
pub use gaussian::Gaussian;
pub use mixture::Mixture;
pub use obstacle_based::ObstacleBased;
pub use selector::Selector;

// The crates whose types appear in this one's signatures.
pub use {pathlore_bandit as bandit, pathlore_cspace as cspace};
