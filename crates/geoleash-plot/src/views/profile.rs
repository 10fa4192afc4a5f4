//! The width from end to end.

use geo_types::Coord;

use crate::figure::{Color, Figure, Ink, Kind, Layer, Path, Window};
use crate::options::Options;

/// More sections than this would run together as dots.
const DOTS: usize = 150;
/// The distance is left out if it is this many times the greatest width, as in a long bay: it would flatten the profile.
const HIGHEST_LEVEL: f64 = 1.6;
/// The axis ends a little above the highest line.
const HEADROOM: f64 = 1.08;

pub(crate) struct Profile {
    pub names: [&'static str; 2],
    /// Widths over stations.
    pub line: Path,
    /// The same for the sections on the map.
    pub sections: Path,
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
            mean: None,
            distance: None,
        }
    }

    pub fn figure(mut self, options: &Options) -> Figure {
        if self.sections.len() > DOTS {
            self.sections.clear();
        }
        let Window { center, size } = Window::around(self.line.iter().chain(&self.sections).chain(&[Coord::zero()]));
        let (end, widest) = (center + size / 2.0).x_y();
        let distance = self.distance.filter(|(distance, _)| *distance < HIGHEST_LEVEL * widest);
        let top = HEADROOM * distance.as_ref().map_or(widest, |(distance, _)| distance.max(widest));
        let level = |y: f64| vec![(0.0, y).into(), (end, y).into()];
        let base = self.line.first().into_iter().chain(self.line.last()).map(|p| (p.x, 0.0).into()).collect();

        let mut layers = vec![
            Layer::new(Ink::Between(Color::WATER), [self.line.clone(), base]),
            Layer::new(Ink::Line(Color::A, 1.3), [self.line]).keyed(self.names[1]),
        ];
        if !self.sections.is_empty() {
            layers.push(Layer::new(Ink::Dots(Color::A, 4.0), [self.sections]).keyed("Sections"));
        }
        if let Some(mean) = self.mean {
            let key = format!("Mean width, {}", options.length(mean));
            layers.push(Layer::new(Ink::Dashes(Color::CENTERLINE, 1.0), [level(mean)]).keyed(key));
        }
        if let Some((distance, key)) = distance {
            layers.push(Layer::new(Ink::Dashes(Color::BOTTLENECK, 1.0), [level(distance)]).keyed(key));
        }
        let window = Window::from_origin([end, top].map(|side| if side > 0.0 { side } else { 1.0 }).into());
        Figure { kind: Kind::Chart { names: self.names, aspect: 2.8 }, window, layers, labels: Vec::new(), focus: None }
    }
}
