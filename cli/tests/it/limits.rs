//! Input past each limit of docs/limits.md, under caps on memory, stack and CPU time. The caps are
//! far above what a refusal takes: they only stop a runaway. The stack is as small as the page's.

use std::fs::{self, File};
use std::io::Write;
use std::process::Command;

use base64::Engine;
use handover_wire::{hex_text, parse_hex};

use crate::scratch;

const CAPS: &str = "ulimit -v 1000000; ulimit -s 1024; ulimit -t 60; exec \"$@\"";

/// Gives the input as the file `{}` and as standard input, and expects these words in the answer.
#[track_caller]
fn assert_answer(arguments: &[&str], input: impl AsRef<[u8]>, status: i32, words: &str) {
    let path = scratch(&format!("limit-{:?}", std::thread::current().id()));
    fs::write(&path, input).unwrap();
    let mut capped = Command::new("sh");
    capped.args(["-c", CAPS, "sh", env!("CARGO_BIN_EXE_handover")]);
    capped.args(arguments.iter().map(|argument| argument.replace("{}", &path)));
    let output = capped.stdin(File::open(&path).unwrap()).output().unwrap();
    let answer = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
    let is_expected = output.status.code() == Some(status) && answer.contains(words);
    assert!(is_expected, "{}, without \"{words}\": {answer:.600}", output.status);
}

#[track_caller]
fn assert_not_run(file: impl AsRef<[u8]>, words: &str) {
    assert_answer(&["run", "{}"], file, 2, words);
}

#[track_caller]
fn assert_not_opened(file: impl AsRef<[u8]>, words: &str) {
    assert_answer(&["open", "{}"], file, 2, words);
}

/// A YAML or JSON list, with each item's number in place of `#`.
fn list(item: &str, count: usize) -> String {
    let items: Vec<String> = (0..count).map(|nth| item.replace('#', &nth.to_string())).collect();
    format!("[{}]", items.join(", "))
}

/// A sound flow, with this value for one key of the top level or of the set-up.
fn flow(key: &str, value: &str) -> String {
    let text = "format: 1\nid: x\ntitle: x\nsource: {document: x}\nstimuli: [switch-on]\nsetup:\n  \
                nodes: [UE, gNB, AMF, UDM]\n  cells: [{name: x, access: nr, state: serving}]";
    let others = text.lines().filter(|line| !line.starts_with(&format!("{key}:")));
    format!("{}\n{key}: {value}\n", others.collect::<Vec<_>>().join("\n"))
}

#[test]
fn a_flow_file_that_is_too_big_or_too_deep() {
    assert_answer(&["run", "/dev/zero"], "", 2, "text is read up to 8 MiB");
    assert_not_run(flow("summary", &"x".repeat(1 << 20)), "at most 1024 KiB");
    assert_not_run("- ".repeat(100_000), "32 levels deep");
    assert_not_run(flow("summary", &"[".repeat(100_000)), "recursion limit");
    let level = |n: usize| format!("\nk{n}: &k{n} {}", list(&format!("*k{}", n - 1), 9));
    let aliases = format!("&k0 x{}", (1..20).map(level).collect::<String>());
    assert_not_run(flow("summary", &aliases), "at most 100000 values");
}

#[test]
fn a_flow_with_too_many_of_something() {
    let lists = [
        ("steps", "{id: s#, text: x, skipped: x}"),
        ("purposes", "{id: 1#, text: x}"),
        ("presets", "{id: p#, title: x}"),
        ("values", "Paging/x=1"),
    ];
    for (key, item) in lists {
        let words = format!("`{key}`\n  hint: there are 4001, and the limit is 4000");
        assert_not_run(flow(key, &list(item, 4001)), &words);
    }
    let cells = list("{name: c#, access: nr, state: off}", 33);
    assert_not_run(flow("  cells", &cells), "too many cells");
    let rules = format!("{{rules: {}}}", list("{id: r#, dnn: ims}", 513));
    assert_not_run(flow("  pcf", &rules), "there are 513, and the limit is 512");
    let rows = format!("[{{id: 1, text: x, expect: {}}}]", list("{note: x}", 2001));
    assert_not_run(flow("steps", &rows), "at most 2000 events");
    let connect = format!("[connect: {{dnn: {}}}]", "x".repeat(1025));
    assert_not_run(flow("stimuli", &connect), "too many characters");
}

#[test]
fn parameters_cannot_multiply_a_flow() {
    let parameters = list("p#: {about: x, values: [x], default: x}", 257);
    let parameters = format!("{{{}}}", &parameters[1..parameters.len() - 1]);
    assert_not_run(flow("parameters", &parameters), "too many parameters");
    let one = |values: &str, default: &str| {
        flow("parameters", &format!("{{p: {{about: x, values: {values}, default: {default}}}}}"))
    };
    assert_not_run(one(&list("v#", 2001), "v0"), "too many values of parameters");
    // Unchecked, this would grow to 1 GB.
    let long = "x".repeat(100_000);
    assert_not_run(one(&long, &long) + "errata: " + &list("$p", 10_000), "too many characters");
}

#[test]
fn a_scenario_or_a_link_that_holds_too_much() {
    let start = r#"{"format": 1, "kind": "scenario", "flow": "n3iwf-to-nr", "edits": "#;
    let edits = |count| format!("{start}{}}}", list(r#"{"drop": "Paging"}"#, count));
    assert_not_run(edits(201), "a run takes at most 200");
    assert_not_run(format!("{start}{}[]}}", " ".repeat(4 << 20)), "at most 4 MiB");
    assert_not_run(format!("{start}{}", "[".repeat(100_000)), "cut short");

    let deflated = miniz_oxide::deflate::compress_to_vec(&vec![b' '; (4 << 20) + 1], 1);
    let body = base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(deflated);
    let sum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(body.as_bytes());
    assert_answer(&["run", &format!("#s=1.{body}.{sum:08x}")], "", 2, "inflates past the limit");
}

#[test]
fn too_much_of_a_lesson_a_review_or_progress() {
    let tour = list("{step: 1, text: x}", 101);
    assert_not_run(flow("lesson", &format!("{{goal: x, tour: {tour}}}")), "too many stops");
    let scenario = |key: &str, items: String| {
        format!(r#"{{"format": 1, "kind": "scenario", "flow": "n3iwf-to-nr", "{key}": {items}}}"#)
    };
    let comment = r#"{"id": "1#-5d0c17aa", "at": {"step": "3"}, "kind": "agreed", "text": "x"}"#;
    assert_not_run(scenario("comments", list(comment, 2001)), "too many comments");
    assert_answer(&["lesson", "--progress", "{}"], " ".repeat((1 << 20) + 1), 2, "too big");
}

#[test]
fn hex_that_is_too_long_or_nests_too_deep() {
    let decode = |protocol, hex: String, status, words| {
        assert_answer(&["decode", protocol, "-"], hex, status, words);
    };
    decode("nas-5gs", "00".repeat((1 << 20) + 1), 2, "at most 1024 KiB");
    decode("nas-5gs", format!("0000  00  {}", "-  ".repeat(50_000)), 2, "nas-5gs");
    let json = hex_text(&b"[".repeat(10_000));
    decode("http2", format!("00000101040000000188002710000100000001{json}"), 2, "32 levels");

    // Failed-AVP in Failed-AVP, and UL NAS TRANSPORT in UL NAS TRANSPORT.
    let nested = |wrap: fn(usize) -> String| {
        (0..2000).fold(String::new(), |inner, _| wrap(inner.len() / 2) + &inner)
    };
    let groups = nested(|length| format!("0000011740{:06x}", length + 8));
    let header = "01003e94 00000118 00000000 00000001 00000001 ";
    decode("diameter", header.to_owned() + &groups, 2, "Failed-AVP: 0x00000117");
    decode("nas-5gs", nested(|length| format!("7e006701{length:04x}")), 0, "UL NAS TRANSPORT");
}

fn docx(xml: &str) -> Vec<u8> {
    let mut file = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut file);
    let (mut entry, config) = archive.new_file("word/document.xml").start().unwrap();
    let mut writer = config.wrap(&mut entry);
    writer.write_all(xml.as_bytes()).unwrap();
    let (_, descriptor) = writer.finish().unwrap();
    entry.finish(descriptor).unwrap();
    archive.finish().unwrap();
    file
}

#[test]
fn a_document_that_is_too_big_or_too_deep() {
    assert_answer(&["open", "/dev/zero"], "", 2, "up to 32 MiB, and text up to 8 MiB");
    assert_not_opened(docx(&"<a>".repeat(100_000)), "limit of 256 levels");
    assert_not_opened("x\n".repeat(500_001), "500000 paragraphs and cells");
    assert_not_opened(docx(&"<tc/>".repeat(500_001)), "500000 paragraphs and cells");
    let table = |rows: String| format!("St\tProcedure\tU - S\tMessage\tTP\tVerdict\n{rows}");
    let row = |text: &str| format!("1\t{text}\t-\t-\t-\t-\n");
    assert_not_opened(table(row("x").repeat(2001)), "2000 rows");
    assert_not_opened(table(row(&"x".repeat(1 << 20))), "1 MiB of text");
}

/// Of raw IP.
fn pcap(packets: impl Iterator<Item = Vec<u8>>) -> Vec<u8> {
    let mut file = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 0, 101].map(u32::to_le_bytes).concat();
    for packet in packets {
        file.extend(
            [0, 0, packet.len() as u32, packet.len() as u32].map(u32::to_le_bytes).concat(),
        );
        file.extend(packet);
    }
    file
}

fn tcp(client: u32, sequence: u32, payload: &[u8]) -> Vec<u8> {
    let mut packet = Vec::new();
    let ip = etherparse::PacketBuilder::ipv4(client.to_be_bytes(), [192, 0, 2, 1], 64);
    ip.tcp(50_000, 80, sequence, 1000).write(&mut packet, payload).unwrap();
    packet
}

#[test]
fn a_capture_that_is_too_big() {
    let path = scratch("sparse.pcap");
    fs::write(&path, pcap(std::iter::empty())).unwrap();
    File::options().write(true).open(&path).unwrap().set_len((512 << 20) + 1).unwrap();
    assert_answer(&["open", &path], "", 2, "over the limit of 512 MiB");
    fs::remove_file(path).unwrap();

    let record = [0, 0, (16 << 20) + 1, 0].map(u32::to_le_bytes).concat();
    let file = [pcap(std::iter::empty()), record].concat();
    assert_answer(&["open", "{}"], file, 0, "a frame's length is impossible");

    let section = parse_hex("0a0d0d0a 1c000000 4d3c2b1a 01000000 ffffffffffffffff 1c000000");
    let interface = parse_hex("01000000 14000000 65000000 00000000 14000000").unwrap();
    let file = [section.unwrap(), interface.repeat(65_537)].concat();
    assert_answer(&["open", "{}"], file, 0, "too many interfaces");

    let diameter = parse_hex("01400004 80000118 00000000 00000001 00000001 00000108 40000008");
    let file = pcap([tcp(1, 0, &diameter.unwrap())].into_iter());
    assert_answer(&["open", "{}"], file, 0, "messages past the size limit: 1");
}

/// RFC 7541 6.1: one octet stands for a header of 1 KB. Unchecked, these would take 1.2 GB.
#[test]
fn hpack_cannot_multiply_a_capture() {
    let headers = |block: &[u8]| {
        let frame = parse_hex(&format!("{:06x} 01 04 00000001", block.len())).unwrap();
        [&frame[..], block].concat()
    };
    let entry = headers(&[&[0x82, 0x41, 0x7f, 0x81, 0x07][..], &[b'x'; 1024]].concat());
    let stream = [entry, headers(&[0xbe; 200]).repeat(6000)].concat();
    let segments = stream.chunks(50_000).zip(0..).map(|(piece, nth)| tcp(1, nth * 50_000, piece));
    assert_answer(&["open", "{}"], pcap(segments), 0, "messages past the size limit");
}

/// The first connection is in the middle of a message when it is forgotten.
#[test]
fn the_quietest_connections_are_forgotten() {
    let (start, end) = (b"BYE sip:a SIP/2.0\r\n", b"Content-Length: 0\r\n\r\n");
    let others = (2..65_538).map(|client| tcp(client, 0, &[]));
    let packets = [tcp(1, 0, start)].into_iter().chain(others).chain([tcp(1, 19, end)]);
    assert_answer(&["open", "{}"], pcap(packets), 0, "was not captured: 1, from frame 1");
}
