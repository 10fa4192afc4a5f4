//! Tests of the public interface.

mod judge;
mod pairs;
mod seeded;
