//! The tests of `systems`.
