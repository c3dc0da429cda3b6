//! Unaligned PER and its extensions, on a small made-up type. The bits are worked out from X.691.

use handover_wire::kernel::per::{self, UNALIGNED};
use handover_wire::schema::*;
use handover_wire::{Fault, Search};

static TOY: Protocol = Protocol {
    name: "toy",
    dissector: "toy",
    messages: &[&MESSAGE],
    message_type: None,
    decoder: |bytes, _| per::decode(&MESSAGE, bytes, UNALIGNED),
    encoder: |message| per::encode(message, UNALIGNED),
};

static LEVEL: Ie<u64> = integer("level", 1, 8).extensible();
static COLOUR: Ie<u64> = enumerated("colour", &[(0, "red"), (1, "blue")], 2).extensible();
static SHAPE: Ie<Parts> = choice("shape", &[one(&empty("dot")), one(&empty("line"))]).extensible();
static LATER: Ie<u64> = integer("later", 0, 15);
static MESSAGE: Kind = Kind {
    protocol: &TOY,
    code: 0,
    def: record(
        "Toy",
        &[
            one(&LEVEL),
            optional(&undescribed("secret")),
            one(&COLOUR),
            one(&SHAPE),
            optional(&LATER).addition(1),
        ],
    )
    .extensible()
    .into_def(),
};

fn octets(bits: &str) -> Vec<u8> {
    let bits = bits.replace(' ', "");
    let octet = |chunk| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(chunk).unwrap()), 2);
    bits.as_bytes().chunks(8).map(|chunk| octet(chunk).unwrap()).collect()
}

#[test]
fn an_addition_group_is_an_open_type_with_its_own_bitmap() {
    let message = MESSAGE.build().with(&LEVEL, 3).with(&COLOUR, 1).with(&LATER, 9);
    let bytes = octets("1 0  0 010  0 1  0 0  0000000 1  00000001 1 1001 000");
    assert_eq!(message.encode().as_ref(), Ok(&bytes));
    let read = TOY.decode(&bytes);
    assert_eq!(read.root, message.root);
    assert_eq!(read.find(&LATER).unwrap().bits, 27..31);
}

#[test]
fn extensions_of_a_later_release_survive() {
    let (level, colour, shape) =
        ("1 00000010 00000000 11001000", "1 0000011", "1 0000001 00000001 10101010");
    let additions = "0000011 1010  00000001 1 1001 000  00000001 11110000";
    let bytes = octets(&format!("1 0 {level} {colour} {shape} {additions}"));
    let read = TOY.decode(&bytes);
    assert_eq!(read.diagnostics, []);
    assert_eq!(
        (read.get(&LEVEL), read.get(&COLOUR), read.get(&LATER)),
        (Some(200), Some(5), Some(9))
    );
    assert_eq!(read.find(&SHAPE).unwrap().summary(), "Extension addition 2: 0xaa");
    assert_eq!(read.children.last().unwrap().name(), "Extension addition 3");
    assert_eq!(read.encode(), Ok(bytes));
}

#[test]
fn decoding_stops_at_an_undescribed_component() {
    let read = TOY.decode(&octets("0 1  0 010  1111111111"));
    let defect = read.defect().unwrap();
    assert_eq!((defect.fault, defect.ie.name), (Fault::Undescribed, "secret"));
    assert!(defect.cause.contains("not decoded from bit 6"), "{defect}");
    assert_eq!((read.get(&LEVEL), read.get(&COLOUR)), (Some(3), None));
    assert_eq!(read.encode().unwrap_err().fault, Fault::Unencodable);
}

#[test]
fn an_undescribed_component_cannot_be_added() {
    assert!(MESSAGE.build().resolve("later", Search::PresentOrAllowed).is_ok());
    assert!(MESSAGE.build().resolve("secret", Search::PresentOrAllowed).is_err());
}

#[test]
fn a_value_outside_a_closed_range_is_refused() {
    let refusal = MESSAGE.build().with(&LATER, 16).encode().unwrap_err();
    assert_eq!(refusal.to_string(), "later: \"16\" does not fit; it takes 0 to 15");
}

#[test]
fn octets_after_the_message_are_kept() {
    let bytes = octets("0 0  0 010  0 1  0 0  000000 00000000 00000001");
    assert_eq!(TOY.decode(&bytes).encode(), Ok(bytes));
}
