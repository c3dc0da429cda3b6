//! The change from N1 mode to S1 mode, for a UE in single-registration mode (TS 24.501 4.8.2).

use handover_wire::naseps::Guti;

use super::session::{QosFlow, rates};
use super::{Grant, Path, Session, TemporaryId, Ue};
use crate::crypto::{Key256, eps};
use crate::net::nas_security::NasSecurity;
use crate::sim::{Connect, Context};
use crate::trace::Table;

/// What each thing was in 5GS, and what it has become in EPS.
#[derive(Default)]
pub(super) struct Mapping(Vec<[String; 3]>);

impl Mapping {
    pub fn table(&self) -> Table {
        Table::new("N1 to S1 mapping", &["Item", "In 5GS", "In EPS"], self.0.iter().cloned())
    }

    /// Adds a row, in place of any earlier one about this item.
    fn record(&mut self, item: impl Into<String>, before: String, after: String) {
        let row = [item.into(), before, after];
        match self.0.iter_mut().find(|[item, ..]| *item == row[0]) {
            Some(earlier) => *earlier = row,
            None => self.0.push(row),
        }
    }

    pub fn record_security(&mut self, mapped: &NasSecurity, derived_from: &str) {
        let ksi = mapped.ksi;
        let after = format!("mapped eKSI {ksi}, K'ASME from the {derived_from} NAS COUNT");
        self.record("Security context", format!("ngKSI {ksi}, KAMF"), after);
    }

    fn record_guti(&mut self, from: &TemporaryId, to: &Guti) {
        let (region, set, pointer) = (from.node >> 16, from.node >> 6 & 0x3ff, from.node & 0x3f);
        self.record(
            "GUTI",
            format!(
                "AMF region {region}, set {set}, pointer {pointer}, 5G-TMSI {:#010x}",
                from.tmsi
            ),
            format!(
                "MME group {:#06x}, code {:#04x}, M-TMSI {:#010x}",
                to.mme_group_id, to.mme_code, to.m_tmsi
            ),
        );
    }

    /// Bullets a to c, which are the same with and without N26.
    fn record_connection(&mut self, session: &Session, becomes: String) {
        let (id, dnn, kind) = (session.id, &session.dnn, session.pdn_type.name());
        let addresses = Table::cell(&session.grant.addresses);
        self.record(format!("Session {id}"), format!("DNN {dnn}"), format!("APN {dnn}, {becomes}"));
        self.record(
            format!("Session {id} address"),
            format!("PDU address {addresses} ({kind})"),
            format!("PDN address {addresses} ({kind})"),
        );
    }

    fn record_flow(&mut self, id: u64, grant: &Grant, flow: &QosFlow) {
        let rules = grant.rules.iter().filter(|rule| rule.qfi == flow.qfi).map(|rule| rule.id);
        let before = format!("5QI {}, QoS rule {}", Table::cell(flow.five_qi), Table::cell(rules));
        let after = match grant.bearer_of(flow.qfi) {
            Some(bearer) => {
                let tft = match Table::cell(bearer.filters.iter().map(|filter| filter.id)) {
                    filters if filters.is_empty() => "no TFT".to_owned(),
                    filters => format!("TFT with packet filter {filters}"),
                };
                format!("EBI {}, QCI {}, {tft}", bearer.ebi, bearer.qos.qci)
            }
            None => "deleted: it has no EBI".to_owned(),
        };
        self.record(format!("Session {id} QFI {}", flow.qfi), before, after);
    }
}

/// TS 23.003 2.10.2.1.2: the 24 bits that name the AMF are cut anew, into 16 and 8.
fn mapped_guti(guti: &TemporaryId) -> Guti {
    Guti {
        plmn: guti.plmn.clone(),
        mme_group_id: (guti.node >> 8) as u16,
        mme_code: guti.node as u8,
        m_tmsi: guti.tmsi as u32,
    }
}

impl Ue {
    /// The initial KeNB for a handover whose command has this NAS sequence number (TS 33.501 8.3.2).
    pub(super) fn handover_key(&self, sequence: u64) -> Option<Key256> {
        Some(eps::k_enb(&self.mm.mapped_by_command(sequence)?.key, u32::MAX))
    }

    /// The UE has reached the target cell of a handover (TS 24.501 4.4.2.4, 5.1.4.2).
    pub(super) fn handed_over_to_eutra(&mut self, ctx: &mut Context<Ue>, sequence: u64) {
        let security = self.mm.mapped_by_command(sequence);
        self.leave_n1_mode(ctx, "handover");
        security.iter().for_each(|mapped| self.mapping.record_security(mapped, "downlink"));
        self.carry_context_over(ctx, security);
    }

    /// The UE camps on E-UTRA, by redirection or by its own choice, while it is registered over NR.
    pub(super) fn change_to_s1_mode_when_idle(&mut self, ctx: &mut Context<Ue>) {
        self.leave_n1_mode(ctx, "change in idle mode");
        if self.mm.features.is_without_n26 && self.config.ho_attach {
            self.move_sessions_without_n26(ctx);
        } else {
            self.carry_context_over(ctx, None);
        }
    }

    fn leave_n1_mode(&mut self, ctx: &mut Context<Ue>, how: &str) {
        let bit = u8::from(self.mm.features.is_without_n26);
        self.mapping = Mapping::default();
        self.mapping.record(
            "Mode",
            format!("N1 mode, IWK N26 = {bit}"),
            format!("S1 mode by {how}, single-registration mode"),
        );
        self.mm_leave_nr(ctx);
    }

    /// TS 24.501 4.8.2.3.1 a and 6.1.4.2.
    fn move_sessions_without_n26(&mut self, ctx: &mut Context<Ue>) {
        ctx.note(
            "Change to S1 mode",
            "TS 24.501 4.8.2.3.1",
            "IWK N26 is 1, so no MME can fetch the UE's context. The UE attaches, and asks for each session again with request type \"handover\".",
        );
        self.mm.set_registered_through_eps(false);
        let mut ids = self.movable();
        ids.retain(|id| self.sessions.get(*id).is_some_and(|session| session.is_on(Path::Nr)));
        // The call's session goes first, since the far end is waiting.
        ids.sort_by_key(|id| !self.sessions.get(*id).is_some_and(Session::is_for_ims));
        for session in ids.iter().filter_map(|id| self.sessions.get(*id)) {
            self.mapping.record_connection(session, "request type \"handover\"".to_owned());
        }
        self.wish(&ids, Path::Eutra);
    }

    /// TS 24.501 5.1.4.2. `security` is the context that a handover has mapped.
    fn carry_context_over(&mut self, ctx: &mut Context<Ue>, security: Option<NasSecurity>) {
        let (lacks_n26, ids) = (self.mm.features.is_without_n26, self.sessions.ids_on(Path::Nr));
        let guti = self.mm.guti().map(|from| {
            let to = mapped_guti(from);
            self.mapping.record_guti(from, &to);
            to
        });
        let has_bearers =
            self.sessions.on(Path::Nr).any(|session| session.grant.default_bearer().is_some());
        let can_update = guti.is_some() && (has_bearers || lacks_n26 && !ids.is_empty());
        let (clause, why) = match (can_update, lacks_n26) {
            (true, false) => (
                "TS 24.501 5.1.4.2",
                "IWK N26 is 0, so the MME can fetch the UE's context. The UE turns its PDU sessions into EPS bearer contexts, and updates its tracking area.",
            ),
            (true, true) => (
                "TS 24.501 4.8.2.3.1",
                "IWK N26 is 1, but the UE is not to attach with request type \"handover\", so it tries a tracking area update.",
            ),
            (false, _) => (
                "TS 24.501 5.1.4.2",
                "No session has an EPS bearer to become, so the UE attaches afresh.",
            ),
        };
        ctx.note("Change to S1 mode", clause, why);
        let lost = ids.into_iter().filter_map(|id| self.map_session(ctx, id)).collect();
        self.mm.set_registered_through_eps(can_update);
        if can_update {
            self.update_from_5gs(ctx, guti, security, lost);
        } else {
            self.attach_from_5gs(ctx, guti, lost);
        }
    }

    /// TS 24.501 6.1.4.1. If the session cannot be mapped, gives what it takes to open it again.
    fn map_session(&mut self, ctx: &mut Context<Ue>, id: u64) -> Option<Connect> {
        const CLAUSE: &str = "TS 24.501 6.1.4.1";
        let session = self.sessions.get(id)?;
        let Some(default) = session.grant.default_bearer().map(|bearer| bearer.ebi) else {
            let again = session.multi_access.is_none().then(|| session.again(Path::Eutra));
            let (before, after) = (format!("DNN {}", session.dnn), "released: it has no EBI");
            self.mapping.record(format!("Session {id}"), before, after.to_owned());
            let why = format!("The default QoS flow of session {id} has no EBI.");
            ctx.note("Local release", CLAUSE, why);
            self.forget_wish(id, Path::Eutra);
            self.session_released(ctx, id, Path::Nr);
            return again;
        };
        let old = &session.grant;
        self.mapping.record_connection(session, format!("default bearer {default}"));
        let [session_ambr, apn_ambr] = [old.ambr, old.apn_ambr].map(|a| Table::cell(a.map(rates)));
        self.mapping.record(format!("Session {id} AMBR"), session_ambr, apn_ambr);
        for flow in &old.flows {
            self.mapping.record_flow(id, old, flow);
            if old.bearer_of(flow.qfi).is_none() {
                let why = format!("QoS flow {} of session {id} has no EBI.", flow.qfi);
                ctx.note("Local release", CLAUSE, why);
            }
        }
        let mut grant = Grant { ambr: old.apn_ambr, ..old.clone() };
        grant.rules.retain(|rule| old.bearer_of(rule.qfi).is_some());
        grant.flows.retain(|flow| old.bearer_of(flow.qfi).is_some());
        grant.bearers.sort_by_key(|bearer| (bearer.ebi != default, bearer.ebi));
        self.session_established(ctx, id, Path::Eutra, grant);
        None
    }
}
