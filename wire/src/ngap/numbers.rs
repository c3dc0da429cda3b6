//! The numbers that TS 38.413 gives to its procedures and protocol IEs.

use crate::ap::criticality::{IGNORE, REJECT};
use crate::ap::envelope::Procedure;

crate::values! {
    /// Procedure codes.
    procedure {
        _ = 0 "AMFConfigurationUpdate", _ = 1 "AMFStatusIndication", _ = 2 "CellTrafficTrace",
        _ = 3 "DeactivateTrace", DOWNLINK_NAS_TRANSPORT = 4 "DownlinkNASTransport",
        _ = 5 "DownlinkNonUEAssociatedNRPPaTransport", _ = 6 "DownlinkRANConfigurationTransfer",
        _ = 7 "DownlinkRANStatusTransfer", _ = 8 "DownlinkUEAssociatedNRPPaTransport",
        ERROR_INDICATION = 9 "ErrorIndication", HANDOVER_CANCEL = 10 "HandoverCancel",
        _ = 11 "HandoverNotification", HANDOVER_PREPARATION = 12 "HandoverPreparation",
        _ = 13 "HandoverResourceAllocation", INITIAL_CONTEXT_SETUP = 14 "InitialContextSetup",
        INITIAL_UE_MESSAGE = 15 "InitialUEMessage", _ = 16 "LocationReportingControl",
        _ = 17 "LocationReportingFailureIndication", _ = 18 "LocationReport",
        NAS_NON_DELIVERY_INDICATION = 19 "NASNonDeliveryIndication", _ = 20 "NGReset",
        NG_SETUP = 21 "NGSetup", _ = 22 "OverloadStart", _ = 23 "OverloadStop",
        PAGING = 24 "Paging", _ = 25 "PathSwitchRequest",
        PDU_SESSION_RESOURCE_MODIFY = 26 "PDUSessionResourceModify",
        _ = 27 "PDUSessionResourceModifyIndication",
        PDU_SESSION_RESOURCE_RELEASE = 28 "PDUSessionResourceRelease",
        PDU_SESSION_RESOURCE_SETUP = 29 "PDUSessionResourceSetup",
        PDU_SESSION_RESOURCE_NOTIFY = 30 "PDUSessionResourceNotify", _ = 31 "PrivateMessage",
        _ = 32 "PWSCancel", _ = 33 "PWSFailureIndication", _ = 34 "PWSRestartIndication",
        _ = 35 "RANConfigurationUpdate", _ = 36 "RerouteNASRequest",
        _ = 37 "RRCInactiveTransitionReport", _ = 38 "TraceFailureIndication", _ = 39 "TraceStart",
        _ = 40 "UEContextModification", UE_CONTEXT_RELEASE = 41 "UEContextRelease",
        UE_CONTEXT_RELEASE_REQUEST = 42 "UEContextReleaseRequest", _ = 43 "UERadioCapabilityCheck",
        UE_RADIO_CAPABILITY_INFO_INDICATION = 44 "UERadioCapabilityInfoIndication",
        _ = 45 "UETNLABindingRelease", UPLINK_NAS_TRANSPORT = 46 "UplinkNASTransport",
        _ = 47 "UplinkNonUEAssociatedNRPPaTransport", _ = 48 "UplinkRANConfigurationTransfer",
        _ = 49 "UplinkRANStatusTransfer", _ = 50 "UplinkUEAssociatedNRPPaTransport",
        _ = 51 "WriteReplaceWarning", _ = 52 "SecondaryRATDataUsageReport",
        _ = 53 "UplinkRIMInformationTransfer", _ = 54 "DownlinkRIMInformationTransfer",
        _ = 55 "RetrieveUEInformation", _ = 56 "UEInformationTransfer",
        _ = 57 "RANCPRelocationIndication", _ = 58 "UEContextResume", _ = 59 "UEContextSuspend",
        _ = 60 "UERadioCapabilityIDMapping", _ = 61 "HandoverSuccess",
        _ = 62 "UplinkRANEarlyStatusTransfer", _ = 63 "DownlinkRANEarlyStatusTransfer",
        _ = 64 "AMFCPRelocationIndication", _ = 65 "ConnectionEstablishmentIndication",
        _ = 66 "BroadcastSessionModification", _ = 67 "BroadcastSessionRelease",
        _ = 68 "BroadcastSessionSetup", _ = 69 "DistributionSetup", _ = 70 "DistributionRelease",
        _ = 71 "MulticastSessionActivation", _ = 72 "MulticastSessionDeactivation",
        _ = 73 "MulticastSessionUpdate", _ = 74 "MulticastGroupPaging",
        _ = 75 "BroadcastSessionReleaseRequired", _ = 76 "TimingSynchronisationStatus",
        _ = 77 "TimingSynchronisationStatusReport", _ = 78 "MTCommunicationHandling",
        _ = 79 "RANPagingRequest", _ = 80 "BroadcastSessionTransport", _ = 81 "NGRemoval",
        _ = 82 "InventoryRequest", _ = 83 "InventoryReport", _ = 84 "CommandRequest",
        _ = 85 "AIOTSessionRelease", _ = 86 "AIOTSessionReleaseRequest",
    }
}

/// By procedure code.
pub(super) static PROCEDURES: &[Procedure] = &[
    (
        REJECT,
        &[
            "AMFConfigurationUpdate",
            "AMFConfigurationUpdateAcknowledge",
            "AMFConfigurationUpdateFailure",
        ],
    ),
    (IGNORE, &["AMFStatusIndication"]),
    (IGNORE, &["CellTrafficTrace"]),
    (IGNORE, &["DeactivateTrace"]),
    (IGNORE, &["DownlinkNASTransport"]),
    (IGNORE, &["DownlinkNonUEAssociatedNRPPaTransport"]),
    (IGNORE, &["DownlinkRANConfigurationTransfer"]),
    (IGNORE, &["DownlinkRANStatusTransfer"]),
    (IGNORE, &["DownlinkUEAssociatedNRPPaTransport"]),
    (IGNORE, &["ErrorIndication"]),
    (REJECT, &["HandoverCancel", "HandoverCancelAcknowledge"]),
    (IGNORE, &["HandoverNotify"]),
    (REJECT, &["HandoverRequired", "HandoverCommand", "HandoverPreparationFailure"]),
    (REJECT, &["HandoverRequest", "HandoverRequestAcknowledge", "HandoverFailure"]),
    (
        REJECT,
        &[
            "InitialContextSetupRequest",
            "InitialContextSetupResponse",
            "InitialContextSetupFailure",
        ],
    ),
    (IGNORE, &["InitialUEMessage"]),
    (IGNORE, &["LocationReportingControl"]),
    (IGNORE, &["LocationReportingFailureIndication"]),
    (IGNORE, &["LocationReport"]),
    (IGNORE, &["NASNonDeliveryIndication"]),
    (REJECT, &["NGReset", "NGResetAcknowledge"]),
    (REJECT, &["NGSetupRequest", "NGSetupResponse", "NGSetupFailure"]),
    (IGNORE, &["OverloadStart"]),
    (REJECT, &["OverloadStop"]),
    (IGNORE, &["Paging"]),
    (REJECT, &["PathSwitchRequest", "PathSwitchRequestAcknowledge", "PathSwitchRequestFailure"]),
    (REJECT, &["PDUSessionResourceModifyRequest", "PDUSessionResourceModifyResponse"]),
    (REJECT, &["PDUSessionResourceModifyIndication", "PDUSessionResourceModifyConfirm"]),
    (REJECT, &["PDUSessionResourceReleaseCommand", "PDUSessionResourceReleaseResponse"]),
    (REJECT, &["PDUSessionResourceSetupRequest", "PDUSessionResourceSetupResponse"]),
    (IGNORE, &["PDUSessionResourceNotify"]),
    (IGNORE, &["PrivateMessage"]),
    (REJECT, &["PWSCancelRequest", "PWSCancelResponse"]),
    (IGNORE, &["PWSFailureIndication"]),
    (IGNORE, &["PWSRestartIndication"]),
    (
        REJECT,
        &[
            "RANConfigurationUpdate",
            "RANConfigurationUpdateAcknowledge",
            "RANConfigurationUpdateFailure",
        ],
    ),
    (REJECT, &["RerouteNASRequest"]),
    (IGNORE, &["RRCInactiveTransitionReport"]),
    (IGNORE, &["TraceFailureIndication"]),
    (IGNORE, &["TraceStart"]),
    (
        REJECT,
        &[
            "UEContextModificationRequest",
            "UEContextModificationResponse",
            "UEContextModificationFailure",
        ],
    ),
    (REJECT, &["UEContextReleaseCommand", "UEContextReleaseComplete"]),
    (IGNORE, &["UEContextReleaseRequest"]),
    (REJECT, &["UERadioCapabilityCheckRequest", "UERadioCapabilityCheckResponse"]),
    (IGNORE, &["UERadioCapabilityInfoIndication"]),
    (IGNORE, &["UETNLABindingReleaseRequest"]),
    (IGNORE, &["UplinkNASTransport"]),
    (IGNORE, &["UplinkNonUEAssociatedNRPPaTransport"]),
    (IGNORE, &["UplinkRANConfigurationTransfer"]),
    (IGNORE, &["UplinkRANStatusTransfer"]),
    (IGNORE, &["UplinkUEAssociatedNRPPaTransport"]),
    (REJECT, &["WriteReplaceWarningRequest", "WriteReplaceWarningResponse"]),
    (IGNORE, &["SecondaryRATDataUsageReport"]),
    (IGNORE, &["UplinkRIMInformationTransfer"]),
    (IGNORE, &["DownlinkRIMInformationTransfer"]),
    (REJECT, &["RetrieveUEInformation"]),
    (REJECT, &["UEInformationTransfer"]),
    (REJECT, &["RANCPRelocationIndication"]),
    (REJECT, &["UEContextResumeRequest", "UEContextResumeResponse", "UEContextResumeFailure"]),
    (REJECT, &["UEContextSuspendRequest", "UEContextSuspendResponse", "UEContextSuspendFailure"]),
    (REJECT, &["UERadioCapabilityIDMappingRequest", "UERadioCapabilityIDMappingResponse"]),
    (IGNORE, &["HandoverSuccess"]),
    (REJECT, &["UplinkRANEarlyStatusTransfer"]),
    (IGNORE, &["DownlinkRANEarlyStatusTransfer"]),
    (REJECT, &["AMFCPRelocationIndication"]),
    (REJECT, &["ConnectionEstablishmentIndication"]),
    (
        REJECT,
        &[
            "BroadcastSessionModificationRequest",
            "BroadcastSessionModificationResponse",
            "BroadcastSessionModificationFailure",
        ],
    ),
    (REJECT, &["BroadcastSessionReleaseRequest", "BroadcastSessionReleaseResponse"]),
    (
        REJECT,
        &[
            "BroadcastSessionSetupRequest",
            "BroadcastSessionSetupResponse",
            "BroadcastSessionSetupFailure",
        ],
    ),
    (
        REJECT,
        &["DistributionSetupRequest", "DistributionSetupResponse", "DistributionSetupFailure"],
    ),
    (REJECT, &["DistributionReleaseRequest", "DistributionReleaseResponse"]),
    (
        REJECT,
        &[
            "MulticastSessionActivationRequest",
            "MulticastSessionActivationResponse",
            "MulticastSessionActivationFailure",
        ],
    ),
    (REJECT, &["MulticastSessionDeactivationRequest", "MulticastSessionDeactivationResponse"]),
    (
        REJECT,
        &[
            "MulticastSessionUpdateRequest",
            "MulticastSessionUpdateResponse",
            "MulticastSessionUpdateFailure",
        ],
    ),
    (IGNORE, &["MulticastGroupPaging"]),
    (REJECT, &["BroadcastSessionReleaseRequired"]),
    (
        REJECT,
        &[
            "TimingSynchronisationStatusRequest",
            "TimingSynchronisationStatusResponse",
            "TimingSynchronisationStatusFailure",
        ],
    ),
    (IGNORE, &["TimingSynchronisationStatusReport"]),
    (
        REJECT,
        &[
            "MTCommunicationHandlingRequest",
            "MTCommunicationHandlingResponse",
            "MTCommunicationHandlingFailure",
        ],
    ),
    (IGNORE, &["RANPagingRequest"]),
    (
        REJECT,
        &[
            "BroadcastSessionTransportRequest",
            "BroadcastSessionTransportResponse",
            "BroadcastSessionTransportFailure",
        ],
    ),
    (REJECT, &["NGRemovalRequest", "NGRemovalResponse", "NGRemovalFailure"]),
    (REJECT, &["InventoryRequest", "InventoryResponse", "InventoryFailure"]),
    (REJECT, &["InventoryReport"]),
    (REJECT, &["CommandRequest", "CommandResponse", "CommandFailure"]),
    (REJECT, &["AIOTSessionReleaseCommand", "AIOTSessionReleaseComplete"]),
    (REJECT, &["AIOTSessionReleaseRequest"]),
];

/// By id, from 0. One string is far smaller than a table of them.
pub(super) static IE_NAMES: &str = "
    AllowedNSSAI AMFName AMFOverloadResponse AMFSetID AMF-TNLAssociationFailedToSetupList
    AMF-TNLAssociationSetupList AMF-TNLAssociationToAddList AMF-TNLAssociationToRemoveList
    AMF-TNLAssociationToUpdateList AMFTrafficLoadReductionIndication AMF-UE-NGAP-ID
    AssistanceDataForPaging BroadcastCancelledAreaList BroadcastCompletedAreaList
    CancelAllWarningMessages Cause CellIDListForRestart ConcurrentWarningMessageInd
    CoreNetworkAssistanceInformationForInactive CriticalityDiagnostics DataCodingScheme
    DefaultPagingDRX DirectForwardingPathAvailability EmergencyAreaIDListForRestart
    EmergencyFallbackIndicator EUTRA-CGI FiveG-S-TMSI GlobalRANNodeID GUAMI HandoverType
    IMSVoiceSupportIndicator IndexToRFSP InfoOnRecommendedCellsAndRANNodesForPaging
    LocationReportingRequestType MaskedIMEISV MessageIdentifier MobilityRestrictionList NASC NAS-PDU
    NASSecurityParametersFromNGRAN NewAMF-UE-NGAP-ID NewSecurityContextInd NGAP-Message NGRAN-CGI
    NGRANTraceID NR-CGI NRPPa-PDU NumberOfBroadcastsRequested OldAMF OverloadStartNSSAIList
    PagingDRX PagingOrigin PagingPriority PDUSessionResourceAdmittedList
    PDUSessionResourceFailedToModifyListModRes PDUSessionResourceFailedToSetupListCxtRes
    PDUSessionResourceFailedToSetupListHOAck PDUSessionResourceFailedToSetupListPSReq
    PDUSessionResourceFailedToSetupListSURes PDUSessionResourceHandoverList
    PDUSessionResourceListCxtRelCpl PDUSessionResourceListHORqd PDUSessionResourceModifyListModCfm
    PDUSessionResourceModifyListModInd PDUSessionResourceModifyListModReq
    PDUSessionResourceModifyListModRes PDUSessionResourceNotifyList
    PDUSessionResourceReleasedListNot PDUSessionResourceReleasedListPSAck
    PDUSessionResourceReleasedListPSFail PDUSessionResourceReleasedListRelRes
    PDUSessionResourceSetupListCxtReq PDUSessionResourceSetupListCxtRes
    PDUSessionResourceSetupListHOReq PDUSessionResourceSetupListSUReq
    PDUSessionResourceSetupListSURes PDUSessionResourceToBeSwitchedDLList
    PDUSessionResourceSwitchedList PDUSessionResourceToReleaseListHOCmd
    PDUSessionResourceToReleaseListRelCmd PLMNSupportList PWSFailedCellIDList RANNodeName
    RANPagingPriority RANStatusTransfer-TransparentContainer RAN-UE-NGAP-ID RelativeAMFCapacity
    RepetitionPeriod ResetType RoutingID RRCEstablishmentCause RRCInactiveTransitionReportRequest
    RRCState SecurityContext SecurityKey SerialNumber ServedGUAMIList SliceSupportList
    SONConfigurationTransferDL SONConfigurationTransferUL SourceAMF-UE-NGAP-ID
    SourceToTarget-TransparentContainer SupportedTAList TAIListForPaging TAIListForRestart TargetID
    TargetToSource-TransparentContainer TimeToWait TraceActivation TraceCollectionEntityIPAddress
    UEAggregateMaximumBitRate UE-associatedLogicalNG-connectionList UEContextRequest - UE-NGAP-IDs
    UEPagingIdentity UEPresenceInAreaOfInterestList UERadioCapability UERadioCapabilityForPaging
    UESecurityCapabilities UnavailableGUAMIList UserLocationInformation WarningAreaList
    WarningMessageContents WarningSecurityInfo WarningType AdditionalUL-NGU-UP-TNLInformation
    DataForwardingNotPossible DL-NGU-UP-TNLInformation NetworkInstance
    PDUSessionAggregateMaximumBitRate PDUSessionResourceFailedToModifyListModCfm
    PDUSessionResourceFailedToSetupListCxtFail PDUSessionResourceListCxtRelReq PDUSessionType
    QosFlowAddOrModifyRequestList QosFlowSetupRequestList QosFlowToReleaseList SecurityIndication
    UL-NGU-UP-TNLInformation UL-NGU-UP-TNLModifyList WarningAreaCoordinates
    PDUSessionResourceSecondaryRATUsageList HandoverFlag SecondaryRATUsageInformation
    PDUSessionResourceReleaseResponseTransfer RedirectionVoiceFallback UERetentionInformation
    S-NSSAI PSCellInformation LastEUTRAN-PLMNIdentity MaximumIntegrityProtectedDataRate-DL
    AdditionalDLForwardingUPTNLInformation AdditionalDLUPTNLInformationForHOList
    AdditionalNGU-UP-TNLInformation AdditionalDLQosFlowPerTNLInformation SecurityResult
    ENDC-SONConfigurationTransferDL ENDC-SONConfigurationTransferUL
    OldAssociatedQosFlowList-ULendmarkerexpected CNTypeRestrictionsForEquivalent
    CNTypeRestrictionsForServing NewGUAMI ULForwarding ULForwardingUP-TNLInformation
    CNAssistedRANTuning CommonNetworkInstance NGRAN-TNLAssociationToRemoveList
    TNLAssociationTransportLayerAddressNGRAN EndpointIPAddressAndPort
    LocationReportingAdditionalInfo SourceToTarget-AMFInformationReroute
    AdditionalULForwardingUPTNLInformation SCTP-TLAs SelectedPLMNIdentity RIMInformationTransfer
    GUAMIType SRVCCOperationPossible TargetRNC-ID RAT-Information ExtendedRATRestrictionInformation
    QosMonitoringRequest SgNB-UE-X2AP-ID AdditionalRedundantDL-NGU-UP-TNLInformation
    AdditionalRedundantDLQosFlowPerTNLInformation AdditionalRedundantNGU-UP-TNLInformation
    AdditionalRedundantUL-NGU-UP-TNLInformation CNPacketDelayBudgetDL CNPacketDelayBudgetUL
    ExtendedPacketDelayBudget RedundantCommonNetworkInstance RedundantDL-NGU-TNLInformationReused
    RedundantDL-NGU-UP-TNLInformation RedundantDLQosFlowPerTNLInformation RedundantQosFlowIndicator
    RedundantUL-NGU-UP-TNLInformation TSCTrafficCharacteristics RedundantPDUSessionInformation
    UsedRSNInformation IAB-Authorized IAB-Supported IABNodeIndication NB-IoT-PagingDRX
    NB-IoT-Paging-eDRXInfo NB-IoT-DefaultPagingDRX Enhanced-CoverageRestriction
    Extended-ConnectedTime PagingAssisDataforCEcapabUE WUS-Assistance-Information
    UE-DifferentiationInfo NB-IoT-UEPriority UL-CP-SecurityInformation DL-CP-SecurityInformation TAI
    UERadioCapabilityForPagingOfNB-IoT LTEV2XServicesAuthorized NRV2XServicesAuthorized
    LTEUESidelinkAggregateMaximumBitrate NRUESidelinkAggregateMaximumBitrate PC5QoSParameters
    AlternativeQoSParaSetList CurrentQoSParaSetIndex CEmodeBrestricted EUTRA-PagingeDRXInformation
    CEmodeBSupport-Indicator LTEM-Indication EndIndication EDT-Session UECapabilityInfoRequest
    PDUSessionResourceFailedToResumeListRESReq PDUSessionResourceFailedToResumeListRESRes
    PDUSessionResourceSuspendListSUSReq PDUSessionResourceResumeListRESReq
    PDUSessionResourceResumeListRESRes UE-UP-CIoT-Support Suspend-Request-Indication
    Suspend-Response-Indication RRC-Resume-Cause RGLevelWirelineAccessCharacteristics
    W-AGFIdentityInformation GlobalTNGF-ID GlobalTWIF-ID GlobalW-AGF-ID UserLocationInformationW-AGF
    UserLocationInformationTNGF AuthenticatedIndication TNGFIdentityInformation
    TWIFIdentityInformation UserLocationInformationTWIF DataForwardingResponseERABList
    IntersystemSONConfigurationTransferDL IntersystemSONConfigurationTransferUL SONInformationReport
    UEHistoryInformationFromTheUE ManagementBasedMDTPLMNList MDTConfiguration PrivacyIndicator
    TraceCollectionEntityURI NPN-Support NPN-AccessInformation NPN-PagingAssistanceInformation
    NPN-MobilityInformation TargettoSource-Failure-TransparentContainer NID UERadioCapabilityID
    UERadioCapability-EUTRA-Format DAPSRequestInfo DAPSResponseInfoList
    EarlyStatusTransfer-TransparentContainer NotifySourceNGRANNode ExtendedSliceSupportList
    ExtendedTAISliceSupportList ConfiguredTACIndication Extended-RANNodeName Extended-AMFName
    GlobalCable-ID QosMonitoringReportingFrequency QosFlowParametersList QosFlowFeedbackList
    BurstArrivalTimeDownlink ExtendedUEIdentityIndexValue PduSessionExpectedUEActivityBehaviour
    MicoAllPLMN QosFlowFailedToSetupList SourceTNLAddrInfo ExtendedReportIntervalMDT SourceNodeID
    NRNTNTAIInformation UEContextReferenceAtSource LastVisitedPSCellList
    IntersystemSONInformationRequest IntersystemSONInformationReply EnergySavingIndication
    IntersystemResourceStatusUpdate SuccessfulHandoverReportList MBS-AreaSessionID
    MBS-QoSFlowsToBeSetupList MBS-QoSFlowsToBeSetupModList MBS-ServiceArea MBS-SessionID
    MBS-DistributionReleaseRequestTransfer MBS-DistributionSetupRequestTransfer
    MBS-DistributionSetupResponseTransfer MBS-DistributionSetupUnsuccessfulTransfer
    MulticastSessionActivationRequestTransfer MulticastSessionDeactivationRequestTransfer
    MulticastSessionUpdateRequestTransfer MulticastGroupPagingAreaList - MBS-SupportIndicator
    MBSSessionFailedtoSetupList MBSSessionFailedtoSetuporModifyList MBSSessionSetupResponseList
    MBSSessionSetuporModifyResponseList MBSSessionSetupFailureTransfer
    MBSSessionSetupRequestTransfer MBSSessionSetupResponseTransfer MBSSessionToReleaseList
    MBSSessionSetupRequestList MBSSessionSetuporModifyRequestList - - -
    MBS-ActiveSessionInformation-SourcetoTargetList MBS-ActiveSessionInformation-TargettoSourceList
    OnboardingSupport TimeSyncAssistanceInfo SurvivalTime QMCConfigInfo QMCDeactivation -
    PDUSessionPairID NR-PagingeDRXInformation RedCapIndication TargetNSSAIInformation
    UESliceMaximumBitRateList M4ReportAmount M5ReportAmount M6ReportAmount M7ReportAmount
    IncludeBeamMeasurementsIndication ExcessPacketDelayThresholdConfiguration PagingCause
    PagingCauseIndicationForVoiceService PEIPSassistanceInformation FiveG-ProSeAuthorized
    FiveG-ProSeUEPC5AggregateMaximumBitRate FiveG-ProSePC5QoSParameters
    MBSSessionModificationFailureTransfer MBSSessionModificationRequestTransfer
    MBSSessionModificationResponseTransfer MBS-QoSFlowToReleaseList MBS-SessionTNLInfo5GC
    TAINSAGSupportList SourceNodeTNLAddrInfo NGAPIESupportInformationRequestList
    NGAPIESupportInformationResponseList MBS-SessionFSAIDList MBSSessionReleaseResponseTransfer
    ManagementBasedMDTPLMNModificationList EarlyMeasurement BeamMeasurementsReportConfiguration
    HFCNode-ID-new GlobalCable-ID-new TargetHomeENB-ID HashedUEIdentityIndexValue
    ExtendedMobilityInformation NetworkControlledRepeaterAuthorized
    AdditionalCancelledlocationReportingReferenceIDList Selected-Target-SNPN-Identity
    EquivalentSNPNsList SelectedNID SupportedUETypeList AerialUEsubscriptionInformation
    NR-A2X-ServicesAuthorized LTE-A2X-ServicesAuthorized NR-A2X-UE-PC5-AggregateMaximumBitRate
    LTE-A2X-UE-PC5-AggregateMaximumBitRate A2X-PC5-QoS-Parameters FiveGProSeLayer2Multipath
    FiveGProSeLayer2UEtoUERelay FiveGProSeLayer2UEtoUERemote CandidateRelayUEInformationList
    SuccessfulPSCellChangeReportList IntersystemMobilityFailureforVoiceFallback TargetCellCRNTI
    TimeSinceFailure RANTimingSynchronisationStatusInfo RAN-TSSRequestType RAN-TSSScope
    ClockQualityReportingControlInfo RANfeedbacktype QoSFlowTSCList
    TSCTrafficCharacteristicsFeedback DownlinkTLContainer UplinkTLContainer ANPacketDelayBudgetUL
    QosFlowAdditionalInfoList AssistanceInformationQoE-Meas MBSCommServiceType MobileIAB-Authorized
    MobileIAB-MTUserLocationInformation MobileIABNodeIndication NoPDUSessionIndication
    MobileIAB-Supported CN-MT-CommunicationHandling FiveGCAction PagingPolicyDifferentiation
    DL-Signalling PNI-NPN-AreaScopeofMDT PNI-NPNBasedMDT SNPN-CellBasedMDT SNPN-TAIBasedMDT
    SNPN-BasedMDT Partially-Allowed-NSSAI AssociatedSessionID MBS-AssistanceInformation
    BroadcastTransportFailureTransfer BroadcastTransportRequestTransfer
    BroadcastTransportResponseTransfer TimeBasedHandoverInformation DLDiscarding PDUsetQoSParameters
    PDUSetbasedHandlingIndicator N6JitterInformation
    ECNMarkingorCongestionInformationReportingRequest
    ECNMarkingorCongestionInformationReportingStatus ERedCapIndication XrDeviceWith2Rx
    UserPlaneErrorIndicator SLPositioningRangingServiceInfo PDUSessionListMTCommHReq
    MaximumDataBurstVolume MN-only-MDT-collection MBS-NGUFailureIndication
    UserPlaneFailureIndication UserPlaneFailureIndicationReport SourceSN-to-TargetSN-QMCInfo
    QoERVQoEReportingPaths UserLocationInformationN3IWF-without-PortNumber AUN3DeviceAccessInfo
    TAIMBSSupportList ExtendedBackupAMFName ExtendedOldAMF MBS-UP-FailureIndication RequestedTNLInfo
    Aerial-UE-FlightInformationOngoingReporting-failed NetworkSliceAreaScopeofMDT GeographyBasedMDT
    MBS-IntendedServiceAreaList AMF-UE-NGAP-ID2 GUAMIList GW-Context-Release-Indication
    SourceAMF-GUAMI RequestedNSSAI Target-RAN-Node-ID InventoryRequestTransfer
    InventoryResponseTransfer InventoryFailureTransfer InventoryReportTransfer
    CommandRequestTransfer CommandResponseTransfer CommandFailureTransfer
    AIOTSessionReleaseCommandTransfer AIOTSessionReleaseCompleteTransfer
    AIOTSessionReleaseRequestTransfer AIoT-CorrelationIdentifier AIOTFIdentifier
    AIoT-DeviceIdentificationRequested AIoT-RequestedServiceAreaInformation
    AIoT-InventoryAssistanceInformation AIoT-FollowonCommandIndication RAN-AIOT-Device-NGAP-ID
    AIoT-CommandAssistanceInformation AIoT-NASPDU AIoT-Support AIOTFName
    LPWUSPSAssistanceInformation FurtherExtendedUEIdentityIndexValue
    FiveGProSeLayer2MHUEtoNetworkRelay FiveGProSeLayer2MHIntermediateUEtoNetworkRelay
    FiveGProSeLayer2MHRemote FiveGProSeLayer3MHUEtoNetworkRelay AdditionalULI
    PduSetDelayBudgetDownlink PduSetDelayBudgetUplink PduSetErrorRateDownlink PduSetErrorRateUplink
    DLPDUSetInformationMarkingSupportIndication MonitoringRequestonAvailableBitrate MMSID
    Indication-of-Bitrate-Adaptation SCGActivationTime Aerial-UE-FlightInformationReporting
    Aerial-UE-FlightInformationReportingControlList LPWUSDisableIndication AIoT-SecurityInfo";
