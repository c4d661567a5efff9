use pathlore_cspace::{Context, Work};

use crate::{Detour, Roadmap};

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

    /// Whether the free sample `q` is to become a node. If so, [`select`](Self::select) follows for
    /// it. Only a roadmap that grows node by node asks, and not a lazy one.
    fn admits(&mut self, context: &mut Context<'_>, roadmap: &Roadmap, q: &[f64]) -> bool {
        let _ = (context, roadmap, q);
        true
    }

    /// How the nodes of the last [`select`](Self::select) are to be tried.
    fn tactic(&mut self) -> Tactic<'_> {
        Tactic::default()
    }

    /// Whether its tactic may hold a detour. A PRM then makes nodes of a query's ends, so that
    /// detours can lead out of the pockets that they lie in.
    fn takes_detours(&self) -> bool {
        false
    }

    /// Which node its detour is to lead to, if any. `apart` holds the selected nodes that
    /// are still in other components, in their order; by default it takes the first.
    fn aim(&mut self, roadmap: &Roadmap, apart: &[usize]) -> Option<usize> {
        let _ = roadmap;
        apart.first().copied()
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

/// How a builder goes through the nodes that a policy selected. By default it tries them all.
#[derive(Default)]
#[non_exhaustive]
pub struct Tactic<'a> {
    /// So many of the first are tried only while they are in another component than the node.
    pub joining: usize,
    /// The most that are tried among those first ones; and, less the edges gained, among the rest.
    pub attempts: Option<usize>,
    /// Passes over a node that two edges reach already, by a way at most this many times as long as
    /// the distance. With it, [`Connection::shortened`] is measured.
    pub stretch: Option<f64>,
    /// A search to run afterwards, towards the node that the policy [aims](Policy::aim) at. It may
    /// add nodes.
    pub detour: Option<&'a mut dyn Detour>,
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
    /// The sum, over the pairs of components that it joined, of the logarithm of the smaller's
    /// size. An edge to a lone node thus counts for nothing.
    pub joined: f64,
    /// The node that a detour was aimed at, if one ran.
    pub aimed_at: Option<usize>,
    /// The share by which a detour narrowed a gap, if its nodes were kept. It is 1 if it crossed.
    pub narrowed: f64,
    /// The sum, over the new edges within a component, of the share that each saves of the shortest
    /// way of two edges; that is 1 where there was none. It needs a [`Tactic::stretch`].
    pub shortened: f64,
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
    /// How many free samples it passed over, expecting no method to gain anything there.
    pub skipped: u64,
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
        Self { methods: methods.collect(), ..Self::default() }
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
