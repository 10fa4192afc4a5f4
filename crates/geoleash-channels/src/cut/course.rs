//! The channels as sets of triangles.

use std::collections::HashMap;

use geo_types::Coord;

use super::main_route::Tip;
use crate::channel::Mouth;
use crate::water::Water;

/// What is known of each channel before its banks are traced.
pub(super) struct Course {
    pub order: usize,
    /// The channel that a rail leaves. Any other leaves that of its first mouth.
    pub leaves: Option<usize>,
    pub mouths: [Option<Mouth>; 2],
    /// Whether nothing but the main channel's direction says which way it runs.
    pub follows_main: bool,
    pub form: Form,
}

pub(super) enum Form {
    /// Triangles, of which one is `first`, from one tip to the other.
    Route { first: u32, tips: [Tip; 2] },
    /// A ring of triangles, to be slit at this chord.
    Lap(u32),
    /// The strip that is carved out of a triangle along this side, with its two caps.
    Gap(u32, [[Coord; 2]; 2]),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Chord {
    Open,
    /// Within a channel.
    Inner,
    /// Between two.
    Mouth,
}

pub(super) struct Grown {
    pub courses: Vec<Course>,
    /// The channel of each triangle.
    pub owners: Vec<u32>,
    /// For each side.
    pub chords: Vec<Chord>,
    /// The inner corners of the gap along a side.
    pub carved: HashMap<u32, [Coord; 2]>,
    /// The islets that a mouth or a slit had to cross.
    pub in_the_way: Vec<usize>,
    /// For each triangle, whether it is in the main channel or one of its arms. Without islands it has none.
    pub is_river: Option<Vec<bool>>,
    /// The land that a lap goes round, or else the outline's.
    pub inner: usize,
}

impl Grown {
    /// A cap moves on with its mouth, and is a free end if what lies beyond has become a bay.
    pub fn moved(&self, water: &Water, mut tip: Tip) -> Tip {
        while let Tip::Cap(side) = tip
            && self.chords[side as usize] == Chord::Inner
        {
            tip = Tip::after(water, side);
        }
        tip
    }

    /// Moves the main channel's free tips to its farthest corners.
    pub fn move_tips_apart(&mut self, water: &Water) {
        if let Form::Route { first, tips } = self.courses[0].form {
            let (holds, is_open) =
                (|t: u32| self.owners[t as usize] == 0, |side: u32| self.chords[side as usize] == Chord::Inner);
            let tips = super::farthest::apart(water, tips.map(|tip| self.moved(water, tip)), holds, is_open);
            self.courses[0].form = Form::Route { first, tips };
        }
    }
}
