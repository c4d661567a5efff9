//! Ids by key, a cache line at a time.

/// An entry holds an id in these bits, and a tag of its key in the rest.
pub(super) const ID_BITS: u32 = 24;
const ID_MASK: u32 = (1 << ID_BITS) - 1;
const ENTRIES: usize = 14;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Line {
    entries: [u32; ENTRIES],
    len: u32,
    /// The line with older entries of the same slot, or 0.
    older: u32,
}

/// One line for each slot, and after them the lines that have filled up.
#[derive(Clone, Debug, Default)]
pub(super) struct Buckets {
    lines: Vec<Line>,
    slots: usize,
}

impl Buckets {
    /// With room for about twice `entries`.
    pub(super) fn new(entries: usize) -> Self {
        let slots = (entries / 8).max(1);
        Self { lines: vec![Line::default(); slots], slots }
    }

    #[inline(always)]
    fn place(&self, key: u64) -> (usize, u32) {
        ((((key >> 32) * self.slots as u64) >> 32) as usize, key as u32 & !ID_MASK)
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, key: u64, id: usize) {
        let (slot, tag) = self.place(key);
        if self.lines[slot].len as usize == ENTRIES {
            let older = self.lines.len() as u32;
            let full = std::mem::replace(&mut self.lines[slot], Line { older, ..Line::default() });
            self.lines.push(full);
        }
        let line = &mut self.lines[slot];
        line.entries[line.len as usize] = tag | id as u32;
        line.len += 1;
    }

    /// Appends the ids under all `keys`, with a few strangers. The keys' lines are read in rounds,
    /// so that their cache misses overlap.
    #[inline(always)]
    pub(super) fn gather<const N: usize>(&self, keys: &[u64; N], out: &mut Vec<u32>) {
        let (mut open, mut count) = (keys.map(|key| self.place(key)), N);
        while count > 0 {
            let mut olders = [0; N];
            for index in 0..count {
                olders[index] = self.lines[open[index].0].older as usize;
            }
            for index in 0..std::mem::take(&mut count) {
                let (line, tag) = (&self.lines[open[index].0], open[index].1);
                let mut end = out.len();
                out.extend_from_slice(&line.entries);
                for &entry in &line.entries[..line.len as usize] {
                    out[end] = entry & ID_MASK;
                    end += usize::from(entry & !ID_MASK == tag);
                }
                out.truncate(end);
                open[count] = (olders[index], tag);
                count += usize::from(olders[index] != 0);
            }
        }
    }
}
