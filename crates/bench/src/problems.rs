//! Problem sets, and finding their files.

use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::files::fingerprint;
use crate::suite::SetSpec;

/// Problems that are reported together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProblemSet {
    /// The set's name in the suite.
    pub name: String,
    /// The URDF that the problems share, for a folder of MoveIt problems.
    pub robot: Option<PathBuf>,
    /// The robot's SRDF.
    pub srdf: Option<PathBuf>,
    /// The problems.
    pub problems: Vec<Problem>,
    pub(crate) folder: Option<PathBuf>,
    pub(crate) data: PathBuf,
}

/// A problem, not yet loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The name in result lines, such as `cage_panda/0001`.
    pub name: String,
    /// Where it comes from.
    pub source: Source,
}

/// Where a problem comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The built-in scene of the problem's name.
    BuiltIn,
    /// A problem file.
    File(PathBuf),
    /// MoveIt YAML for the set's robot.
    #[non_exhaustive]
    MoveIt {
        /// The planning scene.
        scene: PathBuf,
        /// The motion plan request.
        request: PathBuf,
    },
}

impl ProblemSet {
    /// Finds a set in the first of `roots` that holds all its files.
    pub(crate) fn find(spec: &SetSpec, roots: &[&Path]) -> Result<Self, Error> {
        let fault = |cause| Error::Data { set: spec.name.clone(), cause };
        let data = choose_root(spec, roots).map_err(fault)?;
        let place = |path: &Option<PathBuf>| path.as_ref().map(|path| data.join(path));
        let folder = place(&spec.problems);
        let problems = match &folder {
            Some(folder) => in_folder(folder).map_err(fault)?,
            None => {
                let named = |name: &String, source| Problem { name: name.clone(), source };
                let scenes = spec.scenes.iter().map(|name| named(name, Source::BuiltIn));
                let files = spec.files.iter().map(|f| named(f, Source::File(data.join(f))));
                scenes.chain(files).collect()
            }
        };
        let (robot, srdf) = (place(&spec.robot), place(&spec.srdf));
        Ok(Self { name: spec.name.clone(), robot, srdf, problems, folder, data: data.into() })
    }

    /// A hash of the robot's and the problems' files, wherever they lie.
    pub(crate) fn fingerprint(&self) -> String {
        let problems = self.problems.iter().flat_map(|problem| match &problem.source {
            Source::BuiltIn => vec![],
            Source::File(file) => vec![file],
            Source::MoveIt { scene, request } => vec![scene, request],
        });
        fingerprint(self.robot.iter().chain(&self.srdf).chain(problems).map(PathBuf::as_path))
    }

    /// Keeps at most `count` problems, spread evenly so that every kind of scene keeps its share.
    pub(crate) fn thin(&mut self, count: usize) {
        let all = self.problems.len();
        if count < all {
            self.problems = (0..count).map(|i| self.problems[i * all / count].clone()).collect();
        }
    }
}

fn choose_root<'a>(spec: &SetSpec, roots: &[&'a Path]) -> Result<&'a Path, String> {
    let shared = [&spec.robot, &spec.srdf, &spec.problems].into_iter().flatten();
    let needed = shared.map(PathBuf::as_path).chain(spec.files.iter().map(Path::new));
    let mut sought = Vec::new();
    for root in roots {
        match needed.clone().map(|path| root.join(path)).find(|path| !path.exists()) {
            Some(missing) => sought.push(missing.display().to_string()),
            None => return Ok(root),
        }
    }
    Err(format!("cannot find {}; give the data folder with --data", sought.join(" or ")))
}

fn in_folder(folder: &Path) -> Result<Vec<Problem>, String> {
    let found =
        pathlore_exchange::find_moveit_problems(folder).map_err(|error| error.to_string())?;
    if found.is_empty() {
        return Err(format!("there is no sceneNNNN.yaml below {}", folder.display()));
    }
    let problem = |files: pathlore_exchange::ProblemFiles| Problem {
        name: files.name,
        source: Source::MoveIt { scene: files.scene, request: files.request },
    };
    Ok(found.into_iter().map(problem).collect())
}
