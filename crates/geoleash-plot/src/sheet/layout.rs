//! Laying figures out on a sheet, between a heading and a legend.

use geo_types::Coord;

use super::panel::{LEAST_WIDTH, Panel};
use crate::draw::canvas::{Anchor, Canvas, Text};
use crate::draw::font::text_width;
use crate::draw::picture::Picture;
use crate::figure::{Color, Figure, Ink, rectangle};
use crate::options::Options;

const MARGIN: f64 = 24.0;
const GAP: f64 = 24.0;
const LINE: f64 = 20.0;
/// The most that panels take side by side.
const GREATEST_WIDTH: f64 = 1100.0;

/// A picture of the figures, with `facts` under its title.
pub(crate) fn compose(figures: &[Figure], facts: &[String], options: &Options) -> Picture {
    let mut panels: Vec<Panel> = figures.iter().filter_map(Panel::with_magnified).flatten().collect();
    // Figures side by side are all magnified or none is.
    if panels.len() < 2 * figures.len() {
        panels = figures.iter().map(|figure| Panel::whole(figure, figures.len() > 1)).collect();
    }
    let rows = wrap(&panels, |panel| panel.outer().x, GAP, GREATEST_WIDTH);
    let row_width = |row: &[Panel]| row.iter().map(|panel| panel.outer().x + GAP).sum::<f64>() - GAP;
    let width = rows.iter().map(|row| row_width(row)).fold(LEAST_WIDTH, f64::max).ceil();

    let title = if options.title.is_empty() { facts.join(", ") } else { options.title.clone() };
    let mut canvas = Canvas { title, size: Coord::zero(), items: Vec::new() };
    let mut y = heading(&mut canvas, &options.title, facts, width);
    for row in rows {
        let mut x = MARGIN + ((width - row_width(row)) / 2.0).round();
        let height = row.iter().map(|panel| panel.outer().y).fold(0.0, f64::max);
        for panel in row {
            panel.draw(&mut canvas, (x, y + ((height - panel.outer().y) / 2.0).round()).into(), options);
            x += panel.outer().x + GAP;
        }
        y += height + 12.0;
    }
    y = legend(&mut canvas, &panels, y, width);
    canvas.size = (width + 2.0 * MARGIN, (y + MARGIN - 6.0).ceil()).into();
    Picture(canvas)
}

/// Rows of as many items as fit, and at least one.
fn wrap<T>(mut items: &[T], width_of: impl Fn(&T) -> f64, gap: f64, width: f64) -> Vec<&[T]> {
    let mut rows = Vec::new();
    while !items.is_empty() {
        let mut used = -gap;
        let fit = items.iter().take_while(|item| {
            used += gap + width_of(item);
            used <= width
        });
        let (row, rest) = items.split_at(fit.count().max(1));
        rows.push(row);
        items = rest;
    }
    rows
}

/// Returns the y below it.
fn heading(canvas: &mut Canvas, title: &str, facts: &[String], width: f64) -> f64 {
    let mut y = MARGIN - 4.0;
    if !title.is_empty() {
        let text = Text::new(shorten(title, 20.0, width), (MARGIN, y + 19.0), Anchor::Start);
        canvas.text(Text { size: 20.0, color: Color::TEXT, ..text });
        y += 27.0;
    }
    for row in wrap(facts, |fact| text_width(fact, 13.0), text_width(" · ", 13.0), width) {
        canvas.text(Text { size: 13.0, ..Text::new(row.join(" · "), (MARGIN, y + 14.0), Anchor::Start) });
        y += LINE;
    }
    y + 12.0
}

fn shorten(text: &str, size: f64, width: f64) -> String {
    let letters: Vec<char> = text.chars().collect();
    match wrap(&letters, |c| text_width(&c.to_string(), size), 0.0, width - size)[..] {
        [first, _, ..] => first.iter().chain(&['…']).collect(),
        _ => text.to_owned(),
    }
}

/// Returns the y below it.
fn legend(canvas: &mut Canvas, panels: &[Panel], mut y: f64, width: f64) -> f64 {
    // Each key with its ink, and whether all of its layers are shown.
    let mut keys: Vec<(&str, Ink, bool)> = Vec::new();
    // A magnified panel shows all that its whole does.
    for panel in panels.iter().filter(|panel| !panel.has_magnified()) {
        for layer in panel.figure.layers.iter().filter(|layer| panel.shows(layer)) {
            let Some(key) = layer.key.as_deref() else { continue };
            let is_whole =
                panel.figure.layers.iter().all(|other| other.key != layer.key || other.is_trim || panel.shows(other));
            if keys.iter().all(|entry| entry.0 != key) {
                keys.push((key, layer.ink, is_whole));
            }
        }
    }
    let words = |key, is_whole| if is_whole { String::from(key) } else { format!("{key} (not all drawn)") };
    let keys: Vec<_> = keys.into_iter().map(|(key, ink, is_whole)| (words(key, is_whole), ink)).collect();
    let width_of = |(key, _): &(String, Ink)| 26.0 + text_width(key, 12.0);
    for row in wrap(&keys, width_of, 18.0, width) {
        let mut x = MARGIN;
        for entry in row {
            let at = |dx: f64, dy: f64| Coord { x: x + dx, y: y + 10.0 + dy };
            let sample = swatch(entry.1).into_iter().map(|p| at(p.x, p.y)).collect::<Vec<_>>();
            canvas.paths(entry.1, [sample.clone()]);
            if matches!(entry.1, Ink::Area(_) | Ink::Between(_)) {
                canvas.paths(Ink::Line(Color::FRAME, 0.5), [sample]);
            }
            canvas.text(Text::new(&entry.0, at(26.0, 4.0), Anchor::Start));
            x += (width_of(entry) + 18.0).round();
        }
        y += LINE;
    }
    y
}

/// A sample of an ink, 20 wide, on either side of y = 0.
pub(crate) fn swatch(ink: Ink) -> Vec<Coord> {
    match ink {
        Ink::Area(_) | Ink::Between(_) => rectangle((0.0, -5.0).into(), (20.0, 5.0).into()),
        Ink::Line(..) | Ink::Dashes(..) => vec![(1.0, 0.0).into(), (19.0, 0.0).into()],
        Ink::Dots(..) => vec![(14.0, 0.0).into()],
    }
}
