//! What the nodes, interfaces, acronyms and causes mean, and where a text uses them.
//!
//! `terms.txt` has a `# Heading` for each group, and a line for each entry:
//! `name, other names | expansion | meaning | source`.

mod causes;
mod meanings;

pub(crate) use causes::{explanation, meaning};

use std::borrow::Cow;
use std::sync::LazyLock;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Such as "Nodes".
    pub group: &'static str,
    /// All that it is called, with commas between.
    pub names: Cow<'static, str>,
    /// What the letters stand for, an interface's two ends, a timer's value or a cause's name.
    pub expansion: &'static str,
    pub meaning: &'static str,
    /// The document that defines it.
    pub source: &'static str,
}

static TERMS: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let (mut terms, mut group) = (Vec::new(), "");
    for line in include_str!("terms.txt").lines() {
        if let Some(heading) = line.strip_prefix("# ") {
            group = heading;
        } else {
            let mut cells = line.split('|').map(str::trim);
            let [names, expansion, meaning, source] = [(); 4].map(|()| cells.next().unwrap_or(""));
            terms.push(Entry { group, names: names.into(), expansion, meaning, source });
        }
    }
    terms
});

/// By the name's first byte.
static NAMES: LazyLock<[Vec<(&str, &Entry)>; 128]> = LazyLock::new(|| {
    let mut index = [const { Vec::new() }; 128];
    for entry in TERMS.iter() {
        // A cause such as "other" is an ordinary word in a sentence.
        let is_distinct = |name: &&str| !name.bytes().all(|byte| byte.is_ascii_lowercase());
        for name in entry.names.split(", ").filter(is_distinct) {
            if let Some(names) = name.bytes().next().and_then(|at| index.get_mut(usize::from(at))) {
                names.push((name, entry));
            }
        }
    }
    index
});

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The longest name that a text starts with as a whole word, or its plural.
fn leading(text: &str) -> Option<(usize, &'static Entry)> {
    let names = NAMES.get(usize::from(text.bytes().next()?))?;
    let found = names.iter().filter_map(|(name, entry)| {
        let rest = text.strip_prefix(name)?;
        let rest = rest.strip_prefix('s').unwrap_or(rest);
        (!rest.starts_with(is_in_word)).then_some((text.len() - rest.len(), *entry))
    });
    found.max_by_key(|(length, _)| *length)
}

/// A text in pieces that join up to it. The first use of each term is a piece with its entry.
pub fn pieces(text: &str) -> Vec<(&str, Option<&'static Entry>)> {
    let mut pieces: Vec<(&str, Option<&Entry>)> = Vec::new();
    let (mut given, mut searched, mut is_inside) = (0, 0, false);
    for (at, character) in text.char_indices() {
        if at >= searched
            && !is_inside
            && let Some((length, entry)) = leading(&text[at..])
        {
            searched = at + length;
            if pieces.iter().all(|(_, earlier)| *earlier != Some(entry)) {
                pieces.extend([(&text[given..at], None), (&text[at..searched], Some(entry))]);
                given = searched;
            }
        }
        is_inside = is_in_word(character);
    }
    pieces.push((&text[given..], None));
    pieces.retain(|(piece, _)| !piece.is_empty());
    pieces
}

/// The entries that have every word of a query, in any case: all of them for an empty one. Those
/// that it names come first.
pub fn search(query: &str) -> Vec<Entry> {
    let query = query.trim().to_ascii_lowercase();
    let (mut named, mut others) = (Vec::new(), Vec::new());
    for entry in TERMS.iter().cloned().chain(causes::numbered()) {
        let Entry { names, expansion, meaning, .. } = &entry;
        let all = format!("{names} {expansion} {meaning}").to_ascii_lowercase();
        if names.split(", ").any(|name| name.eq_ignore_ascii_case(&query)) {
            named.push(entry);
        } else if query.split([' ', '#']).all(|word| all.contains(word)) {
            others.push(entry);
        }
    }
    named.extend(others);
    named
}
