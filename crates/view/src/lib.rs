//! Pictures of a robot in its scene: a 3-D page that needs no network, and SVG for planar problems.
//!
//! A [`Picture`] knows no strategy. Trees, roadmaps and the like come as
//! [`Overlay`](pathlore_cspace::Overlay)s.
//!
//! ```
//! use pathlore_collision::{Part, Robot, Scene, Shape};
//! use pathlore_kinematics::{Group, Joint, JointKind, Pose, Tree};
//! use pathlore_view::Picture;
//!
//! let tree = Tree::new(["base", "arm"], [Joint::new("turn", JointKind::Continuous, "base", "arm")])?;
//! let group = Group::new(&tree, &[0], &tree.default_state(), None)?;
//! let mut robot = Robot::new(tree);
//! robot.add_part(1, Part::new(Shape::Sphere { radius: 0.1 }, Pose::translation(1.0, 0.0, 0.0))?);
//!
//! let mut picture = Picture::new("A quarter turn", robot.into(), group, Scene::default(), &[0.0]);
//! picture.path.push(&[1.57]);
//! assert!(picture.html().contains("A quarter turn"));
//! assert!(picture.svg().is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod html;
mod layer;
mod picture;
mod surface;
mod svg;
mod tip;

pub use picture::Picture;

/// `text` as the content of an HTML or XML element.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
