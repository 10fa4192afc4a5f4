//! The names of a band's values in GDAL's XML: a list of categories, or a raster attribute table.

use geoleash_message::Result;
use quick_xml::events::BytesStart;

use crate::read::xml::{Handler, attribute};

/// GDAL's codes for a column of text, and for the uses of a column: a class's name, its least value and its only one.
const TEXT: &str = "2";
const NAME: &str = "2";
const VALUES: [&str; 2] = ["3", "5"];

#[derive(Default)]
pub(super) struct Names {
    /// For the values from 0 on.
    categories: Vec<String>,
    columns: Vec<Column>,
    rows: Vec<Vec<String>>,
    /// The first row's value and the step to the next, for a table with no column of values.
    steps: [f64; 2],
}

#[derive(Default)]
struct Column {
    name: String,
    kind: String,
    usage: String,
}

impl Names {
    pub fn list(&self) -> Option<Vec<(f64, String)>> {
        let find = |suits: fn(&Column) -> bool| self.columns.iter().position(suits);
        let values = find(|it| VALUES.contains(&&*it.usage)).or(find(|it| it.name.eq_ignore_ascii_case("value")));
        let names = find(|it| it.usage == NAME).or(find(|it| it.kind == TEXT));
        let rows = self.rows.iter().zip(0..).filter_map(|(row, i)| {
            let counted = self.steps[0] + self.steps[1] * f64::from(i);
            Some((values.map_or(Some(counted), |at| row.get(at)?.parse().ok())?, row.get(names?)?))
        });
        let named = |(value, name): (f64, &String)| (!name.is_empty()).then(|| (value, name.clone()));
        let lists: [Vec<_>; 2] =
            [(0..).map(f64::from).zip(&self.categories).filter_map(named).collect(), rows.filter_map(named).collect()];
        lists.into_iter().find(|list| !list.is_empty())
    }
}

impl Handler for Names {
    fn open(&mut self, name: &str, element: &BytesStart<'_>) -> Result<()> {
        let number = |key, usual| attribute(element, key).map(|it| it.and_then(|it| it.parse().ok()).unwrap_or(usual));
        match name {
            "GDALRasterAttributeTable" => {
                (self.columns, self.rows) = Default::default();
                self.steps = [number("Row0Min", 0.0)?, number("BinSize", 1.0)?];
            }
            "FieldDefn" => self.columns.push(Column::default()),
            "Row" => self.rows.push(Vec::new()),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match (name, self.columns.last_mut(), self.rows.last_mut()) {
            ("Category", ..) => self.categories.push(text.into()),
            ("Name", Some(column), None) => column.name = text.into(),
            ("Type", Some(column), None) => column.kind = text.into(),
            ("Usage", Some(column), None) => column.usage = text.into(),
            ("F", _, Some(row)) => row.push(text.into()),
            _ => {}
        }
        Ok(())
    }
}
