//! Finds ROS packages on the disk.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use crate::syntax::{text, xml};

/// The search of ROS_PACKAGE_PATH stops after this many folders.
const CRAWLED_FOLDERS: usize = 20_000;
/// The search around a file stops after this many folders. It was not asked for, so it is short.
const NEARBY_FOLDERS: usize = 2_000;
/// How far that search goes up from the file's package, and down again: enough to get from
/// `src/REPOSITORY/FOLDER/PACKAGE` to another such.
const NEARBY_LEVELS: usize = 3;

/// Folders by their packages' names.
pub(crate) type Packages = BTreeMap<String, PathBuf>;

/// The name in the package.xml of `folder`.
pub(crate) fn package_name(folder: &Path) -> Option<String> {
    let file = Some(folder.join("package.xml")).filter(|file| file.is_file())?;
    let read = |root: xml::Element<'_>| Ok(root.required_child("name")?.text().trim().to_owned());
    xml::parse(&file, text::read(&file).ok()?, "package", read).ok()
}

/// Finds packages at any depth, as rospack does. Earlier roots win.
pub(crate) fn below(roots: &[PathBuf]) -> Packages {
    crawl(roots, usize::MAX, CRAWLED_FOLDERS)
}

/// The package that a file is in, and its neighbours in the repository or workspace. Nearer ones
/// win. `above` are the file's folders, from its own upward.
pub(crate) fn around(above: impl Iterator<Item = PathBuf>) -> Packages {
    let above: Vec<PathBuf> = above.filter(|folder| folder.parent().is_some()).collect();
    let own = above.iter().position(|folder| package_name(folder).is_some()).unwrap_or(0);
    let roots = &above[own..above.len().min(own + NEARBY_LEVELS + 1)];
    crawl(roots, NEARBY_LEVELS, NEARBY_FOLDERS)
}

/// `folder` as a package of its own name.
pub(crate) fn by_name(folder: &Path) -> Option<(String, PathBuf)> {
    Some((folder.file_name()?.to_str()?.to_owned(), folder.to_owned()))
}

/// The folders in `parent` as packages of their own names.
pub(crate) fn within(parent: &Path) -> Vec<(String, PathBuf)> {
    subfolders(parent).iter().take(NEARBY_FOLDERS).filter_map(|folder| by_name(folder)).collect()
}

fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let visible = entries.filter(|e| !e.file_name().as_encoded_bytes().starts_with(b"."));
    let mut below: Vec<_> = visible.map(|e| e.path()).filter(|p| p.is_dir()).collect();
    below.sort();
    below
}

fn crawl(roots: &[PathBuf], levels: usize, folders: usize) -> Packages {
    let (mut packages, mut seen) = (Packages::new(), HashSet::new());
    for root in roots {
        let mut pending = VecDeque::from([(root.clone(), 0)]);
        while let Some((folder, level)) = pending.pop_front() {
            if seen.len() >= folders || !folder.canonicalize().is_ok_and(|f| seen.insert(f)) {
                continue;
            }
            if let Some(name) = package_name(&folder) {
                packages.entry(name).or_insert(folder);
            } else if level < levels {
                pending.extend(subfolders(&folder).into_iter().map(|below| (below, level + 1)));
            }
        }
    }
    packages
}
