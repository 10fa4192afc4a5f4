//! The systems and datums of EPSG and ESRI. `catalog/README.md` describes the tables.
//!
//! They are searched as text, so a run pays only for the rows that it uses.

use std::cmp::Ordering;

use crate::ellipsoid::Ellipsoid;

const SYSTEMS: &str = include_str!("../catalog/systems.txt");
const FORMS: &str = include_str!("../catalog/forms.txt");
const GEOCENTRIC: &str = include_str!("../catalog/geocentric.txt");
const HEIGHTS: &str = include_str!("../catalog/heights.txt");
const DATUMS: &str = include_str!("../catalog/datums.txt");
const SHIFTS: &str = include_str!("../catalog/shifts.txt");

/// ESRI's own codes, but for a few old ones, are above EPSG's.
const LAST_EPSG_CODE: u32 = 32_767;

/// The rest of the row that starts with a number, in a table that is sorted by those.
fn row(mut table: &'static str, key: u32) -> Option<&'static str> {
    loop {
        let start = table[..table.floor_char_boundary(table.len() / 2)].rfind('\n').unwrap_or(0);
        let line = table.get(start + 1..)?.lines().next()?;
        let (own, rest) = line.split_once('|')?;
        table = match key.cmp(&own.parse().ok()?) {
            Ordering::Less => &table[..start],
            Ordering::Equal => return Some(rest),
            Ordering::Greater => &table[start + 1 + line.len()..],
        };
    }
}

/// The WKT of the system with this code.
pub(crate) fn wkt(code: u32) -> Option<String> {
    let mut cells = row(SYSTEMS, code)?.split('|');
    let (base, form) = (cells.next()?, row(FORMS, cells.next()?.parse().ok()?)?);
    let text: String = form.split('~').flat_map(|piece| [piece, cells.next().unwrap_or("")]).collect();
    let base = base.parse().ok().filter(|_| form.contains('^')).and_then(wkt);
    Some(text.replace('$', &code.to_string()).replace('^', &base.unwrap_or_default()))
}

pub(crate) fn is_geocentric(code: u32) -> bool {
    GEOCENTRIC.trim().split('|').any(|other| other.parse() == Ok(code))
}

/// The metres in the unit of heights of the vertical or compound system with this code.
pub(crate) fn height_unit(code: u32) -> Option<f64> {
    let mut rows = HEIGHTS.lines().filter_map(|row| row.split_once('|'));
    rows.find(|(_, codes)| codes.split('|').any(|other| other.parse() == Ok(code)))?.0.parse().ok()
}

/// The name and the size of the unit with this code, if a system has it.
pub(crate) fn unit(code: u16) -> Option<(&'static str, f64)> {
    let (before, _) = FORMS.split_once(&format!(r#",AUTHORITY["EPSG","{code}"]"#))?;
    let (name, size) = before.rsplit_once("UNIT[\"")?.1.split_once("\",")?;
    Some((name, size.parse().ok()?))
}

/// The ellipsoid with this code. A geographic system's row has its radius and inverse flattening before that.
pub(crate) fn ellipsoid(code: u16) -> Option<Ellipsoid> {
    SYSTEMS.match_indices(&format!("|{code}|")).find_map(|(at, _)| {
        let mut cells = SYSTEMS[..at].rsplit('|').map(|cell| cell.parse::<f64>().ok());
        let (inverse, radius) = (cells.next()??, cells.next()??);
        Some(Ellipsoid::new(radius, if inverse == 0.0 { 0.0 } else { inverse.recip() }))
    })
}

/// A datum of the catalogue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Listed {
    code: &'static str,
    pub ellipsoid: Ellipsoid,
    /// In degrees east of Greenwich.
    pub meridian: f64,
    names: &'static str,
    /// The codes of its geographic systems.
    systems: &'static str,
}

/// What a datum can be found by, with the column that lists it.
#[derive(Clone, Copy)]
pub(crate) enum By {
    Code = 3,
    System = 4,
    Name = 5,
}

impl Listed {
    pub fn wgs84() -> Self {
        Self::find(By::Code, "6326").next().expect("the catalogue has WGS 84")
    }

    /// A few names stand for several datums. The current one comes first.
    pub fn find(by: By, word: &str) -> impl Iterator<Item = Self> + use<> {
        let word = format!(" {} ", folded(word));
        let datum = |(at, _)| {
            let row = DATUMS[DATUMS[..at].rfind('\n')? + 1..].lines().next()?;
            let cells: Vec<_> = row.split('|').collect();
            let [major, minor, meridian, code, systems, names] = cells[..] else { return None };
            let (ellipsoid, meridian) =
                (Ellipsoid::from_axes(major.parse().ok()?, minor.parse().ok()?), meridian.parse().ok()?);
            cells[by as usize].contains(&word).then_some(Self {
                code: code.trim(),
                ellipsoid,
                meridian,
                names,
                systems,
            })
        };
        DATUMS.match_indices(&word).filter_map(datum).collect::<Vec<_>>().into_iter()
    }

    /// One of its names, folded.
    pub fn name(self) -> &'static str {
        self.names.split_whitespace().next().unwrap_or_default()
    }

    pub fn is_named(self, name: &str) -> bool {
        self.names.contains(&format!(" {} ", folded(name)))
    }

    /// Its shifts to WGS 84, the preferred first: accuracy, west, south, east, north and Helmert's seven parameters.
    pub fn shifts(self) -> impl Iterator<Item = [f64; 12]> {
        let numbers = |row: &str| row.split('|').filter_map(|cell| cell.parse().ok()).collect::<Vec<f64>>();
        let own = SHIFTS.lines().filter_map(move |row| row.strip_prefix(self.code)?.strip_prefix('|'));
        own.filter_map(move |row| numbers(row).try_into().ok())
    }

    /// The codes and names of the geographic systems on it, and of those made from them, in EPSG's range.
    pub fn systems(self) -> impl Iterator<Item = (u32, &'static str)> {
        let own: Vec<_> = self.systems.split_whitespace().collect();
        let each = SYSTEMS.lines().filter_map(move |row| {
            let (code, rest) = row.split_once('|')?;
            let (base, rest) = rest.split_once('|')?;
            own.contains(if base.is_empty() { &code } else { &base }).then_some(())?;
            Some((code.parse().ok()?, rest.split('|').nth(1)?))
        });
        each.take_while(|&(code, _)| code <= LAST_EPSG_CODE)
    }
}

/// A name without what its spellings differ in, as `D_WGS_1984` and `WGS 1984`.
pub(crate) fn folded(name: &str) -> String {
    let letters = name.strip_prefix("D_").unwrap_or(name).chars().filter(char::is_ascii_alphanumeric);
    letters.map(|c| c.to_ascii_lowercase()).collect::<String>().trim_end_matches("ensemble").into()
}
