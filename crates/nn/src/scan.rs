use pathlore_cspace::{Metric, Space};

use crate::NeighborIndex;
use crate::collect::{Collector, queries_by_search};
use crate::points::Points;

/// Measures the distance to every point, so it is right for any metric, even one that breaks the
/// triangle inequality.
#[derive(Clone, Debug)]
pub struct Scan<M> {
    metric: M,
    points: Points,
}

impl<M: Metric> Scan<M> {
    /// An empty index for configurations of `space`, measured by `metric`.
    pub fn new(space: &Space, metric: M) -> Self {
        Self { metric, points: Points::new(space.coordinate_count()) }
    }

    fn search(&self, q: &[f64], collector: &mut impl Collector) {
        self.points.check(q);
        for id in self.points.ids() {
            collector.offer(id, self.metric.distance(q, self.points.get(id)));
        }
    }
}

impl<M: Metric> NeighborIndex for Scan<M> {
    fn insert(&mut self, q: &[f64]) -> usize {
        self.points.push(q)
    }

    fn remove(&mut self, id: usize) {
        self.points.remove(id);
    }

    fn point(&self, id: usize) -> &[f64] {
        self.points.get(id)
    }

    fn len(&self) -> usize {
        self.points.len()
    }

    queries_by_search!();
}
