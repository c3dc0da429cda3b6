//! Why a request is refused.

use crate::schema::*;

crate::values! {
    /// TS 24.301 9.9.3.9.
    emm_cause {
        IMSI_UNKNOWN_IN_HSS = 2 "IMSI unknown in HSS",
        ILLEGAL_UE = 3 "Illegal UE",
        IMEI_NOT_ACCEPTED = 5 "IMEI not accepted",
        ILLEGAL_ME = 6 "Illegal ME",
        EPS_SERVICES_NOT_ALLOWED = 7 "EPS services not allowed",
        _ = 8 "EPS services and non-EPS services not allowed",
        UE_IDENTITY_CANNOT_BE_DERIVED = 9 "UE identity cannot be derived by the network",
        IMPLICITLY_DETACHED = 10 "Implicitly detached",
        PLMN_NOT_ALLOWED = 11 "PLMN not allowed",
        TRACKING_AREA_NOT_ALLOWED = 12 "Tracking Area not allowed",
        _ = 13 "Roaming not allowed in this tracking area",
        _ = 14 "EPS services not allowed in this PLMN",
        NO_SUITABLE_CELLS_IN_TRACKING_AREA = 15 "No Suitable Cells In tracking area",
        MSC_TEMPORARILY_NOT_REACHABLE = 16 "MSC temporarily not reachable",
        NETWORK_FAILURE = 17 "Network failure",
        CS_DOMAIN_NOT_AVAILABLE = 18 "CS domain not available",
        ESM_FAILURE = 19 "ESM failure",
        MAC_FAILURE = 20 "MAC failure",
        SYNCH_FAILURE = 21 "Synch failure",
        CONGESTION = 22 "Congestion",
        UE_SECURITY_CAPABILITIES_MISMATCH = 23 "UE security capabilities mismatch",
        SECURITY_MODE_REJECTED = 24 "Security mode rejected, unspecified",
        NOT_AUTHORIZED_FOR_THIS_CSG = 25 "Not authorized for this CSG",
        NON_EPS_AUTHENTICATION_UNACCEPTABLE = 26 "Non-EPS authentication unacceptable",
        REDIRECTION_TO_5GCN_REQUIRED = 31 "Redirection to 5GCN required",
        _ = 35 "Requested service option not authorized in this PLMN",
        _ = 36 "IAB-node operation not authorized",
        CS_SERVICE_TEMPORARILY_NOT_AVAILABLE = 39 "CS service temporarily not available",
        NO_EPS_BEARER_CONTEXT_ACTIVATED = 40 "No EPS bearer context activated",
        SEVERE_NETWORK_FAILURE = 42 "Severe network failure",
        _ = 78 "PLMN not allowed to operate at the present UE location",
        _ = 80 "Disaster roaming for the determined PLMN with disaster condition not allowed",
        _ = 83 "Procedure cannot be completed due to unavailable feeder link while MME is operating in S&F mode",
        SEMANTICALLY_INCORRECT_MESSAGE = 95 "Semantically incorrect message",
        INVALID_MANDATORY_INFORMATION = 96 "Invalid mandatory information",
        MESSAGE_TYPE_NON_EXISTENT = 97 "Message type non-existent or not implemented",
        MESSAGE_TYPE_NOT_COMPATIBLE = 98 "Message type not compatible with the protocol state",
        IE_NON_EXISTENT = 99 "Information element non-existent or not implemented",
        CONDITIONAL_IE_ERROR = 100 "Conditional IE error",
        MESSAGE_NOT_COMPATIBLE = 101 "Message not compatible with the protocol state",
        PROTOCOL_ERROR = 111 "Protocol error, unspecified",
    }
    /// TS 24.301 9.9.4.4.
    esm_cause {
        OPERATOR_DETERMINED_BARRING = 8 "Operator Determined Barring",
        INSUFFICIENT_RESOURCES = 26 "Insufficient resources",
        MISSING_OR_UNKNOWN_APN = 27 "Missing or unknown APN",
        UNKNOWN_PDN_TYPE = 28 "Unknown PDN type",
        USER_AUTHENTICATION_FAILED = 29 "User authentication or authorization failed",
        REJECTED_BY_GATEWAY = 30 "Request rejected by Serving GW or PDN GW",
        REQUEST_REJECTED = 31 "Request rejected, unspecified",
        SERVICE_OPTION_NOT_SUPPORTED = 32 "Service option not supported",
        REQUESTED_SERVICE_OPTION_NOT_SUBSCRIBED = 33 "Requested service option not subscribed",
        SERVICE_OPTION_TEMPORARILY_OUT_OF_ORDER = 34 "Service option temporarily out of order",
        PTI_ALREADY_IN_USE = 35 "PTI already in use",
        REGULAR_DEACTIVATION = 36 "Regular deactivation",
        EPS_QOS_NOT_ACCEPTED = 37 "EPS QoS not accepted",
        NETWORK_FAILURE = 38 "Network failure",
        REACTIVATION_REQUESTED = 39 "Reactivation requested",
        SEMANTIC_ERROR_IN_THE_TFT_OPERATION = 41 "Semantic error in the TFT operation",
        SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION = 42 "Syntactical error in the TFT operation",
        INVALID_EPS_BEARER_IDENTITY = 43 "Invalid EPS bearer identity",
        SEMANTIC_ERRORS_IN_PACKET_FILTERS = 44 "Semantic errors in packet filter(s)",
        SYNTACTICAL_ERRORS_IN_PACKET_FILTERS = 45 "Syntactical errors in packet filter(s)",
        PTI_MISMATCH = 47 "PTI mismatch",
        LAST_PDN_DISCONNECTION_NOT_ALLOWED = 49 "Last PDN disconnection not allowed",
        PDN_TYPE_IPV4_ONLY_ALLOWED = 50 "PDN type IPv4 only allowed",
        PDN_TYPE_IPV6_ONLY_ALLOWED = 51 "PDN type IPv6 only allowed",
        SINGLE_ADDRESS_BEARERS_ONLY_ALLOWED = 52 "Single address bearers only allowed",
        ESM_INFORMATION_NOT_RECEIVED = 53 "ESM information not received",
        PDN_CONNECTION_DOES_NOT_EXIST = 54 "PDN connection does not exist",
        MULTIPLE_PDN_CONNECTIONS_NOT_ALLOWED = 55 "Multiple PDN connections for a given APN not allowed",
        COLLISION_WITH_NETWORK_INITIATED_REQUEST = 56 "Collision with network initiated request",
        PDN_TYPE_IPV4V6_ONLY_ALLOWED = 57 "PDN type IPv4v6 only allowed",
        PDN_TYPE_NON_IP_ONLY_ALLOWED = 58 "PDN type non IP only allowed",
        UNSUPPORTED_QCI_VALUE = 59 "Unsupported QCI value",
        BEARER_HANDLING_NOT_SUPPORTED = 60 "Bearer handling not supported",
        PDN_TYPE_ETHERNET_ONLY_ALLOWED = 61 "PDN type Ethernet only allowed",
        MAXIMUM_NUMBER_OF_EPS_BEARERS_REACHED = 65 "Maximum number of EPS bearers reached",
        _ = 66 "Requested APN not supported in current RAT and PLMN combination",
        INVALID_PTI_VALUE = 81 "Invalid PTI value",
        SEMANTICALLY_INCORRECT_MESSAGE = 95 "Semantically incorrect message",
        INVALID_MANDATORY_INFORMATION = 96 "Invalid mandatory information",
        MESSAGE_TYPE_NON_EXISTENT = 97 "Message type non-existent or not implemented",
        MESSAGE_TYPE_NOT_COMPATIBLE = 98 "Message type not compatible with the protocol state",
        IE_NON_EXISTENT = 99 "Information element non-existent or not implemented",
        CONDITIONAL_IE_ERROR = 100 "Conditional IE error",
        MESSAGE_NOT_COMPATIBLE = 101 "Message not compatible with the protocol state",
        PROTOCOL_ERROR = 111 "Protocol error, unspecified",
        _ = 112 "APN restriction value incompatible with active EPS bearer context",
        MULTIPLE_ACCESSES_NOT_ALLOWED = 113 "Multiple accesses to a PDN connection not allowed",
    }
}

pub static EMM_CAUSE: Ie<u64> = uint("EMM cause", 8)
    .names(emm_cause::NAMES)
    .initial(emm_cause::PROTOCOL_ERROR)
    .clause("TS 24.301 9.9.3.9")
    .about("Why a mobility procedure failed; it decides whether and where the UE tries again.");
pub static ESM_CAUSE: Ie<u64> = uint("ESM cause", 8)
    .names(esm_cause::NAMES)
    .initial(esm_cause::PROTOCOL_ERROR)
    .clause("TS 24.301 9.9.4.4")
    .about("Why a PDN connection or a bearer is refused, narrowed or released.");
