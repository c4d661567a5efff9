//! Samples from the places that a cheaper path could pass.

use pathlore_cspace::{Context, Motion, Path, Sampler, Space};

use crate::Cost;

/// How often the way to the edge of the set is halved.
const HALVINGS: u32 = 5;

/// The *informed set* of a path: the configurations by way of which its ends might be joined for
/// less. Gammell, Srinivasa and Barfoot sample an ellipsoid, which suits only plain lengths. This
/// goes from a point of the path towards a uniform sample, and so suits any space and cost.
pub(crate) struct Informed<'a> {
    pub(crate) cost: &'a dyn Cost,
    pub(crate) path: &'a Path,
    /// The cost to beat.
    pub(crate) bound: f64,
}

impl Informed<'_> {
    /// Writes a sample that is up to `spread` of the way from the path to the edge of the set.
    pub(crate) fn draw(&self, context: &mut Context<'_>, spread: f64, out: &mut [f64]) {
        let (space, random) = (context.space, &mut *context.random);
        let (mut base, mut far) = (out.to_vec(), out.to_vec());
        let motion = random.below(self.path.len() - 1);
        space.interpolate(&self.path[motion], &self.path[motion + 1], random.unit(), &mut base);
        space.map_unit_cube(|| random.unit(), &mut far);
        let (mut inside, mut outside) = (0.0, 2.0);
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(inside, outside).min(1.0);
            space.interpolate(&base, &far, middle, out);
            *(if self.holds(space, out) { &mut inside } else { &mut outside }) = middle;
        }
        let share = spread * random.unit().sqrt() * inside.midpoint(outside).min(1.0);
        space.interpolate(&base, &far, share, out);
        space.clamp(out);
    }

    fn holds(&self, space: &Space, q: &[f64]) -> bool {
        let ends = [(&self.path[0], q), (q, &self.path[self.path.len() - 1])];
        let ways = ends.map(|(from, to)| self.cost.at_least(&Motion::new(space, from, to)));
        ways[0] + ways[1] < self.bound
    }
}

impl Sampler for Informed<'_> {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        self.draw(context, 1.0, out);
        true
    }
}
