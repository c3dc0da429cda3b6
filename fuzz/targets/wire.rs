//! Any bytes give a tree whose fields lie in order inside them, and what is read without a fault is
//! written in a form that reads the same. Two octets in front choose the protocol and the kind.
#![no_main]

use handover_wire::{Content, Field, Layer, PROTOCOLS, dissect};

fn check_field(field: &Field) {
    let Field { bits, content, .. } = field;
    assert!(bits.start <= content.start && content.end <= bits.end, "{field}");
    let mut end = bits.start;
    for child in &field.children {
        assert!(end <= child.bits.start && child.bits.end <= bits.end, "{field}");
        end = child.bits.end;
        check_field(child);
    }
    _ = (field.literal(), field.summary());
}

fn check(Layer { content, bytes, message, .. }: &Layer) {
    assert_eq!(message.bits.end.div_ceil(8), bytes.len(), "{}", message.root);
    check_field(message);
    // An editor encodes whatever was decoded, and may be refused.
    if let (Ok(written), []) = (message.encode(), &message.diagnostics[..])
        && written != *bytes
    {
        assert_eq!(content.decode(&written).encode(), Ok(written), "{}", message.root);
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [protocol, kind, bytes @ ..] = input else { return };
    let protocol = PROTOCOLS[usize::from(*protocol) % PROTOCOLS.len()];
    let kind = protocol.messages.get(usize::from(*kind));
    dissect(kind.map_or(Content::Any(protocol), |kind| Content::Only(kind)), bytes)
        .iter()
        .for_each(check);
});
