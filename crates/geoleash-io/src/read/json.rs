//! JSON values of any type, taken from `serde_json` as a stream. Coordinates go straight into their final form.

use geo_types::Coord;
use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::limits::{check_attributes, check_vertices};
use crate::value::{Properties, Value};

/// A way to read one value. An array or an object that it does not expect comes as a [`Value::Json`].
pub(super) trait Reading: Sized {
    type Output;

    fn other(self, value: Value) -> Self::Output;

    /// Nearly all of a large file is these, so a reading may take a shorter way with them.
    fn real(self, number: f64) -> Self::Output {
        self.other(Value::Real(number))
    }

    fn array<'de, A: SeqAccess<'de>>(self, array: A) -> Result<Self::Output, A::Error> {
        Ok(self.other(compact(SeqAccessDeserializer::new(array))?))
    }

    fn object<'de, A: MapAccess<'de>>(self, object: A) -> Result<Self::Output, A::Error> {
        Ok(self.other(compact(MapAccessDeserializer::new(object))?))
    }
}

fn compact<'de, D: de::Deserializer<'de>>(value: D) -> Result<Value, D::Error> {
    let mut text = Vec::new();
    serde_transcode::transcode(value, &mut serde_json::Serializer::new(&mut text)).map_err(de::Error::custom)?;
    Ok(Value::Json(String::from_utf8_lossy(&text).into()))
}

/// A [`Reading`] as `serde` takes it.
pub(super) struct As<R>(pub R);

impl<'de, R: Reading> DeserializeSeed<'de> for As<R> {
    type Value = R::Output;

    #[inline]
    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<R::Output, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($visit:ident($($name:ident: $type:ty)?) => $value:expr,)*) => {
        $(fn $visit<E>(self $(, $name: $type)?) -> Result<R::Output, E> { Ok(self.0.other($value)) })*
    };
}

impl<'de, R: Reading> Visitor<'de> for As<R> {
    type Value = R::Output;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a value")
    }

    scalars! {
        visit_unit() => Value::Null,
        visit_bool(flag: bool) => flag.into(),
        visit_i64(n: i64) => Value::Integer(n),
        visit_u64(n: u64) => n.try_into().map_or_else(|_| Value::Json(n.to_string()), Value::Integer),
        visit_str(text: &str) => text.into(),
    }

    #[inline]
    fn visit_f64<E>(self, number: f64) -> Result<R::Output, E> {
        Ok(self.0.real(number))
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, array: A) -> Result<R::Output, A::Error> {
        self.0.array(array)
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<R::Output, A::Error> {
        self.0.object(object)
    }
}

/// Reads an attribute's value.
pub(super) struct Cell;

impl Reading for Cell {
    type Output = Value;

    fn other(self, value: Value) -> Value {
        value
    }
}

/// Reads an object as attributes.
pub(super) struct Attributes;

impl Reading for Attributes {
    type Output = Properties;

    fn other(self, _: Value) -> Properties {
        Vec::new()
    }

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Properties, A::Error> {
        let mut properties = Properties::new();
        while let Some(key) = object.next_key::<String>()? {
            properties.push((key.into(), object.next_value_seed(As(Cell))?));
            check_attributes(properties.len()).map_err(de::Error::custom)?;
        }
        Ok(properties)
    }
}

/// Arrays within arrays, with numbers at the bottom.
pub(super) enum Nest {
    Number(Result<f64>),
    Position(Result<Coord>),
    /// An outermost array of numbers, or any empty array.
    Numbers(Vec<f64>),
    Line(Vec<Coord>),
    List(Vec<Nest>),
    /// An array that holds no coordinates.
    Bad(Error),
}

/// Reads a [`Nest`], and counts its vertices.
pub(super) struct Coordinates<'a> {
    pub vertices: &'a mut usize,
    pub is_outermost: bool,
}

impl Reading for Coordinates<'_> {
    type Output = Nest;

    fn other(self, value: Value) -> Nest {
        Nest::Number(Number.other(value))
    }

    #[inline]
    fn real(self, number: f64) -> Nest {
        Nest::Number(Ok(number))
    }

    #[inline]
    fn array<'de, A: SeqAccess<'de>>(self, mut array: A) -> Result<Nest, A::Error> {
        match array.next_element_seed(As(Coordinates { vertices: self.vertices, is_outermost: false }))? {
            Some(Nest::Number(x)) if !self.is_outermost => {
                let Some(y) = array.next_element_seed(As(Number))? else {
                    return Ok(Nest::Position(Err(Error::input("a position needs two numbers"))));
                };
                while array.next_element::<de::IgnoredAny>()?.is_some() {}
                Ok(Nest::Position(x.and_then(|x| Ok(Coord { x, y: y? }))))
            }
            first => gather(first, array, self.vertices),
        }
    }
}

/// An array that is no position, from its first item on.
fn gather<'de, A: SeqAccess<'de>>(
    mut next: Option<Nest>,
    mut array: A,
    vertices: &mut usize,
) -> Result<Nest, A::Error> {
    let (mut numbers, mut line, mut list, mut fault) = (Vec::new(), Vec::new(), Vec::new(), None);
    while let Some(item) = next {
        match item {
            Nest::Position(Ok(point)) => {
                line.push(point);
                *vertices += 1;
            }
            Nest::Number(Ok(number)) => numbers.push(number),
            Nest::Position(Err(error)) => fault = fault.or(Some(error.context(format_args!("vertex {}", line.len())))),
            Nest::Number(Err(error)) => fault = fault.or(Some(error)),
            other => list.push(other),
        }
        check_vertices(numbers.len().max(list.len()).max(*vertices)).map_err(de::Error::custom)?;
        next = array.next_element_seed(As(Coordinates { vertices, is_outermost: false }))?;
    }
    Ok(match (fault, numbers.len(), line.len(), list.len()) {
        (Some(fault), ..) => Nest::Bad(fault),
        (None, _, 0, 0) => Nest::Numbers(numbers),
        (None, 0, _, 0) => Nest::Line(line),
        (None, 0, 0, _) => Nest::List(list),
        _ => Nest::Bad(Error::input("an array of positions also holds something else")),
    })
}

/// Reads a number, also one in quotes. A null is NaN.
struct Number;

impl Reading for Number {
    type Output = Result<f64>;

    fn other(self, value: Value) -> Result<f64> {
        let bad = |text: &str| Error::input(format_args!("expected a number, found {}", quoted(text)));
        match value {
            Value::Integer(number) => Ok(number as f64),
            Value::Null => Ok(f64::NAN),
            other => other.to_string().trim().parse().map_err(|_| bad(&other.to_string())),
        }
    }

    #[inline]
    fn real(self, number: f64) -> Result<f64> {
        Ok(number)
    }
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
