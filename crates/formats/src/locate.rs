//! Finds the files that `package://`, `file://` and relative names stand for.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::RobotOptions;
use crate::syntax::{text, xml};

/// The search of ROS_PACKAGE_PATH stops after this many folders.
const CRAWLED_FOLDERS: usize = 20_000;
/// How many tails of a name are tried.
const GUESSES: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Locator {
    options: RobotOptions,
    urdf: PathBuf,
    /// The packages below ROS_PACKAGE_PATH, sought when first needed.
    crawled: OnceLock<HashMap<String, PathBuf>>,
}

impl Locator {
    pub(crate) fn new(urdf: &Path, options: &RobotOptions) -> Self {
        Self { options: options.clone(), urdf: urdf.to_owned(), crawled: OnceLock::new() }
    }

    /// The file that `owner` means by `name` and whether that is a guess, or else every path tried.
    pub(crate) fn find(&self, name: &str, owner: &Path) -> Result<(PathBuf, bool), Vec<PathBuf>> {
        let name = name.replace('\\', "/");
        let mut sought = Vec::new();
        let candidates = self.candidates(&name, owner).map(|path| (path, false));
        for (path, guessed) in candidates.chain(self.guesses(&name, owner).map(|path| (path, true)))
        {
            if !sought.contains(&path) {
                if let Some(found) = existing(&path) {
                    return Ok((found, guessed));
                }
                sought.push(path);
            }
        }
        Err(sought)
    }

    /// For meshes copied out of their package: the name with ever fewer leading folders.
    fn guesses(&self, name: &str, owner: &Path) -> impl Iterator<Item = PathBuf> {
        let is_given = |package| self.options.packages.iter().any(|(name, _)| name == package);
        let rest = split_package(name).filter(|(package, _)| !is_given(*package)).map(|p| p.1);
        let tails = std::iter::successors(rest, |rest| {
            Some(rest.split_once('/')?.1.trim_start_matches('/'))
        });
        tails
            .take(GUESSES)
            .flat_map(|tail| folders_above(owner).take(2).map(move |folder| folder.join(tail)))
    }

    fn candidates<'a>(
        &'a self,
        name: &'a str,
        owner: &'a Path,
    ) -> Box<dyn Iterator<Item = PathBuf> + 'a> {
        let Some((package, rest)) = split_package(name) else {
            let path = name.strip_prefix("file://").unwrap_or(name);
            let path =
                path.strip_prefix("localhost").filter(|p| p.starts_with('/')).unwrap_or(path);
            // A URDF in `urdf/` often names `meshes/...` from the folder above.
            return Box::new(folders_above(owner).take(2).map(move |folder| folder.join(path)));
        };
        let given = self.options.packages.iter().filter(move |(name, _)| name == package);
        if given.clone().next().is_some() {
            return Box::new(given.map(move |(_, folder)| folder.join(rest)));
        }
        let roots = self.options.ros_package_path.iter();
        let crawled = std::iter::once_with(move || {
            self.crawled.get_or_init(|| crawl(&self.options.ros_package_path)).get(package).cloned()
        });
        let prefixes = self.options.ament_prefix_path.iter();
        let around = move || folders_above(owner).chain(folders_above(&self.urdf));
        let folders = crawled
            .flatten()
            .chain(
                roots.map(move |r| if r.ends_with(package) { r.clone() } else { r.join(package) }),
            )
            .chain(prefixes.map(move |prefix| prefix.join("share").join(package)))
            .chain(around().map(move |folder| folder.join(package)))
            // The package may have been unpacked under another name, but must not be another one.
            .chain(around().filter(move |f| package_name(f).is_none_or(|name| name == package)));
        Box::new(folders.map(move |folder| folder.join(rest)))
    }
}

fn split_package(name: &str) -> Option<(&str, &str)> {
    let (package, rest) = match name.trim_start_matches("file://").strip_prefix("$(find ") {
        Some(tail) => tail.split_once(')')?,
        None => {
            let tail = name.strip_prefix("package://").or(name.strip_prefix("model://"))?;
            let tail = tail.trim_start_matches('/');
            tail.split_once('/').unwrap_or(("", tail))
        }
    };
    Some((package.trim(), rest.trim_start_matches('/')))
}

/// The folder of `file` and those above it; then the same for its target, if it is a link.
fn folders_above(file: &Path) -> impl Iterator<Item = PathBuf> {
    let folder = file.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let target = file.canonicalize().ok().and_then(|real| Some(real.parent()?.to_owned()));
    let starts = [Some(folder.clone()), target.filter(|target| *target != folder)];
    let upward = |start| std::iter::successors(start, |f: &PathBuf| Some(f.parent()?.to_owned()));
    starts.into_iter().flat_map(upward)
}

/// `path` if it is a file, or else the same with `%20` decoded or its extension in another case.
fn existing(path: &Path) -> Option<PathBuf> {
    let extension = path.extension().unwrap_or_default();
    let cases = [extension.to_ascii_lowercase(), extension.to_ascii_uppercase()];
    let spellings = std::iter::once(path.to_owned()).chain(percent_decoded(path));
    spellings.chain(cases.map(|case| path.with_extension(case))).find(|path| path.is_file())
}

fn percent_decoded(path: &Path) -> Option<PathBuf> {
    let (head, tail) = path.to_str()?.split_once('%')?;
    let mut bytes = head.as_bytes().to_vec();
    for piece in tail.split('%') {
        bytes.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).ok().map(PathBuf::from)
}

/// The name in the package.xml of `folder`.
fn package_name(folder: &Path) -> Option<String> {
    let file = folder.join("package.xml");
    let read = |root: xml::Element<'_>| Ok(root.required_child("name")?.text().trim().to_owned());
    xml::parse(&file, text::read(&file).ok()?, "package", read).ok()
}

/// Finds packages at any depth, as rospack does. Earlier roots win.
fn crawl(roots: &[PathBuf]) -> HashMap<String, PathBuf> {
    let (mut packages, mut seen) = (HashMap::new(), HashSet::new());
    for root in roots {
        let mut pending = VecDeque::from([root.clone()]);
        while let Some(folder) = pending.pop_front() {
            if seen.len() >= CRAWLED_FOLDERS || !folder.canonicalize().is_ok_and(|f| seen.insert(f))
            {
                continue;
            }
            if let Some(name) = package_name(&folder) {
                packages.entry(name).or_insert(folder);
                continue;
            }
            let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
            let visible = entries.filter(|e| !e.file_name().as_encoded_bytes().starts_with(b"."));
            let mut below: Vec<_> = visible.map(|e| e.path()).filter(|p| p.is_dir()).collect();
            below.sort();
            pending.extend(below);
        }
    }
    packages
}
