//! A colour scale that diverges from zero.

use crate::ink::Color;
use crate::options::Options;
use crate::ruler::{number, round_down};

/// Red through grey to blue. Readers who confuse red and green still see the two hues, and each darkens outward.
pub(crate) const COLORS: [Color; 9] = [
    Color(0x750a20),
    Color(0xbb2a2f),
    Color(0xe26f50),
    Color(0xf6b18b),
    Color(0xd8d8d8),
    Color(0x97c7e6),
    Color(0x529dcf),
    Color(0x236bb0),
    Color(0x0a3570),
];
/// The index of the colour for next to nothing, and the number of colours on each side of it.
pub(crate) const MIDDLE: usize = COLORS.len() / 2;
/// The darkest colours begin at or below this quantile of the sizes, so that a few outliers do not pale the rest.
const DARKEST: f64 = 0.95;

pub(crate) struct Ramp {
    /// What is coloured, with its unit.
    pub title: String,
    /// The words for the negative and the positive end.
    pub signs: [String; 2],
    /// The sizes at which the colour changes, rising, in the coordinates.
    breaks: [f64; MIDDLE],
    /// How many of the title's unit one unit of the coordinates is.
    factor: f64,
}

impl Ramp {
    /// Steps of 1, 2 and 5 that suit some `sizes`. `title` gets the name of the unit.
    pub fn new(sizes: Vec<f64>, title: impl Fn(&str) -> String, signs: [String; 2], options: &Options) -> Self {
        let top = quantile(sizes, DARKEST).unwrap_or(1.0);
        let unit = options.axis_unit(top);
        let (mut breaks, mut next) = ([0.0; MIDDLE], round_down(top * unit.factor));
        for size in breaks.iter_mut().rev() {
            // Three quarters is clear of the round number above and the one below, whatever the rounding.
            (*size, next) = (next / unit.factor, round_down(0.75 * next));
        }
        Self { title: title(&unit.name), signs, breaks, factor: unit.factor }
    }

    /// The index of a value's colour.
    pub fn class(&self, value: f64) -> usize {
        let steps = self.breaks.partition_point(|&size| size <= value.abs());
        if value < 0.0 { MIDDLE - steps } else { MIDDLE + steps }
    }

    /// The values between neighbouring colours, from left to right.
    pub fn labels(&self) -> impl Iterator<Item = String> {
        let label = |sign: char| move |size: &f64| format!("{sign}{}", number(size * self.factor, 1));
        self.breaks.iter().rev().map(label('−')).chain(self.breaks.iter().map(label('+')))
    }
}

/// The size that this share of those above zero do not exceed.
pub(crate) fn quantile(mut sizes: Vec<f64>, share: f64) -> Option<f64> {
    sizes.retain(|&size| size > 0.0 && size.is_finite());
    let index = (sizes.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*sizes.select_nth_unstable_by(index, f64::total_cmp).1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Linear RGB as seen with full colour vision, and without the long or the middle cones (Viénot, Brettel and
    /// Mollon, 1999).
    const EYES: [[[f64; 3]; 3]; 3] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [[0.11238, 0.88762, 0.0], [0.11238, 0.88762, 0.0], [0.00401, -0.00401, 1.0]],
        [[0.29275, 0.70725, 0.0], [0.29275, 0.70725, 0.0], [-0.02234, 0.02234, 1.0]],
    ];

    /// In CIELAB, where a distance of 2 is just noticed.
    fn seen(color: Color, eye: [[f64; 3]; 3]) -> [f64; 3] {
        let times = |rows: [[f64; 3]; 3], v: [f64; 3]| rows.map(|row| (0..3).map(|k| row[k] * v[k]).sum::<f64>());
        let linear = color.channels().map(|channel| ((f64::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4));
        let over_white = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];
        let [x, y, z] = times(over_white, times(eye, linear)).map(f64::cbrt);
        [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
    }

    #[test]
    fn colour_blind_readers_tell_every_two_colours_apart() {
        for eye in EYES {
            for (i, j) in (0..COLORS.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let [p, q] = [i, j].map(|k| seen(COLORS[k], eye));
                let gap = (0..3).map(|k| (p[k] - q[k]).powi(2)).sum::<f64>().sqrt();
                assert!(gap > if j < MIDDLE && MIDDLE < i { 35.0 } else { 14.0 }, "{i} and {j} are {gap} apart");
            }
        }
    }

    #[test]
    fn breaks_are_round_in_the_unit_that_is_shown() {
        let feet = Options { unit: Some("m".into()), scale: 0.3048, ..Options::default() };
        let ramp = Ramp::new(vec![0.0, 1.0, 10.0], |unit| unit.into(), Default::default(), &feet);
        assert_eq!(ramp.labels().collect::<Vec<_>>().join(" "), "−2 −1 −0.5 −0.2 +0.2 +0.5 +1 +2");
        assert_eq!([-7.0, -1.0, 0.6, 0.7, 6.5, 1e9].map(|shift| ramp.class(shift)), [0, 3, 4, 5, 7, 8]);
    }
}
