//! The roadmap that seeds and walks share.

use std::collections::HashSet;

use pathlore_cspace::{Context, Metric, RoadmapEvent, Sampler};
use pathlore_localplan::{MotionCheck, Verdict};
use pathlore_nn::{BoxTree, Neighbor, NeighborIndex};
use pathlore_roadmap::Roadmap;

use super::stride::Stride;

/// A look considers this many of the nearest sites.
const NEIGHBORS: usize = 10;
/// A walk tries this many of them in its own component, and as many in others.
const TRIES: usize = 3;
/// What the search for them counts as, in distances.
const LOOKING_WORK: u64 = 200;
/// A walk begins at the best of this many sites.
const CONTESTANTS: usize = 16;
/// The shares of those that are ends of the query, and that are ends or among the newest sites.
const FAVORITES: (f64, f64) = (0.05, 0.3);
/// A site that is joined to an end of the query counts this many times, as an island may lead nowhere.
const END_FAVOR: f64 = 4.0;

/// A node that looks can find and that walks can begin at. Other nodes are only corners of trails.
pub(super) struct Site {
    pub(super) node: usize,
    /// How many walks have begun here, or are counted as if they had.
    pub(super) walks: u32,
    /// What a walk has learned of the space here.
    pub(super) stride: Option<Box<Stride>>,
    /// The number of the walk that made it.
    pub(super) maker: Option<u64>,
}

impl Site {
    pub(super) fn new(node: usize) -> Self {
        Self { node, walks: 0, stride: None, maker: None }
    }
}

/// A walk that looks around.
#[derive(Clone, Copy)]
pub(super) struct Walker {
    pub(super) number: u64,
    /// A node of its component.
    pub(super) anchor: usize,
    /// Only sites within this distance make its place a known one.
    pub(super) reach: f64,
}

/// What a configuration sees.
#[derive(Default)]
pub(super) struct View {
    /// One node of each other component.
    pub(super) links: Vec<usize>,
    /// Whether a site nearby already stands for this place.
    pub(super) is_known: bool,
}

pub(super) struct Warren {
    pub(super) map: Roadmap,
    pub(super) sites: Vec<Site>,
    /// The sites, in the gauge.
    index: BoxTree,
    /// The number of sites, by component.
    sizes: Vec<u32>,
    /// The edges that are proven, with the lower node first.
    proven: HashSet<(usize, usize)>,
    near: Vec<Neighbor>,
    /// What the sampler is yet to hear of.
    news: Vec<News>,
}

enum News {
    Node { node: usize, component: usize },
    Merge { kept: usize, absorbed: usize },
    Split { nodes: Vec<usize>, component: usize },
}

impl Warren {
    pub(super) fn new(context: &Context<'_>) -> Self {
        Self {
            map: Roadmap::with_simd(context.space, context.simd),
            sites: Vec::new(),
            index: BoxTree::with_simd(&context.gauge, context.simd),
            sizes: Vec::new(),
            proven: HashSet::new(),
            near: Vec::new(),
            news: Vec::new(),
        }
    }

    pub(super) fn add_node(&mut self, q: &[f64]) -> usize {
        let node = self.map.add_node(q);
        self.news.push(News::Node { node, component: self.map.component(node) });
        node
    }

    /// Returns the site's index.
    pub(super) fn add_site(&mut self, site: Site) -> usize {
        *self.size_mut(self.map.component(site.node)) += 1;
        let index = self.index.insert(self.map.configuration(site.node));
        self.sites.push(site);
        index
    }

    pub(super) fn join(&mut self, a: usize, b: usize) {
        let length =
            self.map.space().distance(self.map.configuration(a), self.map.configuration(b));
        if let Some(RoadmapEvent::Merged { kept, absorbed, .. }) = self.map.add_edge(a, b, length) {
            *self.size_mut(kept) += *self.size_mut(absorbed);
            self.news.push(News::Merge { kept, absorbed });
        }
    }

    /// Drops a blocked edge. Its ends become sites, as the way on is likely near them.
    pub(super) fn cut(&mut self, a: usize, b: usize) {
        if let Some(RoadmapEvent::Split { nodes, component, .. }) = self.map.remove_edge(a, b) {
            self.news.push(News::Split { nodes: nodes.to_vec(), component });
        }
        self.add_site(Site::new(a));
        self.add_site(Site::new(b));
        self.sizes.fill(0);
        self.sites.iter().for_each(|site| self.sizes[self.map.component(site.node)] += 1);
    }

    /// Whether every edge along `nodes` is proven. It cuts all that fail, since short steps among
    /// obstacles often do, and a planner is told of only one at a time.
    pub(super) fn prove(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        nodes: &[usize],
    ) -> bool {
        let mut is_whole = true;
        for pair in nodes.windows(2) {
            let (a, b) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            if self.proven.contains(&(a, b)) {
                continue;
            }
            match motions.prove(context, self.map.configuration(a), self.map.configuration(b)) {
                Verdict::Free | Verdict::NoProver => _ = self.proven.insert((a, b)),
                _ if context.is_interrupted() => return false,
                _ => {
                    self.cut(a, b);
                    is_whole = false;
                }
            }
        }
        is_whole
    }

    /// What the free configuration `q` sees. It is a seed, unless a walker stands there.
    pub(super) fn look(
        &mut self,
        context: &mut Context<'_>,
        motions: &mut MotionCheck,
        q: &[f64],
        walker: Option<Walker>,
    ) -> View {
        self.index.k_nearest(q, NEIGHBORS, &mut self.near);
        context.work.distances += LOOKING_WORK;
        let (map, mut view, mut own_tries, mut other_tries) = (&self.map, View::default(), 0, 0);
        for near in &self.near {
            let Site { node, maker, .. } = self.sites[near.id];
            let is_with = |other: usize| map.component(other) == map.component(node);
            let mut sees = || motions.accepts_between(context, q, map.configuration(node));
            match walker {
                Some(Walker { number, anchor, reach }) if is_with(anchor) => {
                    let counts = maker != Some(number) && near.distance <= reach;
                    if counts && !view.is_known && own_tries < TRIES {
                        own_tries += 1;
                        view.is_known = sees();
                    }
                }
                Some(_) if other_tries >= TRIES => {}
                _ if view.links.iter().any(|&link| is_with(link)) => {}
                _ => {
                    other_tries += 1;
                    if sees() {
                        view.links.push(node);
                        view.is_known |= walker.is_none() && other_tries <= TRIES;
                    }
                }
            }
        }
        view
    }

    /// The site for the next walk: likely a fresh one of a small component.
    pub(super) fn choose_site(&self, context: &mut Context<'_>, ends: &[usize]) -> usize {
        let (count, random, mut best) = (self.sites.len(), &mut *context.random, (0.0, 0));
        for _ in 0..CONTESTANTS {
            let index = match random.unit() {
                draw if draw < FAVORITES.0 => ends[random.below(ends.len())],
                draw if draw < FAVORITES.1 => count - 1 - random.below(count.min(CONTESTANTS)),
                _ => random.below(count),
            };
            let Site { node, walks, .. } = self.sites[index];
            let size = f64::from(self.sizes[self.map.component(node)]);
            let is_with =
                |&end: &usize| self.map.component(self.sites[end].node) == self.map.component(node);
            let favor = if ends.iter().any(is_with) { END_FAVOR } else { 1.0 };
            let score = favor * random.unit() / (1.0 + f64::from(walks)) / size.sqrt();
            if score > best.0 {
                best = (score, index);
            }
        }
        best.1
    }

    /// Has a new sampler hear of every node, in place of the news.
    pub(super) fn retell(&mut self) {
        let news = |node| News::Node { node, component: self.map.component(node) };
        self.news = (0..self.map.node_count()).map(news).collect();
    }

    /// Tells `sampler` of the changes since the last call.
    pub(super) fn tell(&mut self, context: &mut Context<'_>, sampler: &mut dyn Sampler) {
        for news in self.news.drain(..) {
            let event = match &news {
                &News::Node { node, component } => {
                    RoadmapEvent::milestone(node, self.map.configuration(node), component)
                }
                &News::Merge { kept, absorbed } => RoadmapEvent::merged(kept, absorbed),
                News::Split { nodes, component } => RoadmapEvent::split(nodes, *component),
            };
            sampler.observe(context, &event);
        }
    }

    fn size_mut(&mut self, component: usize) -> &mut u32 {
        self.sizes.resize(self.sizes.len().max(component + 1), 0);
        &mut self.sizes[component]
    }
}
