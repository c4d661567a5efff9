use pathlore_collision::ShapeError;
use pathlore_kinematics::TreeError;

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
    /// Its task names what is not there.
    #[error("{0}")]
    Task(String),
}
