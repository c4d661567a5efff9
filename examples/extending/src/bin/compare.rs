//! Benchmarks the three strategies beside Pathlore's own.

use pathlore::bench::Pathlore;

fn main() -> std::process::ExitCode {
    let suites = concat!(env!("CARGO_MANIFEST_DIR"), "/suites");
    pathlore_bench::main(&[&Pathlore::with_registry(extending::registry())], suites)
}
