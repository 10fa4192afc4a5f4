//! Reading binary records without trusting the counts in them.

use std::io::Read;

use geo_types::{Coord, coord};
use geoleash_message::{Error, Result, ensure};

use crate::limits::{VERTICES, check_vertices};

/// The rest of a record.
pub(super) struct Bytes<'a> {
    pub rest: &'a [u8],
    pub big_endian: bool,
}

impl<'a> Bytes<'a> {
    /// Little-endian.
    pub fn new(rest: &'a [u8]) -> Self {
        Self { rest, big_endian: false }
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| Error::input("a record is shorter than its content says"))
    }

    /// The next bytes, least significant first.
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        bytes.copy_from_slice(self.take(N)?);
        if self.big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn count(&mut self) -> Result<usize> {
        self.u32().map(|count| count as usize)
    }

    /// So many points of so many doubles each.
    pub fn points(&mut self, count: usize, dimensions: usize) -> Result<Vec<Coord>> {
        check_vertices(count)?;
        let (doubles, _) = self.take(count * dimensions * 8)?.as_chunks::<8>();
        let double = |bytes| if self.big_endian { f64::from_be_bytes(bytes) } else { f64::from_le_bytes(bytes) };
        Ok(doubles.chunks_exact(dimensions).map(|point| coord! { x: double(point[0]), y: double(point[1]) }).collect())
    }
}

/// The most bytes in one record: the largest shape with Z and M, and room for its attributes.
pub(super) const RECORD_BYTES: u64 = 40 * VERTICES as u64;

/// Appends a record to `buffer`, which grows only as the bytes arrive.
pub(super) fn read_record(input: impl Read, size: u64, buffer: &mut Vec<u8>) -> Result<()> {
    ensure!(size <= RECORD_BYTES, "a record of {size} bytes is damaged, or beyond the limit of {VERTICES} vertices");
    ensure!(input.take(size).read_to_end(buffer)? as u64 == size, "the file is cut short");
    Ok(())
}
