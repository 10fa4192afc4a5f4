//! The lines of one date, as they are given.

use geo_types::{LineString, Polygon};

/// A bank or a shore as it was found at one date: any number of parts, in any order and direction.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Survey {
    parts: Vec<LineString>,
    roles: Vec<Role>,
    date: Option<f64>,
    uncertainty: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Line,
    Outline,
    /// It belongs to the last outline before it.
    Hole,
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
        self.roles.resize(self.parts.len(), Role::Line);
        self
    }

    /// The same survey with more areas.
    pub fn and_polygons(mut self, polygons: impl IntoIterator<Item = Polygon>) -> Self {
        for (outline, holes) in polygons.into_iter().map(Polygon::into_inner) {
            self.parts.push(outline);
            self.roles.push(Role::Outline);
            self.parts.extend(holes);
            self.roles.resize(self.parts.len(), Role::Hole);
        }
        self
    }

    /// The same survey with a date, in years: 2018.5 is the middle of 2018.
    pub fn dated(self, year: f64) -> Self {
        Self { date: Some(year), ..self }
    }

    /// The same survey with the uncertainty of its lines, as a length. If all surveys have one, trends are also weighted.
    pub fn uncertain(self, length: f64) -> Self {
        Self { uncertainty: Some(length), ..self }
    }

    /// Its lines and rings, in the order given.
    pub fn parts(&self) -> &[LineString] {
        &self.parts
    }

    /// Its date, in years.
    pub fn date(&self) -> Option<f64> {
        self.date
    }

    /// The uncertainty of its lines.
    pub fn uncertainty(&self) -> Option<f64> {
        self.uncertainty
    }

    pub(crate) fn roles(&self) -> &[Role] {
        &self.roles
    }
}
