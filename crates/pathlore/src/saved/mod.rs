//! What outlasts a query, and knows the robot and scene that it holds for.

mod model;
mod roadmap;
mod store;

pub use model::{load_pbh, save_pbh};
pub use roadmap::SavedRoadmap;
pub use store::SavedStore;
