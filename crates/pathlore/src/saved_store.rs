//! Stores of checks that outlast a query.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use pathlore_collision::{Robot, Shape};
use pathlore_cspace::{Context, Filter, Random};
use pathlore_formats::Problem;
use pathlore_learn_ibl::{Ibl, IblTally, Store};
use pathlore_roadmap::{FileError, Header};

use crate::fingerprints::fingerprints;
use crate::prepared::Prepared;
use crate::solver::context;
use crate::{CheckerKind, Error, Options, Solver};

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
}

/// A filter that knows nothing yet, if the options name one.
fn new_filter(options: &Options, robot: &Robot) -> Result<Option<Box<Ibl>>, Error> {
    let Some(mut settings) = options.strategies.filter.clone() else { return Ok(None) };
    if options.checker == CheckerKind::Reference {
        settings.check_micros.get_or_insert_with(|| reference_micros(robot));
    }
    let filter = Ibl::new(settings).map_err(|error| Error::option("filter", error.to_string()))?;
    Ok(Some(Box::new(filter)))
}

/// A rough price for one of the reference checker's checks, in microseconds. It tests each pair of
/// parts, and walks a mesh triangle by triangle.
fn reference_micros(robot: &Robot) -> f64 {
    let parts = (0..robot.tree().links().len()).flat_map(|link| robot.parts(link));
    let triangles = parts.clone().map(|part| match part.shape() {
        Shape::Mesh(mesh) => mesh.triangles().len(),
        _ => 0,
    });
    2.0 + (parts.count() as f64).powi(2) / 100.0 + (triangles.sum::<usize>() as f64).sqrt()
}

/// The filter of a store, for as long as [`Solver::using_store`] lasts.
pub(crate) type Loan = Arc<Mutex<Option<Box<Ibl>>>>;

/// Calls `work` with a run's context. Its filter is a store's, a new one, or none.
pub(crate) fn in_context<T>(
    prepared: &mut Prepared,
    random: &mut Random,
    options: &Options,
    work: impl FnOnce(&mut Context<'_>) -> T,
) -> Result<T, Error> {
    let loan = options.lent_filter.as_deref();
    let mut lent = loan.map(|loan| loan.lock().unwrap_or_else(PoisonError::into_inner));
    let mut own = new_filter(options, &prepared.robot)?;
    let mut filter = lent.as_mut().and_then(|lent| lent.as_deref_mut()).or(own.as_deref_mut());
    let mut context = context(prepared, random, options);
    context.filter = filter.as_deref_mut().map(|filter| filter as &mut dyn Filter);
    let result = work(&mut context);
    prepared.filter_tally = filter.map(Ibl::take_tally);
    Ok(result)
}

impl Solver {
    /// An empty store for `problem`'s robot and scene.
    pub fn new_store(&mut self, problem: &Problem) -> Result<SavedStore, Error> {
        let options = self.options.over(problem)?;
        let loaded = Store::new(&Prepared::get(&mut self.cache, problem, &options)?.space);
        let mut header = Header::default();
        header.fingerprints = fingerprints(problem, &options.collision);
        Ok(SavedStore { header, loaded, filter: None })
    }

    /// Calls `work`, in which the filter starts from `saved` and adds to it. The options must name
    /// the filter `ibl`, and `work` must keep to `problem`'s robot and scene.
    pub fn using_store<T>(
        &mut self,
        problem: &Problem,
        saved: &mut SavedStore,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let options = self.options.over(problem)?;
        let needed = || Error::option("filter", "a store of checks needs the filter `ibl`");
        let fresh = new_filter(&options, &problem.robot)?.ok_or_else(needed)?;
        let fits = saved.header.check(&fingerprints(problem, &options.collision));
        fits.map_err(|fault| Error::Store(fault.to_string()))?;
        let kept = saved.filter.take_if(|kept| kept.settings() == fresh.settings());
        let filter = kept.unwrap_or_else(|| Box::new(fresh.with_store(saved.store().clone())));
        saved.loaded = Store::new(saved.loaded.space());
        // The options carry it, since every run is given them.
        let loan = Arc::new(Mutex::new(Some(filter)));
        let outer = self.options.lent_filter.replace(Arc::clone(&loan));
        let result = work(self);
        self.options.lent_filter = outer;
        saved.filter = loan.lock().unwrap_or_else(PoisonError::into_inner).take();
        result
    }

    /// What the filter did in the last run, if it had one.
    #[must_use]
    pub fn filter_tally(&self) -> Option<IblTally> {
        self.cache.as_ref()?.filter_tally
    }
}
