//! The IEs of registration, service request and NAS transport.

use super::NAS_5GS;
use crate::nas::timer::{GPRS_TIMER, GPRS_TIMER_3};
use crate::naseps::NAS_EPS;
use crate::schema::*;

crate::values! {
    /// TS 24.501 Table 9.11.3.7.1.
    registration_type {
        INITIAL = 1 "initial registration", MOBILITY = 2 "mobility registration updating",
        PERIODIC = 3 "periodic registration updating", EMERGENCY = 4 "emergency registration",
        _ = 5 "SNPN onboarding registration", _ = 6 "disaster roaming mobility registration updating",
        _ = 7 "disaster roaming initial registration",
    }
    /// TS 24.501 9.11.2.1A, 9.11.3.6 and 9.11.3.20.
    access_type { THREE_GPP = 1 "3GPP access", NON_3GPP = 2 "Non-3GPP access", BOTH = 3 "3GPP access and non-3GPP access" }
    /// TS 24.501 Table 9.11.3.50.1.
    service_type {
        SIGNALLING = 0 "signalling", DATA = 1 "data", MOBILE_TERMINATED = 2 "mobile terminated services",
        _ = 3 "emergency services", _ = 4 "emergency services fallback", _ = 5 "high priority access",
        _ = 6 "elevated signalling",
    }
    /// TS 24.501 Table 9.11.3.47.1.
    request_type {
        INITIAL_REQUEST = 1 "initial request", EXISTING_PDU_SESSION = 2 "existing PDU session",
        INITIAL_EMERGENCY_REQUEST = 3 "initial emergency request",
        EXISTING_EMERGENCY_PDU_SESSION = 4 "existing emergency PDU session",
        MODIFICATION_REQUEST = 5 "modification request", MA_PDU_REQUEST = 6 "MA PDU request", RESERVED = 7 "reserved",
    }
    /// TS 24.501 Table 9.11.3.40.1.
    payload_container_type {
        N1_SM_INFORMATION = 1 "N1 SM information", _ = 2 "SMS",
        _ = 3 "LTE Positioning Protocol (LPP) message container", _ = 4 "SOR transparent container",
        _ = 5 "UE policy container", _ = 6 "UE parameters update transparent container",
        _ = 7 "Location services message container", _ = 8 "CIoT user data container",
        _ = 9 "Service-level-AA container", _ = 10 "Event notification", _ = 11 "UPP-CMI container",
        _ = 12 "SLPP message container", _ = 15 "Multiple payloads",
    }
    /// TS 24.501 9.11.3.55.
    usage_setting { VOICE_CENTRIC = 0 "voice centric", DATA_CENTRIC = 1 "data centric" }
    /// TS 24.501 Table 9.11.3.31A.1.
    ma_pdu_session_information { _ = 0 "No additional information", UPGRADE_ALLOWED = 1 "MA PDU session network upgrade is allowed" }
}

pub static FOLLOW_ON_REQUEST: Ie<bool> =
    flag("FOR").about("The UE has more to send, so the connection is to be kept.");
pub static REGISTRATION_TYPE: Ie<u64> = record(
    "5GS registration type",
    &[
        one(&FOLLOW_ON_REQUEST),
        one(&uint("5GS registration type value", 3).names(registration_type::NAMES).initial(1))
            .principal(),
    ],
)
.clause("TS 24.501 9.11.3.7")
.about("Whether the UE starts afresh or brings a context with it.")
.read_as();

pub static REGISTRATION_RESULT: Ie<u64> = record(
    "5GS registration result",
    &[
        one(&spare(1)),
        one(&flag("Disaster roaming registration result value")),
        one(&flag("Emergency registered")),
        one(&flag("NSSAA Performed")),
        one(&flag("SMS allowed")),
        one(&uint("5GS registration result value", 3).names(access_type::NAMES).initial(1))
            .principal(),
    ],
)
.clause("TS 24.501 9.11.3.6")
.about("The accesses over which the UE is registered.")
.read_as();

pub static SWITCH_OFF: Ie<bool> = flag("Switch off");
pub static RE_REGISTRATION_REQUIRED: Ie<bool> = flag("Re-registration required");
/// Reads as an [`access_type`].
pub static DEREGISTRATION_TYPE: Ie<u64> = record(
    "De-registration type",
    &[
        one(&SWITCH_OFF),
        one(&RE_REGISTRATION_REQUIRED),
        one(&uint("Access type", 2).names(access_type::NAMES).initial(1)).principal(),
    ],
)
.clause("TS 24.501 9.11.3.20")
.read_as();

pub static ACCESS_TYPE: Ie<u64> = record(
    "Access type",
    &[
        one(&spare(2)),
        one(&uint("Access type value", 2).names(access_type::NAMES.split_at(2).0).initial(1)),
    ],
)
.clause("TS 24.501 9.11.2.1A")
.read_as();

pub static SERVICE_TYPE: Ie<u64> = uint("Service type", 4)
    .names(service_type::NAMES)
    .clause("TS 24.501 9.11.3.50")
    .about("Why the UE asks for a connection.");

pub static S1_MODE: Ie<bool> =
    flag("S1 mode").about("The UE supports EPC NAS, so it can be moved to EPS.");
pub static HO_ATTACH: Ie<bool> =
    flag("HO attach").about("The UE can attach to EPS with request type \"handover\".");
pub static MM_CAPABILITY: Ie<Parts> = record(
    "5GMM capability",
    &[
        one(&flag("SGC")),
        one(&flag("5G-IPHC-CP CIoT")),
        one(&flag("N3 data")),
        one(&flag("5G-CP CIoT")),
        one(&flag("RestrictEC")),
        one(&flag("LPP")),
        one(&HO_ATTACH),
        one(&S1_MODE),
        optional(&FURTHER_OCTETS),
    ],
)
.clause("TS 24.501 9.11.3.1")
.about("What the UE can do in mobility management.");

pub(super) static FURTHER_OCTETS: Ie<Vec<u8>> = bytes("Further octets");

pub static IWK_N26: Ie<bool> = flag("IWK N26").about("Set when the network interworks with EPS without N26, so that the UE moves its sessions itself.");
pub static IMS_VOPS_3GPP: Ie<bool> = flag("IMS-VoPS-3GPP")
    .about("IMS voice is supported over 3GPP access, if need be by EPS fallback.");
pub static IMS_VOPS_N3GPP: Ie<bool> =
    flag("IMS-VoPS-N3GPP").about("IMS voice is supported over non-3GPP access.");
pub static ATS_IND: Ie<bool> =
    flag("ATS-IND").about("The network supports ATSSS, so the UE may ask for an MA PDU session.");

const EMERGENCY_SUPPORT: Names =
    &[(0, "not supported"), (1, "in NR only"), (2, "in E-UTRA only"), (3, "in NR and E-UTRA")];

/// Each optional octet holds the next, so that setting a bit adds the octets before it.
pub static NETWORK_FEATURE_SUPPORT: Ie<Parts> = record(
    "5GS network feature support",
    &[
        one(&flag("MPSI")),
        one(&IWK_N26),
        one(&uint("EMF", 2).names(EMERGENCY_SUPPORT)),
        one(&uint("EMC", 2).names(EMERGENCY_SUPPORT)),
        one(&IMS_VOPS_N3GPP),
        one(&IMS_VOPS_3GPP),
        optional(&FEATURES_OCTET_4),
    ],
)
.clause("TS 24.501 9.11.3.5")
.about("What the network offers: voice, interworking with EPS, ATSSS.");

static FEATURES_OCTET_4: Ie<Parts> = record(
    "From octet 4",
    &[
        one(&flag("5G-UP CIoT")),
        one(&flag("5G-IPHC-CP CIoT")),
        one(&flag("N3 data")),
        one(&flag("5G-CP CIoT")),
        one(&uint("RestrictEC", 2)),
        one(&flag("MCSI")),
        one(&flag("EMCN3")),
        optional(&FEATURES_OCTET_5),
    ],
);

static FEATURES_OCTET_5: Ie<Parts> = record(
    "From octet 5",
    &[
        one(&flag("UN-PER")),
        one(&flag("PR")),
        one(&flag("RPR")),
        one(&flag("PIV")),
        one(&flag("NCR")),
        one(&flag("5G-EHC-CP CIoT")),
        one(&ATS_IND),
        one(&flag("5G-LCS")),
        optional(&FURTHER_OCTETS),
    ],
);

pub static N1_MODE_REG: Ie<bool> = flag("N1 mode reg").about("The UE is registered in 5GS.");
pub static S1_MODE_REG: Ie<bool> = flag("S1 mode reg").about("The UE is registered in EPS.");
pub static UE_STATUS: Ie<Parts> =
    record("UE status", &[one(&spare(6)), one(&N1_MODE_REG), one(&S1_MODE_REG)])
        .clause("TS 24.501 9.11.3.56")
        .about("Tells the AMF that the UE comes from EPS.");

pub static USAGE_SETTING: Ie<u64> = record(
    "UE's usage setting",
    &[one(&spare(7)), one(&uint("Usage setting value", 1).names(usage_setting::NAMES))],
)
.clause("TS 24.501 9.11.3.55")
.about("A voice centric UE leaves a network that cannot give it voice.")
.read_as();

pub static UPDATE_TYPE: Ie<Parts> = record(
    "5GS update type",
    &[
        one(&spare(2)),
        one(&uint("EPS-PNB-CIoT", 2)),
        one(&uint("5GS-PNB-CIoT", 2)),
        one(&flag("NG-RAN-RCU")),
        one(&flag("SMS requested")),
    ],
)
.clause("TS 24.501 9.11.3.9A");

pub static MICO_INDICATION: Ie<Parts> =
    record("MICO indication", &[one(&spare(2)), one(&flag("SPRTI")), one(&flag("RAAI"))])
        .clause("TS 24.501 9.11.3.31");
pub static NETWORK_SLICING_INDICATION: Ie<Parts> = record(
    "Network slicing indication",
    &[one(&spare(2)), one(&flag("DCNI")), one(&flag("NSSCI"))],
)
.clause("TS 24.501 9.11.3.36");

pub static REGISTRATION_REQUESTED: Ie<bool> = flag("RED").about("The UE is to register again.");
pub static ACKNOWLEDGEMENT_REQUESTED: Ie<bool> = flag("ACK").about("The UE is to answer.");
pub static CONFIGURATION_UPDATE_INDICATION: Ie<Parts> = record(
    "Configuration update indication",
    &[one(&spare(2)), one(&REGISTRATION_REQUESTED), one(&ACKNOWLEDGEMENT_REQUESTED)],
)
.clause("TS 24.501 9.11.3.18");

static DRX: [Member; 2] = [
    one(&spare(4)),
    one(&uint("DRX value", 4).names(&[
        (0, "not specified"),
        (1, "T 32"),
        (2, "T 64"),
        (3, "T 128"),
        (4, "T 256"),
    ])),
];
pub static REQUESTED_DRX_PARAMETERS: Ie<u64> =
    record("Requested DRX parameters", &DRX).clause("TS 24.501 9.11.3.2A").read_as();
pub static NEGOTIATED_DRX_PARAMETERS: Ie<u64> =
    record("Negotiated DRX parameters", &DRX).clause("TS 24.501 9.11.3.2A").read_as();

const fn timer_2(name: &'static str) -> Ie<Parts> {
    record(name, &GPRS_TIMER).clause("TS 24.501 9.11.2.4")
}

const fn timer_3(name: &'static str) -> Ie<Parts> {
    record(name, &GPRS_TIMER_3).clause("TS 24.501 9.11.2.5")
}

pub static T3324_VALUE: Ie<Parts> = timer_3("T3324 value");
pub static T3346_VALUE: Ie<Parts> =
    timer_2("T3346 value").about("How long the UE stays away from a congested network.");
pub static T3447_VALUE: Ie<Parts> = timer_3("T3447 value");
pub static T3448_VALUE: Ie<Parts> = timer_2("T3448 value");
pub static T3502_VALUE: Ie<Parts> =
    timer_2("T3502 value").about("How long the UE waits after five failed registrations.");
pub static T3512_VALUE: Ie<Parts> =
    timer_3("T3512 value").about("The interval of periodic registration.");
pub static NON_3GPP_DEREGISTRATION_TIMER: Ie<Parts> =
    timer_2("Non-3GPP de-registration timer value");
pub static BACK_OFF_TIMER_VALUE: Ie<Parts> =
    timer_3("Back-off timer value").about("How long the UE waits before it asks again.");

const fn network_name(name: &'static str) -> Ie<Vec<u8>> {
    bytes(name).clause("TS 24.501 9.11.3.35")
}

pub static FULL_NAME_FOR_NETWORK: Ie<Vec<u8>> = network_name("Full name for network");
pub static SHORT_NAME_FOR_NETWORK: Ie<Vec<u8>> = network_name("Short name for network");
pub static LOCAL_TIME_ZONE: Ie<u64> = hex("Local time zone", 8).clause("TS 24.501 9.11.3.52");
pub static UNIVERSAL_TIME_AND_LOCAL_TIME_ZONE: Ie<Parts> = record(
    "Universal time and local time zone",
    &[one(&digits("Universal time").size(6, 6).about("YYMMDDhhmmss.")), one(&hex("Time zone", 8))],
)
.clause("TS 24.501 9.11.3.53");
pub static NETWORK_DAYLIGHT_SAVING_TIME: Ie<u64> = record(
    "Network daylight saving time",
    &[one(&spare(6)), one(&uint("Adjustment", 2).unit("h"))],
)
.clause("TS 24.501 9.11.3.19")
.read_as();

pub static NAS_MESSAGE_CONTAINER: Ie<Vec<u8>> =
    container("NAS message container", Carries::Always(Content::Any(&NAS_5GS)))
        .clause("TS 24.501 9.11.3.33")
        .about("The whole initial message, with the IEs that may not be sent in the clear.");
pub static EPS_NAS_MESSAGE_CONTAINER: Ie<Vec<u8>> =
    container("EPS NAS message container", Carries::Always(Content::Any(&NAS_EPS)))
        .clause("TS 24.501 9.11.3.24")
        .about("A protected EPS message, by which the old MME verifies the UE.");

pub static PAYLOAD_CONTAINER_TYPE: Ie<u64> = uint("Payload container type", 4)
    .names(payload_container_type::NAMES)
    .initial(payload_container_type::N1_SM_INFORMATION)
    .clause("TS 24.501 9.11.3.40")
    .about("Tells the receiver where the payload goes.");
pub static PAYLOAD_CONTAINER: Ie<Vec<u8>> = container(
    "Payload container",
    Carries::Chosen(|root, _| {
        let is_5gsm =
            root.get(&PAYLOAD_CONTAINER_TYPE)? == payload_container_type::N1_SM_INFORMATION;
        is_5gsm.then_some(Content::Any(&NAS_5GS))
    }),
)
.size(1, 65_535)
.clause("TS 24.501 9.11.3.39")
.about("What the AMF passes on without reading it.");

pub static OLD_PDU_SESSION_ID: Ie<u64> = uint("Old PDU session ID", 8)
    .clause("TS 24.501 9.11.3.41")
    .about("The session that the new one replaces, in SSC mode 3.");
pub static REQUEST_TYPE: Ie<u64> = record(
    "Request type",
    &[one(&spare(1)), one(&uint("Request type value", 3).names(request_type::NAMES).initial(1))],
)
.clause("TS 24.501 9.11.3.47")
.about("Whether the UE wants a new session, or moves one that it has to this access.")
.read_as();
pub static MA_PDU_SESSION_INFORMATION: Ie<u64> = uint("MA PDU session information", 4)
    .names(ma_pdu_session_information::NAMES)
    .clause("TS 24.501 9.11.3.31A");
