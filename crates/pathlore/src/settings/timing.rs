//! How a path becomes a trajectory.

use crate::error::{Error, OptionFault};

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    /// The seconds between samples. Without it, nothing is timed.
    pub(crate) step: Option<f64>,
    pub(crate) velocity_scale: f64,
    pub(crate) acceleration_scale: f64,
    pub(crate) rounds_corners: bool,
}

impl Default for Timing {
    fn default() -> Self {
        Self { step: None, velocity_scale: 1.0, acceleration_scale: 1.0, rounds_corners: true }
    }
}

impl Timing {
    pub(super) fn validate(self) -> Result<(), Error> {
        let shares = [
            ("velocity-scale", self.velocity_scale),
            ("acceleration-scale", self.acceleration_scale),
        ];
        for (name, value) in shares {
            scale(value).map_err(|fault| Error::option(name, fault))?;
        }
        match self.step.filter(|step| !(*step > 0.0 && step.is_finite())) {
            Some(step) => {
                Err(Error::option("trajectory", format!("it must be above zero, not {step}")))
            }
            None => Ok(()),
        }
    }
}

pub(super) fn scale(value: f64) -> Result<f64, OptionFault> {
    match value > 0.0 && value <= 1.0 {
        true => Ok(value),
        false => {
            Err(OptionFault::refused(format!("it must be above 0 and at most 1, not {value}")))
        }
    }
}
