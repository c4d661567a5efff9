//! The choice of the cells' width, by trial.

use pathlore_cspace::lanes::{Lanes, Simd};

use super::buckets::Buckets;
use super::embedding::Chord;
use super::hashing::TABLES;
use super::{Lsh, TRIALS};
use crate::collect::{Collector, KNearest};

/// The share of true neighbours that the trials must find.
const RECALL: f64 = 0.94;
/// The width is sought within this many octaves of the neighbours' mean distance...
const OCTAVES: f32 = 4.0;
/// ...by so many halvings.
const HALVINGS: u32 = 7;

impl Lsh {
    /// Finds the true neighbours of recent queries by a scan, takes the least width that finds
    /// them too, and hashes all points anew.
    #[inline(always)]
    pub(super) fn retune<S: Simd>(&mut self, simd: S) {
        let (count, blocks) = (self.len(), self.embedding.blocks());
        let (mut trials, mut total) = (Vec::<(Vec<Lanes>, Vec<usize>)>::new(), 0.0);
        for trial in 0..TRIALS {
            // Where queries are lacking, stored points stand in, and don't count themselves.
            let (query, own) = match self.recent.get(trial * blocks..(trial + 1) * blocks) {
                Some(query) => (query, usize::MAX),
                None => (self.embedded(trial * count / TRIALS), trial * count / TRIALS),
            };
            let (chord, mut found) = (Chord::new(simd, query, query), Vec::new());
            let mut nearest = KNearest { k: self.k, found: &mut found };
            for id in (0..count).filter(|&id| id != own) {
                nearest.offer(id, f64::from(chord.measure(simd, self.embedded(id)).0));
            }
            total += found.last().map_or(0.0, |furthest| furthest.distance.sqrt() as f32);
            trials.push((query.to_vec(), found.iter().map(|it| it.id).collect()));
        }
        let scale = (total / TRIALS as f32).max(1e-6 * self.embedding.space.diameter() as f32);
        let (mut lower, mut upper) = (-OCTAVES, OCTAVES);
        for _ in 0..HALVINGS {
            let middle = 0.5 * (lower + upper);
            let enough = self.recall(simd, &trials, scale * middle.exp2()) >= RECALL;
            *(if enough { &mut upper } else { &mut lower }) = middle;
        }
        self.width = (scale * upper.exp2()).max(1e-20);
        self.buckets = Buckets::new(count * TABLES);
        for id in 0..count {
            self.hash(simd, id);
        }
        self.work += (TRIALS * count + HALVINGS as usize * TRIALS * self.k * TABLES) as u64;
    }

    #[inline(always)]
    fn recall<S: Simd>(&self, simd: S, trials: &[(Vec<Lanes>, Vec<usize>)], width: f32) -> f64 {
        let (mut found, mut all) = (0, 0);
        for (query, neighbors) in trials {
            let keys = self.keys(simd, query, width);
            for &id in neighbors {
                all += 1;
                for (table, &key) in keys.iter().enumerate() {
                    if self.hashing.key(simd, table, self.embedded(id), width) == key {
                        found += 1;
                        break;
                    }
                }
            }
        }
        f64::from(found) / f64::from(all.max(1))
    }
}
