/// Whose reading of a COLLADA file to follow.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Convention {
    Ros,
    /// Turn the up axis onto y, and sum the vertices.
    OmplApp,
}
