//! The samplers that suit any planner.

use pathlore_cspace::{Halton, Sampler, Uniform};
use pathlore_sample::{self as sample, AdaptiveHybrid, Mixture};

use crate::error::Error;
use crate::registry::{Registry, SamplerStrategy, Site};

pub(super) type Boxed = Box<dyn Sampler + Send>;

pub(super) fn register(registry: &mut Registry) {
    registry
        .add_sampler("uniform", "Anywhere, with equal chance", |_, _| Ok(Uniform::default()))
        .add_sampler("halton", "More evenly than at random", |_, _| Ok(Halton::default()))
        .add_sampler("gaussian", "Near the surfaces of obstacles", |given, _| {
            let mut sampler = Gaussian::default();
            given.positive("sigma", &mut sampler.sigma)?;
            given.share("uniform", &mut sampler.uniform)?;
            Ok(sampler)
        })
        .add_sampler("bridge", "In narrow gaps between obstacles", |given, _| {
            let mut sampler = Bridge::default();
            given.positive("sigma", &mut sampler.sigma)?;
            given.share("uniform", &mut sampler.uniform)?;
            Ok(sampler)
        })
        .add_sampler("obstacle", "Where a ray leaves an obstacle", |given, _| {
            let mut sampler = NearObstacles::default();
            given.positive("step", &mut sampler.step)?;
            given.share("uniform", &mut sampler.uniform)?;
            Ok(sampler)
        });
}

/// The sampler `gaussian`: the free one of two configurations close together, if one collides.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Gaussian {
    /// The usual distance between the two. By default it follows the space's size.
    pub sigma: Option<f64>,
    /// The share of attempts that are uniform. Default 0.
    pub uniform: f64,
}

impl SamplerStrategy for Gaussian {
    fn build(&self, _: &Site<'_>) -> Result<Boxed, Error> {
        Ok(mixed(sample::Gaussian::new(bounded(self.sigma)), self.uniform))
    }

    fn build_for_pool(&self, site: &Site<'_>) -> Result<Vec<Boxed>, Error> {
        match *self == Self::default() {
            true => Ok(at_each_scale(site, sample::Gaussian::new)),
            false => Ok(vec![self.build(site)?]),
        }
    }
}

/// The sampler `bridge`: the free middle of two configurations that collide.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bridge {
    /// The usual distance between the two. By default it follows the space's size.
    pub sigma: Option<f64>,
    /// The share of attempts that are uniform, since open space has no bridges. Default 0.01.
    pub uniform: f64,
}

impl Default for Bridge {
    fn default() -> Self {
        Self { sigma: None, uniform: 0.01 }
    }
}

impl SamplerStrategy for Bridge {
    fn build(&self, _: &Site<'_>) -> Result<Boxed, Error> {
        Ok(mixed(sample::Bridge::new(bounded(self.sigma)), self.uniform))
    }

    fn build_for_pool(&self, site: &Site<'_>) -> Result<Vec<Boxed>, Error> {
        match *self == Self::default() {
            true => Ok(at_each_scale(site, sample::Bridge::new)),
            false => Ok(vec![self.build(site)?]),
        }
    }
}

/// The sampler `obstacle`: the first free step of a ray from a configuration that collides.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NearObstacles {
    /// The length of the ray's steps. By default it follows the space's size.
    pub step: Option<f64>,
    /// The share of attempts that are uniform. Default 0.
    pub uniform: f64,
}

impl SamplerStrategy for NearObstacles {
    fn build(&self, _: &Site<'_>) -> Result<Boxed, Error> {
        Ok(mixed(sample::ObstacleBased::new(bounded(self.step)), self.uniform))
    }

    fn build_for_pool(&self, site: &Site<'_>) -> Result<Vec<Boxed>, Error> {
        match *self == Self::default() {
            true => Ok(vec![Box::new(sample::ObstacleBased::default())]),
            false => Ok(vec![self.build(site)?]),
        }
    }
}

pub(super) fn mixed(sampler: impl Sampler + Send + 'static, uniform: f64) -> Boxed {
    Box::new(Mixture::new(sampler, Uniform::default(), uniform))
}

fn at_each_scale<S: Sampler + Send + 'static>(
    site: &Site<'_>,
    new: fn(Option<f64>) -> S,
) -> Vec<Boxed> {
    AdaptiveHybrid::sigmas(site.space()).map(|sigma| Box::new(new(Some(sigma))) as Boxed).collect()
}

/// A length whose multiples stay finite.
fn bounded(length: Option<f64>) -> Option<f64> {
    length.map(|length| length.min(1e100))
}
