//! What a picture says about its shape.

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
