use std::collections::HashSet;

use pathlore::cspace::Context;
use pathlore::roadmap::{Finder, Policy, Roadmap};

/// How many of the nearest nodes are looked at.
const POOL: usize = 20;

/// Tries only the nearest node of each component nearby, since one edge is enough to join it.
#[derive(Default)]
pub struct OnePerComponent {
    finder: Finder,
}

impl Policy for OnePerComponent {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        self.finder.nearest(context, roadmap, node, POOL, out);
        let mut seen = HashSet::from([roadmap.component(node)]);
        out.retain(|&other| seen.insert(roadmap.component(other)));
    }
}
