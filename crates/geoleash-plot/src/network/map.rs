//! A network from above, its channels coloured by their order.

use geo_types::Coord;
use geoleash::network::{Channel, Link};
use geoleash::{Centerline, Section};

use super::arrows;
use crate::crowd::{self, Crowd, finest_stride, mean_gap};
use crate::figure::{APART, Figure, Focus, Kind, Layer, Role, Window};
use crate::ink::{Color, Ink};
use crate::options::Options;
use crate::views::ends::labels;
use crate::views::map::spacing_key;

/// The words, the water and the lines of each order. The hues are Okabe and Ito's, for colour-blind readers.
const ORDERS: [(&str, Color, Color); 5] = [
    ("Main channel", Color(0x9cc7ea), Color(0x1a5fa6)),
    ("Order 1", Color(0xb9e4cd), Color(0x1b7f5f)),
    ("Order 2", Color(0xf7d48b), Color(0xa86f08)),
    ("Order 3", Color(0xe3b0d2), Color(0x9c4a82)),
    ("Order 4 and up", Color(0xdedede), Color(0x5c5c5c)),
];
/// A centerline is drawn in a channel of so many pixels, where some of the water still shows beside it.
const CENTERLINE_FROM: f64 = 2.5;

/// One channel as it is drawn.
pub(super) struct Drawn<'a> {
    pub channel: &'a Channel,
    pub centerline: &'a Centerline,
    pub sections: &'a [Section],
}

/// `banks` are the main channel's. With `are_optional`, a page shows the sections only to those who tick them.
pub(super) fn figure(
    channels: &[Drawn],
    links: &[Link],
    banks: [&[Coord]; 2],
    sections_key: &str,
    are_optional: bool,
) -> Figure {
    let strides = strides(channels.iter().map(|drawn| drawn.sections.len()));
    let (mut water, mut sections, mut shores) = (Vec::new(), Vec::new(), Vec::new());
    for (order, (key, fill, line)) in ORDERS.into_iter().enumerate() {
        let of_order = || channels.iter().filter(|drawn| drawn.channel.order().min(ORDERS.len() - 1) == order);
        let polygons = of_order().map(|drawn| drawn.channel.polygon());
        let rings = polygons.flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
        let rings = Vec::from_iter(rings.map(|ring| ring.0.clone()));
        if !rings.is_empty() {
            water.push(Layer::new(Ink::Area(fill), rings.clone()).keyed(key));
            // A channel that is thinner than a pixel shows its order by its shore alone.
            shores.push(Layer::new(Ink::Line(line, 0.6), rings).keyed(key).with_role(Role::Trim));
        }
        let lines = of_order().flat_map(|drawn| crowded(drawn, strides[usize::from(order > 0)]));
        sections.extend(crowd::layers(Ink::Line(fill.toward(line, 0.7), 0.6), sections_key, lines));
    }
    let window = Window::around(water.iter().flat_map(|layer| &layer.paths).flatten());
    let sections = sections.into_iter().map(|layer| Layer { is_optional: are_optional, ..layer });
    let lines = channels.iter().map(|drawn| (least_scale(drawn, CENTERLINE_FROM), drawn.centerline.line.0.as_slice()));
    let centerlines = crowd::layers(Ink::Line(Color::CENTERLINE, 1.0), "Centerlines", lines);
    let layers = water
        .into_iter()
        .chain(sections)
        .chain(shores.into_iter().rev())
        .chain(centerlines)
        .chain(arrows::layers(links, window))
        .collect();
    let labels = labels(banks, channels[0].centerline.mean_width);
    Figure { labels, focus: focus(channels), ..Figure::new(Kind::Map, window, layers) }
}

/// The words for the sections of all channels, which have no common spacing unless the user gave one.
pub(super) fn sections_key(channels: &[Drawn], options: &Options) -> String {
    let spaced = channels.iter().filter(|drawn| drawn.sections.len() > 2);
    let mut keys = spaced.map(|drawn| spacing_key(drawn.sections.iter().map(|section| section.station), options));
    let first = keys.next().flatten();
    first.filter(|first| keys.all(|key| key.as_ref() == Some(first))).unwrap_or_else(|| "Sections".into())
}

/// The finest strides of the main channel and of the others, from their `counts` of sections. The many sections of
/// small branches must not crowd out the main channel's.
pub(super) fn strides(mut counts: impl Iterator<Item = usize>) -> [usize; 2] {
    [counts.next().unwrap_or_default(), counts.sum()].map(finest_stride)
}

/// The scale at which a channel is so many pixels wide.
fn least_scale(drawn: &Drawn, pixels: f64) -> f64 {
    round_up(pixels / drawn.centerline.mean_width)
}

/// The next half power of two, so that the lines of many channels share a few layers.
fn round_up(scale: f64) -> f64 {
    ((2.0 * scale.log2()).ceil() / 2.0).exp2()
}

/// A channel's sections, each with the scale from which it is drawn.
fn crowded<'a>(drawn: &Drawn<'a>, stride: usize) -> impl Iterator<Item = (f64, &'a [Coord])> + use<'a> {
    let lines = Vec::from_iter(drawn.sections.iter().map(|section| section.line.0.as_slice()));
    let strides = [lines.len().next_power_of_two(), stride];
    let crowd = Crowd { gap: mean_gap(&lines), least_scale: least_scale(drawn, APART), strides };
    lines.into_iter().enumerate().map(move |(index, line)| (round_up(crowd.scale(index)), line))
}

/// Where the largest branch leaves the main channel, or else halfway along that.
fn focus(channels: &[Drawn]) -> Option<Focus> {
    let main = channels[0].centerline;
    let branches = channels.iter().filter(|drawn| drawn.channel.order() == 1);
    let largest = branches.max_by(|p, q| p.channel.area().total_cmp(&q.channel.area()));
    let center = largest.map_or(main.line.0.get(main.line.0.len() / 2), |drawn| drawn.centerline.line.0.first())?;
    // The mean width of all channels, since a wide main channel says nothing of the braids beside it.
    let area: f64 = channels.iter().map(|drawn| drawn.channel.area()).sum();
    let grain = area / channels.iter().map(|drawn| drawn.centerline.length).sum::<f64>();
    Some(Focus { center: *center, grain, span: 2.0 * main.mean_width })
}
