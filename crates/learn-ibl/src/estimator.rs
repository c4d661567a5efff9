//! The estimates of the paper's section 4.2.

use std::f64::consts::LN_2;

use pathlore_cspace::{Context, Forecast, Metric, Random, Space};
use pathlore_nn::{Hit, Lsh};

use crate::labels::best_labels;
use crate::{IblSettings, Store};

/// An instance counts up to this many times the usual distance of the k-th neighbour.
const REACH_PER_SPACING: f64 = 2.0;
/// Until that distance is known, it is taken for this share of the diameter.
const FIRST_SPACING: f64 = 0.2;
/// How far each query moves it.
const SPACING_RATE: f64 = 0.05;
/// The least and the greatest number of a motion's segments.
const SEGMENTS: (usize, usize) = (4, 12);
/// The probability that a segment is blocked, before any evidence.
const PRIOR: f64 = 0.2;
/// No instance is surer than this of a segment, of which it only knows the middle.
const MAX_AGREEMENT: f64 = 0.999;

/// A store's instances, indexed in a context's gauge.
///
/// Each verdict has its own index. Collisions are few, and where none is near, that is all there
/// is to know.
#[derive(Clone, Debug)]
pub(crate) struct Estimator {
    pub(crate) gauge: Space,
    settings: IblSettings,
    /// The colliding instances, and then the free ones.
    indices: [Lsh; 2],
    spacing: f64,
    hits: Vec<Hit>,
    /// The last neighbours, nearest first: each one's distance, and whether it is free.
    neighbors: Vec<(f64, bool)>,
    /// Whether the last point lay in the open: its nearest instance is free, but not all are.
    pub(crate) in_the_open: bool,
}

impl Estimator {
    pub(crate) fn new(context: &Context<'_>, settings: &IblSettings) -> Self {
        // Any fixed directions will do, and the run's own randomness stays as it is.
        let mut random = Random::from_seed(0);
        let indices =
            [(); 2].map(|()| Lsh::new(&context.gauge, settings.k, context.simd, &mut random));
        Self {
            gauge: context.gauge.clone(),
            settings: settings.clone(),
            indices,
            spacing: FIRST_SPACING * context.gauge.diameter(),
            hits: Vec::new(),
            neighbors: Vec::new(),
            in_the_open: false,
        }
    }

    /// Indexes the instances that `store` has gained.
    pub(crate) fn catch_up(&mut self, context: &Context<'_>, store: &Store) {
        for (index, free) in self.indices.iter_mut().zip([false, true]) {
            for q in store.instances_from(context, free, index.len()) {
                index.insert(q);
            }
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.indices.iter().map(Lsh::work).sum()
    }

    /// The distance at which an instance's weight is a half, and it says nothing any more.
    fn reach(&self) -> f64 {
        let usual = (REACH_PER_SPACING * self.spacing).max(f64::MIN_POSITIVE);
        self.settings.lambda.map_or(usual, |lambda| LN_2 / lambda)
    }

    /// Eq. 1, if there is enough evidence: k instances, and the nearest within reach.
    pub(crate) fn point(&mut self, q: &[f64]) -> Option<Forecast> {
        let reach = self.reach();
        self.find_neighbors(q);
        let nearest = self.neighbors.get(self.settings.k - 1).and(self.neighbors.first())?.0;
        let (mut colliding, mut all) = (0.0, 0.0);
        for &(distance, free) in &self.neighbors {
            // Only ratios matter, and these can't all round to zero.
            let weight = (-LN_2 * (distance - nearest) / reach).exp();
            (colliding, all) = (colliding + if free { 0.0 } else { weight }, all + weight);
        }
        (nearest <= reach).then(|| Forecast::new(colliding / all))
    }

    /// Eqs. 2 to 7, if there is enough evidence: k instances, and a collision within reach.
    pub(crate) fn motion(&mut self, from: &[f64], to: &[f64]) -> Option<Forecast> {
        let (k, reach) = (self.settings.k, self.reach());
        if self.indices.iter().map(Lsh::len).sum::<usize>() < k {
            return None;
        }
        let by_length = (self.gauge.distance(from, to) / self.spacing * 4.0) as usize;
        let count = by_length.clamp(SEGMENTS.0, SEGMENTS.1);
        self.indices[0].near_motion(from, to, k, &mut self.hits);
        let mut suspected = vec![false; count];
        // What lies behind the start projects outside the motion. The end may itself be blocked.
        for hit in self.hits.iter().filter(|hit| hit.distance < reach && hit.fraction > 0.0) {
            suspected[((hit.fraction * count as f64) as usize).min(count - 1)] = true;
        }
        suspected.contains(&true).then_some(())?;

        let (mut middle, mut blocked) = (from.to_vec(), vec![0.0; count]);
        let at = |segment: usize| (segment as f64 + 0.5) / count as f64;
        for segment in (0..count).filter(|&segment| suspected[segment]) {
            self.gauge.interpolate(from, to, at(segment), &mut middle);
            self.find_neighbors(&middle);
            blocked[segment] = posterior(&self.neighbors, reach);
        }
        // A segment that was not looked at leans only slightly to being free.
        let chances =
            blocked.iter().zip(&suspected).map(|(&p, &seen)| if seen { p } else { PRIOR });
        let labels = best_labels(&chances.collect::<Vec<_>>(), self.settings.kappa);
        let first = labels.iter().position(|&label| label);
        let counted = (0..count).filter(|&segment| labels[segment] || first.is_none());
        let worst = counted.max_by(|&a, &b| blocked[a].total_cmp(&blocked[b]))?;
        let mut forecast = Forecast::new(blocked[worst]);
        forecast.first_contact = first.map(at);
        forecast.suspect = Some(at(worst));
        Some(forecast)
    }

    fn find_neighbors(&mut self, q: &[f64]) {
        let k = self.settings.k;
        self.neighbors.clear();
        let mut nearest = [f64::INFINITY; 2];
        for free in [false, true] {
            self.indices[usize::from(free)].near_point(q, k, &mut self.hits);
            nearest[usize::from(free)] =
                self.hits.first().map_or(f64::INFINITY, |hit| hit.distance);
            self.neighbors.extend(self.hits.iter().map(|hit| (hit.distance, free)));
        }
        self.in_the_open = nearest[0] > nearest[1] && !self.indices[0].is_empty();
        self.neighbors.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.neighbors.truncate(k);
        if let Some(last) = self.neighbors.get(k - 1) {
            self.spacing += SPACING_RATE * (last.0 - self.spacing);
        }
    }
}

/// Eq. 4, normalized. As printed, an instance beyond the reach would speak for the opposite of its
/// own verdict; here it says nothing.
fn posterior(neighbors: &[(f64, bool)], reach: f64) -> f64 {
    let mut log_odds = (PRIOR / (1.0 - PRIOR)).ln();
    for &(distance, free) in neighbors {
        let agreement = (-LN_2 * distance / reach).exp().clamp(0.5, MAX_AGREEMENT);
        log_odds += (agreement / (1.0 - agreement)).ln() * if free { -1.0 } else { 1.0 };
    }
    1.0 / (1.0 + (-log_odds).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_posterior_is_that_worked_out_on_paper() {
        // Agreements of 0.8 for a collision and 0.6 for a free instance; the third is out of reach.
        let at = |agreement: f64| -agreement.log2();
        let (blocked, free) = (0.2 * 0.8 * 0.4, 0.8 * 0.2 * 0.6);
        let found = posterior(&[(at(0.8), false), (at(0.6), true), (3.0, true)], 1.0);
        assert!((found - blocked / (blocked + free)).abs() < 1e-12);
    }
}
