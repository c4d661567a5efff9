/// A further limit on speed that changes along the way, such as one on a tool's speed. Any closure
/// `Fn(&[f64], &[f64]) -> f64` is one.
///
/// It is looked at in close steps, and is not proven in between.
pub trait SpeedCap {
    /// The speed at `q` with `velocity`, over the speed that is allowed there.
    ///
    /// It must be proportional to `velocity`. A rotation's four places in `velocity` hold its angular
    /// velocity along the body's own axes, and then a zero.
    fn load(&self, q: &[f64], velocity: &[f64]) -> f64;
}

impl<F: Fn(&[f64], &[f64]) -> f64> SpeedCap for F {
    fn load(&self, q: &[f64], velocity: &[f64]) -> f64 {
        self(q, velocity)
    }
}
