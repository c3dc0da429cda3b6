//! Nudm_UECM and Nudm_SDM (TS 29.503).

use std::net::IpAddr;

use super::common::*;
use super::notation::open;
use crate::schema::*;

enumerations! {
    ims_vo_ps { HOMOGENEOUS_SUPPORT, HOMOGENEOUS_NON_SUPPORT, NON_HOMOGENEOUS_OR_UNKNOWN }
    dereg_reason {
        UE_INITIAL_REGISTRATION, UE_REGISTRATION_AREA_CHANGE, SUBSCRIPTION_WITHDRAWN,
        FIVE_GS_TO_EPS_MOBILITY = "5GS_TO_EPS_MOBILITY",
        FIVE_GS_TO_EPS_MOBILITY_UE_INITIAL_REGISTRATION = "5GS_TO_EPS_MOBILITY_UE_INITIAL_REGISTRATION",
        REREGISTRATION_REQUIRED, SMF_CONTEXT_TRANSFERRED, DUPLICATE_PDU_SESSION, DISASTER_CONDITION_TERMINATED
    }
}

members! {
    String = text {
        AMF_INSTANCE_ID("amfInstanceId"), SMF_INSTANCE_ID("smfInstanceId"), NF_INSTANCE_ID("nfInstanceId"),
        DEREG_CALLBACK_URI("deregCallbackUri"), CALLBACK_REFERENCE("callbackReference"), URI("Uri"),
        SUBSCRIPTION_ID("subscriptionId"), IPV6_PREFIX("ipv6Prefix"), CHARGING_CHARACTERISTICS("3gppChargingCharacteristics"),
        PGW_FQDN("pgwFqdn").about("Lets an MME or an ePDG find the SMF+PGW-C that anchors the session."),
    }
    bool = flag {
        INITIAL_REGISTRATION_IND("initialRegistrationInd"), PURGE_FLAG("purgeFlag"),
        DR_FLAG("drFlag").about("Dual registration: the UDM keeps the MME's registration too."),
        EPDG_IND("epdgInd").about("The session runs through an ePDG."), DEFAULT_DNN_INDICATOR("defaultDnnIndicator"),
        IWK_EPS_IND("iwkEpsInd").about("The subscription lets sessions of this DNN move to EPS."),
        ATSSS_ALLOWED("atsssAllowed").about("The subscription allows an MA PDU session on this DNN."),
        IMPLICIT_UNSUBSCRIBE("implicitUnsubscribe"),
    }
    u64 = open {
        IMS_VO_PS("imsVoPs", ims_vo_ps::NAMES), DEREG_REASON("deregReason", dereg_reason::NAMES),
        DEFAULT_SESSION_TYPE("defaultSessionType", pdu_session_type::NAMES), DEFAULT_SSC_MODE("defaultSscMode", ssc_mode::NAMES),
    }
    IpAddr = ipv4 { IPV4_ADDR("ipv4Addr") }
    Parts = list {
        GPSIS("gpsis", one(&GPSI)), RAT_RESTRICTIONS("ratRestrictions", one(&RAT_TYPE)),
        DEFAULT_SINGLE_NSSAIS("defaultSingleNssais", one(&SNSSAI)), SINGLE_NSSAIS("singleNssais", one(&SNSSAI)),
        DNN_INFOS("dnnInfos", one(&DNN_INFO)), PGW_INFOS("pgwInfo", one(&PGW_INFO)),
        ALLOWED_SESSION_TYPES("allowedSessionTypes", one(&PDU_SESSION_TYPE)), ALLOWED_SSC_MODES("allowedSscModes", one(&SSC_MODE)),
        STATIC_IP_ADDRESS("staticIpAddress", one(&IP_ADDRESS)), MONITORED_RESOURCE_URIS("monitoredResourceUris", one(&URI)),
        SM_SUBS_DATA("SmSubsData", one(&SM_DATA)).clause("TS 29.503"),
    }
    Parts = map {
        EPS_IWK_PGWS("epsIwkPgws", one(&EPS_IWK_PGW)).about("Keyed by DNN."),
        SUBSCRIBED_SNSSAI_INFOS("subscribedSnssaiInfos", one(&SNSSAI_INFO)).about("Keyed by S-NSSAI."),
        PDU_SESSIONS("pduSessions", one(&PDU_SESSION)).about("Keyed by PDU session ID."),
        DNN_CONFIGURATIONS("dnnConfigurations", one(&DNN_CONFIGURATION)).about("Keyed by DNN."),
    }
}

objects! {
    EPS_IWK_PGW "EpsIwkPgw": "TS 29.503" { PGW_FQDN SMF_INSTANCE_ID; }
    EPS_INTERWORKING_INFO "epsInterworkingInfo": "TS 29.503" { ; EPS_IWK_PGWS }
    AMF_3GPP_ACCESS_REGISTRATION "Amf3GppAccessRegistration": "TS 29.503 6.2.6.2.2" {
        AMF_INSTANCE_ID DEREG_CALLBACK_URI GUAMI RAT_TYPE; PEI IMS_VO_PS INITIAL_REGISTRATION_IND DR_FLAG EPS_INTERWORKING_INFO
    }
    AMF_NON_3GPP_ACCESS_REGISTRATION "AmfNon3GppAccessRegistration": "TS 29.503 6.2.6.2.3" {
        AMF_INSTANCE_ID IMS_VO_PS DEREG_CALLBACK_URI GUAMI RAT_TYPE; PEI
    }
    AMF_REGISTRATION_MODIFICATION "Registration modification": "TS 29.503" { GUAMI; PURGE_FLAG PEI IMS_VO_PS }
    SMF_REGISTRATION "SmfRegistration": "TS 29.503 6.2.6.2.4" {
        SMF_INSTANCE_ID PDU_SESSION_ID SINGLE_NSSAI PLMN_ID; DNN PGW_FQDN EPDG_IND DEREG_CALLBACK_URI
    }
    DEREGISTRATION_DATA "DeregistrationData": "TS 29.503 6.2.6.2.5" { DEREG_REASON; ACCESS_TYPE PDU_SESSION_ID }

    NSSAI "nssai": "TS 29.503" { DEFAULT_SINGLE_NSSAIS; SINGLE_NSSAIS }
    AM_DATA "AccessAndMobilitySubscriptionData": "TS 29.503" { ; GPSIS SUBSCRIBED_UE_AMBR NSSAI RAT_RESTRICTIONS }
    DNN_INFO "DnnInfo": "TS 29.503" { DNN; DEFAULT_DNN_INDICATOR IWK_EPS_IND }
    SNSSAI_INFO "SnssaiInfo": "TS 29.503" { DNN_INFOS; }
    SMF_SELECT_DATA "SmfSelectionSubscriptionData": "TS 29.503" { ; SUBSCRIBED_SNSSAI_INFOS }
    PDU_SESSION "PduSession": "TS 29.503" { DNN SMF_INSTANCE_ID PLMN_ID; SINGLE_NSSAI }
    PGW_INFO "PgwInfo": "TS 29.503" { DNN PGW_FQDN; PLMN_ID EPDG_IND }
    UE_CONTEXT_IN_SMF_DATA "UeContextInSmfData": "TS 29.503 6.1.6.2.16" { ; PDU_SESSIONS PGW_INFOS }
    PDU_SESSION_TYPES "pduSessionTypes": "TS 29.503" { ; DEFAULT_SESSION_TYPE ALLOWED_SESSION_TYPES }
    SSC_MODES "sscModes": "TS 29.503" { DEFAULT_SSC_MODE; ALLOWED_SSC_MODES }
    IP_ADDRESS "IpAddress": "TS 29.503" { ; IPV4_ADDR IPV6_PREFIX }
    DNN_CONFIGURATION "DnnConfiguration": "TS 29.503 6.1.6.2.9" {
        PDU_SESSION_TYPES SSC_MODES; IWK_EPS_IND QOS_PROFILE SESSION_AMBR CHARGING_CHARACTERISTICS STATIC_IP_ADDRESS ATSSS_ALLOWED
    }
    SM_DATA "SessionManagementSubscriptionData": "TS 29.503" { SINGLE_NSSAI; DNN_CONFIGURATIONS }
    SDM_SUBSCRIPTION "SdmSubscription": "TS 29.503" {
        NF_INSTANCE_ID CALLBACK_REFERENCE MONITORED_RESOURCE_URIS; IMPLICIT_UNSUBSCRIBE SINGLE_NSSAI DNN SUBSCRIPTION_ID PLMN_ID
    }
}
