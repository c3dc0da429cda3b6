//! The UE's end of NWu (TS 24.502): NAS transport and child SAs towards the N3IWF.
//!
//! It calls back `mm_receive` with each NAS message, and `mm_connection_released` when the IKE SA ends
//! or cannot be set up. KN3IWF is `mm.access_key`. NAS that is sent between EAP-Success and the
//! signalling SA waits here.

mod signalling;
mod user_plane;

use std::collections::VecDeque;
use std::net::IpAddr;

use handover_wire::Message;
use handover_wire::nas5gs::NAS_5GS;

use super::{Establishment, Path, Ue};
use crate::net::ike::{Ending, Endpoint, Ike, SaId, has_wlan};
use crate::sim::{Audit, Context, Incoming, NodeId};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct Nwu {
    ike: Ike<Nwu>,
    connection: Option<Connection>,
}

struct Connection {
    sa: SaId,
    stage: Stage,
    /// The inbound SPI of the signalling SA.
    signalling_spi: u64,
    /// NAS messages that wait for an EAP request to answer, or for the signalling SA.
    uplink: VecDeque<Vec<u8>>,
    /// NAS messages that have overtaken the last IKE_AUTH response. TCP would hold them back.
    downlink: Vec<Vec<u8>>,
    children: Vec<user_plane::SessionSa>,
}

enum Stage {
    /// Until 5G-Start.
    Starting(Establishment),
    /// With the identifier of the EAP request that has had no answer yet.
    Eap(Option<u64>),
    /// The AUTH payloads are being exchanged.
    Completing,
    Up {
        inner_address: IpAddr,
        nas_address: IpAddr,
        nas_port: u64,
    },
}

impl Endpoint for Nwu {
    type Node = Ue;
    const IS_GATEWAY: bool = false;

    fn ike(ue: &mut Ue) -> &mut Ike<Nwu> {
        &mut ue.nwu.ike
    }

    fn serve(ue: &mut Ue, ctx: &mut Context<Ue>, sa: SaId, request: &Message) {
        ue.nwu.create_child(ctx, sa, request);
    }

    fn closed(ue: &mut Ue, ctx: &mut Context<Ue>, sa: SaId, _: Ending) {
        if ue.nwu.connection.take_if(|connection| connection.sa == sa).is_some() {
            ue.mm_connection_released(ctx, Path::N3iwf);
        }
    }

    fn child_deleted(ue: &mut Ue, ctx: &mut Context<Ue>, sa: SaId, spi: u64) {
        let Some(connection) = ue.nwu.on(sa) else { return };
        connection.children.retain(|child| child.spi != spi);
        if spi == connection.signalling_spi {
            ctx.because("TS 24.502", "Without the signalling SA the IKE SA is of no use.");
            ue.nwu.ike.delete(ctx, sa, None, |_, _| {});
            Nwu::closed(ue, ctx, sa, Ending::Deleted);
        }
    }
}

impl Nwu {
    fn on(&mut self, sa: SaId) -> Option<&mut Connection> {
        self.connection.as_mut().filter(|connection| connection.sa == sa)
    }
}

impl Ue {
    pub(super) fn nwu_receive(&mut self, ctx: &mut Context<Ue>, incoming: Incoming) {
        if incoming.message.kind.protocol != &NAS_5GS {
            return Ike::<Nwu>::receive(self, ctx, incoming);
        }
        match &mut self.nwu.connection {
            Some(Connection { stage: Stage::Up { .. }, .. }) => {
                self.mm_receive(ctx, Path::N3iwf, &incoming.bytes)
            }
            Some(Connection { stage: Stage::Completing, downlink, .. }) => {
                downlink.push(incoming.bytes)
            }
            _ => ctx.note("Discarded", "TS 24.502", "The UE has no signalling SA."),
        }
    }

    /// The cells have new states: drop whatever has lost its cell.
    pub(super) fn nwu_cells_changed(&mut self, ctx: &mut Context<Ue>) {
        if let Some(connection) = self.nwu.connection.take_if(|_| !has_wlan(ctx)) {
            ctx.because("", "The WLAN is gone, so the UE drops its IKE SA with the N3IWF.");
            self.nwu.ike.forget(ctx, connection.sa);
            self.mm_connection_released(ctx, Path::N3iwf);
        }
    }

    /// Sets up a signalling connection, in place of any that there is, and sends the initial NAS message.
    pub(super) fn nwu_connect(&mut self, ctx: &mut Context<Ue>, establishment: Establishment) {
        self.nwu_release_locally(ctx);
        self.nwu.connection = Some(Connection {
            sa: self.nwu.ike.initiate(ctx, NodeId::N3iwf, Ue::ask_for_eap_5g),
            stage: Stage::Starting(establishment),
            signalling_spi: ctx.allocate(),
            uplink: VecDeque::new(),
            downlink: Vec::new(),
            children: Vec::new(),
        });
    }

    /// Sends a NAS message on the connection.
    pub(super) fn nwu_send_nas(&mut self, ctx: &mut Context<Ue>, nas: Vec<u8>) {
        let Some(connection) = &mut self.nwu.connection else {
            return ctx.note("Not sent", "TS 24.502", "The UE has no connection to the N3IWF.");
        };
        connection.uplink.push_back(nas);
        self.nwu.flush(ctx);
    }

    /// Drops the connection without calling back. Only an open EAP request is answered, with 5G-Stop.
    pub(super) fn nwu_release_locally(&mut self, ctx: &mut Context<Ue>) {
        match self.nwu.connection.take() {
            Some(Connection { sa, stage: Stage::Eap(Some(identifier)), .. }) => {
                self.nwu.stop_eap(ctx, sa, identifier)
            }
            Some(connection) => self.nwu.ike.forget(ctx, connection.sa),
            None => {}
        }
    }

    pub(super) fn nwu_tables(&self) -> Vec<Table> {
        let mut tables = self.nwu.ike.tables();
        let Some(connection) = &self.nwu.connection else { return tables };
        if let Stage::Up { inner_address, nas_address, nas_port } = connection.stage {
            let facts = [
                ("Inner address", inner_address.to_string()),
                ("NAS address", format!("{nas_address} port {nas_port}")),
                ("Signalling SA", format!("{:#010x}", connection.signalling_spi)),
            ];
            tables.push(Table::facts("NWu", facts));
        }
        tables.push(user_plane::table(&connection.children));
        tables
    }

    pub(super) fn nwu_audit(&self, audit: &mut Audit) {
        self.nwu.ike.audit(audit);
    }
}
