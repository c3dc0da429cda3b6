//! Every way to take a scenario or a trace elsewhere.

use handover_engine::diagram::View;
use handover_engine::{Scenario, Trace, export};
use leptos::prelude::*;

use super::output;

pub struct Offer {
    pub name: &'static str,
    pub about: &'static str,
    pub make: Make,
}

/// The `&str` is a file's name, without its extension.
#[derive(Clone, Copy)]
pub enum Make {
    Snippet(fn(&Target) -> String),
    OfScenario(fn(Scenario, &str) -> AnyView),
    OfTrace(fn(&Trace, &View, &str) -> AnyView),
}

/// What a snippet points at.
pub struct Target {
    page: String,
    link: String,
    read_only: bool,
}

impl Target {
    pub fn new(page: &str, link: &str, read_only: bool) -> Target {
        let mut safe = String::new();
        // These would end the address in HTML, Markdown or wikitext.
        for c in page.trim().chars().take_while(|c| !matches!(c, '?' | '#')) {
            match " \"'<>()[]{}|".contains(c) {
                true => safe += &format!("%{:02X}", u32::from(c)),
                false => safe.push(c),
            }
        }
        Target { page: safe, link: link.to_owned(), read_only }
    }

    fn full(&self) -> String {
        format!("{}{}#s={}", self.page, self.if_read_only("?readonly=1"), self.link)
    }

    fn embedded(&self) -> String {
        format!("{}?embed=1{}#s={}", self.page, self.if_read_only("&readonly=1"), self.link)
    }

    fn if_read_only(&self, text: &'static str) -> &'static str {
        if self.read_only { text } else { "" }
    }

    fn frame(&self) -> String {
        let source = self.embedded().replace('&', "&amp;");
        format!(
            "<iframe src=\"{source}\" title=\"Handover Explorer\" width=\"100%\" height=\"560\"></iframe>"
        )
    }

    fn element(&self) -> String {
        let page = self.page.replace('&', "&amp;");
        let folder = page.rsplit_once('/').map_or(".", |(folder, _)| folder);
        format!(
            "<script src=\"{folder}/handover-flow.js\" defer></script>\n\
             <handover-flow src=\"{page}\" scenario=\"{}\"{}></handover-flow>",
            self.link,
            self.if_read_only(" readonly")
        )
    }
}

const fn offer(name: &'static str, about: &'static str, make: Make) -> Offer {
    Offer { name, about, make }
}

pub const GROUPS: &[(&str, &[Offer])] = &[
    (
        "Send",
        &[
            offer(
                "Link",
                "Holds the flow, your edits and comments, the view and the step. Nothing is stored on a server.",
                Make::Snippet(Target::full),
            ),
            offer(
                "Scenario file",
                "The same as a file. Open it from the list of flows, or with: handover run FILE",
                Make::OfScenario(|own, name| output::file(own.to_file(), name, "scenario.json")),
            ),
            offer(
                "HTML file",
                "The whole program in one file that opens here. It needs no server and no network.",
                Make::OfScenario(output::html),
            ),
        ],
    ),
    (
        "Embed",
        &[
            offer("Frame", "For any page that takes HTML.", Make::Snippet(Target::frame)),
            offer(
                "Element",
                "For a page that allows scripts. It sets its own height; the script is needed once.",
                Make::Snippet(Target::element),
            ),
            offer(
                "Confluence",
                "Insert the iFrame macro, and give it this URL and a height of 560.",
                Make::Snippet(Target::embedded),
            ),
            offer(
                "MediaWiki",
                "Export a PNG and upload it as Handover.png. A click on the picture then opens this run.",
                Make::Snippet(|target| {
                    format!(
                        "[[File:Handover.png|800px|link={}|Open in Handover Explorer]]",
                        target.full()
                    )
                }),
            ),
            offer(
                "Markdown",
                "For GitLab and GitHub. Export an SVG and commit it as handover.svg, or use Mermaid.",
                Make::Snippet(|target| {
                    format!("[![Open in Handover Explorer](handover.svg)]({})", target.full())
                }),
            ),
        ],
    ),
    (
        "Export",
        &[
            offer(
                "SVG",
                "The diagram as you have set its view, with its labels as text.",
                Make::OfTrace(|trace, view, name| {
                    output::file(export::svg(trace, view).svg, name, "svg")
                }),
            ),
            offer(
                "PNG",
                "The diagram in pages, each with the names of the lanes.",
                Make::OfTrace(|trace, view, name| {
                    output::pages(export::svg_pages(trace, view), name)
                }),
            ),
            offer(
                "Mermaid",
                "For a code block marked mermaid.",
                Make::OfTrace(|trace, view, name| {
                    output::file(export::mermaid(trace, view), name, "mmd")
                }),
            ),
            offer(
                "PlantUML",
                "For a wiki's PlantUML macro.",
                Make::OfTrace(|trace, view, name| {
                    output::file(export::plantuml(trace, view), name, "puml")
                }),
            ),
            offer(
                "pcapng",
                "Every message's bytes, for Wireshark.",
                Make::OfTrace(|trace, _, name| output::capture(trace, name)),
            ),
            offer(
                "JSON",
                "The trace with its steps and verdicts, for scripts.",
                Make::OfTrace(|trace, _, name| output::file(trace.to_json() + "\n", name, "json")),
            ),
        ],
    ),
];
