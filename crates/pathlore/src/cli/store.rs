//! The option `--store`.

use std::path::Path;

use super::exit::Error;
use super::targets::check_target;
use crate::{Problem, SavedStore, Solver};

/// Calls `work` with the store in `file`, or a new one if there is no such file, and saves it.
/// The second result is that of saving, which must not cost the first.
pub(crate) fn using_store<T>(
    solver: &mut Solver,
    problem: &Problem,
    file: Option<&Path>,
    work: impl FnOnce(&mut Solver) -> Result<T, Error>,
) -> Result<(T, Result<(), Error>), Error> {
    let Some(file) = file else { return Ok((work(solver)?, Ok(()))) };
    check_target(file)?;
    let mut store =
        if file.exists() { SavedStore::load(file)? } else { solver.new_store(problem)? };
    let result = solver.using_store(problem, &mut store, |solver| Ok(work(solver)));
    let value = result.map_err(|error| match error {
        crate::Error::Store(cause) => Error::Usage(format!("{}: {cause}", file.display())),
        error => error.into(),
    })??;
    if let Some(reason) = solver.filter_tally().and_then(|tally| tally.stood_aside) {
        eprintln!(
            "warning: the filter stood aside, as {reason}, and stored little or nothing; \
             `--filter ibl:adaptive=false` makes it take part"
        );
    }
    Ok((value, store.save(file).map_err(Error::from)))
}
