use pathlore_cspace::{Context, Metric, Space};
use pathlore_nn::{BoxTree, Neighbor, NeighborIndex};

use crate::Roadmap;

/// Finds a node's neighbours in some metric, and counts the work in [`Context::work`].
///
/// The default is the Euclidean metric of the roadmap's own space. One finder serves one roadmap.
#[derive(Default)]
pub struct Finder {
    kind: Kind,
    found: Vec<Neighbor>,
}

#[derive(Default)]
enum Kind {
    #[default]
    Own,
    /// The tree is made only if the weights rank nodes otherwise than the roadmap's do.
    Weighted(Space, Option<Box<BoxTree>>),
    /// With the length of the shortlist, as a multiple of the number wanted.
    Measured(Box<dyn Metric + Send>, Option<usize>),
}

impl Finder {
    /// By the metric of `space`, which is the roadmap's with other weights: for instance
    /// [`Space::scaled`]. It is as fast as the default.
    #[must_use]
    pub fn weighted(space: Space) -> Self {
        Self { kind: Kind::Weighted(space, None), found: Vec::new() }
    }

    /// By any metric, measuring the distance to every node.
    #[must_use]
    pub fn scan(metric: Box<dyn Metric + Send>) -> Self {
        Self { kind: Kind::Measured(metric, None), found: Vec::new() }
    }

    /// By a dear metric, roughly: to find k nodes it measures only the Euclidean nearest
    /// `factor` × k.
    #[must_use]
    pub fn shortlist(metric: Box<dyn Metric + Send>, factor: usize) -> Self {
        Self { kind: Kind::Measured(metric, Some(factor.max(1))), found: Vec::new() }
    }

    /// Whether it ranks nodes as the roadmap's own metric does.
    #[must_use]
    pub fn is_euclidean(&self, roadmap: &Roadmap) -> bool {
        match &self.kind {
            Kind::Own => true,
            Kind::Weighted(space, _) => proportion(space, roadmap.space()).is_some(),
            Kind::Measured(..) => false,
        }
    }

    /// The distance between two configurations.
    #[inline]
    pub fn distance(&self, context: &mut Context<'_>, a: &[f64], b: &[f64]) -> f64 {
        let metric: &dyn Metric = match &self.kind {
            Kind::Own => context.space,
            Kind::Weighted(space, _) => space,
            Kind::Measured(metric, _) => &**metric,
        };
        context.work.distances += metric.cost();
        metric.distance(a, b)
    }

    /// Replaces `out` by the `k` other nodes nearest `node`, nearest first.
    pub fn nearest(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        node: usize,
        k: usize,
        out: &mut Vec<usize>,
    ) {
        self.search(context, roadmap, (roadmap.configuration(node), Some(node)), k, out);
    }

    /// Replaces `out` by the `k` nodes nearest `q`, which is no node yet, nearest first.
    pub fn nearest_to(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        q: &[f64],
        k: usize,
        out: &mut Vec<usize>,
    ) {
        self.search(context, roadmap, (q, None), k, out);
    }

    /// The nodes nearest `q`, without `node`, which is the one at `q` if there is any.
    fn search(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        (q, node): (&[f64], Option<usize>),
        k: usize,
        out: &mut Vec<usize>,
    ) {
        let count = roadmap.node_count();
        let (k, found) = (k.min(count), &mut self.found);
        let mut search = |tree: &BoxTree, k: usize, found: &mut Vec<Neighbor>| {
            tree.k_nearest(q, k + usize::from(node.is_some()), found);
            context.work.distances += search_cost(count, found.len());
        };
        match &mut self.kind {
            Kind::Own => search(&roadmap.index, k, found),
            Kind::Weighted(space, _) if proportion(space, roadmap.space()).is_some() => {
                search(&roadmap.index, k, found);
            }
            Kind::Weighted(space, tree) => search(caught_up(space, tree, roadmap), k, found),
            Kind::Measured(metric, shortlist) => {
                match shortlist {
                    Some(factor) => {
                        search(&roadmap.index, k.saturating_mul(*factor).min(count), found);
                    }
                    None => everyone(count, found),
                }
                measure(context, &**metric, roadmap, (q, node), found);
                if k < found.len() {
                    found.select_nth_unstable_by(k, order);
                    found.truncate(k);
                }
                found.sort_unstable_by(order);
            }
        }
        out.clear();
        out.extend(found.iter().map(|other| other.id).filter(|&id| Some(id) != node).take(k));
    }

    /// Replaces `out` by the other nodes within `radius` of `node`.
    pub fn within(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        node: usize,
        radius: f64,
        out: &mut Vec<usize>,
    ) {
        let (q, count, found) =
            (roadmap.configuration(node), roadmap.node_count(), &mut self.found);
        let mut search = |tree: &BoxTree, radius: f64| {
            tree.within(q, radius, found);
            context.work.distances += search_cost(count, found.len());
        };
        match &mut self.kind {
            Kind::Own => search(&roadmap.index, radius),
            Kind::Weighted(space, tree) => match proportion(space, roadmap.space()) {
                Some(scale) => search(&roadmap.index, radius / scale),
                None => search(caught_up(space, tree, roadmap), radius),
            },
            Kind::Measured(metric, _) => {
                everyone(count, found);
                measure(context, &**metric, roadmap, (q, Some(node)), found);
                found.retain(|other| other.distance <= radius);
            }
        }
        out.clear();
        out.extend(found.iter().map(|other| other.id).filter(|&id| id != node));
    }
}

/// What a search of a tree of `count` points counts as: a model, the same at every SIMD level.
pub(crate) fn search_cost(count: usize, found: usize) -> u64 {
    u64::from(16 * count.max(1).ilog2()) + 8 * found as u64
}

/// The factor between the two spaces' distances, if there is just one.
fn proportion(space: &Space, own: &Space) -> Option<f64> {
    let scale = space.weights()[0] / own.weights()[0];
    space.weights().iter().zip(own.weights()).all(|(a, b)| a / b == scale).then_some(scale)
}

fn caught_up<'a>(
    space: &Space,
    tree: &'a mut Option<Box<BoxTree>>,
    roadmap: &Roadmap,
) -> &'a BoxTree {
    let tree = tree.get_or_insert_with(|| Box::new(BoxTree::with_simd(space, roadmap.simd)));
    for node in tree.len()..roadmap.node_count() {
        tree.insert(roadmap.configuration(node));
    }
    tree
}

fn everyone(count: usize, found: &mut Vec<Neighbor>) {
    found.clear();
    found.extend((0..count).map(|id| Neighbor { id, distance: 0.0 }));
}

/// Sets the distances of `found` from `q`, and leaves `node` itself out.
fn measure(
    context: &mut Context<'_>,
    metric: &dyn Metric,
    roadmap: &Roadmap,
    (q, node): (&[f64], Option<usize>),
    found: &mut Vec<Neighbor>,
) {
    found.retain(|other| Some(other.id) != node);
    for other in found.iter_mut() {
        other.distance = metric.distance(q, roadmap.configuration(other.id));
    }
    context.work.distances += metric.cost() * found.len() as u64;
}

fn order(a: &Neighbor, b: &Neighbor) -> std::cmp::Ordering {
    a.distance.total_cmp(&b.distance).then(a.id.cmp(&b.id))
}
