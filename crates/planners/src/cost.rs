use pathlore_cspace::{Motion, Path, Space};

/// What a path costs: the sum over its straight motions. An [`Improver`](crate::Improver) lowers it.
///
/// Any closure `Fn(&Motion) -> f64` is one.
///
/// ```
/// use pathlore_cspace::{Motion, Path, Space};
/// use pathlore_planners::{Cost, Length, TravelTime};
///
/// let space = Space::from_limits([(0.0, 4.0); 2])?;
/// let path = Path::through(&space, [[0.0, 0.0], [3.0, 4.0]]);
/// assert_eq!(Length::default().of_path(&space, &path), 5.0);
/// assert_eq!(TravelTime::new([1.0, 2.0]).of_path(&space, &path), 3.0);
/// let climb = |motion: &Motion<'_>| motion.length() + (motion.to[1] - motion.from[1]).max(0.0);
/// assert_eq!(climb.of_path(&space, &path), 9.0);
/// # Ok::<(), pathlore_cspace::SpaceError>(())
/// ```
pub trait Cost {
    /// The cost of one straight motion, which is never negative.
    fn of(&self, motion: &Motion<'_>) -> f64;

    /// No way between the ends of `motion` costs less. Places that this rules out are not searched.
    ///
    /// By default it is the cost of the motion, which is right if a detour never pays in free space.
    fn at_least(&self, motion: &Motion<'_>) -> f64 {
        self.of(motion)
    }

    /// The sum over the motions of `path`.
    fn of_path(&self, space: &Space, path: &Path) -> f64 {
        path.motions(space).fold(0.0, |sum, motion| sum + self.of(&motion))
    }
}

impl<F: Fn(&Motion<'_>) -> f64> Cost for F {
    fn of(&self, motion: &Motion<'_>) -> f64 {
        self(motion)
    }

    /// Nothing is known of a closure, so all of the space is searched.
    fn at_least(&self, _: &Motion<'_>) -> f64 {
        0.0
    }
}

/// The length of a path, in the space's own metric or with a weight for each component.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Length {
    weights: Vec<f64>,
}

pub(crate) static PLAIN_LENGTH: Length = Length { weights: Vec::new() };

impl Length {
    /// Each component's travel is multiplied by its weight. Those that have none count once.
    pub fn weighted(weights: impl Into<Vec<f64>>) -> Self {
        Self { weights: weights.into() }
    }
}

impl Cost for Length {
    #[inline]
    fn of(&self, motion: &Motion<'_>) -> f64 {
        if self.weights.is_empty() {
            return motion.length();
        }
        let weights = self.weights.iter().chain(std::iter::repeat(&1.0));
        motion
            .travel()
            .zip(weights)
            .map(|(travel, weight)| (travel * weight).powi(2))
            .sum::<f64>()
            .sqrt()
    }
}

/// The seconds that a path takes if, in each motion, the slowest component goes at its full speed.
#[derive(Clone, Debug, PartialEq)]
pub struct TravelTime {
    speeds: Vec<f64>,
    tidiness: f64,
}

impl TravelTime {
    /// With the top speed of each component.
    pub fn new(speeds: impl Into<Vec<f64>>) -> Self {
        Self { speeds: speeds.into(), tidiness: 0.0 }
    }

    /// Adds `weight` times the norm of all components' times. Without that, those that have time to
    /// spare may wander. Default 0.
    #[must_use]
    pub fn with_tidiness(self, weight: f64) -> Self {
        Self { tidiness: weight, ..self }
    }
}

impl Cost for TravelTime {
    fn of(&self, motion: &Motion<'_>) -> f64 {
        let times = motion.travel().zip(&self.speeds).map(|(travel, speed)| travel / speed);
        let (most, squares) =
            times.fold((0.0, 0.0), |(most, sum), time| (time.max(most), sum + time * time));
        most + self.tidiness * f64::sqrt(squares)
    }
}
