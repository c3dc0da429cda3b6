//! Test cases read from Word: their forms, the rules, and the alignment with a run.

mod corpus;
pub mod forms;

use handover_engine::diagram::{Diagram, View};
use handover_engine::document::{MAX_BYTES, Options, TestCase};
use handover_engine::trace::Origin;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support;
use forms::{CORRECT, bare_cell_a_line, cell_a_line, docx, row, run, tab_separated, word_xml, zip};

fn open(file: impl AsRef<[u8]>) -> TestCase {
    TestCase::read(file.as_ref(), &Options::default(), None).unwrap()
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    TestCase::read(file.as_ref(), &Options::default(), None).unwrap_err().to_string()
}

fn ids(case: &TestCase) -> String {
    let labels = case.trace.steps.iter().map(|step| step.rows[0].label.as_str());
    labels.collect::<Vec<_>>().join(" ")
}

/// Each finding, as "step: text", holds the text in its place.
#[track_caller]
fn assert_findings(case: &TestCase, expected: &[&str]) {
    let findings = case.trace.findings.iter();
    let found: Vec<String> = findings
        .map(|one| format!("{}: {}", one.step.as_deref().unwrap_or(""), one.text))
        .collect();
    let agree = found.iter().zip(expected).all(|(found, expected)| found.contains(expected));
    assert!(agree && found.len() == expected.len(), "{found:#?} is not {expected:#?}");
}

fn replaced(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replace(from, to)
}

#[test]
fn a_correct_test_case_is_drawn_and_has_no_finding() {
    let case = open(cell_a_line(CORRECT));
    let trace = &case.trace;
    assert_findings(&case, &[]);
    assert_eq!(trace.title, "9.9.1 Session moves from Wi-Fi to NR (as written, not executed)");
    assert_eq!((trace.origin, ids(&case).as_str()), (Origin::Document, "1 2-4 - 1 5 6 7a1"));
    assert_eq!(trace.steps[0].text, "The SS sets: - the WLAN cell off");
    let threads: Vec<bool> = trace.steps.iter().map(|step| step.thread.is_some()).collect();
    assert_eq!(threads, [false, false, false, true, false, false, false]);
    let (request, accept) = (&trace.events[4], &trace.events[5]);
    assert_eq!([request.from, request.to, accept.from, accept.to], [0, 1, 1, 0]);
    assert!(request.carries("UL NAS TRANSPORT") && request.pdu.is_none());
    assert_eq!(request.name(), "PDU SESSION ESTABLISHMENT REQUEST");
    assert_eq!((case.purposes[0].id, &case.purposes[0].steps), (1, &vec!["5".to_owned()]));
    let values: Vec<_> = case.contents[0].rows.iter().map(|row| (&*row.ie, &*row.value)).collect();
    assert_eq!(values, [("Request type", "'010'B"), ("S-NSSAI", ""), ("SST", "'00000001'B")]);
    assert_eq!(Diagram::new(trace, &View::default(), 800.0).events().count(), 7);
    assert!(case.to_string().contains("|<----|  DL NAS TRANSPORT + PDU SESSION"), "{case}");
}

#[test]
fn every_form_gives_the_same_result() {
    let expected = open(cell_a_line(CORRECT)).to_json();
    assert_eq!(open(docx(&word_xml(CORRECT))).to_json(), expected);
    for text in [cell_a_line(CORRECT), tab_separated(CORRECT), bare_cell_a_line(CORRECT)] {
        let curly = text.replace("'010'", "‘010’").replace("\"same\"", "“same”");
        let windows_1252 = curly.chars().map(|c| match c {
            '‘' => 0x91,
            '’' => 0x92,
            '“' => 0x93,
            '”' => 0x94,
            _ => u8::try_from(c).unwrap(),
        });
        let variants: [Vec<u8>; _] = [
            text.clone().into(),
            format!("\u{feff}{text}").into(),
            format!("\u{feff}{curly}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows_1252.collect(),
            [curly.as_bytes(), b"\xa0"].concat(),
            text.replace('\n', "\r\n").into(),
            text.replace(' ', "\u{a0}").into(),
            text.replace('-', "–").into(),
            text.replace("-->", "→").replace("<--", "←").into(),
            text.replace("-->", "\u{f0e0}").replace("<--", "<—").into(),
            text.lines().map(|line| format!("{}\n", line.trim_end())).collect::<String>().into(),
            format!("Notes for the meeting\n\n{text}").into(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(open(variant).to_json(), expected, "variant {index} of\n{text}");
        }
    }
    let loose = replaced(CORRECT, "\n6|", "\n|||||\n\n6|");
    let loose = replaced(&loose, "behaviour\n", "behaviour\nA title above the table\n\n");
    for file in [cell_a_line(&loose).into(), tab_separated(&loose).into(), docx(&word_xml(&loose))]
    {
        assert_eq!(open(file).to_json(), expected);
    }
}

#[test]
fn each_rule_finds_its_fault_and_nothing_else() {
    let faults: [(&str, &str, &[&str]); _] = [
        ("\n6|", "\n3|", &["3: out of order: it comes after step 5"]),
        ("\n6|", "\n5|", &["5: out of order: it comes after step 5"]),
        ("\n6|", "\n46|", &["46: two step numbers have run together; by the count it is 6"]),
        ("\n2-4|", "\n12-34|", &["run together; by the count it is 2-4"]),
        ("\n6|", "\nsix|", &["six: this is not a step number"]),
        ("5 to 7", "5 to 8", &["2-4: the range 2-4 has 3 steps, but it cites 4"]),
        ("Table 9.9.1.3.3-1:", "Table 9.9.1.3.2-2:", &["9.9.1.3.2-2: duplicate table number"]),
        ("(step 5,", "(step 6,", &["names UL NAS TRANSPORT, but step 6 sends DL NAS TRANSPORT"]),
        ("(step 5,", "(step 9,", &["there is no step 9"]),
        ("|1|P", "|2|P", &["Test purpose 1: no step checks it", "2, which is not stated"]),
        ("Check: Does", "Does", &["5: it has the verdict P, but no \"Check:\""]),
        ("MeasurementReport", "MeasurmentReport", &["the nearest known is \"MeasurementReport\""]),
        ("MeasurementReport", "Greeting", &["7a1: unknown message \"Greeting\""]),
        (
            "Request type|",
            "Reqest type|",
            &["IE \"Reqest type\"; the nearest known is \"Request type"],
        ),
        ("Request type|", "Colour|", &["unknown IE \"Colour\""]),
        ("'010'B", "'10010'B", &["'10010'B is too wide for Request type, which has 4 bits"]),
        ("'00000001'B", "'1FF'H", &["'1FF'H is too wide for SST, which has 8 bits"]),
        ("'00000001'B", "256", &["256 is too wide for SST"]),
        ("'00000001'B", "255", &[]),
        ("NR RRC: MeasurementReport", "ACK", &[]),
        ("TRANSPORT (step 5", "TRANSPORT for Cell 1 (step 5", &[]),
        ("5 to 7", "5 to 9a2", &[]),
        ("\n7a1|", "\n6A|", &[]),
    ];
    for (from, to, expected) in faults {
        assert_findings(&open(tab_separated(&replaced(CORRECT, from, to))), expected);
    }
}

#[test]
fn tracked_changes_are_applied_or_left_out() {
    let last = row("7a1|IF it has measured THEN the UE reports.|-->|NR RRC: MeasurementReport|-|-");
    let marked =
        |cells, mark| row(cells).replacen('>', &format!("><w:trPr><w:{mark}/></w:trPr>"), 1);
    let rows = marked("8|Gone.||||", "del") + &marked("9|New.||||", "ins");
    let xml = replaced(&word_xml(CORRECT), &last, &format!("{last}{rows}"));
    let renumbered =
        format!("<w:del><w:r><w:delText>5A</w:delText></w:r></w:del><w:ins>{}</w:ins>", run("6"));
    let xml = replaced(&xml, &run("6"), &renumbered);
    // A paragraph mark that is deleted joins two paragraphs.
    let joined = format!(
        "<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{}</w:p><w:p>{}",
        run("The SS acc"),
        run("epts.")
    );
    let file = docx(&replaced(&xml, &run("The SS accepts."), &joined));
    let mut options = Options::default();
    options.before_changes = true;
    let (after, before) = (open(&file), TestCase::read(&file, &options, None).unwrap());
    assert_eq!([ids(&after), ids(&before)], ["1 2-4 - 1 5 6 7a1 9", "1 2-4 - 1 5 5A 7a1 8"]);
    let texts = [&after, &before].map(|case| case.trace.steps[5].text.as_str());
    assert_eq!(texts, ["The SS accepts.", "The SS acc epts."]);
    assert!(after.has_tracked_changes && !after.before_changes && before.before_changes);
}

#[test]
fn merged_cells_keep_their_columns() {
    let check = "5|Check: Does the UE ask for its session?|-->|5GMM: UL NAS TRANSPORT¶5GSM: PDU SESSION ESTABLISHMENT REQUEST|1|P";
    let across = row("5|Check: it asks.|1|P").replace(
        &format!("</w:tcPr><w:p>{}", run("Check: it asks.")),
        &format!("<w:gridSpan w:val=\"3\"/></w:tcPr><w:p>{}", run("Check: it asks.")),
    );
    let down = row("||-->|5GMM: UL NAS TRANSPORT||").replacen("<w:tcPr>", "<w:tcPr><w:vMerge/>", 2);
    let case = open(docx(&replaced(&word_xml(CORRECT), &row(check), &(across + &down))));
    let step = &case.trace.steps[4];
    assert_eq!((step.purpose, &*step.rows[0].expected), (Some(1), "UE → SS: UL NAS TRANSPORT"));
    assert_findings(&case, &[]);
}

#[test]
fn one_of_several_test_cases_is_chosen_by_its_number() {
    let text = tab_separated(&format!("{CORRECT}{}", CORRECT.replace("9.9.1", "9.9.2")));
    let mut options = Options::default();
    options.case = Some("9.9.2".into());
    let second = TestCase::read(text.as_bytes(), &options, None).unwrap();
    assert_eq!((&*open(&text).case, &*second.case), ("9.9.1", "9.9.2"));
    assert_eq!(second.cases, ["9.9.1", "9.9.2"]);
    assert_findings(&second, &[]);
}

#[test]
fn a_run_is_aligned_with_the_messages() {
    let against = |changes| {
        let run = support::run("n3iwf-to-nr", changes).0;
        TestCase::read(tab_separated(CORRECT).as_bytes(), &Options::default(), Some(&run)).unwrap()
    };
    let case = against(&[]);
    let statuses: Vec<String> = case.trace.steps.iter().map(|s| s.status.to_string()).collect();
    assert_eq!(statuses.join(" "), "written written written executed executed executed skipped");
    assert_findings(&case, &[]);
    let lost = against(&["edit UL NAS TRANSPORT/PDU session ID=9"]);
    let missed = lost.trace.findings.iter().find(|one| one.step.as_deref() == Some("6")).unwrap();
    assert!(missed.text.starts_with("the run has no DL NAS TRANSPORT"), "{lost}");
}

#[test]
fn what_is_not_a_test_case_is_refused_with_the_reason() {
    let whole = docx(&word_xml(CORRECT));
    let many = replaced(CORRECT, "\n6|", &format!("{}\n6|", "\n-|More.|-|-|-|-".repeat(2000)));
    let files: [(Vec<u8>, &str); _] = [
        (b"Minutes\n1\tWelcome\n".into(), "there is no test case"),
        (docx(&word_xml("Minutes\nItem|Owner")), "there is no test case"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".into(), "an old .doc file"),
        (zip("case.docx", &whole), "not a Word document"),
        (whole[..whole.len() / 2].into(), "damaged"),
        (docx(&word_xml(CORRECT)[..900]), "damaged"),
        (b"\x89PNG\0\0".into(), "not a pcap or pcapng file, a .docx file or text"),
        (Vec::new(), "empty"),
        (tab_separated(&many).into(), "over the limit of 2000 rows"),
    ];
    for (file, reason) in files {
        assert!(refusal(&file).contains(reason), "{} is not {reason}", refusal(&file));
    }
}

#[test]
fn the_inflation_limit_goes_by_the_stated_size_and_holds_the_file_to_it() {
    let stating = |size: usize| {
        let mut file = docx(&word_xml(CORRECT));
        // APPNOTE 4.3.12: the uncompressed size is 24 octets into a central directory header.
        let at = file.windows(4).rposition(|four| four == b"PK\x01\x02").unwrap() + 24;
        file[at..at + 4].copy_from_slice(&u32::try_from(size).unwrap().to_le_bytes());
        refusal(file)
    };
    assert!(stating(MAX_BYTES + 1).contains("inflates past the limit of 32 MiB"));
    assert!(stating(100).contains("damaged"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_mangled_test_case_opens_or_is_refused(
        changes in prop::collection::vec((any::<prop::sample::Index>(), "[|¶\n0-9aé'(:-]{0,12}"), 1..8),
    ) {
        let mut characters: Vec<String> = CORRECT.chars().map(String::from).collect();
        for (place, text) in changes {
            *place.get_mut(&mut characters) = text;
        }
        let source = characters.concat();
        for file in [cell_a_line(&source).into(), tab_separated(&source).into(), docx(&word_xml(&source))] {
            match TestCase::read(&file, &Options::default(), None) {
                Ok(case) => prop_assert!(case.trace.events.len() >= case.trace.steps.len()),
                Err(error) => prop_assert!(error.cause.contains("no test case"), "{error}"),
            }
        }
    }
}
