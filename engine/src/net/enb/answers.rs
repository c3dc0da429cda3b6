//! Answering the MME's requests for E-RABs (TS 36.413).

use handover_wire::Message;
use handover_wire::s1ap::*;

use super::e_rabs::{Change, ERabs, Procedure};
use crate::net::ran::{Association, Cause};
use crate::sim::NodeId;

impl ERabs {
    /// Stores what was granted and has not failed since. A release succeeds even if the radio fails.
    pub(super) fn conclude(
        &mut self,
        association: &Association,
        mut change: Change,
        failure: Option<Cause>,
    ) -> Message {
        match (failure, change.procedure) {
            (Some(cause), Procedure::ContextSetup) => {
                return association.message(&INITIAL_CONTEXT_SETUP_FAILURE).and(cause.field());
            }
            (None, _) | (_, Procedure::Release) => {}
            (Some(cause), _) => {
                change.refused.extend(change.granted.drain(..).map(|e_rab| (e_rab.id, cause)));
            }
        }
        self.held.retain(|old| change.granted.iter().all(|e_rab| e_rab.id != old.id));
        if change.procedure != Procedure::Release {
            self.held.extend(&change.granted);
            self.held.sort_by_key(|e_rab| e_rab.id);
        }
        self.has_srb2 |= !self.held.is_empty();
        change.answer(association)
    }
}

impl Change {
    fn answer(&self, association: &Association) -> Message {
        let (kind, item) = match self.procedure {
            Procedure::ContextSetup => (&INITIAL_CONTEXT_SETUP_RESPONSE, &CONTEXT_E_RAB_SET_UP),
            Procedure::Handover => (&HANDOVER_REQUEST_ACKNOWLEDGE, &E_RAB_ADMITTED),
            Procedure::Setup => (&E_RAB_SETUP_RESPONSE, &E_RAB_SET_UP),
            Procedure::Modify => (&E_RAB_MODIFY_RESPONSE, &E_RAB_MODIFIED),
            Procedure::Release => (&E_RAB_RELEASE_RESPONSE, &E_RAB_RELEASED),
        };
        let is_new = !matches!(self.procedure, Procedure::Modify | Procedure::Release);
        let failed = if self.procedure == Procedure::Handover {
            &E_RAB_NOT_ADMITTED
        } else {
            &E_RAB_WITH_CAUSE
        };
        let granted = self.granted.iter().map(|e_rab| {
            item.build()
                .with(&E_RAB_ID, e_rab.id)
                .maybe(&TRANSPORT_LAYER_ADDRESS, is_new.then(|| NodeId::Enb.address()))
                .maybe(&GTP_TEID, is_new.then_some(e_rab.downlink_teid))
        });
        let refused = self.refused.iter();
        let refused =
            refused.map(|(id, cause)| failed.build().with(&E_RAB_ID, *id).and(cause.field()));
        association.message(kind).and_all(granted).and_all(refused)
    }
}
