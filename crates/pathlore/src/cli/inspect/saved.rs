//! The files that Pathlore saves.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use pathlore_learn_ibl::Store;
use pathlore_roadmap::Header;

use super::table::section;
use crate::SavedRoadmap;
use crate::cli::exit::Error;

const PBH_MARK: &str = "format = \"pathlore-pbh\"";

/// Whether `file` begins with Pathlore's mark, whatever its name.
pub(super) fn is_ours(file: &Path) -> bool {
    begins_with(file, "PATHLORE ") || begins_with(file, PBH_MARK)
}

fn begins_with(file: &Path, words: &str) -> bool {
    let mut mark = vec![0; words.len()];
    file.is_file()
        && File::open(file).and_then(|mut f| f.read_exact(&mut mark)).is_ok()
        && mark == words.as_bytes()
}

pub(super) fn describe(file: &Path, out: &mut dyn Write) -> Result<(), Error> {
    if begins_with(file, PBH_MARK) {
        return Ok(writeln!(out, "A PBH model, {}", crate::load_pbh(file)?)?);
    }
    if begins_with(file, "PATHLORE IBLDATA") {
        let (store, header) = Store::load(file)?;
        let [free, colliding] = [true, false].map(|free| store.instances(free).len());
        writeln!(out, "A store of checks in {} dimensions", store.space().dimension())?;
        writeln!(out, "Free: {free}\nColliding: {colliding}")?;
        return describe_header(&header, out);
    }
    let saved = SavedRoadmap::load(file)?;
    let (map, header) = (saved.roadmap(), saved.header());
    writeln!(out, "A roadmap in {} dimensions", map.space().dimension())?;
    writeln!(out, "Nodes: {}\nEdges: {}", map.node_count(), map.edge_count())?;
    let share = 100.0 * map.largest_share();
    writeln!(
        out,
        "Components: {}, with {share:.1}% of the nodes in the largest",
        map.component_count()
    )?;
    describe_header(header, out)
}

fn describe_header(header: &Header, out: &mut dyn Write) -> Result<(), Error> {
    let settings =
        header.settings.iter().map(|(name, value)| vec![name.clone(), value.replace('\n', ", ")]);
    section(out, "Settings", settings)?;
    let fingerprints =
        header.fingerprints.iter().map(|(of, value)| vec![of.clone(), format!("{value:016x}")]);
    Ok(section(out, "Fingerprints", fingerprints)?)
}
