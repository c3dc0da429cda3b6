//! Applying the QoS IEs of an accept or a modification command, with the checks of TS 24.501 6.4.1.3 and 6.3.2.4.

use handover_wire::nas::eps_qos::{APN_AMBR, BitRates, EPS_QOS, EpsQos};
use handover_wire::nas::pco;
use handover_wire::nas::tft::{FilterComponents, MATCH_ALL, TFT, TftFilter};
use handover_wire::nas5gs::sm_cause::{
    SEMANTIC_ERROR_IN_THE_QOS_OPERATION as SEMANTIC, SYNTACTICAL_ERROR_IN_PACKET_FILTERS,
    SYNTACTICAL_ERROR_IN_THE_QOS_OPERATION as SYNTACTICAL,
};
use handover_wire::nas5gs::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message};

use crate::net::plan;
use crate::net::ue::session::{QosFlow, QosRule, RuleFilter};
use crate::net::ue::{Bearer, Grant};

/// What is wrong with an operation, or with its result.
pub(super) struct Flaw {
    pub cause: u64,
    pub why: String,
    /// What to delete in order to carry on. `None` if the session cannot do without it.
    pub culprit: Option<Culprit>,
    /// Whether a modification command is rejected for it. If not, it is dealt with as in an accept.
    pub rejects_command: bool,
}

impl Flaw {
    fn new(cause: u64, why: String, culprit: Option<Culprit>) -> Flaw {
        Flaw { cause, why, culprit, rejects_command: true }
    }
}

impl QosRule {
    fn as_culprit(&self) -> Option<Culprit> {
        (!self.is_default).then_some(Culprit::Rule(self.id))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Culprit {
    Rule(u64),
    Flow(u64),
}

/// A 5GSM cause, and the end of a sentence about the rule or flow.
type Objection = (u64, &'static str);

const NOT_CREATED: &str = "is not being created, though the session starts with none";

pub(super) fn apply(grant: &mut Grant, message: &Message) -> Vec<Flaw> {
    let mut flaws = Vec::new();
    let ambr =
        message.find(&SESSION_AMBR).and_then(|ambr| rates(ambr, &AMBR_UPLINK, &AMBR_DOWNLINK));
    grant.ambr = ambr.or(grant.ambr);
    let is_accept = message.is(&PDU_SESSION_ESTABLISHMENT_ACCEPT);
    let mut named = Vec::new();
    for rule in items(message, &AUTHORIZED_QOS_RULES, &QOS_RULE) {
        let id = rule.get(&QOS_RULE_ID).unwrap_or_default();
        named.push(id);
        if let Err((cause, why)) = apply_rule(&mut grant.rules, id, rule, is_accept) {
            let is_default =
                rule.is_set(&DQR) || grant.rules.iter().any(|old| old.id == id && old.is_default);
            let culprit = (!is_default).then_some(Culprit::Rule(id));
            flaws.push(Flaw::new(cause, format!("QoS rule {id} {why}"), culprit));
        } else if !rule.is_set(&DQR) && rule.has(&MATCH_ALL) {
            let why = format!("QoS rule {id} matches all traffic, but is not the default rule");
            flaws.push(Flaw::new(SEMANTIC, why, None));
        }
    }
    settle_precedence(&mut grant.rules, &named, &mut flaws);
    for flow in items(message, &AUTHORIZED_QOS_FLOW_DESCRIPTIONS, &QOS_FLOW_DESCRIPTION) {
        let qfi = flow.get(&QFI).unwrap_or_default();
        let Err((cause, why)) = apply_flow(&mut grant.flows, qfi, flow, is_accept) else {
            continue;
        };
        // A description that cannot be read takes its rules with it.
        let rules = grant.rules.iter().filter(|rule| rule.qfi == qfi && cause == SYNTACTICAL);
        let culprits = [Some(Culprit::Flow(qfi))].into_iter().chain(rules.map(QosRule::as_culprit));
        let why = format!("QoS flow description {qfi} {why}");
        flaws.extend(culprits.map(|culprit| Flaw::new(cause, why.clone(), culprit)));
    }
    if flaws.is_empty() {
        flaws.extend(undescribed_gbr_flows(grant));
    }
    for context in items(message, &MAPPED_EPS_BEARER_CONTEXTS, &MAPPED_EPS_BEARER_CONTEXT) {
        apply_mapped_bearer(&mut grant.bearers, context);
        grant.apn_ambr =
            context.find(&APN_AMBR).and_then(BitRates::read_apn_ambr).or(grant.apn_ambr);
    }
    flaws
}

/// Stores the 5GS QoS that the PCO of an EPS bearer gives (TS 24.501 6.1.4.1). Bad items are left out.
pub(in crate::net::ue) fn apply_mapped_qos(grant: &mut Grant, options: &Field, ebi: u64) {
    let within = |lists: [&'static Ie<Parts>; 2], item| {
        lists.into_iter().flat_map(|list| options.all(list)).flat_map(move |list| list.all(item))
    };
    for rule in within([&pco::PCO_QOS_RULES, &pco::PCO_LONG_QOS_RULES], &QOS_RULE) {
        apply_rule(&mut grant.rules, rule.get(&QOS_RULE_ID).unwrap_or_default(), rule, false).ok();
    }
    let descriptions = [&pco::PCO_QOS_FLOW_DESCRIPTIONS, &pco::PCO_LONG_QOS_FLOW_DESCRIPTIONS];
    for flow in within(descriptions, &QOS_FLOW_DESCRIPTION) {
        apply_flow(&mut grant.flows, flow.get(&QFI).unwrap_or_default(), flow, false).ok();
    }
    for flow in &mut grant.flows {
        flow.ebi.get_or_insert(ebi);
    }
}

pub(super) fn missing_default_rule(grant: &Grant) -> Option<Flaw> {
    let why = "There is no default QoS rule".to_owned();
    grant.rules.iter().all(|rule| !rule.is_default).then_some(Flaw {
        cause: SEMANTIC,
        why,
        culprit: None,
        rejects_command: false,
    })
}

/// A flow without a description has its QFI for a 5QI, and no bit rates.
fn undescribed_gbr_flows(grant: &Grant) -> impl Iterator<Item = Flaw> {
    let rules = grant.rules.iter().filter(|rule| {
        plan::is_guaranteed(rule.qfi) && grant.flows.iter().all(|flow| flow.qfi != rule.qfi)
    });
    rules.map(|rule| {
        let why = format!(
            "QoS rule {} is for QFI {}, which has no description and so stands for a GBR 5QI",
            rule.id, rule.qfi
        );
        Flaw::new(SYNTACTICAL, why, rule.as_culprit())
    })
}

fn items<'a>(
    message: &'a Message,
    list: &'static Ie<Parts>,
    item: &'static Ie<Parts>,
) -> Vec<&'a Field> {
    message.find(list).map(|list| list.all(item)).unwrap_or_default()
}

fn rates(
    field: &Field,
    uplink: &'static Ie<Parts>,
    downlink: &'static Ie<Parts>,
) -> Option<BitRates> {
    Some(BitRates {
        uplink: kbps_in(field.find(uplink)?)?,
        downlink: kbps_in(field.find(downlink)?)?,
    })
}

/// Of two rules with one precedence, one that the message has not `named` gives way (TS 24.501
/// 6.3.2.4, case a 5).
fn settle_precedence(rules: &mut Vec<QosRule>, named: &[u64], flaws: &mut Vec<Flaw>) {
    let all = rules.clone();
    // A rule that is created or modified goes to the end, so the older comes first.
    rules.retain(|rule| {
        let mut later = all.iter().skip_while(|other| other.id != rule.id).skip(1);
        if later.all(|other| other.precedence != rule.precedence) {
            return true;
        }
        let is_new = named.contains(&rule.id);
        let culprit = rule.as_culprit().filter(|_| !is_new);
        let why = format!("Two QoS rules have precedence {}", rule.precedence);
        flaws.push(Flaw { cause: SEMANTIC, why, culprit, rejects_command: is_new });
        culprit.is_none()
    });
}

fn apply_rule(
    rules: &mut Vec<QosRule>,
    id: u64,
    field: &Field,
    is_accept: bool,
) -> Result<(), Objection> {
    use rule_operation::*;
    let operation = field.get(&RULE_OPERATION).unwrap_or_default();
    if is_accept && operation != CREATE {
        return Err((SEMANTIC, NOT_CREATED));
    }
    let old = rules.iter().find(|rule| rule.id == id);
    let mut rule = match operation {
        DELETE => {
            rules.retain(|rule| rule.id != id);
            return Ok(());
        }
        CREATE if old.is_some_and(|old| old.is_default) => {
            return Err((SEMANTIC, "is to be created, but that is the default rule's identifier"));
        }
        CREATE => QosRule {
            id,
            is_default: field.is_set(&DQR),
            precedence: field.get(&RULE_PRECEDENCE).ok_or((SYNTACTICAL, "has no precedence"))?,
            qfi: 0,
            filters: Vec::new(),
        },
        ADD_FILTERS..=KEEP_FILTERS => {
            old.cloned().ok_or((SEMANTIC, "is to be modified, but does not exist"))?
        }
        _ => return Err((SYNTACTICAL, "has a reserved operation code")),
    };
    rule.precedence = field.get(&RULE_PRECEDENCE).unwrap_or(rule.precedence);
    rule.qfi = field.get(&QFI).unwrap_or(rule.qfi);
    let added = filters_in(field)?;
    let deleted = field.values(&DELETED_FILTER);
    rule.filters.retain(|kept| {
        operation != REPLACE_FILTERS
            && !deleted.contains(&kept.id)
            && added.iter().all(|new| new.id != kept.id)
    });
    rule.filters.extend(added);
    if rule.is_default != field.is_set(&DQR) {
        return Err((SEMANTIC, "has its DQR bit changed"));
    } else if rule.is_default && rules.iter().any(|other| other.is_default && other.id != id) {
        return Err((SEMANTIC, "is a second default rule"));
    } else if id == 0 || rule.qfi == 0 {
        return Err((SYNTACTICAL, "has no identifier or no QFI"));
    } else if rule.filters.is_empty() {
        return Err((SYNTACTICAL, "has no packet filter, which a rule for IP needs"));
    }
    rules.retain(|rule| rule.id != id);
    rules.push(rule);
    Ok(())
}

fn filters_in(rule: &Field) -> Result<Vec<RuleFilter>, Objection> {
    let mut filters: Vec<RuleFilter> = Vec::new();
    for filter in rule.all(&PACKET_FILTER) {
        let id = filter.get(&FILTER_ID).unwrap_or_default();
        if filters.iter().any(|other| other.id == id) {
            return Err((
                SYNTACTICAL_ERROR_IN_PACKET_FILTERS,
                "has two packet filters with one identifier",
            ));
        }
        let direction = filter.get(&FILTER_DIRECTION).unwrap_or_default();
        filters.push(RuleFilter { id, direction, components: FilterComponents::read(filter) });
    }
    Ok(filters)
}

fn apply_flow(
    flows: &mut Vec<QosFlow>,
    qfi: u64,
    field: &Field,
    is_accept: bool,
) -> Result<(), Objection> {
    let lacks_rates = plan::is_guaranteed(field.get(&FIVE_QI).unwrap_or(qfi))
        && ![&GFBR_UPLINK, &GFBR_DOWNLINK, &MFBR_UPLINK, &MFBR_DOWNLINK]
            .iter()
            .all(|rate| field.has(rate));
    let old = flows.iter().find(|flow| flow.qfi == qfi);
    let kept = match field.get(&FLOW_OPERATION) {
        _ if qfi == 0 => return Err((SYNTACTICAL, "has no QFI")),
        Some(flow_operation::DELETE | flow_operation::MODIFY) if is_accept => {
            return Err((SEMANTIC, NOT_CREATED));
        }
        Some(flow_operation::CREATE) if lacks_rates => {
            return Err((SYNTACTICAL, "is of a GBR flow, but lacks a GFBR or an MFBR"));
        }
        Some(flow_operation::CREATE) => Some(QosFlow::default()),
        Some(flow_operation::DELETE) => None,
        Some(flow_operation::MODIFY) => {
            let old = old.ok_or((SEMANTIC, "is to be modified, but does not exist"))?;
            Some(if field.is_set(&E_BIT) { QosFlow::default() } else { old.clone() })
        }
        _ => return Err((SYNTACTICAL, "has a reserved operation code")),
    };
    flows.retain(|flow| flow.qfi != qfi);
    flows.extend(kept.map(|kept| QosFlow {
        qfi,
        five_qi: field.get(&FIVE_QI).or(kept.five_qi),
        guaranteed: rates(field, &GFBR_UPLINK, &GFBR_DOWNLINK).or(kept.guaranteed),
        ebi: field.get(&EPS_BEARER_IDENTITY).or(kept.ebi),
    }));
    Ok(())
}

fn apply_mapped_bearer(bearers: &mut Vec<Bearer>, context: &Field) {
    let ebi = context.get(&EPS_BEARER_IDENTITY).unwrap_or_default();
    let old =
        bearers.iter().position(|bearer| bearer.ebi == ebi).map(|index| bearers.remove(index));
    let kept = match context.get(&BEARER_OPERATION) {
        Some(bearer_operation::DELETE) => return,
        Some(bearer_operation::MODIFY) => old.unwrap_or_default(),
        _ => Bearer::default(),
    };
    bearers.push(Bearer {
        ebi,
        qos: context.find(&EPS_QOS).and_then(EpsQos::read).unwrap_or(kept.qos),
        filters: context.find(&TFT).map_or(kept.filters, TftFilter::read_all),
    });
}
