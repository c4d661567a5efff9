//! Projections, the model's file, and Algorithm 1 on steps that are worked out on paper.

use std::sync::Arc;

use pathlore_cspace::{Component, Context, Expansion, Extension, Metric, Random, Space, TreeRoot};
use pathlore_kinematics::{self as kinematics, Group, JointKind, Pose, Tree, Vec3};
use pathlore_learn_pbh::*;
use proptest::prelude::*;

const SAMPLE: &str = include_str!("../samples/model-v1.pbh");

proptest! {
    #[test]
    fn project_and_lift_are_inverses(layout in prop::collection::vec((1..5_usize, any::<bool>()), 1..9), seed: u64) {
        let joints: Vec<_> = layout.iter().map(|&(size, _)| ModelJoint::new("", size)).collect();
        let projection = Projection::new(&joints, |joint| layout[joint].1);
        let mut random = Random::from_seed(seed);
        let mut numbers = |active| -> Vec<f64> {
            let count = layout.iter().filter(|joint| joint.1 == active).map(|joint| joint.0).sum();
            (0..count).map(|_: usize| random.unit()).collect()
        };
        let parts = (numbers(true), numbers(false));
        prop_assert_eq!(&projection.project(&projection.lift(&parts.0, &parts.1)), &parts);
        let q = [parts.0, parts.1].concat();
        let (active, passive) = projection.project(&q);
        prop_assert_eq!(projection.lift(&active, &passive), q);
    }
}

#[test]
fn the_sample_opens_and_is_written_as_it_stands() {
    let model = Model::from_toml(SAMPLE).unwrap();
    assert_eq!((model.robot, model.end_effector.as_deref()), (Some(255), Some("hand")));
    assert_eq!([0.0, 0.99, 1.0, 1e9].map(|distance| model.at(distance).bias.len()), [0, 0, 1, 1]);
    assert_eq!(model.at(1.0).projection.project(&[1.0, 2.0, 3.0]), (vec![1.0, 2.0], vec![3.0]));
    assert_eq!(model.to_toml(), SAMPLE);
}

#[test]
fn a_damaged_file_is_refused_with_its_cause() {
    for (old, new, words) in [
        ("version = 1", "version = 2", "of version 2"),
        ("pathlore-pbh", "other", "its format is `other`"),
        ("success_rate", "rate", "line 22: unknown field `rate`"),
        ("[\"base\"]", "[\"bass\"]", "interval 2, `bass` is not one of the joints"),
        ("[\"base\"]", "[\"base\", \"wing\"]", "`wing` is active, but has a bias"),
        ("[0.5]", "[0.5, 1]", "`wing` needs a bias of length 1"),
        ("[0.5]", "[nan]", "finite"),
        ("from = 1.0", "from = 0.0", "above the one before"),
        ("from = 0.0", "from = 0.1", "must be 0"),
        ("name = \"wing\"", "name = \"base\"", "listed twice"),
        ("coordinates = 2", "coordinates = 99999999999", "not 1 to 1024"),
    ] {
        let error = Model::from_toml(&SAMPLE.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    for length in 0..SAMPLE.trim_end().len() {
        assert!(Model::from_toml(&SAMPLE[..length]).is_err(), "{length}");
    }
}

/// Where a node at `from` steps, 1,000 times over, for the sample (8, 10, 9). The goal is at the
/// origin, the start at x = 5, the range is 1, and every step is told that it `grew`.
fn steps(tree: TreeRoot, from: [f64; 3], settings: GuideSettings, grew: bool) -> Vec<[f64; 3]> {
    let space = Space::from_limits([(0.0, 10.0); 3]).unwrap();
    let (mut free, mut random) = (|_: &[f64]| true, Random::from_seed(1));
    let context = &mut Context::new(&space, &mut free, &mut random);
    let apart = |a: &[f64], b: &[f64]| (a[0] - b[0]).abs();
    let model = Arc::new(Model::from_toml(SAMPLE).unwrap());
    let mut guide = Guide::new(model, Arc::new(apart), settings);
    guide.begin(context, &[5.0, 0.0, 0.0], &[vec![0.0; 3]]).unwrap();
    let step = |_| {
        let (mut sample, mut out) = ([8.0, 10.0, 9.0], [0.0; 3]);
        guide.aim(context, tree, &mut sample);
        guide.expand(context, &Extension::new(tree, 0, &from, &sample, 1.0), &mut out);
        guide.observe(grew);
        out
    };
    (0..1000).map(step).collect()
}

fn count(steps: &[[f64; 3]], end: [f64; 3]) -> usize {
    steps.iter().filter(|step| (0..3).all(|at| (step[at] - end[at]).abs() < 1e-9)).count()
}

/// From here the sample lies at (3, 4, 0), and the bias 8.5 below.
const FROM: [f64; 3] = [5.0, 6.0, 9.0];
const GUIDED: [f64; 3] = [5.6, 6.8, 8.0];
const FULL: [f64; 3] = [5.6, 6.8, 9.0];

#[test]
fn passive_joints_move_towards_the_bias_in_all_but_one_step_of_twenty() {
    for settings in [GuideSettings::paper(), GuideSettings::default()] {
        let ends = steps(TreeRoot::Start, FROM, settings.clone(), true);
        assert_eq!(count(&ends, GUIDED) + count(&ends, FULL), 1000);
        assert!((25..75).contains(&count(&ends, FULL)));
        // They stop when they get there.
        let ends = steps(TreeRoot::Start, [5.0, 6.0, 0.2], settings, true);
        assert!(count(&ends, [5.6, 6.8, 0.5]) > 900);
    }
}

#[test]
fn the_tree_from_the_goals_measures_its_distance_to_the_start() {
    for settings in [GuideSettings::paper(), GuideSettings::default()] {
        assert_eq!(count(&steps(TreeRoot::Goals, FROM, settings, true), FULL), 1000);
    }
}

#[test]
fn failures_raise_the_share_of_full_steps() {
    // Guided steps take the base straight at the sample, and full ones leave the wing alone.
    let away = |settings| {
        let ends = steps(TreeRoot::Start, FROM, settings, false);
        [&ends[..10], &ends[990..], &ends].map(|ends| {
            ends.iter().filter(|end| end[2] != FROM[2] && (end[0] - GUIDED[0]).abs() > 1e-9).count()
        })
    };
    assert_eq!(away(GuideSettings::paper()), [0; 3]);
    let [early, late, all] = away(GuideSettings::default());
    // The mean of 0.9 f / (f + 128) over the first 1,000 failures is 0.65.
    assert!(early < late && (590..710).contains(&all), "{early} {late} {all}");
}

#[test]
fn a_base_turns_only_once_a_step_has_failed() {
    let line = Component::Interval { lower: 0.0, upper: 10.0 };
    let space = Space::new([line, Component::Circle, line]).unwrap();
    let (mut free, mut random) = (|_: &[f64]| true, Random::from_seed(1));
    let context = &mut Context::new(&space, &mut free, &mut random);
    let model = Arc::new(Model::from_toml(SAMPLE).unwrap());
    let mut headings = |steady| {
        let mut settings = GuideSettings::paper();
        (settings.full, settings.steady) = (1e-9, steady);
        let apart = |a: &[f64], b: &[f64]| (a[0] - b[0]).abs();
        let mut guide = Guide::new(model.clone(), Arc::new(apart), settings);
        guide.begin(context, &[5.0, 0.0, 0.0], &[vec![0.0; 3]]).unwrap();
        [true, false, true].map(|grew| {
            let step = Extension::new(TreeRoot::Start, 0, &[5.0, 0.0, 0.5], &[6.5, 2.0, 0.5], 1.0);
            let mut out = [0.0; 3];
            guide.expand(context, &step, &mut out);
            guide.observe(grew);
            (out[1] * 10.0).round()
        })
    };
    assert_eq!(headings(false), [8.0; 3]);
    assert_eq!(headings(true), [0.0, 0.0, 8.0]);
}

#[test]
fn the_default_end_effector_is_the_tip_of_the_longest_arm() {
    let joint = |kind, parent: &str, child: &str| {
        let joint = kinematics::Joint::new(child, kind, parent, child).with_axis(Vec3::Z);
        joint.with_origin(Pose::from_translation(Vec3::X))
    };
    let (turn, fixed) = (JointKind::Continuous, JointKind::Fixed);
    let joints = [
        joint(turn, "base", "head"),
        joint(turn, "base", "upper"),
        joint(turn, "upper", "fore"),
        joint(fixed, "fore", "hand"),
    ];
    let tree = Tree::new(["base", "head", "upper", "fore", "hand"], joints).unwrap();
    assert_eq!(EndEffector::default_link(&tree, &[0]), 1);
    assert_eq!(EndEffector::default_link(&tree, &[0, 1, 2]), 4);
    let group = Group::new(&tree, &[0, 1, 2], &tree.default_state(), None).unwrap();
    let half_turn = [1.0, std::f64::consts::PI, 0.0];
    assert!((EndEffector::new(&group, 4).distance(&[0.0; 3], &half_turn) - 4.0).abs() < 1e-12);
}
