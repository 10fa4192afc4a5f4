//! A river that flows into open water.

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
}
