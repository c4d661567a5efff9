use std::env;
use std::path::PathBuf;
use std::time::Duration;

/// What goes with a URDF: its SRDF, where to look for packages, and how to expand xacro.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RobotOptions {
    /// The SRDF. Without one, links may touch if they are neighbours or always do.
    pub srdf: Option<PathBuf>,
    /// Packages and their folders. A package named here is sought nowhere else.
    pub packages: Vec<(String, PathBuf)>,
    /// Folders with packages at any depth, as in `ROS_PACKAGE_PATH`.
    pub ros_package_path: Vec<PathBuf>,
    /// Folders with packages under `share`, as in `AMENT_PREFIX_PATH`.
    pub ament_prefix_path: Vec<PathBuf>,
    /// For a URDF or SRDF that is written in xacro.
    pub xacro: XacroSettings,
    /// MoveIt's `joint_limits.yaml`, whose position limits narrow the URDF's.
    pub joint_limits: Option<PathBuf>,
}

/// How xacro files are expanded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct XacroSettings {
    /// Names and values for `$(arg NAME)`, in the URDF and the SRDF alike. Of two values for one
    /// name, the later counts.
    pub args: Vec<(String, String)>,
    /// The expander. It is called as `xacrodoc` is if its name says so, and else as `xacro` is.
    /// By default it is the first of `xacro` and `xacrodoc` that is on the `PATH`.
    pub program: Option<PathBuf>,
    /// The expander is stopped after this long. The default is a minute.
    pub time_limit: Duration,
}

impl RobotOptions {
    /// The defaults, with the folders of `ROS_PACKAGE_PATH` and `AMENT_PREFIX_PATH`.
    #[must_use]
    pub fn from_environment() -> Self {
        let [ros_package_path, ament_prefix_path] =
            ["ROS_PACKAGE_PATH", "AMENT_PREFIX_PATH"].map(|variable| {
                let value = env::var_os(variable).unwrap_or_default();
                env::split_paths(&value).filter(|folder| !folder.as_os_str().is_empty()).collect()
            });
        Self { ros_package_path, ament_prefix_path, ..Self::default() }
    }
}

impl Default for XacroSettings {
    fn default() -> Self {
        Self { args: Vec::new(), program: None, time_limit: Duration::from_secs(60) }
    }
}
