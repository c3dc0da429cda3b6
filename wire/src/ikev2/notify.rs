//! Notify payloads (RFC 7296 3.10), with those of TS 24.302 and TS 24.502.
//!
//! A status that nodes act on is a payload with its own name. Errors, and every other status, are a [`NOTIFY`].
//! The 3GPP numbers agree with Wireshark's and the layouts with open implementations; they are
//! unconfirmed against the text of the two specifications.

use std::net::IpAddr;

use super::proposals::{PROTOCOL_ID, SPI_SIZE, child_spi, other_spi};
use crate::nas::{eps_qos, pco, tft, timer};
use crate::nas5gs;
use crate::schema::*;
use crate::tree::Field;

crate::values! {
    /// RFC 7296 3.10.1 and the IANA registry; TS 24.302 8.1.2.2 and 8.1.2.3; TS 24.502 9.2.4.
    notify_type {
        UNSUPPORTED_CRITICAL_PAYLOAD = 1 "UNSUPPORTED_CRITICAL_PAYLOAD", INVALID_IKE_SPI = 4 "INVALID_IKE_SPI",
        INVALID_MAJOR_VERSION = 5 "INVALID_MAJOR_VERSION", INVALID_SYNTAX = 7 "INVALID_SYNTAX",
        INVALID_MESSAGE_ID = 9 "INVALID_MESSAGE_ID", INVALID_SPI = 11 "INVALID_SPI",
        NO_PROPOSAL_CHOSEN = 14 "NO_PROPOSAL_CHOSEN", INVALID_KE_PAYLOAD = 17 "INVALID_KE_PAYLOAD",
        AUTHENTICATION_FAILED = 24 "AUTHENTICATION_FAILED", _ = 34 "SINGLE_PAIR_REQUIRED",
        NO_ADDITIONAL_SAS = 35 "NO_ADDITIONAL_SAS", INTERNAL_ADDRESS_FAILURE = 36 "INTERNAL_ADDRESS_FAILURE",
        FAILED_CP_REQUIRED = 37 "FAILED_CP_REQUIRED", TS_UNACCEPTABLE = 38 "TS_UNACCEPTABLE", _ = 39 "INVALID_SELECTORS",
        _ = 40 "UNACCEPTABLE_ADDRESSES", _ = 41 "UNEXPECTED_NAT_DETECTED", _ = 42 "USE_ASSIGNED_HoA",
        TEMPORARY_FAILURE = 43 "TEMPORARY_FAILURE", CHILD_SA_NOT_FOUND = 44 "CHILD_SA_NOT_FOUND",
        PDN_CONNECTION_REJECTION = 8192 "PDN_CONNECTION_REJECTION", MAX_CONNECTION_REACHED = 8193 "MAX_CONNECTION_REACHED",
        SEMANTIC_ERROR_IN_THE_TFT_OPERATION = 8241 "SEMANTIC_ERROR_IN_THE_TFT_OPERATION",
        SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION = 8242 "SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION",
        SEMANTIC_ERRORS_IN_PACKET_FILTERS = 8244 "SEMANTIC_ERRORS_IN_PACKET_FILTERS",
        SYNTACTICAL_ERRORS_IN_PACKET_FILTERS = 8245 "SYNTACTICAL_ERRORS_IN_PACKET_FILTERS",
        NON_3GPP_ACCESS_TO_EPC_NOT_ALLOWED = 9000 "NON_3GPP_ACCESS_TO_EPC_NOT_ALLOWED", USER_UNKNOWN = 9001 "USER_UNKNOWN",
        NO_APN_SUBSCRIPTION = 9002 "NO_APN_SUBSCRIPTION", AUTHORIZATION_REJECTED = 9003 "AUTHORIZATION_REJECTED",
        _ = 9006 "ILLEGAL_ME", NETWORK_FAILURE = 10500 "NETWORK_FAILURE", RAT_TYPE_NOT_ALLOWED = 11001 "RAT_TYPE_NOT_ALLOWED",
        _ = 11005 "IMEI_NOT_ACCEPTED", PLMN_NOT_ALLOWED = 11011 "PLMN_NOT_ALLOWED",
        _ = 11055 "UNAUTHENTICATED_EMERGENCY_NOT_SUPPORTED", CONGESTION = 15500 "CONGESTION",
        _ = 16385 "SET_WINDOW_SIZE", _ = 16386 "ADDITIONAL_TS_POSSIBLE", _ = 16387 "IPCOMP_SUPPORTED",
        NAT_DETECTION_SOURCE_IP = 16388 "NAT_DETECTION_SOURCE_IP", NAT_DETECTION_DESTINATION_IP = 16389 "NAT_DETECTION_DESTINATION_IP",
        _ = 16390 "COOKIE", _ = 16391 "USE_TRANSPORT_MODE", _ = 16392 "HTTP_CERT_LOOKUP_SUPPORTED",
        _ = 16394 "ESP_TFC_PADDING_NOT_SUPPORTED", _ = 16395 "NON_FIRST_FRAGMENTS_ALSO", _ = 16397 "ADDITIONAL_IP4_ADDRESS",
        _ = 16398 "ADDITIONAL_IP6_ADDRESS", _ = 16399 "NO_ADDITIONAL_ADDRESSES", _ = 16400 "UPDATE_SA_ADDRESSES",
        _ = 16401 "COOKIE2", _ = 16402 "NO_NATS_ALLOWED", _ = 16403 "AUTH_LIFETIME", _ = 16404 "MULTIPLE_AUTH_SUPPORTED",
        _ = 16405 "ANOTHER_AUTH_FOLLOWS", _ = 16406 "REDIRECT_SUPPORTED", _ = 16407 "REDIRECT", _ = 16408 "REDIRECTED_FROM",
        _ = 16418 "CHILDLESS_IKEV2_SUPPORTED", _ = 16420 "IKEV2_MESSAGE_ID_SYNC_SUPPORTED",
        _ = 16430 "IKEV2_FRAGMENTATION_SUPPORTED", _ = 16431 "SIGNATURE_HASH_ALGORITHMS",
        _ = 41101 "DEVICE_IDENTITY", _ = 41112 "EMERGENCY_SUPPORT", _ = 41134 "EMERGENCY_CALL_NUMBERS",
        _ = 41288 "NBIFOM_GENERIC_CONTAINER", _ = 41304 "P-CSCF_RESELECTION_SUPPORT", _ = 41501 "PTI",
        _ = 42015 "EXTENDED_EPS_QOS", _ = 42095 "EXTENDED_APN_AMBR", _ = 55507 "N3GPP_BACKOFF_TIMER",
    }
}

/// RFC 7296 3.10.1: the types below it are errors.
const FIRST_STATUS: u64 = 16384;

/// The type of the first error notification in a message.
pub fn notified_error(message: &Field) -> Option<u64> {
    message.values(&NOTIFY).into_iter().find(|notify_type| *notify_type < FIRST_STATUS)
}

pub static NOTIFICATION_DATA: Ie<Vec<u8>> = bytes("Notification Data");
/// Reads as its [`notify_type`]. It repeats: add one with `.and(NOTIFY.of(..))`.
pub static NOTIFY: Ie<u64> = record(
    "Notify",
    &[
        one(&PROTOCOL_ID),
        one(&SPI_SIZE),
        one(&uint("Notify Message Type", 16).names(notify_type::NAMES)).principal(),
        child_spi(),
        other_spi(),
        optional(&NOTIFICATION_DATA),
    ],
)
.clause("RFC 7296 3.10")
.about("An error if its type is below 16384, else a status.")
.read_as();

macro_rules! notifications {
    ($($(#[$doc:meta])* $handle:ident: $type:ty = $code:literal $name:literal, $clause:literal, $about:literal, [$($data:expr),*];)*) => {
        $($(#[$doc])* pub static $handle: Ie<$type> = record(
            $name,
            &[
                one(&PROTOCOL_ID),
                one(&SPI_SIZE),
                one(&uint("Notify Message Type", 16).names(&[($code, $name)]).initial($code).computed()),
                child_spi(),
                other_spi(),
                $($data),*
            ],
        )
        .clause($clause)
        .about($about)
        .read_as();)*

        pub(super) fn described_notification(notify_type: u64) -> Option<&'static Def> {
            match notify_type {
                $($code => Some(&$handle.def),)*
                _ => None,
            }
        }
    };
}

pub static PDU_SESSION_ID: Ie<u64> = uint("PDU Session ID", 8);
static NUMBER_OF_QFIS: Ie<u64> = uint("Number of QFIs", 8).computed();
pub static QFI: Ie<u64> = uint("QFI", 8);
static QOSI: Ie<bool> = flag("QoSI");
pub static DCSI: Ie<bool> = flag("DCSI").about("This is the PDU session's default Child SA.");
static DSCPI: Ie<bool> = flag("DSCPI");
pub static DSCP: Ie<u64> = uint("DSCP", 8);

static QOS_INFO: Ie<Parts> = record(
    "Notification Data",
    &[
        one(&PDU_SESSION_ID),
        one(&NUMBER_OF_QFIS),
        many(&QFI).counted_by(&NUMBER_OF_QFIS),
        one(&spare(5)),
        one(&QOSI),
        one(&DCSI),
        one(&DSCPI),
        one(&DSCP).when(&DSCPI),
        one(&bytes("Additional QoS Information")).when(&QOSI),
    ],
);

pub static BACKOFF_TIMER_VALUE: Ie<Parts> = record("Backoff Timer Value", &timer::GPRS_TIMER_3);
static IPV4_ADDRESS: Ie<IpAddr> = ipv4("IPv4 address");
static IPV6_ADDRESS: Ie<IpAddr> = ipv6("IPv6 address");

/// Data that is one value, after its length.
const fn value<T>(ie: &'static Ie<T>) -> Member {
    one(ie).length(8).principal()
}

notifications! {
    INITIAL_CONTACT: Parts = 16384 "INITIAL_CONTACT", "RFC 7296 2.4", "The sender has no other IKE SA with this peer.", [];
    REKEY_SA: Parts = 16393 "REKEY_SA", "RFC 7296 1.3.3", "Names the Child SA that the new one replaces.", [];
    MOBIKE_SUPPORTED: Parts = 16396 "MOBIKE_SUPPORTED", "RFC 4555", "", [];
    EAP_ONLY_AUTHENTICATION: Parts = 16417 "EAP_ONLY_AUTHENTICATION", "RFC 5998", "EAP alone may authenticate the responder, with no certificate.", [];
    REACTIVATION_REQUESTED_CAUSE: Parts = 40961 "REACTIVATION_REQUESTED_CAUSE", "TS 24.302 8.1.2.3", "The UE is to set the released connection up again.", [];
    BACKOFF_TIMER: Parts = 41041 "BACKOFF_TIMER", "TS 24.302 8.2.9.1", "How long the UE waits before it tries again.", [value(&BACKOFF_TIMER_VALUE)];
    PDN_TYPE_IPV4_ONLY_ALLOWED: Parts = 41050 "PDN_TYPE_IPv4_ONLY_ALLOWED", "TS 24.302 8.1.2.3", "", [];
    PDN_TYPE_IPV6_ONLY_ALLOWED: Parts = 41051 "PDN_TYPE_IPv6_ONLY_ALLOWED", "TS 24.302 8.1.2.3", "", [];
    IKEV2_MULTIPLE_BEARER_PDN_CONNECTIVITY: Parts = 42011 "IKEV2_MULTIPLE_BEARER_PDN_CONNECTIVITY", "TS 24.302", "The UE can keep a Child SA for each bearer.", [];
    /// Comes by itself when a [`eps_qos::EPS_QOS`] is pushed into a message, as do the TFT's and the APN-AMBR's.
    EPS_QOS_NOTIFY: Parts = 42014 "EPS_QOS", "TS 24.302", "The QoS of the bearer that the Child SA serves.", [value(&eps_qos::EPS_QOS)];
    TFT_NOTIFY: Parts = 42017 "TFT", "TS 24.302", "The packet filters of the bearer that the Child SA serves.", [value(&tft::TFT)];
    /// Give it [`PROTOCOL_ID`] ESP and the ePDG's [`SPI`](super::SPI).
    MODIFIED_BEARER: Parts = 42020 "MODIFIED_BEARER", "TS 24.302", "Names the Child SA whose bearer is being changed.", [];
    APN_AMBR_NOTIFY: Parts = 42094 "APN_AMBR", "TS 24.302", "", [value(&eps_qos::APN_AMBR)];
    N1_MODE_CAPABILITY: u64 = 51015 "N1_MODE_CAPABILITY", "TS 24.302 8.2.9.15", "The PDU session ID that the connection will have in 5GS; without it the connection cannot move there.", [value(&PDU_SESSION_ID)];
    /// Reads as its SST; the SD is [`nas5gs::SD`].
    N1_MODE_INFORMATION: u64 = 51115 "N1_MODE_INFORMATION", "TS 24.302 8.2.9.16", "The slice that the connection will have in 5GS.", [value(&nas5gs::S_NSSAI)];
    N1_MODE_S_NSSAI_PLMN_ID: String = 52216 "N1_MODE_S_NSSAI_PLMN_ID", "TS 24.302 8.1.2.3", "The PLMN that the slice belongs to.", [value(&pco::PCO_S_NSSAI_PLMN)];
    FIVE_G_QOS_INFO: Parts = 55501 "5G_QOS_INFO", "TS 24.502 9.3.1", "The PDU session and the QoS flows that the Child SA carries.", [one(&QOS_INFO).length(8)];
    NAS_IP4_ADDRESS: IpAddr = 55502 "NAS_IP4_ADDRESS", "TS 24.502 9.3.1", "Where the UE sends NAS messages, inside the tunnel.", [one(&IPV4_ADDRESS).principal()];
    NAS_IP6_ADDRESS: IpAddr = 55503 "NAS_IP6_ADDRESS", "TS 24.502 9.3.1", "", [one(&IPV6_ADDRESS).principal()];
    UP_IP4_ADDRESS: IpAddr = 55504 "UP_IP4_ADDRESS", "TS 24.502 9.3.1", "Where the UE sends the Child SA's user data, inside the tunnel.", [one(&IPV4_ADDRESS).principal()];
    UP_IP6_ADDRESS: IpAddr = 55505 "UP_IP6_ADDRESS", "TS 24.502 9.3.1", "", [one(&IPV6_ADDRESS).principal()];
    NAS_TCP_PORT: u64 = 55506 "NAS_TCP_PORT", "TS 24.502 9.3.1", "The N3IWF's TCP port for NAS messages.", [one(&uint("Port Number", 16)).principal()];
}
