//! What a view shows, in the shape's coordinates and at full detail.

use geo_types::Coord;
pub(crate) use geoleash::poly::plane::length;

use crate::ink::Ink;
use crate::ramp::Ramp;

pub(crate) type Path = Vec<Coord>;

/// Lines side by side are drawn from this many pixels apart.
pub(crate) const APART: f64 = 3.0;

/// A map is flat if it is this many times as wide as it is high, like a screen.
const FLAT: f64 = 1.6;

/// A map or a chart.
pub(crate) struct Figure {
    pub kind: Kind,
    pub window: Window,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    pub labels: Vec<Label>,
    /// What to magnify, if the whole is too fine to read.
    pub focus: Option<Focus>,
    /// The scale of its colours, if they stand for numbers.
    pub ramp: Option<Ramp>,
}

impl Figure {
    pub fn new(kind: Kind, window: Window, layers: Vec<Layer>) -> Self {
        Self { kind, window, layers, labels: Vec::new(), focus: None, ramp: None }
    }

    /// Whether it is a map with more room for something under it than beside it.
    pub fn is_flat(&self) -> bool {
        matches!(self.kind, Kind::Map) && self.window.size.x > FLAT * self.window.size.y
    }
}

pub(crate) enum Kind {
    /// One scale on both axes, shown by a bar.
    Map,
    /// Lengths on two axes, and the width over the height that suits it.
    Chart { axes: [Axis; 2], aspect: f64 },
}

#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub name: &'static str,
    /// Whether its lengths are those of one year.
    pub is_rate: bool,
}

impl Axis {
    pub fn of_length(name: &'static str) -> Self {
        Self { name, is_rate: false }
    }

    pub fn title(self, unit: &str) -> String {
        format!("{} ({unit}{})", self.name, if self.is_rate { " a year" } else { "" })
    }
}

/// A rectangle. Its size is kept apart from its place, which may be far larger.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub center: Coord,
    pub size: Coord,
}

impl Window {
    pub fn from_origin(size: Coord) -> Self {
        Self { center: size / 2.0, size }
    }

    /// The lower left and the upper right.
    pub fn corners(self) -> [Coord; 2] {
        [self.center - self.size / 2.0, self.center + self.size / 2.0]
    }

    /// The least window round the finite points, or one of size 1 if they span nothing.
    pub fn around<'a>(points: impl IntoIterator<Item = &'a Coord>) -> Self {
        let finite = points.into_iter().filter(|p| p.x.is_finite() && p.y.is_finite()).map(|&p| (p, p));
        let (low, high) = finite
            .reduce(|(low, high), (p, _)| {
                ((low.x.min(p.x), low.y.min(p.y)).into(), (high.x.max(p.x), high.y.max(p.y)).into())
            })
            .unwrap_or_default();
        Self { center: low + (high - low) / 2.0, size: if low == high { (1.0, 1.0).into() } else { high - low } }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Focus {
    pub center: Coord,
    /// The size of the things that must be told apart: a river's width.
    pub grain: f64,
    /// How much the magnified part must hold, each way.
    pub span: f64,
}

impl Focus {
    /// On a line or a point, with some room round it.
    pub fn on(part: &[Coord], grain: f64) -> Self {
        let Window { center, size } = Window::around(part);
        Self { center, grain, span: if length(part) > 0.0 { 1.25 * size.x.max(size.y) } else { 0.0 } }
    }
}

/// Paths that are drawn alike.
pub(crate) struct Layer {
    pub ink: Ink,
    pub paths: Vec<Path>,
    /// Its words in the legend. Layers with the same words share an entry.
    pub key: Option<String>,
    /// The pixels to a unit below which it would be a smear, and is left out.
    pub from_scale: f64,
    /// The scale from which it is left out again, as a stand-in for layers that then have room.
    pub below_scale: f64,
    /// How many more paths belong to it, but are too many to draw at any scale.
    pub omitted: usize,
    /// Whether a page shows it only to those who tick it.
    pub is_optional: bool,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Plain,
    /// It only sets off another layer, so that nothing is missing without it.
    Trim,
    /// One of the two curves, which are drawn finer where they are close.
    Bank,
    /// The line of a profile, from left to right, to which a zoomed page fits the upright axis.
    Graph,
}

impl Layer {
    pub fn new(ink: Ink, paths: impl IntoIterator<Item = Path>) -> Self {
        let (paths, role) = (paths.into_iter().collect(), Role::Plain);
        Self {
            ink,
            paths,
            key: None,
            from_scale: 0.0,
            below_scale: f64::INFINITY,
            omitted: 0,
            is_optional: false,
            role,
        }
    }

    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// How many things a reader would count in it.
    pub fn count(&self) -> usize {
        match (self.role, self.ink) {
            (Role::Trim, _) => 0,
            (_, Ink::Dots(..)) => self.paths.iter().map(Vec::len).sum(),
            _ => self.paths.len(),
        }
    }

    pub fn keyed(self, key: impl Into<String>) -> Self {
        Self { key: Some(key.into()), ..self }
    }
}

/// A word beside a point.
pub(crate) struct Label {
    pub text: String,
    pub at: Coord,
    /// The side that it stands on, as a vector of length 1.
    pub toward: Coord,
}

pub(crate) fn rectangle(low: Coord, high: Coord) -> Path {
    vec![low, (high.x, low.y).into(), high, (low.x, high.y).into(), low]
}
