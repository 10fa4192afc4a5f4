//! Which stretches of a line already have a partner.

use std::collections::BTreeMap;

use crate::lines::Line;

/// The claimed stretches of one line's first lap, by the bits of their starts, which are in the order of their values.
#[derive(Clone, Default)]
pub(super) struct Claims(BTreeMap<u64, f64>);

/// A stretch of a line that is still free. On a ring it may go on into the second lap.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Free {
    /// A whole ring, which has no ends.
    Lap,
    Between([f64; 2]),
}

impl Claims {
    pub fn claim(&mut self, line: &Line, [from, to]: [f64; 2]) {
        for [from, to] in line.pieces(from, to) {
            let end = self.0.entry(from.abs().to_bits()).or_insert(to);
            *end = end.max(to);
        }
    }

    /// The free stretch that holds a station of the first lap.
    pub fn around(&self, line: &Line, station: f64) -> Option<Free> {
        let key = station.abs().to_bits();
        let before = self.0.range(..=key).next_back().map(|(_, &end)| end);
        let after = self.0.range(key + 1..).next().map(|(&start, _)| f64::from_bits(start));
        if before.is_some_and(|end| station < end) {
            return None;
        }
        let between = match (before, after) {
            (Some(from), Some(to)) => [from, to],
            _ if !line.is_ring() => [before.unwrap_or(0.0), after.unwrap_or(line.length())],
            _ => match self.0.first_key_value().zip(self.0.last_key_value()) {
                Some(((&first, _), (_, &last))) => [last, f64::from_bits(first) + line.length()],
                None => return Some(Free::Lap),
            },
        };
        (between[1] - between[0] > line.slack).then_some(Free::Between(between))
    }
}
