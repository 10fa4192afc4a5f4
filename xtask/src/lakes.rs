//! Real lakes from Natural Earth, out of a quantised TopoJSON file.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use geo::Contains;
use geo_types::{Coord, LineString, Point, Polygon};
use geoleash_shapes::is_simple;
use serde::Deserialize;
use serde_json::json;

use crate::pairs;

/// The file's lakes have no names, so a point in each picks it: file, name, longitude, latitude.
const LAKES: [(&str, &str, f64, f64); 5] = [
    ("baikal", "Lake Baikal", 108.2, 53.3),
    ("ladoga", "Lake Ladoga", 31.5, 60.8),
    ("malawi", "Lake Malawi", 34.5, -12.0),
    ("michigan", "Lake Michigan", -87.0, 43.5),
    ("superior", "Lake Superior", -87.5, 47.6),
];

#[derive(Deserialize)]
struct Topology {
    /// Each point is a step on the grid from the one before.
    arcs: Vec<Vec<[i32; 2]>>,
    transform: Transform,
    objects: Objects,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

#[derive(Deserialize)]
struct Objects {
    lakes: Collection,
}

#[derive(Deserialize)]
struct Collection {
    geometries: Vec<Lake>,
}

#[derive(Deserialize)]
struct Lake {
    /// The arcs of each ring, the outer one first. `!k` is arc `k` backward.
    #[serde(default)]
    arcs: Vec<Vec<i32>>,
}

pub fn write(source: &Path, dir: &Path) -> Result<()> {
    let topology: Topology = pairs::read_json(source)?;
    let outer_rings = topology.objects.lakes.geometries.iter().filter_map(|lake| lake.arcs.first());
    let shores = outer_rings.map(|arcs| topology.shore(arcs)).collect::<Result<Vec<_>>>()?;
    for (file, name, lon, lat) in LAKES {
        let shore = shores.iter().find(|shore| shore.contains(&Point::new(lon, lat)));
        let ring = shore.with_context(|| format!("{} lacks {name}", source.display()))?.exterior();
        ensure!(is_simple(&ring.0), "the shore of {name} touches itself");
        let coordinates: Vec<[f64; 2]> = ring.coords().map(|p| [p.x, p.y]).collect();
        let feature = json!({
            "type": "Feature",
            "properties": { "name": name, "source": "Natural Earth" },
            "geometry": { "type": "Polygon", "coordinates": [coordinates] },
        });
        let collection = json!({ "type": "FeatureCollection", "features": [feature] });
        pairs::write_text(&dir.join(format!("{file}.geojson")), &format!("{collection}\n"))?;
    }
    println!("wrote {} lakes to {}", LAKES.len(), dir.display());
    Ok(())
}

impl Topology {
    /// A ring in degrees, to four decimals. TopoJSON's outer rings run clockwise and GeoJSON's do not, so it is reversed.
    fn shore(&self, arcs: &[i32]) -> Result<Polygon> {
        let mut ring = Vec::new();
        for &index in arcs {
            let steps = self.arcs.get(index.max(!index) as usize).with_context(|| format!("arc {index} is missing"))?;
            let start = ring.len();
            ring.extend(steps.iter().scan(Coord::zero(), |at: &mut Coord<i32>, &step| {
                *at = *at + step.into();
                Some(*at)
            }));
            if index < 0 {
                ring[start..].reverse();
            }
        }
        let Transform { scale, translate } = self.transform;
        let degrees = |cell: i32, axis: usize| ((f64::from(cell) * scale[axis] + translate[axis]) * 1e4).round() / 1e4;
        let points = without_folds(ring).into_iter().rev().map(|p| (degrees(p.x, 0), degrees(p.y, 1)));
        Ok(Polygon::new(LineString::from_iter(points), Vec::new()))
    }
}

/// Drops repeated vertices, and the tips of inlets and spits that the grid has flattened to a line.
fn without_folds(mut ring: Vec<Coord<i32>>) -> Vec<Coord<i32>> {
    let folds = |ring: &[Coord<i32>], i: usize| {
        let (u, v) = (ring[i] - ring[(i + ring.len() - 1) % ring.len()], ring[(i + 1) % ring.len()] - ring[i]);
        u.x * v.y == u.y * v.x && u.x * v.x + u.y * v.y <= 0
    };
    while let Some(i) = (0..ring.len()).find(|&i| folds(&ring, i)) {
        ring.remove(i);
    }
    ring
}
