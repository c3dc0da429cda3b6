//! What a cell sends to every UE: SIB1 and paging.

use super::*;
use crate::rrc::prelude::*;

pub static SIB1: Kind = bcch_dl_sch::CHANNEL.message(
    1,
    record(
        "SIB1",
        &[
            optional(&CELL_SELECTION_INFO),
            one(&CELL_ACCESS_RELATED_INFO),
            skip!("connEstFailureControl"),
            skip!("si-SchedulingInfo"),
            skip!("servingCellConfigCommon"),
            optional(&indication("ims-EmergencySupport")),
            optional(&indication("eCallOverIMS-Support")),
            skip!("ue-TimersAndConstants"),
            skip!("uac-BarringInfo"),
            optional(&indication("useFullResumeID")),
            LATE,
            END,
        ],
    )
    .about("Tells a UE which networks and which tracking area the cell belongs to."),
);

static CELL_SELECTION_INFO: Ie<Parts> = record(
    "cellSelectionInfo",
    &[
        one(&Q_RX_LEV_MIN),
        optional(&integer("q-RxLevMinOffset", 1, 8)),
        optional(&signed("q-RxLevMinSUL", -70, -22, -55)),
        optional(&signed("q-QualMin", -43, -12, -20)),
        optional(&integer("q-QualMinOffset", 1, 8)),
    ],
);

pub static Q_RX_LEV_MIN: Ie<i64> = signed("q-RxLevMin", -70, -22, -55)
    .clause(RADIO_RESOURCE_IES)
    .about("Half of the RSRP, in dBm, above which a UE may select the cell.");

static CELL_ACCESS_RELATED_INFO: Ie<Parts> = record(
    "cellAccessRelatedInfo",
    &[
        one(&list("plmn-IdentityList", one(&PLMN_IDENTITY_INFO)).size(1, 12)),
        optional(&RESERVED_FOR_OTHER_USE),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES);

static PLMN_IDENTITY_INFO: Ie<Parts> = record(
    "PLMN-IdentityInfo",
    &[
        one(&list("plmn-IdentityList", one(&PLMN_IDENTITY)).size(1, 12)),
        optional(&TRACKING_AREA_CODE),
        optional(&integer("ranac", 0, 255)),
        one(&CELL_IDENTITY),
        one(&RESERVED_FOR_OPERATOR),
    ],
)
.extensible();

pub static RESERVED_FOR_OTHER_USE: Ie<u64> = indication("cellReservedForOtherUse");
pub static TRACKING_AREA_CODE: Ie<u64> = hex("trackingAreaCode", 24).clause(RADIO_RESOURCE_IES);
pub static CELL_IDENTITY: Ie<u64> = hex("cellIdentity", 36).clause(RADIO_RESOURCE_IES);

pub static PAGING: Kind = pcch::CHANNEL.message(
    0,
    record(
        "Paging",
        &[optional(&list("pagingRecordList", one(&PAGING_RECORD)).size(1, 32)), LATE, END],
    )
    .about("Asks idle UEs to set up a connection."),
);

pub static PAGING_RECORD: Ie<Parts> =
    record(
        "PagingRecord",
        &[
            one(&choice("ue-Identity", &[one(&NG_5G_S_TMSI), one(&hex("fullI-RNTI", 40))])
                .extensible()),
            optional(&PAGING_ACCESS_TYPE),
        ],
    )
    .extensible();

pub static PAGING_ACCESS_TYPE: Ie<u64> =
    one_of!("accessType", "non3GPP").about("The paging is for a PDU session on non-3GPP access.");
pub static NG_5G_S_TMSI: Ie<u64> = hex("ng-5G-S-TMSI", 48)
    .clause(RADIO_RESOURCE_IES)
    .about("The AMF Set ID, the AMF Pointer and the 5G-TMSI.");
