//! Reading the AMF's requests for PDU session resources, and deciding what to grant (TS 38.413 8.2).

use handover_wire::ngap::radio_network_cause::*;
use handover_wire::ngap::*;
use handover_wire::{Field, Ie, Kind, Message};

use super::{Cause, N2, Qos, QosFlow, SessionResource, SessionResources, Tunnel};
use crate::net::plan;
use crate::sim::{Context, Node};
use crate::trace::Table;

/// What an access node has decided about one request, before the UE has agreed.
pub(crate) struct SessionChange {
    pub(super) request: &'static Kind,
    /// The NAS message that belongs to no one session.
    nas: Option<Vec<u8>>,
    pub(super) items: Vec<Item>,
    /// The sessions to release, whether the node has them or not.
    pub released: Vec<u64>,
    /// Why the whole request has failed.
    pub(super) failure: Option<Cause>,
}

pub(super) struct Item {
    pub id: u64,
    nas: Option<Vec<u8>>,
    pub outcome: Result<Granted, Cause>,
}

pub(super) struct Granted {
    /// As it will be.
    pub session: SessionResource,
    pub accepted: Vec<u64>,
    pub refused: Vec<(u64, Cause)>,
}

/// The node's own admission control, asked about each sound flow that is new or has new QoS.
type Admit<'a> = &'a mut dyn FnMut(&QosFlow) -> Result<(), Cause>;

impl SessionChange {
    /// The sessions to set up or modify, each as it will be.
    pub fn granted(&self) -> impl Iterator<Item = &SessionResource> {
        self.items.iter().filter_map(|item| Some(&item.outcome.as_ref().ok()?.session))
    }

    /// The NAS messages for the UE. That of a failed session is not passed on (TS 38.413 8.2.1.2).
    pub fn nas(&self) -> Vec<Vec<u8>> {
        let granted = self.items.iter().filter(|item| item.outcome.is_ok());
        self.nas.iter().chain(granted.flat_map(|item| &item.nas)).cloned().collect()
    }

    /// One session could not be set up or modified towards the UE.
    pub fn fail_session(&mut self, id: u64, cause: Cause) {
        for item in self.items.iter_mut().filter(|item| item.id == id && item.outcome.is_ok()) {
            item.outcome = Err(cause);
        }
    }

    /// Nothing could be, and an initial context setup fails with it. A release succeeds all the same.
    pub fn fail(&mut self, cause: Cause) {
        self.failure = Some(cause);
        for id in self.granted().map(|session| session.id).collect::<Vec<_>>() {
            self.fail_session(id, cause);
        }
    }
}

impl SessionResources {
    /// Reads an initial context setup, or a PDU session resource setup, modify or release. `None` for
    /// any other message.
    pub fn plan<N: Node>(
        &self,
        ctx: &mut Context<N>,
        request: &Message,
        admit: Admit,
    ) -> Option<SessionChange> {
        let mut change = SessionChange {
            request: request.kind,
            nas: request.get(&NAS_PDU),
            items: Vec::new(),
            released: Vec::new(),
            failure: None,
        };
        let (item, nas) = if request.is(&INITIAL_CONTEXT_SETUP_REQUEST) {
            (&CONTEXT_SESSION_TO_SET_UP, &NAS_PDU)
        } else if request.is(&PDU_SESSION_RESOURCE_SETUP_REQUEST) {
            (&SESSION_TO_SET_UP, &PDU_SESSION_NAS_PDU)
        } else if request.is(&PDU_SESSION_RESOURCE_MODIFY_REQUEST) {
            change.nas = None;
            (&SESSION_TO_MODIFY, &NAS_PDU)
        } else if request.is(&PDU_SESSION_RESOURCE_RELEASE_COMMAND) {
            // TS 38.413 8.2.2.4: a repeated ID counts once.
            change.released = numbers(&request.all(&SESSION_TO_RELEASE), &PDU_SESSION_ID);
            change.released.sort_unstable();
            change.released.dedup();
            return Some(change);
        } else {
            return None;
        };
        let items = request.all(item);
        let ids = numbers(&items, &PDU_SESSION_ID);
        for item in items {
            let Some(id) = item.get(&PDU_SESSION_ID) else { continue };
            let outcome = if is_repeated(&ids, id) {
                Err(Cause::ng(MULTIPLE_PDU_SESSION_ID_INSTANCES))
            } else if request.is(&PDU_SESSION_RESOURCE_MODIFY_REQUEST) {
                self.modification(ctx, id, item, admit)
            } else {
                self.setup(ctx, id, item, admit)
            };
            if let Err(cause) = outcome {
                let why = format!("The request for PDU session {id} fails: {cause}.");
                ctx.note("PDU session refused", "TS 38.413 8.2", why);
            }
            change.items.push(Item { id, nas: item.get(nas), outcome });
        }
        Some(change)
    }

    /// TS 38.413 8.2.1.2 and 8.2.1.4.
    fn setup<N: Node>(
        &self,
        ctx: &mut Context<N>,
        id: u64,
        item: &Field,
        admit: Admit,
    ) -> Result<Granted, Cause> {
        if self.get(id).is_some() {
            return Err(Cause::ng(MULTIPLE_PDU_SESSION_ID_INSTANCES));
        }
        if item.get(&SST) != Some(plan::SST) {
            return Err(Cause::ng(SLICE_NOT_SUPPORTED));
        }
        let transfer = transfer(ctx, item.get(&SETUP_REQUEST_OCTETS), &SETUP_REQUEST_TRANSFER)?;
        let uplink = tunnel(&transfer, &UL_TUNNEL).ok_or(N2.semantic_error())?;
        let (ambr, flows) = (ambr(&transfer), transfer.all(&FLOW_TO_SET_UP));
        if ambr.is_none() && flows.iter().filter_map(|f| Qos::of_flow(f)).any(|qos| !qos.is_gbr()) {
            ctx.because("TS 38.413 8.2.1.4", "A non-GBR QoS flow needs a session AMBR.");
            return Err(Cause::ng(INVALID_QOS_COMBINATION));
        }
        let session =
            SessionResource { id, uplink, downlink_teid: ctx.allocate(), ambr, flows: Vec::new() };
        Granted::with_flows(ctx, session, &flows, &[], admit).unless_all_refused()
    }

    /// TS 38.413 8.2.3.2 and 8.2.3.4.
    fn modification<N: Node>(
        &self,
        ctx: &mut Context<N>,
        id: u64,
        item: &Field,
        admit: Admit,
    ) -> Result<Granted, Cause> {
        let before = self.get(id).ok_or(Cause::ng(UNKNOWN_PDU_SESSION_ID))?;
        let transfer = transfer(ctx, item.get(&MODIFY_REQUEST_OCTETS), &MODIFY_REQUEST_TRANSFER)?;
        let mut session = before.clone();
        session.ambr = ambr(&transfer).or(session.ambr);
        for moved in transfer.all(&TUNNEL_TO_MODIFY) {
            if tunnel(moved, &DL_TUNNEL).is_some_and(|own| own.teid == session.downlink_teid) {
                session.uplink = tunnel(moved, &UL_TUNNEL).unwrap_or(session.uplink);
            }
        }
        let flows = transfer.all(&FLOW_TO_ADD_OR_MODIFY);
        let (added, released) =
            (numbers(&flows, &QFI), numbers(&transfer.all(&FLOW_WITH_CAUSE), &QFI));
        session.flows.retain(|flow| !released.contains(&flow.qfi) || added.contains(&flow.qfi));
        let granted = Granted::with_flows(ctx, session, &flows, &released, admit);
        if granted.session == *before { granted.unless_all_refused() } else { Ok(granted) }
    }
}

impl Granted {
    fn with_flows<N: Node>(
        ctx: &mut Context<N>,
        session: SessionResource,
        items: &[&Field],
        released: &[u64],
        admit: Admit,
    ) -> Granted {
        let mut granted = Granted { session, accepted: Vec::new(), refused: Vec::new() };
        let named = [&numbers(items, &QFI), released].concat();
        for item in items {
            let Some(qfi) = item.get(&QFI) else { continue };
            let outcome = if is_repeated(&named, qfi) {
                Err(Cause::ng(MULTIPLE_QOS_FLOW_ID_INSTANCES))
            } else {
                granted.add_or_modify(qfi, item, admit)
            };
            match outcome {
                Ok(()) => granted.accepted.push(qfi),
                Err(cause) => {
                    let (id, class) = (granted.session.id, Table::cell(item.get(&FIVE_QI)));
                    let why = format!("QFI {qfi} of PDU session {id}, with 5QI {class}: {cause}.");
                    ctx.note("QoS flow refused", "TS 38.413 8.2", why);
                    granted.refused.push((qfi, cause));
                }
            }
        }
        granted
    }

    fn add_or_modify(&mut self, qfi: u64, item: &Field, admit: Admit) -> Result<(), Cause> {
        let flows = &mut self.session.flows;
        let old = flows.iter_mut().find(|flow| flow.qfi == qfi);
        let flow = QosFlow {
            qfi,
            qos: Qos::of_flow(item)
                .or(old.as_ref().map(|old| old.qos))
                .ok_or(Cause::ng(UNKOWN_QOS_FLOW_ID))?,
            // The item overwrites the old one (TS 38.413 8.2.3.2).
            e_rab_id: item.get(&E_RAB_ID),
        };
        if old.as_ref().is_none_or(|old| old.qos != flow.qos) {
            flow.qos
                .check(Cause::ng(NOT_SUPPORTED_5QI_VALUE), Cause::ng(INVALID_QOS_COMBINATION))?;
            admit(&flow)?;
        }
        match old {
            Some(old) => *old = flow,
            None => flows.push(flow),
        }
        Ok(())
    }

    fn unless_all_refused(self) -> Result<Granted, Cause> {
        match self.refused.first() {
            Some((_, cause)) if self.accepted.is_empty() => Err(*cause),
            _ => Ok(self),
        }
    }
}

fn transfer<N: Node>(
    ctx: &mut Context<N>,
    octets: Option<Vec<u8>>,
    kind: &'static Kind,
) -> Result<Message, Cause> {
    let transfer = kind.decode(&octets.unwrap_or_default());
    let Some(defect) = transfer.defect() else { return Ok(transfer) };
    ctx.because("TS 38.413 10.3", format!("{} cannot be acted on. {defect}.", transfer.name()));
    Err(N2.syntax_error(defect))
}

fn tunnel<T>(parent: &Field, end: &'static Ie<T>) -> Option<Tunnel> {
    Tunnel::read(parent.find(end)?, &TRANSPORT_LAYER_ADDRESS, &GTP_TEID)
}

fn ambr(transfer: &Message) -> Option<(u64, u64)> {
    transfer.get(&SESSION_AMBR_DL).zip(transfer.get(&SESSION_AMBR_UL))
}

/// The value of an IE in each item of a list.
pub(crate) fn numbers(items: &[&Field], ie: &'static Ie<u64>) -> Vec<u64> {
    items.iter().filter_map(|item| item.get(ie)).collect()
}

pub(crate) fn is_repeated(ids: &[u64], id: u64) -> bool {
    ids.iter().filter(|other| **other == id).count() > 1
}
