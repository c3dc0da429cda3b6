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
    let mut inside = Vec::new();
    if depth < MAX_NESTING {
        carried(&message, &message, &mut Vec::with_capacity(8), &mut inside);
    }
    let layer = layers.len();
    layers.push(Layer { content, bytes, message, carrier });
    for (field, content, bytes) in inside {
        add_layer(layers, content, bytes, Some(Carrier { layer, field }), depth + 1);
    }
}

/// A container's place in its message, and what it holds.
type Carried = (Vec<usize>, Content, Vec<u8>);

/// `path` leads from `root` to `parent`.
fn carried(root: &Field, parent: &Field, path: &mut Vec<usize>, found: &mut Vec<Carried>) {
    for (index, field) in parent.children.iter().enumerate() {
        if let Some(bytes @ [_, ..]) = field.value.bytes()
            && let Shape::Octets(Octets { carries: Some(carries), .. }) = &field.def.shape
        {
            let content = match carries {
                Carries::Always(content) => Some(*content),
                Carries::Chosen(choose) => choose(root, parent),
            };
            let place = [path, &[index][..]].concat();
            found.extend(content.map(|content| (place, content, bytes.to_vec())));
        }
        if !field.children.is_empty() {
            path.push(index);
            carried(root, field, path, found);
            path.pop();
        }
    }
}
