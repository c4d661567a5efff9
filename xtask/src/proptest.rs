//! A longer run of the property tests.

use std::hash::{BuildHasher, RandomState};

use crate::cargo::{self, cargo};
use crate::failure::Failure;

const DEFAULT_CASES: u32 = 2000;

#[derive(Debug, Default, PartialEq)]
struct Options {
    cases: Option<u32>,
    seed: Option<u64>,
}

pub(crate) fn run(args: &[&str]) -> Result<(), Failure> {
    let (cases, seed) = cases_and_seed(args, DEFAULT_CASES)?;
    let outcome = cargo::run(
        cargo("test --workspace --tests")
            .env("PROPTEST_CASES", cases.to_string())
            .env("PROPTEST_RNG_SEED", seed.to_string()),
    );
    eprintln!("To repeat this run: cargo xtask proptest --cases {cases} --seed {seed}");
    outcome
}

pub(crate) fn cases_and_seed(args: &[&str], default_cases: u32) -> Result<(u32, u64), Failure> {
    let options = parse(args)?;
    // A new seed each time, or every long run would try the same cases.
    let seed = options.seed.unwrap_or_else(|| RandomState::new().hash_one(0) % 1_000_000_000);
    Ok((options.cases.unwrap_or(default_cases), seed))
}

fn parse(args: &[&str]) -> Result<Options, Failure> {
    let mut options = Options::default();
    let mut words = args.iter().flat_map(|arg| arg.splitn(2, '='));
    while let Some(name) = words.next() {
        let value = words.next().unwrap_or_default();
        let needs = |what| Failure::Usage(format!("{name} needs {what}, not `{value}`"));
        match name {
            "--cases" => {
                let cases = value.parse().ok().filter(|&cases| cases > 0);
                options.cases = Some(cases.ok_or_else(|| needs("a whole number above zero"))?);
            }
            "--seed" => options.seed = Some(value.parse().map_err(|_| needs("a whole number"))?),
            _ => return Err(Failure::Usage(format!("there is no option `{name}`"))),
        }
    }
    Ok(options)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_come_with_a_space_or_an_equals_sign() {
        let expected = Options { cases: Some(5), seed: Some(7) };
        assert_eq!(parse(&["--cases", "5", "--seed=7"]), Ok(expected));
    }

    #[test]
    fn options_that_would_test_nothing_are_refused() {
        for args in [&["--cases", "0"][..], &["--cases"], &["--seed", "x"], &["--case", "5"]] {
            assert!(matches!(parse(args), Err(Failure::Usage(_))), "{args:?}");
        }
    }
}
