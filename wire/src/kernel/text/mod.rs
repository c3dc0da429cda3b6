//! Protocols written as lines of text: SIP, SDP and the headers of MIME parts.
//!
//! A value is text, a decimal number, an enumeration's name, or a record of those with a space between
//! them. How a line was spelt, where that is unusual, is kept in its field's tag and written back.

mod header;
mod lines;
mod syntax;
mod value;

pub use header::{read_header, write_header};
pub use lines::{Line, bits, ending_of, find, folded_line, line, undecoded};
pub use syntax::{is_token, media_type, parameter, split};
pub use value::{read, write};
