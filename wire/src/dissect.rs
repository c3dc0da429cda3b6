//! A message together with the messages inside it.

use crate::schema::{Carries, Content, Octets, Shape};
use crate::tree::{Field, Message, Reads};

/// Containers can nest without end in made-up bytes; what lies deeper stays as bytes.
const MAX_NESTING: usize = 8;

/// One message of a stack, such as the NAS inside an RRC message.
#[derive(Clone, Debug)]
pub struct Layer {
    pub content: Content,
    /// This message alone. The bit ranges of its fields count from here.
    pub bytes: Vec<u8>,
    pub message: Message,
    /// `None` on the outermost.
    pub carrier: Option<Carrier>,
}

/// The field that holds a layer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Carrier {
    /// Index of the layer around it.
    pub layer: usize,
    /// Child indexes from that layer's root.
    pub field: Vec<usize>,
}

/// Decodes a message and all that it carries, outermost first. Never empty.
pub fn dissect(content: Content, bytes: &[u8]) -> Vec<Layer> {
    let mut layers = Vec::new();
    Reads::apart(|| add_layer(&mut layers, content, bytes.to_vec(), None, 0));
    layers
}

fn add_layer(
    layers: &mut Vec<Layer>,
    content: Content,
    bytes: Vec<u8>,
    carrier: Option<Carrier>,
    depth: usize,
) {
    let message = content.decode(&bytes);
    let carried = if depth < MAX_NESTING { carried(&message) } else { Vec::new() };
    let layer = layers.len();
    layers.push(Layer { content, bytes, message, carrier });
    for (field, content, bytes) in carried {
        add_layer(layers, content, bytes, Some(Carrier { layer, field }), depth + 1);
    }
}

fn carried(root: &Field) -> Vec<(Vec<usize>, Content, Vec<u8>)> {
    let mut found = Vec::new();
    root.walk(&mut |indexes, field| {
        let Shape::Octets(Octets { carries: Some(carries), .. }) = &field.def.shape else { return };
        let content = match carries {
            Carries::Always(content) => Some(*content),
            Carries::Chosen(choose) => {
                indexes.split_last().and_then(|(_, parent)| choose(root, root.at(parent)?))
            }
        };
        if let (Some(content), Some(bytes @ [_, ..])) = (content, field.value.bytes()) {
            found.push((indexes.to_vec(), content, bytes.to_vec()));
        }
    });
    found
}
