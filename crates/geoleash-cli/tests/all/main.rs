//! The binary, run in a scratch folder as a user would.

mod methods;
mod scratch;
