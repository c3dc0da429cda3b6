//! The identities of a UE and of tracking areas.

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, undecoded, write_member};
use crate::schema::*;
use crate::tree::{Field, Value};

crate::values! {
    /// TS 24.301 9.9.3.12.
    eps_identity_type { IMSI = 1 "IMSI", IMEI = 3 "IMEI", GUTI = 6 "GUTI" }
    /// TS 24.008 10.5.1.4 and 10.5.5.9.
    identity_type { NONE = 0 "No Identity", IMSI = 1 "IMSI", IMEI = 2 "IMEI", IMEISV = 3 "IMEISV", TMSI = 4 "TMSI" }
    /// TS 24.301 9.9.3.33.
    list_type {
        TACS = 0 "TACs of one PLMN",
        CONSECUTIVE_TACS = 1 "consecutive TACs of one PLMN",
        TAIS = 2 "TAIs of different PLMNs",
    }
}

pub static IMSI: Ie<String> = digits("IMSI").size(3, 8);
pub static IMEI: Ie<String> = digits("IMEI").size(8, 8);
pub static IMEISV_DIGITS: Ie<String> = digits("IMEISV digits").size(8, 8);
pub static TMSI: Ie<u64> = hex("TMSI", 32);
pub static PLMN: Ie<String> = plmn("PLMN identity");
pub static MME_GROUP_ID: Ie<u64> = hex("MME Group ID", 16);
pub static MME_CODE: Ie<u64> = hex("MME Code", 8);
pub static M_TMSI: Ie<u64> = hex("M-TMSI", 32);
pub static TAC: Ie<u64> = uint("TAC", 16);

static EPS_TYPE: Ie<u64> =
    uint("Type of identity", 3).names(eps_identity_type::NAMES).initial(eps_identity_type::GUTI);
static EPS_IDENTITY: [Member; 7] = [
    one(&EPS_TYPE),
    one(&IMSI).when_is(&EPS_TYPE, &[eps_identity_type::IMSI]),
    one(&IMEI).when_is(&EPS_TYPE, &[eps_identity_type::IMEI]),
    one(&PLMN).when_is(&EPS_TYPE, &[eps_identity_type::GUTI]),
    one(&MME_GROUP_ID).when_is(&EPS_TYPE, &[eps_identity_type::GUTI]),
    one(&MME_CODE).when_is(&EPS_TYPE, &[eps_identity_type::GUTI]),
    one(&M_TMSI).when_is(&EPS_TYPE, &[eps_identity_type::GUTI]),
];
static TYPE: Ie<u64> =
    uint("Type of identity", 3).names(identity_type::NAMES).initial(identity_type::TMSI);
static IDENTITY: [Member; 5] = [
    one(&TYPE),
    one(&IMSI).when_is(&TYPE, &[identity_type::IMSI]),
    one(&IMEI).when_is(&TYPE, &[identity_type::IMEI]),
    one(&IMEISV_DIGITS).when_is(&TYPE, &[identity_type::IMEISV]),
    one(&TMSI).when_is(&TYPE, &[identity_type::TMSI]),
];

const fn eps_identity(name: &'static str) -> Ie<Parts> {
    record(name, &EPS_IDENTITY).coded_by(&Identity).clause("TS 24.301 9.9.3.12")
}

const fn identity(name: &'static str) -> Ie<Parts> {
    record(name, &IDENTITY).coded_by(&Identity).clause("TS 24.301 9.9.2.3")
}

pub static EPS_MOBILE_IDENTITY: Ie<Parts> = eps_identity("EPS mobile identity")
    .about("Who the UE is: a GUTI, which names the node that holds its context, or else its IMSI.");
pub static GUTI: Ie<Parts> = eps_identity("GUTI").about("The UE's new temporary identity.");
pub static OLD_GUTI: Ie<Parts> = eps_identity("Old GUTI").about(
    "Names the node that holds the UE's context; mapped from the 5G-GUTI if the UE comes from 5GS.",
);
pub static ADDITIONAL_GUTI: Ie<Parts> =
    eps_identity("Additional GUTI").about("The UE's native GUTI, beside a mapped one.");
pub static MOBILE_IDENTITY: Ie<Parts> = identity("Mobile identity");
pub static IMEISV: Ie<Parts> = identity("IMEISV");
pub static SERVICE_M_TMSI: Ie<Parts> = identity("M-TMSI");
pub(super) static MS_IDENTITY: Ie<Parts> = identity("MS identity");

/// The first octet holds the first digit, whether the number of digits is odd, and the type.
/// An identity that is not made of digits has a filler there.
struct Identity;

const FILLER: u64 = 0xf;

fn is_digits(def: &Def) -> bool {
    matches!(def.shape, Shape::Octets(octets) if std::ptr::eq(octets.form, &forms::DIGITS))
}

fn read_digits(first: u64, odd: bool, reader: &mut Reader) -> Option<Value> {
    let rest = reader.rest().octets;
    let mut nibbles = vec![first as u8];
    nibbles.extend(rest.iter().flat_map(|octet| [octet & 0xf, octet >> 4]));
    if !odd && nibbles.pop()? != FILLER as u8 {
        return None;
    }
    let digits = nibbles.into_iter().map(|nibble| char::from_digit(nibble.into(), 10));
    digits.collect::<Option<String>>().filter(|digits| !digits.is_empty()).map(Value::Text)
}

fn read_identity(
    decoder: &mut Decoder,
    reader: &mut Reader,
    def: &'static Def,
) -> Option<Vec<Field>> {
    let (first, odd) = (reader.number(4)?, reader.number(1)? == 1);
    let selector = decoder.contents(def.members().next()?.def, reader)?;
    let code = selector.value.number();
    let mut children = vec![selector];
    for member in def.members().filter(|member| member.condition.is_some_and(|is| is.holds(code))) {
        let start = reader.position();
        children.push(if is_digits(member.def) {
            Field::new(member.def, read_digits(first, odd, reader)?)
                .spanning(start..reader.position())
        } else {
            decoder.contents(member.def, reader)?
        });
    }
    let known = children.len() > 1
        || (def.member(&TYPE.def).is_some() && code == Some(identity_type::NONE));
    known.then_some(children)
}

impl Codec for Identity {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let whole = reader.clone();
        let Some(mut children) = read_identity(decoder, reader, def) else {
            *reader = whole;
            decoder.report(
                Fault::Malformed,
                def,
                reader.position(),
                "it is no identity of the type that it names",
            );
            return Vec::new();
        };
        // Some senders put other bits where the filler belongs: a tag keeps them.
        if let Some(selector) = children.first_mut() {
            selector.tag = whole.peek(5).map(|bits| Tag { id: bits as u32, ..Tag::default() });
        }
        children
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let digits = field.children.iter().find(|child| is_digits(child.def));
        let digits = digits.map(|child| {
            let text = child.value.text().and_then(|text| text.split_at_checked(1));
            let parts = text.and_then(|(first, rest)| {
                let octets = forms::DIGITS.encode(&Value::Text(rest.to_owned()))?;
                Some((first.parse::<u64>().ok()? << 1 | u64::from(rest.len() % 2 == 0), octets))
            });
            parts.ok_or_else(|| Diagnostic::unencodable(child.def, "it takes decimal digits"))
        });
        let digits = digits.transpose()?;
        for child in &field.children {
            if child.def == &EPS_TYPE.def || child.def == &TYPE.def {
                let code = child.value.number().filter(|code| *code < 8);
                let code =
                    code.ok_or_else(|| Diagnostic::unencodable(child.def, "it takes 0 to 7"))?;
                let filler = child.tag.map_or(FILLER << 1, |tag| tag.id.into());
                writer.number(digits.as_ref().map_or(filler, |(first, _)| *first) << 3 | code, 8);
            } else if let Some((_, rest)) = digits.as_ref().filter(|_| is_digits(child.def)) {
                writer.octets(rest);
            } else {
                write_member(writer, field, child)?;
            }
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Guti {
    /// "001-01".
    pub plmn: String,
    pub mme_group_id: u16,
    pub mme_code: u8,
    pub m_tmsi: u32,
}

impl Guti {
    /// `None` if the identity is of another type.
    pub fn read(identity: &Field) -> Option<Self> {
        Some(Guti {
            plmn: identity.get(&PLMN)?,
            mme_group_id: identity.get(&MME_GROUP_ID)? as u16,
            mme_code: identity.get(&MME_CODE)? as u8,
            m_tmsi: identity.get(&M_TMSI)? as u32,
        })
    }

    pub fn field(&self, identity: &'static Ie<Parts>) -> Field {
        identity
            .build()
            .with(&PLMN, &self.plmn)
            .with(&MME_GROUP_ID, self.mme_group_id.into())
            .with(&MME_CODE, self.mme_code.into())
            .with(&M_TMSI, self.m_tmsi.into())
    }
}

static TAI_PARTS: [Member; 2] = [one(&PLMN), one(&TAC)];
static TAI: Ie<Parts> = record("TAI", &TAI_PARTS);
pub static LAST_VISITED_TAI: Ie<Parts> =
    record("Last visited registered TAI", &TAI_PARTS).clause("TS 24.301 9.9.3.32");
pub(super) static LAI_PARTS: [Member; 2] = [one(&PLMN), one(&uint("LAC", 16))];

static LIST_TYPE: Ie<u64> = uint("Type of list", 2).names(list_type::NAMES);
/// Both counts are one less than the number of elements.
static ELEMENTS: Ie<u64> = uint("Number of elements minus one", 5).computed();
static FOLLOWING: Ie<u64> = uint("Number of following TACs", 5);
static PARTIAL_LIST: Ie<Parts> = record(
    "Partial tracking area identity list",
    &[
        one(&spare(1)),
        one(&LIST_TYPE),
        one(&ELEMENTS).unless(&LIST_TYPE, &[list_type::CONSECUTIVE_TACS]),
        one(&FOLLOWING).when_is(&LIST_TYPE, &[list_type::CONSECUTIVE_TACS]),
        one(&PLMN).unless(&LIST_TYPE, &[list_type::TAIS]),
        many(&TAC).unless(&LIST_TYPE, &[list_type::TAIS]),
        many(&TAI).when_is(&LIST_TYPE, &[list_type::TAIS]),
    ],
)
.coded_by(&PartialList);
pub static TAI_LIST: Ie<Parts> = list("TAI list", one(&PARTIAL_LIST))
    .clause("TS 24.301 9.9.3.33")
    .about("The tracking areas in which the UE may move without telling the network.");

struct PartialList;

impl Codec for PartialList {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let mut children: Vec<Field> = Vec::new();
        for member in def.members() {
            let count = children.iter().find(|child| child.def == &ELEMENTS.def);
            let more =
                count.and_then(|count| count.value.number()).filter(|_| member.presence.repeated);
            let once =
                Member { presence: Presence { mandatory: true, repeated: false }, ..*member };
            if !(0..=more.unwrap_or(0)).all(|_| decoder.positional(&once, reader, &mut children)) {
                children.extend(undecoded(reader));
                break;
            }
        }
        children
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let is_element = |child: &&Field| child.def == &TAC.def || child.def == &TAI.def;
        let count = field.children.iter().filter(is_element).count() as u64;
        let whole = field.children.iter().all(|child| child.def != &UNDECODED);
        if whole && !(1..=32).contains(&count) {
            return Err(Diagnostic::unencodable(field.def, "it takes 1 to 32 tracking areas"));
        }
        for child in &field.children {
            if whole && child.def == &ELEMENTS.def {
                writer.number(count - 1, 5);
            } else {
                write_member(writer, field, child)?;
            }
        }
        Ok(())
    }
}

/// A [`TAI_LIST`] of these tracking areas of one PLMN.
pub fn tai_list(plmn: &str, tacs: &[u16]) -> Field {
    let partial = PARTIAL_LIST.build().with(&PLMN, plmn);
    TAI_LIST.build().and(partial.and_all(tacs.iter().map(|tac| TAC.of((*tac).into()))))
}

/// The PLMN and TAC of each tracking area in a [`TAI_LIST`].
pub fn tracking_areas(list: &Field) -> Vec<(String, u16)> {
    let mut areas = Vec::new();
    for partial in &list.children {
        let following = partial.get(&FOLLOWING).unwrap_or(0);
        for group in partial.all(&TAI).into_iter().chain([partial]) {
            let Some(plmn) = group.get(&PLMN) else { continue };
            let tacs = group.values(&TAC).into_iter().flat_map(|tac| tac..=tac + following);
            areas.extend(tacs.map(|tac| (plmn.clone(), tac as u16)));
        }
    }
    areas
}
