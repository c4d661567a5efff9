#![doc = include_str!("../README.md")]

mod anc;
mod built_in;
mod error;
mod localrand;
mod pbh;
mod pick_and_place;
mod shelf;
mod wco;
mod world;

use pathlore_problem::Problem;

pub use built_in::BuiltIn;
pub use error::SceneError;

// The crates whose types appear in this one's signatures.
pub use {
    pathlore_collision as collision, pathlore_kinematics as kinematics, pathlore_problem as problem,
};

pub use pathlore_formats as formats;

/// The scene that `pathlore plan` solves when it is given none.
pub const DEFAULT: &str = "shelf";

const SHELF: BuiltIn = BuiltIn::new(
    "shelf",
    "a 7-joint arm reaches from the table into a shelf, between two cans",
    shelf::problem,
);

const PICK_AND_PLACE: BuiltIn = BuiltIn::new(
    "pick-and-place",
    "the same arm takes a part off the table, and puts it on a tray behind a fence",
    pick_and_place::problem,
);

/// Every built-in scene.
pub fn list() -> impl Iterator<Item = BuiltIn> {
    let families =
        [&[SHELF, PICK_AND_PLACE], localrand::SCENES, anc::SCENES, pbh::SCENES, wco::SCENES];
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
