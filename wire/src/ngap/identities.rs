//! Who and where: UEs, nodes, slices and cells.

use std::net::IpAddr;

use crate::ap::types::*;
use crate::tree::BitString;

pub static AMF_UE_NGAP_ID: Ie<u64> = integer("AMF-UE-NGAP-ID", 0, (1 << 40) - 1)
    .clause("TS 38.413 9.3.3.1")
    .about("The AMF's name for this UE on N2.");
pub static RAN_UE_NGAP_ID: Ie<u64> = integer("RAN-UE-NGAP-ID", 0, (1 << 32) - 1)
    .clause("TS 38.413 9.3.3.2")
    .about("The RAN node's name for this UE on N2.");
pub static PLMN_IDENTITY: Ie<String> = plmn_identity("pLMNIdentity").clause("TS 38.413 9.3.3.5");

pub static AMF_REGION_ID: Ie<u64> = binary("aMFRegionID", 8);
pub static AMF_SET_ID: Ie<u64> = binary("AMFSetID", 10).clause("TS 38.413 9.3.3.12");
pub static AMF_POINTER: Ie<u64> = binary("aMFPointer", 6).clause("TS 38.413 9.3.3.19");
pub static GUAMI: Ie<Parts> = sequence!(
    "GUAMI",
    one(&PLMN_IDENTITY),
    one(&AMF_REGION_ID),
    one(&AMF_SET_ID),
    one(&AMF_POINTER)
)
.clause("TS 38.413 9.3.3.3")
.about("Names the AMF that serves the UE.");
pub static FIVE_G_TMSI: Ie<u64> = hex("fiveG-TMSI", 32);
pub static FIVE_G_S_TMSI: Ie<Parts> =
    sequence!("FiveG-S-TMSI", one(&AMF_SET_ID), one(&AMF_POINTER), one(&FIVE_G_TMSI))
        .clause("TS 38.413 9.3.3.20")
        .about("The short form of the UE's 5G-GUTI.");

pub static SST: Ie<u64> = hex("sST", 8);
pub static SD: Ie<u64> = hex("sD", 24);
pub static S_NSSAI: Ie<Parts> = sequence!("S-NSSAI", one(&SST), optional(&SD))
    .clause("TS 38.413 9.3.1.24")
    .about("Names a network slice.");
pub static SLICE_SUPPORT_ITEM: Ie<Parts> = sequence!("SliceSupportItem", one(&S_NSSAI));
pub static SLICE_SUPPORT_LIST: Ie<Parts> =
    list_of("sliceSupportList", &SLICE_SUPPORT_ITEM, 1024).clause("TS 38.413 9.3.1.17");
pub static ALLOWED_NSSAI_ITEM: Ie<Parts> = sequence!("AllowedNSSAI-Item", one(&S_NSSAI));
pub static ALLOWED_NSSAI: Ie<Parts> = list_of("AllowedNSSAI", &ALLOWED_NSSAI_ITEM, 8)
    .clause("TS 38.413 9.3.1.31")
    .about("The slices that the UE may use on this access.");

pub static GNB_ID: Ie<BitString> = bit_string("gNB-ID", 22, 32);
pub static GLOBAL_GNB_ID: Ie<Parts> = sequence!(
    "globalGNB-ID",
    one(&PLMN_IDENTITY),
    one(&choice("gNB-ID", &[one(&GNB_ID), one(&CHOICE_EXTENSIONS)]))
)
.clause("TS 38.413 9.3.1.6");
pub static MACRO_NG_ENB_ID: Ie<u64> = binary("macroNgENB-ID", 20);
static NG_ENB_ID: Ie<Parts> = choice(
    "ngENB-ID",
    &[
        one(&MACRO_NG_ENB_ID),
        one(&binary("shortMacroNgENB-ID", 18)),
        one(&binary("longMacroNgENB-ID", 21)),
        one(&CHOICE_EXTENSIONS),
    ],
);
pub static GLOBAL_NG_ENB_ID: Ie<Parts> =
    sequence!("globalNgENB-ID", one(&PLMN_IDENTITY), one(&NG_ENB_ID)).clause("TS 38.413 9.3.1.8");
pub static N3IWF_ID: Ie<u64> = binary("n3IWF-ID", 16);
pub static GLOBAL_N3IWF_ID: Ie<Parts> = sequence!(
    "globalN3IWF-ID",
    one(&PLMN_IDENTITY),
    one(&choice("n3IWF-ID", &[one(&N3IWF_ID), one(&CHOICE_EXTENSIONS)]))
)
.clause("TS 38.413 9.3.1.57");
pub static GLOBAL_RAN_NODE_ID: Ie<Parts> = choice(
    "GlobalRANNodeID",
    &[one(&GLOBAL_GNB_ID), one(&GLOBAL_NG_ENB_ID), one(&GLOBAL_N3IWF_ID), one(&CHOICE_EXTENSIONS)],
)
.clause("TS 38.413 9.3.1.5");

pub static TAC: Ie<u64> = hex("tAC", 24).clause("TS 38.413 9.3.3.10");
pub static TAI: Ie<Parts> =
    sequence!("tAI", one(&PLMN_IDENTITY), one(&TAC)).clause("TS 38.413 9.3.3.11");
pub static NR_CELL_IDENTITY: Ie<u64> = binary("nRCellIdentity", 36);
pub static NR_CGI: Ie<Parts> =
    sequence!("nR-CGI", one(&PLMN_IDENTITY), one(&NR_CELL_IDENTITY)).clause("TS 38.413 9.3.1.7");
pub static EUTRA_CELL_IDENTITY: Ie<u64> = binary("eUTRACellIdentity", 28);
pub static EUTRA_CGI: Ie<Parts> =
    sequence!("eUTRA-CGI", one(&PLMN_IDENTITY), one(&EUTRA_CELL_IDENTITY))
        .clause("TS 38.413 9.3.1.9");
static TIME_STAMP: Ie<u64> = hex("timeStamp", 32).clause("TS 38.413 9.3.1.75");
pub static UE_IP_ADDRESS: Ie<IpAddr> =
    transport_address("iPAddress").about("The address from which the UE reaches the N3IWF.");
pub static UE_PORT_NUMBER: Ie<u64> = hex("portNumber", 16);
pub static LOCATION_EUTRA: Ie<Parts> =
    sequence!("userLocationInformationEUTRA", one(&EUTRA_CGI), one(&TAI), optional(&TIME_STAMP));
pub static LOCATION_NR: Ie<Parts> =
    sequence!("userLocationInformationNR", one(&NR_CGI), one(&TAI), optional(&TIME_STAMP));
pub static LOCATION_N3IWF: Ie<Parts> =
    sequence!("userLocationInformationN3IWF", one(&UE_IP_ADDRESS), one(&UE_PORT_NUMBER));
pub static USER_LOCATION_INFORMATION: Ie<Parts> = choice(
    "UserLocationInformation",
    &[one(&LOCATION_EUTRA), one(&LOCATION_NR), one(&LOCATION_N3IWF), one(&CHOICE_EXTENSIONS)],
)
.clause("TS 38.413 9.3.1.16")
.about("Where the UE is, and so which access it is using.");
