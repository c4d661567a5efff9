use pathlore_problem::Problem;

use crate::SceneError;

/// A built-in scene.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BuiltIn {
    /// The name that [`build`](crate::build) takes.
    pub name: &'static str,
    /// What it is, in one line.
    pub summary: &'static str,
    pub(crate) build: fn() -> Result<Problem, SceneError>,
}

impl BuiltIn {
    pub(crate) const fn new(
        name: &'static str,
        summary: &'static str,
        build: fn() -> Result<Problem, SceneError>,
    ) -> Self {
        Self { name, summary, build }
    }
}
