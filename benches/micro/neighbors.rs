use criterion::Criterion;
use pathlore::cspace::Space;
use pathlore::nn::{BoxTree, NeighborIndex};

use crate::worlds::configurations;

pub(crate) fn growing_index(criterion: &mut Criterion) {
    let space = Space::from_limits([(-3.0, 3.0); 7]).expect("a valid box");
    let queries = configurations(&space, 4096, 1);
    let (mut next, mut found) = (queries.iter().cycle(), Vec::new());
    let mut index = BoxTree::new(&space);
    // Filled only when a benchmark runs, so that a filter skips the work.
    let fill = |index: &mut BoxTree, count: usize| {
        for q in configurations(&space, count - index.len(), count as u64) {
            index.insert(&q);
        }
    };
    for count in [100, 1_000, 10_000, 100_000, 1_000_000] {
        criterion.bench_function(&format!("nn/{count}/nearest"), |bencher| {
            fill(&mut index, count);
            bencher.iter(|| next.next().and_then(|q| index.nearest(q)));
        });
        criterion.bench_function(&format!("nn/{count}/10-nearest"), |bencher| {
            fill(&mut index, count);
            bencher.iter(|| next.next().map(|q| index.k_nearest(q, 10, &mut found)));
        });
    }
}
