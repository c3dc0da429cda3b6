//! Setting up, changing and releasing the RAN's resources for PDU sessions.

use super::*;

pub(super) const fn sessions(name: &'static str, item: &'static Ie<Parts>) -> Ie<Parts> {
    list_of(name, item, 256)
}

pub static PDU_SESSION_ID: Ie<u64> = integer("pDUSessionID", 0, 255)
    .clause("TS 38.413 9.3.1.50")
    .about("The UE's number for the PDU session, the same on every access.");
pub static PDU_SESSION_NAS_PDU: Ie<Vec<u8>> = NAS_PDU.renamed("pDUSessionNAS-PDU");

pub static SESSION_TO_SET_UP: Ie<Parts> = sequence!(
    "PDUSessionResourceSetupItemSUReq",
    one(&PDU_SESSION_ID),
    optional(&PDU_SESSION_NAS_PDU),
    one(&S_NSSAI),
    one(&SETUP_REQUEST_OCTETS)
);
pub static SESSIONS_TO_SET_UP: Ie<Parts> =
    sessions("PDUSessionResourceSetupListSUReq", &SESSION_TO_SET_UP).clause("TS 38.413 9.2.1.1");
pub static SESSION_SET_UP: Ie<Parts> = sequence!(
    "PDUSessionResourceSetupItemSURes",
    one(&PDU_SESSION_ID),
    one(&SETUP_RESPONSE_OCTETS)
);
pub static SESSIONS_SET_UP: Ie<Parts> =
    sessions("PDUSessionResourceSetupListSURes", &SESSION_SET_UP).clause("TS 38.413 9.2.1.2");
pub static SESSION_NOT_SET_UP: Ie<Parts> = sequence!(
    "PDUSessionResourceFailedToSetupItemSURes",
    one(&PDU_SESSION_ID),
    one(&SETUP_UNSUCCESSFUL_OCTETS)
);
pub static SESSIONS_NOT_SET_UP: Ie<Parts> =
    sessions("PDUSessionResourceFailedToSetupListSURes", &SESSION_NOT_SET_UP)
        .clause("TS 38.413 9.2.1.2");

pub static PDU_SESSION_RESOURCE_SETUP_REQUEST: Kind = initiating(
    procedure::PDU_SESSION_RESOURCE_SETUP,
    "TS 38.413 9.2.1.1",
    &[
        AMF_ID,
        RAN_ID,
        may(&RAN_PAGING_PRIORITY, ignore(83)),
        may(&NAS_PDU, reject(38)),
        must(&SESSIONS_TO_SET_UP, reject(74)),
        may(&UE_AMBR, ignore(110)),
    ],
);
pub static PDU_SESSION_RESOURCE_SETUP_RESPONSE: Kind = successful(
    procedure::PDU_SESSION_RESOURCE_SETUP,
    "TS 38.413 9.2.1.2",
    &[
        AMF_ID_IN_ANSWER,
        RAN_ID_IN_ANSWER,
        may(&SESSIONS_SET_UP, ignore(75)),
        may(&SESSIONS_NOT_SET_UP, ignore(58)),
        DIAGNOSTICS,
    ],
);

pub static SESSION_TO_RELEASE: Ie<Parts> = sequence!(
    "PDUSessionResourceToReleaseItemRelCmd",
    one(&PDU_SESSION_ID),
    one(&RELEASE_COMMAND_OCTETS)
);
pub static SESSIONS_TO_RELEASE: Ie<Parts> =
    sessions("PDUSessionResourceToReleaseListRelCmd", &SESSION_TO_RELEASE)
        .clause("TS 38.413 9.2.1.3");
pub static SESSION_RELEASED: Ie<Parts> = sequence!(
    "PDUSessionResourceReleasedItemRelRes",
    one(&PDU_SESSION_ID),
    one(&RELEASE_RESPONSE_OCTETS)
);
pub static SESSIONS_RELEASED: Ie<Parts> =
    sessions("PDUSessionResourceReleasedListRelRes", &SESSION_RELEASED).clause("TS 38.413 9.2.1.4");

pub static PDU_SESSION_RESOURCE_RELEASE_COMMAND: Kind = initiating(
    procedure::PDU_SESSION_RESOURCE_RELEASE,
    "TS 38.413 9.2.1.3",
    &[
        AMF_ID,
        RAN_ID,
        may(&RAN_PAGING_PRIORITY, ignore(83)),
        may(&NAS_PDU, ignore(38)),
        must(&SESSIONS_TO_RELEASE, reject(79)),
    ],
);
pub static PDU_SESSION_RESOURCE_RELEASE_RESPONSE: Kind = successful(
    procedure::PDU_SESSION_RESOURCE_RELEASE,
    "TS 38.413 9.2.1.4",
    &[
        AMF_ID_IN_ANSWER,
        RAN_ID_IN_ANSWER,
        must(&SESSIONS_RELEASED, ignore(70)),
        LOCATION,
        DIAGNOSTICS,
    ],
);

pub static SESSION_TO_MODIFY: Ie<Parts> = sequence!("PDUSessionResourceModifyItemModReq", one(&PDU_SESSION_ID), optional(&NAS_PDU), one(&MODIFY_REQUEST_OCTETS); may(&S_NSSAI, reject(148)));
pub static SESSIONS_TO_MODIFY: Ie<Parts> =
    sessions("PDUSessionResourceModifyListModReq", &SESSION_TO_MODIFY).clause("TS 38.413 9.2.1.5");
pub static SESSION_MODIFIED: Ie<Parts> = sequence!(
    "PDUSessionResourceModifyItemModRes",
    one(&PDU_SESSION_ID),
    one(&MODIFY_RESPONSE_OCTETS)
);
pub static SESSIONS_MODIFIED: Ie<Parts> =
    sessions("PDUSessionResourceModifyListModRes", &SESSION_MODIFIED).clause("TS 38.413 9.2.1.6");
pub static SESSION_NOT_MODIFIED: Ie<Parts> = sequence!(
    "PDUSessionResourceFailedToModifyItemModRes",
    one(&PDU_SESSION_ID),
    one(&MODIFY_UNSUCCESSFUL_OCTETS)
);
pub static SESSIONS_NOT_MODIFIED: Ie<Parts> =
    sessions("PDUSessionResourceFailedToModifyListModRes", &SESSION_NOT_MODIFIED)
        .clause("TS 38.413 9.2.1.6");

pub static PDU_SESSION_RESOURCE_MODIFY_REQUEST: Kind = initiating(
    procedure::PDU_SESSION_RESOURCE_MODIFY,
    "TS 38.413 9.2.1.5",
    &[AMF_ID, RAN_ID, may(&RAN_PAGING_PRIORITY, ignore(83)), must(&SESSIONS_TO_MODIFY, reject(64))],
);
pub static PDU_SESSION_RESOURCE_MODIFY_RESPONSE: Kind = successful(
    procedure::PDU_SESSION_RESOURCE_MODIFY,
    "TS 38.413 9.2.1.6",
    &[
        AMF_ID_IN_ANSWER,
        RAN_ID_IN_ANSWER,
        may(&SESSIONS_MODIFIED, ignore(65)),
        may(&SESSIONS_NOT_MODIFIED, ignore(54)),
        LOCATION,
        DIAGNOSTICS,
    ],
);

pub static SESSION_NOTIFIED: Ie<Parts> =
    sequence!("PDUSessionResourceNotifyItem", one(&PDU_SESSION_ID), one(&NOTIFY_OCTETS));
pub static SESSIONS_NOTIFIED: Ie<Parts> =
    sessions("PDUSessionResourceNotifyList", &SESSION_NOTIFIED).clause("TS 38.413 9.2.1.7");
pub static SESSION_RELEASED_BY_RAN: Ie<Parts> = sequence!(
    "PDUSessionResourceReleasedItemNot",
    one(&PDU_SESSION_ID),
    one(&NOTIFY_RELEASED_OCTETS)
);
pub static SESSIONS_RELEASED_BY_RAN: Ie<Parts> =
    sessions("PDUSessionResourceReleasedListNot", &SESSION_RELEASED_BY_RAN)
        .clause("TS 38.413 9.2.1.7");

pub static PDU_SESSION_RESOURCE_NOTIFY: Kind = initiating(
    procedure::PDU_SESSION_RESOURCE_NOTIFY,
    "TS 38.413 9.2.1.7",
    &[
        AMF_ID,
        RAN_ID,
        may(&SESSIONS_NOTIFIED, reject(66)),
        may(&SESSIONS_RELEASED_BY_RAN, ignore(67)),
        LOCATION,
    ],
);
