//! `handover export`, with its results read by resvg and PlantUML.

use std::fs;
use std::path::Path;
use std::process::Command;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Group, Node, Options, Resolvers, Tree};

use crate::{handover, json, scratch};

const MARKUP: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../engine/tests/fixtures/scenarios/format-1-own-flow.json"
);
const EDITED: [&str; 5] =
    ["n3iwf-to-nr", "--edit", "UL NAS TRANSPORT/Request type=1", "--set", "pdn-type=ipv6"];

fn export(arguments: &[&str], format: &str) -> String {
    let outcome = handover(&[&["export"], arguments, &["--to", format]].concat());
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}

/// Each built-in flow, and one full of markup, with the texts that a drawing of it must show.
fn flows() -> Vec<(String, Vec<String>)> {
    let list = json(&["list", "--json"]);
    let ids = list["flows"].as_array().unwrap().iter().map(|flow| flow["id"].as_str().unwrap());
    let with_texts = |flow: &str| {
        let trace = json(&["run", flow, "--json"]);
        let events = trace["events"].as_array().unwrap().iter();
        let bare = events.filter(|event| event["phase"] == "main").filter_map(|event| {
            event["messages"].as_array().filter(|names| names.len() == 1).map(|names| &names[0])
        });
        let texts = bare.chain([&trace["title"]]).map(|text| text.as_str().unwrap().to_owned());
        let markup = ["<img src=x>", "<i>Cell</i> --1-- //a//"].map(str::to_owned);
        (flow.to_owned(), texts.chain(markup.into_iter().filter(|_| flow == MARKUP)).collect())
    };
    ids.chain([MARKUP]).map(with_texts).collect()
}

fn text_of(group: &Group) -> String {
    let text = |node: &Node| match node {
        Node::Group(group) => text_of(group),
        Node::Text(text) => text.chunks().iter().map(|chunk| chunk.text()).chain([" "]).collect(),
        _ => String::new(),
    };
    group.children().iter().map(text).collect()
}

#[test]
fn resvg_draws_every_flow_with_its_labels_inside_the_picture() {
    let fonts = FontdbResolver::system();
    let resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
    for (flow, texts) in flows() {
        let tree =
            Tree::from_str(&export(&[&flow], "svg"), &Options::default(), &resolvers).unwrap();
        let drawn = text_of(tree.root());
        texts.iter().for_each(|text| assert!(drawn.contains(text), "{flow}: {text}"));
        let (size, ink) = (tree.size(), tree.root().abs_bounding_box().unwrap());
        assert_eq!((ink.width(), ink.height()), (size.width(), size.height()), "{flow}");
        let mut pixmap = Pixmap::new(size.width() as u32 / 8, size.height() as u32 / 8).unwrap();
        resvg::render(&tree, Transform::from_scale(0.125, 0.125), &mut pixmap.as_mut());
        assert!(pixmap.pixels().iter().filter(|pixel| pixel.red() < 220).count() > 100, "{flow}");
    }
}

#[test]
fn plantuml_draws_every_flow_with_its_labels() {
    let mut cases: Vec<_> =
        flows().into_iter().map(|(flow, texts)| (export(&[&flow], "plantuml"), texts)).collect();
    cases
        .push((export(&["n3iwf-to-nr", "--drop", "RRCSetup"], "plantuml"), vec!["dropped".into()]));
    let path = |index: usize, extension: &str| scratch(&format!("diagram-{index}.{extension}"));
    for (index, (source, _)) in cases.iter().enumerate() {
        fs::write(path(index, "puml"), source).unwrap();
    }
    let status = Command::new("plantuml")
        .args(["-tsvg", "-charset", "UTF-8", "-nometadata"])
        .args((0..cases.len()).map(|index| path(index, "puml")))
        .status()
        .expect("PlantUML is needed: `cargo xtask test` installs it");
    assert!(status.success());
    for (index, (_, texts)) in cases.iter().enumerate() {
        let svg = fs::read_to_string(path(index, "svg")).unwrap();
        let document = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
        let labels = document.descendants().filter(|node| node.has_tag_name("text"));
        let drawn = labels.filter_map(|label| label.text()).collect::<Vec<_>>().join(" ");
        // An error is drawn too, and quotes the source.
        assert!(!drawn.contains("@startuml") && !drawn.contains("Exception"), "{drawn}");
        texts.iter().for_each(|text| assert!(drawn.contains(text), "{text} in {drawn}"));
    }
}

#[test]
fn a_long_png_comes_in_pages_that_have_the_same_lanes() {
    let (first, second) = (scratch("pages.png"), scratch("pages-2.png"));
    _ = fs::remove_file(&second);
    let outcome =
        handover(&["export", "n3iwf-to-nr", "--steps", "2..4", "--to", "png", "-o", &first]);
    assert!(outcome.stderr.contains(&format!("Page 2 of 2: {second}")), "{}", outcome.stderr);
    let [first, second] = [first, second].map(|path| Pixmap::load_png(path).unwrap());
    let lanes = |page: &Pixmap| {
        page.pixels()[..].chunks(2000).take(200).skip(100).flatten().copied().collect::<Vec<_>>()
    };
    assert_eq!((first.width(), second.width()), (2000, 2000));
    assert!(lanes(&first) == lanes(&second));
    assert!(lanes(&first).iter().any(|pixel| pixel.red() < 64));
}

#[test]
fn a_png_without_a_font_is_refused_and_not_drawn_blank() {
    let (folder, file) = (scratch("no-fonts"), scratch("blank.png"));
    fs::create_dir_all(&folder).unwrap();
    let outcome =
        handover(&["export", "n3iwf-to-nr", "--to", "png", "--fonts", &folder, "-o", &file]);
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("a PNG needs a font"), "{}", outcome.stderr);
    assert!(!Path::new(&file).exists());
}

#[test]
fn a_scenario_file_and_a_link_run_as_their_flags_did() {
    let expected = export(&EDITED, "json");
    let file = scratch("saved.json");
    fs::write(&file, export(&EDITED, "scenario")).unwrap();
    let link = export(&[&file, "--site", "https://wiki.example/handover/"], "link");
    assert!(link.starts_with("https://wiki.example/handover/#s=1."));
    for name in [&file, link.trim()] {
        assert!(handover(&["run", name, "--json"]).stdout == expected, "{name}");
    }
    let cut = handover(&["run", &link[..80]]);
    assert_eq!(cut.status, 2);
    assert!(cut.stderr.contains("the link is cut short"));
}

#[test]
fn what_an_export_lacks_is_named() {
    for (arguments, message) in [
        (["--to", "svg", "--steps", "3..99"], "this run has no step 99"),
        (["--to", "html", "--app", "nowhere.html"], "nowhere.html: there is no such file"),
        (["--to", "html", "--app", MARKUP], "this is not the single-file page"),
    ] {
        let outcome = handover(&[&["export", "n3iwf-to-nr"], &arguments[..]].concat());
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""));
        assert!(outcome.stderr.contains(message), "{}", outcome.stderr);
    }
}
