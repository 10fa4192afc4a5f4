//! Time against size on logarithmic scales, as SVG.

use std::ops::RangeInclusive;

use super::child::Outcome;
use super::report::thousands;
use super::{Results, Row, Subject};

const WIDTH: f64 = 900.0;
const PANEL_HEIGHT: f64 = 400.0;
/// The frame of a panel; its legend is to the right.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 690.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 350.0;

/// Okabe and Ito's colours for colour-blind readers, less the yellow.
const COLOURS: [&str; 7] = ["#0072b2", "#009e73", "#000000", "#d55e00", "#e69f00", "#cc79a7", "#56b4e9"];

#[derive(Clone, Copy)]
enum Marker {
    Disc,
    Square,
    Diamond,
}

struct Series<'a> {
    label: &'a str,
    colour: &'static str,
    marker: Marker,
    /// Vertices, seconds, and whether that is only the cap.
    points: Vec<(f64, f64, bool)>,
}

pub fn svg(results: &Results) -> String {
    let subjects = [
        (Subject::Distance, 0, Marker::Disc),
        (Subject::DistanceSerial, 6, Marker::Disc),
        (Subject::Sections, 1, Marker::Disc),
        (Subject::Spade, 2, Marker::Diamond),
        (Subject::Cgal, 3, Marker::Square),
        (Subject::CgalDoubles, 3, Marker::Diamond),
        (Subject::Geos, 4, Marker::Square),
        (Subject::Geo, 4, Marker::Diamond),
        (Subject::Pygeoops, 5, Marker::Square),
        (Subject::Prototype, 5, Marker::Diamond),
    ];
    let peers =
        subjects.map(|(subject, colour, marker)| series(subject.label(), colour, marker, &results.pairs, subject));
    let growth = |subject| {
        let marker = |k: usize| [Marker::Disc, Marker::Diamond, Marker::Square][k / COLOURS.len() % 3];
        results
            .families
            .iter()
            .enumerate()
            .map(|(k, rows)| series(&rows[0].name, k, marker(k), rows, subject))
            .collect()
    };
    let panels = [
        panel("Beside the peers", peers.into(), false),
        panel("Growth of the distance, on two threads", growth(Subject::Distance), true),
        panel("Growth of sections, on two threads", growth(Subject::Sections), true),
    ];
    let (mut body, mut height) = (String::new(), 0.0);
    for panel in panels.iter().flatten() {
        body += &format!("<g transform=\"translate(0 {height})\">\n{panel}</g>\n");
        height += PANEL_HEIGHT;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

fn series<'a>(label: &'a str, colour: usize, marker: Marker, rows: &[Row], subject: Subject) -> Series<'a> {
    let point = |row: &Row| {
        let outcome = row.outcomes.get(&subject)?;
        let seconds = outcome.at_least().filter(|&seconds| seconds > 0.0)?;
        Some((row.vertices as f64, seconds, matches!(outcome, Outcome::Capped(_))))
    };
    Series { label, colour: COLOURS[colour % COLOURS.len()], marker, points: rows.iter().filter_map(point).collect() }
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

fn panel(title: &str, mut all: Vec<Series>, joined: bool) -> Option<String> {
    all.retain(|series| !series.points.is_empty());
    let points = || all.iter().flat_map(|series| &series.points);
    let lowest = points().min_by(|p, q| p.1.total_cmp(&q.1))?;
    let xs = Axis::new(points().map(|p| p.0), (LEFT, RIGHT));
    let ys = Axis::new(points().map(|p| p.1), (BOTTOM, TOP));
    let mut out = format!("<text x=\"{LEFT}\" y=\"26\" font-size=\"15\" font-weight=\"bold\">{title}</text>\n");
    out += &grid(&xs, &ys);
    let mut legend = (0..).map(|line| TOP + 8.0 + 19.0 * f64::from(line));
    let mut entry = |symbol: &dyn Fn(f64, f64) -> String, label: &str| {
        let y = legend.next().expect("the range has no end");
        symbol(RIGHT + 25.0, y) + &text(RIGHT + 42.0, y + 4.0, "start", label)
    };
    for series in &all {
        let placed = || series.points.iter().map(|p| (xs.place(p.0), ys.place(p.1), p.2));
        if joined {
            out += &line(placed().map(|p| (p.0, p.1)), series.colour, "none");
        }
        out.extend(placed().map(|(x, y, capped)| marker(series.marker, series.colour, capped, x, y)));
        out += &entry(&|x, y| marker(series.marker, series.colour, false, x, y), series.label);
    }
    if joined {
        let most = points().map(|p| p.0).fold(0.0, f64::max);
        let ends = [lowest.0, most].map(|n| (xs.place(n), ys.place(lowest.1 * n / lowest.0)));
        // Where every family grows more slowly than that, the line would leave the frame: cut it there.
        let inside = ((ends[0].1 - TOP) / (ends[0].1 - ends[1].1)).min(1.0);
        let end = (ends[0].0 + inside * (ends[1].0 - ends[0].0), ends[0].1 + inside * (ends[1].1 - ends[0].1));
        out += &line([ends[0], end], "#777", "5 4");
        out += &entry(&|x, y| line([(x - 10.0, y), (x + 10.0, y)], "#777", "5 4"), "linear growth");
    }
    if points().any(|p| p.2) {
        out += &entry(&|x, y| marker(Marker::Square, "#777", true, x, y), "stopped at the cap");
    }
    Some(out)
}

fn grid(xs: &Axis, ys: &Axis) -> String {
    let mut out = String::new();
    for value in xs.powers().map(|power| 10f64.powi(power)) {
        let x = xs.place(value);
        out += &line([(x, TOP), (x, BOTTOM)], "#ddd", "none");
        out += &text(x, BOTTOM + 18.0, "middle", &thousands(value as usize));
    }
    for power in ys.powers() {
        let y = ys.place(10f64.powi(power));
        let (shift, unit) =
            [(0, "s"), (3, "ms"), (6, "µs")].into_iter().find(|it| power + it.0 >= 0).unwrap_or((9, "ns"));
        out += &line([(LEFT, y), (RIGHT, y)], "#ddd", "none");
        out += &text(LEFT - 8.0, y + 4.0, "end", &format!("{} {unit}", 10f64.powi(power + shift)));
    }
    out += &line([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], "#555", "none");
    out + &text(LEFT.midpoint(RIGHT), BOTTOM + 38.0, "middle", "vertices of both curves")
}

fn marker(marker: Marker, colour: &str, hollow: bool, x: f64, y: f64) -> String {
    let outline = match marker {
        Marker::Disc => "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
        Marker::Square => "m-3-3h6v6h-6z",
        Marker::Diamond => "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
    };
    let fill = if hollow { "none" } else { colour };
    format!("<path d=\"M{x:.1} {y:.1}{outline}\" stroke=\"{colour}\" fill=\"{fill}\"/>\n")
}

fn line(points: impl IntoIterator<Item = (f64, f64)>, colour: &str, dashes: &str) -> String {
    let points: Vec<String> = points.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!(
        "<polyline points=\"{}\" stroke=\"{colour}\" stroke-dasharray=\"{dashes}\" fill=\"none\"/>\n",
        points.join(" ")
    )
}

/// `words` are always our own, so they need no escaping.
fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{words}</text>\n")
}
