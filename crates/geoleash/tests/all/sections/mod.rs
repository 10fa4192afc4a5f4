//! Sections, centerlines, morphs and found ends.

mod cases;
mod ends;
mod expected;
mod judge;
mod real;
mod seeded;
mod smooth;
mod square;
mod steady;
mod strips;
