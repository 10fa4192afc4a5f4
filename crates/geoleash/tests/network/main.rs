//! Networks of channels, as a user makes them.

mod coast;
mod drawn;
mod flow;
mod judge;
mod junctions;
mod published;
mod real;
mod river;
mod seeded;
mod shapes;
