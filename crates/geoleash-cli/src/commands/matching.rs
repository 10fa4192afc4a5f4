use geoleash_io::FieldKind::{Integer, Real};
use geoleash_io::{Result, Value};

use super::distance::describe;
use crate::args::Common;
use crate::job::{Job, Task, destination};
use crate::output::{Form, LINES, Table, write_reports, write_rows};

/// A walk along both curves whose longest leash is the distance
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: json, with the matching as [[s, t], ...], each a vertex index plus a fraction of the next edge; or geojson,
csv, wkt, ewkt, gpkg, fgb, kml, with the leash of each step as a line.

Examples:
  geoleash match banks.json
  geoleash match left.shp right.shp -o leashes.gpkg")]
pub(super) struct Args {
    /// JSON is the default already
    #[arg(long, hide = true, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (method, form) = (self.common.method()?, Form::choose(&self.common, &[&["json"], LINES].concat())?);
        let out = destination(&self.common, &[], form.is_binary())?;
        let job = Job::open(&self.common)?;
        let solve = |Task { shape, .. }: &Task| shape.pair().match_with(method).map_err(|error| shape.explain(error));
        let Form::Rows(format) = form else {
            return write_reports(job, form, out, |task, json| {
                let ((found, matching), shape) = (solve(task)?, &task.shape);
                describe(json, shape, method, &found);
                json.points("a", shape.a())
                    .points("b", shape.b())
                    .value("a_reversed", &shape.a_reversed().into())
                    .value("b_reversed", &shape.b_reversed().into())
                    .points("matching", matching.steps().iter().map(|(s, t)| (s.to_f64(), t.to_f64()).into()));
                Ok(Value::Null)
            });
        };
        let columns = &[("index", Integer), ("s", Real), ("t", Real), ("length", Real)];
        write_rows(job, format, out, Table { name: "leashes", columns, has_geometry: true }, |task| {
            let ((_, matching), pair, frame) = (solve(task)?, task.shape.pair(), task.shape.frame());
            let rows = matching.steps().iter().enumerate().map(|(index, &(s, t))| {
                let mut leash = pair.leash(s, t);
                // At an end that the curves share, a line still needs two points.
                leash.0.resize(leash.0.len().max(2), leash.0[0]);
                let length = frame.length(leash.lines().map(|edge| edge.dx().hypot(edge.dy())).sum());
                (frame.line_to_input(leash), vec![index.into(), s.to_f64().into(), t.to_f64().into(), length.into()])
            });
            Ok(rows.collect())
        })
    }
}
