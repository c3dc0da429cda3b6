//! Tells a message that a node passes on from one that it wrote, so that each counts once.

use std::collections::BTreeMap;

use handover_wire::Layer;

use super::{Instance, Phase};

#[derive(Default)]
pub(crate) struct Lineage {
    pub instances: Vec<Instance>,
    /// By receiving lane: the bytes it was given, which message they were, and whether they came nested.
    received: BTreeMap<usize, BTreeMap<Vec<u8>, (usize, bool)>>,
}

impl Lineage {
    /// The instance of each layer that `sender` sends in `event`. Those it wrote itself are new.
    pub fn identify(
        &mut self,
        layers: &[Layer],
        sender: usize,
        event: usize,
        phase: Phase,
    ) -> Vec<usize> {
        layers
            .iter()
            .map(|layer| {
                self.relayed(layer, sender).unwrap_or_else(|| self.add(layer, sender, event, phase))
            })
            .collect()
    }

    /// Remembers what reached `receiver`, which after an edit is not what was sent.
    pub fn deliver(&mut self, layers: &[Layer], instances: &[usize], receiver: usize) {
        let received = self.received.entry(receiver).or_default();
        for (layer, instance) in layers.iter().zip(instances) {
            received.insert(layer.bytes.clone(), (*instance, layer.carrier.is_some()));
        }
    }

    fn relayed(&self, layer: &Layer, sender: usize) -> Option<usize> {
        let (index, came_nested) = *self.received.get(&sender)?.get(&layer.bytes)?;
        // Two link-level messages can be equal by chance, and an author may resend what was returned to it.
        ((came_nested || layer.carrier.is_some()) && self.instances.get(index)?.author != sender)
            .then_some(index)
    }

    pub fn add(&mut self, layer: &Layer, author: usize, event: usize, phase: Phase) -> usize {
        let (protocol, name) = (layer.message.kind.protocol.name, layer.message.name().into());
        self.instances.push(Instance { protocol, name, phase, event, author });
        self.instances.len() - 1
    }
}
