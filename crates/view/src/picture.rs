use std::sync::Arc;

use pathlore_collision::{Body, Obstacle, Robot, Scene};
use pathlore_cspace::{Overlay, Path};
use pathlore_kinematics::{Group, Vec3};

use crate::timeline::Timeline;
use crate::tip;

/// Everything that is drawn. Its configurations are those of its group.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The heading.
    pub title: String,
    /// A line of text below it.
    pub caption: String,
    /// The motion to play. With one waypoint, the robot stands still.
    pub path: Path,
    /// With a time for each waypoint, the page plays in real time and plots the speeds.
    pub timeline: Option<Timeline>,
    /// The link, and the point in its frame, that is traced. Default: the end of the longest chain.
    pub tip: (usize, Vec3),
    /// Bodies that are drawn in red, such as two in contact.
    pub highlights: Vec<Body>,
    /// Layers, each with a toggle.
    pub overlays: Vec<Overlay>,
    /// Pictures of the same joints that the page plays after this one, such as the later steps of a
    /// task. Their own sequels are left out.
    pub sequels: Vec<Picture>,
    pub(crate) robot: Arc<Robot>,
    pub(crate) group: Group,
    pub(crate) scene: Scene,
}

impl Picture {
    /// `robot` standing at `q` in `scene`. `group` must come from the robot's tree.
    ///
    /// # Panics
    /// If `q` is no configuration of `group`.
    pub fn new(
        title: impl Into<String>,
        robot: Arc<Robot>,
        group: Group,
        scene: Scene,
        q: &[f64],
    ) -> Self {
        Self {
            title: title.into(),
            caption: String::new(),
            path: Path::through(group.space(), [q]),
            timeline: None,
            tip: tip::find(&robot, &group),
            highlights: Vec::new(),
            overlays: Vec::new(),
            sequels: Vec::new(),
            robot,
            group,
            scene,
        }
    }

    /// The waypoints, with about `count` more spread evenly between them unless they have times.
    pub(crate) fn moments(&self, count: usize) -> Path {
        let space = self.group.space();
        if self.usable_timeline().is_some() {
            return self.path.clone();
        }
        self.path.resampled(space, self.path.length(space) / count as f64)
    }

    pub(crate) fn usable_timeline(&self) -> Option<&Timeline> {
        self.timeline.as_ref().filter(|timeline| timeline.times.len() == self.path.len())
    }

    /// The obstacles, with each plane cut down to a square beside the robot's motion.
    pub(crate) fn obstacles(&self) -> Vec<Obstacle> {
        let (mut lower, mut upper) = (Vec3::INFINITY, Vec3::NEG_INFINITY);
        for q in self.path.waypoints() {
            for (link, pose) in self.group.link_poses(q).into_iter().enumerate() {
                for part in self.robot.parts(link) {
                    let (least, most) = part.shape().bounds().unwrap_or_default();
                    let center = (pose * part.pose()).transform_point(least.midpoint(most));
                    let radius = 0.5 * least.distance(most);
                    (lower, upper) = (lower.min(center - radius), upper.max(center + radius));
                }
            }
        }
        let (center, radius) = if lower.is_finite() {
            (lower.midpoint(upper), 0.75 * lower.distance(upper))
        } else {
            (Vec3::ZERO, 1.0)
        };
        let bounded = |obstacle: &Obstacle| {
            Obstacle::new(&obstacle.name, obstacle.parts.iter().map(|p| p.bounded(center, radius)))
        };
        self.scene.obstacles.iter().map(bounded).collect()
    }

    pub(crate) fn tip_at(&self, q: &[f64]) -> Vec3 {
        self.group.link_poses(q)[self.tip.0].transform_point(self.tip.1)
    }

    pub(crate) fn highlights_link(&self, link: usize) -> bool {
        self.highlights.contains(&Body::Link(self.robot.tree().links()[link].clone()))
    }

    pub(crate) fn highlights_obstacle(&self, name: &str) -> bool {
        self.highlights.contains(&Body::Obstacle(name.to_owned()))
    }
}
