//! FlatGeobuf. The crate's own writer keeps a box for each feature in memory, even when it writes no index.

use std::io::{self, Read, Write};

use flatbuffers::{FlatBufferBuilder, WIPOffset};
use flatgeobuf::{
    Column, ColumnArgs, ColumnType, CrsArgs, Feature, FeatureArgs, Geometry, GeometryArgs, GeometryType, Header,
    HeaderArgs, VERSION,
};
use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::{Error, Result};
use geoleash_plane::bounds;
use geoleash_types::GeometryKind;

use super::figure::{Figure, Path, simple_feature};
use super::layer::{Encoder, Ending, Layer, cannot_write};
use super::spool::Spool;
use crate::value::{Field, FieldKind, Value};

const MAGIC: [u8; 8] = [b'f', b'g', b'b', VERSION, b'f', b'g', b'b', 0];

pub(super) struct FlatGeobuf {
    layer: Layer,
    builder: FlatBufferBuilder<'static>,
    features: Spool,
    count: u64,
    extent: Option<(Coord, Coord)>,
}

impl FlatGeobuf {
    pub fn new(layer: Layer) -> Result<Self> {
        Ok(Self { layer, builder: FlatBufferBuilder::new(), features: Spool::new()?, count: 0, extent: None })
    }

    fn header(&self) -> Vec<u8> {
        let (to, Layer { name, crs, fields, geometry, .. }) = (&mut FlatBufferBuilder::new(), &self.layer);
        let code = crs.as_ref().and_then(Crs::epsg);
        let crs = CrsArgs {
            org: code.map(|_| to.create_string("EPSG")),
            code: code.unwrap_or(0) as i32,
            // A reader whose catalogue lacks the code, as ours lacks the newest, needs the definition too.
            wkt: crs.as_ref().and_then(Crs::to_wkt).map(|wkt| to.create_string(&wkt)),
            ..Default::default()
        };
        let (name, crs) = (Some(to.create_string(name)), Some(flatgeobuf::Crs::create(to, &crs)));
        let column = |field: &Field| {
            let type_ = match field.kind {
                FieldKind::Bool => ColumnType::Bool,
                FieldKind::Integer => ColumnType::Long,
                FieldKind::Real => ColumnType::Double,
                _ => ColumnType::String,
            };
            let name = Some(to.create_string(&field.name));
            Column::create(to, &ColumnArgs { name, type_, nullable: true, ..Default::default() })
        };
        let columns = Vec::from_iter(fields.iter().map(column));
        let header = HeaderArgs {
            name,
            crs,
            columns: Some(to.create_vector(&columns)),
            envelope: self.extent.map(|(low, high)| to.create_vector(&[low.x, low.y, high.x, high.y])),
            geometry_type: GeometryType(simple_feature(*geometry).1),
            has_z: self.layer.has_heights,
            features_count: self.count,
            index_node_size: 0,
            ..Default::default()
        };
        let header = Header::create(to, &header);
        to.finish_size_prefixed(header, None);
        [&MAGIC, to.finished_data()].concat()
    }
}

impl Encoder for FlatGeobuf {
    fn row(&mut self, figure: Figure<'_>, values: &[Value], _: &mut dyn Write) -> Result<()> {
        let (properties, to) = (properties(&self.layer.fields, values)?, &mut self.builder);
        to.reset();
        let geometry = if figure.kind == GeometryKind::MultiPolygon && !figure.paths.is_empty() {
            let parts = Vec::from_iter(figure.parts().map(|rings| part(to, rings)));
            let parts = Some(to.create_vector(&parts));
            Geometry::create(to, &GeometryArgs { parts, ..Default::default() })
        } else {
            part(to, &figure.paths)
        };
        let properties = Some(to.create_vector(&properties));
        let feature = Feature::create(to, &FeatureArgs { geometry: Some(geometry), properties, ..Default::default() });
        to.finish_size_prefixed(feature, None);
        if !figure.paths.is_empty() {
            self.extent = Some(bounds(self.extent.into_iter().flat_map(<[Coord; 2]>::from).chain(figure.points())));
        }
        self.count += 1;
        self.features.push(to.finished_data())
    }

    fn finish(self: Box<Self>, out: &mut dyn Write) -> Result<Ending> {
        let header = self.header();
        io::copy(&mut header.chain(self.features.read()?), out).map(|_| Ending::default()).map_err(Error::output)
    }
}

/// A point, a line, or the rings of one polygon.
fn part<'a>(to: &mut FlatBufferBuilder<'a>, paths: &[Path<'_>]) -> WIPOffset<Geometry<'a>> {
    let xy = Vec::from_iter(paths.iter().flat_map(|path| path.points.iter()).flat_map(|p| [p.x, p.y]));
    let ends = paths.iter().scan(0, |end, path| {
        *end += path.points.len() as u32;
        Some(*end)
    });
    let (xy, ends) = (Some(to.create_vector(&xy)), (paths.len() > 1).then(|| to.create_vector(&Vec::from_iter(ends))));
    let z = paths.first().filter(|path| !path.heights.is_empty()).map(|path| to.create_vector(&path.heights));
    Geometry::create(to, &GeometryArgs { xy, z, ends, ..Default::default() })
}

/// Each value that is not null, after the number of its column.
fn properties(fields: &[Field], values: &[Value]) -> Result<Vec<u8>> {
    let mut out = Vec::with_capacity((size_of::<u16>() + size_of::<f64>()) * values.len());
    for (i, (field, value)) in fields.iter().zip(values).enumerate().filter(|(_, (_, value))| **value != Value::Null) {
        out.extend((i as u16).to_le_bytes());
        match (field.kind, value) {
            (FieldKind::Text, _) => {
                let text = value.to_string();
                out.extend((text.len() as u32).to_le_bytes().into_iter().chain(text.bytes()));
            }
            (FieldKind::Bool, Value::Bool(flag)) => out.push((*flag).into()),
            (FieldKind::Integer, Value::Integer(number)) => out.extend(number.to_le_bytes()),
            (FieldKind::Real, Value::Integer(number)) => out.extend((*number as f64).to_le_bytes()),
            (FieldKind::Real, Value::Real(number)) => out.extend(number.to_le_bytes()),
            _ => return Err(cannot_write(format_args!("the value of {} has the wrong type", field.name))),
        }
    }
    Ok(out)
}
