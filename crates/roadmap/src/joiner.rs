use pathlore_cspace::{Context, Path, Probe, Purpose, Space};
use pathlore_localplan::{LocalPlanner, MotionCheck};

/// Tries the local planner's routes, through the filter if there is one.
pub(crate) struct Joiner {
    pub(crate) local: Box<dyn LocalPlanner + Send>,
    pub(crate) route: Path,
}

impl Joiner {
    /// The length of the route, if it is free.
    #[inline]
    pub(crate) fn join(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: &[f64],
        to: &[f64],
    ) -> Option<f64> {
        let length = self.trace(context.space, from, to);
        let mut pieces = self.route.motions(context.space);
        pieces.all(|piece| motions.accepts(context, piece.from, piece.to)).then_some(length)
    }

    /// As [`join`](Self::join), for an end of a query. Nothing is culled: an end often lies
    /// close to obstacles, and may have only one link.
    pub(crate) fn join_end(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: &[f64],
        to: &[f64],
    ) -> Option<f64> {
        let length = self.trace(context.space, from, to);
        let free = self.route.motions(context.space).all(|piece| {
            let forecast =
                context.forecast_for(Purpose::Motions, Probe::Motion(piece.from, piece.to));
            motions.confirms(context, piece.from, piece.to, forecast)
        });
        free.then_some(length)
    }

    /// The length of the route, which it then holds, unchecked.
    #[inline]
    pub(crate) fn trace(&mut self, space: &Space, from: &[f64], to: &[f64]) -> f64 {
        self.local.route(space, from, to, &mut self.route);
        self.route.length(space)
    }
}
