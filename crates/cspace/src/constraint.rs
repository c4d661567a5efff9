use std::fmt::Debug;

use crate::deviations::{Deviations, displace};
use crate::{Buffer, Motion, Space, Span};

/// The step of the differences that stand in for a gradient.
const NUDGE: f64 = 1e-6;

/// A condition that must hold at every point of a path, such as that a cup stays level.
///
/// Three methods are required. The others have defaults that follow from them, and let a
/// constraint be quicker or explain itself. [`Constrained`](crate::Constrained) makes planners keep it.
///
/// ```
/// use pathlore_cspace::{Constraint, ConstraintSet, Motion, Space};
///
/// /// Keeps a point of the plane within 0.01 of the unit circle.
/// #[derive(Debug)]
/// struct Ring;
///
/// impl Constraint for Ring {
///     fn tolerance(&self) -> f64 {
///         0.01
///     }
///
///     fn slack(&self, q: &[f64]) -> f64 {
///         self.tolerance() - (q[0].hypot(q[1]) - 1.0).abs()
///     }
///
///     fn rate(&self, _: &[f64], travel: &[f64]) -> f64 {
///         travel[0].hypot(travel[1])
///     }
/// }
///
/// let (space, ring) = (Space::from_limits([(-2.0, 2.0); 2])?, ConstraintSet::default().with(Ring));
/// let mut q = [0.3, 0.4];
/// assert!(ring.project(&space, &mut q) && ring.holds(&q));
/// // Both ends hold, but the motion between them cuts across.
/// assert!(!ring.holds_along(&Motion::new(&space, &q, &[1.0, 0.0])));
/// # Ok::<(), pathlore_cspace::SpaceError>(())
/// ```
pub trait Constraint: Debug + Send + Sync {
    /// How far `q` is from breaking it, in any unit. It holds where this is above zero.
    fn slack(&self, q: &[f64]) -> f64;

    /// The slack of a configuration that is well inside. Projection aims for about half of it.
    fn tolerance(&self) -> f64;

    /// Bounds how fast the slack changes while each component moves no faster than its entry in
    /// `travel`, and is no further than that from `q`. Proofs rest on it, so it must not be too low.
    fn rate(&self, q: &[f64], travel: &[f64]) -> f64;

    /// How much of `span`'s radius it is certain to hold for, or `None` if it may not hold at the
    /// centre. The motion is at `q` there.
    fn reach(&self, motion: &Motion<'_>, span: Span, q: &[f64]) -> Option<f64> {
        let slack = Some(self.slack(q)).filter(|&slack| slack > 0.0)?;
        let rate = self.rate(q, &Buffer::from_iter(motion.travel()));
        (rate >= 0.0).then(|| (slack / rate).min(span.radius))
    }

    /// Adds the numbers that it bounds at `q`, with their gradients, for projection.
    fn deviations(&self, space: &Space, q: &[f64], deviations: &mut Deviations) {
        let (slack, tolerance) = (self.slack(q), self.tolerance());
        let (mut change, mut nudged) = (Buffer::from_elem(0.0, space.dimension()), Buffer::from(q));
        let slope = |freedom: usize| {
            nudged.copy_from_slice(q);
            change[freedom] = NUDGE;
            displace(space, &change, &mut nudged);
            change[freedom] = 0.0;
            (slack - self.slack(&nudged)) / NUDGE
        };
        if slack < tolerance {
            deviations.push(tolerance - slack, tolerance, (0..space.dimension()).map(slope));
        }
    }

    /// How `q` breaks it, in words.
    fn explain(&self, q: &[f64]) -> String {
        format!("the constraint {self:?} is broken by {:.6}", -self.slack(q))
    }
}
