//! The policies `anc` and `anc-spatial`, which learn to choose among others.

use std::sync::Arc;

use pathlore_learn_anc::{self as learn, AncSettings, Method, Reward};
use pathlore_roadmap::Policy;

use super::connect::K;
use crate::error::{Error, OptionFault};
use crate::registry::{Kind, Parameters, Parts, PolicyStrategy, Registry, Site, values};

/// The methods of the ANC-Spatial paper.
const PAPER_METHODS: [&str; 4] = ["k-closest", "k-swept", "local-rand:paper=true", "radius-rand"];
/// The usual methods, with `k` and `shortlist` left to the user.
const OPEN_METHODS: [&str; 6] = [
    "k-others:detour=walk",
    "k-others:detour=trees",
    "k-others:detour=rotate",
    "k-others",
    "k-closest",
    "k-swept",
];
const SHORTLIST: usize = 3;
/// Many queries are solved in a few dozen nodes, too few to find out that the walk does best.
const FAVOR_OF_THE_WALK: f64 = 40.0;

type Methods = Vec<(String, Arc<dyn PolicyStrategy>)>;

pub(super) fn register(registry: &mut Registry) {
    registry
        .add_policy("anc", "Learns which policy of a pool pays", |given, registry| {
            read(given, registry, false)
        })
        .add_policy("anc-spatial", "Learns which pays in each region", |given, registry| {
            read(given, registry, true)
        });
}

/// The policies `anc` and `anc-spatial`: adaptive neighbour connection.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Anc {
    /// The policies that it chooses from, each with its name in reports. By default there is none.
    pub methods: Vec<(String, Arc<dyn PolicyStrategy>)>,
    /// How it learns.
    pub settings: AncSettings,
    /// Whether it learns for each region, and not for the whole roadmap. Default false.
    pub spatial: bool,
    /// Whether shortcuts are rewarded even in a roadmap for one query. Default false.
    pub always_shortens: bool,
}

impl Anc {
    /// The methods that `anc` and `anc-spatial` choose from by default.
    pub const USUAL_METHODS: &[&str] = &[
        "k-others:k=30,detour=walk",
        "k-others:k=30,detour=trees",
        "k-others:k=10,detour=rotate",
        "k-others:k=30",
        "k-closest:k=3",
        "k-closest:k=10",
        "k-swept:k=3,shortlist=3",
    ];

    /// With one more policy to choose from.
    #[must_use]
    pub fn with_method(mut self, name: impl Into<String>, policy: impl PolicyStrategy) -> Self {
        self.methods.push((name.into(), Arc::new(policy)));
        self
    }
}

impl PolicyStrategy for Anc {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Result<Box<dyn Policy + Send>, Error> {
        let methods =
            self.methods.iter().map(|(name, it)| Ok(Method::new(name, it.build(site, parts)?)));
        let new = if self.spatial { learn::Anc::spatial } else { learn::Anc::global };
        let mut settings = self.settings.clone();
        if !(site.wants_short_ways || self.always_shortens) {
            settings.ways = 0.0;
        }
        let anc = new(methods.collect::<Result<_, Error>>()?, settings);
        let anc = anc.map_err(|error| Error::option("connect", error.to_string()))?;
        Ok(Box::new(anc.with_finder(parts.finder(site)?)))
    }

    fn learns(&self) -> bool {
        true
    }
}

fn read(
    given: &mut Parameters<'_>,
    registry: &Registry,
    spatial: bool,
) -> Result<Anc, OptionFault> {
    let mut as_published = false;
    given.flag("paper", &mut as_published)?;
    let is_usual_pool = !as_published && !given.has("methods");
    let methods = read_methods(given, registry, as_published)?;
    let mut settings = if as_published { AncSettings::paper() } else { AncSettings::default() };
    let rewards = [("gain", Reward::Gain), ("success", Reward::Success)];
    given.one_of("reward", &mut settings.reward, &rewards)?;
    if settings.reward != Reward::Gain
        && let Some(key) = ["ways", "favor", "skip"].into_iter().find(|key| given.has(key))
    {
        return Err(format!("`{key}` needs `reward=gain`").into());
    }
    let always_shortens = given.has("ways");
    given.not_negative("ways", &mut settings.ways)?;
    if is_usual_pool {
        settings.favor = FAVOR_OF_THE_WALK;
    }
    given.positive("favor", &mut settings.favor)?;
    given.positive("gamma", &mut settings.gamma)?;
    given.not_negative("thrift", &mut settings.thrift)?;
    given.not_negative("rate", &mut settings.rate)?;
    if spatial {
        given.flag("prior", &mut settings.prior)?;
        given.flag("skip", &mut settings.skip)?;
        given.count("neighbors", &mut settings.neighbors)?;
        given.count("history", &mut settings.history)?;
    }
    settings.validate().map_err(OptionFault::refused)?;
    Ok(Anc { methods, settings, spatial, always_shortens })
}

/// Each of `methods` that leaves its own `k` open enters once for each of the pool's.
fn read_methods(
    given: &mut Parameters<'_>,
    registry: &Registry,
    as_published: bool,
) -> Result<Methods, OptionFault> {
    let ks = given.list("k", "N+N", values::count)?;
    let texts = given.list("methods", "A+B", |text| {
        registry.check_pooled(Kind::Policy, text, &["anc", "anc-spatial"]).map(|()| text)
    })?;
    let shortlist = given.take("shortlist", "N", values::count)?;
    let (texts, shortlist) = match texts {
        Some(texts) => (texts, shortlist),
        None if as_published => (PAPER_METHODS.into(), shortlist),
        None if ks.is_none() && shortlist.is_none() => (Anc::USUAL_METHODS.into(), None),
        None => (OPEN_METHODS.into(), shortlist.or(Some(SHORTLIST))),
    };
    let ks = ks.unwrap_or(vec![K]);
    if shortlist.is_some() && !texts.iter().any(|text| registry.leaves_open(text, "shortlist")) {
        return Err("`shortlist` is for the method `k-swept`, which is not listed".into());
    }
    let mut methods = Methods::new();
    for text in texts {
        let own = Parameters::read(text, |given| Ok(given.rest()))?;
        let names = match registry.leaves_open(text, "k") {
            true => ks.iter().map(|k| with_parameter(&own, "k", k)).collect(),
            false => vec![own],
        };
        for name in names {
            let shortlist = shortlist.filter(|_| registry.leaves_open(text, "shortlist"));
            let whole = shortlist.map_or(name.clone(), |n| with_parameter(&name, "shortlist", &n));
            methods.push((name, registry.policy(&whole)?));
        }
    }
    Ok(methods)
}

fn with_parameter(text: &str, key: &str, value: &usize) -> String {
    format!("{text}{}{key}={value}", if text.contains(':') { ',' } else { ':' })
}
