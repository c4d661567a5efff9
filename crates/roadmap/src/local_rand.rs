use pathlore_cspace::Context;

use crate::policies::keep_at_random;
use crate::{Connection, Finder, Policy, Roadmap, Tactic};

/// Screening passes over a node that two edges reach by a way at most this much longer.
const STRETCH: f64 = 2.0;
/// Screened draws lean to the near: chance moves a node down by at most this share of the pool.
const SPREAD: f64 = 0.2;
/// An automatic pool's first, least and greatest size, as multiples of k.
const FIRST_POOL: f64 = 2.0;
const LEAST_POOL: f64 = 1.5;
const MAX_POOL: f64 = 3.0;
/// It widens while a greater share of the attempts succeeds than this, and narrows otherwise.
const WANTED_SUCCESS: f64 = 0.85;
/// How far one node moves the logarithm of its size.
const ADAPTATION: f64 = 0.1;

/// LocalRand(k, k′) of McMahon et al.: k at random from the k′ nearest nodes.
///
/// The paper connects a finished set of samples, as [`Builder::connect_next`](crate::Builder::connect_next)
/// does.
pub struct LocalRand {
    k: usize,
    pool: Pool,
    screening: bool,
    finder: Finder,
    /// Among how many nodes it last looked for other components.
    found: usize,
}

#[derive(Clone, Copy)]
enum Pool {
    Fixed(usize),
    /// As a multiple of k.
    Automatic(f64),
}

impl LocalRand {
    /// `k` of the `pool` nearest, as published. A pool smaller than `k` counts as `k`.
    #[must_use]
    pub fn new(k: usize, pool: usize) -> Self {
        let pool = Pool::Fixed(pool.max(k));
        Self { k, pool, screening: false, finder: Finder::default(), found: 0 }
    }

    /// `k` of a pool that widens while nearly all attempts succeed, and narrows while they don't.
    #[must_use]
    pub fn automatic(k: usize) -> Self {
        Self { pool: Pool::Automatic(FIRST_POOL), ..Self::new(k, k) }
    }

    /// Sets whether it spends its k attempts only where an edge would be of use. Default false.
    ///
    /// It then first tries near nodes in other components, nearest first. Its draws lean to the
    /// near, and pass over pairs that were tried and over nodes that two edges reach well enough.
    #[must_use]
    pub fn with_screening(self, screening: bool) -> Self {
        Self { screening, ..self }
    }

    /// The same policy in another metric than the Euclidean.
    #[must_use]
    pub fn with_finder(self, finder: Finder) -> Self {
        Self { finder, ..self }
    }

    /// The size of the next node's pool, k′.
    #[must_use]
    pub fn pool(&self) -> usize {
        match self.pool {
            Pool::Fixed(pool) => pool,
            Pool::Automatic(multiple) => (multiple * self.k as f64).round() as usize,
        }
    }
}

impl Policy for LocalRand {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        let pool = self.pool();
        if !self.screening {
            self.finder.nearest(context, map, node, pool, out);
            return keep_at_random(context.random, self.k, out);
        }
        // Other components are worth a far try, even where few tries succeed.
        let reach = match self.pool {
            Pool::Fixed(_) => pool,
            Pool::Automatic(_) => (MAX_POOL * self.k as f64) as usize,
        };
        self.finder.nearest(context, map, node, reach, out);
        // They come twice: in order for joining components, and partly shuffled for the draws.
        self.found = out.len();
        out.extend_from_within(..pool.min(self.found));
        let draws = &mut out[self.found..];
        let (mut rank, spread) = (0.0, SPREAD * draws.len() as f64);
        draws.sort_by_cached_key(|_| {
            rank += 1.0;
            (rank + spread * context.random.unit()).to_bits()
        });
    }

    fn tactic(&mut self) -> Tactic<'_> {
        if !self.screening {
            return Tactic::default();
        }
        Tactic { joining: self.found, attempts: Some(self.k), stretch: Some(STRETCH), detour: None }
    }

    fn observe(&mut self, _: &Roadmap, connection: &Connection<'_>) {
        if let Pool::Automatic(multiple) = &mut self.pool
            && !connection.attempted.is_empty()
        {
            let success = connection.successes as f64 / connection.attempted.len() as f64;
            let change = (ADAPTATION * (success - WANTED_SUCCESS)).exp();
            *multiple = (*multiple * change).clamp(LEAST_POOL, MAX_POOL);
        }
    }
}
