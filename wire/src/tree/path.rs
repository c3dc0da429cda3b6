//! Naming an IE in words, as `Bearer Context#2/Cause`, and changing what the words name.
//!
//! A path may skip levels: the shallowest match wins, and a tie is an error.

use std::fmt;

use super::build::MAX_DEPTH;
use super::notation::byte_literal;
use super::{Field, Value};
use crate::schema::{Def, Shape};

/// Where a path leads: down to a field that exists, then through the members that would be added.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub indexes: Vec<usize>,
    pub missing: Vec<&'static Def>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Present,
    /// Also IEs that the description allows and the message lacks.
    PresentOrAllowed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathError {
    NotFound { nearest: Option<String> },
    Tie { candidates: Vec<String> },
}

impl fmt::Display for PathError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            PathError::NotFound { nearest: None } => write!(f, "there is no such IE"),
            PathError::NotFound { nearest: Some(name) } => {
                write!(f, "there is no such IE. Did you mean \"{name}\"?")
            }
            PathError::Tie { candidates } => {
                write!(f, "it could be any of: {}", candidates.join("; "))
            }
        }
    }
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase())
}

/// Case, spaces and punctuation do not matter.
pub fn same_name(a: &str, b: &str) -> bool {
    let whole = (a, b);
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    loop {
        match (a, b) {
            ([0x80..=0xff, ..], _) | (_, [0x80..=0xff, ..]) => {
                return letters(whole.0).eq(letters(whole.1));
            }
            ([x, after_x @ ..], [y, after_y @ ..]) if x.eq_ignore_ascii_case(y) => {
                (a, b) = (after_x, after_y)
            }
            ([x, after @ ..], _) if !x.is_ascii_alphanumeric() => a = after,
            (_, [y, after @ ..]) if !y.is_ascii_alphanumeric() => b = after,
            _ => return a.is_empty() && b.is_empty(),
        }
    }
}

/// Whether `name` is what people say for `whole`: either half of "Access Point Name (APN)", or the
/// RAND of "Authentication parameter RAND".
fn is_short_for(whole: &str, name: &str) -> bool {
    const NICKNAMES: [(&str, &str); 2] = [
        ("Authentication response parameter", "RES"),
        ("Authentication failure parameter", "AUTS"),
    ];
    let halves = whole.strip_suffix(')').and_then(|whole| whole.rsplit_once(" ("));
    let nickname = NICKNAMES.iter().find(|(long, _)| *long == whole).map(|(_, short)| *short);
    let shorts = [
        halves.map(|(first, _)| first),
        halves.map(|(_, second)| second),
        whole.strip_prefix("Authentication parameter "),
        nickname,
    ];
    shorts.into_iter().flatten().any(|short| same_name(short, name))
}

/// The candidate that `name` is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted: String = letters(name).take(100).collect();
    let scored = candidates.into_iter().filter_map(|candidate| {
        let have: String = letters(candidate).take(100).collect();
        let distance = strsim::osa_distance(&wanted, &have);
        let close =
            distance <= (wanted.len() / 3).max(1) || (wanted.len() >= 3 && have.contains(&wanted));
        close.then_some((distance, candidate))
    });
    scored.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// A field, or a member that could be added, met in a search.
#[derive(Clone)]
struct Spot<'a> {
    field: Option<&'a Field>,
    def: &'static Def,
    place: Place,
}

impl<'a> Spot<'a> {
    fn name(&self) -> &'a str {
        self.field.map_or(self.def.name, Field::name)
    }

    fn depth(&self) -> usize {
        self.place.indexes.len() + self.place.missing.len()
    }

    /// Shallower first, and at one level what is there before what could be. A part of an absent IE
    /// comes last, so that naming it does not add that IE while the message has a namesake.
    fn rank(&self) -> (bool, usize, usize) {
        (self.place.missing.len() > 1, self.depth(), self.place.missing.len())
    }

    fn absent(&self, def: &'static Def) -> Spot<'a> {
        let mut place = self.place.clone();
        place.missing.push(def);
        Spot { field: None, def, place }
    }

    fn descendants(&self, search: Search, found: &mut Vec<Spot<'a>>) {
        let children = self.field.map_or(&[][..], |field| &field.children);
        let present = children.iter().enumerate().map(|(index, child)| {
            let mut place = self.place.clone();
            place.indexes.push(index);
            Spot { field: Some(child), def: child.def, place }
        });
        let may_add = search == Search::PresentOrAllowed && self.depth() < MAX_DEPTH;
        let absent = self.def.members().map(|member| member.def).filter(|def| {
            may_add
                && !def.undescribed
                && !self.place.missing.contains(def)
                && children.iter().all(|child| child.def != *def)
        });
        for spot in present.chain(absent.map(|def| self.absent(def))) {
            found.push(spot.clone());
            spot.descendants(search, found);
        }
    }
}

fn keep_shallowest(spots: &mut Vec<Spot>) {
    let best = spots.iter().map(Spot::rank).min();
    spots.retain(|spot| Some(spot.rank()) == best);
    spots.dedup_by(|a, b| a.place == b.place);
}

/// Splits "Bearer Context#2" into its name and ordinal.
fn ordinal(segment: &str) -> (&str, Option<usize>) {
    match segment.rsplit_once('#').map(|(name, number)| (name, number.trim().parse())) {
        Some((name, Ok(number))) => (name, Some(number)),
        _ => (segment, None),
    }
}

impl Field {
    pub fn resolve(&self, path: &str, search: Search) -> Result<Place, PathError> {
        let segments: Vec<&str> = path.split('/').collect();
        let mut spots = Vec::new();
        if segments.len() <= 2 * MAX_DEPTH {
            self.follow(&self.spot(), &segments, search, &mut spots);
        }
        keep_shallowest(&mut spots);
        match spots.as_slice() {
            [only] => Ok(only.place.clone()),
            [] => {
                self.spot().descendants(search, &mut spots);
                let unknown = segments
                    .iter()
                    .map(|segment| ordinal(segment).0)
                    .find(|name| spots.iter().all(|spot| !same_name(spot.name(), name)));
                let nearest = unknown.and_then(|name| nearest(name, spots.iter().map(Spot::name)));
                Err(PathError::NotFound { nearest: nearest.map(str::to_owned) })
            }
            several => {
                let candidates =
                    several.iter().map(|spot| self.segments_to(&spot.place).join("/")).collect();
                Err(PathError::Tie { candidates })
            }
        }
    }

    /// The fields that the path names. Where [`Field::resolve`] would find a tie, all of them.
    pub fn resolve_shallowest(&self, path: &str) -> Vec<&Field> {
        let segments: Vec<&str> = path.split('/').take(2 * MAX_DEPTH).collect();
        let mut spots = Vec::new();
        self.follow(&self.spot(), &segments, Search::Present, &mut spots);
        keep_shallowest(&mut spots);
        spots.into_iter().filter_map(|spot| spot.field).collect()
    }

    fn spot(&self) -> Spot<'_> {
        Spot { field: Some(self), def: self.def, place: Place::default() }
    }

    fn follow<'a>(
        &'a self,
        from: &Spot<'a>,
        segments: &[&str],
        search: Search,
        found: &mut Vec<Spot<'a>>,
    ) {
        if segments.is_empty() {
            return found.push(from.clone());
        }
        let mut below = Vec::new();
        from.descendants(search, &mut below);
        // A name may itself hold slashes, as "S5/S8-U PGW F-TEID" does.
        for taken in 1..=segments.len() {
            let joined = segments[..taken].join("/");
            let (name, number) = ordinal(&joined);
            let mut matches: Vec<Spot> =
                below.iter().filter(|spot| same_name(spot.name(), name)).cloned().collect();
            if matches.is_empty() {
                matches
                    .extend(below.iter().filter(|spot| is_short_for(spot.name(), name)).cloned());
            }
            if let Some(number) = number {
                keep_shallowest(&mut matches);
                matches = self.nth(matches, number, search).into_iter().collect();
            }
            for spot in &matches {
                self.follow(spot, &segments[taken..], search, found);
            }
        }
    }

    /// The match with that ordinal. One past the last names a new instance, where the IE may repeat.
    fn nth<'a>(
        &'a self,
        matches: Vec<Spot<'a>>,
        number: usize,
        search: Search,
    ) -> Option<Spot<'a>> {
        if number != matches.len() + 1 || search == Search::Present {
            return matches.into_iter().nth(number.checked_sub(1)?);
        }
        let last = matches.last().filter(|spot| spot.field.is_some())?;
        let (_, parent) = last.place.indexes.split_last()?;
        let place = Place { indexes: parent.to_vec(), missing: vec![last.def] };
        self.at(parent)?.def.member(last.def)?.presence.repeated.then_some(Spot {
            field: None,
            def: last.def,
            place,
        })
    }

    /// The shortest path that [`Field::resolve`] takes to this place.
    pub fn path_to(&self, place: &Place) -> String {
        let segments = self.segments_to(place);
        let mut suffixes = (0..segments.len()).rev().map(|start| segments[start..].join("/"));
        let leads_there =
            |path: &String| self.resolve(path, Search::PresentOrAllowed).as_ref() == Ok(place);
        suffixes.find(leads_there).unwrap_or_else(|| segments.join("/"))
    }

    fn segments_to(&self, place: &Place) -> Vec<String> {
        let namesakes = |fields: &[Field], name: &str| {
            fields.iter().filter(|f| same_name(f.name(), name)).count()
        };
        let mut segments = Vec::new();
        let mut parent = self;
        for index in &place.indexes {
            let Some(child) = parent.children.get(*index) else { break };
            segments.push(match namesakes(&parent.children, child.name()) {
                1 => child.name().to_owned(),
                _ => format!(
                    "{}#{}",
                    child.name(),
                    namesakes(&parent.children[..=*index], child.name())
                ),
            });
            parent = child;
        }
        segments.extend(place.missing.iter().enumerate().map(|(depth, def)| {
            match namesakes(&parent.children, def.name) {
                others if depth == 0 && others > 0 => format!("{}#{}", def.name, others + 1),
                _ => def.name.to_owned(),
            }
        }));
        segments
    }

    /// Sets what is at the place to a typed value, adding it if need be. A refusal changes nothing.
    pub fn edit(&mut self, place: &Place, text: &str) -> Result<(), String> {
        let existing = self.at(&place.indexes).ok_or("the IE is not in this message")?;
        let target = place.missing.last().copied().unwrap_or(existing.def);
        let change = Change::parse(target, text)?;
        self.within(&place.indexes, &|field| match place.missing.split_first() {
            None => change.apply(field),
            Some((first, rest)) => {
                let mut added = Field::initial(first);
                added.along(rest, &mut |field| change.apply(field));
                added.fill_lists();
                field.insert(added);
            }
        });
        Ok(())
    }

    /// Removes the field at these indexes. The encoder says whether the message can do without it.
    pub fn remove_at(&mut self, indexes: &[usize]) -> Result<(), String> {
        let name = self.at(indexes).ok_or("the IE is not in this message")?.name().to_owned();
        let (index, parents) = indexes.split_last().ok_or("drop the message instead")?;
        let before = self.at(parents).map(|parent| parent.children.len());
        let mut changed = self.clone();
        changed.within(parents, &|parent| {
            parent.remove_child(*index);
            parent.settle();
        });
        if changed.at(parents).map(|parent| parent.children.len()) == before {
            return Err(format!("another field says that {name} is there: change that one"));
        }
        *self = changed;
        Ok(())
    }

    fn within(&mut self, indexes: &[usize], change: &dyn Fn(&mut Field)) {
        let Some((index, rest)) = indexes.split_first() else { return change(self) };
        if let Some(child) = self.children.get_mut(*index) {
            child.within(rest, change);
        }
        self.settle();
    }

    /// Gives each list the fewest items that it can be encoded with.
    fn fill_lists(&mut self) {
        if let Shape::List(list) = &self.def.shape {
            let wanted = list.size.min.max(self.children.len());
            self.children.resize_with(wanted, || Field::initial(list.item.def));
        }
        self.children.iter_mut().for_each(Field::fill_lists);
    }
}

enum Change {
    /// Only see that the IE is there.
    Add,
    Assign(Value),
    /// Replace the contents with these bytes, whatever the IE's structure.
    Raw(Vec<u8>),
}

impl Change {
    fn parse(target: &'static Def, text: &str) -> Result<Change, String> {
        let def = target.value_def().unwrap_or(target);
        if def.computed {
            return Err(format!(
                "{} is worked out from the rest of the message; edit the raw bytes to falsify it",
                def.name
            ));
        }
        if text.trim().is_empty() && !(target.is_leaf() && def.parse("").is_ok()) {
            return Ok(Change::Add);
        }
        match (def.parse(text), byte_literal(text)) {
            (Ok(value), _) if def.is_leaf() => Ok(Change::Assign(value)),
            (_, Some(bytes)) if !target.is_leaf() && (!def.is_leaf() || bytes.len() > 1) => {
                Ok(Change::Raw(bytes))
            }
            (parsed, _) => parsed.map(Change::Assign),
        }
    }

    fn apply(&self, field: &mut Field) {
        match self {
            Change::Add => {}
            Change::Assign(value) => field.assign(value.clone()),
            Change::Raw(bytes) => {
                field.children.clear();
                field.value = Value::Bytes(bytes.clone());
            }
        }
    }
}
