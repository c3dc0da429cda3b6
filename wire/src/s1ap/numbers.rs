//! The numbers that TS 36.413 gives to its procedures and protocol IEs.

use crate::ap::criticality::{IGNORE, REJECT};
use crate::ap::envelope::Procedure;

crate::values! {
    /// Procedure codes.
    procedure {
        HANDOVER_PREPARATION = 0 "HandoverPreparation",
        HANDOVER_RESOURCE_ALLOCATION = 1 "HandoverResourceAllocation",
        HANDOVER_NOTIFICATION = 2 "HandoverNotification",
        PATH_SWITCH_REQUEST = 3 "PathSwitchRequest", HANDOVER_CANCEL = 4 "HandoverCancel",
        E_RAB_SETUP = 5 "E-RABSetup", E_RAB_MODIFY = 6 "E-RABModify",
        E_RAB_RELEASE = 7 "E-RABRelease", E_RAB_RELEASE_INDICATION = 8 "E-RABReleaseIndication",
        INITIAL_CONTEXT_SETUP = 9 "InitialContextSetup", PAGING = 10 "Paging",
        DOWNLINK_NAS_TRANSPORT = 11 "downlinkNASTransport",
        INITIAL_UE_MESSAGE = 12 "initialUEMessage", UPLINK_NAS_TRANSPORT = 13 "uplinkNASTransport",
        RESET = 14 "Reset", ERROR_INDICATION = 15 "ErrorIndication",
        NAS_NON_DELIVERY_INDICATION = 16 "NASNonDeliveryIndication", S1_SETUP = 17 "S1Setup",
        UE_CONTEXT_RELEASE_REQUEST = 18 "UEContextReleaseRequest",
        _ = 19 "DownlinkS1cdma2000tunnelling", _ = 20 "UplinkS1cdma2000tunnelling",
        _ = 21 "UEContextModification",
        UE_CAPABILITY_INFO_INDICATION = 22 "UECapabilityInfoIndication",
        UE_CONTEXT_RELEASE = 23 "UEContextRelease", ENB_STATUS_TRANSFER = 24 "eNBStatusTransfer",
        MME_STATUS_TRANSFER = 25 "MMEStatusTransfer", _ = 26 "DeactivateTrace", _ = 27 "TraceStart",
        _ = 28 "TraceFailureIndication", _ = 29 "ENBConfigurationUpdate",
        _ = 30 "MMEConfigurationUpdate", _ = 31 "LocationReportingControl",
        _ = 32 "LocationReportingFailureIndication", _ = 33 "LocationReport",
        _ = 34 "OverloadStart", _ = 35 "OverloadStop", _ = 36 "WriteReplaceWarning",
        _ = 37 "eNBDirectInformationTransfer", _ = 38 "MMEDirectInformationTransfer",
        _ = 39 "PrivateMessage", _ = 40 "eNBConfigurationTransfer",
        _ = 41 "MMEConfigurationTransfer", _ = 42 "CellTrafficTrace", _ = 43 "Kill",
        _ = 44 "downlinkUEAssociatedLPPaTransport", _ = 45 "uplinkUEAssociatedLPPaTransport",
        _ = 46 "downlinkNonUEAssociatedLPPaTransport", _ = 47 "uplinkNonUEAssociatedLPPaTransport",
        _ = 48 "UERadioCapabilityMatch", _ = 49 "PWSRestartIndication",
        _ = 50 "E-RABModificationIndication", _ = 51 "PWSFailureIndication",
        _ = 52 "RerouteNASRequest", _ = 53 "UEContextModificationIndication",
        _ = 54 "ConnectionEstablishmentIndication", _ = 55 "UEContextSuspend",
        _ = 56 "UEContextResume", _ = 57 "NASDeliveryIndication", _ = 58 "RetrieveUEInformation",
        _ = 59 "UEInformationTransfer", _ = 60 "eNBCPRelocationIndication",
        _ = 61 "MMECPRelocationIndication", _ = 62 "SecondaryRATDataUsageReport",
        _ = 63 "UERadioCapabilityIDMapping", _ = 64 "HandoverSuccess",
        _ = 65 "eNBEarlyStatusTransfer", _ = 66 "MMEEarlyStatusTransfer",
    }
}

/// By procedure code.
pub(super) static PROCEDURES: &[Procedure] = &[
    (REJECT, &["HandoverRequired", "HandoverCommand", "HandoverPreparationFailure"]),
    (REJECT, &["HandoverRequest", "HandoverRequestAcknowledge", "HandoverFailure"]),
    (IGNORE, &["HandoverNotify"]),
    (REJECT, &["PathSwitchRequest", "PathSwitchRequestAcknowledge", "PathSwitchRequestFailure"]),
    (REJECT, &["HandoverCancel", "HandoverCancelAcknowledge"]),
    (REJECT, &["E-RABSetupRequest", "E-RABSetupResponse"]),
    (REJECT, &["E-RABModifyRequest", "E-RABModifyResponse"]),
    (REJECT, &["E-RABReleaseCommand", "E-RABReleaseResponse"]),
    (IGNORE, &["E-RABReleaseIndication"]),
    (
        REJECT,
        &[
            "InitialContextSetupRequest",
            "InitialContextSetupResponse",
            "InitialContextSetupFailure",
        ],
    ),
    (IGNORE, &["Paging"]),
    (IGNORE, &["DownlinkNASTransport"]),
    (IGNORE, &["InitialUEMessage"]),
    (IGNORE, &["UplinkNASTransport"]),
    (REJECT, &["Reset", "ResetAcknowledge"]),
    (IGNORE, &["ErrorIndication"]),
    (IGNORE, &["NASNonDeliveryIndication"]),
    (REJECT, &["S1SetupRequest", "S1SetupResponse", "S1SetupFailure"]),
    (IGNORE, &["UEContextReleaseRequest"]),
    (IGNORE, &["DownlinkS1cdma2000tunnelling"]),
    (IGNORE, &["UplinkS1cdma2000tunnelling"]),
    (
        REJECT,
        &[
            "UEContextModificationRequest",
            "UEContextModificationResponse",
            "UEContextModificationFailure",
        ],
    ),
    (IGNORE, &["UECapabilityInfoIndication"]),
    (REJECT, &["UEContextReleaseCommand", "UEContextReleaseComplete"]),
    (IGNORE, &["ENBStatusTransfer"]),
    (IGNORE, &["MMEStatusTransfer"]),
    (IGNORE, &["DeactivateTrace"]),
    (IGNORE, &["TraceStart"]),
    (IGNORE, &["TraceFailureIndication"]),
    (
        REJECT,
        &[
            "ENBConfigurationUpdate",
            "ENBConfigurationUpdateAcknowledge",
            "ENBConfigurationUpdateFailure",
        ],
    ),
    (
        REJECT,
        &[
            "MMEConfigurationUpdate",
            "MMEConfigurationUpdateAcknowledge",
            "MMEConfigurationUpdateFailure",
        ],
    ),
    (IGNORE, &["LocationReportingControl"]),
    (IGNORE, &["LocationReportingFailureIndication"]),
    (IGNORE, &["LocationReport"]),
    (IGNORE, &["OverloadStart"]),
    (REJECT, &["OverloadStop"]),
    (REJECT, &["WriteReplaceWarningRequest", "WriteReplaceWarningResponse"]),
    (IGNORE, &["ENBDirectInformationTransfer"]),
    (IGNORE, &["MMEDirectInformationTransfer"]),
    (IGNORE, &["PrivateMessage"]),
    (IGNORE, &["ENBConfigurationTransfer"]),
    (IGNORE, &["MMEConfigurationTransfer"]),
    (IGNORE, &["CellTrafficTrace"]),
    (REJECT, &["KillRequest", "KillResponse"]),
    (IGNORE, &["DownlinkUEAssociatedLPPaTransport"]),
    (IGNORE, &["UplinkUEAssociatedLPPaTransport"]),
    (IGNORE, &["DownlinkNonUEAssociatedLPPaTransport"]),
    (IGNORE, &["UplinkNonUEAssociatedLPPaTransport"]),
    (REJECT, &["UERadioCapabilityMatchRequest", "UERadioCapabilityMatchResponse"]),
    (IGNORE, &["PWSRestartIndication"]),
    (REJECT, &["E-RABModificationIndication", "E-RABModificationConfirm"]),
    (IGNORE, &["PWSFailureIndication"]),
    (REJECT, &["RerouteNASRequest"]),
    (REJECT, &["UEContextModificationIndication", "UEContextModificationConfirm"]),
    (REJECT, &["ConnectionEstablishmentIndication"]),
    (REJECT, &["UEContextSuspendRequest", "UEContextSuspendResponse"]),
    (REJECT, &["UEContextResumeRequest", "UEContextResumeResponse", "UEContextResumeFailure"]),
    (IGNORE, &["NASDeliveryIndication"]),
    (REJECT, &["RetrieveUEInformation"]),
    (REJECT, &["UEInformationTransfer"]),
    (REJECT, &["ENBCPRelocationIndication"]),
    (REJECT, &["MMECPRelocationIndication"]),
    (IGNORE, &["SecondaryRATDataUsageReport"]),
    (REJECT, &["UERadioCapabilityIDMappingRequest", "UERadioCapabilityIDMappingResponse"]),
    (IGNORE, &["HandoverSuccess"]),
    (REJECT, &["ENBEarlyStatusTransfer"]),
    (IGNORE, &["MMEEarlyStatusTransfer"]),
];

/// By id, from 0. One string is far smaller than a table of them.
pub(super) static IE_NAMES: &str = "
    MME-UE-S1AP-ID HandoverType Cause SourceID TargetID - - - eNB-UE-S1AP-ID - - -
    E-RABSubjecttoDataForwardingList E-RABtoReleaseListHOCmd E-RABDataForwardingItem
    E-RABReleaseItemBearerRelComp E-RABToBeSetupListBearerSUReq E-RABToBeSetupItemBearerSUReq
    E-RABAdmittedList E-RABFailedToSetupListHOReqAck E-RABAdmittedItem
    E-RABFailedtoSetupItemHOReqAck E-RABToBeSwitchedDLList E-RABToBeSwitchedDLItem
    E-RABToBeSetupListCtxtSUReq TraceActivation NAS-PDU E-RABToBeSetupItemHOReq
    E-RABSetupListBearerSURes E-RABFailedToSetupListBearerSURes E-RABToBeModifiedListBearerModReq
    E-RABModifyListBearerModRes E-RABFailedToModifyList E-RABToBeReleasedList
    E-RABFailedToReleaseList E-RABItem E-RABToBeModifiedItemBearerModReq E-RABModifyItemBearerModRes
    E-RABReleaseItem E-RABSetupItemBearerSURes SecurityContext HandoverRestrictionList - UEPagingID
    pagingDRX - TAIList TAIItem E-RABFailedToSetupListCtxtSURes E-RABReleaseItemHOCmd
    E-RABSetupItemCtxtSURes E-RABSetupListCtxtSURes E-RABToBeSetupItemCtxtSUReq
    E-RABToBeSetupListHOReq - GERANtoLTEHOInformationRes - UTRANtoLTEHOInformationRes
    CriticalityDiagnostics Global-ENB-ID eNBname MMEname - ServedPLMNs SupportedTAs TimeToWait
    uEaggregateMaximumBitrate TAI - E-RABReleaseListBearerRelComp cdma2000PDU cdma2000RATType
    cdma2000SectorID SecurityKey UERadioCapability GUMMEI-ID - - E-RABInformationListItem
    Direct-Forwarding-Path-Availability UEIdentityIndexValue - - cdma2000HOStatus
    cdma2000HORequiredIndication - E-UTRAN-Trace-ID RelativeMMECapacity SourceMME-UE-S1AP-ID
    Bearers-SubjectToStatusTransfer-Item eNB-StatusTransfer-TransparentContainer
    UE-associatedLogicalS1-ConnectionItem ResetType UE-associatedLogicalS1-ConnectionListResAck
    E-RABToBeSwitchedULItem E-RABToBeSwitchedULList S-TMSI cdma2000OneXRAND RequestType UE-S1AP-IDs
    EUTRAN-CGI OverloadResponse cdma2000OneXSRVCCInfo E-RABFailedToBeReleasedList
    Source-ToTarget-TransparentContainer ServedGUMMEIs SubscriberProfileIDforRFP
    UESecurityCapabilities CSFallbackIndicator CNDomain E-RABReleasedList MessageIdentifier
    SerialNumber WarningAreaList RepetitionPeriod NumberofBroadcastRequest WarningType
    WarningSecurityInfo DataCodingScheme WarningMessageContents BroadcastCompletedAreaList
    Inter-SystemInformationTransferTypeEDT Inter-SystemInformationTransferTypeMDT
    Target-ToSource-TransparentContainer SRVCCOperationPossible SRVCCHOIndication NAS-DownlinkCount
    CSG-Id CSG-IdList SONConfigurationTransferECT SONConfigurationTransferMCT
    TraceCollectionEntityIPAddress MSClassmark2 MSClassmark3 RRC-Establishment-Cause
    NASSecurityParametersfromE-UTRAN NASSecurityParameterstoE-UTRAN DefaultPagingDRX
    Source-ToTarget-TransparentContainer-Secondary Target-ToSource-TransparentContainer-Secondary
    EUTRANRoundTripDelayEstimationInfo BroadcastCancelledAreaList ConcurrentWarningMessageIndicator
    Data-Forwarding-Not-Possible ExtendedRepetitionPeriod CellAccessMode CSGMembershipStatus
    LPPa-PDU Routing-ID Time-Synchronisation-Info PS-ServiceNotAvailable PagingPriority
    x2TNLConfigurationInfo eNBX2ExtendedTransportLayerAddresses GUMMEIList GW-TransportLayerAddress
    Correlation-ID SourceMME-GUMMEI MME-UE-S1AP-ID-2 RegisteredLAI RelayNode-Indicator
    TrafficLoadReductionIndication MDTConfiguration MMERelaySupportIndicator
    GWContextReleaseIndication ManagementBasedMDTAllowed PrivacyIndicator
    Time-UE-StayedInCell-EnhancedGranularity HO-Cause VoiceSupportMatchIndicator GUMMEIType
    M3Configuration M4Configuration M5Configuration MDT-Location-Info MobilityInformation
    Tunnel-Information-for-BBF ManagementBasedMDTPLMNList SignallingBasedMDTPLMNList
    ULCOUNTValueExtended DLCOUNTValueExtended ReceiveStatusOfULPDCPSDUsExtended ECGIListForRestart
    SIPTO-Correlation-ID SIPTO-L-GW-TransportLayerAddress TransportInformation LHN-ID
    AdditionalCSFallbackIndicator TAIListForRestart UserLocationInformation
    EmergencyAreaIDListForRestart KillAllWarningMessages Masked-IMEISV
    eNBIndirectX2TransportLayerAddresses uE-HistoryInformationFromTheUE ProSeAuthorized
    ExpectedUEBehaviour LoggedMBSFNMDT UERadioCapabilityForPaging E-RABToBeModifiedListBearerModInd
    E-RABToBeModifiedItemBearerModInd E-RABNotToBeModifiedListBearerModInd
    E-RABNotToBeModifiedItemBearerModInd E-RABModifyListBearerModConf E-RABModifyItemBearerModConf
    E-RABFailedToModifyListBearerModConf SON-Information-Report Muting-Availability-Indication
    Muting-Pattern-Information Synchronisation-Information E-RABToBeReleasedListBearerModConf
    AssistanceDataForPaging CellIdentifierAndCELevelForCECapableUEs
    InformationOnRecommendedCellsAndENBsForPaging RecommendedCellItem RecommendedENBItem
    ProSeUEtoNetworkRelaying ULCOUNTValuePDCP-SNlength18 DLCOUNTValuePDCP-SNlength18
    ReceiveStatusOfULPDCPSDUsPDCP-SNlength18 M6Configuration M7Configuration PWSfailedECGIList
    MME-Group-ID Additional-GUTI S1-Message CSGMembershipInfo Paging-eDRXInformation
    UE-RetentionInformation - UE-Usage-Type extended-UEIdentityIndexValue RAT-Type BearerType
    NB-IoT-DefaultPagingDRX E-RABFailedToResumeListResumeReq E-RABFailedToResumeItemResumeReq
    E-RABFailedToResumeListResumeRes E-RABFailedToResumeItemResumeRes NB-IoT-Paging-eDRXInformation
    V2XServicesAuthorized UEUserPlaneCIoTSupportIndicator CE-mode-B-SupportIndicator
    SRVCCOperationNotPossible NB-IoT-UEIdentityIndexValue RRC-Resume-Cause DCN-ID ServedDCNs
    UESidelinkAggregateMaximumBitrate DLNASPDUDeliveryAckRequest Coverage-Level
    EnhancedCoverageRestricted UE-Level-QoS-Parameters DL-CP-SecurityInformation
    UL-CP-SecurityInformation extended-e-RAB-MaximumBitrateDL extended-e-RAB-MaximumBitrateUL
    extended-e-RAB-GuaranteedBitrateDL extended-e-RAB-GuaranteedBitrateUL
    extended-uEaggregateMaximumBitRateDL extended-uEaggregateMaximumBitRateUL
    NRrestrictioninEPSasSecondaryRAT UEAppLayerMeasConfig
    UE-Application-Layer-Measurement-Capability SecondaryRATDataUsageReportList
    SecondaryRATDataUsageReportItem HandoverFlag E-RABUsageReportItem SecondaryRATDataUsageRequest
    NRUESecurityCapabilities UnlicensedSpectrumRestriction CE-ModeBRestricted LTE-M-Indication
    DownlinkPacketLossRate UplinkPacketLossRate UECapabilityInfoRequest serviceType
    AerialUEsubscriptionInformation Subscription-Based-UE-DifferentiationInfo - EndIndication
    EDT-Session CNTypeRestrictions PendingDataIndication BluetoothMeasurementConfiguration
    WLANMeasurementConfiguration WarningAreaCoordinates NRrestrictionin5GS PSCellInformation -
    LastNG-RANPLMNIdentity ConnectedengNBList ConnectedengNBToAddList ConnectedengNBToRemoveList
    EN-DCSONConfigurationTransfer-ECT EN-DCSONConfigurationTransfer-MCT IMSvoiceEPSfallbackfrom5G
    TimeSinceSecondaryNodeRelease RequestTypeAdditionalInfo AdditionalRRMPriorityIndex
    ContextatSource IAB-Authorized IAB-Node-Indication IAB-Supported DataSize Ethernet-Type
    NRV2XServicesAuthorized NRUESidelinkAggregateMaximumBitrate PC5QoSParameters
    IntersystemSONConfigurationTransferMCT IntersystemSONConfigurationTransferECT
    IntersystemMeasurementConfiguration SourceNodeID NB-IoT-RLF-Report-Container UERadioCapabilityID
    UERadioCapability-NR-Format MDTConfigurationNR DAPSRequestInfo DAPSResponseInfoList
    DAPSResponseInfoItem NotifySourceeNB eNB-EarlyStatusTransfer-TransparentContainer
    Bearers-SubjectToEarlyStatusTransfer-Item WUS-Assistance-Information NB-IoT-PagingDRX
    TraceCollectionEntityURI EmergencyIndicator UERadioCapabilityForPaging-NR-Format
    SourceTransportLayerAddress lastVisitedPSCellList RACSIndication PagingCause SecurityIndication
    SecurityResult E-RABSecurityResultItem E-RABSecurityResultList RAT-Restrictions
    UEContextReferenceatSourceeNB - LTE-NTN-TAI-Information SourceNodeTransportLayerAddress
    E-RABToBeUpdatedList E-RABToBeUpdatedItem SourceSNID LoggedMDTTrigger
    SensorMeasurementConfiguration M4ReportAmount M5ReportAmount M6ReportAmount M7ReportAmount
    TimeBasedHandoverInformation Bearers-SubjectToDLDiscarding-Item
    Bearers-SubjectToDLDiscardingList CoarseUELocationRequested CoarseUELocation";
