use crate::Surroundings;

/// One use of a method: the paper's ⟨cm, reward, cost⟩, and where it was.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Record {
    pub(crate) method: u32,
    pub(crate) reward: f32,
    pub(crate) cost: f32,
    pub(crate) node: u32,
    pub(crate) kind: Surroundings,
}

/// The latest records of each node, in one block of rings.
pub(crate) struct History {
    records: Vec<Record>,
    /// How many records each node was ever given.
    counts: Vec<usize>,
    capacity: usize,
}

impl History {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { records: Vec::new(), counts: Vec::new(), capacity }
    }

    pub(crate) fn push(&mut self, node: usize, record: Record) {
        if node >= self.counts.len() {
            self.counts.resize(node + 1, 0);
            self.records.resize((node + 1) * self.capacity, Record::default());
        }
        self.records[node * self.capacity + self.counts[node] % self.capacity] = record;
        self.counts[node] += 1;
    }

    /// The node's records, oldest first.
    pub(crate) fn of(&self, node: usize) -> impl Iterator<Item = &Record> {
        let count = self.counts.get(node).copied().unwrap_or(0);
        let ring = self.records.get(node * self.capacity..).unwrap_or_default();
        let (newer, older) = ring[..count.min(self.capacity)].split_at(count % self.capacity);
        older.iter().chain(newer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_keeps_its_latest_records_in_order() {
        let mut history = History::new(3);
        for method in 0..8 {
            history.push(2, Record { method, ..Record::default() });
            let kept = history.of(2).map(|record| record.method);
            assert!(kept.eq(method.saturating_sub(2)..=method));
        }
        assert_eq!(history.of(1).count() + history.of(9).count(), 0);
    }
}
