//! How a portfolio shares its work, with planners whose progress is scripted.

use std::cell::Cell;

use pathlore_cspace::{Context, Path, Random, Space, TreeRoot};
use pathlore_localplan::MotionCheck;
use pathlore_planners::*;

/// Never finds a path. Each iteration joins to each end what `reach` says.
struct Scripted<'a> {
    iterations: &'a Cell<u64>,
    reach: fn(u64) -> usize,
    refuses: bool,
}

/// The reach of a planner that has joined something to the start, and nothing to the goal.
const SHUT_IN: usize = usize::MAX;

impl Planner for Scripted<'_> {
    fn begin(&mut self, _: &mut Context<'_>, _: &Query) -> Result<(), Failure> {
        if self.refuses { Err(Failure::BadSetting("no".into())) } else { Ok(()) }
    }

    fn iterate(&mut self, context: &mut Context<'_>, _: &mut MotionCheck) -> Option<Path> {
        self.iterations.set(self.iterations.get() + 1);
        context.random.unit();
        None
    }

    fn discard(&mut self, _: usize) {}

    fn node_count(&self) -> usize {
        0
    }

    fn reached(&self, visit: &mut dyn FnMut(TreeRoot, &[f64])) {
        let mut random = Random::from_seed(9);
        let reach = (self.reach)(self.iterations.get());
        if reach == SHUT_IN {
            return visit(TreeRoot::Start, &[-2.5, 0.0]);
        }
        for _ in 0..reach {
            let q = [random.between(-3.0, 3.0), random.between(-3.0, 3.0)];
            visit(TreeRoot::Start, &q);
            visit(TreeRoot::Goals, &q);
        }
    }
}

fn scripted<'a>(iterations: &'a Cell<u64>, reach: fn(u64) -> usize) -> Box<Scripted<'a>> {
    Box::new(Scripted { iterations, reach, refuses: false })
}

fn round_the_disc(planner: &mut dyn Planner, iterations: u64) -> Outcome {
    let space = Space::from_limits([(-3.0, 3.0); 2]).unwrap();
    let (mut outside, mut random) = (|q: &[f64]| q[0].hypot(q[1]) > 1.9, Random::from_seed(1));
    let mut settings = SolveSettings::default();
    (settings.limits.time, settings.limits.iterations) = (None, Some(iterations));
    settings.simplify = None;
    let mut context = Context::new(&space, &mut outside, &mut random);
    solve(&mut context, planner, &Query::new([-2.0, 0.0], [2.0, 0.0]), &settings)
}

/// The second planner's share of 400,000 iterations.
fn second_share(weight: f64, first: fn(u64) -> usize, second: fn(u64) -> usize) -> f64 {
    let (a, b) = (Cell::new(0), Cell::new(0));
    let mut portfolio = Portfolio::default()
        .with_member("a", 1.0, scripted(&a, first))
        .with_member("b", weight, scripted(&b, second));
    assert_eq!(round_the_disc(&mut portfolio, 400_000).result, Err(Failure::WorkLimit));
    b.get() as f64 / (a.get() + b.get()) as f64
}

#[test]
fn work_follows_the_weights_and_the_pace() {
    type Growth = fn(u64) -> usize;
    let (silent, stuck, steady): (Growth, Growth, Growth) =
        (|_| 0, |_| 20, |iterations| 1 + iterations as usize / 3000);
    assert!((second_share(3.0, silent, silent) - 0.75).abs() < 0.01);
    // The one that stands still keeps a quarter of its weight, so a fifth of the work.
    assert!((second_share(1.0, steady, stuck) - 0.2).abs() < 0.01);
    assert!((second_share(1.0, stuck, steady) - 0.8).abs() < 0.01);
}

#[test]
fn one_that_is_shut_out_gets_little_until_another_has_got_away_from_both_ends() {
    assert!((second_share(1.0, |_| 10, |_| SHUT_IN) - 0.05 / 1.05).abs() < 0.01);
    assert!((second_share(1.0, |_| 2000, |_| SHUT_IN) - 0.5).abs() < 0.01);
}

#[test]
fn the_others_wait_for_the_head_start_and_one_that_refuses_is_left_out() {
    let (a, b, c) = (Cell::new(0), Cell::new(0), Cell::new(0));
    let refusing = Scripted { iterations: &c, reach: |_| 0, refuses: true };
    let mut portfolio = Portfolio::default()
        .with_member("a", 1.0, scripted(&a, |_| 0))
        .with_member("c", 9.0, Box::new(refusing))
        .with_member("b", 1.0, scripted(&b, |_| 0))
        .with_head_start(5000.0);
    round_the_disc(&mut portfolio, 5100);
    assert_eq!((a.get(), b.get(), c.get()), (5000, 100, 0));
}

#[test]
fn the_first_member_finds_the_path_that_it_would_alone() {
    let alone = round_the_disc(&mut RrtConnect::default(), 10_000);
    let other = Cell::new(0);
    let mut portfolio = Portfolio::default()
        .with_member("trees", 1.0, Box::new(RrtConnect::default()))
        .with_member("other", 1.0, scripted(&other, |_| 0))
        .with_head_start(20.0);
    assert_eq!(round_the_disc(&mut portfolio, 100_000).result.unwrap(), alone.result.unwrap());
    assert!(other.get() > 0 && portfolio.solved_by() == Some("trees"));
}

#[test]
fn a_senseless_portfolio_is_refused() {
    let one = |weight| Portfolio::default().with_member("a", weight, Box::new(Rrt::default()));
    for mut portfolio in
        [Portfolio::default(), one(0.0), one(f64::NAN), one(1.0).with_head_start(-1.0)]
    {
        assert!(matches!(round_the_disc(&mut portfolio, 9).result, Err(Failure::BadSetting(_))));
    }
}

#[test]
fn a_child_flag_follows_its_parent_but_not_the_other_way() {
    let parent = Cancellation::default();
    let (first, second) = (parent.child(), parent.child());
    first.cancel();
    assert!(first.is_cancelled() && !parent.is_cancelled() && !second.is_cancelled());
    parent.cancel();
    assert!(second.is_cancelled());
}
