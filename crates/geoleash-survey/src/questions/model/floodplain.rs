//! The floodplain, from a flood map's geometries to the plane.

use geo_types::{Geometry, LineString};
use geoleash::floodplain::{self, Floodplain, Valley};
use geoleash_message::{Error, Result, Setting, bail, hint};
use geoleash_plane::{distance, is_closed, ring_of};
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
    match &mut open[..] {
        [] if rings.is_empty() => bail!("the floodplain has no polygon and no line"),
        [] => {}
        [_] => bail!("the floodplain has one line that is not closed, where a polygon or two lines are needed"),
        [LineString(a), LineString(b)] => {
            let caps = |first, last| distance(a[0], first) + distance(a[a.len() - 1], last);
            if caps(b[b.len() - 1], b[0]) < caps(b[0], b[b.len() - 1]) {
                b.reverse();
            }
            rings.push(ring_of(a, b).into());
        }
        lines => return Err(too_many(lines, "two are").context("the floodplain")),
    }
    Ok(Floodplain::Within(rings))
}

/// The valley of a river, in its plane.
pub(super) fn valley(shape: &Prepared, floodplain: &Floodplain) -> Result<Valley> {
    let frame = shape.frame();
    let planar = match floodplain {
        Floodplain::Extend(length) => Floodplain::Extend(length / frame.length(1.0)),
        Floodplain::Within(rings) => {
            let ring = |ring: &LineString| ring.coords().map(|&p| frame.to_plane(p)).collect();
            Floodplain::Within(rings.iter().map(ring).collect::<Result<_>>()?)
        }
        _ => Floodplain::None,
    };
    let [left, right] = shape.left_and_right([shape.pair().a(), shape.pair().b()]);
    Valley::new(&left.0, &right.0, &planar).map_err(|error| match error {
        floodplain::Error::NoRoom(Some(place)) => Error::at(error, frame.to_input(place)),
        floodplain::Error::BadLength => Error::wrong_call(error),
        floodplain::Error::Apart | floodplain::Error::TooLarge if matches!(floodplain, Floodplain::Within(_)) => {
            Error::input(error).advise(hint![
                "check that the file of ",
                Setting::Floodplain,
                " names its coordinate system"
            ])
        }
        _ => Error::input(error),
    })
}
