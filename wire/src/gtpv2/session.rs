//! IEs about the subscriber, a PDN connection, and the outcome of a request.

use std::net::IpAddr;

use super::{cause, ie_type};
use crate::nas::pco::{downlink_options, uplink_options};
use crate::schema::*;
use crate::tree::Field;
use crate::tunnel_control::{bits, flags, pdn_type, rat_type};

crate::values! {
    /// TS 29.274 8.58.
    selection_mode {
        VERIFIED = 0 "MS or network provided APN, subscription verified",
        MS_PROVIDED = 1 "MS provided APN, subscription not verified",
        NETWORK_PROVIDED = 2 "Network provided APN, subscription not verified",
    }
    /// TS 29.274 8.57.
    apn_restriction { NONE = 0 "No Existing Contexts or Restriction", _ = 1 "Public-1", _ = 2 "Public-2", _ = 3 "Private-1", _ = 4 "Private-2" }
    /// TS 29.274 8.65.
    node_type { MME = 0 "MME", SGSN = 1 "SGSN" }
}

flags! {
    PCE: "The fault lies in a PDN Connection IE.",
    BCE: "The fault lies in a Bearer Context IE.",
    CS: "The cause comes from a node beyond the sender.",
}
pub static OFFENDING_TYPE: Ie<u64> = uint("Type of the offending IE", 8).names(ie_type::NAMES);
pub static OFFENDING_INSTANCE: Ie<u64> = uint("Instance", 4);
pub static CAUSE: Ie<u64> = record(
    "Cause",
    &[
        one(&uint("Cause value", 8).names(cause::NAMES).initial(cause::REQUEST_ACCEPTED))
            .principal(),
        one(&spare(5)),
        one(&PCE),
        one(&BCE),
        one(&CS),
        optional(&record(
            "Offending IE",
            &[
                one(&OFFENDING_TYPE).principal(),
                one(&uint("Length of the offending IE", 16)),
                one(&spare(4)),
                one(&OFFENDING_INSTANCE),
            ],
        )),
    ],
)
.clause("TS 29.274 8.4")
.about("In a request, why it is sent. In a response, 16 to 63 accept and values from 64 reject.")
.read_as();

/// A Cause that names an offending IE, by the tag that its field or its member has.
pub fn cause_about(value: u64, offender: Tag) -> Field {
    CAUSE
        .of(value)
        .with(&OFFENDING_TYPE, offender.id.into())
        .with(&OFFENDING_INSTANCE, offender.scope.into())
}

pub static RECOVERY: Ie<u64> = uint("Recovery", 8)
    .clause("TS 29.274 8.5")
    .about("Counts the sender's restarts. A new value tells its peer that its sessions are gone.");
pub static NODE_FEATURES: Ie<Parts> = record(
    "Sending Node Features",
    &bits! { ["PSSET" "MTEDT" "ETH" "S1UN" "CIOT" "NTSR" "MABR" "PRN"] },
)
.clause("TS 29.274 8.83");
pub static ORIGINATING_NODE: Ie<u64> =
    uint("Originating Node", 8).names(node_type::NAMES).clause("TS 29.274 8.65");

pub static IMSI: Ie<String> = digits("IMSI").clause("TS 29.274 8.3");
pub static MSISDN: Ie<String> = digits("MSISDN").clause("TS 29.274 8.11");
pub static MEI: Ie<String> = digits("ME Identity (MEI)").clause("TS 29.274 8.10");

pub static APN: Ie<String> = labels("Access Point Name (APN)")
    .clause("TS 29.274 8.6")
    .about("The data network. With the IMSI, it finds the connection that is handed over.");
pub static RAT_TYPE: Ie<u64> = uint("RAT Type", 8)
    .names(rat_type::NAMES.split_at(22).0)
    .initial(rat_type::EUTRAN)
    .clause("TS 29.274 8.17")
    .about("The access that the UE is on.");
pub static SELECTION_MODE: Ie<u64> = record(
    "Selection Mode",
    &[one(&spare(6)), one(&uint("Selection mode value", 2).names(selection_mode::NAMES))],
)
.clause("TS 29.274 8.58")
.read_as();
pub static APN_RESTRICTION: Ie<u64> =
    uint("APN Restriction", 8).names(apn_restriction::NAMES).clause("TS 29.274 8.57");
pub static MAXIMUM_APN_RESTRICTION: Ie<u64> =
    uint("Maximum APN Restriction", 8).names(apn_restriction::NAMES).clause("TS 29.274 8.57");

const fn pdn_type_value(name: &'static str) -> Ie<u64> {
    uint(name, 3).names(pdn_type::NAMES).initial(pdn_type::IPV4)
}

pub static PDN_TYPE: Ie<u64> =
    record("PDN Type", &[one(&spare(5)), one(&pdn_type_value("PDN type value"))])
        .clause("TS 29.274 8.34")
        .about("The address families that are asked for.")
        .read_as();

pub static PAA_PDN_TYPE: Ie<u64> = pdn_type_value("PDN Type");
pub static PAA_IPV4: Ie<IpAddr> = ipv4("IPv4 address");
pub static PAA_IPV6: Ie<IpAddr> = ipv6("IPv6 Prefix and Interface Identifier");
pub static PAA_PREFIX_LENGTH: Ie<u64> = uint("IPv6 Prefix Length", 8).initial(64);
/// To ask for new addresses, set only [`PAA_PDN_TYPE`]: they start out as zeros.
pub static PAA: Ie<Parts> = record(
    "PDN Address Allocation (PAA)",
    &[
        one(&spare(5)),
        one(&PAA_PDN_TYPE),
        one(&PAA_PREFIX_LENGTH).when_is(&PAA_PDN_TYPE, &[pdn_type::IPV6, pdn_type::IPV4V6]),
        one(&PAA_IPV6).when_is(&PAA_PDN_TYPE, &[pdn_type::IPV6, pdn_type::IPV4V6]),
        one(&PAA_IPV4).when_is(&PAA_PDN_TYPE, &[pdn_type::IPV4, pdn_type::IPV4V6]),
    ],
)
.clause("TS 29.274 8.14")
.about("The UE's addresses; all zeros in a request that leaves the choice to the PGW.");

/// A PAA whose PDN type follows from the addresses that there are.
pub fn paa(ipv4: Option<IpAddr>, ipv6: Option<IpAddr>) -> Field {
    let both = (ipv4.is_some() && ipv6.is_some()).then_some(pdn_type::IPV4V6);
    PAA.build().maybe(&PAA_PDN_TYPE, both).maybe(&PAA_IPV4, ipv4).maybe(&PAA_IPV6, ipv6)
}

pub static AMBR_UPLINK: Ie<u64> = uint("APN-AMBR for uplink", 32).unit("kbit/s");
pub static AMBR_DOWNLINK: Ie<u64> = uint("APN-AMBR for downlink", 32).unit("kbit/s");
pub static APN_AMBR: Ie<Parts> =
    record("Aggregate Maximum Bit Rate (APN-AMBR)", &[one(&AMBR_UPLINK), one(&AMBR_DOWNLINK)])
        .clause("TS 29.274 8.7")
        .about("The limit on all non-GBR bearers of the APN together.");

// The options inside are those of `nas::pco`.
const PCO: &str = "Protocol Configuration Options (PCO)";
const APCO: &str = "Additional Protocol Configuration Options (APCO)";
const EPCO: &str = "Extended Protocol Configuration Options (ePCO)";
pub static PCO_UPLINK: Ie<Parts> = uplink_options(PCO).clause("TS 29.274 8.13");
pub static PCO_DOWNLINK: Ie<Parts> = downlink_options(PCO).clause("TS 29.274 8.13");
pub static APCO_UPLINK: Ie<Parts> = uplink_options(APCO).clause("TS 29.274 8.94");
pub static APCO_DOWNLINK: Ie<Parts> = downlink_options(APCO).clause("TS 29.274 8.94");
pub static EPCO_UPLINK: Ie<Parts> = uplink_options(EPCO).clause("TS 29.274 8.128");
pub static EPCO_DOWNLINK: Ie<Parts> = downlink_options(EPCO).clause("TS 29.274 8.128");

pub static CHARGING_CHARACTERISTICS: Ie<u64> =
    hex("Charging Characteristics", 16).clause("TS 29.274 8.30");
pub static PDN_CONNECTION_CHARGING_ID: Ie<u64> =
    uint("PDN Connection Charging ID", 32).clause("TS 29.274 8.29");

const fn ip_address(name: &'static str) -> Ie<IpAddr> {
    octets(name, &forms::ADDRESS).size(4, 16).clause("TS 29.274 8.9")
}

pub static CHARGING_GATEWAY_ADDRESS: Ie<IpAddr> = ip_address("Charging Gateway Address");
pub static EPDG_IP_ADDRESS: Ie<IpAddr> = ip_address("ePDG IP Address");
pub static UE_LOCAL_IP_ADDRESS: Ie<IpAddr> =
    ip_address("UE Local IP Address").about("The UE's address on the WLAN, as the ePDG sees it.");
pub static UE_UDP_PORT: Ie<u64> = uint("UE UDP Port", 16).clause("TS 29.274 8.56");
pub static PGW_NODE_NAME: Ie<String> = labels("PGW node name").clause("TS 29.274 8.66");
