//! The forms of output: a report for each shape, the rows of a table, or a picture.

mod form;
mod picture;
mod reports;
pub(crate) mod rows;
pub(crate) mod sdf;

pub(crate) use form::{FEATURES, Form, TABLES, not_offered};
use geoleash_io::Destination;
use geoleash_survey::{Question, Result};
pub(crate) use picture::{PictureFormat, write_whole};

use crate::args::Common;
use crate::job::Job;

/// Asks a question about each shape of the input, and writes the answers.
pub(crate) fn answer(common: &Common, form: Form, question: &dyn Question) -> Result<()> {
    let out = common.destination(&[], form.is_binary())?;
    write(Job::open(common)?, form, out, question)
}

/// The same for a command that has opened the input and the output itself.
pub(crate) fn write(job: Job, form: Form, out: Destination, question: &dyn Question) -> Result<()> {
    match form {
        Form::Rows(format) => rows::write(job, format, out, question),
        Form::Sdf => unreachable!("only `sections` offers it, and writes it itself"),
        Form::Text if !job.has_many_answers() => reports::write_bare(job, out, question),
        Form::Text | Form::Json => reports::write(job, out, question),
    }
}
