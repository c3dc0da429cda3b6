//! QoS flows and their parameters.

use super::*;

pub(super) const fn bit_rate(name: &'static str) -> Ie<u64> {
    integer(name, 0, 4_000_000_000_000).extensible().unit("bit/s").clause("TS 38.413 9.3.1.4")
}

const fn flows(name: &'static str, item: &'static Ie<Parts>) -> Ie<Parts> {
    list_of(name, item, 64)
}

pub static QFI: Ie<u64> = integer("qosFlowIdentifier", 0, 63)
    .extensible()
    .clause("TS 38.413 9.3.1.51")
    .about("Names a QoS flow within its PDU session.");
pub static E_RAB_ID: Ie<u64> = integer("e-RAB-ID", 0, 15)
    .extensible()
    .clause("TS 38.413 9.3.2.3")
    .about("The EPS bearer that the flow becomes in EPS.");
pub static FIVE_QI: Ie<u64> = integer("fiveQI", 0, 255)
    .extensible()
    .about("The class of treatment: 1 is conversational voice, 5 IMS signalling.");
static PRIORITY_LEVEL_QOS: Ie<u64> =
    integer("priorityLevelQos", 1, 127).extensible().clause("TS 38.413 9.3.1.84");
static AVERAGING_WINDOW: Ie<u64> =
    integer("averagingWindow", 0, 4095).extensible().unit("ms").clause("TS 38.413 9.3.1.82");
static BURST_VOLUME: Ie<u64> = integer("maximumDataBurstVolume", 0, 4095)
    .extensible()
    .unit("bytes")
    .clause("TS 38.413 9.3.1.83");
static DELAY_BUDGET: Ie<u64> =
    integer("packetDelayBudget", 0, 1023).extensible().clause("TS 38.413 9.3.1.80");
static ERROR_RATE: Ie<Parts> = sequence!(
    "packetErrorRate",
    one(&integer("pERScalar", 0, 9).extensible()),
    one(&integer("pERExponent", 0, 9).extensible())
)
.clause("TS 38.413 9.3.1.81");
static DELAY_CRITICAL: Ie<u64> =
    open_enum("delayCritical", &numbered(["delay-critical", "non-delay-critical"]));
static NON_DYNAMIC_5QI: Ie<Parts> = sequence!(
    "nonDynamic5QI",
    one(&FIVE_QI),
    optional(&PRIORITY_LEVEL_QOS),
    optional(&AVERAGING_WINDOW),
    optional(&BURST_VOLUME)
)
.clause("TS 38.413 9.3.1.28");
static DYNAMIC_5QI: Ie<Parts> = sequence!(
    "dynamic5QI",
    one(&PRIORITY_LEVEL_QOS),
    one(&DELAY_BUDGET),
    one(&ERROR_RATE),
    optional(&FIVE_QI),
    optional(&DELAY_CRITICAL),
    optional(&AVERAGING_WINDOW),
    optional(&BURST_VOLUME)
)
.clause("TS 38.413 9.3.1.18");

pub static ARP_PRIORITY_LEVEL: Ie<u64> = integer("priorityLevelARP", 1, 15);
pub static PRE_EMPTION_CAPABILITY: Ie<u64> =
    open_enum("pre-emptionCapability", pre_emption_capability::NAMES);
pub static PRE_EMPTION_VULNERABILITY: Ie<u64> =
    open_enum("pre-emptionVulnerability", pre_emption_vulnerability::NAMES);
pub static ARP: Ie<Parts> = sequence!(
    "allocationAndRetentionPriority",
    one(&ARP_PRIORITY_LEVEL),
    one(&PRE_EMPTION_CAPABILITY),
    one(&PRE_EMPTION_VULNERABILITY)
)
.clause("TS 38.413 9.3.1.19");

pub static MFBR_DL: Ie<u64> = bit_rate("maximumFlowBitRateDL");
pub static MFBR_UL: Ie<u64> = bit_rate("maximumFlowBitRateUL");
pub static GFBR_DL: Ie<u64> = bit_rate("guaranteedFlowBitRateDL");
pub static GFBR_UL: Ie<u64> = bit_rate("guaranteedFlowBitRateUL");
static LOSS_RATE_DL: Ie<u64> =
    integer("maximumPacketLossRateDL", 0, 1000).extensible().clause("TS 38.413 9.3.1.79");
pub static GBR_QOS_INFORMATION: Ie<Parts> = sequence!(
    "gBR-QosInformation",
    one(&MFBR_DL),
    one(&MFBR_UL),
    one(&GFBR_DL),
    one(&GFBR_UL),
    optional(&open_enum("notificationControl", &[(0, "notification-requested")])),
    optional(&LOSS_RATE_DL),
    optional(&LOSS_RATE_DL.renamed("maximumPacketLossRateUL"))
)
.clause("TS 38.413 9.3.1.10");

pub static QOS_PARAMETERS: Ie<Parts> = sequence!(
    "qosFlowLevelQosParameters",
    one(&choice(
        "qosCharacteristics",
        &[one(&NON_DYNAMIC_5QI), one(&DYNAMIC_5QI), one(&CHOICE_EXTENSIONS)]
    )),
    one(&ARP),
    optional(&GBR_QOS_INFORMATION),
    optional(&open_enum("reflectiveQosAttribute", &[(0, "subject-to")])),
    optional(&open_enum("additionalQosFlowInformation", &[(0, "more-likely")]))
)
.clause("TS 38.413 9.3.1.12");

pub static FLOW_TO_SET_UP: Ie<Parts> =
    sequence!("QosFlowSetupRequestItem", one(&QFI), one(&QOS_PARAMETERS), optional(&E_RAB_ID));
pub static FLOWS_TO_SET_UP: Ie<Parts> =
    flows("QosFlowSetupRequestList", &FLOW_TO_SET_UP).clause("TS 38.413 9.3.4.1");
pub static FLOW_TO_ADD_OR_MODIFY: Ie<Parts> = sequence!(
    "QosFlowAddOrModifyRequestItem",
    one(&QFI),
    optional(&QOS_PARAMETERS),
    optional(&E_RAB_ID)
);
pub static FLOWS_TO_ADD_OR_MODIFY: Ie<Parts> =
    flows("QosFlowAddOrModifyRequestList", &FLOW_TO_ADD_OR_MODIFY).clause("TS 38.413 9.3.4.3");
pub static FLOW_ADDED_OR_MODIFIED: Ie<Parts> =
    sequence!("QosFlowAddOrModifyResponseItem", one(&QFI));
pub static FLOWS_ADDED_OR_MODIFIED: Ie<Parts> =
    flows("qosFlowAddOrModifyResponseList", &FLOW_ADDED_OR_MODIFIED).clause("TS 38.413 9.3.4.4");
pub static ASSOCIATED_FLOW: Ie<Parts> = sequence!(
    "AssociatedQosFlowItem",
    one(&QFI),
    optional(&open_enum("qosFlowMappingIndication", &numbered(["ul", "dl"])))
);
pub static ASSOCIATED_FLOWS: Ie<Parts> = flows("associatedQosFlowList", &ASSOCIATED_FLOW)
    .clause("TS 38.413 9.3.1.99")
    .about("The flows that the RAN has accepted on this tunnel.");
pub static FLOW_TO_FORWARD: Ie<Parts> = FLOW_ADDED_OR_MODIFIED.renamed("QosFlowToBeForwardedItem");
pub static FLOWS_TO_FORWARD: Ie<Parts> =
    flows("qosFlowToBeForwardedList", &FLOW_TO_FORWARD).clause("TS 38.413 9.3.4.10");
pub static FLOW_NOTIFIED: Ie<Parts> = sequence!(
    "QosFlowNotifyItem",
    one(&QFI),
    one(&open_enum("notificationCause", &numbered(["fulfilled", "not-fulfilled"])))
);
pub static FLOWS_NOTIFIED: Ie<Parts> =
    flows("qosFlowNotifyList", &FLOW_NOTIFIED).clause("TS 38.413 9.3.4.5");

/// The item of each list below.
pub static FLOW_WITH_CAUSE: Ie<Parts> = sequence!("QosFlowWithCauseItem", one(&QFI), one(&CAUSE));
pub static FLOWS_TO_RELEASE: Ie<Parts> =
    flows("QosFlowToReleaseList", &FLOW_WITH_CAUSE).clause("TS 38.413 9.3.1.13");
pub static FLOWS_NOT_SET_UP: Ie<Parts> = FLOWS_TO_RELEASE.renamed("qosFlowFailedToSetupList");
pub static FLOWS_NOT_ADDED_OR_MODIFIED: Ie<Parts> = FLOWS_TO_RELEASE
    .renamed("qosFlowFailedToAddOrModifyList")
    .about("The flows that the RAN refuses. A voice flow is refused here to start EPS fallback.");
pub static FLOWS_RELEASED: Ie<Parts> = FLOWS_TO_RELEASE.renamed("qosFlowReleasedList");
