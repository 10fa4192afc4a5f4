//! The fast methods against a full free-space diagram.

mod diagram;
mod distance;
mod prefix;
mod propagation;
