//! The planes that failed checks reveal, and the shortest way clear of them.

use pathlore_cspace::{Context, Motion, Space, Wall, dot};

/// The most walls that are kept. A new one replaces the oldest.
const MOST: usize = 8;
/// The most rounds of pushes out of one wall after another.
const SWEEPS: usize = 7;

/// Guesses at the obstacles near one place. For each, `level + slopes · q` is a clearance.
pub(crate) struct Walls {
    width: usize,
    count: usize,
    next: usize,
    levels: [f64; MOST],
    /// One over the clearance that each wall's way out gains.
    softness: [f64; MOST],
    /// For each wall its slopes, and then the direction of the shortest way out.
    rows: Vec<f64>,
    /// One over each squared weight.
    ease: Vec<f64>,
}

impl Walls {
    /// No walls yet. Ways out of them will be short in `metric`.
    pub(crate) fn new(metric: &Space) -> Self {
        let width = metric.coordinate_count();
        let ease = metric.weights().iter().map(|weight| (weight * weight).recip()).collect();
        Self {
            width,
            count: 0,
            next: 0,
            levels: [0.0; MOST],
            softness: [0.0; MOST],
            rows: Vec::new(),
            ease,
        }
    }

    pub(crate) fn clear(&mut self) {
        (self.count, self.next) = (0, 0);
    }

    /// Adds the wall that the last check, from `from` to `to`, has failed on, and says whether it could.
    ///
    /// With a `reach` of one, the wall stands for the whole plane. With zero, an end is clear of it
    /// once the motion to that end is clear where the contact was.
    pub(crate) fn learn(
        &mut self,
        context: &mut Context<'_>,
        (from, to): (&[f64], &[f64]),
        reach: f64,
    ) -> bool {
        // Steps can't be added to a quaternion.
        if self.ease.len() != self.width {
            return false;
        }
        self.rows.resize(2 * self.width * MOST, 0.0);
        let row = &mut self.rows[2 * self.width * self.next..][..2 * self.width];
        let (slopes, way_out) = row.split_at_mut(self.width);
        let wall = context.validity.wall(&Motion::new(context.space, from, to), slopes);
        let Some(Wall { fraction, clearance }) = wall else { return false };
        for ((out, slope), ease) in way_out.iter_mut().zip(&mut *slopes).zip(&self.ease) {
            *slope *= fraction + reach * (1.0 - fraction);
            *out = *slope * ease;
        }
        self.levels[self.next] = clearance - dot(slopes, from);
        self.softness[self.next] = dot(slopes, way_out).max(1e-12).recip();
        let is_usable = self.levels[self.next].is_finite();
        (self.count, self.next) = (self.count.max(self.next + 1), (self.next + 1) % MOST);
        is_usable
    }

    /// Moves `q` the shortest way until it is about `room` clear of each wall, and within `space`.
    /// This is Hildreth's method.
    pub(crate) fn push_out(&self, space: &Space, room: f64, q: &mut [f64]) {
        let mut pushes = [0.0; MOST];
        for _ in 0..SWEEPS {
            let mut is_settled = true;
            for (wall, row) in self.rows.chunks_exact(2 * self.width).take(self.count).enumerate() {
                let (slopes, way_out) = row.split_at(self.width);
                let lack = room - self.levels[wall] - dot(slopes, q);
                let push = (lack * self.softness[wall]).max(-pushes[wall]);
                pushes[wall] += push;
                q.iter_mut().zip(way_out).for_each(|(value, out)| *value += push * out);
                is_settled &= lack < 0.2 * room;
            }
            space.clamp(q);
            if is_settled {
                break;
            }
        }
    }
}
