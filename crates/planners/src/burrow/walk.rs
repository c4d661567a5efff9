//! One random walk, from a site until it finds nothing new.

use pathlore_cspace::{Context, Path};
use pathlore_localplan::MotionCheck;

use super::stride::Stride;
use super::warren::{Site, View, Walker, Warren};

/// The first stride at a site, as a share of the longest step.
const FIRST_STRIDE: f64 = 0.2;
/// A walk looks around after this many free steps.
const STEPS_PER_LOOK: u32 = 18;
/// A site within this many strides makes a place a known one.
const KNOWN_STRIDES: f64 = 5.0;
/// A walk ends after this many known places in a row...
const PATIENCE: u32 = 2;
/// ...or after this many steps.
const MAX_STEPS: u32 = 300;

pub(super) struct Walk {
    number: u64,
    /// The site where it began.
    origin: usize,
    /// The last node that it made, and the free steps from there.
    anchor: usize,
    trail: Path,
    stride: Stride,
    /// The longest step.
    range: f64,
    steps: u32,
    known_places: u32,
    next: Vec<f64>,
}

impl Walk {
    pub(super) fn begin(
        context: &Context<'_>,
        warren: &mut Warren,
        (origin, number): (usize, u64),
        range: f64,
    ) -> Self {
        let site = &mut warren.sites[origin];
        let round = || Stride::round(context.space.dimension(), FIRST_STRIDE * range);
        let mut stride = site.stride.as_deref().cloned().unwrap_or_else(round);
        if site.walks > 0 {
            stride.forget_heading();
        }
        site.walks = site.walks.saturating_add(1);
        let (anchor, next) = (site.node, warren.map.configuration(site.node).to_vec());
        let trail = Path::through(context.space, [&next]);
        Self { number, origin, anchor, trail, stride, range, steps: 0, known_places: 0, next }
    }

    /// Tries one step, and says whether the walk goes on.
    pub(super) fn step(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        warren: &mut Warren,
    ) -> bool {
        let from = &self.trail[self.trail.len() - 1];
        let length = self.stride.propose(&context.gauge, context.random, from, &mut self.next);
        let is_free = length <= self.range
            && context.steer(from, &mut self.next)
            && motions.accepts(context, from, &self.next);
        self.stride.adapt(is_free);
        self.steps += 1;
        if is_free {
            self.trail.push(&self.next);
            if (self.trail.len() as u32 - 1).is_multiple_of(STEPS_PER_LOOK) {
                self.look_around(context, motions, warren);
            }
        }
        let goes_on = self.known_places < PATIENCE && self.steps < MAX_STEPS;
        if !goes_on {
            warren.sites[self.origin].stride.get_or_insert_with(|| Box::new(self.stride.clone()));
        }
        goes_on
    }

    /// Makes a site of its place, if that is new or in sight of another component.
    fn look_around(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        warren: &mut Warren,
    ) {
        let reach = KNOWN_STRIDES * self.stride.size();
        let walker = Walker { number: self.number, anchor: self.anchor, reach };
        let View { links, is_known } = warren.look(context, motions, &self.next, Some(walker));
        if is_known && links.is_empty() {
            return self.known_places += 1;
        }
        self.lay_trail(context, motions, warren);
        let (stride, maker) = (Some(Box::new(self.stride.clone())), Some(self.number));
        warren.add_site(Site { stride, maker, ..Site::new(self.anchor) });
        links.into_iter().for_each(|link| warren.join(self.anchor, link));
        self.known_places = 0;
    }

    /// Turns the trail into nodes and edges, without the corners that it can cut.
    fn lay_trail(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        warren: &mut Warren,
    ) {
        let (mut from, last) = (0, self.trail.len() - 1);
        while from < last {
            let mut to = last;
            while to > from + 1
                && !motions.accepts_between(context, &self.trail[from], &self.trail[to])
            {
                to = from.midpoint(to);
            }
            let node = warren.add_node(&self.trail[to]);
            warren.join(self.anchor, node);
            (self.anchor, from) = (node, to);
        }
        self.trail = Path::through(context.space, [&self.next]);
    }
}
