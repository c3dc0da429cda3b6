//! Nausf_UEAuthentication (TS 29.509), for 5G AKA.

use super::SUPI;
use super::notation::{closed, open};
use crate::kernel::json::NULL;
use crate::schema::*;
use crate::tree::Field;

enumerations! {
    auth_type { FIVE_G_AKA = "5G_AKA", EAP_AKA_PRIME, EAP_TLS, EAP_TTLS }
    auth_result { AUTHENTICATION_SUCCESS, AUTHENTICATION_FAILURE, AUTHENTICATION_ONGOING }
}

members! {
    String = text {
        SUPI_OR_SUCI("supiOrSuci"), HREF("href"),
        SERVING_NETWORK_NAME("servingNetworkName").about("Enters the key derivation, which binds the keys to this network."),
    }
    Vec<u8> = bytes {
        RAND("rand").size(16, 16), AUTN("autn").size(16, 16), AUTS("auts").size(14, 14),
        HXRES_STAR("hxresStar").size(16, 16).about("A hash of the expected response, for the AMF's own check."),
        RES_STAR("resStar").size(16, 16).about("The UE's response to the challenge. Null if the AMF has none that it accepts."),
        KSEAF("kseaf").size(32, 32).about("The anchor key, from which the AMF derives its own."),
    }
    u64 = open { AUTH_TYPE("authType", auth_type::NAMES) }
    u64 = closed { AUTH_RESULT("authResult", auth_result::NAMES) }
    Parts = map { LINKS("_links", one(&LINK)).about("Under \"5g-aka\", where to send the confirmation.") }
}

objects! {
    LINK "Link": "TS 29.571" { ; HREF }
    RESYNCHRONIZATION_INFO "resynchronizationInfo": "TS 29.503" { RAND AUTS; }
    AUTHENTICATION_INFO "AuthenticationInfo": "TS 29.509 6.1.6.2.2" { SUPI_OR_SUCI SERVING_NETWORK_NAME; RESYNCHRONIZATION_INFO }
    AUTH_DATA "5gAuthData": "TS 29.509" { RAND HXRES_STAR AUTN; }
    UE_AUTHENTICATION_CTX "UEAuthenticationCtx": "TS 29.509 6.1.6.2.3" { AUTH_TYPE AUTH_DATA LINKS; SERVING_NETWORK_NAME }
    CONFIRMATION_DATA "ConfirmationData": "TS 29.509 6.1.6.2.6" { RES_STAR; }
    CONFIRMATION_DATA_RESPONSE "ConfirmationDataResponse": "TS 29.509 6.1.6.2.8" { AUTH_RESULT; SUPI KSEAF }
}

/// The body that tells the AUSF of a failed authentication: its resStar is null (TS 29.509 5.2.2.2.2).
pub fn failed_confirmation() -> Field {
    let null = NULL.build().labelled(RES_STAR.def.name);
    Field { children: vec![null], ..CONFIRMATION_DATA.build() }
}

/// Of the required members, resStar alone is nullable.
pub(super) fn has_null_res_star(body: &Field) -> bool {
    body.children.iter().any(|member| member.def == &NULL.def && member.name() == RES_STAR.def.name)
}
