//! Lengths as people read them.

use crate::options::Options;

/// Ticks with more characters than this would run into each other.
const LONGEST_LABEL: usize = 7;

/// The unit along an axis.
pub(crate) struct Unit {
    /// How many of it one unit of the coordinates is.
    pub factor: f64,
    pub name: String,
}

impl Options {
    /// A length in the coordinates, to three digits and with its unit.
    pub(crate) fn length(&self, plane: f64) -> String {
        let (factor, name) = self.prefixed(plane, 999.5);
        with_unit(number(plane * factor, 3), name)
    }

    /// A length as it is read off a page: to four digits, and in the very unit of the tables, to be compared with them.
    pub(crate) fn reading(&self, plane: f64) -> String {
        self.unprefixed(plane, 4)
    }

    /// The same with enough digits to tell the stations of close sections apart.
    pub(crate) fn station(&self, plane: f64) -> String {
        self.unprefixed(plane, 6)
    }

    pub(crate) fn unprefixed(&self, plane: f64, digits: usize) -> String {
        with_unit(number(plane * self.scale, digits), self.unit.as_deref().unwrap_or_default())
    }

    /// The unit in which an axis that reaches `largest` has short numbers.
    pub(crate) fn axis_unit(&self, largest: f64) -> Unit {
        let (factor, name) = self.prefixed(largest, 3000.0);
        let name = if name.is_empty() { "input units" } else { name };
        match (largest * factor).log10().floor() {
            power if power.is_finite() && !(-2.0..6.0).contains(&power) => {
                Unit { factor: factor / 10f64.powf(power), name: format!("1e{power} {name}") }
            }
            _ => Unit { factor, name: name.to_owned() },
        }
    }

    /// About `count` ticks from `low` to `high` in the coordinates, and the words for their unit.
    ///
    /// Where the labels would be long, as on a short stretch of a long axis, they count from the first tick.
    pub(crate) fn axis(&self, low: f64, high: f64, count: f64) -> (Vec<(f64, String)>, String) {
        let from = |origin: f64| {
            let Unit { factor, name } = self.axis_unit((high - origin).max(-low));
            let ticks = ticks((low - origin).max(low.min(0.0)) * factor, (high - origin) * factor, count).into_iter();
            (ticks.map(|(value, label)| (origin + value / factor, label)).collect::<Vec<_>>(), name)
        };
        let (plain, unit) = from(0.0);
        match plain.first() {
            Some((first, label)) if low >= 0.0 && plain.iter().any(|(_, label)| label.len() > LONGEST_LABEL) => {
                let (ticks, fine) = from(*first);
                (ticks, format!("{fine}, from {label}{}{unit}", if unit.starts_with("1e") { " × " } else { " " }))
            }
            _ => (plain, unit),
        }
    }

    fn prefixed(&self, plane: f64, kilometres_from: f64) -> (f64, &str) {
        match (self.unit.as_deref(), plane * self.scale) {
            (Some("m"), metres) if metres >= kilometres_from => (self.scale / 1000.0, "km"),
            (Some("m"), metres) if metres > 0.0 && metres < 0.09995 => (self.scale * 1000.0, "mm"),
            (name, _) => (self.scale, name.unwrap_or_default()),
        }
    }
}

fn with_unit(number: String, unit: &str) -> String {
    if unit.is_empty() { number } else { format!("{number} {unit}") }
}

/// So many significant digits, or all those before the point, without zeros after it.
pub(crate) fn number(value: f64, digits: usize) -> String {
    let trim = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        return trim(&fixed(value, (digits as f64 - 1.0 - value.abs().log10().floor()).clamp(0.0, 9.0) as usize));
    }
    let text = format!("{value:.*e}", digits - 1);
    text.split_once('e').map_or_else(|| text.clone(), |(digits, power)| format!("{}e{power}", trim(digits)))
}

/// A count with its noun, such as "1 island" or "1,200 islands".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", fixed(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// With commas between the thousands.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let mut text = format!("{:.decimals$}", value + 0.0);
    let mut at = text.find('.').unwrap_or(text.len());
    while at > 3 + usize::from(value < 0.0) {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `limit`.
pub(crate) fn round_down(limit: f64) -> f64 {
    let power = 10f64.powf(limit.log10().floor());
    [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&step| step <= limit).unwrap_or(power)
}

/// Round values from `low` to `high` with their labels: about `count` of them, or up to 2.5 times as many.
fn ticks(low: f64, high: f64, count: f64) -> Vec<(f64, String)> {
    let step = round_down((high - low) / count);
    let decimals = (-(step.log10() + 1e-9).floor()).clamp(0.0, 17.0) as usize;
    let first = (low / step - 1e-6).ceil();
    let values = (0..100).map(|k| (first + f64::from(k)) * step).take_while(|&value| value <= high + 1e-6 * step);
    values.map(|value| (value, fixed(value, decimals))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_have_three_digits_and_a_fitting_unit() {
        let metres = Options { unit: Some("m".into()), ..Options::default() };
        let shown = [0.0, 0.0123, 0.5, 100.0, 999.7, 79_460.0, 12_345_678.0].map(|length| metres.length(length));
        assert_eq!(shown, ["0 m", "12.3 mm", "0.5 m", "100 m", "1 km", "79.5 km", "12,346 km"]);
        assert_eq!(Options { scale: 0.3048, ..metres }.length(1000.0), "305 m");
        assert_eq!([2e-9, 1.5e12, 1.234e-20].map(|x| Options::default().length(x)), ["2e-9", "1.5e12", "1.23e-20"]);
    }

    #[test]
    fn ticks_are_round_and_reach_both_ends() {
        let labels = |low, high| ticks(low, high, 3.0).into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ");
        assert_eq!(labels(0.0, 0.6), "0.0 0.1 0.2 0.3 0.4 0.5 0.6");
        assert_eq!(labels(998.5, 1002.0), "999 1,000 1,001 1,002");
    }

    #[test]
    fn a_short_stretch_of_a_long_axis_counts_from_its_first_tick() {
        let metres = Options { unit: Some("m".into()), ..Options::default() };
        let (ticks, unit) = metres.axis(1_234_555.0, 1_234_595.0, 3.0);
        assert_eq!(unit, "m, from 1,234.56 km");
        assert!(ticks[1].1 == "10" && (ticks[1].0 - 1_234_570.0).abs() < 1e-6, "{ticks:?}");
    }
}
