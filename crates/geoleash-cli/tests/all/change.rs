//! The tests of `change`.
