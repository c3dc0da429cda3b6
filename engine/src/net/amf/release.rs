//! AN release (TS 23.502 4.2.6, 4.12.4.2): the end of a connection, and of the user plane that ran beside it.

use handover_wire::ngap::*;
use handover_wire::{Field, Message, sbi};

use super::connection::{ConnectionState, N2_GUARD};
use super::context::access_type;
use super::{Amf, access_name};
use crate::sim::{Access, Context};

const CLAUSE: &str = "TS 23.502 4.2.6";

impl Amf {
    /// If the access node lists active sessions, the SMF hears of it before the command goes out (step 1b).
    pub(super) fn release_requested(&mut self, ctx: &mut Context<Amf>, id: u64, request: &Message) {
        let unspecified =
            CAUSE.build().with(&RADIO_NETWORK_CAUSE, radio_network_cause::UNSPECIFIED);
        let cause = request.find(&CAUSE).cloned().unwrap_or(unspecified);
        let reason = cause.children.first().map(Field::literal).unwrap_or_default();
        ctx.because(
            CLAUSE,
            format!("The access node asks to release the UE, with cause {reason}."),
        );
        if self.is_handing_over(id) {
            self.end_departure(ctx);
        }
        if request.has(&ACTIVE_SESSIONS) {
            self.deactivate_user_plane(ctx, id, Some(&cause));
        }
        self.command_release(ctx, id, cause);
    }

    /// Releases a connection for a reason of the AMF's own, a [`nas_cause`].
    pub(super) fn release(&mut self, ctx: &mut Context<Amf>, id: u64, cause: u64) {
        self.command_release(ctx, id, CAUSE.build().with(&NAS_CAUSE, cause));
    }

    /// Releases a connection that the UE has left behind, with its user plane first.
    pub(super) fn release_abandoned(&mut self, ctx: &mut Context<Amf>, id: u64) {
        let cause = CAUSE.build().with(&NAS_CAUSE, nas_cause::NORMAL_RELEASE);
        self.deactivate_user_plane(ctx, id, Some(&cause));
        self.command_release(ctx, id, cause);
    }

    pub(super) fn command_release(&mut self, ctx: &mut Context<Amf>, id: u64, cause: Field) {
        self.disown(ctx, id);
        let Some(connection) = self.connections.get_mut(&id) else { return };
        if connection.state == ConnectionState::Releasing {
            return ctx.note("Discarded", CLAUSE, "The connection is being released already.");
        }
        connection.state = ConnectionState::Releasing;
        connection.release_cause = Some(cause.clone());
        let ids = UE_NGAP_ID_PAIR
            .build()
            .with(&AMF_UE_NGAP_ID, id)
            .with(&RAN_UE_NGAP_ID, connection.ran_id);
        ctx.send(connection.node, UE_CONTEXT_RELEASE_COMMAND.build().and(ids).and(cause));
        ctx.start(&N2_GUARD, id, move |amf, ctx| {
            amf.release_locally(ctx, id, CLAUSE, "The release command has had no answer");
        });
    }

    pub(super) fn release_completed(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        complete: &Message,
    ) {
        if self.awaits(ctx, id, ConnectionState::Releasing, complete.kind) {
            self.close(ctx, id);
        }
    }

    pub(super) fn release_locally(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        clause: &'static str,
        why: &str,
    ) {
        ctx.note(
            "Local release",
            clause,
            format!("{why}, so the AMF forgets UE association {id}."),
        );
        self.close(ctx, id);
    }

    fn close(&mut self, ctx: &mut Context<Amf>, id: u64) {
        ctx.stop(&N2_GUARD, id);
        self.disown(ctx, id);
        let cause = self.connections.get(&id).and_then(|own| own.release_cause.clone());
        self.deactivate_user_plane(ctx, id, cause.as_ref());
        self.connections.remove(&id);
    }

    /// Aborts what runs on the connection. If it was the UE's, the UE is CM-IDLE over that access.
    fn disown(&mut self, ctx: &mut Context<Amf>, id: u64) {
        self.end_registration(ctx, id);
        if self.is_handing_over(id) {
            self.end_departure(ctx);
        }
        if let Some(access) = self.access_of(id)
            && self.ue.over_mut(access).connection.take_if(|own| *own == id).is_some()
            && access == Access::Nr
        {
            self.give_up_paging(ctx);
        }
    }

    /// Steps 5 to 7, for the sessions that have not moved to the other access.
    fn deactivate_user_plane(&mut self, ctx: &mut Context<Amf>, id: u64, cause: Option<&Field>) {
        let Some(connection) = self.connections.get_mut(&id) else { return };
        let (access, location) = (connection.access(), connection.ue_location());
        for session in std::mem::take(&mut connection.sessions) {
            let route = self.ue.routes.get(&session);
            if !route.is_some_and(|route| route.is_over(access) || route.target == Some(access)) {
                continue;
            }
            ctx.because(
                CLAUSE,
                format!(
                    "PDU session {session} loses its user plane over {}, but lives on.",
                    access_name(access)
                ),
            );
            let update = sbi::SM_CONTEXT_UPDATE_DATA
                .build()
                .with(&sbi::AN_TYPE, access_type(access))
                .with(&sbi::UP_CNX_STATE, sbi::up_cnx_state::DEACTIVATED)
                .and(location.clone())
                .and_all(cause.and_then(ngap_cause));
            self.tell_smf(ctx, session, access, update, None);
        }
    }
}

/// NgApCause numbers the groups in the order of NGAP's choice (TS 29.571).
fn ngap_cause(cause: &Field) -> Option<Field> {
    let groups = [&RADIO_NETWORK_CAUSE, &TRANSPORT_CAUSE, &NAS_CAUSE, &PROTOCOL_CAUSE, &MISC_CAUSE];
    let (group, value) = (0..).zip(groups).find_map(|(group, ie)| Some((group, cause.get(ie)?)))?;
    Some(sbi::NGAP_CAUSE.build().with(&sbi::CAUSE_GROUP, group).with(&sbi::CAUSE_VALUE, value))
}
