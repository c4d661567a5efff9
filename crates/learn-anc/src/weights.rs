//! The paper's rule: exponential weights, rewarded by the share of attempts that succeed.

use pathlore_bandit::Bandit;
use pathlore_roadmap::Connection;

use crate::AncSettings;
use crate::history::Record;

pub(crate) struct Weights {
    /// Learns from every connection.
    global: Bandit,
    /// ANC-Spatial's, which learns afresh for each node from its neighbourhood's records.
    local: Option<Bandit>,
}

impl Weights {
    pub(crate) fn new(bandit: Bandit, settings: &AncSettings) -> Self {
        Self { global: bandit.with_rate(settings.rate.unwrap_or(settings.gamma)), local: None }
    }

    /// The weights for the node at hand.
    pub(crate) fn here(&self) -> &Bandit {
        self.local.as_ref().unwrap_or(&self.global)
    }

    /// Adds one use, and returns its reward and cost.
    pub(crate) fn learn(
        &mut self,
        method: usize,
        connection: &Connection<'_>,
        settings: &AncSettings,
    ) -> (f64, f64) {
        let reward = connection.successes as f64 / connection.attempted.len().max(1) as f64;
        let cost = connection.work.cost().max(1.0).powf(settings.thrift).min(f32::MAX.into());
        self.global.reward(method, reward);
        self.global.charge(method, cost);
        (reward, cost)
    }

    /// Learns the weights of one place from its records.
    pub(crate) fn replay(&mut self, records: &[Record], settings: &AncSettings) {
        let local = self.local.get_or_insert_with(|| self.global.clone());
        local.reset();
        if settings.prior {
            // Shares have a floor, where weights have none, so local records can overturn them.
            let floor = settings.gamma / local.arm_count() as f64;
            (0..local.arm_count())
                .for_each(|m| local.boost(m, (self.global.share(m) / floor).ln()));
        }
        for record in records {
            local.reward(record.method as usize, record.reward.into());
            local.charge(record.method as usize, record.cost.into());
        }
        // Or a dear method would look cheap wherever it has not been tried.
        for method in 0..local.arm_count() {
            if let (None, Some(cost)) = (local.cost(method), self.global.cost(method)) {
                local.charge(method, cost);
            }
        }
    }
}
