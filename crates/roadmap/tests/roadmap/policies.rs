use pathlore_cspace::{Context, Metric};
use pathlore_roadmap::*;

use crate::{plane, scattered, walled};

const NODE: usize = 7;

fn select(policy: &mut dyn Policy, context: &mut Context<'_>, map: &Roadmap) -> Vec<usize> {
    let mut out = Vec::new();
    policy.select(context, map, NODE, &mut out);
    out
}

fn ranked(map: &Roadmap, metric: &dyn Metric) -> Vec<usize> {
    let distance = |node: usize| metric.distance(map.configuration(NODE), map.configuration(node));
    let mut others: Vec<usize> = (0..map.node_count()).filter(|&node| node != NODE).collect();
    others.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    others
}

#[test]
fn the_closest_are_those_of_a_sort_in_every_metric() {
    walled(1, |context| {
        let map = scattered(200, context.random);
        for s in [0.5, 0.1] {
            let scaled = plane().scaled(s, &[0, 1]).unwrap();
            let by_formula = move |a: &[f64], b: &[f64]| {
                let turn = pathlore_cspace::wrap_angle(a[2] - b[2]);
                (s * ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)) + (1.0 - s) * turn * turn)
                    .sqrt()
            };
            let expected = ranked(&map, &by_formula);
            let near = |&&node: &&usize| {
                by_formula(map.configuration(NODE), map.configuration(node)) < 2.0
            };
            let finders = [
                Finder::weighted(scaled),
                Finder::scan(Box::new(by_formula)),
                Finder::shortlist(Box::new(by_formula), 25),
            ];
            for mut finder in finders {
                let mut within = Vec::new();
                finder.within(context, &map, NODE, 2.0, &mut within);
                assert_eq!(within.len(), expected.iter().filter(near).count());
                assert_eq!(
                    select(&mut KClosest::new(8).with_finder(finder), context, &map),
                    expected[..8]
                );
            }
        }
        let expected = ranked(&map, &plane());
        // e × (1 + 1/3) × ln 200 = 19.2.
        assert_eq!(select(&mut GrowingK::default(), context, &map), expected[..20]);
        assert_eq!(select(&mut KClosest::new(usize::MAX), context, &map), expected);
        assert_eq!(select(&mut AllPairs::default(), context, &map).len(), 199);
    });
}

#[test]
fn random_policies_draw_evenly_from_their_pools() {
    const DRAWS: usize = 4000;
    walled(2, |context| {
        let map = scattered(60, context.random);
        let order = ranked(&map, &plane());
        let radius = |rank: usize| {
            Some(
                plane().distance(map.configuration(NODE), map.configuration(order[rank - 1]))
                    + 1e-9,
            )
        };
        let policies: [(&mut dyn Policy, usize); 4] = [
            (&mut LocalRand::new(4, 12), 12),
            (&mut KRandom::new(4), 59),
            (&mut RadiusRand::new(4, radius(30)), 30),
            (&mut RadiusRand::new(4, radius(6)), 6),
        ];
        for (policy, pool) in policies {
            let mut counts = [0_usize; 60];
            for _ in 0..DRAWS {
                let mut picked = select(policy, context, &map);
                picked.sort_unstable();
                picked.dedup();
                assert!(
                    picked.len() == 4 && picked.iter().all(|node| order[..pool].contains(node))
                );
                picked.iter().for_each(|&node| counts[node] += 1);
            }
            let mean = (4 * DRAWS / pool) as f64;
            assert!(
                order[..pool].iter().all(|&n| (counts[n] as f64 - mean).abs() < 4.0 * mean.sqrt())
            );
        }
    });
}
