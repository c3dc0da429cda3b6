//! Where a UE may be served: PLMNs, tracking areas and network slices.

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, undecoded, write_member};
use crate::nas::framing::{cut_short, lv};
use crate::schema::*;
use crate::tree::Field;

pub static PLMN: Ie<String> = plmn("PLMN identity");
pub static TAC: Ie<u64> = hex("TAC", 24);

pub static EQUIVALENT_PLMNS: Ie<Parts> =
    list("Equivalent PLMNs", one(&PLMN)).size(1, 15).clause("TS 24.501 9.11.3.45");

static TAI_PARTS: [Member; 2] = [one(&PLMN), one(&TAC)];
static TAI: Ie<Parts> = record("TAI", &TAI_PARTS);
pub static LAST_VISITED_TAI: Ie<Parts> =
    record("Last visited registered TAI", &TAI_PARTS).clause("TS 24.501 9.11.3.8");

const SEPARATE_TACS: u64 = 0;
const CONSECUTIVE_TACS: u64 = 1;
const SEPARATE_TAIS: u64 = 2;
const MOST_TAIS: usize = 16;

static TYPE_OF_LIST: Ie<u64> = uint("Type of list", 2).names(&[
    (SEPARATE_TACS, "TACs of one PLMN"),
    (CONSECUTIVE_TACS, "consecutive TACs of one PLMN"),
    (SEPARATE_TAIS, "TAIs of different PLMNs"),
]);
static ELEMENTS: Ie<u64> =
    uint("Number of elements", 5).computed().about("One less than the count.");
static FURTHER_TACS: Ie<u64> = uint("Number of further TACs", 5);

static PARTIAL_LIST: Ie<Parts> = record(
    "Partial tracking area identity list",
    &[
        one(&spare(1)),
        one(&TYPE_OF_LIST),
        one(&ELEMENTS).unless(&TYPE_OF_LIST, &[CONSECUTIVE_TACS]),
        one(&FURTHER_TACS).when_is(&TYPE_OF_LIST, &[CONSECUTIVE_TACS]),
        one(&PLMN).when_is(&TYPE_OF_LIST, &[SEPARATE_TACS, CONSECUTIVE_TACS]),
        many(&TAC).when_is(&TYPE_OF_LIST, &[SEPARATE_TACS, CONSECUTIVE_TACS]),
        many(&TAI).when_is(&TYPE_OF_LIST, &[SEPARATE_TAIS]),
    ],
)
.coded_by(&PartialList);

pub static TAI_LIST: Ie<Parts> = list("TAI list", one(&PARTIAL_LIST))
    .size(1, MOST_TAIS)
    .clause("TS 24.501 9.11.3.9")
    .about("The tracking areas in which the UE need not register again.");

/// A [`TAI_LIST`] of one PLMN's tracking areas.
pub fn tai_list(plmn: &str, tacs: &[u64]) -> Field {
    let tacs = tacs.iter().map(|tac| TAC.of(*tac));
    TAI_LIST.build().and(PARTIAL_LIST.build().with(&PLMN, plmn).and_all(tacs))
}

/// Each PLMN and TAC in a [`TAI_LIST`].
pub fn tais(list: &Field) -> Vec<(String, u64)> {
    let mut found = Vec::new();
    for partial in list.all(&PARTIAL_LIST) {
        let further = partial.get(&FURTHER_TACS).unwrap_or(0);
        for holder in partial.all(&TAI).into_iter().chain([partial]) {
            let Some(plmn) = holder.get(&PLMN) else { continue };
            let tacs =
                holder.values(&TAC).into_iter().flat_map(|tac| tac..=tac.saturating_add(further));
            found.extend(tacs.map(|tac| (plmn.clone(), tac)));
        }
    }
    found
}

/// Its count is one less than the number of elements.
struct PartialList;

impl Codec for PartialList {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let first = reader.peek(8).unwrap_or(0);
        let (element, count) = match first >> 5 & 0b11 {
            SEPARATE_TACS => (one(&TAC), (first & 0x1f) + 1),
            CONSECUTIVE_TACS => (one(&TAC), 1),
            SEPARATE_TAIS => (one(&TAI), (first & 0x1f) + 1),
            _ => {
                decoder.report(
                    Fault::Malformed,
                    &TYPE_OF_LIST.def,
                    reader.position(),
                    "3 is a reserved value",
                );
                return undecoded(reader).into_iter().collect();
            }
        };
        let mut fields = Vec::new();
        let whole = def
            .members()
            .filter(|member| !member.presence.repeated)
            .chain((0..count).map(|_| &element))
            .all(|member| decoder.positional(member, reader, &mut fields));
        if !whole {
            fields.push(cut_short(reader));
        }
        fields
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let mut field = field.clone();
        let count =
            field.children.iter().filter(|c| c.def == &TAC.def || c.def == &TAI.def).count();
        let most = if field.has(&FURTHER_TACS) { 1 } else { 32 };
        if field.children.iter().all(|child| child.def != &UNDECODED) {
            if !(1..=most).contains(&count) {
                let cause =
                    format!("it has {count} elements, and takes {}", Size { min: 1, max: most });
                return Err(Diagnostic::unencodable(field.def, cause));
            }
            if field.has(&ELEMENTS) {
                field.set(&ELEMENTS, count as u64 - 1);
            }
        }
        field.children.iter().try_for_each(|child| write_member(writer, &field, child))
    }
}

pub static SST: Ie<u64> =
    uint("SST", 8).initial(1).about("The slice/service type: 1 is mobile broadband.");
pub static SD: Ie<u64> = hex("SD", 24).about("Tells slices of one type apart.");
static MAPPED_SD: Ie<u64> = hex("Mapped HPLMN SD", 24);
static MAPPED_SST: Ie<u64> = uint("Mapped HPLMN SST", 8);

pub static S_NSSAI: Ie<Parts> = record(
    "S-NSSAI",
    &[one(&SST).principal(), optional(&SD), optional(&MAPPED_SST), optional(&MAPPED_SD)],
)
.coded_by(&ByLength)
.clause("TS 24.501 9.11.2.8")
.about("Names a network slice.");

/// An S-NSSAI's length says which of its parts it has.
struct ByLength;

impl Codec for ByLength {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let without_sd = reader.remaining() == 16;
        let mut fields = Vec::new();
        let mut members = def.members().filter(|member| !(without_sd && member.def == &SD.def));
        members.all(|member| decoder.positional(member, reader, &mut fields));
        fields
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        if field.has(&MAPPED_SD) && !(field.has(&SD) && field.has(&MAPPED_SST)) {
            return Err(Diagnostic::unencodable(
                &MAPPED_SD.def,
                "it needs an SD and a mapped HPLMN SST before it",
            ));
        }
        field.children.iter().try_for_each(|child| write_member(writer, field, child))
    }
}

const fn nssai(name: &'static str, most: usize) -> Ie<Parts> {
    list(name, lv(&S_NSSAI)).size(1, most).clause("TS 24.501 9.11.3.37")
}

pub static REQUESTED_NSSAI: Ie<Parts> =
    nssai("Requested NSSAI", 8).about("The slices that the UE asks to use.");
pub static ALLOWED_NSSAI: Ie<Parts> =
    nssai("Allowed NSSAI", 8).about("The slices that the UE may use over this access.");
pub static CONFIGURED_NSSAI: Ie<Parts> = nssai("Configured NSSAI", 16);
pub static PENDING_NSSAI: Ie<Parts> = nssai("Pending NSSAI", 16);

crate::values! {
    /// TS 24.501 Table 9.11.3.46.1.
    slice_rejection {
        NOT_IN_PLMN = 0 "S-NSSAI not available in the current PLMN or SNPN",
        NOT_IN_AREA = 1 "S-NSSAI not available in the current registration area",
        _ = 2 "S-NSSAI not available due to the failed or revoked network slice-specific authentication and authorization",
    }
}

pub static SLICE_REJECTION: Ie<u64> = uint("Cause value", 4).names(slice_rejection::NAMES);
static REJECTED_LENGTH: Ie<u64> = uint("Length of rejected S-NSSAI", 4).computed();
pub static REJECTED_S_NSSAI: Ie<Parts> = record(
    "Rejected S-NSSAI",
    &[
        one(&REJECTED_LENGTH),
        one(&SLICE_REJECTION),
        one(&record("S-NSSAI", &[one(&SST).principal(), optional(&SD)])).sized_by(&REJECTED_LENGTH),
    ],
);
pub static REJECTED_NSSAI: Ie<Parts> =
    list("Rejected NSSAI", one(&REJECTED_S_NSSAI)).size(1, 8).clause("TS 24.501 9.11.3.46");
