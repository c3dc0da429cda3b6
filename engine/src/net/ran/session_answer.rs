//! Answering the AMF's requests for PDU session resources (TS 38.413 8.2, 8.3.1).

use handover_wire::ngap::*;
use handover_wire::{Field, Message};

use super::session_plan::{Granted, Item};
use super::{Association, SessionChange, SessionResources};
use crate::sim::{Context, Node};

impl SessionResources {
    /// Stores what was granted and has not failed since, and sends the AMF its answer.
    pub fn conclude<N: Node>(
        &mut self,
        ctx: &mut Context<N>,
        association: &Association,
        change: SessionChange,
    ) {
        self.sessions.retain(|session| !change.released.contains(&session.id));
        for session in change.granted() {
            match self.sessions.iter_mut().find(|old| old.id == session.id) {
                Some(old) => *old = session.clone(),
                None => self.sessions.push(session.clone()),
            }
        }
        let answer = change.answer(ctx, association);
        ctx.send(super::N2.core, answer);
    }
}

impl SessionChange {
    fn answer<N: Node>(&self, ctx: &mut Context<N>, association: &Association) -> Message {
        if self.request == &PDU_SESSION_RESOURCE_RELEASE_COMMAND {
            let transfer = ctx.encode(&RELEASE_RESPONSE_TRANSFER.build());
            let item = SESSION_RELEASED.build().with(&RELEASE_RESPONSE_OCTETS, &transfer);
            let items = self.released.iter().map(|id| item.clone().with(&PDU_SESSION_ID, *id));
            return association.message(&PDU_SESSION_RESOURCE_RELEASE_RESPONSE).and_all(items);
        }
        if self.request == &PDU_SESSION_RESOURCE_MODIFY_REQUEST {
            let items = self.items.iter().map(|item| item.modified(ctx));
            return association.message(&PDU_SESSION_RESOURCE_MODIFY_RESPONSE).and_all(items);
        }
        let (answer, set_up, not_set_up) = match self.failure {
            _ if self.request == &PDU_SESSION_RESOURCE_SETUP_REQUEST => (
                association.message(&PDU_SESSION_RESOURCE_SETUP_RESPONSE),
                &SESSION_SET_UP,
                &SESSION_NOT_SET_UP,
            ),
            None => (
                association.message(&INITIAL_CONTEXT_SETUP_RESPONSE),
                &CONTEXT_SESSION_SET_UP,
                &CONTEXT_SESSION_NOT_SET_UP,
            ),
            Some(cause) => (
                association.message(&INITIAL_CONTEXT_SETUP_FAILURE).and(cause.field()),
                &CONTEXT_SESSION_SET_UP,
                &FAILED_CONTEXT_SESSION,
            ),
        };
        answer.and_all(self.items.iter().map(|item| {
            let (entry, octets, transfer) = match &item.outcome {
                Ok(granted) => (set_up, &SETUP_RESPONSE_OCTETS, granted.setup_transfer::<N>()),
                Err(cause) => (
                    not_set_up,
                    &SETUP_UNSUCCESSFUL_OCTETS,
                    SETUP_UNSUCCESSFUL_TRANSFER.build().and(cause.field()),
                ),
            };
            entry.build().with(&PDU_SESSION_ID, item.id).with(octets, &ctx.encode(&transfer))
        }))
    }
}

impl Item {
    fn modified<N: Node>(&self, ctx: &mut Context<N>) -> Field {
        let (entry, octets, transfer) = match &self.outcome {
            Ok(granted) => {
                let accepted = granted.accepted.iter();
                let transfer = MODIFY_RESPONSE_TRANSFER
                    .build()
                    .and_all(accepted.map(|qfi| FLOW_ADDED_OR_MODIFIED.build().with(&QFI, *qfi)))
                    .and_all(granted.refusals());
                (&SESSION_MODIFIED, &MODIFY_RESPONSE_OCTETS, transfer)
            }
            Err(cause) => (
                &SESSION_NOT_MODIFIED,
                &MODIFY_UNSUCCESSFUL_OCTETS,
                MODIFY_UNSUCCESSFUL_TRANSFER.build().and(cause.field()),
            ),
        };
        entry.build().with(&PDU_SESSION_ID, self.id).with(octets, &ctx.encode(&transfer))
    }
}

impl Granted {
    fn setup_transfer<N: Node>(&self) -> Message {
        let tunnel = DL_TUNNEL_AND_FLOWS
            .build()
            .with(&TRANSPORT_LAYER_ADDRESS, N::ID.address())
            .with(&GTP_TEID, self.session.downlink_teid)
            .and_all(self.accepted.iter().map(|qfi| ASSOCIATED_FLOW.build().with(&QFI, *qfi)));
        SETUP_RESPONSE_TRANSFER.build().and(tunnel).and_all(self.refusals())
    }

    fn refusals(&self) -> impl Iterator<Item = Field> {
        let refused = self.refused.iter();
        refused.map(|(qfi, cause)| FLOW_WITH_CAUSE.build().with(&QFI, *qfi).and(cause.field()))
    }
}
