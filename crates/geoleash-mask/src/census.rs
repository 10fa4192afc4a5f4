//! The values of an image, counted for a message.

use geoleash_message::words::{count, quoted, rounded};

/// A map of classes has no more values than a byte. An image with more is a picture or a measurement.
const COUNTED: usize = 256;
/// A message lists so many values, which covers the usual legends of land cover.
const LISTED: usize = 48;

/// Each value with its number of pixels, in ascending order.
#[derive(Default)]
pub(crate) struct Census(Vec<(f64, usize)>);

impl Census {
    pub fn add(&mut self, value: f64, pixels: usize) {
        if self.is_full() {
            return;
        }
        let at = self.0.partition_point(|own| own.0 < value);
        match self.0.get_mut(at).filter(|own| own.0 == value) {
            Some(own) => own.1 += pixels,
            // The sum turns −0 into 0.
            None => self.0.insert(at, (value + 0.0, pixels)),
        }
    }

    pub fn is_full(&self) -> bool {
        self.0.len() > COUNTED
    }

    pub fn other_than_zero(&self) -> usize {
        self.0.iter().filter(|own| own.0 != 0.0).count()
    }

    /// The values with their counts and their `names`.
    pub fn listed(&self, names: &[(f64, String)]) -> String {
        let Some((least, most)) = self.0.first().zip(self.0.last()) else { return "no values".into() };
        let [least, most] = [least.0, most.0].map(|value| rounded(value, 6));
        if self.is_full() {
            return format!("more than {COUNTED} values, such as {least} and {most}");
        }
        let each = self.0.iter().take(LISTED).map(|&(value, pixels)| {
            let name = names.iter().find(|name| name.0 == value).map(|name| format!("{}, ", quoted(&name.1)));
            // A whole number is shown in full, so that it can be typed.
            let value = if value.fract() == 0.0 { rounded(value, 16) } else { rounded(value, 7) };
            format!("{value} ({}{})", name.unwrap_or_default(), count(pixels, "pixel"))
        });
        let rest = (self.0.len() > LISTED).then(|| format!("and {} more up to {most}", self.0.len() - LISTED));
        format!("the value{} {}", if self.0.len() > 1 { "s" } else { "" }, Vec::from_iter(each.chain(rest)).join(", "))
    }
}
