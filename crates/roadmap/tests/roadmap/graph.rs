use pathlore_cspace::{Metric, Random};
use pathlore_roadmap::Roadmap;
use proptest::prelude::*;

use crate::scattered;

const NODES: usize = 20;

/// All distances, by Floyd and Warshall's method.
fn distances(roadmap: &Roadmap) -> [[f64; NODES]; NODES] {
    let mut table = [[f64::INFINITY; NODES]; NODES];
    (0..NODES).for_each(|node| table[node][node] = 0.0);
    for edge in roadmap.edges() {
        (table[edge.from][edge.to], table[edge.to][edge.from]) = (edge.length, edge.length);
    }
    for via in 0..NODES {
        for (a, b) in pairs() {
            table[a][b] = table[a][b].min(table[a][via] + table[via][b]);
        }
    }
    table
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..NODES).flat_map(|a| (0..NODES).map(move |b| (a, b)))
}

proptest! {
    #[test]
    fn components_paths_and_diameter_survive_any_edits(seed: u64, edits in 0..120) {
        let mut random = Random::from_seed(seed);
        let mut map = scattered(NODES, &mut random);
        for _ in 0..edits {
            let (a, b) = (random.below(NODES), random.below(NODES));
            let doomed = map.edges().nth(random.below(3 * map.edge_count()));
            if let Some(edge) = doomed {
                map.remove_edge(edge.to, edge.from);
            } else if a != b && map.edge(a, b).is_none() {
                let distance = map.space().distance(map.configuration(a), map.configuration(b));
                map.add_edge(a, b, distance * random.between(1.0, 2.0));
            }
        }
        let table = distances(&map);
        for (a, b) in pairs() {
            prop_assert_eq!(map.component(a) == map.component(b), table[a][b].is_finite());
            let found = map.shortest_path(a, b);
            prop_assert_eq!(found.is_some(), table[a][b].is_finite());
            if let Some((nodes, length)) = found {
                let walked: f64 = nodes.windows(2).map(|n| map.edge(n[0], n[1]).unwrap().length).sum();
                prop_assert!((length - table[a][b]).abs() + (walked - length).abs() < 1e-9);
            }
        }
        let reached = |node: usize| table[node].into_iter().filter(|length| length.is_finite());
        let sizes: Vec<usize> = (0..NODES).map(|node| reached(node).count()).collect();
        let largest = *sizes.iter().max().unwrap();
        prop_assert_eq!(map.largest_share(), largest as f64 / NODES as f64);
        prop_assert_eq!(2 * map.connected_pairs() as usize, sizes.iter().sum::<usize>() - NODES);
        let components: f64 = sizes.iter().map(|&size| 1.0 / size as f64).sum();
        prop_assert_eq!(map.component_count(), components.round() as usize);
        if sizes.iter().filter(|&&size| size == largest).count() == largest {
            let members = (0..NODES).filter(|&node| sizes[node] == largest);
            prop_assert!((map.diameter() - members.flat_map(reached).fold(0.0, f64::max)).abs() < 1e-9);
        }
    }
}
