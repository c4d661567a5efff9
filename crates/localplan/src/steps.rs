use pathlore_cspace::{Context, Motion};

const MAX_BATCH: usize = 16;

/// Whether the motion is valid at even steps of at most `step`, in the space's metric.
///
/// `to` is tested and `from` is not. The first tests are spread over the whole motion and later
/// ones fill the gaps, so most bad motions fail at once. The configurations tested don't depend on
/// the checker's batch size.
pub fn check_steps(context: &mut Context<'_>, from: &[f64], to: &[f64], step: f64) -> bool {
    let motion = Motion::new(context.space, from, to);
    // The shave keeps rounding from adding a step to a motion that is a whole number of them.
    let steps = (motion.length() / step * (1.0 - 1e-9)) as u32 as usize + 1;
    let batches = steps.div_ceil(context.validity.batch_size().clamp(1, MAX_BATCH));
    let width = 1.0 / steps as f64;
    let mut fractions = [0.0; MAX_BATCH];
    bisection_order(batches).all(|offset| {
        let count = (steps - offset).div_ceil(batches);
        let (last, stride) = (1.0 - offset as f64 * width, batches as f64 * width);
        for (lane, fraction) in (0..).zip(&mut fractions) {
            *fraction = last - f64::from(lane) * stride;
        }
        context.all_valid(&motion, &fractions[..count])
    })
}

/// `0..count`, ordered so that each number falls in a widest gap between the earlier ones.
fn bisection_order(count: usize) -> impl Iterator<Item = usize> {
    let whole = count.next_power_of_two();
    let mirrored = move |index: usize| index.reverse_bits().rotate_left(whole.trailing_zeros());
    (0..whole).map(mirrored).filter(move |&index| index < count)
}
