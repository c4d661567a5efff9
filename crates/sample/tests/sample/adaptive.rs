//! Adaptive hybrid sampling, with samplers of a user's own and a made-up roadmap.

use pathlore_cspace::{Context, Random, RoadmapEvent, Sampler, Space};
use pathlore_sample::AdaptiveHybrid;

/// Draws the same value each time, after some checks; or never draws.
struct Fixed {
    value: Option<f64>,
    checks: u64,
}

impl Sampler for Fixed {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        context.work.checks += self.checks;
        self.value.inspect(|&value| out[0] = value).is_some()
    }
}

/// The probabilities after `count` milestones, each of which joins as many components as its
/// value says. If `foreign`, the milestones are not the pool's samples.
fn learn(pool: &[(Option<f64>, u64)], costs: bool, count: usize, foreign: bool) -> Vec<f64> {
    let pool = pool.iter().map(|&(value, checks)| Box::new(Fixed { value, checks }) as _);
    let mut sampler = AdaptiveHybrid::new(pool.collect(), 0.1).unwrap().with_costs(costs);
    let space = Space::from_limits([(0.0, 9.0)]).unwrap();
    let (mut free, mut random) = (|_: &[f64]| true, Random::from_seed(1));
    let mut context = Context::new(&space, &mut free, &mut random);
    for node in 0..count {
        let mut q = [0.0];
        while !sampler.sample(&mut context, &mut q) {}
        let milestone = if foreign { [9.0] } else { q };
        sampler.observe(&mut context, &RoadmapEvent::milestone(node, &milestone, node));
        sampler.observe(&mut context, &RoadmapEvent::connected(node, q[0] as usize));
    }
    sampler.probabilities()
}

#[test]
fn one_reward_follows_equations_1_and_2() {
    // w = exp((1 / 0.5) × 0.1 / 2), and p = 0.9 w / (w + 1) + 0.05.
    let p = learn(&[(Some(0.0), 1), (Some(2.0), 1)], false, 1, false);
    assert!((p[0].max(p[1]) - 0.522_481_268_7).abs() < 1e-9, "{p:?}");
}

#[test]
fn new_components_and_merges_are_rewarded_but_plain_growth_is_not() {
    for useful in [0.0, 2.0, 5.0] {
        let p = learn(&[(Some(1.0), 1), (Some(useful), 1)], false, 5000, false);
        assert!((p[0] - 0.05).abs() < 1e-9 && (p[1] - 0.95).abs() < 1e-9, "{p:?}");
    }
}

#[test]
fn costs_divide_the_probabilities() {
    let p = learn(&[(Some(1.0), 10), (Some(1.0), 30)], true, 200, false);
    assert!((p[0] - 0.75).abs() < 1e-9, "{p:?}");
}

#[test]
fn a_sampler_that_finds_nothing_loses_its_turn() {
    let p = learn(&[(None, 0), (Some(1.0), 1)], true, 200, false);
    assert!(p[0] < 0.002, "{p:?}");
}

#[test]
fn the_milestones_of_others_earn_nothing() {
    assert_eq!(learn(&[(Some(1.0), 1), (Some(0.0), 1)], false, 200, true), [0.5; 2]);
}
