//! How a line has moved between surveys: start at [`Change`].

pub use geoleash_change::{
    Change, Error, Flag, Lens, MAX_CROSSINGS, Mean, Options, Path, Rates, Spacing, Survey, Visit,
};
