//! Where the samples fall.

use pathlore_cspace::{Component, Context, Filter, Forecast, Probe, Random, Sampler, Space};
use pathlore_sample::{Bridge, Gaussian, ObstacleBased};

/// Samples of a square with a wall where |x| < 1, which has a slit where |y| < 0.05.
fn samples(sampler: &mut dyn Sampler) -> Vec<[f64; 2]> {
    advised_samples(sampler, None).0
}

/// The same with a filter, and the checks that they took.
fn advised_samples(
    sampler: &mut dyn Sampler,
    filter: Option<&mut SolidWall>,
) -> (Vec<[f64; 2]>, u64) {
    let space = Space::from_limits([(-5.0, 5.0); 2]).unwrap();
    let free = |q: &[f64]| q[0].abs() > 1.0 || q[1].abs() < 0.05;
    let (mut random, mut judge) = (Random::from_seed(1), free);
    let mut context = Context::new(&space, &mut judge, &mut random);
    context.filter = filter.map(|filter| filter as &mut dyn Filter);
    let (mut found, mut q) = (Vec::new(), [0.0; 2]);
    while found.len() < 2000 {
        if sampler.sample(&mut context, &mut q) {
            assert!(free(&q) && space.contains(&q, 0.0));
            found.push(q);
        }
    }
    (found, context.work.checks)
}

/// Knows of the wall, but not of its slit.
struct SolidWall;

impl Filter for SolidWall {
    fn forecast(&mut self, _: &mut Context<'_>, _: Probe<'_>) -> Option<Forecast> {
        None
    }

    fn culls(&mut self, _: &mut Context<'_>, _: Probe<'_>, _: &Forecast) -> bool {
        false
    }

    fn presume(&mut self, _: &mut Context<'_>, q: &[f64]) -> Option<bool> {
        Some(q[0].abs() > 1.0)
    }
}

#[test]
fn a_filter_that_overlooks_the_slit_only_makes_its_samples_cheaper() {
    let samplers: [&mut dyn Sampler; 3] = [
        &mut Gaussian::new(Some(0.2)),
        &mut Bridge::new(Some(0.5)),
        &mut ObstacleBased::new(Some(0.1)),
    ];
    for sampler in samplers {
        let [plain, advised] = [None, Some(&mut SolidWall)].map(|filter| {
            let (found, checks) = advised_samples(sampler, filter);
            found.iter().filter(|q| q[0].abs() < 1.0).count() as f64 / checks as f64
        });
        assert!(advised > 2.0 * plain, "{advised} and {plain} for each check");
    }
}

#[test]
fn gaussian_samples_lie_as_far_from_the_wall_as_theory_says() {
    let gaps = samples(&mut Gaussian::new(Some(0.2))).into_iter().map(|q| q[0].abs() - 1.0);
    let gaps: Vec<f64> = gaps.filter(|&gap| gap > 0.0).collect();
    // A pair whose step across the wall is s straddles it in proportion to s, at a mean gap of
    // s / 2. So the mean is E[s²] / 2E[s] = (σ² / 2) / (2 σ √(2/π) 2/π) = 0.492 σ.
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    assert!((mean / 0.2 - 0.492).abs() < 0.04, "{mean}");
}

#[test]
fn bridge_samples_lie_in_the_slit() {
    assert!(samples(&mut Bridge::new(Some(0.5))).iter().all(|q| q[0].abs() <= 1.0));
}

#[test]
fn obstacle_samples_lie_within_a_step_of_the_wall() {
    let found = samples(&mut ObstacleBased::new(Some(0.1)));
    assert!(found.iter().all(|q| q[0].abs() <= 1.1));
    // The slit is 0.25% of the free space.
    assert!(found.iter().filter(|q| q[0].abs() < 1.0).count() > 100);
}

#[test]
fn samples_stay_in_any_space_and_attempts_end_in_empty_ones() {
    let interval = |lower, upper| Component::Interval { lower, upper };
    let components =
        [interval(0.0, 0.1), interval(2.0, 2.0), Component::Circle, Component::Rotation];
    let space = Space::new(components).unwrap().with_weights([3.0, 1.0, 0.5, 2.0]).unwrap();
    let samplers: [&mut dyn Sampler; 3] =
        [&mut Gaussian::default(), &mut Bridge::default(), &mut ObstacleBased::default()];
    for sampler in samplers {
        let mut count = |mut free: &dyn Fn(&[f64]) -> bool| {
            let (mut random, mut q) = (Random::from_seed(2), [0.0; 7]);
            let mut context = Context::new(&space, &mut free, &mut random);
            let mut attempt = || sampler.sample(&mut context, &mut q).then_some(q);
            let found = (0..2000).filter_map(|_| attempt());
            found.inspect(|q| space.validate(q, 0.0).unwrap()).count()
        };
        assert!(count(&|q| q[3].abs() < 0.05) > 0);
        assert_eq!(count(&|_| true) + count(&|_| false), 0);
    }
}
