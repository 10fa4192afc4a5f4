//! Breaking a line of things into rows.

use crate::draw::font::text_width;

/// The room round a sheet.
pub(super) const MARGIN: f64 = 24.0;
/// The height of a row of text.
pub(super) const LINE: f64 = 20.0;

/// Rows of as many items as fit, and at least one.
pub(super) fn wrap<T>(mut items: &[T], width_of: impl Fn(&T) -> f64, gap: f64, width: f64) -> Vec<&[T]> {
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

/// The text, or as much of it as fits.
pub(super) fn shorten(text: &str, size: f64, width: f64) -> String {
    let letters: Vec<char> = text.chars().collect();
    match wrap(&letters, |c| text_width(&c.to_string(), size), 0.0, width - size)[..] {
        [first, _, ..] => first.iter().chain(&['…']).collect(),
        _ => text.to_owned(),
    }
}
