//! Follows each subscriber across interfaces, by joining the messages that share an identifier.

use foldhash::HashMap;

use super::clues::{Clues, Key};
use crate::import::capture::{Entry, Subscriber};

/// Messages that are about one UE. Contexts with different IMSIs are never joined.
struct Context {
    /// The context that it has become part of, or its own number.
    parent: u32,
    imsi: Option<Box<str>>,
    is_a_ue: bool,
}

#[derive(Default)]
pub(super) struct Contexts {
    contexts: Vec<Context>,
    by_key: HashMap<Key, u32>,
    by_imsi: HashMap<Box<str>, u32>,
}

impl Contexts {
    /// The context of a message, and that of the other party to it.
    pub fn place(&mut self, clues: &Clues) -> [Option<u32>; 2] {
        let named = clues.imsi.as_deref().map(|imsi| self.named(imsi));
        let known = |key: &Key| self.by_key.get(key).copied();
        let session = clues.sessions.iter().chain(&clues.resources).find_map(known);
        let found: Vec<u32> =
            session.into_iter().chain(clues.identities.iter().filter_map(known)).collect();
        let own = named.into_iter().chain(found).reduce(|own, found| self.join(own, found));
        let mut keys = clues.sessions.iter().chain(&clues.identities).chain(&clues.new).peekable();
        let own = own.or_else(|| keys.peek().map(|_| self.add(None))).map(|own| self.root(own));
        let Some(own) = own else { return [None; 2] };
        if let Some(context) = self.contexts.get_mut(own as usize) {
            context.is_a_ue |= clues.is_about_a_ue;
        }
        self.by_key.extend(keys.map(|key| (*key, own)));
        let others: Vec<u32> =
            clues.others.iter().filter_map(|key| self.by_key.get(key).copied()).collect();
        [Some(own), others.into_iter().find(|other| self.root(*other) != own)]
    }

    fn add(&mut self, imsi: Option<Box<str>>) -> u32 {
        let number = self.contexts.len() as u32;
        self.contexts.push(Context { parent: number, is_a_ue: imsi.is_some(), imsi });
        number
    }

    fn named(&mut self, imsi: &str) -> u32 {
        self.by_imsi.get(imsi).copied().unwrap_or_else(|| {
            let number = self.add(Some(imsi.into()));
            self.by_imsi.insert(imsi.into(), number);
            number
        })
    }

    fn root(&mut self, start: u32) -> u32 {
        let mut root = start;
        while let Some(context) =
            self.contexts.get(root as usize).filter(|found| found.parent != root)
        {
            root = context.parent;
        }
        let mut at = start;
        while let Some(context) = self.contexts.get_mut(at as usize).filter(|_| at != root) {
            at = std::mem::replace(&mut context.parent, root);
        }
        root
    }

    /// The two as one; or the first, if they are different subscribers.
    fn join(&mut self, first: u32, second: u32) -> u32 {
        let (first, second) = (self.root(first), self.root(second));
        let Ok([a, b]) = self.contexts.get_disjoint_mut([first as usize, second as usize]) else {
            return first;
        };
        let (kept, joined) = match (&a.imsi, &b.imsi) {
            (Some(_), Some(_)) => return first,
            (Some(_), None) => (a, b),
            (None, _) => (b, a),
        };
        kept.is_a_ue |= joined.is_a_ue;
        joined.parent = kept.parent;
        kept.parent
    }

    /// The subscribers as they first appear. The entries' parties become indexes into them.
    pub fn finish(mut self, entries: &mut [Entry]) -> Vec<Subscriber> {
        let mut subscribers: Vec<Subscriber> = Vec::new();
        let mut indexes = HashMap::default();
        let mut nameless = 0;
        for party in entries.iter_mut().flat_map(|entry| &mut entry.parties) {
            let root = party.map(|context| self.root(context));
            let context = root.and_then(|root| self.contexts.get(root as usize));
            *party = context.filter(|context| context.is_a_ue).map(|context| {
                *indexes.entry(context.parent).or_insert_with(|| {
                    nameless += usize::from(context.imsi.is_none());
                    let name = context
                        .imsi
                        .as_ref()
                        .map_or(format!("ue-{nameless}"), |imsi| format!("imsi-{imsi}"));
                    subscribers.push(Subscriber { name, messages: 0 });
                    subscribers.len() as u32 - 1
                })
            });
            if let Some(subscriber) = party.and_then(|index| subscribers.get_mut(index as usize)) {
                subscriber.messages += 1;
            }
        }
        subscribers
    }
}
