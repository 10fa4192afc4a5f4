//! Networks of channels, as a user makes them.

mod drawn;
mod judge;
mod real;
mod seeded;
mod shapes;
