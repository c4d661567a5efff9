//! The ensemble: the paper's Algorithm 2.

use foldhash::HashMap;
use pathlore_collision::{Robot, Scene};
use pathlore_cspace::{Context, Marks, Overlay, Random, RoadmapEvent, Sampler, Uniform};
use pathlore_kinematics::{Bounds, Group};
use pathlore_sample::Selector;

use crate::cells::CellId;
use crate::channels::{ChannelGraph, Label, Search};
use crate::stop::Stop;
use crate::workspace::{Bodies, Workspace};
use crate::{Feature, WcoError, WcoSettings};

/// What it takes to file one feature of a milestone, as
/// [`Work::distances`](pathlore_cspace::Work::distances). A cell that a search visits counts as one.
const FILING_WORK: u64 = 4;
/// An aligned sample points at the best of this many cells.
const CELLS_AHEAD: usize = 8;
/// Between two sweeps the run does this many checks' worth of work for each cell.
const WORK_PER_SWEPT_CELL: f64 = 2.0;

/// The Workspace-based Connectivity Oracle (Kurniawati and Hsu, 2006).
///
/// For each feature point of the robot it finds channels of the workspace that join the roadmap's
/// components, and samples configurations that put the feature inside them. Adaptive hybrid
/// sampling chooses among the features and a uniform sampler.
///
/// It serves one roadmap, whose space must be that of its group.
pub struct Wco {
    workspace: Workspace,
    /// One for each feature.
    graphs: Vec<ChannelGraph>,
    /// Sampler 0 is uniform, and sampler i + 1 belongs to feature i.
    selector: Selector,
    search: Search,
    /// By milestone.
    labels: Vec<Label>,
    /// For each milestone, the cell of each feature.
    projections: Vec<Option<CellId>>,
    /// The milestones below this are in the graphs. The others wait until they are connected.
    entered: usize,
    /// The entered milestones of each component. As in the roadmap, a union relabels one side.
    members: HashMap<Label, Vec<usize>>,
    /// The cell of the last sample, and all whose sample earned a reward.
    last_cell: Option<CellId>,
    rewarded: Vec<CellId>,
    /// Its work on channels that is yet to be added to a context's.
    unbooked: u64,
    aligned: f64,
    sweeps: Option<Sweeps>,
}

/// The features take turns to be swept.
#[derive(Default)]
struct Sweeps {
    done: usize,
    /// The context's work at the last one.
    work: f64,
}

/// A path of cells through the workspace, between milestones of different components.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// The point of the robot that it is for.
    pub feature: Feature,
    /// Its cells from end to end, as boxes in the world. They are flat if the robot is planar.
    pub cells: Vec<Bounds>,
}

impl Wco {
    /// Picks `robot`'s features, and cuts up the part of `scene` that `group` can move them in.
    pub fn new(
        robot: &Robot,
        group: &Group,
        scene: &Scene,
        settings: WcoSettings,
    ) -> Result<Self, WcoError> {
        Self::new_interruptible(robot, group, scene, settings, &|| false)
    }

    /// As [`new`](Self::new), but it calls `should_stop` about every millisecond or more often.
    ///
    /// # Errors
    /// [`WcoError::Interrupted`] as soon as that returns true, and otherwise those of `new`.
    pub fn new_interruptible(
        robot: &Robot,
        group: &Group,
        scene: &Scene,
        settings: WcoSettings,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Self, WcoError> {
        let stop = Stop::new(should_stop);
        let workspace = Workspace::new((robot, group, scene), &settings, Bodies::AsSet, &stop)?;
        let selector = Selector::new(1 + workspace.lifts.len(), settings.eta);
        let graph =
            |_| stop.after(workspace.cells.len()).map(|()| ChannelGraph::new(&workspace.cells));
        Ok(Self {
            graphs: workspace.lifts.iter().map(graph).collect::<Result<_, _>>()?,
            selector: selector.map_err(|_| WcoError::BadEta(settings.eta))?,
            search: Search::new(&workspace.cells),
            labels: Vec::new(),
            projections: Vec::new(),
            entered: 0,
            members: HashMap::default(),
            last_cell: None,
            rewarded: Vec::new(),
            unbooked: 0,
            aligned: settings.aligned,
            sweeps: settings.sweeps.then(Sweeps::default),
            workspace,
        })
    }

    /// The feature points.
    pub fn features(&self) -> impl ExactSizeIterator<Item = Feature> {
        self.workspace.lifts.iter().map(|lift| lift.feature)
    }

    /// The probability of choosing the uniform sampler, and then that of each feature's.
    #[must_use]
    pub fn probabilities(&self) -> Vec<f64> {
        self.selector.probabilities()
    }

    /// The number of free cells.
    #[must_use]
    pub fn cell_count(&self) -> usize {
        self.workspace.cells.len()
    }

    /// Whether [`WcoSettings::max_cells`] stopped no halving, so that more would change nothing.
    #[must_use]
    pub fn is_finest(&self) -> bool {
        self.workspace.cells.is_finest
    }

    /// The channels that it samples now. A channel goes when the components at its ends join.
    #[must_use]
    pub fn channels(&self) -> Vec<Channel> {
        let paths = self.features().zip(&self.graphs).flat_map(|(feature, graph)| {
            graph.paths().map(move |path| Channel { feature, cells: self.boxes(path) })
        });
        paths.collect()
    }

    /// The cells of past and present channels in which a sample added a component or joined some.
    #[must_use]
    pub fn rewarded_cells(&self) -> Vec<Bounds> {
        let mut cells = self.rewarded.clone();
        cells.sort_unstable();
        cells.dedup();
        self.boxes(&cells)
    }

    fn boxes(&self, cells: &[CellId]) -> Vec<Bounds> {
        cells.iter().map(|&cell| self.workspace.cells.bounds(cell)).collect()
    }

    /// Labels the cells of the waiting milestones, and seeks channels from them.
    fn enter_milestones(&mut self) {
        for node in self.entered..self.labels.len() {
            let label = self.labels[node];
            self.members.entry(label).or_default().push(node);
            self.for_each_cell(&[node], |graph, cell| graph.add(cell, label));
        }
        // With all of them marked first, each search is short.
        (self.entered..self.labels.len()).for_each(|node| self.seek_channels(node));
        self.entered = self.labels.len();
    }

    /// Sweeps the next feature if that is due, or all of them if it has taken over a roadmap.
    fn sweep(&mut self, context: &mut Context<'_>, has_taken_over: bool) {
        let (Some(sweeps), cells) = (&mut self.sweeps, &self.workspace.cells) else { return };
        let since = (context.work.cost() - sweeps.work).abs();
        let is_due = since >= WORK_PER_SWEPT_CELL * cells.len() as f64;
        let features = self.graphs.len();
        for _ in 0..if has_taken_over { features } else { usize::from(is_due) } {
            if self.members.len() > 1 && !context.is_interrupted() {
                self.graphs[sweeps.done % features].sweep(cells, &mut self.search);
                context.work.distances += self.search.visited() as u64;
            }
            (sweeps.done, sweeps.work) = (sweeps.done + 1, context.work.cost());
        }
    }

    /// Tries once to put `feature` in `cell`.
    fn lift(
        &mut self,
        context: &mut Context<'_>,
        feature: usize,
        cell: CellId,
        out: &mut [f64],
    ) -> bool {
        match self.cell_ahead(context.random, feature, cell) {
            Some(ahead) => self.workspace.align(context, feature, [cell, ahead], out),
            None => self.workspace.lift(context, feature, cell, out).is_some(),
        }
    }

    /// For an aligned sample, a cell of the feature's channels that its body could reach to.
    fn cell_ahead(&self, random: &mut Random, feature: usize, cell: CellId) -> Option<CellId> {
        let Workspace { cells, lifts, .. } = &self.workspace;
        let spine = lifts[feature].spine().filter(|_| self.aligned > 0.0)?;
        (random.unit() < self.aligned).then_some(())?;
        let (covered, reach) = (self.graphs[feature].covered(), 2.0 * spine.spread);
        let misfit = |to: CellId| (cells.center(cell).distance(cells.center(to)) - reach).abs();
        let drawn = (0..CELLS_AHEAD).map(|_| covered[random.below(covered.len())].0);
        let rated = drawn.filter(|&other| other != cell).map(|other| (misfit(other), other));
        rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, best)| best)
    }

    fn seek_channels(&mut self, node: usize) {
        let cells = &self.projections[node * self.graphs.len()..];
        for (graph, cell) in self.graphs.iter_mut().zip(cells) {
            if let Some(cell) = *cell {
                graph.connect(&self.workspace.cells, &mut self.search, cell);
                self.unbooked += self.search.visited() as u64;
            }
        }
    }

    fn merge(&mut self, kept: Label, absorbed: Label) {
        let waiting = self.labels[self.entered..].iter_mut();
        waiting.filter(|label| **label == absorbed).for_each(|label| *label = kept);
        if let Some(nodes) = self.members.remove(&absorbed) {
            self.relabel(&nodes, absorbed, kept);
        }
    }

    fn split(&mut self, nodes: &[usize], new: Label) {
        self.enter_milestones();
        let Some(&old) = nodes.first().and_then(|&node| self.labels.get(node)) else { return };
        self.relabel(nodes, old, new);
        self.members.entry(old).or_default().retain(|&node| self.labels[node] == old);
        nodes.iter().for_each(|&node| self.seek_channels(node));
    }

    fn relabel(&mut self, nodes: &[usize], old: Label, new: Label) {
        nodes.iter().for_each(|&node| self.labels[node] = new);
        self.members.entry(new).or_default().extend(nodes);
        self.for_each_cell(nodes, |graph, cell| graph.relabel(cell, old, new));
        self.for_each_cell(nodes, ChannelGraph::delete_settled_paths);
    }

    /// Calls `visit` for each feature's graph, with the feature's cell at each of `nodes`.
    #[inline]
    fn for_each_cell(&mut self, nodes: &[usize], visit: impl Fn(&mut ChannelGraph, CellId)) {
        for node in nodes {
            let cells = &self.projections[node * self.graphs.len()..];
            for (graph, cell) in self.graphs.iter_mut().zip(cells) {
                cell.inspect(|&cell| visit(graph, cell));
            }
        }
    }
}

impl Sampler for Wco {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        let has_taken_over = self.entered == 0 && self.labels.len() > 1;
        self.enter_milestones();
        self.sweep(context, has_taken_over);
        self.last_cell = None;
        let idle = self.graphs.iter().all(|graph| graph.covered().is_empty());
        if idle {
            return Uniform::default().sample(context, out);
        }
        let drew = match self.selector.choose(context).checked_sub(1) {
            None => Uniform::default().sample(context, out),
            Some(feature) => {
                let covered = self.graphs[feature].covered();
                self.last_cell =
                    covered.get(context.random.below(covered.len())).map(|entry| entry.0);
                self.last_cell.is_some_and(|cell| self.lift(context, feature, cell, out))
            }
        };
        if drew {
            self.selector.drew(out);
        }
        drew
    }

    fn overlays(&self) -> Vec<Overlay> {
        let layer = |name: &str, boxes: Vec<Bounds>| {
            let corners = boxes.iter().map(|cell| [cell.lower.to_array(), cell.upper.to_array()]);
            Overlay::new(name, Marks::Boxes(corners.collect()))
        };
        let covered = self.graphs.iter().flat_map(ChannelGraph::covered);
        let mut open: Vec<CellId> = covered.map(|entry| entry.0).collect();
        open.sort_unstable();
        open.dedup();
        vec![
            layer("cells of open channels", self.boxes(&open)),
            layer("cells of channels that paid", self.rewarded_cells()),
        ]
    }

    fn observe(&mut self, context: &mut Context<'_>, event: &RoadmapEvent<'_>) {
        if self.selector.observe(context, event).is_some() {
            self.rewarded.extend(self.last_cell);
        }
        match *event {
            RoadmapEvent::Milestone { configuration, component, .. } => {
                self.labels.push(component as Label);
                self.unbooked += FILING_WORK * self.graphs.len() as u64;
                self.projections.extend(self.workspace.project(configuration));
            }
            RoadmapEvent::Merged { kept, absorbed, .. } => {
                self.merge(kept as Label, absorbed as Label)
            }
            RoadmapEvent::Split { nodes, component, .. } => self.split(nodes, component as Label),
            _ => self.enter_milestones(),
        }
        context.work.distances += std::mem::take(&mut self.unbooked);
    }
}
