use pathlore_cspace::{Context, Path};
use pathlore_localplan::MotionCheck;

/// A short search for a way between two nodes that the local planner failed to join.
///
/// It only proposes. The builder checks the proposal with the roadmap's own local planner, and
/// makes nodes of the waypoints that it needs.
pub trait Detour {
    /// Extends `sides`, two paths that each hold one of the nodes, towards each other. Says whether
    /// their last waypoints are in sight of each other. It should take bounded work.
    ///
    /// Sides that don't meet are still kept if they close most of the gap.
    fn search(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        sides: &mut [Path; 2],
    ) -> bool;
}
