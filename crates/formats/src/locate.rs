//! Finds the files that `package://`, `file://` and relative names stand for.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::RobotOptions;
use crate::packages::{self, Packages, package_name};

/// How many tails of a name are tried.
const GUESSES: usize = 8;
/// How many folders around a file may hold the tail of another machine's path.
const NEAR_FOLDERS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Locator {
    options: RobotOptions,
    urdf: PathBuf,
    /// The packages below ROS_PACKAGE_PATH, sought when first needed.
    crawled: OnceLock<Packages>,
    /// The packages around the URDF, likewise.
    nearby: OnceLock<Packages>,
}

impl Locator {
    pub(crate) fn new(urdf: &Path, options: &RobotOptions) -> Self {
        let (crawled, nearby) = Default::default();
        Self { options: options.clone(), urdf: urdf.to_owned(), crawled, nearby }
    }

    fn crawled(&self) -> &Packages {
        self.crawled.get_or_init(|| packages::below(&self.options.ros_package_path))
    }

    fn nearby(&self) -> &Packages {
        self.nearby.get_or_init(|| packages::around(folders_above(&self.urdf)))
    }

    /// Every package that `owner` may name, with its absolute folder.
    pub(crate) fn packages(&self, owner: &Path) -> Packages {
        let options = &self.options;
        let shares = options.ament_prefix_path.iter().map(|prefix| prefix.join("share"));
        let near = || folders_above(owner).take(NEAR_FOLDERS);
        let found = (options.packages.iter().cloned())
            .chain(self.crawled().clone())
            .chain(options.ros_package_path.iter().filter_map(|root| packages::by_name(root)))
            .chain(options.ros_package_path.iter().flat_map(|root| packages::within(root)))
            .chain(shares.flat_map(|share| packages::within(&share)))
            .chain(packages::around(folders_above(owner)))
            .chain(self.nearby().clone())
            // A copy that lacks its package.xml is known by its folder's name.
            .chain(folders_above(owner).filter_map(|folder| packages::by_name(&folder)))
            .chain(near().flat_map(|folder| packages::within(&folder)));
        let mut all = Packages::new();
        for (name, folder) in found {
            all.entry(name).or_insert_with(|| std::path::absolute(&folder).unwrap_or(folder));
        }
        all
    }

    /// The file that `owner` means by `name` and whether that is a guess, or else every path tried.
    pub(crate) fn find(&self, name: &str, owner: &Path) -> Result<(PathBuf, bool), Vec<PathBuf>> {
        let name = name.replace('\\', "/");
        let mut sought = Vec::new();
        let candidates = self.candidates(&name, owner).map(|path| (path, false));
        let guesses = self.guesses(&name, owner).chain(self.moved(&name, owner));
        for (path, guessed) in candidates.chain(guesses.map(|path| (path, true))) {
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

    /// For an absolute path of another machine: any of its folders may be a package that we know,
    /// and else its tail may lie near `owner`.
    fn moved<'a>(&'a self, name: &'a str, owner: &'a Path) -> impl Iterator<Item = PathBuf> {
        let path = name.strip_prefix("file://").unwrap_or(name);
        let is_absolute = path.starts_with('/') || path.get(1..3) == Some(":/");
        let splits = std::iter::successors(path.split_once('/'), |(_, rest)| rest.split_once('/'));
        let mut splits: Vec<_> = splits.filter(|(_, rest)| !rest.starts_with('/')).collect();
        splits.drain(..splits.len().saturating_sub(if is_absolute { GUESSES } else { 0 }));
        std::iter::once(splits).filter(|splits| !splits.is_empty()).flat_map(move |splits| {
            let known = self.packages(owner);
            let in_package = |(folder, rest): &(&str, &str)| Some(known.get(*folder)?.join(rest));
            let mut paths: Vec<PathBuf> = splits.iter().filter_map(in_package).collect();
            for (_, tail) in splits {
                let folders = if tail.contains('/') { NEAR_FOLDERS } else { 2 };
                paths.extend(folders_above(owner).take(folders).map(|folder| folder.join(tail)));
            }
            // A bare file name says too little to go before a tail that names its folders.
            paths.sort_by_key(|found| found.parent().and_then(Path::file_name) != folder_of(path));
            paths
        })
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
        let crawled = std::iter::once_with(move || self.crawled().get(package).cloned());
        let nearby = std::iter::once_with(move || self.nearby().get(package).cloned());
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
            .chain(around().filter(move |f| package_name(f).is_none_or(|name| name == package)))
            .chain(nearby.flatten());
        Box::new(folders.map(move |folder| folder.join(rest)))
    }
}

fn folder_of(path: &str) -> Option<&std::ffi::OsStr> {
    Path::new(path).parent()?.file_name()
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

pub(crate) fn percent_decoded(path: &Path) -> Option<PathBuf> {
    let (head, tail) = path.to_str()?.split_once('%')?;
    let mut bytes = head.as_bytes().to_vec();
    for piece in tail.split('%') {
        bytes.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).ok().map(PathBuf::from)
}
