//! The crate through its public interface, on files in a scratch folder.

mod corruption;
mod dems;
mod files;
mod formats;
mod gdal;
mod limits;
mod masks;
mod misreads;
mod pairing;
mod pixels;
mod projection;
mod rings;
mod shapefiles;
mod shapes;
mod systems;
mod tables;
mod tiffs;
mod writers;
