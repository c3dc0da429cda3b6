//! The kinds of rule. A Create IE fills in a new one, and an Update IE changes what it names.

use std::net::IpAddr;

use handover_wire::pfcp::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie};

use crate::net::filter::{PacketFilter, host};
use crate::trace::Direction;

pub(super) struct RuleKind {
    pub name: &'static str,
    pub id: &'static Ie<u64>,
    pub create: &'static Ie<Parts>,
    pub update: &'static Ie<Parts>,
    pub remove: &'static Ie<u64>,
}

pub(super) static PDR: RuleKind = RuleKind {
    name: "PDR",
    id: &PDR_ID,
    create: &CREATE_PDR,
    update: &UPDATE_PDR,
    remove: &REMOVE_PDR,
};
pub(super) static FAR: RuleKind = RuleKind {
    name: "FAR",
    id: &FAR_ID,
    create: &CREATE_FAR,
    update: &UPDATE_FAR,
    remove: &REMOVE_FAR,
};
pub(super) static QER: RuleKind = RuleKind {
    name: "QER",
    id: &QER_ID,
    create: &CREATE_QER,
    update: &UPDATE_QER,
    remove: &REMOVE_QER,
};
pub(super) static URR: RuleKind = RuleKind {
    name: "URR",
    id: &URR_ID,
    create: &CREATE_URR,
    update: &UPDATE_URR,
    remove: &REMOVE_URR,
};

pub(super) static MAR: RuleKind = RuleKind {
    name: "MAR",
    id: &MAR_ID,
    create: &CREATE_MAR,
    update: &UPDATE_MAR,
    remove: &REMOVE_MAR,
};

/// Why a rule cannot be stored.
pub(super) struct Flaw {
    pub cause: u64,
    pub offending_ie: Option<u64>,
    pub clause: &'static str,
    /// It completes "PDR 3 ...".
    pub why: String,
}

impl Flaw {
    pub fn new(clause: &'static str, why: impl Into<String>) -> Self {
        let cause = cause::RULE_CREATION_MODIFICATION_FAILURE;
        Flaw { cause, offending_ie: None, clause, why: why.into() }
    }

    /// TS 29.244 7.6.6.
    pub fn missing<T>(cause: u64, group: &'static Ie<Parts>, ie: &'static Ie<T>) -> Self {
        let tag = group.def.member(&ie.def).and_then(|member| member.tag);
        Flaw {
            cause,
            offending_ie: tag.map(|tag| tag.id.into()),
            clause: "TS 29.244 7.6.6",
            why: format!("has no {}", ie.def.name),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Pdr {
    pub precedence: u64,
    pub pdi: Pdi,
    pub removes_gtp: bool,
    pub far: Option<u64>,
    pub mar: Option<u64>,
    pub qers: Vec<u64>,
    pub urrs: Vec<u64>,
}

/// The match fields. An empty list matches anything.
#[derive(Clone, Default)]
pub(super) struct Pdi {
    pub source_interface: u64,
    pub teid: Option<u64>,
    pub ue_addresses: Vec<UeAddress>,
    pub filters: Vec<PacketFilter>,
    pub qfis: Vec<u64>,
}

#[derive(Clone)]
pub(super) struct UeAddress {
    pub network: (IpAddr, u8),
    pub is_destination: bool,
}

impl Pdr {
    /// Leaves the F-TEID of a new PDI for the session to assign.
    pub fn apply(&mut self, ie: &Field) -> Result<(), Flaw> {
        if ie.def == &CREATE_PDR.def && !ie.has(&PRECEDENCE) {
            return Err(Flaw::missing(cause::MANDATORY_IE_MISSING, &CREATE_PDR, &PRECEDENCE));
        }
        if ie.def == &CREATE_PDR.def && !ie.has(&FAR_ID) && !ie.has(&MAR_ID) {
            return Err(Flaw::missing(cause::CONDITIONAL_IE_MISSING, &CREATE_PDR, &FAR_ID));
        }
        if let Some(pdi) = ie.find(&PDI) {
            self.pdi = Pdi::read(pdi)?;
        }
        if let Some(header) = ie.get(&OUTER_HEADER_REMOVAL) {
            use outer_header_removal::{GTPU_IP, GTPU_IPV4};
            self.removes_gtp = matches!(header, GTPU_IPV4 | GTPU_IP);
        }
        self.precedence = ie.get(&PRECEDENCE).unwrap_or(self.precedence);
        self.far = ie.get(&FAR_ID).or(self.far);
        self.mar = ie.get(&MAR_ID).or(self.mar);
        // An update that has any of these has the full list (TS 29.244 7.5.4.2).
        for (own, id) in [(&mut self.qers, &QER_ID), (&mut self.urrs, &URR_ID)] {
            if ie.has(id) {
                *own = ie.values(id);
            }
        }
        Ok(())
    }
}

impl Pdi {
    fn read(pdi: &Field) -> Result<Self, Flaw> {
        if let Some(application) = pdi.get(&APPLICATION_ID) {
            let why = format!("names application \"{application}\", for which there is no filter");
            // "Unknown Application ID" is for a partial acceptance only.
            return Err(Flaw::new("TS 29.244 8.2.1", why));
        }
        let filter = |sdf: &Field| {
            let rule = sdf.get(&FLOW_DESCRIPTION).ok_or("it has no Flow Description")?;
            PacketFilter::parse(&rule)
        };
        let filters: Result<_, String> = pdi.all(&SDF_FILTER).into_iter().map(filter).collect();
        let unusable = |why| {
            Flaw::new("TS 29.244 8.2.5", format!("has an SDF filter that cannot be used: {why}"))
        };
        Ok(Pdi {
            source_interface: pdi.get(&SOURCE_INTERFACE).unwrap_or_default(),
            teid: None,
            ue_addresses: pdi.all(&UE_IP_ADDRESS).into_iter().flat_map(ue_addresses).collect(),
            filters: filters.map_err(unusable)?,
            qfis: pdi.values(&QFI),
        })
    }
}

/// An IPv6 address stands for its /64 unless a length is given (TS 29.244 8.2.62).
fn ue_addresses(ie: &Field) -> impl Iterator<Item = UeAddress> {
    let prefix = ie.get(&IPV6_PREFIX_LENGTH).map_or(64, |length| length as u8);
    let is_destination = ie.is_set(&IS_DESTINATION);
    let v6 = ie.get(&IPV6_ADDRESS).map(|address| (address, prefix));
    let networks = ie.get(&IPV4_ADDRESS).map(host).into_iter().chain(v6);
    networks.map(move |network| UeAddress { network, is_destination })
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Action {
    #[default]
    Drop,
    Forward,
    Buffer,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Far {
    pub action: Action,
    /// NOCP: the SMF is to hear of the first packet that is buffered.
    pub notifies: bool,
    /// Its tunnel is an EPS bearer, whose packets have no QFI.
    pub is_to_eps: bool,
    pub destination_interface: Option<u64>,
    /// The TEID and the address of Outer Header Creation.
    pub tunnel: Option<(u64, IpAddr)>,
}

impl Far {
    pub fn apply(&mut self, ie: &Field) -> Result<(), Flaw> {
        if let Some(interface) = ie.get(&DESTINATION_INTERFACE_TYPE) {
            self.is_to_eps = matches!(interface, interface_type::S5_S8_U | interface_type::S2B_U);
        }
        if let Some(flags) = ie.find(&APPLY_ACTION) {
            self.notifies = flags.is_set(&NOCP);
            self.action = match [&DROP, &FORW, &BUFF].map(|flag| flags.is_set(flag)) {
                [true, false, false] => Action::Drop,
                [false, true, false] => Action::Forward,
                [false, false, true] => Action::Buffer,
                _ => {
                    let why = "does not set exactly one of DROP, FORW and BUFF";
                    return Err(Flaw::new("TS 29.244 8.2.26", why));
                }
            };
        }
        self.destination_interface = ie.get(&DESTINATION_INTERFACE).or(self.destination_interface);
        if let Some(header) = ie.find(&OUTER_HEADER_CREATION) {
            self.tunnel = endpoint_in(header);
        }
        if self.action != Action::Forward || self.destination_interface.is_some() {
            Ok(())
        } else if ie.def == &CREATE_FAR.def {
            Err(Flaw::missing(cause::CONDITIONAL_IE_MISSING, &CREATE_FAR, &FORWARDING_PARAMETERS))
        } else {
            Err(Flaw::new("TS 29.244 7.5.4.3", "is to forward, but has no Destination Interface"))
        }
    }
}

/// Pairs are uplink, then downlink.
#[derive(Clone, Default)]
pub(super) struct Qer {
    pub closed: (bool, bool),
    pub mbr_kbps: Option<(u64, u64)>,
    pub gbr_kbps: Option<(u64, u64)>,
    pub qfi: Option<u64>,
}

impl Qer {
    pub fn apply(&mut self, ie: &Field) {
        let pair = |up, down| ie.get::<u64>(up).zip(ie.get::<u64>(down));
        if let Some((up, down)) = pair(&UL_GATE, &DL_GATE) {
            self.closed = (up != gate::OPEN, down != gate::OPEN);
        }
        self.mbr_kbps = pair(&UL_MBR, &DL_MBR).or(self.mbr_kbps);
        self.gbr_kbps = pair(&UL_GBR, &DL_GBR).or(self.gbr_kbps);
        self.qfi = ie.get(&QFI).or(self.qfi);
    }
}

#[derive(Clone, Default)]
pub(super) struct Urr {
    pub measures_volume: bool,
    pub measures_duration: bool,
    pub volume_quota: Option<u64>,
    pub volume_threshold: Option<u64>,
    pub time_quota: Option<u64>,
    /// The time stamp of its creation, or of its last report.
    pub since: u64,
    pub reports: u64,
    /// The octets since then, uplink and downlink.
    pub volume: (u64, u64),
    /// The octets since its quota was given.
    spent: u64,
    /// The Reporting Triggers VOLQU and VOLTH.
    reports_at: (bool, bool),
}

impl Urr {
    pub fn apply(&mut self, ie: &Field) {
        if let Some(method) = ie.find(&MEASUREMENT_METHOD) {
            self.measures_volume = method.is_set(&VOLUM);
            self.measures_duration = method.is_set(&DURAT);
        }
        if let Some(triggers) = ie.find(&REPORTING_TRIGGERS) {
            self.reports_at = (triggers.is_set(&VOLQU), triggers.is_set(&VOLTH));
        }
        if let Some(quota) = ie.get(&VOLUME_QUOTA) {
            (self.volume_quota, self.spent) = (Some(quota), self.unreported());
        }
        self.volume_threshold = ie.get(&VOLUME_THRESHOLD).or(self.volume_threshold);
        self.time_quota = ie.get(&TIME_QUOTA).or(self.time_quota);
    }

    pub fn is_exhausted(&self) -> bool {
        self.volume_quota.is_some_and(|quota| self.spent >= quota) || self.time_quota == Some(0)
    }

    pub fn unreported(&self) -> u64 {
        self.volume.0 + self.volume.1
    }

    /// Gives the trigger of the report that the packet calls for, if any.
    pub fn count(&mut self, octets: u64, direction: Direction) -> Option<&'static Ie<bool>> {
        if !self.measures_volume {
            return None;
        }
        let (uplink, downlink) = &mut self.volume;
        *(if direction == Direction::Uplink { uplink } else { downlink }) += octets;
        self.spent += octets;
        let (at_quota, at_threshold) = self.reports_at;
        if at_quota && self.is_exhausted() {
            return Some(&VOLQU);
        }
        (at_threshold && self.volume_threshold.is_some_and(|limit| self.unreported() >= limit))
            .then_some(&VOLTH)
    }

    /// TS 29.244 5.2.2.3.1 would let the UPF leave out a null measurement. Modelling choice: it is sent.
    pub fn report(&mut self, id: u64, trigger: &'static Ie<bool>, now: u64) -> Field {
        let volumes = VOLUME_MEASUREMENT
            .of(self.unreported())
            .with(&UPLINK_VOLUME, self.volume.0)
            .with(&DOWNLINK_VOLUME, self.volume.1);
        let report = USAGE_REPORT
            .build()
            .with(&URR_ID, id)
            .with(&UR_SEQN, self.reports)
            .with(trigger, true)
            .with(&START_TIME, self.since)
            .with(&END_TIME, now)
            .and_all(self.measures_volume.then_some(volumes))
            .maybe(&DURATION_MEASUREMENT, self.measures_duration.then_some(0));
        (self.since, self.reports, self.volume) = (now, self.reports + 1, (0, 0));
        report
    }
}
