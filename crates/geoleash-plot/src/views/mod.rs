//! The views. Each makes figures, and knows nothing of pixels but the weight of its lines.

pub(crate) mod ends;
pub(crate) mod freespace;
pub(crate) mod map;
pub(crate) mod profile;
pub(crate) mod slabs;
