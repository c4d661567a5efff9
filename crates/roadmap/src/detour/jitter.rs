use pathlore_cspace::{Component, Context, wrap_angle};

/// Moves `q` in a random direction, by about `length` in the gauge, and keeps it in the space.
pub(super) fn jitter(context: &mut Context<'_>, q: &mut [f64], length: f64) {
    let Context { gauge, random, .. } = context;
    // A uniform number in ±√3 has a variance of one.
    let reach = length * (3.0 / gauge.dimension() as f64).sqrt();
    for ((component, at), weight) in gauge.components().zip(gauge.weights()) {
        let mut draw = |most: f64| (reach / weight).min(most) * random.between(-1.0, 1.0);
        match component {
            Component::Interval { lower, upper } => {
                q[at] = (q[at] + draw(upper - lower)).clamp(lower, upper);
            }
            Component::Circle => q[at] = wrap_angle(q[at] + draw(std::f64::consts::PI)),
            _ => {
                // A quaternion moves half as far as its rotation turns. Less than a half in each
                // coordinate keeps it away from zero.
                let rotation = &mut q[at..at + 4];
                rotation.iter_mut().for_each(|x| *x += 0.5 * draw(0.9));
                let norm = rotation.iter().map(|x| x * x).sum::<f64>().sqrt();
                rotation.iter_mut().for_each(|x| *x /= norm);
            }
        }
    }
}
