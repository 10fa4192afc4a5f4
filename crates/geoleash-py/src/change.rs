//! How far a line has moved between surveys.
