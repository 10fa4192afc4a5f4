//! Well-known binary, with ISO's or PostGIS's codes for Z and M.
//!
//! `geozero` 0.15 trusts the counts: it took 1.6 GB for a damaged geometry of 17 bytes, and 2.7 times as long for a
//! sound one.

use geo_types::Coord;
use geoleash_message::{Result, bail, ensure};

use super::binary::Bytes;
use super::feature::{Parts, curved};
use crate::limits::{check_depth, check_vertices};

pub(super) fn parse(bytes: &[u8]) -> Result<Parts> {
    let mut parser = Parser { bytes: Bytes::new(bytes), vertices: 0 };
    let mut parts = Parts::default();
    parser.geometry(&mut parts, 0)?;
    Ok(parts)
}

struct Parser<'a> {
    bytes: Bytes<'a>,
    vertices: usize,
}

impl Parser<'_> {
    fn geometry(&mut self, parts: &mut Parts, depth: usize) -> Result<()> {
        check_depth(depth)?;
        let [order] = self.bytes.array()?;
        ensure!(order < 2, "the geometry is not WKB");
        self.bytes.big_endian = order == 0;
        let code = self.bytes.u32()?;
        if code & 0x2000_0000 != 0 {
            self.bytes.take(4)?;
        }
        let iso = code & 0x0fff_ffff;
        let dimensions = 2 + (code >> 30).count_ones().max((iso / 1000 % 4).count_ones()) as usize;
        match iso % 1000 {
            // An empty point is written as NaN.
            1 => parts.points.extend(self.bytes.points(1, dimensions)?.into_iter().filter(|p| !p.x.is_nan())),
            2 => parts.add_line(self.line(dimensions)?),
            3 | 17 => {
                let rings = (0..self.bytes.count()?).map(|_| self.line(dimensions));
                parts.add_polygon(rings.collect::<Result<Vec<_>>>()?);
            }
            // Multi-curves and multi-surfaces often hold only straight parts.
            4..=7 | 11 | 12 => (0..self.bytes.count()?).try_for_each(|_| self.geometry(parts, depth + 1))?,
            9 => parts.add_line(self.members(depth)?.concat()),
            10 => parts.add_polygon(self.members(depth)?),
            8 => return Err(curved()),
            other => bail!("the geometry type {other} is not supported"),
        }
        Ok(())
    }

    fn line(&mut self, dimensions: usize) -> Result<Vec<Coord>> {
        let count = self.bytes.count()?;
        self.vertices = self.vertices.saturating_add(count.max(1));
        check_vertices(self.vertices)?;
        self.bytes.points(count, dimensions)
    }

    /// The lines of a compound curve, or the rings of a curve polygon.
    fn members(&mut self, depth: usize) -> Result<Vec<Vec<Coord>>> {
        let mut members = Parts::default();
        (0..self.bytes.count()?).try_for_each(|_| self.geometry(&mut members, depth + 1))?;
        Ok(members.lines.into_iter().map(|line| line.0).collect())
    }
}
