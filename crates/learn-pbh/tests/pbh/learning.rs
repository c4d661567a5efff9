//! Learning for a disc whose wings widen it, where the best model is plain to see.

use std::sync::Arc;

use pathlore_cspace::{Context, Extension, Metric, Random, Space, TreeRoot};
use pathlore_learn_pbh::*;

/// The wings are tucked in at this value.
const TUCKED: f64 = 1.0;

/// Posts stand at the corners of a grid of 2 m.
fn is_free(q: &[f64], surroundings: Surroundings) -> bool {
    let off_grid = |value: f64| 1.0 - (value.rem_euclid(2.0) - 1.0).abs();
    let radius = 0.2 + 0.3 * (q[2] - TUCKED).abs();
    surroundings == Surroundings::Empty || off_grid(q[0]).hypot(off_grid(q[1])) > radius
}

/// A plain RRT that tests only the ends of its steps.
#[derive(Clone)]
struct Plain(Space);

impl TrialSolver for Plain {
    fn is_valid(&mut self, q: &[f64], surroundings: Surroundings) -> bool {
        is_free(q, surroundings)
    }

    fn run(&mut self, trial: &Trial) -> Result<(), String> {
        let (mut any, mut random) = (|_: &[f64]| true, Random::from_seed(trial.seed));
        let context = &mut Context::new(&self.0, &mut any, &mut random);
        let (mut nodes, mut rule) = (vec![trial.start.clone()], trial.rule());
        while !trial.is_over() {
            let (mut sample, mut new) = (trial.goal.clone(), trial.goal.clone());
            if context.random.unit() > 0.05 {
                self.0.map_unit_cube(|| context.random.unit(), &mut sample);
            }
            rule.aim(context, TreeRoot::Start, &mut sample);
            let distances = nodes.iter().map(|node| self.0.distance(node, &sample)).enumerate();
            let (node, _) = distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
            let step = Extension::new(TreeRoot::Start, node, &nodes[node], &sample, 1.0);
            rule.expand(context, &step, &mut new);
            let grew = is_free(&new, trial.surroundings);
            rule.observe(grew);
            nodes.extend(grew.then_some(new));
        }
        Ok(())
    }
}

fn quick() -> LearnSettings {
    let mut settings = LearnSettings::default();
    (settings.intervals, settings.first_interval) = (2, 1.0);
    (settings.runs, settings.biases, settings.refinements, settings.max_steps) = (4, 20, 1, 100);
    settings
}

/// The base is the first joint. Of the wings, only the first is ever in the way.
fn learned(wings: usize, threads: usize, settings: &LearnSettings) -> Result<Model, LearnError> {
    let space =
        Space::from_limits([vec![(0.0, 6.0); 2], vec![(-2.0, 2.0); wings]].concat()).unwrap();
    let mut joints = vec![ModelJoint::new("base", 2)];
    joints.extend((0..wings).map(|wing| ModelJoint::new(format!("wing{wing}"), 1)));
    let apart: Distance = Arc::new(|a: &[f64], b: &[f64]| (a[0] - b[0]).hypot(a[1] - b[1]));
    learn(&space, &joints, &apart, &mut vec![Plain(space.clone()); threads], settings, &mut |_| {})
}

#[test]
fn only_the_base_moves_and_the_wing_is_tucked_in() {
    let mut exhaustive = quick();
    (exhaustive.halving, exhaustive.approach) = (false, false);
    // With 40 wings the subsets could never be listed.
    for (wings, settings) in [(2, quick()), (2, exhaustive), (40, quick())] {
        let model = learned(wings, 2, &settings).unwrap();
        let (near, far) = (model.at(0.5), model.at(2.0));
        assert_eq!(near.projection, Projection::new(model.joints(), |_| true));
        assert_eq!(far.projection, Projection::new(model.joints(), |joint| joint == 0), "{model}");
        assert!((far.bias[0] - TUCKED).abs() < 0.3, "{model}");
    }
}

#[test]
fn the_seed_alone_decides_the_model() {
    let mut settings = quick();
    let model = learned(2, 1, &settings).unwrap();
    assert_eq!(model, learned(2, 3, &settings).unwrap());
    settings.seed = 1;
    assert_ne!(model, learned(2, 1, &settings).unwrap());
}

#[test]
fn intervals_double_and_those_out_of_reach_are_left_unguided() {
    let mut settings = quick();
    (settings.intervals, settings.first_interval) = (4, 10.0);
    let model = learned(1, 1, &settings).unwrap();
    let intervals = model.intervals().iter().map(|interval| (interval.from, interval.bias.len()));
    assert_eq!(intervals.collect::<Vec<_>>(), [(0.0, 0), (10.0, 0), (20.0, 0), (40.0, 0)]);
}

#[test]
fn a_nearer_interval_inherits_its_bias_unless_told_not_to() {
    let mut settings = quick();
    settings.intervals = 3;
    for inherit in [true, false] {
        settings.inherit = inherit;
        let model = learned(1, 1, &settings).unwrap();
        assert_eq!(model.at(1.5).bias.len(), 1);
        assert_eq!(model.at(1.5).bias == model.at(2.5).bias, inherit);
    }
}

#[test]
fn bad_settings_are_refused() {
    let mut settings = quick();
    assert!(learned(1, 0, &settings).unwrap_err().to_string().contains("trial solver"));
    settings.runs = 0;
    assert!(learned(1, 1, &settings).unwrap_err().to_string().contains("number of runs"));
}
