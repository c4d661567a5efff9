use std::hash::{BuildHasher, Hasher};

use pathlore_cspace::{Context, Space};

/// Configurations with their exact verdicts, each once and in the order of their checks.
#[derive(Clone, Debug)]
pub struct Store {
    space: Space,
    /// The colliding configurations, and then the free ones.
    values: [Vec<f64>; 2],
    /// A hash of each. A roadmap checks a node once more with every edge to it.
    known: foldhash::HashSet<u64>,
}

impl Store {
    /// An empty store for configurations of `space`.
    #[must_use]
    pub fn new(space: &Space) -> Self {
        Self { space: space.clone(), values: Default::default(), known: Default::default() }
    }

    /// The space that it lies in.
    #[must_use]
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The number of instances.
    #[must_use]
    pub fn len(&self) -> usize {
        self.known.len()
    }

    /// Whether there are no instances.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.known.is_empty()
    }

    /// The free configurations, or else the colliding ones, oldest first.
    pub fn instances(&self, free: bool) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values[usize::from(free)].chunks_exact(self.space.coordinate_count())
    }

    /// The instances from number `first` on, for an index to catch up with. They end early if the
    /// context is interrupted.
    pub(crate) fn instances_from<'a>(
        &'a self,
        context: &'a Context<'_>,
        free: bool,
        first: usize,
    ) -> impl Iterator<Item = &'a [f64]> {
        let goes_on = |count: usize| count % 256 < 255 || !context.is_interrupted();
        let numbered = self.instances(free).skip(first).enumerate();
        numbered.take_while(move |(count, _)| goes_on(*count)).map(|(_, q)| q)
    }

    /// Adds a verdict, and says whether it did. It takes none twice, and none for what is not a
    /// configuration of the space, whatever its limits.
    pub fn insert(&mut self, q: &[f64], free: bool) -> bool {
        let is_new = self.space.contains(q, f64::MAX) && self.known.insert(key(q, free));
        if is_new {
            self.values[usize::from(free)].extend_from_slice(q);
        }
        is_new
    }

    /// Keeps at most `count` instances. The commoner verdict gives way first, and evenly over time.
    pub(crate) fn shrink_to(&mut self, count: usize) {
        let old = std::mem::replace(self, Self::new(&self.space));
        let [colliding, free] = [false, true].map(|free| old.instances(free).len());
        let colliding_kept = colliding.min((count / 2).max(count.saturating_sub(free)));
        for (free, all, kept) in
            [(false, colliding, colliding_kept), (true, free, free.min(count - colliding_kept))]
        {
            let quota = |index: usize| index as u64 * kept as u64 / all as u64;
            for (_, q) in old.instances(free).enumerate().filter(|(i, _)| quota(i + 1) > quota(*i))
            {
                self.insert(q, free);
            }
        }
    }
}

fn key(q: &[f64], free: bool) -> u64 {
    let mut hasher = foldhash::quality::FixedState::default().build_hasher();
    hasher.write_u8(free.into());
    // The end of a motion differs from its node by rounding.
    q.iter().for_each(|&value| hasher.write_u32((value as f32).to_bits()));
    hasher.finish()
}
