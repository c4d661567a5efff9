use pathlore_cspace::{Context, Path, Random};
use pathlore_localplan::{LocalPlanner, MotionCheck, RotateAtS, StraightLine, check_steps};
use pathlore_roadmap::*;

use crate::{plane, walled};

const STEP: f64 = 0.1;

/// The wall has a door, for headings near zero.
fn door(q: &[f64]) -> bool {
    (q[0] - 5.0).abs() > 0.5 || (q[1] - 5.0).abs() < 0.3 && q[2].abs() < 0.4
}

fn with_detour(detour: impl Detour + Send + 'static) -> Builder {
    Builder::new(Roadmap::new(&plane()))
        .with_policy(Box::new(KOthers::new(30).with_detour(Box::new(detour))))
}

/// Grows until both sides are joined, checks all that was added, and returns the samples.
fn samples_to_cross(
    builder: Builder,
    local: impl LocalPlanner + Clone + Send + 'static,
    seed: u64,
) -> u64 {
    let (space, mut validity, mut random) = (plane(), door, Random::from_seed(seed));
    let mut context = Context::new(&space, &mut validity, &mut random);
    let mut builder = builder.with_local_planner(Box::new(local.clone()));
    while builder.roadmap().node_count() < 20 || builder.roadmap().largest_share() < 0.9 {
        builder.grow(&mut context, &mut MotionCheck::new(STEP));
    }
    let (map, mut route) = (builder.roadmap(), Path::new(&space));
    assert_eq!(map.edge_count() + map.component_count(), map.node_count(), "it is a forest");
    for edge in map.edges() {
        let (from, to) = (map.configuration(edge.from), map.configuration(edge.to));
        local.route(&space, from, to, &mut route);
        assert!(space.contains(to, 0.0) && door(from) && edge.length == route.length(&space));
        assert!(route.motions(&space).all(|it| check_steps(&mut context, it.from, it.to, STEP)));
    }
    context.work.samples
}

#[test]
fn walks_and_trees_find_a_door_with_fewer_samples() {
    let total = |make: fn() -> Builder| -> u64 {
        (0..12).map(|seed| samples_to_cross(make(), StraightLine::default(), seed)).sum()
    };
    let plain =
        total(|| Builder::new(Roadmap::new(&plane())).with_policy(Box::new(KOthers::new(30))));
    let walks = total(|| with_detour(WalkDetour::default()));
    let trees = total(|| with_detour(TreeDetour::default()));
    assert!(2 * walks < plain && trees < plain, "{walks}, {trees} and {plain}");
}

#[test]
fn a_detours_edges_are_those_of_the_roadmaps_own_local_planner() {
    let turning = RotateAtS::new(0.5, [0, 1]);
    samples_to_cross(with_detour(WalkDetour::default()), turning.clone(), 1);
    samples_to_cross(with_detour(RouteDetour::new(turning)), StraightLine::default(), 1);
}

/// Claims a way through the middle of the wall.
struct Liar;

impl Detour for Liar {
    fn search(&mut self, _: &mut Context<'_>, _: &mut MotionCheck, sides: &mut [Path; 2]) -> bool {
        sides[0].push(&[5.0, 5.0, 0.0]);
        sides[1].push(&[5.0, -1.0, 0.0]);
        true
    }
}

#[test]
fn a_false_proposal_adds_nothing() {
    walled(1, |context| {
        let mut builder = with_detour(Liar);
        let grown =
            (0..100).filter_map(|_| builder.grow(context, &mut MotionCheck::new(STEP))).count();
        assert_eq!(
            (builder.roadmap().node_count(), builder.roadmap().component_count()),
            (grown, 2)
        );
    });
}

#[test]
fn no_detour_passes_the_number_of_nodes_that_is_wanted() {
    walled(2, |context| {
        let mut builder = with_detour(WalkDetour::default());
        let mut samples = 0;
        for most in (2..200).step_by(2) {
            while builder.roadmap().node_count() < most {
                let node = builder.grow_within(context, &mut MotionCheck::new(STEP), most);
                samples += usize::from(node.is_some());
            }
            assert_eq!(builder.roadmap().node_count(), most);
        }
        assert!(samples < 190, "detours made some of the nodes");
    });
}
