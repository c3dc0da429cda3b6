//! The one store of PDU sessions and PDN connections: a handover turns either into the other.

use std::fmt;
use std::net::{IpAddr, Ipv6Addr};

use handover_wire::nas::eps_qos::{BitRates, EpsQos};
use handover_wire::nas::tft::{FilterComponents, TftFilter};

use super::Path;
use super::multi_access::{MultiAccess, leg_of};
use crate::net::held;
use crate::sim::{Audit, Connect, HeldSession, NodeId, PdnType};
use crate::trace::Table;

/// TS 24.007 11.2.3.1b.
pub(super) const SESSION_IDS: std::ops::RangeInclusive<u64> = 1..=15;

#[derive(Default)]
pub(super) struct Sessions(Vec<Session>);

#[derive(Clone, Debug)]
pub(super) struct Session {
    /// The PDU session ID. A UE without N1 mode keeps it to itself.
    pub id: u64,
    pub dnn: String,
    /// What to ask for: the application's wish at first, then what the network gave.
    pub pdn_type: PdnType,
    /// What carries it; `None` until it is first established. A request for one that has a path is a handover.
    pub path: Option<Path>,
    pub grant: Grant,
    pub multi_access: Option<MultiAccess>,
}

/// What the network gave the session on its present path.
#[derive(Clone, Debug, Default)]
pub(super) struct Grant {
    /// IPv4 first. See [`ipv6_address`].
    pub addresses: Vec<IpAddr>,
    pub slice: Option<Slice>,
    pub p_cscf: Vec<IpAddr>,
    pub ambr: Option<BitRates>,
    /// In 5GS, what the mapped EPS bearer contexts give for EPS.
    pub apn_ambr: Option<BitRates>,
    pub rules: Vec<QosRule>,
    pub flows: Vec<QosFlow>,
    /// Over E-UTRA its EPS bearers, the default one first; in 5GS the mapped EPS bearer contexts.
    pub bearers: Vec<Bearer>,
}

/// An S-NSSAI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slice {
    pub sst: u64,
    pub sd: Option<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct QosRule {
    pub id: u64,
    pub is_default: bool,
    pub precedence: u64,
    pub qfi: u64,
    pub filters: Vec<RuleFilter>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RuleFilter {
    pub id: u64,
    pub direction: u64,
    pub components: FilterComponents,
}

#[derive(Clone, Debug, Default)]
pub(super) struct QosFlow {
    pub qfi: u64,
    pub five_qi: Option<u64>,
    pub guaranteed: Option<BitRates>,
    pub ebi: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bearer {
    pub ebi: u64,
    pub qos: EpsQos,
    /// Its TFT.
    pub filters: Vec<TftFilter>,
}

/// The address that goes with the interface identifier that NAS gives. Modelling choice: there are no
/// router advertisements, and the network numbers each /64 after the identifier's low 16 bits.
pub(super) fn ipv6_address(interface_identifier: u64) -> IpAddr {
    let prefix = 0x2001_0db8_0000_0000 | interface_identifier & 0xffff;
    Ipv6Addr::from_bits(u128::from(prefix) << 64 | u128::from(interface_identifier)).into()
}

impl Sessions {
    /// Adds a session that is not established yet, under the lowest free ID.
    pub fn create(&mut self, dnn: &str, pdn_type: PdnType) -> Option<u64> {
        let id = SESSION_IDS.into_iter().find(|id| self.get(*id).is_none())?;
        let dnn = dnn.to_owned();
        let grant = Grant::default();
        self.0.push(Session { id, dnn, pdn_type, path: None, grant, multi_access: None });
        Some(id)
    }

    pub fn get(&self, id: u64) -> Option<&Session> {
        self.iter().find(|session| session.id == id)
    }

    pub fn get_mut(&mut self, id: u64) -> Option<&mut Session> {
        self.0.iter_mut().find(|session| session.id == id)
    }

    pub fn to(&self, dnn: &str) -> Option<&Session> {
        self.iter().find(|session| session.dnn.eq_ignore_ascii_case(dnn))
    }

    pub fn with_address(&self, address: IpAddr) -> Option<&Session> {
        self.iter().find(|session| session.grant.addresses.contains(&address))
    }

    /// Oldest first.
    pub fn iter(&self) -> impl Iterator<Item = &Session> {
        self.0.iter()
    }

    pub fn on(&self, path: Path) -> impl Iterator<Item = &Session> {
        self.iter().filter(move |session| session.is_on(path))
    }

    pub fn ids_on(&self, path: Path) -> Vec<u64> {
        self.on(path).map(|session| session.id).collect()
    }

    /// The PDN connection over E-UTRA that has this EPS bearer.
    pub fn with_bearer(&self, ebi: u64) -> Option<&Session> {
        self.on(Path::Eutra).find(|session| session.grant.bearers.iter().any(|b| b.ebi == ebi))
    }

    pub fn remove(&mut self, id: u64) {
        self.0.retain(|session| session.id != id);
    }

    pub fn tables(&self) -> Vec<Table> {
        let sessions = self.iter().map(|session| {
            let grant = &session.grant;
            [
                session.id.to_string(),
                session.dnn.clone(),
                match session.path {
                    Some(_) => Table::cell(session.paths().map(Path::name)),
                    None => "being set up".to_owned(),
                },
                session.pdn_type.name().to_owned(),
                Table::cell(&grant.addresses),
                Table::cell(grant.slice),
                Table::cell(grant.ambr.map(rates)),
            ]
        });
        let rules = self.rows(
            |grant| &grant.rules,
            |id, rule| {
                let default = if rule.is_default { " (default)" } else { "" };
                [
                    format!("{id}/{}{default}", rule.id),
                    rule.precedence.to_string(),
                    rule.qfi.to_string(),
                    Table::cell(rule.filters.iter().map(|filter| filter.id)),
                ]
            },
        );
        let flows = self.rows(
            |grant| &grant.flows,
            |id, flow| {
                [
                    format!("{id}/{}", flow.qfi),
                    Table::cell(flow.five_qi),
                    Table::cell(flow.guaranteed.map(rates)),
                    Table::cell(flow.ebi),
                ]
            },
        );
        let bearers = self.rows(
            |grant| &grant.bearers,
            |id, bearer| {
                [
                    bearer.ebi.to_string(),
                    id.to_string(),
                    bearer.qos.qci.to_string(),
                    Table::cell(bearer.filters.iter().map(|filter| filter.id)),
                ]
            },
        );
        vec![
            Table::new(
                "Sessions",
                &["ID", "DNN", "Over", "Type", "Address", "S-NSSAI", "AMBR"],
                sessions,
            ),
            Table::new(
                "QoS rules",
                &["Session/rule", "Precedence", "QFI", "Packet filters"],
                rules,
            ),
            Table::new("QoS flows", &["Session/QFI", "5QI", "GFBR", "EBI"], flows),
            Table::new("EPS bearers", &["EBI", "Session", "QCI", "Packet filters"], bearers),
        ]
    }

    fn rows<T, Row>(&self, items: fn(&Grant) -> &Vec<T>, row: fn(u64, &T) -> Row) -> Vec<Row> {
        self.iter()
            .flat_map(|session| items(&session.grant).iter().map(|item| row(session.id, item)))
            .collect()
    }

    pub fn audit(&self, audit: &mut Audit) {
        for session in self.iter().filter(|session| session.path.is_some()) {
            for path in session.paths() {
                audit.shares(NodeId::Smf, held::session(&session.dnn, path.access()));
            }
            if session.multi_access.is_some() {
                audit.steered.extend(&session.grant.addresses);
            }
            let (dnn, addresses) = (session.dnn.clone(), session.grant.addresses.clone());
            audit.sessions.push(HeldSession { dnn, addresses });
        }
    }
}

impl Grant {
    /// The mapped EPS bearer context of a QoS flow.
    pub fn bearer_of(&self, qfi: u64) -> Option<&Bearer> {
        let ebi = self.flows.iter().find(|flow| flow.qfi == qfi)?.ebi?;
        self.bearers.iter().find(|bearer| bearer.ebi == ebi)
    }

    pub fn default_qfi(&self) -> Option<u64> {
        Some(self.rules.iter().find(|rule| rule.is_default)?.qfi)
    }

    /// The mapped context that becomes the default bearer (TS 24.501 6.1.4.1).
    pub fn default_bearer(&self) -> Option<&Bearer> {
        self.bearer_of(self.default_qfi()?)
    }
}

impl Session {
    /// One for each leg.
    pub fn paths(&self) -> impl Iterator<Item = Path> + use<> {
        self.path.into_iter().chain(self.multi_access.as_ref().and_then(|legs| legs.second))
    }

    pub fn is_on(&self, path: Path) -> bool {
        self.paths().any(|own| own == path)
    }

    pub fn is_for_ims(&self) -> bool {
        self.dnn.eq_ignore_ascii_case("ims")
    }

    /// The wish that opens such a session anew.
    pub fn again(&self, path: Path) -> Connect {
        Connect {
            dnn: self.dnn.clone(),
            pdn_type: self.pdn_type,
            access: Some(path.access()),
            multi_access: self.multi_access.is_some(),
        }
    }

    /// Ends the leg on this path. With the last leg goes all that was granted.
    pub fn leave(&mut self, path: Path) {
        self.path = self.paths().find(|own| *own != path);
        self.multi_access.iter_mut().for_each(|legs| legs.second = None);
        if self.path.is_none() {
            self.grant = Grant::default();
        } else if path == Path::Eutra {
            self.grant.bearers.clear();
        }
    }

    /// Takes what a network has granted, beside an MA PDU session's leg on the other access. The
    /// slice outlives a path that does not name one.
    pub fn establish(&mut self, path: Path, mut grant: Grant) {
        let has = |family: fn(&IpAddr) -> bool| grant.addresses.iter().any(family);
        self.pdn_type = match (has(IpAddr::is_ipv4), has(IpAddr::is_ipv6)) {
            (true, true) => PdnType::Ipv4v6,
            (true, false) => PdnType::Ipv4,
            (false, true) => PdnType::Ipv6,
            (false, false) => self.pdn_type,
        };
        self.multi_access.take_if(|_| path == Path::Epdg);
        let other = self.paths().find(|own| leg_of(*own) != leg_of(path));
        let old = std::mem::take(&mut self.grant);
        self.path = Some(path);
        if let (Some(legs), Some(other)) = (&mut self.multi_access, other) {
            (self.path, legs.second) = (Some(other), Some(path));
            // QoS rules serve the leg in 5GS, and bearers the one in EPS.
            if path == Path::Eutra {
                (grant.rules, grant.flows, grant.ambr) = (old.rules, old.flows, old.ambr);
            } else if other == Path::Eutra {
                grant.bearers = old.bearers;
            }
        }
        self.grant = Grant { slice: grant.slice.or(old.slice), ..grant };
    }
}

pub(super) fn rates(rates: BitRates) -> String {
    format!("{} kbit/s up, {} down", rates.uplink, rates.downlink)
}

impl fmt::Display for Slice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "SST {}", self.sst)?;
        self.sd.map_or(Ok(()), |sd| write!(f, " SD {sd:#08x}"))
    }
}
