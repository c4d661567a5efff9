use pathlore_cspace::{Context, Path};
use pathlore_localplan::{LocalPlanner, MotionCheck};

use super::seam::Detour;

/// Tries the route of a second local planner, such as rotate-at-s. Its corners become nodes.
#[derive(Clone, Debug)]
pub struct RouteDetour<L>(L);

impl<L: LocalPlanner> RouteDetour<L> {
    /// By the routes of `local`.
    pub fn new(local: L) -> Self {
        Self(local)
    }
}

impl<L: LocalPlanner> Detour for RouteDetour<L> {
    fn search(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        [near, far]: &mut [Path; 2],
    ) -> bool {
        let mut route = Path::new(context.space);
        self.0.route(context.space, &near[0], &far[0], &mut route);
        let free = route.len() > 2
            && route.motions(context.space).all(|it| motions.is_free(context, it.from, it.to));
        if free {
            (1..route.len() - 1).for_each(|corner| near.push(&route[corner]));
        }
        free
    }
}
