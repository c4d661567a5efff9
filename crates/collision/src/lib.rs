//! Collision checks.

mod allowed;
mod mesh;
mod robot;
mod scene;
mod shape;

pub use allowed::AllowedPairs;
pub use mesh::Mesh;
pub use robot::Robot;
pub use scene::{Obstacle, Scene};
pub use shape::{Part, Shape, ShapeError};
