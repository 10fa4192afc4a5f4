use geoleash::{Measurement, Method};
use geoleash_io::FieldKind::{Real, Text};
use geoleash_io::{JsonObject, Prepared, Result, Value};

use crate::args::Common;
use crate::job::{Job, Task, destination};
use crate::output::{Form, write_answers, write_reports};

/// The geodesic Fréchet distance: the shortest leash with which both curves can be walked
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: text, json, csv. A file of many shapes gives one JSON object a line.

Examples:
  geoleash distance left.shp right.shp
  geoleash distance lake.geojson --start 9.31,46.15 --end 9.08,45.82 --json
  geoleash distance banks.json --method approx --epsilon 0.01 --json
  geoleash distance banks.gpkg --pair-by year -o distances.csv")]
pub(super) struct Args {
    /// Also give the unit, the method and the ends of a longest leash, as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (method, form) = (self.common.method()?, Form::of_answer(&self.common, self.json)?);
        let out = destination(&self.common, &[], false)?;
        let job = Job::open(&self.common)?;
        let measure = |Task { shape, .. }: &Task| shape.pair().measure(method).map_err(|error| shape.explain(error));
        if !matches!(form, Form::Rows(_)) {
            let is_bare = form == Form::Text && !job.dataset.is_many();
            return write_reports(job, form, out, |task, json| {
                let found = measure(task)?;
                if !is_bare {
                    describe(json, &task.shape, method, &found);
                }
                Ok(task.shape.frame().length(found.distance).into())
            });
        }
        let mut columns = vec![
            ("distance", Real),
            ("unit", Text),
            ("method", Text),
            ("ax", Real),
            ("ay", Real),
            ("bx", Real),
            ("by", Real),
        ];
        if matches!(method, Method::Approx { .. }) {
            columns.extend([("epsilon", Real), ("lower_bound", Real)]);
        }
        write_answers(job, form, out, &columns, |task| {
            let (found, frame) = (measure(task)?, task.shape.frame());
            let mut row = vec![frame.length(found.distance).into(), frame.unit().as_str().into(), method.name().into()];
            row.extend(found.bottleneck.map(|p| frame.to_input(p)).iter().flat_map(|p| [p.x, p.y]).map(Value::from));
            row.extend(
                found
                    .approx
                    .iter()
                    .flat_map(|approx| [approx.epsilon, frame.length(approx.lower_bound)])
                    .map(Value::from),
            );
            Ok(row)
        })
    }
}

/// Adds the members that `distance` and `match` share.
pub(super) fn describe(json: &mut JsonObject, shape: &Prepared, method: Method, found: &Measurement) {
    let frame = shape.frame();
    let [a, b] = found.bottleneck.map(|p| frame.to_input(p));
    json.value("distance", &frame.length(found.distance).into())
        .value("unit", &frame.unit().as_str().into())
        .value("method", &method.name().into())
        .object("bottleneck", JsonObject::default().point("a", a).point("b", b));
    if let Some(approx) = found.approx {
        let mut stats = JsonObject::default();
        stats
            .value("near_slabs", &approx.stats.near_slabs.into())
            .value("far_slabs", &approx.stats.far_slabs.into())
            .value("anchors", &approx.stats.anchors.into());
        json.value("epsilon", &approx.epsilon.into())
            .value("lower_bound", &frame.length(approx.lower_bound).into())
            .object("stats", &stats);
    }
}
