//! From a shape and the user's options to pairs that can be measured.

mod body;
mod builder;
mod check;
mod curves;
mod faults;
mod laps;
mod long_edges;
mod mend;
mod plane;
mod repair;
mod rings;
mod sea;
mod shapes;
mod track;
mod trim;
mod view;
mod water;

use geoleash_message::Result;
use geoleash_types::Shape;

use crate::options::{Channels, Options};
use crate::prepared::Prepared;
pub(crate) use body::{Body, body};
use builder::Builder;
pub(crate) use check::check;
use plane::Plane;

/// Projects, repairs, trims and cuts a shape as the options say, and checks the result.
///
/// It gives the river, or the first pair of other [`Options::channels`]. A [`Survey`](crate::Survey) has them all, and
/// takes the whole outline for a distance. The places in errors and notes are in the input's coordinates.
pub fn prepare(shape: &Shape, options: &Options) -> Result<Prepared> {
    check(shape, options)?;
    Ok(prepare_all(shape, options, Channels::River)?.swap_remove(0))
}

/// The pairs of a checked shape, for a question with this default. The first has the notes.
pub(crate) fn prepare_all(shape: &Shape, options: &Options, default: Channels) -> Result<Vec<Prepared>> {
    let attempt = |shape: &Shape, options: &Options| attempt(shape, options, default);
    attempt(shape, options).or_else(|error| {
        let (mut pairs, note) = long_edges::follow(shape, options, attempt).ok_or(error)?;
        pairs[0].history.notes.push(note);
        Ok(pairs)
    })
}

fn attempt(shape: &Shape, options: &Options, default: Channels) -> Result<Vec<Prepared>> {
    let plane = Plane::of(shape, options)?;
    if plane.opens_a_flat_shape() {
        // Its own coordinates give the true reason to refuse it.
        attempt(shape, &Options { crs: None, ..options.clone() }, default)?;
    }
    let mut pairs = Builder::new(&plane, options, default).pairs(shape)?;
    pairs[0].history.notes.extend(plane.notes_on_accuracy(shape, options));
    Ok(pairs)
}
