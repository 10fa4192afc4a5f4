//! A window on a stream of text, for the JSON and WKT parsers.

use std::io::Read;

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result};

use super::decode;
use crate::limits::check_text;

const WINDOW: usize = 1 << 16;
/// No number or keyword is longer. A double printed in full has fewer than 1,100 digits.
const LOOKAHEAD: usize = 2048;

pub(super) struct Scanner<'a> {
    input: &'a mut dyn Read,
    window: Vec<u8>,
    at: usize,
    /// The bytes before the window.
    passed: u64,
    exhausted: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self { input, window: Vec::new(), at: 0, passed: 0, exhausted: false }
    }

    pub fn offset(&self) -> u64 {
        self.passed + self.at as u64
    }

    /// The bytes ahead: all that are left, or at least enough for one token.
    #[inline]
    pub fn ahead(&mut self) -> Result<&[u8]> {
        if self.window.len() - self.at < LOOKAHEAD && !self.exhausted {
            self.refill()?;
        }
        Ok(&self.window[self.at..])
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        self.window.drain(..self.at);
        self.passed += std::mem::take(&mut self.at) as u64;
        self.exhausted = self.input.take(WINDOW as u64).read_to_end(&mut self.window)? < WINDOW;
        Ok(())
    }

    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.at += count;
    }

    /// The next byte after blanks and comments, without taking it.
    #[inline]
    pub fn next_token(&mut self) -> Result<Option<u8>> {
        loop {
            match self.ahead()?.first().copied() {
                // U+001E separates the texts of a GeoJSON sequence.
                Some(b' ' | b'\n' | b'\r' | b'\t' | 0x1e) => self.at += 1,
                Some(b'#' | b'/' | b'`' | 0xef) if self.skip_comment()? => {}
                next => return Ok(next),
            }
        }
    }

    /// Skips a comment line, a Markdown fence or a byte-order mark.
    #[cold]
    fn skip_comment(&mut self) -> Result<bool> {
        let ahead = self.ahead()?;
        if ahead.starts_with("\u{feff}".as_bytes()) {
            self.at += 3;
        } else if [&b"#"[..], b"//", b"```"].iter().any(|start| ahead.starts_with(start)) {
            self.take_until(|byte| byte == b'\n' || byte == b'\r', &mut Vec::new())?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Appends the bytes before the first that `stop` accepts, which is returned and not taken.
    pub fn take_until(&mut self, stop: impl Fn(u8) -> bool, out: &mut Vec<u8>) -> Result<Option<u8>> {
        loop {
            let ahead = self.ahead()?;
            let end = ahead.iter().position(|&byte| stop(byte));
            let (count, found) = (end.unwrap_or(ahead.len()), end.map(|end| ahead[end]));
            check_text(out.len() + count)?;
            out.extend_from_slice(&ahead[..count]);
            self.at += count;
            if found.is_some() || count == 0 {
                return Ok(found);
            }
        }
    }

    /// Takes the next token if it is this byte.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> Result<bool> {
        let found = self.next_token()? == Some(byte);
        self.at += usize::from(found);
        Ok(found)
    }

    #[inline]
    pub fn expect(&mut self, byte: u8) -> Result<()> {
        if self.eat(byte)? { Ok(()) } else { Err(self.unexpected(&format!("'{}'", byte as char))) }
    }

    /// Takes the next token if it is this word, in any letter case.
    pub fn eat_word(&mut self, word: &str) -> Result<bool> {
        self.next_token()?;
        let found = self.ahead()?.get(..word.len()).is_some_and(|ahead| ahead.eq_ignore_ascii_case(word.as_bytes()));
        self.at += if found { word.len() } else { 0 };
        Ok(found)
    }

    /// Takes the next token if it is a number. NaN and the infinities count, so that they are refused with their place.
    #[inline]
    pub fn number(&mut self) -> Result<Option<f64>> {
        self.next_token()?;
        let parsed = fast_float2::parse_partial(&self.window[self.at..]).ok();
        Ok(parsed.map(|(value, length)| {
            self.at += length;
            value
        }))
    }

    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Error {
        let ahead = &self.window[self.at..];
        if ahead.is_empty() {
            return Error::input(format_args!("expected {wanted}, but the file ends"));
        }
        Error::input(format_args!("expected {wanted}, found {}", quoted(&decode(&ahead[..ahead.len().min(12)]))))
    }
}
