//! The SIP user agent: it registers over the session to the `ims` network, and makes a voice call.
//!
//! Nothing calls it back. After each event [`Ue::ims_follow`] looks at what the session has become.

mod call;
mod registration;

use std::mem;
use std::net::{IpAddr, SocketAddr};

use handover_wire::Message;
use handover_wire::nas::pco::{P_CSCF_IPV4_ADDRESS, P_CSCF_IPV6_ADDRESS};
use handover_wire::sip::*;

use self::call::Call;
use self::registration::Registration;
use super::usim::Usim;
use super::{Path, Session, Ue};
use crate::net::ims::gm::transaction::{self, Agent, Transactions};
use crate::net::ims::gm::{Ends, SIP_PORT};
use crate::net::plan;
use crate::sim::{Audit, Context, Forwarding, Incoming, NodeId, Packet};
use crate::trace::{Direction, Table};

/// How long the user agent takes to act on a change below it. By then the network has finished too.
const REACTION_MS: u64 = 100;

#[derive(Default)]
pub(super) struct UserAgent {
    /// Its own address and the P-CSCF's, once it has both.
    ends: Option<Ends>,
    /// It counts SQN apart from the USIM.
    isim: Usim,
    transactions: Transactions,
    /// Messages that wait for the user plane.
    unsent: Vec<(Ends, Message)>,
    is_reacting: bool,
    registration: Option<Registration>,
    call: Option<Call>,
}

#[derive(Clone, Copy)]
enum Task {
    /// The session has come, gone or changed its address.
    Restart,
    Send,
    Reregister,
    Invite,
    ConfirmResources,
}

impl UserAgent {
    pub fn has_call(&self) -> bool {
        self.call.is_some()
    }

    pub fn tables(&self) -> Vec<Table> {
        let registration = self.registration.as_ref().map(Registration::table);
        registration.into_iter().chain(self.call.as_ref().map(Call::table)).collect()
    }

    pub fn audit(&self, audit: &mut Audit) {
        if let Some(call) = &self.call {
            call.audit(audit);
        }
    }
}

impl Ue {
    pub(super) fn ims_receive(&mut self, ctx: &mut Context<Ue>, incoming: &Incoming) {
        match (self.ims.ends, ctx.source()) {
            (Some(ends), Some(remote)) => {
                transaction::receive(self, ctx, Ends { remote, ..ends }, &incoming.message);
            }
            _ => ctx.note("Discarded", "", "The UE's SIP port is closed."),
        }
    }

    pub(super) fn ims_follow(&mut self, ctx: &mut Context<Ue>) {
        if !ctx.is_deployed(NodeId::Ims) || self.ims.is_reacting || self.ims_task().is_none() {
            return;
        }
        self.ims.is_reacting = true;
        ctx.after(REACTION_MS, |ue, ctx| {
            ue.ims.is_reacting = false;
            match ue.ims_task() {
                Some(Task::Restart) => ue.restart_user_agent(ctx),
                Some(Task::Send) => {
                    for (ends, message) in mem::take(&mut ue.ims.unsent) {
                        ue.transmit(ctx, ends, &message);
                    }
                }
                Some(Task::Reregister) => ue.reregister(ctx),
                Some(Task::Invite) => ue.invite(ctx),
                Some(Task::ConfirmResources) => ue.confirm_resources(ctx),
                None => {}
            }
            ue.ims_follow(ctx);
        });
    }

    fn ims_task(&self) -> Option<Task> {
        let agent = &self.ims;
        if agent.ends != self.sip_ends() {
            return Some(Task::Restart);
        }
        let (registration, call) = (agent.registration.as_ref()?, agent.call.as_ref());
        if agent.unsent.first().is_some_and(|(ends, _)| self.can_send(*ends)) {
            Some(Task::Send)
        } else if registration.is_under_way() {
            None
        } else if self.has_moved(registration) && self.can_send(agent.ends?) {
            Some(Task::Reregister)
        } else if call?.is_dialled() {
            Some(Task::Invite)
        } else {
            self.can_confirm(call?).then_some(Task::ConfirmResources)
        }
    }

    fn ims_session(&self) -> Option<&Session> {
        self.sessions.iter().find(|session| session.is_for_ims() && session.path.is_some())
    }

    /// The pair in use while its address lasts; else the first P-CSCF that the session can reach.
    fn sip_ends(&self) -> Option<Ends> {
        let grant = &self.ims_session()?.grant;
        let in_use = self.ims.ends.filter(|ends| grant.addresses.contains(&ends.local.ip()));
        in_use.or_else(|| {
            grant.p_cscf.iter().find_map(|p_cscf| {
                let own = grant.addresses.iter().find(|own| own.is_ipv4() == p_cscf.is_ipv4())?;
                let [local, remote] = [own, p_cscf].map(|ip| SocketAddr::new(*ip, SIP_PORT));
                Some(Ends { local, remote })
            })
        })
    }

    fn restart_user_agent(&mut self, ctx: &mut Context<Ue>) {
        transaction::abandon(self, ctx);
        self.ims.unsent.clear();
        self.forget_registration(ctx);
        if self.ims.ends.is_some() {
            self.drop_call(ctx, "TS 24.229", "The UE has lost the address that the call was on.");
        }
        self.ims.ends = self.sip_ends();
        self.register_in_ims(ctx);
    }

    fn can_send(&self, ends: Ends) -> bool {
        let packet = Packet::udp(ends.local, ends.remote, Direction::Uplink);
        matches!(self.forward_packet(&packet), Forwarding::Send(..))
    }

    /// The value of P-Access-Network-Info (TS 24.229 7.2A.4).
    fn access_network(&self) -> Option<String> {
        let cell = |access, plmn: &str, place: String| {
            format!("{access};utran-cell-id-3gpp={}{place}", plmn.replace('-', ""))
        };
        match self.ims_session()?.path? {
            Path::Nr => self.nr_camp().map(|camp| {
                let identity = plan::nr_cell_identity(camp.cell);
                cell("3GPP-NR-FDD", &camp.plmn, format!("{:06X}{identity:09X}", camp.tac))
            }),
            Path::Eutra => self.lte_camp().map(|camp| {
                let identity = plan::eutra_cell_identity(camp.cell);
                cell("3GPP-E-UTRAN-FDD", &camp.plmn, format!("{:04X}{identity:07X}", camp.tac))
            }),
            Path::N3iwf | Path::Epdg => Some("IEEE-802.11".to_owned()),
        }
    }

    fn send_sip_request(&mut self, ctx: &mut Context<Ue>, ends: Ends, request: Message) {
        let request = request.maybe(&P_ACCESS_NETWORK_INFO, self.access_network().as_deref());
        transaction::ask(self, ctx, ends, request);
    }
}

impl Agent for Ue {
    fn transactions(&mut self) -> &mut Transactions {
        &mut self.ims.transactions
    }

    fn transmit(&mut self, ctx: &mut Context<Ue>, ends: Ends, message: &Message) {
        self.ims.unsent.retain(|(_, waiting)| waiting.root != message.root);
        if self.can_send(ends) {
            return ctx
                .send_in_band(Packet::udp(ends.local, ends.remote, Direction::Uplink), message);
        }
        self.ims.unsent.push((ends, message.clone()));
        if let Some(id) = self.ims_session().map(|session| session.id) {
            self.need_user_plane(ctx, id);
        }
    }

    fn on_request(&mut self, ctx: &mut Context<Ue>, ends: Ends, request: &Message) {
        if request.is(&BYE) {
            self.take_bye(ctx, ends, request);
        } else if request.is(&ACK) {
            ctx.note("Discarded", "RFC 3261 13.3.1.4", "No 200 OK waits for this ACK.");
        } else {
            ctx.because("RFC 3261 8.2.1", format!("The UE does not serve {}.", request.name()));
            let refusal = response(request, status_code::METHOD_NOT_ALLOWED).with(&ALLOW, "BYE");
            transaction::answer(self, ctx, ends, refusal);
        }
    }

    fn on_response(
        &mut self,
        ctx: &mut Context<Ue>,
        request: &Message,
        response: Option<&Message>,
    ) {
        self.ims.unsent.retain(|(_, waiting)| waiting.root != request.root);
        if !request.is(&INVITE) && response.is_some_and(|r| transaction::status(r) < 200) {
            let text = format!("The {} still waits for its final response.", request.name());
            ctx.note("Discarded", "RFC 3261 17.1.2.2", text);
        } else if request.is(&REGISTER) {
            self.take_registration(ctx, response);
        } else {
            self.take_call_response(ctx, request, response);
        }
    }
}

/// The P-CSCFs that a NAS message names in its PCO or ePCO, IPv6 first.
pub(super) fn p_cscf_in(message: &Message) -> Vec<IpAddr> {
    [&P_CSCF_IPV6_ADDRESS, &P_CSCF_IPV4_ADDRESS].map(|ie| message.values(ie)).concat()
}

/// Completes "The INVITE …".
fn fate(response: Option<&Message>) -> String {
    response.map_or("has had no answer".to_owned(), |response| format!("gets {}", response.name()))
}
