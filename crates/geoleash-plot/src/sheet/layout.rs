//! Laying figures out on a sheet, between a heading and a legend.

use geo_types::Coord;

use super::legend::legend;
use super::panel::{LEAST_WIDTH, Panel};
use super::rows::{LINE, MARGIN, shorten, wrap};
use crate::draw::canvas::{Anchor, Canvas, Text};
use crate::draw::font::text_width;
use crate::draw::picture::Picture;
use crate::figure::Figure;
use crate::ink::Color;
use crate::options::Options;

/// The room between two panels.
const GAP: f64 = 24.0;
/// The most that panels take side by side.
const GREATEST_WIDTH: f64 = 1100.0;

/// A picture of figures side by side, with `facts` under its title.
pub(crate) fn compose(figures: &[Figure], facts: &[String], options: &Options) -> Picture {
    arrange(&panels(figures), facts, options)
}

/// The same for a map with a chart under it.
pub(crate) fn stack(map: &Figure, chart: &Figure, facts: &[String], options: &Options) -> Picture {
    let mut panels = panels(std::slice::from_ref(map));
    panels.push(Panel::whole(chart, false));
    arrange(&panels, facts, options)
}

fn panels(figures: &[Figure]) -> Vec<Panel<'_>> {
    let mut panels: Vec<Panel> = figures.iter().filter_map(Panel::with_magnified).flatten().collect();
    // Figures side by side are all magnified or none is.
    if panels.len() < 2 * figures.len() {
        panels = figures.iter().map(|figure| Panel::whole(figure, figures.len() > 1)).collect();
    }
    panels
}

fn arrange(panels: &[Panel], facts: &[String], options: &Options) -> Picture {
    let rows = wrap(panels, |panel| panel.outer().x, GAP, GREATEST_WIDTH);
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
    y = legend(&mut canvas, panels, y, width);
    canvas.size = (width + 2.0 * MARGIN, (y + MARGIN - 6.0).ceil()).into();
    Picture(canvas)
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
        // A fact with long names is broken where it must be.
        let letters = Vec::from_iter(row.join(" · ").chars());
        for line in wrap(&letters, |c| text_width(&c.to_string(), 13.0), 0.0, width + MARGIN / 2.0) {
            canvas.text(Text { size: 13.0, ..Text::new(String::from_iter(line), (MARGIN, y + 14.0), Anchor::Start) });
            y += LINE;
        }
    }
    y + 12.0
}
