//! The option `sampler`.

use pathlore_cspace::{Halton, Sampler, Uniform};
use pathlore_sample::{Bridge, Gaussian, Mixture, ObstacleBased};

use crate::choice::{Choice, positive, share, unknown};

/// The bridge test finds nothing in open space, so this share of its attempts is uniform.
const UNIFORM_BESIDE_BRIDGE: f64 = 0.01;

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum SamplerKind {
    #[default]
    Uniform,
    Halton,
    Gaussian {
        sigma: Option<f64>,
        uniform: f64,
    },
    Bridge {
        sigma: Option<f64>,
        uniform: f64,
    },
    Obstacle {
        step: Option<f64>,
        uniform: f64,
    },
}

impl SamplerKind {
    pub(super) fn read(choice: &mut Choice<'_>) -> Result<Self, String> {
        Ok(match choice.name {
            "uniform" => Self::Uniform,
            "halton" => Self::Halton,
            "gaussian" => Self::Gaussian {
                sigma: choice.take("sigma", length)?,
                uniform: choice.take("uniform", share)?.unwrap_or(0.0),
            },
            "bridge" => Self::Bridge {
                sigma: choice.take("sigma", length)?,
                uniform: choice.take("uniform", share)?.unwrap_or(UNIFORM_BESIDE_BRIDGE),
            },
            "obstacle" => Self::Obstacle {
                step: choice.take("step", length)?,
                uniform: choice.take("uniform", share)?.unwrap_or(0.0),
            },
            other => {
                return Err(unknown(
                    other,
                    "uniform, halton, gaussian, bridge, obstacle, ahs, wis, wco",
                ));
            }
        })
    }

    pub(super) fn build(self) -> Box<dyn Sampler + Send> {
        match self {
            Self::Uniform => Box::new(Uniform::default()),
            Self::Halton => Box::new(Halton::default()),
            Self::Gaussian { sigma, uniform } => mixed(Gaussian::new(sigma), uniform),
            Self::Bridge { sigma, uniform } => mixed(Bridge::new(sigma), uniform),
            Self::Obstacle { step, uniform } => mixed(ObstacleBased::new(step), uniform),
        }
    }
}

fn mixed(sampler: impl Sampler + Send + 'static, uniform: f64) -> Box<dyn Sampler + Send> {
    Box::new(Mixture::new(sampler, Uniform::default(), uniform))
}

/// A length whose multiples stay finite.
fn length(text: &str) -> Result<f64, String> {
    positive(text).map(|length| length.min(1e100))
}
