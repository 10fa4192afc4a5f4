//! Work that an interrupt must not cut in two.

use std::io;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Whether a signal may end the process now.
static IS_FREE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));
/// The signal that has come and waits, or 0.
static WAITING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// Those two belong to the whole process, so threads take turns.
static TURN: Mutex<()> = Mutex::new(());

/// From now on, Ctrl-C and a request to terminate end the process, but wait while files are put in their places.
///
/// It is for a program's `main`, since it cannot be undone. A hang-up is left alone, so that `nohup` works.
///
/// # Errors
/// If the system refuses a handler.
pub fn hold_interrupts() -> io::Result<()> {
    [SIGINT, SIGTERM].into_iter().try_for_each(|signal| {
        flag::register_usize(signal, WAITING.clone(), signal as usize)?;
        flag::register_conditional_default(signal, IS_FREE.clone()).map(drop)
    })
}

/// Does the work, and only then lets a signal that came meanwhile end the process. Calls must not nest.
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    IS_FREE.store(false, SeqCst);
    let outcome = work();
    IS_FREE.store(true, SeqCst);
    if let signal @ 1.. = WAITING.load(SeqCst) {
        _ = low_level::emulate_default_handler(signal as i32);
    }
    outcome
}
