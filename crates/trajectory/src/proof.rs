//! The proof that a curve is free: it lies in a chain of boxes, each of which is free.

use pathlore_cspace::{Component, Context, Motion, Span};

use crate::chart::{Chart, Vector, norm};
use crate::ramp::Ramp;

const MOST_BOXES: usize = 16;
/// The most stretches that one gap is cut into, before they show how far each can reach.
const MOST_PIECES: f64 = 4.0;
/// The boxes also hold the straight motions between samples of a ramp that are up to this many
/// seconds apart, since that is what many controllers run.
const SAMPLE_STEP: f64 = 0.01;

/// Proves curves free, with a [`Prover`](pathlore_cspace::Prover) that knows only straight motions.
///
/// A stretch of the curve is cut into equal times. Each gets a box around the matching point of the
/// stretch's chord. In each component the box reaches as far as the curve is from that point in the
/// middle of its time, plus what its greatest speed covers in half of that time. So the box holds
/// all of that part of the curve. Times whose boxes aren't free are cut again, with their own chord.
pub(crate) struct CurveProof {
    /// A curve that needs smaller boxes than this, in the gauge, is given up.
    pub(crate) least_box: f64,
    /// Stretches of time that are not yet proven.
    pub(crate) gaps: Vec<(f64, f64)>,
}

impl CurveProof {
    /// Whether all of `ramp` is free. It gives up once the context has made `last_check` checks.
    pub(crate) fn proves(
        &mut self,
        context: &mut Context<'_>,
        (chart, ramp): (&Chart, &Ramp),
        (pieces, last_check): (usize, u64),
    ) -> bool {
        self.gaps.clear();
        self.queue((0.0, ramp.duration()), pieces);
        while let Some(gap) = self.gaps.pop() {
            let is_spent = context.work.checks >= last_check || context.is_interrupted();
            if is_spent || !self.narrow(context, chart, ramp, gap) {
                return false;
            }
        }
        true
    }

    /// Proves what it can of a gap and queues the rest, unless there is no hope for that.
    fn narrow(
        &mut self,
        context: &mut Context<'_>,
        chart: &Chart,
        ramp: &Ramp,
        (begin, end): (f64, f64),
    ) -> bool {
        let count = context.validity.batch_size().clamp(4, MOST_BOXES);
        let time = |share: f64| if share < 1.0 { begin + share * (end - begin) } else { end };
        let [from, to] = [begin, end].map(|time| ramp.position(chart, time));
        let chord = Motion::new(context.space, &from, &to);
        let radius = 0.5 / count as f64;
        let mut spans: [Span; MOST_BOXES] =
            std::array::from_fn(|index| Span { center: (2 * index + 1) as f64 * radius, radius });
        let spans = &mut spans[..count];

        let middles = spans.iter().map(|span| (span.center, time(span.center)));
        let mut reach = offsets(chart, ramp, &chord, middles);
        let (shares, mut size) = ([begin, end].map(|time| ramp.share(time)), 0.0);
        let sag = (SAMPLE_STEP / (8.0 * ramp.duration())).min(0.25) * SAMPLE_STEP;
        for (((kind, at), reach), weight) in
            context.space.components().zip(&mut reach).zip(context.gauge.weights())
        {
            let (speed, change) = speed_and_change(ramp, (kind, at), shares);
            *reach += speed * radius * (end - begin);
            size += weight * *reach;
            let rounding = 8.0 * f64::EPSILON * (from[at].abs() + to[at].abs() + speed * end);
            *reach = (*reach + change * sag + rounding) / radius;
        }

        context.work.checks += count as u64;
        let Some(prover) = context.validity.prover() else { return false };
        if let Err(index) = prover.shrink_to_free_boxes(&chord, &reach, spans) {
            // The chord may touch where the curve doesn't.
            self.queue((begin, end), 2);
            let q = ramp.position(chart, time(spans[index].center));
            return size > self.least_box && context.is_valid(&q);
        }
        let mut first = 0;
        for run in spans.chunk_by(|a, b| (a.radius >= radius) == (b.radius >= radius)) {
            let shares = [first, first + run.len()].map(|index| index as f64 / count as f64);
            first += run.len();
            if run[0].radius >= radius {
                continue;
            } else if size.is_nan() || size <= self.least_box {
                return false;
            }
            let proven = run.iter().fold(radius, |least, span| least.min(span.radius)) / radius;
            let pieces = (1.2 * (shares[1] - shares[0]) / proven).clamp(1.0, MOST_PIECES).ceil();
            self.queue((time(shares[0]), time(shares[1])), pieces as usize);
        }
        true
    }

    fn queue(&mut self, (begin, end): (f64, f64), pieces: usize) {
        let pieces = pieces.max(1);
        let cut = |index: usize| match index < pieces {
            true => begin + index as f64 / pieces as f64 * (end - begin),
            false => end,
        };
        self.gaps.extend((0..pieces).map(|index| (cut(index), cut(index + 1))));
    }
}

/// For each component, the furthest that `ramp` at a time is from `chord` at the matching fraction.
fn offsets(
    chart: &Chart,
    ramp: &Ramp,
    chord: &Motion<'_>,
    fractions_and_times: impl Iterator<Item = (f64, f64)>,
) -> Vector {
    let (mut offsets, mut on_chord) =
        (Vector::from_elem(0.0, chord.space.components().len()), chart.zero());
    for (fraction, time) in fractions_and_times {
        chord.at(fraction, &mut on_chord);
        let on_curve = ramp.position(chart, time);
        let apart = Motion::new(chord.space, &on_chord, &on_curve);
        offsets.iter_mut().zip(apart.travel()).for_each(|(most, own)| *most = most.max(own));
    }
    offsets
}

/// Bounds a component's speed between two `shares` of a ramp, and its whole change of velocity.
fn speed_and_change(ramp: &Ramp, (kind, at): (Component, usize), shares: [f64; 2]) -> (f64, f64) {
    let (from, to, change) = match kind {
        Component::Rotation => {
            let [from, to] = [&ramp.from, &ramp.to].map(|it| norm(&it[at..at + 3]));
            (from, to, from + to)
        }
        _ => (ramp.from[at], ramp.to[at], (ramp.to[at] - ramp.from[at]).abs()),
    };
    let [first, last] = shares.map(|share| (from + share * (to - from)).abs());
    (first.max(last), change)
}
