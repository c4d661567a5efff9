//! Better paths, against optima that are worked out on paper.

use std::f64::consts::PI;

use pathlore_cspace::{Context, Motion, Path, Random, Space};
use pathlore_planners::roadmap::{Builder, Roadmap};
use pathlore_planners::*;

/// Round the unit disc from (-2, 0) to (2, 0): two tangents of √3, and a sixth of the circle.
const SHORTEST: f64 = 2.0 * 1.732_050_807_568_877_2 + PI / 3.0;
const AROUND: [[f64; 2]; 4] = [[-2.0, 0.0], [-2.0, -2.9], [2.0, -2.9], [2.0, 0.0]];

fn by_the_disc<T>(seed: u64, work: impl FnOnce(&mut Context<'_>) -> T) -> T {
    let space = Space::from_limits([(-3.0, 3.0); 2]).unwrap();
    let (mut outside, mut random) = (|q: &[f64]| q[0].hypot(q[1]) > 1.0, Random::from_seed(seed));
    work(&mut Context::new(&space, &mut outside, &mut random))
}

fn improved(seed: u64, improver: Improver<'_>) -> (Path, f64) {
    by_the_disc(seed, |context| {
        let mut path = Path::through(context.space, AROUND);
        let cost = improver.improve(context, &mut path, &SolveSettings::default()).unwrap();
        (path, cost)
    })
}

#[test]
fn it_nears_the_shortest_path_tells_of_each_step_and_repeats() {
    let mut heard = Vec::new();
    let mut listener = |_: &mut Context<'_>, _: &Path, cost| heard.push(cost);
    let (path, cost) = improved(1, Improver::for_checks(60_000).with_listener(&mut listener));
    assert!((0.999 * SHORTEST..1.01 * SHORTEST).contains(&cost), "{cost}");
    assert!(
        heard.len() > 1 && heard.windows(2).all(|it| it[1] < it[0]) && heard.ends_with(&[cost])
    );
    assert_eq!([&path[0], &path[path.len() - 1]], [AROUND[0], AROUND[3]]);
    assert_eq!(improved(1, Improver::for_checks(60_000)).0, path);
}

#[test]
fn a_cost_of_the_users_takes_the_path_round_the_other_side() {
    let dear_below =
        |it: &Motion<'_>| it.length() * if it.from[1].min(it.to[1]) < 0.0 { 5.0 } else { 1.0 };
    let (path, cost) = improved(2, Improver::for_checks(100_000).with_cost(&dear_below));
    assert!(path.waypoints().all(|q| q[1] >= 0.0) && cost < 1.05 * SHORTEST, "{cost}");
}

#[test]
fn a_nearer_goal_wins_and_a_straight_path_ends_the_work() {
    let goals = vec![vec![0.0, 0.0], vec![-2.0, 1.5]];
    let (path, cost) = improved(3, Improver::for_checks(u64::MAX).with_goals(goals, None));
    assert!(path[path.len() - 1] == [-2.0, 1.5] && cost < 1.5002, "{cost}");
}

#[test]
fn a_cancel_leaves_the_path_as_it_was() {
    let mut settings = SolveSettings::default();
    settings.limits.cancellation.insert(Cancellation::default()).cancel();
    by_the_disc(1, |context| {
        let mut path = Path::through(context.space, AROUND);
        assert_eq!(Improver::for_checks(u64::MAX).improve(context, &mut path, &settings), Ok(9.8));
    });
}

#[test]
fn the_stars_near_the_shortest_path_with_few_nodes() {
    for seed in 0..6 {
        by_the_disc(seed, |context| {
            let mut settings = RrtSettings::default();
            settings.rewire_until = Some(300);
            let mut planner: Box<dyn Planner> = match seed % 2 {
                0 => Box::new(Rrt::new(settings)),
                _ => Box::new(Prm::star(Builder::new(Roadmap::new(context.space)), 300)),
            };
            let outcome = solve(
                context,
                &mut *planner,
                &Query::new(AROUND[0], AROUND[3]),
                &Default::default(),
            );
            assert!(
                outcome.result.unwrap().path.length(context.space) < 1.015 * SHORTEST,
                "{seed}"
            );
        });
    }
}
