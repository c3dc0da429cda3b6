//! Data types that several services share (TS 29.571).

use std::net::IpAddr;

use super::notation::{closed, open};
use crate::kernel::json::{self, bit_rate};
use crate::schema::*;
use crate::tree::Field;

enumerations! {
    access_type { THREE_GPP_ACCESS = "3GPP_ACCESS", NON_3GPP_ACCESS }
    rat_type {
        NR, EUTRA, WLAN, VIRTUAL, NBIOT, WIRELINE, WIRELINE_CABLE, WIRELINE_BBF, LTE_M = "LTE-M", NR_U,
        EUTRA_U, TRUSTED_N3GA, TRUSTED_WLAN, UTRA, GERA, NR_LEO, NR_MEO, NR_GEO, NR_OTHER_SAT, NR_REDCAP,
        WB_E_UTRAN_LEO, WB_E_UTRAN_MEO, WB_E_UTRAN_GEO, WB_E_UTRAN_OTHERSAT, NB_IOT_LEO, NB_IOT_MEO,
        NB_IOT_GEO, NB_IOT_OTHERSAT, LTE_M_LEO, LTE_M_MEO, LTE_M_GEO, LTE_M_OTHERSAT
    }
    pdu_session_type { IPV4, IPV6, IPV4V6, UNSTRUCTURED, ETHERNET }
    ssc_mode { SSC_MODE_1, SSC_MODE_2, SSC_MODE_3 }
    preempt_cap { NOT_PREEMPT, MAY_PREEMPT }
    preempt_vuln { NOT_PREEMPTABLE, PREEMPTABLE }
}

members! {
    String = text {
        SUPI("supi").about("The subscriber, as \"imsi-\" and its digits."), PEI("pei"), GPSI("gpsi"),
        DNN("dnn").about("The data network; in EPS, the APN."), MCC("mcc"), MNC("mnc"), N3IWF_ID("n3IwfId"),
        SUPPORTED_FEATURES("supportedFeatures"), SUPP_FEAT("suppFeat"), UE_TIME_ZONE("ueTimeZone"),
        CONTENT_ID("contentId").about("Names the binary part that holds the contents."), GNB_VALUE("gNBValue"),
    }
    u64 = integer {
        PDU_SESSION_ID("pduSessionId", 0, 255).about("The UE's number for the session, kept across accesses."),
        SST("sst", 0, 255), FIVE_QI("5qi", 0, 255), PRIORITY_LEVEL("priorityLevel", 1, 15),
        EPS_BEARER_ID("epsBearerId", 0, 15), PORT_NUMBER("portNumber", 0, 65_535), BIT_LENGTH("bitLength", 22, 32),
        CAUSE_GROUP("group", 0, u64::MAX), CAUSE_VALUE("value", 0, u64::MAX),
    }
    u64 = hex {
        SD("sd", 24), AMF_ID("amfId", 24), TAC("tac", 24), EPS_TAC("tac", 16), NR_CELL_ID("nrCellId", 36),
        EUTRA_CELL_ID("eutraCellId", 28),
    }
    u64 = bit_rate { UPLINK("uplink"), DOWNLINK("downlink") }
    u64 = closed { ACCESS_TYPE("accessType", access_type::NAMES).clause("TS 29.571 5.4.3.1") }
    u64 = open {
        RAT_TYPE("ratType", rat_type::NAMES).clause("TS 29.571 5.4.3.2"),
        PDU_SESSION_TYPE("pduSessionType", pdu_session_type::NAMES).clause("TS 29.571 5.4.3.3"),
        SSC_MODE("sscMode", ssc_mode::NAMES),
        PREEMPT_CAP("preemptCap", preempt_cap::NAMES), PREEMPT_VULN("preemptVuln", preempt_vuln::NAMES),
    }
    IpAddr = ipv4 { UE_IPV4_ADDR("ueIpv4Addr") }
    IpAddr = ipv6 { UE_IPV6_ADDR("ueIpv6Addr") }
}

objects! {
    PLMN_ID "plmnId", SERVING_NETWORK "servingNetwork": "TS 29.571 5.4.4.3" { MCC MNC; }
    SNSSAI "sNssai", SINGLE_NSSAI "singleNssai", SLICE_INFO "sliceInfo": "TS 29.571 5.4.4.2" { SST; SD }
    GUAMI "guami": "TS 29.571 5.3.4.1" { PLMN_ID AMF_ID; }
    TAI "tai", N3GPP_TAI "n3gppTai": "TS 29.571" { PLMN_ID TAC; }
    EPS_TAI "tai": "TS 29.571" { PLMN_ID EPS_TAC; }
    NCGI "ncgi": "TS 29.571" { PLMN_ID NR_CELL_ID; }
    ECGI "ecgi": "TS 29.571" { PLMN_ID EUTRA_CELL_ID; }
    NR_LOCATION "nrLocation": "TS 29.571" { TAI NCGI; }
    EUTRA_LOCATION "eutraLocation": "TS 29.571" { EPS_TAI ECGI; }
    N3GA_LOCATION "n3gaLocation": "TS 29.571" { ; N3GPP_TAI N3IWF_ID UE_IPV4_ADDR UE_IPV6_ADDR PORT_NUMBER }
    UE_LOCATION "ueLocation", USER_LOCATION_INFO "userLocationInfo",
    CHARGING_USER_LOCATION "userLocationinfo": "TS 29.571 5.4.4.7" { ; EUTRA_LOCATION NR_LOCATION N3GA_LOCATION }
    GNB_ID "gNbId": "TS 29.571" { BIT_LENGTH GNB_VALUE; }
    RAN_NODE_ID "ranNodeId": "TS 29.571" { PLMN_ID; GNB_ID }
    ARP "arp": "TS 29.571 5.5.4.1" { PRIORITY_LEVEL PREEMPT_CAP PREEMPT_VULN; }
    SUBSCRIBED_UE_AMBR "subscribedUeAmbr", SESSION_AMBR "sessionAmbr", SUBS_SESS_AMBR "subsSessAmbr",
    AUTH_SESS_AMBR "authSessAmbr", AUTHORIZED_SESSION_AMBR "authorizedSessionAMBR": "TS 29.571 5.5.4.2" { UPLINK DOWNLINK; }
    QOS_PROFILE "5gQosProfile", SUBS_DEF_QOS "subsDefQos": "TS 29.571 5.4.4.1" { FIVE_QI ARP; }
    NGAP_CAUSE "ngApCause": "TS 29.571" { CAUSE_GROUP CAUSE_VALUE; }
    N1_SM_MSG "n1SmMsg", N2_SM_INFO "n2SmInfo", N2_SM_INFO_EXT1 "n2SmInfoExt1",
    N1_MESSAGE_CONTENT "n1MessageContent", NGAP_DATA "ngapData": "TS 29.571 5.4.4.14" { CONTENT_ID; }
}

/// [`PLMN_ID`] or [`SERVING_NETWORK`], from "001-01".
pub fn plmn_id(ie: &'static Ie<Parts>, plmn: &str) -> Field {
    let (mcc, mnc) = plmn.split_once('-').unwrap_or((plmn, ""));
    ie.build().with(&MCC, mcc).with(&MNC, mnc)
}

/// The PLMN in a field, as "001-01".
pub fn plmn_of(field: &Field) -> Option<String> {
    Some(format!("{}-{}", field.get(&MCC)?, field.get(&MNC)?))
}

/// A map's entry that withdraws what has this key, such as a PCC rule: push it onto the map itself.
pub fn removal(key: &str) -> Field {
    json::NULL.build().labelled(key)
}

/// The keys that a map withdraws.
pub fn removals(map: &Field) -> impl Iterator<Item = &str> {
    map.children.iter().filter(|entry| entry.def == &json::NULL.def).map(Field::name)
}

/// A DateTime (RFC 3339), from milliseconds since 1970.
pub fn date_time(unix_ms: u64) -> String {
    let (days, ms) = (unix_ms / 86_400_000, unix_ms % 86_400_000);
    // Years that start in March put the leap day last; 400 of them repeat exactly.
    let (era, day_of_era) = ((days + 719_468) / 146_097, (days + 719_468) % 146_097);
    let year = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year + year / 4 - year / 100);
    let month = (5 * day_of_year + 2) / 153;
    let day = day_of_year - (153 * month + 2) / 5 + 1;
    let (year, month) = (era * 400 + year + u64::from(month >= 10), (month + 2) % 12 + 1);
    let (hour, minute, second) = (ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60);
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{:03}Z", ms % 1000)
}
