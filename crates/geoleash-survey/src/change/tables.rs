//! The four tables of a change.

use std::collections::HashMap;

use geoleash_types::FieldKind::{Integer, Real, Text};
use geoleash_types::attributes::{Properties, kind_of, make_names_unique, union};
use geoleash_types::{Field, FieldKind, GeometryKind, Table};

use super::site::Site;
use super::stations::Given;
use super::study::Study;

/// What each row of a change stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// A station: the line that its point takes through the dates.
    #[default]
    Paths,
    /// A station at one date.
    Points,
    /// A lens of two consecutive dates.
    Areas,
    /// A survey, with its mean position over the stations.
    Dates,
}

/// The user's own fields, under the user's names.
#[derive(Debug)]
pub(super) struct Attributes {
    /// The one that tells the sites apart, if there is one.
    site: Vec<Field>,
    pub stations: Vec<Field>,
    pub surveys: Vec<Field>,
}

impl Attributes {
    pub fn of(sites: &[Site], given: &[Given], by: Option<&str>) -> Self {
        let surveys = sites.iter().flat_map(|site| &site.plane).flat_map(|plane| &plane.surveys);
        let mut surveys = fields(surveys.map(|survey| &survey.record.attributes));
        let exact = surveys.iter().position(|field| Some(&*field.name) == by);
        let at = exact.or(surveys.iter().position(|field| by.is_some_and(|key| field.name.eq_ignore_ascii_case(key))));
        let name = at.map(|at| surveys.remove(at).name).or(by.map(String::from));
        let kind = sites.iter().filter_map(|site| kind_of(&site.value)).reduce(union).unwrap_or(Text);
        let site = Vec::from_iter(name.map(|name| Field::new(name, kind)));
        Self { site, stations: fields(given.iter().map(|given| &given.attributes)), surveys }
    }
}

/// Every attribute that some have, with a type that holds all its values.
fn fields<'a>(all: impl Iterator<Item = &'a Properties>) -> Vec<Field> {
    let (mut found, mut index) = (Vec::<(&str, Option<FieldKind>)>::new(), HashMap::new());
    for (name, value) in all.flatten() {
        let at = *index.entry(name).or_insert(found.len());
        found.resize(found.len().max(at + 1), (name, None));
        found[at].1 = found[at].1.into_iter().chain(kind_of(value)).reduce(union);
    }
    found.into_iter().map(|(name, kind)| Field::new(name, kind.unwrap_or(Text))).collect()
}

impl Study {
    /// What the [rows](super::Change::rows) of each site hold: our fields, and then the attributes of the site, the
    /// station and the survey.
    pub fn table(&self) -> Table {
        let rows = self.rows;
        let only = |holds: bool, names: &'static [&'static str]| if holds { names } else { &[] };
        let (if_dated, is_weighted) = (|names| only(self.is_dated, names), self.options.uncertainty.is_some());
        let table = match rows {
            Rows::Paths => Table::new("paths", Some(GeometryKind::Line))
                .with(Integer, &["index", "line"])
                .with(Real, &["station", "shift"])
                .with(Text, &["flag"])
                .with(Integer, if_dated(&["dates"]))
                .with(Text, if_dated(&["from", "to"]))
                .with(Real, if_dated(&["rate", "trend", "trend_ci", "r2", "envelope"]))
                .with(Real, only(is_weighted, &["weighted_trend", "weighted_ci"]))
                .with(Real, &["along"]),
            Rows::Points => Table::new("points", Some(GeometryKind::Point))
                .with(Integer, &["index"])
                .with(Text, &["date"])
                .with(Real, &["position"])
                .with(Text, &["flag"])
                .with(Real, &["offset"]),
            Rows::Areas => Table::new("areas", Some(GeometryKind::Polygon))
                .with(Real, &["area", "distance"])
                .with(Text, &["flag"])
                .with(Text, if_dated(&["from", "to"])),
            Rows::Dates => {
                Table::new("dates", None).with(Text, &["date"]).with(Real, &["position"]).with(Integer, &["stations"])
            }
        };
        let (mut table, Attributes { site, stations, surveys }) = (table.with(Text, &["unit"]), &self.attributes);
        table.columns.extend_from_slice(site);
        table.columns.extend(stations.iter().filter(|_| matches!(rows, Rows::Paths | Rows::Points)).cloned());
        table.columns.extend(surveys.iter().filter(|_| matches!(rows, Rows::Points | Rows::Dates)).cloned());
        make_names_unique(&mut table.columns, &[]);
        table
    }
}
