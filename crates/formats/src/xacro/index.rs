//! A ROS installation in a scratch folder, through which `xacro` finds our packages.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::packages::Packages;

const MARKERS: &str = "share/ament_index/resource_index/packages";

/// Stands in for ROS's module, which PyPI's `xacro` imports for `$(find)` but doesn't bring.
const FINDER: &str = "\
import os

def get_package_share_directory(name):
    markers = os.path.join(os.environ['AMENT_PREFIX_PATH'], 'MARKERS')
    if name not in os.listdir(markers):
        raise LookupError('package not found: ' + name)
    with open(os.path.join(markers, name), encoding='utf-8') as marker:
        return marker.read()
";

/// Lists `packages` under `prefix` as ROS 2 does. Its `share` serves ROS 1 too.
pub(super) fn write(prefix: &Path, packages: &Packages) -> io::Result<()> {
    fs::create_dir_all(prefix.join(MARKERS))?;
    for (name, folder) in packages {
        fs::write(prefix.join(MARKERS).join(name), folder.to_string_lossy().as_bytes())?;
        #[cfg(unix)]
        std::os::unix::fs::symlink(folder, prefix.join("share").join(name))?;
    }
    Ok(())
}

/// Whether `name` can be listed. It comes from a package.xml, and becomes a file's name.
pub(super) fn can_hold(name: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "_-.".contains(c);
    name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && name.chars().all(is_plain)
        && name.len() < 200
        && name != "ament_index"
}

/// Writes the Python module that reads the list, and returns the folder to import it from.
pub(super) fn write_finder(prefix: &Path) -> io::Result<PathBuf> {
    let module = prefix.join("python/ament_index_python");
    fs::create_dir_all(&module)?;
    fs::write(module.join("__init__.py"), "")?;
    fs::write(module.join("packages.py"), FINDER.replace("MARKERS", MARKERS))?;
    Ok(prefix.join("python"))
}

/// `text` with each package's real folder, through `quote`, in place of its link under `prefix`.
pub(super) fn restore(
    text: &str,
    prefix: &Path,
    packages: &Packages,
    quote: fn(&str) -> String,
) -> String {
    let share = format!("{}/", prefix.join("share").display());
    let mut pieces = text.split(&share);
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let names = packages.iter().filter(|(name, _)| piece.starts_with(*name));
        match names.max_by_key(|(name, _)| name.len()) {
            Some((name, folder)) => {
                result.extend([&quote(&folder.to_string_lossy()), &piece[name.len()..]]);
            }
            None => result.extend([&share, piece]),
        }
    }
    result
}
