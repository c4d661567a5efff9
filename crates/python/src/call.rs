//! One call that runs without the GIL, and that an exception or Ctrl-C can stop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::time::Instant;

use pathlore::planners::Cancellation;
use pyo3::prelude::*;

use crate::pool::lock;

/// The milliseconds between two looks at Python's signals, each of which must wait for the GIL.
const POLL_MILLIS: u64 = 20;

#[derive(Clone)]
pub(crate) struct Call(Arc<State>);

struct State {
    began: Instant,
    /// Only this thread can run Python's handlers of signals, and only if it is the main one.
    thread: ThreadId,
    /// In milliseconds since it began.
    next_poll: AtomicU64,
    has_failed: AtomicBool,
    exception: Mutex<Option<PyErr>>,
}

impl Call {
    pub(crate) fn new() -> Self {
        let (began, thread, next_poll) =
            (Instant::now(), thread::current().id(), POLL_MILLIS.into());
        Self(Arc::new(State {
            began,
            thread,
            next_poll,
            has_failed: false.into(),
            exception: Mutex::default(),
        }))
    }

    pub(crate) fn cancellation(&self) -> Cancellation {
        let call = self.clone();
        Cancellation::polling(move || call.should_stop())
    }

    pub(crate) fn should_stop(&self) -> bool {
        let State { began, thread, next_poll, has_failed, .. } = &*self.0;
        let now = began.elapsed().as_millis() as u64;
        if now >= next_poll.load(Ordering::Relaxed) && thread::current().id() == *thread {
            let is_main = self.back(|py| {
                py.check_signals()?;
                let threading = py.import("threading")?;
                Ok(threading
                    .call_method0("current_thread")?
                    .is(&threading.call_method0("main_thread")?))
            });
            next_poll.store(
                if is_main == Some(true) { now + POLL_MILLIS } else { u64::MAX },
                Ordering::Relaxed,
            );
        }
        has_failed.load(Ordering::Relaxed)
    }

    /// Calls back into Python, unless that has failed before. The first exception is kept.
    pub(crate) fn back<T>(&self, work: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
        if self.0.has_failed.load(Ordering::Relaxed) {
            return None;
        }
        // A daemon thread may outlive the interpreter.
        let outcome = Python::try_attach(|py| {
            work(py).map_err(|error| _ = lock(&self.0.exception).get_or_insert(error))
        });
        let value = outcome.and_then(Result::ok);
        self.0.has_failed.fetch_or(value.is_none(), Ordering::Relaxed);
        value
    }

    /// What `work` gives without the GIL, or else the exception that stopped it.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let result = py.detach(work);
        lock(&self.0.exception).take().map_or(result, Err)
    }
}
