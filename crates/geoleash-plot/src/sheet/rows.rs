//! Breaking a line of things into rows.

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
