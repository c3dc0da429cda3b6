//! What every message has around its JSON: frames, headers and binary parts.

use super::parts::carried;
use crate::schema::*;

crate::values! {
    /// TS 29.500 5.2.7.1.
    status {
        OK = 200 "OK", CREATED = 201 "Created", ACCEPTED = 202 "Accepted", NO_CONTENT = 204 "No Content",
        _ = 300 "Multiple Choices", _ = 303 "See Other", _ = 307 "Temporary Redirect", _ = 308 "Permanent Redirect",
        BAD_REQUEST = 400 "Bad Request", _ = 401 "Unauthorized", FORBIDDEN = 403 "Forbidden",
        NOT_FOUND = 404 "Not Found", METHOD_NOT_ALLOWED = 405 "Method Not Allowed", _ = 406 "Not Acceptable",
        _ = 408 "Request Timeout", CONFLICT = 409 "Conflict", _ = 410 "Gone", _ = 411 "Length Required",
        _ = 412 "Precondition Failed", _ = 413 "Payload Too Large", _ = 414 "URI Too Long",
        _ = 415 "Unsupported Media Type", _ = 422 "Unprocessable Entity", _ = 429 "Too Many Requests",
        INTERNAL_SERVER_ERROR = 500 "Internal Server Error", NOT_IMPLEMENTED = 501 "Not Implemented",
        _ = 502 "Bad Gateway", SERVICE_UNAVAILABLE = 503 "Service Unavailable", GATEWAY_TIMEOUT = 504 "Gateway Timeout",
    }
}

members! {
    u64 = uint {
        STREAM_ID("Stream Identifier", 31).initial(1).about("Pairs a response with its request on one connection."),
    }
    u64 = integer { STATUS(":status", 100, 599).names(status::NAMES).initial(status::OK).clause("TS 29.500 5.2.7.1") }
    String = text {
        METHOD(":method"), SCHEME(":scheme"), AUTHORITY(":authority"),
        PATH(":path").about("Names the service, the resource and, with the method, the operation."),
        LOCATION("location").about("The URI of the resource that the request created."),
        CONTENT_TYPE("content-type").computed(), CONTENT_LENGTH("content-length").computed(),
        CALLBACK("3gpp-sbi-callback").computed().clause("TS 29.500 5.2.3.2.3")
            .about("Says which notification this is, since its receiver chose the path."),
        OTHER_HEADER("Header"), PART_TYPE("Content-Type"), PART_ID("Content-Id"),
    }
    Vec<u8> = container { PART_CONTENT("Content", Carries::Chosen(carried)) }
    Vec<u8> = bytes { OTHER_BODY("Body") }
}

pub(super) static FRAME_LENGTH: Ie<u64> = uint("Frame Length", 24).computed();
pub(super) static FRAME_TYPE: Ie<u64> = uint("Frame Type", 8).names(&[(1, "HEADERS")]).computed();
pub(super) static FRAME_FLAGS: Ie<u64> = hex("Frame Flags", 8).computed();
pub(super) static DATA: Ie<Vec<u8>> = bytes("DATA frame header").clause("RFC 9113 6.1").computed();

const fn headers(members: &'static [Member]) -> Ie<Parts> {
    record("HEADERS", members).clause("RFC 9113 6.2")
}

/// Of a request. The encoder fills in the method and the scheme where they are empty.
pub(super) static HEADERS: Ie<Parts> = headers(&[
    one(&STREAM_ID),
    one(&METHOD),
    one(&SCHEME),
    optional(&AUTHORITY),
    one(&PATH),
    optional(&CALLBACK),
    optional(&CONTENT_TYPE),
    optional(&CONTENT_LENGTH),
    many(&OTHER_HEADER),
]);

pub(super) static RESPONSE_HEADERS: Ie<Parts> = headers(&[
    one(&STREAM_ID),
    one(&STATUS),
    optional(&LOCATION),
    optional(&CONTENT_TYPE),
    optional(&CONTENT_LENGTH),
    many(&OTHER_HEADER),
]);

/// The JSON refers to it by its Content-Id.
pub static PART: Ie<Parts> =
    record("Binary part", &[one(&PART_TYPE), optional(&PART_ID), one(&PART_CONTENT).principal()])
        .clause("TS 29.500 5.4");
