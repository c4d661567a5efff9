use pathlore::cspace::{Context, Expansion, Extension};

/// A step is halved at most this often.
const MAX_HALVINGS: i32 = 3;

/// Halves its steps after a blocked one, and doubles them again after a free one.
#[derive(Clone, Debug, Default)]
pub struct Cautious {
    halvings: i32,
}

impl Expansion for Cautious {
    fn expand(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        let share = step.fraction(context) * 0.5_f64.powi(self.halvings);
        context.space.interpolate(step.from, step.toward, share, out);
    }

    fn observe(&mut self, grew: bool) {
        self.halvings = (self.halvings + if grew { -1 } else { 1 }).clamp(0, MAX_HALVINGS);
    }
}
