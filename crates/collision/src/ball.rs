use pathlore_kinematics::{Pose, Vec3};

/// A solid sphere that bounds something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ball {
    pub(crate) center: Vec3,
    pub(crate) radius: f64,
}

impl Ball {
    /// Nearly the smallest ball around all of `balls`, which must not be empty.
    pub(crate) fn enclosing(balls: &[Self]) -> Self {
        const ROUNDS: u32 = 48;
        let (lower, upper) = Self::bounds(balls);
        let mut center = lower.midpoint(upper);
        let mut best = Self { center, radius: f64::INFINITY };
        // Bădoiu and Clarkson: ever smaller steps towards the furthest point.
        for round in 0..if balls.len() == 1 { 1 } else { ROUNDS } {
            let reaches =
                balls.iter().map(|ball| (ball.center.distance(center) + ball.radius, ball));
            let Some((radius, far)) = reaches.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            if radius < best.radius {
                best = Self { center, radius };
            }
            center += (far.center - center).normalize_or_zero() * radius / f64::from(2 * round + 8);
        }
        best
    }

    /// The lower and upper corner of the box around `balls`.
    pub(crate) fn bounds(balls: &[Self]) -> (Vec3, Vec3) {
        balls.iter().fold((Vec3::INFINITY, Vec3::NEG_INFINITY), |(lower, upper), ball| {
            (lower.min(ball.center - ball.radius), upper.max(ball.center + ball.radius))
        })
    }

    pub(crate) fn moved(self, pose: &Pose) -> Self {
        Self { center: pose.transform_point(self.center), ..self }
    }

    /// The distance between the two; negative where they overlap.
    pub(crate) fn gap(self, other: Self) -> f64 {
        self.center.distance(other.center) - self.radius - other.radius
    }
}
