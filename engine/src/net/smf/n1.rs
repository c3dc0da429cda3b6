//! The 5GSM messages that the SMF sends (TS 24.501 8.3).

use handover_wire::nas::eps_qos::{BitRates, EPS_QOS};
use handover_wire::nas::pco::{EPCO_DOWNLINK, EPCO_UPLINK};
use handover_wire::nas::tft::{FilterComponents, TFT, tft_operation};
use handover_wire::nas5gs::*;
use handover_wire::{Field, Kind, Message, sbi};

use super::leg::LegKind;
use super::qos::{DEFAULT_QFI, DEFAULT_RULE_ID, Flow, Rule, tft};
use super::{Ctx, Session};
use crate::net::filter::PacketFilter;
use crate::sim::PdnType;

pub(super) const SESSION_TYPES: [u64; 3] =
    [pdu_session_type::IPV4, pdu_session_type::IPV6, pdu_session_type::IPV4V6];

/// The items of a list, each with its identifier and as it would be created.
pub(super) type Items = Vec<(u64, Field)>;

/// A session's QoS as a UE in 5GS knows it.
#[derive(Clone, Default)]
pub(super) struct UeView {
    /// Each with its EBI.
    pub flows: Vec<(Flow, Option<u64>)>,
    ambr: BitRates,
    steering: Vec<AtsssRule>,
}

/// A message with a 5GSM cause, under the PDU session ID and the PTI of the one that it answers.
pub(super) fn answer(kind: &'static Kind, request: &Field, cause: u64) -> Message {
    in_transaction(kind, request).with(&SM_CAUSE, cause)
}

fn in_transaction(kind: &'static Kind, request: &Field) -> Message {
    kind.build().maybe(&PDU_SESSION_ID, request.get(&PDU_SESSION_ID)).maybe(&PTI, request.get(&PTI))
}

pub(super) fn attach(ctx: &mut Ctx, mut carrier: Message, nas: Option<&Message>) -> Message {
    if let Some(nas) = nas {
        sbi::attach_n1(&mut carrier, &ctx.encode(nas));
    }
    carrier
}

impl Session {
    pub fn ue_view(&self) -> UeView {
        let on_nr =
            [&self.leg].into_iter().chain(self.second_leg()).find(|leg| leg.kind() == LegKind::Nr);
        let flows = self.flows.iter().filter_map(|flow| {
            if self.carries(&self.leg, flow) {
                return Some((flow.clone(), on_nr.and_then(|leg| leg.ebi(flow.qfi))));
            }
            // The UE hears of a flow over the leg that carries it. Modelling choice: one that is falling
            // back is not told that its voice flow has to wait.
            self.leg.at_ue.flows.iter().find(|(told, _)| told.qfi == flow.qfi).cloned()
        });
        let flows: Vec<_> = flows.collect();
        let steered = flows.iter().map(|(flow, _)| flow).filter(|_| self.is_multi_access());
        let steering = self.atsss_rules(steered);
        UeView { flows, ambr: self.ambr, steering }
    }

    /// TS 24.501 6.4.1.3. It holds all of the session's QoS, also in a handover (TS 23.502 4.9.2.1).
    pub fn establishment_accept(&self, request: &Field) -> Message {
        let wanted_both = request.get(&PDU_SESSION_TYPE) == Some(pdu_session_type::IPV4V6);
        let cause = match self.pdn_type {
            PdnType::Ipv4 if wanted_both => Some(sm_cause::PDU_SESSION_TYPE_IPV4_ONLY_ALLOWED),
            PdnType::Ipv6 if wanted_both => Some(sm_cause::PDU_SESSION_TYPE_IPV6_ONLY_ALLOWED),
            _ => None,
        };
        let options = request.find(&EPCO_UPLINK);
        let always_on = request.is_set(&ALWAYS_ON_PDU_SESSION_REQUESTED).then_some(false);
        in_transaction(&PDU_SESSION_ESTABLISHMENT_ACCEPT, request)
            .with(&SELECTED_SSC_MODE, ssc_mode::ONE)
            .with(&SELECTED_PDU_SESSION_TYPE, self.type_among(SESSION_TYPES))
            .and_all(changes(&UeView::default(), &self.ue_view()))
            .maybe(&SM_CAUSE, cause)
            .and(pdu_address(self.ipv4(), self.ipv6().map(|_| self.number.into())))
            .and(S_NSSAI.build().with(&SST, self.identity.sst).maybe(&SD, self.identity.sd))
            .maybe(&ALWAYS_ON_PDU_SESSION_INDICATION, always_on)
            .and_all(options.and_then(|asked| self.answer_options(asked, EPCO_DOWNLINK.build())))
            .with(&DNN, self.identity.dnn)
    }

    /// TS 24.501 6.3.2.2. `None` if the UE knows all that it should.
    pub fn modification_command(&self) -> Option<Message> {
        let changes = changes(&self.leg.at_ue, &self.ue_view());
        let command = PDU_SESSION_MODIFICATION_COMMAND.build().with(&PDU_SESSION_ID, self.id());
        (!changes.is_empty()).then(|| command.and_all(changes))
    }
}

/// The AMBR, QoS rules, QoS flow descriptions, mapped EPS bearer contexts and ATSSS rules that lead
/// from one view to another.
fn changes(old: &UeView, new: &UeView) -> Vec<Field> {
    let mut ies = Vec::new();
    ies.extend((old.ambr != new.ambr).then(|| session_ambr(new.ambr)));
    let rules = rule_changes([old, new].map(UeView::rules));
    let flows = description_changes([old, new].map(UeView::descriptions));
    let bearers = list_changes(
        [old, new].map(UeView::bearers),
        |bearer| bearer.with(&BEARER_OPERATION, bearer_operation::MODIFY),
        |ebi| {
            let bearer = MAPPED_EPS_BEARER_CONTEXT.build().with(&EPS_BEARER_IDENTITY, ebi);
            bearer.with(&BEARER_OPERATION, bearer_operation::DELETE).with(&E_BIT, false)
        },
    );
    let lists = [
        AUTHORIZED_QOS_RULES.build().and_all(rules),
        AUTHORIZED_QOS_FLOW_DESCRIPTIONS.build().and_all(flows),
        MAPPED_EPS_BEARER_CONTEXTS.build().and_all(bearers),
    ];
    ies.extend(lists.into_iter().filter(|list| !list.children.is_empty()));
    ies.extend((old.steering != new.steering).then(|| atsss_container(&new.steering)));
    ies
}

pub(super) fn rule_changes(rules: [Items; 2]) -> Vec<Field> {
    list_changes(
        rules,
        |rule| rule.with(&RULE_OPERATION, rule_operation::REPLACE_FILTERS),
        |id| QOS_RULE.build().with(&QOS_RULE_ID, id).with(&RULE_OPERATION, rule_operation::DELETE),
    )
}

pub(super) fn description_changes(descriptions: [Items; 2]) -> Vec<Field> {
    list_changes(
        descriptions,
        |flow| flow.with(&FLOW_OPERATION, flow_operation::MODIFY),
        |qfi| {
            let flow = QOS_FLOW_DESCRIPTION.build().with(&QFI, qfi).with(&E_BIT, false);
            flow.with(&FLOW_OPERATION, flow_operation::DELETE)
        },
    )
}

fn list_changes(
    [old, new]: [Items; 2],
    modify: fn(Field) -> Field,
    delete: fn(u64) -> Field,
) -> Vec<Field> {
    let has = |items: &[(u64, Field)], id: u64| items.iter().any(|(other, _)| *other == id);
    let gone = old.iter().filter(|(id, _)| !has(&new, *id)).map(|(id, _)| delete(*id));
    let changed = new.iter().filter(|item| !old.contains(item));
    let changed =
        changed.map(|(id, item)| if has(&old, *id) { modify(item.clone()) } else { item.clone() });
    gone.chain(changed).collect()
}

impl UeView {
    fn rules(&self) -> Items {
        self.flows.iter().flat_map(|(flow, _)| qos_rules(flow, |_| true)).collect()
    }

    fn descriptions(&self) -> Items {
        self.flows.iter().map(|(flow, ebi)| description(flow, *ebi)).collect()
    }

    /// TS 23.502 4.11.1.1.
    fn bearers(&self) -> Items {
        let map = |(flow, ebi): &(Flow, Option<u64>)| {
            let extra = match flow.qfi {
                DEFAULT_QFI => self.ambr.apn_ambr(),
                _ => tft(&TFT, tft_operation::CREATE, &flow.tft_filters()),
            };
            let context = MAPPED_EPS_BEARER_CONTEXT.build().with(&EPS_BEARER_IDENTITY, (*ebi)?);
            Some(((*ebi)?, context.and(flow.qos().in_eps().field(&EPS_QOS)).and(extra)))
        };
        self.flows.iter().filter_map(map).collect()
    }
}

pub(super) fn session_ambr(ambr: BitRates) -> Field {
    let downlink = rate_of(&AMBR_DOWNLINK, ambr.downlink);
    SESSION_AMBR.build().and(downlink).and(rate_of(&AMBR_UPLINK, ambr.uplink))
}

pub(super) fn description(flow: &Flow, ebi: Option<u64>) -> (u64, Field) {
    let qos = flow.qos();
    let rates = [
        rate_of(&GFBR_UPLINK, qos.guaranteed.uplink),
        rate_of(&GFBR_DOWNLINK, qos.guaranteed.downlink),
        rate_of(&MFBR_UPLINK, qos.maximum.uplink),
        rate_of(&MFBR_DOWNLINK, qos.maximum.downlink),
    ];
    let description = QOS_FLOW_DESCRIPTION
        .build()
        .with(&QFI, flow.qfi)
        .with(&FIVE_QI, flow.class.five_qi)
        .and_all(rates.into_iter().filter(|_| qos.is_gbr()))
        .maybe(&EPS_BEARER_IDENTITY, ebi);
    (flow.qfi, description)
}

/// The default rule leads to the default flow anyway, so other rules of that flow are sent only if
/// the PCF asks for it.
pub(super) fn qos_rules(flow: &Flow, chosen: impl Fn(&Rule) -> bool) -> Items {
    let is_needed =
        |rule: &&Rule| flow.qfi != DEFAULT_QFI || rule.id == DEFAULT_RULE_ID || rule.is_for_ue;
    let rules = flow.rules.iter().filter(is_needed).filter(|rule| chosen(rule));
    rules.map(|rule| (rule.id, qos_rule(flow, rule))).collect()
}

fn qos_rule(flow: &Flow, rule: &Rule) -> Field {
    let match_all = PacketFilter::bidirectional(FilterComponents::default()).in_qos_rule(1);
    let filters = rule.filters.iter().map(|f| PacketFilter::from(f).in_qos_rule(f.id.into()));
    QOS_RULE
        .build()
        .with(&QOS_RULE_ID, rule.id)
        .with(&DQR, rule.id == DEFAULT_RULE_ID)
        .and_all(filters.chain(rule.filters.is_empty().then_some(match_all)))
        .with(&RULE_PRECEDENCE, rule.precedence.into())
        .with(&QFI, flow.qfi)
}
