//! The connection policies that don't learn.

use pathlore_roadmap::{self as roadmap, Policy};

use super::motion::Swept;
use crate::error::{Error, OptionFault};
use crate::registry::{MetricStrategy, Parameters, Parts, PolicyStrategy, Registry, Site};

/// The usual number of neighbours.
pub(super) const K: usize = 10;
/// LocalRand's pool is this many times k by default.
const POOL_PER_K: usize = 3;

type Built = Result<Box<dyn Policy + Send>, Error>;

pub(super) fn register(registry: &mut Registry) {
    registry
        .add_policy("k-closest", "The k nearest nodes", |given, _| {
            Ok(KClosest::new(read_k(given)?))
        })
        .add_policy("k-random", "Any k nodes", |given, _| Ok(KRandom::new(read_k(given)?)))
        .add_policy("local-rand", "Any k of a pool of the nearest nodes", |given, _| {
            let k = read_k(given)?;
            let mut policy = LocalRand::new(k, POOL_PER_K * k);
            given.count("pool", &mut policy.pool)?;
            match policy.pool {
                pool if pool < k => Err(format!("a pool of {pool} is smaller than k, {k}").into()),
                _ => Ok(policy),
            }
        })
        .add_policy("radius-rand", "Any k nodes within a radius", |given, _| {
            let mut policy = RadiusRand::new(read_k(given)?);
            given.positive("radius", &mut policy.radius)?;
            Ok(policy)
        })
        .add_policy("k-swept", "The k nodes that sweep the least volume", |given, _| {
            let mut policy = KSwept::new(read_k(given)?);
            given.count("shortlist", &mut policy.metric.shortlist)?;
            Ok(policy)
        })
        .add_policy("all-pairs", "Every other node", |_, _| Ok(AllPairs));
}

fn read_k(given: &mut Parameters<'_>) -> Result<usize, OptionFault> {
    let mut k = K;
    given.count("k", &mut k)?;
    Ok(k)
}

/// The policy `k-closest`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KClosest {
    /// How many neighbours a node tries.
    pub k: usize,
}

impl KClosest {
    /// The `k` nearest nodes.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { k }
    }
}

impl PolicyStrategy for KClosest {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Built {
        Ok(Box::new(roadmap::KClosest::new(self.k).with_finder(parts.finder(site)?)))
    }
}

/// The policy `k-random`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KRandom {
    /// How many neighbours a node tries.
    pub k: usize,
}

impl KRandom {
    /// Any `k` nodes.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { k }
    }
}

impl PolicyStrategy for KRandom {
    fn build(&self, _: &Site<'_>, _: &Parts) -> Built {
        Ok(Box::new(roadmap::KRandom::new(self.k)))
    }

    fn measures(&self) -> bool {
        false
    }
}

/// The policy `local-rand`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalRand {
    /// How many neighbours a node tries.
    pub k: usize,
    /// How many of the nearest nodes they are drawn from.
    pub pool: usize,
}

impl LocalRand {
    /// Any `k` of the `pool` nearest nodes.
    #[must_use]
    pub fn new(k: usize, pool: usize) -> Self {
        Self { k, pool }
    }
}

impl PolicyStrategy for LocalRand {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Built {
        Ok(Box::new(roadmap::LocalRand::new(self.k, self.pool).with_finder(parts.finder(site)?)))
    }
}

/// The policy `radius-rand`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RadiusRand {
    /// How many neighbours a node tries.
    pub k: usize,
    /// How far they may be. By default it follows the space's size.
    pub radius: Option<f64>,
}

impl RadiusRand {
    /// Any `k` nodes within the default radius.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { k, radius: None }
    }
}

impl PolicyStrategy for RadiusRand {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Built {
        Ok(Box::new(roadmap::RadiusRand::new(self.k, self.radius).with_finder(parts.finder(site)?)))
    }
}

/// The policy `k-swept`: the nearest by swept volume, whatever metric was chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KSwept {
    /// How many neighbours a node tries.
    pub k: usize,
    /// How it measures.
    pub metric: Swept,
}

impl KSwept {
    /// The `k` nearest of all nodes.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { k, metric: Swept::default() }
    }
}

impl PolicyStrategy for KSwept {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Built {
        Ok(Box::new(roadmap::KClosest::new(self.k).with_finder(self.metric.build(site, parts)?)))
    }

    fn measures(&self) -> bool {
        false
    }
}

/// The policy `all-pairs`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AllPairs;

impl PolicyStrategy for AllPairs {
    fn build(&self, _: &Site<'_>, _: &Parts) -> Built {
        Ok(Box::new(roadmap::AllPairs::default()))
    }

    fn measures(&self) -> bool {
        false
    }
}
