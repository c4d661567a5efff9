//! The page: our markup and scripts, around the picture as JSON.

use pathlore_collision::{Part, Shape};
use pathlore_kinematics::{Pose, Vec3};
use serde_json::{Value, json};

use crate::layer::Layer;
use crate::surface::Surface;
use crate::{Picture, escaped};

const PAGE: &str = include_str!("page/page.html");
const SCRIPTS: [&str; 4] = [
    include_str!("page/math.js"),
    include_str!("page/draw.js"),
    include_str!("page/speeds.js"),
    include_str!("page/controls.js"),
];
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
        let mut page = Page::default();
        std::iter::once(self).chain(&self.sequels).for_each(|picture| page.add(picture));
        let shapes = page.shapes.iter().map(Surface::of).map(|surface| {
            json!({"vertices": flat(&surface.vertices), "triangles": surface.triangles.as_flattened()})
        });
        let layers = page.layers.iter().map(|layer| {
            json!({
                "name": layer.name,
                "color": layer.color,
                "corners": layer.corners,
                "vertices": flat(&layer.vertices),
                "trace": layer.is_trace,
            })
        });
        let limits = self.usable_timeline().into_iter().flat_map(|it| &it.speeds);
        json!({
            "limits": limits.map(|(name, limit, _)| json!({"name": name, "limit": limit})).collect::<Vec<_>>(),
            "steps": page.steps,
            "joints": self.group.coordinate_names(),
            "above": self.plane().map(|[_, _, normal]| normal.to_array()),
            "shapes": shapes.collect::<Vec<_>>(),
            "parts": page.parts,
            "moments": page.moments,
            "layers": layers.collect::<Vec<_>>(),
        })
    }
}

/// What the pictures of one page have been turned into so far. Each picture is a *step*.
#[derive(Default)]
struct Page {
    shapes: Vec<Shape>,
    parts: Vec<Value>,
    moments: Vec<Value>,
    layers: Vec<Layer>,
    steps: Vec<Value>,
    /// The time of the last moment.
    seconds: f64,
}

impl Page {
    fn add(&mut self, picture: &Picture) {
        let Picture { robot, group, title, caption, .. } = picture;
        let step = self.steps.len();
        let links = 0..robot.tree().links().len();
        let links: Vec<usize> = links.filter(|&link| !robot.parts(link).is_empty()).collect();
        for (carrier, &link) in links.iter().enumerate() {
            let (lit, moves) = (picture.highlights_link(link), group.mount(link).0 > 0);
            for part in robot.parts(link) {
                let (shape, pose) = (self.shape_index(part), numbers(part.pose()));
                self.parts.push(json!({"shape": shape, "pose": pose, "link": carrier, "moves": moves, "lit": lit, "step": step}));
            }
        }
        for obstacle in &picture.obstacles() {
            let lit = picture.highlights_obstacle(&obstacle.name);
            for part in &obstacle.parts {
                let (shape, pose) = (self.shape_index(part), numbers(part.pose()));
                self.parts.push(json!({"shape": shape, "pose": pose, "lit": lit, "step": step}));
            }
        }
        let (timeline, began) = (picture.usable_timeline(), self.seconds);
        for (index, q) in picture.moments(MOMENTS).waypoints().enumerate() {
            self.seconds = timeline.map_or(began, |it| began + it.times[index]);
            let speeds = timeline
                .iter()
                .flat_map(|it| &it.speeds)
                .map(|(.., all)| all.get(index).copied().map(short));
            let poses = group.link_poses(q);
            self.moments.push(json!({
                "q": q.iter().copied().map(short).collect::<Vec<_>>(),
                "links": links.iter().map(|&link| numbers(poses[link])).collect::<Vec<_>>(),
                "step": step,
                "time": timeline.map(|_| self.seconds),
                "speeds": speeds.collect::<Vec<_>>(),
            }));
        }
        let earlier = self.layers.len();
        for layer in picture.layers() {
            let same = |it: &&mut Layer| (&it.name, it.corners) == (&layer.name, layer.corners);
            match self.layers[..earlier].iter_mut().find(same) {
                Some(known) => known.vertices.extend(layer.vertices),
                None => self.layers.push(layer),
            }
        }
        let last = self.moments.len().saturating_sub(1);
        self.steps.push(json!({"title": title, "caption": caption, "last": last}));
    }

    fn shape_index(&mut self, part: &Part) -> usize {
        let mut recent = (0..self.shapes.len()).rev().take(REMEMBERED_SHAPES);
        recent.find(|&index| self.shapes[index] == *part.shape()).unwrap_or_else(|| {
            self.shapes.push(part.shape().clone());
            self.shapes.len() - 1
        })
    }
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
