//! The fixed policies.

use std::f64::consts::E;

use pathlore_cspace::{Context, Random};

use crate::{Detour, Finder, Policy, Roadmap, Tactic};

/// The pairs of random configurations whose mean distance is [`RadiusRand`]'s default radius.
const RADIUS_PAIRS: u32 = 128;
/// [`RadiusRand`] draws this many nodes for each that it wants, before it searches instead.
const DRAWS_PER_NEIGHBOR: usize = 8;

/// The k nearest nodes.
pub struct KClosest {
    k: usize,
    finder: Finder,
}

/// Those of the k nearest nodes that are in other components, with a detour if it has one.
///
/// It closes no cycle: it makes a roadmap connected for little work, and its ways long.
pub struct KOthers {
    closest: KClosest,
    detour: Option<Box<dyn Detour + Send>>,
}

/// R-closest, K-rand: k at random from the nodes within a radius.
pub struct RadiusRand {
    k: usize,
    radius: Option<f64>,
    finder: Finder,
}

/// PRM*'s policy (Karaman and Frazzoli): the e (1 + 1/d) ln n nearest of n nodes, in d dimensions.
#[derive(Default)]
pub struct GrowingK {
    finder: Finder,
}

/// k nodes at random.
#[derive(Clone, Copy, Debug)]
pub struct KRandom {
    k: usize,
}

/// All other nodes.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct AllPairs;

macro_rules! with_finder {
    ($($policy:ty),*) => {$(
        impl $policy {
            /// The same policy in another metric than the Euclidean.
            #[must_use]
            pub fn with_finder(mut self, finder: Finder) -> Self {
                self.finder = finder;
                self
            }
        }
    )*};
}
with_finder!(KClosest, RadiusRand, GrowingK);

impl KClosest {
    /// The `k` nearest.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { k, finder: Finder::default() }
    }
}

impl KOthers {
    /// Among the `k` nearest.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { closest: KClosest::new(k), detour: None }
    }

    /// The same policy in another metric than the Euclidean.
    #[must_use]
    pub fn with_finder(self, finder: Finder) -> Self {
        Self { closest: self.closest.with_finder(finder), ..self }
    }

    /// With a search for a way to the nearest of them that stays out of reach.
    #[must_use]
    pub fn with_detour(self, detour: Box<dyn Detour + Send>) -> Self {
        Self { detour: Some(detour), ..self }
    }
}

impl RadiusRand {
    /// `k` within `radius`, which by default is the mean distance between random configurations.
    #[must_use]
    pub fn new(k: usize, radius: Option<f64>) -> Self {
        Self { k, radius, finder: Finder::default() }
    }
}

impl KRandom {
    /// Any `k`.
    #[must_use]
    pub fn new(k: usize) -> Self {
        Self { k }
    }
}

impl Policy for KClosest {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        self.finder.nearest(context, map, node, self.k, out);
    }

    fn select_from(&mut self, map: &Roadmap, nearest: &[usize], out: &mut Vec<usize>) -> bool {
        let k = self.k.min(map.node_count().saturating_sub(1));
        let closest = nearest.get(..k).filter(|_| self.finder.is_euclidean(map));
        closest.map(|closest| out.extend(closest)).is_some()
    }
}

impl Policy for KOthers {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        self.closest.select(context, map, node, out);
    }

    fn select_from(&mut self, map: &Roadmap, nearest: &[usize], out: &mut Vec<usize>) -> bool {
        self.closest.select_from(map, nearest, out)
    }

    fn tactic(&mut self) -> Tactic<'_> {
        let detour = self.detour.as_deref_mut().map(|detour| detour as &mut dyn Detour);
        Tactic { joining: usize::MAX, detour, ..Tactic::default() }
    }

    fn takes_detours(&self) -> bool {
        self.detour.is_some()
    }
}

impl Policy for GrowingK {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        self.finder.nearest(context, map, node, growing_k(map), out);
    }
}

impl Policy for RadiusRand {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        let radius = *self.radius.get_or_insert_with(|| mean_distance(context, &self.finder));
        // A wide radius holds much of the roadmap, and drawing from it is far cheaper than listing it.
        let draws = self.k.saturating_mul(DRAWS_PER_NEIGHBOR);
        if draws < map.node_count() {
            let q = map.configuration(node);
            for _ in 0..draws {
                let other = context.random.below(map.node_count());
                if other != node
                    && !out.contains(&other)
                    && self.finder.distance(context, q, map.configuration(other)) <= radius
                {
                    out.push(other);
                    if out.len() == self.k {
                        return;
                    }
                }
            }
        }
        self.finder.within(context, map, node, radius, out);
        keep_at_random(context.random, self.k, out);
    }
}

impl Policy for KRandom {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        // Floyd's sampling, over the nodes with `node` taken out.
        let others = map.node_count() - 1;
        for last in others.saturating_sub(self.k)..others {
            let drawn = context.random.below(last + 1);
            out.push(if out.contains(&drawn) { last } else { drawn });
        }
        out.iter_mut().for_each(|other| *other += usize::from(*other >= node));
    }
}

impl Policy for AllPairs {
    fn select(&mut self, _: &mut Context<'_>, map: &Roadmap, node: usize, out: &mut Vec<usize>) {
        out.extend((0..map.node_count()).filter(|&other| other != node));
    }
}

pub(crate) fn growing_k(roadmap: &Roadmap) -> usize {
    let dimension = roadmap.space().dimension() as f64;
    (E * (1.0 + 1.0 / dimension) * (roadmap.node_count() as f64).ln()).ceil() as usize
}

/// Keeps `k` of `nodes`, each set as likely as any other, in their order.
pub(crate) fn keep_at_random(random: &mut Random, k: usize, nodes: &mut Vec<usize>) {
    let (mut wanted, mut left) = (k, nodes.len());
    nodes.retain(|_| {
        let keep = wanted >= left || random.below(left) < wanted;
        (wanted, left) = (wanted - usize::from(keep), left - 1);
        keep
    });
}

fn mean_distance(context: &mut Context<'_>, finder: &Finder) -> f64 {
    let mut pair = [0, 1].map(|_| vec![0.0; context.space.coordinate_count()]);
    let mut sum = 0.0;
    for _ in 0..RADIUS_PAIRS {
        pair.iter_mut().for_each(|q| context.space.map_unit_cube(|| context.random.unit(), q));
        sum += finder.distance(context, &pair[0], &pair[1]);
    }
    sum / f64::from(RADIUS_PAIRS)
}
