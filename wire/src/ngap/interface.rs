//! Setting N2 up, reporting errors on it, and paging.

use super::*;

pub static RAN_NODE_NAME: Ie<String> = node_name("RANNodeName").clause("TS 38.413 9.2.6.1");
pub static AMF_NAME: Ie<String> = node_name("AMFName").clause("TS 38.413 9.3.3.21");
pub static DEFAULT_PAGING_DRX: Ie<u64> =
    open_enum("DefaultPagingDRX", PAGING_CYCLES).clause("TS 38.413 9.3.1.90");
pub static BROADCAST_PLMN_ITEM: Ie<Parts> = sequence!(
    "BroadcastPLMNItem",
    one(&PLMN_IDENTITY),
    one(&SLICE_SUPPORT_LIST.renamed("tAISliceSupportList"))
);
pub static SUPPORTED_TA_ITEM: Ie<Parts> = sequence!(
    "SupportedTAItem",
    one(&TAC),
    one(&list_of("broadcastPLMNList", &BROADCAST_PLMN_ITEM, 12))
);
pub static SUPPORTED_TA_LIST: Ie<Parts> =
    list_of("SupportedTAList", &SUPPORTED_TA_ITEM, 256).clause("TS 38.413 9.2.6.1");
pub static SERVED_GUAMI_ITEM: Ie<Parts> =
    sequence!("ServedGUAMIItem", one(&GUAMI), optional(&AMF_NAME.renamed("backupAMFName")));
pub static SERVED_GUAMI_LIST: Ie<Parts> =
    list_of("ServedGUAMIList", &SERVED_GUAMI_ITEM, 256).clause("TS 38.413 9.2.6.2");
pub static RELATIVE_AMF_CAPACITY: Ie<u64> =
    integer("RelativeAMFCapacity", 0, 255).clause("TS 38.413 9.3.1.32");
pub static PLMN_SUPPORT_ITEM: Ie<Parts> =
    sequence!("PLMNSupportItem", one(&PLMN_IDENTITY), one(&SLICE_SUPPORT_LIST));
pub static PLMN_SUPPORT_LIST: Ie<Parts> =
    list_of("PLMNSupportList", &PLMN_SUPPORT_ITEM, 12).clause("TS 38.413 9.2.6.2");
pub static TIME_TO_WAIT: Ie<u64> = open_enum("TimeToWait", WAITS).clause("TS 38.413 9.3.1.56");

pub static NG_SETUP_REQUEST: Kind = initiating(
    procedure::NG_SETUP,
    "TS 38.413 9.2.6.1",
    &[
        must(&GLOBAL_RAN_NODE_ID, reject(27)),
        may(&RAN_NODE_NAME, ignore(82)),
        must(&SUPPORTED_TA_LIST, reject(102)),
        must(&DEFAULT_PAGING_DRX, ignore(21)),
    ],
);
pub static NG_SETUP_RESPONSE: Kind = successful(
    procedure::NG_SETUP,
    "TS 38.413 9.2.6.2",
    &[
        must(&AMF_NAME, reject(1)),
        must(&SERVED_GUAMI_LIST, reject(96)),
        must(&RELATIVE_AMF_CAPACITY, ignore(86)),
        must(&PLMN_SUPPORT_LIST, reject(80)),
        DIAGNOSTICS,
    ],
);
pub static NG_SETUP_FAILURE: Kind = unsuccessful(
    procedure::NG_SETUP,
    "TS 38.413 9.2.6.3",
    &[WHY, may(&TIME_TO_WAIT, ignore(107)), DIAGNOSTICS],
);
pub static ERROR_INDICATION: Kind = initiating(
    procedure::ERROR_INDICATION,
    "TS 38.413 9.2.6.13",
    &[
        may(&AMF_UE_NGAP_ID, ignore(10)),
        may(&RAN_UE_NGAP_ID, ignore(85)),
        may(&CAUSE, ignore(15)),
        DIAGNOSTICS,
        may(&FIVE_G_S_TMSI, ignore(26)),
    ],
);

pub static UE_PAGING_IDENTITY: Ie<Parts> =
    choice("UEPagingIdentity", &[one(&FIVE_G_S_TMSI), one(&CHOICE_EXTENSIONS)])
        .clause("TS 38.413 9.3.3.18");
pub static PAGING_DRX: Ie<u64> = DEFAULT_PAGING_DRX.renamed("PagingDRX");
pub static PAGING_TAI_ITEM: Ie<Parts> = sequence!("TAIListForPagingItem", one(&TAI));
pub static TAI_LIST_FOR_PAGING: Ie<Parts> =
    list_of("TAIListForPaging", &PAGING_TAI_ITEM, 16).clause("TS 38.413 9.2.4.1");
pub static PAGING_PRIORITY: Ie<u64> =
    open_enum("PagingPriority", PAGING_PRIORITIES).clause("TS 38.413 9.3.1.78");
pub static PAGING_ORIGIN: Ie<u64> = open_enum("PagingOrigin", &[(0, "non-3gpp")])
    .clause("TS 38.413 9.3.3.22")
    .about("The data is for a PDU session on non-3GPP access.");

pub static PAGING: Kind = initiating(
    procedure::PAGING,
    "TS 38.413 9.2.4.1",
    &[
        must(&UE_PAGING_IDENTITY, ignore(115)),
        may(&PAGING_DRX, ignore(50)),
        must(&TAI_LIST_FOR_PAGING, ignore(103)),
        may(&PAGING_PRIORITY, ignore(52)),
        may(&PAGING_ORIGIN, ignore(51)),
    ],
);
