//! A picture as SVG.

use super::canvas::{Anchor, Canvas, DASHES, HALO, Item, Text, printable};
use crate::figure::Path;
use crate::ink::{Color, Ink};

/// A path with more points than this is written to a tenth of a pixel instead of a hundredth, to keep the file small.
const MANY_POINTS: usize = 2000;

pub(crate) fn document(canvas: &Canvas) -> String {
    let (width, height) = canvas.size.x_y();
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         role=\"img\" font-family=\"Arimo, Arial, Helvetica, 'Liberation Sans', sans-serif\" stroke-linecap=\"round\" \
         stroke-linejoin=\"round\">\n<title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n",
        escape(&canvas.title),
        Color::PAPER,
    );
    for item in &canvas.items {
        svg += &match item {
            Item::Paths(Ink::Dots(color, diameter), paths) => {
                let dot = |path: &Path| {
                    format!(r#"<circle cx="{:.2}" cy="{:.2}" r="{}"/>"#, path[0].x, path[0].y, diameter / 2.0)
                };
                format!(r#"<g fill="{color}">{}</g>"#, paths.iter().map(dot).collect::<String>())
            }
            Item::Paths(ink, paths) => {
                let steps = if paths.iter().map(Vec::len).sum::<usize>() > MANY_POINTS { 10.0 } else { 100.0 };
                format!(r#"<path {} d="{}"/>"#, attributes(*ink), data(paths, steps, steps))
            }
            Item::Text(text) => element(text),
        };
        svg.push('\n');
    }
    svg + "</svg>\n"
}

fn element(text: &Text) -> String {
    let (x, y) = text.at.x_y();
    let mut more = String::from(match text.anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    });
    if text.is_upright {
        more += &format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#);
    }
    if text.has_halo {
        more += &format!(r#" stroke="{}" stroke-width="{HALO}" paint-order="stroke""#, Color::PAPER);
    }
    let Text { size, color, .. } = text;
    format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{color}"{more}>{}</text>"#, escape(&text.text))
}

/// The attributes of a `path`. Dots are the round ends of lines without length.
pub(crate) fn attributes(ink: Ink) -> String {
    match ink {
        Ink::Area(color) | Ink::Between(color) | Ink::Arrows(color) => format!(r#"fill="{color}" fill-rule="evenodd""#),
        Ink::Line(color, width) | Ink::Dots(color, width) => {
            format!(r#"fill="none" stroke="{color}" stroke-width="{width}""#)
        }
        Ink::Dashes(color, width) => {
            format!(r#"{} stroke-dasharray="{} {}""#, attributes(Ink::Line(color, width)), DASHES[0], DASHES[1])
        }
    }
}

/// Path data with points rounded to a grid of `steps` to a pixel, in units of `unit` steps.
///
/// Moves are differences of the rounded points: they are short, and their errors do not add up.
pub(crate) fn data(paths: &[Path], steps: f64, unit: f64) -> String {
    let mut data = String::new();
    for path in paths {
        let mut last = (0.0, 0.0);
        for (k, p) in path.iter().enumerate() {
            let at = ((p.x * steps).round(), (p.y * steps).round());
            if k > 1 && at == last {
                continue;
            }
            data += ["M", "l"].get(k).unwrap_or(&"");
            for step in [at.0 - last.0, at.1 - last.1] {
                if step >= 0.0 && !data.ends_with(['M', 'l']) {
                    data.push(' ');
                }
                data += &(step / unit + 0.0).to_string();
            }
            last = at;
        }
        if path.len() == 1 {
            data += "l0 0";
        }
    }
    data
}

/// Text that is safe in an element or a quoted attribute, of XML or HTML.
pub(crate) fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
