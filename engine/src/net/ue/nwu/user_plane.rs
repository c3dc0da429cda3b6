//! The Child SAs of PDU sessions (TS 23.502 4.12.5), and the packets in them.

use std::net::IpAddr;

use handover_wire::Message;
use handover_wire::ikev2::*;

use super::super::Ue;
use super::{Connection, Nwu};
use crate::net::ike::{self, ChildOffer, SaId, notify_name};
use crate::sim::{Context, Forwarding, NodeId, Via};
use crate::trace::Table;

pub(super) struct SessionSa {
    /// Inbound.
    pub spi: u64,
    session_id: u64,
    qfis: Vec<u64>,
    is_default: bool,
    up_address: IpAddr,
    /// Whether the traffic selectors let packets go to `up_address`.
    is_routable: bool,
}

impl Nwu {
    /// Step 4b.
    pub(super) fn create_child(&mut self, ctx: &mut Context<Ue>, sa: SaId, request: &Message) {
        let spi = ctx.allocate();
        let response = match (session_sa(request, spi), self.on(sa)) {
            (Ok((offer, child)), Some(connection)) => {
                connection.children.push(child);
                self.ike.add_child(sa, spi, offer.spi);
                let response = response_to(request).and(offer.accept(spi));
                response.with(&NONCE, &ctx.random::<32>()).and(offer.tsi).and(offer.tsr)
            }
            (outcome, _) => {
                let error = outcome.err().unwrap_or(notify_type::NO_ADDITIONAL_SAS);
                let why = format!(
                    "The UE needs an acceptable proposal, 5G_QOS_INFO and UP_IP4_ADDRESS: {}.",
                    notify_name(error)
                );
                ctx.because("RFC 7296 1.3", why);
                response_to(request).and(NOTIFY.of(error))
            }
        };
        self.ike.respond(ctx, sa, response);
    }
}

/// Modelling choice: a Child SA that names no PDU session is one more than the UE wants.
fn session_sa(request: &Message, spi: u64) -> Result<(ChildOffer, SessionSa), u64> {
    let offer = ChildOffer::read(request)?;
    let info = request.find(&FIVE_G_QOS_INFO).ok_or(notify_type::NO_ADDITIONAL_SAS)?;
    let (session_id, up_address) = (info.get(&PDU_SESSION_ID).zip(request.get(&UP_IP4_ADDRESS)))
        .ok_or(notify_type::NO_ADDITIONAL_SAS)?;
    let (qfis, is_default) = (info.values(&QFI), info.is_set(&DCSI));
    let is_routable = ike::admits(&offer.tsi, up_address, None);
    Ok((offer, SessionSa { spi, session_id, qfis, is_default, up_address, is_routable }))
}

impl Ue {
    /// Step 8: the Child SA that lists the QFI, or else the session's default one.
    pub(in super::super) fn nwu_uplink(&self, session_id: u64, qfi: u64) -> Forwarding {
        let Some(Connection { sa, children, .. }) = &self.nwu.connection else {
            return Forwarding::Stop("the UE has no connection to the N3IWF".to_owned());
        };
        let of_session = || children.iter().filter(|child| child.session_id == session_id);
        let child = of_session()
            .find(|child| child.qfis.contains(&qfi))
            .or_else(|| of_session().find(|child| child.is_default));
        match child.and_then(|child| Some((child, self.nwu.ike.outbound_spi(*sa, child.spi)?))) {
            Some((child, spi)) if child.is_routable => {
                Forwarding::Send(NodeId::N3iwf.into(), Via::Esp { spi, qfi: Some(qfi) })
            }
            Some((child, _)) => {
                Forwarding::Stop(format!("no traffic selector covers {}", child.up_address))
            }
            None => {
                Forwarding::Stop(format!("no Child SA carries QFI {qfi} of session {session_id}"))
            }
        }
    }

    /// The PDU session that a child SA serves.
    pub(in super::super) fn nwu_downlink(&self, spi: u64) -> Option<u64> {
        let children = &self.nwu.connection.as_ref()?.children;
        children.iter().find(|child| child.spi == spi).map(|child| child.session_id)
    }
}

pub(super) fn table(children: &[SessionSa]) -> Table {
    let rows = children.iter().map(|child| {
        let default = if child.is_default { " (default)" } else { "" };
        [
            format!("{:#010x}", child.spi),
            format!("{}{default}", child.session_id),
            Table::cell(&child.qfis),
            child.up_address.to_string(),
        ]
    });
    Table::new("NWu user plane", &["Inbound SPI", "PDU session", "QFIs", "UP address"], rows)
}
