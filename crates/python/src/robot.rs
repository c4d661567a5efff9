//! A robot's files.

use std::path::PathBuf;
use std::sync::Arc;

use pathlore::Solver;
use pathlore::formats::{MoveItOptions, RobotDescription, RobotOptions, load_robot};
use pathlore::kinematics::Bounds;
use pyo3::prelude::*;

use crate::errors::{of_file, of_loading};
use crate::pool::Pool;
use crate::world::World;

#[pyclass(frozen, module = "pathlore._native")]
pub(crate) struct Description {
    robot: RobotDescription,
    /// They keep the work on this robot from one scene to the next.
    solvers: Arc<Pool<Solver>>,
}

#[pymethods]
impl Description {
    #[new]
    fn new(
        py: Python<'_>,
        urdf: PathBuf,
        srdf: Option<PathBuf>,
        packages: Vec<(String, PathBuf)>,
        xacro_args: Vec<(String, String)>,
        joint_limits: Option<PathBuf>,
    ) -> PyResult<Self> {
        let mut options = RobotOptions::from_environment();
        (options.srdf, options.packages) = (srdf, packages);
        (options.xacro.args, options.joint_limits) = (xacro_args, joint_limits);
        Ok(Self {
            robot: py.detach(|| load_robot(urdf, &options)).map_err(of_file)?,
            solvers: Arc::default(),
        })
    }

    fn warnings(&self) -> Vec<String> {
        self.robot.warnings().to_vec()
    }

    fn world(
        &self,
        group: Option<&str>,
        bounds: Option<[[f64; 3]; 2]>,
        scene: Option<PathBuf>,
        request: Option<PathBuf>,
        scene_matrix: bool,
    ) -> PyResult<World> {
        let mut moveit = MoveItOptions::default();
        moveit.scene_matrix = scene_matrix;
        let mut problem = match (scene, &request) {
            (Some(scene), Some(request)) => {
                moveit.load_problem(&self.robot, scene, request).map_err(of_file)?
            }
            (Some(scene), None) => moveit.load_scene(&self.robot, scene, &[]).map_err(of_file)?,
            (None, _) => self.robot.problem(),
        };
        if request.is_none() {
            problem.joints =
                pathlore::planned_joints(&self.robot, &problem, group, []).map_err(of_loading)?;
        }
        problem.bounds = bounds
            .map(|[lower, upper]| Bounds { lower: lower.into(), upper: upper.into() })
            .or(problem.bounds);
        Ok(World::new(problem, self.solvers.clone()))
    }
}
