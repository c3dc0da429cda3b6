//! Traffic selectors (RFC 7296 3.13).

use std::net::IpAddr;

use super::payloads::RESERVED;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{self, Codec, Decoder};
use crate::schema::*;
use crate::tree::Field;

crate::values! {
    /// RFC 7296 3.13.1.
    ts_type { IPV4 = 7 "TS_IPV4_ADDR_RANGE", IPV6 = 8 "TS_IPV6_ADDR_RANGE" }
}

/// Follows the family of the addresses.
pub static TS_TYPE: Ie<u64> =
    uint("TS Type", 8).names(ts_type::NAMES).initial(ts_type::IPV4).computed();
pub static IP_PROTOCOL_ID: Ie<u64> = uint("IP Protocol ID", 8);
static SELECTOR_LENGTH: Ie<u64> = uint("Selector Length", 16).computed();
pub static START_PORT: Ie<u64> = uint("Start Port", 16);
pub static END_PORT: Ie<u64> = uint("End Port", 16).initial(65535);
pub static STARTING_ADDRESS: Ie<IpAddr> = octets("Starting Address", &forms::ADDRESS).size(4, 16);
pub static ENDING_ADDRESS: Ie<IpAddr> = octets("Ending Address", &forms::ADDRESS).size(4, 16);

pub static TRAFFIC_SELECTOR: Ie<Parts> = record(
    "Traffic Selector",
    &[
        one(&TS_TYPE),
        one(&IP_PROTOCOL_ID),
        one(&SELECTOR_LENGTH),
        one(&START_PORT),
        one(&END_PORT),
        one(&STARTING_ADDRESS),
        one(&ENDING_ADDRESS),
    ],
)
.coded_by(&Selector)
.clause("RFC 7296 3.13.1");

static NUMBER_OF_TSS: Ie<u64> = uint("Number of TSs", 8).computed();
static SELECTORS: [Member; 3] =
    [one(&NUMBER_OF_TSS), one(&RESERVED), one(&TRAFFIC_SELECTOR).counted_by(&NUMBER_OF_TSS)];
pub static TSI: Ie<Parts> = record("TSi", &SELECTORS)
    .clause("RFC 7296 3.13")
    .about("The addresses and ports that the Child SA serves at the initiator's end.");
pub static TSR: Ie<Parts> = record("TSr", &SELECTORS)
    .clause("RFC 7296 3.13")
    .about("The addresses and ports that the Child SA serves at the responder's end.");

/// Every protocol and port of the addresses from `first` to `last`.
pub fn traffic_selector(first: IpAddr, last: IpAddr) -> Field {
    TRAFFIC_SELECTOR.build().with(&STARTING_ADDRESS, first).with(&ENDING_ADDRESS, last)
}

/// What precedes the two addresses.
const FIXED_OCTETS: usize = 8;

struct Selector;

impl Codec for Selector {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let start = reader.peek(32).unwrap_or(0);
        let length = (start & 0xffff) as usize;
        let Some(mut own) = reader.take(length.max(4) * 8) else {
            decoder.report(Fault::Malformed, def, reader.position(), "it runs past the end");
            return tlv::undecoded(reader).into_iter().collect();
        };
        let address_octets = match (start >> 24, length) {
            (ts_type::IPV4, 16) => 4,
            (ts_type::IPV6, 40) => 16,
            (ts_type::IPV4 | ts_type::IPV6, _) => {
                decoder.report(
                    Fault::Malformed,
                    def,
                    own.position(),
                    "its length does not suit its type",
                );
                return tlv::undecoded(&mut own).into_iter().collect();
            }
            _ => return tlv::undecoded(&mut own).into_iter().collect(),
        };
        let parts = def.members().filter_map(|member| {
            let bits = if let Shape::Number(number) = &member.def.shape {
                number.bits.into()
            } else {
                address_octets * 8
            };
            Some(decoder.bounded(member.def, own.take(bits)?))
        });
        parts.collect()
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let mut field = field.clone();
        if field.has(&TS_TYPE) {
            let (ts_type, address_octets) =
                match (field.get(&STARTING_ADDRESS), field.get(&ENDING_ADDRESS)) {
                    (Some(IpAddr::V4(_)), Some(IpAddr::V4(_))) => (ts_type::IPV4, 4),
                    (Some(IpAddr::V6(_)), Some(IpAddr::V6(_))) => (ts_type::IPV6, 16),
                    _ => {
                        return Err(Diagnostic::unencodable(
                            field.def,
                            "it needs two addresses of one family",
                        ));
                    }
                };
            field.set(&TS_TYPE, ts_type);
            field.set(&SELECTOR_LENGTH, (FIXED_OCTETS + 2 * address_octets) as u64);
        }
        field.children.iter().try_for_each(|child| tlv::write_member(writer, &field, child))
    }
}
