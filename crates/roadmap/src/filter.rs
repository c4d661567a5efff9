use pathlore_cspace::Context;
use pathlore_localplan::MotionCheck;

/// Stands between a planner and its checks, to skip those that are likely to fail.
///
/// It makes the checks itself, so it sees every result. It may refuse without a check, but must
/// accept nothing without one.
pub trait Filter {
    /// Whether the sample `q` is to be used.
    fn is_valid(&mut self, context: &mut Context<'_>, q: &[f64]) -> bool {
        context.is_valid(q)
    }

    /// Whether the straight motion is to be used, given that `from` is free.
    fn is_free(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        from: &[f64],
        to: &[f64],
    ) -> bool {
        motions.is_free(context, from, to)
    }

    /// How likely the way from `from` to `to` is to be blocked. A node's neighbours are tried from
    /// the least risk up, and in the policy's order where risks are equal.
    fn risk(&mut self, context: &mut Context<'_>, from: &[f64], to: &[f64]) -> f64 {
        let _ = (context, from, to);
        0.0
    }
}
