//! The IEs of EPS mobility management, other than identities and causes.

use super::NAS_EPS;
use super::identity::identity_type;
use crate::nas::capability::eps_security_capability;
use crate::nas::timer::{GPRS_TIMER, GPRS_TIMER_3};
use crate::nas::{Growing, capabilities};
use crate::schema::*;
use crate::tree::{Field, Value};

crate::values! {
    attach_type {
        EPS = 1 "EPS attach", COMBINED = 2 "combined EPS/IMSI attach", _ = 3 "EPS RLOS attach",
        EMERGENCY = 6 "EPS emergency attach", _ = 7 "disaster roaming attach",
    }
    attach_result { EPS_ONLY = 1 "EPS only", COMBINED = 2 "combined EPS/IMSI attach" }
    update_type {
        TA = 0 "TA updating", COMBINED = 1 "combined TA/LA updating",
        COMBINED_WITH_IMSI_ATTACH = 2 "combined TA/LA updating with IMSI attach",
        PERIODIC = 3 "periodic updating", _ = 6 "disaster roaming update",
    }
    update_result {
        TA = 0 "TA updated", COMBINED = 1 "combined TA/LA updated",
        _ = 4 "TA updated and ISR activated", _ = 5 "combined TA/LA updated and ISR activated",
    }
    ue_detach_type { EPS = 1 "EPS detach", IMSI = 2 "IMSI detach", COMBINED = 3 "combined EPS/IMSI detach" }
    network_detach_type {
        REATTACH_REQUIRED = 1 "re-attach required", REATTACH_NOT_REQUIRED = 2 "re-attach not required",
        IMSI = 3 "IMSI detach",
    }
    service_type {
        _ = 0 "mobile originating CS fallback or 1xCS fallback",
        _ = 1 "mobile terminating CS fallback or 1xCS fallback",
        _ = 2 "mobile originating CS fallback emergency call or 1xCS fallback emergency call",
        PACKET_SERVICES = 8 "packet services via S1",
    }
    key_set { NO_KEY = 7 "no key is available" }
    context_type { NATIVE = 0 "native security context", MAPPED = 1 "mapped security context" }
    guti_type { NATIVE = 0 "Native GUTI", MAPPED = 1 "Mapped GUTI" }
    ciphering_algorithm { EEA0 = 0 "EEA0", EEA1 = 1 "128-EEA1", EEA2 = 2 "128-EEA2", EEA3 = 3 "128-EEA3" }
    integrity_algorithm { EIA0 = 0 "EIA0", EIA1 = 1 "128-EIA1", EIA2 = 2 "128-EIA2", EIA3 = 3 "128-EIA3" }
    voice_domain {
        CS_ONLY = 0 "CS Voice only", IMS_ONLY = 1 "IMS PS Voice only",
        CS_PREFERRED = 2 "CS voice preferred", IMS_PREFERRED = 3 "IMS PS voice preferred",
    }
    usage_setting { VOICE_CENTRIC = 0 "Voice centric", DATA_CENTRIC = 1 "Data centric" }
}

pub static EPS_ATTACH_TYPE: Ie<u64> = uint("EPS attach type", 3)
    .names(attach_type::NAMES)
    .initial(attach_type::EPS)
    .clause("TS 24.301 9.9.3.11");
pub static EPS_ATTACH_RESULT: Ie<u64> = uint("EPS attach result", 3)
    .names(attach_result::NAMES)
    .initial(attach_result::EPS_ONLY)
    .clause("TS 24.301 9.9.3.10");
pub static ACTIVE_FLAG: Ie<bool> =
    flag("Active flag").about("Asks the network to set up the user plane along with the update.");
pub static EPS_UPDATE_TYPE: Ie<u64> = record(
    "EPS update type",
    &[
        one(&ACTIVE_FLAG),
        one(&uint("EPS update type value", 3).names(update_type::NAMES)).principal(),
    ],
)
.clause("TS 24.301 9.9.3.14")
.read_as();
pub static EPS_UPDATE_RESULT: Ie<u64> =
    uint("EPS update result", 3).names(update_result::NAMES).clause("TS 24.301 9.9.3.13");
pub static SWITCH_OFF: Ie<bool> = flag("Switch off");
pub static UE_DETACH_TYPE: Ie<u64> = record(
    "Detach type",
    &[
        one(&SWITCH_OFF),
        one(&uint("Type of detach", 3).names(ue_detach_type::NAMES).initial(ue_detach_type::EPS))
            .principal(),
    ],
)
.clause("TS 24.301 9.9.3.7")
.read_as();
pub static NETWORK_DETACH_TYPE: Ie<u64> = uint("Detach type", 3)
    .names(network_detach_type::NAMES)
    .initial(network_detach_type::REATTACH_NOT_REQUIRED)
    .clause("TS 24.301 9.9.3.7");
pub static SERVICE_TYPE: Ie<u64> = uint("Service type", 4)
    .names(service_type::NAMES)
    .initial(service_type::PACKET_SERVICES)
    .clause("TS 24.301 9.9.3.27");
pub static IDENTITY_TYPE: Ie<u64> = uint("Identity type", 3)
    .names(identity_type::NAMES)
    .initial(identity_type::IMSI)
    .clause("TS 24.301 9.9.3.17");

pub static ESM_MESSAGE_CONTAINER: Ie<Vec<u8>> = container(
    "ESM message container",
    Carries::Always(Content::Any(&NAS_EPS)),
)
.clause("TS 24.301 9.9.3.15")
.about("The session message that travels with the attach, without a security header of its own.");
pub static REPLAYED_NAS_MESSAGE_CONTAINER: Ie<Vec<u8>> =
    container("Replayed NAS message container", Carries::Always(Content::Any(&NAS_EPS)))
        .clause("TS 24.301 9.9.3.51");

pub static TSC: Ie<u64> = uint("Type of security context flag", 1).names(context_type::NAMES);
pub static KSI: Ie<u64> = uint("KSI", 3).names(key_set::NAMES);
static KEY_SET: [Member; 2] = [one(&TSC), one(&KSI).principal()];

const fn key_set_identifier(name: &'static str) -> Ie<u64> {
    record(name, &KEY_SET).clause("TS 24.301 9.9.3.21").read_as()
}

pub static NAS_KEY_SET_IDENTIFIER: Ie<u64> = key_set_identifier("NAS key set identifier")
    .about("Names the security context, so that it can be used again without authentication.");
pub static NON_CURRENT_NATIVE_KEY_SET_IDENTIFIER: Ie<u64> =
    key_set_identifier("Non-current native NAS key set identifier");
pub static SHORT_SEQUENCE_NUMBER: Ie<u64> = uint("Sequence number (short)", 5);
pub(super) static KSI_AND_SEQUENCE_NUMBER: Ie<Parts> =
    record("KSI and sequence number", &[one(&KSI), one(&SHORT_SEQUENCE_NUMBER)])
        .clause("TS 24.301 9.9.3.19");
pub static SHORT_MAC: Ie<u64> =
    hex("Message authentication code (short)", 16).clause("TS 24.301 9.9.3.28");

pub static RAND: Ie<Vec<u8>> = bytes("Authentication parameter RAND")
    .size(16, 16)
    .clause("TS 24.301 9.9.3.3")
    .about("The challenge from which the USIM works out its response and the keys.");
pub static AUTN: Ie<Vec<u8>> = bytes("Authentication parameter AUTN")
    .size(16, 16)
    .clause("TS 24.301 9.9.3.2")
    .about("Proves to the USIM that the challenge is fresh and comes from its home network.");
pub static RES: Ie<Vec<u8>> = bytes("Authentication response parameter")
    .size(4, 16)
    .clause("TS 24.301 9.9.3.4")
    .about("RES, which the MME compares with the value that the HSS gave it.");
pub static AUTS: Ie<Vec<u8>> = bytes("Authentication failure parameter")
    .size(14, 14)
    .clause("TS 24.301 9.9.3.1")
    .about("AUTS, with which the HSS resynchronises its sequence number.");

pub static CIPHERING_ALGORITHM: Ie<u64> =
    uint("Type of ciphering algorithm", 3).names(ciphering_algorithm::NAMES);
pub static INTEGRITY_ALGORITHM: Ie<u64> =
    uint("Type of integrity protection algorithm", 3).names(integrity_algorithm::NAMES);
pub static SELECTED_ALGORITHMS: Ie<Parts> = record(
    "Selected NAS security algorithms",
    &[one(&spare(1)), one(&CIPHERING_ALGORITHM), one(&spare(1)), one(&INTEGRITY_ALGORITHM)],
)
.clause("TS 24.301 9.9.3.23");
pub static REPLAYED_UE_SECURITY_CAPABILITIES: Ie<Parts> =
    eps_security_capability("Replayed UE security capabilities");
pub static IMEISV_REQUEST: Ie<u64> = record(
    "IMEISV request",
    &[
        one(&spare(1)),
        one(&uint("IMEISV request value", 3)
            .names(&[(0, "IMEISV not requested"), (1, "IMEISV requested")])),
    ],
)
.clause("TS 24.301 9.9.3.18")
.read_as();
pub static HASH_MME: Ie<u64> = hex("HashMME", 64).clause("TS 24.301 9.9.3.50");

pub static ADDITIONAL_CIPHERING: Ie<u64> = binary("5G-EA0 to 5G-EA15", 16);
pub static ADDITIONAL_INTEGRITY: Ie<u64> = binary("5G-IA0 to 5G-IA15", 16);
static ADDITIONAL_ALGORITHMS: [Member; 2] =
    [one(&ADDITIONAL_CIPHERING), one(&ADDITIONAL_INTEGRITY)];
pub static UE_ADDITIONAL_SECURITY_CAPABILITY: Ie<Parts> =
    record("UE additional security capability", &ADDITIONAL_ALGORITHMS)
        .clause("TS 24.301 9.9.3.53");
pub static REPLAYED_UE_ADDITIONAL_SECURITY_CAPABILITY: Ie<Parts> =
    record("Replayed UE additional security capability", &ADDITIONAL_ALGORITHMS)
        .clause("TS 24.301 9.9.3.53");

pub static N1_MODE_REGISTERED: Ie<bool> = flag("N1 mode reg");
pub static S1_MODE_REGISTERED: Ie<bool> = flag("S1 mode reg");
pub static UE_STATUS: Ie<Parts> =
    record("UE status", &[one(&spare(6)), one(&N1_MODE_REGISTERED), one(&S1_MODE_REGISTERED)])
        .clause("TS 24.301 9.9.3.54")
        .about("Says where the UE is registered, which tells the MME that it comes from 5GS.");
pub static OLD_GUTI_TYPE: Ie<u64> =
    record("Old GUTI type", &[one(&spare(3)), one(&uint("GUTI type", 1).names(guti_type::NAMES))])
        .clause("TS 24.301 9.9.3.45")
        .about("\"Mapped\" means made from a P-TMSI; one made from a 5G-GUTI counts as native.")
        .read_as();
pub static RADIO_CAPABILITY_UPDATE_NEEDED: Ie<bool> = record(
    "UE radio capability information update needed",
    &[one(&spare(3)), one(&flag("URC upd"))],
)
.clause("TS 24.301 9.9.3.35")
.read_as();

pub static IMS_VOPS: Ie<bool> =
    flag("IMS VoPS").about("The network offers IMS voice over this access.");
pub static IWK_N26: Ie<bool> = flag("IWK N26").about(
    "Set if the network interworks with 5GS without N26: the UE then moves its sessions itself.",
);
pub static EPCO_FEATURE: Ie<bool> = flag("ePCO");
pub static EPS_NETWORK_FEATURE_SUPPORT: Ie<Parts> = record(
    "EPS network feature support",
    &capabilities![
        [flag("CP CIoT")] "ERw/oPDN" "ESR PS" (uint("CS-LCS", 2)) "EPC-LCS" "EMC BS" (IMS_VOPS)
        "15 bearers" (IWK_N26) "RestrictDCNR" "RestrictEC" (EPCO_FEATURE) "HC-CP CIoT" "S1-U data" "UP CIoT"
        (spare(1)) "OHR-CP CIoT" "EDC" "PTCC" "PR" "RPR" "PIV" "NCR"
    ],
)
.coded_by(&Growing)
.clause("TS 24.301 9.9.3.12A");

pub static UE_USAGE_SETTING: Ie<u64> = uint("UE's usage setting", 1).names(usage_setting::NAMES);
pub static VOICE_DOMAIN_PREFERENCE: Ie<u64> =
    uint("Voice domain preference for E-UTRAN", 2).names(voice_domain::NAMES);
pub(super) static VOICE_DOMAIN: Ie<Parts> = record(
    "Voice domain preference and UE's usage setting",
    &[one(&spare(5)), one(&UE_USAGE_SETTING), one(&VOICE_DOMAIN_PREFERENCE)],
)
.clause("TS 24.301 9.9.3.44");

macro_rules! bearer_flags {
    ($($identity:literal)*) => { [$(one(&flag(concat!("EBI(", $identity, ")")))),*] };
}

pub static EPS_BEARER_CONTEXT_STATUS: Ie<Parts> =
    record("EPS bearer context status", &bearer_flags![7 6 5 4 3 2 1 0 15 14 13 12 11 10 9 8])
        .clause("TS 24.301 9.9.2.1")
        .about(
            "The bearers that the sender holds; the receiver drops the others without signalling.",
        );

/// An [`EPS_BEARER_CONTEXT_STATUS`] in which these bearers are active.
pub fn bearer_context_status(active: &[u8]) -> Field {
    let mut status = EPS_BEARER_CONTEXT_STATUS.build();
    for (index, flag) in (0..).zip(&mut status.children) {
        flag.value = Value::Number(active.contains(&(index ^ 7)).into());
    }
    status
}

/// The bearers that an [`EPS_BEARER_CONTEXT_STATUS`] calls active, lowest first.
pub fn active_bearers(status: &Field) -> Vec<u8> {
    let flag =
        |identity: u8| status.children.get(usize::from(identity ^ 7))?.read_whole().value.number();
    (1..16).filter(|identity| flag(*identity) == Some(1)).collect()
}

pub(super) const fn timer(name: &'static str) -> Ie<Parts> {
    record(name, &GPRS_TIMER).clause("TS 24.301 9.9.3.16")
}

pub(super) const fn timer_2(name: &'static str) -> Ie<Parts> {
    timer(name).clause("TS 24.301 9.9.3.16A")
}

pub(super) const fn timer_3(name: &'static str) -> Ie<Parts> {
    record(name, &GPRS_TIMER_3).clause("TS 24.301 9.9.3.16B")
}

pub static T3412_VALUE: Ie<Parts> =
    timer("T3412 value").about("The time between periodic tracking area updates.");
pub static T3402_VALUE: Ie<Parts> =
    timer("T3402 value").about("How long the UE waits after five failed attempts.");
pub static T3346_VALUE: Ie<Parts> =
    timer_2("T3346 value").about("How long the UE stays away from a congested network.");
