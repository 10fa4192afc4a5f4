//! The built-in font. Its letters are as wide as Arial's and Helvetica's, so one layout serves the SVG too.

use std::sync::LazyLock;

use tiny_skia::PathBuilder;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

static FACE: LazyLock<Face> = LazyLock::new(|| {
    Face::parse(include_bytes!("../../font/Arimo-subset.ttf"), 0).expect("the built-in font is sound")
});

pub(super) fn has(c: char) -> bool {
    FACE.glyph_index(c).is_some()
}

/// A character that the font lacks gets a full square, as in Chinese.
fn advance(c: char) -> f32 {
    let units = FACE.glyph_index(c).and_then(|glyph| FACE.glyph_hor_advance(glyph));
    units.map_or(1.0, |units| f32::from(units) / f32::from(FACE.units_per_em()))
}

pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(|c| f64::from(advance(c))).sum::<f64>() * size
}

/// The letters' outlines from the origin on, with y down.
pub(super) fn outline(text: &str, size: f32) -> Option<tiny_skia::Path> {
    let mut pen = Pen { path: PathBuilder::new(), left: 0.0, scale: size / f32::from(FACE.units_per_em()) };
    for c in text.chars() {
        FACE.outline_glyph(FACE.glyph_index(c).unwrap_or(GlyphId(0)), &mut pen);
        pen.left += advance(c) * size;
    }
    pen.path.finish()
}

struct Pen {
    path: PathBuilder,
    left: f32,
    scale: f32,
}

impl Pen {
    fn place(&self, x: f32, y: f32) -> (f32, f32) {
        (self.left + x * self.scale, -y * self.scale)
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let p = self.place(x, y);
        self.path.move_to(p.0, p.1);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let p = self.place(x, y);
        self.path.line_to(p.0, p.1);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (p, q) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(p.0, p.1, q.0, q.1);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (p, q, r) = (self.place(x1, y1), self.place(x2, y2), self.place(x, y));
        self.path.cubic_to(p.0, p.1, q.0, q.1, r.0, r.1);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
