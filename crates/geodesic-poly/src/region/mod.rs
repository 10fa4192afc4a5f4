//! A polygon with holes.
