//! Overlays, brought into the world.

use pathlore_cspace::{Marks, Overlay};
use pathlore_kinematics::Vec3;

use crate::Picture;
use crate::surface::Surface;

/// A layer with more marks than this is thinned evenly, so that the file stays small.
const MOST_MARKS: usize = 50_000;
/// The tip moves along curves. A motion is drawn in up to this many pieces.
const MOST_PIECES: usize = 6;
const TRACE_POINTS: usize = 240;
const TRACE_COLOR: [u8; 3] = [0x11, 0x18, 0x27];
/// Partly after Okabe and Ito, without the orange of the robot and the red of contact.
const PALETTE: [[u8; 3]; 6] = [
    [0x00, 0x72, 0xb2],
    [0x00, 0x9e, 0x73],
    [0xcc, 0x79, 0xa7],
    [0x7a, 0x4f, 0xc9],
    [0x56, 0xb4, 0xe9],
    [0x8c, 0x6d, 0x31],
];

pub(crate) struct Layer {
    pub(crate) name: String,
    pub(crate) color: [u8; 3],
    /// How many of `vertices` make one mark: 1, 2 or 3.
    pub(crate) corners: usize,
    pub(crate) vertices: Vec<Vec3>,
    pub(crate) is_trace: bool,
}

impl Picture {
    /// The overlays that show anything, and then the tip's trace.
    pub(crate) fn layers(&self) -> Vec<Layer> {
        let overlays = self.overlays.iter().zip(PALETTE.into_iter().cycle());
        let mut layers: Vec<Layer> = overlays.map(|(one, color)| self.layer(one, color)).collect();
        let trace: Vec<Vec3> =
            self.moments(TRACE_POINTS).waypoints().map(|q| self.tip_at(q)).collect();
        layers.push(Layer {
            name: format!("trace of {}", self.robot.tree().links()[self.tip.0]),
            color: TRACE_COLOR,
            corners: 2,
            vertices: trace.windows(2).flatten().copied().collect(),
            is_trace: true,
        });
        layers.retain(|layer| !layer.vertices.is_empty());
        layers
    }

    fn layer(&self, overlay: &Overlay, color: [u8; 3]) -> Layer {
        let name = &mut overlay.name.clone();
        let (corners, vertices) = match &overlay.marks {
            Marks::Configurations(all) => (1, thinned(all, name).map(|q| self.tip_at(q)).collect()),
            Marks::Motions(all) => {
                let pieces = (MOST_MARKS / all.len().max(1)).clamp(1, MOST_PIECES);
                (2, thinned(all, name).flat_map(|ends| self.curve(ends, pieces)).collect())
            }
            Marks::Points(all) => (1, thinned(all, name).map(|&point| point.into()).collect()),
            Marks::Segments(all) => {
                (2, thinned(all, name).flat_map(|m| m.map(Vec3::from)).collect())
            }
            Marks::Triangles(all) => {
                (3, thinned(all, name).flat_map(|m| m.map(Vec3::from)).collect())
            }
            Marks::Boxes(all) => {
                let faces = |&[lower, upper]: &[[f64; 3]; 2]| {
                    Surface::cuboid(lower.into(), upper.into())
                        .corners()
                        .flatten()
                        .collect::<Vec<_>>()
                };
                (3, thinned(all, name).flat_map(faces).collect())
            }
            _ => (1, Vec::new()),
        };
        let color = overlay.color.unwrap_or(color);
        Layer { name: name.clone(), color, corners, vertices, is_trace: false }
    }

    /// The ends of the segments that the tip follows.
    fn curve(&self, [from, to]: &[Vec<f64>; 2], pieces: usize) -> Vec<Vec3> {
        let mut q = from.clone();
        let mut point = |piece: usize| {
            self.group.space().interpolate(from, to, piece as f64 / pieces as f64, &mut q);
            self.tip_at(&q)
        };
        let points: Vec<Vec3> = (0..=pieces).map(&mut point).collect();
        points.windows(2).flatten().copied().collect()
    }
}

/// The marks to draw. `name` gains their number.
fn thinned<'a, T>(marks: &'a [T], name: &mut String) -> impl Iterator<Item = &'a T> + use<'a, T> {
    let shown = marks.iter().step_by(marks.len().div_ceil(MOST_MARKS).max(1));
    let part =
        if shown.len() < marks.len() { format!("{} of ", shown.len()) } else { String::new() };
    name.push_str(&format!(" ({part}{})", marks.len()));
    shown
}
