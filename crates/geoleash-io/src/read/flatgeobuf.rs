//! FlatGeobuf, version 3.
//!
//! The `flatgeobuf` crate verifies and decodes each record. The framing is done here, because its reader allocates
//! whatever size a record states.

use std::sync::Arc;

use flatgeobuf::{
    ColumnType, Geometry, GeometryType, Header, size_prefixed_root_as_feature, size_prefixed_root_as_header,
};
use geo_types::{Coord, coord};
use geoleash_crs::Crs;
use geoleash_message::{Error, Result, bail, ensure};

use super::binary::{Bytes, read_record};
use super::blob::{Blob, Reader};
use super::feature::{Feature, Meta, Parts, Sink, curved, defined};
use crate::limits::{check_depth, check_vertices};
use crate::value::{Properties, Value, from_single};

fn damaged(error: impl std::fmt::Display) -> Error {
    let text = error.to_string();
    Error::input(format_args!(
        "the FlatGeobuf is damaged: {}",
        text.lines().next().unwrap_or_default().trim_end_matches('.')
    ))
}

pub(super) fn read(blob: &Blob, sink: Sink<'_>) -> Result<Meta> {
    let (mut input, mut head, mut record) = (blob.reader_at(8)?, Vec::new(), Vec::new());
    next_record(&mut input, &mut head)?;
    let header = size_prefixed_root_as_header(&head).map_err(damaged)?;
    let expected = header.features_count();
    ensure!(expected <= blob.size()?, "the file is cut short");
    input.seek_relative(index_bytes(expected, header.index_node_size().into()) as i64)?;

    let column = |column: flatgeobuf::Column<'_>| (Arc::from(column.name()), column.type_());
    let shared: Vec<_> = header.columns().into_iter().flatten().map(column).collect();
    let mut count = 0;
    // A count of zero means that it is not known.
    while if expected == 0 { !input.fill_buf()?.is_empty() } else { count < expected } {
        next_record(&mut input, &mut record)?;
        count += 1;
        let feature = size_prefixed_root_as_feature(&record).map_err(damaged)?;
        let own: Option<Vec<_>> = feature.columns().map(|columns| columns.iter().map(column).collect());
        let bytes = feature.properties().map_or(&[][..], |bytes| bytes.bytes());
        let properties = properties(bytes, own.as_deref().unwrap_or(&shared))?;
        let mut decoder = Decoder { parts: Parts::default(), vertices: 0 };
        let decoded = feature.geometry().map_or(Ok(()), |geometry| decoder.add(geometry, header.geometry_type(), 0));
        sink(Feature { id: None, properties, geometry: decoded.map(|()| decoder.parts) })?;
    }
    Ok(Meta::declaring(crs(header)))
}

/// Reads a record with its size in front.
fn next_record(input: &mut dyn Reader, record: &mut Vec<u8>) -> Result<()> {
    let mut size = [0; 4];
    input.read_exact(&mut size)?;
    record.clear();
    record.extend(size);
    read_record(input, u32::from_le_bytes(size).into(), record)
}

/// The size of the packed R-tree: 40 bytes a node, and always a level above the leaves.
fn index_bytes(features: u64, node_size: u64) -> u64 {
    if features == 0 || node_size == 0 {
        return 0;
    }
    let (mut level, mut nodes) = (features, features);
    loop {
        level = level.div_ceil(node_size.max(2));
        nodes += level;
        if level == 1 {
            return 40 * nodes;
        }
    }
}

fn crs(header: Header<'_>) -> Result<Option<Crs>> {
    let Some(crs) = header.crs() else { return Ok(None) };
    let code = (crs.code() > 0).then(|| crs.code().to_string()).or(crs.code_string().map(String::from));
    defined(crs.wkt(), code.map(|code| format!("{}:{code}", crs.org().unwrap_or("EPSG"))))
}

fn properties(bytes: &[u8], columns: &[(Arc<str>, ColumnType)]) -> Result<Properties> {
    let mut properties: Properties = columns.iter().map(|(name, _)| (name.clone(), Value::Null)).collect();
    let mut bytes = Bytes::new(bytes);
    while bytes.rest.len() >= 2 {
        let index = usize::from(u16::from_le_bytes(bytes.array()?));
        let Some(&(_, kind)) = columns.get(index) else { return Err(damaged("an attribute has no column")) };
        properties[index].1 = match kind {
            ColumnType::Bool => Value::Bool(bytes.array()? != [0]),
            ColumnType::Byte => Value::Integer(i8::from_le_bytes(bytes.array()?).into()),
            ColumnType::UByte => Value::Integer(u8::from_le_bytes(bytes.array()?).into()),
            ColumnType::Short => Value::Integer(i16::from_le_bytes(bytes.array()?).into()),
            ColumnType::UShort => Value::Integer(u16::from_le_bytes(bytes.array()?).into()),
            ColumnType::Int => Value::Integer(i32::from_le_bytes(bytes.array()?).into()),
            ColumnType::UInt => Value::Integer(bytes.u32()?.into()),
            ColumnType::Long => Value::Integer(i64::from_le_bytes(bytes.array()?)),
            ColumnType::ULong => {
                let number = u64::from_le_bytes(bytes.array()?);
                number.try_into().map_or_else(|_| Value::Json(number.to_string()), Value::Integer)
            }
            ColumnType::Float => from_single(f32::from_le_bytes(bytes.array()?)),
            ColumnType::Double => Value::Real(f64::from_le_bytes(bytes.array()?)),
            _ => {
                let content = bytes.count().and_then(|length| bytes.take(length))?;
                if kind == ColumnType::Binary {
                    Value::Null
                } else {
                    Value::Text(String::from_utf8_lossy(content).into())
                }
            }
        };
    }
    Ok(properties)
}

struct Decoder {
    parts: Parts,
    vertices: usize,
}

impl Decoder {
    fn add(&mut self, geometry: Geometry<'_>, stated: GeometryType, depth: usize) -> Result<()> {
        check_depth(depth)?;
        let kind = if stated == GeometryType::Unknown { geometry.type_() } else { stated };
        let lines = self.lines(geometry)?;
        let mut members =
            |stated| geometry.parts().into_iter().flatten().try_for_each(|part| self.add(part, stated, depth + 1));
        match kind {
            GeometryType::MultiPolygon => members(GeometryType::Polygon)?,
            GeometryType::GeometryCollection | GeometryType::MultiCurve | GeometryType::MultiSurface => {
                members(GeometryType::Unknown)?;
            }
            GeometryType::Point | GeometryType::MultiPoint => self.parts.points.extend(lines.into_iter().flatten()),
            GeometryType::LineString | GeometryType::MultiLineString => {
                lines.into_iter().for_each(|line| self.parts.add_line(line))
            }
            GeometryType::Polygon | GeometryType::Triangle => self.parts.add_polygon(lines),
            GeometryType::CircularString | GeometryType::CompoundCurve | GeometryType::CurvePolygon => {
                return Err(curved());
            }
            other => bail!("the geometry type {} is not supported", other.0),
        }
        Ok(())
    }

    fn lines(&mut self, geometry: Geometry<'_>) -> Result<Vec<Vec<Coord>>> {
        let Some(xy) = geometry.xy() else { return Ok(Vec::new()) };
        let count = xy.len() / 2;
        self.vertices += count;
        check_vertices(self.vertices)?;
        let mut ends = vec![0];
        ends.extend(geometry.ends().into_iter().flatten().map(|end| end as usize));
        if ends.len() == 1 {
            ends.push(count);
        }
        ensure!(ends.is_sorted() && ends.last() == Some(&count), "the parts of a geometry do not fit its vertices");
        Ok(ends
            .windows(2)
            .map(|part| (part[0]..part[1]).map(|i| coord! { x: xy.get(2 * i), y: xy.get(2 * i + 1) }).collect())
            .collect())
    }
}
