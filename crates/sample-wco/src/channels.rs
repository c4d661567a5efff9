//! One feature's channel graph: lines 9 to 13 of the paper's Algorithm 1.

use smallvec::SmallVec;

use crate::cells::{CellId, Cells};

/// Stands for no terminal.
const NONE: u32 = u32::MAX;

/// The label of a roadmap's component.
pub(crate) type Label = u32;

/// A cell that holds projected milestones.
#[derive(Default)]
struct Terminal {
    /// Its label set in rising order, with the number of milestones that bear each label.
    labels: SmallVec<[(Label, u32); 2]>,
    /// The paths that end here.
    paths: SmallVec<[u32; 4]>,
}

/// Paths of cells between terminals whose label sets differ.
pub(crate) struct ChannelGraph {
    /// By cell, its index in `terminals`.
    terminal_of: Vec<u32>,
    terminals: Vec<Terminal>,
    /// A deleted path is empty, and listed in `vacant`.
    paths: Vec<Vec<CellId>>,
    vacant: Vec<u32>,
    /// The cells on paths, each with the number of paths that it is on.
    covered: Vec<(CellId, u32)>,
    /// By cell, its index in `covered`.
    place_of: Vec<u32>,
}

/// Scratch space for breadth-first searches, which all features share.
pub(crate) struct Search {
    /// By cell, the number of the last search that reached it.
    reached: Vec<u64>,
    number: u64,
    /// Cells in the order reached, each with the index of the one before it.
    queue: Vec<(CellId, u32)>,
    path: Vec<CellId>,
}

impl Search {
    /// How many cells the last search came to.
    pub(crate) fn visited(&self) -> usize {
        self.queue.len()
    }

    pub(crate) fn new(cells: &Cells) -> Self {
        Self { reached: vec![0; cells.len()], number: 0, queue: Vec::new(), path: Vec::new() }
    }
}

impl ChannelGraph {
    pub(crate) fn new(cells: &Cells) -> Self {
        let (terminals, paths, vacant, covered) = Default::default();
        let (terminal_of, place_of) = (vec![NONE; cells.len()], vec![NONE; cells.len()]);
        Self { terminal_of, terminals, paths, vacant, covered, place_of }
    }

    /// The cells inside channels, each once, with the number of paths through it.
    #[inline]
    pub(crate) fn covered(&self) -> &[(CellId, u32)] {
        &self.covered
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &[CellId]> {
        self.paths.iter().filter(|path| !path.is_empty()).map(Vec::as_slice)
    }

    /// Notes a milestone of the component `label` in `cell`.
    #[inline]
    pub(crate) fn add(&mut self, cell: CellId, label: Label) {
        let terminal = &mut self.terminal_of[cell as usize];
        if *terminal == NONE {
            *terminal = self.terminals.len() as u32;
            self.terminals.push(Terminal::default());
        }
        if self.terminals[*terminal as usize].add(label) {
            self.delete_settled_paths(cell);
            self.cut_paths(cell);
        }
    }

    /// Moves one milestone in `cell` to another component. Call
    /// [`delete_settled_paths`](Self::delete_settled_paths) once all have moved.
    #[inline]
    pub(crate) fn relabel(&mut self, cell: CellId, old: Label, new: Label) {
        let terminal = &mut self.terminals[self.terminal_of[cell as usize] as usize];
        terminal.labels.retain(|(label, count)| {
            *count -= u32::from(*label == old);
            *count > 0
        });
        terminal.add(new);
    }

    /// Deletes the paths from the terminal `cell` whose ends have the same label set.
    #[inline]
    pub(crate) fn delete_settled_paths(&mut self, cell: CellId) {
        for index in (0..self.terminal(cell).paths.len()).rev() {
            let path = self.terminal(cell).paths[index];
            let (first, last) = self.ends(path);
            if !self.differ(first, last) {
                self.delete(path);
            }
        }
    }

    /// Adds the shortest path from the terminal `from` to the nearest other, if their label sets
    /// differ. Of several that are equally near, it prefers one that differs.
    #[inline]
    pub(crate) fn connect(&mut self, cells: &Cells, search: &mut Search, from: CellId) {
        search.number += 1;
        search.reached[from as usize] = search.number;
        search.queue.clear();
        search.queue.push((from, 0));
        let (mut layer, mut found) = (0..1, false);
        while !found && !layer.is_empty() {
            for before in layer.clone() {
                for &cell in cells.neighbors(search.queue[before].0) {
                    if self.terminal_of[cell as usize] == NONE {
                        let last =
                            std::mem::replace(&mut search.reached[cell as usize], search.number);
                        if last != search.number && !found {
                            search.queue.push((cell, before as u32));
                        }
                    } else if cell != from {
                        found = true;
                        if self.differ(from, cell) && !self.joins(from, cell) {
                            let back = std::iter::successors(Some(before), |&index| {
                                (index > 0).then(|| search.queue[index].1 as usize)
                            });
                            search.path.clear();
                            search.path.push(cell);
                            search.path.extend(back.map(|index| search.queue[index].0));
                            return self.insert(&search.path);
                        }
                    }
                }
            }
            layer = layer.end..search.queue.len();
        }
    }

    /// Adds a path wherever the surroundings of two terminals with no label in common meet.
    ///
    /// [`connect`](Self::connect) misses a passage that is longer than the way from its mouth to
    /// the next terminal on the same side.
    pub(crate) fn sweep(&mut self, cells: &Cells, search: &mut Search) {
        // By cell, the nearest terminal and the next cell on the way there.
        let mut way = vec![(NONE, NONE); cells.len()];
        search.queue.clear();
        for (cell, _) in (0..).zip(&self.terminal_of).filter(|(_, terminal)| **terminal != NONE) {
            way[cell as usize] = (cell, NONE);
            search.queue.push((cell, 0));
        }
        let mut done = 0;
        while let Some(&(from, _)) = search.queue.get(done) {
            done += 1;
            let own = way[from as usize].0;
            for &to in cells.neighbors(from) {
                let other = way[to as usize].0;
                if other == NONE {
                    way[to as usize] = (own, from);
                    search.queue.push((to, 0));
                } else if other != own && self.are_apart(own, other) && !self.joins(own, other) {
                    let next = |&cell: &CellId| Some(way[cell as usize].1).filter(|&it| it != NONE);
                    search.path.clear();
                    search.path.extend(std::iter::successors(Some(from), next));
                    search.path.reverse();
                    search.path.extend(std::iter::successors(Some(to), next));
                    self.insert(&search.path);
                }
            }
        }
    }

    fn are_apart(&self, a: CellId, b: CellId) -> bool {
        let (a, b) = (&self.terminal(a).labels, &self.terminal(b).labels);
        a.iter().all(|a| b.iter().all(|b| a.0 != b.0))
    }

    /// Cuts each path that runs through the terminal `cell`, and keeps the parts whose ends differ.
    ///
    /// A stretch of a path between two terminals is a path of the graph too, so line 10 applies.
    fn cut_paths(&mut self, cell: CellId) {
        let through = self.covered.get(self.place_of[cell as usize] as usize);
        if through.is_none_or(|&(_, count)| count as usize == self.terminal(cell).paths.len()) {
            return;
        }
        for path in 0..self.paths.len() {
            let place = self.paths[path].iter().position(|&other| other == cell);
            let Some(place) = place.filter(|&at| at > 0 && at + 1 < self.paths[path].len()) else {
                continue;
            };
            let whole = self.paths[path].clone();
            self.delete(path as u32);
            for part in [&whole[..=place], &whole[place..]] {
                let (first, last) = (part[0], part[part.len() - 1]);
                if self.differ(first, last) && !self.joins(first, last) {
                    self.insert(part);
                }
            }
        }
    }

    #[inline]
    fn terminal(&self, cell: CellId) -> &Terminal {
        &self.terminals[self.terminal_of[cell as usize] as usize]
    }

    #[inline]
    fn differ(&self, a: CellId, b: CellId) -> bool {
        let (a, b) = (&self.terminal(a).labels, &self.terminal(b).labels);
        a.len() != b.len() || a.iter().zip(b).any(|(a, b)| a.0 != b.0)
    }

    fn ends(&self, path: u32) -> (CellId, CellId) {
        let path = &self.paths[path as usize];
        (path[0], path[path.len() - 1])
    }

    fn joins(&self, a: CellId, b: CellId) -> bool {
        self.terminal(a).paths.iter().any(|path| self.terminal(b).paths.contains(path))
    }

    fn insert(&mut self, cells: &[CellId]) {
        let path = self.vacant.pop().unwrap_or_else(|| {
            self.paths.push(Vec::new());
            self.paths.len() as u32 - 1
        });
        self.paths[path as usize].extend_from_slice(cells);
        for end in [cells[0], cells[cells.len() - 1]] {
            self.terminals[self.terminal_of[end as usize] as usize].paths.push(path);
        }
        for &cell in cells {
            let place = &mut self.place_of[cell as usize];
            if *place == NONE {
                *place = self.covered.len() as u32;
                self.covered.push((cell, 0));
            }
            self.covered[*place as usize].1 += 1;
        }
    }

    fn delete(&mut self, path: u32) {
        for end in <[CellId; 2]>::from(self.ends(path)) {
            let terminal = &mut self.terminals[self.terminal_of[end as usize] as usize];
            terminal.paths.retain(|other| *other != path);
        }
        for cell in self.paths[path as usize].drain(..) {
            let place = self.place_of[cell as usize] as usize;
            self.covered[place].1 -= 1;
            if self.covered[place].1 == 0 {
                self.covered.swap_remove(place);
                self.place_of[cell as usize] = NONE;
                if let Some(&(moved, _)) = self.covered.get(place) {
                    self.place_of[moved as usize] = place as u32;
                }
            }
        }
        self.vacant.push(path);
    }
}

impl Terminal {
    /// Counts a milestone, and returns whether its label is new here.
    #[inline]
    fn add(&mut self, label: Label) -> bool {
        let place = self.labels.binary_search_by_key(&label, |entry| entry.0);
        match place {
            Ok(place) => self.labels[place].1 += 1,
            Err(place) => self.labels.insert(place, (label, 1)),
        }
        place.is_err()
    }
}
