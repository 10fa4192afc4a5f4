//! One coordinate system for all the inputs.

use geoleash_crs::{Crs, Transform, off_the_globe};
use geoleash_message::{Error, Note, Result, Setting, hint};

use super::scan::Scan;
use super::selection::Selection;
use crate::read::Declared;

#[derive(Debug)]
pub(super) struct Systems {
    /// The system of the first input, into which the others are brought.
    pub crs: Option<Crs>,
    /// Whether the user has said what the coordinates are.
    is_stated: bool,
}

impl Systems {
    /// Brings the inputs into one system, and gathers their notes.
    pub fn unite(scans: &mut [Scan], selection: &Selection, notes: &mut Vec<Note>) -> Result<Self> {
        let all_declare = scans.iter().all(|scan| matches!(scan.declared, Declared::Known(_)));
        for Scan { source, declared, off_globe, .. } in scans.iter_mut() {
            *declared = Declared::Known(match (&*declared, &selection.crs) {
                (Declared::Known(own), Some(given)) if all_declare && own != given => {
                    let name = &source.name;
                    notes.push(Note::warning(format_args!("{name} says that it is in {own}, but is read as {given}")));
                    given.clone()
                }
                (Declared::Known(_), _) => continue,
                (_, Some(given)) => given.clone(),
                (Declared::Implied, None) if !selection.planar => match *off_globe {
                    Some(point) => return Err(off_the_globe(point).context(&source.name)),
                    None => Crs::wgs84(),
                },
                _ => continue,
            });
        }
        let known = |scan: &Scan| if let Declared::Known(crs) = &scan.declared { Some(crs.clone()) } else { None };
        let crs = scans.iter().find_map(known);
        for scan in scans.iter_mut() {
            match (known(scan), &crs) {
                (Some(from), Some(to)) if !selection.planar => convert(scan, &from, to)?,
                (Some(from), Some(to)) if from != *to => {
                    return Err(Error::input(format_args!("one input is in {to} and the other in {from}"))
                        .advise(hint!["leave out ", Setting::Planar]));
                }
                (None, Some(known)) if !selection.planar => {
                    let name = &scan.source.name;
                    let cause =
                        format!("the coordinate system of {name} is not known, but the other input is in {known}");
                    return Err(Error::input(cause).advise(hint!["name it with ", Setting::Crs]));
                }
                _ => {}
            }
        }
        if crs.is_none() && !selection.planar && scans.iter().any(|scan| !matches!(scan.declared, Declared::Planar)) {
            let may_be_degrees = scans.iter().all(|scan| scan.off_globe.is_none());
            let example = if may_be_degrees { " (EPSG:4326 for longitude and latitude)" } else { "" };
            let note = Note::warning("the coordinate system is not known, so lengths are in the file's own units");
            notes.push(note.advise(hint!["name it with ", Setting::Crs, example]));
        }
        scans.iter_mut().for_each(|scan| notes.append(&mut scan.notes));
        Ok(Self { crs, is_stated: selection.planar || selection.crs.is_some() })
    }

    /// Brings a further file into the system. One that declares none is taken to be in it already.
    pub fn bring(&self, scan: &mut Scan) -> Result<()> {
        match (scan.declared.clone(), &self.crs) {
            (Declared::Known(from), Some(to)) => convert(scan, &from, to),
            (Declared::Implied, Some(to)) if !self.is_stated && scan.off_globe.is_none() => {
                convert(scan, &Crs::wgs84(), to)
            }
            (Declared::Known(own), None) if !self.is_stated => {
                let name = &scan.source.name;
                Err(Error::input(format_args!(
                    "{name} is in {own}, but the coordinate system of the input is not known"
                ))
                .advise(hint![
                    "name it with ",
                    Setting::Crs,
                    ", or take both as they stand with ",
                    Setting::Planar
                ]))
            }
            _ => Ok(()),
        }
    }
}

fn convert(scan: &mut Scan, from: &Crs, to: &Crs) -> Result<()> {
    if from == to {
        return Ok(());
    }
    let name = &scan.source.name;
    let transform = Transform::new(from, to).map_err(|error| error.context(name))?;
    let apply =
        |points: &mut [geo_types::Coord]| points.iter_mut().try_for_each(|p| transform.apply(*p).map(|q| *p = q));
    for parts in scan.features.iter_mut().filter_map(|(_, feature)| feature.geometry.as_mut().ok()) {
        (apply(&mut parts.points))
            .and_then(|()| parts.lines.iter_mut().try_for_each(|line| apply(&mut line.0)))
            .and_then(|()| parts.shapes.iter_mut().try_for_each(|shape| shape.try_convert(|p| transform.apply(p))))
            .map_err(|error| error.context(name))?;
    }
    scan.notes.push(Note::warning(format_args!("{name} was converted from {from} to {to}")));
    scan.notes.extend(transform.note());
    scan.declared = Declared::Known(to.clone());
    Ok(())
}
