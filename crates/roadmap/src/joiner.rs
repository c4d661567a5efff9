use pathlore_cspace::{Context, Motion, Path, Probe, Purpose, Space};
use pathlore_localplan::{LocalPlanner, MotionCheck};

/// Tries the local planner's routes, through the filter if there is one.
pub(crate) struct Joiner {
    pub(crate) local: Box<dyn LocalPlanner + Send>,
    pub(crate) route: Path,
}

impl Joiner {
    /// The length of the route between two free configurations, if it is free.
    #[inline]
    pub(crate) fn join(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: &[f64],
        to: &[f64],
    ) -> Option<f64> {
        let length = self.trace(context.space, from, to);
        let free = self.pieces(context.space).all(|(piece, is_last)| match is_last {
            true => motions.accepts_between(context, piece.from, piece.to),
            false => motions.accepts(context, piece.from, piece.to),
        });
        free.then_some(length)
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
        let free = self.pieces(context.space).all(|(piece, is_last)| {
            let forecast =
                context.forecast_for(Purpose::Motions, Probe::Motion(piece.from, piece.to));
            match is_last {
                true => motions.confirms_between(context, piece.from, piece.to, forecast),
                false => motions.confirms(context, piece.from, piece.to, forecast),
            }
        });
        free.then_some(length)
    }

    /// The route's motions, each with whether it is the last, whose end is known to be free.
    #[inline]
    fn pieces<'a>(&'a self, space: &'a Space) -> impl Iterator<Item = (Motion<'a>, bool)> {
        self.route.motions(space).zip((2..).map(|reached| reached == self.route.len()))
    }

    /// The length of the route, which it then holds, unchecked.
    #[inline]
    pub(crate) fn trace(&mut self, space: &Space, from: &[f64], to: &[f64]) -> f64 {
        self.local.route(space, from, to, &mut self.route);
        self.route.length(space)
    }
}
