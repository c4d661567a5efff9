//! Soft limits, for a search whose space reaches beyond them.

use pathlore_cspace::{Motion, Prover, Space, Span, Validity, Wall};

/// Rounding may put a configuration between two allowed ones this far outside.
const ROUNDING: f64 = 1e-9;

/// A validity that also refuses all outside a box. A motion whose ends are inside stays inside.
pub(super) struct Fenced<'a> {
    pub(super) inner: &'a mut dyn Validity,
    pub(super) allowed: &'a Space,
}

impl Fenced<'_> {
    fn holds(&self, motion: &Motion<'_>) -> bool {
        self.allowed.contains(motion.from, ROUNDING) && self.allowed.contains(motion.to, ROUNDING)
    }
}

impl Validity for Fenced<'_> {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.allowed.contains(q, ROUNDING) && self.inner.is_valid(q)
    }

    fn batch_size(&self) -> usize {
        self.inner.batch_size()
    }

    fn all_valid(&mut self, motion: &Motion<'_>, fractions: &[f64]) -> bool {
        self.holds(motion) && self.inner.all_valid(motion, fractions)
    }

    fn all_clear(&mut self, motion: &Motion<'_>, fractions: &[f64], cushion: f64) -> bool {
        self.holds(motion) && self.inner.all_clear(motion, fractions, cushion)
    }

    fn wall(&mut self, motion: &Motion<'_>, slopes: &mut [f64]) -> Option<Wall> {
        self.inner.wall(motion, slopes).filter(|_| self.holds(motion))
    }

    fn levers(&self) -> Option<&[f64]> {
        self.inner.levers()
    }

    fn prover(&mut self) -> Option<&mut dyn Prover> {
        self.inner.prover()?;
        Some(self)
    }

    fn explain(&mut self, q: &[f64]) -> Option<String> {
        self.inner.explain(q)
    }
}

impl Prover for Fenced<'_> {
    fn shrink_to_free(&mut self, motion: &Motion<'_>, spans: &mut [Span]) -> Result<(), usize> {
        let is_inside = self.holds(motion);
        self.inner.prover().filter(|_| is_inside).ok_or(0_usize)?.shrink_to_free(motion, spans)
    }
}
