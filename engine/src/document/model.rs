//! A test case as its tables have it.

use serde::Serialize;

use super::number::Span;

#[derive(Default)]
pub(super) struct Written {
    /// Its clause number; empty if the text has no headings.
    pub number: String,
    pub name: String,
    pub purposes: Vec<Purpose>,
    /// The number and title of each of its own tables, of whatever kind.
    pub captions: Vec<(String, String)>,
    pub behaviours: Vec<Behaviour>,
    pub contents: Vec<Contents>,
    /// How much text its tables hold.
    pub octets: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Purpose {
    pub id: u32,
    pub text: String,
    /// The steps that name it in their TP column.
    pub steps: Vec<String>,
}

/// A table of steps.
pub(super) struct Behaviour {
    pub table: String,
    pub title: String,
    pub steps: Vec<WrittenStep>,
}

#[derive(Default)]
pub(super) struct WrittenStep {
    /// Its number as printed, or "-". One that an earlier table has too is followed by its table's.
    pub id: String,
    pub printed: Option<Span>,
    /// Differs from `printed` where two numbers have run together.
    pub meant: Option<Span>,
    pub text: String,
    pub arrows: Vec<Arrow>,
    pub purposes: Vec<u32>,
    /// P or F.
    pub verdict: Option<char>,
}

pub(super) struct Arrow {
    pub direction: Option<Direction>,
    /// Outermost first.
    pub messages: Vec<Named>,
}

/// "NR RRC: Paging".
pub(super) struct Named {
    /// May be empty.
    pub layer: String,
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Uplink,
    Downlink,
    Both,
}

/// A table of message contents.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Contents {
    /// Its number, such as "11.1.8.3.3-1".
    pub table: String,
    /// Its caption after the number.
    pub title: String,
    pub message: String,
    /// The steps that the caption cites, as printed.
    pub steps: Vec<String>,
    pub derivation: String,
    pub rows: Vec<ContentsRow>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ContentsRow {
    /// Leading spaces, which show what it is inside.
    pub indent: usize,
    pub ie: String,
    pub value: String,
    pub comment: String,
    pub condition: String,
}

impl Written {
    pub fn title(&self) -> String {
        match format!("{} {}", self.number, self.name).trim() {
            "" => "Test case".to_owned(),
            title => title.to_owned(),
        }
    }

    pub fn steps(&self) -> impl Iterator<Item = &WrittenStep> {
        self.behaviours.iter().flat_map(|behaviour| &behaviour.steps)
    }
}

impl Behaviour {
    pub fn is_parallel(&self) -> bool {
        self.title.to_ascii_lowercase().contains("parallel")
    }
}

impl WrittenStep {
    pub fn messages(&self) -> impl Iterator<Item = &Named> {
        self.arrows.iter().flat_map(|arrow| &arrow.messages)
    }
}

impl Direction {
    /// The U - S column has the UE on the left. Word turns a typed arrow into a Wingdings
    /// character, which is U+F0E0 or U+F0DF in a file, and "à" or "ß" once pasted.
    pub fn of(cell: &str) -> Option<Direction> {
        const RIGHT: &str = ">→⇒⟶⟹➔➝➞➜⇨↔⟷⇔à\u{f0e0}\u{f0e8}\u{f0ae}🡪";
        const LEFT: &str = "<←⇐⟵⟸⇦↔⟷⇔ß\u{f0df}\u{f0e7}\u{f0ac}🡨";
        let has = |heads: &str| cell.contains(|c| heads.contains(c));
        match (has(RIGHT), has(LEFT)) {
            _ if cell.contains(|c: char| c.is_ascii_alphanumeric()) => None,
            (true, true) => Some(Direction::Both),
            (true, false) => Some(Direction::Uplink),
            (false, true) => Some(Direction::Downlink),
            (false, false) => None,
        }
    }
}
