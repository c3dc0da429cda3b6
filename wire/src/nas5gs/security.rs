//! The IEs of authentication and of security mode control.

use crate::eap::EAP;
use crate::nas::capability::{EPS_ALGORITHMS, eps_security_capability, ue_network_capability};
use crate::schema::*;

crate::values! {
    /// TS 24.501 9.11.3.32.
    key_set { NO_KEY = 7 "no key is available" }
    /// TS 24.501 9.11.3.32.
    context_type { NATIVE = 0 "native security context", MAPPED = 1 "mapped security context" }
    /// TS 24.501 9.11.3.34.
    ciphering {
        EA0 = 0 "5G-EA0", _ = 1 "128-5G-EA1", _ = 2 "128-5G-EA2", _ = 3 "128-5G-EA3",
        _ = 4 "5G-EA4", _ = 5 "5G-EA5", _ = 6 "5G-EA6", _ = 7 "5G-EA7",
    }
    /// TS 24.501 9.11.3.34.
    integrity {
        IA0 = 0 "5G-IA0", IA1 = 1 "128-5G-IA1", IA2 = 2 "128-5G-IA2", IA3 = 3 "128-5G-IA3",
        _ = 4 "5G-IA4", _ = 5 "5G-IA5", _ = 6 "5G-IA6", _ = 7 "5G-IA7",
    }
}

pub static TSC: Ie<u64> = uint("TSC", 1).names(context_type::NAMES);
static KEY_SET: [Member; 2] =
    [one(&TSC), one(&uint("NAS key set identifier", 3).names(key_set::NAMES)).principal()];

pub static NGKSI: Ie<u64> = record("ngKSI", &KEY_SET)
    .clause("TS 24.501 9.11.3.32")
    .about("Names a security context, so that it can be used again without authentication.")
    .read_as();
pub static NON_CURRENT_NGKSI: Ie<u64> =
    record("Non-current native NAS key set identifier", &KEY_SET)
        .clause("TS 24.501 9.11.3.32")
        .read_as();

pub static ABBA: Ie<Vec<u8>> = bytes("ABBA")
    .size(2, 255)
    .clause("TS 24.501 9.11.3.10")
    .about("Goes into the derivation of KAMF, against bidding down.");
pub static RAND: Ie<Vec<u8>> = bytes("Authentication parameter RAND")
    .size(16, 16)
    .clause("TS 24.501 9.11.3.16")
    .about("The network's challenge.");
pub static AUTN: Ie<Vec<u8>> = bytes("Authentication parameter AUTN")
    .size(16, 16)
    .clause("TS 24.501 9.11.3.15")
    .about("Proves to the USIM that the challenge is fresh and comes from its home network.");
pub static RES_STAR: Ie<Vec<u8>> = bytes("Authentication response parameter")
    .size(16, 16)
    .clause("TS 24.501 9.11.3.17")
    .about("RES*, the UE's answer to the challenge.");
pub static AUTS: Ie<Vec<u8>> = bytes("Authentication failure parameter")
    .size(14, 14)
    .clause("TS 24.501 9.11.3.14")
    .about("AUTS, with which the home network resynchronises its sequence number.");
pub static EAP_MESSAGE: Ie<Vec<u8>> =
    container("EAP message", Carries::Always(Content::Any(&EAP))).clause("TS 24.501 9.11.2.2");

const ALGORITHM_BITS: &str = "A bit an algorithm; the leftmost is algorithm 0.";

pub static ENCRYPTION_ALGORITHMS: Ie<u64> =
    binary("5GS encryption algorithms", 8).about(ALGORITHM_BITS);
pub static INTEGRITY_ALGORITHMS: Ie<u64> =
    binary("5GS integrity algorithms", 8).about(ALGORITHM_BITS);

static CAPABILITIES: [Member; 3] =
    [one(&ENCRYPTION_ALGORITHMS), one(&INTEGRITY_ALGORITHMS), optional(&EPS_ALGORITHMS)];

pub static UE_SECURITY_CAPABILITY: Ie<Parts> = record("UE security capability", &CAPABILITIES)
    .clause("TS 24.501 9.11.3.54")
    .about("The algorithms that the UE supports.");
pub static REPLAYED_UE_SECURITY_CAPABILITIES: Ie<Parts> =
    record("Replayed UE security capabilities", &CAPABILITIES)
        .clause("TS 24.501 9.11.3.54")
        .about("What the AMF received, so that the UE can see that nobody changed it.");
pub static S1_UE_NETWORK_CAPABILITY: Ie<Parts> = ue_network_capability("S1 UE network capability")
    .clause("TS 24.501 9.11.3.48")
    .about("The UE's EPS capabilities, which the AMF hands to an MME.");
pub static REPLAYED_S1_UE_SECURITY_CAPABILITIES: Ie<Parts> =
    eps_security_capability("Replayed S1 UE security capabilities").clause("TS 24.501 9.11.3.48A");

pub static CIPHERING_ALGORITHM: Ie<u64> =
    uint("Type of ciphering algorithm", 4).names(ciphering::NAMES);
pub static INTEGRITY_ALGORITHM: Ie<u64> =
    uint("Type of integrity protection algorithm", 4).names(integrity::NAMES);
pub static SELECTED_NAS_SECURITY_ALGORITHMS: Ie<Parts> = record(
    "Selected NAS security algorithms",
    &[one(&CIPHERING_ALGORITHM), one(&INTEGRITY_ALGORITHM)],
)
.clause("TS 24.501 9.11.3.34");

pub static EPS_CIPHERING_ALGORITHM: Ie<u64> = uint("Type of EPS ciphering algorithm", 3).names(&[
    (0, "EEA0"),
    (1, "128-EEA1"),
    (2, "128-EEA2"),
    (3, "128-EEA3"),
]);
pub static EPS_INTEGRITY_ALGORITHM: Ie<u64> = uint("Type of EPS integrity protection algorithm", 3)
    .names(&[(0, "EIA0"), (1, "128-EIA1"), (2, "128-EIA2"), (3, "128-EIA3")]);
pub static SELECTED_EPS_NAS_SECURITY_ALGORITHMS: Ie<Parts> = record(
    "Selected EPS NAS security algorithms",
    &[one(&spare(1)), one(&EPS_CIPHERING_ALGORITHM), one(&spare(1)), one(&EPS_INTEGRITY_ALGORITHM)],
)
.clause("TS 24.501 9.11.3.25")
.about("What the UE will use after a move to EPS over N26.");

pub static IMEISV_REQUEST: Ie<u64> = record(
    "IMEISV request",
    &[
        one(&spare(1)),
        one(&uint("IMEISV request value", 3)
            .names(&[(0, "IMEISV not requested"), (1, "IMEISV requested")])),
    ],
)
.clause("TS 24.501 9.11.3.28")
.read_as();

pub static RINMR: Ie<bool> =
    flag("RINMR").about("The UE is to send its initial NAS message again, protected.");
pub static HDP: Ie<bool> = flag("HDP").about("KAMF is to be derived afresh from the present one.");
pub static ADDITIONAL_SECURITY_INFORMATION: Ie<Parts> =
    record("Additional 5G security information", &[one(&spare(6)), one(&RINMR), one(&HDP)])
        .clause("TS 24.501 9.11.3.12");
