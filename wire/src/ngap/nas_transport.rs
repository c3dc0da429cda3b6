//! Carrying NAS between the UE and the AMF.

use super::*;

crate::values! {
    /// TS 38.413 9.3.1.111.
    establishment_cause {
        EMERGENCY = 0 "emergency", HIGH_PRIORITY_ACCESS = 1 "highPriorityAccess",
        MT_ACCESS = 2 "mt-Access", MO_SIGNALLING = 3 "mo-Signalling", MO_DATA = 4 "mo-Data",
        MO_VOICE_CALL = 5 "mo-VoiceCall", _ = 6 "mo-VideoCall", _ = 7 "mo-SMS",
        _ = 8 "mps-PriorityAccess", _ = 9 "mcs-PriorityAccess", NOT_AVAILABLE = 10 "notAvailable",
        _ = 11 "mo-ExceptionData",
    }
}

pub static NAS_PDU: Ie<Vec<u8>> =
    container("NAS-PDU", Carries::Always(Content::Any(&crate::nas5gs::NAS_5GS)))
        .clause("TS 38.413 9.3.3.4")
        .about("A message between the UE and the core, which the RAN passes on unread.");
pub static RRC_ESTABLISHMENT_CAUSE: Ie<u64> =
    enumerated("RRCEstablishmentCause", establishment_cause::NAMES, 10)
        .extensible()
        .clause("TS 38.413 9.3.1.111");
pub static UE_CONTEXT_REQUEST: Ie<u64> = open_enum("UEContextRequest", &[(0, "requested")])
    .clause("TS 38.413 9.2.5.1")
    .about("Asks the AMF to start the initial context setup.");
pub static SELECTED_PLMN_IDENTITY: Ie<String> = PLMN_IDENTITY.renamed("SelectedPLMNIdentity");
pub static OLD_AMF: Ie<String> = AMF_NAME.renamed("OldAMF");
pub static RAN_PAGING_PRIORITY: Ie<u64> =
    integer("RANPagingPriority", 1, 256).clause("TS 38.413 9.3.3.15");

pub static INITIAL_UE_MESSAGE: Kind = initiating(
    procedure::INITIAL_UE_MESSAGE,
    "TS 38.413 9.2.5.1",
    &[
        RAN_ID,
        must(&NAS_PDU, reject(38)),
        must(&USER_LOCATION_INFORMATION, reject(121)),
        must(&RRC_ESTABLISHMENT_CAUSE, ignore(90)),
        may(&FIVE_G_S_TMSI, reject(26)),
        may(&AMF_SET_ID, ignore(3)),
        may(&UE_CONTEXT_REQUEST, ignore(112)),
        may(&ALLOWED_NSSAI, reject(0)),
        may(&SELECTED_PLMN_IDENTITY, ignore(174)),
    ],
);
pub static DOWNLINK_NAS_TRANSPORT: Kind = initiating(
    procedure::DOWNLINK_NAS_TRANSPORT,
    "TS 38.413 9.2.5.2",
    &[
        AMF_ID,
        RAN_ID,
        may(&OLD_AMF, reject(48)),
        may(&RAN_PAGING_PRIORITY, ignore(83)),
        must(&NAS_PDU, reject(38)),
        may(&MOBILITY_RESTRICTION_LIST, ignore(36)),
        may(&INDEX_TO_RFSP, ignore(31)),
        may(&UE_AMBR, ignore(110)),
        may(&ALLOWED_NSSAI, reject(0)),
        may(&UE_RADIO_CAPABILITY, ignore(117)),
    ],
);
pub static UPLINK_NAS_TRANSPORT: Kind = initiating(
    procedure::UPLINK_NAS_TRANSPORT,
    "TS 38.413 9.2.5.3",
    &[AMF_ID, RAN_ID, must(&NAS_PDU, reject(38)), must(&USER_LOCATION_INFORMATION, ignore(121))],
);
pub static NAS_NON_DELIVERY_INDICATION: Kind = initiating(
    procedure::NAS_NON_DELIVERY_INDICATION,
    "TS 38.413 9.2.5.4",
    &[AMF_ID, RAN_ID, must(&NAS_PDU, ignore(38)), WHY],
);
