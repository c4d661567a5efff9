//! What is there to learn? A survey measures each method's gain per work in each region of a scene,
//! and an oracle then plays the best method of each.

use std::error::Error;
use std::sync::{Arc, Mutex, PoisonError};

use pathlore::cspace::{Component, Context, Space};
use pathlore::kinematics::Group;
use pathlore::learn_anc::{AncSettings, Surroundings};
use pathlore::registry::{Parts, Site};
use pathlore::roadmap::{Connection, Finder, Policy, Roadmap, Tactic};
use pathlore::strategies::Anc;
use pathlore::{Problem, Solver};

use super::metered;

/// The survey's seeds, which no reported run has, and the most work for each.
const SEEDS: std::ops::Range<u64> = 2001..2021;
const WORK_PER_RUN: f64 = 200_000.0;
/// A scene is halved this many times, into 8 boxes.
const HALVINGS: usize = 3;
const SURROUNDINGS: usize = 3;
/// With fewer uses in a region, a method's gain there counts as unknown.
const LEAST_USES: f64 = 5.0;

/// What an oracle tells regions apart by.
#[derive(Clone, Copy)]
pub(super) enum Sight {
    /// Nothing: one method serves everywhere.
    Blind,
    /// The box that a node lies in.
    Place,
    /// Its box, and the components around it.
    Surroundings,
}

/// One node's turn in the survey.
struct Use {
    seed: u64,
    place: usize,
    surroundings: usize,
    method: usize,
    gain: f64,
    /// All work since the turn before, sampling included.
    work: f64,
}

/// Runs in which each node's method was drawn blindly.
pub(super) struct Survey {
    uses: Vec<Use>,
}

/// Chooses by a table, or with none at random, and notes what came of it.
struct Player {
    methods: Vec<Box<dyn Policy + Send>>,
    cuts: Vec<(usize, f64, f64)>,
    table: Option<(Sight, Vec<usize>)>,
    finder: Finder,
    turn: Use,
    /// The count of work when this turn began, and when the last ended.
    clock: (f64, f64),
    log: Arc<Mutex<Vec<Use>>>,
}

impl Sight {
    fn region(self, turn: &Use) -> usize {
        match self {
            Self::Blind => 0,
            Self::Place => turn.place,
            Self::Surroundings => turn.place * SURROUNDINGS + turn.surroundings,
        }
    }
}

impl Survey {
    pub(super) fn take(solver: &mut Solver, problem: &Problem) -> Result<Self, Box<dyn Error>> {
        let (own_seed, log) = (solver.options.seed, Arc::<Mutex<Vec<Use>>>::default());
        for seed in SEEDS {
            solver.options.seed = seed;
            let player = Player { log: log.clone(), ..Player::new(solver, problem)? };
            let builder = solver.builder(problem)?.with_policy(Box::new(player));
            metered::solve(solver, ("", problem), builder, WORK_PER_RUN)?;
        }
        solver.options.seed = own_seed;
        let uses = std::mem::take(&mut *log.lock().unwrap_or_else(PoisonError::into_inner));
        Ok(Self { uses })
    }

    /// A policy that takes the best method of each region, and pays nothing for knowing it.
    pub(super) fn oracle(
        &self,
        sight: Sight,
        solver: &Solver,
        problem: &Problem,
    ) -> Result<Box<dyn Policy + Send>, Box<dyn Error>> {
        let table = best_methods(&self.sums(sight, |_| true));
        Ok(Box::new(Player { table: Some((sight, table)), ..Player::new(solver, problem)? }))
    }

    /// How many times more is gained per work with `sight` than blindly. Methods are chosen on half
    /// of the runs and judged on the others, or noise would pass for contrast.
    pub(super) fn contrast(&self, sight: Sight) -> f64 {
        let rate = |sight| {
            let halves = [0, 1].map(|half| self.sums(sight, |turn| turn.seed % 2 == half));
            let [a, b] = [0, 1].map(|half| totals(&halves[half], &best_methods(&halves[1 - half])));
            (a.0 + b.0) / (a.1 + b.1)
        };
        rate(sight) / rate(Sight::Blind)
    }

    /// For each box with any nodes, its number and each method's gain for a thousand checks' work.
    pub(super) fn yields(&self) -> Vec<(usize, Vec<f64>)> {
        let boxes = self.sums(Sight::Place, |_| true).into_iter().enumerate();
        let used = boxes.filter(|(_, methods)| methods.iter().all(|sums| sums.uses > 0.0));
        used.map(|(at, all)| (at, all.iter().map(|it| 1e3 * it.gain / it.work).collect())).collect()
    }

    /// By region and method.
    fn sums(&self, sight: Sight, counts: impl Fn(&Use) -> bool) -> Vec<Vec<Sums>> {
        let methods = vec![Sums::default(); Anc::USUAL_METHODS.len()];
        let mut regions = vec![methods; SURROUNDINGS << HALVINGS];
        for turn in self.uses.iter().filter(|turn| counts(turn)) {
            let Sums { gain, work, uses } = &mut regions[sight.region(turn)][turn.method];
            (*gain, *work, *uses) = (*gain + turn.gain, *work + turn.work, *uses + 1.0);
        }
        regions
    }
}

#[derive(Clone, Copy, Default)]
struct Sums {
    gain: f64,
    work: f64,
    uses: f64,
}

/// The gain and the work, had each region's nodes all been given its method in `table`.
fn totals(regions: &[Vec<Sums>], table: &[usize]) -> (f64, f64) {
    regions.iter().zip(table).fold((0.0, 0.0), |(gain, work), (methods, &method)| {
        let nodes: f64 = methods.iter().map(|sums| sums.uses).sum();
        let (chosen, scale) = (methods[method], nodes / methods[method].uses.max(1.0));
        (gain + scale * chosen.gain, work + scale * chosen.work)
    })
}

/// The method for each region that gives the most gain per work in all, by Dinkelbach's iteration.
fn best_methods(regions: &[Vec<Sums>]) -> Vec<usize> {
    let mut table = vec![0; regions.len()];
    for _ in 0..10 {
        let (gain, work) = totals(regions, &table);
        let worth = |sums: &Sums| (sums.gain - sums.work * gain / work.max(1.0)) / sums.uses;
        for (methods, best) in regions.iter().zip(&mut table) {
            let known = methods.iter().enumerate().filter(|(_, sums)| sums.uses >= LEAST_USES);
            *best = known.max_by(|a, b| worth(a.1).total_cmp(&worth(b.1))).map_or(0, |it| it.0);
        }
    }
    table
}

/// The coordinate and extent of each halving: always of the widest position, or else joint.
fn cuts(space: &Space, positions: &[usize]) -> Vec<(usize, f64, f64)> {
    let extent = |(component, at)| match component {
        _ if !positions.is_empty() && !positions.contains(&at) => None,
        Component::Interval { lower, upper } => Some((at, lower, upper - lower)),
        Component::Circle => Some((at, -std::f64::consts::PI, std::f64::consts::TAU)),
        _ => None,
    };
    let mut axes = Vec::from_iter(space.components().filter_map(extent));
    let halve = |_| {
        let widest = axes.iter_mut().max_by(|a, b| a.2.total_cmp(&b.2))?;
        widest.2 /= 2.0;
        Some(*widest)
    };
    (0..HALVINGS).filter_map(halve).collect()
}

impl Player {
    fn new(solver: &Solver, problem: &Problem) -> Result<Self, Box<dyn Error>> {
        let Problem { robot, joints, state, bounds, .. } = problem;
        let group = Group::new(robot.tree(), joints, state, *bounds)?;
        let (site, mut methods) = (Site::new(problem, &group), Vec::new());
        for name in Anc::USUAL_METHODS {
            methods.push(solver.options.registry().policy(name)?.build(&site, &Parts::default())?);
        }
        let (seed, cuts) = (solver.options.seed, cuts(site.space(), &site.positions()));
        let turn = Use { seed, place: 0, surroundings: 0, method: 0, gain: 0.0, work: 0.0 };
        let (table, finder, clock, log) = Default::default();
        Ok(Self { methods, cuts, table, finder, turn, clock, log })
    }
}

impl Policy for Player {
    fn select(
        &mut self,
        context: &mut Context<'_>,
        map: &Roadmap,
        node: usize,
        out: &mut Vec<usize>,
    ) {
        let (q, work) = (map.configuration(node), context.work);
        let half = |&(at, lower, width): &(usize, f64, f64)| ((q[at] - lower) / width) as usize % 2;
        self.turn.place = self.cuts.iter().map(half).fold(0, |place, half| 2 * place + half);
        self.finder.nearest(context, map, node, AncSettings::default().neighbors, out);
        self.turn.surroundings = Surroundings::of(map, out) as usize;
        out.clear();
        (context.work, self.clock.0) = (work, work.cost());
        self.turn.method = match &self.table {
            Some((sight, table)) => table[sight.region(&self.turn)],
            None => context.random.below(self.methods.len()),
        };
        self.methods[self.turn.method].select(context, map, node, out);
    }

    fn tactic(&mut self) -> Tactic<'_> {
        self.methods[self.turn.method].tactic()
    }

    fn takes_detours(&self) -> bool {
        true
    }

    fn observe(&mut self, _: &Roadmap, connection: &Connection<'_>) {
        let ended = self.clock.0 + connection.work.cost();
        let work = ended - std::mem::replace(&mut self.clock.1, ended);
        let turn = Use { gain: AncSettings::default().gain(connection), work, ..self.turn };
        self.log.lock().unwrap_or_else(PoisonError::into_inner).push(turn);
    }
}
