//! EAP-5G (TS 24.502 9.3.2), which carries NAS between the UE and an N3IWF until they have an IPsec SA.

use super::*;
use crate::kernel::tlv::PlainTlv;
use crate::nas5gs;

crate::values! {
    /// TS 24.502 9.3.2.2.
    message_id { START = 1 "5G-Start-Id", NAS = 2 "5G-NAS-Id", _ = 3 "5G-Notification-Id", STOP = 4 "5G-Stop-Id" }
    /// TS 24.502 9.2.2; the numbers are unconfirmed, and agree with free5GC's.
    establishment_cause {
        EMERGENCY = 0 "emergency", _ = 1 "highPriorityAccess", MO_SIGNALLING = 3 "mo-Signalling", MO_DATA = 4 "mo-Data",
        _ = 8 "mps-PriorityAccess", _ = 9 "mcs-PriorityAccess",
    }
}

const VENDOR_3GPP: u64 = 10415;
const EAP_5G: u64 = 3;

static EXPANDED: Ie<u64> = type_field(method::EXPANDED);
static VENDOR_ID: Ie<u64> =
    uint("Vendor-Id", 24).names(&[(VENDOR_3GPP, "3GPP")]).initial(VENDOR_3GPP);
static VENDOR_TYPE: Ie<u64> = uint("Vendor-Type", 32).names(&[(EAP_5G, "EAP-5G")]).initial(EAP_5G);

pub static GUAMI_PLMN: Ie<String> = plmn("PLMN ID");
pub static AMF_REGION_ID: Ie<u64> = uint("AMF Region ID", 8);
pub static AMF_SET_ID: Ie<u64> = uint("AMF Set ID", 10);
pub static AMF_POINTER: Ie<u64> = uint("AMF Pointer", 6);
pub static GUAMI: Ie<Parts> =
    record("GUAMI", &[one(&GUAMI_PLMN), one(&AMF_REGION_ID), one(&AMF_SET_ID), one(&AMF_POINTER)])
        .clause("TS 24.502 9.2.1")
        .about("The AMF that the UE is registered with, for the N3IWF to choose the same one.");
pub static SELECTED_PLMN_ID: Ie<String> = plmn("Selected PLMN ID").clause("TS 24.502 9.2.3");

pub static ESTABLISHMENT_CAUSE: Ie<u64> = record(
    "Establishment cause for non-3GPP access",
    &[one(&spare(4)), one(&uint("N3AEC", 4).names(establishment_cause::NAMES))],
)
.clause("TS 24.502 9.2.2")
.read_as();

pub static AN_PARAMETERS: Ie<Parts> = record(
    "AN-parameters",
    &[
        optional(&GUAMI).tag(1),
        optional(&SELECTED_PLMN_ID).tag(2),
        optional(&nas5gs::REQUESTED_NSSAI).tag(3),
        optional(&ESTABLISHMENT_CAUSE).tag(4),
    ],
)
.framed(&PlainTlv { tag_bits: 8, length_bits: 8 })
.clause("TS 24.502 9.3.2.2.2")
.about("What RRC would tell a gNB: the N3IWF chooses an AMF from it.");

pub static NAS_PDU: Ie<Vec<u8>> =
    container("NAS-PDU", Carries::Always(Content::Any(&nas5gs::NAS_5GS)))
        .clause("TS 24.502 9.3.2.2");

macro_rules! five_g {
    ($name:literal, $clause:literal, $code:expr, $id:expr, $members:expr) => {
        packet!(
            $name,
            $clause,
            key($code, method::EXPANDED, $id),
            [
                &EXPANDED,
                &VENDOR_ID,
                &VENDOR_TYPE,
                &uint("Message-Id", 8).names(message_id::NAMES).initial($id),
                &spare(8)
            ],
            $members
        )
    };
}

pub static FIVE_G_START: Kind =
    five_g!("EAP-Request/5G-Start", "TS 24.502 9.3.2.2.1", REQUEST, message_id::START, &[]);
pub static FIVE_G_NAS_RESPONSE: Kind = five_g!(
    "EAP-Response/5G-NAS",
    "TS 24.502 9.3.2.2.2",
    RESPONSE,
    message_id::NAS,
    &[one(&AN_PARAMETERS).length(16), one(&NAS_PDU).length(16)]
);
pub static FIVE_G_NAS_REQUEST: Kind = five_g!(
    "EAP-Request/5G-NAS",
    "TS 24.502 9.3.2.2.3",
    REQUEST,
    message_id::NAS,
    &[one(&NAS_PDU).length(16)]
);
pub static FIVE_G_STOP: Kind =
    five_g!("EAP-Response/5G-Stop", "TS 24.502 9.3.2.2.4", RESPONSE, message_id::STOP, &[]);

/// The Message-Id, if the packet's method is EAP-5G.
pub(super) fn message_id(packet: &[u8]) -> Option<u64> {
    let mut reader = Reader::new(packet.get(HEADER_OCTETS..)?);
    let expanded_type = (reader.number(8)?, reader.number(24)?, reader.number(32)?);
    reader.number(8).filter(|_| expanded_type == (method::EXPANDED, VENDOR_3GPP, EAP_5G))
}
