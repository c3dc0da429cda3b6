//! The AVPs of Gx (TS 29.212) and Rx (TS 29.214). Subscription data uses their QoS AVPs too.

use std::net::IpAddr;

use super::avp::{address, bit_rate, grouped, mv, unsigned, v};
use super::*;

crate::values! {
    /// TS 29.212 5.3.31.
    rat_type {
        WLAN = 0 "WLAN", VIRTUAL = 1 "VIRTUAL", _ = 1000 "UTRAN", _ = 1001 "GERAN", _ = 1002 "GAN", _ = 1003 "HSPA_EVOLUTION",
        EUTRAN = 1004 "EUTRAN", _ = 1005 "EUTRAN-NB-IoT", _ = 1006 "NR", _ = 1007 "LTE-M", _ = 2000 "CDMA2000_1X", _ = 2001 "HRPD",
        _ = 2002 "UMB", _ = 2003 "EHRPD",
    }
    /// TS 29.212 5.3.46.
    pre_emption_capability { ENABLED = 0 "PRE-EMPTION_CAPABILITY_ENABLED", DISABLED = 1 "PRE-EMPTION_CAPABILITY_DISABLED" }
    /// TS 29.212 5.3.47.
    pre_emption_vulnerability { ENABLED = 0 "PRE-EMPTION_VULNERABILITY_ENABLED", DISABLED = 1 "PRE-EMPTION_VULNERABILITY_DISABLED" }
}

/// Those that bear on a change of access or of a bearer.
const EVENT_TRIGGERS: Names = &[
    (1, "QOS_CHANGE"),
    (2, "RAT_CHANGE"),
    (3, "TFT_CHANGE"),
    (4, "PLMN_CHANGE"),
    (5, "LOSS_OF_BEARER"),
    (6, "RECOVERY_OF_BEARER"),
    (7, "IP-CAN_CHANGE"),
    (13, "USER_LOCATION_CHANGE"),
    (14, "NO_EVENT_TRIGGERS"),
    (20, "DEFAULT_EPS_BEARER_QOS_CHANGE"),
    (21, "AN_GW_CHANGE"),
    (22, "SUCCESSFUL_RESOURCE_ALLOCATION"),
    (33, "USAGE_REPORT"),
    (45, "ACCESS_NETWORK_INFO_REPORT"),
];
const IP_CAN_TYPES: Names = &[
    (0, "3GPP-GPRS"),
    (1, "DOCSIS"),
    (2, "xDSL"),
    (3, "WiMAX"),
    (4, "3GPP2"),
    (5, "3GPP-EPS"),
    (6, "Non-3GPP-EPS"),
    (7, "FBA"),
    (8, "3GPP-5GS"),
    (9, "Non-3GPP-5GS"),
];
const MEDIA_TYPES: Names = &[
    (0, "AUDIO"),
    (1, "VIDEO"),
    (2, "DATA"),
    (3, "APPLICATION"),
    (4, "CONTROL"),
    (5, "TEXT"),
    (6, "MESSAGE"),
];

static QOS: [Member; 8] = [
    optional(&QOS_CLASS_IDENTIFIER),
    optional(&MAX_REQUESTED_BANDWIDTH_UL),
    optional(&MAX_REQUESTED_BANDWIDTH_DL),
    optional(&GUARANTEED_BITRATE_UL),
    optional(&GUARANTEED_BITRATE_DL),
    optional(&ALLOCATION_RETENTION_PRIORITY),
    optional(&APN_AGGREGATE_MAX_BITRATE_UL),
    optional(&APN_AGGREGATE_MAX_BITRATE_DL),
];

avps! {
    SGSN_MCC_MNC: String = mv(18), text("3GPP-SGSN-MCC-MNC").clause("TS 29.061");
    USER_LOCATION_INFO: Vec<u8> = mv(22), bytes("3GPP-User-Location-Info").clause("TS 29.061");
    MS_TIMEZONE: Vec<u8> = mv(23), bytes("3GPP-MS-TimeZone").clause("TS 29.061");
    ABORT_CAUSE: u64 = mv(500), unsigned("Abort-Cause").clause("TS 29.214 5.3.1");
    AF_APPLICATION_IDENTIFIER: String = mv(504), text("AF-Application-Identifier").clause("TS 29.214 5.3.5");
    AF_CHARGING_IDENTIFIER: String = mv(505), text("AF-Charging-Identifier").clause("TS 29.214 5.3.6");
    FLOW_DESCRIPTION: String = mv(507), text("Flow-Description").clause("TS 29.212 5.4.2");
    FLOW_NUMBER: u64 = mv(509), unsigned("Flow-Number").clause("TS 29.214 5.3.9");
    FLOW_STATUS: u64 = mv(511), unsigned("Flow-Status").names(&[(0, "ENABLED-UPLINK"), (1, "ENABLED-DOWNLINK"), (2, "ENABLED"), (3, "DISABLED"), (4, "REMOVED")]).clause("TS 29.214 5.3.11");
    FLOW_USAGE: u64 = mv(512), unsigned("Flow-Usage").names(&[(0, "NO_INFORMATION"), (1, "RTCP"), (2, "AF_SIGNALLING")]).clause("TS 29.214 5.3.12");
    SPECIFIC_ACTION: u64 = mv(513), unsigned("Specific-Action").clause("TS 29.214 5.3.13");
    MAX_REQUESTED_BANDWIDTH_DL: u64 = mv(515), bit_rate("Max-Requested-Bandwidth-DL").clause("TS 29.214 5.3.14");
    MAX_REQUESTED_BANDWIDTH_UL: u64 = mv(516), bit_rate("Max-Requested-Bandwidth-UL").clause("TS 29.214 5.3.15");
    MEDIA_COMPONENT_DESCRIPTION: Parts = mv(517), grouped("Media-Component-Description", &[one(&MEDIA_COMPONENT_NUMBER), many(&MEDIA_SUB_COMPONENT), optional(&MEDIA_TYPE), many(&CODEC_DATA)]).clause("TS 29.214 5.3.16");
    MEDIA_COMPONENT_NUMBER: u64 = mv(518), unsigned("Media-Component-Number").clause("TS 29.214 5.3.17");
    MEDIA_SUB_COMPONENT: Parts = mv(519), grouped("Media-Sub-Component", &[one(&FLOW_NUMBER), many(&FLOW_DESCRIPTION), optional(&FLOW_USAGE)]).clause("TS 29.214 5.3.18");
    MEDIA_TYPE: u64 = mv(520), unsigned("Media-Type").names(MEDIA_TYPES).clause("TS 29.214 5.3.19");
    RR_BANDWIDTH: u64 = mv(521), bit_rate("RR-Bandwidth").clause("TS 29.214");
    RS_BANDWIDTH: u64 = mv(522), bit_rate("RS-Bandwidth").clause("TS 29.214");
    CODEC_DATA: String = mv(524), text("Codec-Data").clause("TS 29.214 5.3.7");
    BEARER_USAGE: u64 = mv(1000), unsigned("Bearer-Usage").clause("TS 29.212 5.3.1");
    CHARGING_RULE_INSTALL: Parts = mv(1001), grouped("Charging-Rule-Install", &[many(&CHARGING_RULE_DEFINITION), many(&CHARGING_RULE_NAME)]).clause("TS 29.212 5.3.2");
    CHARGING_RULE_REMOVE: Parts = mv(1002), grouped("Charging-Rule-Remove", &[many(&CHARGING_RULE_NAME)]).clause("TS 29.212 5.3.3");
    CHARGING_RULE_DEFINITION: Parts = mv(1003), grouped("Charging-Rule-Definition", &[one(&CHARGING_RULE_NAME).principal(), many(&FLOW_INFORMATION), optional(&FLOW_STATUS), optional(&QOS_INFORMATION), optional(&PRECEDENCE)]).clause("TS 29.212 5.3.4");
    CHARGING_RULE_BASE_NAME: String = mv(1004), text("Charging-Rule-Base-Name").clause("TS 29.212 5.3.5");
    CHARGING_RULE_NAME: String = mv(1005), text("Charging-Rule-Name").clause("TS 29.212 5.3.6");
    EVENT_TRIGGER: u64 = mv(1006), unsigned("Event-Trigger").names(EVENT_TRIGGERS).clause("TS 29.212 5.3.7");
    METERING_METHOD: u64 = mv(1007), unsigned("Metering-Method").names(&[(0, "DURATION"), (1, "VOLUME"), (2, "DURATION_VOLUME")]).clause("TS 29.212 5.3.8");
    OFFLINE: u64 = mv(1008), unsigned("Offline").names(&[(0, "DISABLE_OFFLINE"), (1, "ENABLE_OFFLINE")]).clause("TS 29.212 5.3.9");
    ONLINE: u64 = mv(1009), unsigned("Online").names(&[(0, "DISABLE_ONLINE"), (1, "ENABLE_ONLINE")]).clause("TS 29.212 5.3.10");
    PRECEDENCE: u64 = mv(1010), unsigned("Precedence").clause("TS 29.212 5.3.11");
    QOS_INFORMATION: Parts = mv(1016), grouped("QoS-Information", &QOS).clause("TS 29.212 5.3.16");
    CHARGING_RULE_REPORT: Parts = mv(1018), grouped("Charging-Rule-Report", &[many(&CHARGING_RULE_NAME), optional(&PCC_RULE_STATUS), optional(&RULE_FAILURE_CODE)]).clause("TS 29.212 5.3.18");
    PCC_RULE_STATUS: u64 = mv(1019), unsigned("PCC-Rule-Status").names(&[(0, "ACTIVE"), (1, "INACTIVE"), (2, "TEMPORARY_INACTIVE")]).clause("TS 29.212 5.3.19");
    BEARER_CONTROL_MODE: u64 = mv(1023), unsigned("Bearer-Control-Mode").names(&[(0, "UE_ONLY"), (2, "UE_NW")]).clause("TS 29.212 5.3.23");
    NETWORK_REQUEST_SUPPORT: u64 = mv(1024), unsigned("Network-Request-Support").names(&[(0, "NETWORK_REQUEST NOT SUPPORTED"), (1, "NETWORK_REQUEST SUPPORTED")]).clause("TS 29.212 5.3.24");
    GUARANTEED_BITRATE_DL: u64 = mv(1025), bit_rate("Guaranteed-Bitrate-DL").clause("TS 29.212 5.3.25");
    GUARANTEED_BITRATE_UL: u64 = mv(1026), bit_rate("Guaranteed-Bitrate-UL").clause("TS 29.212 5.3.26");
    IP_CAN_TYPE: u64 = mv(1027), unsigned("IP-CAN-Type").names(IP_CAN_TYPES).clause("TS 29.212 5.3.27");
    QOS_CLASS_IDENTIFIER: u64 = mv(1028), unsigned("QoS-Class-Identifier").clause("TS 29.212 5.3.17");
    RULE_FAILURE_CODE: u64 = mv(1031), unsigned("Rule-Failure-Code").clause("TS 29.212 5.3.38");
    /// With the M bit, as S6a, SWm and SWx want it.
    RAT_TYPE: u64 = mv(1032), unsigned("RAT-Type").names(rat_type::NAMES).clause("TS 29.212 5.3.31").about("The access that the UE is on.");
    ALLOCATION_RETENTION_PRIORITY: Parts = v(1034), grouped("Allocation-Retention-Priority", &[one(&PRIORITY_LEVEL), optional(&PRE_EMPTION_CAPABILITY), optional(&PRE_EMPTION_VULNERABILITY)]).clause("TS 29.212 5.3.32");
    APN_AGGREGATE_MAX_BITRATE_DL: u64 = v(1040), bit_rate("APN-Aggregate-Max-Bitrate-DL").clause("TS 29.212 5.3.39");
    APN_AGGREGATE_MAX_BITRATE_UL: u64 = v(1041), bit_rate("APN-Aggregate-Max-Bitrate-UL").clause("TS 29.212 5.3.40");
    PRIORITY_LEVEL: u64 = v(1046), unsigned("Priority-Level").clause("TS 29.212 5.3.45");
    PRE_EMPTION_CAPABILITY: u64 = v(1047), unsigned("Pre-emption-Capability").names(pre_emption_capability::NAMES).clause("TS 29.212 5.3.46");
    PRE_EMPTION_VULNERABILITY: u64 = v(1048), unsigned("Pre-emption-Vulnerability").names(pre_emption_vulnerability::NAMES).clause("TS 29.212 5.3.47");
    DEFAULT_EPS_BEARER_QOS: Parts = v(1049), grouped("Default-EPS-Bearer-QoS", &[optional(&QOS_CLASS_IDENTIFIER), optional(&ALLOCATION_RETENTION_PRIORITY)]).clause("TS 29.212 5.3.48");
    AN_GW_ADDRESS: IpAddr = v(1050), address("AN-GW-Address").clause("TS 29.212 5.3.49");
    FLOW_INFORMATION: Parts = v(1058), grouped("Flow-Information", &[optional(&FLOW_DESCRIPTION), optional(&FLOW_DIRECTION)]).clause("TS 29.212 5.3.53");
    FLOW_DIRECTION: u64 = v(1080), unsigned("Flow-Direction").names(&[(0, "UNSPECIFIED"), (1, "DOWNLINK"), (2, "UPLINK"), (3, "BIDIRECTIONAL")]).clause("TS 29.212 5.3.65");
}
