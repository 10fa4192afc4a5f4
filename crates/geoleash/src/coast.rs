//! A river that flows into open water.

use geo_types::{LineString, Polygon};

use crate::network::{End, Ends};
use crate::{Error, Network};
pub use geoleash_channels::Coast;

impl Network {
    /// The river of a coast, from its inlet to its main mouth. The start and the end are as in [`Coast::cut`].
    ///
    /// # Errors
    /// As [`with_ends`](Self::with_ends).
    pub fn of_coast(coast: &Coast, ends: [Option<End>; 2]) -> Result<Self, Error> {
        Ok(Self::of_cut(coast.cut(ends)?, Ends::Open(ends)))
    }

    /// The water of an image with this closed edge, and its coast if one is [found](Coast::found). It is the network
    /// [of that coast](Self::of_coast), or else the same as [`with_ends`](Self::with_ends) gives, in less time than both take.
    ///
    /// # Errors
    /// As [`with_ends`](Self::with_ends).
    pub fn in_image(polygon: &Polygon, image: &LineString, ends: Ends) -> Result<(Self, Option<Coast>), Error> {
        let (cut, coast) = Coast::cut_in_image(polygon, image, ends)?;
        Ok((Self::of_cut(cut, if coast.is_some() { Ends::Open(ends.given()) } else { ends }), coast))
    }
}
