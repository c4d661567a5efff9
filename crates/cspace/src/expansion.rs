use crate::Context;

/// A rule for how a tree planner's nodes step out. RRT and RRT-Connect take one.
///
/// The planner draws a sample, picks a node, asks the rule where that node should go, tests the
/// motion, and tells the rule how it went. No rule can put a blocked motion in a path.
///
/// ```
/// use pathlore_cspace::{Context, Expansion, Extension};
///
/// /// Takes half steps.
/// struct Timid;
///
/// impl Expansion for Timid {
///     fn expand(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
///         context.space.interpolate(step.from, step.toward, 0.5 * step.fraction(context), out);
///     }
/// }
/// ```
pub trait Expansion {
    /// Begins a query. A tree from the start makes for the goals, and one from the goals for the
    /// start.
    ///
    /// # Errors
    /// Why the rule can't work in this space, in words.
    fn begin(
        &mut self,
        context: &mut Context<'_>,
        start: &[f64],
        goals: &[Vec<f64>],
    ) -> Result<(), String> {
        let _ = (context, start, goals);
        Ok(())
    }

    /// May change a fresh sample, before the planner picks a node of that tree for it.
    fn aim(&mut self, context: &mut Context<'_>, tree: TreeRoot, sample: &mut [f64]) {
        let _ = (context, tree, sample);
    }

    /// Writes where the node should try to go. The planner clamps that to the space's limits.
    fn expand(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]);

    /// Hears whether the last expansion added a node.
    fn observe(&mut self, grew: bool) {
        let _ = grew;
    }
}

/// Which end of the query a tree grows from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeRoot {
    /// The start.
    Start,
    /// The goals.
    Goals,
}

/// The step that a planner would take if it had no [`Expansion`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Extension<'a> {
    /// The tree that grows.
    pub tree: TreeRoot,
    /// The node's number in that tree. They count up from zero, in the order of their adding.
    pub node: usize,
    /// The node's configuration.
    pub from: &'a [f64],
    /// What the node steps towards: as a rule, the sample.
    pub toward: &'a [f64],
    /// The longest step, in the context's gauge.
    pub range: f64,
}

impl<'a> Extension<'a> {
    /// A step of `node`, which lies at `from`.
    #[must_use]
    pub fn new(
        tree: TreeRoot,
        node: usize,
        from: &'a [f64],
        toward: &'a [f64],
        range: f64,
    ) -> Self {
        Self { tree, node, from, toward, range }
    }

    /// The share of the way to `toward` that lies within the range.
    #[must_use]
    pub fn fraction(&self, context: &Context<'_>) -> f64 {
        (self.range / crate::Metric::distance(&context.gauge, self.from, self.toward)).min(1.0)
    }
}
