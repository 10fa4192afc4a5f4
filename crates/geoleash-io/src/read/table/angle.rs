//! Coordinates as people write them: `46.1N`, `W 3° 12.5'`, `46°6'3.6"S`.

const DEGREES: [char; 3] = ['°', 'º', '˚'];
const MINUTES_AND_SECONDS: [char; 9] = ['\'', '"', '′', '″', '’', '”', '´', ':', ' '];

pub(super) struct Angle {
    pub value: f64,
    /// Whether its letter says north or south, or else east or west.
    pub is_north: Option<bool>,
    pub has_degrees: bool,
}

impl Angle {
    /// The cell must have a degree sign or a hemisphere, so that a time of day is no angle.
    pub fn parse(cell: &str) -> Option<Self> {
        let is_letter = |c: char| "NSEWnsew".contains(c);
        let rest = cell.strip_suffix(is_letter).or_else(|| cell.strip_prefix(is_letter));
        let letter = rest.and_then(|_| cell.chars().find(|&c| is_letter(c))).map(|c| c.to_ascii_uppercase());
        let (rest, has_degrees) = (rest.unwrap_or(cell).trim(), cell.contains(DEGREES));
        // A sign and a letter may say the same twice, or opposite things.
        let unsigned = if letter.is_some() { rest } else { rest.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(rest) };
        if !unsigned.starts_with(|c: char| c.is_ascii_digit()) || !(letter.is_some() || has_degrees) {
            return None;
        }
        let parts = unsigned.split(|c| DEGREES.contains(&c) || MINUTES_AND_SECONDS.contains(&c));
        let parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
        let mut value = 0.0;
        for (i, part) in parts.iter().enumerate() {
            let is_last = i + 1 == parts.len();
            let is_plain = part.chars().all(|c| c.is_ascii_digit() || (is_last && ".,".contains(c)));
            let number =
                part.replace(',', ".").parse::<f64>().ok().filter(|&number| is_plain && (i == 0 || number <= 60.0))?;
            // The signs say what a part is, so 46°3.6" has no minutes.
            let is_seconds = i == 1 && is_last && unsigned.ends_with(['"', '″', '”']);
            value += number / [1.0, 60.0, 3600.0].get(i + usize::from(is_seconds))?;
        }
        let is_negative = matches!(letter, Some('S' | 'W')) || rest.starts_with(['-', '\u{2212}']);
        let is_north = letter.map(|letter| "NS".contains(letter));
        Some(Self { value: if is_negative { -value } else { value }, is_north, has_degrees })
    }

    /// Whether the cell cannot be a name instead, as `N1` and `2E` may be.
    pub fn is_sure(cell: &str) -> bool {
        Self::parse(cell).is_some_and(|angle| {
            angle.has_degrees || angle.value > 360.0 || cell.contains(['.', ',', ':']) || cell.split(' ').count() > 2
        })
    }
}
