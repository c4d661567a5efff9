use std::any::Any;

use pathlore_cspace::Filter;

use super::site::Site;
use crate::error::Error;

/// Builds the [`Filter`] of a run.
pub trait FilterStrategy: Send + Sync + 'static {
    /// A filter that knows nothing yet.
    fn build(&self, site: &Site<'_>) -> Result<Box<dyn OwnedFilter>, Error>;
}

/// Any [`Filter`] that borrows nothing, and so can be asked for its type after a run.
pub trait OwnedFilter: Filter + Any + Send {}

impl<F: Filter + Any + Send> OwnedFilter for F {}
