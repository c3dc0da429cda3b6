//! The N4 rules that a session should have, and the request that turns one set into another.
//!
//! A leg's rules share a hundreds digit. Below it, a rule's uplink PDR is odd and its downlink PDR
//! even, and so are the FARs. What the legs of an MA PDU session share is numbered from 500.

use handover_wire::nas::eps_qos::BitRates;
use handover_wire::pfcp::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie};

use super::Session;
use super::leg::{Leg, LegKind, Role};
use super::qos::{DEFAULT_QFI, Flow, Rule};
use crate::trace::Direction;

const AMBR_QER: u64 = 1;
const SHARED: u64 = 500;
/// Added to the precedence of downlink PDRs that are not to match yet.
const DORMANT: u64 = 256;

pub(super) struct RuleKind {
    pub name: &'static str,
    id: &'static Ie<u64>,
    create: &'static Ie<Parts>,
    update: &'static Ie<Parts>,
    remove: &'static Ie<u64>,
}

macro_rules! rule_kinds {
    ($($name:literal $id:ident $create:ident $update:ident $remove:ident),*) => {
        [$(RuleKind { name: $name, id: &$id, create: &$create, update: &$update, remove: &$remove }),*]
    };
}

static KINDS: [RuleKind; 5] = rule_kinds! {
    "PDR" PDR_ID CREATE_PDR UPDATE_PDR REMOVE_PDR, "FAR" FAR_ID CREATE_FAR UPDATE_FAR REMOVE_FAR,
    "QER" QER_ID CREATE_QER UPDATE_QER REMOVE_QER, "URR" URR_ID CREATE_URR UPDATE_URR REMOVE_URR,
    "MAR" MAR_ID CREATE_MAR UPDATE_MAR REMOVE_MAR
};

/// The groups that have another name in an update.
static UPDATED_GROUPS: [(&Ie<Parts>, &Ie<Parts>); 3] = [
    (&FORWARDING_PARAMETERS, &UPDATE_FORWARDING_PARAMETERS),
    (&ACTION_3GPP, &UPDATE_ACTION_3GPP),
    (&ACTION_NON_3GPP, &UPDATE_ACTION_NON_3GPP),
];

/// The kind and the ID of the rule that a Create IE makes.
pub(super) fn identify(rule: &Field) -> Option<(&'static RuleKind, u64)> {
    let kind = KINDS.iter().find(|kind| rule.def == &kind.create.def)?;
    Some((kind, rule.get(kind.id)?))
}

fn counterpart<'a>(rule: &Field, rules: &'a [Field]) -> Option<&'a Field> {
    let (kind, id) = identify(rule)?;
    rules.iter().find(|other| other.def == rule.def && other.get(kind.id) == Some(id))
}

/// The Remove, Create and Update IEs that lead from one set of Create IEs to another.
pub(super) fn difference(installed: &[Field], wanted: &[Field]) -> Vec<Field> {
    let gone = installed.iter().filter(|rule| counterpart(rule, wanted).is_none());
    let removals = gone.filter_map(identify).map(|(kind, id)| kind.remove.of(id));
    let others = wanted.iter().filter_map(|rule| match counterpart(rule, installed) {
        None => Some(rule.clone()),
        Some(old) => update(old, rule),
    });
    removals.chain(others).collect()
}

/// An update names what has changed; of a repeated IE, every instance (TS 29.244 7.5.4.2).
fn update(old: &Field, new: &Field) -> Option<Field> {
    let (kind, id) = identify(new)?;
    let has_changed = |member: &&Field| {
        let alike = |other: &&Field| other.def == member.def;
        !old.children.iter().filter(alike).eq(new.children.iter().filter(alike))
    };
    let members = new.children.iter().filter(has_changed).cloned().map(|member| {
        let renamed = UPDATED_GROUPS.iter().find(|(group, _)| member.def == &group.def);
        // An access that is new to a MAR is given as at its creation (TS 29.244 7.5.4.16).
        let renamed = renamed.filter(|(group, _)| new.def != &CREATE_MAR.def || old.has(group));
        Field { def: renamed.map_or(member.def, |(_, update)| &update.def), ..member }
    });
    // One that is gone is given with a null length.
    let gone = UPDATED_GROUPS
        .iter()
        .filter(|(group, _)| new.def == &CREATE_MAR.def && old.has(group) && !new.has(group));
    let members = members.chain(gone.map(|(_, update)| update.build()));
    let update = kind.update.build().with(kind.id, id).and_all(members);
    (update.children.len() > 1).then_some(update)
}

fn leg_rule_id(leg: &Leg, number: u64) -> u64 {
    leg.kind() as u64 * 100 + number
}

fn paired_id(leg: &Leg, number: u64, direction: Direction) -> u64 {
    leg_rule_id(leg, number * 2 - u64::from(direction == Direction::Uplink))
}

pub(super) fn uplink_pdr_id(leg: &Leg, rule: &Rule) -> u64 {
    paired_id(leg, rule.id, Direction::Uplink)
}

pub(super) fn downlink_far_id(leg: &Leg, qfi: u64) -> u64 {
    paired_id(leg, leg.tunnel_of(qfi), Direction::Downlink)
}

pub(super) fn qer_id(leg: &Leg, rule: &Rule) -> u64 {
    leg_rule_id(leg, rule.id)
}

impl Session {
    /// As Create IEs. TS 29.244 5.2 and TS 23.501 5.8.5.
    pub fn wanted_rules(&self) -> Vec<Field> {
        let ambr = CREATE_QER.build().with(&QER_ID, AMBR_QER).and_all(maximum(self.ambr));
        let mut rules = vec![ambr];
        for leg in self.legs().filter(|leg| leg.role != Role::Source) {
            rules.push(self.uplink_far(leg));
            for flow in self.flows.iter().filter(|flow| self.has_n4_rules(leg, flow)) {
                self.add_flow(&mut rules, leg, flow);
            }
        }
        for flow in self.flows.iter().filter(|flow| self.is_steered(flow)) {
            rules.extend(flow.rules.iter().filter_map(|rule| self.steered(flow, rule)).flatten());
        }
        rules.extend(self.charging.groups.iter().map(|group| {
            CREATE_URR
                .build()
                .with(&URR_ID, group.urr_id)
                .with(&VOLUM, true)
                .with(&VOLQU, group.quota.is_some())
                .maybe(&VOLUME_QUOTA, group.quota)
        }));
        rules
    }

    /// A leg that is being left, or that is prepared, is given no new flows.
    pub fn has_n4_rules(&self, leg: &Leg, flow: &Flow) -> bool {
        let is_in_use = leg.kind() == self.leg.kind()
            || self.second_leg().is_some_and(|second| second.kind() == leg.kind());
        self.carries(leg, flow) && (is_in_use || leg.bearer(flow.qfi).is_some())
    }

    /// TS 29.244 5.20.4.1: a flow with a guaranteed rate has no MAR.
    fn is_steered(&self, flow: &Flow) -> bool {
        self.atsss.is_some() && !flow.qos().is_gbr()
    }

    /// The one downlink PDR that a rule has for both accesses, with its QER and its MAR.
    fn steered(&self, flow: &Flow, rule: &Rule) -> Option<[Field; 3]> {
        let (id, mar) = (SHARED + rule.id, self.mar(flow, rule)?);
        let mut pdr = self.pdr(&self.leg, flow, rule, Direction::Downlink)?;
        pdr.remove(&FAR_ID);
        pdr.remove(&QER_ID);
        let pdr = pdr
            .with(&PDR_ID, SHARED + rule.id * 2)
            .with(&PRECEDENCE, rule.precedence.into())
            .and_all([id, AMBR_QER].map(|id| QER_ID.of(id)))
            .with(&MAR_ID, rule.id);
        Some([pdr, qer(&self.leg, flow, rule).with(&QER_ID, id).with(&QFI, flow.qfi), mar])
    }

    fn add_flow(&self, rules: &mut Vec<Field>, leg: &Leg, flow: &Flow) {
        // The guide prepares the downlink rules early only towards the S-GW (Table 4, step 11).
        let has_downlink =
            leg.role == Role::Serving || leg.role == Role::Target && leg.kind() == LegKind::S5;
        for rule in &flow.rules {
            rules.push(qer(leg, flow, rule));
            rules.extend(self.pdr(leg, flow, rule, Direction::Uplink));
            rules.extend(
                self.pdr(leg, flow, rule, Direction::Downlink)
                    .filter(|_| has_downlink && !self.is_steered(flow)),
            );
        }
        if has_downlink && leg.tunnel_of(flow.qfi) == flow.qfi {
            rules.push(downlink_far(leg, flow.qfi));
        }
    }

    /// `None` if the rule has no filter for this direction. An uplink PDR is kept even then, since
    /// the bearer's tunnel comes from it; the QER's gate closes it.
    fn pdr(&self, leg: &Leg, flow: &Flow, rule: &Rule, direction: Direction) -> Option<Field> {
        let is_uplink = direction == Direction::Uplink;
        let applies = applies_to(rule, direction);
        let filters =
            rule.packet_filters().filter(|filter| !applies || filter.applies_to(direction));
        let detection = if is_uplink { uplink_detection(leg, flow) } else { self.core_detection() };
        let detection = detection
            .and(ue_ip_address(self.ipv4().into_iter().chain(self.ipv6_prefix()), !is_uplink))
            .and_all(filters.map(|filter| SDF_FILTER.of(&filter.to_string())));
        let dormant = if !is_uplink && leg.role == Role::Target { DORMANT } else { 0 };
        let far = if is_uplink { DEFAULT_QFI } else { leg.tunnel_of(flow.qfi) };
        let urr = rule.rating_group.and_then(|group| self.charging.urr_id(group));
        let pdr = CREATE_PDR
            .build()
            .with(&PDR_ID, paired_id(leg, rule.id, direction))
            .with(&PRECEDENCE, u64::from(rule.precedence) + dormant)
            .and(detection)
            .maybe(&OUTER_HEADER_REMOVAL, is_uplink.then_some(outer_header_removal::GTPU_IPV4))
            .with(&FAR_ID, paired_id(leg, far, direction))
            .maybe(&URR_ID, urr)
            .and(QER_ID.of(qer_id(leg, rule)))
            .and_all((!flow.qos().is_gbr()).then(|| QER_ID.of(AMBR_QER)));
        (applies || is_uplink).then_some(pdr)
    }

    fn core_detection(&self) -> Field {
        PDI.build()
            .with(&SOURCE_INTERFACE, source_interface::CORE)
            .with(&NETWORK_INSTANCE, self.identity.dnn)
    }

    fn uplink_far(&self, leg: &Leg) -> Field {
        CREATE_FAR
            .build()
            .with(&FAR_ID, paired_id(leg, DEFAULT_QFI, Direction::Uplink))
            .with(&FORW, true)
            .with(&DESTINATION_INTERFACE, destination_interface::CORE)
            .with(&NETWORK_INSTANCE, self.identity.dnn)
    }
}

fn applies_to(rule: &Rule, direction: Direction) -> bool {
    rule.filters.is_empty() || rule.packet_filters().any(|filter| filter.applies_to(direction))
}

/// The UPF chooses each tunnel's F-TEID (TS 29.244 5.5.3).
fn uplink_detection(leg: &Leg, flow: &Flow) -> Field {
    let tunnel = match leg.uplink(flow.qfi) {
        Some(tunnel) => endpoint(&LOCAL_F_TEID, tunnel.teid, tunnel.address),
        None => LOCAL_F_TEID
            .build()
            .with(&CH, true)
            .with(&V4, true)
            .with(&CHOOSE_ID, leg.tunnel_of(flow.qfi)),
    };
    PDI.build()
        .with(&SOURCE_INTERFACE, source_interface::ACCESS)
        .and(tunnel)
        .maybe(&QFI, leg.kind().is_5gs().then_some(flow.qfi))
        .with(&SOURCE_INTERFACE_TYPE, interface(leg))
}

fn downlink_far(leg: &Leg, qfi: u64) -> Field {
    let far = CREATE_FAR.build().with(&FAR_ID, downlink_far_id(leg, qfi));
    match leg.downlink(qfi).filter(|_| leg.role == Role::Serving) {
        Some(tunnel) => far
            .with(&FORW, true)
            .with(&DESTINATION_INTERFACE, destination_interface::ACCESS)
            .and(outer_header(tunnel.teid, tunnel.address))
            .with(&DESTINATION_INTERFACE_TYPE, interface(leg)),
        None => far.with(&BUFF, true).with(&NOCP, leg.is_deactivated),
    }
}

fn qer(leg: &Leg, flow: &Flow, rule: &Rule) -> Field {
    let gate = |is_open| if is_open { gate::OPEN } else { gate::CLOSED };
    let BitRates { uplink, downlink } = rule.guaranteed;
    let guaranteed = GBR.build().with(&UL_GBR, uplink).with(&DL_GBR, downlink);
    CREATE_QER
        .build()
        .with(&QER_ID, qer_id(leg, rule))
        .with(&UL_GATE, gate(rule.uplink_open && applies_to(rule, Direction::Uplink)))
        .with(&DL_GATE, gate(rule.downlink_open))
        .and_all(maximum(rule.maximum))
        .and_all((rule.guaranteed != BitRates::default()).then_some(guaranteed))
        .maybe(&QFI, leg.kind().is_5gs().then_some(flow.qfi))
}

fn maximum(rates: BitRates) -> Option<Field> {
    let maximum = MBR.build().with(&UL_MBR, rates.uplink).with(&DL_MBR, rates.downlink);
    (rates != BitRates::default()).then_some(maximum)
}

fn interface(leg: &Leg) -> u64 {
    match leg.kind() {
        LegKind::Nr => interface_type::N3_3GPP,
        LegKind::N3iwf => interface_type::N3_UNTRUSTED,
        LegKind::S5 => interface_type::S5_S8_U,
        LegKind::S2b => interface_type::S2B_U,
    }
}
