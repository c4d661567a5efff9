use std::fmt;
use std::sync::Arc;

use super::filter::FilterStrategy;
use super::kind::Kind;
use super::parameters::Parameters;
use super::parts::{
    ExpansionStrategy, LocalStrategy, MetricStrategy, Parts, PolicyStrategy, SamplerStrategy,
};
use super::planner::{Member, PlannerStrategy, Team};
use crate::error::OptionFault;

/// Strategies by name. [`Registry::default`] has the built-in ones.
///
/// Each `add_` method takes a name, one line of help, and a function that reads the strategy's
/// settings from its [`Parameters`]. The function also gets the registry, for a strategy that
/// names others. A name that is taken gets the new meaning.
#[derive(Clone)]
pub struct Registry {
    planners: Table<dyn PlannerStrategy>,
    samplers: Table<dyn SamplerStrategy>,
    policies: Table<dyn PolicyStrategy>,
    locals: Table<dyn LocalStrategy>,
    metrics: Table<dyn MetricStrategy>,
    filters: Table<dyn FilterStrategy>,
    expansions: Table<dyn ExpansionStrategy>,
    auto: Team,
}

/// What a [`Registry`] tells of one strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// Its name.
    pub name: &'static str,
    /// One line on what it does.
    pub help: &'static str,
    /// Each parameter's key, with its default or else a word for its kind of value.
    pub parameters: Vec<(&'static str, String)>,
}

type Table<S> = Vec<Arc<Entry<S>>>;
type Reader<S> =
    dyn Fn(&mut Parameters<'_>, &Registry) -> Result<Arc<S>, OptionFault> + Send + Sync;

struct Entry<S: ?Sized> {
    name: &'static str,
    help: &'static str,
    read: Box<Reader<S>>,
}

macro_rules! kinds {
    ($($kind:ident: $strategy:ident in $table:ident, $add:ident, $read:ident, $what:literal;)*) => {
        impl Registry {
            /// A registry with no strategy in it.
            #[must_use]
            pub fn empty() -> Self {
                Self { $($table: Vec::new(),)* auto: Team::default() }
            }

            $(
                #[doc = concat!("Registers ", $what, ".")]
                ///
                /// # Panics
                /// If `name` is empty, or has anything but letters, digits, `-` and `_`.
                pub fn $add<S: $strategy>(
                    &mut self,
                    name: &'static str,
                    help: &'static str,
                    read: impl Fn(&mut Parameters<'_>, &Registry) -> Result<S, OptionFault>
                        + Send + Sync + 'static,
                ) -> &mut Self {
                    let read: Box<Reader<dyn $strategy>> =
                        Box::new(move |given, registry| Ok(Arc::new(read(given, registry)?)));
                    insert(&mut self.$table, Entry { name, help, read });
                    self
                }

                #[doc = concat!("Reads ", $what, " from its name and parameters.")]
                pub fn $read(&self, text: &str) -> Result<Arc<dyn $strategy>, OptionFault> {
                    self.read(&self.$table, Kind::$kind, text)
                }
            )*

            /// The strategies of one kind, in the order in which they were added.
            #[must_use]
            pub fn list(&self, kind: Kind) -> Vec<Listing> {
                match kind {
                    $(Kind::$kind => self.$table.iter().map(|entry| self.listing(entry)).collect(),)*
                }
            }

            /// The names that the option of `kind` takes.
            #[must_use]
            pub fn names(&self, kind: Kind) -> Vec<&'static str> {
                let mut names: Vec<&str> = match kind {
                    $(Kind::$kind => self.$table.iter().map(|entry| entry.name).collect(),)*
                };
                if kind.default_name() == "none" {
                    names.insert(0, "none");
                }
                names
            }
        }
    };
}

kinds! {
    Planner: PlannerStrategy in planners, add_planner, planner, "a planner";
    Sampler: SamplerStrategy in samplers, add_sampler, sampler, "a sampler";
    Policy: PolicyStrategy in policies, add_policy, policy, "a connection policy";
    Local: LocalStrategy in locals, add_local, local, "a local planner";
    Metric: MetricStrategy in metrics, add_metric, metric, "a metric";
    Filter: FilterStrategy in filters, add_filter, filter, "a filter";
    Expansion: ExpansionStrategy in expansions, add_expansion, expansion, "an expansion rule";
}

impl Registry {
    /// Adds a member to the default planner, `auto`.
    pub fn add_to_auto(&mut self, member: Member) -> &mut Self {
        self.auto.members.push(member);
        self
    }

    /// The default planner.
    #[must_use]
    pub fn auto(&self) -> &Team {
        &self.auto
    }

    /// Sets the one of `parts` that is of this `kind`, from its name and parameters.
    pub(crate) fn set_part(
        &self,
        parts: &mut Parts,
        kind: Kind,
        text: &str,
    ) -> Result<(), OptionFault> {
        match kind {
            _ if kind.is_unset_by(text) => parts.adopt(kind, &Parts::default()),
            Kind::Sampler => parts.sampler = Some(self.sampler(text)?),
            Kind::Policy => parts.policy = Some(self.policy(text)?),
            Kind::Local => parts.local = Some(self.local(text)?),
            Kind::Metric => parts.metric = Some(self.metric(text)?),
            Kind::Expansion => parts.expansion = Some(self.expansion(text)?),
            Kind::Planner | Kind::Filter => return Err("it is no part of a planner".into()),
        }
        Ok(())
    }

    /// Refuses a member of a pool that is unknown, or is one of `pools` itself.
    pub(crate) fn check_pooled(
        &self,
        kind: Kind,
        text: &str,
        pools: &[&str],
    ) -> Result<(), OptionFault> {
        let (name, mut known) = (Parameters::parse(text)?.name(), self.names(kind));
        known.retain(|other| !pools.contains(other));
        if known.contains(&name) { Ok(()) } else { Err(OptionFault::unknown(name, known)) }
    }

    /// Whether the policy that `text` names has the parameter `key`, and `text` leaves it open.
    pub(crate) fn leaves_open(&self, text: &str, key: &str) -> bool {
        Parameters::parse(text).is_ok_and(|given| {
            let entry = self.policies.iter().find(|entry| entry.name == given.name());
            let asked = entry.map(|entry| self.listing(entry).parameters).unwrap_or_default();
            !given.has(key) && asked.iter().any(|(other, _)| *other == key)
        })
    }

    fn read<S: ?Sized>(
        &self,
        table: &Table<S>,
        kind: Kind,
        text: &str,
    ) -> Result<Arc<S>, OptionFault> {
        Parameters::read(text, |given| {
            match table.iter().find(|entry| entry.name == given.name()) {
                Some(entry) => (entry.read)(given, self),
                None if given.name() == "none" && kind.default_name() == "none" => {
                    Err("`none` takes no parameters".into())
                }
                None => Err(OptionFault::unknown(given.name(), self.names(kind))),
            }
        })
    }

    /// Reads the strategy with no parameters, to see which it asks for.
    fn listing<S: ?Sized>(&self, &Entry { name, help, ref read }: &Entry<S>) -> Listing {
        let asked = Parameters::parse(name).map(|mut given| {
            // One that needs a parameter fails, but has asked for it by then.
            drop(read(&mut given, self));
            given.into_asked()
        });
        Listing { name, help, parameters: asked.unwrap_or_default() }
    }
}

fn insert<S: ?Sized>(table: &mut Table<S>, entry: Entry<S>) {
    let name = entry.name;
    let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_');
    assert!(is_word && !name.is_empty(), "`{name}` can't be written on a command line");
    match table.iter_mut().find(|other| other.name == name) {
        Some(other) => *other = Arc::new(entry),
        None => table.push(Arc::new(entry)),
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Kind::ALL.iter().map(|&kind| (kind.option(), self.names(kind)));
        formatter.debug_map().entries(names).finish()
    }
}
