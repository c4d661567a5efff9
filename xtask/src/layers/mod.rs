//! The rules that let a user pick one crate.

mod circles;
mod geometry;
mod order;

use crate::cargo::{self, cargo, output};
use crate::failure::Failure;

/// It is never published, and always switches on the features that it needs.
const BENCHES: &str = "pathlore-benches";

pub(crate) fn run() -> Result<(), Failure> {
    let json = output(&mut cargo("metadata --format-version 1 --no-deps"))?;
    let metadata = serde_json::from_slice(&json)
        .map_err(|error| Failure::Fault(format!("cannot read cargo's metadata: {error}")))?;
    let mut faults = order::faults(&metadata);
    faults.extend(circles::faults(&metadata));
    // One at a time, here and below: cargo unites the features of packages that are named together.
    for package in geometry::WITHOUT_PARRY {
        let mut command = cargo("tree --edges normal,build --prefix depth --color never --package");
        let tree = output(command.arg(package))?;
        faults.extend(geometry::fault(package, &String::from_utf8_lossy(&tree)));
    }
    if !faults.is_empty() {
        return Err(Failure::Fault(format!("the layers are broken:\n  {}", faults.join("\n  "))));
    }
    println!("All packages depend only downward.");
    println!("These build no parry: {}.", geometry::WITHOUT_PARRY.join(", "));

    for package in order::packages().filter(|&package| package != BENCHES) {
        cargo::run(cargo("check --quiet --no-default-features --package").arg(package))?;
    }
    println!("Each crate builds alone, with no default features.");
    Ok(())
}
