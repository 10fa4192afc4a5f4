//! The rows of a change, or its picture.

use std::convert::Infallible;
use std::path::Path;

use geoleash_message::hint;
use geoleash_plot::ChangePlot;
use geoleash_survey::change::{Change, Site, Study};
use geoleash_survey::{Error, ErrorKind, Result, Row, Setting};

use crate::messages::{About, Messages, Progress};
use crate::output::PictureFormat;
use crate::output::rows::Sink;

/// The share of a site's time that goes into matching its surveys, and not into its rows. It is only a guess.
const MATCHING: f64 = 0.5;

/// Writes the rows of each site as they come. Among many, one that fails does not stop the others.
pub(super) fn write(study: &Study, mut sink: Sink, messages: &Messages, progress: &Progress) -> Result<()> {
    let (sites, mut failures) = (study.sites().len(), Vec::new());
    for site in study.sites() {
        match measure(study, site, messages, progress, |row| sink.row(row)) {
            Err(error) if sites > 1 && !matches!(error.kind(), ErrorKind::Output | ErrorKind::ClosedPipe) => {
                messages.error(&error, Some((site.first_record(), &site.name())));
                failures.push(error.kind());
            }
            other => drop(other?),
        }
    }
    if failures.len() < sites {
        messages.notes(&study.close()?);
        messages.notes(&sink.commit()?);
    }
    let kind = if failures.contains(&ErrorKind::Bug) { ErrorKind::Bug } else { ErrorKind::Input };
    match failures.len() {
        0 => Ok(()),
        failed => Err(Error::new(kind, format_args!("{failed} of {sites} sites failed"))),
    }
}

pub(super) fn draw(
    study: &Study,
    format: PictureFormat,
    title: String,
    messages: &Messages,
    progress: &Progress,
) -> Result<Vec<u8>> {
    let [site] = study.sites() else {
        let cause = format!("a picture shows one site, and there are {}", study.sites().len());
        return Err(Error::wrong_call(cause).advise(hint!["choose one with ", Setting::Where]));
    };
    let change = measure(study, site, messages, progress, |_| Ok(()))?;
    let (mut notes, mut options) = (study.close()?, geoleash_plot::Options::from(change.frame()));
    options.title = title;
    let (names, [ahead, behind]) = (without_folders(change.names()), change.signs());
    let plot = ChangePlot::new(change.planar(), &options).with_names(&names).with_signs(ahead, behind);
    let Ok(bytes) = format.render::<Infallible>(|| Ok(plot.to_html()), || Ok(plot.picture()), &mut notes);
    messages.notes(&notes);
    Ok(bytes)
}

/// Measures a site and hands over its rows, and shows its notes as soon as they are known.
fn measure<'a>(
    study: &'a Study,
    site: &'a Site,
    messages: &Messages,
    progress: &Progress,
    each: impl FnMut(Row) -> Result<()>,
) -> Result<Change<'a>> {
    let (sites, name, mut notes) = (study.sites().len(), site.name(), Vec::new());
    let about: About<'_> = if sites > 1 { Some((site.first_record(), &name)) } else { None };
    let change = study.measure(site, &mut notes, &|share| progress.add(MATCHING * share / sites as f64));
    messages.notes_about(&notes, about);
    let change = change?;
    messages.notes_about(&change.rows(&|share| progress.add((1.0 - MATCHING) * share / sites as f64), each)?, about);
    Ok(change)
}

/// Surveys without dates are named by their paths, and a picture is passed on to people who need not see those.
fn without_folders(names: &[String]) -> Vec<String> {
    let file = |name: &String| Path::new(name).file_name().map_or(name.clone(), |file| file.to_string_lossy().into());
    match &Vec::from_iter(names.iter().map(file))[..] {
        [old, new] if old == new => vec![format!("{old} (old)"), format!("{new} (new)")],
        files => files.into(),
    }
}
