//! How a filter's forecasts guide a tree (Pan, Chitta and Manocha, Fig. 3c).

use pathlore_cspace::{Context, Metric, Path, Probe, Purpose};
use pathlore_localplan::MotionCheck;
use pathlore_nn::NeighborIndex;

use crate::Planner;
use crate::tree::Tree;

/// A step with at least this risk is reconsidered.
const RISKY: f64 = 0.5;
/// This share of risky steps is left as it is, so that no forecast can keep a tree from anywhere.
const UNGUIDED: f64 = 0.1;
/// How many of the nodes nearest a sample compete for it.
const CANDIDATES: usize = 4;
/// A shortened step goes this share of the way to the expected contact...
const SHORT_OF_CONTACT: f64 = 0.7;
/// ...unless less than this share of the step would be left.
const LEAST_STEP: f64 = 0.1;

/// The node to extend towards `sample`: the nearest, unless its step is risky. Then it is the one
/// with the most length less `range` times the risk. `scratch` is room for a configuration.
#[inline]
pub(crate) fn choose_node(
    context: &mut Context<'_>,
    tree: &Tree,
    sample: &[f64],
    range: f64,
    scratch: &mut [f64],
) -> Option<usize> {
    let nearest = tree.index.nearest(sample)?.id;
    if !context.is_advised(Purpose::Steering) {
        return Some(nearest);
    }
    let guided = context.consult(|filter, context| {
        let mut rate = |context: &mut Context<'_>, node: usize| {
            let from = tree.index.point(node);
            let distance = context.gauge.distance(from, sample);
            context.space.interpolate(from, sample, (range / distance).min(1.0), scratch);
            let forecast = filter.forecast(context, Probe::Motion(from, scratch));
            (distance.min(range), forecast.map_or(0.0, |forecast| forecast.risk))
        };
        let (length, risk) = rate(context, nearest);
        if risk < RISKY || context.random.unit() < UNGUIDED {
            return nearest;
        }
        let (mut best, mut others) = ((length - range * risk, nearest), Vec::new());
        tree.index.k_nearest(sample, CANDIDATES, &mut others);
        for other in others.iter().filter(|other| other.id != nearest) {
            let (length, risk) = rate(context, other.id);
            if length - range * risk > best.0 {
                best = (length - range * risk, other.id);
            }
        }
        best.1
    });
    Some(guided.unwrap_or(nearest))
}

/// Whether a tree is to take the step from `from` to `new`. The step is first steered within any
/// constraints, and a risky one stops short of its expected contact. Both move `new`.
#[inline]
pub(crate) fn accepts_step(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    from: &[f64],
    new: &mut [f64],
) -> bool {
    if !context.steer(from, new) {
        return false;
    }
    if let Some(forecast) = context.forecast_for(Purpose::Steering, Probe::Motion(from, new))
        && let Some(share) = forecast.first_contact.map(|contact| SHORT_OF_CONTACT * contact)
        && forecast.risk >= RISKY
        && (LEAST_STEP..1.0).contains(&share)
        && context.random.unit() >= UNGUIDED
    {
        let end = new.to_vec();
        context.space.interpolate(from, &end, share, new);
    }
    motions.accepts(context, from, new)
}

/// One iteration of a tree planner, which may take steps on credit. A path is returned only once
/// all its steps are checked, and a blocked one is discarded.
#[inline]
pub(crate) fn on_credit<P: Planner>(
    planner: &mut P,
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    iterate: impl FnOnce(&mut P, &mut Context<'_>, &mut MotionCheck) -> Option<Path>,
) -> Option<Path> {
    let path = motions.on_credit(|motions| iterate(planner, context, motions)).0?;
    if motions.has_taken_credit()
        && let Err(blocked) = motions.settle(context, path.motions(context.space))
    {
        planner.discard(blocked);
        return None;
    }
    Some(path)
}
