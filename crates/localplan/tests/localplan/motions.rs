//! Proofs against dense sampling and against walls whose place is known.

use pathlore_cspace::{Context, Motion, Prover, Random, Space, Span, Validity};
use pathlore_localplan::{MotionCheck, MotionProof, Verdict, check_steps};
use proptest::prelude::*;

use crate::random_world::World;

/// A line on which the clearance at each point is known.
struct Line<F> {
    clearance: F,
    batch: usize,
    tested: Vec<f64>,
}

impl<F: Fn(f64) -> f64> Line<F> {
    fn run<T>(
        batch: usize,
        clearance: F,
        test: impl FnOnce(&mut Context<'_>) -> T,
    ) -> (T, Vec<f64>) {
        let mut line = Line { clearance, batch, tested: Vec::new() };
        let space = Space::from_limits([(0.0, 1.0)]).unwrap();
        (test(&mut Context::new(&space, &mut line, &mut Random::from_seed(0))), line.tested)
    }
}

impl<F: Fn(f64) -> f64> Validity for Line<F> {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.tested.push(q[0]);
        (self.clearance)(q[0]) > 0.0
    }

    fn batch_size(&self) -> usize {
        self.batch
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        Some(self)
    }
}

impl<F: Fn(f64) -> f64> Prover for Line<F> {
    fn shrink_to_free(&mut self, _: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        for (index, span) in spans.iter_mut().enumerate() {
            self.is_valid(&[span.center]).then_some(()).ok_or(index)?;
            span.radius = span.radius.min((self.clearance)(span.center));
        }
        Ok(())
    }
}

proptest! {
    #[test]
    fn a_proven_motion_never_collides(seed: u64) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let (space, mut reference, mut fast) = (world.group.space(), world.reference(), world.fast());
        let (from, far) = (world.configuration(&mut random), world.configuration(&mut random));
        let (mut to, mut q) = (far.clone(), far.clone());
        space.interpolate(&from, &far, random.unit(), &mut to);
        let mut valid_at = |fraction| {
            space.interpolate(&from, &to, fraction, &mut q);
            reference.is_valid(&q)
        };
        let densely_free = (0..=500).all(|step| valid_at(f64::from(step) / 500.0));
        let mut second_reference = world.reference();
        let checkers = fast.iter_mut().map(|fast| fast as &mut dyn Validity);
        for checker in checkers.chain([&mut second_reference as &mut dyn Validity]) {
            match MotionProof::default().prove(&mut Context::new(space, checker, &mut random), &from, &to) {
                Verdict::Free => prop_assert!(densely_free),
                Verdict::Blocked(fraction) => prop_assert!(!valid_at(fraction)),
                verdict => prop_assert!(false, "{:?}", verdict),
            }
        }
    }

    #[test]
    fn no_wall_is_too_thin_for_a_proof(wall in 0.0..=1.0_f64, batch in 1_usize..20, cap in 1e-3..1.0) {
        let clearance = |x: f64| ((x - wall).abs() - 1e-10).min(cap);
        let (verdict, _) = Line::run(batch, clearance, |context| MotionProof::default().prove(context, &[0.0], &[1.0]));
        prop_assert!(matches!(verdict, Verdict::Blocked(at) if (at - wall).abs() <= 1.1e-10));
    }

    #[test]
    fn steps_cover_a_motion_once_at_any_batch_size(steps in 1_u32..200, batch in 1_usize..40) {
        let step = 1.0 / f64::from(steps);
        let (free, mut tested) = Line::run(batch, |_| 1.0, |context| check_steps(context, &[0.0], &[1.0], step));
        tested.sort_by(f64::total_cmp);
        prop_assert!(free && tested.len() == steps as usize);
        prop_assert!(tested.iter().zip(1..).all(|(x, index)| (x - f64::from(index) * step).abs() < 1e-12));
    }
}

#[test]
fn steps_begin_at_the_far_end_and_then_bisect() {
    let (_, tested) = Line::run(1, |_| 1.0, |context| check_steps(context, &[0.0], &[1.0], 0.25));
    assert_eq!(tested, [1.0, 0.5, 0.75, 0.25]);
}

#[test]
fn a_grazing_motion_is_undecided_until_the_budget_has_grown() {
    let mut check = MotionCheck::new(0.1);
    let (verdicts, _) =
        Line::run(16, |_| 1e-5, |context| [(); 8].map(|()| check.prove(context, &[0.0], &[1.0])));
    assert!(matches!(verdicts[0], Verdict::Undecided(_)));
    assert_eq!(verdicts[7], Verdict::Free);
}
