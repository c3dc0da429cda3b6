//! Packet filters, in each of the forms that they take between the PCF and the UE.

use std::fmt;
use std::net::IpAddr;

use handover_wire::nas::tft::{FilterComponents, RULE_FILTER_CONTENTS, TftFilter, tft_direction};
use handover_wire::sbi::{self, flow_direction};
use handover_wire::{Field, nas5gs};

use crate::sim::Packet;
use crate::trace::Direction;

type Network = (IpAddr, u8);
type Ports = (u16, u16);

const DIRECTIONS: [(u64, u64); 3] = [
    (flow_direction::DOWNLINK, tft_direction::DOWNLINK),
    (flow_direction::UPLINK, tft_direction::UPLINK),
    (flow_direction::BIDIRECTIONAL, tft_direction::BIDIRECTIONAL),
];

/// Prints as an IPFilterRule (RFC 6733 4.3.1), which is written as for a downlink packet whatever
/// its direction (TS 29.244 5.2.1A.2A).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PacketFilter {
    /// One of [`tft_direction`]. QoS rules number their directions alike.
    pub direction: u64,
    pub components: FilterComponents,
}

impl PacketFilter {
    pub fn bidirectional(components: FilterComponents) -> Self {
        PacketFilter { direction: tft_direction::BIDIRECTIONAL, components }
    }

    /// From a flow description. TS 29.212 5.4.2 allows only "permit out", with no options and no "!".
    pub fn parse(rule: &str) -> Result<Self, String> {
        let words: Vec<&str> = rule.split_whitespace().collect();
        let ["permit", "out", protocol, "from", ends @ ..] = words.as_slice() else {
            return Err("it does not begin \"permit out PROTOCOL from\"".to_owned());
        };
        let mut ends = ends.splitn(2, |word| *word == "to");
        let (remote, remote_ports) = end(ends.next().unwrap_or_default())?;
        let (local, local_ports) = end(ends.next().ok_or("it has no \"to\"")?)?;
        let protocol = match *protocol {
            "ip" => None,
            number => Some(number.parse().map_err(|_| format!("\"{number}\" is no protocol"))?),
        };
        let components = FilterComponents { remote, local, protocol, remote_ports, local_ports };
        Ok(Self::bidirectional(components))
    }

    /// From an item of a PCC rule's flowInfos. One without a direction applies to both.
    pub fn from_flow_information(flow: &Field) -> Result<Self, String> {
        let rule = flow.get(&sbi::FLOW_DESCRIPTION).ok_or("it has no flowDescription")?;
        let named = flow.get(&sbi::FLOW_DIRECTION);
        let known = DIRECTIONS.into_iter().find(|(flow, _)| Some(*flow) == named);
        let direction = known.map_or(tft_direction::BIDIRECTIONAL, |(_, tft)| tft);
        Ok(PacketFilter { direction, ..Self::parse(&rule)? })
    }

    pub fn flow_information(&self) -> Field {
        let known = DIRECTIONS.into_iter().find(|(_, tft)| *tft == self.direction);
        sbi::FLOW_INFORMATION
            .build()
            .with(&sbi::FLOW_DESCRIPTION, &self.to_string())
            .maybe(&sbi::FLOW_DIRECTION, known.map(|(flow, _)| flow))
    }

    pub fn in_tft(&self, id: u8, precedence: u8) -> TftFilter {
        TftFilter { id, direction: self.direction, precedence, components: self.components }
    }

    /// A packet filter of a QoS rule.
    pub fn in_qos_rule(&self, id: u64) -> Field {
        nas5gs::PACKET_FILTER
            .build()
            .with(&nas5gs::FILTER_ID, id)
            .with(&nas5gs::FILTER_DIRECTION, self.direction)
            .and(self.components.field(&RULE_FILTER_CONTENTS))
    }

    /// A filter from before Release 7, which has no direction, is for the downlink.
    pub fn applies_to(&self, direction: Direction) -> bool {
        match self.direction {
            tft_direction::BIDIRECTIONAL => true,
            tft_direction::UPLINK => direction == Direction::Uplink,
            _ => direction == Direction::Downlink,
        }
    }

    pub fn matches(&self, packet: &Packet, direction: Direction) -> bool {
        let source = (packet.source, packet.source_port);
        let destination = (packet.destination, packet.destination_port);
        let (remote, local) = match direction {
            Direction::Downlink => (source, destination),
            Direction::Uplink => (destination, source),
        };
        let admits = |network: Option<Network>, ports: Option<Ports>, (address, port)| {
            network.is_none_or(|network| in_network(network, address))
                && ports.is_none_or(|(low, high)| (low..=high).contains(&port))
        };
        let filter = &self.components;
        self.applies_to(direction)
            && filter.protocol.is_none_or(|protocol| protocol == packet.protocol)
            && admits(filter.remote, filter.remote_ports, remote)
            && admits(filter.local, filter.local_ports, local)
    }
}

impl From<&TftFilter> for PacketFilter {
    fn from(filter: &TftFilter) -> Self {
        PacketFilter { direction: filter.direction, components: filter.components }
    }
}

impl fmt::Display for PacketFilter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let filter = &self.components;
        let protocol = filter.protocol.map_or("ip".to_owned(), |number| number.to_string());
        let remote = end_text(filter.remote, filter.remote_ports, "any");
        let local = end_text(filter.local, filter.local_ports, "assigned");
        write!(f, "permit out {protocol} from {remote} to {local}")
    }
}

pub(crate) fn in_network((network, prefix): Network, address: IpAddr) -> bool {
    let common = match (network, address) {
        (IpAddr::V4(a), IpAddr::V4(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
        (IpAddr::V6(a), IpAddr::V6(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
        _ => return false,
    };
    common >= prefix.into()
}

/// The network that holds this address alone.
pub(crate) fn host(address: IpAddr) -> Network {
    (address, if address.is_ipv4() { 32 } else { 128 })
}

fn end(words: &[&str]) -> Result<(Option<Network>, Option<Ports>), String> {
    let (address, range) = match words {
        [address] => (*address, None),
        [address, range] => (*address, Some(*range)),
        _ => return Err("each end takes an address, and at most one port or range".to_owned()),
    };
    let network = match address {
        "any" | "assigned" => None,
        _ => Some(network(address).ok_or_else(|| format!("\"{address}\" is no address"))?),
    };
    let ports = range.map(|range| ports(range).ok_or_else(|| format!("\"{range}\" is no port")));
    Ok((network, ports.transpose()?))
}

fn network(text: &str) -> Option<Network> {
    let Some((address, prefix)) = text.split_once('/') else { return text.parse().ok().map(host) };
    let (address, longest) = host(address.parse().ok()?);
    Some((address, prefix.parse().ok().filter(|prefix| *prefix <= longest)?))
}

fn ports(text: &str) -> Option<Ports> {
    let (low, high) = text.split_once('-').unwrap_or((text, text));
    Some((low.parse().ok()?, high.parse().ok()?)).filter(|(low, high)| low <= high)
}

fn end_text(network: Option<Network>, ports: Option<Ports>, unrestricted: &str) -> String {
    let address = match network {
        None => unrestricted.to_owned(),
        Some(network @ (address, _)) if network == host(address) => address.to_string(),
        Some((address, prefix)) => format!("{address}/{prefix}"),
    };
    match ports {
        None => address,
        Some((low, high)) if low == high => format!("{address} {low}"),
        Some((low, high)) => format!("{address} {low}-{high}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_is_written_as_it_was_read() {
        for rule in [
            "permit out ip from any to assigned",
            "permit out 17 from 203.0.113.0/24 5000-5009 to 10.45.0.1 6000",
            "permit out 6 from 2001:db8::1 443 to 2001:db8:0:1::/64",
        ] {
            assert_eq!(PacketFilter::parse(rule).unwrap().to_string(), rule);
        }
    }

    #[test]
    fn a_rule_outside_the_grammar_is_refused_with_the_reason() {
        for (rule, reason) in [
            ("deny out ip from any to any", "permit out"),
            ("permit out 256 from any to any", "\"256\" is no protocol"),
            ("permit out ip from any", "no \"to\""),
            ("permit out ip from 10.0.0.0/33 to any", "is no address"),
            ("permit out ip from !10.0.0.1 to any", "is no address"),
            ("permit out 17 from any 9-1 to any", "\"9-1\" is no port"),
            ("permit out 17 from any to any 7 frag", "at most one port"),
        ] {
            assert!(PacketFilter::parse(rule).unwrap_err().contains(reason), "{rule}");
        }
    }

    #[test]
    fn the_ends_are_swapped_for_the_uplink() {
        let matches = |rule, direction| {
            let packet = Packet::probe([10, 45, 0, 1].into(), direction);
            PacketFilter::parse(rule).unwrap().matches(&packet, direction)
        };
        for direction in [Direction::Downlink, Direction::Uplink] {
            assert!(matches("permit out 17 from 203.0.113.0/24 7 to 10.45.0.1", direction));
            assert!(!matches("permit out 17 from 10.45.0.1 to 203.0.113.0/24 7", direction));
            assert!(!matches("permit out 6 from any to assigned", direction));
            assert!(!matches("permit out ip from 2001:db8::/32 to assigned", direction));
        }
    }
}
