//! Durations against closed forms, limits by differences, and curves against dense checks.

use pathlore_trajectory::cspace::{
    Component, Context, Motion, Path, Prover, Random, Space, Span, Validity,
};
use pathlore_trajectory::{
    Limit, Limits, Rate, Samples, Timing, TimingError, TimingSettings, Trajectory,
};

/// Discs in the plane of the first two coordinates, with an exact proof.
struct Discs(Vec<[f64; 3]>);

impl Discs {
    fn clearance(&self, q: &[f64]) -> f64 {
        self.0.iter().map(|[x, y, r]| (q[0] - x).hypot(q[1] - y) - r).fold(f64::MAX, f64::min)
    }
}

impl Validity for Discs {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.clearance(q) > 0.0
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        Some(self)
    }
}

impl Prover for Discs {
    fn shrink_to_free(&mut self, motion: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        self.shrink_to_free_boxes(motion, &Vec::from_iter(motion.travel()), spans)
    }

    fn shrink_to_free_boxes(
        &mut self,
        motion: &Motion<'_>,
        rates: &[f64],
        spans: &mut [Span],
    ) -> Result<(), usize> {
        let mut q = motion.from.to_vec();
        for (index, span) in spans.iter_mut().enumerate() {
            motion.at(span.center, &mut q);
            let room = Some(self.clearance(&q)).filter(|&room| room > 0.0).ok_or(index)?;
            span.radius =
                span.radius.min(0.999 * room / rates.iter().map(|it| it * it).sum::<f64>().sqrt());
        }
        Ok(())
    }
}

fn timed(
    space: &Space,
    limits: &Limits,
    discs: &mut Discs,
    path: &Path,
    round: bool,
) -> Trajectory {
    let (mut random, mut settings) = (Random::from_seed(1), TimingSettings::default());
    settings.round = round;
    let mut context = Context::new(space, discs, &mut random);
    Timing::new(limits).with_settings(settings).time(&mut context, path).unwrap()
}

fn alike(space: &Space, limit: &Limit) -> Limits {
    let each =
        |at| Limit::new(at..at + 1, limit.velocity, limit.acceleration).with_jerk(limit.jerk);
    Limits::new(space, (0..space.coordinate_count()).map(each)).unwrap()
}

/// The greatest velocity, acceleration and jerk of any coordinate, by plain differences.
fn greatest_rates(trajectory: &Trajectory, step: f64) -> [f64; 3] {
    let times = (-3..(trajectory.duration() / step) as i32 + 4).map(|it| f64::from(it) * step);
    let mut rows = Vec::from_iter(times.map(|time| trajectory.at(time).position));
    [(); 3].map(|()| {
        let rate =
            |it: &[Vec<f64>]| Vec::from_iter(it[0].iter().zip(&it[1]).map(|(a, b)| (b - a) / step));
        rows = rows.windows(2).map(rate).collect();
        rows.iter().flatten().fold(0.0, |most, it| it.abs().max(most))
    })
}

#[test]
fn one_joint_takes_the_time_worked_out_on_paper() {
    let space = Space::from_limits([(-20.0, 20.0)]).unwrap();
    let free = Limit::new(0..1, 2.0, 4.0);
    // A triangle takes 2 √(d / a), a trapezoid d / v + v / a, and a jerk limit adds a / j to that.
    let cases =
        [(0.25, &free, 0.5), (10.0, &free, 5.5), (10.0, &free.clone().with_jerk(16.0), 5.75)];
    for (distance, limit, seconds) in cases {
        let path = Path::through(&space, [[0.0], [distance]]);
        let trajectory = timed(&space, &alike(&space, limit), &mut Discs(vec![]), &path, true);
        assert!((trajectory.duration() - seconds).abs() < 1e-6, "{}", trajectory.duration());
        assert!((trajectory.at(0.5 * seconds).position[0] - 0.5 * distance).abs() < 1e-6);
    }
}

#[test]
fn odd_paths_begin_and_end_at_rest_where_they_should() {
    let space = Space::from_limits([(-2.0, 2.0); 2]).unwrap();
    let paths: [&[[f64; 2]]; 6] = [
        &[[1.0, 1.0]],
        &[[1.0, 1.0], [1.0, 1.0]],
        &[[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [1.0, 1.0]],
        &[[0.0, 0.0], [1.0, 1.0], [0.0, 0.0]],
        &[[0.0, 0.0], [1e-12, 0.0]],
        &[[0.0, 0.0], [1.0, 0.0], [1.0, 1e-12], [1.0 + 1e-12, 0.0], [2.0, 2.0]],
    ];
    for (rows, jerk) in paths.into_iter().flat_map(|rows| [(rows, f64::INFINITY), (rows, 30.0)]) {
        let limits = alike(&space, &Limit::new(0..1, 1.0, 3.0).with_jerk(jerk));
        let trajectory =
            timed(&space, &limits, &mut Discs(vec![]), &Path::through(&space, rows), true);
        let samples = trajectory.sample(0.001).unwrap();
        let last = samples.positions.len() - 2;
        assert_eq!(
            [&samples.positions[..2], &samples.positions[last..]],
            [rows[0], rows[rows.len() - 1]]
        );
        assert_eq!([&samples.velocities[..2], &samples.velocities[last..]], [[0.0; 2]; 2]);
        assert!(samples.times.windows(2).all(|it| it[1] > it[0] && it[1] - it[0] < 0.001 + 1e-9));
        let [velocity, acceleration, _] = greatest_rates(&trajectory, 0.001);
        assert!(velocity <= 1.001 && acceleration <= 3.003, "{rows:?}");
    }
}

#[test]
fn random_paths_among_tiny_discs_stay_free_and_within_every_limit() {
    let (space, mut random) = (Space::from_limits([(-1.0, 1.0); 3]).unwrap(), Random::from_seed(3));
    let mut saved = 0.0;
    for case in 0..40 {
        let mut point = || [(); 3].map(|()| random.between(-1.3, 1.3).clamp(-1.0, 1.0));
        let path = Path::through(&space, (0..5).map(|_| point()));
        let dense = path.resampled(&space, 1e-3);
        // Many are far smaller than the steps of the checks, so that only the proof sees them.
        let all = (0..150).map(|index| [point()[0], point()[1], [0.002, 0.03][index % 2]]);
        let is_clear = |it: &[f64; 3]| {
            dense.waypoints().all(|q| (q[0] - it[0]).hypot(q[1] - it[1]) > it[2] + 1e-3)
        };
        let mut discs = Discs(all.filter(is_clear).collect());
        let jerk = [f64::INFINITY, 20.0][case % 2];
        let limits = alike(&space, &Limit::new(0..1, 1.5, 2.0).with_jerk(jerk));
        let [stopping, round] =
            [false, true].map(|round| timed(&space, &limits, &mut discs, &path, round));
        assert!(round.is_proven() && round.duration() <= stopping.duration());
        saved += 1.0 - round.duration() / stopping.duration();
        let samples = round.sample(5e-4).unwrap();
        assert!(
            samples.positions.chunks(3).all(|q| discs.is_valid(q) && space.contains(q, 1e-12)),
            "{case}"
        );
        let rates = greatest_rates(&round, 2e-3);
        assert!(
            rates.iter().zip([1.5, 2.0, jerk]).all(|(own, most)| *own <= 1.001 * most),
            "{case}: {rates:?}"
        );
    }
    assert!(saved / 40.0 > 0.1, "{saved}");
}

#[test]
fn a_floating_body_keeps_its_linear_and_angular_limits() {
    let slide = Component::Interval { lower: -2.0, upper: 2.0 };
    let (space, mut random) =
        (Space::new([slide, slide, slide, Component::Rotation]).unwrap(), Random::from_seed(2));
    let limits =
        Limits::new(&space, [Limit::new(0..3, 1.0, 2.0), Limit::new(3..7, 0.7, 1.0)]).unwrap();
    for _ in 0..10 {
        let mut path = Path::new(&space);
        for _ in 0..4 {
            let mut q = [0.0; 7];
            space.map_unit_cube(|| random.unit(), &mut q);
            path.push(&q);
        }
        let mut discs = Discs(vec![[0.0, 0.0, 0.3]]);
        discs.0.retain(|it| {
            path.resampled(&space, 0.01).waypoints().all(|q| q[0].hypot(q[1]) > it[2] + 0.01)
        });
        let samples = timed(&space, &limits, &mut discs, &path, true).sample(0.002).unwrap();
        for (a, b) in samples.positions.chunks(7).zip(samples.positions.chunks(7).skip(1)) {
            let travel = Vec::from_iter(Motion::new(&space, a, b).travel());
            assert!(
                travel[0].hypot(travel[1]).hypot(travel[2]) <= 0.002002 && travel[3] <= 0.001402
            );
        }
        assert_eq!(limits.first_excess(&samples), None);
    }
}

#[test]
fn an_excess_is_found_with_its_time_and_a_missing_limit_is_refused() {
    let space = Space::from_limits([(-9.0, 9.0)]).unwrap();
    let times = Vec::from_iter((0..200).map(|it| f64::from(it) / 100.0));
    let samples = Samples::new(times.clone(), times.iter().map(|t| t * t).collect());
    let excess = |velocity, acceleration| {
        alike(&space, &Limit::new(0..1, velocity, acceleration)).first_excess(&samples)
    };
    assert_eq!(excess(4.0, 2.0), None);
    assert!(
        excess(3.0, 2.0)
            .is_some_and(|it| it.rate == Rate::Velocity && (it.time - 1.5).abs() < 0.011)
    );
    assert!(excess(4.0, 1.99).is_some_and(|it| it.rate == Rate::Acceleration));

    let (mut discs, mut random) = (Discs(vec![]), Random::from_seed(1));
    let limits = alike(&space, &Limit::new(0..1, 1.0, f64::INFINITY));
    let result = Timing::new(&limits)
        .time(&mut Context::new(&space, &mut discs, &mut random), &Path::through(&space, [[0.0]]));
    assert!(matches!(result, Err(TimingError::BadLimit { rate: Rate::Acceleration, .. })));
}
