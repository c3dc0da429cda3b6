//! Writes the first inputs of each fuzz target, from our own runs and fixtures: `seeds FOLDER`.

#[path = "../../engine/tests/it/documents/forms.rs"]
pub mod forms;
#[path = "../../engine/tests/it/captures/frames.rs"]
pub mod frames;
#[path = "../../wire/tests/it/support/samples.rs"]
pub mod samples;

use std::collections::BTreeSet;
use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::{env, fs};

use etherparse::IpNumber;
use flate2::{Compression, write::GzEncoder};
use handover_engine::export::pcapng;
use handover_engine::{Flow, Scenario, Trace, WhatIf};
use handover_wire::PROTOCOLS;

use frames::{RAW_IP, conversation, hex, ip, pcap, pfcp_heartbeat, sip, udp};

type Seeds = Vec<Vec<u8>>;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("name a folder")?);
    let flows = Flow::all()?;
    let runs = flows.iter().map(|flow| flow.run(&WhatIf::default()));
    let runs = runs.collect::<Result<Vec<_>, _>>()?;
    let targets = [
        ("capture", [exports(&runs)?, transports()?].concat()),
        ("document", documents()),
        ("flow", flow_files(&flows)),
        ("scenario", scenarios(flows)?),
        ("wire", messages(&runs)),
    ];
    for (target, seeds) in targets {
        fs::create_dir_all(folder.join(target))?;
        for (number, seed) in seeds.iter().enumerate() {
            fs::write(folder.join(target).join(format!("seed-{number}")), seed)?;
        }
    }
    Ok(())
}

/// A few events to a file, since small inputs run fast; and only those with a new kind of message.
fn exports(runs: &[Trace]) -> Result<Seeds, handover_engine::Error> {
    let (mut seeds, mut seen) = (Vec::new(), BTreeSet::new());
    for run in runs {
        let mut part = run.clone();
        for events in run.events.chunks(3) {
            if events.iter().filter(|event| seen.insert(event.name())).count() > 0 {
                part.events = events.to_vec();
                seeds.push(pcapng(&part)?);
            }
        }
    }
    Ok(seeds)
}

/// What other programs write and our export does not.
fn transports() -> std::io::Result<Seeds> {
    let packet = udp(8805, &pfcp_heartbeat());
    let behind = |header: &str| [hex(header), packet.clone()].concat();
    let fragment = |flags: [u8; 2], piece: &[u8]| {
        let mut fragment = ip(IpNumber::UDP, piece);
        fragment[6..8].copy_from_slice(&flags);
        fragment
    };
    let sctp =
        |chunk: &str| ip(IpNumber::SCTP, &hex(&format!("960c960c 00000001 00000000{chunk}")));
    let packets = [
        vec![fragment([0, 1], &packet[28..]), fragment([0x20, 0], &packet[20..28])],
        vec![
            sctp("00020014 00000001 00000000 0000003c 00094003"),
            sctp("00010013 00000002 00000000 0000003c 00000000"),
        ],
        vec![udp(2152, &behind("34ff0034 00000001 00000085 01000900"))],
        vec![ip(IpNumber::GRE, &behind("20000800 00000001"))],
        vec![udp(4789, &behind("08000000 00000100 020000000001 020000000002 0800"))],
    ];
    let mut seeds: Seeds = packets.iter().map(|packets| pcap(RAW_IP, packets)).collect();
    let request = b"POST /nsmf-pdusession/v1/sm-contexts HTTP/1.1\r\nHost: smf\r\n\
                    Content-Type: application/json\r\nContent-Length: 2\r\n\r\n{}";
    let response =
        b"HTTP/1.1 404 Not Found\r\nTransfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n0\r\n\r\n";
    // The header blocks are those of RFC 7541 C.4.1 and C.4.2: Huffman codes and the dynamic table.
    let first = hex("000011 01 05 00000001 828684418cf1e3c2e5f23a6ba0ab90f4ff");
    let second = hex("00000c 01 05 00000003 828684be5886a8eb10649cbf");
    seeds.extend([
        conversation(&[(true, &request[..60]), (true, &request[60..]), (false, response)]),
        conversation(&[(true, &first), (true, &second)]),
        conversation(&[(true, &sip("INVITE")), (true, &sip("BYE"))]),
        pcap(1, &[behind("020000000001 020000000002 8100 0065 8847 00011140")]),
        pcap(113, &[behind("0000 0001 0006 0200000000010000 0800")]),
        pcap(150, &[pfcp_heartbeat()]),
    ]);
    let mut gzip = GzEncoder::new(Vec::new(), Compression::none());
    gzip.write_all(&pcap(RAW_IP, &[packet]))?;
    seeds.push(gzip.finish()?);
    Ok(seeds)
}

fn documents() -> Seeds {
    let texts =
        [forms::tab_separated, forms::cell_a_line, forms::bare_cell_a_line, forms::word_xml];
    let mut seeds: Seeds = texts.iter().map(|form| form(forms::CORRECT).into()).collect();
    let xml = forms::word_xml(forms::CORRECT);
    let tracked = xml.replace("<w:r>", "<w:ins><w:r>").replace("</w:r>", "</w:r></w:ins><w:del/>");
    let hex = ["{ 0x7e, 0x0, 0x44, 0x3 };", "0000   7e 00 44 03   ~.D.\n0004   61 62   ab\n"];
    seeds.extend([forms::docx(&xml), tracked.into()].into_iter().chain(hex.map(Vec::from)));
    seeds
}

/// Each flow whole, and without its step table, so that more changes fall on the set-up.
fn flow_files(flows: &[Flow]) -> Seeds {
    let cut =
        |flow: &Flow| Some(format!("{}\nsteps: []\n", flow.text.split_once("\npurposes:")?.0));
    let texts = flows.iter().flat_map(|flow| cut(flow).into_iter().chain([flow.text.clone()]));
    texts.map(Vec::from).collect()
}

fn scenarios(flows: Vec<Flow>) -> std::io::Result<Seeds> {
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/../engine/tests/fixtures/scenarios");
    let fixtures = fs::read_dir(fixtures)?.map(|entry| fs::read(entry?.path()));
    let mut seeds = fixtures.collect::<Result<Seeds, _>>()?;
    seeds
        .push(include_bytes!("../../engine/tests/fixtures/training/progress-format-1.json").into());
    for flow in flows.into_iter().map(Arc::new) {
        for preset in &flow.presets {
            let mut scenario = Scenario::new(flow.clone());
            scenario.changes.extend(&preset.what_if);
            let file = scenario.to_file();
            seeds.extend([file.replace("\"kind\": \"scenario\",", "").into(), file.into()]);
        }
    }
    Ok(seeds)
}

/// Every kind with all its IEs, and the messages of real runs, which carry one another.
fn messages(runs: &[Trace]) -> Seeds {
    const ANY_KIND: u8 = u8::MAX;
    let pdus = runs.iter().flat_map(|run| &run.events).filter_map(|event| event.pdu.as_ref());
    let (mut seeds, mut seen) = (Vec::new(), BTreeSet::new());
    let names = |pdu: &handover_engine::trace::Pdu| -> Vec<String> {
        pdu.layers.iter().map(|layer| layer.message.to_string()).collect()
    };
    let pdus: Vec<_> = pdus.filter(|pdu| seen.insert(names(pdu))).collect();
    for (number, protocol) in (0..).zip(PROTOCOLS) {
        for (nth, kind) in (0..ANY_KIND).zip(protocol.messages) {
            let full = samples::full(kind, 0).encode().unwrap_or_default();
            seeds.push([&[number, nth], &full[..]].concat());
        }
        let own = pdus.iter().filter(|pdu| pdu.layers[0].protocol == protocol.name);
        seeds.extend(own.map(|pdu| [&[number, ANY_KIND], &pdu.bytes[..]].concat()));
    }
    seeds
}
