//! IEs with which one mobility node hands a UE to another.

use std::net::IpAddr;

use super::framing::grouped;
use super::*;
use crate::diagnostic::Diagnostic;
use crate::kernel::tlv;
use crate::naseps::NAS_EPS;
use crate::s1ap::{SOURCE_ENB_TO_TARGET_ENB, TARGET_ENB_TO_SOURCE_ENB};
use crate::schema::*;
use crate::tree::Field;
use crate::tunnel_control::ies;

crate::values! {
    /// TS 29.274 Table 8.48-2.
    container_type {
        _ = 1 "UTRAN Transparent Container", _ = 2 "BSS Container", E_UTRAN = 3 "E-UTRAN Transparent Container",
        _ = 4 "NBIFOM Container", _ = 5 "EN-DC Container", _ = 6 "Inter-System SON Container",
    }
    /// TS 29.274 8.51.1.
    target_type {
        _ = 0 "RNC ID", MACRO_ENODEB = 1 "Macro eNodeB ID", _ = 2 "Cell Identifier", _ = 3 "Home eNodeB ID",
        _ = 4 "Extended Macro eNodeB ID", GNODEB = 5 "gNodeB ID", _ = 6 "Macro ng-eNodeB ID",
        _ = 7 "Extended ng-eNodeB ID", _ = 8 "en-gNB ID",
    }
    /// TS 29.274 Table 8.46-1.
    complete_request_type { ATTACH = 0 "Complete Attach Request Message", TAU = 1 "Complete TAU Request Message" }
}

pub static MME_GROUP_ID: Ie<u64> = uint("MME Group ID", 16);
pub static MME_CODE: Ie<u64> = uint("MME Code", 8);
pub static M_TMSI: Ie<u64> = hex("M-TMSI", 32);
pub static GUTI: Ie<Parts> =
    record("GUTI", &[one(&PLMN), one(&MME_GROUP_ID), one(&MME_CODE), one(&M_TMSI)])
        .clause("TS 29.274 8.47")
        .about("Finds the UE at the old node. An AMF maps it back to the 5G-GUTI.");
pub static TARGET_PLMN_ID: Ie<String> = plmn("Target PLMN ID").clause("TS 29.274 8.18");

/// Reads as the NAS message.
pub static COMPLETE_TAU_REQUEST: Ie<Vec<u8>> = record(
    "Complete TAU request message",
    &[
        one(&uint("Complete Request Message Type", 8)
            .names(complete_request_type::NAMES)
            .initial(complete_request_type::TAU)),
        one(&container("Complete Request Message", Carries::Always(Content::Any(&NAS_EPS))))
            .principal(),
    ],
)
.clause("TS 29.274 8.46")
.about("The UE's request as it came, for the old node to check its integrity.")
.read_as();

pub static CONTAINER_TYPE: Ie<u64> =
    uint("Container Type", 4).names(container_type::NAMES).initial(container_type::E_UTRAN);
/// Reads as the container, in either direction.
pub static E_UTRAN_TRANSPARENT_CONTAINER: Ie<Vec<u8>> = record(
    "E-UTRAN Transparent Container",
    &[
        one(&spare(4)),
        one(&CONTAINER_TYPE),
        one(&container("F-Container field", Carries::Chosen(container_content))).principal(),
    ],
)
.clause("TS 29.274 8.48")
.about("What the source and target base stations tell each other; the core passes it on unread.")
.read_as();

/// The container is in the target's protocol. One for a gNB stays bytes.
fn container_content(message: &Field, _: &Field) -> Option<Content> {
    if message.def == &FORWARD_RELOCATION_REQUEST.def {
        message.has(&TARGET_ENODEB).then_some(Content::Only(&SOURCE_ENB_TO_TARGET_ENB))
    } else {
        let sender = message.find(&RELOCATION_SENDER_F_TEID)?.get(&INTERFACE_TYPE)?;
        (sender == interface_type::N26_MME).then_some(Content::Only(&TARGET_ENB_TO_SOURCE_ENB))
    }
}

/// Reads as the value within its [`CAUSE_TYPE`].
pub static S1AP_CAUSE: Ie<u64> = record(
    "S1-AP Cause",
    &[one(&spare(4)), one(&CAUSE_TYPE), one(&uint("F-Cause field", 8)).principal()],
)
.clause("TS 29.274 8.49")
.about("Why the source RAN hands over, or why the target RAN refuses.")
.read_as();

pub static TARGET_TYPE: Ie<u64> =
    uint("Target Type", 8).names(target_type::NAMES).initial(target_type::MACRO_ENODEB);
pub static TARGET_ENODEB: Ie<Parts> =
    record("Macro eNodeB", &[one(&PLMN), one(&spare(4)), one(&MACRO_ENODEB_ID), one(&TAC)])
        .clause("TS 29.274 8.51.3");
pub static GNODEB_ID_LENGTH: Ie<u64> = uint("gNodeB ID Length", 6).unit("bits").initial(32);
pub static GNODEB_ID: Ie<u64> = hex("gNodeB ID", 32);
pub static TAC_5GS: Ie<u64> = uint("5GS Tracking Area Code (TAC)", 24);
pub static TARGET_GNODEB: Ie<Parts> = record(
    "gNodeB",
    &[one(&PLMN), one(&spare(2)), one(&GNODEB_ID_LENGTH), one(&GNODEB_ID), one(&TAC_5GS)],
)
.clause("TS 29.274 8.51.7");
pub static TARGET_IDENTIFICATION: Ie<Parts> = record(
    "Target Identification",
    &[
        one(&TARGET_TYPE),
        one(&TARGET_ENODEB).when_is(&TARGET_TYPE, &[target_type::MACRO_ENODEB]),
        one(&TARGET_GNODEB).when_is(&TARGET_TYPE, &[target_type::GNODEB]),
        one(&bytes("Target ID"))
            .unless(&TARGET_TYPE, &[target_type::MACRO_ENODEB, target_type::GNODEB]),
    ],
)
.clause("TS 29.274 8.51")
.about("The base station and tracking area that the source RAN has picked.");

pub static UE_IPV4_ADDRESS: Ie<IpAddr> = ipv4("IPv4 Address").clause("TS 29.274 8.9");
pub static UE_IPV6_ADDRESS: Ie<IpAddr> = ipv6("IPv6 Address").clause("TS 29.274 8.9");

/// One description serves Forward Relocation Request and Context Response, so only what both
/// require is mandatory.
pub static BEARER_IN_CONTEXT: Ie<Parts> = grouped(
    "Bearer Contexts",
    "TS 29.274 7.3.1",
    &ies! {
        one EBI 73, optional TFT 84, optional CONTEXT_SGW_USER 87, optional CONTEXT_PGW_USER 87/1, one BEARER_QOS 80,
        optional BEARER_FLAGS 97,
    },
);
pub static PDN_CONNECTION: Ie<Parts> = grouped("MME/SGSN/AMF UE EPS PDN Connections", "TS 29.274 7.3.1", &ies! {
    one APN 71, optional APN_RESTRICTION 127, optional SELECTION_MODE 128, optional UE_IPV4_ADDRESS 74,
    optional UE_IPV6_ADDRESS 74/1, one LINKED_EBI 73, one CONTEXT_PGW_CONTROL 87, optional PGW_NODE_NAME 136,
    many BEARER_IN_CONTEXT 93, one APN_AMBR 72, optional CHARGING_CHARACTERISTICS 95,
    optional CHANGE_REPORTING_ACTION 131, optional INDICATION 77, optional PDN_TYPE 99,
})
.about("A PDN connection, or a PDU session in EPS terms, with its anchor and its bearers.");

static LONE_PDN_CONNECTION: Kind = Kind {
    protocol: &GTPV2,
    code: 0,
    def: grouped("UeEpsPdnConnection", "TS 29.502", &ies! { one PDN_CONNECTION 109 }).into_def(),
};

/// A [`PDN_CONNECTION`] outside any message, with its type and length, as an SMF gives it to an AMF.
pub fn encode_pdn_connection(connection: &Field) -> Result<Vec<u8>, Diagnostic> {
    tlv::encode(&Field::initial(&LONE_PDN_CONNECTION.def).and(connection.clone()))
}

/// `None` unless the bytes are a [`PDN_CONNECTION`] with all that is mandatory in it.
pub fn decode_pdn_connection(bytes: &[u8]) -> Option<Field> {
    let holder = tlv::decode(&LONE_PDN_CONNECTION, bytes);
    holder.find(&PDN_CONNECTION).filter(|_| holder.defect().is_none()).cloned()
}
