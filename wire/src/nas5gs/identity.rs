//! The 5GS mobile identity (TS 24.501 9.11.3.4), in each of its forms.

use super::PLMN;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, write_member};
use crate::schema::*;
use crate::tree::{Field, Value};

const CLAUSE: &str = "TS 24.501 9.11.3.4";

crate::values! {
    /// TS 24.501 Table 9.11.3.3.1.
    identity_type {
        SUCI = 1 "SUCI", GUTI = 2 "5G-GUTI", IMEI = 3 "IMEI", S_TMSI = 4 "5G-S-TMSI", IMEISV = 5 "IMEISV",
        MAC_ADDRESS = 6 "MAC address", EUI_64 = 7 "EUI-64",
    }
    /// TS 24.501 Table 9.11.3.4.1.
    supi_format { IMSI = 0 "IMSI", _ = 1 "Network specific identifier", _ = 2 "GCI", _ = 3 "GLI" }
    /// TS 24.501 Table 9.11.3.4.1.
    protection_scheme { NULL = 0 "Null scheme", _ = 1 "ECIES scheme profile A", _ = 2 "ECIES scheme profile B" }
}

pub static IDENTITY_TYPE: Ie<u64> =
    record("Identity type", &[one(&spare(1)), one(&type_of_identity(identity_type::SUCI))])
        .clause("TS 24.501 9.11.3.3")
        .read_as();

/// One of [`SUCI`], [`GUTI`], [`S_TMSI`], [`IMEI`] and [`IMEISV`]: push the one wanted.
pub static MOBILE_IDENTITY: Ie<Parts> = choice(
    "5GS mobile identity",
    &[one(&SUCI), one(&GUTI), one(&IMEI), one(&S_TMSI), one(&IMEISV), one(&OTHER_IDENTITY)],
)
.coded_by(&ByType)
.clause(CLAUSE)
.about("Who the UE says it is.");

const fn type_of_identity(code: u64) -> Ie<u64> {
    uint("Type of identity", 3).names(identity_type::NAMES).initial(code)
}

pub static SUPI_FORMAT: Ie<u64> = uint("SUPI format", 3).names(supi_format::NAMES);
pub static ROUTING_INDICATOR: Ie<String> = octets("Routing indicator", &ROUTING_DIGITS).size(2, 2);
pub static PROTECTION_SCHEME: Ie<u64> =
    uint("Protection scheme Id", 4).names(protection_scheme::NAMES);
pub static HOME_NETWORK_KEY: Ie<u64> = uint("Home network public key identifier", 8);
pub static MSIN: Ie<String> = digits("MSIN");
pub static SCHEME_OUTPUT: Ie<Vec<u8>> = bytes("Scheme output");

static CONCEALED_IMSI: Ie<Parts> = record(
    "IMSI",
    &[
        one(&PLMN),
        one(&ROUTING_INDICATOR),
        one(&spare(4)),
        one(&PROTECTION_SCHEME),
        one(&HOME_NETWORK_KEY),
        one(&MSIN).when_is(&PROTECTION_SCHEME, &[protection_scheme::NULL]),
        one(&SCHEME_OUTPUT).unless(&PROTECTION_SCHEME, &[protection_scheme::NULL]),
    ],
);

pub static SUCI: Ie<Parts> = record(
    "SUCI",
    &[
        one(&spare(1)),
        one(&SUPI_FORMAT),
        one(&spare(1)),
        one(&type_of_identity(identity_type::SUCI).computed()),
        one(&CONCEALED_IMSI).when_is(&SUPI_FORMAT, &[supi_format::IMSI]),
        one(&text("SUCI NAI")).unless(&SUPI_FORMAT, &[supi_format::IMSI]),
    ],
)
.clause(CLAUSE)
.about("The subscriber's permanent identity, concealed unless the scheme is null.");

pub static AMF_REGION_ID: Ie<u64> = uint("AMF Region ID", 8);
pub static AMF_SET_ID: Ie<u64> = uint("AMF Set ID", 10);
pub static AMF_POINTER: Ie<u64> = uint("AMF Pointer", 6);
pub static TMSI: Ie<u64> = hex("5G-TMSI", 32);

/// Four ones and a zero.
static FILLER: Ie<u64> = spare(5).initial(0b11110);

static GUTI_PARTS: [Member; 7] = [
    one(&FILLER),
    one(&type_of_identity(identity_type::GUTI).computed()),
    one(&PLMN),
    one(&AMF_REGION_ID),
    one(&AMF_SET_ID),
    one(&AMF_POINTER),
    one(&TMSI),
];

pub static GUTI: Ie<Parts> = record("5G-GUTI", &GUTI_PARTS)
    .clause(CLAUSE)
    .about("The UE's temporary identity, which also names the AMF that gave it.");
pub static ADDITIONAL_GUTI: Ie<Parts> = record("Additional GUTI", &GUTI_PARTS)
    .clause(CLAUSE)
    .about("The native 5G-GUTI of a UE that identifies itself with one mapped from EPS.");

pub static S_TMSI: Ie<Parts> = record(
    "5G-S-TMSI",
    &[
        one(&FILLER),
        one(&type_of_identity(identity_type::S_TMSI).computed()),
        one(&AMF_SET_ID),
        one(&AMF_POINTER),
        one(&TMSI),
    ],
)
.clause(CLAUSE)
.about("The 5G-GUTI without its PLMN and region.");

pub static IMEI: Ie<String> = octets(
    "IMEI",
    &Form {
        takes: "decimal digits",
        read: read_equipment,
        write: |value| write_equipment(value, identity_type::IMEI),
    },
)
.clause(CLAUSE);
pub static IMEISV: Ie<String> = octets(
    "IMEISV",
    &Form {
        takes: "decimal digits",
        read: read_equipment,
        write: |value| write_equipment(value, identity_type::IMEISV),
    },
)
.clause(CLAUSE);

/// No identity, a MAC address or an EUI-64.
pub static OTHER_IDENTITY: Ie<Parts> = record(
    "Other identity",
    &[
        one(&binary("Flags", 5)),
        one(&uint("Type of identity", 3).names(&[
            (0, "No identity"),
            (6, "MAC address"),
            (7, "EUI-64"),
        ])),
        optional(&bytes("Address")),
    ],
);

/// One to four digits, filled up with ones.
static ROUTING_DIGITS: Form = Form {
    takes: "one to four digits",
    read: |bytes| (forms::DIGITS.read)(bytes),
    write: |value| match *(forms::DIGITS.write)(value)? {
        [first] => Some(vec![first, 0xff]),
        [first, second] => Some(vec![first, second]),
        _ => None,
    },
};

/// The digits start in the high half of the octet that holds the type.
fn read_equipment(bytes: &[u8]) -> Option<Value> {
    let mut digits = bytes.to_vec();
    *digits.first_mut()? |= 0x0f;
    (forms::DIGITS.read)(&digits)
}

fn write_equipment(value: &Value, identity_type: u64) -> Option<Vec<u8>> {
    let digits = value.text().filter(|digits| !digits.is_empty())?;
    let mut bytes = (forms::DIGITS.write)(&Value::Text(format!("0{digits}")))?;
    *bytes.first_mut()? |= u8::from(digits.len() % 2 == 1) << 3 | identity_type as u8;
    Some(bytes)
}

/// The type lies in the low bits of the first octet, and decides what the bits before it mean.
struct ByType;

impl Codec for ByType {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let form = match reader.peek(8).map(|octet| octet & 0b111) {
            Some(identity_type::SUCI) => &SUCI.def,
            Some(identity_type::GUTI) => &GUTI.def,
            Some(identity_type::IMEI) => &IMEI.def,
            Some(identity_type::S_TMSI) => &S_TMSI.def,
            Some(identity_type::IMEISV) => &IMEISV.def,
            Some(_) => &OTHER_IDENTITY.def,
            None => {
                decoder.report(Fault::Malformed, def, reader.position(), "it is empty");
                return Vec::new();
            }
        };
        decoder.contents(form, reader).into_iter().collect()
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        field.children.iter().try_for_each(|child| write_member(writer, field, child))
    }
}
