//! Time against size on logarithmic scales, as SVG.

use std::ops::RangeInclusive;

use super::job::Job;
use super::report::thousands;
use super::subject::Subject;
use super::timer::Row;

/// The frame of the plot; its legend is to the right.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 690.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 350.0;

const DISC: &str = "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0";
const SQUARE: &str = "m-3-3h6v6h-6z";
const DIAMOND: &str = "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z";

/// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
const SERIES: [(Subject, &str, &str); 7] = [
    (Subject::Ours(Job::Distance, 1), "#0072b2", DISC),
    (Subject::Ours(Job::Sections, 1), "#009e73", DISC),
    (Subject::Cgal, "#d55e00", SQUARE),
    (Subject::CgalDoubles, "#d55e00", DIAMOND),
    (Subject::Geos, "#e69f00", SQUARE),
    (Subject::Geo, "#e69f00", DIAMOND),
    (Subject::Pygeoops, "#cc79a7", SQUARE),
];

pub fn svg(rows: &[Row]) -> String {
    let points = |subject| rows.iter().filter_map(move |row| Some((row.vertices as f64, row.run(subject)?.seconds)));
    let all = || SERIES.iter().flat_map(|series| points(series.0));
    let (xs, ys) = (Axis::new(all().map(|p| p.0), (LEFT, RIGHT)), Axis::new(all().map(|p| p.1), (BOTTOM, TOP)));
    let mut body = grid(&xs, &ys);
    for (k, (subject, colour, outline)) in SERIES.into_iter().enumerate() {
        let marker = |x: f64, y: f64| format!("<path d=\"M{x:.1} {y:.1}{outline}\" fill=\"{colour}\"/>\n");
        body.extend(points(subject).map(|(vertices, seconds)| marker(xs.place(vertices), ys.place(seconds))));
        let y = TOP + 8.0 + 19.0 * k as f64;
        body.extend([marker(RIGHT + 25.0, y), text(RIGHT + 42.0, y + 4.0, "start", &subject.to_string())]);
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"900\" height=\"400\" viewBox=\"0 0 900 400\" \
         font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// A logarithmic scale from data to the page.
struct Axis {
    logs: (f64, f64),
    page: (f64, f64),
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, page: (f64, f64)) -> Self {
        let (low, high) = values.map(f64::log10).fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
        // At least one decade, so that there is a tick.
        let margin = (0.04 * (high - low)).max((1.05 - (high - low)) / 2.0);
        Self { logs: (low - margin, high + margin), page }
    }

    fn place(&self, value: f64) -> f64 {
        self.page.0 + (self.page.1 - self.page.0) * (value.log10() - self.logs.0) / (self.logs.1 - self.logs.0)
    }

    fn powers(&self) -> RangeInclusive<i32> {
        self.logs.0.ceil() as i32..=self.logs.1.floor() as i32
    }
}

fn grid(xs: &Axis, ys: &Axis) -> String {
    let line = |path: String| format!("<path d=\"{path}\" stroke=\"#ddd\"/>\n");
    let mut out = text(LEFT.midpoint(RIGHT), BOTTOM + 38.0, "middle", "vertices of both curves");
    for value in xs.powers().map(|power| 10f64.powi(power)) {
        let x = xs.place(value);
        out += &line(format!("M{x:.1} {TOP}V{BOTTOM}"));
        out += &text(x, BOTTOM + 18.0, "middle", &thousands(value as usize));
    }
    for power in ys.powers() {
        let y = ys.place(10f64.powi(power));
        let (shift, unit) =
            [(0, "s"), (3, "ms"), (6, "µs")].into_iter().find(|it| power + it.0 >= 0).unwrap_or((9, "ns"));
        out += &line(format!("M{LEFT} {y:.1}H{RIGHT}"));
        out += &text(LEFT - 8.0, y + 4.0, "end", &format!("{} {unit}", 10f64.powi(power + shift)));
    }
    out
}

/// `words` are always our own, so they need no escaping.
fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{words}</text>\n")
}
