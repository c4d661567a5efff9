//! The values of the option `sampler` that need a roadmap: `ahs`, `wis` and `wco`.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pathlore_cspace::{Context, Halton, Overlay, RoadmapEvent, Sampler, Space, Uniform};
use pathlore_sample::{AdaptiveHybrid, Bridge, Gaussian, Mixture, ObstacleBased};
use pathlore_sample_wco::{FeatureSet, LinkSet, Wco, WcoSettings, Wis};

use super::motion::Body;
use super::sampler::SamplerKind;
use crate::choice::{Choice, count, flag, list, positive, share, unknown};
use crate::prepared::Prepared;
use crate::{Error, Problem, Solver};

/// Importance sampling may miss free configurations, so this share of its attempts is uniform.
const UNIFORM_BESIDE_WIS: f64 = 0.01;

type Boxed = Box<dyn Sampler + Send>;

#[derive(Clone, Debug)]
pub(super) enum Guided {
    Ahs { pool: Vec<Member>, eta: f64, costs: bool },
    Wis { settings: WcoSettings, uniform: f64 },
    Wco(WcoSettings),
}

/// A kind of sampler in the pool of `ahs`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Member {
    Uniform,
    Halton,
    Gaussian,
    Bridge,
    Obstacle,
    Wis,
    Wco,
}

/// Reads any value of the option. A guided sampler stands in for the plain one beside it.
pub(super) fn read(choice: &mut Choice<'_>) -> Result<(SamplerKind, Option<Guided>), String> {
    let mut settings = WcoSettings::default();
    let guided = match choice.name {
        "ahs" => {
            let usual = vec![Member::Uniform, Member::Gaussian, Member::Bridge];
            let pool = choice.take("pool", |text| list(text, Member::named))?.unwrap_or(usual);
            settings.eta = choice.take("eta", positive)?.unwrap_or(AdaptiveHybrid::ETA);
            Guided::Ahs {
                pool,
                eta: settings.eta,
                costs: choice.take("costs", flag)?.unwrap_or(true),
            }
        }
        "wis" => {
            settings.max_cells = choice.take("cells", count)?.unwrap_or(settings.max_cells);
            let uniform = choice.take("uniform", share)?.unwrap_or(UNIFORM_BESIDE_WIS);
            Guided::Wis { settings: settings.clone(), uniform }
        }
        "wco" => {
            settings.features = choice.take("features", feature_set)?.unwrap_or_default();
            settings.links = choice.take("links", links)?.unwrap_or_default();
            settings.eta = choice.take("eta", positive)?.unwrap_or(settings.eta);
            settings.max_cells = choice.take("cells", count)?.unwrap_or(settings.max_cells);
            Guided::Wco(settings.clone())
        }
        _ => return Ok((SamplerKind::read(choice)?, None)),
    };
    settings.validate().map_err(|error| error.to_string())?;
    Ok((SamplerKind::default(), Some(guided)))
}

fn feature_set(text: &str) -> Result<FeatureSet, String> {
    match text {
        "mp" => Ok(FeatureSet::Middle),
        "ch" => Ok(FeatureSet::Hull),
        "ch+mp" | "mp+ch" => Ok(FeatureSet::Both),
        other => Err(unknown(other, "mp, ch, ch+mp")),
    }
}

fn links(text: &str) -> Result<LinkSet, String> {
    match text {
        "auto" => Ok(LinkSet::Auto),
        "all" => Ok(LinkSet::All),
        "tips" => Ok(LinkSet::Tips),
        other => Err(unknown(other, "auto, all, tips")),
    }
}

impl Guided {
    pub(super) fn build(&self, body: &Body<'_>) -> Result<Boxed, Error> {
        Ok(match self {
            Self::Ahs { pool, eta, costs } => {
                let mut samplers = Vec::new();
                for member in pool {
                    samplers.extend(member.build(body)?);
                }
                Box::new(AdaptiveHybrid::new(samplers, *eta).map_err(refused)?.with_costs(*costs))
            }
            Self::Wis { settings, uniform } => {
                Box::new(Mixture::new(wis(body, settings)?, Uniform::default(), *uniform))
            }
            Self::Wco(settings) => wco(body, settings)?,
        })
    }
}

impl Member {
    fn named(name: &str) -> Result<Self, String> {
        Ok(match name {
            "uniform" => Self::Uniform,
            "halton" => Self::Halton,
            "gaussian" => Self::Gaussian,
            "bridge" => Self::Bridge,
            "obstacle" => Self::Obstacle,
            "wis" => Self::Wis,
            "wco" => Self::Wco,
            other => {
                return Err(unknown(
                    other,
                    "uniform, halton, gaussian, bridge, obstacle, wis, wco",
                ));
            }
        })
    }

    fn build(self, body: &Body<'_>) -> Result<Vec<Boxed>, Error> {
        Ok(match self {
            Self::Uniform => vec![Box::new(Uniform::default())],
            Self::Halton => vec![Box::new(Halton::default())],
            Self::Gaussian => at_each_scale(body.space, Gaussian::new),
            Self::Bridge => at_each_scale(body.space, Bridge::new),
            Self::Obstacle => vec![Box::new(ObstacleBased::default())],
            Self::Wis => vec![Box::new(wis(body, &WcoSettings::default())?)],
            Self::Wco => vec![wco(body, &WcoSettings::default())?],
        })
    }
}

fn at_each_scale<S: Sampler + Send + 'static>(
    space: &Space,
    new: fn(Option<f64>) -> S,
) -> Vec<Boxed> {
    AdaptiveHybrid::sigmas(space).map(|sigma| Box::new(new(Some(sigma))) as Boxed).collect()
}

fn wis(body: &Body<'_>, settings: &WcoSettings) -> Result<Wis, Error> {
    Wis::new(body.robot, body.group, body.scene, settings.clone()).map_err(refused)
}

fn wco(body: &Body<'_>, settings: &WcoSettings) -> Result<Boxed, Error> {
    let wco = Wco::new(body.robot, body.group, body.scene, settings.clone()).map_err(refused)?;
    let shared = SharedWco(Arc::new(Mutex::new(wco)));
    body.last_wco.replace(Some(shared.clone()));
    Ok(Box::new(shared))
}

fn refused(cause: impl ToString) -> Error {
    Error::option("sampler", cause.to_string())
}

/// An oracle that a roadmap's builder samples from, and that the solver can look into afterwards.
#[derive(Clone)]
pub(crate) struct SharedWco(Arc<Mutex<Wco>>);

impl SharedWco {
    fn lock(&self) -> MutexGuard<'_, Wco> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sampler for SharedWco {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        self.lock().sample(context, out)
    }

    fn observe(&mut self, context: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        self.lock().observe(context, event);
    }

    fn overlays(&self) -> Vec<Overlay> {
        self.lock().overlays()
    }
}

impl Solver {
    /// The sampler that the options name, made for `problem`: to wrap, or to put in a pool.
    pub fn sampler(&mut self, problem: &Problem) -> Result<Box<dyn Sampler + Send>, Error> {
        let options = self.options.layered(problem, true)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        options.strategies.roadmap_sampler(&Body::new(problem, prepared))
    }

    /// Calls `read` with the sampler of the last roadmap, if that was WCO: to draw its
    /// [`channels`](Wco::channels), for example.
    pub fn using_wco<T>(&self, read: impl FnOnce(&Wco) -> T) -> Option<T> {
        let shared = self.cache.as_ref()?.last_wco.borrow().clone()?;
        Some(read(&shared.lock()))
    }
}
