//! An edit, and the words that name its message: `preamble:UL NAS TRANSPORT#2/Request type=1`.

use std::fmt;

use handover_wire::{PROTOCOLS, same_name};

use crate::error::Error;
use crate::trace::{Instance, Phase, Trace};

/// A change to the bytes of a message, as if its sender had sent them so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) message: Selector,
    pub(crate) action: Action,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Set {
        ie: String,
        value: String,
    },
    /// Replace the whole message with these bytes.
    Replace(String),
    Remove {
        ie: String,
    },
    Drop,
}

/// Which sending of which message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Selector {
    pub phase: Phase,
    /// Tells namesakes apart, such as the security mode commands of NAS and RRC.
    pub protocol: Option<&'static str>,
    pub name: String,
    /// From 1; `None` is every time.
    pub nth: Option<usize>,
}

impl Edit {
    /// `MESSAGE[#N]/IE=VALUE` changes or adds an IE. `MESSAGE[#N]=0x…` replaces the whole message.
    pub fn set(text: &str) -> Result<Edit, Error> {
        let (target, value) = text
            .split_once('=')
            .ok_or_else(|| misspelt(text, "it has no value", "MESSAGE[#N]/IE=VALUE"))?;
        let value = value.trim().to_owned();
        Ok(match split_path(target) {
            Some((message, ie)) => Edit {
                message: Selector::parse(message)?,
                action: Action::Set { ie: ie.trim().to_owned(), value },
            },
            None if value.starts_with("0x") => {
                Edit { message: Selector::parse(target)?, action: Action::Replace(value) }
            }
            None => return Err(misspelt(text, "it names no IE", "MESSAGE[#N]/IE=VALUE")),
        })
    }

    /// `MESSAGE[#N]/IE`
    pub fn remove(text: &str) -> Result<Edit, Error> {
        let (message, ie) = text
            .split_once('/')
            .ok_or_else(|| misspelt(text, "it names no IE", "MESSAGE[#N]/IE"))?;
        Ok(Edit {
            message: Selector::parse(message)?,
            action: Action::Remove { ie: ie.trim().to_owned() },
        })
    }

    /// `MESSAGE[#N]`
    pub fn drop(text: &str) -> Result<Edit, Error> {
        if text.contains('=') || split_path(text).is_some() {
            return Err(misspelt(text, "only a whole message can be dropped", "MESSAGE[#N]"));
        }
        Ok(Edit { message: Selector::parse(text)?, action: Action::Drop })
    }

    /// "edit", "remove" or "drop": the flag that takes this edit's text.
    pub fn verb(&self) -> &'static str {
        match self.action {
            Action::Set { .. } | Action::Replace(_) => "edit",
            Action::Remove { .. } => "remove",
            Action::Drop => "drop",
        }
    }
}

/// Splits `MESSAGE/IE` at the first slash that is not part of a name like "EAP-Request/AKA-Challenge".
pub(crate) fn split_path(text: &str) -> Option<(&str, &str)> {
    let (first, rest) = text.split_once('/')?;
    let (second, ie) = rest.split_once('/').map_or((rest, None), |(second, ie)| (second, Some(ie)));
    let (start, end) =
        (first.rsplit(':').next().unwrap_or(first), second.split('#').next().unwrap_or(second));
    let kinds = PROTOCOLS.iter().flat_map(|protocol| protocol.messages);
    let mut halves = kinds.filter_map(|kind| kind.def.name.split_once('/'));
    if halves.any(|(before, after)| same_name(before, start) && same_name(after, end)) {
        return Some((&text[..first.len() + 1 + second.len()], ie?));
    }
    Some((first, rest))
}

fn misspelt(text: &str, cause: &str, form: &str) -> Error {
    Error::new(format!("\"{text}\": {cause}")).hint(format!("write {form}"))
}

/// The text that its constructor reads.
impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let message = &self.message;
        match &self.action {
            Action::Set { ie, value } => write!(f, "{message}/{ie}={value}"),
            Action::Replace(bytes) => write!(f, "{message}={bytes}"),
            Action::Remove { ie } => write!(f, "{message}/{ie}"),
            Action::Drop => write!(f, "{message}"),
        }
    }
}

impl Selector {
    pub fn parse(text: &str) -> Result<Selector, Error> {
        let mut selector =
            Selector { phase: Phase::Main, protocol: None, name: String::new(), nth: Some(1) };
        let mut rest = text.trim();
        while let Some((prefix, after)) = rest.split_once(':') {
            if same_name(prefix, "preamble") {
                selector.phase = Phase::Preamble;
            } else if let Some(protocol) =
                PROTOCOLS.iter().find(|protocol| same_name(protocol.name, prefix))
            {
                selector.protocol = Some(protocol.name);
            } else {
                return Err(misspelt(
                    text,
                    "its prefix is unknown",
                    "preamble:, or a protocol such as nas-5gs:",
                ));
            }
            rest = after;
        }
        if let Some((name, nth)) = rest.split_once('#') {
            let number = nth.trim().parse().ok().filter(|nth| *nth > 0);
            if number.is_none() && nth.trim() != "*" {
                return Err(misspelt(
                    text,
                    "what follows # is not a count",
                    "#1, #2 and so on, or #* for every time",
                ));
            }
            (rest, selector.nth) = (name, number);
        }
        selector.name = rest.trim().to_owned();
        if selector.name.is_empty() {
            return Err(misspelt(text, "it names no message", "MESSAGE[#N]"));
        }
        Ok(selector)
    }

    /// Whether this sending counts towards `nth`.
    pub fn counts(&self, instance: &Instance) -> bool {
        instance.phase == self.phase
            && self.protocol.is_none_or(|name| name == instance.protocol)
            && same_name(&instance.name, &self.name)
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.phase == Phase::Preamble {
            f.write_str("preamble:")?;
        }
        if let Some(protocol) = self.protocol {
            write!(f, "{protocol}:")?;
        }
        match self.nth {
            Some(1) => write!(f, "{}", self.name),
            Some(nth) => write!(f, "{}#{nth}", self.name),
            None => write!(f, "{}#*", self.name),
        }
    }
}

impl Trace {
    /// The `MESSAGE[#N]` by which an edit names one layer of an event.
    pub fn selector(&self, event: usize, layer: usize) -> Option<String> {
        let index = self.events.get(event)?.layers().get(layer)?.instance;
        let instance = self.instances.get(index)?;
        let mut kinds = PROTOCOLS
            .iter()
            .filter(|other| other.name != instance.protocol)
            .flat_map(|other| other.messages);
        let has_namesake = kinds.any(|kind| same_name(kind.def.name, &instance.name));
        let mut selector = Selector {
            phase: instance.phase,
            protocol: has_namesake.then_some(instance.protocol),
            name: instance.name.replace(['/', ':', '#', '='], " "),
            nth: None,
        };
        selector.nth = Some(
            self.instances.iter().take(index + 1).filter(|other| selector.counts(other)).count(),
        );
        Some(selector.to_string())
    }
}
