//! The vertical part of a system.

use super::node::Node;
use crate::catalog;

const VERTICAL: &[&str] = &["VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"];
/// A vertical system stands at most in the source of a bound system, in a compound one that is bound too.
const DEPTH: usize = 5;

/// The metres in the unit of heights of a compound system, which is given as WKT or by codes, as `EPSG:2263+6360`.
pub fn height_unit(definition: &str) -> Option<f64> {
    let text = definition.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
    if !text.contains('[') {
        return catalog::height_unit(text.rsplit([':', '+']).next()?.parse().ok()?);
    }
    let mut level = Vec::from_iter(Node::all(text));
    for _ in 0..DEPTH {
        if let Some(vertical) = level.iter().find(|node| node.is(VERTICAL)) {
            return vertical.unit();
        }
        level = level.into_iter().flat_map(Node::nodes).collect();
    }
    None
}
