//! Roadmaps that outlast a query.

use std::path::Path;

use pathlore_collision::CheckerSettings;
use pathlore_cspace::{Random, SimdLevel};
use pathlore_formats::Problem;
use pathlore_roadmap::{Builder, FileError, Header, Roadmap, Usage, write_atomically};

use crate::error::Error;
use crate::fingerprints::{check_fit, fingerprints};
use crate::registry::{Kind, Parts, PrmSettings, Site};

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

    /// An empty roadmap for `site`, whose edges the local planner of `parts` is to make.
    pub(crate) fn new(site: &Site<'_>, margins: &CheckerSettings, parts: &Parts) -> Self {
        let mut header = Header::default();
        header.fingerprints = fingerprints(site.problem, margins);
        header.settings.insert(LOCAL.into(), parts.local_spelling());
        header.settings.insert(COORDINATES.into(), site.group.coordinate_names().join("\n"));
        Self { roadmap: Roadmap::with_simd(site.space(), site.simd), header, usage: None }
    }

    pub(crate) fn check_fit(
        &self,
        problem: &Problem,
        margins: &CheckerSettings,
    ) -> Result<(), Error> {
        check_fit(&self.header, problem, margins).map_err(Error::Roadmap)
    }

    /// The name and parameters of the local planner that made its edges.
    pub(crate) fn local(&self) -> &str {
        self.header.settings.get(LOCAL).map_or(Kind::Local.default_name(), String::as_str)
    }

    /// Its randomness depends on its size, or the same seed would draw the same nodes again.
    pub(crate) fn random(&self, seed: u64) -> Random {
        let size = (self.roadmap.node_count() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Random::from_seed(seed ^ size)
    }

    /// Lends the roadmap to a builder, until [`take_back`](Self::take_back).
    pub(crate) fn lend(
        &mut self,
        prm: &PrmSettings,
        site: &Site<'_>,
        parts: &Parts,
    ) -> Result<Builder, Error> {
        let empty = Roadmap::new(self.roadmap.space());
        prm.builder(site, parts, || std::mem::replace(&mut self.roadmap, empty))
    }

    pub(crate) fn take_back(&mut self, builder: Builder) {
        self.usage = builder.usage().cloned();
        self.roadmap = builder.into_roadmap();
    }
}
