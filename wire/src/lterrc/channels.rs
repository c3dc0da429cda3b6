//! The logical channels, and the name of every type of message on them.

use super::*;
use crate::rrc::prelude::*;

channel! {
    BCCH_DL_SCH, bcch_dl_sch: "lte-rrc.bcch.dl.sch",
    &[&SYSTEM_INFORMATION, &SIB1],
    "systemInformation systemInformationBlockType1"
}

channel! {
    PCCH, pcch: "lte-rrc.pcch",
    &[&PAGING],
    "paging"
}

channel! {
    UL_CCCH, ul_ccch: "lte-rrc.ul.ccch",
    &[&RRC_CONNECTION_REQUEST],
    "rrcConnectionReestablishmentRequest rrcConnectionRequest",
    "rrcConnectionResumeRequest-r13",
    "rrcEarlyDataRequest-r15 spare3 spare2 spare1"
}

channel! {
    DL_CCCH, dl_ccch: "lte-rrc.dl.ccch",
    &[&RRC_CONNECTION_REJECT, &RRC_CONNECTION_SETUP],
    "rrcConnectionReestablishment rrcConnectionReestablishmentReject rrcConnectionReject \
     rrcConnectionSetup",
    "rrcEarlyDataComplete-r15 spare3 spare2 spare1"
}

channel! {
    UL_DCCH, ul_dcch: "lte-rrc.ul.dcch",
    &[&RRC_CONNECTION_RECONFIGURATION_COMPLETE, &RRC_CONNECTION_SETUP_COMPLETE,
      &SECURITY_MODE_COMPLETE, &SECURITY_MODE_FAILURE, &UE_CAPABILITY_INFORMATION,
      &UL_INFORMATION_TRANSFER],
    "csfbParametersRequestCDMA2000 measurementReport rrcConnectionReconfigurationComplete \
     rrcConnectionReestablishmentComplete rrcConnectionSetupComplete securityModeComplete \
     securityModeFailure ueCapabilityInformation ulHandoverPreparationTransfer \
     ulInformationTransfer counterCheckResponse ueInformationResponse-r9 proximityIndication-r9 \
     rnReconfigurationComplete-r10 mbmsCountingResponse-r10 \
     interFreqRSTDMeasurementIndication-r10",
    "ueAssistanceInformation-r11 inDeviceCoexIndication-r11 mbmsInterestIndication-r11 \
     scgFailureInformation-r12 sidelinkUEInformation-r12 wlanConnectionStatusReport-r13 \
     rrcConnectionResumeComplete-r13 ulInformationTransferMRDC-r15 scgFailureInformationNR-r15 \
     measReportAppLayer-r15 failureInformation-r15 ulDedicatedMessageSegment-r16 \
     purConfigurationRequest-r16 failureInformation-r16 mcgFailureInformation-r16 \
     ulInformationTransferIRAT-r16"
}

channel! {
    DL_DCCH, dl_dcch: "lte-rrc.dl.dcch",
    &[&DL_INFORMATION_TRANSFER, &RRC_CONNECTION_RECONFIGURATION, &RRC_CONNECTION_RELEASE,
      &SECURITY_MODE_COMMAND, &UE_CAPABILITY_ENQUIRY],
    "csfbParametersResponseCDMA2000 dlInformationTransfer handoverFromEUTRAPreparationRequest \
     mobilityFromEUTRACommand rrcConnectionReconfiguration rrcConnectionRelease \
     securityModeCommand ueCapabilityEnquiry counterCheck ueInformationRequest-r9 \
     loggedMeasurementConfiguration-r10 rnReconfiguration-r10 rrcConnectionResume-r13 \
     dlDedicatedMessageSegment-r16 spare2 spare1"
}
