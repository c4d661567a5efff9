//! Both indices against a sorted list of all distances.

use std::f64::consts::TAU;

use pathlore_cspace::{Component, Metric, Random, SimdLevel, Space};
use pathlore_nn::{BoxTree, Neighbor, NeighborIndex, Scan};
use proptest::prelude::*;

fn random_space(random: &mut Random) -> Space {
    let count = [1, 2, 3, 7, 20][random.below(5)];
    let kinds = [3, 8, 1000][random.below(3)];
    let (offset, size) = [(0.0, 3.0), (1e6, 1.0), (0.0, 1e-9), (-1e20, 3e20)][random.below(4)];
    let mut component = || match random.below(kinds) {
        0 => Component::Circle,
        1 => Component::Rotation,
        _ => Component::Interval { lower: offset, upper: offset + size },
    };
    let space = Space::new((0..count).map(|_| component())).unwrap();
    space.with_weights((0..count).map(|_| random.between(0.05, 4.0)).collect::<Vec<_>>()).unwrap()
}

/// Angles are unwrapped and quaternions have either sign. `unit` decides how the points cluster.
fn point(space: &Space, random: &mut Random, unit: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut q = vec![0.0; space.coordinate_count()];
    space.map_unit_cube(|| unit(random.unit()), &mut q);
    for (component, at) in space.components() {
        match component {
            Component::Circle => q[at] += TAU * (random.below(5) as f64 - 2.0),
            Component::Rotation if random.below(2) == 0 => {
                q[at..at + 4].iter_mut().for_each(|v| *v = -*v)
            }
            _ => {}
        }
    }
    q
}

proptest! {
    #[test]
    fn answers_are_exact(seed: u64) {
        let mut random = Random::from_seed(seed);
        let space = random_space(&mut random);
        let mut indices: Vec<Box<dyn NeighborIndex>> = vec![Box::new(Scan::new(&space, space.clone()))];
        indices.extend(SimdLevel::available().map(|l| Box::new(BoxTree::with_simd(&space, l)) as Box<dyn NeighborIndex>));
        let (count, pattern) = ([5, 100, 1500, 4500][random.below(4)], random.below(4));
        let mut points: Vec<Option<Vec<f64>>> = Vec::new();
        let mut found = Vec::new();
        for id in 0..count {
            let unit = |u: f64| match pattern {
                0 => u,
                1 => (3.0 * u).floor() / 3.0,
                2 => (1.0 + 1e-6 * (u - 0.5)).fract(),
                _ => (id as f64 + u) / count as f64,
            };
            let q = point(&space, &mut random, unit);
            if random.below(count) < 12 {
                let q = if random.below(2) == 0 { q.clone() } else { point(&space, &mut random, |u| u) };
                let measure = |(id, p): (usize, &Option<Vec<f64>>)| Some(Neighbor { id, distance: space.distance(&q, p.as_ref()?) });
                let mut all: Vec<Neighbor> = points.iter().enumerate().filter_map(measure).collect();
                all.sort_by(|a, b| a.distance.total_cmp(&b.distance));
                let k = random.below(30);
                let radius = all.get(k).map_or(1.0, |neighbor| neighbor.distance);
                for index in &indices {
                    prop_assert_eq!(index.len(), all.len());
                    prop_assert_eq!(index.nearest(&q), all.first().copied());
                    prop_assert_eq!(index.nearest_within(&q, 0.9 * radius), all.first().copied().filter(|n| n.distance <= 0.9 * radius));
                    index.k_nearest(&q, k, &mut found);
                    prop_assert_eq!(&found[..], &all[..k.min(all.len())]);
                    index.within(&q, radius, &mut found);
                    prop_assert_eq!(&found[..], &all[..all.partition_point(|n| n.distance <= radius)]);
                }
            }
            for index in &mut indices {
                prop_assert_eq!(index.insert(&q), id);
                prop_assert_eq!(index.point(id), &q[..]);
            }
            points.push(Some(q));
            if random.below(4) == 0 {
                let gone = random.below(points.len());
                points[gone] = None;
                indices.iter_mut().for_each(|index| index.remove(gone));
            }
        }
    }
}

#[test]
fn a_scan_takes_any_metric() {
    let manhattan = |a: &[f64], b: &[f64]| (a[0] - b[0]).abs() + (a[1] - b[1]).abs();
    let mut scan = Scan::new(&Space::from_limits([(0.0, 9.0); 2]).unwrap(), manhattan);
    scan.insert(&[2.0, 2.0]);
    scan.insert(&[3.0, 0.0]);
    assert_eq!(scan.nearest(&[0.0, 0.0]), Some(Neighbor { id: 1, distance: 3.0 }));
}
