//! HPACK (RFC 7541) without the dynamic table and without Huffman coding.

use std::ops::Range;

use crate::diagnostic::Fault;

/// RFC 7541 Appendix A. Its indexes start at 1.
#[rustfmt::skip]
pub static STATIC_TABLE: [(&str, &str); 61] = [
    (":authority", ""), (":method", "GET"), (":method", "POST"), (":path", "/"), (":path", "/index.html"),
    (":scheme", "http"), (":scheme", "https"), (":status", "200"), (":status", "204"), (":status", "206"),
    (":status", "304"), (":status", "400"), (":status", "404"), (":status", "500"), ("accept-charset", ""),
    ("accept-encoding", "gzip, deflate"), ("accept-language", ""), ("accept-ranges", ""), ("accept", ""),
    ("access-control-allow-origin", ""), ("age", ""), ("allow", ""), ("authorization", ""),
    ("cache-control", ""), ("content-disposition", ""), ("content-encoding", ""), ("content-language", ""),
    ("content-length", ""), ("content-location", ""), ("content-range", ""), ("content-type", ""),
    ("cookie", ""), ("date", ""), ("etag", ""), ("expect", ""), ("expires", ""), ("from", ""), ("host", ""),
    ("if-match", ""), ("if-modified-since", ""), ("if-none-match", ""), ("if-range", ""),
    ("if-unmodified-since", ""), ("last-modified", ""), ("link", ""), ("location", ""), ("max-forwards", ""),
    ("proxy-authenticate", ""), ("proxy-authorization", ""), ("range", ""), ("referer", ""), ("refresh", ""),
    ("retry-after", ""), ("server", ""), ("set-cookie", ""), ("strict-transport-security", ""),
    ("transfer-encoding", ""), ("user-agent", ""), ("vary", ""), ("via", ""), ("www-authenticate", ""),
];

pub(super) struct Header<'a> {
    pub name: &'a [u8],
    pub value: &'a [u8],
    pub octets: Range<usize>,
    /// Where the value is spelt out; all of `octets` for an indexed one.
    pub content: Range<usize>,
}

type Refusal = (Fault, &'static str);

const CUT_SHORT: Refusal = (Fault::Malformed, "a header runs past the end of its frame");
const DYNAMIC: Refusal =
    (Fault::Undescribed, "HPACK's dynamic table needs the whole connection: open the capture");
const HUFFMAN: Refusal = (Fault::Undescribed, "a header is Huffman-coded: open the capture");

/// The header at `start`, in a block that ends where `bytes` do (RFC 7541 6).
pub(super) fn read(bytes: &[u8], start: usize) -> Result<Header<'_>, Refusal> {
    let mut at = start;
    let prefix = match bytes.get(at).ok_or(CUT_SHORT)? {
        0x80.. => 7,
        0x40.. => 6,
        0x20.. => return Err(DYNAMIC),
        _ => 4,
    };
    let (name, value) = match read_integer(bytes, &mut at, prefix)?.checked_sub(1) {
        Some(index) => {
            STATIC_TABLE.get(index).map(|(n, v)| (n.as_bytes(), v.as_bytes())).ok_or(DYNAMIC)?
        }
        None if prefix == 7 => return Err((Fault::Malformed, "HPACK has no index 0")),
        None => (read_string(bytes, &mut at)?, &[][..]),
    };
    if prefix == 7 {
        return Ok(Header { name, value, octets: start..at, content: start..at });
    }
    let value = read_string(bytes, &mut at)?;
    Ok(Header { name, value, octets: start..at, content: at - value.len()..at })
}

/// RFC 7541 5.1.
fn read_integer(bytes: &[u8], at: &mut usize, prefix: u8) -> Result<usize, Refusal> {
    let mut next = || {
        *at += 1;
        bytes.get(*at - 1).map(|octet| usize::from(*octet)).ok_or(CUT_SHORT)
    };
    let filled = (1 << prefix) - 1;
    let mut value = next()? & filled;
    if value < filled {
        return Ok(value);
    }
    for shift in [0, 7, 14, 21] {
        let octet = next()?;
        value += (octet & 0x7f) << shift;
        if octet < 0x80 {
            return Ok(value);
        }
    }
    Err(CUT_SHORT)
}

fn read_string<'a>(bytes: &'a [u8], at: &mut usize) -> Result<&'a [u8], Refusal> {
    if *bytes.get(*at).ok_or(CUT_SHORT)? >= 0x80 {
        return Err(HUFFMAN);
    }
    let length = read_integer(bytes, at, 7)?;
    let string = bytes.get(*at..*at + length).ok_or(CUT_SHORT)?;
    *at += length;
    Ok(string)
}

/// An indexed field where the static table has it, else a literal without indexing.
pub(super) fn write(name: &[u8], value: &[u8], out: &mut Vec<u8>) {
    let named = STATIC_TABLE.iter().position(|(known, _)| known.as_bytes() == name);
    // The entries of one name follow each other.
    let entries = STATIC_TABLE.iter().enumerate().skip(named.unwrap_or(STATIC_TABLE.len()));
    let exact = entries
        .take_while(|(_, (known, _))| known.as_bytes() == name)
        .find_map(|(index, (_, known))| (known.as_bytes() == value).then_some(index));
    if let Some(index) = exact {
        return write_integer(index + 1, 7, 0x80, out);
    }
    write_integer(named.map_or(0, |index| index + 1), 4, 0, out);
    for string in named.is_none().then_some(name).into_iter().chain([value]) {
        write_integer(string.len(), 7, 0, out);
        out.extend(string);
    }
}

fn write_integer(value: usize, prefix: u8, pattern: u8, out: &mut Vec<u8>) {
    let filled = (1 << prefix) - 1;
    out.push(pattern | value.min(filled) as u8);
    let Some(mut rest) = value.checked_sub(filled) else { return };
    while rest >= 0x80 {
        out.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    out.push(rest as u8);
}
