//! The policy `k-nearby`: the neighbours of WCO's paper.

use pathlore_cspace::{Context, Metric};
use pathlore_roadmap::{Finder, Policy, Roadmap};

use super::connect::K;
use crate::error::Error;
use crate::registry::{Parts, PolicyStrategy, Registry, Site};

pub(super) fn register(registry: &mut Registry) {
    registry.add_policy(
        "k-nearby",
        "The k nearest nodes, but none beyond a cut-off",
        |given, _| {
            let mut policy = KNearby::default();
            given.count("k", &mut policy.k)?;
            given.positive("cutoff", &mut policy.cutoff)?;
            Ok(policy)
        },
    );
}

/// The policy `k-nearby`: the M nearest nodes within D_max, of Kurniawati and Hsu's Algorithm 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KNearby {
    /// M: the most neighbours that a node tries. Default 10.
    pub k: usize,
    /// D_max, as a share of the diameter in the context's gauge. Default 0.3.
    pub cutoff: f64,
}

impl Default for KNearby {
    fn default() -> Self {
        Self { k: K, cutoff: 0.3 }
    }
}

impl PolicyStrategy for KNearby {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Result<Box<dyn Policy + Send>, Error> {
        Ok(Box::new(CutOff { settings: *self, finder: parts.finder(site)? }))
    }
}

struct CutOff {
    settings: KNearby,
    finder: Finder,
}

impl Policy for CutOff {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        self.finder.nearest(context, roadmap, node, self.settings.k, out);
        let (gauge, q) = (&context.gauge, roadmap.configuration(node));
        let furthest = self.settings.cutoff * gauge.diameter();
        out.retain(|&other| gauge.distance(q, roadmap.configuration(other)) <= furthest);
    }
}
