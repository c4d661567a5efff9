//! What brings RRT* and PRM* to a short path with few nodes.
//!
//! Uniform samples improve a path only slowly in many dimensions. So RRT-Connect scouts a first path,
//! the best path is now and then simplified and taken in as nodes, and most samples are drawn near it.

use pathlore_cspace::{Context, Path};
use pathlore_localplan::MotionCheck;

use crate::cost::PLAIN_LENGTH;
use crate::informed::Informed;
use crate::{Planner, Query, RrtConnect, SimplifySettings, simplify};

/// Until there is a path, the planner itself gets one iteration in this many.
const SCOUTING_PERIOD: u64 = 8;
/// Afterwards its best path is simplified once in this many.
const REVIEW_PERIOD: u64 = 128;
/// The share of samples that still come from its own sampler, so that it converges as published.
const OWN_SHARE: f64 = 0.1;
/// The others reach a random share, from this to one, of the way to the edge of the informed set.
const LEAST_SPREAD: f64 = 0.05;

/// What a focused planner is to do in one iteration.
pub(crate) enum Turn {
    /// Nothing, as the scout has worked.
    Rest,
    /// Take in this free path from the start to a goal.
    Graft(Path),
    /// Tell [`Focus::review`] of its best path.
    Review,
    /// Grow towards the sample that was written.
    Near,
    /// Grow as it would without a focus.
    Own,
}

pub(crate) struct Focus {
    query: Query,
    scout: Option<RrtConnect>,
    /// The shortest path so far, and its length.
    best: Option<(Path, f64)>,
    turns: u64,
    is_trusted: bool,
}

impl Focus {
    pub(crate) fn new(query: &Query) -> Self {
        Self { query: query.clone(), scout: None, best: None, turns: 0, is_trusted: true }
    }

    pub(crate) fn add_goal(&mut self, context: &mut Context<'_>, goal: &[f64]) {
        self.query.goals.push(goal.to_vec());
        self.scout.iter_mut().for_each(|scout| _ = scout.add_goal(context, goal));
    }

    /// Offers no more paths, since one has failed its proof and they could repeat its motions.
    pub(crate) fn distrust(&mut self) {
        self.is_trusted = false;
    }

    pub(crate) fn turn(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        sample: &mut [f64],
    ) -> Turn {
        self.turns += 1;
        match &self.best {
            _ if self.is_trusted && self.turns.is_multiple_of(REVIEW_PERIOD) => Turn::Review,
            None if !self.is_trusted || self.turns.is_multiple_of(SCOUTING_PERIOD) => Turn::Own,
            None => {
                let path = self.scouted(context, motions);
                self.review(context, motions, path).map_or(Turn::Rest, Turn::Graft)
            }
            Some(_) if context.random.unit() < OWN_SHARE => Turn::Own,
            Some((path, bound)) => {
                let spread = LEAST_SPREAD.powf(context.random.unit());
                Informed { cost: &PLAIN_LENGTH, path, bound: *bound }.draw(context, spread, sample);
                context.work.samples += 1;
                Turn::Near
            }
        }
    }

    /// A simplified form of `path` to take in, if that is the shortest so far.
    pub(crate) fn review(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        path: Option<Path>,
    ) -> Option<Path> {
        let mut path = path?;
        let settings = SimplifySettings { rounds: 3, effort: 0.0 };
        simplify(context, motions, &mut path, &settings);
        let length = path.length(context.space);
        self.best.as_ref().is_none_or(|(_, least)| length < 0.999 * least).then(|| {
            (self.scout, self.best) = (None, Some((path.clone(), length)));
            path
        })
    }

    fn scouted(&mut self, context: &mut Context<'_>, motions: &mut MotionCheck) -> Option<Path> {
        if self.scout.is_none() {
            self.scout.insert(RrtConnect::default()).begin(context, &self.query).ok()?;
        }
        self.scout.as_mut()?.iterate(context, motions)
    }
}
