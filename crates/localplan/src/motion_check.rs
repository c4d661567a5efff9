use pathlore_cspace::Context;

use crate::ledger::Credit;
use crate::steps::check_cushioned;
use crate::{MotionProof, Verdict, check_steps};

/// The first budget of a proof. It doubles each time that it proves too small.
const FIRST_BUDGET: u64 = 1 << 12;

/// How a planner tests its motions: in steps, until it is told to prove them.
#[derive(Clone, Debug)]
pub struct MotionCheck {
    step: f64,
    pub(crate) proving: bool,
    proof: MotionProof,
    pub(crate) credit: Credit,
}

impl MotionCheck {
    /// Tests in steps of at most `step`, in the context's gauge.
    #[must_use]
    pub fn new(step: f64) -> Self {
        let mut proof = MotionProof::default();
        proof.budget = FIRST_BUDGET;
        Self { step, proving: false, proof, credit: Credit::default() }
    }

    /// The greatest distance between tested configurations.
    #[must_use]
    pub fn step(&self) -> f64 {
        self.step
    }

    /// Sets whether [`is_free`](Self::is_free) also proves a motion, where the validity can.
    pub fn set_proving(&mut self, proving: bool) {
        self.proving = proving;
    }

    /// Whether the straight motion may be used, given that `from` is free.
    #[inline]
    pub fn is_free(&mut self, context: &mut Context<'_>, from: &[f64], to: &[f64]) -> bool {
        check_steps(context, from, to, self.step) && self.passes_proof(context, from, to)
    }

    /// Whether the straight motion may be used and keeps `cushion` metres of extra room at its steps,
    /// given that both its ends are free. Such a motion seldom fails its proof.
    #[inline]
    pub fn is_clear(
        &mut self,
        context: &mut Context<'_>,
        from: &[f64],
        to: &[f64],
        cushion: f64,
    ) -> bool {
        check_cushioned(context, (from, to), self.step, cushion, false)
            && self.passes_proof(context, from, to)
    }

    /// As [`is_clear`](Self::is_clear), where only `from` is known to be free.
    #[inline]
    pub fn reaches_clear(
        &mut self,
        context: &mut Context<'_>,
        from: &[f64],
        to: &[f64],
        cushion: f64,
    ) -> bool {
        check_cushioned(context, (from, to), self.step, cushion, true)
            && self.passes_proof(context, from, to)
    }

    #[inline]
    pub(crate) fn passes_proof(
        &mut self,
        context: &mut Context<'_>,
        from: &[f64],
        to: &[f64],
    ) -> bool {
        !self.proving || matches!(self.prove(context, from, to), Verdict::Free | Verdict::NoProver)
    }

    /// Proves a motion, with a budget that starts small and grows whenever it runs out.
    ///
    /// A rare grazing motion is thus given up cheaply, while a robot that always runs close to
    /// something still gets its proofs.
    pub fn prove(&mut self, context: &mut Context<'_>, from: &[f64], to: &[f64]) -> Verdict {
        let verdict = self.proof.prove(context, from, to);
        if matches!(verdict, Verdict::Undecided(_)) && !context.is_interrupted() {
            self.proof.budget = (2 * self.proof.budget).min(MotionProof::default().budget);
        }
        verdict
    }
}
