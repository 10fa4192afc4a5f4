//! HEC-RAS's GIS import file, by the appendix "HEC-RAS Data Exchange" of its user's manual.

mod names;
mod surface;

use std::collections::HashMap;
use std::io::{self, Read};

use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::words::count;
use geoleash_message::{Error, Note, Result, Setting, ensure, hint};
use geoleash_plane::bounds;
use geoleash_types::{CrossSection, Reach};

use super::destination::Destination;
use super::spool::Spool;
use names::Names;
use surface::Surface;

/// The most points that HEC-RAS computes a section with.
const POINTS: usize = 500;
/// The characters that it has for a river station.
const STATION_CHARACTERS: usize = 8;
/// The metres in a foot. All the feet of surveyors are within a thousandth of it.
const FOOT: f64 = 0.3048;

/// Writes a model for HEC-RAS: each [reach](Self::reach), followed by its [sections](Self::section).
///
/// The file has the unit of its coordinate system throughout. Sections wait on disk, so memory does not grow with them.
pub struct SdfWriter {
    out: Destination,
    /// HEC-RAS's name for the units, and the metres in one, if they are known.
    units: Option<(&'static str, f64)>,
    names: Names,
    /// The ends of reaches as they are written, each with its number. Reaches that share one meet there.
    ends: HashMap<String, usize>,
    /// The records that name the current reach, and its last station.
    current: Option<(String, f64)>,
    reaches: Records,
    sections: Records,
    extent: Option<(Coord, Coord)>,
    /// The sections without heights, with some missing, and with over [`POINTS`].
    bare: usize,
    gapped: usize,
    crowded: usize,
}

/// Objects of one kind, which wait for the header that counts them.
struct Records {
    spool: Spool,
    count: usize,
}

impl SdfWriter {
    /// Starts a file for shapes that were measured in this system, or as they stand if there is none.
    pub fn new(out: Destination, crs: Option<&Crs>) -> Result<Self> {
        let records = || Spool::new().map(|spool| Records { spool, count: 0 });
        Ok(Self {
            out,
            units: crs.map(units).transpose()?,
            names: Names::default(),
            ends: HashMap::new(),
            current: None,
            reaches: records()?,
            sections: records()?,
            extent: None,
            bare: 0,
            gapped: 0,
            crowded: 0,
        })
    }

    /// Starts a reach. Its names are changed, with a note, if HEC-RAS cannot take them.
    pub fn reach(&mut self, Reach { river, name, line }: &Reach) -> Result<()> {
        self.cover(&line.0, "the line of a reach")?;
        let [river, name] = self.names.add(river, name);
        let ids = format!("    STREAM ID: {river}\n    REACH ID: {name}\n");
        let [from, to] = [line.0[0], line.0[line.0.len() - 1]].map(|end| {
            let next = self.ends.len() + 1;
            *self.ends.entry(numbers([end.x, end.y])).or_insert(next)
        });
        let points = String::from_iter(line.0.iter().map(|p| format!("      {}, NULL\n", numbers([p.x, p.y]))));
        self.reaches
            .push(&format!("  REACH:\n{ids}    FROM POINT: {from}\n    TO POINT: {to}\n    CENTERLINE:\n{points}"))?;
        self.current = Some((ids, f64::INFINITY));
        Ok(())
    }

    /// Adds the next section downstream to the last reach.
    pub fn section(&mut self, section: &CrossSection) -> Result<()> {
        self.cover(&section.cut_line.0, "a cut line")?;
        let metres = self.units.map_or(1.0, |units| units.1);
        let Some((ids, above)) = &mut self.current else { return Err(Error::wrong_call("a section has no reach")) };
        let station = station(section.station / metres, *above)?;
        *above = station;
        let Surface { cut_line, banks, points } = Surface::known(section, metres)?;
        self.bare += usize::from(points.is_empty());
        self.gapped += usize::from((1..section.surface.len()).contains(&points.len()));
        self.crowded += usize::from(points.len() > POINTS);

        let lengths = numbers(section.reach_lengths.map(|length| if length.is_nan() { 0.0 } else { length / metres }));
        let mut text = format!("  CROSS-SECTION:\n{ids}    STATION: {station}\n");
        text += &format!("    BANK POSITIONS: {:.8}, {:.8}\n    REACH LENGTHS: {lengths}\n", banks[0], banks[1]);
        text += "    CUT LINE:\n";
        text.extend(cut_line.iter().map(|p| format!("      {}\n", numbers([p.x, p.y]))));
        text += "    SURFACE LINE:\n";
        text.extend(points.into_iter().map(|point| format!("      {}\n", numbers(point))));
        self.sections.push(&text)
    }

    /// Puts the whole file in its place. The notes say what is left to do in HEC-RAS.
    pub fn commit(mut self) -> Result<Vec<Note>> {
        let Some((low, high)) = self.extent else { return Err(Error::input("there is no reach to write")) };
        let notes = self.notes();
        let mut head = String::from("BEGIN HEADER:\n");
        head.extend(self.units.map(|(name, _)| format!("  UNITS: {name}\n")));
        head += &format!("  NUMBER OF REACHES: {}\n", self.reaches.count);
        head += &format!("  NUMBER OF CROSS-SECTIONS: {}\n  BEGIN SPATIAL EXTENT:\n", self.sections.count);
        let sides = [("XMIN", low.x), ("YMIN", low.y), ("XMAX", high.x), ("YMAX", high.y)];
        head.extend(sides.map(|(key, value)| format!("    {key}: {}\n", numbers([value]))));
        head += "  END SPATIAL EXTENT:\nEND HEADER:\n\nBEGIN STREAM NETWORK:\n";
        let mut ends = Vec::from_iter(self.ends);
        ends.sort_by_key(|end| end.1);
        // An end must have a height. Those of the ground are in the sections alone.
        head.extend(ends.iter().map(|(place, number)| format!("  ENDPOINT: {place}, 0, {number}\n")));
        let [head, middle, tail] =
            [&head, "END STREAM NETWORK:\n\nBEGIN CROSS-SECTIONS:\n", "END CROSS-SECTIONS:\n"].map(for_windows);
        let network = head.chain(self.reaches.spool.read()?).chain(middle);
        io::copy(&mut network.chain(self.sections.spool.read()?).chain(tail), &mut self.out).map_err(Error::output)?;
        self.out.commit().map(|()| notes)
    }

    /// Checks a line, and adds it to the extent.
    fn cover(&mut self, line: &[Coord], what: &str) -> Result<()> {
        let is_line = line.iter().all(|p| (p.x + p.y).is_finite()) && line.iter().any(|&p| p != line[0]);
        ensure!(is_line, "{what} has no length, or a coordinate that is not a finite number");
        self.extent = Some(bounds(self.extent.into_iter().flat_map(<[Coord; 2]>::from).chain(line.iter().copied())));
        Ok(())
    }

    fn notes(&self) -> Vec<Note> {
        let counted = [
            (self.bare, "without heights".into(), "cut those from a terrain in RAS Mapper, before a run"),
            (
                self.gapped,
                "with no-data under a part".into(),
                "check them: each ends where its heights do, and runs straight over a gap",
            ),
            (
                self.crowded,
                format!("with over {POINTS} points, which is the limit of HEC-RAS"),
                "thin them with its Cross Section Points Filter, before a run",
            ),
        ];
        let mut notes = Vec::from_iter(counted.into_iter().filter(|it| it.0 > 0).map(|(number, what, advice)| {
            Note::warning(format_args!("the model has {} {what}", count(number, "section"))).advise(hint![advice])
        }));
        notes.extend(self.names.note());
        let advice = hint!["choose them when you import it, or name the coordinate system with ", Setting::Crs];
        notes.extend(self.units.is_none().then(|| Note::warning("the model does not name its units").advise(advice)));
        notes
    }
}

impl Records {
    fn push(&mut self, text: &str) -> Result<()> {
        self.count += 1;
        self.spool.push(for_windows(&format!("{text}  END:\n")).get_ref().as_bytes())
    }
}

/// With the ends of lines that a program for Windows expects.
fn for_windows(text: &str) -> io::Cursor<String> {
    io::Cursor::new(text.replace('\n', "\r\n"))
}

fn units(crs: &Crs) -> Result<(&'static str, f64)> {
    match crs.metres() {
        Some(1.0) => Ok(("METRIC", 1.0)),
        Some(metres) if (metres / FOOT - 1.0).abs() < 1e-3 => Ok(("US CUSTOMARY", metres)),
        _ => Err(Error::input(format_args!(
            "HEC-RAS needs coordinates in true metres or feet, and the input is in {crs}"
        ))
        .with_hint("convert it to the system of your model first: ogr2ogr -t_srs EPSG:CODE converted.gpkg FILE")),
    }
}

/// To a tenth of a millimetre.
fn numbers<const N: usize>(values: [f64; N]) -> String {
    values.map(|value| format!("{value:.4}")).join(", ")
}

/// A river station, rounded to the characters that HEC-RAS has. It tells sections apart by those alone.
fn station(exact: f64, above: f64) -> Result<f64> {
    let mut texts = (0..=3).rev().map(|decimals| format!("{exact:.decimals$}"));
    let rounded = texts.find(|text| text.len() <= STATION_CHARACTERS).and_then(|text| text.parse::<f64>().ok());
    match rounded.filter(|rounded| rounded.is_finite()) {
        // Adding zero takes the sign from a zero.
        Some(rounded) if rounded < above => Ok(rounded + 0.0),
        Some(rounded) => Err(Error::input(format_args!(
            "HEC-RAS needs river stations that fall downstream, but a section at {above} is followed by one at {rounded}"
        ))
        .with_hint("put the sections farther apart")),
        None => Err(Error::input(format_args!("the river station {exact} is too long for HEC-RAS"))),
    }
}
