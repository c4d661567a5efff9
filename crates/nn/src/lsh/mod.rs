mod buckets;
mod embedding;
mod hashing;
mod tuning;

use pathlore_cspace::lanes::{Lanes, Simd, dispatch};
use pathlore_cspace::{Metric, Random, SimdLevel, Space};

use self::buckets::{Buckets, ID_BITS};
use self::embedding::{Chord, Embedding};
use self::hashing::{Hashing, TABLES};

/// Below this size a scan is quicker. From here on it retunes each time that it doubles.
const FIRST_TUNING: usize = 512;
/// The number of queries that it tunes on.
const TRIALS: usize = 48;
/// A motion is probed at points this many cell widths apart...
const PROBE_SPACING: f64 = 0.7;
/// ...and no more than this many radians, so that its pieces are nearly straight...
const MAX_TURN: f64 = 0.5;
/// ...but at no more points than this.
const MAX_PROBES: f64 = 256.0;
/// Hashing one point for all tables takes about as long as so many distances.
const HASH_WORK: u64 = 4 * TABLES as u64;

/// A point that an [`Lsh`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The number that [`Lsh::insert`] gave it.
    pub id: usize,
    /// Its distance from the query, with each angle `a` counted as its chord, `2 sin(a / 2)`.
    pub distance: f64,
    /// The fraction of the motion that is nearest it; 0 for a point query.
    pub fraction: f64,
}

/// Approximate neighbours of points and of motions, by p-stable locality-sensitive hashing.
///
/// Each time that it doubles, it sets its cells to the least width at which its recent queries
/// find 94% of their true neighbours. So a query's work grows far slower than the number of points.
///
/// ```
/// use pathlore_cspace::{Random, SimdLevel, Space};
/// use pathlore_nn::Lsh;
///
/// let square = Space::from_limits([(0.0, 1.0); 2])?;
/// let mut index = Lsh::new(&square, 1, SimdLevel::best(), &mut Random::from_seed(1));
/// index.insert(&[0.0, 0.3]);
/// let beside_the_line = index.insert(&[0.5, 0.1]);
///
/// let mut found = Vec::new();
/// index.near_motion(&[0.0, 0.0], &[1.0, 0.0], 1, &mut found);
/// assert_eq!((found[0].id, found[0].fraction), (beside_the_line, 0.5));
/// # Ok::<(), pathlore_cspace::SpaceError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lsh {
    embedding: Embedding,
    simd: SimdLevel,
    k: usize,
    hashing: Hashing,
    /// The width of a cell, or 0 before the first tuning.
    width: f32,
    buckets: Buckets,
    points: Vec<Lanes>,
    /// The last [`TRIALS`] probes, in a ring.
    recent: Vec<Lanes>,
    probes: usize,
    work: u64,
    scratch: Scratch,
}

#[derive(Clone, Debug, Default)]
struct Scratch {
    q: Vec<f64>,
    /// The start, the middle and the end of each piece of a query, where one's end is the next
    /// one's start.
    stations: Vec<Lanes>,
    candidates: Vec<u32>,
    /// A bit for each point, clear between probes.
    seen: Vec<u64>,
}

impl Lsh {
    /// The most points that it can hold.
    pub const CAPACITY: usize = 1 << ID_BITS;

    /// An empty index, which tunes itself for queries of up to `k` neighbours.
    #[must_use]
    pub fn new(space: &Space, k: usize, simd: SimdLevel, random: &mut Random) -> Self {
        let embedding = Embedding::new(space);
        Self {
            hashing: Hashing::new(embedding.axes, random),
            scratch: Scratch { q: vec![0.0; space.coordinate_count()], ..Scratch::default() },
            embedding,
            simd,
            k: k.max(1),
            width: 0.0,
            buckets: Buckets::default(),
            points: Vec::new(),
            recent: Vec::new(),
            probes: 0,
            work: 0,
        }
    }

    /// The number of points.
    #[must_use]
    pub fn len(&self) -> usize {
        self.points.len() / self.embedding.blocks()
    }

    /// Whether there are no points.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// All its work so far, in distances measured or their like.
    #[must_use]
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Adds `q` and returns its id. Ids count up from zero.
    ///
    /// # Panics
    /// If `q` has the wrong length, or the index holds [`CAPACITY`](Self::CAPACITY) points.
    pub fn insert(&mut self, q: &[f64]) -> usize {
        let id = self.len();
        assert!(id < Self::CAPACITY, "the index is full");
        self.embedding.append(q, &mut self.points);
        self.scratch.seen.resize(id / 64 + 1, 0);
        if id >= FIRST_TUNING && id.is_power_of_two() {
            dispatch!(self.simd, simd => self.retune(simd));
        } else if self.width > 0.0 {
            dispatch!(self.simd, simd => self.hash(simd, id));
        }
        id
    }

    /// Replaces `out` by up to `k` points near `q`, nearest first.
    pub fn near_point(&mut self, q: &[f64], k: usize, out: &mut Vec<Hit>) {
        self.scratch.stations.clear();
        self.embedding.append(q, &mut self.scratch.stations);
        self.search(1, 0, k, out);
    }

    /// Replaces `out` by up to `k` points near the straight motion, nearest first. It probes
    /// along the motion, which may curve in the embedding.
    pub fn near_motion(&mut self, from: &[f64], to: &[f64], k: usize, out: &mut Vec<Hit>) {
        let Self { embedding, scratch, .. } = self;
        let spacing =
            if self.width > 0.0 { PROBE_SPACING * f64::from(self.width) } else { f64::MAX };
        let by_length = embedding.space.distance(from, to) / spacing;
        let pieces =
            by_length.max(embedding.turn(from, to) / MAX_TURN).min(MAX_PROBES) as usize + 1;
        scratch.stations.clear();
        for station in 0..=2 * pieces {
            let fraction = station as f64 / (2 * pieces) as f64;
            embedding.space.interpolate(from, to, fraction, &mut scratch.q);
            embedding.append(&scratch.q, &mut scratch.stations);
        }
        self.search(pieces, self.embedding.blocks(), k, out);
    }

    /// `stride` is the distance between stations, in blocks. At 0 they are all one point.
    fn search(&mut self, pieces: usize, stride: usize, k: usize, out: &mut Vec<Hit>) {
        out.clear();
        let (mut scratch, blocks) = (std::mem::take(&mut self.scratch), self.embedding.blocks());
        for piece in (0..pieces).filter(|_| k > 0) {
            let Scratch { stations, candidates, seen, .. } = &mut scratch;
            let station = |index: usize| &stations[(2 * piece + index) * stride..][..blocks];
            let (from, middle, to) = (station(0), station(1), station(2));
            dispatch!(self.simd, simd => {
                self.gather(simd, middle, candidates, seen);
                self.rank(simd, Chord::new(simd, from, to), candidates, (piece, pieces), k, out);
            });
            self.work += candidates.len() as u64 + HASH_WORK;
            if piece == pieces / 2 {
                self.remember(middle);
            }
        }
        out.iter_mut().for_each(|hit| hit.distance = hit.distance.sqrt());
        self.scratch = scratch;
    }

    /// Replaces `out` by the points that share a cell with `probe`, each once.
    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, probe: &[Lanes], out: &mut Vec<u32>, seen: &mut [u64]) {
        out.clear();
        if self.width == 0.0 {
            return out.extend(0..self.len() as u32);
        }
        self.buckets.gather(&self.keys(simd, probe, self.width), out);
        let mut kept = 0;
        for index in 0..out.len() {
            let id = out[index];
            let (word, bit) = (&mut seen[id as usize / 64], 1 << (id % 64));
            out[kept] = id;
            kept += usize::from(*word & bit == 0);
            *word |= bit;
        }
        out.truncate(kept);
        out.iter().for_each(|&id| seen[id as usize / 64] = 0);
    }

    /// Merges the `candidates` of one piece into `out`, whose distances are still squared.
    #[inline(always)]
    fn rank<S: Simd>(
        &self,
        simd: S,
        chord: Chord<'_>,
        candidates: &[u32],
        (piece, pieces): (usize, usize),
        k: usize,
        out: &mut Vec<Hit>,
    ) {
        // A run of points is measured before any is judged, so that their cache misses overlap.
        const RUN: usize = 64;
        let mut measures = [(0.0, 0.0); RUN];
        let blocks = self.embedding.blocks();
        for run in candidates.chunks(RUN) {
            for index in 0..run.len() {
                let point = &self.points[run[index] as usize * blocks..][..blocks];
                measures[index] = chord.measure(simd, point);
            }
            let bound = out.get(k - 1).map_or(f32::INFINITY, |last| last.distance as f32);
            for index in 0..run.len() {
                let (square, along) = measures[index];
                if square < bound {
                    let fraction = (piece as f64 + f64::from(along)) / pieces as f64;
                    keep(
                        out,
                        k,
                        Hit { id: run[index] as usize, distance: square.into(), fraction },
                    );
                }
            }
        }
    }

    fn remember(&mut self, probe: &[Lanes]) {
        let place = self.probes % TRIALS * probe.len();
        match self.recent.get_mut(place..place + probe.len()) {
            Some(old) => old.copy_from_slice(probe),
            None => self.recent.extend_from_slice(probe),
        }
        self.probes += 1;
    }

    #[inline(always)]
    fn embedded(&self, id: usize) -> &[Lanes] {
        let blocks = self.embedding.blocks();
        &self.points[id * blocks..][..blocks]
    }

    #[inline(always)]
    fn keys<S: Simd>(&self, simd: S, point: &[Lanes], width: f32) -> [u64; TABLES] {
        let mut keys = [0; TABLES];
        for (table, key) in keys.iter_mut().enumerate() {
            *key = self.hashing.key(simd, table, point, width);
        }
        keys
    }

    #[inline(always)]
    fn hash<S: Simd>(&mut self, simd: S, id: usize) {
        for key in self.keys(simd, self.embedded(id), self.width) {
            self.buckets.insert(key, id);
        }
        self.work += HASH_WORK;
    }
}

/// Keeps `found` in order and at most `k` long, with each point at its least distance.
#[inline(never)]
fn keep(found: &mut Vec<Hit>, k: usize, hit: Hit) {
    if found.get(k - 1).is_some_and(|last| last.distance <= hit.distance) {
        return;
    }
    match found.iter().position(|other| other.id == hit.id) {
        Some(place) if found[place].distance <= hit.distance => return,
        Some(place) => drop(found.remove(place)),
        None => found.truncate(k - 1),
    }
    found.insert(found.partition_point(|other| other.distance <= hit.distance), hit);
}
