//! The crate through its public interface, on files in a scratch folder.

mod corruption;
mod files;
mod formats;
mod limits;
mod pairing;
mod projection;
mod shapes;
mod systems;
mod tables;
mod writers;
