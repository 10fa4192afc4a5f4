//! The width from end to end.

use geo_types::Coord;

use crate::crowd::finest_stride;
use crate::figure::{Axis, Figure, Kind, Layer, Path, Role, Window};
use crate::ink::{Color, Ink};
use crate::options::Options;
use crate::widths::UNKNOWN;

/// The dots of sections are drawn from this many pixels apart, which on a sheet is up to 150 of them.
const DOTS_APART: f64 = 5.55;
/// The width of a profile over its height.
const ASPECT: f64 = 2.8;
/// The distance is left out if it is this many times the greatest width, as in a long bay: it would flatten the profile.
const HIGHEST_LEVEL: f64 = 1.6;
/// The axis ends a little above the highest line.
pub(crate) const HEADROOM: f64 = 1.08;

pub(crate) struct Profile {
    pub names: [&'static str; 2],
    /// Widths over stations.
    pub line: Path,
    /// The same for the sections on the map.
    pub sections: Path,
    /// The same for those that end on no real bank.
    pub unknown: Path,
    pub mean: Option<f64>,
    /// The longest leash, and its words in the legend.
    pub distance: Option<(f64, String)>,
}

impl Profile {
    pub fn of_widths(mut line: Path) -> Self {
        line.retain(|p| p.x.is_finite() && p.y.is_finite());
        line.sort_by(|p, q| p.x.total_cmp(&q.x));
        Self {
            names: ["Station along the centerline", "Width"],
            line,
            sections: Vec::new(),
            unknown: Vec::new(),
            mean: None,
            distance: None,
        }
    }

    pub fn figure(self, options: &Options) -> Figure {
        let Window { center, size } = Window::around(self.line.iter().chain(&self.sections).chain(&[Coord::zero()]));
        let (end, widest) = (center + size / 2.0).x_y();
        let distance = self.distance.filter(|(distance, _)| *distance < HIGHEST_LEVEL * widest);
        let top = HEADROOM * distance.as_ref().map_or(widest, |(distance, _)| distance.max(widest));
        let level = |y: f64| vec![(0.0, y).into(), (end, y).into()];
        let base = self.line.first().into_iter().chain(self.line.last()).map(|p| (p.x, 0.0).into()).collect();

        let mut layers = vec![
            Layer::new(Ink::Between(Color::WATER), [self.line.clone(), base]),
            Layer::new(Ink::Line(Color::A, 1.3), [self.line]).keyed(self.names[1]).with_role(Role::Graph),
        ];
        if !self.sections.is_empty() {
            let count = self.sections.len();
            let dots: Path = self.sections.into_iter().step_by(finest_stride(count)).collect();
            let from_scale = if end > 0.0 { DOTS_APART * dots.len() as f64 / end } else { 0.0 };
            let omitted = count - dots.len();
            layers.push(Layer {
                from_scale,
                omitted,
                ..Layer::new(Ink::Dots(Color::A, 4.0), [dots]).keyed("Sections")
            });
        }
        if !self.unknown.is_empty() {
            layers.push(Layer::new(Ink::Dots(Color::UNKNOWN, 4.5), [self.unknown]).keyed(UNKNOWN));
        }
        if let Some(mean) = self.mean {
            let key = format!("Mean width, {}", options.length(mean));
            layers.push(Layer::new(Ink::Dashes(Color::CENTERLINE, 1.0), [level(mean)]).keyed(key));
        }
        if let Some((distance, key)) = distance {
            layers.push(Layer::new(Ink::Dashes(Color::BOTTLENECK, 1.0), [level(distance)]).keyed(key));
        }
        let window = Window::from_origin([end, top].map(|side| if side > 0.0 { side } else { 1.0 }).into());
        Figure::new(Kind::Chart { axes: self.names.map(Axis::of_length), aspect: ASPECT }, window, layers)
    }
}
