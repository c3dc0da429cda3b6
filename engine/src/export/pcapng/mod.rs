//! A trace as a capture that Wireshark opens. docs/wireshark.md describes the framing.

mod framing;

use std::borrow::Cow;
use std::net::IpAddr;
use std::time::Duration;

use pcap_file::DataLink;
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::{EnhancedPacketBlock, EnhancedPacketOption};
use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionBlock;
use pcap_file::pcapng::blocks::name_resolution::{
    Ipv4Record, Ipv6Record, NameResolutionBlock, Record,
};
use pcap_file::pcapng::blocks::opt_common::CommonOption;
use pcap_file::pcapng::blocks::section_header::{SectionHeaderBlock, SectionHeaderOption};

use crate::error::Error;
use crate::sim::ORIGIN_UNIX_MS;
use crate::trace::{Event, Fate, Phase, Trace};
use framing::{Frame, Framer, NAS_TCP_PORT};

const SNAP_LENGTH: u32 = 0x4_0000;

pub fn pcapng(trace: &Trace) -> Result<Vec<u8>, Error> {
    write(trace).map_err(|error| Error::new(format!("the capture cannot be written: {error}")))
}

fn write(trace: &Trace) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let comment = format!(
        "{}\nRead it with: tshark {}",
        trace.title,
        tshark_options(trace).iter().map(|word| format!("'{word}'")).collect::<Vec<_>>().join(" ")
    );
    let options = vec![
        SectionHeaderOption::UserApplication("Handover Explorer".into()),
        SectionHeaderOption::Common(CommonOption::Comment(comment.into())),
    ];
    let section = SectionHeaderBlock {
        endianness: pcap_file::Endianness::Little,
        options,
        ..SectionHeaderBlock::default()
    };
    let mut writer = PcapNgWriter::with_section_header(Vec::new(), section)?;
    for link in [DataLink::RAW, DataLink::WIRESHARK_UPPER_PDU] {
        writer.write_pcapng_block(InterfaceDescriptionBlock::new(link, SNAP_LENGTH))?;
    }
    let mut framer = Framer::new(trace);
    let frames: Vec<_> = trace
        .events
        .iter()
        .map(|event| Ok((event, framer.frames(event)?)))
        .collect::<Result<_, String>>()?;
    let names = framer.names().map(|(address, name)| match address {
        IpAddr::V4(ip_addr) => Record::Ipv4(Ipv4Record { ip_addr, names: vec![name.into()] }),
        IpAddr::V6(ip_addr) => Record::Ipv6(Ipv6Record { ip_addr, names: vec![name.into()] }),
    });
    writer.write_pcapng_block(NameResolutionBlock {
        records: names.collect(),
        options: Vec::new(),
    })?;
    for (event, frames) in frames {
        // Any frames before the last open the connection that it needs.
        let last = frames.len().saturating_sub(1);
        for (index, frame) in frames.into_iter().enumerate() {
            let (interface_id, data) = match frame {
                Frame::Ip(data) => (0, data),
                Frame::ExportedPdu(data) => (1, data),
            };
            let comment = comment_on(event).filter(|_| index == last);
            writer.write_pcapng_block(EnhancedPacketBlock {
                interface_id,
                timestamp: Duration::from_millis(ORIGIN_UNIX_MS.saturating_add(event.time_ms)),
                original_len: data.len() as u32,
                data: Cow::Owned(data),
                options: comment
                    .map(|text| EnhancedPacketOption::Common(CommonOption::Comment(text.into())))
                    .into_iter()
                    .collect(),
            })?;
        }
    }
    Ok(writer.into_inner())
}

fn comment_on(event: &Event) -> Option<String> {
    let remarks = [
        (event.phase == Phase::Preamble).then(|| "Preamble".to_owned()),
        (!event.step_label.is_empty()).then(|| format!("Step {}", event.step_label)),
        match event.fate {
            Fate::Dropped => Some("Dropped: never arrived".to_owned()),
            Fate::Lost => Some("Lost: never arrived".to_owned()),
            Fate::Delivered => (!event.edits.is_empty()).then(|| "Edited".to_owned()),
        },
    ];
    remarks.into_iter().flatten().reduce(|all, next| format!("{all}. {next}"))
}

/// The arguments with which tshark or Wireshark reads all of this trace's capture.
pub fn tshark_options(trace: &Trace) -> Vec<String> {
    let mut options: Vec<String> = ["-N", "nd"].map(str::to_owned).into();
    let mut add = |flag: &str, value: String| {
        if !options.contains(&value) {
            options.extend([flag.to_owned(), value]);
        }
    };
    for pdu in trace.events.iter().filter_map(|event| event.pdu.as_ref()) {
        for layer in pdu.layers.iter().filter(|layer| layer.protocol.starts_with("nas-")) {
            add("-o", format!("{}.null_decipher:TRUE", layer.protocol));
        }
        match (pdu.content.protocol().name, pdu.bytes.get(..8), pdu.bytes.get(8..16)) {
            ("nas-5gs", ..) => add("-d", format!("tcp.port=={NAS_TCP_PORT},nas-5gs")),
            ("isakmp", Some(initiator), Some(responder)) if responder != [0; 8] => {
                let [initiator, responder] = [initiator, responder].map(handover_wire::hex_text);
                let algorithms =
                    r#",,"NULL [RFC2410]",,,"ANY 128-bits of Authentication [No Checking]""#;
                add(
                    "-o",
                    format!("uat:ikev2_decryption_table:{initiator},{responder},{algorithms}"),
                );
            }
            _ => {}
        }
    }
    options
}
