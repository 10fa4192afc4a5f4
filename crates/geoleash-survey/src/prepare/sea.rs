//! Cutting off open water, which the user names or an image's edge shows.

use geo_types::{Coord, LineString, Polygon};
use geoleash::network::Ends;
use geoleash::{Coast, Network};
use geoleash_message::words::rounded;
use geoleash_message::{Error, Note, Piece, Result, Setting, hint};
use geoleash_plane::{area, covers, lerp};

use super::builder::Builder;
use crate::options::Channels;
use crate::prepared::History;

/// An image's side is carried into a local plane in this many pieces, since it may bow there.
const PIECES: u32 = 8;

impl Builder<'_> {
    /// The network of the water's river and its coast, if it has a sea. If an image shows none, it is the network of all
    /// the water. Water whose rings cross is mended first.
    pub fn coast(
        &self,
        water: &mut Polygon,
        ends: Ends,
        history: &mut History,
    ) -> Result<Option<(Network, Option<Coast>)>> {
        let start = self.given(self.options.start)?;
        let mut sea = self.options.sea.iter().map(|&p| self.frame.to_plane(p)).collect::<Result<Vec<Coord>>>()?;
        sea.retain(|&p| covers(&water.exterior().0, p));
        if sea.is_empty() && !self.options.sea.is_empty() {
            let outside = Note::warning("the sea is outside this shape, so no open water was cut off");
            history.notes.push(outside.advise(hint![Setting::Sea, " takes a point in the water"]));
        }
        let image = self.image();
        let find = |water: &Polygon| match &image {
            _ if !sea.is_empty() => {
                let river = |coast: Coast| Ok((Network::of_coast(&coast, ends.given())?, Some(coast)));
                Coast::named(water, &sea, start)?.map(river).transpose()
            }
            Some(image) => Network::in_image(water, image, ends).map(Some),
            None => Ok(None),
        };
        let found = match find(water) {
            Ok(found) => found,
            Err(_) => {
                *water = self.mend(water.clone(), history)?;
                find(water).map_err(|error| self.frame.error(error))?
            }
        };
        match (&found, sea.first()) {
            (Some((_, Some(coast))), named) => history.notes.extend(self.note_coast(coast, named.is_none())),
            (_, Some(&p)) => {
                let error = Error::at("no narrower channel flows into the open water", self.frame.to_input(p));
                return Err(error.advise(hint!["leave out ", Setting::Sea]));
            }
            (_, None) => {}
        }
        Ok(found)
    }

    /// The image's edge in the plane, unless the user has said where the water ends or wants all of it.
    fn image(&self) -> Option<LineString> {
        let is_said = self.options.end.is_some() || self.options.lap == Some(true) || self.channels == Channels::Whole;
        let sides = self.options.image.as_ref().filter(|_| !is_said)?.lines();
        let pieces = if self.frame.is_local() { PIECES } else { 1 };
        let at = move |k: u32| f64::from(k) / f64::from(pieces);
        let points = sides.flat_map(|side| (0..=pieces).map(move |k| lerp(side.start, side.end, at(k))));
        // A small shape's plane need not reach the far side of a large image.
        Some(points.filter_map(|p| self.frame.to_plane(p).ok()).collect())
    }

    fn note_coast(&self, coast: &Coast, is_found: bool) -> impl Iterator<Item = Note> {
        let found = is_found.then(|| {
            let whole = Piece::Word(Setting::Channels, Channels::Whole.name().into());
            Note::omission(format_args!("the open water at {} was left out", self.place(coast.open_water())))
                .advise(hint![whole, " measures the whole outline"])
        });
        let rings = [coast.river().exterior()].into_iter().chain(coast.river().interiors());
        let river: f64 = rings.enumerate().map(|(k, ring)| area(&ring.0).abs() * if k == 0 { 1.0 } else { -1.0 }).sum();
        let others = (coast.left_out() > 0.0).then(|| {
            let share = rounded(100.0 * coast.left_out() / river, 2);
            Note::omission(format_args!("other channels into the sea, with {share}% as much water, were left out"))
                .advise(hint![Setting::Start, " chooses another river"])
        });
        found.into_iter().chain(others)
    }
}
