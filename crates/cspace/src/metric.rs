use crate::{Space, SpaceError};

/// A distance between configurations: symmetric, never negative, and zero from one to itself.
///
/// A [`Space`] is one, and so is any closure `Fn(&[f64], &[f64]) -> f64`.
pub trait Metric {
    /// The distance between `a` and `b`.
    fn distance(&self, a: &[f64], b: &[f64]) -> f64;

    /// About how many Euclidean distances take as long as one of these. Strategies that weigh
    /// their work rely on it.
    fn cost(&self) -> u64 {
        1
    }
}

impl Space {
    /// The scaled Euclidean metric, √(s · position² + (1 − s) · orientation²), as a space.
    ///
    /// `positions` are the coordinates that translate; all others turn.
    ///
    /// # Errors
    /// Unless `s` lies strictly between 0 and 1.
    pub fn scaled(&self, s: f64, positions: &[usize]) -> Result<Self, SpaceError> {
        let share = |at| if positions.contains(&at) { s } else { 1.0 - s };
        let weights = self.components().zip(self.weights());
        let weights = weights.map(|((_, at), weight)| weight * share(at).sqrt());
        self.clone().with_weights(weights.collect::<Vec<_>>())
    }
}

impl Metric for Space {
    #[inline]
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.squared_distance(a, b).sqrt()
    }
}

impl<F: Fn(&[f64], &[f64]) -> f64> Metric for F {
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self(a, b)
    }
}
