//! Only here so that `cargo test` runs the Rust example of the repository's README.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
