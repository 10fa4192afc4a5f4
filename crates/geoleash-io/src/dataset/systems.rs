//! One coordinate system for all the inputs.

use geoleash_crs::{Crs, Transform, off_the_globe};
use geoleash_message::{Error, Result};

use super::Selection;
use super::survey::Survey;
use crate::read::Declared;

#[derive(Debug)]
pub(super) struct Systems {
    /// The system of the first input, into which the others are brought.
    pub crs: Option<Crs>,
    /// Whether the user has said what the coordinates are.
    is_stated: bool,
}

impl Systems {
    pub fn unite(surveys: &mut [Survey], selection: &Selection, warnings: &mut Vec<String>) -> Result<Self> {
        let all_declare = surveys.iter().all(|survey| matches!(survey.declared, Declared::Known(_)));
        let mut systems = Vec::new();
        for survey in surveys.iter_mut() {
            let name = &survey.source.name;
            let crs = match (&survey.declared, &selection.crs) {
                (Declared::Known(own), Some(given)) if all_declare && own != given => {
                    warnings.push(format!("{name} says that it is in {own}, but is read as {given}"));
                    Some(given.clone())
                }
                (Declared::Known(own), _) => Some(own.clone()),
                (_, Some(given)) => Some(given.clone()),
                (Declared::Implied, None) if !selection.planar => match survey.off_globe {
                    Some(point) => return Err(off_the_globe(point).context(name)),
                    None => Some(Crs::wgs84()),
                },
                _ => None,
            };
            survey.declared = crs.clone().map_or(
                if matches!(survey.declared, Declared::Planar) { Declared::Planar } else { Declared::Unknown },
                Declared::Known,
            );
            systems.push(crs);
        }
        if let ([first, second], [_, other]) = (&systems[..], &mut *surveys) {
            match (first, second) {
                (Some(to), Some(from)) if !selection.planar => convert(other, from, to)?,
                (Some(to), Some(from)) if from != to => {
                    return Err(Error::input(format_args!("one input is in {to} and the other in {from}"))
                        .with_hint("leave out --planar"));
                }
                (Some(known), None) | (None, Some(known)) if !selection.planar => {
                    let unknown = &surveys[usize::from(first.is_some())].source.name;
                    return Err(Error::input(format_args!(
                        "the coordinate system of {unknown} is not known, but the other input is in {known}"
                    ))
                    .with_hint("name it with --crs"));
                }
                _ => {}
            }
        }
        let crs = systems.into_iter().flatten().next();
        if crs.is_none()
            && !selection.planar
            && surveys.iter().any(|survey| !matches!(survey.declared, Declared::Planar))
        {
            let may_be_degrees = surveys.iter().all(|survey| survey.off_globe.is_none());
            let example = if may_be_degrees { " (EPSG:4326 for longitude and latitude)" } else { "" };
            warnings.push(format!("the coordinate system is not known, so lengths are in the file's own units; name it with --crs{example}"));
        }
        Ok(Self { crs, is_stated: selection.planar || selection.crs.is_some() })
    }

    /// Brings a further file into the system. One that declares none is taken to be in it already.
    pub fn bring(&self, survey: &mut Survey) -> Result<()> {
        match (survey.declared.clone(), &self.crs) {
            (Declared::Known(from), Some(to)) => convert(survey, &from, to),
            (Declared::Implied, Some(to)) if !self.is_stated && survey.off_globe.is_none() => {
                convert(survey, &Crs::wgs84(), to)
            }
            (Declared::Known(own), None) if !self.is_stated => {
                let name = &survey.source.name;
                Err(Error::input(format_args!(
                    "{name} is in {own}, but the coordinate system of the input is not known"
                ))
                .with_hint("name it with --crs, or take both as they stand with --planar"))
            }
            _ => Ok(()),
        }
    }
}

fn convert(survey: &mut Survey, from: &Crs, to: &Crs) -> Result<()> {
    if from == to {
        return Ok(());
    }
    let name = &survey.source.name;
    let transform =
        Transform::new(from, to).map_err(|error| error.context(name).with_hint("save both in one system"))?;
    let apply =
        |points: &mut [geo_types::Coord]| points.iter_mut().try_for_each(|p| transform.apply(*p).map(|q| *p = q));
    for parts in survey.features.iter_mut().filter_map(|(_, feature)| feature.geometry.as_mut().ok()) {
        (apply(&mut parts.points))
            .and_then(|()| parts.lines.iter_mut().try_for_each(|line| apply(&mut line.0)))
            .and_then(|()| parts.shapes.iter_mut().try_for_each(|shape| shape.try_convert(|p| transform.apply(p))))
            .map_err(|error| error.context(name))?;
    }
    survey.warnings.push(format!("{name} was converted from {from} to {to}"));
    survey.declared = Declared::Known(to.clone());
    Ok(())
}
