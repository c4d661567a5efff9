#![doc = include_str!("../README.md")]

mod anc;
mod localrand;
mod pbh;
mod shelf;
mod wco;
mod world;

use pathlore_collision::ShapeError;
use pathlore_kinematics::TreeError;
use pathlore_problem::Problem;

// The crates whose types appear in this one's signatures.
pub use {
    pathlore_collision as collision, pathlore_kinematics as kinematics, pathlore_problem as problem,
};

#[cfg(feature = "formats")]
pub use pathlore_formats as formats;

/// The scene that `pathlore plan` solves when it is given none.
pub const DEFAULT: &str = "shelf";

/// A built-in scene.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BuiltIn {
    /// The name that [`build`] takes.
    pub name: &'static str,
    /// What it is, in one line.
    pub summary: &'static str,
    build: fn() -> Result<Problem, SceneError>,
}

/// Why a scene can't be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SceneError {
    /// No scene has this name.
    #[error("there is no built-in scene `{0}`; `pathlore scenes` lists them")]
    Unknown(String),
    /// The scene takes a number, and this is not one that it takes.
    #[error("`{name}` must end in a whole number from {least} to {most}")]
    BadNumber {
        /// The name as given.
        name: String,
        /// The least number.
        least: usize,
        /// The greatest number.
        most: usize,
    },
    /// Its robot is malformed.
    #[error(transparent)]
    Tree(#[from] TreeError),
    /// One of its shapes is malformed.
    #[error(transparent)]
    Shape(#[from] ShapeError),
}

impl BuiltIn {
    const fn new(
        name: &'static str,
        summary: &'static str,
        build: fn() -> Result<Problem, SceneError>,
    ) -> Self {
        Self { name, summary, build }
    }
}

const SHELF: BuiltIn = BuiltIn::new(
    "shelf",
    "a 7-joint arm reaches from the table into a shelf, between two cans",
    shelf::problem,
);

/// Every built-in scene.
pub fn list() -> impl Iterator<Item = BuiltIn> {
    let families = [&[SHELF], localrand::SCENES, anc::SCENES, pbh::SCENES, wco::SCENES];
    families.into_iter().flatten().copied()
}

/// The problem with this name.
pub fn build(name: &str) -> Result<Problem, SceneError> {
    if let Some(problem) = wco::numbered(name) {
        return problem;
    }
    let scene = list().find(|scene| scene.name == name);
    (scene.ok_or_else(|| SceneError::Unknown(name.to_owned()))?.build)()
}
