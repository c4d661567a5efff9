//! LSH against a scan in the space's own metric.

use pathlore_cspace::{Component, Metric, Random, SimdLevel, Space};
use pathlore_nn::Lsh;

const K: usize = 10;
/// The length of a line query, as a share of the diameter: a tree's default step.
const LINE_SHARE: f64 = 0.1;

pub(crate) fn spaces() -> [(&'static str, Space); 2] {
    let side = Component::Interval { lower: -2.0, upper: 2.0 };
    let arm = Space::new([side, side, Component::Circle, side, Component::Circle, side, side]);
    let body = Space::new([side, side, side, Component::Rotation]);
    [("7-joint arm", arm.unwrap()), ("rigid body", body.unwrap())]
}

pub(crate) struct Trial {
    pub(crate) index: Lsh,
    space: Space,
    points: Vec<f64>,
    random: Random,
}

impl Trial {
    pub(crate) fn new(space: &Space, count: usize) -> Self {
        let mut random = Random::from_seed(3);
        let index = Lsh::new(space, K, SimdLevel::best(), &mut random);
        let mut trial = Self { index, space: space.clone(), points: Vec::new(), random };
        for _ in 0..count {
            let q = trial.sample();
            trial.index.insert(&q);
            trial.points.extend(q);
        }
        trial
    }

    fn sample(&mut self) -> Vec<f64> {
        let mut q = vec![0.0; self.space.coordinate_count()];
        self.space.map_unit_cube(|| self.random.unit(), &mut q);
        q
    }

    /// The two ends of a line, or a point twice.
    pub(crate) fn query(&mut self, is_line: bool) -> [Vec<f64>; 2] {
        let (from, aim) = (self.sample(), self.sample());
        let mut to = from.clone();
        if is_line {
            let share = LINE_SHARE * self.space.diameter() / self.space.distance(&from, &aim);
            self.space.interpolate(&from, &aim, share.min(1.0), &mut to);
        }
        [from, to]
    }

    pub(crate) fn ask(&mut self, [from, to]: &[Vec<f64>; 2]) -> Vec<pathlore_nn::Hit> {
        let mut found = Vec::with_capacity(K);
        if from == to {
            self.index.near_point(from, K, &mut found);
        } else {
            self.index.near_motion(from, to, K, &mut found);
        }
        found
    }

    /// The share of the true neighbours that the index finds.
    pub(crate) fn recall(&mut self, queries: usize, is_line: bool) -> f64 {
        let mut found = 0;
        for _ in 0..queries {
            let query = self.query(is_line);
            let truth = self.scan(&query);
            found += self.ask(&query).iter().filter(|hit| truth.contains(&hit.id)).count();
        }
        found as f64 / (K * queries) as f64
    }

    /// Measures a line at 33 points, but only for points that the triangle inequality leaves in.
    fn scan(&self, [from, to]: &[Vec<f64>; 2]) -> Vec<usize> {
        let at = |step: u32| {
            let mut q = from.clone();
            self.space.interpolate(from, to, f64::from(step) / 32.0, &mut q);
            q
        };
        let (stations, half) =
            ((0..=32).map(at).collect::<Vec<_>>(), self.space.distance(from, to) / 2.0);
        let mut best: Vec<(f64, usize)> = Vec::new();
        for (id, point) in self.points.chunks(from.len()).enumerate() {
            let bound = best.get(K - 1).map_or(f64::MAX, |last| last.0);
            if self.space.distance(&stations[16], point) - half < bound {
                let distances = stations.iter().map(|q| self.space.distance(q, point));
                let distance = distances.fold(f64::MAX, f64::min);
                best.insert(best.partition_point(|other| other.0 < distance), (distance, id));
                best.truncate(K);
            }
        }
        best.iter().map(|near| near.1).collect()
    }
}
