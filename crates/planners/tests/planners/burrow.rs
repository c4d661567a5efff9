//! Walks through tight passages.

use std::sync::{Arc, Mutex};

use pathlore_cspace::{Context, Random, RoadmapEvent, Sampler, Space, Uniform};
use pathlore_localplan::MotionCheck;
use pathlore_planners::*;

fn cube() -> Space {
    Space::from_limits([(-1.0, 1.0); 4]).unwrap()
}

/// How deep `q` lies in a thick wall, through which a thin pipe winds.
fn depth(q: &[f64]) -> f64 {
    let off_axis = (q[1] - 0.2 * (5.0 * q[0]).sin()).hypot(q[2]).hypot(q[3]);
    (0.5 - q[0].abs()).min(off_axis - 0.06)
}

fn out_of_the_pipe() -> Query {
    Query::new([0.0; 4], [0.9, 0.5, 0.5, 0.5])
}

fn run(planner: &mut dyn Planner, query: &Query, seed: u64) -> Outcome {
    let (space, mut random, mut free) =
        (cube(), Random::from_seed(seed), |q: &[f64]| depth(q) < 0.0);
    let mut settings = SolveSettings::default();
    (settings.step, settings.simplify) = (Some(0.02), None);
    (settings.limits.time, settings.limits.checks) = (None, Some(20_000));
    let outcome =
        solve(&mut Context::new(&space, &mut free, &mut random), planner, query, &settings);
    if let Ok(Solution { path, .. }) = &outcome.result {
        assert!(path[0] == query.start[..] && path[path.len() - 1] == query.goals[0][..]);
        assert!(path.resampled(&space, 0.002).waypoints().all(|q| depth(q) < 0.015));
    }
    outcome
}

fn with_walks(walks: f64) -> Burrow {
    let mut settings = BurrowSettings::default();
    settings.walks = walks;
    Burrow::new(settings)
}

#[test]
fn walks_leave_a_pipe_that_seeds_alone_do_not() {
    let solved = |walks| {
        let runs = (0..8).map(|seed| run(&mut with_walks(walks), &out_of_the_pipe(), seed));
        runs.filter(|outcome| outcome.result.is_ok()).count()
    };
    let [without, with] = [0.0, BurrowSettings::default().walks].map(solved);
    assert!(without == 0 && with > 4, "{without} and {with} of 8");
}

#[test]
fn the_roadmap_serves_the_next_query() {
    let (mut burrow, query) = (Burrow::default(), out_of_the_pipe());
    let first = run(&mut burrow, &query, 1);
    let back = run(&mut burrow, &Query::new(&*query.goals[0], &*query.start), 2);
    assert!(back.result.is_ok() && 2 * back.work.checks < first.work.checks);
}

/// Follows the events, and so knows each node's component.
struct Listener(Arc<Mutex<Vec<usize>>>);

impl Sampler for Listener {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        Uniform::default().sample(context, out)
    }

    fn observe(&mut self, _: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        let mut labels = self.0.lock().unwrap();
        match *event {
            RoadmapEvent::Milestone { node, component, .. } => {
                assert_eq!(node, labels.len());
                labels.push(component);
            }
            RoadmapEvent::Merged { kept, absorbed, .. } => {
                assert!(labels.contains(&kept) && labels.contains(&absorbed));
                labels.iter_mut().filter(|it| **it == absorbed).for_each(|it| *it = kept);
            }
            RoadmapEvent::Split { nodes, component, .. } => {
                nodes.iter().for_each(|&node| labels[node] = component);
            }
            _ => {}
        }
    }
}

#[test]
fn a_discarded_motion_stays_out_and_a_late_sampler_hears_of_every_node() {
    let (space, mut random, mut free) = (cube(), Random::from_seed(3), |q: &[f64]| depth(q) < 0.0);
    let mut context = Context::new(&space, &mut free, &mut random);
    let (mut burrow, mut motions) = (Burrow::default(), MotionCheck::new(0.02));
    burrow.begin(&mut context, &out_of_the_pipe()).unwrap();
    let (labels, mut dropped) = (Arc::default(), Vec::new());
    for round in 0..4 {
        let path = (0..100_000).find_map(|_| burrow.iterate(&mut context, &mut motions)).unwrap();
        let ends = |motion: usize| [path[motion].to_vec(), path[motion + 1].to_vec()];
        assert!((0..path.len() - 1).all(|motion| !dropped.contains(&ends(motion))));
        dropped.push(ends(1));
        burrow.discard(1);
        if round == 0 {
            burrow.set_sampler(Box::new(Listener(Arc::clone(&labels))));
        }
    }
    let nodes = burrow.node_count();
    let has_heard = (0..10_000).any(|_| {
        burrow.iterate(&mut context, &mut motions);
        labels.lock().unwrap().len() >= nodes
    });
    assert!(has_heard);
}

#[test]
fn a_share_that_leaves_no_seeds_is_refused() {
    for walks in [1.0, -0.1, f64::NAN] {
        let outcome = run(&mut with_walks(walks), &out_of_the_pipe(), 0);
        assert!(matches!(outcome.result, Err(Failure::BadSetting(_))));
    }
}
