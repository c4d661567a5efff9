use pathlore_collision::{Robot, Scene};
use pathlore_cspace::{Context, Sampler, Uniform};
use pathlore_kinematics::{Bounds, Group};

use crate::cells::CellId;
use crate::stop::Stop;
use crate::workspace::{Bodies, Workspace};
use crate::{FeatureSet, WcoError, WcoSettings};

/// Workspace importance sampling (Kurniawati and Hsu, 2004).
///
/// It puts the middle of the robot's furthest link at points of the free workspace, with a density
/// of one over the squared width of the passage there. It never learns from the roadmap, and may
/// miss some free configurations, so mix it with a uniform sampler.
pub struct Wis {
    workspace: Workspace,
    /// Running sums of the cells' weights.
    sums: Vec<f64>,
}

impl Wis {
    /// Cuts up the part of `scene` that `group` can move `robot` in, and weighs the cells.
    pub fn new(
        robot: &Robot,
        group: &Group,
        scene: &Scene,
        settings: WcoSettings,
    ) -> Result<Self, WcoError> {
        Self::new_interruptible(robot, group, scene, settings, &|| false)
    }

    /// As [`new`](Self::new), but it calls `should_stop` about every millisecond or more often.
    ///
    /// # Errors
    /// [`WcoError::Interrupted`] as soon as that returns true, and otherwise those of `new`.
    pub fn new_interruptible(
        robot: &Robot,
        group: &Group,
        scene: &Scene,
        settings: WcoSettings,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Self, WcoError> {
        let stop = Stop::new(should_stop);
        let settings = WcoSettings { features: FeatureSet::Middle, ..settings };
        let workspace = Workspace::new((robot, group, scene), &settings, Bodies::Furthest, &stop)?;
        let (cells, mut offsets, mut sum) = (&workspace.cells, Vec::new(), 0.0);
        let sums = (0..cells.len() as CellId).map(|cell| {
            let Bounds { lower, upper } = cells.bounds(cell);
            let volume: f64 =
                (upper - lower).to_array().into_iter().filter(|&side| side > 0.0).product();
            stop.after(1)?;
            sum += volume / cells.width(cell, &mut offsets, &stop)?.powi(2);
            Ok(sum)
        });
        Ok(Self { sums: sums.collect::<Result<_, WcoError>>()?, workspace })
    }
}

impl Sampler for Wis {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let Some(total) = self.sums.last() else { return Uniform::default().sample(context, out) };
        let drawn = total * context.random.unit();
        let cell = self.sums.partition_point(|&sum| sum <= drawn).min(self.sums.len() - 1);
        self.workspace.lift(context, 0, cell as CellId, out).is_some()
    }
}
