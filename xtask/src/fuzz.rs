//! A long run of crates/pathlore/tests/facade/fuzz.rs, which feeds damaged files to every reader.

use crate::cargo::{self, cargo};
use crate::failure::Failure;
use crate::proptest::cases_and_seed;

/// For each kind of file.
const DEFAULT_CASES: u32 = 20_000;

pub(crate) fn run(args: &[&str]) -> Result<(), Failure> {
    let (cases, seed) = cases_and_seed(args, DEFAULT_CASES)?;
    let outcome = cargo::run(
        cargo("test --package pathlore --features bench --test facade fuzz:: -- --nocapture")
            .env("FUZZ_CASES", cases.to_string())
            .env("FUZZ_SEED", seed.to_string()),
    );
    eprintln!("To repeat this run: cargo xtask fuzz --cases {cases} --seed {seed}");
    outcome
}
