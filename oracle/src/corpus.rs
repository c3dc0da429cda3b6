//! Real captures, which are not part of the repository: `HANDOVER_CORPUS` names their folder.

use std::io::Write;
use std::path::Path;

use handover_wire::parse_hex;

use super::tshark;

/// SBI runs on ports that Wireshark does not know, and one capture is bare NGAP.
const DECODE_AS: [&str; 4] = [
    "-d",
    "tcp.port==29500-29599,http2",
    "-o",
    r#"uat:user_dlts:"User 5 (DLT=152)","ngap","0","","0","""#,
];

pub struct Pdu {
    pub frame: u32,
    pub bytes: Vec<u8>,
}

/// What tshark prints for a capture of the corpus. Without the corpus: `None`, and a notice.
pub fn tshark(capture: &str, arguments: &[&str]) -> Option<String> {
    let Some(folder) = std::env::var_os("HANDOVER_CORPUS") else {
        // Written directly, since the test harness hides what `eprintln!` prints.
        _ = writeln!(std::io::stderr(), "skipped: {capture} needs HANDOVER_CORPUS");
        return None;
    };
    let path = Path::new(&folder).join("captures").join(capture);
    let file = std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    Some(tshark::run(file, &[&DECODE_AS, arguments].concat()))
}

/// Every PDU of a protocol as Wireshark delimits it, nested ones too, in the order of its tree.
pub fn pdus(capture: &str, protocol: &str) -> Option<Vec<Pdu>> {
    let json = tshark(capture, &["-Y", protocol, "-T", "json", "-x"])?;
    // Read by line, since the JSON repeats a key where a frame holds several PDUs.
    let raw_key = format!("\"{protocol}_raw\": [");
    let mut lines = json.lines().map(|line| line.trim().trim_end_matches(','));
    let (mut frame, mut pdus) = (0, Vec::new());
    while let Some(line) = lines.next() {
        if let Some(number) = line.strip_prefix("\"frame.number\": ") {
            frame = number.trim_matches('"').parse().unwrap();
        } else if line == raw_key {
            let bytes = parse_hex(lines.next().unwrap().trim_matches('"')).unwrap();
            pdus.push(Pdu { frame, bytes });
        }
    }
    assert!(!pdus.is_empty(), "tshark finds no {protocol} in {capture}");
    Some(pdus)
}
