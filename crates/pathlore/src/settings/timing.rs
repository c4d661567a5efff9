//! How a path becomes a trajectory.

use crate::error::{Error, OptionFault};

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    /// The seconds between samples. Without it, nothing is timed.
    pub(crate) step: Option<f64>,
    pub(crate) velocity_scale: f64,
    pub(crate) acceleration_scale: f64,
    pub(crate) rounds_corners: bool,
    pub(crate) tool_speed: Option<f64>,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            step: None,
            velocity_scale: 1.0,
            acceleration_scale: 1.0,
            rounds_corners: true,
            tool_speed: None,
        }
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
        for (name, value) in [("trajectory", self.step), ("tool-speed", self.tool_speed)] {
            if let Some(value) = value.filter(|it| !(*it > 0.0 && it.is_finite())) {
                return Err(Error::option(name, format!("it must be above zero, not {value}")));
            }
        }
        Ok(())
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
