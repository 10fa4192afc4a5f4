//! The binary, run in a scratch folder as a user would.

mod batches;
mod change;
mod commands;
mod files;
mod gdal;
#[cfg(target_os = "linux")]
mod interrupts;
mod masks;
mod methods;
mod models;
mod networks;
mod no_data;
mod output;
mod paths;
mod pieces;
mod plot;
mod raw;
mod refusals;
mod rivers;
mod scratch;
mod sdf;
mod sections;
mod shapes;
mod systems;
#[cfg(target_os = "linux")]
mod terminal;
mod widths;
