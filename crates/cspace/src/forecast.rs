//! What a filter is asked about, and what it answers.

/// What a planner wants a [`Forecast`] for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// To cull a sample before its check.
    Samples,
    /// To cull a motion before its check, or to begin that at the likeliest contact.
    Motions,
    /// To choose which route of a lazy roadmap to check, and in what order.
    Routes,
    /// To choose which node of a tree steps out, and how far.
    Steering,
}

/// What a planner is about to check.
#[derive(Clone, Copy, Debug)]
pub enum Probe<'a> {
    /// One configuration.
    Sample(&'a [f64]),
    /// The straight motion from the first configuration, which is free, to the second.
    Motion(&'a [f64], &'a [f64]),
}

/// What a [`Filter`](crate::Filter) expects of a [`Probe`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Forecast {
    /// How likely it is to be blocked, from 0 to 1.
    pub risk: f64,
    /// The fraction of a motion at which it is expected to touch first. Trees stop short of it.
    pub first_contact: Option<f64>,
    /// The fraction of a motion that is most likely blocked. It is checked first.
    pub suspect: Option<f64>,
}

impl Forecast {
    /// A risk, with no word on where it lies.
    #[must_use]
    pub fn new(risk: f64) -> Self {
        Self { risk, first_contact: None, suspect: None }
    }
}

/// The outcome of an exact check.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Checked<'a> {
    /// What was checked.
    pub probe: Probe<'a>,
    /// What the filter had expected.
    pub forecast: Option<Forecast>,
    /// Whether it was free.
    pub free: bool,
    /// How many configurations were tested.
    pub checks: u64,
}

impl<'a> Checked<'a> {
    /// The outcome with these fields.
    #[must_use]
    pub fn new(probe: Probe<'a>, forecast: Option<Forecast>, free: bool, checks: u64) -> Self {
        Self { probe, forecast, free, checks }
    }
}
