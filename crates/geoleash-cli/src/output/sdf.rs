//! The sections of all shapes as one model for HEC-RAS.

use geoleash_io::{Destination, SdfWriter};
use geoleash_survey::questions::Sections;
use geoleash_survey::{Reach, Result};

use crate::job::{Job, name_in};

/// Each pair is a reach. A shape without a name of its own is of the river `unnamed`.
pub(crate) fn write(job: Job, out: Destination, question: &Sections, unnamed: &str) -> Result<()> {
    let mut writer = SdfWriter::new(out, job.dataset.output_crs())?;
    let mut count = 0;
    let tally = job.run_with(
        question,
        |survey, _, notes| question.models(&survey.pairs_for(question, notes)?, notes),
        |models, origin, pool, _| {
            let river =
                origin.and_then(|origin| name_in(&origin.properties)).map_or(unnamed.into(), ToString::to_string);
            for model in models.iter().flatten().filter(|model| model.planar().len() > 0) {
                let (line, mut batches) = pool.install(|| model.reach())?;
                count += 1;
                writer.reach(&Reach { river: river.clone(), name: format!("Reach {count}"), line })?;
                while let Some(sections) = pool.install(|| batches.next()) {
                    sections?.iter().try_for_each(|section| writer.section(section))?;
                }
            }
            Ok(())
        },
    )?;
    tally.close(&writer.commit()?)
}
