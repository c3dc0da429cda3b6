//! The AMF: 5GMM towards the UE, N2 towards the gNB and the N3IWF, and the relay between them and the SMF.

mod authentication;
mod connection;
mod context;
mod context_transfer;
mod departure;
mod deregistration;
mod ebi;
mod handover;
mod identification;
mod n2;
mod nas;
mod paging;
mod registration;
mod release;
mod routing;
mod security_mode;
mod service_request;
mod sm_context;
mod subscription;
mod tables;
mod test_control;
mod transfer;

use std::collections::BTreeMap;

use handover_wire::{Ie, gtpv2, ngap, sbi};

use self::connection::Connection;
use self::context::UeContext;
use super::{held, service};
use crate::sim::{Access, Audit, Context, Incoming, Node, NodeId, Stimulus};
use crate::trace::Table;

#[derive(Clone, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    /// Whether a UE that registers under a valid security context is authenticated all the same.
    reauthenticate: bool,
    /// The SSTs that each access supports. Without a list, it supports every slice.
    slices_on_nr: Option<Vec<u8>>,
    slices_on_wlan: Option<Vec<u8>>,
    /// Whether it has N26 to the MME. Without it, UEs are told to move their sessions themselves.
    n26: bool,
    /// Whether it tells the UE and the UDM that IMS voice works, if need be by EPS fallback.
    ims_voice: bool,
    /// Whether it tells the gNB that a voice call may fall back by redirection.
    redirection: bool,
    /// Whether it serves MA PDU sessions.
    atsss: bool,
}

impl Default for Config {
    fn default() -> Self {
        Config {
            reauthenticate: true,
            slices_on_nr: None,
            slices_on_wlan: None,
            n26: true,
            ims_voice: true,
            redirection: true,
            atsss: true,
        }
    }
}

pub(crate) struct Amf {
    config: Config,
    /// By AMF UE NGAP ID.
    connections: BTreeMap<u64, Connection>,
    connections_opened: u64,
    /// The network has one subscriber.
    ue: UeContext,
}

impl Amf {
    pub fn new(config: &Config) -> Self {
        Amf {
            config: config.clone(),
            connections: BTreeMap::new(),
            connections_opened: 0,
            ue: UeContext::default(),
        }
    }

    fn serve(&mut self, ctx: &mut Context<Amf>, incoming: &Incoming) {
        let request = &incoming.message;
        if service::refuse_defective(ctx, incoming) {
            return;
        }
        if request.is(&sbi::N1N2_MESSAGE_TRANSFER_REQUEST) {
            self.transfer_requested(ctx, incoming);
        } else if request.is(&sbi::EBI_ASSIGNMENT_REQUEST) {
            self.assign_ebis(ctx, incoming);
        } else if request.is(&sbi::SM_CONTEXT_STATUS_NOTIFY_REQUEST) {
            self.sm_context_status_notified(ctx, incoming);
        } else if request.is(&sbi::DEREGISTRATION_NOTIFICATION_REQUEST) {
            self.deregistration_notified(ctx, incoming);
        } else {
            service::refuse_unknown(ctx, incoming);
        }
    }
}

impl Node for Amf {
    const ID: NodeId = NodeId::Amf;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        let protocol = incoming.message.kind.protocol;
        if protocol == &ngap::NGAP {
            self.n2_received(ctx, incoming.from, &incoming.message);
        } else if protocol == &sbi::SBI {
            self.serve(ctx, &incoming);
        } else if protocol == &gtpv2::GTPV2 {
            self.n26_received(ctx, &incoming);
        } else {
            let why = format!("The AMF has no use for a {}.", incoming.message.name());
            ctx.note("Discarded", "TS 23.501 4.2.7", why);
        }
    }

    fn stimulate(&mut self, ctx: &mut Context<Self>, stimulus: &Stimulus) {
        self.control_test(ctx, stimulus);
    }

    fn tables(&self) -> Vec<Table> {
        vec![
            self.identities(),
            self.registrations(),
            self.associations(),
            self.routes(),
            self.move_to_eps(),
        ]
    }

    fn audit(&self, audit: &mut Audit) {
        for (id, connection) in &self.connections {
            audit.shares(connection.node, held::ue_association(*id));
            if connection.registration.is_some() {
                let access = access_name(connection.access());
                audit.unfinished(format!("the registration for {access} has not ended"));
            }
        }
        for command in &self.ue.unconfirmed_test_commands {
            audit.unfinished(format!("{} has had no answer", command.def.name));
        }
        for (session, route) in &self.ue.routes {
            audit.shares(route.smf, held::sm_context(*session));
        }
    }
}

fn access_name(access: Access) -> &'static str {
    if access == Access::Wlan { "non-3GPP access" } else { "3GPP access" }
}

/// A value as its IE names it, else as a number.
fn value_name(ie: &'static Ie<u64>, value: u64) -> String {
    ie.def.name_of(value).map_or_else(|| value.to_string(), str::to_owned)
}
