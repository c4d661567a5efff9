use std::collections::VecDeque;

use pathlore_cspace::{Context, Motion, Span};

const MAX_BATCH: usize = 16;
/// The most spans that one gap is cut into, before they show how far each can reach.
const MAX_PIECES: usize = 16;

/// What a proof found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every configuration of the motion, ends included, is free.
    Free,
    /// The configuration at this fraction is not free. It need not be the first such.
    Blocked(f64),
    /// Near this fraction the motion passes so close to contact that the budget ran out, or
    /// the context was interrupted.
    Undecided(f64),
    /// The validity has no means of proof.
    NoProver,
}

/// A stretch of the motion that is not yet proven.
#[derive(Clone, Copy, Debug)]
struct Gap {
    start: f64,
    end: f64,
    /// How many spans it is to be cut into.
    pieces: usize,
}

/// Proves motions free, by Schwarzer, Saha and Latombe's adaptive dynamic collision checking.
///
/// A configuration's clearance, over the fastest that any point can move, gives a stretch around it
/// that is free. The gaps between such stretches are probed in turn, until none is left. Keep one
/// of these for many proofs, and they allocate nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MotionProof {
    /// How many configurations one proof may test before it gives up. Default 2²⁴.
    pub budget: u64,
    gaps: VecDeque<Gap>,
}

impl Default for MotionProof {
    fn default() -> Self {
        Self { budget: 1 << 24, gaps: VecDeque::new() }
    }
}

impl MotionProof {
    /// Judges the straight motion from `from` to `to`.
    pub fn prove(&mut self, context: &mut Context<'_>, from: &[f64], to: &[f64]) -> Verdict {
        let motion = Motion::new(context.space, from, to);
        let batch = context.validity.batch_size().clamp(1, MAX_BATCH);
        let Some(prover) = context.validity.prover() else { return Verdict::NoProver };
        let give_up_at = context.work.checks.saturating_add(self.budget);
        self.gaps.clear();
        self.gaps.push_back(Gap { start: 0.0, end: 1.0, pieces: batch });
        let mut stretches = [(0.0, 0.0); MAX_BATCH];
        let mut spans = [Span::default(); MAX_BATCH];
        while let Some(first) = self.gaps.front() {
            if context.work.checks >= give_up_at || context.alarm.is_ringing() {
                return Verdict::Undecided(first.start.midpoint(first.end));
            }
            let count = self.cut_gaps(&mut stretches[..batch]);
            let (stretches, spans) = (&stretches[..count], &mut spans[..count]);
            for (span, &(start, end)) in spans.iter_mut().zip(stretches) {
                *span = Span { center: 0.5 * (start + end), radius: 0.5 * (end - start) };
            }
            context.work.checks += count as u64;
            if let Err(index) = prover.shrink_to_free(&motion, spans) {
                return Verdict::Blocked(spans[index].center);
            }
            self.queue_leftovers(stretches, spans);
        }
        Verdict::Free
    }

    /// Fills `stretches` from the oldest gaps, and returns how many it filled.
    fn cut_gaps(&mut self, stretches: &mut [(f64, f64)]) -> usize {
        // Lanes that would go spare make the pieces finer, which saves further rounds.
        let wanted: usize = self.gaps.iter().take(stretches.len()).map(|gap| gap.pieces).sum();
        let finer = (stretches.len() / wanted).max(1);
        let mut count = 0;
        while count < stretches.len()
            && let Some(gap) = self.gaps.pop_front()
        {
            let pieces = gap.pieces * finer;
            let taken = pieces.min(stretches.len() - count);
            let width = (gap.end - gap.start) / pieces as f64;
            let mut start = gap.start;
            for piece in 1..=taken {
                let end = if piece == pieces { gap.end } else { gap.start + piece as f64 * width };
                stretches[count] = (start, end);
                (start, count) = (end, count + 1);
            }
            if taken < pieces {
                self.gaps.push_front(Gap { start, end: gap.end, pieces: pieces - taken });
            }
        }
        count
    }

    /// Queues what the shrunken `spans` leave of their `stretches`, joining neighbours.
    fn queue_leftovers(&mut self, stretches: &[(f64, f64)], spans: &[Span]) {
        // The leftover at the end of the last stretch, with the radius proven beside it.
        let mut open: Option<(f64, f64, f64)> = None;
        for (&(start, end), span) in stretches.iter().zip(spans) {
            if span.radius >= 0.5 * (end - start) {
                continue;
            }
            // A radius that is no number proves nothing.
            let radius = span.radius.max(0.0);
            let proven_from = span.center - radius;
            match open {
                Some((from, to, other)) if to == start => {
                    self.queue(from, proven_from, 0.5 * (radius + other));
                }
                _ => {
                    open.into_iter().for_each(|(from, to, other)| self.queue(from, to, other));
                    self.queue(start, proven_from, radius);
                }
            }
            open = Some((span.center + radius, end, radius));
        }
        open.into_iter().for_each(|(from, to, radius)| self.queue(from, to, radius));
    }

    /// Queues a gap, expecting its spans to reach a little less far than the `radius` beside it.
    fn queue(&mut self, start: f64, end: f64, radius: f64) {
        let pieces = ((end - start) / (1.7 * radius)) as usize;
        self.gaps.push_back(Gap {
            start,
            end: end.max(start),
            pieces: pieces.min(MAX_PIECES - 1) + 1,
        });
    }
}
