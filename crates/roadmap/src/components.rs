//! Union-find in its quick-find form: each node holds its label, and a union relabels the smaller
//! side. Unlike a forest of parents, it can also be split again when an edge is dropped.

use petgraph::graph::{NodeIndex, UnGraph};

/// Edges hold their length. Their source is the end that the local planner started from.
pub(crate) type Graph = UnGraph<(), f64>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Components {
    labels: Vec<u32>,
    /// By label. An absorbed label has size zero.
    sizes: Vec<u32>,
    count: usize,
    /// The nodes that were last relabelled.
    moved: Vec<usize>,
}

impl Components {
    pub(crate) fn add_node(&mut self) {
        let label = self.new_label();
        self.labels.push(label);
        self.sizes[label as usize] = 1;
    }

    #[inline]
    pub(crate) fn label(&self, node: usize) -> usize {
        self.labels[node] as usize
    }

    /// The size of `node`'s component.
    pub(crate) fn size(&self, node: usize) -> u32 {
        self.sizes[self.label(node)]
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// The label and size of each component.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = (usize, usize)> {
        self.sizes.iter().map(|&size| size as usize).enumerate().filter(|&(_, size)| size > 0)
    }

    /// Joins the components of `a` and `b`, and returns the labels kept and absorbed.
    #[inline]
    pub(crate) fn union(&mut self, graph: &Graph, a: usize, b: usize) -> Option<(usize, usize)> {
        if self.labels[a] == self.labels[b] {
            return None;
        }
        let (small, large) = if self.size(a) <= self.size(b) { (a, b) } else { (b, a) };
        let (kept, absorbed) = (self.label(large), self.label(small));
        self.relabel(graph, small, kept as u32);
        self.count -= 1;
        Some((kept, absorbed))
    }

    /// After the edge between `a` and `b` is gone: the nodes that fell away, and their new label.
    pub(crate) fn split(&mut self, graph: &Graph, a: usize, b: usize) -> Option<(&[usize], usize)> {
        let cut_off = smaller_side(graph, a, b)?;
        let label = self.new_label();
        self.relabel(graph, cut_off, label);
        Some((&self.moved, label as usize))
    }

    fn new_label(&mut self) -> u32 {
        self.count += 1;
        self.sizes.push(0);
        self.sizes.len() as u32 - 1
    }

    /// Gives `label` to `first` and to all of its own label that it reaches.
    fn relabel(&mut self, graph: &Graph, first: usize, label: u32) {
        let old = std::mem::replace(&mut self.labels[first], label);
        self.moved.clear();
        self.moved.push(first);
        let mut done = 0;
        while let Some(&node) = self.moved.get(done) {
            for next in graph.neighbors(NodeIndex::new(node)).map(NodeIndex::index) {
                if self.labels[next] == old {
                    self.labels[next] = label;
                    self.moved.push(next);
                }
            }
            done += 1;
        }
        self.sizes[old as usize] -= done as u32;
        self.sizes[label as usize] += done as u32;
    }
}

/// Searches from both nodes in turn, and returns the one whose side runs out before they meet.
fn smaller_side(graph: &Graph, a: usize, b: usize) -> Option<usize> {
    let mut side_of = foldhash::HashMap::from_iter([(a, 0), (b, 1)]);
    let mut queues = [a, b].map(|node| std::collections::VecDeque::from([node]));
    loop {
        for (side, queue) in queues.iter_mut().enumerate() {
            let Some(node) = queue.pop_front() else { return Some([a, b][side]) };
            for next in graph.neighbors(NodeIndex::new(node)).map(NodeIndex::index) {
                match side_of.insert(next, side) {
                    None => queue.push_back(next),
                    Some(other) if other != side => return None,
                    Some(_) => {}
                }
            }
        }
    }
}
