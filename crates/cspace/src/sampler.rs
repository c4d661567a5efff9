use crate::{Context, Overlay};

/// A source of configurations for a planner to try.
pub trait Sampler {
    /// Makes one attempt, and says whether it wrote a configuration to `out`.
    ///
    /// The configuration need not be valid. An attempt should take bounded work, so that the
    /// planner can keep to its limits.
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool;

    /// Hears of a change to the roadmap that it samples for.
    fn observe(&mut self, context: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        let _ = (context, event);
    }

    /// What it has to show in a picture.
    fn overlays(&self) -> Vec<Overlay> {
        Vec::new()
    }
}

/// A change to a roadmap. Together the events tell the component of every node.
///
/// Components go by labels. A label is never used again once its component is absorbed. The ends
/// of a query are no part of a roadmap, and cause no events.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RoadmapEvent<'a> {
    /// There is a new node, so far with no edges; or one that was there before sampling began.
    #[non_exhaustive]
    Milestone {
        /// Its number. They count up from zero.
        node: usize,
        /// Where it is.
        configuration: &'a [f64],
        /// Its component.
        component: usize,
    },
    /// An edge joined two components.
    #[non_exhaustive]
    Merged {
        /// The label of both from now on.
        kept: usize,
        /// The label that is gone.
        absorbed: usize,
    },
    /// A node's turn to be connected is over.
    #[non_exhaustive]
    Connected {
        /// The node.
        node: usize,
        /// How many other components it joined. At 0 a new node adds a component, and from 2 it
        /// lessens their number.
        merges: usize,
    },
    /// A blocked edge was dropped, and these nodes fell away from their component.
    #[non_exhaustive]
    Split {
        /// The nodes.
        nodes: &'a [usize],
        /// Their new label.
        component: usize,
    },
}

impl<'a> RoadmapEvent<'a> {
    /// A [`Milestone`](Self::Milestone).
    #[must_use]
    pub fn milestone(node: usize, configuration: &'a [f64], component: usize) -> Self {
        Self::Milestone { node, configuration, component }
    }

    /// A [`Merged`](Self::Merged).
    #[must_use]
    pub fn merged(kept: usize, absorbed: usize) -> Self {
        Self::Merged { kept, absorbed }
    }

    /// A [`Connected`](Self::Connected).
    #[must_use]
    pub fn connected(node: usize, merges: usize) -> Self {
        Self::Connected { node, merges }
    }

    /// A [`Split`](Self::Split).
    #[must_use]
    pub fn split(nodes: &'a [usize], component: usize) -> Self {
        Self::Split { nodes, component }
    }
}

/// Samples the whole space uniformly at random.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Uniform;

impl Sampler for Uniform {
    #[inline]
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        context.space.map_unit_cube(|| context.random.unit(), out);
        true
    }
}
