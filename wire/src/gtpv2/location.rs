//! IEs that say where the UE is.

use crate::schema::*;
use crate::tree::Field;

crate::values! {
    /// TS 29.274 8.61.
    reporting_action {
        STOP = 0 "Stop Reporting", _ = 1 "Start Reporting CGI/SAI", _ = 2 "Start Reporting RAI", _ = 3 "Start Reporting TAI",
        _ = 4 "Start Reporting ECGI", _ = 5 "Start Reporting CGI/SAI and RAI", TAI_AND_ECGI = 6 "Start Reporting TAI and ECGI",
        _ = 7 "Start Reporting Macro eNodeB ID and Extended Macro eNodeB ID",
        _ = 8 "Start Reporting TAI, Macro eNodeB ID and Extended Macro eNodeB ID",
    }
}

pub static SERVING_NETWORK: Ie<String> = plmn("Serving Network").clause("TS 29.274 8.18");
pub static CHANGE_REPORTING_ACTION: Ie<u64> =
    uint("Change Reporting Action", 8).names(reporting_action::NAMES).clause("TS 29.274 8.61");

pub static TIME_ZONE: Ie<u64> = hex("Time Zone", 8);
pub static UE_TIME_ZONE: Ie<Parts> = record(
    "UE Time Zone",
    &[one(&TIME_ZONE), one(&spare(6)), one(&uint("Daylight Saving Time", 2).unit("h"))],
)
.clause("TS 29.274 8.44");

/// Part of several identities: find the identity first, then read it from there.
pub static PLMN: Ie<String> = plmn("MCC-MNC");
pub static TAC: Ie<u64> = uint("Tracking Area Code (TAC)", 16);
pub static ECI: Ie<u64> = hex("ECI (E-UTRAN Cell Identifier)", 28);
pub static MACRO_ENODEB_ID: Ie<u64> = hex("Macro eNodeB ID", 20);
static LAC: Ie<u64> = uint("Location Area Code (LAC)", 16);

pub static TAI: Ie<Parts> = record("TAI", &[one(&PLMN), one(&TAC)]).clause("TS 29.274 8.21.4");
pub static ECGI: Ie<Parts> =
    record("ECGI", &[one(&PLMN), one(&spare(4)), one(&ECI)]).clause("TS 29.274 8.21.5");
static CGI: Ie<Parts> =
    record("CGI", &[one(&PLMN), one(&LAC), one(&uint("Cell Identity (CI)", 16))]);
static SAI: Ie<Parts> =
    record("SAI", &[one(&PLMN), one(&LAC), one(&uint("Service Area Code (SAC)", 16))]);
static RAI: Ie<Parts> =
    record("RAI", &[one(&PLMN), one(&LAC), one(&hex("Routing Area Code (RAC)", 16))]);
static LAI: Ie<Parts> = record("LAI", &[one(&PLMN), one(&LAC)]);
static MACRO_ENODEB: Ie<Parts> =
    record("Macro eNodeB", &[one(&PLMN), one(&spare(4)), one(&MACRO_ENODEB_ID)]);
static EXTENDED_MACRO_ENODEB: Ie<Parts> = record(
    "Extended Macro eNodeB",
    &[one(&PLMN), one(&flag("SMeNB")), one(&spare(2)), one(&hex("Extended Macro eNodeB ID", 21))],
);

static HAS_EXTENDED_MACRO_ENODEB: Ie<bool> = flag("Extended Macro eNodeB ID flag");
static HAS_MACRO_ENODEB: Ie<bool> = flag("Macro eNodeB ID flag");
static HAS_LAI: Ie<bool> = flag("LAI flag");
static HAS_ECGI: Ie<bool> = flag("ECGI flag");
static HAS_TAI: Ie<bool> = flag("TAI flag");
static HAS_RAI: Ie<bool> = flag("RAI flag");
static HAS_SAI: Ie<bool> = flag("SAI flag");
static HAS_CGI: Ie<bool> = flag("CGI flag");

pub static ULI: Ie<Parts> = record(
    "User Location Information (ULI)",
    &[
        one(&HAS_EXTENDED_MACRO_ENODEB),
        one(&HAS_MACRO_ENODEB),
        one(&HAS_LAI),
        one(&HAS_ECGI),
        one(&HAS_TAI),
        one(&HAS_RAI),
        one(&HAS_SAI),
        one(&HAS_CGI),
        one(&CGI).when(&HAS_CGI),
        one(&SAI).when(&HAS_SAI),
        one(&RAI).when(&HAS_RAI),
        one(&TAI).when(&HAS_TAI),
        one(&ECGI).when(&HAS_ECGI),
        one(&LAI).when(&HAS_LAI),
        one(&MACRO_ENODEB).when(&HAS_MACRO_ENODEB),
        one(&EXTENDED_MACRO_ENODEB).when(&HAS_EXTENDED_MACRO_ENODEB),
    ],
)
.clause("TS 29.274 8.21")
.about("The tracking area and cell that the UE is in.");

/// The ULI of a UE in an E-UTRAN cell.
pub fn user_location(plmn: &str, tac: u64, eci: u64) -> Field {
    ULI.build()
        .and(TAI.build().with(&PLMN, plmn).with(&TAC, tac))
        .and(ECGI.build().with(&PLMN, plmn).with(&ECI, eci))
}
