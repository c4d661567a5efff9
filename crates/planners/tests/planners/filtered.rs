//! Planners with a filter, the lazy PRM and RRT*.

use pathlore_cspace::{Context, Filter, Forecast, Path, Probe, Random, Space};
use pathlore_learn_ibl::{self as ibl, Ibl, Store};
use pathlore_planners::*;
use pathlore_roadmap::{Builder, Roadmap};

const STEP: f64 = 0.01;

fn square() -> Space {
    Space::from_limits([(0.0, 1.0); 2]).unwrap()
}

/// A wall with a gap of 0.03.
fn beside_the_wall(q: &[f64]) -> bool {
    (q[0] - 0.5).abs() > 0.05 || (q[1] - 0.8).abs() < 0.015
}

fn rrt_star(nodes: usize) -> Rrt {
    let mut settings = RrtSettings::default();
    settings.rewire_until = Some(nodes);
    Rrt::new(settings)
}

fn builder() -> Builder {
    Builder::new(Roadmap::new(&square()))
}

fn planners() -> [(&'static str, Box<dyn Planner>); 6] {
    [
        ("prm", Box::new(Prm::new(builder()))),
        ("forest", Box::new(Prm::new(builder().with_cycles(false)))),
        ("lazy-prm", Box::new(Prm::new(builder().with_lazy_edges(true)))),
        ("rrt", Box::new(Rrt::default())),
        ("rrt-star", Box::new(rrt_star(1))),
        ("rrt-connect", Box::new(RrtConnect::default())),
    ]
}

fn run(
    planner: &mut dyn Planner,
    filter: Option<&mut dyn Filter>,
    mut validity: fn(&[f64]) -> bool,
    seed: u64,
) -> Outcome {
    let (space, mut random) = (square(), Random::from_seed(seed));
    let mut context = Context::new(&space, &mut validity, &mut random);
    context.filter = filter.map(|filter| filter as &mut dyn Filter);
    let mut settings = SolveSettings::default();
    (settings.step, settings.simplify) = (Some(STEP), None);
    (settings.limits.time, settings.limits.iterations) = (None, Some(200_000));
    solve(&mut context, planner, &Query::new([0.1, 0.5], [0.9, 0.5]), &settings)
}

/// No point of it is deeper in the wall than steps can miss.
fn assert_free(name: &str, path: &Path) {
    assert_eq!((&path[0], &path[path.len() - 1]), (&[0.1, 0.5][..], &[0.9, 0.5][..]));
    let (space, mut q) = (square(), [0.0; 2]);
    for motion in path.motions(&space) {
        for step in 0..=500 {
            motion.at(f64::from(step) / 500.0, &mut q);
            let depth = (0.05 - (q[0] - 0.5).abs()).min((q[1] - 0.8).abs() - 0.015);
            assert!(depth <= STEP / 2.0, "{name} passes through {q:?}");
        }
    }
}

#[test]
fn a_store_of_wrong_answers_neither_frees_a_wall_nor_closes_a_passage() {
    let (mut lies, mut random) = (Store::new(&square()), Random::from_seed(9));
    for _ in 0..4000 {
        let q = [random.unit(), random.unit()];
        lies.insert(&q, !beside_the_wall(&q));
    }
    for threshold in [None, Some(0.5)] {
        for (seed, (name, mut planner)) in (0..).zip(planners()) {
            let mut settings = ibl::IblSettings::default();
            (settings.threshold, settings.adaptive) = (threshold, false);
            let mut filter = Ibl::new(settings).unwrap().with_store(lies.clone());
            let outcome = run(&mut *planner, Some(&mut filter), beside_the_wall, seed);
            assert_free(name, &outcome.result.expect(name).path);
            let tally = filter.take_tally();
            assert!(
                threshold.is_none()
                    || tally.culled > 0 && tally.false_culls > 0
                    || name == "lazy-prm"
            );
        }
    }
}

/// Forecasts at random, and well out of range.
struct Babbler;

impl Filter for Babbler {
    fn forecast(&mut self, context: &mut Context<'_>, _: Probe<'_>) -> Option<Forecast> {
        let mut any = || [f64::NAN, -3.0, 0.0, 0.4, 1.0, 7.0][context.random.below(6)];
        let mut forecast = Forecast::new(any());
        (forecast.first_contact, forecast.suspect) = (Some(any()), Some(any()));
        Some(forecast)
    }

    fn culls(&mut self, _: &mut Context<'_>, _: Probe<'_>, forecast: &Forecast) -> bool {
        forecast.risk > 0.9
    }
}

#[test]
fn no_forecast_lets_a_blocked_motion_through() {
    for (name, mut planner) in planners() {
        let outcome = run(&mut *planner, Some(&mut Babbler), beside_the_wall, 1);
        assert_free(name, &outcome.result.expect(name).path);
    }
}

#[test]
fn a_filter_that_steps_aside_leaves_the_run_as_it_was() {
    for ((name, mut plain), (_, mut filtered)) in planners().into_iter().zip(planners()) {
        let mut settings = ibl::IblSettings::default();
        settings.check_micros = Some(0.1);
        let mut filter = Ibl::new(settings).unwrap();
        let with = run(&mut *filtered, Some(&mut filter), beside_the_wall, 2);
        let without = run(&mut *plain, None, beside_the_wall, 2);
        assert_eq!((with.result, with.work), (without.result, without.work), "{name}");
        let tally = filter.take_tally();
        assert_eq!((tally.work, tally.stood_aside), (0, Some(ibl::StoodAside::CheapChecks)));
    }
}

#[test]
fn lazy_edges_save_checks_and_forecasts_save_more() {
    let checks = |lazy: bool, learns: bool| {
        let one = |seed| {
            let mut filter = Ibl::new(ibl::IblSettings::default()).unwrap();
            let mut prm = Prm::new(builder().with_lazy_edges(lazy));
            let filter = learns.then_some(&mut filter as &mut dyn Filter);
            let outcome = run(&mut prm, filter, beside_the_wall, seed);
            assert_free("prm", &outcome.result.unwrap().path);
            outcome.work.checks
        };
        (0..10).map(one).sum::<u64>()
    };
    let all = [checks(false, false), checks(true, false), checks(true, true)];
    assert!(all[0] > 2 * all[1] && all[1] > all[2], "{all:?}");
}

#[test]
fn a_lazy_roadmap_hands_over_only_checked_edges() {
    let mut prm = Prm::new(builder().with_lazy_edges(true));
    run(&mut prm, None, beside_the_wall, 3).result.unwrap();
    let all = prm.builder().roadmap().edge_count();
    let map = prm.into_builder().into_roadmap();
    assert!((1..all).contains(&map.edge_count()));
    for edge in map.edges() {
        let (a, b) = (map.configuration(edge.from), map.configuration(edge.to));
        assert!(beside_the_wall(&[a[0].midpoint(b[0]), a[1].midpoint(b[1])]));
    }
}

#[test]
fn rrt_star_and_prm_star_approach_the_way_round_a_disc() {
    // Two tangents to a disc of radius 0.2, from 0.4 away, and a sixth of its rim.
    let optimum = 2.0 * 0.12_f64.sqrt() + 0.2 * std::f64::consts::FRAC_PI_3;
    let outside: fn(&[f64]) -> bool = |q| (q[0] - 0.5).hypot(q[1] - 0.5) > 0.2;
    for (is_tree, learns) in [(true, false), (true, true), (false, false), (false, true)] {
        let [few, many] = [100, 1200].map(|nodes| {
            let mut planner: Box<dyn Planner> = if is_tree {
                Box::new(rrt_star(nodes))
            } else {
                Box::new(Prm::star(builder(), nodes))
            };
            let mut filter = Ibl::new(ibl::IblSettings::default()).unwrap();
            let filter = learns.then_some(&mut filter as &mut dyn Filter);
            run(&mut *planner, filter, outside, 4).result.unwrap().path.length(&square()) / optimum
        });
        assert!(many < few && (0.999..1.02).contains(&many), "{is_tree} {learns}: {few} {many}");
    }
}

#[test]
fn rrt_star_searches_on_after_a_motion_is_discarded() {
    let (space, mut random, mut free) = (square(), Random::from_seed(5), |_: &[f64]| true);
    let mut context = Context::new(&space, &mut free, &mut random);
    // A step towards the goal would make the same node again.
    let mut settings = RrtSettings::default();
    (settings.rewire_until, settings.goal_bias) = (Some(200), 0.0);
    let (mut planner, mut motions) =
        (Rrt::new(settings), pathlore_localplan::MotionCheck::new(0.05));
    planner.begin(&mut context, &Query::new([0.1, 0.5], [0.9, 0.5])).unwrap();
    let mut dropped: Vec<[Vec<f64>; 2]> = Vec::new();
    while dropped.len() < 20 {
        let Some(path) = planner.iterate(&mut context, &mut motions) else { continue };
        let mut all: Vec<_> =
            path.motions(&space).map(|m| [m.from.to_vec(), m.to.to_vec()]).collect();
        assert!(path[0] == [0.1, 0.5] && all.iter().all(|motion| !dropped.contains(motion)));
        let motion = dropped.len() % (all.len() - 1).max(1);
        planner.discard(motion);
        dropped.push(all.swap_remove(motion));
    }
}
