//! Where sections are wanted.

use geo_types::Coord;
use geoleash::{Along, Section, Spacing};
use geoleash_io::{Prepared, Result};

pub(crate) enum Places {
    Along(Along, Spacing),
    At(Vec<Coord>),
}

impl Places {
    /// The sections, each with its index. Points outside the shape are only warned of, unless all are.
    pub fn sections(&self, shape: &Prepared, warnings: &mut Vec<String>) -> Result<Vec<(usize, Section)>> {
        let points = match self {
            Self::Along(along, spacing) => {
                return Ok(shape.sections(*along, *spacing)?.into_iter().enumerate().collect());
            }
            Self::At(points) => points,
        };
        let sections = shape.sections_through(points)?;
        let missed = sections.iter().filter(|section| section.is_none()).count();
        if let Some(first) = sections.iter().position(Option::is_none) {
            if missed == points.len() {
                // For its error, which has the place.
                shape.sections_at(&points[..1])?;
            }
            let (Coord { x, y }, count) = (points[first], points.len());
            warnings.push(format!(
                "no section for {missed} of {count} points, outside the shape; the first is point {first}, at ({x}, {y})"
            ));
        }
        Ok(sections.into_iter().enumerate().filter_map(|(index, section)| Some((index, section?))).collect())
    }
}
