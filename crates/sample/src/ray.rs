use std::f64::consts::TAU;

use pathlore_cspace::{Component, Context, Random, Space, wrap_angle};

/// A ray of unit speed in the space's metric, which bounces off the limits of intervals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ray {
    pub(crate) origin: Vec<f64>,
    /// By coordinate. A rotation has its angular velocity in the first three of its four.
    velocity: Vec<f64>,
}

impl Ray {
    /// Moves the origin to a uniform sample.
    pub(crate) fn place(&mut self, context: &mut Context<'_>) {
        self.origin.resize(context.space.coordinate_count(), 0.0);
        context.space.map_unit_cube(|| context.random.unit(), &mut self.origin);
    }

    /// Points it in a uniform direction.
    pub(crate) fn aim(&mut self, context: &mut Context<'_>) {
        self.velocity.resize(context.space.coordinate_count(), 0.0);
        let mut squared_speed = f64::MIN_POSITIVE;
        for ((component, at), weight) in context.space.components().zip(context.space.weights()) {
            for rate in &mut self.velocity[at..at + component.dimension()] {
                let draw = normal(context.random);
                squared_speed += draw * draw;
                *rate = draw / weight;
            }
        }
        let speed = squared_speed.sqrt();
        self.velocity.iter_mut().for_each(|rate| *rate /= speed);
    }

    /// Writes the configuration at `distance` along it.
    pub(crate) fn at(&self, space: &Space, distance: f64, out: &mut [f64]) {
        for (component, at) in space.components() {
            let moved = self.origin[at] + distance * self.velocity[at];
            match component {
                Component::Interval { lower, upper } => out[at] = reflect(moved, lower, upper),
                Component::Circle => out[at] = wrap_angle(moved),
                _ => turn(&self.origin[at..], &self.velocity[at..], distance, &mut out[at..]),
            }
        }
    }
}

/// A standard normal number, by Box and Muller's method.
pub(crate) fn normal(random: &mut Random) -> f64 {
    (-2.0 * (1.0 - random.unit()).ln()).sqrt() * (TAU * random.unit()).cos()
}

fn reflect(value: f64, lower: f64, upper: f64) -> f64 {
    if (lower..=upper).contains(&value) {
        return value;
    }
    let width = upper - lower;
    // `max` also turns the NaN of an interval with no width into its one value.
    (upper - ((value - lower).rem_euclid(2.0 * width) - width).abs()).max(lower).min(upper)
}

/// Turns the quaternion `q` at the angular velocity `rate` for `time`.
fn turn(q: &[f64], rate: &[f64], time: f64, out: &mut [f64]) {
    let speed = rate[..3].iter().map(|r| r * r).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    let (sin, w) = (0.5 * speed * time).sin_cos();
    let [x, y, z] = [0, 1, 2].map(|axis| sin * rate[axis] / speed);
    out[0] = w * q[0] + x * q[3] + y * q[2] - z * q[1];
    out[1] = w * q[1] - x * q[2] + y * q[3] + z * q[0];
    out[2] = w * q[2] + x * q[1] - y * q[0] + z * q[3];
    out[3] = w * q[3] - x * q[0] - y * q[1] - z * q[2];
}
