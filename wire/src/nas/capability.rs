//! What a UE can do in EPS. 5GS NAS and GTPv2 carry it too.

use super::{Growing, capabilities};
use crate::schema::*;

pub static EEA0: Ie<bool> = flag("EEA0");
pub static EEA1: Ie<bool> = flag("128-EEA1");
pub static EEA2: Ie<bool> = flag("128-EEA2");
pub static EIA1: Ie<bool> = flag("128-EIA1");
pub static EIA2: Ie<bool> = flag("128-EIA2");
pub static EPCO_SUPPORTED: Ie<bool> = flag("ePCO");
pub static N1_MODE: Ie<bool> =
    flag("N1mode").about("The UE can use 5GS, so its PDN connections need an anchor that can too.");

/// The first two octets of both the network capability and the security capability.
static ALGORITHMS: [Member; 16] = [
    one(&EEA0),
    one(&EEA1),
    one(&EEA2),
    one(&flag("128-EEA3")),
    one(&flag("EEA4")),
    one(&flag("EEA5")),
    one(&flag("EEA6")),
    one(&flag("EEA7")),
    one(&flag("EIA0")),
    one(&EIA1),
    one(&EIA2),
    one(&flag("128-EIA3")),
    one(&flag("EIA4")),
    one(&flag("EIA5")),
    one(&flag("EIA6")),
    one(&flag("EPS-UPIP")),
];
pub static EPS_ALGORITHMS: Ie<Parts> = record("EPS algorithms", &ALGORITHMS);
pub static UMTS_CIPHERING: Ie<u64> = binary("UEA0 to UEA7", 8);
pub static UMTS_INTEGRITY: Ie<u64> = binary("UIA1 to UIA7", 7);

static NETWORK_CAPABILITY: [Member; 44] = capabilities![
    [EPS_ALGORITHMS] (UMTS_CIPHERING) "UCS2" (UMTS_INTEGRITY)
    "ProSe-dd" "ProSe" "H.245-ASH" "ACC-CSFB" "LPP" "LCS" "1xSRVCC" "NF"
    (EPCO_SUPPORTED) "HC-CP CIoT" "ERw/oPDN" "S1-U data" "UP CIoT" "CP CIoT" "Prose-relay" "ProSe-dc"
    "15 bearers" "SGC" (N1_MODE) "DCNR" "CP backoff" "RestrictEC" "V2X PC5" "multipleDRB"
    "RPR" "PIV" "NCR" "V2X NR-PC5" "UP-MT-EDT" "CP-MT-EDT" "WUSA" "RACS"
    "MINT-EPS" "OHR-CP CIoT" "SFSO" "ATUC" "RCLIN" "EDC" "PTCC" "PR"
];

static SECURITY_CAPABILITY: [Member; 6] =
    capabilities![[EPS_ALGORITHMS](UMTS_CIPHERING)(spare(1))(UMTS_INTEGRITY)(spare(1))(binary(
        "GEA1 to GEA7",
        7
    ))];

pub static UE_NETWORK_CAPABILITY: Ie<Parts> = ue_network_capability("UE network capability");

pub const fn ue_network_capability(name: &'static str) -> Ie<Parts> {
    record(name, &NETWORK_CAPABILITY)
        .coded_by(&Growing)
        .clause("TS 24.301 9.9.3.34")
        .about("The algorithms and features that the UE supports in EPS.")
}

pub const fn eps_security_capability(name: &'static str) -> Ie<Parts> {
    record(name, &SECURITY_CAPABILITY).coded_by(&Growing).clause("TS 24.301 9.9.3.36").about(
        "The UE's algorithms as the network heard them, so that the UE can detect tampering.",
    )
}
