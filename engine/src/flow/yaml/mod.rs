//! YAML as a tree that remembers where each value stood. Every scalar is text until a type asks for more.

mod deserialize;
mod mend;

pub(crate) use deserialize::Located;
pub(crate) use mend::leniently;

use std::collections::BTreeMap;

use saphyr_parser::{Event, Marker, Parser};

use crate::error::{Error, Position};

const MAX_DEPTH: usize = 32;
/// With aliases expanded, which is how a small file could grow without end.
const MAX_VALUES: usize = 100_000;

#[derive(Clone, Debug)]
pub(crate) struct Yaml {
    pub position: Position,
    pub data: Data,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Text(String),
    List(Vec<Yaml>),
    Map(Vec<(Yaml, Yaml)>),
}

impl Yaml {
    pub fn parse(text: &str) -> Result<Yaml, Error> {
        let mut builder =
            Builder { parser: Parser::new_from_str(text), anchors: BTreeMap::new(), values: 0 };
        let start = Position { line: 1, column: 1 };
        let root = builder.value(0)?.ok_or_else(|| {
            Error::new("the file is empty").at(start).hint("a flow starts with `format: 1`")
        })?;
        match builder.value(0)? {
            Some(second) => Err(Error::new("a second document starts here")
                .at(second.position)
                .hint("keep one flow to a file")),
            None => Ok(root),
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Yaml> {
        let Data::Map(entries) = &self.data else { return None };
        entries.iter().find(|(name, _)| name.text() == Some(key)).map(|(_, value)| value)
    }

    pub fn read<T: serde::de::DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(self).map_err(|error| error.at(self.position))
    }
}

struct Builder<'a> {
    parser: Parser<'a, saphyr_parser::StrInput<'a>>,
    /// Each with its count of values.
    anchors: BTreeMap<usize, (Yaml, usize)>,
    values: usize,
}

fn position(marker: &Marker) -> Position {
    Position { line: marker.line(), column: marker.col() + 1 }
}

impl Builder<'_> {
    /// The next value; `None` at the end of a list, a map or the text.
    fn value(&mut self, depth: usize) -> Result<Option<Yaml>, Error> {
        loop {
            let Some(next) = self.parser.next() else { return Ok(None) };
            let (event, span) = next.map_err(|error| {
                let hint = "indent with spaces, and put text that holds `: `, ` #` or a leading quote mark in double quotes";
                Error::new(format!("this is not YAML: {}", error.info())).at(position(error.marker())).hint(hint)
            })?;
            let (position, before) = (position(&span.start), self.values);
            self.values += match &event {
                Event::Alias(anchor) => self.anchors.get(anchor).map_or(1, |(_, values)| *values),
                // Long text counts for more, or aliases could copy it without limit.
                Event::Scalar(text, ..) => 1 + text.len() / 64,
                _ => 1,
            };
            if depth > MAX_DEPTH || self.values > MAX_VALUES {
                let limits =
                    format!("a flow holds at most {MAX_VALUES} values, {MAX_DEPTH} levels deep");
                return Err(Error::new("the file is too big or too deep")
                    .at(position)
                    .hint(limits));
            }
            let (data, anchor) = match event {
                Event::Scalar(text, _, anchor, _) => (Data::Text(text.into_owned()), anchor),
                Event::SequenceStart(anchor, _) => (Data::List(self.items(depth)?), anchor),
                Event::MappingStart(anchor, _) => (Data::Map(self.entries(depth)?), anchor),
                Event::Alias(anchor) => {
                    let inside_itself = || {
                        Error::new("this alias is inside what it names")
                            .at(position)
                            .hint("write the value out")
                    };
                    (self.anchors.get(&anchor).ok_or_else(inside_itself)?.0.data.clone(), 0)
                }
                Event::SequenceEnd | Event::MappingEnd | Event::StreamEnd => return Ok(None),
                _ => continue,
            };
            let value = Yaml { position, data };
            if anchor != 0 {
                self.anchors.insert(anchor, (value.clone(), self.values - before));
            }
            return Ok(Some(value));
        }
    }

    fn items(&mut self, depth: usize) -> Result<Vec<Yaml>, Error> {
        std::iter::from_fn(|| self.value(depth + 1).transpose()).collect()
    }

    fn entries(&mut self, depth: usize) -> Result<Vec<(Yaml, Yaml)>, Error> {
        let mut items = self.items(depth)?.into_iter();
        let entries: Vec<_> = std::iter::from_fn(|| items.next().zip(items.next())).collect();
        let mut first_lines = BTreeMap::new();
        for (key, _) in &entries {
            if let Some(name) = key.text()
                && let Some(line) = first_lines.insert(name, key.position.line)
            {
                return Err(Error::new(format!("\"{name}\" is given twice"))
                    .at(key.position)
                    .hint(format!("it is on line {line} too")));
            }
        }
        Ok(entries)
    }
}
