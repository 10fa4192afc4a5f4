//! What the inks and the colours stand for.

use geo_types::Coord;

use super::panel::Panel;
use super::rows::{LINE, MARGIN, shorten, wrap};
use crate::draw::canvas::{Anchor, Canvas, Text};
use crate::draw::font::text_width;
use crate::figure::{Layer, Role, rectangle};
use crate::ink::{Color, Ink};
use crate::ramp::{COLORS, Ramp};

/// The size of one colour of a ramp, and of all of it with its words.
const CHIP: Coord = Coord { x: 48.0, y: 10.0 };
const RAMP: Coord = Coord { x: CHIP.x * COLORS.len() as f64, y: 44.0 };

/// Returns the y below it.
pub(super) fn legend(canvas: &mut Canvas, panels: &[Panel], mut y: f64, width: f64) -> f64 {
    if let Some(ramp) = panels.iter().find_map(|panel| panel.figure.ramp.as_ref()) {
        draw_ramp(canvas, ramp, (MARGIN, y).into());
        y += RAMP.y + 4.0;
    }
    // Each key with its ink, and whether all of its layers are shown.
    let mut keys: Vec<(&str, Ink, bool)> = Vec::new();
    for panel in panels {
        // A magnified panel shows all that its whole does, but for the stand-ins.
        let is_new = |layer: &Layer| !panel.has_magnified() || layer.below_scale.is_finite();
        for layer in panel.figure.layers.iter().filter(|layer| panel.shows(layer) && is_new(layer)) {
            let Some(key) = layer.key.as_deref() else { continue };
            let is_drawn = |other: &Layer| other.role == Role::Trim || (panel.shows(other) && other.omitted == 0);
            let is_whole = panel.figure.layers.iter().filter(|other| other.key == layer.key).all(is_drawn);
            if keys.iter().all(|entry| entry.0 != key) {
                keys.push((key, layer.ink, is_whole));
            }
        }
    }
    let words = |key, is_whole| if is_whole { String::from(key) } else { format!("{key} (not all drawn)") };
    let keys: Vec<_> = keys
        .into_iter()
        .map(|(key, ink, is_whole)| (shorten(&words(key, is_whole), 12.0, width - 26.0), ink))
        .collect();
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
        Ink::Arrows(_) => [(19.0, 0.0), (10.0, 3.0), (10.0, -3.0)].map(Coord::from).into(),
        Ink::Dots(..) => vec![(14.0, 0.0).into()],
    }
}

pub(crate) fn ramp_alone(ramp: &Ramp) -> Canvas {
    let mut canvas = Canvas { title: ramp.title.clone(), size: RAMP, items: Vec::new() };
    draw_ramp(&mut canvas, ramp, Coord::zero());
    canvas
}

fn draw_ramp(canvas: &mut Canvas, ramp: &Ramp, corner: Coord) {
    let at = |chips: usize, y: f64| corner + (chips as f64 * CHIP.x, y).into();
    let title = Text::new(&ramp.title, corner + (RAMP.x / 2.0, 12.0).into(), Anchor::Middle);
    canvas.text(Text { color: Color::TEXT, ..title });
    canvas.text(Text::new(&ramp.signs[0], at(0, 12.0), Anchor::Start));
    canvas.text(Text::new(&ramp.signs[1], at(COLORS.len(), 12.0), Anchor::End));
    for (k, color) in COLORS.into_iter().enumerate() {
        canvas.paths(Ink::Area(color), [rectangle(at(k, 17.0), at(k + 1, 17.0 + CHIP.y))]);
    }
    for (k, label) in ramp.labels().enumerate() {
        canvas.text(Text::new(label, at(k + 1, 30.0 + CHIP.y), Anchor::Middle));
    }
}
