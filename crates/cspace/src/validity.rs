use crate::{Buffer, Keeper, Motion, Span};

/// Says which configurations are free. Any closure `FnMut(&[f64]) -> bool` is one.
///
/// Only [`is_valid`](Self::is_valid) is required. The rest lets a checker test many
/// configurations at once, prove whole motions and explain itself.
pub trait Validity {
    /// Whether `q` is free.
    fn is_valid(&mut self, q: &[f64]) -> bool;

    /// How many configurations [`all_valid`](Self::all_valid) tests for the price of one.
    fn batch_size(&self) -> usize {
        1
    }

    /// Whether the configurations at all these `fractions` of `motion` are free.
    fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        let mut q = Buffer::from_slice(motion.from);
        fractions.iter().all(|&fraction| {
            motion.at(fraction, &mut q);
            self.is_valid(&q)
        })
    }

    /// As [`all_valid`](Self::all_valid), but the moving links must also stay `cushion` metres
    /// further from obstacles than they otherwise must. A validity may ignore the cushion.
    fn all_clear(&mut self, motion: &Motion<'_>, fractions: &[f64], cushion: f64) -> bool {
        let _ = cushion;
        self.all_valid(motion, fractions)
    }

    /// Describes the obstacle that the last check of `motion` failed on as a plane, which a planner
    /// can slide along. It is only a guess, and no verdict rests on it.
    ///
    /// It writes to `slopes` the metres of clearance that a unit of each coordinate adds. By default
    /// it can't tell.
    fn wall(&mut self, motion: &Motion<'_>, slopes: &mut [f64]) -> Option<Wall> {
        let _ = (motion, slopes);
        None
    }

    /// For each component, roughly how many metres the robot moves per unit of it, if known.
    ///
    /// They become the weights of [`Context::gauge`](crate::Context::gauge).
    fn levers(&self) -> Option<&[f64]> {
        None
    }

    /// The means to prove motions free, if it has them. Without them no path is certified.
    fn prover(&mut self) -> Option<&mut dyn Prover> {
        None
    }

    /// Why `q` is not free, in words, if it can tell.
    fn explain(&mut self, q: &[f64]) -> Option<String> {
        let _ = q;
        None
    }

    /// The constraints that it keeps, if it is [`Constrained`](crate::Constrained) or wraps such a one.
    fn keeper(&mut self) -> Option<&mut Keeper> {
        None
    }
}

impl<F: FnMut(&[f64]) -> bool> Validity for F {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self(q)
    }
}

/// Where a motion meets the plane that [`Validity::wall`] describes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wall {
    /// A fraction of the motion that is in contact.
    pub fraction: f64,
    /// The metres of clearance that the plane leaves at the motion's start.
    pub clearance: f64,
}

/// Shows that stretches of a motion are free, and not just single configurations.
pub trait Prover {
    /// Shrinks the radius of each of `spans` until all of the span is certain to be free.
    ///
    /// The spans lie within `[0, 1]`. One that is certain as a whole keeps its radius exactly.
    ///
    /// # Errors
    /// The index of a span whose centre is not free, or can't be judged. The radii then mean nothing.
    fn shrink_to_free(&mut self, motion: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize>;

    /// As [`shrink_to_free`](Self::shrink_to_free), but all of a *box* around each span's centre must
    /// be free. This is how curves are proven.
    ///
    /// The box holds every configuration in which each component `c` is within `rates[c]` times the
    /// span's radius of the centre's, in any direction. The default vouches for no box, so a
    /// trajectory then stops at every corner.
    ///
    /// # Errors
    /// As [`shrink_to_free`](Self::shrink_to_free).
    fn shrink_to_free_boxes(
        &mut self,
        motion: &Motion<'_>,
        rates: &[f64],
        spans: &mut [Span],
    ) -> Result<(), usize> {
        let _ = (motion, rates);
        spans.iter_mut().for_each(|span| span.radius = 0.0);
        Ok(())
    }
}
