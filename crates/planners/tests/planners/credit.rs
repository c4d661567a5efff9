//! Steps that are taken on credit never reach an answer unchecked.

use std::cell::RefCell;

use pathlore_cspace::{Context, Filter, Forecast, Metric, Path, Probe, Random, Space};
use pathlore_learn_ibl::{Ibl, IblSettings};
use pathlore_localplan::RotateAtS;
use pathlore_planners::*;
use pathlore_roadmap::{Builder, Roadmap};

const STEP: f64 = 0.02;

fn square() -> Space {
    Space::from_limits([(0.0, 1.0); 2]).unwrap()
}

/// A wall with a door.
fn is_free(q: &[f64]) -> bool {
    (q[0] - 0.5).abs() > 0.05 || (q[1] - 0.8).abs() < 0.05
}

/// Presumes a share of all configurations free, wherever they are.
struct Gullible(f64);

impl Filter for Gullible {
    fn forecast(&mut self, _: &mut Context<'_>, _: Probe<'_>) -> Option<Forecast> {
        None
    }

    fn culls(&mut self, _: &mut Context<'_>, _: Probe<'_>, _: &Forecast) -> bool {
        false
    }

    fn presume(&mut self, context: &mut Context<'_>, _: &[f64]) -> Option<bool> {
        (context.random.unit() < self.0).then_some(true)
    }
}

fn builder() -> Builder {
    Builder::new(Roadmap::new(&square()))
}

fn planners() -> Vec<(&'static str, Box<dyn Planner>)> {
    let mut star = RrtSettings::default();
    star.rewire_until = Some(100_000);
    let corners = builder().with_local_planner(Box::new(RotateAtS::new(0.5, [0])));
    let team = Portfolio::default()
        .with_head_start(0.0)
        .with_member("prm", 1.0, Box::new(Prm::new(builder())))
        .with_member("kpiece", 1.0, Box::new(Kpiece::new(KpieceSettings::default())))
        .with_member("rrt", 1.0, Box::new(Rrt::default()));
    vec![
        ("prm", Box::new(Prm::new(builder()))),
        ("forest", Box::new(Prm::new(builder().with_cycles(false)))),
        ("corners", Box::new(Prm::new(corners))),
        ("prm-star", Box::new(Prm::star(builder(), 30))),
        ("lazy-prm", Box::new(Prm::new(builder().with_lazy_edges(true)))),
        ("rrt", Box::new(Rrt::default())),
        ("rrt-star", Box::new(Rrt::new(star))),
        ("rrt-connect", Box::new(RrtConnect::default())),
        ("team", Box::new(team)),
    ]
}

/// The outcome of a run whose path, if any, is vouched for by the configurations in `passed`.
fn run(
    planner: &mut dyn Planner,
    filter: Option<&mut dyn Filter>,
    passed: &RefCell<Vec<Vec<f64>>>,
    (seed, iterations): (u64, u64),
) -> Outcome {
    let mut validity =
        |q: &[f64]| is_free(q).then(|| passed.borrow_mut().push(q.to_vec())).is_some();
    let (space, mut random) = (square(), Random::from_seed(seed));
    let query = Query::new([0.1, random.unit()], [0.9, 0.5 * random.unit()]);
    let mut context = Context::new(&space, &mut validity, &mut random);
    context.filter = filter.map(|filter| filter as &mut dyn Filter);
    let mut settings = SolveSettings::default();
    (settings.step, settings.simplify) = (Some(STEP), None);
    (settings.limits.time, settings.limits.iterations) = (None, Some(iterations));
    let outcome = solve(&mut context, planner, &query, &settings);
    outcome.result.iter().for_each(|solution| assert_checked(&solution.path, &passed.borrow()));
    outcome
}

/// The configurations that passed on each motion, ends included, are at most a step apart.
fn assert_checked(path: &Path, passed: &[Vec<f64>]) {
    let space = square();
    for motion in path.motions(&space) {
        let apart = |q: &Vec<f64>| (space.distance(motion.from, q), space.distance(q, motion.to));
        let on_it = passed.iter().map(apart).filter(|(a, b)| a + b < motion.length() + 1e-12);
        let mut places: Vec<f64> = on_it.map(|(along, _)| along).collect();
        places.sort_by(f64::total_cmp);
        assert!(places[0] < 1e-9 && places[places.len() - 1] > motion.length() - 1e-9);
        assert!(places.windows(2).all(|pair| pair[1] - pair[0] < STEP + 1e-9), "{motion:?}");
    }
}

#[test]
fn every_step_of_an_answer_was_checked_whatever_is_presumed_and_whenever_a_limit_comes() {
    for share in [0.7, 1.0] {
        for (name, mut planner) in planners() {
            // The planner is kept, so a roadmap meets the debts of earlier queries.
            let passed = RefCell::default();
            let limits = [3, 10, 25, 40, 60, 90, 150, 300, 1500];
            let solved = (0..).zip(limits).filter(|&limit| {
                run(&mut *planner, Some(&mut Gullible(share)), &passed, limit).result.is_ok()
            });
            assert!(solved.count() > 0 || share == 1.0, "{name}");
        }
    }
}

#[test]
fn a_roadmap_hands_over_no_edge_that_owes_steps() {
    let (mut made, mut kept) = (0, 0);
    for seed in 0..8 {
        let (mut prm, passed) = (Prm::new(builder()), RefCell::default());
        run(&mut prm, Some(&mut Gullible(0.5)), &passed, (seed, 5000)).result.unwrap();
        made += prm.builder().roadmap().edge_count();
        let map = prm.into_builder().into_roadmap();
        kept += map.edge_count();
        for edge in map.edges() {
            let ends = [edge.from, edge.to].map(|node| map.configuration(node));
            assert_checked(&Path::through(&square(), ends), &passed.borrow());
        }
    }
    assert!((1..made).contains(&kept), "{kept} of {made}");
}

#[test]
fn credit_halves_the_checks_of_a_roadmap_and_a_kept_store_saves_more() {
    let checks = |mut filter: Option<&mut Ibl>, is_kept: bool| {
        let one = |seed| {
            if let Some(filter) = filter.as_deref_mut().filter(|_| !is_kept) {
                *filter = Ibl::new(IblSettings::default()).unwrap();
            }
            let filter = filter.as_deref_mut().map(|filter| filter as &mut dyn Filter);
            let outcome = run(&mut Prm::new(builder()), filter, &RefCell::default(), (seed, 5000));
            assert!(outcome.result.is_ok());
            outcome.work.checks
        };
        (0..20).map(one).sum::<u64>()
    };
    let mut ibl = Ibl::new(IblSettings::default()).unwrap();
    let all = [checks(None, false), checks(Some(&mut ibl), false), checks(Some(&mut ibl), true)];
    assert!(all[0] > 2 * all[1] && 2 * all[1] > 3 * all[2], "{all:?}");
}
