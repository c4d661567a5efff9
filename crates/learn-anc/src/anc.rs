use pathlore_bandit::Bandit;
use pathlore_cspace::{Context, Work};
use pathlore_roadmap::{Connection, Finder, Policy, Roadmap, Tactic, Usage};

use crate::Surroundings;
use crate::gains::Gains;
use crate::history::{History, Record};
use crate::places::Places;
use crate::setbacks::Setbacks;
use crate::weights::Weights;
use crate::{AncError, AncSettings, Reward};

/// What a look at a sample's place costs, in distances.
const PRICE_OF_A_LOOK: u64 = 4;

/// A connection method: a policy, with a name for the report.
pub struct Method {
    name: String,
    policy: Box<dyn Policy + Send>,
}

impl Method {
    /// `policy` under `name`.
    pub fn new(name: impl Into<String>, policy: Box<dyn Policy + Send>) -> Self {
        Self { name: name.into(), policy }
    }
}

/// ANC or ANC-Spatial. Its [`usage`](Policy::usage) tells how often and where it chose each method.
pub struct Anc {
    policies: Vec<Box<dyn Policy + Send>>,
    rule: Rule,
    spatial: Option<Spatial>,
    turn: Turn,
    /// The count of work when the last turn ended.
    idle_since: f64,
    usage: Usage,
    settings: AncSettings,
}

enum Rule {
    Success(Weights),
    Gain(Gains),
}

struct Spatial {
    history: History,
    setbacks: Setbacks,
    /// Made for the first sample that might be passed over.
    places: Option<Places>,
    finder: Finder,
    neighborhood: Vec<usize>,
    records: Vec<Record>,
}

/// What is known of a node's turn before its outcome.
#[derive(Clone, Copy, Default)]
struct Turn {
    method: usize,
    kind: Surroundings,
    /// The count of work when it began.
    began: f64,
    /// The work of choosing, which is no method's.
    overhead: Work,
}

impl Anc {
    /// ANC: one set of weights for the whole roadmap.
    pub fn global(methods: Vec<Method>, settings: AncSettings) -> Result<Self, AncError> {
        settings.validate()?;
        let bandit = Bandit::new(methods.len(), settings.gamma)?;
        let rule = match settings.reward {
            Reward::Success => Rule::Success(Weights::new(bandit, &settings)),
            Reward::Gain => Rule::Gain(Gains::new(methods.len())),
        };
        let (names, policies): (Vec<_>, _) =
            methods.into_iter().map(|m| (m.name, m.policy)).unzip();
        let (usage, turn) = (Usage::new(names), Turn::default());
        Ok(Self { policies, rule, spatial: None, turn, idle_since: 0.0, usage, settings })
    }

    /// ANC-Spatial: weights from the records of each node's nearest neighbours.
    pub fn spatial(methods: Vec<Method>, settings: AncSettings) -> Result<Self, AncError> {
        let mut anc = Self::global(methods, settings)?;
        anc.spatial = Some(Spatial {
            history: History::new(anc.settings.history),
            setbacks: Setbacks::default(),
            places: None,
            finder: Finder::default(),
            neighborhood: Vec::new(),
            records: Vec::new(),
        });
        Ok(anc)
    }

    /// With ANC-Spatial's neighbourhoods in another metric than the Euclidean.
    #[must_use]
    pub fn with_finder(mut self, finder: Finder) -> Self {
        if let Some(spatial) = &mut self.spatial {
            spatial.finder = finder;
        }
        self
    }

    /// The probability of each method, if `node` were connected now.
    pub fn probabilities(
        &mut self,
        context: &mut Context<'_>,
        roadmap: &Roadmap,
        node: usize,
    ) -> Vec<f64> {
        self.look_at_node(context, roadmap, node);
        match &self.rule {
            Rule::Success(weights) => weights.here().probabilities().collect(),
            Rule::Gain(gains) => gains.probabilities().to_vec(),
        }
    }

    fn look_at_node(&mut self, context: &mut Context<'_>, roadmap: &Roadmap, node: usize) {
        if let Some(Spatial { finder, neighborhood, .. }) = &mut self.spatial {
            finder.nearest(context, roadmap, node, self.settings.neighbors, neighborhood);
        }
        self.weigh_methods(roadmap);
    }

    /// Lines 3 to 5 of the paper's Algorithm 1.
    fn weigh_methods(&mut self, roadmap: &Roadmap) {
        match (&mut self.rule, &mut self.spatial) {
            (Rule::Success(_), None) => {}
            (Rule::Gain(gains), None) => {
                gains.look_at(Surroundings::Whole, &[], true, &self.settings)
            }
            (rule, Some(Spatial { history, neighborhood, records, .. })) => {
                records.clear();
                records.extend(neighborhood.iter().flat_map(|&neighbor| history.of(neighbor)));
                match rule {
                    Rule::Success(weights) => weights.replay(records, &self.settings),
                    Rule::Gain(gains) => {
                        let kind = Surroundings::of(roadmap, neighborhood);
                        // One use left its record at many of these nodes.
                        records.retain(|record| record.kind == kind);
                        records.sort_unstable_by_key(|record| record.node);
                        records.dedup_by_key(|record| record.node);
                        gains.look_at(kind, records, self.settings.prior, &self.settings);
                        self.turn.kind = kind;
                    }
                }
            }
        }
    }
}

impl Policy for Anc {
    fn admits(&mut self, context: &mut Context<'_>, _: &Roadmap, q: &[f64]) -> bool {
        let may_skip = self.settings.skip && self.settings.reward == Reward::Gain;
        let Some(spatial) = self.spatial.as_mut().filter(|_| may_skip) else { return true };
        let places = spatial.places.get_or_insert_with(|| Places::new(&context.gauge));
        context.work.distances += PRICE_OF_A_LOOK;
        // A new query counts its work from zero again.
        self.idle_since = self.idle_since.min(context.work.cost());
        let refused = places.refuses(q, context.work.cost() - self.idle_since);
        self.usage.skipped += u64::from(refused);
        !refused
    }

    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        let (before, uniform) = (context.work, context.random.unit());
        self.look_at_node(context, map, node);
        let method = match &self.rule {
            Rule::Success(weights) => weights.here().choose(uniform),
            Rule::Gain(gains) => gains.choose(uniform),
        };
        let overhead = context.work - before;
        self.turn = Turn { method, began: before.cost(), overhead, ..self.turn };
        let policy = &mut self.policies[method];
        let known = self.spatial.as_ref().filter(|spatial| spatial.finder.is_euclidean(map));
        if known.is_some_and(|spatial| policy.select_from(map, &spatial.neighborhood, out)) {
            // The method used the search, so it bears the cost.
            self.turn.overhead = Work::default();
        } else {
            policy.select(context, map, node, out);
        }
    }

    fn tactic(&mut self) -> Tactic<'_> {
        let mut tactic = self.policies[self.turn.method].tactic();
        if self.settings.reward == Reward::Gain && self.settings.ways > 0.0 {
            // No way is shorter than the distance, so this only has the shortcuts measured.
            tactic.stretch.get_or_insert(0.0);
        }
        tactic
    }

    fn aim(&mut self, roadmap: &Roadmap, apart: &[usize]) -> Option<usize> {
        match (&self.spatial, &self.rule) {
            (Some(spatial), Rule::Gain(_)) => spatial.setbacks.choose(roadmap, apart),
            _ => self.policies[self.turn.method].aim(roadmap, apart),
        }
    }

    fn takes_detours(&self) -> bool {
        self.policies.iter().any(|policy| policy.takes_detours())
    }

    fn observe(&mut self, roadmap: &Roadmap, connection: &Connection<'_>) {
        let Turn { method, kind, began, overhead } = self.turn;
        let between = (began - self.idle_since).max(0.0) + overhead.cost();
        self.idle_since = began + connection.work.cost();
        let mut connection = *connection;
        connection.work = connection.work - overhead;
        self.policies[method].observe(roadmap, &connection);
        self.usage.record(method, &connection);
        let (reward, cost) = match &mut self.rule {
            Rule::Success(weights) => weights.learn(method, &connection, &self.settings),
            Rule::Gain(gains) => gains.learn((kind, method), &connection, between, &self.settings),
        };
        if let Some(Spatial { history, setbacks, places, .. }) = &mut self.spatial {
            setbacks.learn(roadmap, &connection);
            if let Some(places) = places {
                // A failed edge shows that it is tight here, so that more nodes may lead further.
                let is_open = connection.successes == connection.attempted.len();
                let is_idle = kind == Surroundings::Whole && is_open && reward == 0.0;
                places.learn(roadmap, (connection.node, is_idle), (cost, between));
            }
            let (method, node) = (method as u32, connection.node as u32);
            let record = Record { method, reward: reward as f32, cost: cost as f32, node, kind };
            history.push(connection.node, record);
            connection.attempted.iter().for_each(|&neighbor| history.push(neighbor, record));
        }
    }

    fn usage(&self) -> Option<&Usage> {
        Some(&self.usage)
    }
}
