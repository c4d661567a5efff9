//! The connection policies that don't learn.

use pathlore_roadmap::{self as roadmap, Detour, Policy, RouteDetour, TreeDetour, WalkDetour};

use super::motion::{RotateAtS, Swept};
use crate::error::{Error, OptionFault};
use crate::registry::{
    LocalStrategy, MetricStrategy, Parameters, Parts, PolicyStrategy, Registry, Site, values,
};

/// The usual number of neighbours.
pub(super) const K: usize = 10;
/// LocalRand's pool is this many times k in its paper.
const POOL_PER_K: usize = 3;
const DETOURS: [(&str, Option<DetourKind>); 4] = [
    ("none", None),
    ("rotate", Some(DetourKind::Rotate)),
    ("trees", Some(DetourKind::Trees)),
    ("walk", Some(DetourKind::Walk)),
];

type Built = Result<Box<dyn Policy + Send>, Error>;

pub(super) fn register(registry: &mut Registry) {
    registry
        .add_policy("k-closest", "The k nearest nodes", |given, _| {
            Ok(KClosest::new(read_k(given)?))
        })
        .add_policy("k-random", "Any k nodes", |given, _| Ok(KRandom::new(read_k(given)?)))
        .add_policy("k-others", "Those of the k nearest in other components", |given, _| {
            let mut policy = KOthers::new(read_k(given)?);
            given.one_of("detour", &mut policy.detour, &DETOURS)?;
            Ok(policy)
        })
        .add_policy("local-rand", "Any k of a pool of the nearest nodes", |given, _| {
            read_local_rand(given)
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

/// A number for the pool gives the paper's LocalRand(k, k′), unless screening is asked for.
fn read_local_rand(given: &mut Parameters<'_>) -> Result<LocalRand, OptionFault> {
    let (k, mut as_published) = (read_k(given)?, false);
    let pool = given.take("pool", "auto", |text| match text {
        "auto" => Ok(None),
        _ => values::count(text).map(Some).map_err(|_| OptionFault::BadValue {
            expected: "`auto`, or a whole number from 1 to 10⁹",
            found: text.into(),
        }),
    })?;
    given.flag("paper", &mut as_published)?;
    let pool = pool.unwrap_or(as_published.then(|| k.saturating_mul(POOL_PER_K)));
    if let Some(pool) = pool.filter(|&pool| pool < k) {
        return Err(format!("a pool of {pool} is smaller than k, {k}").into());
    }
    let mut screen = pool.is_none() && !as_published;
    given.flag("screen", &mut screen)?;
    Ok(LocalRand { k, pool, screen })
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

/// The policy `k-others`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KOthers {
    /// Among how many of its nearest nodes a node looks for other components.
    pub k: usize,
    /// How it searches for a way to the nearest that stays out of reach. By default it doesn't.
    pub detour: Option<DetourKind>,
}

/// A short search across a gap between two components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DetourKind {
    /// The route of rotate-at-s.
    Rotate,
    /// A small tree from each side.
    Trees,
    /// A walk from each side, which slides along obstacles.
    Walk,
}

impl KOthers {
    /// Among the `k` nearest nodes, with no detour.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { k, detour: None }
    }
}

impl PolicyStrategy for KOthers {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Built {
        let policy = roadmap::KOthers::new(self.k).with_finder(parts.finder(site)?);
        let detour: Box<dyn Detour + Send> = match self.detour {
            None => return Ok(Box::new(policy)),
            Some(DetourKind::Rotate) => {
                Box::new(RouteDetour::new(RotateAtS::default().build(site)?))
            }
            Some(DetourKind::Trees) => Box::new(TreeDetour::default()),
            Some(DetourKind::Walk) => Box::new(WalkDetour::default()),
        };
        Ok(Box::new(policy.with_detour(detour)))
    }

    /// Only checked edges show where the gaps are.
    fn learns(&self) -> bool {
        self.detour.is_some()
    }
}

/// The policy `local-rand`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalRand {
    /// How many neighbours a node tries.
    pub k: usize,
    /// How many of the nearest nodes they are drawn from. `None` follows the rate of success.
    pub pool: Option<usize>,
    /// Whether it tries other components first, and passes over edges that would shorten no way.
    pub screen: bool,
}

impl LocalRand {
    /// Any `k` of the `pool` nearest nodes, as published.
    #[must_use]
    pub fn new(k: usize, pool: usize) -> Self {
        Self { k, pool: Some(pool), screen: false }
    }

    /// `k` screened draws from an automatic pool.
    #[must_use]
    pub fn automatic(k: usize) -> Self {
        Self { k, pool: None, screen: true }
    }
}

impl PolicyStrategy for LocalRand {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Built {
        let policy = match self.pool {
            Some(pool) => roadmap::LocalRand::new(self.k, pool),
            None => roadmap::LocalRand::automatic(self.k),
        };
        Ok(Box::new(policy.with_screening(self.screen).with_finder(parts.finder(site)?)))
    }

    fn prefers_batches(&self) -> bool {
        true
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
