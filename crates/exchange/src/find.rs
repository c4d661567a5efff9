use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use pathlore_error::{Error, Place};

/// The two files of a problem. One of them may not exist, which loading it will report.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProblemFiles {
    /// Its folder below the one searched, and its number: `cage_panda/0001`.
    pub name: String,
    /// Its `sceneNNNN.yaml`.
    pub scene: PathBuf,
    /// Its `requestNNNN.yaml`.
    pub request: PathBuf,
}

/// Lists every `sceneNNNN.yaml` with its `requestNNNN.yaml` below `folder`, in name order.
///
/// Links to folders are followed, except back into a folder that is being searched.
pub fn find_moveit_problems(folder: impl AsRef<Path>) -> Result<Vec<ProblemFiles>, Error> {
    let folder = folder.as_ref();
    let mut search = Search { problems: Vec::new(), above: Vec::new(), folders: 0 };
    search.visit(folder, "")?;
    search.problems.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(search.problems)
}

/// Folders that link to each other can be reached by very many routes.
const FOLDERS: usize = 100_000;

struct Search {
    problems: Vec<ProblemFiles>,
    above: Vec<PathBuf>,
    folders: usize,
}

impl Search {
    fn visit(&mut self, folder: &Path, prefix: &str) -> Result<(), Error> {
        let io = |cause| Error::io(folder, cause);
        let real = folder.canonicalize().map_err(io)?;
        self.folders += 1;
        if self.folders > FOLDERS {
            let cause = format!("the search is over the limit of {FOLDERS} folders");
            return Err(Place::whole(folder).invalid(cause));
        }
        if self.above.iter().any(|above| above.starts_with(&real)) {
            return Ok(());
        }
        self.above.push(real);
        let mut pairs: BTreeMap<String, [Option<PathBuf>; 2]> = BTreeMap::new();
        for entry in fs::read_dir(folder).map_err(io)? {
            let path = entry.map_err(io)?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if path.is_dir() {
                self.visit(&path, &format!("{prefix}{name}/"))?;
            } else if let Some((role, number)) = parse_name(&name.to_lowercase())
                && let Some(twin) =
                    pairs.entry(number.to_owned()).or_default()[role].replace(path.clone())
            {
                let cause = format!("{} has the same number", twin.display());
                return Err(Place::whole(&path).invalid(cause));
            }
        }
        self.problems.extend(pairs.into_iter().map(|(number, [scene, request])| ProblemFiles {
            name: format!("{prefix}{number}"),
            scene: scene.unwrap_or_else(|| folder.join(format!("scene{number}.yaml"))),
            request: request.unwrap_or_else(|| folder.join(format!("request{number}.yaml"))),
        }));
        self.above.pop();
        Ok(())
    }
}

/// 0 for a scene or 1 for a request, and its number.
fn parse_name(name: &str) -> Option<(usize, &str)> {
    let stem = name.strip_suffix(".yaml").or(name.strip_suffix(".yml"))?;
    ["scene", "request"].into_iter().enumerate().find_map(|(role, prefix)| {
        let number = stem.strip_prefix(prefix)?;
        (!number.is_empty() && number.bytes().all(|b| b.is_ascii_digit())).then_some((role, number))
    })
}
