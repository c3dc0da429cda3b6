//! Nsmf_PDUSession (TS 29.502): the SM contexts that an AMF holds at an SMF.

use super::ERROR;
use super::common::*;
use super::notation::{closed, open};
use crate::kernel::json::base64;
use crate::schema::*;

enumerations! {
    request_type {
        INITIAL_REQUEST, EXISTING_PDU_SESSION, INITIAL_EMERGENCY_REQUEST, EXISTING_EMERGENCY_PDU_SESSION
    }
    up_cnx_state { ACTIVATED, DEACTIVATED, ACTIVATING, SUSPENDED }
    ho_state { NONE, PREPARING, PREPARED, COMPLETED, CANCELLED }
    sm_cause {
        REL_DUE_TO_HO, EPS_FALLBACK, REL_DUE_TO_UP_SEC, DNN_CONGESTION, S_NSSAI_CONGESTION,
        REL_DUE_TO_REACTIVATION, FIVE_G_AN_NOT_RESPONDING = "5G_AN_NOT_RESPONDING",
        REL_DUE_TO_SLICE_NOT_AVAILABLE, REL_DUE_TO_DUPLICATE_SESSION_ID, PDU_SESSION_STATUS_MISMATCH,
        HO_FAILURE, INSUFFICIENT_UP_RESOURCES, PDU_SESSION_HANDED_OVER, PDU_SESSION_RESUMED,
        CN_ASSISTED_RAN_PARAMETER_TUNING, ISMF_CONTEXT_TRANSFER, SMF_CONTEXT_TRANSFER, REL_DUE_TO_PS_TO_CS_HO,
        REL_DUE_TO_SUBSCRIPTION_CHANGE, HO_CANCEL, REL_DUE_TO_SLICE_NOT_AUTHORIZED,
        PDU_SESSION_HAND_OVER_FAILURE, DDN_FAILURE_STATUS, REL_DUE_TO_CP_ONLY_NOT_APPLICABLE,
        NOT_SUPPORTED_WITH_ISMF, CHANGED_ANCHOR_SMF, CHANGED_INTERMEDIATE_SMF, TARGET_DNAI_NOTIFICATION,
        REL_DUE_TO_VPLMN_QOS_FAILURE, REL_DUE_TO_SMF_NOT_SUPPORT_PSETR, REL_DUE_TO_SNPN_SNPN_MOBILITY,
        REL_DUE_TO_NO_HR_AGREEMENT, REL_DUE_TO_UNSPECIFIED_REASON
    }
    resource_status { RELEASED, UNCHANGED, TRANSFERRED, UPDATED, ALT_ANCHOR_SMF }
    n2_sm_info_type {
        PDU_RES_SETUP_REQ, PDU_RES_SETUP_RSP, PDU_RES_SETUP_FAIL, PDU_RES_REL_CMD, PDU_RES_REL_RSP,
        PDU_RES_MOD_REQ, PDU_RES_MOD_RSP, PDU_RES_MOD_FAIL, PDU_RES_NTY, PDU_RES_NTY_REL, PDU_RES_MOD_IND,
        PDU_RES_MOD_CFM, PATH_SWITCH_REQ, PATH_SWITCH_SETUP_FAIL, PATH_SWITCH_REQ_ACK, PATH_SWITCH_REQ_FAIL,
        HANDOVER_REQUIRED, HANDOVER_CMD, HANDOVER_PREP_FAIL, HANDOVER_REQ_ACK, HANDOVER_RES_ALLOC_FAIL,
        SECONDARY_RAT_USAGE, PDU_RES_MOD_IND_FAIL, UE_CONTEXT_RESUME_REQ, UE_CONTEXT_RESUME_RSP,
        UE_CONTEXT_SUSPEND_REQ
    }
    eps_interworking_ind { NONE, WITH_N26, WITHOUT_N26, IWK_NON_3GPP }
    sel_mode { VERIFIED, UE_DNN_NOT_VERIFIED, NW_DNN_NOT_VERIFIED }
    ma_release_ind { REL_MAPDU_OVER_3GPP, REL_MAPDU_OVER_N3GPP }
    sm_context_type { EPS_PDN_CONNECTION, SM_CONTEXT, AF_COORDINATION_INFO }
}

members! {
    String = text {
        SERVING_NF_ID("servingNfId"), TARGET_SERVING_NF_ID("targetServingNfId"), PCF_ID("pcfId"),
        SM_CONTEXT_STATUS_URI("smContextStatusUri").about("Where the SMF tells the AMF that the context is gone."),
    }
    u64 = closed {
        AN_TYPE("anType", access_type::NAMES).clause("TS 29.571 5.4.3.1").about("The access over which the UE asks, or to which the session moves."),
        ADDITIONAL_AN_TYPE("additionalAnType", access_type::NAMES).about("The other access of an MA PDU session, if the UE is registered on both."),
        AN_TYPE_TO_REACTIVATE("anTypeToReactivate", access_type::NAMES),
    }
    u64 = open {
        REQUEST_TYPE("requestType", request_type::NAMES).clause("TS 29.502 6.1.6.3.5").about("Whether the session is new, or exists and is moving here."),
        UP_CNX_STATE("upCnxState", up_cnx_state::NAMES).clause("TS 29.502 6.1.6.3.3").about("The state of the N3 tunnel and the radio bearers."),
        HO_STATE("hoState", ho_state::NAMES).clause("TS 29.502 6.1.6.3.4").about("How far the handover has come."),
        SM_CAUSE("cause", sm_cause::NAMES).clause("TS 29.502 6.1.6.3.8"),
        N2_SM_INFO_TYPE("n2SmInfoType", n2_sm_info_type::NAMES).clause("TS 29.502 6.1.6.3.12").about("Which NGAP transfer the binary part holds."),
        N2_SM_INFO_TYPE_EXT1("n2SmInfoTypeExt1", n2_sm_info_type::NAMES),
        EPS_INTERWORKING_IND("epsInterworkingInd", eps_interworking_ind::NAMES).clause("TS 29.502 6.1.6.3.11")
            .about("Whether the session may move to EPS, and whether over N26."),
        RESOURCE_STATUS("resourceStatus", resource_status::NAMES), SEL_MODE("selMode", sel_mode::NAMES),
        MA_RELEASE_IND("maReleaseInd", ma_release_ind::NAMES), SM_CONTEXT_TYPE("smContextType", sm_context_type::NAMES),
    }
    u64 = integer { OLD_PDU_SESSION_ID("oldPduSessionId", 0, 255), MM_CAUSE_VALUE("5gMmCauseValue", 0, u64::MAX) }
    u64 = hex { EPS_BEARER_CTX_STATUS("epsBearerCtxStatus", 16) }
    bool = flag {
        MA_REQUEST_IND("maRequestInd").about("The UE asks for an MA PDU session."), MA_NW_UPGRADE_IND("maNwUpgradeInd"),
        MA_ACCEPTED_IND("maAcceptedInd").about("The session is set up as an MA PDU session."),
        INDIRECT_FORWARDING_FLAG("indirectForwardingFlag"), DIRECT_FORWARDING_FLAG("directForwardingFlag"),
        DATA_FORWARDING("dataForwarding"), TO_BE_SWITCHED("toBeSwitched"), FAILED_TO_BE_SWITCHED("failedToBeSwitched"),
        RELEASE("release"), AN_TYPE_CAN_BE_CHANGED("anTypeCanBeChanged"), NON_IP_SUPPORTED("nonIpSupported"),
        ETHERNET_SUPPORTED("ethernetSupported"), DL_DATA_WAITING_IND("dlDataWaitingInd"),
    }
    Vec<u8> = base64 {
        UE_EPS_PDN_CONNECTION("ueEpsPdnConnection").about("The PDN Connection IE of GTPv2-C, which the AMF relays over N26."),
        EPS_BEARER_CONTAINER("EpsBearerContainer").about("A Bearer Context IE of GTPv2-C."),
    }
    Parts = list {
        PDU_SESSIONS_ACTIVATE_LIST("pduSessionsActivateList", one(&PDU_SESSION_ID)),
        EPS_BEARER_SETUP("epsBearerSetup", one(&EPS_BEARER_CONTAINER)),
        ALLOCATED_EBI_LIST("allocatedEbiList", one(&EBI_ARP_MAPPING)), MODIFIED_EBI_LIST("modifiedEbiList", one(&EBI_ARP_MAPPING)),
        REVOKE_EBI_LIST("revokeEbiList", one(&EPS_BEARER_ID)), RELEASE_EBI_LIST("releaseEbiList", one(&EPS_BEARER_ID)),
        NOT_TO_TRANSFER_EBI_LIST("notToTransferEbiList", one(&EPS_BEARER_ID)),
    }
}

objects! {
    EBI_ARP_MAPPING "EbiArpMapping": "TS 29.502" { EPS_BEARER_ID ARP; }
    TARGET_ID "targetId": "TS 29.518" { RAN_NODE_ID TAI; }
    TARGET_MME_CAP "targetMmeCap": "TS 29.502" { ; NON_IP_SUPPORTED ETHERNET_SUPPORTED }
    STATUS_INFO "statusInfo": "TS 29.502" { RESOURCE_STATUS; SM_CAUSE AN_TYPE }
    SM_CONTEXT_CREATE_DATA "SmContextCreateData": "TS 29.502 6.1.6.2.2" {
        SERVING_NF_ID SERVING_NETWORK AN_TYPE SM_CONTEXT_STATUS_URI;
        SUPI PEI GPSI PDU_SESSION_ID DNN SNSSAI GUAMI REQUEST_TYPE N1_SM_MSG ADDITIONAL_AN_TYPE RAT_TYPE UE_LOCATION
        UE_TIME_ZONE OLD_PDU_SESSION_ID PDU_SESSIONS_ACTIVATE_LIST UE_EPS_PDN_CONNECTION HO_STATE PCF_ID SUPPORTED_FEATURES
        SEL_MODE EPS_INTERWORKING_IND INDIRECT_FORWARDING_FLAG DIRECT_FORWARDING_FLAG TARGET_ID EPS_BEARER_CTX_STATUS
        MA_REQUEST_IND MA_NW_UPGRADE_IND N2_SM_INFO N2_SM_INFO_TYPE UP_CNX_STATE
    }
    SM_CONTEXT_CREATED_DATA "SmContextCreatedData": "TS 29.502 6.1.6.2.3" {
        ; PDU_SESSION_ID SNSSAI UP_CNX_STATE N2_SM_INFO N2_SM_INFO_TYPE ALLOCATED_EBI_LIST HO_STATE GPSI SUPPORTED_FEATURES
    }
    SM_CONTEXT_CREATE_ERROR "SmContextCreateError": "TS 29.502 6.1.6.2.35" { ERROR; N1_SM_MSG N2_SM_INFO N2_SM_INFO_TYPE }
    SM_CONTEXT_UPDATE_DATA "SmContextUpdateData": "TS 29.502 6.1.6.2.4" {
        ; PEI SERVING_NF_ID GUAMI SERVING_NETWORK AN_TYPE ADDITIONAL_AN_TYPE AN_TYPE_TO_REACTIVATE RAT_TYPE UE_LOCATION
        UE_TIME_ZONE UP_CNX_STATE HO_STATE TO_BE_SWITCHED FAILED_TO_BE_SWITCHED N1_SM_MSG N2_SM_INFO N2_SM_INFO_TYPE TARGET_ID
        TARGET_SERVING_NF_ID SM_CONTEXT_STATUS_URI DATA_FORWARDING EPS_BEARER_SETUP REVOKE_EBI_LIST RELEASE SM_CAUSE NGAP_CAUSE
        MM_CAUSE_VALUE SNSSAI EPS_INTERWORKING_IND AN_TYPE_CAN_BE_CHANGED N2_SM_INFO_EXT1 N2_SM_INFO_TYPE_EXT1 MA_RELEASE_IND
        MA_NW_UPGRADE_IND MA_REQUEST_IND
    }
    SM_CONTEXT_UPDATED_DATA "SmContextUpdatedData": "TS 29.502 6.1.6.2.5" {
        ; UP_CNX_STATE HO_STATE RELEASE_EBI_LIST ALLOCATED_EBI_LIST MODIFIED_EBI_LIST N1_SM_MSG N2_SM_INFO N2_SM_INFO_TYPE
        EPS_BEARER_SETUP DATA_FORWARDING SM_CAUSE MA_ACCEPTED_IND
    }
    SM_CONTEXT_UPDATE_ERROR "SmContextUpdateError": "TS 29.502 6.1.6.2.36" { ERROR; N1_SM_MSG N2_SM_INFO N2_SM_INFO_TYPE UP_CNX_STATE }
    SM_CONTEXT_RELEASE_DATA "SmContextReleaseData": "TS 29.502 6.1.6.2.6" {
        ; SM_CAUSE NGAP_CAUSE MM_CAUSE_VALUE UE_LOCATION UE_TIME_ZONE N2_SM_INFO N2_SM_INFO_TYPE
    }
    SM_CONTEXT_RETRIEVE_DATA "SmContextRetrieveData": "TS 29.502 6.1.6.2.7" {
        ; TARGET_MME_CAP SM_CONTEXT_TYPE SERVING_NETWORK NOT_TO_TRANSFER_EBI_LIST
    }
    SM_CONTEXT_RETRIEVED_DATA "SmContextRetrievedData": "TS 29.502 6.1.6.2.27" { UE_EPS_PDN_CONNECTION; DL_DATA_WAITING_IND }
    SM_CONTEXT_STATUS_NOTIFICATION "SmContextStatusNotification": "TS 29.502 6.1.6.2.8" { STATUS_INFO; }
}
