//! From the PCF's decisions to rules, and from rules to QoS flows (TS 23.503 6.1.3.2.4).

use handover_wire::nas::tft::{FilterComponents, TftFilter};
use handover_wire::sbi::{self, failure_code, flow_status};
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie};

use super::qos::{Class, DEFAULT_QFI, DEFAULT_RULE_ID, Flow, Rule, ambr_in, rates_in};
use super::steering::Steering;
use super::{Ctx, GUIDE, Session, listed};
use crate::net::filter::PacketFilter;

/// One EPS bearer each, of the eleven that a UE can have.
const MAX_QFI: u64 = 11;
/// Two PDRs each, within a leg's hundred.
const MAX_RULE_ID: u64 = 49;
/// A QoS rule counts its filters in four bits; a TFT numbers its own in four.
const MAX_RULE_FILTERS: usize = 15;
const FILTER_IDS: std::ops::Range<u8> = 0..16;
/// Kept clear for the rules that a UE derives by reflective QoS (TS 24.501 6.2.5.1.1).
const DERIVED_PRECEDENCES: std::ops::RangeInclusive<u8> = 70..=99;

/// Each map of a decision, and its item.
static MAPS: [(&Ie<Parts>, &Ie<Parts>); 4] = [
    (&sbi::PCC_RULES, &sbi::PCC_RULE),
    (&sbi::QOS_DECS, &sbi::QOS_DATA),
    (&sbi::CHG_DECS, &sbi::CHARGING_DATA),
    (&sbi::TRAFF_CONT_DECS, &sbi::TRAFFIC_CONTROL_DATA),
];

/// The PCC rules and the data that they refer to, as all decisions so far have left them.
#[derive(Default)]
pub(super) struct Decisions(Vec<Field>);

impl Decisions {
    /// An entry that is null goes; in any other, the members that are given replace the old ones.
    fn merge(&mut self, decision: &Field) {
        for (map, item) in MAPS {
            let Some(map) = decision.find(map) else { continue };
            sbi::removals(map).for_each(|key| self.remove(item, key));
            for entry in map.all(item) {
                let known = |old: &&mut Field| old.def == entry.def && old.name() == entry.name();
                match self.0.iter_mut().find(known) {
                    Some(old) => {
                        old.children
                            .retain(|a| entry.children.iter().all(|b| a.name() != b.name()));
                        old.children.extend(entry.children.iter().cloned());
                    }
                    None => self.0.push(entry.clone()),
                }
            }
        }
    }

    fn remove(&mut self, item: &Ie<Parts>, key: &str) {
        self.0.retain(|entry| entry.def != &item.def || entry.name() != key);
    }

    fn of_kind(&self, item: &'static Ie<Parts>) -> impl Iterator<Item = &Field> {
        self.0.iter().filter(|entry| entry.def == &item.def)
    }

    /// What a rule refers to in one of its lists; an error if the PCF never provided that.
    fn referred(
        &self,
        rule: &Field,
        id: &'static Ie<String>,
        item: &'static Ie<Parts>,
    ) -> Result<Option<&Field>, u64> {
        let entry = |key: String| self.of_kind(item).find(|entry| entry.name() == key);
        rule.get(id).map(|key| entry(key).ok_or(failure_code::UNKNOWN_REF_ID)).transpose()
    }
}

impl Session {
    /// Makes a decision the session's own, and says what has become of each rule that it touches.
    pub fn apply_decision(&mut self, ctx: &mut Ctx, decision: &Field) -> Vec<String> {
        let mut changes = Vec::new();
        let defaults = (self.ambr, self.default_class());
        for rule in decision.all(&sbi::SESSION_RULE) {
            self.ambr = rule.find(&sbi::AUTH_SESS_AMBR).map_or(self.ambr, ambr_in);
            if let Some(qos) = rule.find(&sbi::AUTH_DEF_QOS) {
                self.amend_default_class(|class| class.amended(qos));
            }
        }
        if defaults != (self.ambr, self.default_class()) {
            let (class, ambr) = (listed(self.default_class()), self.ambr.downlink);
            changes.push(format!("the default QoS is {class} with an AMBR of {ambr} kbit/s down"));
        }
        self.policy.decisions.merge(decision);
        let definitions: Vec<Field> =
            self.policy.decisions.of_kind(&sbi::PCC_RULE).cloned().collect();
        let is_defined = |name: &String| definitions.iter().any(|rule| rule.name() == name);
        let withdrawn = self.remove_rules(|_, rule| !rule.name.iter().all(is_defined));
        changes.extend(withdrawn.iter().map(|name| format!("{name} is removed")));
        for definition in &definitions {
            let name = definition.name();
            match self.bind(ctx, definition) {
                Ok(change) => changes.extend(change),
                Err(code) => {
                    self.remove_rules(|_, rule| rule.name.as_deref() == Some(name));
                    self.report_failed(vec![name.to_owned()], code);
                    let code = super::named(&sbi::FAILURE_CODE, code);
                    changes.push(format!("{name} cannot be installed ({code})"));
                }
            }
        }
        self.flows.retain(|flow| !flow.rules.is_empty());
        changes
    }

    /// Installs or updates one PCC rule. The error is the failure code to report.
    fn bind(&mut self, ctx: &mut Ctx, definition: &Field) -> Result<Option<String>, u64> {
        let (class, mut rule, filters) = self.read_rule(definition)?;
        let is_default_class = Some(class) == self.default_class();
        let old = self.flows.iter().find_map(|flow| {
            Some((flow.class, flow.rules.iter().find(|old| old.name == rule.name)?.clone()))
        });
        let matches_all =
            filters.iter().all(|filter| filter.components == FilterComponents::default());
        let default_is_free =
            self.rules().any(|rule| rule.id == DEFAULT_RULE_ID && rule.name.is_none());
        let was_default = old.as_ref().is_some_and(|(_, old)| old.id == DEFAULT_RULE_ID);
        let is_default = is_default_class && matches_all && (default_is_free || was_default);
        if filters.is_empty() && !is_default {
            return Err(failure_code::MISS_FLOW_INFO);
        }
        self.take_rules(|_, other| other.name == rule.name);
        let index = self.flow_for(ctx, class)?;
        if !is_default {
            let kept = old.as_ref().map(|(_, old)| old).filter(|_| !was_default);
            self.number_rule(&mut rule, kept, index, &filters)?;
        }
        let flow = self.flows.get_mut(index).ok_or(failure_code::NO_QOS_FLOW_BOUND)?;
        let verb = if old.is_some() { "is updated" } else { "is new" };
        let group = rule.rating_group.map(|group| format!(", rating group {group}"));
        let (name, qfi, group) = (definition.name(), flow.qfi, group.unwrap_or_default());
        let change = (old != Some((class, rule.clone())))
            .then(|| format!("{name} {verb} (QFI {qfi}, {class}{group})"));
        flow.rules.retain(|other| other.id != rule.id);
        flow.rules.push(rule);
        flow.rules.sort_by_key(|rule| rule.id);
        Ok(change)
    }

    fn read_rule(&self, definition: &Field) -> Result<(Class, Rule, Vec<PacketFilter>), u64> {
        let decisions = &self.policy.decisions;
        let qos = decisions.referred(definition, &sbi::QOS_ID, &sbi::QOS_DATA)?;
        let charging = decisions.referred(definition, &sbi::CHG_ID, &sbi::CHARGING_DATA)?;
        let control = decisions.referred(definition, &sbi::TC_ID, &sbi::TRAFFIC_CONTROL_DATA)?;
        let flows = definition.all(&sbi::FLOW_INFORMATION).into_iter();
        let filters = flows.map(|flow| self.read_filter(flow)).collect::<Result<_, _>>()?;
        let default = self.default_class().ok_or(failure_code::NO_QOS_FLOW_BOUND)?;
        let own_class = qos.filter(|qos| !qos.is_set(&sbi::DEF_QOS_FLOW_INDICATION));
        let status = control.and_then(|control| control.get(&sbi::FLOW_STATUS));
        let is_open = |one_way| status.is_none_or(|s| s == flow_status::ENABLED || s == one_way);
        let rates = |up, down| qos.map(|qos| rates_in(qos, up, down)).unwrap_or_default();
        let rule = Rule {
            name: Some(definition.name().to_owned()),
            maximum: rates(&sbi::MAXBR_UL, &sbi::MAXBR_DL),
            guaranteed: rates(&sbi::GBR_UL, &sbi::GBR_DL),
            uplink_open: is_open(flow_status::ENABLED_UPLINK),
            downlink_open: is_open(flow_status::ENABLED_DOWNLINK),
            rating_group: charging.and_then(|charging| charging.get(&sbi::RATING_GROUP)),
            is_online: charging.is_some_and(|charging| {
                charging.get(&sbi::ONLINE).unwrap_or(!charging.is_set(&sbi::OFFLINE))
            }),
            is_for_ue: definition.values(&sbi::PACKET_FILTER_USAGE).contains(&true),
            steering: control.map(Steering::read).unwrap_or_default(),
            ..Rule::match_all()
        };
        let Rule { maximum, guaranteed, .. } = rule;
        if guaranteed.uplink > maximum.uplink || guaranteed.downlink > maximum.downlink {
            return Err(failure_code::UNSUCC_QOS_VAL);
        }
        Ok((own_class.map_or(default, |qos| default.amended(qos)), rule, filters))
    }

    /// The error is a failure code of TS 29.512 5.6.3.9.
    fn read_filter(&self, flow: &Field) -> Result<PacketFilter, u64> {
        let filter = PacketFilter::from_flow_information(flow).map_err(|_| {
            match flow.has(&sbi::FLOW_DESCRIPTION) {
                true => failure_code::FILTER_RES,
                false => failure_code::INCOR_FLOW_INFO,
            }
        })?;
        let mut ends = filter.components.remote.into_iter().chain(filter.components.local);
        let fits = ends.all(|(end, _)| self.addresses().any(|own| own.is_ipv4() == end.is_ipv4()));
        fits.then_some(filter).ok_or(failure_code::INCOR_FLOW_INFO)
    }

    /// The index of the flow with this class, which is added if there is none.
    fn flow_for(&mut self, ctx: &mut Ctx, class: Class) -> Result<usize, u64> {
        if let Some(index) = self.flows.iter().position(|flow| flow.class == class) {
            return Ok(index);
        }
        let is_free = |qfi: &u64| {
            self.flow(*qfi).is_none() && self.legs().all(|leg| leg.bearer(*qfi).is_none())
        };
        let qfi = (DEFAULT_QFI..=MAX_QFI).find(is_free).ok_or(failure_code::MAX_NR_QOS_FLOW)?;
        for leg in self.other_legs.iter_mut().chain([&mut self.leg]) {
            leg.deferred.retain(|old| *old != qfi);
        }
        self.flows.push(Flow { qfi, class, charging_id: ctx.allocate(), rules: Vec::new() });
        Ok(self.flows.len() - 1)
    }

    /// Gives a rule its QoS rule ID, and each filter an ID and a precedence that no other has. The
    /// precedences start at the PCC rule's, as far as eight bits allow.
    fn number_rule(
        &self,
        rule: &mut Rule,
        old: Option<&Rule>,
        flow: usize,
        filters: &[PacketFilter],
    ) -> Result<(), u64> {
        let free_id = (DEFAULT_RULE_ID..=MAX_RULE_ID).find(|id| self.rules().all(|r| r.id != *id));
        rule.id = old.map(|old| old.id).or(free_id).ok_or(failure_code::RES_LIM)?;
        let definition = self.policy.decisions.of_kind(&sbi::PCC_RULE);
        let wanted = definition
            .filter(|definition| Some(definition.name()) == rule.name.as_deref())
            .find_map(|definition| definition.get(&sbi::PRECEDENCE));
        let first = wanted.map_or(u8::MAX, |wanted| wanted.min(u8::MAX.into()) as u8);
        let siblings = self.flows.get(flow).into_iter().flat_map(|flow| &flow.rules);
        let taken: Vec<u8> = siblings.flat_map(|rule| &rule.filters).map(|f| f.id).collect();
        let in_use: Vec<u8> = self.rules().flat_map(|r| &r.filters).map(|f| f.precedence).collect();
        let old_filters = old.into_iter().flat_map(|old| &old.filters);
        let old_ids: Vec<u8> = old_filters.map(|filter| filter.id).collect();
        let new_ids = FILTER_IDS.filter(|id| !old_ids.contains(id));
        let ids = old_ids.iter().copied().chain(new_ids).filter(|id| !taken.contains(id));
        let precedences = (first..u8::MAX)
            .chain((0..first).rev())
            .filter(|value| !DERIVED_PRECEDENCES.contains(value) && !in_use.contains(value));
        let numbered = filters.iter().zip(ids).zip(precedences).take(MAX_RULE_FILTERS);
        rule.filters = numbered.map(|((filter, id), order)| filter.in_tft(id, order)).collect();
        rule.precedence = rule.filters.first().map_or(first, |first: &TftFilter| first.precedence);
        let all_fit = rule.filters.len() == filters.len();
        all_fit.then_some(()).ok_or(failure_code::MAX_NR_PACKET_FILTERS_EXCEEDED)
    }

    /// Takes rules out of their flows, and gives their names. The default rule falls back to local policy.
    fn take_rules(&mut self, chosen: impl Fn(u64, &Rule) -> bool) -> Vec<String> {
        let mut names = Vec::new();
        for Flow { qfi, rules, .. } in &mut self.flows {
            names.extend(rules.extract_if(.., |rule| chosen(*qfi, rule)).filter_map(|r| r.name));
            if *qfi == DEFAULT_QFI && rules.iter().all(|rule| rule.id != DEFAULT_RULE_ID) {
                rules.insert(0, Rule::match_all());
            }
        }
        names
    }

    /// [`Session::take_rules`], and a flow goes with its last rule.
    fn remove_rules(&mut self, chosen: impl Fn(u64, &Rule) -> bool) -> Vec<String> {
        let names = self.take_rules(chosen);
        self.flows.retain(|flow| !flow.rules.is_empty());
        names
    }

    /// Removes rules that cannot be kept, chosen by QFI and rule. The PCF is to hear of it.
    pub fn fail_rules(&mut self, code: u64, chosen: impl Fn(u64, &Rule) -> bool) -> Vec<String> {
        let names = self.remove_rules(chosen);
        self.report_failed(names.clone(), code);
        names
    }

    fn report_failed(&mut self, names: Vec<String>, code: u64) {
        for name in names {
            self.policy.decisions.remove(&sbi::PCC_RULE, &name);
            self.policy.failed.push((name, code));
        }
    }

    /// Gives up dedicated flows that the access side or the UE would not have.
    pub fn fail_flows(&mut self, ctx: &mut Ctx, qfis: &[u64], why: &str) -> Vec<String> {
        let is_dedicated = |qfi: &&u64| **qfi != DEFAULT_QFI && self.flow(**qfi).is_some();
        let qfis: Vec<u64> = qfis.iter().filter(is_dedicated).copied().collect();
        if qfis.is_empty() {
            return Vec::new();
        }
        let ebis = listed(qfis.iter().filter_map(|qfi| self.leg.ebi(*qfi)));
        let names = self.fail_rules(failure_code::RES_ALLO_FAIL, |qfi, _| qfis.contains(&qfi));
        let (qfis, rules) = (listed(&qfis), listed(&names));
        let text = format!(
            "{why}. Failed QFIs: {qfis}; EBIs: {ebis}. Their N4 rules are removed, and their PCC \
             rules ({rules}) are inactive."
        );
        ctx.note("Failed bearers", GUIDE, text);
        names
    }
}
