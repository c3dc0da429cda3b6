//! Who and where: UEs, nodes and cells.

use crate::ap::types::*;

pub static MME_UE_S1AP_ID: Ie<u64> = integer("MME-UE-S1AP-ID", 0, (1 << 32) - 1)
    .clause("TS 36.413")
    .about("The MME's name for this UE on S1.");
pub static ENB_UE_S1AP_ID: Ie<u64> = integer("eNB-UE-S1AP-ID", 0, (1 << 24) - 1)
    .clause("TS 36.413")
    .about("The eNB's name for this UE on S1.");
pub static PLMN_IDENTITY: Ie<String> = plmn_identity("pLMNidentity").clause("TS 36.413");

pub static MME_GROUP_ID: Ie<u64> = hex("MME-Group-ID", 16);
pub static MME_CODE: Ie<u64> = hex("MME-Code", 8);
pub static GUMMEI: Ie<Parts> =
    sequence!("GUMMEI-ID", one(&PLMN_IDENTITY), one(&MME_GROUP_ID), one(&MME_CODE))
        .clause("TS 36.413")
        .about("Names the MME at which the UE is registered.");
pub static MMEC: Ie<u64> = hex("mMEC", 8);
pub static M_TMSI: Ie<u64> = hex("m-TMSI", 32);
pub static S_TMSI: Ie<Parts> = sequence!("S-TMSI", one(&MMEC), one(&M_TMSI))
    .clause("TS 36.413")
    .about("The short form of the UE's GUTI.");
pub static IMSI: Ie<String> = digits("iMSI").size(3, 8);

pub static MACRO_ENB_ID: Ie<u64> = binary("macroENB-ID", 20);
static ENB_IDENTITY: Ie<Parts> = choice(
    "eNB-ID",
    &[
        one(&MACRO_ENB_ID),
        one(&binary("homeENB-ID", 28)),
        one(&binary("short-macroENB-ID", 18)).addition(1),
        one(&binary("long-macroENB-ID", 21)).addition(2),
    ],
)
.extensible();
pub static GLOBAL_ENB_ID: Ie<Parts> =
    sequence!("Global-ENB-ID", one(&PLMN_IDENTITY), one(&ENB_IDENTITY)).clause("TS 36.413");

pub static TAC: Ie<u64> = hex("tAC", 16);
pub static TAI: Ie<Parts> =
    sequence!("TAI", one(&PLMN_IDENTITY), one(&TAC)).clause("TS 36.413").about("A tracking area.");
pub static CELL_ID: Ie<u64> = binary("cell-ID", 28);
pub static EUTRAN_CGI: Ie<Parts> = sequence!("EUTRAN-CGI", one(&PLMN_IDENTITY), one(&CELL_ID))
    .clause("TS 36.413")
    .about("Names an E-UTRA cell.");
pub static USER_LOCATION_INFORMATION: Ie<Parts> =
    sequence!("UserLocationInformation", one(&EUTRAN_CGI), one(&TAI)).clause("TS 36.413");
