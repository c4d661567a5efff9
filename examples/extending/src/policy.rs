use std::collections::HashSet;

use pathlore::Error;
use pathlore::cspace::Context;
use pathlore::registry::{Parts, PolicyStrategy, Site};
use pathlore::roadmap::{Finder, Policy, Roadmap};

/// Tries only the nearest node of each component nearby, since one edge is enough to join it.
pub struct OnePerComponent {
    /// How many of the nearest nodes are looked at.
    pub pool: usize,
    /// Finds those.
    pub finder: Finder,
}

impl Policy for OnePerComponent {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        self.finder.nearest(context, roadmap, node, self.pool, out);
        let mut seen = HashSet::from([roadmap.component(node)]);
        out.retain(|&other| seen.insert(roadmap.component(other)));
    }
}

/// What a user can set about [`OnePerComponent`].
pub struct OnePerComponentSettings {
    /// How many of the nearest nodes are looked at.
    pub pool: usize,
}

impl PolicyStrategy for OnePerComponentSettings {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Result<Box<dyn Policy + Send>, Error> {
        Ok(Box::new(OnePerComponent { pool: self.pool, finder: parts.finder(site)? }))
    }
}
