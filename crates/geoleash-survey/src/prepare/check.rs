//! What can be refused without any geometry.

use geo_types::LineString;
use geoleash_message::words::Place;
use geoleash_message::{Error, Result, Setting, hint};
use geoleash_types::Shape;
use geoleash_types::limits::{COORDINATE, check_vertices};

use crate::options::{Channels, Options};

pub(crate) fn check(shape: &Shape, options: &Options) -> Result<()> {
    if options.end.is_some() && !matches!(shape, Shape::Polygon(_)) {
        return Err(Error::wrong_call("a start and an end cut a polygon, but this input is two curves already")
            .advise(hint!["leave out ", Setting::Start, " and ", Setting::End]));
    }
    if options.end.is_some() && options.lap == Some(true) {
        return Err(Error::wrong_call("a lap has a start but no end").advise(hint!["leave out ", Setting::End]));
    }
    if !options.sea.is_empty() && (options.lap == Some(true) || !matches!(shape, Shape::Polygon(_))) {
        return Err(
            Error::wrong_call("only a polygon that is no lap has open water").advise(hint!["leave out ", Setting::Sea])
        );
    }
    let is_plain =
        !options.trim && options.channels_or(Channels::Whole) == Channels::Whole && options.lap != Some(true);
    if options.within.is_some() && !(is_plain && shape.curves().is_some()) {
        return Err(Error::wrong_call("only two open, untrimmed curves can lie on the boundary of another polygon"));
    }
    if options.start.iter().chain(&options.end).chain(&options.sea).any(|p| !p.x.is_finite() || !p.y.is_finite()) {
        return Err(Error::wrong_call("the start, the end and the sea must be finite"));
    }
    check_vertices(shape.vertices())?;
    let enclosing = options.within.as_ref().map(|polygon| ("the enclosing polygon", polygon.exterior()));
    shape.lines().into_iter().chain(enclosing).try_for_each(|(name, line)| check_coordinates(name, line))
}

pub(super) fn check_coordinates(name: impl std::fmt::Display, line: &LineString) -> Result<()> {
    let Some(index) = line.0.iter().position(|p| !(p.x.abs() < COORDINATE && p.y.abs() < COORDINATE)) else {
        return Ok(());
    };
    let p = line.0[index];
    let fault = if p.x.is_finite() && p.y.is_finite() { "is too large" } else { "is not a finite number" };
    Err(Error::input(format_args!("a coordinate {fault}: vertex {index} of {name} is {}", Place(p))))
}
