//! What ANC and ANC-Spatial learn.

use pathlore_cspace::{Context, Random, Space, Validity};
use pathlore_learn_anc::{Anc, AncSettings, Method, Reward};
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::{
    Builder, Connection, Finder, KClosest, KOthers, Policy, Roadmap, WalkDetour,
};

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

/// The paper's reward, learned faster.
fn by_success() -> AncSettings {
    let mut settings = AncSettings::default();
    (settings.reward, settings.neighbors) = (Reward::Success, 10);
    settings
}

#[test]
fn only_anc_spatial_prefers_a_different_method_in_each_region() {
    for settings in [AncSettings::paper(), by_success()] {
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

/// Grows a roadmap in a square of side 10, from this many samples.
fn grown(anc: Anc, mut free: impl FnMut(&[f64]) -> bool + Send, samples: usize) -> Builder {
    let (space, mut random) = (Space::from_limits([(0.0, 10.0); 2]).unwrap(), Random::from_seed(3));
    let mut context = Context::new(&space, &mut free, &mut random);
    let mut builder = Builder::new(Roadmap::new(&space)).with_policy(Box::new(anc));
    for _ in 0..samples {
        builder.grow(&mut context, &mut MotionCheck::new(0.02));
    }
    builder
}

#[test]
fn redundant_edges_earn_nothing_unless_shortcuts_are_wanted() {
    let share_of_cycles = |ways| {
        let methods = vec![
            Method::new("cycles", Box::new(KClosest::new(10))),
            Method::new("forest", Box::new(KOthers::new(3))),
        ];
        let mut settings = AncSettings::default();
        settings.ways = ways;
        let builder = grown(Anc::global(methods, settings).unwrap(), |_| true, 1000);
        builder.usage().unwrap().methods[0].chosen as f64 / 1000.0
    };
    let shares = [0.0, 1.0].map(share_of_cycles);
    assert!(shares[0] < 0.3 && shares[1] > 0.8, "{shares:?}");
}

#[test]
fn a_favorite_that_gains_nothing_loses_its_place() {
    let methods = vec![
        Method::new("idle", Box::new(KClosest::new(0))),
        Method::new("useful", Box::new(KClosest::new(5))),
    ];
    let mut settings = AncSettings::default();
    settings.favor = 40.0;
    let builder = grown(Anc::global(methods, settings).unwrap(), |_| true, 1000);
    let choices = &builder.usage().unwrap().choices;
    assert_eq!(choices[0].1, 0);
    assert!(choices[500..].iter().filter(|choice| choice.1 == 1).count() > 450);
}

#[test]
fn samples_are_passed_over_in_the_open_and_kept_along_a_gap() {
    let build = |skip| {
        let mut settings = AncSettings::default();
        (settings.ways, settings.skip) = (0.0, skip);
        let methods = vec![Method::new("others", Box::new(KOthers::new(30)))];
        let builder =
            grown(Anc::spatial(methods, settings).unwrap(), |q| (q[0] - 2.0).abs() > 0.03, 4000);
        let (map, skipped) = (builder.roadmap(), builder.usage().unwrap().skipped);
        let near = |x: f64| {
            (0..map.node_count())
                .filter(|&node| (map.configuration(node)[0] - x).abs() < 0.25)
                .count()
        };
        (near(2.0) as f64, near(7.0) as f64, skipped)
    };
    let (all, some) = (build(false), build(true));
    assert!(all.2 == 0 && some.2 > 1500, "{all:?} and {some:?}");
    assert!(some.0 > 0.7 * all.0 && some.1 < 0.4 * all.1 && some.1 > 0.0, "{all:?} and {some:?}");
}

#[test]
fn a_detour_is_aimed_away_from_a_node_that_detours_failed_to_reach() {
    let space = Space::from_limits([(0.0, 100.0)]).unwrap();
    let mut roadmap = Roadmap::new(&space);
    for x in 0..12 {
        roadmap.add_node(&[f64::from(x)]);
    }
    for node in 2..11 {
        roadmap.add_edge(node, node + 1, 1.0);
    }
    let aim_after_failing_at = |make: fn(_, _) -> Result<Anc, _>, target| {
        let walk = KOthers::new(5).with_detour(Box::new(WalkDetour::default()));
        let mut anc =
            make(vec![Method::new("walk", Box::new(walk))], AncSettings::default()).unwrap();
        let mut connection = Connection::default();
        connection.aimed_at = Some(target);
        anc.observe(&roadmap, &connection);
        anc.aim(&roadmap, &[target, 3, 4])
    };
    assert_eq!(aim_after_failing_at(Anc::spatial, 2), Some(3));
    assert_eq!(aim_after_failing_at(Anc::global, 2), Some(2));
    // Node 1 is alone, so there is no other way to it.
    assert_eq!(aim_after_failing_at(Anc::spatial, 1), Some(1));
}
