//! Tests of the public interface.

mod judge;
mod limits;
mod lines;
mod pairs;
mod rings;
mod seeded;
mod series;
mod shapes;
