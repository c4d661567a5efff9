//! Learning where no method gains anything, so that samples there can be passed over.

use pathlore_cspace::{Component, Space};
use pathlore_roadmap::Roadmap;

/// A place with this many nodes is halved by its next turn that is not idle.
const NODES_TO_HALVE: usize = 8;
/// It is barren if its latest so many turns were all idle.
const IDLE_TURNS: usize = 3;
/// Barren places still get this much work for each unit spent otherwise. That keeps the planner
/// complete, and bounds the loss where they are misjudged.
const BARREN_SHARE: f64 = 0.2;
/// The most work that they can save up.
const MAX_CREDIT: f64 = 3000.0;

/// A tree of boxes. Finding a sample's box costs next to nothing, unlike finding its neighbours.
pub(crate) struct Places {
    /// The coordinates that are no quaternion's, each with its weight in the gauge.
    axes: Vec<(usize, f64)>,
    tree: Vec<Branch>,
    /// The work that barren places may still have.
    credit: f64,
}

enum Branch {
    /// Its lower half has the index `lower`, and its upper half the next.
    Halved {
        coordinate: usize,
        at: f64,
        lower: usize,
    },
    Leaf(Place),
}

#[derive(Default)]
struct Place {
    /// The nodes that had a turn in it, oldest first, each with whether that was idle.
    turns: Vec<(usize, bool)>,
    /// By axis, the least and greatest value of those nodes.
    extents: Vec<(f64, f64)>,
}

impl Places {
    pub(crate) fn new(gauge: &Space) -> Self {
        let all = gauge.components().zip(gauge.weights());
        let axes = all.filter(|((component, _), _)| *component != Component::Rotation);
        let axes = axes.map(|((_, coordinate), &weight)| (coordinate, weight)).collect();
        Self { axes, tree: vec![Branch::Leaf(Place::default())], credit: 0.0 }
    }

    /// Whether `q` lies in a barren place, and those have had their share of `unbooked` work too.
    pub(crate) fn refuses(&self, q: &[f64], unbooked: f64) -> bool {
        self.credit + BARREN_SHARE * unbooked < 0.0
            && matches!(&self.tree[self.find(q)], Branch::Leaf(it) if it.is_barren(&self.axes, q))
    }

    /// Books `node`'s turn, which cost `work` after `between` was spent on sampling.
    pub(crate) fn learn(
        &mut self,
        roadmap: &Roadmap,
        (node, is_idle): (usize, bool),
        (work, between): (f64, f64),
    ) {
        let q = roadmap.configuration(node);
        let (index, lower) = (self.find(q), self.tree.len());
        let Branch::Leaf(place) = &mut self.tree[index] else { return };
        let price = if is_idle && place.is_barren(&self.axes, q) { -1.0 } else { BARREN_SHARE };
        self.credit = (self.credit + BARREN_SHARE * between + price * work).min(MAX_CREDIT);
        place.add(&self.axes, q, (node, is_idle));
        if !is_idle
            && place.turns.len() >= NODES_TO_HALVE
            && let Some((coordinate, at)) = place.widest_cut(&self.axes)
        {
            let mut halves = [Place::default(), Place::default()];
            for &turn in &place.turns {
                let q = roadmap.configuration(turn.0);
                halves[usize::from(q[coordinate] >= at)].add(&self.axes, q, turn);
            }
            self.tree[index] = Branch::Halved { coordinate, at, lower };
            self.tree.extend(halves.map(Branch::Leaf));
        }
    }

    fn find(&self, q: &[f64]) -> usize {
        let mut index = 0;
        while let Branch::Halved { coordinate, at, lower } = self.tree[index] {
            index = lower + usize::from(q[coordinate] >= at);
        }
        index
    }
}

impl Place {
    fn add(&mut self, axes: &[(usize, f64)], q: &[f64], turn: (usize, bool)) {
        self.turns.push(turn);
        self.extents.resize(axes.len(), (f64::MAX, f64::MIN));
        for ((least, most), &(coordinate, _)) in self.extents.iter_mut().zip(axes) {
            (*least, *most) = (least.min(q[coordinate]), most.max(q[coordinate]));
        }
    }

    /// Beyond its nodes nothing is known, and that is where passages lead off.
    fn is_barren(&self, axes: &[(usize, f64)], q: &[f64]) -> bool {
        let first = self.turns.len().checked_sub(IDLE_TURNS);
        first.is_some_and(|first| self.turns[first..].iter().all(|turn| turn.1))
            && self.extents.iter().zip(axes).all(|(&(a, b), axis)| (a..=b).contains(&q[axis.0]))
    }

    /// The coordinate in which its nodes lie furthest apart, and their middle in it.
    fn widest_cut(&self, axes: &[(usize, f64)]) -> Option<(usize, f64)> {
        let cuts = self.extents.iter().zip(axes).map(|(&(least, most), &(coordinate, weight))| {
            (weight * (most - least), (coordinate, least.midpoint(most)))
        });
        cuts.filter(|cut| cut.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)).map(|cut| cut.1)
    }
}
