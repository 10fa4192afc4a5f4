//! How far a line has moved between surveys, in the user's units.
