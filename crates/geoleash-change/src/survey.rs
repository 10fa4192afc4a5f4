//! The lines of one date, as they are given.

use geo_types::{LineString, Polygon};

use crate::view::View;

/// A bank or a shore as it was found at one date: any number of parts, in any order and direction.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Survey {
    parts: Vec<LineString>,
    roles: Vec<Role>,
    date: Option<f64>,
    uncertainty: Option<f64>,
    view: Option<Box<View>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Line,
    Outline,
    /// It belongs to the last outline before it.
    Hole,
    /// An open stretch of an outline or a hole, with the area on its left.
    Shore,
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

    /// Its lines and rings, in the order given. Of a ring that is partly [in view](Self::in_view), they are its shores.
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

    /// Whether some of its rings are only partly [in view](Self::in_view).
    pub fn is_cut(&self) -> bool {
        self.roles.contains(&Role::Shore)
    }

    pub(crate) fn with_view(self, parts: Vec<(LineString, Role)>, view: impl FnOnce(Self) -> View) -> Self {
        let (parts, roles) = parts.into_iter().unzip();
        Self { parts, roles, date: self.date, uncertainty: self.uncertainty, view: Some(Box::new(view(self))) }
    }

    pub(crate) fn view(&self) -> Option<&View> {
        self.view.as_deref()
    }

    pub(crate) fn roles(&self) -> &[Role] {
        &self.roles
    }
}
