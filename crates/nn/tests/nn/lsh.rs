//! Locality-sensitive hashing.

use crate::recall::Trial;
use pathlore_cspace::{Component, Random, SimdLevel, Space};
use pathlore_nn::Lsh;

fn index(space: &Space) -> Lsh {
    Lsh::new(space, 10, SimdLevel::best(), &mut Random::from_seed(1))
}

#[test]
fn it_finds_nine_in_ten_neighbours_with_work_that_grows_slowly() {
    let wide =
        ("20 joints", Space::from_limits((1..=20).map(|j| (0.0, 1.0 / f64::from(j)))).unwrap());
    for (name, space) in crate::recall::spaces().into_iter().chain([wide]) {
        let work = [3000, 30_000].map(|count| {
            let mut trial = Trial::new(&space, count);
            let before = trial.index.work();
            for is_line in [false, true] {
                let recall = trial.recall(40, is_line);
                assert!(recall >= 0.9, "{name}, {count} points, line {is_line}: {recall}");
            }
            trial.index.work() - before
        });
        // A scan's would be tenfold.
        assert!(work[1] < 5 * work[0], "{name}: {work:?}");
    }
}

#[test]
fn circles_wrap_and_opposite_quaternions_are_one_rotation() {
    let mut index = index(&Space::new([Component::Circle, Component::Rotation]).unwrap());
    index.insert(&[2.0, 0.6, 0.0, 0.0, 0.8]);
    let same = index.insert(&[-3.1, -0.6, 0.0, 0.0, -0.8]);
    let mut found = Vec::new();
    index.near_point(&[3.1, 0.6, 0.0, 0.0, 0.8], 1, &mut found);
    assert_eq!(found[0].id, same);
    assert!((found[0].distance - 0.0832).abs() < 1e-3);
}

#[test]
fn equal_points_and_empty_queries_do_no_harm() {
    let (mut index, mut found) = (index(&Space::from_limits([(1.0, 1.0)]).unwrap()), Vec::new());
    index.near_motion(&[1.0], &[1.0], 3, &mut found);
    assert!(found.is_empty());
    (0..1100).for_each(|id| assert_eq!(index.insert(&[1.0]), id));
    index.near_motion(&[1.0], &[1.0], 3, &mut found);
    assert_eq!(found.len(), 3);
    index.near_point(&[1.0], 0, &mut found);
    assert!(found.is_empty());
}
