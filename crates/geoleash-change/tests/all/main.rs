//! Tests of the public interface.

mod areas;
mod baseline;
mod hostile;
mod judge;
mod limits;
mod lines;
mod pairs;
mod rings;
mod seeded;
mod series;
mod shapes;
mod transects;
