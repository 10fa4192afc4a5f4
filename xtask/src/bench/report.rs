//! The generated part of docs/performance.md.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result};

use super::child::{MEMORY_CAP_GIB, Outcome, REPEATS};
use super::programs::{CXX_FLAGS, Caps, Programs};
use super::{Results, Row, Subject, machine, targets};
use crate::pairs;

pub const PAGE: &str = "performance.md";
const PLOT: &str = "performance.svg";
const BEGIN: &str = "<!-- `cargo xtask bench` writes everything from here to the closing marker -->";
const END: &str = "<!-- end of `cargo xtask bench` -->";

pub fn markdown(results: &Results, programs: &Programs) -> String {
    let mut parts = vec![format!("![Time against vertices, both on logarithmic scales]({PLOT})\n")];
    if !results.pairs.is_empty() {
        let intro = "Times are in milliseconds. Vertices are those of both curves.\n";
        parts.extend([
            "## Beside the peers\n".into(),
            targets::against_peers(results),
            intro.into(),
            pair_table(&results.pairs),
        ]);
    }
    if !results.families.is_empty() {
        parts.extend(["## Growth\n".into(), targets::on_growth(results)]);
        parts.extend([Subject::Distance, Subject::Sections].into_iter().filter_map(|it| growth_table(results, it)));
    }
    parts.push(method(results, programs));
    parts.join("\n")
}

/// Writes the plot, and puts `text` between the markers of the page.
pub fn write(dir: &Path, text: &str, plot: &str) -> Result<()> {
    let path = dir.join(PAGE);
    let page = match fs::read_to_string(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => "# Performance\n".into(),
        page => page?,
    };
    let page = splice(&page, text).with_context(|| format!("{} lacks the closing marker {END}", path.display()))?;
    pairs::write_text(&dir.join(PLOT), plot)?;
    pairs::write_text(&path, &page)
}

fn splice(page: &str, text: &str) -> Option<String> {
    let Some((before, rest)) = page.split_once(BEGIN) else {
        return Some(format!("{page}\n{BEGIN}\n\n{text}\n{END}\n"));
    };
    Some(format!("{before}{BEGIN}\n\n{text}\n{END}{}", rest.split_once(END)?.1))
}

fn pair_table(rows: &[Row]) -> String {
    let header: Vec<&str> =
        ["pair", "vertices"].into_iter().chain(rows[0].outcomes.keys().map(|it| it.label())).collect();
    let line = |row: &Row| {
        [format!("`{}`", row.name), thousands(row.vertices)]
            .into_iter()
            .chain(row.outcomes.values().map(time))
            .collect()
    };
    table(&header, 1, rows.iter().map(line))
}

fn growth_table(results: &Results, subject: Subject) -> Option<String> {
    results.families[0][0].outcomes.get(&subject)?;
    let sizes = results.sizes.map(thousands);
    let steps = [0, 1].map(|k| format!("{} → {}", sizes[k], sizes[k + 2]));
    let mut header: Vec<&str> = ["family"].into_iter().chain(sizes.iter().chain(&steps).map(String::as_str)).collect();
    let with_memory = subject == Subject::Distance;
    header.extend(with_memory.then_some("bytes a vertex"));
    let line = |rows: &Vec<Row>| {
        let mut cells = vec![format!("`{}`", rows[0].name)];
        cells.extend(rows.iter().map(|row| time(&row.outcomes[&subject])));
        cells.extend(
            [0, 1].map(|k| rows[k + 2].over(subject, &rows[k], subject).map_or("–".into(), |it| figure(it) + "×")),
        );
        cells.extend(with_memory.then(|| rows[3].bytes_a_vertex().map_or("–".into(), figure)));
        cells
    };
    let table = table(&header, 1, results.families.iter().map(line));
    Some(format!("Milliseconds for {}, by vertices a side:\n\n{table}", subject.label()))
}

fn method(results: &Results, programs: &Programs) -> String {
    let Caps { ours, peers } = programs.caps;
    let mut versions: Vec<String> =
        [machine::describe()].into_iter().chain(programs.versions.values().cloned()).collect();
    versions.dedup();
    let (versions, flags) = (versions.join("; "), CXX_FLAGS.join(" "));
    let mut text = format!(
        "## Method

- **Machine:** {versions}.
- **Time** runs from coordinates in memory to the answer. Ours includes validation and triangulation, and sections
  have the default spacing. *File to file* is the whole `geoleash sections` process, from JSON to GeoJSON.
  Each subject runs alone, in a process of its own.
- **Runs:** {REPEATS}.
- **Caps:** {peers} s a run for a peer, {ours} s for us, and {MEMORY_CAP_GIB} GiB of address space.
  A peer that is stopped (`>`) counts as having taken the cap, which understates our lead. One that fails is left out
  of the ratios for that pair.
- **Memory** is the peak resident size of the whole process, input included, over the vertices of both curves.
- **The peers** run on one thread, and most solve another problem. C++ is built with `{flags}`.
  - CGAL's `bounded_error_Frechet_distance` is continuous but ignores the polygon. Its error bound is ours, 10⁻⁹ of
    the distance. *CGAL* has the kernel with exact predicates; *CGAL in doubles* has `Simple_cartesian<double>`,
    which does without interval arithmetic.
  - GEOS and geo match vertices only, and ignore the polygon too.
  - pygeoops draws a centerline, with its defaults.
  - spade only triangulates the ring, by `bulk_load_cdt`.
  - The prototype is our method in C++, untuned. It runs once, and is given its triangulation for free.
"
    );
    text.extend(programs.skipped.iter().map(|line| format!("- {line}\n")));
    for row in results.pairs.iter().chain(results.families.iter().flatten()) {
        for (subject, outcome) in &row.outcomes {
            if let Outcome::Failed(words) = outcome {
                let (label, size, words) = (subject.label(), thousands(row.vertices), words.replace('`', "'"));
                text += &format!("- {label} failed on `{}` ({size} vertices): `{words}`\n", row.name);
            }
        }
    }
    text
}

/// A Markdown table whose columns after the first `text_columns` hold numbers.
pub fn table(header: &[&str], text_columns: usize, lines: impl IntoIterator<Item = Vec<String>>) -> String {
    let rule: String = (0..header.len()).map(|column| if column < text_columns { "---|" } else { "--:|" }).collect();
    let body: String = lines.into_iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    format!("| {} |\n|{rule}\n{body}", header.join(" | "))
}

/// In milliseconds.
pub fn time(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Done(run) => figure(1e3 * run.seconds),
        Outcome::Capped(cap) => format!(">{}", figure(1e3 * cap)),
        Outcome::Failed(_) => "failed".into(),
    }
}

/// About three significant digits, or all before the point.
pub fn figure(value: f64) -> String {
    match value {
        99.95.. => thousands(value.round() as usize),
        9.995.. => format!("{value:.1}"),
        0.1.. => format!("{value:.2}"),
        _ => format!("{value:.3}"),
    }
}

pub fn thousands(value: usize) -> String {
    if value < 1000 { value.to_string() } else { format!("{},{:03}", thousands(value / 1000), value % 1000) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_prose_round_the_markers_is_kept() {
        let first = splice("before\n", "old\n").unwrap() + "after\n";
        assert_eq!(splice(&first, "new\n").unwrap(), first.replace("old", "new"));
        assert_eq!(splice(&first.replace(END, ""), "new\n"), None);
    }
}
