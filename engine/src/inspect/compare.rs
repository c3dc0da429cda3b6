//! A run held against its baseline.

use std::collections::BTreeMap;

use handover_wire::{Field, Value};

use crate::review::align;
use crate::trace::{Event, Fate, Finding, Judgement, Trace};

/// These count or protect messages. One more message upstream changes them all, so they are not news.
pub(crate) const BOOKKEEPING: &[&str] = &[
    "Sequence number",
    "Sequence Number",
    "Sequence number (short)",
    "Message authentication code",
    "Message authentication code (short)",
    "Integrity Checksum Data",
    "Message ID",
    "Stream Identifier",
    "Hop-by-Hop Identifier",
    "End-to-End Identifier",
    "rrc-TransactionIdentifier",
];

/// After the first step that is missed, the rest tend to follow.
const MAX_FINDINGS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// In the order of the run. The first is where the two part.
    pub changes: Vec<Change>,
    pub moved: Vec<Moved>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    pub kind: ChangeKind,
    /// In the run. For an event that is gone, the one after which it would have come.
    pub event: usize,
    pub name: String,
    /// Such as "UE → gNB".
    pub route: String,
    pub ies: Vec<IeChange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeKind {
    Added,
    Gone,
    Changed,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct IeChange {
    /// The IE, after the one around it if there is one.
    pub name: String,
    /// `None` where the message lacks it.
    pub before: Option<String>,
    pub after: Option<String>,
}

/// A verdict, an invariant or the count of findings, where it is not what it was.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moved {
    pub name: String,
    pub before: String,
    pub after: String,
    pub is_good: bool,
    pub reasons: Vec<String>,
}

/// What makes two events the same step of a procedure, whatever they say.
type Identity<'a> = (u8, u8, [&'a str; 4]);

/// Each event with a number that it shares with those of the same identity, in any trace given.
fn numbered<'a>(
    trace: &'a Trace,
    known: &mut BTreeMap<Identity<'a>, usize>,
) -> Vec<(usize, &'a Event)> {
    let number = |event: &'a Event| {
        let (from, to) = (trace.lane_name(event.from), trace.lane_name(event.to));
        let own = (event.kind as u8, event.phase as u8, [event.name(), from, to, event.interface]);
        let unused = known.len();
        (*known.entry(own).or_insert(unused), event)
    };
    trace.events.iter().map(number).collect()
}

fn is_identical(a: &Event, b: &Event) -> bool {
    (a.fate, &a.text) == (b.fate, &b.text)
        && a.pdu.as_ref().map(|pdu| &pdu.bytes) == b.pdu.as_ref().map(|pdu| &pdu.bytes)
}

fn names(event: &Event) -> impl Iterator<Item = &str> {
    event.layers().iter().map(|layer| layer.message.as_ref())
}

/// For each event of `old`, its partner in `new`.
fn partners(old: &Trace, new: &Trace) -> Vec<Option<usize>> {
    const SURELY: u8 = 4;
    let mut known = BTreeMap::new();
    let (old, new) = (numbered(old, &mut known), numbered(new, &mut known));
    // Most edits change values only, and leave each event in its place.
    if old.iter().map(|(number, _)| number).eq(new.iter().map(|(number, _)| number)) {
        return (0..old.len()).map(Some).collect();
    }
    let score = |(i, a): &(usize, &Event), (j, b): &(usize, &Event)| match i == j {
        true if is_identical(a, b) => SURELY,
        // An edit changes a message in place, even if a later one has the old bytes.
        true if a.edits != b.edits => SURELY,
        true if names(a).eq(names(b)) => 3,
        true => 2,
        false => 0,
    };
    // Runs are the same up to the first edit, and the aligner need not look there.
    let same = old.iter().zip(&new).take_while(|(a, b)| score(a, b) == SURELY).count();
    let (left, right) = (old.split_at(same).1, new.split_at(same).1);
    let aligned = align(left.len(), right.len(), |a, b| {
        left.get(a).zip(right.get(b)).map_or(0, |(a, b)| score(a, b))
    });
    (0..same).map(Some).chain(aligned.into_iter().map(|b| Some(b? + same))).collect()
}

/// The event of `new` that stands where this one of `old` did, or else the one at which they part.
pub fn counterpart(old: &Trace, event: usize, new: &Trace) -> usize {
    let partners = partners(old, new);
    let paired = partners.iter().enumerate().take(event.saturating_add(1)).rev();
    let nearest =
        paired.filter_map(|(at, partner)| Some((*partner)? + usize::from(at < event))).next();
    nearest.unwrap_or(0).min(new.events.len().saturating_sub(1))
}

impl Comparison {
    pub fn of(baseline: &Trace, run: &Trace) -> Comparison {
        let change = |kind, at: usize, trace: &Trace, event: &Event, ies| Change {
            kind,
            event: at,
            name: event.name().to_owned(),
            route: trace.route(event),
            ies,
        };
        let added = |from: usize, to: usize| {
            let events = run.events.iter().enumerate().take(to).skip(from);
            events.map(|(at, event)| change(ChangeKind::Added, at, run, event, Vec::new()))
        };
        let (mut changes, mut next) = (Vec::new(), 0usize);
        for (old, partner) in baseline.events.iter().zip(partners(baseline, run)) {
            let Some((at, new)) = partner.and_then(|at| Some((at, run.events.get(at)?))) else {
                let at = next.saturating_sub(1);
                changes.push(change(ChangeKind::Gone, at, baseline, old, Vec::new()));
                continue;
            };
            changes.extend(added(next, at));
            next = at + 1;
            let ies = differences(old, new);
            if !ies.is_empty() {
                changes.push(change(ChangeKind::Changed, at, run, new, ies));
            }
        }
        changes.extend(added(next, run.events.len()));
        Comparison { changes, moved: moved(baseline, run) }
    }

    /// The first event of the run that differs, or that follows one which is gone.
    pub fn divergence(&self) -> Option<usize> {
        let first = self.changes.first()?;
        let next = self.changes.iter().find(|change| change.kind != ChangeKind::Gone);
        Some(next.filter(|next| next.event <= first.event + 1).unwrap_or(first).event)
    }
}

impl Trace {
    /// Such as "UE → gNB", or one node's name for what happens inside it.
    pub fn route(&self, event: &Event) -> String {
        match (self.lane_name(event.from), self.lane_name(event.to)) {
            (from, _) if event.from == event.to => from.to_owned(),
            (from, to) => format!("{from} → {to}"),
        }
    }
}

pub(crate) fn differences(old: &Event, new: &Event) -> Vec<IeChange> {
    let mut found = Vec::new();
    if is_identical(old, new) {
        return found;
    }
    let fate = |event: &Event| match event.fate {
        Fate::Delivered => "delivered",
        Fate::Dropped => "dropped",
        Fate::Lost => "lost",
    };
    let about = if new.pdu.is_some() { "Cell" } else { "Says" };
    for (name, before, after) in [("Delivery", fate(old), fate(new)), (about, &old.text, &new.text)]
    {
        if before != after {
            let (before, after) = (Some(before.to_owned()), Some(after.to_owned()));
            found.push(IeChange { name: name.to_owned(), before, after });
        }
    }
    let roots = |event: &Event| -> Vec<Field> {
        let mut layers = event.pdu.as_ref().map(|pdu| pdu.dissect()).unwrap_or_default();
        // A container differs whenever the message in it does, which is compared by itself.
        for carrier in layers.iter().filter_map(|layer| layer.carrier.clone()).collect::<Vec<_>>() {
            let outer = layers.get_mut(carrier.layer);
            if let Some(field) = outer.and_then(|outer| outer.message.at_mut(&carrier.field)) {
                field.value = Value::None;
            }
        }
        layers.into_iter().map(|layer| layer.message.root).collect()
    };
    compare_fields("", &roots(old), &roots(new), &mut found);
    let is_news = |change: &IeChange| {
        !BOOKKEEPING.contains(&change.name.rsplit(" › ").next().unwrap_or_default())
    };
    // Unless they are what the edit was about.
    if new.edits.is_empty() || found.iter().any(is_news) {
        found.retain(is_news);
    }
    found
}

fn compare_fields(around: &str, old: &[Field], new: &[Field], found: &mut Vec<IeChange>) {
    let partners = align(old.len(), new.len(), |a, b| match old.get(a).zip(new.get(b)) {
        Some((a, b)) if a == b => 3,
        Some((a, b)) if a.name() == b.name() => 2,
        _ => 0,
    });
    let pairs = old.iter().zip(&partners).map(|(a, b)| (Some(a), b.and_then(|b| new.get(b))));
    let added = new.iter().enumerate().filter(|(b, _)| !partners.contains(&Some(*b)));
    for (before, after) in pairs.chain(added.map(|(_, b)| (None, Some(b)))) {
        let Some(field) = after.or(before).filter(|f| before != after && !f.def.computed) else {
            continue;
        };
        let shown = |field: &Field| match field.summary() {
            summary if summary.is_empty() => "present".to_owned(),
            summary => summary,
        };
        if let Some((a, b)) = before.zip(after).filter(|(a, b)| a.value == b.value) {
            compare_fields(field.name(), &a.children, &b.children, found);
            continue;
        }
        let name = match around {
            _ if field.name().starts_with(around) => field.name().to_owned(),
            around => format!("{around} › {}", field.name()),
        };
        found.push(IeChange { name, before: before.map(shown), after: after.map(shown) });
    }
}

fn moved(baseline: &Trace, run: &Trace) -> Vec<Moved> {
    let verdicts = run.verdicts.iter().filter_map(|now| {
        let then = baseline.verdicts.iter().find(|then| then.purpose == now.purpose)?;
        (then.judgement != now.judgement).then(|| Moved {
            name: format!("Test purpose {}", now.purpose),
            before: then.judgement.to_string(),
            after: now.judgement.to_string(),
            is_good: now.judgement == Judgement::Pass,
            reasons: now.step.iter().map(|step| format!("Step {step}: {}", now.reason)).collect(),
        })
    });
    let word = |holds| if holds { "holds" } else { "broken" }.to_owned();
    let invariants = run.invariants.iter().filter_map(|now| {
        let then = baseline.invariants.iter().find(|then| then.id == now.id)?;
        (then.holds != now.holds).then(|| Moved {
            name: now.id.to_owned(),
            before: word(then.holds),
            after: word(now.holds),
            is_good: now.holds,
            reasons: now.breaches.clone(),
        })
    });
    let spelt = |Finding { step, text }: &Finding| match step {
        Some(step) => format!("Step {step}: {text}"),
        None => text.clone(),
    };
    // Where no verdict moves, the findings are what says that a step went wrong.
    let mut verdicts = verdicts.peekable();
    let new_findings = run.findings.iter().filter(|finding| !baseline.findings.contains(finding));
    let findings =
        (verdicts.peek().is_none() && run.findings != baseline.findings).then(|| Moved {
            name: "Findings".to_owned(),
            before: baseline.findings.len().to_string(),
            after: run.findings.len().to_string(),
            is_good: run.findings.is_empty(),
            reasons: new_findings.take(MAX_FINDINGS).map(spelt).collect(),
        });
    verdicts.chain(invariants).chain(findings).collect()
}
