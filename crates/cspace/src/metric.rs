use crate::Space;

/// A distance between configurations: symmetric, never negative, and zero from one to itself.
///
/// A [`Space`] is one, and so is any closure `Fn(&[f64], &[f64]) -> f64`.
pub trait Metric {
    /// The distance between `a` and `b`.
    fn distance(&self, a: &[f64], b: &[f64]) -> f64;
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
