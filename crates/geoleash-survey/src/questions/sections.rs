//! Cross-sections, and where they go.

use geo_types::Coord;
use geoleash::{Along, Section, Spacing};
use geoleash_message::{Error, Note, Result, Setting, hint};

use crate::prepare::Prepared;
use crate::question::Question;
use crate::table::{GeometryKind, Row, Table};
use crate::value::FieldKind::{Bool, Integer, Real, Text};
use crate::value::Value;

/// Where sections go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Places {
    /// At even steps, which are in the reported unit.
    Along(Along, Spacing),
    /// Through each of these points. Those outside the shape are warned of, and it is an error if all are.
    At(Vec<Coord>),
}

/// Cross-sections with their widths.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sections {
    /// Where they go.
    pub places: Places,
    /// Gives the two ends of each as columns, and no line: the width profile.
    pub is_profile: bool,
}

impl Sections {
    /// Sections as lines.
    pub fn new(places: Places) -> Self {
        Self { places, is_profile: false }
    }

    /// The sections in the pair's plane, each with its index, as a picture needs them.
    pub fn planar(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<(usize, Section)>> {
        match self.places {
            Places::Along(along, spacing) => {
                if spacing == Spacing::Auto {
                    let text = format!("the spacing is {}{}", shape.round_spacing(along)?, shape.unit().suffix());
                    notes.push(Note::choice(text).advise(hint![Setting::Spacing, " sets another"]));
                }
                Ok(shape.planar_sections(along, spacing)?.into_iter().enumerate().collect())
            }
            Places::At(ref points) => {
                let sections = shape.planar_sections_through(points)?;
                notes.extend(on_missed(points, sections.iter().map(Option::is_some))?);
                Ok(sections.into_iter().enumerate().filter_map(|(index, section)| Some((index, section?))).collect())
            }
        }
    }
}

/// A gauge can be on dry land in one year of many, so points outside are only warned of, unless all are.
fn on_missed(points: &[Coord], is_inside: impl Iterator<Item = bool>) -> Result<Option<Note>> {
    let missed: Vec<usize> = is_inside.enumerate().filter(|(_, is_inside)| !is_inside).map(|(i, _)| i).collect();
    let Some(&first) = missed.first() else { return Ok(None) };
    let Coord { x, y } = points[first];
    let cause = match missed.len() {
        1 => format!("point {first} is outside the shape, at ({x}, {y})"),
        count => format!("{count} points are outside the shape; the first is point {first}, at ({x}, {y})"),
    };
    if missed.len() == points.len() {
        return Err(Error::input(cause).with_place(Some(points[first])));
    }
    Ok(Some(Note::warning(format_args!("{cause}; there is no section there"))))
}

impl Question for Sections {
    fn table(&self) -> Table {
        Table::new("sections", (!self.is_profile).then_some(GeometryKind::Line))
            .with(Integer, &["index"])
            .with(Real, &["station", "width", "station_a", "station_b"])
            .with(Bool, &["bent"])
            .with(Real, if self.is_profile { &["ax", "ay", "bx", "by"] } else { &[] })
            .with(Text, &["unit"])
    }

    fn rows(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<Row>> {
        let step = match self.places {
            Places::Along(along, spacing) => shape.station_step(along, spacing)?,
            Places::At(_) => None,
        };
        let columns = self.table().columns.len();
        let row = |(index, section): (usize, Section)| {
            let section = shape.section_to_input(section, step);
            let mut values = Vec::with_capacity(columns);
            values.push(index.into());
            values.extend([section.station, section.width, section.station_a, section.station_b].map(Value::from));
            values.push(section.bent.into());
            if self.is_profile {
                let (a, b) = (section.line[0], section.line[section.line.0.len() - 1]);
                values.extend([a.x, a.y, b.x, b.y].map(Value::from));
            }
            values.push(shape.unit().into());
            if self.is_profile { Row::bare(values) } else { Row::new(section.line, values) }
        };
        Ok(self.planar(shape, notes)?.into_iter().map(row).collect())
    }
}
