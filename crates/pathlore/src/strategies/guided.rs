//! The samplers that need a roadmap: `ahs`, `wis` and `wco`.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pathlore_cspace::{Context, Overlay, RoadmapEvent, Sampler, Uniform};
use pathlore_sample::AdaptiveHybrid;
use pathlore_sample_wco::{self as workspace, FeatureSet, LinkSet, WcoError, WcoSettings};

use super::samplers::{Boxed, Bridge, Gaussian, mixed};
use crate::error::{Error, OptionFault};
use crate::registry::{Kind, Registry, SamplerStrategy, Site};

const FEATURES: &[(&str, FeatureSet)] = &[
    ("mp", FeatureSet::Middle),
    ("ch", FeatureSet::Hull),
    ("ch+mp", FeatureSet::Both),
    ("mp+ch", FeatureSet::Both),
];
const LINKS: &[(&str, LinkSet)] =
    &[("auto", LinkSet::Auto), ("all", LinkSet::All), ("tips", LinkSet::Tips)];

pub(super) fn register(registry: &mut Registry) {
    registry
        .add_sampler(
            "ahs",
            "Learns which sampler of a pool helps the roadmap",
            |given, registry| {
                let mut ahs = Ahs::default();
                let pool = given.list("pool", "uniform+gaussian+bridge", |text| {
                    registry.check_pooled(Kind::Sampler, text, &["ahs"])?;
                    registry.sampler(text)
                });
                ahs.pool = pool?.unwrap_or(ahs.pool);
                given.positive("eta", &mut ahs.eta)?;
                given.flag("costs", &mut ahs.costs)?;
                let mut with_eta = WcoSettings::default();
                with_eta.eta = ahs.eta;
                with_eta.validate().map_err(OptionFault::refused)?;
                Ok(ahs)
            },
        )
        .add_sampler("wis", "Where the workspace is narrow", |given, _| {
            let mut wis = Wis::default();
            given.count("cells", &mut wis.settings.max_cells)?;
            given.share("uniform", &mut wis.uniform)?;
            wis.settings.validate().map_err(OptionFault::refused)?;
            Ok(wis)
        })
        .add_sampler(
            "wco",
            "Along ways through the workspace that the roadmap lacks",
            |given, _| {
                let mut is_paper = false;
                given.flag("paper", &mut is_paper)?;
                let mut settings =
                    if is_paper { WcoSettings::paper() } else { WcoSettings::default() };
                given.share("aligned", &mut settings.aligned)?;
                given.flag("sweeps", &mut settings.sweeps)?;
                given.one_of("features", &mut settings.features, FEATURES)?;
                given.one_of("links", &mut settings.links, LINKS)?;
                given.positive("eta", &mut settings.eta)?;
                given.count("cells", &mut settings.max_cells)?;
                settings.validate().map_err(OptionFault::refused)?;
                Ok(Wco { settings })
            },
        );
}

/// The sampler `ahs`: adaptive hybrid sampling, which learns how often to use each of a pool.
#[derive(Clone)]
#[non_exhaustive]
pub struct Ahs {
    /// The samplers. By default uniform, Gaussian and bridge, the last two at several scales.
    pub pool: Vec<Arc<dyn SamplerStrategy>>,
    /// The share of choices that are made at random.
    pub eta: f64,
    /// Whether dear samplers are chosen less often. Default true.
    pub costs: bool,
}

impl Default for Ahs {
    fn default() -> Self {
        let pool: [Arc<dyn SamplerStrategy>; 3] = [
            Arc::new(Uniform::default()),
            Arc::new(Gaussian::default()),
            Arc::new(Bridge::default()),
        ];
        Self { pool: pool.into(), eta: AdaptiveHybrid::ETA, costs: true }
    }
}

impl SamplerStrategy for Ahs {
    fn build(&self, site: &Site<'_>) -> Result<Boxed, Error> {
        let mut samplers = Vec::new();
        for member in &self.pool {
            samplers.extend(member.build_for_pool(site)?);
        }
        Ok(Box::new(
            AdaptiveHybrid::new(samplers, self.eta).map_err(refused)?.with_costs(self.costs),
        ))
    }

    fn needs_roadmap(&self) -> bool {
        true
    }
}

/// The sampler `wis`: workspace importance sampling.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Wis {
    /// How the workspace is divided.
    pub settings: WcoSettings,
    /// The share of attempts that are uniform, since it may miss free configurations. Default 0.01.
    pub uniform: f64,
}

impl Default for Wis {
    fn default() -> Self {
        Self { settings: WcoSettings::default(), uniform: 0.01 }
    }
}

impl Wis {
    fn unmixed(
        &self,
        Site { problem, group, alarm, .. }: &Site<'_>,
    ) -> Result<workspace::Wis, Error> {
        let (settings, stop) = (self.settings.clone(), || alarm.is_ringing());
        workspace::Wis::new_interruptible(&problem.robot, group, &problem.scene, settings, &stop)
            .map_err(unbuilt)
    }
}

impl SamplerStrategy for Wis {
    fn build(&self, site: &Site<'_>) -> Result<Boxed, Error> {
        Ok(mixed(self.unmixed(site)?, self.uniform))
    }

    fn build_for_pool(&self, site: &Site<'_>) -> Result<Vec<Boxed>, Error> {
        match self.uniform == Self::default().uniform {
            true => Ok(vec![Box::new(self.unmixed(site)?)]),
            false => Ok(vec![self.build(site)?]),
        }
    }

    fn needs_roadmap(&self) -> bool {
        true
    }
}

/// The sampler `wco`: the workspace-based connectivity oracle.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wco {
    /// Its settings.
    pub settings: WcoSettings,
}

impl SamplerStrategy for Wco {
    fn build(&self, site: &Site<'_>) -> Result<Boxed, Error> {
        let Site { problem, group, alarm, .. } = site;
        let (settings, stop) = (self.settings.clone(), || alarm.is_ringing());
        let wco = workspace::Wco::new_interruptible(
            &problem.robot,
            group,
            &problem.scene,
            settings,
            &stop,
        );
        let shared = Arc::new(Mutex::new(wco.map_err(unbuilt)?));
        site.keep(shared.clone());
        Ok(Box::new(SharedWco(shared)))
    }

    fn needs_roadmap(&self) -> bool {
        true
    }
}

fn unbuilt(error: WcoError) -> Error {
    if matches!(error, WcoError::Interrupted) { Error::Interrupted } else { refused(error) }
}

fn refused(cause: impl ToString) -> Error {
    Error::option("sampler", cause.to_string())
}

/// An oracle that a roadmap's builder samples from, and that the solver can look into afterwards.
struct SharedWco(Arc<Mutex<workspace::Wco>>);

impl SharedWco {
    fn lock(&self) -> MutexGuard<'_, workspace::Wco> {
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
