//! `geoleash._native`: what the Python package cannot do in Python.
//!
//! The package checks the arguments and flattens the geometries into arrays. This module asks `geoleash-survey` one
//! question about all of them in parallel, and hands back arrays.
#![cfg(feature = "python")]

mod change;
mod column;
mod dissolve;
mod geometries;
mod headers;
mod masks;
mod model;
mod paths;
mod picture;
mod pool;
mod question;
mod shapes;
mod systems;
mod table;
mod wording;

/// A small shape takes hundreds of allocations, and the columns of many take fresh pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::systems::{common_system, convert, geojson_name, source_system};
    #[pymodule_export]
    use crate::{
        change::change, dissolve::dissolve, headers::columns_named, masks::Footprint, masks::pieces_warning,
        masks::trace, model::dem_notes, paths::paths, shapes::Shapes, table::Table,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, whose first item is the program's name, and returns the exit status.
    #[pyfunction]
    fn run(py: Python<'_>, args: Vec<OsString>) -> u8 {
        py.detach(|| {
            let status = geoleash_cli::run(args);
            // Python's exit does not flush Rust's buffer. With the stream closed there is nobody to tell.
            let _ = std::io::stdout().flush();
            status
        })
    }
}
