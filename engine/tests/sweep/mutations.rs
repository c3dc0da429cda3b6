//! What there is to change in a run.

use std::collections::BTreeSet;

use handover_engine::{Edit, Trace};
use handover_wire::schema::{Notation, Shape};
use handover_wire::{Field, Message, Place, Value};

use crate::layers::layers;

/// A message of a flow's run, at the first link that carries it.
pub struct Target {
    /// The name that an edit gives it.
    pub selector: String,
    pub message: Message,
    pub event: usize,
    pub layer: usize,
    /// Every event that carries it.
    pub carriers: Vec<usize>,
}

pub fn targets(trace: &Trace) -> Vec<Target> {
    let mut targets: Vec<Target> = Vec::new();
    for (event, sent) in trace.events.iter().enumerate() {
        for (layer, decoded) in layers(sent).into_iter().enumerate() {
            let (selector, message) = (trace.selector(event, layer).unwrap(), decoded.message);
            match targets.iter_mut().find(|target| target.selector == selector) {
                Some(target) => target.carriers.push(event),
                None => {
                    targets.push(Target { selector, message, event, layer, carriers: vec![event] })
                }
            }
        }
    }
    targets
}

pub struct Mutation {
    pub edit: Edit,
    /// It gives the field another value, and does not take it or its message away.
    pub is_value: bool,
    /// The encoder can write the result. If not, a run would only report that.
    pub is_encodable: bool,
}

impl Target {
    /// Its fields in the order of the editor's tree, the message itself first.
    pub fn places(&self) -> Vec<Vec<usize>> {
        let mut places = Vec::new();
        self.message.walk(&mut |indexes, _| places.push(indexes.to_vec()));
        places
    }

    /// The message's name and that of the mandatory IE in which the field lies, if it lies in one.
    pub fn mandatory_ie(&self, indexes: &[usize]) -> Option<String> {
        let ie = &self.message.children[*indexes.first()?];
        let name =
            format!("{}: {}/{}", self.message.kind.protocol.name, self.message.name(), ie.name());
        self.message.def.member(ie.def)?.is_mandatory().then_some(name)
    }

    /// Those of the field at `indexes`; of the root, dropping the message.
    pub fn mutations(&self, indexes: &[usize]) -> Vec<Mutation> {
        let Target { selector, message, .. } = self;
        let field = message.at(indexes).unwrap();
        if indexes.is_empty() {
            let edit = Edit::drop(selector).unwrap();
            return vec![Mutation { edit, is_value: false, is_encodable: true }];
        }
        if field.def.computed || field.def.spare {
            return Vec::new();
        }
        let place = Place { indexes: indexes.to_vec(), missing: Vec::new() };
        let path = format!("{selector}/{}", message.path_to(&place));
        let encodes = |change: &dyn Fn(&mut Message) -> Result<(), String>| {
            let mut changed = message.clone();
            change(&mut changed).is_ok() && changed.encode().is_ok()
        };
        let values = other_values(field).into_iter().map(|value| Mutation {
            edit: Edit::set(&format!("{path}={value}")).unwrap(),
            is_value: true,
            is_encodable: encodes(&|message| message.edit(&place, &value)),
        });
        let removal = Mutation {
            edit: Edit::remove(&path).unwrap(),
            is_value: false,
            is_encodable: encodes(&|message| message.remove_at(indexes)),
        };
        values.chain([removal]).collect()
    }
}

/// Boundary values and other named ones.
fn other_values(field: &Field) -> Vec<String> {
    let mut values: Vec<String> = match (&field.def.shape, &field.value) {
        (Shape::Number(number), Value::Number(now)) => {
            let named = number
                .names
                .iter()
                .map(|(value, _)| i128::from(*value))
                .filter(|value| value != now);
            let step = (number.names.len() / 4).max(1);
            let unnamed = [number.min.into(), number.max, now + 1]
                .into_iter()
                .filter(|_| number.notation != Notation::Enumerated);
            let numbers: BTreeSet<i128> =
                named.step_by(step).chain(unnamed).filter(|value| number.admits(*value)).collect();
            numbers
                .into_iter()
                .map(|value| Field::new(field.def, Value::Number(value)).literal())
                .collect()
        }
        (_, Value::Bytes(bytes)) => {
            ["00", "ff"].map(|octet| format!("0x{}", octet.repeat(bytes.len()))).into()
        }
        (_, Value::Bits(bits)) => {
            ["0", "1"].map(|bit| format!("'{}'B", bit.repeat(bits.len))).into()
        }
        (_, Value::Address(address)) if address.is_ipv4() => {
            ["0.0.0.0", "10.0.0.2", "192.0.2.99"].map(str::to_owned).into()
        }
        (_, Value::Address(_)) => ["::", "2001:db8:99::1"].map(str::to_owned).into(),
        (_, Value::Text(text)) => {
            let last = text.char_indices().last().map_or(0, |(index, _)| index);
            vec![
                format!("{}8", &text[..last]),
                "ims".to_owned(),
                "999-99".to_owned(),
                String::new(),
            ]
        }
        _ => Vec::new(),
    };
    values.retain(|value| field.def.parse(value).is_ok_and(|value| value != field.value));
    values
}
