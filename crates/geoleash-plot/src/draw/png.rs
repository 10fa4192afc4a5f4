//! A picture as pixels.

use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::canvas::{Anchor, Canvas, DASHES, HALO, Item, Text};
use super::font;
use crate::figure::Path;
use crate::ink::{Color, Ink};

/// The pixels of the file to one of the canvas, so that it is sharp on fine screens.
const DENSITY: f32 = 2.0;

pub(super) fn file(canvas: &Canvas) -> Vec<u8> {
    let [width, height] = [canvas.size.x, canvas.size.y].map(|side| (side as f32 * DENSITY) as u32);
    let mut pixmap = Pixmap::new(width, height).expect("a sheet has margins, and its panels have limits");
    pixmap.fill(tiny_skia::Color::WHITE);
    for item in &canvas.items {
        match item {
            Item::Paths(ink, paths) => draw_paths(&mut pixmap, *ink, paths),
            Item::Text(text) => draw_text(&mut pixmap, text),
        }
    }
    pixmap.encode_png().expect("writing to memory does not fail")
}

fn draw_paths(pixmap: &mut Pixmap, ink: Ink, paths: &[Path]) {
    let mut builder = PathBuilder::new();
    for (k, p) in paths.iter().flat_map(|path| path.iter().enumerate()) {
        let (x, y) = (p.x as f32, p.y as f32);
        match ink {
            Ink::Dots(_, diameter) => builder.push_circle(x, y, diameter as f32 / 2.0),
            _ if k == 0 => builder.move_to(x, y),
            _ => builder.line_to(x, y),
        }
    }
    let Some(path) = builder.finish() else { return };
    let transform = Transform::from_scale(DENSITY, DENSITY);
    match ink {
        Ink::Area(color) | Ink::Between(color) | Ink::Arrows(color) => {
            pixmap.fill_path(&path, &paint(color), FillRule::EvenOdd, transform, None);
        }
        Ink::Dots(color, _) => pixmap.fill_path(&path, &paint(color), FillRule::Winding, transform, None),
        Ink::Line(color, width) => pixmap.stroke_path(&path, &paint(color), &stroke(width), transform, None),
        Ink::Dashes(color, width) => {
            let dashed = Stroke { dash: StrokeDash::new(DASHES.into(), 0.0), ..stroke(width) };
            pixmap.stroke_path(&path, &paint(color), &dashed, transform, None);
        }
    }
}

fn draw_text(pixmap: &mut Pixmap, text: &Text) {
    let Some(path) = font::outline(&text.text, text.size as f32) else { return };
    let before = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => 0.5,
        Anchor::End => 1.0,
    };
    let transform = Transform::from_translate(-before * font::text_width(&text.text, text.size) as f32, 0.0)
        .post_rotate(if text.is_upright { -90.0 } else { 0.0 })
        .post_translate(text.at.x as f32, text.at.y as f32)
        .post_scale(DENSITY, DENSITY);
    if text.has_halo {
        pixmap.stroke_path(&path, &paint(Color::PAPER), &stroke(HALO), transform, None);
    }
    pixmap.fill_path(&path, &paint(text.color), FillRule::Winding, transform, None);
}

fn paint(color: Color) -> Paint<'static> {
    let ([red, green, blue], mut paint) = (color.channels(), Paint::default());
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn stroke(width: f64) -> Stroke {
    Stroke { width: width as f32, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() }
}
