//! Messages made up from their descriptions, to reach every IE.

use handover_wire::kernel::tlv;
use handover_wire::schema::{Extent, Notation, Shape};
use handover_wire::{BitString, Def, Field, Kind, Message, Value};

/// A message with every optional IE. Other seeds give other values and other alternatives of each choice.
pub fn full(kind: &'static Kind, seed: u64) -> Message {
    let mut message = kind.build();
    let mut state = seed;
    fill(&mut message.root, &mut state, &mut Vec::new());
    message
}

fn next(state: &mut u64) -> u64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    *state >> 24
}

fn fill(field: &mut Field, state: &mut u64, around: &mut Vec<&'static Def>) {
    let def = field.def;
    around.push(def);
    let header = if let Shape::Record(group) = &def.shape { group.header } else { &[] };
    let mut members: Vec<_> =
        def.members().skip(header.len()).filter(|member| !around.contains(&member.def)).collect();
    members.retain(|member| !member.def.computed && !member.def.spare && !member.def.undescribed);
    if matches!(def.shape, Shape::Choice(_)) && !members.is_empty() {
        members = vec![members[next(state) as usize % members.len()]];
    }
    for member in members {
        let selector = |def| {
            field.find_def(def).and_then(Field::principal).and_then(|leaf| leaf.value.number())
        };
        if member.condition.is_some_and(|condition| !condition.holds(selector(condition.selector)))
        {
            field.children.retain(|child| child.def != member.def);
            continue;
        }
        let count = if let Shape::List(list) = &def.shape { list.size.min.max(1) } else { 1 };
        for index in 0..count {
            let mut child = Field::initial(member.def);
            if matches!(&def.shape, Shape::List(list) if list.keyed) {
                child = child.labelled(format!("key{index}"));
            }
            fill(&mut child, state, around);
            if matches!(member.extent, Extent::Prefixed(8)) {
                shorten(&mut child, state);
            }
            field.push(child);
        }
    }
    if def.is_leaf() {
        field.value = value(def, state).unwrap_or(field.value.clone());
    }
    around.pop();
}

/// Drops optional members until a length of one octet can measure the field.
fn shorten(field: &mut Field, state: &mut u64) {
    while tlv::contents(field).is_ok_and(|bits| bits.octets.len() > 255) {
        let optional = |child: &Field| {
            field.def.member(child.def).is_some_and(|m| m.tag.is_some() && !m.is_mandatory())
        };
        let spare: Vec<_> =
            (0..field.children.len()).filter(|index| optional(&field.children[*index])).collect();
        if spare.is_empty() {
            return;
        }
        field.children.remove(spare[next(state) as usize % spare.len()]);
    }
}

fn value(def: &Def, state: &mut u64) -> Option<Value> {
    let random = next(state);
    match &def.shape {
        Shape::Number(number) if !number.names.is_empty() => {
            Some(Value::Number(number.names[random as usize % number.names.len()].0.into()))
        }
        Shape::Number(number) if number.notation != Notation::Enumerated => {
            let span = number.max - i128::from(number.min) + 1;
            Some(Value::Number(i128::from(number.min) + i128::from(random) % span))
        }
        Shape::Octets(octets) => {
            let bytes = format!(
                "0x{}",
                format!("{:02}", random % 100).repeat(octets.size.min.max(2).min(octets.size.max))
            );
            ["192.0.2.7", "2001:db8::7", "001-01", "12345678", "example", &bytes]
                .iter()
                .find_map(|text| def.parse(text).ok())
        }
        Shape::Bits(size) if size.min <= 64 => {
            Some(Value::Bits(BitString::from_number(random, size.min)))
        }
        _ => None,
    }
}
