//! Where the UE is, and which changes of it the PCF and the CHF can ask to hear of.

use std::fmt;

use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, gtpv2, sbi};

use super::leg::LegKind;
use super::named;
use crate::net::plan;

/// GTPv2-C and PFCP number the RAT types alike (TS 29.274 8.17, TS 29.244 8.2.186).
const RAT_TYPES: [(u64, u64); 8] = [
    (1, sbi::rat_type::UTRA),
    (2, sbi::rat_type::GERA),
    (gtpv2::rat_type::WLAN, sbi::rat_type::WLAN),
    (gtpv2::rat_type::EUTRAN, sbi::rat_type::EUTRA),
    (gtpv2::rat_type::VIRTUAL, sbi::rat_type::VIRTUAL),
    (8, sbi::rat_type::NBIOT),
    (9, sbi::rat_type::LTE_M),
    (gtpv2::rat_type::NR, sbi::rat_type::NR),
];

/// In the terms of the service-based interface.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Place {
    pub kind: LegKind,
    pub rat_type: Option<u64>,
    pub plmn: String,
    /// The members of a UserLocation.
    location: Vec<Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    AccessType,
    RatType,
    Plmn,
    ServingNode,
    TrackingArea,
    Cell,
    Location,
}

impl Place {
    pub fn new(kind: LegKind) -> Place {
        Place { kind, rat_type: None, plmn: plan::PLMN.to_owned(), location: Vec::new() }
    }

    /// Takes over what a request from the AMF says.
    pub fn with_sm_context(mut self, request: &Field) -> Place {
        self.rat_type = request.get(&sbi::RAT_TYPE).or(self.rat_type);
        self.plmn = request.find(&sbi::SERVING_NETWORK).and_then(sbi::plmn_of).unwrap_or(self.plmn);
        if let Some(location) = request.find(&sbi::UE_LOCATION) {
            self.location = location.children.clone();
        }
        self
    }

    /// Takes over what a request from the S-GW or the ePDG says.
    pub fn with_gtp(mut self, request: &Field) -> Place {
        if let Some(rat_type) = request.get(&gtpv2::RAT_TYPE) {
            self.rat_type = RAT_TYPES.iter().find(|(gtp, _)| *gtp == rat_type).map(|(_, sbi)| *sbi);
        }
        self.plmn = request.get(&gtpv2::SERVING_NETWORK).unwrap_or(self.plmn);
        if let Some(location) = eutra_location(request).or_else(|| wlan_location(request)) {
            self.location = vec![location];
        }
        self
    }

    pub fn pfcp_rat_type(&self) -> Option<u64> {
        RAT_TYPES.iter().find(|(_, sbi)| Some(*sbi) == self.rat_type).map(|(pfcp, _)| *pfcp)
    }

    pub fn location(&self, ie: &'static Ie<Parts>) -> Option<Field> {
        (!self.location.is_empty()).then(|| Field { children: self.location.clone(), ..ie.build() })
    }

    pub fn differs_from(&self, before: &Place, change: Change) -> bool {
        let differ_in = |ies: [&'static Ie<Parts>; 2]| {
            let [now, then] = [self, before].map(|place| {
                place.location.iter().find_map(|part| ies.iter().find_map(|ie| part.find(ie)))
            });
            now.is_some() && now != then
        };
        match change {
            Change::AccessType => self.kind.access_type() != before.kind.access_type(),
            Change::RatType => self.rat_type != before.rat_type,
            Change::Plmn => self.plmn != before.plmn,
            Change::ServingNode => self.kind.control_node() != before.kind.control_node(),
            Change::TrackingArea => differ_in([&sbi::TAI, &sbi::EPS_TAI]),
            Change::Cell => differ_in([&sbi::NCGI, &sbi::ECGI]),
            Change::Location => self.location != before.location,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let access = named(&sbi::ACCESS_TYPE, self.kind.access_type());
        let rat = self.rat_type.map_or("no RAT type".to_owned(), |rat| named(&sbi::RAT_TYPE, rat));
        write!(f, "{rat} ({access}, through the {})", self.kind.control_node().name())
    }
}

fn eutra_location(request: &Field) -> Option<Field> {
    let uli = request.find(&gtpv2::ULI)?;
    let (tai, ecgi) = (uli.find(&gtpv2::TAI)?, uli.find(&gtpv2::ECGI)?);
    let plmn = |identity: &Field| Some(sbi::plmn_id(&sbi::PLMN_ID, &identity.get(&gtpv2::PLMN)?));
    let tai = sbi::EPS_TAI.build().and(plmn(tai)?).with(&sbi::EPS_TAC, tai.get(&gtpv2::TAC)?);
    let ecgi = sbi::ECGI.build().and(plmn(ecgi)?).with(&sbi::EUTRA_CELL_ID, ecgi.get(&gtpv2::ECI)?);
    Some(sbi::EUTRA_LOCATION.build().and(tai).and(ecgi))
}

fn wlan_location(request: &Field) -> Option<Field> {
    let address = request.get(&gtpv2::UE_LOCAL_IP_ADDRESS)?;
    let family = if address.is_ipv4() { &sbi::UE_IPV4_ADDR } else { &sbi::UE_IPV6_ADDR };
    let port = request.get(&gtpv2::UE_UDP_PORT);
    Some(sbi::N3GA_LOCATION.build().with(family, address).maybe(&sbi::PORT_NUMBER, port))
}
