//! What the sections of a hydraulic model need beyond others: a floodplain, a DEM, and a file for HEC-RAS.

use std::path::PathBuf;

use geoleash_io::{Dem, Destination, SdfWriter};
use geoleash_survey::questions::{Floodplain, Sections, floodplain_of};
use geoleash_survey::{CrossSection, Note, Question, Reach, Result, Survey};
use pyo3::prelude::*;

use crate::geometries::Geometries;
use crate::systems::parse;
use crate::wording::{refused, word};

/// The attributes of `_questions.Dem`.
#[derive(FromPyObject)]
pub(crate) struct DemFile {
    path: PathBuf,
    unit: Option<String>,
    crs: Option<String>,
}

impl DemFile {
    fn open(&self) -> PyResult<Dem> {
        let unit = self.unit.as_deref().map(str::parse).transpose().map_err(refused)?;
        Dem::open(&self.path, parse(self.crs.as_deref())?.as_ref(), unit).map_err(refused)
    }
}

/// Checks a DEM, and gives what is assumed of it.
#[pyfunction]
pub(crate) fn dem_notes(dem: DemFile) -> PyResult<Vec<String>> {
    Ok(dem.open()?.notes().iter().map(|note| note.worded(word)).collect())
}

/// The attributes of `_questions.Model`.
#[derive(FromPyObject)]
pub(crate) struct Model {
    floodplain: Option<Geometries>,
    extend: Option<f64>,
    dem: Option<DemFile>,
}

impl Model {
    pub fn add_to(self, mut question: Sections) -> PyResult<Sections> {
        if let Some(geometries) = self.floodplain {
            question.floodplain = floodplain_of(vec![geometries.get(0)]).map_err(refused)?;
        } else if let Some(length) = self.extend {
            question.floodplain = Floodplain::Extend(length);
        }
        Ok(self.dem.map(|dem| dem.open()).transpose()?.into_iter().fold(question, Sections::on))
    }
}

/// The stream's line and the sections of each reach of a shape.
pub(crate) type Reaches = Vec<(geo_types::LineString, Vec<CrossSection>)>;

pub(crate) fn reaches(question: &Sections, survey: &Survey, notes: &mut Vec<Note>) -> Result<Reaches> {
    let models = question.models(&survey.pairs_for(question, notes)?, notes)?;
    let reach = |model: &geoleash_survey::questions::Model| {
        let (line, batches) = model.reach()?;
        Ok((line, batches.collect::<Result<Vec<_>>>()?.concat()))
    };
    models.iter().filter(|model| model.planar().len() > 0).map(reach).collect()
}

/// Writes the whole file, and gives the notes on it.
pub(crate) fn write(question: &Sections, reaches: Reaches, river: &str, mut writer: SdfWriter) -> Result<Vec<Note>> {
    let mut notes = question.close()?;
    for (number, (line, sections)) in (1..).zip(reaches) {
        writer.reach(&Reach { river: river.into(), name: format!("Reach {number}"), line })?;
        sections.iter().try_for_each(|section| writer.section(section))?;
    }
    notes.extend(writer.commit()?);
    Ok(notes)
}

/// The attributes of `_model.Sdf`.
#[derive(FromPyObject)]
pub(crate) struct Sdf {
    path: PathBuf,
    pub river: String,
    crs: Option<String>,
    /// The files that must not be written over.
    inputs: Vec<PathBuf>,
}

impl Sdf {
    pub fn writer(&self) -> PyResult<SdfWriter> {
        let crs = parse(self.crs.as_deref())?;
        Destination::file(&self.path, &self.inputs).and_then(|out| SdfWriter::new(out, crs.as_ref())).map_err(refused)
    }
}
