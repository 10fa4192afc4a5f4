//! The crate through its public interface, on files in a scratch folder.

mod corruption;
mod files;
mod formats;
mod limits;
mod masks;
mod misreads;
mod pairing;
mod projection;
mod rings;
mod shapefiles;
mod shapes;
mod systems;
mod tables;
mod writers;
