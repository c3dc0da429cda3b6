//! File formats, link types, and files that are bad.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use handover_engine::export::pcapng;
use handover_engine::import::{Importer, MAX_BYTES, Selection};
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionBlock;
use pcap_file::pcapng::blocks::simple_packet::SimplePacketBlock;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::frames::*;
use super::{import, names, omitted, open};
use crate::support::run;

const HEARTBEAT: &str = "PFCP Heartbeat Request";

fn heartbeats(count: usize) -> Vec<Vec<u8>> {
    vec![udp(8805, &pfcp_heartbeat()); count]
}

fn gzip(file: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(file).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn reads_each_format_in_either_byte_order_even_a_byte_at_a_time() {
    let frames = heartbeats(2);
    let little = pcap(RAW_IP, &frames);
    let mut writer = PcapNgWriter::with_endianness(Vec::new(), pcap_file::Endianness::Big).unwrap();
    writer.write_pcapng_block(InterfaceDescriptionBlock::new(pcap_file::DataLink::RAW, 0)).unwrap();
    for frame in &frames {
        let block = SimplePacketBlock { original_len: frame.len() as u32, data: frame.into() };
        writer.write_pcapng_block(block).unwrap();
    }
    let files = [
        pcap_as(u32::to_be_bytes, [0xa1b2_3c4d, 0x0002_0004], RAW_IP, &frames),
        writer.into_inner(),
        gzip(&little),
        [gzip(&little[..50]), gzip(&little[50..])].concat(),
        little,
    ];
    for file in files {
        let mut importer = Importer::new("test", None).unwrap();
        let progress = file.chunks(1).map(|byte| importer.feed(byte).unwrap()).last().unwrap();
        assert_eq!((progress.bytes, progress.frames), (file.len() as u64, 2));
        let report = open(&file);
        assert_eq!(names(&report), [(1, HEARTBEAT), (2, HEARTBEAT)]);
        assert_eq!(report.trace.findings, []);
    }
}

#[test]
fn reads_each_link_type() {
    let macs = "020000000001 020000000002";
    let headers = [
        (1, format!("{macs} 0800")),
        (1, format!("{macs} 88a8 0064 8100 0065 0800")),
        (1, format!("{macs} 8847 00010040 00011140")),
        (0, "02000000".to_owned()),
        (108, "00000002".to_owned()),
        (113, "0000 0001 0006 0200000000010000 0800".to_owned()),
        (276, "0800 0000 00000001 0001 00 06 0200000000010000".to_owned()),
        (228, String::new()),
        (252, "000c 0004 69700000 0000 0000".to_owned()),
    ];
    for (link, header) in headers {
        let frame = [hex(&header), udp(8805, &pfcp_heartbeat())].concat();
        assert_eq!(names(&open(&pcap(link, &[frame]))), [(1, HEARTBEAT)], "{link}: {header}");
    }
}

#[test]
fn a_user_link_type_is_guessed_or_chosen() {
    let guessed = open(&pcap(150, &[pfcp_heartbeat()]));
    assert_eq!(names(&guessed), [(1, HEARTBEAT)]);
    assert!(guessed.trace.findings[0].text.contains("read as pfcp"));

    let unclear = pcap(147, &[hex("ffff")]);
    assert!(import(&unclear).err().unwrap().to_string().contains("choose their protocol"));
    let mut importer = Importer::new("test", None).unwrap();
    importer.read_user_links_as("ngap").unwrap();
    importer.feed(&unclear).unwrap();
    let report = importer.finish().unwrap().report(&Selection::default(), None).unwrap();
    assert!(report.to_string().contains("1 unreadable"), "{report}");
}

#[test]
fn a_cut_file_shows_what_came_before_and_says_so() {
    let file = pcap(RAW_IP, &heartbeats(3));
    let report = open(&file[..file.len() - 5]);
    assert_eq!(names(&report).len(), 2);
    assert!(report.trace.findings[0].text.contains("cut short"), "{report}");

    let zipped = gzip(&pcapng(&run("n3iwf-to-nr", &[]).0).unwrap());
    let report = open(&zipped[..zipped.len() / 2]);
    assert!(names(&report).len() > 10);
    assert!(report.trace.findings[0].text.contains("cut short"), "{report}");

    let damaged = open(&[file, vec![0xff; 40]].concat());
    assert_eq!(names(&damaged).len(), 3);
    assert!(damaged.trace.findings[0].text.contains("damaged at byte 204"), "{damaged}");
}

#[test]
fn refuses_what_it_cannot_read_and_says_why() {
    let refusal = |file: &[u8]| import(file).err().unwrap().to_string();
    assert!(refusal(&pcap(105, &heartbeats(1))).contains("link type 105 (IEEE802_11)"));
    assert!(refusal(b"").contains("empty"));
    assert!(refusal(b"just some text").contains("not a pcap or pcapng file"));
    assert!(refusal(&gzip(b"just some text")).contains("not a pcap or pcapng file"));
    let too_big = Importer::new("test", Some(MAX_BYTES + 1)).err().unwrap();
    assert!(too_big.hint.unwrap().contains("tshark -r"));
}

#[test]
fn heartbeats_are_hidden_at_first_and_ciphered_packets_are_counted() {
    let esp = ip(etherparse::IpNumber::ENCAPSULATING_SECURITY_PAYLOAD, &[1; 32]);
    let file = pcap(RAW_IP, &[heartbeats(2), vec![udp(5060, &sip("BYE")), esp]].concat());
    let report = import(&file).unwrap().report(&Selection::default(), None).unwrap();
    assert_eq!(names(&report), [(3, "BYE")]);
    assert_eq!((report.hidden_heartbeats, omitted(&report, "ESP")), (2, 1));
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let reference = run("n3iwf-to-nr", &[]).0;
    let file = pcapng(&reference).unwrap();
    let config = Config {
        cases: 12,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let damage = prop::collection::vec((0..file.len(), any::<u8>()), 1..60);
    let result = TestRunner::new(config).run(&damage, |damage| {
        let mut file = file.clone();
        damage.into_iter().for_each(|(at, byte)| file[at] = byte);
        if let Ok(capture) = import(&file) {
            let report = capture.into_report(&Selection::default(), Some(&reference)).unwrap();
            let lanes = report.trace.lanes.len();
            prop_assert!(report.trace.events.iter().all(|event| event.from.max(event.to) < lanes));
            prop_assert!(report.to_string().contains(" messages"));
        }
        Ok(())
    });
    result.unwrap();
}
