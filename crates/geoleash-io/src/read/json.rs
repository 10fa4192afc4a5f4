//! JSON as a stream, with arrays of coordinates parsed straight into their final form.

use geo_types::Coord;
use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail};

use super::decode;
use super::scan::Scanner;
use crate::limits::{check_depth, check_vertices};
use crate::value::Value;
use crate::write::push_json_string;

pub(super) struct Parser<'a> {
    pub scanner: Scanner<'a>,
    /// The vertices since this was last reset.
    pub vertices: usize,
    depth: usize,
}

/// Arrays within arrays, with numbers at the bottom.
#[derive(Debug)]
pub(super) enum Nest {
    /// Also the empty array. A null is NaN.
    Numbers(Vec<f64>),
    Line(Vec<Coord>),
    List(Vec<Nest>),
    /// Valid JSON, but no coordinates.
    Bad(Error),
}

impl<'a> Parser<'a> {
    pub fn new(scanner: Scanner<'a>) -> Self {
        Self { scanner, vertices: 0, depth: 0 }
    }

    /// Calls `each` at the start of every element of an array. A comma after the last is let pass.
    #[inline]
    pub fn array(&mut self, each: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.scanner.expect(b'[')?;
        self.rest_of(b']', each)
    }

    /// Calls `each` with the key of every member of an object, at the start of its value.
    pub fn object(&mut self, mut each: impl FnMut(&mut Self, String) -> Result<()>) -> Result<()> {
        self.scanner.expect(b'{')?;
        self.rest_of(b'}', |parser| {
            let key = parser.string()?;
            parser.scanner.expect(b':')?;
            each(parser, key)
        })
    }

    #[inline]
    fn rest_of(&mut self, close: u8, mut each: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.depth += 1;
        check_depth(self.depth)?;
        while !self.scanner.eat(close)? {
            each(self)?;
            if !self.scanner.eat(b',')? && self.scanner.next_token()? != Some(close) {
                return Err(self.scanner.unexpected(&format!("',' or '{}'", close as char)));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn string(&mut self) -> Result<String> {
        self.scanner.expect(b'"')?;
        let mut bytes = Vec::new();
        loop {
            match self.scanner.take_until(|byte| byte == b'"' || byte == b'\\', &mut bytes)? {
                None => return Err(self.scanner.unexpected("the end of a string")),
                Some(b'"') => break,
                Some(_) => {
                    let Some((character, length)) = unescape(self.scanner.ahead()?) else {
                        return Err(self.scanner.unexpected("an escape sequence"));
                    };
                    bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
                    self.scanner.advance(length);
                }
            }
        }
        self.scanner.advance(1);
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| decode(error.as_bytes()).into_owned()))
    }

    /// Any value. Arrays and objects come as compact JSON.
    pub fn value(&mut self) -> Result<Value> {
        match self.scanner.next_token()? {
            Some(b'"') => return self.string().map(Value::Text),
            Some(b'[' | b'{') => {
                let mut text = Vec::new();
                self.copy(&mut text)?;
                return Ok(Value::Json(decode(&text).into_owned()));
            }
            _ => {}
        }
        for (word, value) in [("null", Value::Null), ("true", Value::Bool(true)), ("false", Value::Bool(false))] {
            if self.scanner.eat_word(word)? {
                return Ok(value);
            }
        }
        let ahead = self.scanner.ahead()?;
        let Ok((real, length)) = fast_float2::parse_partial(ahead) else {
            return Err(self.scanner.unexpected("a value"));
        };
        let text = decode(&ahead[..length]);
        let digits = text.strip_prefix('-').unwrap_or(&text);
        let is_whole = digits.bytes().all(|byte| byte.is_ascii_digit()) && !digits.starts_with('0');
        let value = text
            .parse()
            .map_or_else(|_| if is_whole { Value::Json(text.to_string()) } else { Value::Real(real) }, Value::Integer);
        self.scanner.advance(length);
        Ok(value)
    }

    fn copy(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        let separate = |out: &mut Vec<u8>| out.extend((out.len() > start + 1).then_some(b','));
        match self.scanner.next_token()? {
            Some(b'[') => {
                out.push(b'[');
                self.array(|parser| {
                    separate(out);
                    parser.copy(out)
                })?;
                out.push(b']');
            }
            Some(b'{') => {
                out.push(b'{');
                self.object(|parser, key| {
                    separate(out);
                    push_json_string(out, &key);
                    out.push(b':');
                    parser.copy(out)
                })?;
                out.push(b'}');
            }
            _ => crate::write::push_json_value(out, &self.value()?),
        }
        crate::limits::check_text(out.len())
    }

    /// A number, also in quotes. Anything else is taken too, and returned as the inner error.
    #[inline]
    fn number(&mut self) -> Result<Result<f64, Value>> {
        if let Some(number) = self.scanner.number()? {
            return Ok(Ok(number));
        }
        Ok(match self.value()? {
            Value::Null => Ok(f64::NAN),
            Value::Text(text) => text.trim().parse().map_err(|_| Value::Text(text)),
            other => Err(other),
        })
    }

    pub fn nest(&mut self) -> Result<Nest> {
        if !self.scanner.eat(b'[')? {
            return Ok(Nest::Bad(not_a("an array of coordinates", &self.value()?)));
        }
        if self.scanner.next_token()? == Some(b'[') { self.rest_of_arrays() } else { self.rest_of_numbers() }
    }

    fn rest_of_numbers(&mut self) -> Result<Nest> {
        let (mut numbers, mut fault) = (Vec::new(), None);
        self.rest_of(b']', |parser| {
            match parser.number()? {
                Ok(number) => numbers.push(number),
                Err(value) => _ = fault.get_or_insert_with(|| not_a("a number", &value)),
            }
            check_vertices(numbers.len())
        })?;
        Ok(fault.map_or(Nest::Numbers(numbers), Nest::Bad))
    }

    fn rest_of_arrays(&mut self) -> Result<Nest> {
        let (mut line, mut list, mut fault) = (Vec::new(), Vec::new(), None);
        self.rest_of(b']', |parser| {
            parser.vertices += 1;
            check_vertices(parser.vertices.saturating_sub(16))?;
            if !parser.scanner.eat(b'[')? {
                let value = parser.value()?;
                fault.get_or_insert_with(|| not_a("a position", &value).context(format_args!("vertex {}", line.len())));
                return Ok(());
            }
            match parser.scanner.next_token()? {
                Some(b'[') => list.push(parser.rest_of_arrays()?),
                Some(b']') if line.is_empty() => list.push(parser.rest_of_numbers()?),
                _ => match parser.rest_of_position()? {
                    Ok(point) => line.push(point),
                    Err(error) => _ = fault.get_or_insert_with(|| error.context(format_args!("vertex {}", line.len()))),
                },
            }
            Ok(())
        })?;
        Ok(match fault {
            Some(fault) => Nest::Bad(fault),
            None if list.is_empty() => Nest::Line(line),
            None if line.is_empty() => Nest::List(list),
            None => Nest::Bad(Error::input("an array of positions also holds something else")),
        })
    }

    #[inline]
    fn rest_of_position(&mut self) -> Result<Result<Coord>> {
        let (mut xy, mut count, mut fault) = ([0.0; 2], 0, None);
        self.rest_of(b']', |parser| {
            match (parser.number()?, xy.get_mut(count)) {
                (Ok(number), Some(slot)) => *slot = number,
                (Err(value), Some(_)) => fault = Some(not_a("a number", &value)),
                (_, None) => {}
            }
            count += 1;
            Ok(())
        })?;
        Ok(match fault {
            Some(fault) => Err(fault),
            None if count < 2 => Err(Error::input("a position needs two numbers")),
            None => Ok(xy.into()),
        })
    }
}

fn not_a(wanted: &str, found: &Value) -> Error {
    let found = if *found == Value::Null { "null".into() } else { quoted(&found.to_string()) };
    Error::input(format_args!("expected {wanted}, found {found}"))
}

/// The character for the escape sequence at the start of `bytes`, and the sequence's length.
fn unescape(bytes: &[u8]) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let simple = match *bytes.get(1)? {
        b'u' => {
            let decoded = char::decode_utf16([unit(0)?, unit(6).unwrap_or(0)]).next()?;
            return Some(decoded.map_or((char::REPLACEMENT_CHARACTER, 6), |c| (c, 6 * c.len_utf16())));
        }
        b'b' => '\x08',
        b'f' => '\x0c',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        same @ (b'"' | b'\\' | b'/') => same as char,
        _ => return None,
    };
    Some((simple, 2))
}

impl Nest {
    pub fn into_line(self) -> Result<Vec<Coord>> {
        match self {
            Self::Line(line) => Ok(line),
            Self::Numbers(numbers) if numbers.is_empty() => Ok(Vec::new()),
            Self::Bad(error) => Err(error),
            _ => bail!("expected an array of positions such as [[x, y], ...]"),
        }
    }

    pub fn into_list(self) -> Result<Vec<Self>> {
        match self {
            Self::List(list) => Ok(list),
            Self::Numbers(numbers) if numbers.is_empty() => Ok(Vec::new()),
            Self::Bad(error) => Err(error),
            _ => bail!("the coordinates are not nested deeply enough for their type"),
        }
    }

    pub fn into_lines(self) -> Result<Vec<Vec<Coord>>> {
        self.into_list()?.into_iter().map(Self::into_line).collect()
    }
}
