//! What a cell sends to every UE: SIB1, SIB2 and paging.

use super::*;
use crate::rrc::prelude::*;

crate::values! {
    cell_barred { BARRED = 0 "barred", NOT_BARRED = 1 "notBarred" }
    cn_domain { PS = 0 "ps", CS = 1 "cs" }
}

pub static SIB1: Kind = bcch_dl_sch::CHANNEL.message(
    1,
    record(
        "SystemInformationBlockType1",
        &[
            one(&CELL_ACCESS_RELATED_INFO),
            one(&record(
                "cellSelectionInfo",
                &[one(&Q_RX_LEV_MIN), optional(&integer("q-RxLevMinOffset", 1, 8))],
            )),
            skip!("p-Max"),
            one(&FREQ_BAND_INDICATOR),
            one(&list("schedulingInfoList", one(&SCHEDULING_INFO)).size(1, 32)),
            skip!("tdd-Config"),
            one(&one_of!("si-WindowLength", "ms1 ms2 ms5 ms10 ms15 ms20 ms40", "ms20")),
            one(&integer("systemInfoValueTag", 0, 31)),
            END,
        ],
    )
    .about(
        "Tells a UE whether it may use the cell, and which networks and tracking area it is in.",
    ),
);

static CELL_ACCESS_RELATED_INFO: Ie<Parts> = record(
    "cellAccessRelatedInfo",
    &[
        one(&list("plmn-IdentityList", one(&PLMN_IDENTITY_INFO)).size(1, 6)),
        one(&TRACKING_AREA_CODE),
        one(&CELL_IDENTITY),
        one(&CELL_BARRED),
        one(&one_of!("intraFreqReselection", "allowed notAllowed")),
        one(&flag("csg-Indication")),
        optional(&hex("csg-Identity", 27)),
    ],
);

static PLMN_IDENTITY_INFO: Ie<Parts> =
    record("PLMN-IdentityInfo", &[one(&PLMN_IDENTITY), one(&RESERVED_FOR_OPERATOR)]);
pub static TRACKING_AREA_CODE: Ie<u64> = hex("trackingAreaCode", 16).clause(MOBILITY_IES);
pub static CELL_IDENTITY: Ie<u64> = hex("cellIdentity", 28).clause(MOBILITY_IES);
pub static CELL_BARRED: Ie<u64> =
    closed("cellBarred", cell_barred::NAMES).initial(cell_barred::NOT_BARRED);
pub static Q_RX_LEV_MIN: Ie<i64> = signed("q-RxLevMin", -70, -22, -53)
    .clause(MOBILITY_IES)
    .about("Half of the least RSRP, in dBm, at which a UE may select the cell.");
pub static FREQ_BAND_INDICATOR: Ie<u64> = integer("freqBandIndicator", 1, 64);

pub(super) static SCHEDULING_INFO: Ie<Parts> = record(
    "SchedulingInfo",
    &[
        one(&one_of!("si-Periodicity", "rf8 rf16 rf32 rf64 rf128 rf256 rf512", "rf16")),
        one(&list("sib-MappingInfo", one(&SIB_TYPE)).size(0, 31)),
    ],
);

static SIB_TYPE: Ie<u64> = one_of!(
    "SIB-Type",
    "sibType3 sibType4 sibType5 sibType6 sibType7 sibType8 sibType9 sibType10 sibType11 \
     sibType12-v920 sibType13-v920 sibType14-v1130 sibType15-v1130 sibType16-v1130 sibType17-v1250 \
     sibType18-v1250"
)
.extensible();

pub static SYSTEM_INFORMATION: Kind = bcch_dl_sch::CHANNEL.message(
    0,
    record(
        "SystemInformation",
        &[one(&choice(
            "criticalExtensions",
            &[
                one(&record(
                    "systemInformation-r8",
                    &[one(&list("sib-TypeAndInfo", one(&SIB)).size(1, 32)), END],
                )),
                one(&undescribed("criticalExtensionsFuture-r15")),
            ],
        ))],
    ),
);

static SIB: Ie<Parts> = choice(
    "sib-TypeAndInfo item",
    &[
        one(&SIB2),
        one(&undescribed("sib3")),
        one(&undescribed("sib4")),
        one(&undescribed("sib5")),
        one(&undescribed("sib6")),
        one(&undescribed("sib7")),
        one(&undescribed("sib8")),
        one(&undescribed("sib9")),
        one(&undescribed("sib10")),
        one(&undescribed("sib11")),
    ],
)
.extensible();

pub static SIB2: Ie<Parts> = record(
    "sib2",
    &[
        skip!("ac-BarringInfo"),
        one(&RADIO_RESOURCE_CONFIG_COMMON_SIB),
        one(&UE_TIMERS_AND_CONSTANTS),
        one(&FREQ_INFO),
        skip!("mbsfn-SubframeConfigList"),
        one(&TIME_ALIGNMENT_TIMER),
        optional(&VOICE_SERVICE_CAUSE_INDICATION).addition(5),
    ],
)
.extensible()
.clause(SYSTEM_INFORMATION_BLOCKS);

pub static VOICE_SERVICE_CAUSE_INDICATION: Ie<u64> = indication("voiceServiceCauseIndication-r12")
    .about("The cell wants mo-VoiceCall as the establishment cause of a voice call.");

static TIME_ALIGNMENT_TIMER: Ie<u64> = one_of!(
    "timeAlignmentTimerCommon",
    "sf500 sf750 sf1280 sf1920 sf2560 sf5120 sf10240 infinity",
    "infinity"
);

static FREQ_INFO: Ie<Parts> = record(
    "freqInfo",
    &[
        optional(&UL_CARRIER_FREQ),
        optional(&one_of!("ul-Bandwidth", "n6 n15 n25 n50 n75 n100")),
        one(&ADDITIONAL_SPECTRUM_EMISSION),
    ],
);

static UE_TIMERS_AND_CONSTANTS: Ie<Parts> = record(
    "ue-TimersAndConstants",
    &[
        one(&T300),
        one(&one_of!("t301", "ms100 ms200 ms300 ms400 ms600 ms1000 ms1500 ms2000", "ms1000")),
        one(&one_of!("t310", "ms0 ms50 ms100 ms200 ms500 ms1000 ms2000", "ms1000")),
        one(&one_of!("n310", "n1 n2 n3 n4 n6 n8 n10 n20")),
        one(&one_of!("t311", "ms1000 ms3000 ms5000 ms10000 ms15000 ms20000 ms30000", "ms10000")),
        one(&one_of!("n311", "n1 n2 n3 n4 n5 n6 n8 n10")),
    ],
)
.extensible()
.clause(OTHER_IES);

pub static T300: Ie<u64> =
    one_of!("t300", "ms100 ms200 ms300 ms400 ms600 ms1000 ms1500 ms2000", "ms1000")
        .about("How long the UE waits for the answer to its RRCConnectionRequest.");

/// How long T300 runs, in milliseconds, for a value of [`T300`].
pub fn t300_milliseconds(value: u64) -> Option<u64> {
    [100, 200, 300, 400, 600, 1000, 1500, 2000].get(usize::try_from(value).ok()?).copied()
}

pub static PAGING: Kind = pcch::CHANNEL.message(
    0,
    record(
        "Paging",
        &[
            optional(&list("pagingRecordList", one(&PAGING_RECORD)).size(1, 16)),
            optional(&indication("systemInfoModification")),
            optional(&indication("etws-Indication")),
            END,
        ],
    )
    .about("Asks idle UEs to set up a connection."),
);

pub static PAGING_RECORD: Ie<Parts> = record(
    "PagingRecord",
    &[one(&choice("ue-Identity", &[one(&S_TMSI), one(&IMSI)]).extensible()), one(&CN_DOMAIN)],
)
.extensible();

static IMSI: Ie<Parts> = list("imsi", one(&integer("IMSI-Digit", 0, 9))).size(6, 21);
pub static CN_DOMAIN: Ie<u64> = closed("cn-Domain", cn_domain::NAMES);
