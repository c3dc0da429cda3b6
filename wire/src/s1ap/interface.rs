//! Setting S1 up, resetting it, reporting errors on it, and paging.

use super::*;

crate::values! {
    /// The domain that pages.
    cn_domain { PS = 0 "ps", CS = 1 "cs" }
}

pub static ENB_NAME: Ie<String> = node_name("eNBname").clause("TS 36.413");
pub static MME_NAME: Ie<String> = node_name("MMEname").clause("TS 36.413");
pub static DEFAULT_PAGING_DRX: Ie<u64> =
    open_enum("DefaultPagingDRX", PAGING_CYCLES).clause("TS 36.413");
pub static SUPPORTED_TA_ITEM: Ie<Parts> =
    sequence!("SupportedTAs-Item", one(&TAC), one(&list_of("broadcastPLMNs", &PLMN_IDENTITY, 6)));
pub static SUPPORTED_TAS: Ie<Parts> =
    list_of("SupportedTAs", &SUPPORTED_TA_ITEM, 256).clause("TS 36.413");
pub static SERVED_GUMMEI_ITEM: Ie<Parts> = sequence!(
    "ServedGUMMEIsItem",
    one(&list_of("servedPLMNs", &PLMN_IDENTITY, 32)),
    one(&list_of("servedGroupIDs", &MME_GROUP_ID, 65535)),
    one(&list_of("servedMMECs", &MME_CODE, 256))
);
pub static SERVED_GUMMEIS: Ie<Parts> =
    list_of("ServedGUMMEIs", &SERVED_GUMMEI_ITEM, 8).clause("TS 36.413");
pub static RELATIVE_MME_CAPACITY: Ie<u64> =
    integer("RelativeMMECapacity", 0, 255).clause("TS 36.413");
pub static TIME_TO_WAIT: Ie<u64> = open_enum("TimeToWait", WAITS).clause("TS 36.413");

pub static S1_SETUP_REQUEST: Kind = initiating(
    procedure::S1_SETUP,
    "TS 36.413",
    &[
        must(&GLOBAL_ENB_ID, reject(59)),
        may(&ENB_NAME, ignore(60)),
        must(&SUPPORTED_TAS, reject(64)),
        must(&DEFAULT_PAGING_DRX, ignore(137)),
    ],
);
pub static S1_SETUP_RESPONSE: Kind = successful(
    procedure::S1_SETUP,
    "TS 36.413",
    &[
        may(&MME_NAME, ignore(61)),
        must(&SERVED_GUMMEIS, reject(105)),
        must(&RELATIVE_MME_CAPACITY, ignore(87)),
        DIAGNOSTICS,
    ],
);
pub static S1_SETUP_FAILURE: Kind = unsuccessful(
    procedure::S1_SETUP,
    "TS 36.413",
    &[WHY, may(&TIME_TO_WAIT, ignore(65)), DIAGNOSTICS],
);
pub static ERROR_INDICATION: Kind = initiating(
    procedure::ERROR_INDICATION,
    "TS 36.413",
    &[
        may(&MME_UE_S1AP_ID, ignore(0)),
        may(&ENB_UE_S1AP_ID, ignore(8)),
        may(&CAUSE, ignore(2)),
        DIAGNOSTICS,
        may(&S_TMSI, ignore(96)),
    ],
);

static CONNECTION: Ie<Parts> = sequence!(
    "UE-associatedLogicalS1-ConnectionItem",
    optional(&MME_UE_S1AP_ID),
    optional(&ENB_UE_S1AP_ID)
);
static RESET_TYPE: Ie<Parts> = choice(
    "ResetType",
    &[
        one(&open_enum("s1-Interface", &[(0, "reset-all")])),
        one(&ie_list("partOfS1-Interface", &CONNECTION, reject(91))),
    ],
)
.extensible()
.clause("TS 36.413");
static CONNECTIONS_RESET: Ie<Parts> =
    ie_list("UE-associatedLogicalS1-ConnectionListResAck", &CONNECTION, ignore(91));

pub static RESET: Kind =
    initiating(procedure::RESET, "TS 36.413", &[WHY, must(&RESET_TYPE, reject(92))]);
pub static RESET_ACKNOWLEDGE: Kind =
    successful(procedure::RESET, "TS 36.413", &[may(&CONNECTIONS_RESET, ignore(93)), DIAGNOSTICS]);

pub static UE_IDENTITY_INDEX_VALUE: Ie<u64> = binary("UEIdentityIndexValue", 10)
    .clause("TS 36.413")
    .about("The IMSI modulo 1024, which gives the paging frame.");
pub static UE_PAGING_ID: Ie<Parts> =
    choice("UEPagingID", &[one(&S_TMSI), one(&IMSI)]).extensible().clause("TS 36.413");
pub static PAGING_DRX: Ie<u64> = DEFAULT_PAGING_DRX.renamed("pagingDRX");
pub static CN_DOMAIN: Ie<u64> = enumerated("CNDomain", cn_domain::NAMES, 2).clause("TS 36.413");
pub static PAGING_TAI_ITEM: Ie<Parts> = sequence!("TAIItem", one(&TAI));
pub static TAI_LIST: Ie<Parts> = ie_list("TAIList", &PAGING_TAI_ITEM, ignore(47));
pub static PAGING_PRIORITY: Ie<u64> =
    open_enum("PagingPriority", PAGING_PRIORITIES).clause("TS 36.413");

pub static PAGING: Kind = initiating(
    procedure::PAGING,
    "TS 36.413",
    &[
        must(&UE_IDENTITY_INDEX_VALUE, ignore(80)),
        must(&UE_PAGING_ID, ignore(43)),
        may(&PAGING_DRX, ignore(44)),
        must(&CN_DOMAIN, ignore(109)),
        must(&TAI_LIST, ignore(46)),
        may(&PAGING_PRIORITY, ignore(151)),
    ],
);
