//! The binary, run in a scratch folder as a user would.

mod batches;
mod commands;
mod gdal;
mod methods;
mod output;
mod plot;
mod raw;
mod refusals;
mod scratch;
mod sections;
