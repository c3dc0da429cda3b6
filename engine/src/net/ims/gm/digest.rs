//! HTTP digest authentication with AKA (RFC 3310): the password is the USIM's RES.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use handover_wire::hex_text;
use handover_wire::sip::auth_parameter;
use md5::{Digest, Md5};

pub(crate) const ALGORITHM: &str = "AKAv1-MD5";

pub(crate) fn to_base64(bytes: &[u8]) -> String {
    BASE64_STANDARD.encode(bytes)
}

/// The first octets of a parameter that is in base64.
pub(crate) fn octets<const N: usize>(header: &str, name: &str) -> Option<[u8; N]> {
    BASE64_STANDARD.decode(auth_parameter(header, name)?).ok()?.first_chunk().copied()
}

/// The response that goes with the other parameters of an Authorization value (RFC 2617 3.2.2.1).
pub(crate) fn response(authorization: &str, method: &str, password: &[u8]) -> String {
    let get = |name| auth_parameter(authorization, name).unwrap_or_default().as_bytes();
    let hash = |parts: &[&[u8]]| hex_text(&Md5::digest(parts.join(&b':'))).into_bytes();
    let secret = hash(&[get("username"), get("realm"), password]);
    let request = hash(&[method.as_bytes(), get("uri")]);
    let digest = match get("qop") {
        [] => hash(&[&secret, get("nonce"), &request]),
        qop => hash(&[&secret, get("nonce"), get("nc"), get("cnonce"), qop, &request]),
    };
    String::from_utf8(digest).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_example_of_rfc_2617_gives_its_response() {
        let authorization = "Digest username=\"Mufasa\", realm=\"testrealm@host.com\", \
            nonce=\"dcd98b7102dd2f0e8b11d0f600bfb0c093\", uri=\"/dir/index.html\", qop=auth, \
            nc=00000001, cnonce=\"0a4f113b\"";
        let response = super::response(authorization, "GET", b"Circle Of Life");
        assert_eq!(response, "6629fae49393a05397450978507c4ef1");
    }
}
