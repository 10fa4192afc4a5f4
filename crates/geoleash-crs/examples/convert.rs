//! Converts points between any system and WGS 84. `tests/against_proj.py` compares the answers with PROJ's.
//!
//! A line of input has a system and, after tabs, `x y` in it and `longitude latitude`. A line of output is the system
//! as we understand it and both conversions, in JSON.

use std::io::{self, Write};

use geo_types::Coord;
use geoleash_crs::{Crs, Projection, Result, Transform};
use serde_json::{Value, json};

fn main() -> io::Result<()> {
    let mut out = io::stdout().lock();
    // A system is read once for the lines in a row that have it.
    let mut last = (String::new(), Ok(Crs::wgs84()));
    for line in io::stdin().lines() {
        let line = line?;
        let point = |text: &str| {
            let (x, y) = text.split_once(' ')?;
            Some(Coord { x: x.parse().ok()?, y: y.parse().ok()? })
        };
        let cells: Vec<_> = line.split('\t').collect();
        let [system, own, degrees] = cells[..] else { return Err(io::Error::other("a line needs three cells")) };
        let (own, degrees) = point(own).zip(point(degrees)).ok_or(io::Error::other("a point needs two numbers"))?;
        if last.0 != system {
            last = (system.into(), system.parse());
        }
        writeln!(out, "{}", or_refusal(last.1.clone().and_then(|crs| answer(&crs, own, degrees))))?;
    }
    Ok(())
}

fn answer(crs: &Crs, own: Coord, degrees: Coord) -> Result<Value> {
    // The metres that we would measure for short steps in four directions.
    let step = if crs.is_geographic() { 1e-4 } else { 10.0 };
    let ways = [(1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (-1.0, 1.0)].map(|way| own + Coord::from(way) * step);
    let points = || [own].into_iter().chain(ways);
    let plane = Projection::fit(crs, points())?.map_or_else(|| points().collect(), |(_, plane)| plane);
    let lengths = plane[1..].iter().map(|&p| (p.x - plane[0].x).hypot(p.y - plane[0].y) * crs.metres().unwrap_or(1.0));
    Ok(json!({
        "epsg": crs.epsg(),
        "out": or_refusal(convert(crs, &Crs::wgs84(), own)),
        "in": or_refusal(convert(&Crs::wgs84(), crs, degrees)),
        "steps": ways.iter().zip(lengths).map(|(p, length)| [p.x, p.y, length]).collect::<Vec<_>>(),
        "scale": crs.scale_note(points()).map(|note| note.text),
    }))
}

fn convert(from: &Crs, to: &Crs, p: Coord) -> Result<Value> {
    let transform = Transform::new(from, to)?;
    let q = transform.apply(p)?;
    Ok(json!({ "point": [q.x, q.y], "note": transform.note().map(|note| note.text) }))
}

fn or_refusal(result: Result<Value>) -> Value {
    result.unwrap_or_else(|error| json!({ "refusal": error.to_string() }))
}
