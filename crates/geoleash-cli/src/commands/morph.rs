use geoleash_io::FieldKind::{Integer, Real};
use geoleash_io::Result;

use crate::args::Common;
use crate::job::{Job, Task, destination};
use crate::output::{Table, line_format, write_rows};

/// Curves that slide from the first curve to the second, inside the shape and without crossing
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml.

Example:
  geoleash morph left.shp right.shp --frames 21 -o frames.gpkg")]
pub(super) struct Args {
    /// The number of curves, counting the two given ones
    #[arg(long, value_name = "N", default_value_t = 11, value_parser = clap::value_parser!(u32).range(2..))]
    frames: u32,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let format = line_format(&self.common, "morph")?;
        let out = destination(&self.common, &[], format.is_binary())?;
        let table = Table { name: "morph", columns: &[("index", Integer), ("t", Real)], has_geometry: true };
        write_rows(Job::open(&self.common)?, format, out, table, |Task { shape, .. }| {
            let time = |index: usize| index as f64 / f64::from(self.frames - 1);
            let frames = shape.morph(self.frames as usize)?.into_iter().enumerate();
            Ok(frames.map(|(index, line)| (line, vec![index.into(), time(index).into()])).collect())
        })
    }
}
