//! Namf_Communication (TS 29.518): what an SMF asks of the AMF.

use super::common::*;
use super::notation::{closed, open};
use super::{EBI_ARP_MAPPING, ERROR, MA_ACCEPTED_IND, MODIFIED_EBI_LIST};
use crate::schema::*;

enumerations! {
    transfer_cause {
        ATTEMPTING_TO_REACH_UE, N1_N2_TRANSFER_INITIATED, WAITING_FOR_ASYNCHRONOUS_TRANSFER,
        UE_NOT_RESPONDING, N1_MSG_NOT_TRANSFERRED, N2_MSG_NOT_TRANSFERRED, UE_NOT_REACHABLE_FOR_SESSION,
        TEMPORARY_REJECT_REGISTRATION_ONGOING, TEMPORARY_REJECT_HANDOVER_ONGOING,
        REJECTION_DUE_TO_PAGING_RESTRICTION, AN_NOT_RESPONDING, FAILURE_CAUSE_UNSPECIFIED
    }
    n1_message_class { FIVE_GMM = "5GMM", SM, LPP, SMS, UPDP, LCS }
    n2_information_class {
        SM, NRPPA = "NRPPa", PWS, PWS_BCAL = "PWS-BCAL", PWS_RF = "PWS-RF", RAN, V2X, PROSE
    }
    ngap_ie_type {
        PDU_RES_SETUP_REQ, PDU_RES_REL_CMD, PDU_RES_MOD_REQ, HANDOVER_CMD, HANDOVER_REQUIRED,
        HANDOVER_PREP_FAIL, SRC_TO_TAR_CONTAINER, TAR_TO_SRC_CONTAINER, TAR_TO_SRC_FAIL_CONTAINER,
        RAN_STATUS_TRANS_CONTAINER, SON_CONFIG_TRANSFER, NRPPA_PDU, UE_RADIO_CAPABILITY, RIM_INFO_TRANSFER,
        SECONDARY_RAT_USAGE, PC5_QOS_PARA, EARLY_STATUS_TRANS_CONTAINER, UE_RADIO_CAPABILITY_FOR_PAGING
    }
}

members! {
    String = text { N1N2_FAILURE_URI("n1n2FailureTxfNotifURI"), N1N2_MSG_DATA_URI("n1n2MsgDataUri") }
    bool = flag { SKIP_IND("skipInd").about("Do not page an idle UE for this N1 message."), LAST_MSG_INDICATION("lastMsgIndication") }
    u64 = integer { NGAP_MESSAGE_TYPE("ngapMessageType", 0, u64::MAX) }
    u64 = closed { TARGET_ACCESS("targetAccess", access_type::NAMES).about("Which access of an MA PDU session the messages are for.") }
    u64 = open {
        TRANSFER_CAUSE("cause", transfer_cause::NAMES).initial(transfer_cause::N1_N2_TRANSFER_INITIATED).clause("TS 29.518 6.1.6.3.6"),
        N1_MESSAGE_CLASS("n1MessageClass", n1_message_class::NAMES),
        N2_INFORMATION_CLASS("n2InformationClass", n2_information_class::NAMES),
        NGAP_IE_TYPE("ngapIeType", ngap_ie_type::NAMES).clause("TS 29.518 6.1.6.3.17").about("Which NGAP transfer the binary part holds."),
    }
    Parts = list {
        ARP_LIST("arpList", one(&ARP)).about("One for each EPS bearer identity that is wanted."),
        FAILED_ARP_LIST("failedArpList", one(&ARP)), RELEASED_EBI_LIST("releasedEbiList", one(&EPS_BEARER_ID)),
        ASSIGNED_EBI_LIST("assignedEbiList", one(&EBI_ARP_MAPPING)),
    }
}

objects! {
    N1_MESSAGE_CONTAINER "n1MessageContainer": "TS 29.518" { N1_MESSAGE_CLASS N1_MESSAGE_CONTENT; }
    N2_INFO_CONTENT "n2InfoContent": "TS 29.518" { NGAP_DATA; NGAP_MESSAGE_TYPE NGAP_IE_TYPE }
    SM_INFO "smInfo": "TS 29.518" { PDU_SESSION_ID; N2_INFO_CONTENT SNSSAI }
    N2_INFO_CONTAINER "n2InfoContainer": "TS 29.518" { N2_INFORMATION_CLASS; SM_INFO }
    N1N2_MESSAGE_TRANSFER_REQ_DATA "N1N2MessageTransferReqData": "TS 29.518 6.1.6.2.18" {
        ; N1_MESSAGE_CONTAINER N2_INFO_CONTAINER SKIP_IND LAST_MSG_INDICATION PDU_SESSION_ID ARP FIVE_QI N1N2_FAILURE_URI
        MA_ACCEPTED_IND TARGET_ACCESS
    }
    N1N2_MESSAGE_TRANSFER_RSP_DATA "N1N2MessageTransferRspData": "TS 29.518 6.1.6.2.19" { TRANSFER_CAUSE; }
    N1N2_MESSAGE_TRANSFER_ERROR "N1N2MessageTransferError": "TS 29.518 6.1.6.2.31" { ERROR; }
    N1N2_FAILURE_NOTIFICATION "N1N2MsgTxfrFailureNotification": "TS 29.518 6.1.6.2.30" { TRANSFER_CAUSE N1N2_MSG_DATA_URI; }
    ASSIGN_EBI_DATA "AssignEbiData": "TS 29.518 6.1.6.2.5" { PDU_SESSION_ID; ARP_LIST RELEASED_EBI_LIST MODIFIED_EBI_LIST }
    ASSIGNED_EBI_DATA "AssignedEbiData": "TS 29.518 6.1.6.2.6" { PDU_SESSION_ID ASSIGNED_EBI_LIST; FAILED_ARP_LIST RELEASED_EBI_LIST }
    FAILURE_DETAILS "failureDetails": "TS 29.518 6.1.6.2.7" { PDU_SESSION_ID; FAILED_ARP_LIST }
    ASSIGN_EBI_ERROR "AssignEbiError": "TS 29.518 6.1.6.2.40" { ERROR FAILURE_DETAILS; }
}
