//! Wireshark as an independent decoder.

use std::io::Write;
use std::process::{Command, Stdio};

/// A capture of exported PDUs (link type 252), each for the named dissector.
pub fn capture(pdus: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut file: Vec<u8> = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 0x4_0000, 252u32]
        .iter()
        .flat_map(|word| word.to_le_bytes())
        .collect();
    for (dissector, bytes) in pdus {
        let mut name = dissector.as_bytes().to_vec();
        name.resize(name.len().next_multiple_of(4), 0);
        let frame =
            [&[0, 12], &(name.len() as u16).to_be_bytes()[..], &name, &[0; 4], bytes].concat();
        file.extend(
            [0, 0, frame.len() as u32, frame.len() as u32]
                .iter()
                .flat_map(|word| word.to_le_bytes()),
        );
        file.extend(frame);
    }
    file
}

/// What tshark prints for a capture.
pub fn run(capture: Vec<u8>, arguments: &[&str]) -> String {
    let mut child = Command::new("tshark")
        .args([
            "-n",
            "-r",
            "-",
            "-o",
            "nas-5gs.null_decipher:TRUE",
            "-o",
            "nas-eps.null_decipher:TRUE",
        ])
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("tshark is needed: `cargo xtask test` installs it");
    let mut stdin = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || stdin.write_all(&capture));
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "tshark failed: {}", String::from_utf8_lossy(&output.stderr));
    writer.join().unwrap().unwrap();
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// A PDU, and the values expected in Wireshark's fields.
pub type Case<'a> = (Vec<u8>, &'a [(&'a str, &'a str)]);

/// Asserts that tshark finds nothing malformed, and reads these values from each PDU's fields.
/// A field that occurs more than once has its values joined by commas.
pub fn assert_reads(dissector: &str, cases: &[Case]) {
    let mut names = vec!["_ws.malformed"];
    names.extend(cases.iter().flat_map(|(_, expected)| expected.iter().map(|(name, _)| *name)));
    names.sort_unstable();
    names.dedup();
    let arguments: Vec<&str> =
        ["-T", "fields"].into_iter().chain(names.iter().flat_map(|name| ["-e", name])).collect();
    let pdus: Vec<_> = cases.iter().map(|(bytes, _)| (dissector, bytes.clone())).collect();
    let output = run(capture(&pdus), &arguments);
    assert_eq!(output.lines().count(), cases.len());
    for (index, (line, (_, expected))) in output.lines().zip(cases).enumerate() {
        for (name, value) in [("_ws.malformed", "")].iter().chain(*expected) {
            let read = line.split('\t').nth(names.binary_search(name).unwrap()).unwrap();
            assert!(
                read == *value,
                "{name} is \"{read}\", not \"{value}\":\n{}",
                run(capture(&pdus[index..=index]), &["-V"])
            );
        }
    }
}
