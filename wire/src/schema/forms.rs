//! Ways of reading octets as text or as an address.

use std::net::IpAddr;

use crate::tree::Value;

/// Converts between octets and the value that a person would write.
pub struct Form {
    /// Completes "It takes ...".
    pub takes: &'static str,
    pub read: fn(&[u8]) -> Option<Value>,
    pub write: fn(&Value) -> Option<Vec<u8>>,
}

impl Form {
    /// Octets that would not come back the same stay as they are, so nothing is lost in a round trip.
    pub fn decode(&self, bytes: &[u8]) -> Value {
        self.read_exactly(bytes).unwrap_or_else(|| Value::Bytes(bytes.to_vec()))
    }

    /// As [`Form::decode`], without a copy of octets that stay as they are.
    pub(crate) fn decode_owned(&self, bytes: Vec<u8>) -> Value {
        self.read_exactly(&bytes).unwrap_or(Value::Bytes(bytes))
    }

    fn read_exactly(&self, bytes: &[u8]) -> Option<Value> {
        let comes_back = |value: &Value| {
            std::ptr::eq(self, &TEXT) || (self.write)(value).is_some_and(|again| again == bytes)
        };
        (self.read)(bytes).filter(comes_back)
    }

    pub fn encode(&self, value: &Value) -> Option<Vec<u8>> {
        match value {
            Value::Bytes(bytes) => Some(bytes.clone()),
            _ => (self.write)(value),
        }
    }
}

pub static BYTES: Form = Form { takes: "bytes such as 0x0a0b", read: |_| None, write: |_| None };

pub static TEXT: Form = Form {
    takes: "text",
    read: |bytes| Some(Value::Text(str::from_utf8(bytes).ok()?.to_owned())),
    write: |value| Some(value.text()?.as_bytes().to_vec()),
};

pub static IPV4: Form = Form {
    takes: "an IPv4 address",
    read: read_address,
    write: |value| write_address(value).filter(|octets| octets.len() == 4),
};

pub static IPV6: Form = Form {
    takes: "an IPv6 address",
    read: read_address,
    write: |value| write_address(value).filter(|octets| octets.len() == 16),
};

/// Either family, told apart by length.
pub static ADDRESS: Form =
    Form { takes: "an IP address", read: read_address, write: write_address };

/// TBCD: the first digit in the low half of each octet, and 0xF to fill the last.
pub static DIGITS: Form = Form { takes: "decimal digits", read: read_digits, write: write_digits };

/// TS 23.003 9.1: each label preceded by its length.
pub static LABELS: Form = Form {
    takes: "a dotted name, each label of 1 to 63 characters",
    read: read_labels,
    write: write_labels,
};

/// TS 24.501 9.11.3.8: MCC 2 and 1, MNC 3 and MCC 3, MNC 2 and 1.
pub static PLMN: Form =
    Form { takes: "MCC-MNC, such as 001-01", read: read_plmn, write: write_plmn };

fn read_address(bytes: &[u8]) -> Option<Value> {
    let v4 = <[u8; 4]>::try_from(bytes).map(IpAddr::from);
    v4.or_else(|_| <[u8; 16]>::try_from(bytes).map(IpAddr::from)).ok().map(Value::Address)
}

fn write_address(value: &Value) -> Option<Vec<u8>> {
    match value {
        Value::Address(address) => Some(address_octets(*address)),
        _ => None,
    }
}

pub fn address_octets(address: IpAddr) -> Vec<u8> {
    match address {
        IpAddr::V4(v4) => v4.octets().to_vec(),
        IpAddr::V6(v6) => v6.octets().to_vec(),
    }
}

const FILLER: u8 = 0xf;

fn digit_text(nibbles: impl IntoIterator<Item = u8>) -> Option<String> {
    nibbles
        .into_iter()
        .filter(|nibble| *nibble != FILLER)
        .map(|n| char::from_digit(n.into(), 10))
        .collect()
}

fn digit_values(text: &str) -> Option<Vec<u8>> {
    text.bytes().map(|digit| digit.is_ascii_digit().then(|| digit - b'0')).collect()
}

fn read_digits(bytes: &[u8]) -> Option<Value> {
    digit_text(bytes.iter().flat_map(|octet| [octet & 0xf, octet >> 4])).map(Value::Text)
}

fn write_digits(value: &Value) -> Option<Vec<u8>> {
    let digits = digit_values(value.text()?)?;
    Some(digits.chunks(2).map(|pair| pair.get(1).unwrap_or(&FILLER) << 4 | pair[0]).collect())
}

fn read_labels(mut bytes: &[u8]) -> Option<Value> {
    let mut labels = Vec::new();
    while let Some((length, rest)) = bytes.split_first() {
        let (label, rest) = rest.split_at_checked(usize::from(*length))?;
        labels.push(str::from_utf8(label).ok()?);
        bytes = rest;
    }
    Some(Value::Text(labels.join(".")))
}

fn write_labels(value: &Value) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for label in value.text()?.split_terminator('.') {
        bytes.push(u8::try_from(label.len()).ok().filter(|length| (1..=63).contains(length))?);
        bytes.extend_from_slice(label.as_bytes());
    }
    Some(bytes)
}

fn read_plmn(bytes: &[u8]) -> Option<Value> {
    let &[a, b, c] = bytes else { return None };
    let mcc = digit_text([a & 0xf, a >> 4, b & 0xf])?;
    let mnc = digit_text([c & 0xf, c >> 4, b >> 4])?;
    Some(Value::Text(mcc + "-" + &mnc))
}

fn write_plmn(value: &Value) -> Option<Vec<u8>> {
    let digits = digit_values(&value.text()?.replace(['-', '/', ' '], ""))?;
    let (mnc3, [mcc1, mcc2, mcc3, mnc1, mnc2]) = match *digits.as_slice() {
        [a, b, c, d, e] => (FILLER, [a, b, c, d, e]),
        [a, b, c, d, e, f] => (f, [a, b, c, d, e]),
        _ => return None,
    };
    Some(vec![mcc2 << 4 | mcc1, mnc3 << 4 | mcc3, mnc2 << 4 | mnc1])
}
