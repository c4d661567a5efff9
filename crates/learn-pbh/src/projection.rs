use pathlore_cspace::{Context, Extension, Space};
use serde::{Deserialize, Serialize};

/// The share of a failed node's steps that move only some of the passive joints.
const PARTIAL_STEPS: f64 = 0.5;

/// Coordinates that are active or passive together. A planar or floating base is one joint.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ModelJoint {
    /// Its name.
    pub name: String,
    /// How many coordinates it takes, after those of the joints before it.
    pub coordinates: usize,
}

impl ModelJoint {
    /// A joint of so many coordinates.
    pub fn new(name: impl Into<String>, coordinates: usize) -> Self {
        Self { name: name.into(), coordinates }
    }
}

/// Checks that `joints` take all of `space`, and that none ends inside a rotation.
pub(crate) fn check_layout(joints: &[ModelJoint], space: &Space) -> Result<(), String> {
    let mut next = 0_usize;
    for joint in joints {
        if joint.coordinates == 0 || !space.components().any(|(_, at)| at == next) {
            return Err(format!("joint `{}` matches no components of the space", joint.name));
        }
        next = next.saturating_add(joint.coordinates);
    }
    match space.coordinate_count() {
        count if count == next => Ok(()),
        count => Err(format!("the joints have {next} coordinates, but the space has {count}")),
    }
}

/// A division of the joints into active and passive ones.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Projection {
    joints: Vec<bool>,
    coordinates: Vec<bool>,
}

impl Projection {
    /// The projection onto those of `joints` whose index `is_active` accepts.
    pub fn new(joints: &[ModelJoint], is_active: impl FnMut(usize) -> bool) -> Self {
        let active: Vec<bool> = (0..joints.len()).map(is_active).collect();
        let spread =
            joints.iter().zip(&active).flat_map(|(joint, &on)| vec![on; joint.coordinates]);
        Self { coordinates: spread.collect(), joints: active }
    }

    /// Whether the joint with this index is active.
    #[must_use]
    pub fn is_active(&self, joint: usize) -> bool {
        self.joints.get(joint) == Some(&true)
    }

    /// The active coordinates of `q`, and the passive ones.
    #[must_use]
    pub fn project(&self, q: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let part = |active| {
            let values = q.iter().zip(&self.coordinates).filter(|&(_, &on)| on == active);
            values.map(|(&value, _)| value).collect()
        };
        (part(true), part(false))
    }

    /// The configuration with these active and passive coordinates.
    ///
    /// # Panics
    /// If either list is too short.
    #[must_use]
    pub fn lift(&self, active: &[f64], passive: &[f64]) -> Vec<f64> {
        let mut parts = [passive.iter(), active.iter()];
        let next = |&on: &bool| *parts[usize::from(on)].next().expect("too few coordinates");
        self.coordinates.iter().map(next).collect()
    }

    pub(crate) fn active_joints(&self) -> usize {
        self.joints.iter().filter(|&&on| on).count()
    }

    pub(crate) fn passive_coordinates(&self) -> usize {
        self.coordinates.iter().filter(|&&on| !on).count()
    }

    pub(crate) fn is_full(&self) -> bool {
        !self.joints.contains(&false)
    }

    /// Gives `q` the passive coordinates of the whole configuration `source`.
    #[inline]
    pub(crate) fn copy_passive(&self, source: &[f64], q: &mut [f64]) {
        for ((value, source), &on) in q.iter_mut().zip(source).zip(&self.coordinates) {
            *value = if on { *value } else { *source };
        }
    }

    /// Lines 4 to 6 of Algorithm 1: the active joints take `step`, and the passive ones a step of
    /// their own towards the whole configuration `bias`.
    ///
    /// If the node has `failed` before, the straight way to the bias may be blocked. Then, most
    /// times, each passive joint goes all, part or none of its way, at random.
    #[inline]
    pub(crate) fn step(
        &self,
        context: &mut Context<'_>,
        step: &Extension<'_>,
        bias: &[f64],
        failed: bool,
        out: &mut [f64],
    ) {
        let Context { gauge, random, .. } = context;
        let mut squares = [0.0; 2];
        let ends = [bias, step.toward];
        for ((component, at), weight) in gauge.components().zip(gauge.weights()) {
            let part = usize::from(self.coordinates[at]);
            let side = weight * component.distance(&step.from[at..], &ends[part][at..]);
            squares[part] += side * side;
        }
        let fractions = squares.map(|square: f64| (step.range / square.sqrt()).min(1.0));
        let movers = (failed && random.unit() < PARTIAL_STEPS).then(|| random.unit());
        for (component, at) in gauge.components() {
            let part = usize::from(self.coordinates[at]);
            let share = match movers.filter(|_| !self.coordinates[at]) {
                None => 1.0,
                Some(movers) if random.unit() < movers => (2.0 * random.unit()).min(1.0),
                Some(_) => 0.0,
            };
            let (from, to) = (&step.from[at..], &ends[part][at..]);
            component.interpolate(from, to, share * fractions[part], &mut out[at..]);
        }
    }
}
