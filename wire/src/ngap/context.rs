//! Setting up and releasing what the RAN knows of a UE.

use super::*;

crate::values! {
    /// TS 38.413 9.3.1.116.
    voice_fallback { POSSIBLE = 0 "possible", NOT_POSSIBLE = 1 "not-possible" }
}

pub static UE_AMBR_DL: Ie<u64> = bit_rate("uEAggregateMaximumBitRateDL");
pub static UE_AMBR_UL: Ie<u64> = bit_rate("uEAggregateMaximumBitRateUL");
pub static UE_AMBR: Ie<Parts> =
    sequence!("UEAggregateMaximumBitRate", one(&UE_AMBR_DL), one(&UE_AMBR_UL))
        .clause("TS 38.413 9.3.1.58");
pub static NR_ENCRYPTION_ALGORITHMS: Ie<u64> = algorithms("nRencryptionAlgorithms");
pub static NR_INTEGRITY_ALGORITHMS: Ie<u64> = algorithms("nRintegrityProtectionAlgorithms");
pub static EUTRA_ENCRYPTION_ALGORITHMS: Ie<u64> = algorithms("eUTRAencryptionAlgorithms");
pub static EUTRA_INTEGRITY_ALGORITHMS: Ie<u64> = algorithms("eUTRAintegrityProtectionAlgorithms");
pub static UE_SECURITY_CAPABILITIES: Ie<Parts> = sequence!(
    "UESecurityCapabilities",
    one(&NR_ENCRYPTION_ALGORITHMS),
    one(&NR_INTEGRITY_ALGORITHMS),
    one(&EUTRA_ENCRYPTION_ALGORITHMS),
    one(&EUTRA_INTEGRITY_ALGORITHMS)
)
.clause("TS 38.413 9.3.1.86")
.about("The algorithms that the UE has, with algorithm 1 in the first bit.");
pub static SECURITY_KEY: Ie<Vec<u8>> = security_key("SecurityKey")
    .clause("TS 38.413 9.3.1.87")
    .about("The key from which the access derives its own: KgNB or KN3IWF.");
pub static UE_RADIO_CAPABILITY: Ie<Vec<u8>> =
    bytes("UERadioCapability").clause("TS 38.413 9.3.1.74");
pub static INDEX_TO_RFSP: Ie<u64> =
    integer("IndexToRFSP", 1, 256).extensible().clause("TS 38.413 9.3.1.61");
pub static MASKED_IMEISV: Ie<u64> = binary("MaskedIMEISV", 64).clause("TS 38.413 9.3.1.54");
pub static REDIRECTION_VOICE_FALLBACK: Ie<u64> =
    open_enum("RedirectionVoiceFallback", voice_fallback::NAMES)
        .clause("TS 38.413 9.3.1.116")
        .about("Whether the gNB may send the UE to E-UTRAN by redirection for a voice call.");

pub static SERVING_PLMN: Ie<String> = PLMN_IDENTITY.renamed("servingPLMN");
pub static RAT_RESTRICTION_INFORMATION: Ie<u64> = binary("rATRestrictionInformation", 8)
    .extensible()
    .about("The first bit bars E-UTRA, the second NR.");
pub static RAT_RESTRICTION: Ie<Parts> =
    sequence!("RATRestrictions-Item", one(&PLMN_IDENTITY), one(&RAT_RESTRICTION_INFORMATION));
static FORBIDDEN_AREA: Ie<Parts> = sequence!(
    "ForbiddenAreaInformation-Item",
    one(&PLMN_IDENTITY),
    one(&list_of("forbiddenTACs", &TAC, 4096))
);
static SERVICE_AREA: Ie<Parts> = sequence!(
    "ServiceAreaInformation-Item",
    one(&PLMN_IDENTITY),
    optional(&list_of("allowedTACs", &TAC, 16)),
    optional(&list_of("notAllowedTACs", &TAC, 16))
);
pub static CN_TYPE_RESTRICTION: Ie<u64> =
    open_enum("CNTypeRestrictionsForServing", &[(0, "epc-forbidden")])
        .about("Bars the UE from the EPC of the serving PLMN.");
pub static MOBILITY_RESTRICTION_LIST: Ie<Parts> = sequence!("MobilityRestrictionList", one(&SERVING_PLMN), optional(&list_of("equivalentPLMNs", &PLMN_IDENTITY, 15)), optional(&list_of("rATRestrictions", &RAT_RESTRICTION, 16)), optional(&list_of("forbiddenAreaInformation", &FORBIDDEN_AREA, 16)), optional(&list_of("serviceAreaInformation", &SERVICE_AREA, 16)); may(&CN_TYPE_RESTRICTION, ignore(161))).clause("TS 38.413 9.3.1.85").about("Where the RAN may not move the UE to.");

pub static CONTEXT_SESSION_TO_SET_UP: Ie<Parts> = sequence!(
    "PDUSessionResourceSetupItemCxtReq",
    one(&PDU_SESSION_ID),
    optional(&NAS_PDU),
    one(&S_NSSAI),
    one(&SETUP_REQUEST_OCTETS)
);
pub static CONTEXT_SESSIONS_TO_SET_UP: Ie<Parts> =
    sessions("PDUSessionResourceSetupListCxtReq", &CONTEXT_SESSION_TO_SET_UP)
        .clause("TS 38.413 9.2.2.1");
pub static CONTEXT_SESSION_SET_UP: Ie<Parts> =
    SESSION_SET_UP.renamed("PDUSessionResourceSetupItemCxtRes");
pub static CONTEXT_SESSIONS_SET_UP: Ie<Parts> =
    sessions("PDUSessionResourceSetupListCxtRes", &CONTEXT_SESSION_SET_UP)
        .clause("TS 38.413 9.2.2.2");
pub static CONTEXT_SESSION_NOT_SET_UP: Ie<Parts> =
    SESSION_NOT_SET_UP.renamed("PDUSessionResourceFailedToSetupItemCxtRes");
pub static CONTEXT_SESSIONS_NOT_SET_UP: Ie<Parts> =
    sessions("PDUSessionResourceFailedToSetupListCxtRes", &CONTEXT_SESSION_NOT_SET_UP)
        .clause("TS 38.413 9.2.2.2");
pub static FAILED_CONTEXT_SESSION: Ie<Parts> =
    SESSION_NOT_SET_UP.renamed("PDUSessionResourceFailedToSetupItemCxtFail");
pub static FAILED_CONTEXT_SESSIONS: Ie<Parts> =
    sessions("PDUSessionResourceFailedToSetupListCxtFail", &FAILED_CONTEXT_SESSION)
        .clause("TS 38.413 9.2.2.3");

pub static INITIAL_CONTEXT_SETUP_REQUEST: Kind = initiating(
    procedure::INITIAL_CONTEXT_SETUP,
    "TS 38.413 9.2.2.1",
    &[
        AMF_ID,
        RAN_ID,
        may(&OLD_AMF, reject(48)),
        may(&UE_AMBR, reject(110)),
        must(&GUAMI, reject(28)),
        may(&CONTEXT_SESSIONS_TO_SET_UP, reject(71)),
        must(&ALLOWED_NSSAI, reject(0)),
        must(&UE_SECURITY_CAPABILITIES, reject(119)),
        must(&SECURITY_KEY, reject(94)),
        may(&MOBILITY_RESTRICTION_LIST, ignore(36)),
        may(&UE_RADIO_CAPABILITY, ignore(117)),
        may(&INDEX_TO_RFSP, ignore(31)),
        may(&MASKED_IMEISV, ignore(34)),
        may(&NAS_PDU, ignore(38)),
        may(&REDIRECTION_VOICE_FALLBACK, ignore(146)),
    ],
);
pub static INITIAL_CONTEXT_SETUP_RESPONSE: Kind = successful(
    procedure::INITIAL_CONTEXT_SETUP,
    "TS 38.413 9.2.2.2",
    &[
        AMF_ID_IN_ANSWER,
        RAN_ID_IN_ANSWER,
        may(&CONTEXT_SESSIONS_SET_UP, ignore(72)),
        may(&CONTEXT_SESSIONS_NOT_SET_UP, ignore(55)),
        DIAGNOSTICS,
    ],
);
pub static INITIAL_CONTEXT_SETUP_FAILURE: Kind = unsuccessful(
    procedure::INITIAL_CONTEXT_SETUP,
    "TS 38.413 9.2.2.3",
    &[
        AMF_ID_IN_ANSWER,
        RAN_ID_IN_ANSWER,
        may(&FAILED_CONTEXT_SESSIONS, ignore(132)),
        WHY,
        DIAGNOSTICS,
    ],
);
pub static UE_RADIO_CAPABILITY_INFO_INDICATION: Kind = initiating(
    procedure::UE_RADIO_CAPABILITY_INFO_INDICATION,
    "TS 38.413 9.2.13.1",
    &[AMF_ID, RAN_ID, must(&UE_RADIO_CAPABILITY, ignore(117))],
);

pub static ACTIVE_SESSION: Ie<Parts> =
    sequence!("PDUSessionResourceItemCxtRelReq", one(&PDU_SESSION_ID));
pub static ACTIVE_SESSIONS: Ie<Parts> =
    sessions("PDUSessionResourceListCxtRelReq", &ACTIVE_SESSION)
        .clause("TS 38.413 9.2.2.4")
        .about("The PDU sessions that have a user plane on N3.");
pub static DEACTIVATED_SESSION: Ie<Parts> =
    ACTIVE_SESSION.renamed("PDUSessionResourceItemCxtRelCpl");
pub static DEACTIVATED_SESSIONS: Ie<Parts> =
    sessions("PDUSessionResourceListCxtRelCpl", &DEACTIVATED_SESSION).clause("TS 38.413 9.2.2.6");
pub static UE_NGAP_ID_PAIR: Ie<Parts> =
    sequence!("uE-NGAP-ID-pair", one(&AMF_UE_NGAP_ID), one(&RAN_UE_NGAP_ID));
pub static UE_NGAP_IDS: Ie<Parts> = choice(
    "UE-NGAP-IDs",
    &[one(&UE_NGAP_ID_PAIR), one(&LONE_AMF_UE_NGAP_ID), one(&CHOICE_EXTENSIONS)],
)
.clause("TS 38.413 9.2.2.5");
/// In a release command that has no RAN-UE-NGAP-ID.
pub static LONE_AMF_UE_NGAP_ID: Ie<u64> = AMF_UE_NGAP_ID.renamed("aMF-UE-NGAP-ID");

pub static UE_CONTEXT_RELEASE_REQUEST: Kind = initiating(
    procedure::UE_CONTEXT_RELEASE_REQUEST,
    "TS 38.413 9.2.2.4",
    &[AMF_ID, RAN_ID, may(&ACTIVE_SESSIONS, reject(133)), WHY],
);
pub static UE_CONTEXT_RELEASE_COMMAND: Kind = initiating(
    procedure::UE_CONTEXT_RELEASE,
    "TS 38.413 9.2.2.5",
    &[must(&UE_NGAP_IDS, reject(114)), WHY],
);
pub static UE_CONTEXT_RELEASE_COMPLETE: Kind = successful(
    procedure::UE_CONTEXT_RELEASE,
    "TS 38.413 9.2.2.6",
    &[
        AMF_ID_IN_ANSWER,
        RAN_ID_IN_ANSWER,
        LOCATION,
        may(&DEACTIVATED_SESSIONS, reject(60)),
        DIAGNOSTICS,
    ],
);
