//! Breaking off the making of features and cells.

use std::cell::Cell;

use crate::WcoError;

/// The caller is asked again after this much work: well under a millisecond.
const WORK_BETWEEN_POLLS: usize = 2048;

/// Asks the caller now and then whether to stop.
pub(crate) struct Stop<'a> {
    should_stop: &'a dyn Fn() -> bool,
    /// The work that may be done before it asks again.
    credit: Cell<usize>,
}

impl<'a> Stop<'a> {
    pub(crate) fn new(should_stop: &'a dyn Fn() -> bool) -> Self {
        Self { should_stop, credit: Cell::new(0) }
    }

    /// Counts `work`, in pieces or cells that were looked at.
    #[inline]
    pub(crate) fn after(&self, work: usize) -> Result<(), WcoError> {
        let left = self.credit.get().checked_sub(work);
        self.credit.set(left.unwrap_or(WORK_BETWEEN_POLLS));
        if left.is_none() && (self.should_stop)() { Err(WcoError::Interrupted) } else { Ok(()) }
    }
}
