//! Npcf_SMPolicyControl (TS 29.512) and Npcf_PolicyAuthorization (TS 29.514).

use std::net::IpAddr;

use super::ERROR;
use super::common::*;
use super::notation::{closed, open};
use crate::kernel::json::bit_rate;
use crate::schema::*;

enumerations! {
    policy_trigger {
        PLMN_CH, RES_MO_RE, AC_TY_CH, UE_IP_CH, UE_MAC_CH, AN_CH_COR, US_RE, APP_STA, APP_STO, AN_INFO,
        CM_SES_FAIL, PS_DA_OFF, DEF_QOS_CH, SE_AMBR_CH, QOS_NOTIF, NO_CREDIT, REALLO_OF_CREDIT, PRA_CH,
        SAREA_CH, SCNN_CH, RE_TIMEOUT, RES_RELEASE, SUCC_RES_ALLO, RAI_CH, RAT_TY_CH, REF_QOS_IND_CH,
        NUM_OF_PACKET_FILTER, UE_STATUS_RESUME, UE_TZ_CH, AUTH_PROF_CH, QOS_MONITORING, SCELL_CH,
        USER_LOCATION_CH, EPS_FALLBACK, MA_PDU, TSN_BRIDGE_INFO, FIVE_G_RG_JOIN = "5G_RG_JOIN",
        FIVE_G_RG_LEAVE = "5G_RG_LEAVE", DDN_FAILURE, DDN_DELIVERY_STATUS, GROUP_ID_LIST_CHG,
        DDN_FAILURE_CANCELLATION, DDN_DELIVERY_STATUS_CANCELLATION, VPLMN_QOS_CH, SUCC_QOS_UPDATE,
        SAT_CATEGORY_CHG, PCF_UE_NOTIF_IND, NWDAF_DATA_CHG
    }
    flow_direction { DOWNLINK, UPLINK, BIDIRECTIONAL, UNSPECIFIED }
    flow_status {
        ENABLED_UPLINK = "ENABLED-UPLINK", ENABLED_DOWNLINK = "ENABLED-DOWNLINK", ENABLED, DISABLED, REMOVED
    }
    metering_method { DURATION, VOLUME, DURATION_VOLUME, EVENT }
    steer_fun { MPTCP, ATSSS_LL }
    steer_mode_value { ACTIVE_STANDBY, LOAD_BALANCING, SMALLEST_DELAY, PRIORITY_BASED }
    ma_pdu_ind { MA_PDU_REQUEST, MA_PDU_NETWORK_UPGRADE_ALLOWED }
    atsss_capab {
        MPTCP_ATSSS_LL_WITH_ASMODE_UL, MPTCP_ATSSS_LL_WITH_EXSDMODE_DL_ASMODE_UL,
        MPTCP_ATSSS_LL_WITH_ASMODE_DLUL, ATSSS_LL, MPTCP_ATSSS_LL
    }
    rule_status { ACTIVE, INACTIVE }
    failure_code {
        UNK_RULE_ID, RA_GR_ERR, SER_ID_ERR, NF_MAL, RES_LIM, MAX_NR_QOS_FLOW = "MAX_NR_QoS_FLOW",
        MISS_FLOW_INFO, RES_ALLO_FAIL, UNSUCC_QOS_VAL, INCOR_FLOW_INFO, PS_TO_CS_HAN, APP_ID_ERR,
        NO_QOS_FLOW_BOUND, FILTER_RES, MISS_REDI_SER_ADDR, CM_END_USER_SER_DENIED, CM_CREDIT_CON_NOT_APP,
        CM_AUTH_REJ, CM_USER_UNK, CM_RAT_FAILED, UE_STA_SUSP, UNKNOWN_REF_ID, INCORRECT_COND_DATA,
        REF_ID_COLLISION, TRAFFIC_STEERING_ERROR, DNAI_STEERING_ERROR, AN_GW_FAILE,
        MAX_NR_PACKET_FILTERS_EXCEEDED, PACKET_FILTER_TFT_ALLOCATION_EXCEEDED, MUTE_CHG_NOT_ALLOWED
    }
    failure_cause {
        PCC_RULE_EVENT, PCC_QOS_FLOW_EVENT, RULE_PERMANENT_ERROR, RULE_TEMPORARY_ERROR, POL_DEC_ERROR
    }
    requested_rule_data_type { CH_ID, MS_TIME_ZONE, USER_LOC_INFO, RES_RELEASE, SUCC_RES_ALLO, EPS_FALLBACK }
    med_type { AUDIO, VIDEO, DATA, APPLICATION, CONTROL, TEXT, MESSAGE, OTHER }
    flow_usage { NO_INFO, RTCP, AF_SIGNALLING }
    af_event {
        ACCESS_TYPE_CHANGE, ANI_REPORT, APP_DETECTION, CHARGING_CORRELATION, EPS_FALLBACK, FAILED_QOS_UPDATE,
        FAILED_RESOURCES_ALLOCATION, OUT_OF_CREDIT, PDU_SESSION_STATUS, PLMN_CHG, QOS_MONITORING, QOS_NOTIF,
        RAN_NAS_CAUSE, REALLOCATION_OF_CREDIT, SAT_CATEGORY_CHG, SUCCESSFUL_QOS_UPDATE,
        SUCCESSFUL_RESOURCES_ALLOCATION, TSN_BRIDGE_INFO, UP_PATH_CHG_FAILURE, USAGE_REPORT
    }
    term_cause {
        ALL_SDF_DEACTIVATION, PDU_SESSION_TERMINATION, PS_TO_CS_HO, INSUFFICIENT_SERVER_RESOURCES,
        INSUFFICIENT_QOS_FLOW_RESOURCES, SPONSORED_DATA_CONNECTIVITY_DISALLOWED
    }
}

members! {
    String = text {
        NOTIFICATION_URI("notificationUri"), RESOURCE_URI("resourceUri"), SMF_ID("smfId"),
        IPV6_ADDRESS_PREFIX("ipv6AddressPrefix"), REL_IPV6_ADDRESS_PREFIX("relIpv6AddressPrefix"),
        SESS_RULE_ID("sessRuleId"), PCC_RULE_ID("pccRuleId"), QOS_ID("qosId"), CHG_ID("chgId"), TC_ID("tcId"),
        FLOW_DESCRIPTION("flowDescription").about("An IP filter rule, such as \"permit out 17 from 192.0.2.1 to assigned\"."),
        PACK_FILT_ID("packFiltId"), APP_ID("appId"), TOS_TRAFFIC_CLASS("tosTrafficClass"),
        AF_APP_ID("afAppId"), NOTIF_URI("notifUri"), CODEC_DATA("CodecData"), EV_SUBS_URI("evSubsUri"), RES_URI("resUri"),
    }
    bool = flag {
        ONLINE("online"), OFFLINE("offline"), QNC("qnc"), SESSION_CH_SCOPE("sessionChScope"),
        PACKET_FILTER_USAGE("packetFilterUsage").about("The filter is sent to the UE."),
        DEF_QOS_FLOW_INDICATION("defQosFlowIndication").about("The rule is bound to the default QoS flow."),
    }
    u64 = integer {
        PRECEDENCE("precedence", 0, u64::MAX).about("Rules with lower values are tried first."),
        RATING_GROUP("ratingGroup", 0, 0xffff_ffff), SERVICE_ID("serviceId", 0, 0xffff_ffff),
        ACC_NET_CHA_ID_VALUE("accNetChaIdValue", 0, 0xffff_ffff), NUM_OF_PACK_FILTER("numOfPackFilter", 0, u64::MAX),
        THREE_G_LOAD("3gLoad", 0, u64::MAX).unit("%").about("The share of the traffic that goes over 3GPP access."),
        MED_COMP_N("medCompN", 0, u64::MAX), F_NUM("fNum", 0, u64::MAX),
    }
    u64 = bit_rate {
        MAXBR_UL("maxbrUl"), MAXBR_DL("maxbrDl"), GBR_UL("gbrUl"), GBR_DL("gbrDl"),
        MAR_BW_UL("marBwUl"), MAR_BW_DL("marBwDl"), MIR_BW_UL("mirBwUl"), MIR_BW_DL("mirBwDl"), RR_BW("rrBw"), RS_BW("rsBw"),
    }
    u64 = closed { ACTIVE("active", access_type::NAMES), STANDBY("standby", access_type::NAMES), PRIO_ACC("prioAcc", access_type::NAMES) }
    u64 = open {
        POLICY_TRIGGER("PolicyControlRequestTrigger", policy_trigger::NAMES),
        FLOW_DIRECTION("flowDirection", flow_direction::NAMES), FLOW_STATUS("flowStatus", flow_status::NAMES),
        METERING_METHOD("meteringMethod", metering_method::NAMES), STEER_FUN("steerFun", steer_fun::NAMES),
        STEER_MODE_VALUE("steerModeValue", steer_mode_value::NAMES).about("How traffic is shared between the two accesses."),
        MA_PDU_IND("maPduInd", ma_pdu_ind::NAMES),
        ATSSS_CAPAB("atsssCapab", atsss_capab::NAMES).about("The steering that the MA PDU session is capable of."),
        RULE_STATUS("ruleStatus", rule_status::NAMES), FAILURE_CODE("failureCode", failure_code::NAMES),
        FAILURE_CAUSE("failureCause", failure_cause::NAMES), REQUESTED_RULE_DATA_TYPE("RequestedRuleDataType", requested_rule_data_type::NAMES),
        MED_TYPE("medType", med_type::NAMES), F_STATUS("fStatus", flow_status::NAMES), FLOW_USAGE("flowUsage", flow_usage::NAMES),
        AF_EVENT("event", af_event::NAMES), TERM_CAUSE("termCause", term_cause::NAMES),
    }
    IpAddr = ipv4 { IPV4_ADDRESS("ipv4Address"), REL_IPV4_ADDRESS("relIpv4Address"), UE_IPV4("ueIpv4"), AN_GW_IPV4_ADDR("anGwIpv4Addr") }
    IpAddr = ipv6 { UE_IPV6("ueIpv6") }
    Parts = list {
        POLICY_CTRL_REQ_TRIGGERS("policyCtrlReqTriggers", one(&POLICY_TRIGGER)).about("The events on which the SMF is to ask again."),
        REP_POLICY_CTRL_REQ_TRIGGERS("repPolicyCtrlReqTriggers", one(&POLICY_TRIGGER)).about("The armed events that have happened."),
        FLOW_INFOS("flowInfos", one(&FLOW_INFORMATION)), REF_QOS_DATA("refQosData", one(&QOS_ID)),
        REF_CHG_DATA("refChgData", one(&CHG_ID)), REF_TC_DATA("refTcData", one(&TC_ID)),
        PCC_RULE_IDS("pccRuleIds", one(&PCC_RULE_ID)), REF_PCC_RULE_IDS("refPccRuleIds", one(&PCC_RULE_ID)),
        RULE_REPORTS("ruleReports", one(&RULE_REPORT)).about("The PCC rules that could not be installed or kept."),
        ACC_NET_CH_IDS("accNetChIds", one(&ACC_NET_CH_ID)), REQ_DATA("reqData", one(&REQUESTED_RULE_DATA_TYPE)),
        LAST_REQ_RULE_DATA("lastReqRuleData", one(&REQUESTED_RULE_DATA)),
        PARTIAL_SUCCESS_REPORTS("PartialSuccessReports", one(&PARTIAL_SUCCESS_REPORT)).clause("TS 29.512"),
        F_DESCS("fDescs", one(&FLOW_DESCRIPTION)), CODECS("codecs", one(&CODEC_DATA)),
        EVENTS("events", one(&AF_EVENT_SUBSCRIPTION)), EV_NOTIFS("evNotifs", one(&AF_EVENT_NOTIFICATION)),
    }
    Parts = map {
        SESS_RULES("sessRules", one(&SESSION_RULE)),
        PCC_RULES("pccRules", one(&PCC_RULE)).about("Keyed by rule; null removes the rule."),
        QOS_DECS("qosDecs", one(&QOS_DATA)), CHG_DECS("chgDecs", one(&CHARGING_DATA)),
        TRAFF_CONT_DECS("traffContDecs", one(&TRAFFIC_CONTROL_DATA)),
        MED_COMPONENTS("medComponents", one(&MEDIA_COMPONENT)), MED_SUB_COMPS("medSubComps", one(&MEDIA_SUB_COMPONENT)),
    }
}

objects! {
    ACC_NET_CH_ID "accNetChId": "TS 29.512" { ; ACC_NET_CHA_ID_VALUE REF_PCC_RULE_IDS SESSION_CH_SCOPE }
    ADD_ACCESS_INFO "addAccessInfo", REL_ACCESS_INFO "relAccessInfo": "TS 29.512" { ACCESS_TYPE; RAT_TYPE }
    AN_GW_ADDR "anGwAddr": "TS 29.514" { ; AN_GW_IPV4_ADDR }
    SERV_NF_ID "servNfId": "TS 29.512" { ; GUAMI AN_GW_ADDR }
    SM_POLICY_CONTEXT_DATA "SmPolicyContextData": "TS 29.512" {
        SUPI PDU_SESSION_ID PDU_SESSION_TYPE DNN NOTIFICATION_URI SLICE_INFO;
        ACC_NET_CH_ID GPSI ACCESS_TYPE RAT_TYPE ADD_ACCESS_INFO SERVING_NETWORK USER_LOCATION_INFO UE_TIME_ZONE PEI IPV4_ADDRESS
        IPV6_ADDRESS_PREFIX SUBS_SESS_AMBR SUBS_DEF_QOS NUM_OF_PACK_FILTER ONLINE OFFLINE SERV_NF_ID SUPP_FEAT SMF_ID MA_PDU_IND ATSSS_CAPAB
    }
    AUTH_DEF_QOS "authDefQos", AUTHORIZED_QOS_INFORMATION "authorizedQoSInformation": "TS 29.512" { ; FIVE_QI ARP }
    SESSION_RULE "SessionRule": "TS 29.512" { SESS_RULE_ID; AUTH_SESS_AMBR AUTH_DEF_QOS }
    FLOW_INFORMATION "FlowInformation": "TS 29.512" { ; FLOW_DESCRIPTION PACK_FILT_ID PACKET_FILTER_USAGE TOS_TRAFFIC_CLASS FLOW_DIRECTION }
    PCC_RULE "PccRule": "TS 29.512" { PCC_RULE_ID; FLOW_INFOS APP_ID PRECEDENCE REF_QOS_DATA REF_TC_DATA REF_CHG_DATA }
    QOS_DATA "QosData": "TS 29.512" { QOS_ID; FIVE_QI MAXBR_UL MAXBR_DL GBR_UL GBR_DL ARP QNC DEF_QOS_FLOW_INDICATION }
    CHARGING_DATA "ChargingData": "TS 29.512" { CHG_ID; METERING_METHOD OFFLINE ONLINE RATING_GROUP SERVICE_ID }
    STEER_MODE_DL "steerModeDl", STEER_MODE_UL "steerModeUl": "TS 29.512" { STEER_MODE_VALUE; ACTIVE STANDBY THREE_G_LOAD PRIO_ACC }
    TRAFFIC_CONTROL_DATA "TrafficControlData": "TS 29.512" { TC_ID; FLOW_STATUS STEER_FUN STEER_MODE_DL STEER_MODE_UL }
    REQUESTED_RULE_DATA "RequestedRuleData": "TS 29.512" { REF_PCC_RULE_IDS REQ_DATA; }
    SM_POLICY_DECISION "smPolicyDecision": "TS 29.512" {
        ; SESS_RULES PCC_RULES QOS_DECS CHG_DECS TRAFF_CONT_DECS OFFLINE ONLINE POLICY_CTRL_REQ_TRIGGERS LAST_REQ_RULE_DATA SUPP_FEAT
    }
    SM_POLICY_NOTIFICATION "SmPolicyNotification": "TS 29.512" { ; RESOURCE_URI SM_POLICY_DECISION }
    RULE_REPORT "RuleReport": "TS 29.512" { PCC_RULE_IDS RULE_STATUS; FAILURE_CODE }
    PARTIAL_SUCCESS_REPORT "PartialSuccessReport": "TS 29.512" { FAILURE_CAUSE; RULE_REPORTS }
    ERROR_REPORT "ErrorReport": "TS 29.512" { ; ERROR RULE_REPORTS }
    SM_POLICY_UPDATE_CONTEXT_DATA "SmPolicyUpdateContextData": "TS 29.512" {
        ; REP_POLICY_CTRL_REQ_TRIGGERS ACC_NET_CH_IDS ACCESS_TYPE RAT_TYPE ADD_ACCESS_INFO REL_ACCESS_INFO SERVING_NETWORK
        USER_LOCATION_INFO UE_TIME_ZONE REL_IPV4_ADDRESS IPV4_ADDRESS IPV6_ADDRESS_PREFIX REL_IPV6_ADDRESS_PREFIX SUBS_SESS_AMBR
        SUBS_DEF_QOS NUM_OF_PACK_FILTER RULE_REPORTS SERV_NF_ID MA_PDU_IND ATSSS_CAPAB
    }
    SM_POLICY_DELETE_DATA "SmPolicyDeleteData": "TS 29.512" { ; USER_LOCATION_INFO UE_TIME_ZONE SERVING_NETWORK }

    MEDIA_SUB_COMPONENT "MediaSubComponent": "TS 29.514" { F_NUM; F_DESCS F_STATUS MAR_BW_DL MAR_BW_UL FLOW_USAGE }
    MEDIA_COMPONENT "MediaComponent": "TS 29.514" {
        MED_COMP_N; MED_TYPE CODECS F_STATUS MAR_BW_DL MAR_BW_UL MIR_BW_DL MIR_BW_UL RR_BW RS_BW MED_SUB_COMPS
    }
    AF_EVENT_SUBSCRIPTION "AfEventSubscription", AF_EVENT_NOTIFICATION "AfEventNotification": "TS 29.514" { AF_EVENT; }
    EV_SUBSC "evSubsc": "TS 29.514" { EVENTS; NOTIF_URI }
    EVS_NOTIF "evsNotif": "TS 29.514" { EV_SUBS_URI EV_NOTIFS; ACCESS_TYPE RAT_TYPE }
    ASC_REQ_DATA "ascReqData": "TS 29.514" { NOTIF_URI SUPP_FEAT; AF_APP_ID DNN EV_SUBSC MED_COMPONENTS SLICE_INFO SUPI GPSI UE_IPV4 UE_IPV6 }
    ASC_RESP_DATA "ascRespData": "TS 29.514" { ; SUPP_FEAT }
    APP_SESSION_CONTEXT "AppSessionContext": "TS 29.514" { ; ASC_REQ_DATA ASC_RESP_DATA EVS_NOTIF }
    TERMINATION_INFO "TerminationInfo": "TS 29.514" { TERM_CAUSE RES_URI; }
}
