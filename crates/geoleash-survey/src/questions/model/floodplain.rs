//! The floodplain, from a flood map's geometries to the plane.

use geo_types::{Geometry, LineString};
use geoleash::floodplain::{self, Floodplain, Valley};
use geoleash_message::{Error, Result, Setting, bail, hint};
use geoleash_plane::is_closed;
use geoleash_types::flatten;
use geoleash_types::join::{join, too_many};

use crate::prepared::Prepared;

/// The floodplain of any number of polygons and closed lines, or that between two lines, which may come in pieces.
pub fn floodplain_of(geometries: Vec<Geometry>) -> Result<Floodplain> {
    let (polygons, lines) = flatten(Geometry::GeometryCollection(geometries.into()));
    let lines = if lines.len() > 2 { join(lines)? } else { lines };
    let (mut rings, mut open): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| is_closed(&line.0));
    open.retain(|line| !line.0.is_empty());
    rings.extend(polygons.into_iter().map(|polygon| polygon.into_inner().0));
    match (rings.len(), &open[..]) {
        (0, []) => bail!("the floodplain has no polygon and no line"),
        (_, []) => Ok(Floodplain::Within(rings)),
        (0, [a, b]) => Ok(Floodplain::Between([a.clone(), b.clone()])),
        (0, [_]) => bail!("the floodplain has one line that is not closed, where a polygon or two lines are needed"),
        (0, lines) => Err(too_many(lines, "two are").context("the floodplain")),
        _ => bail!("the floodplain has both polygons and open lines, where one kind is needed"),
    }
}

/// The valley of a river, in its plane.
pub(super) fn valley(shape: &Prepared, floodplain: &Floodplain) -> Result<Valley> {
    let frame = shape.frame();
    let line = |line: &LineString| frame.line_to_plane(&line.0);
    let planar = match floodplain {
        Floodplain::Extend(length) => Floodplain::Extend(length / frame.length(1.0)),
        Floodplain::Within(rings) => Floodplain::Within(rings.iter().map(line).collect::<Result<_>>()?),
        Floodplain::Between([a, b]) => Floodplain::Between([line(a)?, line(b)?]),
        _ => Floodplain::None,
    };
    let [left, right] = shape.left_and_right([shape.pair().a(), shape.pair().b()]);
    Valley::new(&left.0, &right.0, &planar).map_err(|error| match error {
        floodplain::Error::NoRoom(Some(place)) => Error::at(error, frame.to_input(place)),
        floodplain::Error::BadLength => Error::wrong_call(error),
        floodplain::Error::Apart | floodplain::Error::TooLarge if !floodplain.lines().is_empty() => Error::input(error)
            .advise(hint!["check that the file of ", Setting::Floodplain, " names its coordinate system"]),
        _ => Error::input(error),
    })
}
