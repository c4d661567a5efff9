//! The tree planners and their expansion rules, in a square with a wall.

use pathlore_cspace::{Context, Expansion, Extension, Path, Random, Space};
use pathlore_localplan::MotionCheck;
use pathlore_planners::*;

fn square() -> Space {
    Space::from_limits([(-3.0, 3.0); 2]).unwrap()
}

/// A wall along x = 0, with a gap at the top.
fn beside_wall(q: &[f64]) -> bool {
    q[0].abs() > 0.2 || q[1] > 2.0
}

fn across() -> Query {
    Query::new([-2.0, -2.0], [2.0, -2.0])
}

fn run(planner: &mut dyn Planner, seed: u64) -> Result<Path, Failure> {
    let (space, mut free, mut random) = (square(), beside_wall, Random::from_seed(seed));
    let mut settings = SolveSettings::default();
    (settings.limits.time, settings.limits.iterations) = (None, Some(20_000));
    settings.simplify = None;
    let mut context = Context::new(&space, &mut free, &mut random);
    Ok(solve(&mut context, planner, &across(), &settings).result?.path)
}

fn planners() -> Vec<Box<dyn Planner>> {
    let mut textbook = RrtSettings::default();
    textbook.reach = false;
    let mut two_trees = KpieceSettings::default();
    two_trees.bidirectional = true;
    vec![
        Box::new(Rrt::default()),
        Box::new(Rrt::new(textbook)),
        Box::new(Kpiece::default()),
        Box::new(Kpiece::default().with_projection(|q| [0.0, q[0], q[1]])),
        Box::new(Kpiece::new(two_trees)),
    ]
}

#[test]
fn every_tree_planner_goes_through_the_gap() {
    for (mut planner, seed) in (0..10).flat_map(|seed| planners().into_iter().zip([seed; 9])) {
        let path = run(&mut *planner, seed).unwrap();
        assert_eq!((&path[0], &path[path.len() - 1]), (&[-2.0, -2.0][..], &[2.0, -2.0][..]));
        for motion in path.motions(&square()).filter(|m| m.from[0] * m.to[0] <= 0.0) {
            let share = motion.from[0] / (motion.from[0] - motion.to[0]);
            assert!(motion.from[1] + share * (motion.to[1] - motion.from[1]) > 2.0);
        }
    }
}

#[test]
fn a_discarded_motion_is_in_no_later_path() {
    for (mut planner, seed) in (0..10).flat_map(|seed| planners().into_iter().zip([seed; 9])) {
        let (space, mut free, mut random) = (square(), beside_wall, Random::from_seed(seed));
        let (mut context, mut motions) =
            (Context::new(&space, &mut free, &mut random), MotionCheck::new(0.05));
        planner.begin(&mut context, &across()).unwrap();
        let mut blocked: Vec<Vec<f64>> = Vec::new();
        for round in 0..4 {
            let path = (0..100_000).find_map(|_| planner.iterate(&mut context, &mut motions));
            let path = path.unwrap();
            let edges: Vec<_> = path.motions(&space).map(|m| [m.from, m.to].concat()).collect();
            assert!(edges.iter().all(|edge| !blocked.contains(edge)));
            // The last motion may lead to a goal, and then it is in no tree.
            let motion = (edges.len() - 2) * round / 3;
            blocked.push(edges[motion].clone());
            planner.discard(motion);
        }
    }
}

/// Moves along one axis at a time.
struct Rook;

impl Expansion for Rook {
    fn expand(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        context.space.interpolate(step.from, step.toward, step.fraction(context), out);
        let held = context.random.below(2);
        out[held] = step.from[held];
    }
}

#[test]
fn a_rule_shapes_every_edge_of_the_tree() {
    let path = run(&mut Rrt::default().with_expansion(Box::new(Rook)), 1).unwrap();
    let straight = |at: usize| (0..2).any(|axis| path[at][axis] == path[at + 1][axis]);
    assert!((0..path.len() - 2).all(straight));
}

struct Wild(f64);

impl Expansion for Wild {
    fn expand(&mut self, _: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        out.iter_mut().zip(step.toward).for_each(|(out, toward)| *out = self.0 * toward);
    }
}

#[test]
fn a_rule_cannot_leave_the_space() {
    let connect = |factor| RrtConnect::default().with_expansion(Box::new(Wild(factor)));
    let path = run(&mut connect(3.0), 1).unwrap();
    assert!(path.waypoints().all(|q| square().contains(q, 0.0)));
    assert_eq!(run(&mut connect(f64::NAN), 1), Err(Failure::WorkLimit));
}
