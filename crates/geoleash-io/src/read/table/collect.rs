//! From rows to lines.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;

use geo_types::{Coord, LineString};
use geoleash_crs::Crs;
use geoleash_message::words::{listed, quoted};
use geoleash_message::{Error, Result, bail, ensure};
use geoleash_types::Shape;

use super::layout::Layout;
use super::names::{Side, column_name, folded, side_of};
use crate::limits::check_vertices;
use crate::read::feature::{Declared, Feature, Meta, Parts, Request};
use crate::value::from_cell;

pub(super) struct Collector<'a> {
    layout: Layout,
    names: &'a [String],
    wants_points: bool,
    is_one_curve: bool,
    /// Whether the layout's group says which of two banks a row is on, and not which of many lines.
    has_two_banks: bool,
    /// The columns whose cells, together, say which group a row is in. The layout's group comes first.
    /// Where points are wanted each row is a group, and these are its attributes.
    keys: Vec<usize>,
    /// The columns that are attributes of a group if all its rows agree in them.
    others: Vec<usize>,
    groups: Vec<Group>,
    index: HashMap<Vec<String>, usize>,
    current: usize,
}

#[derive(Default)]
struct Group {
    labels: Vec<String>,
    /// The other columns in which its rows agree so far, each with its cell.
    agreed: Vec<(usize, String)>,
    /// Where its first row is.
    at: u64,
    curves: [Vec<Coord>; 2],
    /// Whether padding has followed each curve.
    has_ended: [bool; 2],
    widths: Vec<[f64; 2]>,
}

impl<'a> Collector<'a> {
    pub fn new(layout: Layout, names: &'a [String], request: &Request) -> Self {
        let asked = request.keys.iter().filter_map(|key| names.iter().position(|name| name.eq_ignore_ascii_case(key)));
        let unused = || (0..names.len()).filter(|&i| !names[i].is_empty() && layout.columns().all(|j| i != j));
        let keys: Vec<usize> = match request.points {
            true => unused().collect(),
            false => layout.group.into_iter().chain(asked.filter(|&i| Some(i) != layout.group)).collect(),
        };
        let others = unused().filter(|i| request.surveys && !keys.contains(i)).collect();
        let is_asked = |i: usize| request.keys.iter().any(|key| key.eq_ignore_ascii_case(&names[i]));
        let has_two_banks =
            layout.names_banks && !request.one_curve && !layout.group.is_some_and(|i| i < names.len() && is_asked(i));
        Self {
            has_two_banks,
            layout,
            names,
            wants_points: request.points,
            is_one_curve: request.one_curve,
            keys,
            others,
            groups: Vec::new(),
            index: HashMap::new(),
            current: 0,
        }
    }

    /// Adds a row, given its place and a way to get a column's number (`None` for padding) and its text.
    pub fn push<'t>(
        &mut self,
        at: u64,
        number: impl Fn(usize) -> Result<Option<f64>>,
        text: impl Fn(usize) -> Cow<'t, str>,
    ) -> Result<()> {
        let is_current = |group: &Group| self.keys.iter().zip(&group.labels).all(|(&i, label)| text(i) == *label);
        if self.wants_points {
            self.current = self.groups.len();
            let labels = self.keys.iter().map(|&i| text(i).into_owned()).collect();
            self.groups.push(Group { labels, at, ..Group::default() });
        } else if !self.groups.get(self.current).is_some_and(is_current) {
            let labels: Vec<String> = self.keys.iter().map(|&i| text(i).into_owned()).collect();
            if let Some(column) = self.layout.group {
                ensure!(!labels[0].is_empty(), "{} is empty", column_name(self.names, column));
            }
            self.current =
                *self.index.entry(labels.iter().map(|label| folded(label)).collect()).or_insert(self.groups.len());
            if self.current == self.groups.len() {
                let agreed = self.others.iter().map(|&i| (i, text(i).into_owned())).collect();
                self.groups.push(Group { labels, agreed, at, ..Group::default() });
            }
        }
        let group = &mut self.groups[self.current];
        group.agreed.retain(|(i, cell)| text(*i) == *cell);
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

    pub fn finish(mut self, meta: &mut Meta, place: impl Fn(u64) -> String) -> Result<Vec<Feature>> {
        meta.is_table = true;
        if self.layout.is_geographic {
            meta.declared = Declared::Known(Crs::wgs84());
        }
        if let Some(column) = self.layout.group {
            self.check_labels(&column_name(self.names, column), place)?;
            // Left is `a`, wherever it stands.
            self.groups.sort_by_key(|group| side_of(&group.labels[0]) == Some(Side::Right));
        }
        let feature = |Group { labels, agreed, curves: [a, b], widths, .. }| {
            let parts = match (self.layout.curves.len(), self.layout.widths) {
                _ if self.wants_points => Parts { points: [a, b].concat(), ..Parts::default() },
                (2, _) => Parts::of(Shape::Curves(LineString(a), LineString(b))),
                (_, Some(_)) => Parts::of(Shape::Track(LineString(a), widths)),
                _ => {
                    let mut parts = Parts::default();
                    parts.add_line(a);
                    parts
                }
            };
            let name = |i: usize| self.names.get(i).map_or("", String::as_str).into();
            let cells = self.keys.iter().copied().zip(labels).chain(agreed);
            let properties = cells.map(|(i, label)| (name(i), from_cell(&label))).collect();
            Feature { properties, ..Feature::bare(parts) }
        };
        Ok(self.groups.into_iter().map(feature).collect())
    }

    /// Refuses what a mistyped label makes: a third bank, or a piece of one vertex, which would get lost among the others.
    fn check_labels(&self, column: &str, place: impl Fn(u64) -> String) -> Result<()> {
        let mut shapes = HashMap::<Vec<String>, Vec<&Group>>::new();
        for group in &self.groups {
            shapes.entry(group.labels[1..].iter().map(|label| folded(label)).collect()).or_default().push(group);
        }
        let rows = |group: &Group| group.curves[0].len();
        let most = if self.has_two_banks || !self.is_one_curve { 2 } else { 1 };
        let faults = shapes.values().filter(|groups| groups.len() > most).filter_map(|groups| {
            let rarest = groups.iter().min_by_key(|group| (rows(group), Reverse(group.at)))?;
            (self.has_two_banks || rows(rarest) == 1).then_some((rarest, groups))
        });
        let Some((rarest, groups)) = faults.min_by_key(|(rarest, _)| rarest.at) else { return Ok(()) };
        let (place, label, labels) =
            (place(rarest.at), quoted(&rarest.labels[0]), listed(groups.iter().map(|group| &group.labels[0])));
        ensure!(
            !self.has_two_banks,
            "{place}: {label} is one label too many: {column} names more than two curves: {labels}"
        );
        bail!("{place}: no other row has {label} in {column}, and one vertex makes no line")
    }
}
