//! The N3IWF (TS 23.502 4.12): IKEv2 towards the UE on NWu, and a RAN node towards the core.

mod release;
mod sessions;
mod signalling;

use std::collections::VecDeque;
use std::net::{IpAddr, Ipv4Addr};

use handover_wire::nas5gs::NAS_5GS;
use handover_wire::{Field, Message, ikev2, ngap};

use super::ike::{ChildOffer, Ending, Endpoint, Ike, SaId};
use super::ran::{Association, N2, Screened, SessionChange, SessionResources};
use crate::sim::{Audit, Context, Forwarding, Incoming, Node, NodeId, Packet, Stimulus, Via};
use crate::trace::Table;

/// Inside the tunnels.
const NAS_ADDRESS: IpAddr = IpAddr::V4(Ipv4Addr::new(172, 16, 0, 1));
const UP_ADDRESS: IpAddr = IpAddr::V4(Ipv4Addr::new(172, 16, 0, 2));
const NAS_PORT: u64 = 20000;
/// No NAT is modelled, so the UE sends from IKE's own port.
const UE_PORT: u64 = 500;

#[derive(Default)]
pub(crate) struct N3iwf {
    ike: Ike<N3iwf>,
    ues: Vec<UeContext>,
    last_ran_id: u64,
}

struct UeContext {
    sa: SaId,
    association: Association,
    stage: Stage,
    /// Of the last EAP request.
    eap_identifier: u64,
    /// What the first IKE_AUTH request offered for the signalling SA.
    offer: ChildOffer,
    /// Inbound.
    signalling_spi: u64,
    inner_address: IpAddr,
    sessions: SessionResources,
    /// The Child SA of each PDU session.
    children: Vec<SessionSa>,
    /// The AMF's request that is being carried out, and what it has sent since.
    change: Option<SessionChange>,
    backlog: VecDeque<Message>,
}

#[derive(Clone, Copy)]
struct SessionSa {
    session_id: u64,
    /// Inbound.
    spi: u64,
}

#[derive(Clone, PartialEq, Eq)]
enum Stage {
    /// 5G-Start has been sent, and the AMF knows nothing yet.
    Started,
    Eap,
    /// With KN3IWF. EAP-Success has been sent.
    Keyed(Vec<u8>),
    Up,
    /// The IKE SA is gone or going, and N2 is still to be released.
    Releasing,
}

impl N3iwf {
    fn on(&mut self, sa: SaId) -> Option<&mut UeContext> {
        self.ues.iter_mut().find(|ue| ue.sa == sa)
    }

    fn with_ran_id(&self, ran_id: u64) -> Option<SaId> {
        self.ues.iter().find(|ue| ue.association.ran_id == ran_id).map(|ue| ue.sa)
    }

    fn receive_n2(&mut self, ctx: &mut Context<Self>, message: Message) {
        match N2.screen(ctx, self.ues.iter_mut().map(|ue| &mut ue.association), &message) {
            Screened::For(ran_id) => {
                let Some(sa) = self.with_ran_id(ran_id) else { return };
                if message.is(&ngap::UE_CONTEXT_RELEASE_COMMAND) {
                    return self.release(ctx, sa);
                }
                if let Some(ue) = self.on(sa) {
                    ue.backlog.push_back(message);
                }
                self.work_off_backlog(ctx, sa);
            }
            Screened::Release(ran_ids) => {
                for ran_id in ran_ids {
                    if let Some(sa) = self.with_ran_id(ran_id) {
                        self.release_locally(ctx, sa);
                    }
                }
            }
            Screened::Done => {}
        }
    }

    /// The AMF's messages are dealt with one at a time, so that NAS reaches the UE in order.
    fn work_off_backlog(&mut self, ctx: &mut Context<Self>, sa: SaId) {
        while let Some(ue) = self.on(sa).filter(|ue| ue.change.is_none())
            && let Some(message) = ue.backlog.pop_front()
        {
            match message.get(&ngap::NAS_PDU) {
                Some(nas) if message.is(&ngap::DOWNLINK_NAS_TRANSPORT) => {
                    self.send_nas(ctx, sa, nas)
                }
                _ => self.begin_change(ctx, sa, &message),
            }
        }
    }
}

/// TS 38.413 9.3.1.16.
fn location() -> Field {
    let address = NodeId::Ue.address();
    ngap::LOCATION_N3IWF
        .build()
        .with(&ngap::UE_IP_ADDRESS, address)
        .with(&ngap::UE_PORT_NUMBER, UE_PORT)
}

impl Endpoint for N3iwf {
    type Node = N3iwf;
    const IS_GATEWAY: bool = true;

    fn ike(node: &mut N3iwf) -> &mut Ike<N3iwf> {
        &mut node.ike
    }

    fn serve(node: &mut N3iwf, ctx: &mut Context<N3iwf>, sa: SaId, request: &Message) {
        node.authenticate(ctx, sa, request);
    }

    fn closed(node: &mut N3iwf, ctx: &mut Context<N3iwf>, sa: SaId, ending: Ending) {
        node.lose_ue(ctx, sa, ending);
    }

    fn child_deleted(node: &mut N3iwf, ctx: &mut Context<N3iwf>, sa: SaId, _: u64) {
        ctx.because(
            "",
            "Modelling choice: a UE that deletes one Child SA loses its whole connection.",
        );
        node.ike.delete(ctx, sa, None, |_, _| {});
        node.lose_ue(ctx, sa, Ending::Deleted);
    }
}

impl Node for N3iwf {
    const ID: NodeId = NodeId::N3iwf;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        let protocol = incoming.message.kind.protocol;
        match incoming.from {
            NodeId::Ue if protocol == &ikev2::IKEV2 => Ike::<Self>::receive(self, ctx, incoming),
            NodeId::Ue if protocol == &NAS_5GS => self.relay_uplink(ctx, &incoming.bytes),
            NodeId::Amf if protocol == &ngap::NGAP => self.receive_n2(ctx, incoming.message),
            other => {
                let why = format!(
                    "The N3IWF takes no {} from the {}.",
                    incoming.message.name(),
                    other.name()
                );
                ctx.note("Discarded", "", why);
            }
        }
    }

    fn stimulate(&mut self, ctx: &mut Context<Self>, stimulus: &Stimulus) {
        match stimulus {
            Stimulus::Cells(_) => self.ike.watch_liveness(ctx),
            Stimulus::Inactivity(NodeId::N3iwf) => self.report_inactivity(ctx),
            _ => {}
        }
    }

    fn tables(&self) -> Vec<Table> {
        let columns =
            &["RAN-UE-NGAP-ID", "AMF-UE-NGAP-ID", "State", "Inner address", "Signalling SA"];
        let contexts = self.ues.iter().map(|ue| {
            let is_up = ue.stage == Stage::Up;
            [
                ue.association.ran_id.to_string(),
                Table::cell(ue.association.core_id),
                ue.stage.name().to_owned(),
                Table::cell(is_up.then_some(ue.inner_address)),
                Table::cell(is_up.then(|| format!("{:#010x}", ue.signalling_spi))),
            ]
        });
        let children = self.ues.iter().flat_map(|ue| &ue.children);
        let children =
            children.map(|child| [child.session_id.to_string(), format!("{:#010x}", child.spi)]);
        let mut tables = vec![Table::new("UE contexts", columns, contexts)];
        tables.extend(self.ues.iter().flat_map(|ue| ue.sessions.tables()));
        tables.push(Table::new("NWu user plane", &["PDU session", "Inbound SPI"], children));
        tables.extend(self.ike.tables());
        tables
    }

    /// TS 23.502 4.12.5 step 8.
    fn forward(&self, packet: &Packet) -> Forwarding {
        let sent = self.ues.iter().find_map(|ue| match packet.via {
            Via::Gtp { teid, qfi } => {
                let session = ue.sessions.with_downlink_teid(teid)?;
                let child = ue.children.iter().find(|child| child.session_id == session.id)?;
                let spi = self.ike.outbound_spi(ue.sa, child.spi)?;
                Some(Forwarding::Send(NodeId::Ue.into(), Via::Esp { spi, qfi }))
            }
            Via::Esp { spi, qfi } => {
                let child = ue.children.iter().find(|child| child.spi == spi)?;
                Some(ue.sessions.get(child.session_id)?.uplink.send(qfi))
            }
            _ => None,
        });
        sent.unwrap_or_else(|| {
            Forwarding::Stop(format!("the N3IWF has no PDU session on {}", packet.via))
        })
    }

    fn audit(&self, audit: &mut Audit) {
        self.ike.audit(audit);
        for ue in &self.ues {
            ue.association.audit(audit);
            ue.sessions.audit(audit);
            if ue.stage != Stage::Up {
                audit.unfinished(format!(
                    "the UE's context is in the state \"{}\"",
                    ue.stage.name()
                ));
            }
        }
    }
}

impl Stage {
    fn name(&self) -> &'static str {
        match self {
            Stage::Started | Stage::Eap => "EAP-5G",
            Stage::Keyed(_) => "waiting for AUTH",
            Stage::Up => "signalling SA up",
            Stage::Releasing => "releasing",
        }
    }
}
