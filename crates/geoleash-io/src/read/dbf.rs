//! The dBASE table that holds a shapefile's attributes.
//!
//! The `dbase` crate would change values: it reads ArcGIS's doubles as `f32`, and whole numbers of 18 digits as `f64`.

use std::io::Read;
use std::sync::Arc;

use encoding_rs::Encoding;
use geoleash_message::{Result, ensure};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use super::blob::{Blob, Reader};
use super::text::detect;
use crate::value::{Properties, Value};

pub(super) struct Dbf<'a> {
    pub rows: u64,
    input: Box<dyn Reader + 'a>,
    /// Name, type and width.
    columns: Vec<(Arc<str>, u8, usize)>,
    encoding: CodePage,
    row: Vec<u8>,
    rows_read: u64,
}

impl<'a> Dbf<'a> {
    /// `code_page` is the content of the .cpg.
    pub fn open(blob: &'a Blob, code_page: Option<&[u8]>) -> Result<Self> {
        let mut input = blob.reader()?;
        let mut header = [0; 32];
        input.read_exact(&mut header)?;
        let short = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let mut descriptors = vec![0; short(8).saturating_sub(32)];
        input.read_exact(&mut descriptors)?;
        let stated = code_page.and_then(from_code_page).or_else(|| from_language_driver(header[29]));
        let encoding = stated.map_or_else(|| detect(blob.reader_at(short(8) as u64)?).map(CodePage::Web), Ok)?;
        let column = |bytes: &[u8]| {
            let name = bytes[..11].split(|&byte| byte == 0).next().unwrap_or_default();
            (text(name, encoding).into(), bytes[11], usize::from(bytes[16]))
        };
        let columns: Vec<_> = descriptors.chunks_exact(32).take_while(|bytes| bytes[0] != b'\r').map(column).collect();
        ensure!(columns.iter().map(|column| column.2).sum::<usize>() < short(10), "its columns do not fit its rows");
        let rows = (short(6) << 16 | short(4)) as u64;
        Ok(Self { rows, input, columns, encoding, row: vec![0; short(10)], rows_read: 0 })
    }

    /// The next row's attributes, or `None` if it is marked as deleted.
    pub fn next_row(&mut self) -> Result<Option<Properties>> {
        self.rows_read += 1;
        ensure!(self.rows_read <= self.rows, "it has fewer rows than there are shapes");
        self.input.read_exact(&mut self.row)?;
        let mut end = 1;
        let cells = self.columns.iter().map(|(name, kind, width)| {
            end += width;
            (name.clone(), value(&text(&self.row[end - width..end], self.encoding), *kind))
        });
        Ok((self.row[0] != b'*').then(|| cells.collect()))
    }
}

#[derive(Clone, Copy)]
enum CodePage {
    Web(&'static Encoding),
    Dos(&'static TableType),
}

fn text(bytes: &[u8], encoding: CodePage) -> String {
    let text = match encoding {
        CodePage::Web(encoding) => encoding.decode_without_bom_handling(bytes).0,
        CodePage::Dos(table) => table.decode_string_lossy(bytes).into(),
    };
    text.trim_matches([' ', '\0']).to_owned()
}

fn value(cell: &str, kind: u8) -> Value {
    match kind {
        _ if cell.is_empty() => Value::Null,
        b'N' | b'F' if cell.starts_with('*') => Value::Null,
        b'N' | b'F' => crate::value::from_numeric_text(cell),
        b'L' if cell.starts_with(['T', 't', 'Y', 'y']) => Value::Bool(true),
        b'L' if cell.starts_with(['F', 'f', 'N', 'n']) => Value::Bool(false),
        b'L' => Value::Null,
        b'D' if cell == "00000000" => Value::Null,
        b'D' if cell.len() == 8 && cell.is_ascii() => {
            Value::Text(format!("{}-{}-{}", &cell[..4], &cell[4..6], &cell[6..]))
        }
        _ => cell.into(),
    }
}

fn from_number(number: u16) -> Option<CodePage> {
    codepage::to_encoding(number).map(CodePage::Web).or_else(|| DECODING_TABLE_CP_MAP.get(&number).map(CodePage::Dos))
}

fn from_code_page(content: &[u8]) -> Option<CodePage> {
    let name = String::from_utf8_lossy(content).trim().trim_start_matches('\u{feff}').to_ascii_lowercase();
    let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
    let iso = number.strip_prefix("8859").map(|part| format!("iso-8859-{}", part.trim_start_matches(['-', '_'])));
    let labelled = Encoding::for_label(iso.as_ref().unwrap_or(&name).as_bytes());
    labelled.map(CodePage::Web).or_else(|| from_number(number.parse().ok()?))
}

/// Those that say Windows-1252 are missing here, since programs leave them on tables in UTF-8.
fn from_language_driver(id: u8) -> Option<CodePage> {
    from_number(match id {
        0x01 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => 437,
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => 850,
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => 852,
        0x6a | 0x86 => 737,
        0x6b | 0x88 => 857,
        0x24 => 860,
        0x67 => 861,
        0x1c | 0x6c => 863,
        0x08 | 0x17 | 0x66 => 865,
        0x26 | 0x65 => 866,
        0x50 | 0x7c => 874,
        0x13 | 0x7b => 932,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0xc8 => 1250,
        0xc9 => 1251,
        0xcb => 1253,
        0xca => 1254,
        0x7d => 1255,
        0x7e => 1256,
        0xcc => 1257,
        _ => return None,
    })
}
