use std::collections::BTreeMap;
use std::ops::Range;

use pathlore_cspace::Space;
use pathlore_cspace::lanes::{LANES, Lanes};
use pathlore_kinematics::Levers;
use pathlore_kinematics::lanes::{COORDINATE_ROUNDING, LaneKinematics, ShortPose};

use super::sphere_tree::{SphereTree, part_poses};
use crate::Shape;
use crate::bodies::{Bodies, Mounted};

/// All that the lanes need to know of a robot. It outlives scenes.
#[derive(Clone, Debug)]
pub(super) struct RobotModel {
    pub(super) space: Space,
    /// Some configuration, for checks that none affects.
    pub(super) anywhere: Vec<f64>,
    pub(super) kinematics: LaneKinematics,
    pub(super) part_poses: Vec<ShortPose>,
    /// First one tree for each moving frame, tip first; then the one that stands still, if any;
    /// then those that only self-collision needs.
    pub(super) trees: Vec<SphereTree>,
    pub(super) moving_trees: usize,
    pub(super) whole_trees: usize,
    /// The trees that must stay apart, the smaller first.
    pub(super) tree_pairs: Vec<(usize, usize)>,
    /// For each block of 16 *items* and each component, the items' levers. The items are the whole
    /// trees against the world, and then the tree pairs.
    pub(super) levers: Vec<Lanes>,
    /// For a slide and a component, what a metre of overshoot adds to those levers, by block.
    pub(super) growths: Vec<((usize, usize), Vec<Lanes>)>,
    /// For each component, how far its rounding can move a point, per unit of its magnitude.
    pub(super) coordinate_pads: Vec<f64>,
    /// Bounds every length that the lanes handle for the robot, while all slides are at home.
    pub(super) reach: f64,
    /// With a larger pad than this, the lanes' poses are too coarse to descend a mesh with.
    pub(super) coarse_pad: f32,
}

impl RobotModel {
    pub(super) fn new(bodies: &Bodies) -> Self {
        let group = &bodies.group;
        let mut forest = Forest { bodies, trees: Vec::new(), indices: BTreeMap::new() };
        let mut links_by_frame = vec![Vec::new(); group.frame_count()];
        for link in (0..group.link_count()).filter(|&link| !bodies.parts_of(link).is_empty()) {
            links_by_frame[group.mount(link).0].push(link);
        }
        for links in links_by_frame.iter().rev().filter(|links| !links.is_empty()) {
            forest.tree_for(links, &bodies.outer_parts);
        }
        let whole_trees = forest.trees.len();
        let tree_pairs = forest.pair_up();
        let trees = forest.trees;

        let mut items: Vec<Levers> =
            trees[..whole_trees].iter().map(|t| group.all_levers(t.load(), None)).collect();
        let components = 0..group.space().components().len();
        let coordinate_pads =
            bodies.longest_levers.iter().map(|l| COORDINATE_ROUNDING * l).collect();
        let between =
            |&(a, b): &(usize, usize)| group.all_levers(trees[a].load(), Some(trees[b].load()));
        items.extend(tree_pairs.iter().map(between));
        let levers = items.chunks(LANES).flat_map(|block| {
            let lever = |item: usize, component: usize| {
                block.get(item).map_or(0.0, |l| l.at_home[component] as f32)
            };
            components.clone().map(move |c| Lanes(std::array::from_fn(|item| lever(item, c))))
        });

        for mounted in &bodies.robot_parts {
            if let Shape::Mesh(mesh) = &mounted.part.shape {
                mesh.hull_tree();
            }
        }
        let reach = |mounted: &Mounted| group.reach(mounted.frame) + mounted.part.magnitude();
        let moving = bodies.robot_parts.iter().filter(|mounted| mounted.frame > 0);
        let largest = moving.map(|mounted| mounted.ball().1).fold(0.0, f64::max);
        Self {
            space: group.space().clone(),
            anywhere: bodies.anywhere.clone(),
            kinematics: LaneKinematics::new(group),
            part_poses: part_poses(bodies),
            moving_trees: whole_trees - usize::from(!links_by_frame[0].is_empty()),
            whole_trees,
            levers: levers.collect(),
            trees,
            tree_pairs,
            coordinate_pads,
            growths: growths(&items),
            coarse_pad: (0.02 * largest).max(1e-3) as f32,
            reach: bodies.robot_parts.iter().map(reach).fold(0.0, f64::max),
        }
    }
}

fn growths(items: &[Levers]) -> Vec<((usize, usize), Vec<Lanes>)> {
    let mut growths = BTreeMap::new();
    for (item, levers) in items.iter().enumerate() {
        for growth in &levers.growths {
            let blocks = growths
                .entry((growth.slide, growth.component))
                .or_insert_with(|| vec![Lanes::default(); items.len().div_ceil(LANES)]);
            blocks[item / LANES].0[item % LANES] += growth.rate as f32;
        }
    }
    growths.into_iter().collect()
}

/// One sphere tree for each set of parts that is needed.
struct Forest<'a> {
    bodies: &'a Bodies,
    trees: Vec<SphereTree>,
    indices: BTreeMap<Vec<usize>, usize>,
}

impl Forest<'_> {
    /// The tree for `links`, given each link's stretch of the robot's `parts`.
    fn tree_for(&mut self, links: &[usize], parts: &[Range<usize>]) -> usize {
        let parts = links.iter().flat_map(|&link| parts[link].clone()).collect();
        *self.indices.entry(parts).or_insert_with_key(|parts| {
            self.trees.push(SphereTree::new(self.bodies, parts));
            self.trees.len() - 1
        })
    }

    /// Gathers the link pairs into few tree pairs: links of one frame that must avoid the same
    /// links of another share a tree.
    fn pair_up(&mut self) -> Vec<(usize, usize)> {
        let frame = |link: usize| self.bodies.group.mount(link).0;
        let mut avoided: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        for &(a, b) in self.bodies.link_pairs.iter().filter(|&&(a, b)| frame(a) != frame(b)) {
            let (outer, inner) = if frame(a) > frame(b) { (a, b) } else { (b, a) };
            avoided.entry((outer, frame(inner))).or_default().push(inner);
        }
        let mut avoiders: BTreeMap<(usize, Vec<usize>), Vec<usize>> = BTreeMap::new();
        for ((outer, _), mut inners) in avoided {
            inners.sort_unstable();
            avoiders.entry((usize::MAX - frame(outer), inners)).or_default().push(outer);
        }
        let parts = &self.bodies.link_parts;
        let pairs = avoiders.into_iter().map(|((_, inners), outers)| {
            let (a, b) = (self.tree_for(&outers, parts), self.tree_for(&inners, parts));
            if self.trees[a].root.radius <= self.trees[b].root.radius { (a, b) } else { (b, a) }
        });
        pairs.collect()
    }
}
