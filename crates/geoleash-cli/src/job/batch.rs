//! Many shapes at once: in parallel, in order, and in bounded memory.
//!
//! The calling thread reads shapes into batches and writes results, while the pool works on the batches between.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};

use geoleash_io::{Dataset, Item, Result, Shape};
use rayon::ThreadPool;

/// A batch is sent off at this many vertices: a few milliseconds of work.
const BATCH: usize = 2000;
/// What a shape costs apart from its vertices, in vertices.
const OVERHEAD: usize = 30;
/// Batches under way for each thread. More than a few keep the others busy while the oldest is slow.
const DEPTH: usize = 8;
/// Vertices under way beyond which only one batch for each thread is allowed.
const VERTICES: usize = 2_000_000;

/// Calls `work` for each item on the pool, and `emit` with each result, in the items' order, on this thread.
pub(crate) fn map_in_order<T: Send>(
    pool: &ThreadPool,
    dataset: Dataset,
    work: impl Fn(Item) -> T + Sync,
    mut emit: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let (threads, is_abandoned) = (pool.current_num_threads(), &AtomicBool::new(false));
    // With few shapes, each may be slow for its size: a thousand sections of a rectangle.
    let batch_size = if dataset.count() < 64 * threads { 0 } else { BATCH };
    let work = &work;
    pool.in_place_scope_fifo(|scope| {
        let mut under_way: VecDeque<(Receiver<Vec<T>>, usize)> = VecDeque::new();
        // Sends a batch off, then takes results until at most `most` batches are left.
        let mut exchange = |batch: Vec<Item>, weight: usize, most: usize| {
            let (sender, receiver) = channel();
            scope.spawn_fifo(move |_| {
                let wanted = batch.into_iter().take_while(|_| !is_abandoned.load(Ordering::Relaxed));
                // The receiver is gone only if the output has failed.
                let _ = sender.send(wanted.map(work).collect());
            });
            under_way.push_back((receiver, weight));
            loop {
                let is_heavy = under_way.iter().map(|batch| batch.1).sum::<usize>() > VERTICES;
                let is_full = under_way.len() > if is_heavy { most.min(threads) } else { most };
                let Some((receiver, _)) = under_way.pop_front_if(|_| is_full) else { return Ok(()) };
                // A batch that panicked sends nothing, and the scope passes its panic on.
                receiver.recv().unwrap_or_default().into_iter().try_for_each(&mut emit)?;
            }
        };
        let (mut batch, mut weight) = (Vec::new(), 0);
        let read = dataset.for_each(|item| {
            weight += OVERHEAD + item.shape.as_ref().map_or(0, Shape::vertices);
            batch.push(item);
            if weight < batch_size {
                return Ok(());
            }
            exchange(std::mem::take(&mut batch), std::mem::take(&mut weight), DEPTH * threads)
        });
        read.and_then(|()| exchange(batch, weight, 0)).inspect_err(|_| is_abandoned.store(true, Ordering::Relaxed))
    })
}
