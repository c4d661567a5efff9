//! Planning in worlds simple enough to judge on paper, and in random ones against dense sampling.

use std::time::Duration;

use pathlore_cspace::{
    Component, Context, Halton, Metric, Motion, Prover, Random, Space, Span, Validity,
};
use pathlore_planners::*;
use proptest::prelude::*;

use crate::random_world::World;

fn run(
    space: &Space,
    validity: &mut dyn Validity,
    query: &Query,
    settings: &SolveSettings,
    seed: u64,
) -> Outcome {
    let mut random = Random::from_seed(seed);
    solve(
        &mut Context::new(space, validity, &mut random),
        &mut RrtConnect::default(),
        query,
        settings,
    )
}

fn limited(iterations: u64) -> SolveSettings {
    let mut settings = SolveSettings::default();
    settings.limits.time = None;
    settings.limits.iterations = Some(iterations);
    settings
}

fn square() -> Space {
    Space::from_limits([(-3.0, 3.0); 2]).unwrap()
}

fn outside_disc(q: &[f64]) -> bool {
    q[0].hypot(q[1]) > 1.0
}

proptest! {
    /// The steps are far too coarse for the scenes, so only the proof keeps the paths free.
    #[test]
    fn paths_are_free_and_a_seed_repeats_them(seed: u64, simplified: bool) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let (space, mut reference) = (world.group.space(), world.reference());
        let ends: Vec<_> = (0..20).map(|_| world.configuration(&mut random)).filter(|q| reference.is_valid(q)).take(3).collect();
        if ends.len() < 3 {
            return Ok(());
        }
        let (query, mut settings) = (Query::to_any(&*ends[0], ends[1..].to_vec()), limited(300));
        settings.step = Some(0.5);
        settings.simplify.take_if(|_| !simplified);
        for mut fast in world.fast() {
            let outcome = run(space, &mut fast, &query, &settings, seed);
            prop_assert_eq!(&outcome.result, &run(space, &mut fast, &query, &settings, seed).result);
            let Ok(Solution { path, certified, .. }) = outcome.result else { continue };
            prop_assert!(certified && path[0] == *query.start);
            prop_assert!(query.goals.iter().any(|goal| space.distance(goal, &path[path.len() - 1]) < 1e-9));
            let mut q = query.start.clone();
            for (motion, step) in path.motions(space).flat_map(|motion| (0..=30).map(move |step| (motion, step))) {
                motion.at(f64::from(step) / 30.0, &mut q);
                prop_assert!(space.contains(&q, 1e-9) && reference.is_valid(&q));
            }
        }
    }

    #[test]
    fn a_simplified_path_is_nearly_the_shortest(seed: u64) {
        // Two tangents of √3 each, and a sixth of the circle.
        let shortest = 2.0 * 3.0_f64.sqrt() + std::f64::consts::FRAC_PI_3;
        let outcome = run(&square(), &mut outside_disc, &Query::new([-2.0, 0.0], [2.0, 0.0]), &limited(10_000), seed);
        let solution = outcome.result.unwrap();
        prop_assert!(!solution.certified);
        prop_assert!((0.999..1.1).contains(&(solution.path.length(&square()) / shortest)));
    }
}

#[test]
fn a_narrow_gap_is_found_with_either_sampler() {
    let mut wall = |q: &[f64]| q[0].abs() > 0.3 || (q[1] - 2.0).abs() < 0.03;
    let (space, mut random) = (square(), Random::from_seed(1));
    for mut planner in
        [RrtConnect::default(), RrtConnect::default().with_sampler(Box::new(Halton::default()))]
    {
        let mut context = Context::new(&space, &mut wall, &mut random);
        let outcome = solve(
            &mut context,
            &mut planner,
            &Query::new([-2.0, -2.0], [2.0, -2.0]),
            &limited(200_000),
        );
        assert!(outcome.result.unwrap().path.length(&space) > 8.0);
        assert!(outcome.work.checks > 0 && outcome.work.checks < context.work.checks);
    }
}

#[test]
fn the_way_round_a_circle_is_found() {
    let space = Space::new([Component::Circle]).unwrap();
    let outcome = run(
        &space,
        &mut |q: &[f64]| q[0].cos() < 0.9,
        &Query::new([1.0], [-1.0]),
        &limited(1000),
        1,
    );
    let path = outcome.result.unwrap().path;
    assert!((path[path.len() - 1][0] - (std::f64::consts::TAU - 1.0)).abs() < 1e-9);
}

#[test]
fn any_goal_that_can_be_reached_will_do() {
    let mut ring = |q: &[f64]| !(0.5..1.0).contains(&q[0].hypot(q[1]));
    let query = Query::to_any([-2.0, 0.0], [[0.0, 0.0], [0.7, 0.0], [9.0, 0.0], [2.0, 0.0]]);
    let path = run(&square(), &mut ring, &query, &limited(10_000), 1).result.unwrap().path;
    assert_eq!(path[path.len() - 1], [2.0, 0.0]);
}

#[test]
fn each_limit_ends_a_hopeless_search() {
    let query = Query::new([-2.0, 0.0], [2.0, 0.0]);
    let hopeless = |settings: &SolveSettings| {
        run(&square(), &mut |q: &[f64]| q[0].abs() > 0.5, &query, settings, 1)
    };
    let outcome = hopeless(&limited(77));
    assert_eq!((outcome.result, outcome.iterations), (Err(Failure::WorkLimit), 77));

    let mut settings = limited(u64::MAX);
    settings.limits.checks = Some(1000);
    assert!((1000..1300).contains(&hopeless(&settings).work.checks));

    settings.limits = Limits::default();
    settings.limits.time = Some(Duration::from_millis(5));
    assert_eq!(hopeless(&settings).result, Err(Failure::TimeLimit));

    let (cancellation, mut checks) = (Cancellation::default(), 0);
    settings.limits.time = None;
    settings.limits.cancellation = Some(cancellation.clone());
    let mut cancelling = |q: &[f64]| {
        checks += 1;
        if checks == 500 {
            cancellation.cancel();
        }
        q[0].abs() > 0.5
    };
    assert_eq!(
        run(&square(), &mut cancelling, &query, &settings, 1).result,
        Err(Failure::Cancelled)
    );
}

#[test]
fn bad_queries_are_refused() {
    let result = |query: Query| run(&square(), &mut outside_disc, &query, &limited(10), 1).result;
    assert_eq!(
        result(Query::new([0.0, 0.0], [2.0, 0.0])),
        Err(Failure::InvalidStart(EndFault::NotFree(None)))
    );
    for goal in [&[3.001, 0.0][..], &[2.0], &[f64::NAN, 0.0]] {
        assert!(matches!(
            result(Query::new([2.0, 0.0], goal)),
            Err(Failure::InvalidGoal(EndFault::Outside(_)))
        ));
    }
    assert_eq!(result(Query::to_any([2.0, 0.0], [[0.0; 2]; 0])), Err(Failure::NoGoal));
    assert_eq!(result(Query::new([2.0, 0.0], [2.0, 0.0])).unwrap().path.length(&square()), 0.0);
}

/// Everything is free, but each look proves only a sliver. It cancels the run at the 100th.
struct Grazing {
    looks: u64,
    cancellation: Cancellation,
}

impl Validity for Grazing {
    fn is_valid(&mut self, _: &[f64]) -> bool {
        true
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        Some(self)
    }
}

impl Prover for Grazing {
    fn shrink_to_free(&mut self, _: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        self.looks += 1;
        if self.looks >= 100 {
            self.cancellation.cancel();
            std::thread::sleep(Duration::from_millis(1));
        }
        spans.iter_mut().for_each(|span| span.radius = span.radius.min(1e-3));
        Ok(())
    }
}

#[test]
fn a_cancel_ends_a_proof_and_the_unproven_path_is_not_returned() {
    let mut settings = limited(u64::MAX);
    let cancellation = settings.limits.cancellation.insert(Cancellation::default()).clone();
    let mut grazing = Grazing { looks: 0, cancellation };
    let outcome = run(&square(), &mut grazing, &Query::new([-2.0, 0.0], [2.0, 0.0]), &settings, 1);
    assert_eq!(outcome.result, Err(Failure::Cancelled));
    // The whole proof would take 500 looks or more.
    assert!(grazing.looks < 110, "{}", grazing.looks);
}

#[test]
fn a_cancel_ends_a_check_of_a_million_steps() {
    let mut settings = limited(u64::MAX);
    let cancellation = settings.limits.cancellation.insert(Cancellation::default()).clone();
    settings.step = Some(4e-6);
    let mut checks = 0;
    let mut cancelling = |_: &[f64]| {
        checks += 1;
        if checks == 50 {
            cancellation.cancel();
        }
        true
    };
    let query = Query::new([-2.0, 0.0], [2.0, 0.0]);
    assert_eq!(
        run(&square(), &mut cancelling, &query, &settings, 1).result,
        Err(Failure::Cancelled)
    );
    assert!(checks < 60, "{checks}");
}
