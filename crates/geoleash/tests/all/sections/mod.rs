//! Sections, centerlines, morphs and found ends.

mod ends;
mod expected;
mod judge;
mod real;
mod seeded;
