//! IEs that TS 38.331 and TS 36.331 define alike.

use super::shorthand::one_of;
use crate::schema::*;
use crate::tree::Field;

pub(crate) static FUTURE: Ie<Vec<u8>> = undescribed("criticalExtensionsFuture");
pub(super) static LATER_EXTENSION: Ie<Vec<u8>> = undescribed("nonCriticalExtension");
static LATE_EXTENSION: Ie<Vec<u8>> = bytes("lateNonCriticalExtension");

pub(crate) const LATE: Member = optional(&LATE_EXTENSION);
/// The `nonCriticalExtension` at which a description ends.
pub(crate) const END: Member = optional(&LATER_EXTENSION);
pub(crate) const TRANSACTION: Member = one(&RRC_TRANSACTION_IDENTIFIER);

pub static RRC_TRANSACTION_IDENTIFIER: Ie<u64> =
    integer("rrc-TransactionIdentifier", 0, 3).about("Pairs a command with the answer to it.");
pub static WAIT_TIME: Ie<u64> = integer("waitTime", 1, 16)
    .unit("s")
    .about("How long the UE is to wait before it asks for a connection again.");
pub static DRB_IDENTITY: Ie<u64> = integer("drb-Identity", 1, 32);
/// An item of drb-ToReleaseList.
pub static DRB_TO_RELEASE: Ie<u64> = integer("DRB-Identity", 1, 32);
pub static EPS_BEARER_IDENTITY: Ie<u64> =
    integer("eps-BearerIdentity", 0, 15).about("The EPS bearer that this radio bearer carries.");
pub static NEXT_HOP_CHAINING_COUNT: Ie<u64> = integer("nextHopChainingCount", 0, 7);
pub(crate) static PRIORITY: Ie<u64> = integer("priority", 1, 16);

pub(crate) static RESERVED_FOR_OPERATOR: Ie<u64> =
    one_of!("cellReservedForOperatorUse", "reserved notReserved", "notReserved");
pub(crate) static MAX_RETX_THRESHOLD: Ie<u64> =
    one_of!("maxRetxThreshold", "t1 t2 t3 t4 t6 t8 t16 t32", "t8");
pub(crate) static ROHC_SESSIONS: Ie<u64> = one_of!(
    "maxNumberROHC-ContextSessions",
    "cs2 cs4 cs8 cs12 cs16 cs24 cs32 cs48 cs64 cs128 cs256 cs512 cs1024 cs16384 spare2 spare1"
);
pub(crate) static HEADER_COMPRESSION_NOT_USED: Ie<()> = empty("notUsed");

/// The values that T-PollRetransmit has in both, and T-StatusProhibit after its ms0.
macro_rules! ms5_to_ms500 {
    () => {
        "ms5 ms10 ms15 ms20 ms25 ms30 ms35 ms40 ms45 ms50 ms55 ms60 ms65 ms70 ms75 ms80 ms85 ms90 \
         ms95 ms100 ms105 ms110 ms115 ms120 ms125 ms130 ms135 ms140 ms145 ms150 ms155 ms160 ms165 \
         ms170 ms175 ms180 ms185 ms190 ms195 ms200 ms205 ms210 ms215 ms220 ms225 ms230 ms235 ms240 \
         ms245 ms250 ms300 ms350 ms400 ms450 ms500"
    };
}

/// All but the last value of NR's T-Reassembly and of LTE's T-Reordering.
macro_rules! ms0_to_ms200 {
    () => {
        "ms0 ms5 ms10 ms15 ms20 ms25 ms30 ms35 ms40 ms45 ms50 ms55 ms60 ms65 ms70 ms75 ms80 ms85 \
         ms90 ms95 ms100 ms110 ms120 ms130 ms140 ms150 ms160 ms170 ms180 ms190 ms200"
    };
}

/// RLC-Config, from the components of its four parts.
macro_rules! rlc_config {
    (ul_am: $ul_am:expr, dl_am: $dl_am:expr, ul_um: $ul_um:expr, dl_um: $dl_um:expr $(,)?) => {
        static UL_UM_RLC: Ie<Parts> = record("ul-UM-RLC", $ul_um);
        static DL_UM_RLC: Ie<Parts> = record("dl-UM-RLC", $dl_um);
        pub(super) static AM: Ie<Parts> =
            record("am", &[one(&record("ul-AM-RLC", $ul_am)), one(&record("dl-AM-RLC", $dl_am))]);
        pub(super) static UM: Ie<Parts> =
            record("um-Bi-Directional", &[one(&UL_UM_RLC), one(&DL_UM_RLC)]);
        static RLC_CONFIG: Ie<Parts> = choice(
            "rlc-Config",
            &[
                one(&AM),
                one(&UM),
                one(&record("um-Uni-Directional-UL", &[one(&UL_UM_RLC)])),
                one(&record("um-Uni-Directional-DL", &[one(&DL_UM_RLC)])),
            ],
        )
        .extensible();
    };
}

pub(crate) use {ms0_to_ms200, ms5_to_ms500, rlc_config};

/// How RLC carries a data radio bearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RlcMode {
    Acknowledged,
    /// For voice, where a late packet is of no use.
    Unacknowledged,
}

impl RlcMode {
    /// The priority of the bearer's logical channel: below the SRBs, and voice before data.
    pub(crate) fn priority(self) -> u64 {
        match self {
            RlcMode::Acknowledged => 13,
            RlcMode::Unacknowledged => 6,
        }
    }
}

static DIGIT: Ie<u64> = integer("MCC-MNC-Digit", 0, 9);
static MCC: Ie<Parts> = list("mcc", one(&DIGIT)).size(3, 3);
static MNC: Ie<Parts> = list("mnc", one(&DIGIT)).size(2, 3);
pub static PLMN_IDENTITY: Ie<Parts> = record("plmn-Identity", &[optional(&MCC), one(&MNC)]);

/// The identity of a PLMN written "001-01". Anything else gives one that the encoder refuses.
pub fn plmn_identity(plmn: &str) -> Field {
    let (mcc, mnc) = plmn.split_once('-').unwrap_or_default();
    let digits = |list: &'static Ie<Parts>, text: &str| {
        let digits = text.chars().map(|digit| digit.to_digit(10).unwrap_or(u32::MAX));
        list.build().and_all(digits.map(|digit| DIGIT.of(digit.into())))
    };
    PLMN_IDENTITY.build().and(digits(&MCC, mcc)).and(digits(&MNC, mnc))
}

/// The first PLMN in a message or an IE, written "001-01".
pub fn plmn_of(field: &Field) -> Option<String> {
    let digits = |list| {
        Some(field.find(list)?.values(&DIGIT).iter().map(u64::to_string).collect::<String>())
    };
    Some(format!("{}-{}", digits(&MCC)?, digits(&MNC)?))
}

/// Whether a SIB1 keeps its first PLMN's cell for the operator's own UEs.
pub fn is_reserved_for_operator(sib1: &Field) -> bool {
    sib1.find(&RESERVED_FOR_OPERATOR).is_some_and(|field| field.literal() == "reserved")
}
