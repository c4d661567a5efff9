//! The page: our markup and scripts, around the picture as JSON.

use pathlore_collision::{Part, Shape};
use pathlore_kinematics::{Pose, Vec3};
use serde_json::{Value, json};

use crate::surface::Surface;
use crate::{Picture, escaped};

const PAGE: &str = include_str!("page/page.html");
const SCRIPTS: [&str; 3] =
    [include_str!("page/math.js"), include_str!("page/draw.js"), include_str!("page/controls.js")];
/// About how many poses the motion is played in.
const MOMENTS: usize = 240;
/// A shape is compared with this many before it, to be stored once.
const REMEMBERED_SHAPES: usize = 64;

impl Picture {
    /// One HTML page that needs no network, and shows the picture in 3-D.
    #[must_use]
    pub fn html(&self) -> String {
        // With no `<`, no name can end the script element.
        let data = self.data().to_string().replace('<', "\\u003c");
        let (title, script) = (escaped(&self.title), SCRIPTS.concat());
        let fillings = [&*title, &data, &script, ""];
        PAGE.split("{{}}").zip(fillings).flat_map(|(markup, filling)| [markup, filling]).collect()
    }

    fn data(&self) -> Value {
        let obstacles = self.obstacles();
        let (mut shapes, mut parts) = (Vec::new(), Vec::new());
        let names = self.robot.tree().links();
        let links: Vec<usize> =
            (0..names.len()).filter(|&l| !self.robot.parts(l).is_empty()).collect();
        for (carrier, &link) in links.iter().enumerate() {
            let (lit, moves) = (self.highlights_link(link), self.group.mount(link).0 > 0);
            for part in self.robot.parts(link) {
                let (shape, pose) = (shape_index(&mut shapes, part), numbers(part.pose()));
                parts.push(json!({"shape": shape, "pose": pose, "link": carrier, "moves": moves, "lit": lit}));
            }
        }
        for obstacle in &obstacles {
            let lit = self.highlights_obstacle(&obstacle.name);
            for part in &obstacle.parts {
                let (shape, pose) = (shape_index(&mut shapes, part), numbers(part.pose()));
                parts.push(json!({"shape": shape, "pose": pose, "lit": lit}));
            }
        }
        let moment = |q: &[f64]| {
            let poses = self.group.link_poses(q);
            json!({
                "q": q.iter().copied().map(short).collect::<Vec<_>>(),
                "links": links.iter().map(|&link| numbers(poses[link])).collect::<Vec<_>>(),
            })
        };
        let shapes = shapes.into_iter().map(Surface::of).map(|surface| {
            json!({"vertices": flat(&surface.vertices), "triangles": surface.triangles.as_flattened()})
        });
        let layers = self.layers().into_iter().map(|layer| {
            json!({
                "name": layer.name,
                "color": layer.color,
                "corners": layer.corners,
                "vertices": flat(&layer.vertices),
                "trace": layer.is_trace,
            })
        });
        json!({
            "title": self.title,
            "caption": self.caption,
            "joints": self.group.coordinate_names(),
            "above": self.plane().map(|[_, _, normal]| normal.to_array()),
            "shapes": shapes.collect::<Vec<_>>(),
            "parts": parts,
            "moments": self.moments(MOMENTS).waypoints().map(moment).collect::<Vec<_>>(),
            "layers": layers.collect::<Vec<_>>(),
        })
    }
}

fn shape_index<'a>(shapes: &mut Vec<&'a Shape>, part: &'a Part) -> usize {
    let mut recent = (0..shapes.len()).rev().take(REMEMBERED_SHAPES);
    recent.find(|&index| shapes[index] == part.shape()).unwrap_or_else(|| {
        shapes.push(part.shape());
        shapes.len() - 1
    })
}

fn numbers(pose: Pose) -> Vec<f64> {
    pose.translation.to_array().into_iter().chain(pose.rotation.to_array()).map(short).collect()
}

fn flat(points: &[Vec3]) -> Vec<f64> {
    points.iter().flat_map(Vec3::to_array).map(short).collect()
}

/// Rounded so that it prints in few digits.
fn short(value: f64) -> f64 {
    (value * 1e5).round() / 1e5
}
