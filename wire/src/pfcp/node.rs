//! IEs about a node and about the outcome of a request.

use super::{ATSSS_LL, BAR_ID, FAR_ID, MAR_ID, MPTCP, PDR_ID, QER_ID, URR_ID, cause, ie_type};
use crate::nas::Growing;
use crate::schema::*;
use crate::tunnel_control::{bits, flags};

crate::values! {
    /// TS 29.244 Table 8.2.80-1.
    rule_id_type { PDR = 0 "PDR", FAR = 1 "FAR", QER = 2 "QER", URR = 3 "URR", BAR = 4 "BAR", MAR = 5 "MAR", SRR = 6 "SRR" }
}

pub static CAUSE: Ie<u64> = uint("Cause", 8)
    .names(cause::NAMES)
    .initial(cause::REQUEST_ACCEPTED)
    .clause("TS 29.244 8.2.1")
    .about("Whether the request was accepted; values from 64 reject it.");
pub static OFFENDING_IE: Ie<u64> = uint("Offending IE", 16)
    .names(ie_type::NAMES)
    .clause("TS 29.244 8.2.22")
    .about("The type of the IE that is missing or wrong.");

pub static RULE_ID_TYPE: Ie<u64> = uint("Rule ID Type", 5).names(rule_id_type::NAMES);
/// Setting a rule's ID sets the type: `FAILED_RULE_ID.build().with(&FAR_ID, 2)`.
pub static FAILED_RULE_ID: Ie<Parts> = record(
    "Failed Rule ID",
    &[
        one(&spare(3)),
        one(&RULE_ID_TYPE),
        one(&PDR_ID).when_is(&RULE_ID_TYPE, &[rule_id_type::PDR]),
        one(&FAR_ID).when_is(&RULE_ID_TYPE, &[rule_id_type::FAR]),
        one(&QER_ID).when_is(&RULE_ID_TYPE, &[rule_id_type::QER]),
        one(&URR_ID).when_is(&RULE_ID_TYPE, &[rule_id_type::URR]),
        one(&BAR_ID).when_is(&RULE_ID_TYPE, &[rule_id_type::BAR]),
        one(&MAR_ID).when_is(&RULE_ID_TYPE, &[rule_id_type::MAR]),
        one(&uint("SRR ID", 8)).when_is(&RULE_ID_TYPE, &[rule_id_type::SRR]),
    ],
)
.clause("TS 29.244 8.2.80")
.about("The rule that could not be created or changed.");

pub(super) const fn time_stamp(name: &'static str, clause: &'static str) -> Ie<u64> {
    uint(name, 32).unit("s since 1900").clause(clause)
}

pub(super) const fn flag_octets(
    name: &'static str,
    clause: &'static str,
    flags: &'static [Member],
) -> Ie<Parts> {
    record(name, flags).coded_by(&Growing).clause(clause)
}

pub static RECOVERY_TIME_STAMP: Ie<u64> = time_stamp("Recovery Time Stamp", "TS 29.244 8.2.65")
    .about(
        "When the sender last started. A later value tells its peer that its sessions are gone.",
    );

flags! {
    FTUP: "The UP function allocates F-TEIDs.",
    EMPU: "The UP function can send End Marker packets.",
    UEIP: "The UP function can allocate the UE's address.",
}

pub static UP_FUNCTION_FEATURES: Ie<Parts> = flag_octets(
    "UP Function Features",
    "TS 29.244 8.2.25",
    &bits! {
        ["TREU" "HEEU" "PFDM" FTUP "TRST" "DLBD" "DDND" "BUCP"
         "EPFAR" "PFDE" "FRRT" "TRACE" "QUOAC" "UDBC" "PDIU" EMPU]
        "GCOM" "BUNDL" "MTE" "MNOP" "SSET" UEIP "ADPDP" "DPDRA"
        MPTCP "TSN" "IP6PL" "IPTV" "NORP" "VTIME" "RTTL" "MPAS"
        "RDS" "DDDS" "ETHAR" "CIOT" "MT-EDT" "GPQM" "QFQM" ATSSS_LL
        "DNSTS" "IPREP" "RESPS" "UPBER" "L2TP" "NSPOC" "QUASF" "RTTWP"
    },
);
pub static CP_FUNCTION_FEATURES: Ie<Parts> = flag_octets(
    "CP Function Features",
    "TS 29.244 8.2.58",
    &bits! {
        ["UIAUR" "ARDR" "MPAS" "BUNDL" "SSET" "EPFAR" "OVRL" "LOAD"] (6) "RPGUR" "PSUCC"
    },
);
