//! Building and changing a tree. Levels that a handle skips are created on the way.

use super::{BitString, Field, Typed, USUAL_CHILDREN, Value, sibling_number};
use crate::schema::{Def, Ie, Member, Notation, Shape};

/// No description nests deeper, though a recursive one could for ever.
pub(super) const MAX_DEPTH: usize = 16;

impl<T> Ie<T> {
    /// The IE with its mandatory members at their initial values.
    pub fn build(&'static self) -> Field {
        Field::initial(&self.def)
    }
}

impl<T: Typed> Ie<T> {
    /// The IE with this value, to [`Field::push`] where it repeats.
    pub fn of(&'static self, value: T::Borrowed<'_>) -> Field {
        let mut field = self.build();
        field.assign(T::write(value));
        field
    }
}

impl Field {
    /// Lists and repeated members start empty; a choice starts on its first described alternative.
    pub fn initial(def: &'static Def) -> Field {
        let mut field = Field::new(def, initial_value(def));
        match &def.shape {
            Shape::Choice(group) => {
                let first = group.members.iter().find(|member| !member.def.undescribed);
                field.children.extend(first.map(|member| Field::initial(member.def)))
            }
            Shape::Record(_) => {
                let mut has_conditions = false;
                field.children.reserve_exact(def.members().size_hint().0.min(USUAL_CHILDREN));
                for member in def.members() {
                    has_conditions |= member.condition.is_some();
                    if member.is_mandatory() && !member.presence.repeated && member.addition == 0 {
                        field.children.push(Field::initial(member.def));
                    }
                }
                if has_conditions {
                    field.settle();
                }
            }
            _ => {}
        }
        field
    }

    /// Sets an IE at the shallowest place that the description has for it; inside a list, in the last item.
    pub fn set<T: Typed>(&mut self, ie: &'static Ie<T>, value: T::Borrowed<'_>) {
        self.set_value(&ie.def, T::write(value));
    }

    pub fn with<T: Typed>(mut self, ie: &'static Ie<T>, value: T::Borrowed<'_>) -> Self {
        self.set(ie, value);
        self
    }

    /// Like [`Field::with`], if there is a value.
    pub fn maybe<T: Typed>(mut self, ie: &'static Ie<T>, value: Option<T::Borrowed<'_>>) -> Self {
        if let Some(value) = value {
            self.set(ie, value);
        }
        self
    }

    /// Puts a whole IE in its place: after the others where it repeats, else instead of what was there.
    pub fn push(&mut self, child: Field) {
        let parents = self.parents_of(child.def);
        let mut child = Some(child);
        self.along(&parents, &mut |parent| {
            child.take().into_iter().for_each(|child| _ = parent.insert(child));
            parent.settle();
        });
    }

    /// [`Field::push`], for chaining.
    pub fn and(mut self, child: Field) -> Self {
        self.push(child);
        self
    }

    /// [`Field::and`] for each of a collection, or for an `Option`.
    pub fn and_all(self, children: impl IntoIterator<Item = Field>) -> Self {
        children.into_iter().fold(self, Field::and)
    }

    /// Removes every instance of an IE from its shallowest place.
    pub fn remove<T>(&mut self, ie: &'static Ie<T>) {
        if !self.has(ie) {
            return;
        }
        self.along(&self.parents_of(&ie.def), &mut |parent| {
            while let Some(index) = parent.children.iter().position(|child| child.def == &ie.def) {
                parent.remove_child(index);
            }
        });
    }

    pub fn set_value(&mut self, def: &'static Def, mut value: Value) {
        self.along(&self.parents_of(def), &mut |parent| {
            parent.along(&[def], &mut |field| field.assign(std::mem::take(&mut value)));
        });
    }

    /// Gives the value to this field, or to its principal member.
    pub(crate) fn assign(&mut self, value: Value) {
        match self.def.principal() {
            Some(principal) => self.set_value(principal, value),
            None => self.value = value,
        }
    }

    /// The members that lead to `target`. An IE that has no place here is added all the same, so that
    /// the encoder reports the mistake by name.
    fn parents_of(&self, target: &'static Def) -> Vec<&'static Def> {
        let found = (1..=MAX_DEPTH).find_map(|depth| route(self.def, Some(self), target, depth));
        let mut route = found.unwrap_or_default();
        route.reverse();
        route
    }

    pub(super) fn along(&mut self, route: &[&'static Def], change: &mut dyn FnMut(&mut Field)) {
        let Some((next, rest)) = route.split_first() else { return change(self) };
        let existing = self.children.iter().rposition(|child| child.def == *next);
        let index = existing.unwrap_or_else(|| self.insert(Field::initial(next)));
        if let Some(child) = self.children.get_mut(index) {
            child.along(rest, change);
        }
        self.settle();
    }

    /// Adds a child in the description's order, and returns its index.
    pub(super) fn insert(&mut self, child: Field) -> usize {
        let def = child.def;
        let member = self.def.member(def);
        if matches!(self.def.shape, Shape::Choice(_)) {
            self.children.clear();
        } else if member.is_some_and(|member| !member.presence.repeated) {
            self.children.retain(|other| other.def != def);
        }
        self.value = Value::None;
        self.place(child);
        if let Some(condition) = member.and_then(|member| member.condition)
            && !condition.holds(sibling_number(&self.children, condition.selector))
            && let Some(value) = (0..=255)
                .chain(condition.values.iter().copied())
                .find(|v| condition.holds(Some(*v)))
        {
            self.set_value(condition.selector, Value::Number(value.into()));
        }
        self.children.iter().rposition(|other| other.def == def).unwrap_or_default()
    }

    fn place(&mut self, child: Field) {
        let rank = |def: &Def| self.def.members().position(|member| member.def == def);
        let own = rank(child.def).unwrap_or(usize::MAX);
        let after =
            self.children.iter().rposition(|other| rank(other.def).is_some_and(|rank| rank <= own));
        let index = if own == usize::MAX {
            self.children.len()
        } else {
            after.map_or(0, |index| index + 1)
        };
        self.children.insert(index, child);
    }

    /// Removes a child, and clears the flag that announced it.
    pub(super) fn remove_child(&mut self, index: usize) {
        let def = self.children.remove(index).def;
        if let Some(condition) = self.def.member(def).and_then(|member| member.condition)
            && matches!(&condition.selector.shape, Shape::Number(number) if number.notation == Notation::Boolean)
            && self.children.iter().all(|child| child.def != def)
        {
            self.set_value(condition.selector, Value::Number(condition.holds(Some(0)).into()));
        }
    }

    /// Adds and removes conditional members until they agree with the fields that they depend on.
    pub(super) fn settle(&mut self) {
        for member in self.def.members() {
            let Some(condition) = member.condition else { continue };
            if !condition.holds(sibling_number(&self.children, condition.selector)) {
                self.children.retain(|child| child.def != member.def);
            } else if wanted_once(member)
                && self.children.iter().all(|child| child.def != member.def)
            {
                self.place(Field::initial(member.def));
            }
        }
    }
}

fn wanted_once(member: &Member) -> bool {
    member.presence.mandatory && !member.presence.repeated
}

/// The groups between `from` and `target`, the innermost first, on a way of exactly `depth` steps.
/// Fields that exist are preferred.
fn route(
    from: &'static Def,
    field: Option<&Field>,
    target: &'static Def,
    depth: usize,
) -> Option<Vec<&'static Def>> {
    if depth == 1 {
        return from.member(target).map(|_| Vec::new());
    }
    let present = field
        .into_iter()
        .flat_map(|field| field.children.iter().rev())
        .map(|child| (child.def, Some(child)));
    let absent = from.members().map(|member| member.def).filter(|def| {
        !def.is_leaf()
            && field.is_none_or(|field| field.children.iter().all(|child| child.def != *def))
    });
    present.chain(absent.map(|def| (def, None))).find_map(|(def, child)| {
        let mut found = route(def, child, target, depth - 1)?;
        found.push(def);
        Some(found)
    })
}

fn initial_value(def: &Def) -> Value {
    match &def.shape {
        Shape::Number(number) => Value::Number(number.initial),
        Shape::Octets(octets) => match [0; 32].get(..octets.size.min) {
            Some(zeros) => octets.form.decode(zeros),
            None => octets.form.decode(&vec![0; octets.size.min]),
        },
        Shape::Bits(size) => {
            Value::Bits(BitString { octets: vec![0; size.min.div_ceil(8)], len: size.min })
        }
        _ => Value::None,
    }
}
