//! One node of a message's tree, and reading through typed handles.

use std::ops::Range;

use super::{Typed, Value};
use crate::schema::{Def, Ie, Shape, Tag};

#[derive(Debug)]
pub struct Field {
    pub def: &'static Def,
    /// A name that only the bytes know: a map's key, an unknown header, "200 OK".
    pub label: Option<Box<str>>,
    pub value: Value,
    pub children: Vec<Field>,
    /// The tag as it was read, so that unknown tags and unusual flags are written back.
    pub tag: Option<Tag>,
    /// Where it lies in the decoded message, with its tag and length. Empty in a built one.
    pub bits: Range<usize>,
    /// The part of `bits` that is its contents.
    pub content: Range<usize>,
    /// Its number in the [`Reads`](super::Reads) being kept, or 0.
    pub serial: u32,
}

impl Field {
    pub fn new(def: &'static Def, value: Value) -> Self {
        Field {
            def,
            label: None,
            value,
            children: Vec::new(),
            tag: None,
            bits: 0..0,
            content: 0..0,
            serial: 0,
        }
    }

    /// Adds an empty field for a decoder to fill. A field is big, so moving a finished one is slow.
    #[inline]
    pub(crate) fn append<'a>(fields: &'a mut Vec<Field>, def: &'static Def) -> &'a mut Field {
        let last = fields.len();
        fields.resize_with(last + 1, || Field::new(def, Value::None));
        &mut fields[last]
    }

    /// Gives it a place in the bytes, with no framing around its contents.
    pub fn spanning(mut self, bits: Range<usize>) -> Self {
        self.content = bits.clone();
        self.bits = bits;
        self
    }

    pub fn labelled(mut self, label: impl Into<Box<str>>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(self.def.name)
    }

    /// The IE's value. `None` if it is absent or could not be read.
    pub fn get<T: Typed>(&self, ie: &'static Ie<T>) -> Option<T> {
        self.find(ie)?.read()
    }

    /// Whether a flag is present and set.
    pub fn is_set(&self, flag: &'static Ie<bool>) -> bool {
        self.get(flag) == Some(true)
    }

    pub fn has<T>(&self, ie: &'static Ie<T>) -> bool {
        self.find(ie).is_some()
    }

    /// The IE at the shallowest level at which the description allows it. So a message that lacks
    /// its own Cause has none, even if a bearer context inside it has one.
    pub fn find<T>(&self, ie: &'static Ie<T>) -> Option<&Field> {
        self.find_def(&ie.def)
    }

    /// Every instance of the IE at the level where [`Field::find`] looks.
    pub fn all<T>(&self, ie: &'static Ie<T>) -> Vec<&Field> {
        let found = self.all_of(&ie.def);
        found.iter().for_each(|field| field.tick_found());
        found
    }

    /// The values of [`Field::all`].
    pub fn values<T: Typed>(&self, ie: &'static Ie<T>) -> Vec<T> {
        self.all(ie).into_iter().filter_map(Field::read).collect()
    }

    pub fn find_def(&self, def: &Def) -> Option<&Field> {
        let child = self.children.iter().find(|child| child.def == def);
        let may_lie_deeper = || !self.children.is_empty() && self.def.member(def).is_none();
        let found = child.or_else(|| may_lie_deeper().then(|| self.find_deeper(def))?);
        found.inspect(|field| field.tick_found())
    }

    /// Most are one level down, as in a header, where no list of the levels is needed.
    fn find_deeper(&self, def: &Def) -> Option<&Field> {
        let groups = self.children.iter().filter(|child| !child.def.is_leaf());
        match groups.clone().any(|group| group.def.member(def).is_some()) {
            true => groups.flat_map(|group| &group.children).find(|field| field.def == def),
            false => self.all_of(def).first().copied(),
        }
    }

    /// Whoever finds a choice learns which alternative it holds.
    fn tick_found(&self) {
        self.tick();
        if matches!(self.def.shape, Shape::Choice(_)) {
            self.children.iter().for_each(Field::tick_found);
        }
    }

    fn all_of(&self, def: &Def) -> Vec<&Field> {
        // The groups of each level, one level after another.
        let mut groups = Vec::with_capacity(16);
        groups.push(self);
        let mut start = 0;
        while let Some(level @ [_, ..]) = groups.get(start..) {
            if level.iter().any(|field| field.def.member(def).is_some()) {
                let children = level.iter().flat_map(|field| &field.children);
                return children.filter(|child| child.def == def).collect();
            }
            let end = groups.len();
            for index in start..end {
                let children = &groups[index].children;
                groups.extend(children.iter().filter(|child| !child.def.is_leaf()));
            }
            start = end;
        }
        Vec::new()
    }

    /// The leaf whose value stands for this field: itself, or its principal member's.
    pub fn principal(&self) -> Option<&Field> {
        if self.def.is_leaf() {
            Some(self)
        } else {
            self.find_def(self.def.principal()?)?.principal()
        }
    }

    fn read<T: Typed>(&self) -> Option<T> {
        T::read(&self.principal()?.value)
    }

    /// The field that a list of child indexes leads to.
    pub fn at(&self, indexes: &[usize]) -> Option<&Field> {
        indexes.iter().try_fold(self, |field, index| field.children.get(*index))
    }

    pub fn at_mut(&mut self, indexes: &[usize]) -> Option<&mut Field> {
        indexes.iter().try_fold(self, |field, index| field.children.get_mut(*index))
    }

    /// Visits itself and everything below, parents first, each with the indexes that lead to it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&[usize], &'a Field)) {
        fn descend<'a>(
            field: &'a Field,
            path: &mut Vec<usize>,
            visit: &mut dyn FnMut(&[usize], &'a Field),
        ) {
            visit(path, field);
            for (index, child) in field.children.iter().enumerate() {
                path.push(index);
                descend(child, path, visit);
                path.pop();
            }
        }
        descend(self, &mut Vec::new(), visit);
    }
}

/// A receiver copies a field to keep it or to pass it on, so that counts as reading it.
impl Clone for Field {
    fn clone(&self) -> Self {
        self.tick();
        Field {
            label: self.label.clone(),
            value: self.value.clone(),
            children: self.children.clone(),
            bits: self.bits.clone(),
            content: self.content.clone(),
            ..*self
        }
    }
}

/// Fields are equal when they say the same, wherever they lie in their bytes.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.tick();
        other.tick();
        self.def == other.def
            && self.label == other.label
            && self.value == other.value
            && self.children == other.children
    }
}

/// The number in `def` among the fields read so far, for a member that depends on it.
pub(crate) fn sibling_number(siblings: &[Field], def: &Def) -> Option<u64> {
    let direct = siblings.iter().find(|field| field.def == def);
    direct.or_else(|| siblings.iter().find_map(|field| field.find_def(def)))?.read()
}
