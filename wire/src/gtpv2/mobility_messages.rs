//! The messages between an MME and an AMF, or two MMEs.

use super::framing::{grouped, message};
use super::*;
use crate::schema::*;
use crate::tunnel_control::ies;

pub static CONTEXT_REQUEST: Kind = message(
    130,
    "Context Request",
    "TS 29.274 7.3.5",
    &ies! {
        optional IMSI 1, optional GUTI 117, optional COMPLETE_TAU_REQUEST 116, optional N26_F_TEID 87,
        optional RAT_TYPE 82, optional INDICATION 77, optional TARGET_PLMN_ID 83,
    },
);
pub static CONTEXT_RESPONSE: Kind = message(
    131,
    "Context Response",
    "TS 29.274 7.3.6",
    &ies! {
        one CAUSE 2, optional IMSI 1, optional MM_CONTEXT 107, many PDN_CONNECTION 109, optional SENDER_F_TEID 87,
        optional CONTEXT_SGW_CONTROL 87/1, optional INDICATION 77, optional UE_TIME_ZONE 114, optional RAT_TYPE 82,
        optional MSISDN 76,
    },
);
pub static CONTEXT_ACKNOWLEDGE: Kind = message(
    132,
    "Context Acknowledge",
    "TS 29.274 7.3.7",
    &ies! { one CAUSE 2, optional INDICATION 77 },
);

pub static FORWARD_RELOCATION_REQUEST: Kind = message(
    133,
    "Forward Relocation Request",
    "TS 29.274 7.3.1",
    &ies! {
        optional IMSI 1, one RELOCATION_SENDER_F_TEID 87, many PDN_CONNECTION 109, optional CONTEXT_SGW_CONTROL 87/1,
        one MM_CONTEXT 107, optional INDICATION 77, optional E_UTRAN_TRANSPARENT_CONTAINER 118,
        optional TARGET_IDENTIFICATION 121, optional S1AP_CAUSE 119, optional RECOVERY 3, optional UE_TIME_ZONE 114,
        optional SERVING_NETWORK 83, optional MSISDN 76/1,
    },
);
pub static SET_UP_BEARER: Ie<Parts> = grouped(
    "List of Set-up Bearers",
    "TS 29.274 7.3.2",
    &ies! {
        optional EBI 73, optional RAN_DL_FORWARDING 87, optional ENODEB_UL_FORWARDING 87/1,
        optional SGW_UPF_DL_FORWARDING 87/2, optional SGW_UL_FORWARDING 87/5,
    },
)
.about("A bearer that the target has admitted, and where to forward its data.");
pub static FORWARD_RELOCATION_RESPONSE: Kind = message(
    134,
    "Forward Relocation Response",
    "TS 29.274 7.3.2",
    &ies! {
        one CAUSE 2, optional RELOCATION_SENDER_F_TEID 87, optional INDICATION 77, many SET_UP_BEARER 93,
        optional S1AP_CAUSE 119, optional E_UTRAN_TRANSPARENT_CONTAINER 118,
    },
);
pub static FORWARD_RELOCATION_COMPLETE_NOTIFICATION: Kind = message(
    135,
    "Forward Relocation Complete Notification",
    "TS 29.274 7.3.3",
    &ies! { optional INDICATION 77 },
);
pub static FORWARD_RELOCATION_COMPLETE_ACKNOWLEDGE: Kind = message(
    136,
    "Forward Relocation Complete Acknowledge",
    "TS 29.274 7.3.4",
    &ies! { one CAUSE 2, optional RECOVERY 3 },
);

pub static RELOCATION_CANCEL_REQUEST: Kind = message(
    139,
    "Relocation Cancel Request",
    "TS 29.274 7.3.16",
    &ies! {
        optional IMSI 1, optional MEI 75, optional INDICATION 77,
    },
);
pub static RELOCATION_CANCEL_RESPONSE: Kind =
    message(140, "Relocation Cancel Response", "TS 29.274 7.3.17", &ies! { one CAUSE 2 });
