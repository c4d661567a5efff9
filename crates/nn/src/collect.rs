//! What each kind of query keeps of the points that an index offers it.

use std::cmp::Ordering;

use crate::Neighbor;

pub(crate) trait Collector {
    /// The distance beyond which no point is of interest any more.
    fn bound(&self) -> f64;

    /// Takes a point no further than `bound`.
    fn take(&mut self, neighbor: Neighbor);

    #[inline(always)]
    fn offer(&mut self, id: usize, distance: f64) {
        if distance <= self.bound() {
            self.take(Neighbor { id, distance });
        }
    }
}

pub(crate) fn order(a: &Neighbor, b: &Neighbor) -> Ordering {
    a.distance.total_cmp(&b.distance).then(a.id.cmp(&b.id))
}

pub(crate) struct Nearest {
    pub(crate) radius: f64,
    pub(crate) best: Option<Neighbor>,
}

impl Collector for Nearest {
    #[inline(always)]
    fn bound(&self) -> f64 {
        self.radius
    }

    #[inline(always)]
    fn take(&mut self, neighbor: Neighbor) {
        if self.best.is_none_or(|best| order(&neighbor, &best).is_lt()) {
            (self.radius, self.best) = (neighbor.distance, Some(neighbor));
        }
    }
}

/// Keeps `found` in order, and at most `k` long.
pub(crate) struct KNearest<'a> {
    pub(crate) k: usize,
    pub(crate) found: &'a mut Vec<Neighbor>,
}

impl Collector for KNearest<'_> {
    #[inline(always)]
    fn bound(&self) -> f64 {
        if self.found.len() < self.k {
            f64::INFINITY
        } else {
            self.found.last().map_or(-1.0, |last| last.distance)
        }
    }

    #[inline(always)]
    fn take(&mut self, neighbor: Neighbor) {
        let place = self.found.partition_point(|other| order(other, &neighbor).is_lt());
        self.found.insert(place, neighbor);
        self.found.truncate(self.k);
    }
}

/// Leaves `found` in no order.
pub(crate) struct Within<'a> {
    pub(crate) radius: f64,
    pub(crate) found: &'a mut Vec<Neighbor>,
}

impl Collector for Within<'_> {
    #[inline(always)]
    fn bound(&self) -> f64 {
        self.radius
    }

    #[inline(always)]
    fn take(&mut self, neighbor: Neighbor) {
        self.found.push(neighbor);
    }
}

/// The queries of [`NeighborIndex`](crate::NeighborIndex), for a type with a `search` method.
macro_rules! queries_by_search {
    () => {
        fn nearest_within(&self, q: &[f64], radius: f64) -> Option<$crate::Neighbor> {
            let mut nearest = $crate::collect::Nearest { radius, best: None };
            self.search(q, &mut nearest);
            nearest.best
        }

        fn k_nearest(&self, q: &[f64], k: usize, out: &mut Vec<$crate::Neighbor>) {
            out.clear();
            self.search(q, &mut $crate::collect::KNearest { k, found: out });
        }

        fn within(&self, q: &[f64], radius: f64, out: &mut Vec<$crate::Neighbor>) {
            out.clear();
            self.search(q, &mut $crate::collect::Within { radius, found: out });
            out.sort_unstable_by($crate::collect::order);
        }
    };
}
pub(crate) use queries_by_search;
