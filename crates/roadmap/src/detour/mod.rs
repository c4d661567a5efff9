//! Short searches across a gap that the local planner can't cross.

mod jitter;
mod route;
mod seam;
mod trees;
mod walk;

pub use route::RouteDetour;
pub use seam::Detour;
pub use trees::TreeDetour;
pub use walk::WalkDetour;
