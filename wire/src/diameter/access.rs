//! The AVPs of SWm and SWx (TS 29.273), and of Cx (TS 29.229), on which SWx is built.

use std::net::IpAddr;

use super::avp::{address, grouped, mv, unsigned, v};
use super::*;

crate::values! {
    /// TS 29.229 6.3.15.
    server_assignment_type {
        NO_ASSIGNMENT = 0 "NO_ASSIGNMENT", REGISTRATION = 1 "REGISTRATION", _ = 2 "RE_REGISTRATION", _ = 3 "UNREGISTERED_USER",
        _ = 4 "TIMEOUT_DEREGISTRATION", USER_DEREGISTRATION = 5 "USER_DEREGISTRATION", _ = 6 "TIMEOUT_DEREGISTRATION_STORE_SERVER_NAME",
        _ = 7 "USER_DEREGISTRATION_STORE_SERVER_NAME", ADMINISTRATIVE_DEREGISTRATION = 8 "ADMINISTRATIVE_DEREGISTRATION",
        AUTHENTICATION_FAILURE = 9 "AUTHENTICATION_FAILURE", AUTHENTICATION_TIMEOUT = 10 "AUTHENTICATION_TIMEOUT",
        _ = 11 "DEREGISTRATION_TOO_MUCH_DATA", AAA_USER_DATA_REQUEST = 12 "AAA_USER_DATA_REQUEST", PGW_UPDATE = 13 "PGW_UPDATE",
        _ = 14 "RESTORATION",
    }
    /// TS 29.229 6.3.17.
    reason_code { PERMANENT_TERMINATION = 0 "PERMANENT_TERMINATION", NEW_SERVER_ASSIGNED = 1 "NEW_SERVER_ASSIGNED", _ = 2 "SERVER_CHANGE", _ = 3 "REMOVE_S-CSCF" }
    /// TS 29.273 8.2.3.3.
    non_3gpp_ip_access { ALLOWED = 0 "NON_3GPP_SUBSCRIPTION_ALLOWED", BARRED = 1 "NON_3GPP_SUBSCRIPTION_BARRED" }
    /// TS 29.273 8.2.3.4.
    non_3gpp_apns { ENABLE = 0 "NON_3GPP_APNS_ENABLE", DISABLE = 1 "NON_3GPP_APNS_DISABLE" }
}

static AUTH_DATA: [Member; 6] = [
    optional(&SIP_ITEM_NUMBER),
    optional(&SIP_AUTHENTICATION_SCHEME),
    optional(&SIP_AUTHENTICATE),
    optional(&SIP_AUTHORIZATION),
    optional(&CONFIDENTIALITY_KEY),
    optional(&INTEGRITY_KEY),
];
static NON_3GPP_PROFILE: [Member; 12] = [
    optional(&SUBSCRIPTION_ID),
    optional(&NON_3GPP_IP_ACCESS),
    optional(&NON_3GPP_IP_ACCESS_APN),
    many(&RAT_TYPE),
    optional(&SESSION_TIMEOUT),
    optional(&MIP6_FEATURE_VECTOR),
    optional(&AMBR),
    optional(&CHARGING_CHARACTERISTICS),
    optional(&CONTEXT_IDENTIFIER),
    optional(&APN_OI_REPLACEMENT),
    many(&APN_CONFIGURATION),
    optional(&CORE_NETWORK_RESTRICTIONS),
];

avps! {
    AAA_SERVER_NAME: String = mv(318), text("3GPP-AAA-Server-Name").clause("TS 29.273 8.2.3.24");
    VISITED_NETWORK_IDENTIFIER: String = mv(600), text("Visited-Network-Identifier").clause("TS 29.273 9.2.3.1.2");
    PUBLIC_IDENTITY: String = mv(601), text("Public-Identity").clause("TS 29.229 6.3.2");
    SERVER_NAME: String = mv(602), text("Server-Name").clause("TS 29.229 6.3.3");
    SERVER_CAPABILITIES: Parts = mv(603), grouped("Server-Capabilities", &[many(&MANDATORY_CAPABILITY), many(&OPTIONAL_CAPABILITY), many(&SERVER_NAME)]).clause("TS 29.229 6.3.4");
    MANDATORY_CAPABILITY: u64 = mv(604), unsigned("Mandatory-Capability").clause("TS 29.229 6.3.5");
    OPTIONAL_CAPABILITY: u64 = mv(605), unsigned("Optional-Capability").clause("TS 29.229 6.3.6");
    USER_DATA: String = mv(606), text("User-Data").clause("TS 29.229");
    SIP_NUMBER_AUTH_ITEMS: u64 = mv(607), unsigned("SIP-Number-Auth-Items").initial(1).clause("TS 29.229");
    SIP_AUTHENTICATION_SCHEME: String = mv(608), text("SIP-Authentication-Scheme").clause("TS 29.273 8.2.3.9").about("\"EAP-AKA\" for untrusted access.");
    SIP_AUTHENTICATE: Vec<u8> = mv(609), bytes("SIP-Authenticate").clause("TS 29.273 8.2.3.9").about("RAND, then AUTN.");
    SIP_AUTHORIZATION: Vec<u8> = mv(610), bytes("SIP-Authorization").clause("TS 29.273 8.2.3.9").about("In an answer XRES; in a request RAND, then AUTS.");
    SIP_AUTH_DATA_ITEM: Parts = mv(612), grouped("SIP-Auth-Data-Item", &AUTH_DATA).clause("TS 29.273 8.2.3.9");
    SIP_ITEM_NUMBER: u64 = mv(613), unsigned("SIP-Item-Number").clause("TS 29.229");
    SERVER_ASSIGNMENT_TYPE: u64 = mv(614), unsigned("Server-Assignment-Type").names(server_assignment_type::NAMES).clause("TS 29.273 8.2.3.12").about("What the HSS is to record: a registration, its end, or an APN's PGW.");
    DEREGISTRATION_REASON: u64 = mv(615), grouped("Deregistration-Reason", &[one(&REASON_CODE).principal(), optional(&REASON_INFO)]).clause("TS 29.229 6.3.16").read_as();
    REASON_CODE: u64 = mv(616), unsigned("Reason-Code").names(reason_code::NAMES).clause("TS 29.229 6.3.17");
    REASON_INFO: String = mv(617), text("Reason-Info").clause("TS 29.229 6.3.18");
    USER_AUTHORIZATION_TYPE: u64 = mv(623), unsigned("User-Authorization-Type").names(&[(0, "REGISTRATION"), (1, "DE_REGISTRATION"), (2, "REGISTRATION_AND_CAPABILITIES")]).clause("TS 29.229");
    USER_DATA_ALREADY_AVAILABLE: u64 = mv(624), unsigned("User-Data-Already-Available").names(&[(0, "USER_DATA_NOT_AVAILABLE"), (1, "USER_DATA_ALREADY_AVAILABLE")]).clause("TS 29.229");
    CONFIDENTIALITY_KEY: Vec<u8> = mv(625), bytes("Confidentiality-Key").clause("TS 29.273 8.2.3.10");
    INTEGRITY_KEY: Vec<u8> = mv(626), bytes("Integrity-Key").clause("TS 29.273 8.2.3.11");
    SUPPORTED_FEATURES: Parts = v(628), grouped("Supported-Features", &[one(&VENDOR_ID), one(&FEATURE_LIST_ID), one(&FEATURE_LIST)]).clause("TS 29.229 6.3.29");
    FEATURE_LIST_ID: u64 = v(629), unsigned("Feature-List-ID").clause("TS 29.229 6.3.30");
    FEATURE_LIST: u64 = v(630), hex("Feature-List", 32).clause("TS 29.229 6.3.31");
    NON_3GPP_USER_DATA: Parts = mv(1500), grouped("Non-3GPP-User-Data", &NON_3GPP_PROFILE).clause("TS 29.273 8.2.3.1");
    NON_3GPP_IP_ACCESS: u64 = mv(1501), unsigned("Non-3GPP-IP-Access").names(non_3gpp_ip_access::NAMES).clause("TS 29.273 8.2.3.3").about("Whether the subscriber may use Wi-Fi access at all.");
    NON_3GPP_IP_ACCESS_APN: u64 = mv(1502), unsigned("Non-3GPP-IP-Access-APN").names(non_3gpp_apns::NAMES).clause("TS 29.273 8.2.3.4");
    AN_TRUSTED: u64 = mv(1503), unsigned("AN-Trusted").names(&[(0, "TRUSTED"), (1, "UNTRUSTED")]).clause("TS 29.273 5.2.3.9");
    ANID: String = mv(1504), text("ANID").clause("TS 29.273 5.2.3.7");
    UE_LOCAL_IP_ADDRESS: IpAddr = v(2805), address("UE-Local-IP-Address").clause("TS 29.212 5.3.96").about("The UE's address on the WLAN, outside the tunnel.");
}
