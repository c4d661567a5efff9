use std::fmt;
use std::sync::Arc;

/// Tells long work when to stop. The default never rings.
///
/// ```
/// use std::time::{Duration, Instant};
///
/// let deadline = Instant::now() + Duration::from_secs(3600);
/// assert!(!pathlore_cspace::Alarm::new(move || Instant::now() >= deadline).is_ringing());
/// ```
#[derive(Clone, Default)]
pub struct Alarm(Option<Arc<dyn Fn() -> bool + Send + Sync>>);

impl Alarm {
    /// An alarm that rings while `is_due` returns true.
    pub fn new(is_due: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(is_due)))
    }

    /// Whether the work is to stop now. Asking may read the clock.
    #[inline]
    #[must_use]
    pub fn is_ringing(&self) -> bool {
        self.0.as_ref().is_some_and(|is_due| is_due())
    }
}

impl fmt::Debug for Alarm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Alarm").finish_non_exhaustive()
    }
}
