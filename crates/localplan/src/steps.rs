use pathlore_cspace::{Context, Metric, Motion};

const MAX_BATCH: usize = 16;
/// The alarm is heard once in this many batches.
const BATCHES_PER_LOOK: usize = 4;

/// Whether the motion is valid at even steps of at most `step`, in the context's gauge.
///
/// `to` is tested and `from` is not. The first tests are spread over the whole motion and later
/// ones fill the gaps, so most bad motions fail at once. The configurations tested don't depend on
/// the checker's batch size. A long check fails if the context is interrupted.
pub fn check_steps(context: &mut Context<'_>, from: &[f64], to: &[f64], step: f64) -> bool {
    let steps = step_count(context, from, to, step);
    let motion = Motion::new(context.space, from, to);
    all_steps(context, steps, steps, |context, fractions| context.all_valid(&motion, fractions))
}

/// As [`check_steps`], with a cushion to spare. It tests `to` only if told to, and at least one step.
pub(crate) fn check_cushioned(
    context: &mut Context<'_>,
    (from, to): (&[f64], &[f64]),
    step: f64,
    cushion: f64,
    test_end: bool,
) -> bool {
    let steps = step_count(context, from, to, step).max(2);
    let motion = Motion::new(context.space, from, to);
    all_steps(context, steps, steps - u32::from(!test_end), |context, fractions| {
        context.work.checks += fractions.len() as u64;
        context.validity.all_clear(&motion, fractions, cushion)
    })
}

#[inline]
pub(crate) fn step_count(context: &Context<'_>, from: &[f64], to: &[f64], step: f64) -> u32 {
    // The shave keeps rounding from adding a step to a motion that is a whole number of them.
    ((context.gauge.distance(from, to) / step * (1.0 - 1e-9)) as u32).min(u32::MAX / 2 - 1) + 1
}

/// Whether `test` accepts the fractions `1 / steps` to `last / steps`, given a batch at a time.
#[inline]
pub(crate) fn all_steps(
    context: &mut Context<'_>,
    steps: u32,
    last: u32,
    mut test: impl FnMut(&mut Context<'_>, &[f64]) -> bool,
) -> bool {
    let batch = context.validity.batch_size().clamp(1, MAX_BATCH) as u32;
    let batches = if last <= batch { 1 } else { last.div_ceil(batch) };
    let width = 1.0 / f64::from(steps);
    let stride = f64::from(batches) * width;
    // One SIMD batch is so quick that a look at the clock would show in its time.
    let first_look = usize::from(batch > 1) * (BATCHES_PER_LOOK - 1);
    bisection_order(batches).enumerate().all(|(done, offset)| {
        if done % BATCHES_PER_LOOK == first_look && context.is_interrupted() {
            return false;
        }
        let count = if batches == 1 { last } else { (last - offset).div_ceil(batches) };
        let first = 1.0 - f64::from(steps - last + offset) * width;
        let fractions: [f64; MAX_BATCH] = std::array::from_fn(|lane| first - lane as f64 * stride);
        test(context, &fractions[..count as usize])
    })
}

/// `0..count`, ordered so that each number falls in a widest gap between the earlier ones.
#[inline]
pub(crate) fn bisection_order(count: u32) -> impl Iterator<Item = u32> {
    let whole = count.next_power_of_two();
    let mirrored = move |index: u32| index.reverse_bits().rotate_left(whole.trailing_zeros());
    (0..whole).map(mirrored).filter(move |&index| index < count)
}
