//! Nchf_ConvergedCharging (TS 32.291).

use std::net::IpAddr;

use super::common::*;
use super::notation::open;
use super::{AUTHORIZED_QOS_INFORMATION, ERROR, RATING_GROUP, SERVICE_ID};
use crate::schema::*;

const UINT32: u64 = 0xffff_ffff;

enumerations! {
    node_functionality {
        AMF, SMF, SMS, SMSF, PGW_C_SMF, NEFF, SGW, I_SMF, EPDG = "ePDG", CEF, NEF,
        MNS_PRODUCER = "MnS_Producer", SGSN, V_SMF, FIVE_G_DDNMF = "5G_DDNMF", IMS_NODE = "IMS_Node", EES,
        PCF, UDM, UPF
    }
    result_code {
        SUCCESS, END_USER_SERVICE_DENIED, QUOTA_MANAGEMENT_NOT_APPLICABLE, QUOTA_LIMIT_REACHED,
        END_USER_SERVICE_REJECTED, USER_UNKNOWN, RATING_FAILED, QUOTA_MANAGEMENT
    }
    trigger_type {
        QUOTA_THRESHOLD, QHT, FINAL, QUOTA_EXHAUSTED, VALIDITY_TIME, OTHER_QUOTA_TYPE, FORCED_REAUTHORISATION,
        UNUSED_QUOTA_TIMER, UNIT_COUNT_INACTIVITY_TIMER, ABNORMAL_RELEASE, QOS_CHANGE, VOLUME_LIMIT,
        TIME_LIMIT, EVENT_LIMIT, PLMN_CHANGE, USER_LOCATION_CHANGE, RAT_CHANGE, SESSION_AMBR_CHANGE,
        UE_TIMEZONE_CHANGE, TARIFF_TIME_CHANGE, MAX_NUMBER_OF_CHANGES_IN_CHARGING_CONDITIONS,
        MANAGEMENT_INTERVENTION, CHANGE_OF_UE_PRESENCE_IN_PRESENCE_REPORTING_AREA,
        CHANGE_OF_3GPP_PS_DATA_OFF_STATUS, SERVING_NODE_CHANGE, REMOVAL_OF_UPF, ADDITION_OF_UPF,
        INSERTION_OF_ISMF, REMOVAL_OF_ISMF, CHANGE_OF_ISMF, START_OF_SERVICE_DATA_FLOW, ECGI_CHANGE,
        TAI_CHANGE, HANDOVER_CANCEL, HANDOVER_START, HANDOVER_COMPLETE, GFBR_GUARANTEED_STATUS_CHANGE,
        ADDITION_OF_ACCESS, REMOVAL_OF_ACCESS, START_OF_SDF_ADDITIONAL_ACCESS, REDUNDANT_TRANSMISSION_CHANGE,
        CGI_SAI_CHANGE, RAI_CHANGE, VSMF_CHANGE
    }
    trigger_category { IMMEDIATE_REPORT, DEFERRED_REPORT }
    quota_management_indicator { ONLINE_CHARGING, OFFLINE_CHARGING, QUOTA_MANAGEMENT_SUSPENDED }
    final_unit_action { TERMINATE, REDIRECT, RESTRICT_ACCESS }
}

members! {
    String = text {
        SUBSCRIBER_IDENTIFIER("subscriberIdentifier"), INVOCATION_TIME_STAMP("invocationTimeStamp"), NOTIFY_URI("notifyUri"),
        NF_NAME("nFName"), NF_FQDN("nFFqdn"), UPF_ID("uPFID"), TRIGGER_TIMESTAMP("triggerTimestamp"), DNN_ID("dnnId"),
        START_TIME("startTime"), STOP_TIME("stopTime"), SERVED_GPSI("servedGPSI"), SERVED_PEI("servedPEI"),
    }
    u64 = integer {
        CHARGING_ID("chargingId", 0, UINT32).about("Ties the session's charging records together; a handover keeps it."),
        INVOCATION_SEQUENCE_NUMBER("invocationSequenceNumber", 0, UINT32), LOCAL_SEQUENCE_NUMBER("localSequenceNumber", 0, u64::MAX),
        TIME("time", 0, UINT32).unit("s"), TOTAL_VOLUME("totalVolume", 0, u64::MAX).unit("octets"),
        UPLINK_VOLUME("uplinkVolume", 0, u64::MAX).unit("octets"), DOWNLINK_VOLUME("downlinkVolume", 0, u64::MAX).unit("octets"),
        VALIDITY_TIME("validityTime", 0, u64::MAX).unit("s"), QUOTA_HOLDING_TIME("quotaHoldingTime", 0, u64::MAX).unit("s"),
        VOLUME_QUOTA_THRESHOLD("volumeQuotaThreshold", 0, u64::MAX).unit("octets"), TIME_LIMIT("timeLimit", 0, u64::MAX).unit("s"),
        VOLUME_LIMIT_64("volumeLimit64", 0, u64::MAX).unit("octets"), CHARGING_PDU_SESSION_ID("pduSessionID", 0, 255),
        PDU_ADDRESS_PREFIX_LENGTH("pduAddressprefixlength", 0, 128),
    }
    bool = flag { RETRANSMISSION_INDICATOR("retransmissionIndicator"), SESSION_STOP_INDICATOR("sessionStopIndicator") }
    u64 = open {
        NODE_FUNCTIONALITY("nodeFunctionality", node_functionality::NAMES).initial(node_functionality::SMF),
        RESULT_CODE("resultCode", result_code::NAMES), TRIGGER_TYPE("triggerType", trigger_type::NAMES),
        TRIGGER_CATEGORY("triggerCategory", trigger_category::NAMES).about("Whether the event is reported at once, or with the next request."),
        QUOTA_MANAGEMENT_INDICATOR("quotaManagementIndicator", quota_management_indicator::NAMES),
        FINAL_UNIT_ACTION("finalUnitAction", final_unit_action::NAMES), PDU_TYPE("pduType", pdu_session_type::NAMES),
        MA_PDU_NON_3GPP_RAT_TYPE("mAPDUNon3GPPRATType", rat_type::NAMES),
        CONTAINER_RAT_TYPE("rATType", rat_type::NAMES).about("The access that carried this usage."),
    }
    IpAddr = ipv4 { NF_IPV4_ADDRESS("nFIPv4Address"), PDU_IPV4_ADDRESS("pduIPv4Address") }
    IpAddr = ipv6 { PDU_IPV6_ADDRESS("pduIPv6AddresswithPrefix") }
    Parts = list {
        TRIGGERS("triggers", one(&TRIGGER)).about("From the CHF, the events to report; from the SMF, those that happened."),
        USED_UNIT_CONTAINERS("usedUnitContainer", one(&USED_UNIT_CONTAINER)),
        MULTIPLE_UNIT_USAGES("multipleUnitUsage", one(&MULTIPLE_UNIT_USAGE)).about("For each rating group, what was used and what is wanted."),
        MULTIPLE_UNIT_INFORMATIONS("multipleUnitInformation", one(&MULTIPLE_UNIT_INFORMATION)).about("For each rating group, the quota granted."),
    }
}

objects! {
    NF_CONSUMER_IDENTIFICATION "nfConsumerIdentification", SERVING_NETWORK_FUNCTION_INFORMATION "servingNetworkFunctionInformation": "TS 32.291" {
        NODE_FUNCTIONALITY; NF_NAME NF_IPV4_ADDRESS NF_FQDN
    }
    TRIGGER "Trigger": "TS 32.291" { TRIGGER_CATEGORY; TRIGGER_TYPE TIME_LIMIT VOLUME_LIMIT_64 }
    REQUESTED_UNIT "requestedUnit", GRANTED_UNIT "grantedUnit": "TS 32.291" { ; TIME TOTAL_VOLUME UPLINK_VOLUME DOWNLINK_VOLUME }
    PDU_CONTAINER_INFORMATION "pDUContainerInformation": "TS 32.291" { ; CONTAINER_RAT_TYPE }
    USED_UNIT_CONTAINER "UsedUnitContainer": "TS 32.291" {
        LOCAL_SEQUENCE_NUMBER; SERVICE_ID QUOTA_MANAGEMENT_INDICATOR TRIGGERS TRIGGER_TIMESTAMP TIME TOTAL_VOLUME UPLINK_VOLUME DOWNLINK_VOLUME
        PDU_CONTAINER_INFORMATION
    }
    MULTIPLE_UNIT_USAGE "MultipleUnitUsage": "TS 32.291" { RATING_GROUP; REQUESTED_UNIT USED_UNIT_CONTAINERS UPF_ID }
    FINAL_UNIT_INDICATION "finalUnitIndication": "TS 32.291" { FINAL_UNIT_ACTION; }
    MULTIPLE_UNIT_INFORMATION "MultipleUnitInformation": "TS 32.291" {
        RATING_GROUP; RESULT_CODE GRANTED_UNIT TRIGGERS VALIDITY_TIME QUOTA_HOLDING_TIME FINAL_UNIT_INDICATION VOLUME_QUOTA_THRESHOLD UPF_ID
    }
    USER_INFORMATION "userInformation": "TS 32.291" { ; SERVED_GPSI SERVED_PEI }
    CHARGING_SNSSAI "sNSSAI": "TS 29.571 5.4.4.2" { SST; SD }
    NETWORK_SLICING_INFO "networkSlicingInfo": "TS 32.291" { CHARGING_SNSSAI; }
    SERVING_NETWORK_FUNCTION_ID "servingNetworkFunctionID": "TS 32.291" { SERVING_NETWORK_FUNCTION_INFORMATION; }
    PDU_ADDRESS "pduAddress": "TS 32.291" { ; PDU_IPV4_ADDRESS PDU_IPV6_ADDRESS PDU_ADDRESS_PREFIX_LENGTH }
    PDU_SESSION_INFORMATION "pduSessionInformation": "TS 32.291" {
        CHARGING_PDU_SESSION_ID DNN_ID; NETWORK_SLICING_INFO PDU_TYPE SSC_MODE SERVING_NETWORK_FUNCTION_ID RAT_TYPE MA_PDU_NON_3GPP_RAT_TYPE
        START_TIME STOP_TIME SESSION_STOP_INDICATOR PDU_ADDRESS AUTHORIZED_QOS_INFORMATION AUTHORIZED_SESSION_AMBR
    }
    PDU_SESSION_CHARGING_INFORMATION "pDUSessionChargingInformation": "TS 32.291" {
        ; CHARGING_ID USER_INFORMATION CHARGING_USER_LOCATION PDU_SESSION_INFORMATION
    }
    CHARGING_DATA_REQUEST "ChargingDataRequest": "TS 32.291" {
        NF_CONSUMER_IDENTIFICATION INVOCATION_TIME_STAMP INVOCATION_SEQUENCE_NUMBER;
        SUBSCRIBER_IDENTIFIER CHARGING_ID RETRANSMISSION_INDICATOR NOTIFY_URI MULTIPLE_UNIT_USAGES TRIGGERS PDU_SESSION_CHARGING_INFORMATION
    }
    INVOCATION_RESULT "invocationResult": "TS 32.291" { ; ERROR }
    CHARGING_DATA_RESPONSE "ChargingDataResponse": "TS 32.291" {
        INVOCATION_TIME_STAMP INVOCATION_SEQUENCE_NUMBER; INVOCATION_RESULT MULTIPLE_UNIT_INFORMATIONS TRIGGERS
    }
}
