//! Reads typed values out of the YAML tree, so that every error has a position and a hint.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, SeqAccess, Visitor};

use super::{Data, Yaml};
use crate::error::{Error, Position};

/// A value and where it stood, for a mistake that only shows beside other values.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Located<T> {
    pub value: T,
    pub position: Position,
}

const LOCATED: &str = "Located";

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Located<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Parts<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Parts<T> {
            type Value = Located<T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a value with its position")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<Located<T>, A::Error> {
                match (parts.next_element()?, parts.next_element()?, parts.next_element()?) {
                    (Some(line), Some(column), Some(value)) => {
                        Ok(Located { value, position: Position { line, column } })
                    }
                    _ => Err(de::Error::invalid_length(0, &self)),
                }
            }
        }

        deserializer.deserialize_newtype_struct(LOCATED, Parts(PhantomData))
    }
}

/// Hands out a value's line, its column, then the value.
struct LocatedParts<'a>(&'a Yaml, u8);

impl<'de> SeqAccess<'de> for LocatedParts<'de> {
    type Error = Error;

    fn next_element_seed<S: de::DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.1 += 1;
        match self.1 {
            1 => seed.deserialize(self.0.position.line.into_deserializer()),
            2 => seed.deserialize(self.0.position.column.into_deserializer()),
            _ => seed.deserialize(self.0),
        }
        .map(Some)
    }
}

impl de::Error for Error {
    /// A second line is the hint.
    fn custom<T: fmt::Display>(message: T) -> Self {
        let message = message.to_string();
        match message.split_once("\n  hint: ") {
            Some((cause, hint)) => Error::new(cause).hint(hint),
            None => Error::new(message).hint("see docs/flow-format.md"),
        }
    }

    fn invalid_type(found: de::Unexpected, expected: &dyn de::Expected) -> Self {
        Self::invalid_value(found, expected)
    }

    fn invalid_value(found: de::Unexpected, expected: &dyn de::Expected) -> Self {
        let expected = match expected.to_string().as_str() {
            "u8" => "a number from 0 to 255".to_owned(),
            "u16" => "a number from 0 to 65535".to_owned(),
            "u32" => "a number from 0 to 4294967295".to_owned(),
            other if other.contains("variant") => {
                "its details after a colon, or none if it has none".to_owned()
            }
            other => other.to_owned(),
        };
        Error::new(format!("{found} does not fit here")).hint(format!("write {expected}"))
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Error::unknown("value", name, known.iter().copied())
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Error::unknown("key", name, known.iter().copied())
    }

    fn missing_field(name: &'static str) -> Self {
        Error::new(format!("\"{name}\" is missing")).hint(format!("add `{name}:` here"))
    }
}

/// Like [`Entries`], it places an error that a type raises only once it has read its value.
struct Items<'a>(std::slice::Iter<'a, Yaml>);

impl<'de> SeqAccess<'de> for Items<'de> {
    type Error = Error;

    fn next_element_seed<S: de::DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.0.next().map(|item| item.place(seed.deserialize(item))).transpose()
    }
}

/// The entries that are left; the first is the one being read.
struct Entries<'a>(&'a [(Yaml, Yaml)]);

impl<'de> de::MapAccess<'de> for Entries<'de> {
    type Error = Error;

    fn next_key_seed<S: de::DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.0.first().map(|(key, _)| key.place(seed.deserialize(key))).transpose()
    }

    fn next_value_seed<S: de::DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        let (_, value) =
            self.0.split_off_first().ok_or_else(|| Error::new("a value is missing"))?;
        value.place(seed.deserialize(value))
    }
}

impl Yaml {
    fn misfit(&self, wanted: &str) -> Error {
        let found = match &self.data {
            Data::Text(text) => format!("\"{text}\""),
            Data::List(_) => "a list".to_owned(),
            Data::Map(_) => "a map".to_owned(),
        };
        Error::new(format!("{found} does not fit here"))
            .at(self.position)
            .hint(format!("write {wanted}"))
    }

    fn place<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        result.map_err(|error| error.at(self.position))
    }

    /// A key with nothing after it.
    fn is_blank(&self) -> bool {
        matches!(self.text(), Some("" | "~"))
    }
}

macro_rules! forward {
    ($target:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &'de Yaml {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match &self.data {
            Data::Text(_) => self.deserialize_str(visitor),
            Data::List(_) => self.deserialize_seq(visitor),
            Data::Map(_) => self.deserialize_map(visitor),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let text = self.text().ok_or_else(|| {
            self.misfit("text, in double quotes if it holds `: ` or starts with a bracket")
        })?;
        self.place(visitor.visit_borrowed_str(text))
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.text().map(str::to_ascii_lowercase).as_deref() {
            Some("true" | "on" | "yes") => visitor.visit_bool(true),
            Some("false" | "off" | "no") => visitor.visit_bool(false),
            _ => Err(self.misfit("true or false")),
        }
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let number = self.text().and_then(|text| {
            text.strip_prefix("0x").map_or(text.parse(), |hex| i64::from_str_radix(hex, 16)).ok()
        });
        self.place(visitor.visit_i64(number.ok_or_else(|| self.misfit("a whole number"))?))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_blank() { visitor.visit_none() } else { self.place(visitor.visit_some(self)) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_blank() {
            visitor.visit_unit()
        } else {
            Err(self.misfit("nothing: this takes no value"))
        }
    }

    /// One item may stand without its brackets.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let items = match &self.data {
            Data::List(items) => items,
            _ if self.is_blank() => &[][..],
            _ => std::slice::from_ref(self),
        };
        self.place(visitor.visit_seq(Items(items.iter())))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match &self.data {
            Data::Map(map) => self.place(visitor.visit_map(Entries(map))),
            _ if self.is_blank() => self.place(visitor.visit_map(Entries(&[]))),
            _ => Err(self.misfit("keys and values, as `key: value`")),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.deserialize_map(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.place(if name == LOCATED {
            visitor.visit_seq(LocatedParts(self, 0))
        } else {
            visitor.visit_newtype_struct(self)
        })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.place(match &self.data {
            Data::Text(name) => visitor.visit_enum(name.as_str().into_deserializer()),
            Data::Map(map) if map.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Entries(map)))
            }
            _ => Err(self.misfit(&format!("exactly one of: {}", names.join(", ")))),
        })
    }

    forward!(deserialize_str: deserialize_string deserialize_identifier);
    forward!(deserialize_i64: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    forward!(deserialize_i64: deserialize_i8 deserialize_i16 deserialize_i32);
    serde::forward_to_deserialize_any!(f32 f64 char bytes byte_buf unit_struct tuple tuple_struct ignored_any);
}
