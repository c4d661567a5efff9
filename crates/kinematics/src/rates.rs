/// The limits on how fast something may move, in metres or radians and seconds. `None` is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// The greatest speed.
    pub velocity: Option<f64>,
    /// The greatest acceleration, and deceleration.
    pub acceleration: Option<f64>,
    /// The greatest rate at which the acceleration changes. Without one, it may change at once.
    pub jerk: Option<f64>,
}

impl Rates {
    /// With these limits, and none on the jerk.
    #[must_use]
    pub fn new(velocity: f64, acceleration: f64) -> Self {
        Self { velocity: Some(velocity), acceleration: Some(acceleration), jerk: None }
    }

    /// The same with a limit on the jerk.
    #[must_use]
    pub fn with_jerk(self, jerk: f64) -> Self {
        Self { jerk: Some(jerk), ..self }
    }

    /// These, and `other`'s for those that are unknown.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        self.merged(other, Option::or)
    }

    /// The stricter of each two limits.
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        self.merged(other, |a, b| a.into_iter().chain(b).reduce(f64::min))
    }

    /// Each limit times `factor`.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        self.merged(self, |own, _| own.map(|own| factor * own))
    }

    fn merged(self, other: Self, merge: impl Fn(Option<f64>, Option<f64>) -> Option<f64>) -> Self {
        Self {
            velocity: merge(self.velocity, other.velocity),
            acceleration: merge(self.acceleration, other.acceleration),
            jerk: merge(self.jerk, other.jerk),
        }
    }
}
