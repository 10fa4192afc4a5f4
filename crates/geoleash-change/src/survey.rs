//! The lines of one date, as they are given.

use geo_types::{LineString, Polygon};

/// A bank or a shore as it was found at one date: any number of parts, in any order and direction.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Survey {
    parts: Vec<LineString>,
    holes: Vec<bool>,
    date: Option<f64>,
}

impl Survey {
    /// A survey of lines. One that ends where it starts is the outline of an area.
    pub fn lines(lines: impl IntoIterator<Item = LineString>) -> Self {
        Self::default().and_lines(lines)
    }

    /// A survey of areas, such as lakes, islands or glaciers. Each ring is a part.
    pub fn polygons(polygons: impl IntoIterator<Item = Polygon>) -> Self {
        Self::default().and_polygons(polygons)
    }

    /// The same survey with more lines.
    pub fn and_lines(mut self, lines: impl IntoIterator<Item = LineString>) -> Self {
        self.parts.extend(lines);
        self.holes.resize(self.parts.len(), false);
        self
    }

    /// The same survey with more areas.
    pub fn and_polygons(mut self, polygons: impl IntoIterator<Item = Polygon>) -> Self {
        for (outline, holes) in polygons.into_iter().map(Polygon::into_inner) {
            self = self.and_lines([outline]);
            self.parts.extend(holes);
            self.holes.resize(self.parts.len(), true);
        }
        self
    }

    /// The same survey with a date, in years: 2018.5 is the middle of 2018.
    pub fn dated(self, year: f64) -> Self {
        Self { date: Some(year), ..self }
    }

    /// Its lines and rings, in the order given.
    pub fn parts(&self) -> &[LineString] {
        &self.parts
    }

    /// Its date, in years.
    pub fn date(&self) -> Option<f64> {
        self.date
    }

    pub(crate) fn is_hole(&self, part: usize) -> bool {
        self.holes[part]
    }
}
