//! Multi-access rules (MAR), and the UPF's resources for steering between two accesses.

use std::net::IpAddr;

use super::framing::grouped;
use super::{FAR_ID, QFI, RAT_TYPE, URR_ID, V4, V6};
use crate::schema::*;
use crate::tree::sibling_number;
use crate::tunnel_control::{Except, bits, flags, ies};

crate::values! {
    /// TS 29.244 8.2.124.
    steering_functionality { ATSSS_LL = 0 "ATSSS-LL", MPTCP = 1 "MPTCP", MPQUIC = 2 "MPQUIC" }
    /// TS 29.244 8.2.125.
    steering_mode {
        ACTIVE_STANDBY = 0 "Active-Standby", SMALLEST_DELAY = 1 "Smallest Delay", LOAD_BALANCING = 2 "Load Balancing",
        PRIORITY_BASED = 3 "Priority-based", REDUNDANT = 4 "Redundant",
    }
    /// TS 29.244 Table 8.2.153-1.
    access_type { THREE_GPP = 0 "3GPP access type", NON_3GPP = 1 "Non-3GPP access type" }
    /// TS 29.244 Table 8.2.153-2.
    availability { UNAVAILABLE = 0 "Access has become unavailable", AVAILABLE = 1 "Access has become available" }
    /// TS 29.244 8.2.127.
    priority {
        ACTIVE = 0 "Active", STANDBY = 1 "Standby", NO_STANDBY = 2 "No Standby", HIGH = 3 "High", LOW = 4 "Low",
        PRIMARY = 5 "Primary", SECONDARY = 6 "Secondary",
    }
}

flags! {
    MPTCP: "The UPF has an MPTCP proxy.",
    ATSSS_LL = "ATSSS-LL": "The UPF can steer below IP.",
    PMFI: "A performance measurement function is needed.",
    DRTTI: "The PMF is not to measure the round-trip time.",
    PQPM, NV4, NV6, MAC,
}

pub static MAR_ID: Ie<u64> = uint("MAR ID", 16).clause("TS 29.244 8.2.123");
pub static STEERING_FUNCTIONALITY: Ie<u64> = record(
    "Steering Functionality",
    &[
        one(&spare(4)),
        one(&uint("Steering Functionality Value", 4).names(steering_functionality::NAMES)),
    ],
)
.clause("TS 29.244 8.2.124")
.read_as();
pub static STEERING_MODE: Ie<u64> = record(
    "Steering Mode",
    &[one(&spare(4)), one(&uint("Steering Mode Value", 4).names(steering_mode::NAMES))],
)
.clause("TS 29.244 8.2.125")
.about("How the UPF picks an access for each downlink packet.")
.read_as();
pub static WEIGHT: Ie<u64> = uint("Weight", 8)
    .unit("%")
    .clause("TS 29.244 8.2.126")
    .about("This access's share in load balancing. More than 100 counts as 0.");
pub static PRIORITY: Ie<u64> =
    record("Priority", &[one(&spare(4)), one(&uint("Priority Value", 4).names(priority::NAMES))])
        .clause("TS 29.244 8.2.127")
        .about("This access's part in active-standby or priority-based steering.")
        .read_as();

static ACTION: [Member; 5] = ies! {
    one FAR_ID 108, optional WEIGHT 173, optional PRIORITY 174, many URR_ID 81, optional RAT_TYPE 275,
};
static CHANGED_ACTION: [Member; 5] = ies! {
    optional FAR_ID 108, optional WEIGHT 173, optional PRIORITY 174, many URR_ID 81, optional RAT_TYPE 275,
};
pub static ACTION_3GPP: Ie<Parts> =
    grouped("3GPP Access Forwarding Action Information", "TS 29.244 7.5.2.8", &ACTION);
pub static ACTION_NON_3GPP: Ie<Parts> =
    grouped("Non-3GPP Access Forwarding Action Information", "TS 29.244 7.5.2.8", &ACTION);
pub static UPDATE_ACTION_3GPP: Ie<Parts> = grouped(
    "Update 3GPP Access Forwarding Action Information",
    "TS 29.244 7.5.4.16",
    &CHANGED_ACTION,
);
pub static UPDATE_ACTION_NON_3GPP: Ie<Parts> = grouped(
    "Update Non-3GPP Access Forwarding Action Information",
    "TS 29.244 7.5.4.16",
    &CHANGED_ACTION,
);

pub static CREATE_MAR: Ie<Parts> = grouped("Create MAR", "TS 29.244 7.5.2.8", &ies! {
    one MAR_ID 170, one STEERING_FUNCTIONALITY 171, one STEERING_MODE 172, optional ACTION_3GPP 166,
    optional ACTION_NON_3GPP 167,
})
.about("A multi-access rule: a FAR for each access, and how to choose between them.");
pub static UPDATE_MAR: Ie<Parts> = grouped(
    "Update MAR",
    "TS 29.244 7.5.4.16",
    &ies! {
        one MAR_ID 170, optional STEERING_FUNCTIONALITY 171, optional STEERING_MODE 172, optional UPDATE_ACTION_3GPP 175,
        optional UPDATE_ACTION_NON_3GPP 176, optional ACTION_3GPP 166, optional ACTION_NON_3GPP 167,
    },
);
pub static REMOVE_MAR: Ie<u64> =
    grouped("Remove MAR", "TS 29.244 7.5.4.15", &ies! { one MAR_ID 170 }).read_as();

static LOW_LAYER: [Member; 2] = bits! { [(7) "LLI"] };
/// Reads as its flag TCI, which asks for a transport converter.
pub static MPTCP_CONTROL_INFORMATION: Ie<bool> =
    record("MPTCP Control Information", &bits! { [(7) "TCI"] })
        .clause("TS 29.244 8.2.154")
        .read_as();
pub static ATSSS_LL_CONTROL_INFORMATION: Ie<bool> =
    record("ATSSS-LL Control Information", &LOW_LAYER).clause("TS 29.244 8.2.155").read_as();
/// Reads as its flag PMFI.
pub static PMF_CONTROL_INFORMATION: Ie<bool> = record(
    "PMF Control Information",
    &[
        one(&spare(5)),
        one(&PQPM),
        one(&DRTTI),
        one(&PMFI).principal(),
        // Each takes an octet, so their number is their length.
        one(&list("QFIs", one(&QFI))).length(8).when(&PQPM),
    ],
)
.clause("TS 29.244 8.2.156")
.read_as();
pub static PROVIDE_ATSSS_CONTROL_INFORMATION: Ie<Parts> = grouped("Provide ATSSS Control Information", "TS 29.244 7.5.2.10", &ies! {
    optional MPTCP_CONTROL_INFORMATION 222, optional ATSSS_LL_CONTROL_INFORMATION 223, optional PMF_CONTROL_INFORMATION 224,
})
.about("The steering functions that the UPF is to set up for an MA PDU session.");

pub static MPTCP_PROXY_TYPE: Ie<u64> = uint("MPTCP Proxy Type", 8);
pub static MPTCP_PROXY_PORT: Ie<u64> = uint("MPTCP Proxy Port", 16);
pub static MPTCP_PROXY_IPV4: Ie<IpAddr> = ipv4("MPTCP Proxy IPv4 Address");
pub static MPTCP_PROXY_IPV6: Ie<IpAddr> = ipv6("MPTCP Proxy IPv6 Address");
pub static MPTCP_ADDRESS_INFORMATION: Ie<Parts> = record(
    "MPTCP Address Information",
    &[
        one(&spare(6)),
        one(&V6),
        one(&V4),
        one(&MPTCP_PROXY_TYPE),
        one(&MPTCP_PROXY_PORT),
        one(&MPTCP_PROXY_IPV4).when(&V4),
        one(&MPTCP_PROXY_IPV6).when(&V6),
    ],
)
.clause("TS 29.244 8.2.157");

pub static LINK_IPV4_3GPP: Ie<IpAddr> = ipv4("IPv4 Address for 3GPP Access");
pub static LINK_IPV6_3GPP: Ie<IpAddr> = ipv6("IPv6 Address for 3GPP Access");
pub static LINK_IPV4_NON_3GPP: Ie<IpAddr> = ipv4("IPv4 Address for Non-3GPP Access");
pub static LINK_IPV6_NON_3GPP: Ie<IpAddr> = ipv6("IPv6 Address for Non-3GPP Access");
pub static MPTCP_LINK_SPECIFIC_IP_ADDRESS: Ie<Parts> = record(
    "MPTCP Link-Specific IP Address",
    &[
        one(&spare(4)),
        one(&NV6),
        one(&NV4),
        one(&V6),
        one(&V4),
        one(&LINK_IPV4_3GPP).when(&V4),
        one(&LINK_IPV6_3GPP).when(&V6),
        one(&LINK_IPV4_NON_3GPP).when(&NV4),
        one(&LINK_IPV6_NON_3GPP).when(&NV6),
    ],
)
.clause("TS 29.244 8.2.158");

pub static PMF_IPV4: Ie<IpAddr> = ipv4("PMF IPv4 Address");
pub static PMF_IPV6: Ie<IpAddr> = ipv6("PMF IPv6 Address");
pub static PMF_PORT_3GPP: Ie<u64> = uint("PMF Port for 3GPP Access", 16);
pub static PMF_PORT_NON_3GPP: Ie<u64> = uint("PMF Port for Non-3GPP Access", 16);
/// The ports come with an address of either family.
static PORTS_WITH_AN_ADDRESS: Except = Except(|def, fields| {
    (def == &PMF_PORT_3GPP.def || def == &PMF_PORT_NON_3GPP.def)
        && [&V4, &V6].iter().all(|family| sibling_number(fields, &family.def) != Some(1))
});
pub static PMF_ADDRESS_INFORMATION: Ie<Parts> = record(
    "PMF Address Information",
    &[
        one(&spare(5)),
        one(&MAC),
        one(&V6),
        one(&V4),
        one(&PMF_IPV4).when(&V4),
        one(&PMF_IPV6).when(&V6),
        one(&PMF_PORT_3GPP),
        one(&PMF_PORT_NON_3GPP),
        one(&hex("PMF MAC Address for 3GPP Access", 48)).when(&MAC),
        one(&hex("PMF MAC Address for Non-3GPP Access", 48)).when(&MAC),
    ],
)
.coded_by(&PORTS_WITH_AN_ADDRESS)
.clause("TS 29.244 8.2.159");

pub static ATSSS_LL_INFORMATION: Ie<bool> =
    record("ATSSS-LL Information", &LOW_LAYER).clause("TS 29.244 8.2.160").read_as();
pub static MPTCP_PARAMETERS: Ie<Parts> = grouped(
    "MPTCP Parameters",
    "TS 29.244 7.5.3.7",
    &ies! {
        one MPTCP_ADDRESS_INFORMATION 228, one MPTCP_LINK_SPECIFIC_IP_ADDRESS 229,
    },
);
pub static ATSSS_LL_PARAMETERS: Ie<Parts> =
    grouped("ATSSS-LL Parameters", "TS 29.244 7.5.3.7", &ies! { one ATSSS_LL_INFORMATION 231 });
pub static PMF_PARAMETERS: Ie<Parts> = grouped(
    "PMF Parameters",
    "TS 29.244 7.5.3.7",
    &ies! {
        one PMF_ADDRESS_INFORMATION 230, optional QFI 124,
    },
);
pub static ATSSS_CONTROL_PARAMETERS: Ie<Parts> = grouped(
    "ATSSS Control Parameters",
    "TS 29.244 7.5.3.7",
    &ies! {
        optional MPTCP_PARAMETERS 225, optional ATSSS_LL_PARAMETERS 226, many PMF_PARAMETERS 227,
    },
)
.about("What the UPF has set up for steering, which the SMF passes on to the UE.");

pub static ACCESS_TYPE: Ie<u64> = uint("Access Type", 2).names(access_type::NAMES);
pub static AVAILABILITY_STATUS: Ie<u64> = uint("Availability Status", 2).names(availability::NAMES);
pub static ACCESS_AVAILABILITY_INFORMATION: Ie<Parts> = record(
    "Access Availability Information",
    &[one(&spare(4)), one(&AVAILABILITY_STATUS), one(&ACCESS_TYPE)],
)
.clause("TS 29.244 8.2.153")
.about("One access of an MA PDU session is down for the time being, or is back.");
