//! Work on other threads, while the caller waits without the GIL and listens for Ctrl-C.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

thread_local! {
    /// The pool of this thread's last call. With one pool for all, callers that ask for one thread each, as Dask's
    /// do, would wait for each other.
    static IDLE: Cell<Option<Pool>> = const { Cell::new(None) };
}

struct Pool {
    inner: Option<ThreadPool>,
    threads: usize,
    process: u32,
}

impl Pool {
    fn take(threads: usize) -> PyResult<Self> {
        let process = std::process::id();
        if let Some(pool) = IDLE.take().filter(|pool| (pool.threads, pool.process) == (threads, process)) {
            return Ok(pool);
        }
        let inner = ThreadPoolBuilder::new().num_threads(threads).build();
        let inner = inner.map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
        Ok(Self { inner: Some(inner), threads, process })
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        // After a fork the threads are gone, and may have left their locks held.
        if self.process != std::process::id() {
            std::mem::forget(self.inner.take());
        }
    }
}

/// Calls `each` for 0 to `count` on `threads` threads (0 for all cores), and `add`s the results to `all` in order, each
/// as soon as those before it are there.
///
/// They end with the first for which `is_last` holds. An exception from a signal handler is returned at once: the
/// calls of `each` that have begun run to their end unseen, so none of the three may touch Python.
pub(crate) fn fold<T: Send + 'static, R: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    count: usize,
    each: impl Fn(usize) -> T + Send + Sync + 'static,
    is_last: fn(&T) -> bool,
    all: R,
    add: fn(&mut R, T),
) -> PyResult<R> {
    let end = Arc::new(AtomicUsize::new(count));
    let shared = end.clone();
    run(py, threads, move || in_order(&shared, each, is_last, all, add)).inspect_err(|_| end.store(0, Relaxed))
}

/// Does one piece of work in the same way.
pub(crate) fn run<R: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce() -> R + Send + 'static,
) -> PyResult<R> {
    let (pool, (sender, receiver)) = (Pool::take(threads)?, channel());
    // Nobody receives after an interrupt.
    pool.inner.as_ref().expect("only a dropped pool is empty").spawn(move || drop(sender.send(work())));
    let wait = move || loop {
        match receiver.recv_timeout(SIGNAL_INTERVAL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))?,
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("a thread of geoleash died")),
        }
    };
    // After an interrupt the pool may be busy for a while, so the next call gets a new one.
    py.detach(wait).inspect(|_| IDLE.set(Some(pool)))
}

/// Each thread takes the next index until `end`. A parallel iterator would start in the middle too, and would let a
/// thread that waits inside one shape pile further shapes on its stack.
fn in_order<T: Send, R: Send>(
    end: &AtomicUsize,
    each: impl Fn(usize) -> T + Sync,
    is_last: fn(&T) -> bool,
    all: R,
    add: fn(&mut R, T),
) -> R {
    let (next, gathered) = (AtomicUsize::new(0), Mutex::new((all, 0, BTreeMap::new())));
    let work = |_| {
        while let Some(index) = Some(next.fetch_add(1, Relaxed)).filter(|&index| index < end.load(Relaxed)) {
            let result = each(index);
            if is_last(&result) {
                end.fetch_min(index + 1, Relaxed);
            }
            let (all, added, early) = &mut *gathered.lock().unwrap_or_else(PoisonError::into_inner);
            early.insert(index, result);
            while let Some(result) = early.remove(added).filter(|_| *added < end.load(Relaxed)) {
                add(all, result);
                *added += 1;
            }
        }
    };
    (0..rayon::current_num_threads().min(end.load(Relaxed))).into_par_iter().with_max_len(1).for_each(work);
    gathered.into_inner().unwrap_or_else(PoisonError::into_inner).0
}
