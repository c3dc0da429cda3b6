//! The one audio stream of a call, in an offer or an answer (RFC 3264).

use std::net::SocketAddr;

use handover_wire::sip::*;
use handover_wire::{Field, Message};

/// Those that both ends have, best first.
pub(crate) const CODECS: [&str; 2] = ["AMR-WB/16000/1", "AMR/8000/1"];

#[derive(Clone)]
pub(crate) struct Audio {
    /// Where its writer receives RTP. RTCP is on the next port.
    pub socket: SocketAddr,
    /// Payload types with their encodings, those in [`CODECS`] only.
    pub formats: Vec<(String, &'static str)>,
    pub kbps: Option<u64>,
    /// What RTCP's senders and receivers may use, in bit/s.
    pub rtcp: [Option<u64>; 2],
    /// The status of its writer's access, and of the other end's.
    pub local: Option<Precondition>,
    pub remote: Option<Precondition>,
}

/// Resources that are wanted in both directions.
pub(crate) fn precondition(segment: Segment, strength: Strength, is_met: bool) -> Precondition {
    let current = if is_met { Direction::SendRecv } else { Direction::None };
    Precondition { segment, current, strength, desired: Direction::SendRecv, confirm: None }
}

impl Audio {
    /// The rates are for AMR-WB's highest mode with its headers, every 20 ms.
    pub fn new(socket: SocketAddr, formats: Vec<(String, &'static str)>) -> Audio {
        let kbps = Some(if socket.is_ipv4() { 41 } else { 49 });
        Audio { socket, formats, kbps, rtcp: [Some(600), Some(2000)], local: None, remote: None }
    }

    /// The error says why the stream cannot be used.
    pub fn read(message: &Message) -> Result<Audio, &'static str> {
        let sdp = message.find(&SDP).ok_or("it has no SDP")?;
        let is_audio = |media: &&Field| media.get(&MEDIA_TYPE).is_some_and(|kind| kind == "audio");
        let media = sdp.all(&MEDIA).into_iter().find(is_audio).ok_or("it has no audio stream")?;
        if media.get(&MEDIA_PROTOCOL).is_none_or(|protocol| protocol != "RTP/AVP") {
            return Err("its audio stream is not RTP/AVP");
        }
        let port = media.get(&MEDIA_PORT).filter(|port| *port != 0).ok_or("its audio port is 0")?;
        let address = media_address(sdp, media).ok_or("it has no connection address")?;
        let known = |payload: &str| {
            let named = encoding(media, payload)?.to_ascii_uppercase();
            let is_it = |codec: &&str| **codec == named || codec.strip_suffix("/1") == Some(&named);
            Some((payload.to_owned(), CODECS.into_iter().find(is_it)?))
        };
        let listed = media.get(&MEDIA_FORMATS).unwrap_or_default();
        let formats: Vec<_> = listed.split_whitespace().filter_map(known).collect();
        if formats.is_empty() {
            return Err("it has neither AMR-WB nor AMR");
        }
        Ok(Audio {
            socket: SocketAddr::new(address, port as u16),
            formats,
            kbps: media.get(&BANDWIDTH_AS),
            rtcp: [media.get(&BANDWIDTH_RS), media.get(&BANDWIDTH_RR)],
            local: Precondition::read(media, Segment::Local),
            remote: Precondition::read(media, Segment::Remote),
        })
    }

    /// `version` rises with each description that one end sends.
    pub fn describe(&self, version: u64) -> Field {
        let payloads: Vec<&str> = self.formats.iter().map(|(payload, _)| &**payload).collect();
        let maps = self.formats.iter().flat_map(|(payload, codec)| {
            let parameters = format!("{payload} mode-change-capability=2;max-red=0");
            [RTPMAP.of(&format!("{payload} {codec}")), FMTP.of(&parameters)]
        });
        let [senders, receivers] = self.rtcp;
        let port = self.socket.port().into();
        let stream = media("audio", port, "RTP/AVP", &payloads.join(" "))
            .maybe(&BANDWIDTH_AS, self.kbps)
            .maybe(&BANDWIDTH_RS, senders)
            .maybe(&BANDWIDTH_RR, receivers)
            .and_all(maps)
            .with(&PTIME, 20)
            .with(&MAXPTIME, 240)
            .and_all(self.local.into_iter().chain(self.remote).flat_map(Precondition::lines))
            .and(ATTRIBUTE.of("sendrecv"));
        session(self.socket.ip(), 1, version).and(stream)
    }

    /// Whether its writer still waits for resources without which there is to be no call.
    pub fn is_waiting(&self) -> bool {
        self.local.is_some_and(|own| own.strength == Strength::Mandatory && !own.is_met())
    }

    pub fn codec(&self) -> &'static str {
        self.formats.first().map_or("", |(_, codec)| codec)
    }
}
