//! Paths as the rows of a table.

use geoleash_message::{Error, Note, Result};
use geoleash_types::{Field, FieldKind, GeometryKind, Row, Table, Value};

use super::Paths;
use super::ways::Way;

/// What a row stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// A pair of points, with the line of its path.
    #[default]
    Lines,
    /// The same without the line.
    Pairs,
    /// A point, with a column for each point that paths lead to.
    Matrix,
}

impl Paths {
    /// The columns of these rows.
    pub fn table(&self, rows: Rows) -> Result<Table> {
        let (to, _) = self.targets();
        if rows == Rows::Matrix {
            if self.options.nearest {
                return Err(Error::wrong_call("a matrix has all lengths, and not only those to the nearest point"));
            }
            let mut table = Table::new("matrix", None).with(FieldKind::Text, &["from"]);
            table.columns.extend((0..to.len()).map(|index| Field::new(to.name(index), FieldKind::Real)));
            return Ok(table);
        }
        let mut table = Table::new("paths", (rows == Rows::Lines).then_some(GeometryKind::Line))
            .with(FieldKind::Integer, &["from", "to"])
            .with(FieldKind::Real, &["length"])
            .with(FieldKind::Text, &["unit"]);
        table.columns.extend(self.from.fields("from").chain(to.fields("to")));
        Ok(table)
    }

    /// Hands over the rows of one starting point at a time, in order, and gives the notes on them.
    ///
    /// They are made on the current thread pool, and `progress` gets each share of the work that is done.
    pub fn rows(
        &self,
        rows: Rows,
        progress: &(dyn Fn(f64) + Sync),
        mut each: impl FnMut(Vec<Row>) -> Result<()>,
    ) -> Result<Vec<Note>> {
        self.table(rows)?;
        // Within one set, a length is found once and mirrored, so that the matrix is symmetric to the bit.
        let mut above: Vec<Vec<Option<f64>>> = Vec::new();
        self.ways(rows == Rows::Lines, progress, |from, ways| {
            if rows != Rows::Matrix {
                return each(ways.into_iter().map(|way| self.row(from, way)).collect());
            }
            let lengths = Vec::from_iter(ways.iter().map(|way| way.length));
            let mirrored = above.iter().enumerate().map(|(earlier, own)| own[from - earlier - 1]);
            let cells = mirrored.chain(self.to.is_none().then_some(Some(0.0))).chain(lengths.iter().copied());
            let values = [Value::Text(self.from.name(from))].into_iter().chain(cells.map(Value::from)).collect();
            above.extend(self.to.is_none().then_some(lengths));
            each(vec![Row::bare(values)])
        })
    }

    fn row(&self, from: usize, Way { to, length, line }: Way) -> Row {
        let (targets, unit) = (&self.targets().0.sites, self.basins[0].frame().unit());
        let mut values = vec![from.into(), to.into(), length.into(), unit.into()];
        values.extend_from_slice(&self.from.sites.values[from]);
        values.extend((0..targets.fields.len()).map(|k| to.map_or(Value::Null, |to| targets.values[to][k].clone())));
        let mut row = Row::bare(values);
        row.geometry = line.map(Into::into);
        row
    }
}
