//! Polygons that are pieces of one body of water, joined.

use std::collections::BTreeMap;

use geo_types::Polygon;
use geoleash_dissolve::Body;
use geoleash_survey::{Result, Shape, guarded};
use pyo3::prelude::*;

use crate::geometries::Geometries;
use crate::pool;
use crate::systems::parse;
use crate::table::{Columns, Table};
use crate::wording::refused;

/// Joins the polygons of each group. Gives a table of the bodies, and the indices of each one's pieces.
#[pyfunction]
pub(crate) fn dissolve(
    py: Python<'_>,
    polygons: Geometries,
    groups: Vec<isize>,
    gap: f64,
    crs: Option<&str>,
) -> PyResult<(Table, Vec<Vec<usize>>)> {
    let (crs, mut members) = (parse(crs)?, BTreeMap::<isize, Vec<usize>>::new());
    groups.into_iter().enumerate().for_each(|(index, group)| members.entry(group).or_default().push(index));
    let members = Vec::from_iter(members.into_values());
    let count = members.len();
    let join = move |group: usize| {
        guarded(|| {
            let own = members[group].iter().filter_map(|&index| match Shape::from_geometry(polygons.get(index)) {
                Ok(Shape::Polygon(polygon)) => Some((index, polygon)),
                _ => None,
            });
            let (indices, own): (Vec<usize>, Vec<Polygon>) = own.unzip();
            let found =
                |Body { polygon, pieces, .. }| (polygon, Vec::from_iter(pieces.into_iter().map(|k| indices[k])));
            Ok(Vec::from_iter(geoleash_dissolve::dissolve(&own, gap, crs.as_ref())?.into_iter().map(found)))
        })
    };
    let each = pool::fold(py, 0, count, join, Result::is_err, Vec::new(), Vec::push)?;
    let each = each.into_iter().collect::<Result<Vec<_>>>();
    let (bodies, pieces) = each.map_err(refused)?.into_iter().flatten().unzip();
    Ok((Columns::of_polygons(bodies, Vec::new()).into_table(py)?, pieces))
}
