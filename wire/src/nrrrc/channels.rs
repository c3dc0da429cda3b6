//! The logical channels, and the name of every type of message on them.

use super::*;
use crate::rrc::prelude::*;

channel! {
    BCCH_DL_SCH, bcch_dl_sch: "nr-rrc.bcch.dl.sch",
    &[&SIB1],
    "systemInformation systemInformationBlockType1"
}

channel! {
    PCCH, pcch: "nr-rrc.pcch",
    &[&PAGING],
    "paging spare1"
}

channel! {
    UL_CCCH, ul_ccch: "nr-rrc.ul.ccch",
    &[&RRC_SETUP_REQUEST, &RRC_REESTABLISHMENT_REQUEST],
    "rrcSetupRequest rrcResumeRequest rrcReestablishmentRequest rrcSystemInfoRequest"
}

channel! {
    DL_CCCH, dl_ccch: "nr-rrc.dl.ccch",
    &[&RRC_REJECT, &RRC_SETUP],
    "rrcReject rrcSetup spare2 spare1"
}

channel! {
    UL_DCCH, ul_dcch: "nr-rrc.ul.dcch",
    &[&RRC_RECONFIGURATION_COMPLETE, &RRC_SETUP_COMPLETE, &RRC_REESTABLISHMENT_COMPLETE,
      &SECURITY_MODE_COMPLETE, &SECURITY_MODE_FAILURE, &UL_INFORMATION_TRANSFER,
      &UE_CAPABILITY_INFORMATION],
    "measurementReport rrcReconfigurationComplete rrcSetupComplete rrcReestablishmentComplete \
     rrcResumeComplete securityModeComplete securityModeFailure ulInformationTransfer \
     locationMeasurementIndication ueCapabilityInformation counterCheckResponse \
     ueAssistanceInformation failureInformation ulInformationTransferMRDC scgFailureInformation \
     scgFailureInformationEUTRA",
    "ulDedicatedMessageSegment-r16 dedicatedSIBRequest-r16 mcgFailureInformation-r16 \
     ueInformationResponse-r16 sidelinkUEInformationNR-r16 ulInformationTransferIRAT-r16 \
     iabOtherInformation-r16 spare9 spare8 spare7 spare6 spare5 spare4 spare3 spare2 spare1"
}

channel! {
    DL_DCCH, dl_dcch: "nr-rrc.dl.dcch",
    &[&RRC_RECONFIGURATION, &RRC_RELEASE, &RRC_REESTABLISHMENT, &SECURITY_MODE_COMMAND,
      &DL_INFORMATION_TRANSFER, &UE_CAPABILITY_ENQUIRY, &MOBILITY_FROM_NR_COMMAND],
    "rrcReconfiguration rrcResume rrcRelease rrcReestablishment securityModeCommand \
     dlInformationTransfer ueCapabilityEnquiry counterCheck mobilityFromNRCommand \
     dlDedicatedMessageSegment-r16 ueInformationRequest-r16 dlInformationTransferMRDC-r16 \
     loggedMeasurementConfiguration-r16 spare3 spare2 spare1"
}
