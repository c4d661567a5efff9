/// A point that a query found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbor {
    /// The number that [`NeighborIndex::insert`] gave it.
    pub id: usize,
    /// Its distance from the query.
    pub distance: f64,
}

/// A growing set of configurations that answers neighbour queries exactly.
///
/// Answers are ordered by distance, and equal distances by id. Configurations must be finite and
/// of the space's length; a wrong length panics.
pub trait NeighborIndex {
    /// Adds `q` and returns its id. Ids count up from zero and are never used again.
    fn insert(&mut self, q: &[f64]) -> usize;

    /// Leaves the point out of all later answers. Unknown and removed ids are ignored.
    fn remove(&mut self, id: usize);

    /// The configuration that was inserted under `id`, even if it was removed since.
    fn point(&self, id: usize) -> &[f64];

    /// How many points there are, without the removed ones.
    fn len(&self) -> usize;

    /// Whether there are no points.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The point nearest `q`.
    fn nearest(&self, q: &[f64]) -> Option<Neighbor> {
        self.nearest_within(q, f64::INFINITY)
    }

    /// The point nearest `q`, if it is no further than `radius`. A small radius saves work.
    fn nearest_within(&self, q: &[f64], radius: f64) -> Option<Neighbor>;

    /// Replaces `out` by the `k` points nearest `q`, or by all if there are fewer.
    fn k_nearest(&self, q: &[f64], k: usize, out: &mut Vec<Neighbor>);

    /// Replaces `out` by the points no further than `radius` from `q`.
    fn within(&self, q: &[f64], radius: f64, out: &mut Vec<Neighbor>);
}
