//! Step numbers as TS 36.523-1 and TS 38.523-1 write them: 7, 7A, 7a1, and ranges of those.

use std::cmp::Ordering;

const LONGEST: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Count(u32),
    Letter(char),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Number(Vec<Part>);

/// One step, or a range of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub first: Number,
    pub last: Number,
}

impl Number {
    pub fn parse(text: &str) -> Option<Number> {
        if text.len() > LONGEST || !text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let mut parts = Vec::new();
        for c in text.chars() {
            match (c.to_digit(10), parts.last_mut()) {
                (Some(digit), Some(Part::Count(count))) => {
                    *count = count.checked_mul(10)?.checked_add(digit).filter(|n| *n < 1 << 30)?;
                }
                (Some(digit), _) => parts.push(Part::Count(digit)),
                _ if c.is_ascii_alphabetic() => parts.push(Part::Letter(c)),
                _ => return None,
            }
        }
        // "9Aa1" is a step, and "5GSM" is not.
        let letters = |three: &[Part]| three.iter().all(|part| matches!(part, Part::Letter(_)));
        (!parts.windows(3).any(letters)).then_some(Number(parts))
    }

    /// The 7 of 7a1.
    pub fn main(&self) -> u32 {
        match self.0.first() {
            Some(Part::Count(count)) => *count,
            _ => 0,
        }
    }

    pub fn with_main(&self, main: u32) -> Number {
        Number([Part::Count(main)].into_iter().chain(self.0.iter().skip(1).cloned()).collect())
    }

    /// A small letter marks one of several branches.
    pub fn is_in_a_branch(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Letter('a'..='z')))
    }

    /// `None` between an inserted step and a branch, such as 7A and 7a1: either may come first.
    pub fn order(&self, other: &Number) -> Option<Ordering> {
        match self.0.iter().zip(&other.0).find(|(a, b)| a != b) {
            Some((Part::Letter(a), Part::Letter(b))) if a.is_lowercase() != b.is_lowercase() => {
                None
            }
            _ => Some(self.0.cmp(&other.0)),
        }
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.iter().try_for_each(|part| match part {
            Part::Count(count) => count.fmt(f),
            Part::Letter(letter) => letter.fmt(f),
        })
    }
}

impl Span {
    pub fn parse(text: &str) -> Option<Span> {
        let text = text.trim().trim_end_matches('.');
        let (first, last) =
            text.split_once('-').or_else(|| text.split_once(" to ")).unwrap_or((text, text));
        Some(Span { first: Number::parse(first.trim())?, last: Number::parse(last.trim())? })
    }

    /// The steps that a text cites: "step 3", "steps 1 to 9a2", "steps 3, 5 and 7-8".
    pub fn cited(text: &str) -> Vec<Span> {
        let spaced = text.replace('-', " to ");
        let words = spaced.split(|c: char| c.is_whitespace() || "(),;&/".contains(c));
        let mut spans: Vec<Span> = Vec::new();
        let (mut is_citing, mut is_range) = (false, false);
        for word in words.filter(|word| !word.is_empty()) {
            let number = Number::parse(word.trim_end_matches(['.', ':'])).filter(|_| is_citing);
            match (number, spans.last_mut().filter(|_| is_range)) {
                (Some(last), Some(span)) => span.last = last,
                (Some(first), None) => spans.push(Span { last: first.clone(), first }),
                (None, _) => {
                    is_citing = ["step", "steps"].iter().any(|s| word.eq_ignore_ascii_case(s))
                        || (is_citing && ["to", "and", "or"].contains(&word));
                }
            }
            is_range = is_citing && word == "to";
        }
        spans
    }

    pub fn is_range(&self) -> bool {
        self.first != self.last
    }

    /// How many steps it has. Only the table itself could tell that of "5 to 9a2".
    pub fn length(&self) -> Option<u32> {
        match (self.first.0.split_last()?, self.last.0.split_last()?) {
            ((Part::Count(first), stem), (Part::Count(last), other)) if stem == other => {
                Some(last.checked_sub(*first)? + 1)
            }
            _ => None,
        }
    }

    pub fn contains(&self, number: &Number) -> bool {
        let is_inside = self.first.0 <= number.0 && number.0 <= self.last.0;
        is_inside || (self.is_range() && number.0.starts_with(&self.last.0))
    }
}

impl std::fmt::Display for Span {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.first.fmt(f)?;
        if self.is_range() { write!(f, "-{}", self.last) } else { Ok(()) }
    }
}

/// What each number of a table was meant to be.
///
/// Text taken from a document with tracked changes has the deleted digits among the inserted ones:
/// 17 changed to 21 reads 1721, and 12 changed to 14 reads 124. The meant number is then among
/// the printed digits, and is the one that keeps the count going.
pub(super) fn meant(printed: &[&Span]) -> Vec<Span> {
    /// The longest range that is looked for.
    const REACH: u32 = 200;
    let mut previous = 0;
    let read = printed.iter().enumerate().map(|(index, span)| {
        let (first, last) = (span.first.main(), span.last.main());
        let next = printed.get(index + 1).map(|next| next.first.main());
        let leads_on = |end: u32| next.is_some_and(|next| next == end || next == end + 1);
        let start = [previous + 1, previous]
            .into_iter()
            .take(if span.first.0.len() > 1 { 2 } else { 1 })
            .find(|meant| first > previous + 1 && hides(first, *meant))
            .filter(|_| index > 0 || !leads_on(last))
            .filter(|_| first != last || next != Some(first + 1))
            .unwrap_or(first);
        let mut ends = (start + 1..start + REACH).filter(|end| hides(last, *end));
        let before_next = |end: &u32| leads_on(*end) || next.is_some_and(|n| hides(n, end + 1));
        previous = match ends.clone().find(before_next) {
            _ if first == last => start,
            _ if leads_on(last) && start == first => last,
            Some(end) => end,
            None if start != first && last >= first => ends.next().unwrap_or(last),
            None => last,
        };
        Span { first: span.first.with_main(start), last: span.last.with_main(previous) }
    });
    read.collect()
}

/// Whether `printed` is `meant` with more digits put in.
fn hides(printed: u32, meant: u32) -> bool {
    let (printed, meant) = (printed.to_string(), meant.to_string());
    let mut digits = printed.chars();
    printed.len() > meant.len() && meant.chars().all(|digit| digits.any(|other| other == digit))
}
