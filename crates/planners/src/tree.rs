use pathlore_cspace::Context;
use pathlore_nn::{BoxTree, NeighborIndex};

/// Configurations that each hang from an earlier one, or are a root.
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

    /// `node`, its parent, and so on up to a root.
    pub(crate) fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| Some(self.parents[node]).filter(|&up| up != node))
    }

    /// Removes `node` and all that hangs from it, and returns them.
    pub(crate) fn prune(&mut self, node: usize) -> Vec<usize> {
        let mut cut = vec![false; self.parents.len()];
        for other in node..cut.len() {
            cut[other] = other == node || cut[self.parents[other]];
        }
        let pruned: Vec<usize> = (node..cut.len()).filter(|&other| cut[other]).collect();
        pruned.iter().for_each(|&other| self.index.remove(other));
        pruned
    }
}
