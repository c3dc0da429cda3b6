//! What a capture holds that does not become a message. It is counted, so that nothing vanishes unsaid.

use std::collections::BTreeMap;
use std::fmt;

use pcap_file::DataLink;
use serde::Serialize;

/// Link types whose meaning the user defines.
pub(super) const USER_LINKS: std::ops::RangeInclusive<u32> = 147..=162;
/// Some reasons hold a name or a number from the file, so there could be any number of them.
const MAX_REASONS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    Link(u32),
    Esp,
    Tls,
    SnapLength,
    BadHeader,
    Fragments,
    TcpGap,
    Unframed,
    Oversized,
    Retransmission,
    UserPlane,
    GtpV1,
    OtherHttp,
    SctpPayload(u32),
    Dissector(String),
    TooMany,
    TooMuch,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Reason::Link(link) => return write!(f, "frames of {}", link_name(*link)),
            Reason::SctpPayload(id) => return write!(f, "SCTP messages of payload protocol {id}"),
            Reason::Dissector(name) => return write!(f, "exported PDUs for \"{name}\""),
            Reason::Esp => "ciphered ESP packets",
            Reason::Tls => "ciphered TLS segments",
            Reason::SnapLength => "frames cut short by the snap length",
            Reason::BadHeader => "frames with a damaged link, IP or transport header",
            Reason::Fragments => "IP or SCTP messages that lack a fragment",
            Reason::TcpGap => "gaps in TCP streams",
            Reason::Unframed => "pieces of a message whose start or end was not captured",
            Reason::Oversized => "messages past the size limit",
            Reason::Retransmission => "SCTP and TCP retransmissions",
            Reason::UserPlane => "GTP-U user packets other than SIP",
            Reason::GtpV1 => "GTPv1-C messages",
            Reason::OtherHttp => "HTTP messages that are not SBI",
            Reason::TooMany => "messages past the limit on their number",
            Reason::TooMuch => "messages past the limit on their total size",
        })
    }
}

pub(super) fn link_name(link: u32) -> String {
    match DataLink::from(link) {
        DataLink::Unknown(_) => format!("link type {link}"),
        known => format!("link type {link} ({known:?})"),
    }
}

/// One kind of thing that was not read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Omission {
    /// In the plural, such as "ciphered ESP packets".
    pub what: String,
    pub count: u64,
    pub first_frame: u64,
}

#[derive(Default)]
pub(super) struct Omissions(BTreeMap<Reason, (u64, u64)>);

impl Omissions {
    pub fn add(&mut self, reason: Reason, frame: u64) {
        let is_open_ended =
            matches!(reason, Reason::Link(_) | Reason::SctpPayload(_) | Reason::Dissector(_));
        if !is_open_ended || self.0.len() < MAX_REASONS || self.0.contains_key(&reason) {
            let (count, first) = self.0.entry(reason).or_insert((0, frame));
            (*count, *first) = (*count + 1, frame.min(*first));
        }
    }

    /// The link types that were not read, with the number of frames of each.
    pub fn links(&self) -> impl Iterator<Item = (u32, u64)> {
        self.0.iter().filter_map(|(reason, (count, _))| match reason {
            Reason::Link(link) => Some((*link, *count)),
            _ => None,
        })
    }

    pub fn list(&self) -> Vec<Omission> {
        let omission = |(reason, &(count, first_frame)): (&Reason, _)| Omission {
            what: reason.to_string(),
            count,
            first_frame,
        };
        self.0.iter().map(omission).collect()
    }
}
