//! What the SMF and the RAN tell each other about a PDU session. The AMF passes it on unread.

use std::net::IpAddr;

use super::*;
use crate::ap::envelope::decode_contained;

crate::values! {
    /// TS 38.413 9.3.1.52.
    pdu_session_type {
        IPV4 = 0 "ipv4", IPV6 = 1 "ipv6", IPV4V6 = 2 "ipv4v6", ETHERNET = 3 "ethernet",
        UNSTRUCTURED = 4 "unstructured",
    }
}

/// A transfer does not name its type: decode it with its own [`Kind`].
pub static NGAP_TRANSFER: Protocol = Protocol {
    name: "ngap",
    dissector: "ngap.transfer",
    messages: &[
        &SETUP_REQUEST_TRANSFER,
        &SETUP_RESPONSE_TRANSFER,
        &SETUP_UNSUCCESSFUL_TRANSFER,
        &MODIFY_REQUEST_TRANSFER,
        &MODIFY_RESPONSE_TRANSFER,
        &MODIFY_UNSUCCESSFUL_TRANSFER,
        &RELEASE_COMMAND_TRANSFER,
        &RELEASE_RESPONSE_TRANSFER,
        &NOTIFY_TRANSFER,
        &NOTIFY_RELEASED_TRANSFER,
        &HANDOVER_REQUIRED_TRANSFER,
        &HANDOVER_COMMAND_TRANSFER,
        &HANDOVER_PREPARATION_UNSUCCESSFUL_TRANSFER,
        &LAST_VISITED_NG_RAN_CELL,
    ],
    message_type: None,
    decoder: |bytes, kind| decode_contained(bytes, kind, &UNTYPED, RULES),
    encoder: |message| per::encode(message, RULES),
};

static UNTYPED: Kind = transfer("TS 38.413 9.3.4", record("NGAP transfer", &[]));

pub(super) const fn transfer(clause: &'static str, body: Ie<Parts>) -> Kind {
    Kind { protocol: &NGAP_TRANSFER, code: 0, def: body.clause(clause).into_def() }
}

/// The octet string that holds a transfer in an NGAP message.
const fn holding(kind: &'static Kind) -> Ie<Vec<u8>> {
    container(kind.def.name, Carries::Always(Content::Only(kind))).clause(kind.def.clause)
}

pub static TRANSPORT_LAYER_ADDRESS: Ie<IpAddr> =
    transport_address("transportLayerAddress").clause("TS 38.413 9.3.2.4");
pub static GTP_TEID: Ie<u64> = hex("gTP-TEID", 32)
    .clause("TS 38.413 9.3.2.5")
    .about("Names the tunnel at the end that receives from it.");
static GTP_TUNNEL: Ie<Parts> =
    sequence!("gTPTunnel", one(&TRANSPORT_LAYER_ADDRESS), one(&GTP_TEID));
static TUNNEL: Ie<Parts> =
    choice("uPTransportLayerInformation", &[one(&GTP_TUNNEL), one(&CHOICE_EXTENSIONS)])
        .clause("TS 38.413 9.3.2.2");
pub static UL_TUNNEL: Ie<Parts> =
    TUNNEL.renamed("UL-NGU-UP-TNLInformation").about("The UPF's end of the N3 tunnel.");
pub static DL_TUNNEL: Ie<Parts> =
    TUNNEL.renamed("dL-NGU-UP-TNLInformation").about("The RAN's end of the N3 tunnel.");
pub static DL_FORWARDING_TUNNEL: Ie<Parts> = TUNNEL.renamed("dLForwardingUP-TNLInformation");
static TUNNEL_ITEM: Ie<Parts> =
    sequence!("UPTransportLayerInformationItem", one(&TUNNEL.renamed("nGU-UP-TNLInformation")));
static ADDITIONAL_UL_TUNNELS: Ie<Parts> =
    list_of("AdditionalUL-NGU-UP-TNLInformation", &TUNNEL_ITEM, 3).clause("TS 38.413 9.3.2.12");
pub static TUNNEL_TO_MODIFY: Ie<Parts> =
    sequence!("UL-NGU-UP-TNLModifyItem", one(&UL_TUNNEL), one(&DL_TUNNEL));
static TUNNELS_TO_MODIFY: Ie<Parts> =
    list_of("UL-NGU-UP-TNLModifyList", &TUNNEL_TO_MODIFY, 4).clause("TS 38.413 9.3.4.3");
pub static DL_TUNNEL_AND_FLOWS: Ie<Parts> =
    sequence!("dLQosFlowPerTNLInformation", one(&TUNNEL), one(&ASSOCIATED_FLOWS))
        .clause("TS 38.413 9.3.2.8")
        .about("The RAN's end of the N3 tunnel, and the flows that it takes there.");
static ADDITIONAL_DL_TUNNEL: Ie<Parts> = sequence!(
    "QosFlowPerTNLInformationItem",
    one(&DL_TUNNEL_AND_FLOWS.renamed("qosFlowPerTNLInformation"))
);
static ADDITIONAL_DL_TUNNELS: Ie<Parts> =
    list_of("additionalDLQosFlowPerTNLInformation", &ADDITIONAL_DL_TUNNEL, 3)
        .clause("TS 38.413 9.3.2.1");

pub static SESSION_AMBR_DL: Ie<u64> = bit_rate("pDUSessionAggregateMaximumBitRateDL");
pub static SESSION_AMBR_UL: Ie<u64> = bit_rate("pDUSessionAggregateMaximumBitRateUL");
pub static SESSION_AMBR: Ie<Parts> =
    sequence!("PDUSessionAggregateMaximumBitRate", one(&SESSION_AMBR_DL), one(&SESSION_AMBR_UL))
        .clause("TS 38.413 9.3.1.102");
pub static PDU_SESSION_TYPE: Ie<u64> =
    open_enum("PDUSessionType", pdu_session_type::NAMES).clause("TS 38.413 9.3.1.52");
pub static DATA_FORWARDING_NOT_POSSIBLE: Ie<u64> =
    open_enum("DataForwardingNotPossible", &[(0, "data-forwarding-not-possible")])
        .clause("TS 38.413 9.3.1.63");
static NETWORK_INSTANCE: Ie<u64> =
    integer("NetworkInstance", 1, 256).extensible().clause("TS 38.413 9.3.1.113");

const NEEDS: Names = &numbered(["required", "preferred", "not-needed"]);
const RESULTS: Names = &numbered(["performed", "not-performed"]);
static SECURITY_INDICATION: Ie<Parts> = sequence!(
    "SecurityIndication",
    one(&open_enum("integrityProtectionIndication", NEEDS)),
    one(&open_enum("confidentialityProtectionIndication", NEEDS)),
    optional(&open_enum(
        "maximumIntegrityProtectedDataRate-UL",
        &numbered(["bitrate64kbs", "maximum-UE-rate"])
    ))
)
.clause("TS 38.413 9.3.1.27");
static SECURITY_RESULT: Ie<Parts> = sequence!(
    "securityResult",
    one(&open_enum("integrityProtectionResult", RESULTS)),
    one(&open_enum("confidentialityProtectionResult", RESULTS))
)
.clause("TS 38.413 9.3.1.59");

static FORWARDED_DRB: Ie<Parts> = sequence!(
    "DataForwardingResponseDRBItem",
    one(&integer("dRB-ID", 1, 32).extensible()),
    optional(&DL_FORWARDING_TUNNEL),
    optional(&TUNNEL.renamed("uLForwardingUP-TNLInformation"))
);
pub static FORWARDED_E_RAB: Ie<Parts> =
    sequence!("DataForwardingResponseERABListItem", one(&E_RAB_ID), one(&DL_FORWARDING_TUNNEL));
static FORWARDED_E_RABS: Ie<Parts> =
    list_of("DataForwardingResponseERABList", &FORWARDED_E_RAB, 256).clause("TS 38.413 9.3.1.121");

pub static SETUP_REQUEST_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.1",
    protocol_ies(
        "PDUSessionResourceSetupRequestTransfer",
        &[
            may(&SESSION_AMBR, reject(130)),
            must(&UL_TUNNEL, reject(139)),
            may(&ADDITIONAL_UL_TUNNELS, reject(126)),
            may(&DATA_FORWARDING_NOT_POSSIBLE, reject(127)),
            must(&PDU_SESSION_TYPE, reject(134)),
            may(&SECURITY_INDICATION, reject(138)),
            may(&NETWORK_INSTANCE, reject(129)),
            must(&FLOWS_TO_SET_UP, reject(136)),
        ],
    ),
);
pub static SETUP_RESPONSE_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.2",
    sequence!(
        "PDUSessionResourceSetupResponseTransfer",
        one(&DL_TUNNEL_AND_FLOWS),
        optional(&ADDITIONAL_DL_TUNNELS),
        optional(&SECURITY_RESULT),
        optional(&FLOWS_NOT_SET_UP)
    ),
);
pub static SETUP_UNSUCCESSFUL_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.16",
    sequence!(
        "PDUSessionResourceSetupUnsuccessfulTransfer",
        one(&CAUSE),
        optional(&CRITICALITY_DIAGNOSTICS)
    ),
);
pub static MODIFY_REQUEST_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.3",
    protocol_ies(
        "PDUSessionResourceModifyRequestTransfer",
        &[
            may(&SESSION_AMBR, reject(130)),
            may(&TUNNELS_TO_MODIFY, reject(140)),
            may(&NETWORK_INSTANCE, reject(129)),
            may(&FLOWS_TO_ADD_OR_MODIFY, reject(135)),
            may(&FLOWS_TO_RELEASE, reject(137)),
            may(&ADDITIONAL_UL_TUNNELS, reject(126)),
        ],
    ),
);
pub static MODIFY_RESPONSE_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.4",
    sequence!(
        "PDUSessionResourceModifyResponseTransfer",
        optional(&DL_TUNNEL),
        optional(&UL_TUNNEL),
        optional(&FLOWS_ADDED_OR_MODIFIED),
        optional(&ADDITIONAL_DL_TUNNELS),
        optional(&FLOWS_NOT_ADDED_OR_MODIFIED)
    ),
);
pub static MODIFY_UNSUCCESSFUL_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.17",
    sequence!(
        "PDUSessionResourceModifyUnsuccessfulTransfer",
        one(&CAUSE),
        optional(&CRITICALITY_DIAGNOSTICS)
    ),
);
pub static RELEASE_COMMAND_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.12",
    sequence!("PDUSessionResourceReleaseCommandTransfer", one(&CAUSE)),
);
pub static RELEASE_RESPONSE_TRANSFER: Kind =
    transfer("TS 38.413 9.3.4.21", sequence!("PDUSessionResourceReleaseResponseTransfer"));
pub static NOTIFY_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.5",
    sequence!(
        "PDUSessionResourceNotifyTransfer",
        optional(&FLOWS_NOTIFIED),
        optional(&FLOWS_RELEASED)
    ),
);
pub static NOTIFY_RELEASED_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.13",
    sequence!("PDUSessionResourceNotifyReleasedTransfer", one(&CAUSE)),
);
pub static HANDOVER_REQUIRED_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.14",
    sequence!("HandoverRequiredTransfer", optional(&DIRECT_FORWARDING_PATH_AVAILABILITY)),
);
pub static HANDOVER_COMMAND_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.10",
    sequence!("HandoverCommandTransfer", optional(&DL_FORWARDING_TUNNEL), optional(&FLOWS_TO_FORWARD), optional(&list_of("dataForwardingResponseDRBList", &FORWARDED_DRB, 32)); may(&FORWARDED_E_RABS, ignore(249))),
);
pub static HANDOVER_PREPARATION_UNSUCCESSFUL_TRANSFER: Kind = transfer(
    "TS 38.413 9.3.4.18",
    sequence!("HandoverPreparationUnsuccessfulTransfer", one(&CAUSE)),
);

pub static SETUP_REQUEST_OCTETS: Ie<Vec<u8>> = holding(&SETUP_REQUEST_TRANSFER);
pub static SETUP_RESPONSE_OCTETS: Ie<Vec<u8>> = holding(&SETUP_RESPONSE_TRANSFER);
pub static SETUP_UNSUCCESSFUL_OCTETS: Ie<Vec<u8>> = holding(&SETUP_UNSUCCESSFUL_TRANSFER);
pub static MODIFY_REQUEST_OCTETS: Ie<Vec<u8>> = holding(&MODIFY_REQUEST_TRANSFER);
pub static MODIFY_RESPONSE_OCTETS: Ie<Vec<u8>> = holding(&MODIFY_RESPONSE_TRANSFER);
pub static MODIFY_UNSUCCESSFUL_OCTETS: Ie<Vec<u8>> = holding(&MODIFY_UNSUCCESSFUL_TRANSFER);
pub static RELEASE_COMMAND_OCTETS: Ie<Vec<u8>> = holding(&RELEASE_COMMAND_TRANSFER);
pub static RELEASE_RESPONSE_OCTETS: Ie<Vec<u8>> = holding(&RELEASE_RESPONSE_TRANSFER);
pub static NOTIFY_OCTETS: Ie<Vec<u8>> = holding(&NOTIFY_TRANSFER);
pub static NOTIFY_RELEASED_OCTETS: Ie<Vec<u8>> = holding(&NOTIFY_RELEASED_TRANSFER);
pub static HANDOVER_REQUIRED_OCTETS: Ie<Vec<u8>> = holding(&HANDOVER_REQUIRED_TRANSFER);
pub static HANDOVER_COMMAND_OCTETS: Ie<Vec<u8>> = holding(&HANDOVER_COMMAND_TRANSFER);
pub static HANDOVER_PREPARATION_UNSUCCESSFUL_OCTETS: Ie<Vec<u8>> =
    holding(&HANDOVER_PREPARATION_UNSUCCESSFUL_TRANSFER);
