//! The UE's end of SWu (TS 24.302): a tunnel to the ePDG for each PDN connection.
//!
//! Each request ends in `session_established` or `session_failed`, and the end of a tunnel calls
//! `session_released`. EAP-AKA uses `usim.authenticate`. A tunnel outlives its WLAN until a liveness
//! check fails, which leaves the time to hand its session over.

mod establishment;

use handover_wire::ikev2::{NOTIFY, notify_type, response_to};
use handover_wire::{Field, Message};

use super::{Path, Ue};
use crate::crypto::eap_aka::Keys;
use crate::net::ike::{Ending, Endpoint, Ike, SaId, admits, has_wlan};
use crate::sim::{Audit, Context, Forwarding, Incoming, NodeId, Packet, Via};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct Swu {
    ike: Ike<Swu>,
    tunnels: Vec<Tunnel>,
}

struct Tunnel {
    sa: SaId,
    session_id: u64,
    /// The Child SA's inbound one.
    spi: u64,
    /// From the last challenge that passed.
    keys: Option<Keys>,
    /// The far ends that the Child SA serves, once it is up.
    tsr: Option<Field>,
}

impl Endpoint for Swu {
    type Node = Ue;
    const IS_GATEWAY: bool = false;

    fn ike(ue: &mut Ue) -> &mut Ike<Swu> {
        &mut ue.swu.ike
    }

    fn serve(ue: &mut Ue, ctx: &mut Context<Ue>, sa: SaId, request: &Message) {
        ctx.because("RFC 7296 1.3", "The UE has not offered a Child SA for each bearer.");
        let response = response_to(request).and(NOTIFY.of(notify_type::NO_ADDITIONAL_SAS));
        ue.swu.ike.respond(ctx, sa, response);
    }

    fn closed(ue: &mut Ue, ctx: &mut Context<Ue>, sa: SaId, _: Ending) {
        match ue.swu.take(|tunnel| tunnel.sa == sa) {
            Some(Tunnel { session_id, tsr: Some(_), .. }) => {
                ue.session_released(ctx, session_id, Path::Epdg)
            }
            Some(Tunnel { session_id, .. }) => ue.session_failed(ctx, session_id),
            None => {}
        }
    }

    fn child_deleted(ue: &mut Ue, ctx: &mut Context<Ue>, sa: SaId, _: u64) {
        ctx.because("TS 24.302", "Without its one Child SA the IKE SA is of no use.");
        ue.swu.ike.delete(ctx, sa, None, |_, _| {});
        Swu::closed(ue, ctx, sa, Ending::Deleted);
    }
}

impl Swu {
    fn on(&mut self, sa: SaId) -> Option<&mut Tunnel> {
        self.tunnels.iter_mut().find(|tunnel| tunnel.sa == sa)
    }

    fn take(&mut self, is_wanted: impl FnMut(&mut Tunnel) -> bool) -> Option<Tunnel> {
        self.tunnels.extract_if(.., is_wanted).next()
    }

    /// Ends a session's tunnel, with a Delete if the ePDG can hear one.
    fn end(&mut self, ctx: &mut Context<Ue>, id: u64) {
        match self.take(|tunnel| tunnel.session_id == id) {
            Some(Tunnel { sa, tsr: Some(_), .. }) if has_wlan(ctx) => {
                self.ike.delete(ctx, sa, None, |_, _| {})
            }
            Some(tunnel) => self.ike.forget(ctx, tunnel.sa),
            None => {}
        }
    }
}

impl Ue {
    pub(super) fn swu_receive(&mut self, ctx: &mut Context<Ue>, incoming: Incoming) {
        Ike::<Swu>::receive(self, ctx, incoming);
    }

    /// The cells have new states: without a WLAN, a tunnel that is still being set up is dropped.
    pub(super) fn swu_cells_changed(&mut self, ctx: &mut Context<Ue>) {
        while let Some(tunnel) = self.swu.take(|tunnel| tunnel.tsr.is_none() && !has_wlan(ctx)) {
            self.swu.ike.forget(ctx, tunnel.sa);
        }
        self.swu.ike.watch_liveness(ctx);
    }

    /// Sets up a tunnel for the session: as a handover, with its addresses, if it has a path.
    pub(super) fn swu_request_session(&mut self, ctx: &mut Context<Ue>, id: u64) {
        self.swu.end(ctx, id);
        let sa = self.swu.ike.initiate(ctx, NodeId::Epdg, Ue::ask_for_connection);
        self.swu.tunnels.push(Tunnel {
            sa,
            session_id: id,
            spi: ctx.allocate(),
            keys: None,
            tsr: None,
        });
    }

    /// TS 23.402 7.4.3.
    pub(super) fn swu_release_session(&mut self, ctx: &mut Context<Ue>, id: u64) {
        self.swu.end(ctx, id);
        self.session_released(ctx, id, Path::Epdg);
    }

    /// The session has moved to another path, or has been forgotten. After a move it is the network
    /// that releases the tunnel (TS 23.402 7.9.2), so a UE that can still hear it waits.
    pub(super) fn swu_session_left(&mut self, ctx: &mut Context<Ue>, id: u64) {
        if self.sessions.get(id).is_none() || !has_wlan(ctx) {
            self.swu.end(ctx, id);
        } else if let Some(tunnel) = self.swu.tunnels.iter().find(|own| own.session_id == id) {
            Ike::<Swu>::check_liveness_later(ctx, tunnel.sa);
        }
    }

    pub(super) fn swu_uplink(&self, id: u64, packet: &Packet) -> Forwarding {
        let tunnel = self.swu.tunnels.iter().find(|tunnel| tunnel.session_id == id);
        let child = tunnel.and_then(|tunnel| {
            self.swu.ike.outbound_spi(tunnel.sa, tunnel.spi).zip(tunnel.tsr.as_ref())
        });
        let service = Some((packet.protocol.into(), packet.destination_port.into()));
        match child {
            Some((spi, tsr)) if admits(tsr, packet.destination, service) => {
                Forwarding::Send(NodeId::Epdg.into(), Via::Esp { spi, qfi: None })
            }
            Some(_) => {
                Forwarding::Stop("the Child SA's traffic selectors do not cover it".to_owned())
            }
            None => Forwarding::Stop(format!("session {id} has no tunnel to the ePDG")),
        }
    }

    /// The session that a child SA serves.
    pub(super) fn swu_downlink(&self, spi: u64) -> Option<u64> {
        let mut up = self.swu.tunnels.iter().filter(|tunnel| tunnel.tsr.is_some());
        up.find(|tunnel| tunnel.spi == spi).map(|tunnel| tunnel.session_id)
    }

    pub(super) fn swu_tables(&self) -> Vec<Table> {
        let rows = self.swu.tunnels.iter().map(|tunnel| {
            let state = if tunnel.tsr.is_some() { "up" } else { "being set up" };
            [
                tunnel.session_id.to_string(),
                state.to_owned(),
                format!("{:#018x}", tunnel.sa),
                format!("{:#010x}", tunnel.spi),
            ]
        });
        let own = Table::new("SWu tunnels", &["Session", "State", "IKE SA", "Inbound SPI"], rows);
        [vec![own], self.swu.ike.tables()].concat()
    }

    pub(super) fn swu_audit(&self, audit: &mut Audit) {
        self.swu.ike.audit(audit);
        for Tunnel { session_id: id, .. } in &self.swu.tunnels {
            if self.sessions.get(*id).is_none_or(|session| session.path != Some(Path::Epdg)) {
                audit.orphan(format!("the tunnel of session {id}, which is not on Wi-Fi"));
            }
        }
    }
}
