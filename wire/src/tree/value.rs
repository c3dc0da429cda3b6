//! The value of a leaf, and the Rust types that handles read it as.

use std::net::IpAddr;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    None,
    Number(i128),
    /// On anything but an octet string, raw contents: the encoder writes them and ignores the shape.
    Bytes(Vec<u8>),
    Bits(BitString),
    Text(String),
    Address(IpAddr),
}

/// Bits from the top of the first octet on; what is left of the last octet is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitString {
    pub octets: Vec<u8>,
    pub len: usize,
}

impl BitString {
    pub fn from_octets(octets: &[u8]) -> Self {
        BitString { octets: octets.to_vec(), len: octets.len() * 8 }
    }

    /// The low `len` bits of `value`, up to 64.
    pub fn from_number(value: u64, len: usize) -> Self {
        let len = len.min(64);
        let octets = value.checked_shl(64 - len as u32).unwrap_or(0).to_be_bytes();
        BitString { octets: octets[..len.div_ceil(8)].to_vec(), len }
    }

    pub fn bits(&self) -> impl Iterator<Item = bool> {
        self.octets
            .iter()
            .flat_map(|octet| (0..8).rev().map(move |bit| octet >> bit & 1 == 1))
            .take(self.len)
    }

    pub fn number(&self) -> Option<u64> {
        (self.len <= 64).then(|| self.bits().fold(0, |value, bit| value << 1 | u64::from(bit)))
    }
}

impl Value {
    pub fn number(&self) -> Option<u64> {
        match self {
            Value::Number(number) => u64::try_from(*number).ok(),
            _ => None,
        }
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        match self {
            Value::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }
}

/// A type that a handle reads a value as. `Borrowed` is what it takes to write one.
pub trait Typed: Sized {
    type Borrowed<'a>;
    fn read(value: &Value) -> Option<Self>;
    fn write(value: Self::Borrowed<'_>) -> Value;
}

macro_rules! typed {
    ($($type:ty, $borrowed:ty: $pattern:pat => $read:expr, $written:pat => $write:expr;)*) => {$(
        impl Typed for $type {
            type Borrowed<'a> = $borrowed;

            fn read(value: &Value) -> Option<Self> {
                match value {
                    $pattern => $read,
                    _ => None,
                }
            }

            fn write($written: Self::Borrowed<'_>) -> Value {
                $write
            }
        }
    )*};
}

typed! {
    u64, u64: Value::Number(n) => u64::try_from(*n).ok(), n => Value::Number(n.into());
    i64, i64: Value::Number(n) => i64::try_from(*n).ok(), n => Value::Number(n.into());
    bool, bool: Value::Number(n) => Some(*n != 0), set => Value::Number(set.into());
    String, &'a str: Value::Text(text) => Some(text.clone()), text => Value::Text(text.to_owned());
    Vec<u8>, &'a [u8]: Value::Bytes(bytes) => Some(bytes.clone()), bytes => Value::Bytes(bytes.to_vec());
    IpAddr, IpAddr: Value::Address(address) => Some(*address), address => Value::Address(address);
    BitString, BitString: Value::Bits(bits) => Some(bits.clone()), bits => Value::Bits(bits);
    (), (): Value::None => Some(()), () => Value::None;
}
