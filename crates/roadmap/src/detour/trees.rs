use pathlore_cspace::{Context, Metric, Path};
use pathlore_localplan::MotionCheck;

use super::jitter::jitter;
use super::seam::Detour;

const EXTENSIONS: usize = 32;
/// What a success and a failure multiply a tree's range by.
const LENGTHEN: f64 = 1.3;
const SHORTEN: f64 = 0.7;

/// A small tree grows from each node, towards samples around the gap, as in RRT-Connect.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TreeDetour;

struct Tree {
    nodes: Path,
    parents: Vec<usize>,
    range: f64,
}

impl Tree {
    /// The node nearest `q`, with its distance.
    fn nearest(&self, context: &mut Context<'_>, q: &[f64]) -> (usize, f64) {
        context.work.distances += self.parents.len() as u64;
        let distances = self.nodes.waypoints().map(|node| context.gauge.distance(node, q));
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// Appends the branch from the root, which is left out, to `node`.
    fn append_branch(&self, node: usize, out: &mut Path) {
        if node > 0 {
            self.append_branch(self.parents[node], out);
            out.push(&self.nodes[node]);
        }
    }
}

impl Detour for TreeDetour {
    fn search(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        sides: &mut [Path; 2],
    ) -> bool {
        let gap = context.gauge.distance(&sides[0][0], &sides[1][0]);
        let mut trees =
            sides.clone().map(|nodes| Tree { nodes, parents: vec![0], range: gap / 2.0 });
        let (mut sample, mut new) = (sides[0][0].to_vec(), sides[0][0].to_vec());
        let (mut closest, mut least_gap, mut met) = ([0, 0], gap, false);
        for side in (0..EXTENSIONS).map(|turn| turn % 2) {
            context.space.interpolate(
                &sides[0][0],
                &sides[1][0],
                context.random.unit(),
                &mut sample,
            );
            jitter(context, &mut sample, gap);
            let tree = &mut trees[side];
            let (parent, distance) = tree.nearest(context, &sample);
            let from = &tree.nodes[parent];
            context.space.interpolate(from, &sample, (tree.range / distance).min(1.0), &mut new);
            if !context.steer(from, &mut new) || !motions.is_free(context, from, &new) {
                tree.range = (SHORTEN * tree.range).max(motions.step());
                continue;
            }
            tree.range *= LENGTHEN;
            tree.nodes.push(&new);
            tree.parents.push(parent);
            let (other, distance) = trees[1 - side].nearest(context, &new);
            met = motions.is_clear(context, &new, &trees[1 - side].nodes[other], 0.0);
            if met || distance < least_gap {
                (closest[side], closest[1 - side]) = (trees[side].parents.len() - 1, other);
                least_gap = distance;
            }
            if met {
                break;
            }
        }
        (0..2).for_each(|side| trees[side].append_branch(closest[side], &mut sides[side]));
        met
    }
}
