use pathlore_cspace::{Context, Work};

use crate::Roadmap;

/// Picks the nodes that a node is to be joined to. One policy serves one roadmap.
pub trait Policy {
    /// Fills `out`, which is empty, with other nodes than `node`, in the order to try them.
    fn select(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    );

    /// Does [`select`](Self::select)'s work with no search, if the node's Euclidean `nearest`, in
    /// order, are enough for that. Says whether it did.
    fn select_from(&mut self, roadmap: &Roadmap, nearest: &[usize], out: &mut Vec<usize>) -> bool {
        let _ = (roadmap, nearest, out);
        false
    }

    /// Hears what came of the last [`select`](Self::select).
    fn observe(&mut self, roadmap: &Roadmap, connection: &Connection<'_>) {
        let _ = (roadmap, connection);
    }

    /// If it chooses among methods: how often and where it chose each.
    fn usage(&self) -> Option<&Usage> {
        None
    }
}

/// What came of one node's turn to be connected.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Connection<'a> {
    /// The node.
    pub node: usize,
    /// The neighbours that the local planner was tried on.
    pub attempted: &'a [usize],
    /// How many of them it reached.
    pub successes: usize,
    /// How many of the new edges joined two components.
    pub merges: usize,
    /// The work of finding the neighbours and of trying them.
    pub work: Work,
}

/// How often and where a policy chose each of its methods.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Usage {
    /// The methods.
    pub methods: Vec<MethodUsage>,
    /// In order of time: each node that was connected, and the index of its method.
    pub choices: Vec<(usize, usize)>,
}

/// The sums over all uses of one method.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MethodUsage {
    /// Its name.
    pub name: String,
    /// How many nodes it connected.
    pub chosen: u64,
    /// Calls of the local planner.
    pub attempts: u64,
    /// Those that gave an edge.
    pub successes: u64,
    /// The work.
    pub work: Work,
}

impl Usage {
    /// Methods with these names, none of them used yet.
    pub fn new(names: impl IntoIterator<Item = String>) -> Self {
        let methods = names.into_iter().map(|name| MethodUsage { name, ..MethodUsage::default() });
        Self { methods: methods.collect(), choices: Vec::new() }
    }

    /// Adds one use of the method with this index.
    pub fn record(&mut self, method: usize, connection: &Connection<'_>) {
        self.choices.push((connection.node, method));
        let sums = &mut self.methods[method];
        sums.chosen += 1;
        sums.attempts += connection.attempted.len() as u64;
        sums.successes += connection.successes as u64;
        sums.work += connection.work;
    }
}
