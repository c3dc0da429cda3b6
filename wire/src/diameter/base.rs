//! AVPs that the IETF defines: the base protocol's (RFC 6733), and those that 3GPP takes from other RFCs.

use std::net::IpAddr;

use super::avp::{address, grouped, m, plain, unsigned};
use super::{VENDOR_3GPP, application, experimental_result, result_code};
use crate::schema::*;

crate::values! {
    /// RFC 6733 8.11.
    auth_session_state { STATE_MAINTAINED = 0 "STATE_MAINTAINED", NO_STATE_MAINTAINED = 1 "NO_STATE_MAINTAINED" }
    /// RFC 6733 8.7.
    auth_request_type { _ = 1 "AUTHENTICATE_ONLY", AUTHORIZE_ONLY = 2 "AUTHORIZE_ONLY", AUTHORIZE_AUTHENTICATE = 3 "AUTHORIZE_AUTHENTICATE" }
    /// RFC 6733 8.15.
    termination_cause {
        LOGOUT = 1 "DIAMETER_LOGOUT", SERVICE_NOT_PROVIDED = 2 "DIAMETER_SERVICE_NOT_PROVIDED", BAD_ANSWER = 3 "DIAMETER_BAD_ANSWER",
        ADMINISTRATIVE = 4 "DIAMETER_ADMINISTRATIVE", LINK_BROKEN = 5 "DIAMETER_LINK_BROKEN", _ = 6 "DIAMETER_AUTH_EXPIRED",
        USER_MOVED = 7 "DIAMETER_USER_MOVED", _ = 8 "DIAMETER_SESSION_TIMEOUT",
    }
    /// RFC 4006 8.47.
    subscription_id_type { E164 = 0 "END_USER_E164", IMSI = 1 "END_USER_IMSI", _ = 2 "END_USER_SIP_URI", _ = 3 "END_USER_NAI", _ = 4 "END_USER_PRIVATE" }
}

/// The bit of [`MIP6_FEATURE_VECTOR`] that selects GTP on S2b (TS 29.273 5.2.3.3).
pub const GTPV2_SUPPORTED: u64 = 0x0000_4000_0000_0000;

avps! {
    USER_NAME: String = m(1), text("User-Name").clause("RFC 6733 8.14").about("The subscriber: an IMSI, or on SWm an NAI.");
    FRAMED_IP_ADDRESS: IpAddr = m(8), ipv4("Framed-IP-Address").clause("RFC 7155");
    CLASS: Vec<u8> = m(25), bytes("Class").clause("RFC 6733 8.20");
    SESSION_TIMEOUT: u64 = m(27), unsigned("Session-Timeout").unit("s").clause("RFC 6733 8.13");
    CALLED_STATION_ID: String = m(30), text("Called-Station-Id").clause("RFC 7155").about("The APN.");
    PROXY_STATE: Vec<u8> = m(33), bytes("Proxy-State").clause("RFC 6733 6.7.4");
    FRAMED_IPV6_PREFIX: Vec<u8> = m(97), bytes("Framed-IPv6-Prefix").clause("RFC 7155");
    MIP6_FEATURE_VECTOR: u64 = m(124), hex("MIP6-Feature-Vector", 64).clause("TS 29.273 5.2.3.3").about("The mobility protocols that are supported, or authorised.");
    HOST_IP_ADDRESS: IpAddr = m(257), address("Host-IP-Address").clause("RFC 6733 5.3.5");
    AUTH_APPLICATION_ID: u64 = m(258), unsigned("Auth-Application-Id").names(application::NAMES).clause("RFC 6733 6.8");
    ACCT_APPLICATION_ID: u64 = m(259), unsigned("Acct-Application-Id").names(application::NAMES).clause("RFC 6733 6.9");
    VENDOR_SPECIFIC_APPLICATION_ID: Parts = m(260), grouped("Vendor-Specific-Application-Id", &[one(&VENDOR_ID), optional(&AUTH_APPLICATION_ID), optional(&ACCT_APPLICATION_ID)]).clause("RFC 6733 6.11");
    SESSION_ID: String = m(263), text("Session-Id").clause("RFC 6733 8.8");
    ORIGIN_HOST: String = m(264), text("Origin-Host").clause("RFC 6733 6.3");
    SUPPORTED_VENDOR_ID: u64 = m(265), unsigned("Supported-Vendor-Id").clause("RFC 6733 5.3.6");
    VENDOR_ID: u64 = m(266), unsigned("Vendor-Id").names(&[(VENDOR_3GPP, "3GPP")]).initial(VENDOR_3GPP).clause("RFC 6733 5.3.3");
    FIRMWARE_REVISION: u64 = plain(267), unsigned("Firmware-Revision").clause("RFC 6733 5.3.4");
    RESULT_CODE: u64 = m(268), unsigned("Result-Code").names(result_code::NAMES).clause("RFC 6733 7.1").about("How the request went: 2xxx is success.");
    PRODUCT_NAME: String = plain(269), text("Product-Name").clause("RFC 6733 5.3.7");
    DISCONNECT_CAUSE: u64 = m(273), unsigned("Disconnect-Cause").names(&[(0, "REBOOTING"), (1, "BUSY"), (2, "DO_NOT_WANT_TO_TALK_TO_YOU")]).clause("RFC 6733 5.4.3");
    AUTH_REQUEST_TYPE: u64 = m(274), unsigned("Auth-Request-Type").names(auth_request_type::NAMES).initial(auth_request_type::AUTHORIZE_AUTHENTICATE).clause("RFC 6733 8.7");
    AUTH_SESSION_STATE: u64 = m(277), unsigned("Auth-Session-State").names(auth_session_state::NAMES).initial(auth_session_state::NO_STATE_MAINTAINED).clause("RFC 6733 8.11");
    ORIGIN_STATE_ID: u64 = m(278), unsigned("Origin-State-Id").clause("RFC 6733 8.16");
    /// Holds any AVP.
    FAILED_AVP: Parts = m(279), grouped("Failed-AVP", &[]).clause("RFC 6733 7.5").about("The AVP that was wrong, or an empty example of the one that was missing.");
    PROXY_HOST: String = m(280), text("Proxy-Host").clause("RFC 6733 6.7.3");
    ERROR_MESSAGE: String = plain(281), text("Error-Message").clause("RFC 6733 7.3");
    ROUTE_RECORD: String = m(282), text("Route-Record").clause("RFC 6733 6.7.1");
    DESTINATION_REALM: String = m(283), text("Destination-Realm").clause("RFC 6733 6.6");
    PROXY_INFO: Parts = m(284), grouped("Proxy-Info", &[one(&PROXY_HOST), one(&PROXY_STATE)]).clause("RFC 6733 6.7.2");
    RE_AUTH_REQUEST_TYPE: u64 = m(285), unsigned("Re-Auth-Request-Type").names(&[(0, "AUTHORIZE_ONLY"), (1, "AUTHORIZE_AUTHENTICATE")]).clause("RFC 6733 8.12");
    AUTHORIZATION_LIFETIME: u64 = m(291), unsigned("Authorization-Lifetime").unit("s").clause("RFC 6733 8.9");
    REDIRECT_HOST: String = m(292), text("Redirect-Host").clause("RFC 6733 6.12");
    DESTINATION_HOST: String = m(293), text("Destination-Host").clause("RFC 6733 6.5");
    ERROR_REPORTING_HOST: String = plain(294), text("Error-Reporting-Host").clause("RFC 6733 7.4");
    TERMINATION_CAUSE: u64 = m(295), unsigned("Termination-Cause").names(termination_cause::NAMES).initial(termination_cause::LOGOUT).clause("RFC 6733 8.15");
    ORIGIN_REALM: String = m(296), text("Origin-Realm").clause("RFC 6733 6.4");
    EXPERIMENTAL_RESULT: u64 = m(297), grouped("Experimental-Result", &[one(&VENDOR_ID), one(&EXPERIMENTAL_RESULT_CODE).principal()]).clause("RFC 6733 7.6").about("A result that 3GPP defines; it stands instead of Result-Code.").read_as();
    EXPERIMENTAL_RESULT_CODE: u64 = m(298), unsigned("Experimental-Result-Code").names(experimental_result::NAMES).clause("RFC 6733 7.7");
    INBAND_SECURITY_ID: u64 = m(299), unsigned("Inband-Security-Id").names(&[(0, "NO_INBAND_SECURITY"), (1, "TLS")]).clause("RFC 6733 6.10");
    DRMP: u64 = plain(301), unsigned("DRMP").clause("RFC 7944");
    MIP_HOME_AGENT_ADDRESS: IpAddr = m(334), address("MIP-Home-Agent-Address").clause("TS 29.272 7.3.42").about("The PGW's address.");
    /// Reads as its Destination-Host.
    MIP_HOME_AGENT_HOST: String = m(348), grouped("MIP-Home-Agent-Host", &[one(&DESTINATION_REALM), one(&DESTINATION_HOST).principal()]).clause("TS 29.272 7.3.43").about("The PGW's FQDN.").read_as();
    CC_REQUEST_NUMBER: u64 = m(415), unsigned("CC-Request-Number").clause("RFC 4006 8.2");
    CC_REQUEST_TYPE: u64 = m(416), unsigned("CC-Request-Type").names(&[(1, "INITIAL_REQUEST"), (2, "UPDATE_REQUEST"), (3, "TERMINATION_REQUEST"), (4, "EVENT_REQUEST")]).initial(1).clause("RFC 4006 8.3");
    RATING_GROUP: u64 = m(432), unsigned("Rating-Group").clause("RFC 4006");
    SERVICE_IDENTIFIER: u64 = m(439), unsigned("Service-Identifier").clause("RFC 4006");
    SUBSCRIPTION_ID: String = m(443), grouped("Subscription-Id", &[one(&SUBSCRIPTION_ID_TYPE), one(&SUBSCRIPTION_ID_DATA).principal()]).clause("RFC 4006 8.46").read_as();
    SUBSCRIPTION_ID_DATA: String = m(444), text("Subscription-Id-Data").clause("RFC 4006 8.48");
    SUBSCRIPTION_ID_TYPE: u64 = m(450), unsigned("Subscription-Id-Type").names(subscription_id_type::NAMES).clause("RFC 4006 8.47");
    EAP_PAYLOAD: Vec<u8> = m(462), container("EAP-Payload", Carries::Always(Content::Any(&crate::eap::EAP))).clause("RFC 4072");
    EAP_MASTER_SESSION_KEY: Vec<u8> = plain(464), bytes("EAP-Master-Session-Key").clause("RFC 4072").about("The key with which the UE and the ePDG compute their AUTH payloads.");
    MIP6_AGENT_INFO: Parts = m(486), grouped("MIP6-Agent-Info", &[many(&MIP_HOME_AGENT_ADDRESS), optional(&MIP_HOME_AGENT_HOST)]).clause("TS 29.272 7.3.45").about("The PGW that serves the APN: the target access must choose the same one for the UE to keep its address.");
    SERVICE_SELECTION: String = m(493), text("Service-Selection").clause("TS 29.272 7.3.36").about("The APN.");
    MOBILE_NODE_IDENTIFIER: String = m(506), text("Mobile-Node-Identifier").clause("TS 29.273 5.2.3.2").about("The subscriber's permanent NAI, from which the ePDG takes the IMSI.");
}
