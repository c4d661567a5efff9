/// One use of a method: the paper's ⟨cm, reward, cost⟩.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Record {
    pub(crate) method: u32,
    pub(crate) reward: f32,
    pub(crate) cost: f32,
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
