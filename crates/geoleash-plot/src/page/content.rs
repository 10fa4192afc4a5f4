//! What a page holds. A pair, a network and a change all come down to this.

use geo_types::Coord;
use geoleash::change::{Flag, Visit};
use serde_json::Value;

use crate::figure::{Figure, Path};

pub(crate) struct Page {
    /// The line under the title.
    pub facts: Vec<String>,
    pub map: Figure,
    /// One is on show at a time: that of the track which the reader is on.
    pub profiles: Vec<View>,
    /// Free-space diagrams, each with the id of its element.
    pub diagrams: Vec<(&'static str, View)>,
    pub timeline: Option<Timeline>,
    /// The page opens on the first.
    pub tracks: Vec<Track>,
    pub jumps: Vec<Jump>,
    pub words: Vec<Word>,
}

/// A figure under its heading.
pub(crate) struct View {
    pub heading: String,
    pub figure: Figure,
}

/// What the slider steps through: the sections of one channel, the leashes of a matching, or the paths of a change.
pub(crate) struct Track {
    pub name: String,
    /// The index of its profile.
    pub profile: usize,
    /// There is at least one.
    pub stops: Vec<Stop>,
    /// Whether pointing at the map or the profile picks its stops.
    pub is_on_map: bool,
    /// Whether pointing at a diagram does.
    pub is_on_diagrams: bool,
    /// Whether a click in the profile or on a button moves and zooms the map to its stop, which may be too small to see.
    pub leads_map: bool,
    /// The ground under its stops, packed. Only the first track may have it.
    pub ground: Option<Value>,
}

/// One thing that can be picked.
pub(crate) struct Stop {
    /// On the map.
    pub line: Path,
    /// Its point of the profile.
    pub reading: Coord,
    /// Its point of the diagrams, if the page has any.
    pub place: Option<Coord>,
    /// What it measures, and then where it is.
    pub words: [String; 2],
}

/// A button of the header that goes to a stop, or to each of some in turn.
pub(crate) struct Jump {
    pub id: &'static str,
    pub name: String,
    pub value: String,
    pub track: usize,
    pub stops: Vec<usize>,
}

/// The stops of the first track through time.
pub(crate) struct Timeline {
    /// One for each survey.
    pub dates: Vec<Date>,
    /// Whether times are years. If not, they count the surveys.
    pub is_dated: bool,
    /// What the slope of a course is called.
    pub trend: &'static str,
    pub flag_name: fn(Flag) -> &'static str,
    /// One for each stop.
    pub courses: Vec<Course>,
}

pub(crate) struct Date {
    pub name: String,
    pub time: f64,
    /// On the map.
    pub lines: Vec<Path>,
}

pub(crate) struct Course {
    /// In order of time. At least two count.
    pub visits: Vec<Visit>,
    /// The slope of the least-squares line through those that count.
    pub trend: Option<f64>,
}

/// A word that the page uses, and the line that explains it.
pub(crate) type Word = (&'static str, &'static str);

impl Track {
    /// A track that is picked on the map and in a profile.
    pub fn new(name: impl Into<String>, profile: usize, stops: Vec<Stop>) -> Self {
        Self {
            name: name.into(),
            profile,
            stops,
            is_on_map: true,
            is_on_diagrams: false,
            leads_map: false,
            ground: None,
        }
    }
}
