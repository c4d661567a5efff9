//! Roadmaps that outlast a query.

use std::path::Path;
use std::time::Instant;

use pathlore_cspace::{Random, SimdLevel, Work};
use pathlore_formats::{Problem, ResultLine};
use pathlore_planners::{Failure, grow};
use pathlore_roadmap::{
    Builder, ConnectionTally, FileError, Header, Roadmap, Usage, write_atomically,
};

use crate::fingerprints::fingerprints;
use crate::prepared::Prepared;
use crate::saved_store::in_context;
use crate::solver::{choices, run};
use crate::strategies::Body;
use crate::{Error, Options, Solver};

/// Keys of a header's settings.
const LOCAL: &str = "local";
const COORDINATES: &str = "coordinates";

/// A roadmap that knows which robot and scene it is for.
///
/// ```
/// use pathlore::{SavedRoadmap, Solver, Status};
///
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("shelf.roadmap");
/// let (problem, mut solver) = (pathlore::scenes::build("shelf")?, Solver::default());
/// let mut roadmap = solver.new_roadmap(&problem)?;
/// solver.grow_roadmap(&problem, &mut roadmap, 500)?;
/// roadmap.save(&file)?;
///
/// let result = solver.solve_on("shelf", &problem, &mut SavedRoadmap::load(&file)?)?;
/// assert!(result.status == Status::Solved && result.certified);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SavedRoadmap {
    roadmap: Roadmap,
    header: Header,
    /// The choices of its last growth. They are not saved.
    usage: Option<Usage>,
}

/// What [`Solver::grow_roadmap`] did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    /// The limit that ended it before it had all its nodes, if any did.
    pub limit: Option<Failure>,
    /// The attempts to join nodes.
    pub tally: ConnectionTally,
    /// All its work.
    pub work: Work,
}

impl SavedRoadmap {
    /// Reads a file. Whether it suits a problem is checked each time that it is used.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, FileError> {
        let (roadmap, header) = Roadmap::load(file, SimdLevel::best())?;
        Ok(Self { roadmap, header, usage: None })
    }

    /// Writes a file. A kill leaves either the old one or the new.
    pub fn save(&self, file: impl AsRef<Path>) -> Result<(), FileError> {
        self.roadmap.save(file, &self.header)
    }

    /// Writes GraphML, with the method of each node that ANC connected in the last growth.
    pub fn save_graphml(&self, file: impl AsRef<Path>) -> Result<(), FileError> {
        let names = self.header.settings.get(COORDINATES).into_iter().flat_map(|all| all.lines());
        let names: Vec<String> = names.map(String::from).collect();
        write_atomically(file, |out| self.roadmap.write_graphml(out, &names, self.usage.as_ref()))
    }

    /// The graph.
    #[must_use]
    pub fn roadmap(&self) -> &Roadmap {
        &self.roadmap
    }

    /// Its fingerprints and settings.
    #[must_use]
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The options for using it on `problem`, with its own local planner.
    fn options(&self, given: &Options, problem: &Problem) -> Result<Options, Error> {
        let mut options = given.layered(problem, true)?;
        let fits = self.header.check(&fingerprints(problem, &options.collision));
        fits.map_err(|fault| Error::Roadmap(fault.to_string()))?;
        let local = self.header.settings.get(LOCAL).map_or("straight", String::as_str);
        let unknown = |cause| Error::Roadmap(format!("the roadmap's local planner: {cause}"));
        options.strategies.set(LOCAL, local).map_err(unknown)?;
        if given.is_given(LOCAL) && given.strategies.local != options.strategies.local {
            return Err(Error::option(
                LOCAL,
                format!("the roadmap's edges were made by `{local}`"),
            ));
        }
        Ok(options)
    }

    /// Lends the roadmap to a builder. The randomness depends on its size, or the same seed would
    /// draw the same nodes again.
    fn lend(&mut self, options: &Options, body: &Body<'_>) -> Result<(Builder, Random), Error> {
        let size = (self.roadmap.node_count() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let empty = Roadmap::new(self.roadmap.space());
        let builder =
            options.strategies.builder(body, || std::mem::replace(&mut self.roadmap, empty))?;
        Ok((builder, Random::from_seed(options.seed ^ size)))
    }

    fn take_back(&mut self, builder: Builder) {
        self.usage = builder.usage().cloned();
        self.roadmap = builder.into_roadmap();
    }
}

impl Solver {
    /// An empty roadmap for `problem`'s robot and scene, and the options' local planner.
    pub fn new_roadmap(&mut self, problem: &Problem) -> Result<SavedRoadmap, Error> {
        let options = self.options.layered(problem, true)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        let mut header = Header::default();
        header.fingerprints = fingerprints(problem, &options.collision);
        header.settings.insert(LOCAL.into(), options.strategies.local.to_string());
        let names = prepared.checker.group().coordinate_names();
        header.settings.insert(COORDINATES.into(), names.join("\n"));
        let roadmap = Roadmap::with_simd(&prepared.space, options.collision.simd);
        Ok(SavedRoadmap { roadmap, header, usage: None })
    }

    /// Grows `saved` until it has `nodes` nodes, or until a limit. The problem's start and goals,
    /// and the planner's own `nodes`, play no part.
    ///
    /// If the options set no limit, it goes on for as long as it still finds nodes.
    pub fn grow_roadmap(
        &mut self,
        problem: &Problem,
        saved: &mut SavedRoadmap,
        nodes: usize,
    ) -> Result<Growth, Error> {
        let options = saved.options(&self.options, problem)?;
        if options.strategies.is_lazy() {
            return Err(Error::option(
                "planner",
                "`lazy-prm` checks edges only for a query; choose `prm`",
            ));
        }
        let limits = &options.planning.limits;
        let limited =
            self.options.is_given("time-limit") || limits.iterations.or(limits.checks).is_some();
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        let (mut builder, mut random) = saved.lend(&options, &Body::new(problem, prepared))?;
        let (limit, work) = in_context(prepared, &mut random, &options, |context| {
            loop {
                let before = builder.roadmap().node_count();
                match grow(context, &mut builder, nodes, &options.planning) {
                    Err(Failure::TimeLimit)
                        if !limited && builder.roadmap().node_count() > before => {}
                    result => break (result.err(), context.work),
                }
            }
        })?;
        let growth = Growth { limit, tally: builder.tally(), work };
        self.choices = choices(problem, prepared, &builder);
        saved.take_back(builder);
        match growth.limit {
            Some(Failure::BadSetting(cause)) => Err(Error::Planner(cause)),
            _ => Ok(growth),
        }
    }

    /// Plans for `problem` on `saved`, which grows if it must and loses any edge that proves to be
    /// blocked. The path is proven like any other.
    pub fn solve_on(
        &mut self,
        name: &str,
        problem: &Problem,
        saved: &mut SavedRoadmap,
    ) -> Result<ResultLine, Error> {
        let began = Instant::now();
        let options = saved.options(&self.options, problem)?;
        let prepared = Prepared::get(&mut self.cache, problem, &options)?;
        let (builder, random) = saved.lend(&options, &Body::new(problem, prepared))?;
        let mut prm = options.strategies.prm(builder);
        let line = run(name, problem, prepared, &mut prm, &options, random, began);
        (self.choices, self.solved_by) = (choices(problem, prepared, prm.builder()), None);
        saved.take_back(prm.into_builder());
        line
    }
}
