//! From rows to lines.

use std::borrow::Cow;
use std::collections::HashMap;

use geo_types::{Coord, LineString};
use geoleash::poly::Side;
use geoleash_crs::Crs;
use geoleash_message::words::listed;
use geoleash_message::{Error, Result, bail, ensure};
use geoleash_survey::Shape;

use super::layout::Layout;
use super::names::{Name, Role, column_name, folded, side_of};
use crate::limits::check_vertices;
use crate::read::feature::{Declared, Feature, Meta, Parts, Request};
use crate::value::from_cell;

pub(super) struct Collector<'a> {
    layout: Layout,
    names: &'a [String],
    wants_points: bool,
    /// The columns whose cells, together, say which group a row is in. The layout's group comes first.
    keys: Vec<usize>,
    groups: Vec<Group>,
    index: HashMap<Vec<String>, usize>,
    current: usize,
}

#[derive(Default)]
struct Group {
    labels: Vec<String>,
    curves: [Vec<Coord>; 2],
    /// Whether padding has followed each curve.
    has_ended: [bool; 2],
    widths: Vec<[f64; 2]>,
}

impl<'a> Collector<'a> {
    pub fn new(layout: Layout, names: &'a [String], request: &Request) -> Self {
        let asked = request.keys.iter().filter_map(|key| names.iter().position(|name| name.eq_ignore_ascii_case(key)));
        let keys = layout.group.into_iter().chain(asked.filter(|&i| Some(i) != layout.group)).collect();
        Self {
            layout,
            names,
            wants_points: request.points,
            keys,
            groups: Vec::new(),
            index: HashMap::new(),
            current: 0,
        }
    }

    /// Adds a row, given a way to get a column's number (`None` for padding) and its text.
    pub fn push<'t>(
        &mut self,
        number: impl Fn(usize) -> Result<Option<f64>>,
        text: impl Fn(usize) -> Cow<'t, str>,
    ) -> Result<()> {
        let is_current = |group: &Group| self.keys.iter().zip(&group.labels).all(|(&i, label)| text(i) == *label);
        if !self.groups.get(self.current).is_some_and(is_current) {
            let labels: Vec<String> = self.keys.iter().map(|&i| text(i).into_owned()).collect();
            if let Some(column) = self.layout.group {
                ensure!(!labels[0].is_empty(), "{} is empty", column_name(self.names, column));
            }
            self.current =
                *self.index.entry(labels.iter().map(|label| folded(label)).collect()).or_insert(self.groups.len());
            if self.current == self.groups.len() {
                self.groups.push(Group { labels, ..Group::default() });
            }
        }
        let group = &mut self.groups[self.current];
        let missing = |i: usize| {
            Error::input(format_args!("{} is empty or NaN, and not a finite number", column_name(self.names, i)))
        };
        for (k, &[x, y]) in self.layout.curves.iter().enumerate() {
            match (number(x)?, number(y)?) {
                (Some(_), Some(_)) if group.has_ended[k] => bail!("{} goes on after a gap", column_name(self.names, x)),
                (Some(x), Some(y)) => group.curves[k].push(Coord { x, y }),
                (None, None) if self.layout.curves.len() == 2 => group.has_ended[k] = !group.curves[k].is_empty(),
                (None, _) => return Err(missing(x)),
                (_, None) => return Err(missing(y)),
            }
        }
        if let Some([left, right]) = self.layout.widths {
            let width =
                |i| Ok::<_, Error>(number(i)?.ok_or_else(|| missing(i))? / if left == right { 2.0 } else { 1.0 });
            group.widths.push([width(left)?, width(right)?]);
        }
        check_vertices(group.curves[0].len() + group.curves[1].len())
    }

    pub fn finish(mut self, meta: &mut Meta) -> Result<Vec<Feature>> {
        meta.is_table = true;
        if self.layout.is_geographic {
            meta.declared = Declared::Known(Crs::wgs84());
        }
        if let Some(column) = self.layout.group {
            let is_bank = self.names.get(column).is_some_and(|name| Name::parse(name).role == Some(Role::Bank));
            let sides = self.groups.iter().filter(|group| side_of(&group.labels[0]).is_some()).count();
            if is_bank && self.keys.len() == 1 && self.groups.len() > 2 && sides >= 2 {
                let labels = listed(self.groups.iter().map(|group| &group.labels[0]));
                bail!("{} names more than two curves: {labels}", column_name(self.names, column));
            }
            // Left is `a`, wherever it stands.
            self.groups.sort_by_key(|group| side_of(&group.labels[0]) == Some(Side::B));
        }
        let feature = |Group { labels, curves: [a, b], widths, .. }| {
            let parts = match (self.layout.curves.len(), self.layout.widths) {
                _ if self.wants_points => Parts { points: [a, b].concat(), ..Parts::default() },
                (2, _) => Parts::of(Shape::Curves(LineString(a), LineString(b))),
                (_, Some(_)) => Parts::of(Shape::Track(LineString(a), widths)),
                _ => Parts { lines: vec![LineString(a)], ..Parts::default() },
            };
            let name = |i: usize| self.names.get(i).map_or("", String::as_str).into();
            let properties = self.keys.iter().zip(labels).map(|(&i, label)| (name(i), from_cell(&label))).collect();
            Feature { properties, ..Feature::bare(parts) }
        };
        Ok(self.groups.into_iter().map(feature).collect())
    }
}
