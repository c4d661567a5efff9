use pathlore_cspace::{Context, Random, Space};
use pathlore_localplan::MotionCheck;
use pathlore_roadmap::*;

use crate::{scattered, walled};

fn on_a_line(places: &[f64], policy: impl Policy + Send + 'static) -> (Builder, Vec<f64>) {
    let space = Space::from_limits([(0.0, 10.0)]).unwrap();
    let mut roadmap = Roadmap::new(&space);
    for &place in places {
        roadmap.add_node(&[place]);
    }
    let (mut checked, mut random) = (Vec::new(), Random::from_seed(1));
    let mut validity = |q: &[f64]| {
        checked.push(q[0]);
        true
    };
    let mut builder = Builder::new(roadmap).with_policy(Box::new(policy));
    builder.connect_all(
        &mut Context::new(&space, &mut validity, &mut random),
        &mut MotionCheck::new(1.0),
    );
    (builder, checked)
}

#[test]
fn an_edge_is_checked_between_its_ends_only() {
    let (_, mut checked) = on_a_line(&[0.0, 4.0], KClosest::new(1));
    checked.sort_by(f64::total_cmp);
    assert_eq!(checked, [1.0, 2.0, 3.0]);
}

#[test]
fn a_direct_route_to_a_blocked_end_is_refused() {
    let space = Space::from_limits([(0.0, 10.0)]).unwrap();
    let (mut below_four, mut random) = (|q: &[f64]| q[0] < 4.0, Random::from_seed(1));
    let mut context = Context::new(&space, &mut below_four, &mut random);
    let (mut builder, mut motions) = (Builder::new(Roadmap::new(&space)), MotionCheck::new(1.0));
    let found = [3.9, 4.0].map(|to| builder.direct(&mut context, &mut motions, &[0.0], &[to]));
    assert_eq!(found.map(|path| path.is_some()), [true, false]);
}

#[test]
fn screening_passes_over_an_edge_that_two_others_make_needless() {
    let edges = |screening| {
        let policy = LocalRand::new(2, 2).with_screening(screening);
        on_a_line(&[1.0, 0.0, 2.0], policy).0.roadmap().edge_count()
    };
    assert_eq!((edges(false), edges(true)), (3, 2));
}

#[test]
fn a_finished_set_of_samples_gets_more_edges_than_by_k_closest() {
    walled(1, |context| {
        let nodes = scattered(400, context.random);
        let mut connect = |policy: Box<dyn Policy + Send>| {
            let mut builder = Builder::new(nodes.clone()).with_policy(policy);
            builder.connect_all(context, &mut MotionCheck::new(0.1));
            assert!(builder.tally().attempts <= 400 * 6);
            builder.roadmap().edge_count() as f64
        };
        let closest = connect(Box::new(KClosest::new(6)));
        let published = connect(Box::new(LocalRand::new(6, 18)));
        assert!(published > 1.25 * closest);
        // Screening leaves out the edges that two others make needless.
        assert!(connect(Box::new(LocalRand::new(6, 18).with_screening(true))) < published);
    });
}

#[test]
fn an_automatic_pool_follows_the_success_rate() {
    let map = scattered(1, &mut Random::from_seed(1));
    let mut policy = LocalRand::automatic(10);
    let mut pool_after = |successes| {
        let mut connection = Connection::default();
        (connection.attempted, connection.successes) = (&[0; 10], successes);
        (0..100).for_each(|_| policy.observe(&map, &connection));
        policy.pool()
    };
    let pools = [10, 3, 10].map(&mut pool_after);
    assert!(pools[0] == 30 && pools[1] < 20 && pools[2] == 30, "{pools:?}");
}
