//! The lines of the table that hold one job against another, or against a peer.

use anyhow::{Result, ensure};
use geoleash_shapes::Shape;

use super::child::{Curves, Input};
use super::job::Job::{Centerline, Certify, Change, Channels, Distance, Rates, Sections, Transects};
use super::report::{Sample, Table};
use super::subject::Subject::{Cgal, CgalDoubles, Geo, Geos, Intersections, Ours, Package, Pygeoops};
use super::timer::{Row, TURNS, Timer};

/// A pair with more vertices than this counts as large.
const LARGE: usize = 5_000;

/// Returns the times, by rising size.
pub fn pairs(shapes: Vec<Shape>, timer: &mut Timer, table: &mut Table) -> Result<Vec<Row>> {
    let [distance, sections, centerline, certify] = [Distance, Sections, Centerline, Certify].map(|job| Ours(job, 1));
    let subjects = [distance, CgalDoubles, Ours(Distance, 2), certify, sections, centerline, Cgal, Geos, Geo];
    let mut rows = Vec::new();
    for shape in shapes {
        let polygon = timer.time(&shape.name, &Input::of(&[vec![shape.ring()]])?, &[Pygeoops], 1)?;
        let input = Input::of(&[vec![shape.a, shape.b]])?;
        // A small pair fits many runs into one turn.
        let mut row = timer.time(&shape.name, &input, &subjects, if input.vertices > LARGE { TURNS } else { 1 })?;
        row.outcomes.extend(polygon.outcomes);
        rows.push(row);
    }
    rows.sort_by_key(|row| row.vertices);
    let (small, large) = rows.split_at(rows.partition_point(|row| row.vertices <= LARGE));
    table.speed_up("Large pairs: speed-up of the distance over CGAL in doubles", large, distance, &[CgalDoubles]);
    table.speed_up("The same, with two threads for us", large, Ours(Distance, 2), &[CgalDoubles]);
    table.speed_up("Large pairs: speed-up of the distance over CGAL with exact predicates", large, distance, &[Cgal]);
    table.speed_up("Large pairs: speed-up of the centerline over pygeoops", large, centerline, &[Pygeoops]);
    for (name, subject) in [("the certified distance", certify), ("sections", sections), ("the centerline", centerline)]
    {
        let samples = large.iter().map(|row| Sample::new(&row.name, row.over(subject, row, distance)));
        table.cost(&format!("Large pairs: time of {name} over that of the distance"), "×", samples);
    }
    table.speed_up("Small pairs: speed-up of the distance over CGAL in doubles", small, distance, &[CgalDoubles]);
    table.speed_up("Small pairs: speed-up of the distance over GEOS or geo", small, distance, &[Geos, Geo]);
    Ok(rows)
}

pub fn small(files: Vec<(String, Vec<Curves>)>, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let subjects @ [centerline, sections, peer] = [Package(Centerline), Package(Sections), Pygeoops];
    let (mut rows, mut times) = (Vec::new(), Vec::new());
    for (name, shapes) in files {
        let row = timer.time(&name, &Input::of(&shapes)?, &subjects, TURNS)?;
        let each = row.run(centerline).map(|run| 1e6 * run.seconds / shapes.len() as f64);
        times.extend(row.outcomes.contains_key(&centerline).then(|| Sample::new(&name, each)));
        rows.push(row);
    }
    rows.retain(|row| row.outcomes.contains_key(&centerline));
    table.speed_up("Small polygons, from Python: speed-up of the centerline over pygeoops", &rows, centerline, &[peer]);
    let title = "Small polygons, from Python: speed-up of sections over pygeoops' centerline";
    table.speed_up(title, &rows, sections, &[peer]);
    table.cost("Small polygons, from Python: time of one centerline", " µs", times);
    Ok(())
}

pub fn channels(rings: Option<Curves>, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let Some(rings) = rings else { return Ok(()) };
    let rows =
        [timer.time("water", &Input::of(&[rings])?, &[Ours(Channels, 1), Ours(Channels, 2), Pygeoops], TURNS)?];
    table.speed_up("A braided river: speed-up of channels over pygeoops", &rows, Ours(Channels, 1), &[Pygeoops]);
    table.speed_up("The same, with two threads for us", &rows, Ours(Channels, 2), &[Pygeoops]);
    Ok(())
}

pub fn change(lines: Option<Curves>, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let Some(lines) = lines else { return Ok(()) };
    let (change, sections) = (Ours(Change, 1), Ours(Sections, 1));
    let dates = timer.time("surveys", &Input::of(&[lines[..1].into(), lines[1..2].into()])?, &[change], TURNS)?;
    let banks = timer.time("surveys", &Input::of(&[lines[1..].into()])?, &[sections], TURNS)?;
    let sample = Sample::new("surveys", dates.over(change, &banks, sections));
    table.cost("A bank in two years: time of change over that of one year's sections", "×", [sample]);
    Ok(())
}

pub fn rates(shapes: Option<Vec<Curves>>, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let Some(shapes) = shapes else { return Ok(()) };
    let subjects @ [rates, transects, peer] = [Ours(Rates, 1), Ours(Transects, 1), Intersections];
    let rows = [timer.time("series", &Input::of(&shapes)?, &subjects, TURNS)?];
    if let Some((ours, theirs)) = rows[0].run(transects).zip(rows[0].run(peer)) {
        let (ours, theirs) = (ours.answer, theirs.answer);
        ensure!((ours - theirs).abs() <= 1e-6 * theirs.abs(), "our mean trend is {ours}, and shapely's {theirs}");
    }
    table.speed_up("A beach at many dates: speed-up of its rates over shapely's intersections", &rows, rates, &[peer]);
    table.speed_up("The same, along the same straight transects", &rows, transects, &[peer]);
    Ok(())
}
