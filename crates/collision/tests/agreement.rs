//! The fast checker against the reference, at every SIMD level that this processor has.

use pathlore_collision::{Body, CONTACT_DISTANCE, Checker, ReferenceChecker};
use pathlore_cspace::{Motion, Prover, Random, Span, Validity};
use proptest::prelude::*;

mod magnitudes;
mod proofs;
mod random_world;
mod solids;
use random_world::World;

fn valid_at(checker: &mut ReferenceChecker, motion: &Motion<'_>, fraction: f64) -> bool {
    let mut q = motion.from.to_vec();
    motion.at(fraction, &mut q);
    checker.is_valid(&q)
}

/// Whether a distance is within a nanometre of its limit, which is as far as the checkers can tell.
fn is_tie(world: &World, motion: &Motion<'_>, fraction: f64) -> bool {
    let mut wider = world.clone();
    wider.settings.margin += 1e-9;
    wider.settings.self_margin += 1e-9;
    let mut q = motion.from.to_vec();
    motion.at(fraction, &mut q);
    wider.reference().contact(&q).is_some_and(|contact| {
        let margin = match contact.bodies[1] {
            Body::Link(_) => world.settings.self_margin,
            _ => world.settings.margin,
        };
        contact.distance > margin + CONTACT_DISTANCE - 1e-9
    })
}

proptest! {
    #[test]
    fn verdicts_agree(seed: u64) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let (mut reference, mut fast) = (world.reference(), world.fast());
        for _ in 0..10 {
            let (from, to) = (world.configuration(&mut random), world.configuration(&mut random));
            let motion = Motion::new(world.group.space(), &from, &to);
            let fractions: Vec<f64> = (0..20).map(|_| random.unit()).collect();
            let (free, blocked): (Vec<f64>, Vec<f64>) =
                fractions.iter().partition(|&&fraction| valid_at(&mut reference, &motion, fraction));
            let from_is_free = reference.is_valid(&from);
            prop_assert_eq!(reference.contact(&from).is_none(), from_is_free);
            for fast in &mut fast {
                prop_assert_eq!(fast.is_valid(&from), from_is_free);
                prop_assert_eq!(fast.contact(&from).is_none(), from_is_free);
                prop_assert!(fast.all_valid(&motion, &free));
                for &fraction in &blocked {
                    let mut one_blocked = free.clone();
                    one_blocked.insert(random.below(free.len() + 1), fraction);
                    prop_assert!(!fast.all_valid(&motion, &one_blocked));
                }
            }
        }
    }

    /// Rounding would show here, where the two sides of a verdict are far closer than `f32` resolves.
    #[test]
    fn verdicts_agree_at_the_edge_of_contact(seed: u64) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let (mut reference, mut fast) = (world.reference(), world.fast());
        for _ in 0..10 {
            let (from, to) = (world.configuration(&mut random), world.configuration(&mut random));
            let motion = Motion::new(world.group.space(), &from, &to);
            if !reference.is_valid(&from) || reference.is_valid(&to) {
                continue;
            }
            let (mut free, mut blocked) = (0.0, 1.0);
            for _ in 0..26 {
                let middle = 0.5 * (free + blocked);
                *if valid_at(&mut reference, &motion, middle) { &mut free } else { &mut blocked } = middle;
                for fast in &mut fast {
                    prop_assert!(fast.all_valid(&motion, &[free]) || is_tie(&world, &motion, free));
                    prop_assert!(!fast.all_valid(&motion, &[blocked]) || is_tie(&world, &motion, blocked));
                }
            }
        }
    }

    #[test]
    fn a_cloud_is_its_balls_or_cubes(seed: u64) {
        let mut random = Random::from_seed(seed);
        let [cloud, grains] = World::new(&mut random).with_cloud_and_its_grains(&mut random);
        let (mut one_by_one, mut reference, mut fast) = (grains.reference(), cloud.reference(), cloud.fast());
        for _ in 0..8 {
            let q = cloud.configuration(&mut random);
            let is_free = one_by_one.is_valid(&q);
            prop_assert!(reference.is_valid(&q) == is_free && fast.iter_mut().all(|it| it.is_valid(&q) == is_free));
            let [found, expected] = [&mut reference, &mut one_by_one].map(|it| it.clearance(&q).map_or(-1.0, |it| it.distance));
            prop_assert!((found - expected).abs() < 1e-7, "{} against {}", found, expected);
        }
    }

    #[test]
    fn clearances_agree(seed: u64) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let q = world.configuration(&mut random);
        let expected = world.reference().clearance(&q).map_or(-1.0, |nearest| nearest.distance);
        for mut fast in world.fast() {
            let found = fast.clearance(&q).map_or(-1.0, |nearest| nearest.distance);
            prop_assert!((found - expected).abs() < 1e-7, "{} against {}", found, expected);
        }
    }

    #[test]
    fn shrunken_spans_are_free_throughout(seed: u64) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let mut reference = world.reference();
        let mut provers: Vec<Box<dyn Prover>> = vec![Box::new(world.reference())];
        provers.extend(world.fast().into_iter().map(|fast| Box::new(fast) as Box<dyn Prover>));
        let (from, to) = (world.configuration(&mut random), world.configuration(&mut random));
        let motion = Motion::new(world.group.space(), &from, &to);
        let spans = (0..18).map(|_| random.unit()).map(|center| Span { center, radius: center.min(1.0 - center) });
        let (free, blocked): (Vec<Span>, Vec<Span>) = spans.partition(|span| valid_at(&mut reference, &motion, span.center));
        for prover in &mut provers {
            let mut spans = free.clone();
            prop_assert_eq!(prover.shrink_to_free(&motion, &mut spans), Ok(()));
            for span in &spans {
                prop_assert!(span.radius > 0.0);
                for side in [-1.0, -0.5, 0.5, 1.0] {
                    prop_assert!(valid_at(&mut reference, &motion, span.center + side * span.radius));
                }
            }
            if let Some(&span) = blocked.first() {
                spans.push(span);
                prop_assert_eq!(prover.shrink_to_free(&motion, &mut spans), Err(free.len()));
            }
        }
    }

    #[test]
    fn checking_allocates_nothing(seed: u64) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let (from, to) = (world.configuration(&mut random), world.configuration(&mut random));
        let motion = Motion::new(world.group.space(), &from, &to);
        for mut fast in world.fast() {
            let counted = allocation_counter::measure(|| {
                fast.is_valid(&from);
                fast.all_valid(&motion, &[0.1, 0.5, 0.9]);
                let _ = fast.shrink_to_free(&motion, &mut [Span { center: 0.5, radius: 0.5 }]);
            });
            prop_assert_eq!(counted.count_total, 0);
        }
    }
}

#[test]
fn random_worlds_give_both_verdicts() {
    let mut random = Random::from_seed(1);
    let is_free = |_: &u32| {
        let world = World::new(&mut random);
        world.reference().is_valid(&world.configuration(&mut random))
    };
    assert!((50..150).contains(&(0..200).filter(is_free).count()));
}
