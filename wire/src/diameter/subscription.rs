//! The AVPs of S6a (TS 29.272 7.3): vectors, location and subscription data.

use std::net::IpAddr;

use super::avp::{address, grouped, mv, unsigned, v};
use super::*;

crate::values! {
    /// TS 29.272 7.3.62.
    pdn_type { IPV4 = 0 "IPv4", IPV6 = 1 "IPv6", IPV4V6 = 2 "IPv4v6", IPV4_OR_IPV6 = 3 "IPv4_OR_IPv6" }
    /// TS 29.272 7.3.24.
    cancellation_type {
        MME_UPDATE = 0 "MME_UPDATE_PROCEDURE", SGSN_UPDATE = 1 "SGSN_UPDATE_PROCEDURE", SUBSCRIPTION_WITHDRAWAL = 2 "SUBSCRIPTION_WITHDRAWAL",
        _ = 3 "UPDATE_PROCEDURE_IWF", INITIAL_ATTACH = 4 "INITIAL_ATTACH_PROCEDURE",
    }
    /// TS 29.272 7.3.44.
    allocation_type { STATIC = 0 "STATIC", DYNAMIC = 1 "DYNAMIC" }
    /// TS 29.272 7.3.231.
    interworking_5gs { NOT_SUBSCRIBED = 0 "NOT-SUBSCRIBED", SUBSCRIBED = 1 "SUBSCRIBED" }
}

pub static DUAL_REGISTRATION_5G: Ie<bool> = flag("Dual-Registration-5G-Indicator")
    .about("The HSS is not to cancel the UE's registration with an AMF.");
pub static INITIAL_ATTACH: Ie<bool> = flag("Initial-Attach-Indicator");
pub static SKIP_SUBSCRIBER_DATA: Ie<bool> = flag("Skip Subscriber Data");
pub static S6A_INDICATOR: Ie<bool> =
    flag("S6a/S6d-Indicator").initial(1).about("Set on S6a, clear on S6d.");
pub static SINGLE_REGISTRATION: Ie<bool> = flag("Single-Registration-Indication");
pub static SEPARATION_INDICATION: Ie<bool> = flag("Separation Indication");
pub static REATTACH_REQUIRED: Ie<bool> = flag("Reattach-Required");
pub static FREEZE_M_TMSI: Ie<bool> = flag("Freeze M-TMSI");
pub static FIVE_GC_NOT_ALLOWED: Ie<bool> = flag("5GC not allowed");
pub static WB_E_UTRAN_NOT_ALLOWED: Ie<bool> = flag("WB-E-UTRAN Not Allowed");
pub static HO_TO_NON_3GPP_NOT_ALLOWED: Ie<bool> = flag("HO-To-Non-3GPP-Access Not Allowed");

// Bit masks are listed from the highest bit to bit 0.
static ULR_BITS: [Member; 10] = [
    one(&hex("Bits 9 to 31", 23)),
    one(&DUAL_REGISTRATION_5G),
    one(&flag("SMS-Only-Indication")),
    one(&flag("PS-LCS-Not-Supported-By-UE")),
    one(&INITIAL_ATTACH),
    one(&flag("Node-Type-Indicator")),
    one(&flag("GPRS-Subscription-Data-Indicator")),
    one(&SKIP_SUBSCRIBER_DATA),
    one(&S6A_INDICATOR),
    one(&SINGLE_REGISTRATION),
];
static RESTRICTION_BITS: [Member; 7] = [
    one(&hex("Bits 6 to 31", 26)),
    one(&HO_TO_NON_3GPP_NOT_ALLOWED),
    one(&WB_E_UTRAN_NOT_ALLOWED),
    one(&flag("I-HSPA-Evolution Not Allowed")),
    one(&flag("GAN Not Allowed")),
    one(&flag("GERAN Not Allowed")),
    one(&flag("UTRAN Not Allowed")),
];

static SUBSCRIPTION: [Member; 15] = [
    optional(&SUBSCRIBER_STATUS),
    optional(&MSISDN),
    optional(&STN_SR),
    optional(&NETWORK_ACCESS_MODE),
    optional(&OPERATOR_DETERMINED_BARRING),
    many(&REGIONAL_SUBSCRIPTION_ZONE_CODE),
    optional(&ACCESS_RESTRICTION_DATA),
    optional(&APN_OI_REPLACEMENT),
    optional(&CHARGING_CHARACTERISTICS),
    optional(&AMBR),
    optional(&APN_CONFIGURATION_PROFILE),
    optional(&RFSP_ID),
    optional(&SUBSCRIBED_PERIODIC_RAU_TAU_TIMER),
    optional(&UE_USAGE_TYPE),
    optional(&CORE_NETWORK_RESTRICTIONS),
];
static APN: [Member; 14] = [
    one(&CONTEXT_IDENTIFIER),
    many(&SERVED_PARTY_IP_ADDRESS),
    one(&PDN_TYPE),
    one(&SERVICE_SELECTION).principal(),
    optional(&EPS_SUBSCRIBED_QOS_PROFILE),
    optional(&VPLMN_DYNAMIC_ADDRESS_ALLOWED),
    optional(&MIP6_AGENT_INFO),
    optional(&VISITED_NETWORK_IDENTIFIER),
    optional(&PDN_GW_ALLOCATION_TYPE),
    optional(&CHARGING_CHARACTERISTICS),
    optional(&AMBR),
    many(&SPECIFIC_APN_INFO),
    optional(&APN_OI_REPLACEMENT),
    optional(&INTERWORKING_5GS_INDICATOR),
];
static VECTORS_WANTED: [Member; 3] = [
    optional(&NUMBER_OF_REQUESTED_VECTORS),
    optional(&IMMEDIATE_RESPONSE_PREFERRED),
    optional(&RE_SYNCHRONIZATION_INFO),
];

avps! {
    CHARGING_CHARACTERISTICS: String = mv(13), text("3GPP-Charging-Characteristics").clause("TS 29.061");
    MSISDN: String = mv(701), digits("MSISDN").clause("TS 29.329");
    SERVED_PARTY_IP_ADDRESS: IpAddr = mv(848), address("Served-Party-IP-Address").clause("TS 32.299").about("The UE's static address.");
    SUBSCRIPTION_DATA: Parts = mv(1400), grouped("Subscription-Data", &SUBSCRIPTION).clause("TS 29.272 7.3.2");
    TERMINAL_INFORMATION: Parts = mv(1401), grouped("Terminal-Information", &[optional(&IMEI), optional(&SOFTWARE_VERSION)]).clause("TS 29.272 7.3.3");
    IMEI: String = mv(1402), text("IMEI").clause("TS 29.272 7.3.4");
    SOFTWARE_VERSION: String = mv(1403), text("Software-Version").clause("TS 29.272 7.3.5");
    ULR_FLAGS: Parts = mv(1405), record("ULR-Flags", &ULR_BITS).clause("TS 29.272 7.3.7");
    ULA_FLAGS: Parts = mv(1406), record("ULA-Flags", &[one(&spare(30)), one(&flag("MME Registered for SMS")), one(&SEPARATION_INDICATION)]).clause("TS 29.272 7.3.8");
    VISITED_PLMN_ID: String = mv(1407), plmn("Visited-PLMN-Id").clause("TS 29.272 7.3.9").about("The serving network, to which KASME is bound.");
    REQUESTED_EUTRAN_AUTHENTICATION_INFO: Parts = mv(1408), grouped("Requested-EUTRAN-Authentication-Info", &VECTORS_WANTED).clause("TS 29.272 7.3.11");
    REQUESTED_UTRAN_GERAN_AUTHENTICATION_INFO: Parts = mv(1409), grouped("Requested-UTRAN-GERAN-Authentication-Info", &VECTORS_WANTED).clause("TS 29.272 7.3.12");
    NUMBER_OF_REQUESTED_VECTORS: u64 = mv(1410), unsigned("Number-Of-Requested-Vectors").clause("TS 29.272 7.3.14");
    RE_SYNCHRONIZATION_INFO: Vec<u8> = mv(1411), bytes("Re-Synchronization-Info").clause("TS 29.272 7.3.15").about("RAND, then the AUTS with which the USIM refused it.");
    IMMEDIATE_RESPONSE_PREFERRED: u64 = mv(1412), unsigned("Immediate-Response-Preferred").clause("TS 29.272 7.3.16");
    AUTHENTICATION_INFO: Parts = mv(1413), grouped("Authentication-Info", &[many(&E_UTRAN_VECTOR)]).clause("TS 29.272 7.3.17");
    E_UTRAN_VECTOR: Parts = mv(1414), grouped("E-UTRAN-Vector", &[optional(&ITEM_NUMBER), one(&RAND), one(&XRES), one(&AUTN), one(&KASME)]).clause("TS 29.272 7.3.18");
    NETWORK_ACCESS_MODE: u64 = mv(1417), unsigned("Network-Access-Mode").names(&[(0, "PACKET_AND_CIRCUIT"), (2, "ONLY_PACKET")]).clause("TS 29.272 7.3.21");
    ITEM_NUMBER: u64 = mv(1419), unsigned("Item-Number").clause("TS 29.272 7.3.23");
    CANCELLATION_TYPE: u64 = mv(1420), unsigned("Cancellation-Type").names(cancellation_type::NAMES).clause("TS 29.272 7.3.24").about("Why the MME is to forget the UE.");
    DSR_FLAGS: u64 = mv(1421), hex("DSR-Flags", 32).clause("TS 29.272 7.3.25");
    CONTEXT_IDENTIFIER: u64 = mv(1423), unsigned("Context-Identifier").clause("TS 29.272 7.3.27").about("Numbers an APN configuration; beside the list of them, it names the default.");
    SUBSCRIBER_STATUS: u64 = mv(1424), unsigned("Subscriber-Status").names(&[(0, "SERVICE_GRANTED"), (1, "OPERATOR_DETERMINED_BARRING")]).clause("TS 29.272 7.3.29");
    OPERATOR_DETERMINED_BARRING: u64 = mv(1425), hex("Operator-Determined-Barring", 32).clause("TS 29.272 7.3.30");
    ACCESS_RESTRICTION_DATA: Parts = mv(1426), record("Access-Restriction-Data", &RESTRICTION_BITS).clause("TS 29.272 7.3.31");
    APN_OI_REPLACEMENT: String = mv(1427), text("APN-OI-Replacement").clause("TS 29.272 7.3.32");
    ALL_APN_CONFIGURATIONS_INCLUDED_INDICATOR: u64 = mv(1428), unsigned("All-APN-Configurations-Included-Indicator").names(&[(0, "All_APN_CONFIGURATIONS_INCLUDED"), (1, "MODIFIED_ADDED_APN_CONFIGURATIONS_INCLUDED")]).clause("TS 29.272 7.3.33");
    APN_CONFIGURATION_PROFILE: Parts = mv(1429), grouped("APN-Configuration-Profile", &[one(&CONTEXT_IDENTIFIER), one(&ALL_APN_CONFIGURATIONS_INCLUDED_INDICATOR), one(&APN_CONFIGURATION).repeated()]).clause("TS 29.272 7.3.34");
    /// Reads as its APN.
    APN_CONFIGURATION: String = mv(1430), grouped("APN-Configuration", &APN).clause("TS 29.272 7.3.35").about("One subscribed APN, with the PGW that serves it if there is a connection.").read_as();
    EPS_SUBSCRIBED_QOS_PROFILE: Parts = mv(1431), grouped("EPS-Subscribed-QoS-Profile", &[one(&QOS_CLASS_IDENTIFIER), one(&ALLOCATION_RETENTION_PRIORITY)]).clause("TS 29.272 7.3.37");
    VPLMN_DYNAMIC_ADDRESS_ALLOWED: u64 = mv(1432), unsigned("VPLMN-Dynamic-Address-Allowed").names(&[(0, "NOTALLOWED"), (1, "ALLOWED")]).clause("TS 29.272 7.3.38");
    STN_SR: Vec<u8> = mv(1433), bytes("STN-SR").clause("TS 29.272 7.3.39");
    AMBR: Parts = mv(1435), grouped("AMBR", &[one(&MAX_REQUESTED_BANDWIDTH_UL), one(&MAX_REQUESTED_BANDWIDTH_DL)]).clause("TS 29.272 7.3.41");
    PDN_GW_ALLOCATION_TYPE: u64 = mv(1438), unsigned("PDN-GW-Allocation-Type").names(allocation_type::NAMES).clause("TS 29.272 7.3.44").about("Whether the PGW is provisioned, or was chosen by a node and reported.");
    RFSP_ID: u64 = mv(1440), unsigned("RAT-Frequency-Selection-Priority-ID").clause("TS 29.272 7.3.46");
    IDA_FLAGS: u64 = mv(1441), hex("IDA-Flags", 32).clause("TS 29.272 7.3.47");
    PUA_FLAGS: Parts = mv(1442), record("PUA-Flags", &[one(&spare(30)), one(&flag("Freeze P-TMSI")), one(&FREEZE_M_TMSI)]).clause("TS 29.272 7.3.48");
    NOR_FLAGS: u64 = mv(1443), hex("NOR-Flags", 32).clause("TS 29.272 7.3.49");
    REGIONAL_SUBSCRIPTION_ZONE_CODE: Vec<u8> = mv(1446), bytes("Regional-Subscription-Zone-Code").clause("TS 29.272 7.3.52");
    RAND: Vec<u8> = mv(1447), bytes("RAND").size(16, 16).clause("TS 29.272 7.3.53");
    XRES: Vec<u8> = mv(1448), bytes("XRES").size(4, 16).clause("TS 29.272 7.3.54");
    AUTN: Vec<u8> = mv(1449), bytes("AUTN").size(16, 16).clause("TS 29.272 7.3.55");
    KASME: Vec<u8> = mv(1450), bytes("KASME").size(32, 32).clause("TS 29.272 7.3.56");
    PDN_TYPE: u64 = mv(1456), unsigned("PDN-Type").names(pdn_type::NAMES).clause("TS 29.272 7.3.62");
    SPECIFIC_APN_INFO: Parts = mv(1472), grouped("Specific-APN-Info", &[one(&SERVICE_SELECTION), one(&MIP6_AGENT_INFO), optional(&VISITED_NETWORK_IDENTIFIER)]).clause("TS 29.272 7.3.82");
    IDR_FLAGS: u64 = mv(1490), hex("IDR-Flags", 32).clause("TS 29.272 7.3.103");
    HOMOGENEOUS_SUPPORT_OF_IMS_VOICE: u64 = v(1493), unsigned("Homogeneous-Support-of-IMS-Voice-Over-PS-Sessions").names(&[(0, "NOT_SUPPORTED"), (1, "SUPPORTED")]).clause("TS 29.272 7.3.107");
    ACTIVE_APN: Parts = v(1612), grouped("Active-APN", &[one(&CONTEXT_IDENTIFIER), optional(&SERVICE_SELECTION), optional(&MIP6_AGENT_INFO), optional(&VISITED_NETWORK_IDENTIFIER)]).clause("TS 29.272 7.3.127");
    ERROR_DIAGNOSTIC: u64 = v(1614), unsigned("Error-Diagnostic").clause("TS 29.272 7.3.128");
    UE_SRVCC_CAPABILITY: u64 = v(1615), unsigned("UE-SRVCC-Capability").names(&[(0, "UE-SRVCC-NOT-SUPPORTED"), (1, "UE-SRVCC-SUPPORTED")]).clause("TS 29.272 7.3.130");
    SUBSCRIBED_PERIODIC_RAU_TAU_TIMER: u64 = v(1619), unsigned("Subscribed-Periodic-RAU-TAU-Timer").unit("s").clause("TS 29.272 7.3.134");
    PUR_FLAGS: u64 = v(1635), hex("PUR-Flags", 32).clause("TS 29.272 7.3.149");
    CLR_FLAGS: Parts = v(1638), record("CLR-Flags", &[one(&spare(30)), one(&REATTACH_REQUIRED), one(&S6A_INDICATOR)]).clause("TS 29.272 7.3.152");
    UE_USAGE_TYPE: u64 = v(1680), unsigned("UE-Usage-Type").clause("TS 29.272 7.3.202");
    CORE_NETWORK_RESTRICTIONS: Parts = v(1704), record("Core-Network-Restrictions", &[one(&spare(30)), one(&FIVE_GC_NOT_ALLOWED), one(&flag("Reserved"))]).clause("TS 29.272 7.3.230");
    INTERWORKING_5GS_INDICATOR: u64 = v(1706), unsigned("Interworking-5GS-Indicator").names(interworking_5gs::NAMES).clause("TS 29.272 7.3.231").about("Whether the APN's connections may move to 5GS, and so need an SMF+PGW-C.");
}
