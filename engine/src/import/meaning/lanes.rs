//! One lane for each network function, from what all the messages say of their ends.

use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, SocketAddr};

use foldhash::HashMap;
use handover_wire::{Layer, Protocol};

use super::Role::{self, *};
use super::routes::{Guess, Route, USER_AGENT};
use crate::import::capture::Entry;
use crate::import::transport::Seen;
use crate::trace::Lane;

/// A route as it was taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Taken {
    protocol: &'static str,
    interface: &'static str,
    ends: [End; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct End {
    /// The port is 0 where it was chosen by chance.
    socket: SocketAddr,
    guess: Guess,
}

#[derive(Default)]
pub(super) struct Routes {
    taken: Vec<Taken>,
    numbers: HashMap<Taken, usize>,
    /// The identity that a base station gave when it set up its association.
    stations: BTreeMap<SocketAddr, Vec<u8>>,
}

/// A function at one address. Functions of one role there differ in the last member.
type Place = (Role, IpAddr, Vec<u8>);

/// The way that one message took.
pub(super) struct Way {
    taken: Taken,
    /// The sender and its identity, if it is a base station that sets up its association.
    station: Option<(SocketAddr, Vec<u8>)>,
}

impl Way {
    pub fn of(seen: Seen, route: Route, layers: &[Layer]) -> Way {
        let mut sockets = [seen.from, seen.to];
        if let Some(client) = route.client {
            sockets[usize::from(!client.is_sender)].set_port(client.port);
        }
        let ends = [(sockets[0], route.from), (sockets[1], route.to)];
        let outer = layers.first();
        let protocol: Option<&Protocol> = outer.map(|layer| layer.content.protocol());
        let taken = Taken {
            protocol: protocol.map_or("", |protocol| protocol.name),
            interface: route.interface,
            ends: ends.map(|(socket, guess)| End { socket, guess }),
        };
        let identity = outer.and_then(station_identity);
        Way { taken, station: identity.map(|identity| (seen.from, identity.to_vec())) }
    }
}

impl Routes {
    pub fn number(&mut self, Way { taken, station }: Way) -> usize {
        self.stations.extend(station);
        *self.numbers.entry(taken).or_insert_with(|| {
            self.taken.push(taken);
            self.taken.len() - 1
        })
    }

    /// Gives each event its lanes and its interface.
    pub fn finish(self, entries: &mut [Entry]) -> Vec<(Lane, Role)> {
        let roles = Evidence::default().decide(&self.taken);
        let place = |taken: &Taken, role: Role, socket: SocketAddr| -> Place {
            let by_port = || socket.port().to_be_bytes().to_vec();
            let apart = match (role, taken.protocol) {
                (Gnb | Enb, "ngap" | "s1ap") => {
                    self.stations.get(&socket).cloned().unwrap_or_else(by_port)
                }
                (Ue | Ims, "sip") | (Unknown, _) => by_port(),
                _ => Vec::new(),
            };
            (role, socket.ip(), apart)
        };
        let places: Vec<[Place; 2]> = (self.taken.iter().zip(&roles))
            .map(|(taken, roles)| {
                [0, 1].map(|end| place(taken, roles[end], taken.ends[end].socket))
            })
            .collect();
        let (lanes, lane_of) = gather(&self.taken, &places);
        let settled: Vec<_> = (self.taken.iter().zip(&roles).zip(&places))
            .map(|((taken, roles), places)| {
                let [from, to] =
                    places.each_ref().map(|place| lane_of.get(place).copied().unwrap_or(0));
                (from, to, interface(taken, *roles))
            })
            .collect();
        for Entry { event, .. } in entries {
            (event.from, event.to, event.interface) =
                settled.get(event.from).copied().unwrap_or_default();
        }
        lanes
    }
}

fn station_identity(layer: &Layer) -> Option<&[u8]> {
    let is_setup = matches!(layer.message.name(), "NGSetupRequest" | "S1SetupRequest");
    let mut ies = layer.message.children.iter().filter(|_| is_setup);
    let identity = ies.find(|ie| matches!(ie.def.name, "GlobalRANNodeID" | "Global-ENB-ID"))?;
    layer.bytes.get(identity.bits.start / 8..identity.bits.end.div_ceil(8))
}

fn interface(taken: &Taken, [from, to]: [Role; 2]) -> &'static str {
    match (taken.protocol, from.min(to), from.max(to)) {
        _ if !taken.interface.is_empty() => taken.interface,
        ("sip", Ue, _) => "Gm",
        ("sip", ..) => "Mw",
        ("pfcp", Sgw, _) => "Sxa",
        ("gtpv2", Mme, Mme) => "S10",
        // TS 23.501 4.2.7.
        ("http2", Amf, Ausf) => "N12",
        ("http2", Ausf, Udm) => "N13",
        ("http2", Amf, Amf) => "N14",
        ("http2", Amf, Pcf) => "N15",
        ("http2", Amf, Nssf) => "N22",
        ("http2", Udm, Udr) => "N35",
        ("http2", Pcf, Udr) => "N36",
        ("http2", _, Nrf) => "Nnrf",
        ("diameter", ..) if to == Pcrf || from == Pcrf => "",
        _ => from.node().zip(to.node()).map_or("", |(from, to)| from.interface(to, "")),
    }
}

/// The roles that are known so far, from the most exact place to the least.
#[derive(Default)]
struct Evidence {
    at_socket: BTreeSet<(SocketAddr, &'static str, Role)>,
    at_address: BTreeSet<(IpAddr, Role)>,
    anywhere: BTreeSet<Role>,
}

impl Evidence {
    /// First what is certain, then what has a few candidates, then what has none, such as a heartbeat.
    fn decide(mut self, routes: &[Taken]) -> Vec<[Role; 2]> {
        for taken in routes {
            for end in taken.ends {
                if let [role] = end.guess {
                    self.learn(taken, end, *role);
                }
            }
        }
        for taken in routes {
            for end in taken.ends.into_iter().filter(|end| end.guess == USER_AGENT) {
                self.learn(taken, end, self.choose(taken.protocol, end));
            }
        }
        let mut roles = vec![[Unknown; 2]; routes.len()];
        for has_candidates in [true, false] {
            for (taken, roles) in routes.iter().zip(&mut roles) {
                if taken.ends.iter().all(|end| !end.guess.is_empty()) == has_candidates {
                    *roles = self.choose_both(taken);
                    taken
                        .ends
                        .iter()
                        .zip(*roles)
                        .for_each(|(end, role)| self.learn(taken, *end, role));
                }
            }
        }
        roles
    }

    fn learn(&mut self, taken: &Taken, end: End, role: Role) {
        if role != Unknown {
            self.at_socket.insert((end.socket, taken.protocol, role));
            self.at_address.insert((end.socket.ip(), role));
            self.anywhere.insert(role);
        }
    }

    fn choose_both(&self, taken: &Taken) -> [Role; 2] {
        match (taken.protocol, taken.ends.map(|end| self.choose(taken.protocol, end))) {
            ("pfcp", [Sgw, Upf]) => [Sgw, SgwU],
            ("pfcp", [Upf, Sgw]) => [SgwU, Sgw],
            // No interface joins two S-GWs: the one of which less is known is the other kind of node.
            ("gtpv2", [Sgw, Sgw]) => taken.ends.map(|end| match end.guess {
                _ if self.at_address.contains(&(end.socket.ip(), Sgw)) => Sgw,
                [Sgw, other] | [other, ..] => *other,
                [] => Sgw,
            }),
            (_, roles) => roles,
        }
    }

    fn choose(&self, protocol: &'static str, End { socket, guess }: End) -> Role {
        let range = (socket, protocol, Ue)..=(socket, protocol, Ims);
        let here = || self.at_socket.range(range.clone()).map(|(.., role)| *role);
        let nearby =
            || self.at_address.range((socket.ip(), Ue)..=(socket.ip(), Ims)).map(|(_, role)| *role);
        // A client's port says nothing, and many functions may share its address.
        let is_telling = socket.port() != 0;
        let only_nearby = || nearby().next().filter(|_| nearby().count() == 1);
        let among = |known: &dyn Fn(Role) -> bool| guess.iter().copied().find(|role| known(*role));
        let chosen = match guess {
            // One socket is one function, even if it offers the services of two.
            [Ausf] if is_telling && here().any(|role| role == Udm) => Some(Udm),
            [role] => Some(*role),
            [] if protocol == "sip" => {
                here().next().or(Some(if nearby().any(|role| role == Ue) { Ue } else { Ims }))
            }
            [] => here().next().filter(|_| is_telling).or_else(only_nearby),
            [likeliest, ..] => among(&|role| is_telling && here().any(|known| known == role))
                .or_else(|| {
                    among(&|role| {
                        (protocol != "sip" || role == Ue) && nearby().any(|known| known == role)
                    })
                })
                .or_else(|| among(&|role| guess == [Epdg, N3iwf] && self.anywhere.contains(&role)))
                .or(Some(*likeliest)),
        };
        chosen.unwrap_or(Unknown)
    }
}

/// The lanes in order, and the lane of each place.
///
/// A function may use another address for each protocol. So the places of a role are one function,
/// unless two of them do the same job; then each address is a function of its own.
fn gather<'a>(
    routes: &[Taken],
    places: &'a [[Place; 2]],
) -> (Vec<(Lane, Role)>, BTreeMap<&'a Place, usize>) {
    let mut in_order: Vec<&Place> = Vec::new();
    let (mut known, mut working) = (BTreeSet::new(), BTreeSet::new());
    let mut jobs = BTreeMap::new();
    let mut rivalled = BTreeSet::from([Unknown]);
    for (taken, places) in routes.iter().zip(places) {
        for (end, place) in taken.ends.iter().zip(places) {
            if known.insert(place) {
                in_order.push(place);
            }
            // Packets on the user plane come from any address.
            let is_job = end.socket.port() != 0 && taken.protocol != "gtp";
            let job = (place.0, taken.protocol, taken.interface);
            let job = if taken.protocol == "http2" { (job.0, job.1, "") } else { job };
            working.extend(is_job.then_some(place));
            if is_job && *jobs.entry(job).or_insert(place) != place {
                rivalled.insert(place.0);
            }
        }
    }
    // A place that is only a client's, or is known by its address alone, joins one that came before.
    in_order.sort_by_key(|place @ (role, _, apart)| {
        (*role, !working.contains(place), apart.is_empty() && rivalled.contains(role))
    });
    let (mut lanes, mut lane_of) = (Vec::<(Lane, Role)>::new(), BTreeMap::new());
    let mut first_at = BTreeMap::new();
    let mut count = 0;
    for place @ (role, address, apart) in in_order {
        let is_new_role = lanes.last().is_none_or(|(_, last)| last != role);
        let shared = match rivalled.contains(role) {
            true => first_at.get(&(*role, *address)).copied().filter(|_| apart.is_empty()),
            false => lanes.len().checked_sub(1).filter(|_| !is_new_role),
        };
        let lane = shared.unwrap_or_else(|| {
            count = if is_new_role { 1 } else { count + 1 };
            let name =
                if count == 1 { role.name().into() } else { format!("{} {count}", role.name()) };
            let address = Some(*address).filter(|address| !address.is_unspecified());
            lanes.push((Lane { name, group: role.group(), address }, *role));
            lanes.len() - 1
        });
        first_at.entry((*role, *address)).or_insert(lane);
        lane_of.insert(place, lane);
    }
    (lanes, lane_of)
}
