//! Spaces, samplers and paths against their laws and values worked out on paper.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI, TAU};

use pathlore_cspace::lanes::{SimdBase, Wide, dispatch, sin_cos};
use pathlore_cspace::*;
use proptest::prelude::*;

fn random_space(random: &mut Random) -> Space {
    let count = 1 + random.below(40);
    let components: Vec<_> = (0..count)
        .map(|_| match random.below(3) {
            0 => Component::Circle,
            1 => Component::Rotation,
            _ => Component::Interval { lower: random.between(-5.0, 0.0), upper: random.unit() },
        })
        .collect();
    let weights: Vec<_> = (0..count).map(|_| random.between(0.1, 3.0)).collect();
    Space::new(components).unwrap().with_weights(weights).unwrap()
}

fn draw(space: &Space, sampler: &mut dyn Sampler, random: &mut Random) -> Vec<f64> {
    let mut q = vec![0.0; space.coordinate_count()];
    assert!(sampler.sample(&mut Context::new(space, &mut |_: &[f64]| true, random), &mut q));
    q
}

proptest! {
    #[test]
    fn the_metric_obeys_its_laws(seed: u64) {
        let mut random = Random::from_seed(seed);
        let space = random_space(&mut random);
        let [a, b, c] = [(); 3].map(|()| draw(&space, &mut Uniform::default(), &mut random));
        let distance = |a, b| space.distance(a, b);
        prop_assert!(space.contains(&a, 0.0));
        prop_assert_eq!(distance(&a, &a), 0.0);
        prop_assert!(distance(&a, &b) > 0.0 && distance(&a, &b) <= space.diameter());
        prop_assert_eq!(distance(&a, &b), distance(&b, &a));
        prop_assert!(distance(&a, &c) <= distance(&a, &b) + distance(&b, &c) + 1e-12);
    }

    #[test]
    fn interpolation_is_a_shortest_way_at_constant_speed(seed: u64, t in 0.0..=1.0) {
        let mut random = Random::from_seed(seed);
        let space = random_space(&mut random);
        let [a, b, mut q] = [(); 3].map(|()| draw(&space, &mut Halton::default(), &mut random));
        space.interpolate(&a, &b, t, &mut q);
        let whole = space.distance(&a, &b);
        prop_assert!(space.contains(&q, 1e-12));
        prop_assert!((space.distance(&a, &q) - t * whole).abs() < 1e-9);
        prop_assert!((space.distance(&q, &b) - (1.0 - t) * whole).abs() < 1e-9);
    }

    #[test]
    fn unwrapping_keeps_the_motions_and_removes_the_jumps(seed: u64) {
        let mut random = Random::from_seed(seed);
        let space = random_space(&mut random);
        let waypoints = (0..6).map(|_| draw(&space, &mut Uniform::default(), &mut random));
        let path = Path::through(&space, waypoints);
        let unwrapped = path.unwrapped(&space);
        prop_assert!((unwrapped.length(&space) - path.length(&space)).abs() < 1e-9);
        prop_assert!(space.distance(&unwrapped[unwrapped.len() - 1], &path[5]) < 1e-9);
        for motion in unwrapped.motions(&space) {
            for (component, at) in space.components() {
                let (a, b) = (&motion.from[at..], &motion.to[at..]);
                let dot = || (0..4).map(|i| a[i] * b[i]).sum::<f64>();
                match component {
                    Component::Circle => prop_assert!((a[0] - b[0]).abs() <= 3.0 + 1e-9),
                    Component::Rotation => prop_assert!(dot() > 0.0),
                    _ => {}
                }
            }
        }
    }

    #[test]
    fn the_lanes_sine_keeps_its_error_bound(start in -100.0_f32..100.0, scale in 0.0_f32..1.0) {
        let angles: [f32; 16] = std::array::from_fn(|lane| (start + lane as f32) * scale);
        for level in SimdLevel::available() {
            let (sines, cosines) = dispatch!(level, simd => {
                let (sin, cos) = sin_cos(simd, Wide::load_array(simd, angles));
                (sin.to_array(), cos.to_array())
            });
            for (lane, angle) in angles.map(f64::from).into_iter().enumerate() {
                let bound = 3e-7 * (1.0 + angle.abs());
                prop_assert!((f64::from(sines[lane]) - angle.sin()).abs() < bound);
                prop_assert!((f64::from(cosines[lane]) - angle.cos()).abs() < bound);
            }
        }
    }
}

#[test]
fn distances_match_paper() {
    let side = Component::Interval { lower: 0.0, upper: 9.0 };
    let space = Space::new([side, Component::Circle]).unwrap().with_weights([1.5, 2.0]).unwrap();
    assert!((space.distance(&[1.0, PI - 1.0], &[3.0, 1.0 - PI + 2.0 * TAU]) - 5.0).abs() < 1e-12);

    let turns = Space::new([Component::Rotation]).unwrap();
    let quarter = [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2];
    assert!((turns.distance(&[0.0, 0.0, 0.0, -1.0], &quarter) - FRAC_PI_2).abs() < 1e-12);
    assert_eq!(turns.distance(&quarter, &quarter.map(|value| -value)), 0.0);
}

#[test]
fn rotations_are_sampled_uniformly() {
    // The mean angle of a uniform rotation is π/2 + 2/π.
    let space = Space::new([Component::Rotation]).unwrap();
    let mut random = Random::from_seed(1);
    for sampler in [&mut Uniform::default() as &mut dyn Sampler, &mut Halton::default()] {
        let angles = (0..20_000)
            .map(|_| space.distance(&draw(&space, sampler, &mut random), &[0.0, 0.0, 0.0, 1.0]));
        assert!((angles.sum::<f64>() / 20_000.0 - (FRAC_PI_2 + 2.0 / PI)).abs() < 0.015);
    }
}

#[test]
fn halton_steps_as_on_paper() {
    // In bases 2 and 3 the sequence begins (1/2, 1/3), (1/4, 2/3), (3/4, 1/9), (1/8, 4/9).
    let space = Space::from_limits([(0.0, 8.0), (0.0, 9.0)]).unwrap();
    let (mut halton, mut random) = (Halton::default(), Random::from_seed(3));
    let [first, rest @ ..] = [(); 4].map(|()| draw(&space, &mut halton, &mut random));
    for (q, expected) in rest.iter().zip([[6.0, 3.0], [2.0, 7.0], [5.0, 1.0]]) {
        assert!(((q[0] - first[0]).rem_euclid(8.0) - expected[0]).abs() < 1e-9);
        assert!(((q[1] - first[1]).rem_euclid(9.0) - expected[1]).abs() < 1e-9);
    }
}

#[test]
fn bad_spaces_and_configurations_are_refused() {
    assert_eq!(Space::new([]), Err(SpaceError::Empty));
    for limits in [(1.0, 0.0), (0.0, f64::INFINITY), (f64::NAN, 1.0)] {
        assert!(matches!(Space::from_limits([limits]), Err(SpaceError::BadInterval { .. })));
    }
    let space =
        Space::new([Component::Interval { lower: 0.0, upper: 1.0 }, Component::Rotation]).unwrap();
    assert!(space.clone().with_weights([1.0, 0.0]).is_err());
    let fault = |q: &[f64]| space.validate(q, 1e-4).unwrap_err().to_string();
    assert!(space.contains(&[1.00005, 0.0, 0.0, 0.0, 1.0], 1e-4));
    assert_eq!(fault(&[1.5, 0.0, 0.0, 0.0, 1.0]), "coordinate 0 is 1.5, past its limit of 1");
    assert!(fault(&[0.5, 0.0, 0.0, 0.0, 0.0]).contains("length 0"));
    assert!(fault(&[f64::NAN, 0.0, 0.0, 0.0, 1.0]).contains("not a finite"));
    assert!(fault(&[0.5]).contains("1 coordinates"));
}
