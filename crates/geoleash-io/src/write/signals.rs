//! Work that an interrupt must not cut in two.
//!
//! Blocking the signals would not do, since any other thread could take them. The crates that catch them cannot give
//! them back, and so would change the program around us for good.

#![expect(unsafe_code, reason = "the standard library has no signals")]

use std::ffi::c_int;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

/// The requests to stop: from the keyboard, from another program, and from a terminal that closes.
#[cfg(unix)]
const SIGNALS: [c_int; 4] = [libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [c_int; 2] = [libc::SIGINT, libc::SIGTERM];

/// A bit for each signal that has come and waits.
static WAITING: AtomicU64 = AtomicU64::new(0);
/// Handlers belong to the whole process, so threads take turns.
static TURN: Mutex<()> = Mutex::new(());

/// Does the work, and only then lets a signal that came meanwhile have its usual effect. Calls must not nest.
pub(super) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let _held = Held(SIGNALS.map(|signal| exchange(signal, noting())));
    work()
}

/// The handlers to put back.
struct Held([Handler; SIGNALS.len()]);

impl Drop for Held {
    fn drop(&mut self) {
        SIGNALS.into_iter().zip(self.0).for_each(|(signal, handler)| _ = exchange(signal, handler));
        let waiting = WAITING.swap(0, Ordering::SeqCst);
        for signal in SIGNALS.into_iter().filter(|signal| waiting & (1 << signal) != 0) {
            // SAFETY: any signal may be raised at any time.
            unsafe { libc::raise(signal) };
        }
    }
}

extern "C" fn note(signal: c_int) {
    WAITING.fetch_or(1 << signal, Ordering::SeqCst);
}

#[cfg(unix)]
type Handler = libc::sigaction;
#[cfg(not(unix))]
type Handler = libc::sighandler_t;

#[cfg(unix)]
fn noting() -> Handler {
    // SAFETY: all zeros are a valid action, which blocks no other signal.
    let mut action: Handler = unsafe { std::mem::zeroed() };
    (action.sa_sigaction, action.sa_flags) = (note as *const () as libc::sighandler_t, libc::SA_RESTART);
    action
}

#[cfg(not(unix))]
fn noting() -> Handler {
    note as *const () as Handler
}

/// Installs a handler, and returns the one before.
fn exchange(signal: c_int, handler: Handler) -> Handler {
    // SAFETY: the handler is one that was installed before, or `note`, which touches only an atomic.
    unsafe {
        #[cfg(unix)]
        {
            let mut before = handler;
            libc::sigaction(signal, &handler, &mut before);
            before
        }
        #[cfg(not(unix))]
        libc::signal(signal, handler)
    }
}
