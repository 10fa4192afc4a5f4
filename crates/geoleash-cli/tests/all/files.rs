//! The tests of `files`.
