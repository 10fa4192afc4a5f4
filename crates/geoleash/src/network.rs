//! Water with islands and branches.

/// Water as a network of channels.
pub struct Network;
