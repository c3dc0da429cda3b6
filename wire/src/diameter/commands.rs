//! The commands, each a request and its answer.

use super::avp::Avps;
use super::*;

crate::values! {
    /// The IANA registry: the base protocol's commands, and those of 3GPP's packet core and IMS.
    command {
        _ = 257 "Capabilities-Exchange", _ = 258 "Re-Auth", _ = 265 "AA", _ = 268 "Diameter-EAP", _ = 271 "Accounting",
        _ = 272 "Credit-Control", _ = 274 "Abort-Session", _ = 275 "Session-Termination", _ = 280 "Device-Watchdog",
        _ = 282 "Disconnect-Peer", _ = 300 "User-Authorization", _ = 301 "Server-Assignment", _ = 302 "Location-Info",
        _ = 303 "Multimedia-Auth", _ = 304 "Registration-Termination", _ = 305 "Push-Profile", _ = 306 "User-Data",
        _ = 307 "Profile-Update", _ = 308 "Subscribe-Notifications", _ = 309 "Push-Notification", _ = 316 "Update-Location",
        _ = 317 "Cancel-Location", _ = 318 "Authentication-Information", _ = 319 "Insert-Subscriber-Data",
        _ = 320 "Delete-Subscriber-Data", _ = 321 "Purge-UE", _ = 322 "Reset", _ = 323 "Notify", _ = 324 "ME-Identity-Check",
        _ = 8388620 "Provide-Location", _ = 8388621 "Location-Report", _ = 8388622 "LCS-Routing-Info",
        _ = 8388635 "Spending-Limit", _ = 8388636 "Spending-Status-Notification", _ = 8388637 "TDF-Session",
        _ = 8388638 "Update-VCSG-Location", _ = 8388642 "Cancel-VCSG-Location", _ = 8388645 "MO-Forward-Short-Message",
        _ = 8388646 "MT-Forward-Short-Message", _ = 8388647 "Send-Routing-Info-for-SM", _ = 8388648 "Alert-Service-Centre",
        _ = 8388649 "Report-SM-Delivery-Status",
    }
}

const fn message(
    name: &'static str,
    clause: &'static str,
    code: u32,
    header: &'static [Member],
    members: &'static [Member],
) -> Kind {
    Kind {
        protocol: &DIAMETER,
        code,
        def: record(name, members).header(header).coded_by(&Avps).clause(clause).into_def(),
    }
}

/// A message's AVPs: those that its family starts with, then its own.
/// Every answer needs one of the two results, which the decoder checks.
macro_rules! members {
    (peer request $($own:expr),*) => { &[one(&ORIGIN_HOST), one(&ORIGIN_REALM), $($own,)* optional(&ORIGIN_STATE_ID)] };
    (peer answer $($own:expr),*) => {
        &[optional(&RESULT_CODE), one(&ORIGIN_HOST), one(&ORIGIN_REALM), $($own,)* optional(&ERROR_MESSAGE), optional(&FAILED_AVP)]
    };
    (session request $($own:expr),*) => { members!(@request [one(&AUTH_APPLICATION_ID)] $($own),*) };
    (session answer $($own:expr),*) => { members!(@answer [] $($own),*) };
    (stateless $role:ident $($own:expr),*) => {
        members!(@$role [optional(&VENDOR_SPECIFIC_APPLICATION_ID), one(&AUTH_SESSION_STATE)] $($own,)* many(&SUPPORTED_FEATURES))
    };
    (@request [$($first:expr),*] $($own:expr),*) => {
        &[one(&SESSION_ID), $($first,)* one(&ORIGIN_HOST), one(&ORIGIN_REALM), optional(&DESTINATION_HOST), one(&DESTINATION_REALM), $($own),*]
    };
    (@answer [$($first:expr),*] $($own:expr),*) => {
        &[one(&SESSION_ID), $($first,)* optional(&RESULT_CODE), optional(&EXPERIMENTAL_RESULT), one(&ORIGIN_HOST), one(&ORIGIN_REALM),
            $($own,)* optional(&FAILED_AVP), many(&PROXY_INFO)]
    };
}

macro_rules! commands {
    ($($family:ident $code:literal $name:literal {
        $request:ident $request_clause:literal [$($asks:expr),* $(,)?]
        $answer:ident $answer_clause:literal [$($answers:expr),* $(,)?]
    })*) => {
        $(
            pub static $request: Kind = message(concat!($name, "-Request"), $request_clause, $code, &ASKS, members!($family request $($asks),*));
            pub static $answer: Kind = message(concat!($name, "-Answer"), $answer_clause, $code, &ANSWERS, members!($family answer $($answers),*));
        )*
        pub(super) static COMMANDS: &[&Kind] = &[$(&$request, &$answer),*];
    };
}

pub(super) static OTHER_REQUEST: Kind = message("Diameter request", "RFC 6733 3", 0, &ASKS, &[]);
pub(super) static OTHER_ANSWER: Kind = message(
    "Diameter answer",
    "RFC 6733 3",
    0,
    &ANSWERS,
    &[
        optional(&SESSION_ID),
        optional(&RESULT_CODE),
        optional(&EXPERIMENTAL_RESULT),
        one(&ORIGIN_HOST),
        one(&ORIGIN_REALM),
        optional(&FAILED_AVP),
    ],
);

commands! {
    peer 257 "Capabilities-Exchange" {
        CAPABILITIES_EXCHANGE_REQUEST "RFC 6733 5.3.1" [
            one(&HOST_IP_ADDRESS).repeated(), one(&VENDOR_ID), one(&PRODUCT_NAME), many(&SUPPORTED_VENDOR_ID),
            many(&AUTH_APPLICATION_ID), many(&VENDOR_SPECIFIC_APPLICATION_ID),
        ]
        CAPABILITIES_EXCHANGE_ANSWER "RFC 6733 5.3.2" [
            one(&HOST_IP_ADDRESS).repeated(), one(&VENDOR_ID), one(&PRODUCT_NAME), many(&SUPPORTED_VENDOR_ID),
            many(&AUTH_APPLICATION_ID), many(&VENDOR_SPECIFIC_APPLICATION_ID),
        ]
    }
    peer 280 "Device-Watchdog" {
        DEVICE_WATCHDOG_REQUEST "RFC 6733 5.5.1" []
        DEVICE_WATCHDOG_ANSWER "RFC 6733 5.5.2" []
    }
    peer 282 "Disconnect-Peer" {
        DISCONNECT_PEER_REQUEST "RFC 6733 5.4.1" [one(&DISCONNECT_CAUSE)]
        DISCONNECT_PEER_ANSWER "RFC 6733 5.4.2" []
    }

    stateless 316 "Update-Location" {
        UPDATE_LOCATION_REQUEST "TS 29.272 7.2.3" [
            one(&USER_NAME), optional(&TERMINAL_INFORMATION), one(&RAT_TYPE), one(&ULR_FLAGS), optional(&UE_SRVCC_CAPABILITY),
            one(&VISITED_PLMN_ID), optional(&HOMOGENEOUS_SUPPORT_OF_IMS_VOICE), many(&ACTIVE_APN),
        ]
        UPDATE_LOCATION_ANSWER "TS 29.272 7.2.4" [optional(&ERROR_DIAGNOSTIC), optional(&ULA_FLAGS), optional(&SUBSCRIPTION_DATA)]
    }
    stateless 318 "Authentication-Information" {
        AUTHENTICATION_INFORMATION_REQUEST "TS 29.272 7.2.5" [one(&USER_NAME), optional(&REQUESTED_EUTRAN_AUTHENTICATION_INFO), one(&VISITED_PLMN_ID)]
        AUTHENTICATION_INFORMATION_ANSWER "TS 29.272 7.2.6" [optional(&ERROR_DIAGNOSTIC), optional(&AUTHENTICATION_INFO)]
    }
    stateless 317 "Cancel-Location" {
        CANCEL_LOCATION_REQUEST "TS 29.272 7.2.7" [one(&USER_NAME), one(&CANCELLATION_TYPE), optional(&CLR_FLAGS)]
        CANCEL_LOCATION_ANSWER "TS 29.272 7.2.8" []
    }
    stateless 319 "Insert-Subscriber-Data" {
        INSERT_SUBSCRIBER_DATA_REQUEST "TS 29.272 7.2.9" [one(&USER_NAME), one(&SUBSCRIPTION_DATA), optional(&IDR_FLAGS)]
        INSERT_SUBSCRIBER_DATA_ANSWER "TS 29.272 7.2.10" [optional(&RAT_TYPE), optional(&IDA_FLAGS)]
    }
    stateless 321 "Purge-UE" {
        PURGE_UE_REQUEST "TS 29.272 7.2.13" [one(&USER_NAME), optional(&PUR_FLAGS)]
        PURGE_UE_ANSWER "TS 29.272 7.2.14" [optional(&PUA_FLAGS)]
    }
    stateless 323 "Notify" {
        NOTIFY_REQUEST "TS 29.272 7.2.17" [
            one(&USER_NAME), optional(&TERMINAL_INFORMATION), optional(&MIP6_AGENT_INFO), optional(&VISITED_NETWORK_IDENTIFIER),
            optional(&CONTEXT_IDENTIFIER), optional(&SERVICE_SELECTION), optional(&NOR_FLAGS),
        ]
        NOTIFY_ANSWER "TS 29.272 7.2.18" []
    }

    session 268 "Diameter-EAP" {
        DIAMETER_EAP_REQUEST "TS 29.273 7.2.2.1.1" [
            one(&AUTH_REQUEST_TYPE), one(&EAP_PAYLOAD), optional(&USER_NAME), optional(&RAT_TYPE), optional(&SERVICE_SELECTION),
            optional(&MIP6_FEATURE_VECTOR), optional(&VISITED_NETWORK_IDENTIFIER), optional(&UE_LOCAL_IP_ADDRESS),
            optional(&TERMINAL_INFORMATION),
        ]
        DIAMETER_EAP_ANSWER "TS 29.273 7.2.2.1.2" [
            one(&AUTH_APPLICATION_ID), one(&AUTH_REQUEST_TYPE), optional(&EAP_PAYLOAD), optional(&USER_NAME),
            optional(&EAP_MASTER_SESSION_KEY), optional(&APN_OI_REPLACEMENT), optional(&APN_CONFIGURATION),
            optional(&MIP6_FEATURE_VECTOR), optional(&MOBILE_NODE_IDENTIFIER), optional(&SUBSCRIPTION_ID),
            optional(&SESSION_TIMEOUT), optional(&CHARGING_CHARACTERISTICS), optional(&CORE_NETWORK_RESTRICTIONS),
        ]
    }
    session 265 "AA" {
        AA_REQUEST "TS 29.273 9.2.2.2.1" [
            optional(&AUTH_REQUEST_TYPE), optional(&USER_NAME), optional(&MIP6_AGENT_INFO), optional(&MIP6_FEATURE_VECTOR),
            optional(&VISITED_NETWORK_IDENTIFIER), optional(&SERVICE_SELECTION), many(&MEDIA_COMPONENT_DESCRIPTION),
        ]
        AA_ANSWER "TS 29.273 9.2.2.2.2" [
            one(&AUTH_APPLICATION_ID), optional(&AUTH_REQUEST_TYPE), optional(&MIP6_FEATURE_VECTOR), optional(&SESSION_TIMEOUT),
            optional(&APN_CONFIGURATION),
        ]
    }
    session 275 "Session-Termination" {
        SESSION_TERMINATION_REQUEST "TS 29.273 7.2.2.2.1" [one(&TERMINATION_CAUSE), optional(&USER_NAME)]
        SESSION_TERMINATION_ANSWER "TS 29.273 7.2.2.2.2" []
    }
    session 274 "Abort-Session" {
        ABORT_SESSION_REQUEST "TS 29.273 7.2.2.3.1" [optional(&USER_NAME), optional(&AUTH_SESSION_STATE)]
        ABORT_SESSION_ANSWER "TS 29.273 7.2.2.3.2" []
    }

    stateless 303 "Multimedia-Auth" {
        MULTIMEDIA_AUTH_REQUEST "TS 29.273 8.2.2.1" [
            one(&USER_NAME), optional(&RAT_TYPE), optional(&AN_TRUSTED), optional(&ANID), optional(&VISITED_NETWORK_IDENTIFIER),
            one(&SIP_AUTH_DATA_ITEM), one(&SIP_NUMBER_AUTH_ITEMS),
        ]
        MULTIMEDIA_AUTH_ANSWER "TS 29.273 8.2.2.1" [
            optional(&USER_NAME), optional(&SIP_NUMBER_AUTH_ITEMS), many(&SIP_AUTH_DATA_ITEM), optional(&AAA_SERVER_NAME),
        ]
    }
    stateless 301 "Server-Assignment" {
        SERVER_ASSIGNMENT_REQUEST "TS 29.273 8.2.2.3" [
            optional(&SERVICE_SELECTION), optional(&CONTEXT_IDENTIFIER), optional(&MIP6_AGENT_INFO),
            optional(&VISITED_NETWORK_IDENTIFIER), optional(&USER_NAME), one(&SERVER_ASSIGNMENT_TYPE), many(&ACTIVE_APN),
        ]
        SERVER_ASSIGNMENT_ANSWER "TS 29.273 8.2.2.3" [optional(&USER_NAME), optional(&NON_3GPP_USER_DATA), optional(&AAA_SERVER_NAME)]
    }
    stateless 304 "Registration-Termination" {
        REGISTRATION_TERMINATION_REQUEST "TS 29.273 8.2.2.4" [one(&USER_NAME), one(&DEREGISTRATION_REASON)]
        REGISTRATION_TERMINATION_ANSWER "TS 29.273 8.2.2.4" []
    }
    stateless 305 "Push-Profile" {
        PUSH_PROFILE_REQUEST "TS 29.273 8.2.2.2" [one(&USER_NAME), optional(&NON_3GPP_USER_DATA)]
        PUSH_PROFILE_ANSWER "TS 29.273 8.2.2.2" []
    }
    stateless 302 "Location-Info" {
        LOCATION_INFO_REQUEST "TS 29.229 6.1.5" [one(&PUBLIC_IDENTITY)]
        LOCATION_INFO_ANSWER "TS 29.229 6.1.6" [optional(&SERVER_NAME), optional(&SERVER_CAPABILITIES)]
    }

    session 272 "Credit-Control" {
        CREDIT_CONTROL_REQUEST "TS 29.212 5.6.2" [
            one(&CC_REQUEST_TYPE), one(&CC_REQUEST_NUMBER), many(&SUBSCRIPTION_ID), optional(&FRAMED_IP_ADDRESS),
            optional(&IP_CAN_TYPE), optional(&RAT_TYPE), optional(&QOS_INFORMATION), optional(&DEFAULT_EPS_BEARER_QOS),
            optional(&CALLED_STATION_ID), many(&CHARGING_RULE_REPORT), many(&EVENT_TRIGGER),
        ]
        CREDIT_CONTROL_ANSWER "TS 29.212 5.6.3" [
            one(&AUTH_APPLICATION_ID), one(&CC_REQUEST_TYPE), one(&CC_REQUEST_NUMBER), many(&EVENT_TRIGGER),
            many(&CHARGING_RULE_REMOVE), many(&CHARGING_RULE_INSTALL), many(&QOS_INFORMATION), optional(&DEFAULT_EPS_BEARER_QOS),
        ]
    }
    session 258 "Re-Auth" {
        RE_AUTH_REQUEST "RFC 6733 8.3.1" [optional(&RE_AUTH_REQUEST_TYPE), many(&CHARGING_RULE_REMOVE), many(&CHARGING_RULE_INSTALL)]
        RE_AUTH_ANSWER "RFC 6733 8.3.2" [many(&CHARGING_RULE_REPORT)]
    }
}
