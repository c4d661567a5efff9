/// Lengths stay below this, so that their squares are far from overflowing an `f32`.
pub(crate) const MAX_LENGTH: f64 = 1e12;

/// Why a shape, mesh or pose can't be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// A size is negative, not finite or absurdly large.
    #[error("the {what} is {value}, but must be a number from 0 to {MAX_LENGTH:e}")]
    BadSize {
        /// Which size it is.
        what: &'static str,
        /// Its value.
        value: f64,
    },
    /// The pose is not finite, absurdly far away, or its quaternion is not a unit.
    #[error("the pose needs a position within {MAX_LENGTH:e} of the origin and a unit quaternion")]
    BadPose,
    /// The mesh has no triangles.
    #[error("the mesh has no triangles")]
    EmptyMesh,
    /// The vertex with this index is not finite or absurdly far away.
    #[error("vertex {0} is not a finite point within {MAX_LENGTH:e} of the origin")]
    BadVertex(usize),
    /// A triangle names a vertex that doesn't exist.
    #[error("triangle {triangle} names vertex {vertex}, which doesn't exist")]
    BadIndex {
        /// The triangle's index.
        triangle: usize,
        /// The index that it holds.
        vertex: u32,
    },
    /// A plane's equation has no normal, or puts it absurdly far away.
    #[error(
        "the plane needs finite numbers a, b, c and d, where a, b and c are not all zero, and must \
         pass within {MAX_LENGTH:e} of the origin"
    )]
    BadPlane,
    /// A scale is not above zero, or is absurdly large.
    #[error("the scale is {0}, but must be a number above 0 and up to {MAX_LENGTH:e}")]
    BadScale(f64),
    /// A cloud has more than [`Cloud::MOST_POINTS`](crate::Cloud::MOST_POINTS).
    #[error("the limit is 50 million points")]
    TooManyPoints,
    /// A depth image is not made of whole rows, or its camera makes no sense.
    #[error("a depth image needs whole rows, a finite centre, and focal lengths that are not zero")]
    BadImage,
}
