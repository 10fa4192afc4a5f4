//! How a line has moved between surveys.

/// How a line has moved between surveys.
pub struct Change;
