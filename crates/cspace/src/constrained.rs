use crate::{Alarm, Buffer, ConstraintSet, Context, Keeper, Motion, Prover, Span, Validity};

/// Projecting a configuration takes about as long as measuring this many distances.
const DISTANCES_PER_PROJECTION: u64 = 64;

/// A validity that also refuses all that breaks some constraints.
///
/// A [`Context`] made with it projects the planners' samples and steps. Whichever steps of a motion
/// it is asked about, it proves the constraints along all of it, since a tolerance may be far
/// narrower than a step.
pub struct Constrained<'a> {
    inner: &'a mut dyn Validity,
    keeper: Keeper,
}

impl<'a> Constrained<'a> {
    /// What `inner` accepts, where `constraints` hold.
    pub fn new(inner: &'a mut dyn Validity, constraints: ConstraintSet) -> Self {
        Self { inner, keeper: Keeper::new(constraints) }
    }
}

impl Validity for Constrained<'_> {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.keeper.constraints().holds(q) && self.inner.is_valid(q)
    }

    fn batch_size(&self) -> usize {
        self.inner.batch_size()
    }

    fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        self.keeper.holds_along(motion) && self.inner.all_valid(motion, fractions)
    }

    fn all_clear(&mut self, motion: &Motion<'_>, fractions: &[f64], cushion: f64) -> bool {
        // An end alone is asked about for its clearance, and not for the motion's sake.
        let holds = match *fractions {
            [0.0] => self.keeper.constraints().holds(motion.from),
            [1.0] => self.keeper.constraints().holds(motion.to),
            _ => self.keeper.holds_along(motion),
        };
        holds && self.inner.all_clear(motion, fractions, cushion)
    }

    fn levers(&self) -> Option<&[f64]> {
        self.inner.levers()
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        self.inner.prover()?;
        Some(self)
    }

    fn explain(&mut self, q: &[f64]) -> Option<String> {
        self.keeper.constraints().explain(q).or_else(|| self.inner.explain(q))
    }

    fn keeper(&mut self) -> Option<&mut Keeper> {
        Some(&mut self.keeper)
    }
}

impl Prover for Constrained<'_> {
    fn shrink_to_free(&mut self, motion: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        if !spans.is_empty() && !self.keeper.is_proven(motion) {
            // Part of a motion may take a little more proof than the whole did.
            let alarm = Alarm::default();
            self.keeper.constraints().prove(motion, &alarm).map_err(|_| 0_usize)?;
            self.keeper.remember(motion);
        }
        self.inner.prover().ok_or(0_usize)?.shrink_to_free(motion, spans)
    }

    fn shrink_to_free_boxes(
        &mut self,
        motion: &Motion<'_>,
        rates: &[f64],
        spans: &mut [Span],
    ) -> Result<(), usize> {
        self.inner.prover().ok_or(0_usize)?.shrink_to_free_boxes(motion, rates, spans)?;
        let mut q = Buffer::from(motion.from);
        for span in spans.iter_mut().filter(|span| span.radius > 0.0) {
            motion.at(span.center, &mut q);
            let travel = Buffer::from_iter(rates.iter().map(|rate| rate * span.radius));
            span.radius *= self.keeper.constraints().share_around(&q, &travel);
        }
        Ok(())
    }
}

/// What planners do to keep constraints. Without any, each of these changes nothing.
impl Context<'_> {
    /// Whether the validity has constraints.
    #[inline]
    #[must_use]
    pub fn is_constrained(&self) -> bool {
        self.is_constrained
    }

    /// Moves the sample `q` to where the constraints hold, unless they do, and says whether it could.
    #[inline]
    pub fn project(&mut self, q: &mut [f64]) -> bool {
        let space = self.space;
        !self.is_constrained
            || self.keeping(|it| it.constraints().holds(q) || it.constraints().project(space, q))
    }

    /// Bends and shortens the step from `from` to `new` until the constraints hold all along it, and
    /// says whether it could. It tests for no contact.
    #[inline]
    pub fn steer(&mut self, from: &[f64], new: &mut [f64]) -> bool {
        let space = self.space;
        !self.is_constrained || self.keeping(|keeper| keeper.steer(space, from, new))
    }

    /// What `judge` says of the sample that `q` would become, or false if it would become none.
    #[inline]
    pub(crate) fn as_projected(
        &mut self,
        q: &[f64],
        judge: impl Fn(&mut Self, &[f64]) -> bool,
    ) -> bool {
        if !self.is_constrained {
            return judge(self, q);
        }
        let mut q = Buffer::from(q);
        self.project(&mut q) && judge(self, &q)
    }

    fn keeping(&mut self, action: impl FnOnce(&mut Keeper) -> bool) -> bool {
        let has_worked = self.validity.keeper().is_none_or(action);
        self.work.distances += DISTANCES_PER_PROJECTION;
        // A failure counts as a check, or a limit on checks might never end the search.
        self.work.checks += u64::from(!has_worked);
        has_worked
    }
}
