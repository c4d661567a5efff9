use crate::chart::{Chart, Vector};
use crate::error::TimingError;
use crate::ramp::{Ramp, total_duration};
use crate::samples::Samples;

/// The most numbers in one table of samples.
const MOST_VALUES: f64 = 3e7;
/// A last step this short, in seconds or as a share of a step, is only rounding. Differences over it
/// would be noise, and a clock that counts nanoseconds couldn't tell its ends apart.
const NO_TIME: (f64, f64) = (2e-9, 1e-6);

/// A motion from rest to rest, whose velocity is continuous.
#[derive(Clone, Debug, PartialEq)]
pub struct Trajectory {
    ramps: Vec<Ramp>,
    goal: Vector,
    chart: Chart,
    is_proven: bool,
}

/// A trajectory at one time. For a quaternion, the rates are those of its four coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// The configuration.
    pub position: Vec<f64>,
    /// The rate of each coordinate.
    pub velocity: Vec<f64>,
    /// The rate of each velocity.
    pub acceleration: Vec<f64>,
}

impl Trajectory {
    pub(crate) fn new(ramps: Vec<Ramp>, goal: Vector, chart: Chart, is_proven: bool) -> Self {
        Self { ramps, goal, chart, is_proven }
    }

    /// How long it takes, in seconds.
    #[must_use]
    pub fn duration(&self) -> f64 {
        total_duration(&self.ramps)
    }

    /// Whether it is proven free wherever it leaves the path that it was made from.
    #[must_use]
    pub fn is_proven(&self) -> bool {
        self.is_proven
    }

    /// This motion and then `next`, which must begin where this ends.
    #[must_use]
    pub fn then(mut self, next: Self) -> Self {
        self.ramps.extend(next.ramps);
        Self { goal: next.goal, is_proven: self.is_proven && next.is_proven, ..self }
    }

    /// The state `time` seconds after the start. From the end on, it rests at the goal.
    #[must_use]
    pub fn at(&self, time: f64) -> State {
        let Samples { positions, velocities, accelerations, .. } =
            self.at_times(vec![time.max(0.0)]);
        State { position: positions, velocity: velocities, acceleration: accelerations }
    }

    /// The states `step` seconds apart, from the start to the goal. The last step may be shorter.
    pub fn sample(&self, step: f64) -> Result<Samples, TimingError> {
        let duration = self.duration();
        if !(step > 0.0 && step.is_finite()) {
            return Err(TimingError::BadStep(step));
        } else if duration / step * self.chart.width as f64 > MOST_VALUES {
            return Err(TimingError::TooManySamples { duration, step });
        }
        let rounding = NO_TIME.0.max(NO_TIME.1 * step.min(1e-3)).min(0.5 * step);
        let steps = ((duration - rounding) / step).ceil().max(f64::from(duration > 0.0));
        let times = (0..steps as usize).map(|index| index as f64 * step).chain([duration]);
        let mut samples = self.at_times(times.collect());
        samples.times[steps as usize] = duration.min(steps * step);
        Ok(samples)
    }

    /// `times` rise from zero or more.
    fn at_times(&self, times: Vec<f64>) -> Samples {
        let width = self.chart.width;
        let [mut positions, mut velocities, mut accelerations] =
            [(); 3].map(|()| vec![0.0; times.len() * width]);
        let rates = velocities.chunks_exact_mut(width).zip(accelerations.chunks_exact_mut(width));
        let (mut ramps, mut began) = (self.ramps.iter().peekable(), 0.0);
        for ((&time, q), (v, a)) in times.iter().zip(positions.chunks_exact_mut(width)).zip(rates) {
            while let Some(past) = ramps.next_if(|ramp| time >= began + ramp.duration()) {
                began += past.duration();
            }
            match ramps.peek() {
                Some(ramp) => {
                    ramp.write_state(&self.chart, (time - began).min(ramp.duration()), [q, v, a]);
                }
                None => q.copy_from_slice(&self.goal),
            }
        }
        Samples { times, positions, velocities, accelerations }
    }
}
