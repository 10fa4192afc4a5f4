//! Rows and cells.
//!
//! The `csv` crate cannot split at runs of blanks, and does not count lines that end in a lone carriage return.

use std::borrow::Cow;

use geoleash_message::{Result, bail};

use super::dialect::BLANKS;
use crate::limits::{FIELDS, check_text};
use crate::read::blob::{Blob, Reader};
use crate::read::decode;

/// The most lines in one quoted cell.
const QUOTED_LINES: usize = 1000;

pub(super) struct Rows<'a> {
    input: Box<dyn Reader + 'a>,
    delimiter: char,
    bytes: Vec<u8>,
    lines_read: u64,
}

pub(super) struct Row<'a> {
    /// The number of its first line, from 1.
    pub line: u64,
    pub text: Cow<'a, str>,
    delimiter: char,
}

impl<'a> Rows<'a> {
    pub fn new(blob: &'a Blob, delimiter: char) -> Result<Self> {
        Ok(Self { input: blob.text_reader()?, delimiter, bytes: Vec::new(), lines_read: 0 })
    }

    pub fn next(&mut self) -> Result<Option<Row<'_>>> {
        self.bytes.clear();
        if !self.append_line()? {
            return Ok(None);
        }
        let line = self.lines_read;
        let mut unseen = 0;
        while unseen > 0 && !self.bytes[unseen..].contains(&b'"') || self.has_open_quote() {
            unseen = self.bytes.len();
            self.bytes.push(b'\n');
            if self.lines_read - line > QUOTED_LINES as u64 || !self.append_line()? {
                bail!("line {line}: a quotation mark is never closed");
            }
        }
        Ok(Some(Row { line, text: decode(&self.bytes), delimiter: self.delimiter }))
    }

    fn has_open_quote(&self) -> bool {
        self.bytes.contains(&b'"') && {
            let text = decode(&self.bytes);
            !is_comment(&text) && split(&text, self.delimiter).1
        }
    }

    /// Appends the next line, without its end. False at the end of the file.
    fn append_line(&mut self) -> Result<bool> {
        let start = self.bytes.len();
        loop {
            let buffer = self.input.fill_buf()?;
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let (count, ending) = (end.unwrap_or(buffer.len()), end.map(|end| buffer[end]));
            check_text(self.bytes.len() + count)?;
            self.bytes.extend_from_slice(&buffer[..count]);
            self.input.consume(count + usize::from(end.is_some()));
            if ending == Some(b'\r') && self.input.fill_buf()?.first() == Some(&b'\n') {
                self.input.consume(1);
            }
            if end.is_some() || count == 0 {
                self.lines_read += 1;
                return Ok(end.is_some() || self.bytes.len() > start);
            }
        }
    }
}

impl Row<'_> {
    pub fn is_comment(&self) -> bool {
        is_comment(&self.text)
    }

    /// The cells, trimmed. Those of a comment are the ones after its mark, since a header is often written as one.
    pub fn cells(&self) -> Vec<Cow<'_, str>> {
        let text = if self.is_comment() { self.text.trim_start_matches(['#', '%', '/', ' ']) } else { &self.text };
        let remark = text.rfind('#').filter(|&at| {
            text[..at].ends_with([' ', '\t']) && text[at + 1..].starts_with(' ') && !text.contains(['"', '('])
        });
        split(&text[..remark.unwrap_or(text.len())], self.delimiter).0
    }
}

fn is_comment(text: &str) -> bool {
    let text = text.trim_start();
    // A row that starts with a spreadsheet's error is data.
    let errors = ["#N/A", "#NV", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#WERT!"];
    match text.as_bytes().first() {
        Some(b'#') if text.starts_with("###") => !text.trim_start_matches('#').starts_with([',', ';', '\t']),
        Some(b'#') => !errors.iter().any(|error| text.starts_with(error)),
        Some(b'%') => true,
        _ => text.starts_with("//") || text.starts_with("```") || text == "\x1a",
    }
}

/// The cells, and whether the last one has an open quote.
fn split(mut rest: &str, delimiter: char) -> (Vec<Cow<'_, str>>, bool) {
    let is_delimiter = |c: char| c == delimiter || (delimiter == BLANKS && c == '\t');
    let is_padding = |c: char| (c.is_whitespace() || c == '\0') && (delimiter == BLANKS || c != delimiter);
    let mut cells = Vec::with_capacity(8);
    while cells.len() <= FIELDS {
        rest = rest.trim_start_matches(is_padding);
        if rest.is_empty() && delimiter == BLANKS {
            break;
        }
        let mut quoted = None;
        if let Some(inside) = rest.strip_prefix('"') {
            let Some(end) = closing_quote(inside) else { return (cells, true) };
            (quoted, rest) = (Some(&inside[..end]), &inside[end + 1..]);
        }
        let (bare, after) = rest.split_once(is_delimiter).map_or((rest, None), |(bare, after)| (bare, Some(after)));
        let bare = bare.trim_end_matches(is_padding);
        cells.push(match quoted {
            None => bare.into(),
            Some(quoted) if bare.is_empty() && !quoted.contains('"') => quoted.trim().into(),
            Some(quoted) => (quoted.replace("\"\"", "\"") + bare).into(),
        });
        let Some(after) = after else { break };
        rest = after;
    }
    (cells, false)
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 2;
    }
}
