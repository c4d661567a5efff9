//! Both checkers and their proofs against an oracle, with magnitudes from 1e-6 to 1e18.
//!
//! `PATHLORE_PROOF_CASES` sets the number of cases.

mod case;
mod oracle;

use pathlore_cspace::Random;

use self::case::{Case, STEPS};
use crate::proofs::{Outcome, prove};

#[test]
fn nothing_that_touches_is_called_free_at_any_magnitude() {
    let cases = std::env::var("PATHLORE_PROOF_CASES").map_or(1500, |count| count.parse().unwrap());
    let (mut free, mut touching, mut faults) = (0, 0, Vec::new());
    for seed in 0..cases {
        let case = Case::new(&mut Random::from_seed(seed));
        let motion = case.motion();
        let is_bad =
            |&fraction: &f64| case.touches(fraction) || case.is_beyond_resolution(fraction);
        let steps = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
        let bad: Vec<f64> = steps.chain([case.aim]).filter(is_bad).collect();
        touching += u64::from(!bad.is_empty());
        for (mut checker, name) in case.checkers().into_iter().zip(["fast", "reference"]) {
            let (outcome, spans) = prove(&mut *checker, &motion, 400);
            free += u64::from(outcome == Outcome::Free && name == "fast");
            let is_proven =
                |f: &f64| spans.iter().any(|span| (span.center - f).abs() < span.radius);
            let some_spans = spans.iter().step_by(spans.len() / 24 + 1);
            let mut ends = some_spans.flat_map(|s| [s.center - s.radius, s.center + s.radius]);
            let mut q = motion.from.to_vec();
            let mut is_valid = |&fraction: &f64| {
                motion.at(fraction, &mut q);
                checker.all_valid(&motion, &[fraction]) || checker.is_valid(&q)
            };
            if bad.iter().any(is_proven) || ends.any(|end| is_bad(&end)) {
                faults.push(format!("seed {seed}: the {name} checker proves a contact free"));
            } else if bad.iter().rev().take(4).any(&mut is_valid) {
                faults.push(format!("seed {seed}: the {name} checker calls a contact valid"));
            }
        }
    }
    assert!(faults.is_empty(), "{} faults: {:#?}", faults.len(), &faults[..faults.len().min(10)]);
    // A checker that refused everything would have no faults.
    println!("of {cases} motions, {free} are proven free and {touching} touch");
    assert!(free > cases / 6 && touching > cases / 4);
}
