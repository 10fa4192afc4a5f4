//! What a picture says about its shape.

use geoleash_survey::{Frame, Unit};

/// The title and the units of a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The heading. It stays text, whatever it holds.
    pub title: String,
    /// The name of the unit in which lengths are shown. `m` becomes `km` or `mm` where that reads better.
    pub unit: Option<String>,
    /// How many of those units one unit of the coordinates is: 0.3048 for feet shown as metres. It must be positive.
    pub scale: f64,
    /// Whether maps get an arrow that says north is up. They always have y up.
    pub north_arrow: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { title: String::new(), unit: None, scale: 1.0, north_arrow: false }
    }
}

/// The units of a shape that is measured in this frame, and no title.
impl From<&Frame> for Options {
    fn from(frame: &Frame) -> Self {
        Self {
            title: String::new(),
            unit: (frame.unit() != Unit::Input).then(|| frame.unit().to_string()),
            scale: frame.length(1.0),
            // The y of a projected system can point anywhere.
            north_arrow: frame.is_local(),
        }
    }
}
