use std::sync::{Arc, Mutex};

use pathlore_cspace::{Context, Filter, Forecast, Probe, Random, RoadmapEvent, Sampler, Uniform};
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::*;

use crate::{plane, scattered, walled};

fn motions() -> MotionCheck {
    MotionCheck::new(0.1)
}

/// Follows the components by events alone, and counts them by merges alone.
struct Listener(Arc<Mutex<(Vec<usize>, isize)>>);

impl Sampler for Listener {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        Uniform::default().sample(context, out)
    }

    fn observe(&mut self, _: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        let (labels, count) = &mut *self.0.lock().unwrap();
        match *event {
            RoadmapEvent::Milestone { component, .. } => {
                labels.push(component);
                *count += 1;
            }
            RoadmapEvent::Merged { kept, absorbed, .. } => {
                labels
                    .iter_mut()
                    .filter(|label| **label == absorbed)
                    .for_each(|label| *label = kept);
            }
            RoadmapEvent::Connected { merges, .. } => *count -= merges as isize,
            RoadmapEvent::Split { nodes, component, .. } => {
                nodes.iter().for_each(|&node| labels[node] = component);
                *count += 1;
            }
            _ => {}
        }
    }
}

#[test]
fn a_sampler_hears_enough_to_know_every_component() {
    walled(1, |context| {
        let heard = Arc::default();
        let mut builder = Builder::new(scattered(5, context.random))
            .with_sampler(Box::new(Listener(Arc::clone(&heard))))
            .with_cycles(false);
        for round in 0..300 {
            builder.grow(context, &mut motions());
            let doomed = builder.roadmap().edges().nth(round / 2).filter(|_| round % 7 == 0);
            doomed.into_iter().for_each(|edge| builder.remove_edge(context, edge.from, edge.to));
        }
        let map = builder.roadmap();
        let labels = (0..map.node_count()).map(|node| map.component(node)).collect();
        assert_eq!(*heard.lock().unwrap(), (labels, map.component_count() as isize));
        assert_eq!(map.edge_count() + map.component_count(), map.node_count(), "it is a forest");
    });
}

/// Culls motions that rise, and counts the verdicts that it hears.
struct Fussy(u64);

impl Filter for Fussy {
    fn forecast(&mut self, _: &mut Context<'_>, probe: Probe<'_>) -> Option<Forecast> {
        matches!(probe, Probe::Motion(from, to) if to[1] >= from[1]).then(|| Forecast::new(1.0))
    }

    fn culls(&mut self, _: &mut Context<'_>, _: Probe<'_>, _: &Forecast) -> bool {
        true
    }

    fn record(&mut self, _: &Context<'_>, q: &[f64], free: bool) {
        assert_eq!(free, (q[0] - 5.0).abs() > 0.5);
        self.0 += 1;
    }
}

#[test]
fn a_filter_culls_edges_and_hears_every_check() {
    let (space, mut random, mut fussy) = (plane(), Random::from_seed(2), Fussy(0));
    let mut off_the_wall = |q: &[f64]| (q[0] - 5.0).abs() > 0.5;
    let mut context = Context::new(&space, &mut off_the_wall, &mut random).with_filter(&mut fussy);
    let mut builder = Builder::new(Roadmap::new(&space));
    for _ in 0..50 {
        builder.grow(&mut context, &mut motions());
    }
    let (map, checks) = (builder.roadmap(), context.work.checks);
    assert!(map.edge_count() > 50 && fussy.0 == checks);
    assert!(
        map.edges().all(|edge| map.configuration(edge.to)[1] < map.configuration(edge.from)[1])
    );
}

#[test]
fn connecting_afterwards_tries_each_pair_once_and_is_judged_against_all_pairs() {
    walled(3, |context| {
        let mut sparse =
            Builder::new(Roadmap::new(&plane())).with_policy(Box::new(KClosest::new(1)));
        while sparse.roadmap().node_count() < 40 {
            sparse.sample(context);
        }
        let mut full =
            Builder::new(sparse.roadmap().clone()).with_policy(Box::new(AllPairs::default()));
        full.connect_all(context, &mut motions());
        let left =
            (0..40).filter(|&node| full.roadmap().configuration(node)[0] < 5.0).count() as u64;
        let same_side = (left * (left - 1) + (40 - left) * (39 - left)) / 2;
        let tally = full.tally();
        assert_eq!((tally.attempts, tally.repeats, tally.successes), (780, 780, same_side));

        sparse.connect_all(context, &mut motions());
        let all_pairs = sparse.all_pairs(context, &mut motions());
        assert_eq!(all_pairs.connected_pairs(), same_side);
        assert_eq!(full.roadmap().connectivity(&all_pairs), 1.0);
        assert!(sparse.roadmap().connectivity(&all_pairs) < 0.5);

        // Of ten pairs, one lies on the left and one on the right; the last end is in the wall.
        let ends = [1.0, 2.0, 8.0, 9.0, 5.0].map(|x| vec![x, 5.0, 0.0]);
        assert_eq!(full.solved_share(context, &mut motions(), &ends), 0.2);
    });
}
