//! A UE-associated N2 connection, and the Initial Context Setup that secures its access (TS 38.413 8.3.1).

use std::collections::BTreeSet;

use handover_wire::nas::capability::EPS_ALGORITHMS;
use handover_wire::ngap::*;
use handover_wire::{Field, Kind, Message, nas5gs, sbi};

use super::paging::T3513;
use super::registration::Registration;
use super::{Amf, access_name};
use crate::crypto::fivegs;
use crate::net::nas_security::NasSecurity;
use crate::net::plan;
use crate::sim::{Access, Context, NodeId, Timer};

/// NGAP has no timer for it. Modelling choice: shorter than the UE's T3510 and T3517.
pub(super) static N2_GUARD: Timer = Timer::new("N2 guard timer", 10_000, "TS 38.413");

pub(super) struct Connection {
    pub node: NodeId,
    pub ran_id: u64,
    /// The latest UserLocationInformation.
    pub location: Field,
    pub state: ConnectionState,
    /// That of the release command, which the SMFs hear too (TS 23.502 4.2.6, step 5).
    pub release_cause: Option<Field>,
    /// The secure exchange of NAS messages is established, so this is the UE's connection.
    pub is_secure: bool,
    /// The context that it began under, once the other access has brought a newer one into use.
    pub old_security: Option<NasSecurity>,
    pub registration: Option<Registration>,
    pub registrations_begun: u64,
    /// The PDU sessions that the access node has been asked to hold resources for.
    pub sessions: BTreeSet<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ConnectionState {
    NasOnly,
    SettingUpContext,
    ContextSetUp,
    Releasing,
}

impl Connection {
    pub fn new(node: NodeId, ran_id: u64, location: Field) -> Connection {
        Connection {
            node,
            ran_id,
            location,
            state: ConnectionState::NasOnly,
            release_cause: None,
            is_secure: false,
            old_security: None,
            registration: None,
            registrations_begun: 0,
            sessions: BTreeSet::new(),
        }
    }

    pub fn access(&self) -> Access {
        if self.node == NodeId::N3iwf { Access::Wlan } else { Access::Nr }
    }

    /// Non-3GPP access is one tracking area, whose code is configured (TS 23.501 5.3.2.3).
    pub fn tai(&self) -> (String, u64) {
        let reported = self.location.find(&TAI);
        let reported = reported.and_then(|tai| tai.get(&PLMN_IDENTITY).zip(tai.get(&TAC)));
        reported.unwrap_or_else(|| (plan::PLMN.to_owned(), plan::TAC_NON_3GPP))
    }

    pub fn rat_type(&self) -> u64 {
        match self.access() {
            Access::Wlan => sbi::rat_type::WLAN,
            _ if self.location.has(&LOCATION_EUTRA) => sbi::rat_type::EUTRA,
            _ => sbi::rat_type::NR,
        }
    }

    /// The location as the service-based interface writes it.
    pub fn ue_location(&self) -> Field {
        let (plmn, tac) = self.tai();
        let in_plmn = |field: Field, plmn: &str| field.and(sbi::plmn_id(&sbi::PLMN_ID, plmn));
        let of_cell = |field: Field, cgi: &Field| {
            in_plmn(field, &cgi.get(&PLMN_IDENTITY).unwrap_or_default())
        };
        let location = if let Some(cgi) = self.location.find(&NR_CGI) {
            let cell = of_cell(sbi::NCGI.build(), cgi);
            sbi::NR_LOCATION
                .build()
                .and(in_plmn(sbi::TAI.build(), &plmn).with(&sbi::TAC, tac))
                .and(cell.maybe(&sbi::NR_CELL_ID, cgi.get(&NR_CELL_IDENTITY)))
        } else if let Some(cgi) = self.location.find(&EUTRA_CGI) {
            let cell = of_cell(sbi::ECGI.build(), cgi);
            sbi::EUTRA_LOCATION
                .build()
                .and(in_plmn(sbi::EPS_TAI.build(), &plmn).with(&sbi::EPS_TAC, tac))
                .and(cell.maybe(&sbi::EUTRA_CELL_ID, cgi.get(&EUTRA_CELL_IDENTITY)))
        } else {
            let address = self.location.get(&UE_IP_ADDRESS);
            sbi::N3GA_LOCATION
                .build()
                .and(in_plmn(sbi::N3GPP_TAI.build(), &plmn).with(&sbi::TAC, tac))
                .maybe(&sbi::UE_IPV4_ADDR, address.filter(|address| address.is_ipv4()))
                .maybe(&sbi::UE_IPV6_ADDR, address.filter(|address| address.is_ipv6()))
                .maybe(&sbi::PORT_NUMBER, self.location.get(&UE_PORT_NUMBER))
        };
        sbi::UE_LOCATION.build().and(location)
    }
}

impl Amf {
    pub(super) fn access_of(&self, id: u64) -> Option<Access> {
        self.connections.get(&id).map(Connection::access)
    }

    /// The UE's connection over an access, in CM-CONNECTED.
    pub(super) fn connection_over(&self, access: Access) -> Option<&Connection> {
        self.connections.get(&self.ue.over(access).connection?)
    }

    pub(super) fn security_of(&mut self, id: u64) -> Option<&mut NasSecurity> {
        self.connections.get_mut(&id)?.old_security.as_mut().or(self.ue.security.as_mut())
    }

    /// Sends a UE-associated message, under the connection's two IDs.
    pub(super) fn send_n2(&self, ctx: &mut Context<Amf>, id: u64, message: Message) {
        if let Some(connection) = self.connections.get(&id) {
            let message =
                message.with(&AMF_UE_NGAP_ID, id).with(&RAN_UE_NGAP_ID, connection.ran_id);
            ctx.send(connection.node, message);
        }
    }

    /// The sender has proved to be the UE, which is CM-CONNECTED over this connection from now on.
    pub(super) fn adopt(&mut self, ctx: &mut Context<Amf>, id: u64) {
        let Some(connection) = self.connections.get_mut(&id) else { return };
        connection.is_secure = true;
        let access = connection.access();
        if access == Access::Nr {
            ctx.stop(&T3513, 0);
            self.end_departure(ctx);
        }
        let previous = self.ue.over_mut(access).connection.replace(id);
        if let Some(previous) = previous.filter(|previous| *previous != id) {
            ctx.because(
                "TS 23.502 4.2.6",
                format!(
                    "The UE has a new connection over {}, so the old one is released.",
                    access_name(access)
                ),
            );
            self.release_abandoned(ctx, previous);
        }
    }

    /// Gives the access node its key, made from the latest uplink NAS COUNT (TS 33.501 A.9), with a NAS
    /// message and sessions to set up if there are any.
    pub(super) fn set_up_context(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        nas: Option<&[u8]>,
        sessions: Vec<Field>,
    ) {
        let Some(access) = self.access_of(id) else { return };
        let Some(security) = self.security_of(id) else { return };
        let count = security.last_uplink_count(access);
        let (name, key) = match access {
            Access::Wlan => ("KN3IWF", fivegs::k_n3iwf(&security.key, count)),
            _ => ("KgNB", fivegs::k_gnb(&security.key, count)),
        };
        ctx.because(
            "TS 33.501 A.9",
            format!("The access needs a key: {name} comes from KAMF and uplink NAS COUNT {count}."),
        );
        let guami = GUAMI
            .build()
            .with(&PLMN_IDENTITY, plan::PLMN)
            .with(&AMF_REGION_ID, plan::AMF_REGION_ID)
            .with(&AMF_SET_ID, plan::AMF_SET_ID)
            .with(&AMF_POINTER, plan::AMF_POINTER);
        let radio_capability = self.ue.radio_capability.as_deref().filter(|_| access == Access::Nr);
        let fallback = match self.config.redirection && self.ue.supports_s1_mode {
            true => voice_fallback::POSSIBLE,
            false => voice_fallback::NOT_POSSIBLE,
        };
        let has_fallback = access == Access::Nr && self.config.ims_voice;
        let request = INITIAL_CONTEXT_SETUP_REQUEST
            .build()
            .and_all(self.ue_ambr().filter(|_| !sessions.is_empty()))
            .and(guami)
            .and_all(sessions)
            .and(self.allowed_nssai(access))
            .and_all(self.ue.security_capability.as_ref().map(security_capabilities))
            .with(&SECURITY_KEY, &key)
            .maybe(&UE_RADIO_CAPABILITY, radio_capability)
            .maybe(&NAS_PDU, nas)
            .maybe(&REDIRECTION_VOICE_FALLBACK, has_fallback.then_some(fallback));
        self.send_n2(ctx, id, request);
        self.enter(id, ConnectionState::SettingUpContext);
        ctx.start(&N2_GUARD, id, move |amf, ctx| {
            ctx.because("TS 38.413 8.3.1", "Initial Context Setup has had no answer.");
            amf.release(ctx, id, nas_cause::UNSPECIFIED);
        });
    }

    pub(super) fn context_set_up(&mut self, ctx: &mut Context<Amf>, id: u64, response: &Message) {
        if self.awaits(ctx, id, ConnectionState::SettingUpContext, response.kind) {
            self.enter(id, ConnectionState::ContextSetUp);
            self.resources_reported(ctx, id, response);
            self.resume_registration(ctx, id);
            self.deliver_stored(ctx);
        }
    }

    /// TS 38.413 8.3.1.3.
    pub(super) fn context_not_set_up(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        failure: &Message,
    ) {
        if self.awaits(ctx, id, ConnectionState::SettingUpContext, failure.kind) {
            ctx.because("TS 38.413 8.3.1.3", "The access node could not set up the UE's context.");
            self.resources_reported(ctx, id, failure);
            self.release(ctx, id, nas_cause::UNSPECIFIED);
        }
    }

    /// Whether an answer is the one that the connection is waiting for.
    pub(super) fn awaits(
        &self,
        ctx: &mut Context<Amf>,
        id: u64,
        state: ConnectionState,
        answer: &Kind,
    ) -> bool {
        let is_awaited = self.connections.get(&id).is_some_and(|own| own.state == state);
        if is_awaited {
            ctx.stop(&N2_GUARD, id);
        } else {
            let why = format!("{} answers no procedure that is under way.", answer.def.name);
            ctx.note("Discarded", "TS 38.413 10.4", why);
        }
        is_awaited
    }

    pub(super) fn enter(&mut self, id: u64, state: ConnectionState) {
        if let Some(connection) = self.connections.get_mut(&id) {
            connection.state = state;
        }
    }

    pub(super) fn allowed_nssai(&self, access: Access) -> Field {
        let slices = self.ue.over(access).allowed_nssai.iter();
        ALLOWED_NSSAI
            .build()
            .and_all(slices.map(|slice| ALLOWED_NSSAI_ITEM.build().and(slice.ngap())))
    }

    pub(super) fn ue_ambr(&self) -> Option<Field> {
        let (downlink, uplink) = self.ue.subscription.as_ref()?.ue_ambr?;
        Some(UE_AMBR.build().with(&UE_AMBR_DL, downlink).with(&UE_AMBR_UL, uplink))
    }
}

/// NGAP's bitmaps start at algorithm 1, and NAS's at algorithm 0. None is left out (TS 38.413 9.3.1.86).
fn security_capabilities(nas: &Field) -> Field {
    let bitmap = |octet: u64| (octet & 0x7f) << 9;
    let nr = |ie| bitmap(nas.get::<u64>(ie).unwrap_or_default());
    let flags = nas.find(&EPS_ALGORITHMS).into_iter().flat_map(|eps| &eps.read_whole().children);
    let eutra = flags.fold(0, |bits, flag| bits << 1 | flag.value.number().unwrap_or_default());
    UE_SECURITY_CAPABILITIES
        .build()
        .with(&NR_ENCRYPTION_ALGORITHMS, nr(&nas5gs::ENCRYPTION_ALGORITHMS))
        .with(&NR_INTEGRITY_ALGORITHMS, nr(&nas5gs::INTEGRITY_ALGORITHMS))
        .with(&EUTRA_ENCRYPTION_ALGORITHMS, bitmap(eutra >> 8))
        .with(&EUTRA_INTEGRITY_ALGORITHMS, bitmap(eutra))
}
