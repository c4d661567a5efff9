use std::sync::Arc;

use pathlore_collision::{Body, Robot, Scene};
use pathlore_cspace::{Overlay, Path};
use pathlore_kinematics::{Group, Vec3};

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
    /// The link, and the point in its frame, that is traced. Default: the end of the longest chain.
    pub tip: (usize, Vec3),
    /// Bodies that are drawn in red, such as two in contact.
    pub highlights: Vec<Body>,
    /// Layers, each with a toggle.
    pub overlays: Vec<Overlay>,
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
            tip: tip::find(&robot, &group),
            highlights: Vec::new(),
            overlays: Vec::new(),
            robot,
            group,
            scene,
        }
    }

    /// The waypoints, with about `count` more spread evenly between them.
    pub(crate) fn moments(&self, count: usize) -> Path {
        let space = self.group.space();
        self.path.resampled(space, self.path.length(space) / count as f64)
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
