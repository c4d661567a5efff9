//! What ANC and ANC-Spatial learn.

use pathlore_cspace::{Context, Random, Space, Validity};
use pathlore_learn_anc::{Anc, AncSettings, Method};
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::{Builder, Connection, Finder, KClosest, Policy, Roadmap};

/// A method that prefers the neighbours along one axis.
fn along(space: &Space, axis: usize) -> Method {
    let weights = if axis == 0 { [1.0, 30.0] } else { [30.0, 1.0] };
    let finder = Finder::weighted(space.clone().with_weights(weights).unwrap());
    Method::new(format!("axis {axis}"), Box::new(KClosest::new(4).with_finder(finder)))
}

/// Slats along x on the left, and along y on the right.
struct Slats;

impl Validity for Slats {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        (4.0 * q[usize::from(q[0] < 0.0)]).fract() > 0.3
    }

    /// As with the fast checker, a motion that fails costs nearly as much as one that doesn't.
    fn batch_size(&self) -> usize {
        16
    }
}

/// The share of late nodes that the x method connected, on the left and on the right.
fn shares_of_x(spatial: bool, settings: AncSettings, seed: u64) -> [f64; 2] {
    let space = Space::from_limits([(-10.0, 10.0), (0.0, 10.0)]).unwrap();
    let mut between_slats = Slats;
    let mut random = Random::from_seed(seed);
    let mut context = Context::new(&space, &mut between_slats, &mut random);
    let make = if spatial { Anc::spatial } else { Anc::global };
    let anc = make(vec![along(&space, 0), along(&space, 1)], settings).unwrap();
    let mut builder = Builder::new(Roadmap::new(&space)).with_policy(Box::new(anc));
    while builder.roadmap().node_count() < 3000 {
        builder.grow(&mut context, &mut MotionCheck::new(0.05));
    }
    [true, false].map(|left| {
        let late = builder.usage().unwrap().choices[1000..].iter();
        let here: Vec<_> = late
            .filter(|(node, _)| (builder.roadmap().configuration(*node)[0] < 0.0) == left)
            .collect();
        here.iter().filter(|(_, method)| *method == 0).count() as f64 / here.len() as f64
    })
}

#[test]
fn only_anc_spatial_prefers_a_different_method_in_each_region() {
    for settings in [AncSettings::paper(), AncSettings::default()] {
        for seed in 1..=3 {
            let [left, right] = shares_of_x(true, settings.clone(), seed);
            assert!(left > 0.7 && right < 0.3, "spatial: {left} and {right}, {settings:?}");
            let [left, right] = shares_of_x(false, settings.clone(), seed);
            assert!((left - right).abs() < 0.07, "global: {left} and {right}, {settings:?}");
        }
    }
}

/// Node 0 is connected once: of its attempts on nodes 1 and 2 one succeeds. Returns the chosen
/// method's probability at node 1, whose nearest node is 0, and at the distant node 3.
fn after_one_connection(spatial: bool, prior: bool) -> [f64; 2] {
    let space = Space::from_limits([(0.0, 100.0); 2]).unwrap();
    let mut roadmap = Roadmap::new(&space);
    for x in [1.0, 0.0, 3.0, 90.0, 91.0] {
        roadmap.add_node(&[x, 0.0]);
    }
    let (mut free, mut random) = (|_: &[f64]| true, Random::from_seed(1));
    let mut context = Context::new(&space, &mut free, &mut random);
    let mut settings = AncSettings::paper();
    (settings.gamma, settings.neighbors, settings.prior) = (0.4, 1, prior);
    let make = if spatial { Anc::spatial } else { Anc::global };
    let mut anc = make(vec![along(&space, 0), along(&space, 1)], settings).unwrap();

    anc.select(&mut context, &roadmap, 0, &mut Vec::new());
    let mut connection = Connection::default();
    (connection.attempted, connection.successes, connection.work) = (&[1, 2], 1, context.work);
    anc.observe(&roadmap, &connection);
    let chosen = anc.usage().unwrap().choices[0].1;
    [1, 3].map(|node| anc.probabilities(&mut context, &roadmap, node)[chosen])
}

#[test]
fn a_reward_counts_everywhere_for_anc_and_nearby_for_anc_spatial() {
    // w = exp(0.4 × (0.5 / 0.5) / 2) = 1.221403, and p = 0.6 × 1.221403 / 2.221403 + 0.2.
    let close = |[a, b]: [f64; 2], [c, d]: [f64; 2]| (a - c).abs() + (b - d).abs() < 2e-6;
    assert!(close(after_one_connection(false, false), [0.529900, 0.529900]));
    assert!(close(after_one_connection(true, false), [0.529900, 0.5]));
    // The prior makes the shares 0.5299 and 0.4701 the weights: p = 0.6 × 0.5299 + 0.2.
    assert!((after_one_connection(true, true)[1] - 0.517940).abs() < 2e-6);
}
