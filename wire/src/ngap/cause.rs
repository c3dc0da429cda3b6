//! Why a procedure was started, or failed.

use crate::ap::types::*;

crate::values! {
    /// TS 38.413 9.3.1.2.
    radio_network_cause {
        UNSPECIFIED = 0 "unspecified", TXNRELOCOVERALL_EXPIRY = 1 "txnrelocoverall-expiry",
        SUCCESSFUL_HANDOVER = 2 "successful-handover",
        RELEASE_DUE_TO_NGRAN_GENERATED_REASON = 3 "release-due-to-ngran-generated-reason",
        RELEASE_DUE_TO_5GC_GENERATED_REASON = 4 "release-due-to-5gc-generated-reason",
        HANDOVER_CANCELLED = 5 "handover-cancelled", PARTIAL_HANDOVER = 6 "partial-handover",
        HO_FAILURE_IN_TARGET_5GC_NGRAN_NODE_OR_TARGET_SYSTEM = 7 "ho-failure-in-target-5GC-ngran-node-or-target-system",
        HO_TARGET_NOT_ALLOWED = 8 "ho-target-not-allowed",
        TNGRELOCOVERALL_EXPIRY = 9 "tngrelocoverall-expiry",
        TNGRELOCPREP_EXPIRY = 10 "tngrelocprep-expiry",
        CELL_NOT_AVAILABLE = 11 "cell-not-available", UNKNOWN_TARGETID = 12 "unknown-targetID",
        NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL = 13 "no-radio-resources-available-in-target-cell",
        UNKNOWN_LOCAL_UE_NGAP_ID = 14 "unknown-local-UE-NGAP-ID",
        INCONSISTENT_REMOTE_UE_NGAP_ID = 15 "inconsistent-remote-UE-NGAP-ID",
        HANDOVER_DESIRABLE_FOR_RADIO_REASON = 16 "handover-desirable-for-radio-reason",
        TIME_CRITICAL_HANDOVER = 17 "time-critical-handover",
        RESOURCE_OPTIMISATION_HANDOVER = 18 "resource-optimisation-handover",
        REDUCE_LOAD_IN_SERVING_CELL = 19 "reduce-load-in-serving-cell",
        USER_INACTIVITY = 20 "user-inactivity",
        RADIO_CONNECTION_WITH_UE_LOST = 21 "radio-connection-with-ue-lost",
        RADIO_RESOURCES_NOT_AVAILABLE = 22 "radio-resources-not-available",
        INVALID_QOS_COMBINATION = 23 "invalid-qos-combination",
        FAILURE_IN_RADIO_INTERFACE_PROCEDURE = 24 "failure-in-radio-interface-procedure",
        INTERACTION_WITH_OTHER_PROCEDURE = 25 "interaction-with-other-procedure",
        UNKNOWN_PDU_SESSION_ID = 26 "unknown-PDU-session-ID",
        UNKOWN_QOS_FLOW_ID = 27 "unkown-qos-flow-ID",
        MULTIPLE_PDU_SESSION_ID_INSTANCES = 28 "multiple-PDU-session-ID-instances",
        MULTIPLE_QOS_FLOW_ID_INSTANCES = 29 "multiple-qos-flow-ID-instances",
        ENCRYPTION_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED = 30 "encryption-and-or-integrity-protection-algorithms-not-supported",
        NG_INTRA_SYSTEM_HANDOVER_TRIGGERED = 31 "ng-intra-system-handover-triggered",
        NG_INTER_SYSTEM_HANDOVER_TRIGGERED = 32 "ng-inter-system-handover-triggered",
        XN_HANDOVER_TRIGGERED = 33 "xn-handover-triggered",
        NOT_SUPPORTED_5QI_VALUE = 34 "not-supported-5QI-value",
        UE_CONTEXT_TRANSFER = 35 "ue-context-transfer",
        IMS_VOICE_EPS_FALLBACK_OR_RAT_FALLBACK_TRIGGERED = 36 "ims-voice-eps-fallback-or-rat-fallback-triggered",
        UP_INTEGRITY_PROTECTION_NOT_POSSIBLE = 37 "up-integrity-protection-not-possible",
        UP_CONFIDENTIALITY_PROTECTION_NOT_POSSIBLE = 38 "up-confidentiality-protection-not-possible",
        SLICE_NOT_SUPPORTED = 39 "slice-not-supported",
        UE_IN_RRC_INACTIVE_STATE_NOT_REACHABLE = 40 "ue-in-rrc-inactive-state-not-reachable",
        REDIRECTION = 41 "redirection",
        RESOURCES_NOT_AVAILABLE_FOR_THE_SLICE = 42 "resources-not-available-for-the-slice",
        UE_MAX_INTEGRITY_PROTECTED_DATA_RATE_REASON = 43 "ue-max-integrity-protected-data-rate-reason",
        RELEASE_DUE_TO_CN_DETECTED_MOBILITY = 44 "release-due-to-cn-detected-mobility",
        N26_INTERFACE_NOT_AVAILABLE = 45 "n26-interface-not-available",
        RELEASE_DUE_TO_PRE_EMPTION = 46 "release-due-to-pre-emption",
        MULTIPLE_LOCATION_REPORTING_REFERENCE_ID_INSTANCES = 47 "multiple-location-reporting-reference-ID-instances",
        RSN_NOT_AVAILABLE_FOR_THE_UP = 48 "rsn-not-available-for-the-up",
        NPN_ACCESS_DENIED = 49 "npn-access-denied",
        CAG_ONLY_ACCESS_DENIED = 50 "cag-only-access-denied",
        INSUFFICIENT_UE_CAPABILITIES = 51 "insufficient-ue-capabilities",
        REDCAP_UE_NOT_SUPPORTED = 52 "redcap-ue-not-supported",
        UNKNOWN_MBS_SESSION_ID = 53 "unknown-MBS-Session-ID",
        INDICATED_MBS_SESSION_AREA_INFORMATION_NOT_SERVED_BY_THE_GNB = 54 "indicated-MBS-session-area-information-not-served-by-the-gNB",
        INCONSISTENT_SLICE_INFO_FOR_THE_SESSION = 55 "inconsistent-slice-info-for-the-session",
        MISALIGNED_ASSOCIATION_FOR_MULTICAST_UNICAST = 56 "misaligned-association-for-multicast-unicast",
        EREDCAP_UE_NOT_SUPPORTED = 57 "eredcap-ue-not-supported",
        TWO_RX_XR_UE_NOT_SUPPORTED = 58 "two-rx-xr-ue-not-supported",
        AERIAL_UE_FLIGHT_INFORMATION_REPORTING_INITIATION_FAILURE = 59 "aerial-ue-flight-information-reporting-initiation-failure",
        UNKNOWN_RAN_AIOT_DEVICE_NGAP_ID = 60 "unknown-RAN-AIoT-Device-NGAP-ID",
        REQUESTED_AIOT_SERVICE_AREA_INFORMATION_NOT_SERVED_BY_THE_GNB = 61 "requested-AIoT-service-area-information-not-served-by-the-gNB",
        UNKNOWN_AIOT_SESSION = 62 "unknown-AIoT-session",
        AIOT_DEVICE_NOT_REACHABLE = 63 "aiot-device-not-reachable",
        MULTIPLE_AIOT_SESSION_ID_INSTANCES = 64 "multiple-AIoT-session-ID-instances",
    }
    /// TS 38.413 9.3.1.2.
    transport_cause {
        TRANSPORT_RESOURCE_UNAVAILABLE = 0 "transport-resource-unavailable",
        UNSPECIFIED = 1 "unspecified",
    }
    /// TS 38.413 9.3.1.2.
    nas_cause {
        NORMAL_RELEASE = 0 "normal-release", AUTHENTICATION_FAILURE = 1 "authentication-failure",
        DEREGISTER = 2 "deregister", UNSPECIFIED = 3 "unspecified",
        UE_NOT_IN_PLMN_SERVING_AREA = 4 "uE-not-in-PLMN-serving-area",
        MOBILE_IAB_NOT_AUTHORIZED = 5 "mobile-IAB-not-authorized",
        IAB_NOT_AUTHORIZED = 6 "iAB-not-authorized",
        NO_AIOT_NAS_RESPONSE = 7 "no-aiot-NAS-response",
    }
    /// TS 38.413 9.3.1.2.
    protocol_cause {
        TRANSFER_SYNTAX_ERROR = 0 "transfer-syntax-error",
        ABSTRACT_SYNTAX_ERROR_REJECT = 1 "abstract-syntax-error-reject",
        ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY = 2 "abstract-syntax-error-ignore-and-notify",
        MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE = 3 "message-not-compatible-with-receiver-state",
        SEMANTIC_ERROR = 4 "semantic-error",
        ABSTRACT_SYNTAX_ERROR_FALSELY_CONSTRUCTED_MESSAGE = 5 "abstract-syntax-error-falsely-constructed-message",
        UNSPECIFIED = 6 "unspecified",
    }
    /// TS 38.413 9.3.1.2.
    misc_cause {
        CONTROL_PROCESSING_OVERLOAD = 0 "control-processing-overload",
        NOT_ENOUGH_USER_PLANE_PROCESSING_RESOURCES = 1 "not-enough-user-plane-processing-resources",
        HARDWARE_FAILURE = 2 "hardware-failure", OM_INTERVENTION = 3 "om-intervention",
        UNKNOWN_PLMN_OR_SNPN = 4 "unknown-PLMN-or-SNPN", UNSPECIFIED = 5 "unspecified",
    }
}

pub static RADIO_NETWORK_CAUSE: Ie<u64> =
    enumerated("radioNetwork", radio_network_cause::NAMES, 45).extensible();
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
        one(&CHOICE_EXTENSIONS),
    ],
)
.clause("TS 38.413 9.3.1.2")
.about("Why the sender asks for this, or why it failed.");
