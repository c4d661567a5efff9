#![doc = include_str!("../README.md")]

mod html;
mod layer;
mod picture;
mod surface;
mod svg;
mod timeline;
mod tip;

pub use picture::Picture;
pub use timeline::Timeline;

// The crates whose types appear in this one's signatures.
pub use {
    pathlore_collision as collision, pathlore_cspace as cspace, pathlore_kinematics as kinematics,
};

/// `text` as the content of an HTML or XML element.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
