use clap::ValueEnum;
use geo_types::LineString;
use geoleash::Section;
use geoleash_plot::{ModelSection, NetworkPlot, Options, Plot, View};
use geoleash_survey::questions::Sections;
use geoleash_survey::{Error, Method, Note, Prepared, Question, Result};

use super::sections::Placing;
use crate::args::{ChannelsName, Common};
use crate::job::{Choice, Job};
use crate::output::{PictureFormat, not_offered, write_whole};

/// A picture: the map with its sections, the width profile, the free-space diagram or the slabs
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: svg and png show one view; html has them all, and its sections can be picked and read.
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
                .with_hint("leave out --spacing, --count, --at, --along, --smooth and the options for models"));
        }
        let is_network = self.common.channels == Some(ChannelsName::All);
        let shows_sections =
            has_sections && (format == PictureFormat::Html || matches!(view, View::Map | View::Profile));
        if is_network && !shows_sections {
            return Err(Error::wrong_call("a whole network has only a map and a profile, by the exact method")
                .with_hint("--channels main has the others"));
        }
        self.placing.spacing()?;
        let out = self.common.destination(&self.placing.files(), format == PictureFormat::Png)?;
        let mut job = Job::open(&self.common)?;
        let question = self.placing.question(&mut job)?;
        question.check()?;
        if is_network && question.is_model() {
            return Err(Error::wrong_call("the picture of a whole network has no floodplain and no heights")
                .with_hint("--channels river or main has them"));
        }
        let bytes = job.run_one(self.choice, |survey, name, notes| {
            let pairs = &survey.pairs_for(&question, notes)?;
            let Drawn { sections, model, floodplain } = match shows_sections {
                true => Drawn::new(&question, pairs, format == PictureFormat::Html, notes)?,
                false => Drawn { sections: vec![Vec::new()], ..Drawn::default() },
            };
            notes.extend(if shows_sections { question.close()? } else { Vec::new() });
            if format == PictureFormat::Html && self.view.is_some() {
                notes.push(Note::choice("an HTML page has all the views, whatever --view says"));
            }
            let shape = pairs[0].smoothed(question.smoothing)?;
            let options = picture_options(&self.common, &shape, self.title.clone().or(name));
            let bytes = match shape.channel().filter(|_| is_network) {
                Some((network, _)) => {
                    notes.extend(shape.assumed_flow());
                    let plot = NetworkPlot::new(network, &options).with_sections(&sections);
                    format.render(
                        || plot.to_html(),
                        || if view == View::Map { plot.map() } else { plot.profile() },
                        notes,
                    )
                }
                None => {
                    let centerline =
                        (shows_sections && shape.channel().is_some()).then(|| shape.planar_centerline()).transpose()?;
                    let plot = Plot::new(shape.pair(), &options).with_method(method).with_islands(shape.islands());
                    let plot = shape.whole().into_iter().fold(plot, Plot::with_whole);
                    let plot = plot.with_sections(&sections[0]).with_model(&model, &floodplain);
                    let plot = centerline.iter().fold(plot, Plot::with_centerline);
                    format.render(|| plot.to_html(), || plot.picture(view), notes)
                }
            };
            bytes.map_err(|error| shape.explain(error))
        })?;
        write_whole(out, &bytes)
    }

    fn format(&self) -> Result<PictureFormat> {
        PictureFormat::of(&self.common.output).ok_or_else(|| match self.common.output.format_name() {
            Some(name) => not_offered(&name, PictureFormat::NAMES),
            None => Error::wrong_call("plot needs a format")
                .with_hint("name a .svg, .png or .html file with -o, or give --format"),
        })
    }
}

/// The sections of each pair in the plane, and what a model adds to those of the first.
#[derive(Default)]
struct Drawn {
    sections: Vec<Vec<Section>>,
    model: Vec<ModelSection>,
    floodplain: Vec<LineString>,
}

impl Drawn {
    fn new(question: &Sections, pairs: &[Prepared], shows_ground: bool, notes: &mut Vec<Note>) -> Result<Self> {
        if !question.is_model() {
            return Ok(Self { sections: question.planar(pairs, notes)?, ..Self::default() });
        }
        let model = question.models(pairs, notes)?.swap_remove(0);
        let mut drawn = Self { sections: vec![Vec::new()], ..Self::default() };
        for (k, (section, cut)) in model.planar().enumerate() {
            let profile = shows_ground.then(|| model.profile(k)).transpose()?.unwrap_or_default();
            let ground = profile.lengths.into_iter().zip(profile.heights).map(Into::into).collect();
            drawn.sections[0].push(section.clone());
            drawn.model.push(ModelSection { line: cut.line().to_vec().into(), banks: cut.banks(), ground });
        }
        for line in question.floodplain.lines() {
            drawn.floodplain.push(model.shape().frame().line_to_plane(&line.0)?);
        }
        Ok(drawn)
    }
}

/// Without a title, a picture is named after its files.
pub(super) fn picture_options(common: &Common, shape: &Prepared, title: Option<String>) -> Options {
    let files = common.inputs().filter(|path| *path != "-").filter_map(|path| path.file_stem());
    let mut options = Options::from(shape.frame());
    options.title = title.unwrap_or_else(|| files.map(|stem| stem.to_string_lossy()).collect::<Vec<_>>().join(" and "));
    options
}
