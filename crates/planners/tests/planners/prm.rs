//! PRM and PRM*, in worlds that can be judged on paper and in random ones against dense sampling.

use std::f64::consts::PI;

use pathlore_cspace::{Component, Context, Random, Space, Validity};
use pathlore_localplan::{RotateAtS, check_steps};
use pathlore_planners::*;
use pathlore_roadmap::{Builder, KOthers, Roadmap, WalkDetour};
use proptest::prelude::*;

use crate::random_world::World;

fn limited(iterations: u64) -> SolveSettings {
    let mut settings = SolveSettings::default();
    (settings.limits.time, settings.limits.iterations) = (None, Some(iterations));
    settings.simplify = None;
    settings
}

fn builder(space: &Space) -> Builder {
    Builder::new(Roadmap::new(space))
}

fn round_the_disc(prm: &mut Prm, iterations: u64) -> Outcome {
    let space = prm.builder().roadmap().space().clone();
    let (mut outside, mut random) = (|q: &[f64]| q[0].hypot(q[1]) > 1.0, Random::from_seed(1));
    let mut context = Context::new(&space, &mut outside, &mut random);
    solve(&mut context, prm, &Query::new([-2.0, 0.0], [2.0, 0.0]), &limited(iterations))
}

#[test]
fn prm_star_approaches_the_shortest_path_and_answers_at_a_limit() {
    let space = Space::from_limits([(-3.0, 3.0); 2]).unwrap();
    // Two tangents and a sixth of the circle.
    let shortest = 2.0 * 3.0_f64.sqrt() + PI / 3.0;
    let excess = |nodes, iterations| {
        let outcome = round_the_disc(&mut Prm::star(builder(&space), nodes), iterations);
        outcome.result.unwrap().path.length(&space) / shortest - 1.0
    };
    let (coarse, fine) = (excess(50, 10_000), excess(4000, 10_000));
    assert!(fine < coarse && (-1e-4..0.01).contains(&fine), "{coarse} and {fine}");
    assert!(excess(1_000_000, 500) < 0.05);
}

#[test]
fn a_second_query_costs_no_samples_and_leaves_nothing_behind() {
    let space = Space::from_limits([(-3.0, 3.0); 2]).unwrap();
    let mut prm = Prm::new(builder(&space)).with_budget(100);
    let (first, second) = (round_the_disc(&mut prm, 1000), round_the_disc(&mut prm, 1000));
    assert!(second.result.is_ok());
    assert_eq!((first.nodes, second.nodes, second.work.samples), (100, 100, 0));
}

#[test]
fn a_path_has_the_corners_of_rotate_at_s_as_they_were_checked() {
    let side = Component::Interval { lower: -3.0, upper: 3.0 };
    let space = Space::new([side, side, Component::Circle]).unwrap();
    let mut outside = |q: &[f64]| q[0].hypot(q[1]) > 1.5 + 0.5 * q[2].sin();
    for seed in 0..20 {
        let mut random = Random::from_seed(seed);
        let mut context = Context::new(&space, &mut outside, &mut random);
        let local = Box::new(RotateAtS::new(0.1, [0, 1]));
        let mut prm = Prm::new(builder(&space).with_local_planner(local)).with_budget(30);
        let (query, mut settings) = (Query::new([-2.5, 0.0, 0.0], [2.5, 0.0, 1.0]), limited(1000));
        settings.step = Some(0.001);
        let path = solve(&mut context, &mut prm, &query, &settings).result.unwrap().path;
        for motion in path.motions(&space) {
            assert!(
                motion.from[..2] == motion.to[..2] || (motion.from[2] - motion.to[2]).abs() < 1e-12
            );
            assert!(check_steps(&mut context, motion.from, motion.to, 0.01));
        }
    }
}

proptest! {
    /// The steps are far too coarse for the scenes, so only the proof keeps the paths free.
    #[test]
    fn paths_are_free_though_edges_are_not(seed: u64, cycles: bool) {
        let mut random = Random::from_seed(seed);
        let world = World::new(&mut random);
        let (space, mut reference) = (world.group.space(), world.reference());
        let ends: Vec<_> = (0..20).map(|_| world.configuration(&mut random)).filter(|q| reference.is_valid(q)).take(3).collect();
        if ends.len() < 3 {
            return Ok(());
        }
        let (query, mut settings) = (Query::to_any(&*ends[0], ends[1..].to_vec()), limited(150));
        settings.step = Some(100.0);
        let mut fast = world.fast().into_iter().next().unwrap();
        let mut prm = Prm::new(builder(space).with_cycles(cycles)).with_budget(30);
        let outcome = solve(&mut Context::new(space, &mut fast, &mut random), &mut prm, &query, &settings);
        if let Ok(solution) = outcome.result {
            let mut context = Context::new(space, &mut reference, &mut random);
            prop_assert!(solution.certified);
            prop_assert!(solution.path.motions(space).all(|m| check_steps(&mut context, m.from, m.to, 0.02)));
        }
    }
}

#[test]
fn batches_leave_few_nodes_waiting_at_a_limit_and_go_on_from_there() {
    let space = Space::from_limits([(-3.0, 3.0); 2]).unwrap();
    let (mut outside, mut random) = (|q: &[f64]| q[0].hypot(q[1]) > 1.0, Random::from_seed(1));
    let mut context = Context::new(&space, &mut outside, &mut random);
    let (mut builder, mut settings) = (builder(&space), limited(u64::MAX));
    settings.limits.checks = Some(30_000);
    let stopped = grow_in_batches(&mut context, &mut builder, (usize::MAX, 16), &settings);
    assert_eq!(stopped, Err(Failure::WorkLimit));
    let nodes = builder.roadmap().node_count();
    assert!(nodes > 200 && builder.waiting_count() <= 2 && context.work.checks < 31_000);

    settings.limits.checks = Some(1000);
    let wanted = (nodes + 300, 300);
    assert!(grow_in_batches(&mut context, &mut builder, wanted, &settings).is_err());
    assert!(builder.waiting_count() > 200);
    while grow_in_batches(&mut context, &mut builder, wanted, &settings).is_err() {}
    assert_eq!((builder.roadmap().node_count(), builder.waiting_count()), (nodes + 300, 0));
}

#[test]
fn detours_lead_out_of_a_pocket_in_which_an_end_lies() {
    let space = Space::from_limits([(-3.0, 3.0); 2]).unwrap();
    // A chamber in a block, with a thin shaft that bends on its way out.
    let free = |q: &[f64]| {
        q[0].abs().max(q[1].abs()) > 0.5 || q[0] > -0.05 && (q[1] - 0.5 * q[0] * q[0]).abs() < 0.03
    };
    let samples = |policy: KOthers, seed| {
        let (mut validity, mut random) = (free, Random::from_seed(seed));
        let mut context = Context::new(&space, &mut validity, &mut random);
        let mut prm = Prm::new(builder(&space).with_policy(Box::new(policy)));
        let query = Query::new([0.0, 0.0], [-3.00005, 0.0]);
        let outcome = solve(&mut context, &mut prm, &query, &limited(100_000));
        let path = outcome.result.unwrap().path;
        assert!(path[0] == query.start[..] && path[path.len() - 1] == query.goals[0][..]);
        assert!(path.motions(&space).all(|motion| motion.length() > 0.0));
        outcome.work.samples
    };
    let walking = || KOthers::new(30).with_detour(Box::new(WalkDetour::default()));
    let with: u64 = (0..8).map(|seed| samples(walking(), seed)).sum();
    let without: u64 = (0..8).map(|seed| samples(KOthers::new(30), seed)).sum();
    assert!(2 * with < without, "{with} and {without}");
}
