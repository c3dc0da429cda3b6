//! A message as a tree of fields: reading it, building it, naming its parts and showing them.

mod build;
mod field;
mod message;
mod notation;
mod path;
mod reads;
mod value;

pub use field::Field;
pub(crate) use field::sibling_number;
pub use message::Message;
pub use notation::{hex_text, parse_hex};
pub use path::{PathError, Place, Search, nearest, same_name};
pub use reads::Reads;
pub use value::{BitString, Typed, Value};

/// Room is made for a record's members at once, up to this many.
pub(crate) const USUAL_CHILDREN: usize = 12;
