use pathlore_bandit::Bandit;
use pathlore_cspace::{Context, Work};
use pathlore_roadmap::{Connection, Finder, Policy, Roadmap, Usage};

use crate::history::{History, Record};
use crate::{AncError, AncSettings};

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
    /// Learns from every connection.
    global: Bandit,
    spatial: Option<Spatial>,
    chosen: usize,
    /// The work of choosing, which is no method's.
    overhead: Work,
    usage: Usage,
    settings: AncSettings,
}

struct Spatial {
    /// Learns afresh for each node, from its neighbourhood's records.
    local: Bandit,
    history: History,
    finder: Finder,
    size: usize,
    neighborhood: Vec<usize>,
}

impl Anc {
    /// ANC: one set of weights for the whole roadmap.
    pub fn global(methods: Vec<Method>, settings: AncSettings) -> Result<Self, AncError> {
        settings.validate()?;
        let global = Bandit::new(methods.len(), settings.gamma)?
            .with_rate(settings.rate.unwrap_or(settings.gamma));
        let (names, policies): (Vec<_>, _) =
            methods.into_iter().map(|m| (m.name, m.policy)).unzip();
        let (usage, overhead) = (Usage::new(names), Work::default());
        Ok(Self { policies, global, spatial: None, chosen: 0, overhead, usage, settings })
    }

    /// ANC-Spatial: weights from the records of each node's nearest neighbours.
    pub fn spatial(methods: Vec<Method>, settings: AncSettings) -> Result<Self, AncError> {
        let mut anc = Self::global(methods, settings)?;
        anc.spatial = Some(Spatial {
            local: anc.global.clone(),
            history: History::new(anc.settings.history),
            finder: Finder::default(),
            size: anc.settings.neighbors,
            neighborhood: Vec::new(),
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
        let bandit = self.bandit_at(context, roadmap, node);
        (0..bandit.arm_count()).map(|method| bandit.probability(method)).collect()
    }

    /// Lines 1 to 5 of the paper's Algorithm 1.
    fn bandit_at(&mut self, context: &mut Context<'_>, roadmap: &Roadmap, node: usize) -> &Bandit {
        let Some(Spatial { local, history, finder, size, neighborhood }) = &mut self.spatial else {
            return &self.global;
        };
        local.reset();
        if self.settings.prior {
            // Shares have a floor, where weights have none, so local records can overturn them.
            let floor = self.settings.gamma / local.arm_count() as f64;
            (0..local.arm_count())
                .for_each(|m| local.boost(m, (self.global.share(m) / floor).ln()));
        }
        finder.nearest(context, roadmap, node, *size, neighborhood);
        for record in neighborhood.iter().flat_map(|&neighbor| history.of(neighbor)) {
            local.reward(record.method as usize, record.reward.into());
            local.charge(record.method as usize, record.cost.into());
        }
        // Or a dear method would look cheap wherever it has not been tried.
        for method in 0..local.arm_count() {
            if let (None, Some(cost)) = (local.cost(method), self.global.cost(method)) {
                local.charge(method, cost);
            }
        }
        local
    }
}

impl Policy for Anc {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        let (before, uniform) = (context.work, context.random.unit());
        self.chosen = self.bandit_at(context, map, node).choose(uniform);
        self.overhead = context.work - before;
        let policy = &mut self.policies[self.chosen];
        let known = self.spatial.as_ref().filter(|spatial| spatial.finder.is_euclidean(map));
        if known.is_some_and(|spatial| policy.select_from(map, &spatial.neighborhood, out)) {
            // The method used the search, so it bears the cost.
            self.overhead = Work::default();
        } else {
            policy.select(context, map, node, out);
        }
    }

    fn observe(&mut self, roadmap: &Roadmap, connection: &Connection<'_>) {
        let mut connection = *connection;
        connection.work = connection.work - self.overhead;
        self.policies[self.chosen].observe(roadmap, &connection);
        self.usage.record(self.chosen, &connection);
        let reward = connection.successes as f64 / connection.attempted.len().max(1) as f64;
        let cost = connection.work.cost().max(1.0).powf(self.settings.thrift).min(f32::MAX.into());
        self.global.reward(self.chosen, reward);
        self.global.charge(self.chosen, cost);
        if let Some(Spatial { history, .. }) = &mut self.spatial {
            let record =
                Record { method: self.chosen as u32, reward: reward as f32, cost: cost as f32 };
            history.push(connection.node, record);
            connection.attempted.iter().for_each(|&neighbor| history.push(neighbor, record));
        }
    }

    fn usage(&self) -> Option<&Usage> {
        Some(&self.usage)
    }
}
