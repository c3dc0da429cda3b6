//! What every NGAP message goes through: finding its connection, and the error handling of TS 38.413 clause 10.

use handover_wire::ngap::*;
use handover_wire::{Fault, Field, Kind, Message};

use super::Amf;
use super::connection::Connection;
use crate::net::ran::{Cause, N2};
use crate::sim::{Context, NodeId};

const AP_IDS: &str = "TS 38.413 10.6";

type Handler = fn(&mut Amf, &mut Context<Amf>, u64, &Message);

static HANDLERS: [(&Kind, Handler); 13] = [
    (&UPLINK_NAS_TRANSPORT, Amf::nas_received),
    (&NAS_NON_DELIVERY_INDICATION, Amf::nas_not_delivered),
    (&INITIAL_CONTEXT_SETUP_RESPONSE, Amf::context_set_up),
    (&INITIAL_CONTEXT_SETUP_FAILURE, Amf::context_not_set_up),
    (&UE_RADIO_CAPABILITY_INFO_INDICATION, Amf::store_radio_capability),
    (&UE_CONTEXT_RELEASE_REQUEST, Amf::release_requested),
    (&UE_CONTEXT_RELEASE_COMPLETE, Amf::release_completed),
    (&PDU_SESSION_RESOURCE_SETUP_RESPONSE, Amf::resources_reported),
    (&PDU_SESSION_RESOURCE_MODIFY_RESPONSE, Amf::resources_reported),
    (&PDU_SESSION_RESOURCE_RELEASE_RESPONSE, Amf::resources_reported),
    (&PDU_SESSION_RESOURCE_NOTIFY, Amf::resources_reported),
    (&HANDOVER_REQUIRED, Amf::handover_required),
    (&HANDOVER_CANCEL, Amf::handover_cancelled),
];

impl Amf {
    pub(super) fn n2_received(&mut self, ctx: &mut Context<Amf>, from: NodeId, message: &Message) {
        if message.is(&ERROR_INDICATION) {
            return self.error_indicated(ctx, from, message);
        }
        let handler = HANDLERS.iter().find(|(kind, _)| message.is(kind));
        if handler.is_none() && !message.is(&INITIAL_UE_MESSAGE) {
            return refuse_procedure(ctx, from, message);
        }
        if message.defect().is_some() {
            return refuse_defective(ctx, from, message);
        }
        let Some((_, handle)) = handler else { return self.open(ctx, from, message) };
        let Some(id) = self.find_connection(ctx, from, message) else { return };
        if let Some(location) = message.find(&USER_LOCATION_INFORMATION)
            && let Some(connection) = self.connections.get_mut(&id)
        {
            connection.location = location.clone();
        }
        handle(self, ctx, id, message);
    }

    /// TS 38.413 8.6.1.
    fn open(&mut self, ctx: &mut Context<Amf>, from: NodeId, initial: &Message) {
        let (Some(ran_id), Some(location)) =
            (initial.get(&RAN_UE_NGAP_ID), initial.find(&USER_LOCATION_INFORMATION))
        else {
            return refuse_defective(ctx, from, initial);
        };
        for stale in self.connections_named(from, None, Some(ran_id)) {
            self.release_locally(
                ctx,
                stale,
                AP_IDS,
                "A new connection has the same RAN UE NGAP ID",
            );
        }
        self.connections_opened += 1;
        let id = self.connections_opened;
        self.connections.insert(id, Connection::new(from, ran_id, location.clone()));
        self.initial_nas_received(ctx, id, initial);
    }

    /// An answer may lack one of its IDs, since their criticality there is "ignore".
    fn find_connection(
        &mut self,
        ctx: &mut Context<Amf>,
        from: NodeId,
        message: &Message,
    ) -> Option<u64> {
        let (amf_id, ran_id) = (message.get(&AMF_UE_NGAP_ID), message.get(&RAN_UE_NGAP_ID));
        let named = self.connections_named(from, amf_id, ran_id);
        let is_consistent = |id: &u64| {
            amf_id.is_none_or(|amf_id| amf_id == *id)
                && ran_id.is_none_or(|ran_id| {
                    self.connections.get(id).is_some_and(|own| own.ran_id == ran_id)
                })
        };
        if let Some(id) = named.iter().copied().find(is_consistent) {
            return Some(id);
        }
        let (cause, why) = if amf_id.is_some_and(|id| named.contains(&id)) {
            let why = "has a RAN UE NGAP ID other than the one stored for its AMF UE NGAP ID";
            (radio_network_cause::INCONSISTENT_REMOTE_UE_NGAP_ID, why)
        } else {
            (
                radio_network_cause::UNKNOWN_LOCAL_UE_NGAP_ID,
                "has no AMF UE NGAP ID that the AMF knows",
            )
        };
        let why = format!("{} {why}", message.name());
        if message.is(&UE_CONTEXT_RELEASE_COMPLETE) {
            ctx.note("Discarded", AP_IDS, format!("{why}."));
        } else {
            ctx.because(AP_IDS, format!("{why}."));
            ctx.send(from, N2.error_about(message, Cause::ng(cause)));
        }
        for id in named {
            self.release_locally(ctx, id, AP_IDS, &why);
        }
        None
    }

    /// The connections with this node that have either ID.
    fn connections_named(
        &self,
        node: NodeId,
        amf_id: Option<u64>,
        ran_id: Option<u64>,
    ) -> Vec<u64> {
        let named = self.connections.iter().filter(|(id, connection)| {
            connection.node == node && (amf_id == Some(**id) || ran_id == Some(connection.ran_id))
        });
        named.map(|(id, _)| *id).collect()
    }

    /// It is never answered (TS 38.413 10.5).
    fn error_indicated(&mut self, ctx: &mut Context<Amf>, from: NodeId, indication: &Message) {
        let cause = indication.find(&CAUSE).and_then(|cause| cause.children.first());
        let why = format!(
            "The {} reports {}",
            from.name(),
            cause.map_or("an error".into(), Field::literal)
        );
        let ids = (indication.get(&AMF_UE_NGAP_ID), indication.get(&RAN_UE_NGAP_ID));
        let named = self.connections_named(from, ids.0, ids.1);
        if !N2.reports_id_error(indication) || named.is_empty() {
            return ctx.note("Error noted", "TS 38.413 8.7.5", format!("{why}."));
        }
        for id in named {
            self.release_locally(ctx, id, AP_IDS, &why);
        }
    }

    /// A NAS timer, if one guards the message, sends it again.
    fn nas_not_delivered(&mut self, ctx: &mut Context<Amf>, _: u64, _: &Message) {
        ctx.note("Not delivered", "TS 38.413 8.6.4", "A NAS message has not reached the UE.");
    }

    /// TS 38.413 8.14.1: the gNB gets it back with the next context, and need not ask the UE again.
    fn store_radio_capability(&mut self, _: &mut Context<Amf>, _: u64, indication: &Message) {
        self.ue.radio_capability = indication.get(&UE_RADIO_CAPABILITY);
    }
}

/// TS 38.413 10.3.4.1: the sender's criticality says whether it wants to hear of it.
fn refuse_procedure(ctx: &mut Context<Amf>, from: NodeId, message: &Message) {
    const CLAUSE: &str = "TS 38.413 10.3.4.1";
    let why = format!("The AMF does not take a {}.", message.name());
    let cause = match Header::of(message).map(|header| header.criticality) {
        None => return refuse_defective(ctx, from, message),
        Some(criticality::IGNORE) => return ctx.note("Discarded", CLAUSE, why),
        Some(criticality::REJECT) => protocol_cause::ABSTRACT_SYNTAX_ERROR_REJECT,
        Some(_) => protocol_cause::ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY,
    };
    ctx.because(CLAUSE, why);
    let indication = N2.error_about(message, Cause(&PROTOCOL_CAUSE, cause));
    ctx.send(from, indication.and(diagnostics_for_error_indication(message)));
}

/// An answer that lacks an IE is dealt with locally; anything else is reported.
fn refuse_defective(ctx: &mut Context<Amf>, from: NodeId, message: &Message) {
    let Some(defect) = message.defect() else {
        return ctx.note(
            "Discarded",
            "TS 38.413 10.2",
            format!("{} cannot be read.", message.name()),
        );
    };
    let why = format!("{} cannot be acted on: {defect}.", message.name());
    let is_answer = Header::of(message).is_some_and(|own| own.pdu_type != pdu_type::INITIATING);
    match defect.fault {
        Fault::Malformed => ctx.because("TS 38.413 10.2", why),
        _ if is_answer => return ctx.note("Discarded", "TS 38.413 10.3", why),
        _ => ctx.because("TS 38.413 10.3", why),
    }
    ctx.send(from, N2.refusal(message, defect));
}
