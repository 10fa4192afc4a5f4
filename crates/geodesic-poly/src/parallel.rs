//! Using a second thread only where it pays.

/// Below this many vertices, waking another thread costs more than it saves.
pub(crate) const WORTHWHILE: usize = 2048;

/// Runs both jobs, side by side if they are about `size` vertices and that is many.
pub(crate) fn join<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < WORTHWHILE { (a(), b()) } else { rayon::join(a, b) }
}
