//! The rules that a packet meets: detection (PDR), forwarding (FAR), QoS (QER) and buffering (BAR).

use super::framing::grouped;
use super::node::flag_octets;
use super::{
    LOCAL_F_TEID, MAR_ID, OUTER_HEADER_CREATION, OUTER_HEADER_REMOVAL, PFCPSMREQ_FLAGS, RAT_TYPE,
    UE_IP_ADDRESS, URR_ID,
};
use crate::schema::*;
use crate::tunnel_control::{bits, flags, ies};

crate::values! {
    /// TS 29.244 8.2.2.
    source_interface { ACCESS = 0 "Access", CORE = 1 "Core", N6_LAN = 2 "SGi-LAN/N6-LAN", CP_FUNCTION = 3 "CP-function", _ = 4 "5G VN Internal" }
    /// TS 29.244 8.2.24.
    destination_interface {
        ACCESS = 0 "Access", CORE = 1 "Core", N6_LAN = 2 "SGi-LAN/N6-LAN", CP_FUNCTION = 3 "CP-Function",
        _ = 4 "LI Function", _ = 5 "5G VN Internal",
    }
    /// TS 29.244 8.2.118.
    interface_type {
        S1_U = 0 "S1-U", S5_S8_U = 1 "S5/S8-U", _ = 2 "S4-U", _ = 3 "S11-U", _ = 4 "S12", _ = 5 "Gn/Gp-U", _ = 6 "S2a-U",
        S2B_U = 7 "S2b-U", ENB_DL_FORWARDING = 8 "eNodeB GTP-U interface for DL data forwarding",
        _ = 9 "eNodeB GTP-U interface for UL data forwarding",
        SGW_UPF_DL_FORWARDING = 10 "SGW/UPF GTP-U interface for DL data forwarding", N3_3GPP = 11 "N3 3GPP Access",
        _ = 12 "N3 Trusted Non-3GPP Access", N3_UNTRUSTED = 13 "N3 Untrusted Non-3GPP Access",
        N3_FORWARDING = 14 "N3 for data forwarding", _ = 15 "N9", SGI = 16 "SGi", N6 = 17 "N6", _ = 18 "N19", _ = 19 "S8-U",
        _ = 20 "Gp-U", _ = 21 "N9 for roaming", _ = 22 "Iu-U", _ = 23 "N9 for data forwarding", _ = 24 "Sxa-U",
        _ = 25 "Sxb-U", _ = 26 "Sxc-U", _ = 27 "N4-U", _ = 28 "SGW/UPF GTP-U interface for UL data forwarding",
        _ = 29 "N6mb/Nmb9", _ = 30 "N3mb", _ = 31 "N19mb",
    }
    /// TS 29.244 8.2.7. A receiver takes 2 and 3 as closed.
    gate { OPEN = 0 "OPEN", CLOSED = 1 "CLOSED" }
}

pub static PDR_ID: Ie<u64> = uint("PDR ID", 16).clause("TS 29.244 8.2.36");
pub static FAR_ID: Ie<u64> = uint("FAR ID", 32).clause("TS 29.244 8.2.74");
pub static QER_ID: Ie<u64> = uint("QER ID", 32).clause("TS 29.244 8.2.75");
pub static BAR_ID: Ie<u64> = uint("BAR ID", 8).clause("TS 29.244 8.2.57");

/// Mandatory in a Create PDR on N4 and Sxb but absent on Sxa, so the receiver has to check it.
pub static PRECEDENCE: Ie<u64> = uint("Precedence", 32)
    .clause("TS 29.244 8.2.11")
    .about("Of the PDRs that match a packet, the one with the lowest value applies.");
pub static SOURCE_INTERFACE: Ie<u64> = record(
    "Source Interface",
    &[one(&spare(4)), one(&uint("Interface value", 4).names(source_interface::NAMES))],
)
.clause("TS 29.244 8.2.2")
.about("Where the packet comes from: Access for the uplink, Core for the downlink.")
.read_as();
pub static DESTINATION_INTERFACE: Ie<u64> = record(
    "Destination Interface",
    &[one(&spare(4)), one(&uint("Interface value", 4).names(destination_interface::NAMES))],
)
.clause("TS 29.244 8.2.24")
.about("Where the packet goes: Core for the uplink, Access for the downlink.")
.read_as();

static INTERFACE_TYPE: [Member; 2] =
    [one(&spare(2)), one(&uint("Interface Type value", 6).names(interface_type::NAMES))];
pub static SOURCE_INTERFACE_TYPE: Ie<u64> =
    record("Source Interface Type", &INTERFACE_TYPE).clause("TS 29.244 8.2.118").read_as();
pub static DESTINATION_INTERFACE_TYPE: Ie<u64> =
    record("Destination Interface Type", &INTERFACE_TYPE).clause("TS 29.244 8.2.118").read_as();

/// The standard allows any octets; those that are not labels stay bytes.
pub static NETWORK_INSTANCE: Ie<String> = labels("Network Instance").clause("TS 29.244 8.2.4");
pub static APPLICATION_ID: Ie<String> = text("Application ID").clause("TS 29.244 8.2.6");
pub static QFI: Ie<u64> = record("QFI", &[one(&spare(2)), one(&uint("QFI value", 6))])
    .clause("TS 29.244 8.2.89")
    .about("The QoS flow: matched in a PDI, and marked on downlink packets by a QER.")
    .read_as();

flags! { BID, FL, SPI, TTC, FD }
pub static FLOW_DESCRIPTION: Ie<String> = text("Flow Description");
pub static TOS_TRAFFIC_CLASS: Ie<u64> = hex("ToS Traffic Class", 16);
pub static SDF_FILTER_ID: Ie<u64> = uint("SDF Filter ID", 32);
/// Reads as its flow description.
pub static SDF_FILTER: Ie<String> = record(
    "SDF Filter",
    &[
        one(&spare(3)),
        one(&BID),
        one(&FL),
        one(&SPI),
        one(&TTC),
        one(&FD),
        one(&spare(8)),
        one(&FLOW_DESCRIPTION).length(16).when(&FD).principal(),
        one(&TOS_TRAFFIC_CLASS).when(&TTC),
        one(&hex("Security Parameter Index", 32)).when(&SPI),
        one(&hex("Flow Label", 24)).when(&FL),
        one(&SDF_FILTER_ID).when(&BID),
    ],
)
.clause("TS 29.244 8.2.5")
.about("The protocol, addresses and ports that a packet must have to match.")
.read_as();

pub static PDI: Ie<Parts> = grouped("PDI", "TS 29.244 7.5.2.2", &ies! {
    one SOURCE_INTERFACE 20, optional LOCAL_F_TEID 21, optional NETWORK_INSTANCE 22, many UE_IP_ADDRESS 93,
    many SDF_FILTER 23, optional APPLICATION_ID 24, many QFI 124, optional SOURCE_INTERFACE_TYPE 160,
})
.about("What a packet must look like for the PDR to apply.");
pub static CREATE_PDR: Ie<Parts> = grouped("Create PDR", "TS 29.244 7.5.2.2", &ies! {
    one PDR_ID 56, optional PRECEDENCE 29, one PDI 2, optional OUTER_HEADER_REMOVAL 95, optional FAR_ID 108,
    many URR_ID 81, many QER_ID 109, optional MAR_ID 170, optional RAT_TYPE 275,
})
.about("A packet detection rule: picks out packets, and names the rules that then apply to them.");
pub static UPDATE_PDR: Ie<Parts> = grouped(
    "Update PDR",
    "TS 29.244 7.5.4.2",
    &ies! {
        one PDR_ID 56, optional OUTER_HEADER_REMOVAL 95, optional PRECEDENCE 29, optional PDI 2, optional FAR_ID 108,
        many URR_ID 81, many QER_ID 109, optional RAT_TYPE 275,
    },
);
static ALLOCATED: [Member; 3] =
    ies! { one PDR_ID 56, optional LOCAL_F_TEID 21, many UE_IP_ADDRESS 93 };
pub static CREATED_PDR: Ie<Parts> = grouped("Created PDR", "TS 29.244 7.5.3.2", &ALLOCATED)
    .about("The tunnel or address that the UP function chose for a PDR.");
pub static UPDATED_PDR: Ie<Parts> = grouped("Updated PDR", "TS 29.244 7.5.5.5", &ALLOCATED);
pub static REMOVE_PDR: Ie<u64> =
    grouped("Remove PDR", "TS 29.244 7.5.4.6", &ies! { one PDR_ID 56 }).read_as();

flags! {
    DROP: "Drop the packets.",
    FORW: "Forward the packets.",
    BUFF: "Buffer the packets.",
    NOCP: "Tell the CP function when the first packet is buffered.",
    DUPL: "Duplicate the packets.",
}
pub static APPLY_ACTION: Ie<Parts> = flag_octets(
    "Apply Action",
    "TS 29.244 8.2.26",
    &bits! {
        ["DFRT" "IPMD" "IPMA" DUPL NOCP BUFF FORW DROP] (3) "MBSU" "FSSM" "DDPN" "BDPN" "EDRT"
    },
)
.about("What becomes of a packet: it is dropped, forwarded or buffered.");

pub static FORWARDING_PARAMETERS: Ie<Parts> = grouped(
    "Forwarding Parameters",
    "TS 29.244 7.5.2.3",
    &ies! {
        one DESTINATION_INTERFACE 42, optional NETWORK_INSTANCE 22, optional OUTER_HEADER_CREATION 84,
        optional DESTINATION_INTERFACE_TYPE 160,
    },
);
pub static UPDATE_FORWARDING_PARAMETERS: Ie<Parts> = grouped(
    "Update Forwarding Parameters",
    "TS 29.244 7.5.4.3",
    &ies! {
        optional DESTINATION_INTERFACE 42, optional NETWORK_INSTANCE 22, optional OUTER_HEADER_CREATION 84,
        optional PFCPSMREQ_FLAGS 49, optional DESTINATION_INTERFACE_TYPE 160,
    },
);
pub static CREATE_FAR: Ie<Parts> = grouped(
    "Create FAR",
    "TS 29.244 7.5.2.3",
    &ies! {
        one FAR_ID 108, one APPLY_ACTION 44, optional FORWARDING_PARAMETERS 4, optional BAR_ID 88,
    },
)
.about("A forwarding action rule: what to do with a packet, and where to send it.");
pub static UPDATE_FAR: Ie<Parts> = grouped("Update FAR", "TS 29.244 7.5.4.3", &ies! {
    one FAR_ID 108, optional APPLY_ACTION 44, optional UPDATE_FORWARDING_PARAMETERS 11, optional BAR_ID 88,
})
.about("Changes what it names in a FAR and leaves the rest.");
pub static REMOVE_FAR: Ie<u64> =
    grouped("Remove FAR", "TS 29.244 7.5.4.7", &ies! { one FAR_ID 108 }).read_as();

pub static UL_GATE: Ie<u64> = uint("UL Gate", 2).names(gate::NAMES);
pub static DL_GATE: Ie<u64> = uint("DL Gate", 2).names(gate::NAMES);
pub static GATE_STATUS: Ie<Parts> =
    record("Gate Status", &[one(&spare(4)), one(&UL_GATE), one(&DL_GATE)])
        .clause("TS 29.244 8.2.7")
        .about("A closed gate discards the packets of its direction.");
pub static UL_MBR: Ie<u64> = uint("UL MBR", 40).unit("kbit/s");
pub static DL_MBR: Ie<u64> = uint("DL MBR", 40).unit("kbit/s");
pub static UL_GBR: Ie<u64> = uint("UL GBR", 40).unit("kbit/s");
pub static DL_GBR: Ie<u64> = uint("DL GBR", 40).unit("kbit/s");
pub static MBR: Ie<Parts> =
    record("Maximum Bitrate (MBR)", &[one(&UL_MBR), one(&DL_MBR)]).clause("TS 29.244 8.2.8");
pub static GBR: Ie<Parts> =
    record("Guaranteed Bitrate (GBR)", &[one(&UL_GBR), one(&DL_GBR)]).clause("TS 29.244 8.2.9");
pub static QER_CORRELATION_ID: Ie<u64> = uint("QER Correlation ID", 32).clause("TS 29.244 8.2.10");
pub static RQI: Ie<bool> =
    record("Reflective QoS", &bits! { [(7) "RQI"] }).clause("TS 29.244 8.2.88").read_as();

pub static CREATE_QER: Ie<Parts> = grouped("Create QER", "TS 29.244 7.5.2.5", &ies! {
    one QER_ID 109, optional QER_CORRELATION_ID 28, one GATE_STATUS 25, optional MBR 26, optional GBR 27,
    optional QFI 124, optional RQI 123,
})
.about("A QoS enforcement rule: gates, bit rates and the QoS flow.");
pub static UPDATE_QER: Ie<Parts> = grouped(
    "Update QER",
    "TS 29.244 7.5.4.5",
    &ies! {
        one QER_ID 109, optional QER_CORRELATION_ID 28, optional GATE_STATUS 25, optional MBR 26, optional GBR 27,
        optional QFI 124, optional RQI 123,
    },
);
pub static REMOVE_QER: Ie<u64> =
    grouped("Remove QER", "TS 29.244 7.5.4.9", &ies! { one QER_ID 109 }).read_as();

pub static DOWNLINK_DATA_NOTIFICATION_DELAY: Ie<u64> =
    uint("Downlink Data Notification Delay", 8).unit("x 50 ms").clause("TS 29.244 8.2.28");
pub static SUGGESTED_BUFFERING_PACKETS_COUNT: Ie<u64> =
    uint("Suggested Buffering Packets Count", 8).clause("TS 29.244 8.2.100");
static BAR: [Member; 3] = ies! {
    one BAR_ID 88, optional DOWNLINK_DATA_NOTIFICATION_DELAY 46, optional SUGGESTED_BUFFERING_PACKETS_COUNT 140,
};
pub static CREATE_BAR: Ie<Parts> = grouped("Create BAR", "TS 29.244 7.5.2.6", &BAR)
    .about("A buffering action rule: how to hold packets while the UE has no tunnel.");
pub static UPDATE_BAR: Ie<Parts> = grouped("Update BAR", "TS 29.244 7.5.4.11", &BAR);
pub static REMOVE_BAR: Ie<u64> =
    grouped("Remove BAR", "TS 29.244 7.5.4.12", &ies! { one BAR_ID 88 }).read_as();
