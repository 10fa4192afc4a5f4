//! Where a point goes on the other layer.

use geo_types::Coord;

use crate::results::Flag;

#[derive(Default)]
pub(crate) struct Step {
    pub part: usize,
    pub station: f64,
    /// 1 if the two parts are held in the same direction, and −1 if not.
    pub sign: f64,
    /// The ends of the way there, and the points between them at which it bends. Most ways have none.
    pub ends: [Coord; 2],
    pub bends: Vec<Coord>,
    /// Its length, positive if it leaves to the left of the line that it starts on.
    pub left: f64,
    pub flag: Option<Flag>,
}

impl Step {
    pub fn leash(&self) -> Vec<Coord> {
        [&self.ends[..1], &self.bends, &self.ends[1..]].concat()
    }
}
