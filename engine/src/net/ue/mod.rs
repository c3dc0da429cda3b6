//! The UE. One store holds its sessions, and one policy moves them among four [`Path`]s.
//!
//! Each layer is a folder with its own state and `impl Ue` blocks. The first lines of its `mod.rs`
//! say what it offers and what it calls back. A call back may call down again, so a layer puts its
//! own state in order first.

mod config;
mod eps;
mod ims;
mod intersystem;
mod lte_rrc;
mod mm;
mod multi_access;
mod nr_rrc;
mod nwu;
mod path;
mod policy;
mod rrc;
mod session;
mod sm;
mod swu;
mod test_loop;
mod user_plane;
mod usim;

use handover_wire::{Field, Ie};

pub(crate) use config::Config;
use path::{Camp, Establishment, EstablishmentCause, Path, TemporaryId};
use session::{Bearer, Grant, Session, Sessions, Slice};

use crate::net::ran::{LTE, NR};
use crate::sim::{Audit, Context, Datagram, Forwarding, Incoming, Node, NodeId, Packet, Stimulus};
use crate::trace::Table;

pub(crate) struct Ue {
    config: Config,
    usim: usim::Usim,
    sessions: Sessions,
    policy: policy::Policy,
    mm: mm::Mm,
    sm: sm::Sm,
    eps: eps::Eps,
    mapping: intersystem::Mapping,
    nr_rrc: rrc::Rrc,
    lte_rrc: rrc::Rrc,
    nwu: nwu::Nwu,
    swu: swu::Swu,
    ims: ims::UserAgent,
    test_loop: test_loop::TestLoop,
}

impl Ue {
    pub fn new(config: &Config) -> Self {
        Ue {
            config: config.clone(),
            usim: Default::default(),
            sessions: Default::default(),
            policy: Default::default(),
            mm: Default::default(),
            sm: Default::default(),
            eps: Default::default(),
            mapping: Default::default(),
            nr_rrc: Default::default(),
            lte_rrc: Default::default(),
            nwu: Default::default(),
            swu: Default::default(),
            ims: Default::default(),
            test_loop: Default::default(),
        }
    }
}

impl Node for Ue {
    const ID: NodeId = NodeId::Ue;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        match incoming.from {
            NodeId::Gnb => self.rrc_receive(ctx, &NR, incoming),
            NodeId::Enb => self.rrc_receive(ctx, &LTE, incoming),
            NodeId::N3iwf => self.nwu_receive(ctx, incoming),
            NodeId::Epdg => self.swu_receive(ctx, incoming),
            NodeId::Ims => self.ims_receive(ctx, &incoming),
            other => {
                ctx.note("Discarded", "", format!("The UE has no link to the {}.", other.name()))
            }
        }
        self.ims_follow(ctx);
        self.loop_follow(ctx);
    }

    fn stimulate(&mut self, ctx: &mut Context<Self>, stimulus: &Stimulus) {
        match stimulus {
            Stimulus::Cells(_) => {
                self.rrc_cells_changed(ctx, &NR);
                self.rrc_cells_changed(ctx, &LTE);
                self.nwu_cells_changed(ctx);
                self.swu_cells_changed(ctx);
                self.leave_lost_accesses(ctx);
            }
            Stimulus::SwitchOn => self.switch_on(ctx),
            Stimulus::SwitchOff => self.switch_off(ctx),
            Stimulus::Connect(connect) => self.connect(ctx, connect),
            Stimulus::Disconnect { dnn } => self.disconnect(ctx, dnn),
            Stimulus::Move { to, dnns } => self.move_sessions(ctx, *to, dnns),
            Stimulus::Dial => self.dial(ctx),
            Stimulus::HangUp => self.hang_up(ctx),
            _ => {}
        }
        self.ims_follow(ctx);
        self.loop_follow(ctx);
    }

    fn tables(&self) -> Vec<Table> {
        let layers = [
            self.sessions.tables(),
            vec![self.sessions.atsss_table(), self.mapping.table()],
            self.mm.tables(),
            self.sm.tables(),
            self.eps_tables(),
            self.nr_tables(),
            self.lte_tables(),
            self.nwu_tables(),
            self.swu_tables(),
            self.ims.tables(),
            self.test_loop.tables(),
        ];
        layers.concat()
    }

    fn forward(&self, packet: &Packet) -> Forwarding {
        self.forward_packet(packet)
    }

    fn carry(&mut self, ctx: &mut Context<Self>, datagram: Datagram, outcome: &Forwarding) {
        self.loop_back(ctx, &datagram, outcome);
    }

    fn audit(&self, audit: &mut Audit) {
        self.sessions.audit(audit);
        self.policy_audit(audit);
        self.mm.audit(audit);
        self.sm.audit(audit);
        self.eps_audit(audit);
        self.nr_rrc.audit(&NR, audit);
        self.lte_rrc.audit(&LTE, audit);
        self.nwu_audit(audit);
        self.swu_audit(audit);
        self.ims.audit(audit);
    }
}

/// A message's NAS cause as the specifications quote one: `#54 "PDU session does not exist"`.
fn cause_text(ie: &'static Ie<u64>, message: &Field) -> String {
    let Some(cause) = message.get(ie) else { return "no cause".to_owned() };
    format!("#{cause} \"{}\"", ie.def.name_of(cause).unwrap_or("unknown"))
}
