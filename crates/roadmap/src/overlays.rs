//! A roadmap as layers of a picture.

use pathlore_cspace::{Marks, Overlay};

use crate::Builder;

impl Builder {
    /// Layers for a picture: the edges, the nodes that each of the policy's methods connected, and
    /// what the sampler shows.
    #[must_use]
    pub fn overlays(&self) -> Vec<Overlay> {
        let place = |node: usize| self.roadmap.configuration(node).to_vec();
        let edges = self.roadmap.edges().map(|edge| [edge.from, edge.to].map(place));
        let mut overlays = vec![Overlay::new("roadmap edges", Marks::Motions(edges.collect()))];
        match self.usage() {
            None => {
                let nodes = (0..self.roadmap.node_count()).map(place).collect();
                overlays.push(Overlay::new("roadmap nodes", Marks::Configurations(nodes)));
            }
            Some(usage) => {
                overlays.extend(usage.methods.iter().enumerate().map(|(index, method)| {
                    let chosen = usage.choices.iter().filter(|choice| choice.1 == index);
                    let nodes =
                        Marks::Configurations(chosen.map(|choice| place(choice.0)).collect());
                    Overlay::new(format!("connected by {}", method.name), nodes)
                }))
            }
        }
        overlays.extend(self.sampler.overlays());
        overlays
    }
}
