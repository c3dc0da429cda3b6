//! The NAS message and the NGAP transfer that travel beside the JSON (TS 29.502 6.1.6.4, TS 29.518 6.1.6.4).

use super::encode::is_body;
use super::*;
use crate::kernel::text::media_type;
use crate::schema::{Content, Def, Ie, Kind, Parts};
use crate::tree::{Field, Message};
use crate::{nas5gs, ngap};

const NAS: &str = "application/vnd.3gpp.5gnas";
const NGAP: &str = "application/vnd.3gpp.ngap";

/// Each reference to an N2 part, and the member beside it that says what the part holds.
static N2_REFERENCES: [(&Ie<Parts>, &Ie<u64>); 3] = [
    (&N2_SM_INFO, &N2_SM_INFO_TYPE),
    (&NGAP_DATA, &NGAP_IE_TYPE),
    (&N2_SM_INFO_EXT1, &N2_SM_INFO_TYPE_EXT1),
];

/// Adds a 5GSM message, and the reference to it in whichever body the message has.
pub fn attach_n1(message: &mut Message, nas: &[u8]) {
    const ID: &str = "n1msg";
    let reference = if message.has(&N1N2_MESSAGE_TRANSFER_REQ_DATA) {
        N1_MESSAGE_CONTAINER.build().with(&N1_MESSAGE_CLASS, n1_message_class::SM)
    } else {
        N1_SM_MSG.build()
    };
    body(message).push(reference.with(&CONTENT_ID, ID));
    add_part(message, NAS, ID, nas);
}

/// Adds an NGAP transfer of an [`n2_sm_info_type`], and the reference to it. In an N1N2MessageTransfer,
/// set the pduSessionId first: smInfo repeats it.
pub fn attach_n2(message: &mut Message, info_type: u64, transfer: &[u8]) {
    const ID: &str = "n2msg";
    let body = body(message);
    if body.def == &N1N2_MESSAGE_TRANSFER_REQ_DATA.def {
        let ie_type = translate(&N2_SM_INFO_TYPE.def, info_type, ngap_ie_type::NAMES);
        let content = N2_INFO_CONTENT.build().maybe(&NGAP_IE_TYPE, ie_type).with(&CONTENT_ID, ID);
        let info = body.find(&SM_INFO).cloned().unwrap_or_else(|| SM_INFO.build());
        let info = info.maybe(&PDU_SESSION_ID, body.get(&PDU_SESSION_ID)).and(content);
        body.push(
            N2_INFO_CONTAINER
                .build()
                .with(&N2_INFORMATION_CLASS, n2_information_class::SM)
                .and(info),
        );
    } else {
        body.push(N2_SM_INFO.build().with(&CONTENT_ID, ID));
        body.set(&N2_SM_INFO_TYPE, info_type);
    }
    add_part(message, NGAP, ID, transfer);
}

/// The NAS message that the body refers to.
pub fn n1(message: &Message) -> Option<Vec<u8>> {
    let reference = message.find(&N1_SM_MSG).or_else(|| message.find(&N1_MESSAGE_CONTENT))?;
    content(message, reference)
}

/// The [`n2_sm_info_type`] and the NGAP transfer that the body refers to.
pub fn n2(message: &Message) -> Option<(u64, Vec<u8>)> {
    n2_references(message)
        .find_map(|(info_type, reference)| Some((info_type, content(message, reference)?)))
}

/// The NGAP transfer that an [`n2_sm_info_type`] stands for, if it is described.
pub fn n2_kind(info_type: u64) -> Option<&'static Kind> {
    TRANSFERS.iter().find(|(known, _)| *known == info_type).map(|(_, kind)| *kind)
}

/// TS 29.502 Table 6.1.6.4.3-1.
static TRANSFERS: &[(u64, &Kind)] = &[
    (n2_sm_info_type::PDU_RES_SETUP_REQ, &ngap::SETUP_REQUEST_TRANSFER),
    (n2_sm_info_type::PDU_RES_SETUP_RSP, &ngap::SETUP_RESPONSE_TRANSFER),
    (n2_sm_info_type::PDU_RES_SETUP_FAIL, &ngap::SETUP_UNSUCCESSFUL_TRANSFER),
    (n2_sm_info_type::PDU_RES_REL_CMD, &ngap::RELEASE_COMMAND_TRANSFER),
    (n2_sm_info_type::PDU_RES_REL_RSP, &ngap::RELEASE_RESPONSE_TRANSFER),
    (n2_sm_info_type::PDU_RES_MOD_REQ, &ngap::MODIFY_REQUEST_TRANSFER),
    (n2_sm_info_type::PDU_RES_MOD_RSP, &ngap::MODIFY_RESPONSE_TRANSFER),
    (n2_sm_info_type::PDU_RES_MOD_FAIL, &ngap::MODIFY_UNSUCCESSFUL_TRANSFER),
    (n2_sm_info_type::PDU_RES_NTY, &ngap::NOTIFY_TRANSFER),
    (n2_sm_info_type::PDU_RES_NTY_REL, &ngap::NOTIFY_RELEASED_TRANSFER),
    (n2_sm_info_type::HANDOVER_REQUIRED, &ngap::HANDOVER_REQUIRED_TRANSFER),
    (n2_sm_info_type::HANDOVER_CMD, &ngap::HANDOVER_COMMAND_TRANSFER),
    (n2_sm_info_type::HANDOVER_PREP_FAIL, &ngap::HANDOVER_PREPARATION_UNSUCCESSFUL_TRANSFER),
];

pub(super) fn carried(root: &Field, part: &Field) -> Option<Content> {
    match media_type(&part.get(&PART_TYPE)?).as_str() {
        NAS => Some(Content::Any(&nas5gs::NAS_5GS)),
        NGAP => {
            let (info_type, _) =
                n2_references(root).find(|(_, reference)| refers_to(reference, part))?;
            n2_kind(info_type).map(Content::Only)
        }
        _ => None,
    }
}

fn n2_references(root: &Field) -> impl Iterator<Item = (u64, &Field)> {
    N2_REFERENCES.iter().filter_map(|(reference, says)| {
        let info_type = translate(&says.def, root.get(says)?, n2_sm_info_type::NAMES)?;
        Some((info_type, root.find(reference)?))
    })
}

/// The value of the same name in another enumeration.
fn translate(from: &'static Def, value: u64, to: &[(u64, &str)]) -> Option<u64> {
    let name = from.name_of(value)?;
    to.iter().find(|(_, other)| *other == name).map(|(value, _)| *value)
}

/// A message without a body gets the first that its kind allows.
fn body(message: &mut Message) -> &mut Field {
    if !message.children.iter().any(is_body) {
        let first = message.kind.def.members().nth(1).map(|member| Field::initial(member.def));
        first.into_iter().for_each(|body| message.push(body));
    }
    match message.children.iter().position(is_body) {
        Some(index) => &mut message.children[index],
        None => message,
    }
}

fn add_part(message: &mut Message, media_type: &str, id: &str, content: &[u8]) {
    message
        .children
        .retain(|child| child.def != &PART.def || child.get(&PART_ID).as_deref() != Some(id));
    message.push(
        PART.build().with(&PART_TYPE, media_type).with(&PART_ID, id).with(&PART_CONTENT, content),
    );
}

fn refers_to(reference: &Field, part: &Field) -> bool {
    let ids = reference.get(&CONTENT_ID).zip(part.get(&PART_ID));
    ids.is_some_and(|(wanted, id)| {
        wanted.trim_matches(['<', '>']) == id.trim().trim_matches(['<', '>'])
    })
}

fn content(root: &Field, reference: &Field) -> Option<Vec<u8>> {
    root.all(&PART).into_iter().find(|part| refers_to(reference, part))?.get(&PART_CONTENT)
}
