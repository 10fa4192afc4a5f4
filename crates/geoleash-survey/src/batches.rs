//! Rows that are made as they are asked for.

use std::collections::VecDeque;
use std::fmt;

use geoleash_message::Result;
use geoleash_types::{Row, Value};
use rayon::prelude::*;

use crate::survey::guarded;

/// The batches of one pair.
type Source<'q> = Box<dyn Iterator<Item = Result<Vec<Row>>> + Send + 'q>;

/// The rows of an answer, some at a time. Each batch is made on the thread pool from which it is asked for.
pub struct Batches<'q> {
    sources: VecDeque<Source<'q>>,
    to_make: usize,
}

impl<'q> Batches<'q> {
    pub(crate) fn new(
        sources: impl IntoIterator<Item = impl Iterator<Item = Result<Vec<Row>>> + Send + 'q>,
        to_make: usize,
    ) -> Self {
        Self { sources: sources.into_iter().map(|source| Box::new(source) as Source<'q>).collect(), to_make }
    }

    /// Rows that are there already, for each pair.
    pub(crate) fn made(each: Vec<Vec<Row>>) -> Self {
        Self::new(each.into_iter().map(|rows| std::iter::once(Ok(rows))), 0)
    }

    /// Ends the rows of each pair with that pair's values.
    pub(crate) fn with(self, values: impl Iterator<Item = Vec<Value>>) -> Self {
        let extended = |(source, values): (Source<'q>, Vec<Value>)| {
            source.map(move |rows| {
                let mut rows = rows?;
                rows.iter_mut().for_each(|row| row.values.extend_from_slice(&values));
                Ok(rows)
            })
        };
        Self::new(self.sources.into_iter().zip(values).map(extended), self.to_make)
    }

    /// How many rows were still to be made at the start, at most.
    pub fn to_make(&self) -> usize {
        self.to_make
    }

    /// All the batches that are left. Those of different pairs are made side by side.
    pub fn all(self) -> Result<Vec<Vec<Row>>> {
        let each: Vec<Vec<_>> = guarded(|| Ok(self.sources.into_par_iter().map(Iterator::collect).collect()))?;
        each.into_iter().flatten().collect()
    }
}

impl Iterator for Batches<'_> {
    type Item = Result<Vec<Row>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let source = self.sources.front_mut()?;
            match guarded(|| source.next().transpose()).transpose() {
                None => drop(self.sources.pop_front()),
                batch => return batch,
            }
        }
    }
}

impl fmt::Debug for Batches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batches").field("to_make", &self.to_make).finish_non_exhaustive()
    }
}
