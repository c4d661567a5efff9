//! What a strategy shows of its work, as plain data.

/// A named layer of a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlay {
    /// The label of its toggle.
    pub name: String,
    /// What it shows.
    pub marks: Marks,
    /// Red, green and blue. Without it, the picture picks a colour.
    pub color: Option<[u8; 3]>,
}

impl Overlay {
    /// A layer in any colour.
    pub fn new(name: impl Into<String>, marks: Marks) -> Self {
        Self { name: name.into(), marks, color: None }
    }
}

/// The things in an [`Overlay`]. Points are `[x, y, z]` in the world.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Marks {
    /// Configurations. A picture marks where each puts the robot's tip.
    Configurations(Vec<Vec<f64>>),
    /// The two ends of straight motions. A picture traces the tip along each.
    Motions(Vec<[Vec<f64>; 2]>),
    /// Points.
    Points(Vec<[f64; 3]>),
    /// The two ends of line segments.
    Segments(Vec<[[f64; 3]; 2]>),
    /// Cells, as the least and greatest corner of boxes.
    Boxes(Vec<[[f64; 3]; 2]>),
    /// Cells in a plane, or the faces of cells in space.
    Triangles(Vec<[[f64; 3]; 3]>),
}
