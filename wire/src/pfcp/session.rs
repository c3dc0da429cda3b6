//! IEs about a session as a whole, and its reports other than usage.

use super::framing::grouped;
use super::node::flag_octets;
use super::{PDR_ID, QFI, REMOTE_F_TEID};
use crate::schema::*;
use crate::tunnel_control::{bits, flags, ies, pdn_type, rat_type, several};

pub static PDN_TYPE: Ie<u64> = record(
    "PDN Type",
    &[one(&spare(5)), one(&uint("PDN Type", 3).names(pdn_type::NAMES).initial(pdn_type::IPV4))],
)
.clause("TS 29.244 8.2.79")
.read_as();
pub static RAT_TYPE: Ie<u64> =
    uint("RAT Type", 8).names(rat_type::NAMES).initial(rat_type::NR).clause("TS 29.244 8.2.186");
pub static APN_DNN: Ie<String> = labels("APN/DNN").clause("TS 29.244 8.2.117");
pub static USER_PLANE_INACTIVITY_TIMER: Ie<u64> =
    uint("User Plane Inactivity Timer", 32).unit("s").clause("TS 29.244 8.2.83");

pub static SST: Ie<u64> = uint("SST", 8);
/// All ones where the slice has none.
pub static SD: Ie<u64> = hex("SD", 24).initial(0xff_ffff);
pub static S_NSSAI: Ie<Parts> =
    record("S-NSSAI", &[one(&SST), one(&SD)]).clause("TS 29.244 8.2.176");

flags! { PEIF, GPSIF, SUPIF, NAIF, MSISDNF, IMEIF, IMSIF }
pub static IMSI: Ie<String> = digits("IMSI");
pub static IMEI: Ie<String> = digits("IMEI");
pub static MSISDN: Ie<String> = digits("MSISDN");
pub static NAI: Ie<String> = text("NAI");
pub static USER_ID: Ie<Parts> = record(
    "User ID",
    &[
        one(&spare(1)),
        one(&PEIF),
        one(&GPSIF),
        one(&SUPIF),
        one(&NAIF),
        one(&MSISDNF),
        one(&IMEIF),
        one(&IMSIF),
        one(&IMSI).length(8).when(&IMSIF),
        one(&IMEI).length(8).when(&IMEIF),
        one(&MSISDN).length(8).when(&MSISDNF),
        one(&NAI).length(8).when(&NAIF),
        one(&text("SUPI")).length(8).when(&SUPIF),
        one(&text("GPSI")).length(8).when(&GPSIF),
        one(&text("PEI")).length(8).when(&PEIF),
    ],
)
.clause("TS 29.244 8.2.101");

flags! {
    DROBU: "Drop the packets that are buffered.",
    SNDEM: "Send End Marker packets on the old tunnel before using the new one.",
    QAURR: "Report the usage of every URR now.",
    DLDR: "Downlink data has arrived for a rule that buffers.",
    USAR: "Usage is reported.",
    ERIR: "A GTP-U peer has sent an Error Indication.",
    UPIR: "The session has been idle.",
    QFII, PPI, DLPSI,
}

pub static PFCPSMREQ_FLAGS: Ie<Parts> = flag_octets(
    "PFCPSMReq-Flags",
    "TS 29.244 8.2.31",
    &bits! {
        [(1) "HRSBOM" "DETEID" "RUMUC" "SUMPC" QAURR SNDEM DROBU]
    },
);
pub static REPORT_TYPE: Ie<Parts> = flag_octets(
    "Report Type",
    "TS 29.244 8.2.21",
    &bits! {
        [(1) "UISR" "SESR" "TMIR" UPIR ERIR USAR DLDR]
    },
);

pub static DOWNLINK_DATA_SERVICE_INFORMATION: Ie<Parts> = record(
    "Downlink Data Service Information",
    &[
        one(&spare(5)),
        one(&DLPSI),
        one(&QFII),
        one(&PPI),
        one(&record(
            "Paging Policy Indication",
            &[one(&spare(2)), one(&uint("Paging Policy Indication value", 6))],
        ))
        .when(&PPI),
        one(&QFI).when(&QFII),
        one(&uint("DL Data Packets Size", 16).unit("octets")).when(&DLPSI),
    ],
)
.clause("TS 29.244 8.2.27");
pub static DOWNLINK_DATA_REPORT: Ie<Parts> = grouped(
    "Downlink Data Report",
    "TS 29.244 7.5.8.2",
    &ies! {
        several PDR_ID 56, many DOWNLINK_DATA_SERVICE_INFORMATION 45,
    },
)
.about("Packets wait for a UE that has no tunnel, so it has to be paged.");
pub static ERROR_INDICATION_REPORT: Ie<Parts> =
    grouped("Error Indication Report", "TS 29.244 7.5.8.4", &ies! { several REMOTE_F_TEID 21 });
