//! Causes from one interface as another gives them. Where a table offers several, the first is taken.

use handover_wire::diameter::{Outcome, experimental_result, result_code};
use handover_wire::gtpv2::cause as gtp;
use handover_wire::naseps::{emm_cause, esm_cause as esm};

const EPS_SERVICES_NOT_ALLOWED: u64 = 7;
const EPS_AND_NON_EPS_SERVICES_NOT_ALLOWED: u64 = 8;
const EPS_SERVICES_NOT_ALLOWED_IN_THIS_PLMN: u64 = 14;
const APN_RESTRICTION_INCOMPATIBLE: u64 = 112;
/// Values of Error-Diagnostic (TS 29.272 7.3.128).
const NO_GPRS_DATA_SUBSCRIBED: u64 = 1;
const ODB_ALL_APN: u64 = 2;
const ODB_HPLMN_APN: u64 = 3;
const ODB_VPLMN_APN: u64 = 4;

/// TS 29.274 Table C.1.
pub(super) fn esm_for_gtp(cause: u64, is_handover: bool) -> u64 {
    match cause {
        gtp::CONTEXT_NOT_FOUND if is_handover => esm::PDN_CONNECTION_DOES_NOT_EXIST,
        gtp::SERVICE_NOT_SUPPORTED | gtp::PREFERRED_PDN_TYPE_NOT_SUPPORTED => {
            esm::SERVICE_OPTION_NOT_SUPPORTED
        }
        gtp::SYSTEM_FAILURE
        | gtp::NO_RESOURCES_AVAILABLE
        | gtp::NO_MEMORY_AVAILABLE
        | gtp::REMOTE_PEER_NOT_RESPONDING => esm::SERVICE_OPTION_TEMPORARILY_OUT_OF_ORDER,
        gtp::SEMANTIC_ERRORS_IN_PACKET_FILTER => esm::SEMANTIC_ERRORS_IN_PACKET_FILTERS,
        gtp::SYNTACTIC_ERRORS_IN_PACKET_FILTER => esm::SYNTACTICAL_ERRORS_IN_PACKET_FILTERS,
        gtp::MISSING_OR_UNKNOWN_APN => esm::MISSING_OR_UNKNOWN_APN,
        gtp::ALL_DYNAMIC_ADDRESSES_ARE_OCCUPIED
        | gtp::APN_CONGESTION
        | gtp::GTP_C_ENTITY_CONGESTION => esm::INSUFFICIENT_RESOURCES,
        gtp::USER_AUTHENTICATION_FAILED => esm::USER_AUTHENTICATION_FAILED,
        gtp::APN_ACCESS_DENIED_NO_SUBSCRIPTION => esm::REQUESTED_SERVICE_OPTION_NOT_SUBSCRIBED,
        gtp::SEMANTIC_ERROR_IN_THE_TAD_OPERATION => esm::SEMANTIC_ERROR_IN_THE_TFT_OPERATION,
        gtp::SYNTACTIC_ERROR_IN_THE_TAD_OPERATION => esm::SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION,
        gtp::COLLISION_WITH_NETWORK_INITIATED_REQUEST => {
            esm::COLLISION_WITH_NETWORK_INITIATED_REQUEST
        }
        gtp::APN_RESTRICTION_INCOMPATIBLE => APN_RESTRICTION_INCOMPATIBLE,
        gtp::BEARER_HANDLING_NOT_SUPPORTED => esm::BEARER_HANDLING_NOT_SUPPORTED,
        gtp::MULTIPLE_PDN_CONNECTIONS_FOR_A_GIVEN_APN_NOT_ALLOWED => {
            esm::MULTIPLE_PDN_CONNECTIONS_NOT_ALLOWED
        }
        gtp::MULTIPLE_ACCESSES_TO_A_PDN_CONNECTION_NOT_ALLOWED => {
            esm::MULTIPLE_ACCESSES_NOT_ALLOWED
        }
        _ => esm::REJECTED_BY_GATEWAY,
    }
}

/// TS 29.274 Table C.2.
pub(super) fn esm_for_acceptance(cause: u64, has_ipv4: bool) -> Option<u64> {
    match cause {
        gtp::NEW_PDN_TYPE_DUE_TO_NETWORK_PREFERENCE if has_ipv4 => {
            Some(esm::PDN_TYPE_IPV4_ONLY_ALLOWED)
        }
        gtp::NEW_PDN_TYPE_DUE_TO_NETWORK_PREFERENCE => Some(esm::PDN_TYPE_IPV6_ONLY_ALLOWED),
        gtp::NEW_PDN_TYPE_DUE_TO_SINGLE_ADDRESS_BEARER_ONLY => {
            Some(esm::SINGLE_ADDRESS_BEARERS_ONLY_ALLOWED)
        }
        _ => None,
    }
}

/// TS 29.274 Table C.4.
pub(super) fn gtp_for_esm(cause: u64) -> u64 {
    match cause {
        esm::INSUFFICIENT_RESOURCES => gtp::NO_RESOURCES_AVAILABLE,
        esm::SEMANTIC_ERROR_IN_THE_TFT_OPERATION => gtp::SEMANTIC_ERROR_IN_THE_TFT_OPERATION,
        esm::SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION => gtp::SYNTACTIC_ERROR_IN_THE_TFT_OPERATION,
        esm::INVALID_EPS_BEARER_IDENTITY => gtp::CONTEXT_NOT_FOUND,
        esm::SEMANTIC_ERRORS_IN_PACKET_FILTERS => gtp::SEMANTIC_ERRORS_IN_PACKET_FILTER,
        esm::SYNTACTICAL_ERRORS_IN_PACKET_FILTERS => gtp::SYNTACTIC_ERRORS_IN_PACKET_FILTER,
        esm::REQUEST_REJECTED | esm::PTI_MISMATCH | esm::INVALID_PTI_VALUE => gtp::REQUEST_REJECTED,
        _ => gtp::UE_REFUSES,
    }
}

/// TS 29.272 Table A.1. Modelling choice: no answer is a network failure, so that the UE tries again.
pub(super) fn emm_for_s6a(result: Option<Outcome>, diagnostic: Option<u64>) -> u64 {
    use {experimental_result::*, result_code::*};
    match result {
        Some(Outcome::ThreeGpp(USER_UNKNOWN)) => EPS_AND_NON_EPS_SERVICES_NOT_ALLOWED,
        Some(Outcome::ThreeGpp(ROAMING_NOT_ALLOWED)) => match diagnostic {
            Some(ODB_ALL_APN) => emm_cause::NO_SUITABLE_CELLS_IN_TRACKING_AREA,
            Some(ODB_HPLMN_APN | ODB_VPLMN_APN) => EPS_SERVICES_NOT_ALLOWED_IN_THIS_PLMN,
            _ => emm_cause::PLMN_NOT_ALLOWED,
        },
        Some(Outcome::ThreeGpp(UNKNOWN_EPS_SUBSCRIPTION))
            if diagnostic == Some(NO_GPRS_DATA_SUBSCRIBED) =>
        {
            EPS_SERVICES_NOT_ALLOWED
        }
        Some(Outcome::ThreeGpp(UNKNOWN_EPS_SUBSCRIPTION | RAT_NOT_ALLOWED))
        | Some(Outcome::Base(AUTHORIZATION_REJECTED | UNABLE_TO_DELIVER | REALM_NOT_SERVED)) => {
            emm_cause::NO_SUITABLE_CELLS_IN_TRACKING_AREA
        }
        _ => emm_cause::NETWORK_FAILURE,
    }
}
