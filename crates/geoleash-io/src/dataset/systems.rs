//! Files brought into one coordinate system.

use geoleash_crs::{CommonSystem, Declared, Input, Transform};
use geoleash_message::{Note, Result};

use super::scan::Scan;
use super::selection::Selection;

/// Brings the inputs into one system, and gathers their notes.
pub(super) fn unite(scans: &mut [Scan], selection: &Selection, notes: &mut Vec<Note>) -> Result<CommonSystem> {
    let mut inputs: Vec<Input> = scans.iter().map(input).collect();
    let system = CommonSystem::of(&mut inputs, selection.crs.as_ref(), selection.planar, notes)?;
    for (scan, input) in scans.iter_mut().zip(inputs) {
        scan.declared = input.declared;
        bring(scan, &system)?;
        notes.append(&mut scan.notes);
    }
    Ok(system)
}

/// Converts a file, if the system asks for that.
pub(super) fn bring(scan: &mut Scan, system: &CommonSystem) -> Result<()> {
    let Some([from, to]) = system.conversion(&input(scan), &mut scan.notes)? else { return Ok(()) };
    let name = &scan.source.name;
    let transform = Transform::new(&from, &to).map_err(|error| error.context(name))?;
    let apply =
        |points: &mut [geo_types::Coord]| points.iter_mut().try_for_each(|p| transform.apply(*p).map(|q| *p = q));
    for parts in scan.features.iter_mut().filter_map(|(_, feature)| feature.geometry.as_mut().ok()) {
        (apply(&mut parts.points))
            .and_then(|()| parts.lines.iter_mut().try_for_each(|line| apply(&mut line.0)))
            .and_then(|()| parts.shapes.iter_mut().try_for_each(|shape| shape.try_convert(|p| transform.apply(p))))
            .map_err(|error| error.context(name))?;
    }
    scan.image.iter_mut().try_for_each(|edge| apply(&mut edge.0)).map_err(|error| error.context(name))?;
    scan.notes.extend(transform.note());
    if let Some(footprint) = scan.footprint.take() {
        let back = Transform::new(&to, &from).map_err(|error| error.context(name))?;
        scan.footprint = Some(footprint.converted(move |p| transform.apply(p), move |p| back.apply(p)));
    }
    scan.declared = Declared::Known(to);
    Ok(())
}

fn input(scan: &Scan) -> Input {
    Input { name: scan.source.name.clone(), declared: scan.declared.clone(), off_globe: scan.off_globe }
}
