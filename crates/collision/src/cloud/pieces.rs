//! A cloud as convex pieces: boxes of its tree, and its own balls or cubes.

use pathlore_cspace::lanes::LANES;
use pathlore_kinematics::Vec3;

use super::Cloud;
use super::tree::Node;

/// A box of the tree, by its number, or one point.
#[derive(Clone, Copy)]
pub(crate) enum Within {
    Box(u32),
    Point(u32),
}

impl Cloud {
    /// The centre and half sides of a box, without the cloud's radius. Box 0 is around all.
    #[inline]
    pub(crate) fn box_numbered(&self, number: u32) -> (Vec3, Vec3) {
        let [lower, upper] = match self.holder(number) {
            Some((node, child)) => node.corners(child).map(|it| glam::Vec3::from(it).as_dvec3()),
            None => [self.0.lower, self.0.upper],
        };
        (lower.midpoint(upper), 0.5 * (upper - lower) + self.0.half)
    }

    /// Calls `visit` with all that is directly within a box.
    #[inline]
    pub(crate) fn open(&self, number: u32, mut visit: impl FnMut(Within)) {
        let inner = match self.holder(number) {
            Some((node, child)) if node.leaves.0 >> child & 1 == 1 => {
                return node.points(child).for_each(|point| visit(Within::Point(point)));
            }
            Some((node, child)) => node.children[child],
            None => 0,
        };
        let node = &self.tree().nodes[inner as usize];
        for child in node.branches.or(node.leaves) {
            visit(Within::Box(1 + inner * LANES as u32 + child as u32));
        }
    }

    /// Offers `test` each point whose ball or cube may meet the box between two corners.
    pub(crate) fn find_point<T>(
        &self,
        [lower, upper]: [Vec3; 2],
        mut test: impl FnMut(u32) -> Option<T>,
    ) -> Option<T> {
        let (mut pending, (half, radius)) = (vec![Within::Box(0)], self.grain());
        let meets = |(center, half): (Vec3, Vec3)| {
            (center - half - radius).cmple(upper).all()
                && (center + half + radius).cmpge(lower).all()
        };
        while let Some(within) = pending.pop() {
            match within {
                Within::Box(number) if meets(self.box_numbered(number)) => {
                    self.open(number, |it| pending.push(it))
                }
                Within::Point(point) if meets((self.tree().point(point), Vec3::splat(half))) => {
                    if let Some(found) = test(point) {
                        return Some(found);
                    }
                }
                _ => {}
            }
        }
        None
    }

    #[inline]
    fn holder(&self, number: u32) -> Option<(&Node, usize)> {
        let slot = number.checked_sub(1)? as usize;
        Some((&self.tree().nodes[slot / LANES], slot % LANES))
    }
}
