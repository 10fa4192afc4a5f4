//! The commands. Each is a file with its options, its help and a `run`, and has a line in each of the lists below.

mod centerline;
mod change;
mod channels;
mod completions;
mod decide;
mod distance;
mod hausdorff;
mod matching;
mod morph;
mod paths;
mod plot;
mod sections;

use clap::{Parser, Subcommand};
use geoleash_io::Result;

/// The geodesic Fréchet distance of two curves that bound a simple polygon, and the cross-sections that follow from it
///
/// "Geodesic" means inside the polygon, not on the ellipsoid. The input is one file with two lines, two files with a
/// line each, or a file of polygons: GeoJSON, WKT, Shapefile, GeoPackage, FlatGeobuf, KML, Lanelet2 OSM, a table, or a
/// mask as GeoTIFF, TIFF or PNG.
#[derive(Debug, Parser)]
#[command(
    name = "geoleash",
    bin_name = "geoleash",
    version,
    after_help = "\
Examples:
  geoleash distance left.shp right.shp
  geoleash help distance

The exit status is 0 on success, 1 for input that cannot be used, 2 for a wrong call, and 3 for a bug in geoleash."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How warnings, errors and progress are written to standard error
    #[arg(id = "messages", long, value_name = "STYLE", value_enum, default_value_t, global = true, help_heading = crate::args::RUN)]
    pub style: crate::messages::Style,
}

#[derive(Debug, Subcommand)]
enum Command {
    Distance(distance::Args),
    Decide(decide::Args),
    Hausdorff(hausdorff::Args),
    Match(matching::Args),
    Sections(sections::Args),
    Centerline(centerline::Args),
    Morph(morph::Args),
    Channels(channels::Args),
    Change(change::Args),
    Paths(paths::Args),
    Plot(plot::Args),
    Completions(completions::Args),
}

impl Cli {
    pub fn run(self) -> Result<()> {
        match self.command {
            Command::Distance(args) => args.run(),
            Command::Decide(args) => args.run(),
            Command::Hausdorff(args) => args.run(),
            Command::Match(args) => args.run(),
            Command::Sections(args) => args.run(),
            Command::Centerline(args) => args.run(),
            Command::Morph(args) => args.run(),
            Command::Channels(args) => args.run(),
            Command::Change(args) => args.run(),
            Command::Paths(args) => args.run(),
            Command::Plot(args) => args.run(),
            Command::Completions(args) => args.run(),
        }
    }
}
