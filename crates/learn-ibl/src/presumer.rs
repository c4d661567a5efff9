//! The risk of a configuration, from the nearest instance of each verdict.
//!
//! It is a logistic regression on the two distances, fitted anew with every check. So its risks
//! are rates that have been seen in this scene, and are fit to be compared with a small bound.

use pathlore_cspace::{Context, Space};
use pathlore_nn::{BoxTree, NeighborIndex};

use crate::Store;

/// A constant, the logarithm of the distance to a free instance, and that of its ratio to the
/// distance to a colliding one.
type Terms = [f64; 3];

/// Distances are in this share of the gauge's diameter: eight default steps.
const UNIT_SHARE: f64 = 0.05;
/// A nearer instance than this many units is the configuration itself.
const SAME: f64 = 1e-6;
/// A collision further than this many units says no more than none.
const FAR: f64 = 4.0;
/// The weights of the terms before any evidence, and their variances.
const PRIOR: (Terms, Terms) = ([-0.5, 0.5, 2.0], [1.0, 0.1, 0.1]);
/// What indexing an instance takes, in the work of [`Lsh`](pathlore_nn::Lsh).
const INSERTION_WORK: u64 = 50;

#[derive(Clone, Debug)]
pub(crate) struct Presumer {
    pub(crate) gauge: Space,
    /// The colliding instances, and then the free ones.
    indices: [BoxTree; 2],
    unit: f64,
    weights: Terms,
    covariance: [Terms; 3],
    /// The last configuration that was looked up, and its terms, until the indices change.
    last: (Vec<f64>, Option<Terms>),
    pub(crate) work: u64,
}

fn dot(a: Terms, b: Terms) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Presumer {
    pub(crate) fn new(context: &Context<'_>) -> Self {
        let (weights, [a, b, c]) = PRIOR;
        Self {
            gauge: context.gauge.clone(),
            indices: [(); 2].map(|()| BoxTree::with_simd(&context.gauge, context.simd)),
            unit: (UNIT_SHARE * context.gauge.diameter()).max(f64::MIN_POSITIVE),
            weights,
            covariance: [[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]],
            last: Default::default(),
            work: 0,
        }
    }

    /// Indexes the instances that `store` has gained.
    pub(crate) fn catch_up(&mut self, context: &Context<'_>, store: &Store) {
        for (index, free) in self.indices.iter_mut().zip([false, true]) {
            for q in store.instances_from(context, free, index.len()) {
                index.insert(q);
                self.work += INSERTION_WORK;
                self.last.0.clear();
            }
        }
    }

    /// How likely `q` is to collide, once there is a free instance.
    pub(crate) fn risk(&mut self, q: &[f64]) -> Option<f64> {
        let is_ready = !self.indices[1].is_empty();
        is_ready.then(|| self.terms(q).map_or(0.0, |terms| self.risk_of(terms)))
    }

    /// Fits the weights to one more verdict, by a step of Newton's method.
    pub(crate) fn learn(&mut self, q: &[f64], free: bool) {
        let Some(terms) = self.terms(q) else { return };
        let risk = self.risk_of(terms);
        let (lean, curvature) = (self.covariance.map(|row| dot(row, terms)), risk * (1.0 - risk));
        let damping = 1.0 + curvature * dot(lean, terms);
        for ((weight, row), own) in self.weights.iter_mut().zip(&mut self.covariance).zip(lean) {
            *weight += own * (f64::from(!free) - risk) / damping;
            for (entry, other) in row.iter_mut().zip(lean) {
                *entry -= curvature * own * other / damping;
            }
        }
    }

    fn risk_of(&self, terms: Terms) -> f64 {
        1.0 / (1.0 + (-dot(self.weights, terms)).exp())
    }

    /// `None` if `q` is itself a free instance, or if there is none.
    fn terms(&mut self, q: &[f64]) -> Option<Terms> {
        if self.last.0 != q {
            let free = self.distance(q, true).filter(|&free| free >= SAME);
            self.last.1 = free.map(|free| {
                let blocked = self.distance(q, false).unwrap_or(FAR).clamp(SAME, FAR);
                [1.0, free.ln(), (free / blocked).ln()]
            });
            q.clone_into(&mut self.last.0);
        }
        self.last.1
    }

    fn distance(&mut self, q: &[f64], free: bool) -> Option<f64> {
        let index = &self.indices[usize::from(free)];
        // This follows the measured times from a hundred to a million points.
        self.work += 20 + index.len().isqrt() as u64;
        Some(index.nearest(q)?.distance / self.unit)
    }
}
