//! The SA payload: proposals, transforms and their attributes (RFC 7296 3.3).

use super::chain::Substructures;
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{self, Frame, Framing};
use crate::schema::*;
use crate::tree::{BitString, Field};

crate::values! {
    /// RFC 7296 3.3.1.
    protocol_id { NONE = 0 "none", IKE = 1 "IKE", AH = 2 "AH", ESP = 3 "ESP" }
    /// RFC 7296 3.3.2.
    transform_type { _ = 1 "ENCR", _ = 2 "PRF", _ = 3 "INTEG", _ = 4 "D-H", _ = 5 "ESN" }
    /// The IANA registry, as are the three that follow.
    encryption {
        _ = 1 "ENCR_DES_IV64", _ = 2 "ENCR_DES", _ = 3 "ENCR_3DES", NULL = 11 "ENCR_NULL", AES_CBC = 12 "ENCR_AES_CBC",
        _ = 13 "ENCR_AES_CTR", _ = 14 "ENCR_AES_CCM_8", _ = 15 "ENCR_AES_CCM_12", _ = 16 "ENCR_AES_CCM_16",
        _ = 18 "ENCR_AES_GCM_8", _ = 19 "ENCR_AES_GCM_12", _ = 20 "ENCR_AES_GCM_16",
        _ = 21 "ENCR_NULL_AUTH_AES_GMAC", _ = 28 "ENCR_CHACHA20_POLY1305",
    }
    prf {
        _ = 1 "PRF_HMAC_MD5", _ = 2 "PRF_HMAC_SHA1", _ = 4 "PRF_AES128_XCBC", HMAC_SHA2_256 = 5 "PRF_HMAC_SHA2_256",
        _ = 6 "PRF_HMAC_SHA2_384", _ = 7 "PRF_HMAC_SHA2_512", _ = 8 "PRF_AES128_CMAC",
    }
    integrity {
        _ = 0 "NONE", _ = 1 "AUTH_HMAC_MD5_96", _ = 2 "AUTH_HMAC_SHA1_96", _ = 5 "AUTH_AES_XCBC_96", _ = 8 "AUTH_AES_CMAC_96",
        HMAC_SHA2_256_128 = 12 "AUTH_HMAC_SHA2_256_128", _ = 13 "AUTH_HMAC_SHA2_384_192", _ = 14 "AUTH_HMAC_SHA2_512_256",
    }
    dh_group {
        _ = 0 "NONE", _ = 1 "768-bit MODP Group", _ = 2 "1024-bit MODP Group", _ = 5 "1536-bit MODP Group",
        MODP_2048 = 14 "2048-bit MODP Group", _ = 15 "3072-bit MODP Group", _ = 16 "4096-bit MODP Group",
        _ = 17 "6144-bit MODP Group", _ = 18 "8192-bit MODP Group", _ = 19 "256-bit random ECP group",
        _ = 20 "384-bit random ECP group", _ = 21 "521-bit random ECP group", CURVE25519 = 31 "Curve25519", _ = 32 "Curve448",
    }
    /// RFC 7296 3.3.2.
    esn { NO = 0 "No Extended Sequence Numbers", YES = 1 "Extended Sequence Numbers" }
}

pub static PROTOCOL_ID: Ie<u64> = uint("Protocol ID", 8).names(protocol_id::NAMES);
pub(super) static SPI_SIZE: Ie<u64> = uint("SPI Size", 8).computed();
pub static SPI: Ie<u64> = hex("SPI", 32)
    .about("Names a Child SA, in the packets that the sender of this payload receives.");
/// Eight octets when an IKE SA is rekeyed.
static OTHER_SPI: Ie<Vec<u8>> = bytes("IKE SPI");

pub(super) const fn child_spi() -> Member {
    one(&SPI).sized_by(&SPI_SIZE).when_is(&SPI_SIZE, &[4])
}

pub(super) const fn other_spi() -> Member {
    one(&OTHER_SPI).sized_by(&SPI_SIZE).unless(&SPI_SIZE, &[0, 4])
}

static TRANSFORM_TYPE: Ie<u64> = uint("Transform Type", 8).names(transform_type::NAMES).initial(1);
pub static ENCR: Ie<u64> = uint("Encryption Algorithm", 16).names(encryption::NAMES);
pub static PRF: Ie<u64> = uint("Pseudorandom Function", 16).names(prf::NAMES);
pub static INTEG: Ie<u64> = uint("Integrity Algorithm", 16).names(integrity::NAMES);
pub static DH: Ie<u64> = uint("Diffie-Hellman Group", 16).names(dh_group::NAMES);
pub static ESN: Ie<u64> = uint("Extended Sequence Numbers", 16).names(esn::NAMES);
pub static KEY_LENGTH: Ie<u64> = uint("Key Length", 16).unit("bits").clause("RFC 7296 3.3.5");

pub static TRANSFORM: Ie<Parts> = record(
    "Transform",
    &[
        one(&TRANSFORM_TYPE),
        one(&spare(8)),
        one(&ENCR).when_is(&TRANSFORM_TYPE, &[1]),
        one(&PRF).when_is(&TRANSFORM_TYPE, &[2]),
        one(&INTEG).when_is(&TRANSFORM_TYPE, &[3]),
        one(&DH).when_is(&TRANSFORM_TYPE, &[4]),
        one(&ESN).when_is(&TRANSFORM_TYPE, &[5]),
        one(&uint("Transform ID", 16)).unless(&TRANSFORM_TYPE, &[1, 2, 3, 4, 5]),
        optional(&KEY_LENGTH).tag(SHORT_FORMAT | 14),
    ],
)
.framed(&Attributes)
.clause("RFC 7296 3.3.2");

pub static PROPOSAL_NUM: Ie<u64> = uint("Proposal Num", 8).initial(1);
static NUM_TRANSFORMS: Ie<u64> = uint("Num Transforms", 8).computed();
/// `proposal.values(&ENCR)` gives every encryption algorithm that it offers, and so on.
pub static PROPOSAL: Ie<Parts> = record(
    "Proposal",
    &[
        one(&PROPOSAL_NUM),
        one(&PROTOCOL_ID),
        one(&SPI_SIZE),
        one(&NUM_TRANSFORMS),
        child_spi(),
        other_spi(),
        one(&TRANSFORM).counted_by(&NUM_TRANSFORMS),
    ],
)
.coded_by(&Substructures { more: 3 })
.clause("RFC 7296 3.3.1");

pub static SA: Ie<Parts> = record("SA", &[one(&PROPOSAL).repeated()])
    .coded_by(&Substructures { more: 2 })
    .clause("RFC 7296 3.3")
    .about("The algorithms that a request offers, or the set that a response has chosen.");

/// Proposal 1 for a [`protocol_id`], with a transform for each pair such as `(&ENCR, encryption::NULL)`.
pub fn proposal(protocol: u64, transforms: &[(&'static Ie<u64>, u64)]) -> Field {
    let transforms = transforms.iter().map(|(ie, id)| TRANSFORM.build().with(ie, *id));
    PROPOSAL.build().with(&PROTOCOL_ID, protocol).and_all(transforms)
}

/// The Attribute Format bit: two octets of value stand where the length would.
const SHORT_FORMAT: u32 = 0x8000;

/// RFC 7296 3.3.5.
struct Attributes;

impl Framing for Attributes {
    fn read(&self, reader: &mut Reader, _: &'static Def) -> Option<Frame> {
        let id = reader.number(16)? as u32;
        let octets = if id & SHORT_FORMAT == 0 { reader.number(16)? as usize } else { 2 };
        Some(Frame { tag: Tag { id, ..Tag::default() }, content_bits: octets * 8, padding_bits: 0 })
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        _: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        writer.number(tag.id.into(), 16);
        match (tag.id & SHORT_FORMAT, content.len) {
            (0, _) => return tlv::write_with_length(writer, 16, content),
            (_, 16) => writer.bit_string(content),
            _ => return Err("this attribute takes two octets".to_owned()),
        }
        Ok(())
    }

    fn label(&self, tag: Tag) -> String {
        format!("Unknown attribute {}", tag.id & !SHORT_FORMAT)
    }
}
