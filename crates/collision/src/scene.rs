use crate::{AllowedPairs, Cloud, Part};

/// A named body that stands still in the world.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The name that messages and [`AllowedPairs`] know it by.
    pub name: String,
    /// Its shapes, placed in the world.
    pub parts: Vec<Part>,
    /// Whether its closed meshes are solids. If not, a link wholly inside one doesn't touch it.
    pub solid: bool,
}

impl Obstacle {
    /// An obstacle made of `parts`.
    pub fn new(name: impl Into<String>, parts: impl IntoIterator<Item = Part>) -> Self {
        Self { name: name.into(), parts: parts.into_iter().collect(), solid: false }
    }

    /// The clouds among its shapes.
    #[doc(hidden)]
    pub fn clouds(&self) -> impl Iterator<Item = &Cloud> {
        self.parts.iter().filter_map(|part| part.shape.cloud())
    }
}

/// What surrounds a robot. The world's frame is that of the robot's root link.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// The obstacles.
    pub obstacles: Vec<Obstacle>,
    /// Links and obstacles that may touch here, besides the pairs that the robot itself allows.
    pub allowed: AllowedPairs,
}

impl Scene {
    /// A scene of `obstacles`, none of which may be touched.
    pub fn new(obstacles: impl IntoIterator<Item = Obstacle>) -> Self {
        Self { obstacles: obstacles.into_iter().collect(), allowed: AllowedPairs::default() }
    }
}
