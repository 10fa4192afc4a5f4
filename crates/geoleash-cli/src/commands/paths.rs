use std::path::{Path, PathBuf};

use geoleash_io::limits::FIELDS;
use geoleash_io::{Dataset, Item};
use geoleash_message::words::count;
use geoleash_survey::paths::{Options, Paths, Points, Rows, Water};
use geoleash_survey::{Error, Note, Piece, Result, Shape};

use crate::args::{Output, Reading, length};
use crate::job::{Origin, name_of};
use crate::output::rows::Sink;
use crate::output::{FEATURES, Form, PictureFormat, TABLES, write_whole};

/// The shortest way by water between points, round capes and islands
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml, shp; svg and png give a map.
The tables of --as pairs and --as matrix are csv, geojson or gpkg.

Examples:
  geoleash paths lake.gpkg sites.csv -o paths.gpkg
  geoleash paths lake.gpkg sites.csv --as matrix -o lengths.csv
  geoleash paths river.shp fish.csv receivers.csv --nearest --dissolve -o nearest.png")]
pub(super) struct Args {
    /// A file of polygons, or a mask; - is standard input
    #[arg(value_name = "WATER")]
    input: PathBuf,
    /// A file of points, of which each two get a path
    points: PathBuf,
    /// A second file of points: paths then lead from each of the first to each of these
    to: Option<PathBuf>,
    /// Keep only the shortest path from each point
    #[arg(long)]
    nearest: bool,
    /// What each row stands for
    #[arg(long = "as", value_name = "KIND", value_enum, default_value_t)]
    rows: RowsName,
    /// The attribute that names the points in a matrix or a map [default: one that tells them apart, or their index]
    #[arg(long, value_name = "KEY")]
    name: Option<String>,
    /// How far ashore a point may be, to be taken to the water [default: a tenth of the square root of its area]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Remove spikes and small self-crossings of the shore, and report each
    #[arg(long)]
    repair: bool,
    /// The heading of a picture [default: the name of the water's file]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum RowsName {
    /// A pair of points, with the line of its path
    #[default]
    Lines,
    /// The same without the line
    Pairs,
    /// A point, with its length to each of the others in a column
    Matrix,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // Rows are made while they are written, so the writing is in the pool too.
        self.output.pool()?.install(|| self.run_in_pool())
    }

    fn run_in_pool(&self) -> Result<()> {
        let (rows, formats) = match self.rows {
            RowsName::Lines => (Rows::Lines, [FEATURES, &["svg", "png"]].concat()),
            RowsName::Pairs => (Rows::Pairs, TABLES.into()),
            RowsName::Matrix if self.nearest => return Err(Error::wrong_call("--nearest does not go with a matrix")),
            RowsName::Matrix => (Rows::Matrix, TABLES.into()),
        };
        let picture = PictureFormat::of(&self.output).filter(|&it| rows == Rows::Lines && it != PictureFormat::Html);
        let form = picture.is_none().then(|| Form::choose(&self.output, &formats)).transpose()?;
        let files = Vec::from_iter([&self.input, &self.points].into_iter().chain(&self.to).map(PathBuf::as_path));
        let is_binary = picture == Some(PictureFormat::Png) || form.is_some_and(Form::is_binary);
        let (out, messages) = (self.output.destination(&files, is_binary)?, self.output.messages(files.into_iter()));

        let mut dataset = Dataset::open(&self.input, None, self.reading.selection()).map_err(|error| {
            // A table of points is read as one line, whose second curve is not what is missing.
            match error.advice().is_some_and(|hint| hint.0.contains(&Piece::SecondInput)) {
                true => Water::not_a_polygon().context(name_of(&self.input)).with_hint("the water's file comes first"),
                false => error,
            }
        })?;
        let mut read = |path: &Path| Points::new(name_of(path), dataset.read_points(path)?, self.name.as_deref());
        let (from, to) = (read(&self.points)?, self.to.as_deref().map(read).transpose()?);
        let (mut options, crs, mut notes) = (Options::default(), dataset.output_crs().cloned(), dataset.notes());
        (options.crs, options.tolerance) = (dataset.crs().cloned(), self.tolerance);
        (options.repair, options.nearest) = (self.repair, self.nearest);
        let waters = waters(dataset, &name_of(&self.input), &mut notes);
        messages.notes(&notes);
        messages.start_progress(1);
        let paths = Paths::new(waters?, from, to, &options)?;
        messages.notes(paths.notes());

        messages.make_room();
        let shares = messages.start_shares();
        let progress = |share| shares.add(share);
        let Some(Form::Rows(format)) = form else {
            let (map, mut notes) = paths.map(&progress)?;
            let mut options = geoleash_plot::Options::from(&map.frame);
            let stem = self.input.file_stem().filter(|stem| *stem != "-").unwrap_or_default();
            options.title = self.title.clone().unwrap_or_else(|| stem.to_string_lossy().into());
            let draw = || Ok(geoleash_plot::draw_paths(&map, &options));
            let no_page = || Err(Error::wrong_call("paths have no page"));
            let bytes = picture.unwrap_or(PictureFormat::Svg).render(no_page, draw, &mut notes)?;
            messages.notes(&notes);
            return write_whole(out, &bytes);
        };
        let table = paths.table(rows)?;
        if rows == Rows::Matrix && table.columns.len() > 1 + FIELDS {
            let cause = format!("a matrix has columns for {FIELDS} points at most");
            return Err(Error::input(cause).with_hint("--as pairs gives the same lengths, each in a row"));
        }
        let mut sink = Sink::new(format, out, &table, crs.as_ref(), [&[], &[]])?;
        messages.notes(&paths.rows(rows, &progress, |rows| rows.into_iter().try_for_each(|row| sink.row(row)))?);
        messages.notes(&sink.commit()?);
        Ok(())
    }
}

/// The polygons of a file. Its other shapes are counted in a note.
fn waters(dataset: Dataset, file: &str, notes: &mut Vec<Note>) -> Result<Vec<Water>> {
    let (is_many, footprint) = (dataset.is_many(), dataset.footprint().cloned());
    let (mut waters, mut others) = (Vec::new(), Vec::new());
    dataset.for_each(|Item { feature, part, id, properties, shape, .. }| {
        let name = if is_many { Origin { feature, part, id, properties }.to_string() } else { file.into() };
        match shape {
            Ok(Shape::Polygon(polygon)) => {
                let mut water = Water::new(name, polygon);
                water.footprint.clone_from(&footprint);
                waters.push(water);
            }
            Ok(_) => others.push(Water::not_a_polygon().context(name)),
            Err(error) => others.push(error.context(name)),
        }
        Ok(())
    })?;
    match others.first() {
        Some(error) if waters.is_empty() => return Err(error.clone()),
        Some(error) => {
            let ignored = count(others.len(), "shape");
            notes.push(Note::warning(format_args!("{file}: ignored {ignored}, first {}", error.cause())));
        }
        None => {}
    }
    Ok(waters)
}
