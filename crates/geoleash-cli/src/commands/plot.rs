use std::io::Write;

use clap::ValueEnum;
use geoleash_plot::{Options, Plot, View};
use geoleash_survey::{Error, Method, Note, Prepared, Result, Unit};

use super::sections::Placing;
use crate::args::Common;
use crate::job::{Choice, Job};
use crate::output::not_offered;

/// A picture: the map with its sections, the width profile, the free-space diagram or the slabs
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: svg and png show one view; html has them all, with zoom and a slider that walks the leash.
With --within or another method there are no sections, and the matching's leashes are drawn instead.

Examples:
  geoleash plot lake.geojson -o lake.html
  geoleash plot left.shp right.shp --spacing 50 -o map.svg
  geoleash plot lakes.gpkg --where name=Como --view profile -o widths.png")]
pub(super) struct Args {
    /// What an SVG or a PNG shows [default: map]
    #[arg(long, value_enum)]
    view: Option<ViewName>,
    /// The heading [default: the shape's name, or else the file's]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    #[command(flatten)]
    placing: Placing,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ViewName {
    /// The shape to scale, with its sections, centerline and bottleneck
    Map,
    /// The width along the centerline
    Profile,
    /// The free-space diagram at the distance, with the matching
    Freespace,
    /// The near and far slabs of the approximate method
    Slabs,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    Png,
    Html,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (method, format) = (self.common.method()?, self.format()?);
        let view = match self.view {
            None | Some(ViewName::Map) => View::Map,
            Some(ViewName::Profile) => View::Profile,
            Some(ViewName::Freespace) => View::FreeSpace,
            Some(ViewName::Slabs) => View::Slabs,
        };
        let has_sections = method == Method::Exact && self.common.within.is_none();
        if self.placing.is_given() && !has_sections {
            return Err(Error::wrong_call("there are no sections with --within or another method")
                .with_hint("leave out --spacing, --count, --at and --along"));
        }
        self.placing.spacing()?;
        let mut out = self.common.destination(self.placing.at.as_deref().as_slice(), format == Format::Png)?;
        let mut job = Job::open(&self.common)?;
        let question = self.placing.question(&mut job)?;
        let bytes = job.run_one(self.choice, |survey, name, notes| {
            let shape = &survey.pairs()[0];
            let shows_sections = has_sections && (format == Format::Html || matches!(view, View::Map | View::Profile));
            let sections = if shows_sections { question.planar(shape, notes)? } else { Vec::new() };
            let sections: Vec<_> = sections.into_iter().map(|(_, section)| section).collect();
            if format == Format::Html && self.view.is_some() {
                notes.push(Note::choice("an HTML page has all the views, whatever --view says"));
            }
            let options = self.options(shape, name);
            let plot = Plot::new(shape.pair(), &options).with_method(method).with_sections(&sections);
            if format == Format::Html {
                return Ok(plot.to_html().map_err(|error| shape.explain(error))?.into_bytes());
            }
            let picture = plot.picture(view).map_err(|error| shape.explain(error))?;
            if format == Format::Svg {
                return Ok(picture.to_svg().into_bytes());
            }
            let missing = picture.missing_in_png();
            if !missing.is_empty() {
                let text = format!("the PNG's font lacks {missing:?}; give another --title, or write SVG or HTML");
                notes.push(Note::warning(text));
            }
            Ok(picture.to_png())
        })?;
        out.write_all(&bytes).map_err(Error::output)?;
        out.commit()
    }

    fn format(&self) -> Result<Format> {
        match self.common.output.format_name().as_deref() {
            Some("svg") => Ok(Format::Svg),
            Some("png") => Ok(Format::Png),
            Some("html" | "htm") => Ok(Format::Html),
            Some(name) => Err(not_offered(name, &["svg", "png", "html"])),
            None => Err(Error::wrong_call("plot needs a format")
                .with_hint("name a .svg, .png or .html file with -o, or give --format")),
        }
    }

    fn options(&self, shape: &Prepared, name: Option<String>) -> Options {
        let files = self.common.inputs().filter(|path| *path != "-");
        let files: Vec<_> = files.filter_map(|path| path.file_stem()).map(|stem| stem.to_string_lossy()).collect();
        let mut options = Options::default();
        options.title = self.title.clone().or(name).unwrap_or_else(|| files.join(" and "));
        options.unit = (shape.unit() != Unit::Input).then(|| shape.unit().to_string());
        options.scale = shape.frame().length(1.0);
        // The y of a projected system can point anywhere.
        options.north_arrow = shape.frame().is_local();
        options
    }
}
