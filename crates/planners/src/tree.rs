use pathlore_cspace::{Context, Marks, Overlay};
use pathlore_nn::{BoxTree, NeighborIndex};

/// Configurations that each hang from another, or are a root.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub(crate) index: BoxTree,
    /// A root is its own parent.
    parents: Vec<usize>,
}

impl Tree {
    pub(crate) fn new(context: &Context<'_>) -> Self {
        Self {
            index: BoxTree::with_simd(&context.gauge, context.simd),
            parents: Vec::with_capacity(64),
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, q: &[f64], parent: Option<usize>) -> usize {
        let node = self.index.insert(q);
        self.parents.push(parent.unwrap_or(node));
        node
    }

    /// Hangs `node` from `parent`, and returns its old parent.
    pub(crate) fn set_parent(&mut self, node: usize, parent: usize) -> usize {
        std::mem::replace(&mut self.parents[node], parent)
    }

    /// `node`, its parent, and so on up to a root.
    pub(crate) fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| Some(self.parents[node]).filter(|&up| up != node))
    }

    /// The nodes that have not been pruned.
    pub(crate) fn living(&self) -> impl Iterator<Item = usize> + use<> {
        let mut living = Vec::new();
        if !self.parents.is_empty() {
            self.index.within(self.index.point(0), f64::INFINITY, &mut living);
        }
        living.into_iter().map(|node| node.id)
    }

    /// Its edges, as a layer of a picture.
    pub(crate) fn overlay(&self, name: &str) -> Overlay {
        let edges = self.living().map(|node| [self.parents[node], node]);
        let ends = |edge: [usize; 2]| edge.map(|node| self.index.point(node).to_vec());
        Overlay::new(name, Marks::Motions(edges.filter(|[a, b]| a != b).map(ends).collect()))
    }

    /// Removes `node` and all that hangs from it, and returns them in order.
    pub(crate) fn prune(&mut self, node: usize) -> Vec<usize> {
        let mut cut = vec![false; self.parents.len()];
        cut[node] = true;
        // Unless the tree was rewired, parents come first and one pass finds all.
        let mut spreading = true;
        while std::mem::take(&mut spreading) {
            for other in 0..cut.len() {
                if cut[self.parents[other]] && !cut[other] {
                    (cut[other], spreading) = (true, true);
                }
            }
        }
        let pruned: Vec<usize> = (0..cut.len()).filter(|&other| cut[other]).collect();
        pruned.iter().for_each(|&other| self.index.remove(other));
        pruned
    }
}
