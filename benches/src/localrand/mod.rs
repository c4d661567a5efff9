//! The study of McMahon et al.: sample all nodes, connect them by one policy, and judge the roadmap.

mod building;
mod tables;

use std::cell::RefCell;
use std::collections::HashMap;
use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use pathlore::cspace::{Metric, Random};
use pathlore::kinematics::Group;
use pathlore::localplan::{StraightLine, SweptVolume};
use pathlore::roadmap::{Builder, Finder, KClosest, KRandom, LocalRand, Policy, Roadmap};
use pathlore::{Problem, ResultLine, Solver, Status};
use pathlore_bench::{Contender, Outcome, ProblemSet, Refusal, Runner, Settings, Trial};

pub(crate) use self::building::Building;
use crate::study::{invalid, load, micros_since, take};

/// The contender `localrand`. Its settings are `nodes`, `swept` (a flag), `k`, and `pool`: k for
/// k-closest, 0 for k-random, and else LocalRand's k′. Others are options of `pathlore plan`.
#[derive(Default)]
pub(crate) struct Study {
    /// All policies take their turns on one scene and seed, and share this.
    last: RefCell<Option<Nodes>>,
}

struct Design {
    nodes: usize,
    swept: bool,
    k: usize,
    pool: usize,
    /// All settings but the policy's.
    scene_settings: Settings,
}

/// The nodes of one scene and seed, with what depends on them alone.
struct Nodes {
    key: (String, u64, Settings),
    unconnected: Roadmap,
    all_pairs: Roadmap,
    /// The swept volumes, and the microseconds that they took.
    swept: Option<(Arc<Table>, f64)>,
}

/// A metric's distances between all the nodes.
struct Table {
    /// By the bits of a node's first two coordinates.
    rows: HashMap<[u64; 2], usize>,
    distances: Vec<f64>,
}

impl Table {
    fn new(roadmap: &Roadmap, metric: &impl Metric) -> Self {
        let (count, at) = (roadmap.node_count(), |node| roadmap.configuration(node));
        let pairs = (0..count).flat_map(|a| (0..=a).map(move |b| (a, b)));
        let distances = pairs.map(|(a, b)| metric.distance(at(a), at(b))).collect();
        Self { rows: (0..count).map(|node| (Self::key(at(node)), node)).collect(), distances }
    }

    fn key(q: &[f64]) -> [u64; 2] {
        [q[0].to_bits(), q[1].to_bits()]
    }

    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        let (a, b) = (self.rows[&Self::key(a)], self.rows[&Self::key(b)]);
        self.distances[a.max(b) * (a.max(b) + 1) / 2 + a.min(b)]
    }
}

impl Contender for Study {
    fn name(&self) -> &str {
        "localrand"
    }

    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    fn load(&self, set: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut settings = settings.clone();
        let missing = || invalid("the study needs the settings `nodes`, `k` and `pool`");
        let k = take(&mut settings, "k")?.ok_or_else(missing)?;
        let pool = take(&mut settings, "pool")?.ok_or_else(missing)?;
        let scene_settings = settings.clone();
        let nodes = take(&mut settings, "nodes")?.ok_or_else(missing)?;
        let swept = take(&mut settings, "swept")?.unwrap_or(false);
        let design = Design { nodes, swept, k, pool, scene_settings };
        let (problem, mut solver) = load(set, &settings)?;
        Ok(Box::new(move |trial| {
            solver.options.seed = trial.seed;
            let key = (trial.problem.name.clone(), trial.seed, design.scene_settings.clone());
            let nodes = match self.last.take() {
                Some(nodes) if nodes.key == key => nodes,
                _ => design.sample(&mut solver, &problem, trial, key)?,
            };
            let outcome = design.connect(&mut solver, &problem, trial, &nodes);
            self.last.replace(Some(nodes));
            outcome
        }))
    }
}

impl Design {
    fn sample(
        &self,
        solver: &mut Solver,
        problem: &Problem,
        trial: &Trial<'_>,
        key: (String, u64, Settings),
    ) -> Result<Nodes, Box<dyn Error>> {
        let (mut builder, began) = (solver.builder(problem)?, Instant::now());
        let all_pairs = solver.using_context(problem, |context, motions| {
            while builder.roadmap().node_count() < self.nodes {
                builder.sample(context);
                if trial.time_limit.is_some_and(|limit| began.elapsed() > limit) {
                    return Err("the time ran out while sampling");
                }
            }
            Ok(builder.all_pairs(context, motions))
        })??;
        let unconnected = builder.into_roadmap();
        let group =
            Group::new(problem.robot.tree(), &problem.joints, &problem.state, problem.bounds)?;
        let swept = self.swept.then(|| {
            let metric = SweptVolume::new(&problem.robot, &group, StraightLine::default());
            let began = Instant::now();
            (Arc::new(Table::new(&unconnected, &metric)), micros_since(began))
        });
        Ok(Nodes { key, unconnected, all_pairs, swept })
    }

    fn connect(
        &self,
        solver: &mut Solver,
        problem: &Problem,
        trial: &Trial<'_>,
        nodes: &Nodes,
    ) -> Result<Outcome, Box<dyn Error>> {
        let mut line = ResultLine::new(&trial.problem.name, Status::Solved);
        let mut finder = Finder::default();
        if let Some((table, micros)) = nodes.swept.clone().filter(|_| self.pool > 0) {
            finder = Finder::scan(Box::new(move |a: &[f64], b: &[f64]| table.distance(a, b)));
            line.micros.setup = micros;
        }
        let policy: Box<dyn Policy + Send> = match self.pool {
            0 => Box::new(KRandom::new(self.k)),
            pool if pool == self.k => Box::new(KClosest::new(self.k).with_finder(finder)),
            pool => Box::new(LocalRand::new(self.k, pool).with_finder(finder)),
        };
        let mut builder = Builder::new(nodes.unconnected.clone()).with_policy(policy);
        line.micros.plan = solver.using_context(problem, |context, motions| {
            // Not the numbers that placed the nodes.
            *context.random = Random::from_seed(!trial.seed);
            let began = Instant::now();
            builder.connect_all(context, motions);
            micros_since(began)
        })?;
        let (roadmap, tally) = (builder.roadmap(), builder.tally());
        (line.nodes, line.checks) = (Some(self.nodes as u64), Some(tally.checks));
        Ok(Outcome::from(line)
            .with_metric("edges", roadmap.edge_count() as f64)
            .with_metric("success %", 100.0 * tally.success_rate())
            .with_metric("connectivity %", 100.0 * roadmap.connectivity(&nodes.all_pairs))
            .with_metric("diameter", roadmap.diameter()))
    }
}
