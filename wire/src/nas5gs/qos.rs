//! QoS rules, QoS flow descriptions, and the EPS bearers that QoS flows map to.

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, Framing, PlainTlv, write_member};
use crate::nas::eps_qos::{APN_AMBR, EPS_QOS, EXTENDED_APN_AMBR, EXTENDED_EPS_QOS};
use crate::nas::framing::{cut_short, lv, lv_e};
use crate::nas::tft::{RULE_FILTER_CONTENTS, TFT};
use crate::schema::*;
use crate::tree::Field;

crate::values! {
    /// TS 24.501 Table 9.11.4.13.1.
    rule_operation {
        CREATE = 1 "Create new QoS rule", DELETE = 2 "Delete existing QoS rule",
        ADD_FILTERS = 3 "Modify existing QoS rule and add packet filters",
        REPLACE_FILTERS = 4 "Modify existing QoS rule and replace all packet filters",
        DELETE_FILTERS = 5 "Modify existing QoS rule and delete packet filters",
        KEEP_FILTERS = 6 "Modify existing QoS rule without modifying packet filters",
    }
    /// TS 24.501 Table 9.11.4.13.1.
    filter_direction { DOWNLINK = 1 "downlink only", UPLINK = 2 "uplink only", BIDIRECTIONAL = 3 "bidirectional" }
    /// TS 24.501 Table 9.11.4.12.1.
    flow_operation {
        CREATE = 1 "Create new QoS flow description", DELETE = 2 "Delete existing QoS flow description",
        MODIFY = 3 "Modify existing QoS flow description",
    }
    /// TS 24.501 Table 9.11.4.8.1.
    bearer_operation { CREATE = 1 "Create new EPS bearer", DELETE = 2 "Delete existing EPS bearer", MODIFY = 3 "Modify existing EPS bearer" }
}

pub static QFI: Ie<u64> = uint("QFI", 6).about("Names a QoS flow within its PDU session.");

pub static FILTER_DIRECTION: Ie<u64> = uint("Packet filter direction", 2)
    .names(filter_direction::NAMES)
    .initial(filter_direction::BIDIRECTIONAL);
pub static FILTER_ID: Ie<u64> = uint("Packet filter identifier", 4);
pub static PACKET_FILTER: Ie<Parts> = record(
    "Packet filter",
    &[one(&spare(2)), one(&FILTER_DIRECTION), one(&FILTER_ID), lv(&RULE_FILTER_CONTENTS)],
);
/// Reads as the filter's identifier.
pub static DELETED_FILTER: Ie<u64> =
    record("Packet filter to delete", &[one(&spare(4)), one(&FILTER_ID)]).read_as();

pub static QOS_RULE_ID: Ie<u64> = uint("QoS rule identifier", 8);
pub static RULE_OPERATION: Ie<u64> =
    uint("Rule operation code", 3).names(rule_operation::NAMES).initial(rule_operation::CREATE);
pub static DQR: Ie<bool> = flag("DQR bit").about("This is the session's default rule.");
pub static RULE_PRECEDENCE: Ie<u64> =
    uint("QoS rule precedence", 8).about("Rules with lower values are tried first.");
static FILTER_COUNT: Ie<u64> = uint("Number of packet filters", 4).computed();

static RULE_FLOW: Ie<Parts> =
    record("QoS flow", &[one(&spare(1)), one(&flag("Segregation")), one(&QFI).principal()]);
static RULE_CONTENTS: Ie<Parts> = record(
    "QoS rule contents",
    &[
        one(&RULE_OPERATION).principal(),
        one(&DQR),
        one(&FILTER_COUNT),
        many(&PACKET_FILTER)
            .counted_by(&FILTER_COUNT)
            .unless(&RULE_OPERATION, &[rule_operation::DELETE_FILTERS]),
        many(&DELETED_FILTER)
            .counted_by(&FILTER_COUNT)
            .when_is(&RULE_OPERATION, &[rule_operation::DELETE_FILTERS]),
        // The QFI is never there without the precedence.
        optional(&record("Precedence and flow", &[one(&RULE_PRECEDENCE), optional(&RULE_FLOW)])),
    ],
);

pub static QOS_RULE: Ie<Parts> =
    record("QoS rule", &[one(&QOS_RULE_ID).principal(), lv_e(&RULE_CONTENTS)]);

const fn rules(name: &'static str) -> Ie<Parts> {
    list(name, one(&QOS_RULE))
        .size(1, usize::MAX)
        .clause("TS 24.501 9.11.4.13")
        .about("Tell the UE which uplink packets go on which QoS flow.")
}

pub static AUTHORIZED_QOS_RULES: Ie<Parts> = rules("Authorized QoS rules");
pub static REQUESTED_QOS_RULES: Ie<Parts> = rules("Requested QoS rules");

static RATE_UNIT: Ie<u64> = uint("Unit", 8).initial(1).names(&[
    (1, "1 Kbps"),
    (2, "4 Kbps"),
    (3, "16 Kbps"),
    (4, "64 Kbps"),
    (5, "256 Kbps"),
    (6, "1 Mbps"),
    (7, "4 Mbps"),
    (8, "16 Mbps"),
    (9, "64 Mbps"),
    (10, "256 Mbps"),
    (11, "1 Gbps"),
    (12, "4 Gbps"),
    (13, "16 Gbps"),
    (14, "64 Gbps"),
    (15, "256 Gbps"),
    (16, "1 Tbps"),
    (17, "4 Tbps"),
    (18, "16 Tbps"),
    (19, "64 Tbps"),
    (20, "256 Tbps"),
    (21, "1 Pbps"),
    (22, "4 Pbps"),
    (23, "16 Pbps"),
    (24, "64 Pbps"),
    (25, "256 Pbps"),
]);
static RATE_VALUE: Ie<u64> = uint("Value", 16);
static RATE: [Member; 2] = [one(&RATE_UNIT), one(&RATE_VALUE)];

const LARGEST_UNIT: u64 = 25;
const LARGEST_VALUE: u64 = 0xffff;

/// Unit 0 counts as the smallest, and one beyond the table as the largest.
fn unit_kbps(unit: u64) -> u64 {
    let step = unit.clamp(1, LARGEST_UNIT) as u32 - 1;
    1000u64.pow(step / 5) * 4u64.pow(step % 5)
}

/// A rate IE, such as [`GFBR_UPLINK`], in the finest unit that holds it; rounded up.
pub fn rate_of(ie: &'static Ie<Parts>, kbps: u64) -> Field {
    let fits = |unit: &u64| kbps.div_ceil(unit_kbps(*unit)) <= LARGEST_VALUE;
    let exact = (1..=LARGEST_UNIT)
        .step_by(5)
        .filter(fits)
        .filter(|unit| kbps != 0 && kbps.is_multiple_of(unit_kbps(*unit)))
        .last();
    let unit = exact.or_else(|| (1..=LARGEST_UNIT).find(fits)).unwrap_or(LARGEST_UNIT);
    ie.build()
        .with(&RATE_UNIT, unit)
        .with(&RATE_VALUE, kbps.div_ceil(unit_kbps(unit)).min(LARGEST_VALUE))
}

/// What a rate IE says, in kbit/s.
pub fn kbps_in(rate: &Field) -> Option<u64> {
    Some(rate.get(&RATE_VALUE)?.saturating_mul(unit_kbps(rate.get(&RATE_UNIT)?)))
}

pub static AMBR_DOWNLINK: Ie<Parts> = record("Session-AMBR for downlink", &RATE);
pub static AMBR_UPLINK: Ie<Parts> = record("Session-AMBR for uplink", &RATE);
pub static SESSION_AMBR: Ie<Parts> =
    record("Session AMBR", &[one(&AMBR_DOWNLINK), one(&AMBR_UPLINK)])
        .clause("TS 24.501 9.11.4.14")
        .about("The limit on all of the session's non-GBR flows together.");

pub static FLOW_OPERATION: Ie<u64> =
    uint("Operation code", 3).names(flow_operation::NAMES).initial(flow_operation::CREATE);
pub static E_BIT: Ie<bool> = flag("E bit")
    .initial(1)
    .about("Set to create, or to replace all parameters; clear to delete, or to add to them.");
pub static FIVE_QI: Ie<u64> =
    uint("5QI", 8).about("The flow's QoS class: 1 is voice, 5 IMS signalling, 9 best effort.");
pub static GFBR_UPLINK: Ie<Parts> = record("GFBR uplink", &RATE);
pub static GFBR_DOWNLINK: Ie<Parts> = record("GFBR downlink", &RATE);
pub static MFBR_UPLINK: Ie<Parts> = record("MFBR uplink", &RATE);
pub static MFBR_DOWNLINK: Ie<Parts> = record("MFBR downlink", &RATE);
pub static AVERAGING_WINDOW: Ie<u64> = uint("Averaging window", 16).unit("ms");
pub static EPS_BEARER_IDENTITY: Ie<u64> = record(
    "EPS bearer identity",
    &[one(&uint("EBI", 4)), one(&spare(4))],
)
.about("The bearer that the flow becomes in EPS. A flow without one does not survive the move.")
.read_as();

static PARAMETER: PlainTlv = PlainTlv { tag_bits: 8, length_bits: 8 };
static PARAMETER_COUNT: Ie<u64> = uint("Number of parameters", 6).computed();

pub static QOS_FLOW_DESCRIPTION: Ie<Parts> = record(
    "QoS flow description",
    &[
        one(&spare(2)),
        one(&QFI).principal(),
        one(&FLOW_OPERATION),
        one(&spare(6)),
        one(&E_BIT),
        one(&PARAMETER_COUNT),
        optional(&FIVE_QI).tag(1),
        optional(&GFBR_UPLINK).tag(2),
        optional(&GFBR_DOWNLINK).tag(3),
        optional(&MFBR_UPLINK).tag(4),
        optional(&MFBR_DOWNLINK).tag(5),
        optional(&AVERAGING_WINDOW).tag(6),
        optional(&EPS_BEARER_IDENTITY).tag(7),
    ],
)
.framed(&PARAMETER)
.coded_by(&Counted(&PARAMETER_COUNT));

const fn flows(name: &'static str) -> Ie<Parts> {
    list(name, one(&QOS_FLOW_DESCRIPTION))
        .size(1, usize::MAX)
        .clause("TS 24.501 9.11.4.12")
        .about("The QoS of each flow.")
}

pub static AUTHORIZED_QOS_FLOW_DESCRIPTIONS: Ie<Parts> = flows("Authorized QoS flow descriptions");
pub static REQUESTED_QOS_FLOW_DESCRIPTIONS: Ie<Parts> = flows("Requested QoS flow descriptions");

pub static BEARER_OPERATION: Ie<u64> =
    uint("Operation code", 2).names(bearer_operation::NAMES).initial(bearer_operation::CREATE);
static EPS_PARAMETER_COUNT: Ie<u64> = uint("Number of EPS parameters", 4).computed();

static BEARER_CONTENTS: Ie<Parts> = record(
    "EPS parameters",
    &[
        one(&BEARER_OPERATION).principal(),
        one(&spare(1)),
        one(&E_BIT),
        one(&EPS_PARAMETER_COUNT),
        optional(&EPS_QOS).tag(1),
        optional(&EXTENDED_EPS_QOS).tag(2),
        optional(&TFT).tag(3),
        optional(&APN_AMBR).tag(4),
        optional(&EXTENDED_APN_AMBR).tag(5),
    ],
)
.framed(&PARAMETER)
.coded_by(&Counted(&EPS_PARAMETER_COUNT));

pub static MAPPED_EPS_BEARER_CONTEXT: Ie<Parts> = record(
    "Mapped EPS bearer context",
    &[one(&EPS_BEARER_IDENTITY).principal(), lv_e(&BEARER_CONTENTS)],
);
pub static MAPPED_EPS_BEARER_CONTEXTS: Ie<Parts> =
    list("Mapped EPS bearer contexts", one(&MAPPED_EPS_BEARER_CONTEXT))
        .size(1, usize::MAX)
        .clause("TS 24.501 9.11.4.8")
        .about("The EPS bearers that the UE will have after a move to EPS over N26.");

/// A record that ends after as many tagged parameters as one of its fields says.
struct Counted(&'static Ie<u64>);

impl Codec for Counted {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let mut fields = Vec::new();
        let mut positional = def.members().filter(|member| member.tag.is_none());
        let whole = positional.all(|member| decoder.positional(member, reader, &mut fields));
        let count = fields.last().filter(|_| whole).and_then(|count| count.value.number());
        for _ in 0..count.unwrap_or(0) {
            let mut ahead = reader.clone();
            let parameter = PARAMETER
                .read(&mut ahead, def)
                .and_then(|frame| Some((frame.tag, ahead.take(frame.content_bits)?)));
            let Some((tag, content)) = parameter else {
                decoder.report(
                    Fault::Malformed,
                    def,
                    reader.position(),
                    "it has fewer parameters than it says",
                );
                fields.push(cut_short(reader));
                break;
            };
            let mut field =
                decoder.element(def, tag, content, || format!("Unknown parameter {}", tag.id));
            field.bits.start = reader.position();
            fields.push(field);
            *reader = ahead;
        }
        fields
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let mut field = field.clone();
        // What was read only in part must say what it said.
        if field.has(self.0) && field.children.iter().all(|child| child.def != &UNDECODED) {
            let parameters =
                field.children.iter().skip_while(|child| child.def != &self.0.def).skip(1);
            field.set(self.0, parameters.count() as u64);
        }
        field.children.iter().try_for_each(|child| write_member(writer, &field, child))
    }
}
