//! The native part of the Python package. It converts values, and leaves all planning to `pathlore`.
//!
//! The package's Python files give it its public form, and `_native.pyi` lists what they may call.

mod answer;
mod arrays;
mod call;
mod errors;
mod keywords;
mod measure;
mod obstacle;
mod planning;
mod pool;
mod query;
mod robot;
mod saved;
mod world;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::answer::save_result;
    #[pymodule_export]
    use crate::arrays::pose_matrix;
    #[pymodule_export]
    use crate::keywords::strategies;
    #[pymodule_export]
    use crate::measure::{clearance, inverse_kinematics, is_free, link_poses};
    #[pymodule_export]
    use crate::obstacle::{Obstacle, scene_names};
    #[pymodule_export]
    use crate::planning::{check, grow_roadmap, learn_pbh, page, plan, plan_file};
    #[pymodule_export]
    use crate::robot::Description;
    #[pymodule_export]
    use crate::saved::{Roadmap, Store};
    #[pymodule_export]
    use crate::world::World;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
