//! Stores of checks that outlast a query.

use std::path::Path;

use pathlore_collision::CheckerSettings;
use pathlore_cspace::Space;
use pathlore_formats::Problem;
use pathlore_learn_ibl::{Ibl, Store};
use pathlore_roadmap::{FileError, Header};

use crate::error::Error;
use crate::fingerprints::{check_fit, fingerprints};

/// What the filter `ibl` has learned, with the robot and scene that it holds for.
///
/// ```
/// use pathlore::{SavedStore, Solver};
///
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("shelf.checks");
/// let (problem, mut solver) = (pathlore::scenes::build("shelf")?, Solver::default());
/// solver.options.set("filter", "ibl:adaptive=false")?;
/// let mut store = solver.new_store(&problem)?;
/// solver.using_store(&problem, &mut store, |solver| solver.solve("shelf", &problem))?;
/// store.save(&file)?;
/// assert!(!SavedStore::load(&file)?.store().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SavedStore {
    header: Header,
    /// The instances, until a filter holds them.
    loaded: Store,
    /// The last filter, kept for its index and its thresholds.
    filter: Option<Box<Ibl>>,
}

impl SavedStore {
    /// Reads a file. Whether it suits a problem is checked each time that it is used.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, FileError> {
        let (loaded, header) = Store::load(file)?;
        Ok(Self { header, loaded, filter: None })
    }

    /// Writes a file. A kill leaves either the old one or the new.
    pub fn save(&self, file: impl AsRef<Path>) -> Result<(), FileError> {
        self.store().save(file, &self.header)
    }

    /// The instances.
    #[must_use]
    pub fn store(&self) -> &Store {
        self.filter.as_deref().and_then(Ibl::store).unwrap_or(&self.loaded)
    }

    /// Its fingerprints.
    #[must_use]
    pub fn header(&self) -> &Header {
        &self.header
    }

    pub(crate) fn new(problem: &Problem, margins: &CheckerSettings, space: &Space) -> Self {
        let mut header = Header::default();
        header.fingerprints = fingerprints(problem, margins);
        Self { header, loaded: Store::new(space), filter: None }
    }

    pub(crate) fn check_fit(
        &self,
        problem: &Problem,
        margins: &CheckerSettings,
    ) -> Result<(), Error> {
        check_fit(&self.header, problem, margins).map_err(Error::Store)
    }

    /// Lends the instances to a filter set like `fresh`, until [`take_back`](Self::take_back).
    pub(crate) fn lend(&mut self, fresh: Box<Ibl>) -> Box<Ibl> {
        let kept = self.filter.take_if(|kept| kept.settings() == fresh.settings());
        let filter = kept.unwrap_or_else(|| Box::new(fresh.with_store(self.store().clone())));
        self.loaded = Store::new(self.loaded.space());
        filter
    }

    pub(crate) fn take_back(&mut self, filter: Option<Box<Ibl>>) {
        self.filter = filter;
    }
}
