//! Many numbers as a short text, which the page's script unpacks when it shows them.

use geo_types::Coord;

/// The first half end a number, and the second half have more digits after them.
pub(super) const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BASE: u64 = 32;

/// All x and then all y, in whole steps.
pub(super) fn pack_points(points: &[Coord], step: f64) -> String {
    pack(differences(points.iter().map(|p| p.x / step).chain(points.iter().map(|p| p.y / step))))
}

/// Of the rounded numbers, so that the errors do not add up.
pub(super) fn differences(numbers: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    numbers.map(f64::round).scan(0.0, |before, number| Some(number - std::mem::replace(before, number)))
}

/// Whole numbers, each with its sign in the lowest bit and its lowest digit first.
pub(super) fn pack(numbers: impl Iterator<Item = f64>) -> String {
    let mut text = String::new();
    for number in numbers {
        let mut rest = (2.0 * number.abs()) as u64 | u64::from(number < 0.0);
        while rest >= BASE {
            text.push(DIGITS[(BASE + rest % BASE) as usize].into());
            rest /= BASE;
        }
        text.push(DIGITS[rest as usize].into());
    }
    text
}
