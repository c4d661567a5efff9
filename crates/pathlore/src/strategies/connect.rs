//! The option `connect`.

use pathlore_learn_anc::{Anc, AncSettings, Method};
use pathlore_roadmap::{AllPairs, KClosest, KRandom, LocalRand, Policy, RadiusRand};

use super::motion::{Body, Local, MetricKind};
use crate::Error;
use crate::choice::{Choice, count, flag, list, not_negative, positive, unknown};

const K: usize = 10;
/// LocalRand's pool is this many times k by default.
const POOL_PER_K: usize = 3;
const FIXED: &str = "k-closest, k-random, local-rand, radius-rand";
/// The methods of the ANC-Spatial paper.
const PAPER_METHODS: &str = "k-closest+k-swept+local-rand+radius-rand";

#[derive(Clone, Debug)]
pub(super) enum Connect {
    Fixed(Fixed),
    Adaptive { methods: Vec<(String, Fixed)>, settings: AncSettings, spatial: bool },
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fixed {
    KClosest {
        k: usize,
    },
    /// The k closest by swept volume, whatever the option `metric` is.
    KSwept {
        k: usize,
        shortlist: Option<usize>,
    },
    KRandom {
        k: usize,
    },
    LocalRand {
        k: usize,
        pool: usize,
    },
    RadiusRand {
        k: usize,
        radius: Option<f64>,
    },
    AllPairs,
}

impl Default for Connect {
    fn default() -> Self {
        Self::Fixed(Fixed::KClosest { k: K })
    }
}

impl Connect {
    pub(super) fn read(choice: &mut Choice<'_>) -> Result<Self, String> {
        match choice.name {
            "anc" => Self::read_adaptive(choice, false),
            "anc-spatial" => Self::read_adaptive(choice, true),
            "all-pairs" => Ok(Self::Fixed(Fixed::AllPairs)),
            name => {
                let k = choice.take("k", count)?.unwrap_or(K);
                let mut fixed = Fixed::named(name, k).ok_or_else(|| {
                    unknown(name, &format!("{FIXED}, all-pairs, anc, anc-spatial"))
                })?;
                match &mut fixed {
                    Fixed::LocalRand { pool, .. } => {
                        *pool = choice.take("pool", count)?.unwrap_or(*pool);
                        if *pool < k {
                            return Err(format!("a pool of {pool} is smaller than k, {k}"));
                        }
                    }
                    Fixed::RadiusRand { radius, .. } => {
                        *radius = choice.take("radius", positive)?
                    }
                    _ => {}
                }
                Ok(Self::Fixed(fixed))
            }
        }
    }

    fn read_adaptive(choice: &mut Choice<'_>, spatial: bool) -> Result<Self, String> {
        let ks = choice.take("k", |text| list(text, count))?.unwrap_or(vec![K]);
        let names = |text: &str| list(text, |name| Ok(name.to_owned()));
        let names = choice.take("methods", names)?.map_or_else(|| names(PAPER_METHODS), Ok)?;
        let shortlist = choice.take("shortlist", count)?;
        if shortlist.is_some() && !names.iter().any(|name| name == "k-swept") {
            return Err("`shortlist` is for the method `k-swept`, which is not listed".into());
        }
        let mut methods = Vec::new();
        for (name, &k) in names.iter().flat_map(|name| ks.iter().map(move |k| (name, k))) {
            let swept = (name == "k-swept").then_some(Fixed::KSwept { k, shortlist });
            let method = swept.or_else(|| Fixed::named(name, k));
            let method = method.ok_or_else(|| unknown(name, &format!("{FIXED}, k-swept")))?;
            methods.push((format!("{name}:k={k}"), method));
        }
        let as_published = choice.take("paper", flag)?.unwrap_or(false);
        let mut settings = if as_published { AncSettings::paper() } else { AncSettings::default() };
        settings.gamma = choice.take("gamma", positive)?.unwrap_or(settings.gamma);
        settings.thrift = choice.take("thrift", not_negative)?.unwrap_or(settings.thrift);
        settings.rate = choice.take("rate", not_negative)?.or(settings.rate);
        if spatial {
            settings.prior = choice.take("prior", flag)?.unwrap_or(settings.prior);
            settings.neighbors = choice.take("neighbors", count)?.unwrap_or(settings.neighbors);
            settings.history = choice.take("history", count)?.unwrap_or(settings.history);
        }
        settings.validate().map_err(|error| error.to_string())?;
        Ok(Self::Adaptive { methods, settings, spatial })
    }

    /// Whether a metric makes any difference to it.
    pub(super) fn measures(&self) -> bool {
        !matches!(self, Self::Fixed(Fixed::KRandom { .. } | Fixed::AllPairs))
    }

    pub(super) fn build(
        self,
        body: &Body<'_>,
        local: Local,
        metric: MetricKind,
    ) -> Result<Box<dyn Policy + Send>, Error> {
        let (methods, settings, spatial) = match self {
            Self::Fixed(fixed) => return fixed.build(body, local, metric),
            Self::Adaptive { methods, settings, spatial } => (methods, settings, spatial),
        };
        let method = |(name, fixed): (String, Fixed)| {
            fixed.build(body, local, metric).map(|policy| Method::new(name, policy))
        };
        let methods = methods.into_iter().map(method).collect::<Result<_, _>>()?;
        let anc = if spatial { Anc::spatial } else { Anc::global }(methods, settings);
        let anc = anc.map_err(|error| Error::option("connect", error.to_string()))?;
        Ok(Box::new(anc.with_finder(metric.finder(body, local)?)))
    }
}

impl Fixed {
    fn named(name: &str, k: usize) -> Option<Self> {
        Some(match name {
            "k-closest" => Self::KClosest { k },
            "k-random" => Self::KRandom { k },
            "local-rand" => Self::LocalRand { k, pool: POOL_PER_K * k },
            "radius-rand" => Self::RadiusRand { k, radius: None },
            _ => return None,
        })
    }

    fn build(
        self,
        body: &Body<'_>,
        local: Local,
        metric: MetricKind,
    ) -> Result<Box<dyn Policy + Send>, Error> {
        let finder = || metric.finder(body, local);
        Ok(match self {
            Self::KClosest { k } => Box::new(KClosest::new(k).with_finder(finder()?)),
            Self::KSwept { k, shortlist } => {
                let finder = MetricKind::Swept { shortlist }.finder(body, local)?;
                Box::new(KClosest::new(k).with_finder(finder))
            }
            Self::KRandom { k } => Box::new(KRandom::new(k)),
            Self::LocalRand { k, pool } => Box::new(LocalRand::new(k, pool).with_finder(finder()?)),
            Self::RadiusRand { k, radius } => {
                Box::new(RadiusRand::new(k, radius).with_finder(finder()?))
            }
            Self::AllPairs => Box::new(AllPairs::default()),
        })
    }
}
