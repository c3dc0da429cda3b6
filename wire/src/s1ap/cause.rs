//! Why a procedure was started, or failed.

use crate::ap::types::*;

crate::values! {
    /// TS 36.413.
    radio_network_cause {
        UNSPECIFIED = 0 "unspecified", TX2RELOCOVERALL_EXPIRY = 1 "tx2relocoverall-expiry",
        SUCCESSFUL_HANDOVER = 2 "successful-handover",
        RELEASE_DUE_TO_EUTRAN_GENERATED_REASON = 3 "release-due-to-eutran-generated-reason",
        HANDOVER_CANCELLED = 4 "handover-cancelled", PARTIAL_HANDOVER = 5 "partial-handover",
        HO_FAILURE_IN_TARGET_EPC_ENB_OR_TARGET_SYSTEM = 6 "ho-failure-in-target-EPC-eNB-or-target-system",
        HO_TARGET_NOT_ALLOWED = 7 "ho-target-not-allowed",
        TS1RELOCOVERALL_EXPIRY = 8 "tS1relocoverall-expiry",
        TS1RELOCPREP_EXPIRY = 9 "tS1relocprep-expiry", CELL_NOT_AVAILABLE = 10 "cell-not-available",
        UNKNOWN_TARGETID = 11 "unknown-targetID",
        NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL = 12 "no-radio-resources-available-in-target-cell",
        UNKNOWN_MME_UE_S1AP_ID = 13 "unknown-mme-ue-s1ap-id",
        UNKNOWN_ENB_UE_S1AP_ID = 14 "unknown-enb-ue-s1ap-id",
        UNKNOWN_PAIR_UE_S1AP_ID = 15 "unknown-pair-ue-s1ap-id",
        HANDOVER_DESIRABLE_FOR_RADIO_REASON = 16 "handover-desirable-for-radio-reason",
        TIME_CRITICAL_HANDOVER = 17 "time-critical-handover",
        RESOURCE_OPTIMISATION_HANDOVER = 18 "resource-optimisation-handover",
        REDUCE_LOAD_IN_SERVING_CELL = 19 "reduce-load-in-serving-cell",
        USER_INACTIVITY = 20 "user-inactivity",
        RADIO_CONNECTION_WITH_UE_LOST = 21 "radio-connection-with-ue-lost",
        LOAD_BALANCING_TAU_REQUIRED = 22 "load-balancing-tau-required",
        CS_FALLBACK_TRIGGERED = 23 "cs-fallback-triggered",
        UE_NOT_AVAILABLE_FOR_PS_SERVICE = 24 "ue-not-available-for-ps-service",
        RADIO_RESOURCES_NOT_AVAILABLE = 25 "radio-resources-not-available",
        FAILURE_IN_RADIO_INTERFACE_PROCEDURE = 26 "failure-in-radio-interface-procedure",
        INVALID_QOS_COMBINATION = 27 "invalid-qos-combination",
        INTERRAT_REDIRECTION = 28 "interrat-redirection",
        INTERACTION_WITH_OTHER_PROCEDURE = 29 "interaction-with-other-procedure",
        UNKNOWN_E_RAB_ID = 30 "unknown-E-RAB-ID",
        MULTIPLE_E_RAB_ID_INSTANCES = 31 "multiple-E-RAB-ID-instances",
        ENCRYPTION_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED = 32 "encryption-and-or-integrity-protection-algorithms-not-supported",
        S1_INTRA_SYSTEM_HANDOVER_TRIGGERED = 33 "s1-intra-system-handover-triggered",
        S1_INTER_SYSTEM_HANDOVER_TRIGGERED = 34 "s1-inter-system-handover-triggered",
        X2_HANDOVER_TRIGGERED = 35 "x2-handover-triggered",
        REDIRECTION_TOWARDS_1XRTT = 36 "redirection-towards-1xRTT",
        NOT_SUPPORTED_QCI_VALUE = 37 "not-supported-QCI-value",
        INVALID_CSG_ID = 38 "invalid-CSG-Id",
        RELEASE_DUE_TO_PRE_EMPTION = 39 "release-due-to-pre-emption",
        N26_INTERFACE_NOT_AVAILABLE = 40 "n26-interface-not-available",
        INSUFFICIENT_UE_CAPABILITIES = 41 "insufficient-ue-capabilities",
        MAXIMUM_BEARER_PRE_EMPTION_RATE_EXCEEDED = 42 "maximum-bearer-pre-emption-rate-exceeded",
        UP_INTEGRITY_PROTECTION_NOT_POSSIBLE = 43 "up-integrity-protection-not-possible",
        RELEASE_DUE_TO_DISCONTINUOUS_COVERAGE = 44 "release-due-to-discontinuous-coverage",
    }
    /// TS 36.413.
    transport_cause {
        TRANSPORT_RESOURCE_UNAVAILABLE = 0 "transport-resource-unavailable",
        UNSPECIFIED = 1 "unspecified",
    }
    /// TS 36.413.
    nas_cause {
        NORMAL_RELEASE = 0 "normal-release", AUTHENTICATION_FAILURE = 1 "authentication-failure",
        DETACH = 2 "detach", UNSPECIFIED = 3 "unspecified",
        CSG_SUBSCRIPTION_EXPIRY = 4 "csg-subscription-expiry",
        UE_NOT_IN_PLMN_SERVING_AREA = 5 "uE-not-in-PLMN-serving-area",
        IAB_NOT_AUTHORIZED = 6 "iab-not-authorized",
    }
    /// TS 36.413.
    protocol_cause {
        TRANSFER_SYNTAX_ERROR = 0 "transfer-syntax-error",
        ABSTRACT_SYNTAX_ERROR_REJECT = 1 "abstract-syntax-error-reject",
        ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY = 2 "abstract-syntax-error-ignore-and-notify",
        MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE = 3 "message-not-compatible-with-receiver-state",
        SEMANTIC_ERROR = 4 "semantic-error",
        ABSTRACT_SYNTAX_ERROR_FALSELY_CONSTRUCTED_MESSAGE = 5 "abstract-syntax-error-falsely-constructed-message",
        UNSPECIFIED = 6 "unspecified",
    }
    /// TS 36.413.
    misc_cause {
        CONTROL_PROCESSING_OVERLOAD = 0 "control-processing-overload",
        NOT_ENOUGH_USER_PLANE_PROCESSING_RESOURCES = 1 "not-enough-user-plane-processing-resources",
        HARDWARE_FAILURE = 2 "hardware-failure", OM_INTERVENTION = 3 "om-intervention",
        UNSPECIFIED = 4 "unspecified", UNKNOWN_PLMN = 5 "unknown-PLMN",
    }
}

pub static RADIO_NETWORK_CAUSE: Ie<u64> =
    enumerated("radioNetwork", radio_network_cause::NAMES, 36).extensible();
pub static TRANSPORT_CAUSE: Ie<u64> =
    enumerated("transport", transport_cause::NAMES, 2).extensible();
pub static NAS_CAUSE: Ie<u64> = enumerated("nas", nas_cause::NAMES, 4).extensible();
pub static PROTOCOL_CAUSE: Ie<u64> = enumerated("protocol", protocol_cause::NAMES, 7).extensible();
pub static MISC_CAUSE: Ie<u64> = enumerated("misc", misc_cause::NAMES, 6).extensible();

/// Set and read through its alternatives, such as [`RADIO_NETWORK_CAUSE`].
pub static CAUSE: Ie<Parts> = choice(
    "Cause",
    &[
        one(&RADIO_NETWORK_CAUSE),
        one(&TRANSPORT_CAUSE),
        one(&NAS_CAUSE),
        one(&PROTOCOL_CAUSE),
        one(&MISC_CAUSE),
    ],
)
.extensible()
.clause("TS 36.413")
.about("Why the sender asks for this, or why it failed.");
