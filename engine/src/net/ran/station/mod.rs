//! A base station: everything that a gNB and an eNB do alike. A [`Rat`] supplies the rest.

mod connection;
mod paging;
mod release;
mod requests;

use std::collections::VecDeque;

use handover_wire::{Diagnostic, Field, Kind, Message, hex_text};

use super::{Application, Association, Cause, Screened, Uu};
use crate::sim::{
    Audit, CellId, Context, Forwarding, Incoming, Node, NodeId, Packet, Peer, Stimulus, Timer, Via,
};
use crate::trace::Table;
pub(crate) use connection::RRC_GUARD;

/// What sets a gNB and an eNB apart. Its value is the station's configuration.
pub(crate) trait Rat: Sized + 'static {
    const NODE: NodeId;
    const APPLICATION: &'static Application;
    const UU: &'static Uu;
    type Bearers: UserPlane;
    /// What a request from the core will do to the bearers.
    type Change;
    /// What it keeps about a UE's change of RAT.
    type Mobility: Default;
    /// Those that end with the UE's connection. They run under its RAN ID.
    const OWN_TIMERS: &'static [&'static Timer];

    fn system_information(&self, cell: CellId) -> Vec<Message>;
    /// Where a UE in this cell is, in the IEs of an uplink NAS transport.
    fn location(cell: CellId) -> Vec<Field>;
    /// The answer to a request for a connection.
    fn setup() -> Result<Message, Diagnostic>;
    /// With what the UE said of itself in its `request` and in `complete`.
    fn initial_ue_message(
        association: &Association,
        request: &Message,
        complete: &Message,
    ) -> Message;
    /// What to ask a UE that has connected with this request, if the core has no capabilities for it.
    fn capability_enquiry(&self, request: &Message) -> Option<Message>;
    /// The UE's answer, in the form in which the core keeps it.
    fn radio_capability(information: &Message) -> Result<Vec<u8>, Diagnostic>;

    /// Decides on a request for bearers. `None` if the message is no such request.
    fn plan(
        &self,
        ctx: &mut Context<Station<Self>>,
        ue: &mut UeContext<Self>,
        request: &Message,
    ) -> Option<Plan<Self::Change>>;
    /// Stores the change, or what is left of it after a failure, and answers the core.
    fn conclude(
        ctx: &mut Context<Station<Self>>,
        bearers: &mut Self::Bearers,
        association: &Association,
        change: Self::Change,
        failure: Option<Cause>,
    );
    fn release_request(bearers: &Self::Bearers, association: &Association, cause: Cause)
    -> Message;
    fn release_complete(bearers: &Self::Bearers, association: &Association) -> Message;
    /// The RRC message that ends the UE's connection.
    fn release(ue: &UeContext<Self>) -> Message;
    /// The page for the radio, if the core's `paging` covers the station's tracking area.
    fn page(paging: &Message) -> Result<Message, &'static str>;

    /// These two serve the messages of a change of RAT, and say whether the message was one. A
    /// message from the core is offered without a RAN ID, and again once its IDs are found sound.
    fn mobility_from_core(
        station: &mut Station<Self>,
        ctx: &mut Context<Station<Self>>,
        ran_id: Option<u64>,
        message: &Message,
    ) -> bool;
    fn mobility_from_ue(
        station: &mut Station<Self>,
        ctx: &mut Context<Station<Self>>,
        cell: CellId,
        message: &Message,
    ) -> bool;
}

/// A UE's tunnels and radio bearers.
pub(crate) trait UserPlane: Default {
    /// The DRB for a packet from a tunnel, if it has one.
    fn downlink(&self, teid: u64, qfi: Option<u64>) -> Option<u64>;
    fn uplink(&self, drb: u64, qfi: Option<u64>) -> Option<Forwarding>;
    fn tables(&self) -> Vec<Table>;
    fn audit(&self, audit: &mut Audit);
}

/// A decision on a request from the core.
pub(crate) struct Plan<Change> {
    pub change: Change,
    /// Why the request fails as a whole, with no word to the UE.
    pub refusal: Option<Cause>,
    /// What to tell the UE, if its radio bearers change.
    pub reconfiguration: Option<Message>,
    pub nas: Vec<Vec<u8>>,
}

pub(crate) struct Station<R: Rat> {
    pub rat: R,
    /// Oldest first. Only one can have a radio link: the others wait for the UE or for their release.
    pub ues: Vec<UeContext<R>>,
    last_ran_id: u64,
}

pub(crate) struct UeContext<R: Rat> {
    pub association: Association,
    pub cell: CellId,
    pub link: Link,
    pub connected_at_ms: u64,
    /// KgNB or KeNB.
    pub key: Option<Vec<u8>>,
    pub is_secured: bool,
    pub radio_capability: Option<Vec<u8>>,
    capability_enquiry: Option<Message>,
    pub bearers: R::Bearers,
    pub mobility: R::Mobility,
    /// The identifier of the last RRC command.
    pub transaction: u64,
    /// The request that the UE is being asked about. Those that follow it wait in `queue`.
    running: Option<requests::Running<R::Change>>,
    queue: VecDeque<Message>,
    /// The cause with which requests for bearers are turned down during a handover.
    pub handing_over: Option<Cause>,
    /// Why the core has been asked to release the UE.
    pub release_asked: Option<Cause>,
}

pub(crate) enum Link {
    /// The UE has sent this request, and has not yet confirmed the set-up.
    SettingUp(Message),
    Connected,
    /// The UE has been ordered to another RAT.
    Left,
    /// It has come back, and owes this answer.
    Reestablishing(&'static Kind),
    /// A handover to this station is prepared.
    Expected,
    Lost,
}

impl<R: Rat> Station<R> {
    pub fn new(rat: R) -> Self {
        Station { rat, ues: Vec::new(), last_ran_id: 0 }
    }

    /// A context under a new RAN ID, for the caller to add to `ues`.
    pub fn new_context(&mut self, ctx: &Context<Self>, cell: CellId, link: Link) -> UeContext<R> {
        self.last_ran_id += 1;
        UeContext {
            association: Association::new(R::APPLICATION, self.last_ran_id),
            cell,
            link,
            connected_at_ms: ctx.now_ms(),
            key: None,
            is_secured: false,
            radio_capability: None,
            capability_enquiry: None,
            bearers: Default::default(),
            mobility: Default::default(),
            transaction: connection::TRANSACTIONS - 1,
            running: None,
            queue: VecDeque::new(),
            handing_over: None,
            release_asked: None,
        }
    }

    pub fn ue(&mut self, ran_id: u64) -> Option<&mut UeContext<R>> {
        self.ues.iter_mut().find(|ue| ue.association.ran_id == ran_id)
    }

    /// The RAN IDs of the UEs that have a radio link and meet a condition.
    fn reachable(&self, condition: impl Fn(&UeContext<R>) -> bool) -> Vec<u64> {
        let ues = self.ues.iter().filter(|ue| ue.is_reachable() && condition(ue));
        ues.map(|ue| ue.association.ran_id).collect()
    }

    fn receive_from_core(&mut self, ctx: &mut Context<Self>, message: Message) {
        if message.is(R::APPLICATION.paging) {
            return Self::page(ctx, &message);
        }
        if R::mobility_from_core(self, ctx, None, &message) {
            return;
        }
        let associations = self.ues.iter_mut().map(|ue| &mut ue.association);
        match R::APPLICATION.screen(ctx, associations, &message) {
            Screened::For(id) if message.is(R::APPLICATION.release_command) => {
                self.release_commanded(ctx, id)
            }
            Screened::For(id) => {
                if !R::mobility_from_core(self, ctx, Some(id), &message) {
                    self.enqueue(ctx, id, message)
                }
            }
            Screened::Release(ids) => ids.into_iter().for_each(|id| self.release_locally(ctx, id)),
            Screened::Done => {}
        }
    }
}

impl<R: Rat> UeContext<R> {
    fn is_reachable(&self) -> bool {
        !matches!(self.link, Link::Left | Link::Expected | Link::Lost)
    }

    /// Whether an RRC command is open.
    pub fn is_busy(&self) -> bool {
        self.running.is_some() || matches!(self.link, Link::Reestablishing(_))
    }

    fn lack(&self) -> &'static str {
        match self.link {
            Link::Left => "ordered the UE to E-UTRA",
            Link::Expected => "not yet seen the UE",
            _ => "lost the radio link",
        }
    }

    fn facts(&self) -> Table {
        let state = match self.link {
            Link::SettingUp(_) => "being set up",
            Link::Connected => "RRC_CONNECTED",
            Link::Left => "ordered to E-UTRA",
            Link::Reestablishing(_) => "being re-established",
            Link::Expected => "prepared for a handover",
            Link::Lost => "radio link lost",
        };
        let capability = self.radio_capability.as_ref().map(|c| format!("{} octets", c.len()));
        let facts = [
            ("RRC connection", state.to_owned()),
            ("AS key", Table::cell(self.key.as_deref().map(|key| format!("0x{}", hex_text(key))))),
            ("AS security", Table::cell(self.is_secured.then(|| R::UU.algorithms()))),
            ("Radio capability", Table::cell(capability)),
            ("Waiting for", Table::cell(self.running.as_ref().map(|r| r.awaited.def.name))),
            ("Release requested", Table::cell(self.release_asked)),
        ];
        Table::facts("UE context", self.association.facts().into_iter().chain(facts))
    }
}

impl<R: Rat> Node for Station<R> {
    const ID: NodeId = R::NODE;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        match incoming.cell {
            Some(cell) => self.receive_from_ue(ctx, cell, incoming.message),
            None if incoming.from == R::APPLICATION.core => {
                self.receive_from_core(ctx, incoming.message)
            }
            None => {
                let (station, sender) = (R::NODE.name(), incoming.from.name());
                let why = format!("The {station} has no signalling link to the {sender}.");
                ctx.note("Discarded", "", why)
            }
        }
    }

    fn stimulate(&mut self, ctx: &mut Context<Self>, stimulus: &Stimulus) {
        match stimulus {
            Stimulus::Cells(_) => self.cells_changed(ctx),
            Stimulus::Inactivity(node) if *node == R::NODE => self.inactivity(ctx),
            _ => {}
        }
    }

    fn broadcast(&mut self, ctx: &mut Context<Self>, cell: CellId) {
        for message in self.rat.system_information(cell) {
            ctx.send(Peer::Cell(cell), message);
        }
    }

    fn tables(&self) -> Vec<Table> {
        let Some((newest, older)) = self.ues.split_last() else { return Vec::new() };
        let older = older.iter().map(|ue| ue.association.facts().map(|(_, id)| id));
        let older = Table::new("Awaiting release", &["RAN's UE ID", "Core's UE ID"], older);
        [vec![newest.facts()], newest.bearers.tables(), vec![older]].concat()
    }

    fn forward(&self, packet: &Packet) -> Forwarding {
        let station = R::NODE.name();
        let sent = self.ues.iter().find_map(|ue| match packet.via {
            Via::Gtp { teid, qfi } => ue.bearers.downlink(teid, qfi).map(|drb| {
                if ue.is_reachable() {
                    Forwarding::Send(Peer::Cell(ue.cell), Via::Radio { drb, qfi })
                } else {
                    Forwarding::Stop(format!("the {station} has {}", ue.lack()))
                }
            }),
            Via::Radio { drb, qfi } if ue.is_reachable() => ue.bearers.uplink(drb, qfi),
            _ => None,
        });
        sent.unwrap_or_else(|| {
            Forwarding::Stop(format!("the {station} has no bearer for it on {}", packet.via))
        })
    }

    fn audit(&self, audit: &mut Audit) {
        for ue in &self.ues {
            ue.association.audit(audit);
            ue.bearers.audit(audit);
            if let Some(running) = &ue.running {
                audit.unfinished(format!("{} has not come", running.awaited.def.name));
            }
        }
    }
}
