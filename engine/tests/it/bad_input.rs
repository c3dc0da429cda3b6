//! Flow files, scenarios, links and edits after Word, mail or a wiki.

use handover_engine::document::{Options, TestCase};
use handover_engine::{Flow, Scenario, WhatIf, read_text};

use crate::comments;
use crate::support::run;

const FLOW: &str = r#"format: 1
id: pasted-flow
title: "Wi-Fi: a \"small\" flow"
summary: >-
  The cell is “Off”, then “Serving” – as the source has it:
  – “no list”
source: { document: TS 23.502, clause: "4.2" }
setup:
  nodes: [UE, gNB, AMF, SMF, UPF, UDM]
  cells:
    - { name: NR Cell 1, access: nr, state: serving }
stimuli:
  - switch-on
  - connect: { dnn: "my-net", pdn-type: ipv6 }
steps:
  - id: 1-2
    text: “Off” is not “On”
    expect: { from: UE, to: gNB, message: RRCSetupRequest }
  - id: 3
    text: 'It''s the UE’s turn: “connect”.'
    expect:
      message: UL NAS TRANSPORT
      check: { DNN: my-net, Request type: "'001'B" }
"#;

/// As Word does while one types: a quote opens after a space or a bracket, and closes elsewhere.
fn curled(text: &str) -> String {
    let previous = [' '].into_iter().chain(text.chars());
    let curl = |(c, previous): (char, char)| match (c, " \n[{(“".contains(previous)) {
        ('"', true) => '“',
        ('"', false) => '”',
        ('\'', true) => '‘',
        ('\'', false) => '’',
        _ => c,
    };
    text.chars().zip(previous).map(curl).collect()
}

fn with_tabs(text: &str, width: usize) -> String {
    let line = |line: &str| {
        let indent = line.len() - line.trim_start().len();
        format!("{}{}\n", "\t".repeat(indent / width), &line[indent - indent % width..])
    };
    text.lines().map(line).collect()
}

/// What may befall any file.
fn damaged(text: &str) -> Vec<String> {
    vec![
        text.replace(": ", ":\u{a0}"),
        text.replace("\n  ", "\n\u{a0}\u{202f}"),
        text.replace('\n', "\u{200b}\n"),
        with_tabs(text, 2),
        with_tabs(text, 4),
        format!("Flow for Tuesday: second try\n\n{text}"),
        format!("See https://wiki.example/:\n\n```yaml\n{text}```\n\nRegards\n"),
        curled(text),
        format!("A title\n```\n{}```", with_tabs(&curled(text), 2)),
    ]
}

fn result(text: &str) -> (String, String, String) {
    let flow = Flow::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let trace = flow.run(&WhatIf::default()).unwrap();
    assert_eq!(trace.findings, [], "{text}");
    (flow.summary.clone(), format!("{} {:?}", flow.id, flow.source), trace.to_json())
}

#[test]
fn a_flow_file_gives_the_same_run_and_keeps_its_prose() {
    let expected = result(FLOW);
    assert_eq!(expected.0, "The cell is “Off”, then “Serving” – as the source has it: – “no list”");
    assert!(expected.2.contains("“Off” is not “On”") && expected.2.contains("It's the UE’s turn"));
    let own = [
        FLOW.replace(' ', "\u{a0}"),
        FLOW.replace("- ", "– ").replace(">-", ">–"),
        FLOW.replace("  - ", "  •\t"),
        FLOW.replace('-', "\u{2011}").replace("Wi\u{2011}Fi", "Wi-Fi"),
        FLOW.replace("\"my-net\"", "“my-net”"),
        FLOW.replace("\"my-net\"", "my\u{2011}net\u{a0}"),
    ];
    for text in damaged(FLOW).into_iter().chain(own) {
        assert!(result(&text) == expected, "{text}");
    }
}

#[test]
fn a_flow_file_that_is_sound_is_taken_as_it_stands() {
    let text = FLOW.replace("NR Cell 1", "NR\u{a0}Cell – 1").replace("id: 1-2", "id: “1–2”");
    let trace = Flow::parse(&text).unwrap().run(&WhatIf::default()).unwrap();
    assert_eq!(trace.steps[0].id, "“1–2”");
    assert!(trace.events.iter().any(|event| event.text == "NR\u{a0}Cell – 1"));
}

#[test]
fn a_mistake_in_a_damaged_flow_file_is_named_on_its_own_line() {
    for text in damaged(&FLOW.replace("to: gNB", "too: gNB")) {
        let error = Flow::parse(&text).unwrap_err();
        let line = text.lines().position(|line| line.contains("too:")).unwrap() + 1;
        assert_eq!((&*error.cause, error.position.unwrap().line), ("unknown key \"too\"", line));
    }
    let in_two = format!("```\n{}```\n", FLOW.replace("steps:", "```\nand\n```\nsteps:"));
    assert!(Flow::parse(&in_two).is_err());
}

#[test]
fn a_scenario_file_gives_the_same_scenario_and_keeps_its_prose() {
    let comments = comments::FILE.replace("Why a second one?", r#"“One”, “two”: \"why\" \\"#);
    let own_flow = crate::sharing::OWN_FLOW_FILE.replace('\'', "").replace(" #1", "");
    let edits = include_str!("../fixtures/scenarios/format-1.json");
    for file in [&*comments, edits, &own_flow] {
        let expected = Scenario::from_file(file).unwrap().to_file();
        let dashed = (file == edits).then(|| file.replace('-', "–").replace(' ', "\u{a0}"));
        let spaced = file.replace("\": ", "\":\u{a0}");
        for text in damaged(file).into_iter().skip(1).chain([spaced]).chain(dashed) {
            let scenario = Scenario::read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(scenario.to_file(), expected, "{text}");
        }
    }
    let closed_early = edits.replacen("\"edits\"", "\"step\": \"3\" }\n\"edits\"", 1);
    assert!(Scenario::read(&closed_early).is_err());
}

#[test]
fn a_link_is_found_in_a_mail() {
    let scenario = Scenario::from_file(comments::FILE).unwrap();
    let link = scenario.to_link();
    assert!(link.contains('-'));
    let address = format!("https://wiki.example/?embed=1#s={link}");
    let wrapped = |text: &str, joint: &str| {
        let lines = text.as_bytes().chunks(32).map(|line| str::from_utf8(line).unwrap());
        lines.collect::<Vec<_>>().join(joint)
    };
    let encoded = address.replace('?', "%3F").replace('#', "%23").replace('=', "%3D");
    for text in [
        format!("Hello,\r\n\r\nis this right? “{address}”\r\n\r\nfine by me. Bye & thanks"),
        format!("> > {}", wrapped(&address, "\r\n> > ")),
        wrapped(&address, "\u{ad}\u{200b}\u{a0}"),
        wrapped(&address, "%20%3E%20").replacen("%20%3E%20", "", 1),
        wrapped(&address.replace('=', "=3D"), "=\r\n"),
        address.replace("--", "—").replace('-', "\u{2011}"),
        address.replace('#', "&amp;"),
        format!("[the review]({address})!"),
        format!("https://filter.example/?url={encoded}&s=abc&data=05%7C01"),
    ] {
        let read = Scenario::read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(read.comments, scenario.comments);
    }
    assert!(!Scenario::is_link("https://wiki.example/?flow=x&from=%2Fsearch%3Fs%3Dhandover"));
}

#[test]
fn a_value_pasted_from_word_gives_the_same_bytes() {
    for value in
        ["‘001’B", "’001’B", "“001”B", "′0\u{a0}01′\u{200b}B", "\u{a0}initial\u{a0}request"]
    {
        let edit = format!("edit UL\u{a0}NAS TRANSPORT/Request–type={value}");
        let run = run("n3iwf-to-nr", &[&edit]);
        assert_eq!(run.value("UL NAS TRANSPORT", "Request type"), "1");
    }
}

#[test]
fn another_code_page_is_refused_with_its_line() {
    // Made with iconv.
    let titles: [&[u8]; 7] = [
        b"\xcf\xe5\xf0\xe5\xe4\xe0\xf7\xe0 Wi-Fi", // Windows-1251
        b"\x8f\xa5\xe0\xa5\xa4\xa0\xe7\xa0",       // 866
        b"\xcc\xe5\xf4\xe1\xf0\xef\xec\xf0\xde",   // Windows-1253
        b"\x83n\x83\x93\x83h\x83I\x81[\x83o\x81[", // Shift JIS
        b"\xc7\xd0\xbb\xbb\xb5\xbd NR",            // GBK
        b"\xa4\xc1\xb4\xab\xac\x79\xb5\x7b",       // Big5
        b"\xc7\xda\xb5\xe5\xbf\xc0\xb9\xf6",       // EUC-KR
    ];
    for title in titles {
        let file = [b"format: 1\r\ntitle: ", title, b"\r\n"].concat();
        let error = read_text(&file).unwrap_err();
        assert!(error.cause.contains("code page") && error.position.unwrap().line == 2, "{error}");
        assert_eq!(TestCase::read(&file, &Options::default(), None).unwrap_err(), error);
    }
}

#[test]
fn western_text_is_not_taken_for_another_code_page() {
    for text in ["þýðing", "Übergröße äöüß élève ação", "«\u{a0}été\u{a0}» ±½° ¿qué?", "àààà ßß ÿ"]
    {
        let bytes: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
        assert_eq!(read_text(&bytes).unwrap(), text);
    }
    assert_eq!(read_text(b"\x93\x91\xe9\x92\x94\x97\x85\x95").unwrap(), "“‘é’”—…•");
}
