use geoleash_plot::NetworkPlot;
use geoleash_survey::questions::ChannelsAs;
use geoleash_survey::{Channels, Error, Result};

use super::plot::picture_options;
use crate::args::{ChannelsName, Common};
use crate::job::{Choice, Job};
use crate::output::{FEATURES, Form, PictureFormat, answer, write_whole};

/// Water with islands and branches as a network of channels: their centerlines, their areas, or the links and nodes of its flow
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("channels", |arg| arg.hide(true)),
    after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml, shp; or a picture of one shape as svg, png or html.
The other commands measure these channels if they are given --channels main or --channels all.

Examples:
  geoleash channels delta.gpkg -o channels.gpkg
  geoleash channels mask.tif --as links -o links.csv
  geoleash channels delta.gpkg --sea 8.05,53.9 --as nodes
  geoleash channels river.shp --start 8.21,48.97 --end 8.46,49.52 --as areas"
)]
pub(super) struct Args {
    /// What each feature is
    #[arg(long = "as", value_name = "FORM", value_enum, default_value_t)]
    form: FormName,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum FormName {
    /// A channel's centerline, carried on to meet those that it leaves and joins
    #[default]
    Lines,
    /// A channel's water, with its islets as holes
    Areas,
    /// A piece of a centerline from one junction or end to the next, running downstream
    Links,
    /// An inlet, an outlet, a junction or another end of links
    Nodes,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        self.common.require_tight("channels")?;
        if self.common.reverse {
            return Err(Error::wrong_call("channels does not go with --reverse").with_hint("give --start and --end"));
        }
        if matches!(self.common.channels.get_or_insert(ChannelsName::All), ChannelsName::River | ChannelsName::None) {
            return Err(Error::wrong_call("channels goes only with --channels main or all"));
        }
        if let Some(format) = PictureFormat::of(&self.common.output) {
            return self.draw(format);
        }
        let question = match self.form {
            FormName::Lines => ChannelsAs::Lines,
            FormName::Areas => ChannelsAs::Areas,
            FormName::Links => ChannelsAs::Links,
            FormName::Nodes => ChannelsAs::Nodes,
        };
        answer(&self.common, Form::choose(&self.common.output, FEATURES)?, &question)
    }

    fn draw(&self, format: PictureFormat) -> Result<()> {
        let out = self.common.destination(&[], format == PictureFormat::Png)?;
        let bytes = Job::open(&self.common)?.run_one(Choice::default(), |survey, name, notes| {
            let main = &survey.pairs(Channels::All, notes)?[0];
            let (options, (network, _)) =
                (picture_options(&self.common, main, name), main.channel().expect("it was cut"));
            notes.extend(main.assumed_flow());
            let plot = NetworkPlot::new(network, &options).without_sections();
            format.render(|| plot.to_html(), || plot.map(), notes).map_err(|error| main.frame().error(error))
        })?;
        write_whole(out, &bytes)
    }
}
