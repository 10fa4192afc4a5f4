//! The rows of all shapes, in order, with only some thousands of them in memory.

use std::cell::LazyCell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use geoleash_survey::{Batches, Question, Result, Row};
use rayon::ThreadPool;

use super::{Job, Origin, Tally};

/// So many rows may be made before it is their shape's turn, at up to a kilobyte each.
const AHEAD: usize = 10_000;
/// A shape with no more rows than its default spacing mostly gives is not worth keeping in their place.
const FEW: usize = 128;

enum Answer<'q> {
    /// With the number of rows that it counts for among those [ahead](AHEAD).
    Made(Vec<Vec<Row>>, usize),
    Waiting(Batches<'q>),
}

impl Job {
    /// Like [`run`](Self::run), and hands over the rows in batches. A shape that fails has none.
    pub fn run_rows(
        self,
        question: &dyn Question,
        mut emit: impl FnMut(Vec<Row>, Option<&Origin>) -> Result<()>,
    ) -> Result<Tally> {
        let ahead = AtomicUsize::new(0);
        self.run_with(
            question,
            |survey, _, notes| {
                let batches = survey.batches(question, notes)?;
                let count = if batches.to_make() > FEW { batches.to_make() } else { 0 };
                if ahead.fetch_add(count, Relaxed) + count > AHEAD && count > 0 {
                    ahead.fetch_sub(count, Relaxed);
                    return Ok(Answer::Waiting(batches));
                }
                Ok(Answer::Made(batches.all().inspect_err(|_| _ = ahead.fetch_sub(count, Relaxed))?, count))
            },
            |answer, origin, pool, messages| match answer {
                Err(_) => Ok(()),
                Ok(Answer::Made(batches, count)) => {
                    ahead.fetch_sub(count, Relaxed);
                    batches.into_iter().try_for_each(|rows| emit(rows, origin))
                }
                Ok(Answer::Waiting(batches)) => {
                    // The first batch takes longest, so the count starts after it.
                    let (total, progress) = (batches.to_make(), LazyCell::new(|| messages.start_shares()));
                    overlapped(pool, batches, |rows| {
                        if origin.is_none() {
                            progress.add(rows.len() as f64 / total as f64);
                        }
                        emit(rows, origin)
                    })
                }
            },
        )
    }
}

/// Makes each batch on the pool while this thread hands over the one before.
fn overlapped(pool: &ThreadPool, mut batches: Batches<'_>, mut emit: impl FnMut(Vec<Row>) -> Result<()>) -> Result<()> {
    let mut next = pool.install(|| batches.next());
    while let Some(rows) = next.take().transpose()? {
        pool.in_place_scope(|scope| {
            scope.spawn(|_| next = batches.next());
            emit(rows)
        })?;
    }
    Ok(())
}
