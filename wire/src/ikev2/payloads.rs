//! SK with all that it can hold, and the payloads that need no file of their own.

use super::*;

crate::values! {
    /// RFC 7296 3.2; SKF is from RFC 7383.
    payload_type {
        _ = 0 "No Next Payload", SA = 33 "SA", KE = 34 "KE", IDI = 35 "IDi", IDR = 36 "IDr", CERT = 37 "CERT",
        CERTREQ = 38 "CERTREQ", AUTH = 39 "AUTH", NONCE = 40 "Nonce", NOTIFY = 41 "Notify", DELETE = 42 "Delete",
        VENDOR_ID = 43 "Vendor ID", TSI = 44 "TSi", TSR = 45 "TSr", SK = 46 "SK", CP = 47 "CP", EAP = 48 "EAP", SKF = 53 "SKF",
    }
    /// RFC 7296 3.5.
    id_type {
        _ = 1 "ID_IPV4_ADDR", FQDN = 2 "ID_FQDN", RFC822_ADDR = 3 "ID_RFC822_ADDR", _ = 5 "ID_IPV6_ADDR",
        _ = 9 "ID_DER_ASN1_DN", _ = 10 "ID_DER_ASN1_GN", KEY_ID = 11 "ID_KEY_ID",
    }
    /// RFC 7296 3.6.
    certificate_encoding {
        _ = 1 "PKCS #7 wrapped X.509 certificate", _ = 2 "PGP Certificate", _ = 3 "DNS Signed Key",
        X509_SIGNATURE = 4 "X.509 Certificate - Signature", _ = 6 "Kerberos Token", _ = 7 "Certificate Revocation List",
        _ = 8 "Authority Revocation List", _ = 9 "SPKI Certificate", _ = 10 "X.509 Certificate - Attribute",
        _ = 12 "Hash and URL of X.509 certificate", _ = 13 "Hash and URL of X.509 bundle",
    }
    /// RFC 7296 3.8, and the IANA registry.
    auth_method {
        RSA_SIGNATURE = 1 "RSA Digital Signature", SHARED_KEY = 2 "Shared Key Message Integrity Code",
        _ = 3 "DSS Digital Signature", _ = 9 "ECDSA with SHA-256 on the P-256 curve",
        _ = 10 "ECDSA with SHA-384 on the P-384 curve", _ = 11 "ECDSA with SHA-512 on the P-521 curve",
        _ = 13 "NULL Authentication", DIGITAL_SIGNATURE = 14 "Digital Signature",
    }
}

/// The checksum of AUTH_HMAC_SHA2_256_128 (RFC 4868).
pub const CHECKSUM_OCTETS: usize = 16;

pub(super) static RESERVED: Ie<u64> = spare(24);

pub static KEY_EXCHANGE_DATA: Ie<Vec<u8>> = bytes("Key Exchange Data");
pub static DH_GROUP_NUM: Ie<u64> = uint("Diffie-Hellman Group Num", 16).names(dh_group::NAMES);
pub static KE: Ie<Vec<u8>> =
    record("KE", &[one(&DH_GROUP_NUM), one(&spare(16)), one(&KEY_EXCHANGE_DATA).principal()])
        .clause("RFC 7296 3.4")
        .about("The sender's public Diffie-Hellman value.")
        .read_as();

pub static NONCE: Ie<Vec<u8>> = bytes("Nonce").size(16, 256).clause("RFC 7296 3.9");

pub static ID_TYPE: Ie<u64> = uint("ID Type", 8).names(id_type::NAMES).initial(id_type::FQDN);
static IDENTIFICATION_TEXT: Ie<String> = text("Identification Data");
/// The data of an identity that is not text, such as ID_KEY_ID. Set [`ID_TYPE`] first.
pub static IDENTIFICATION_OCTETS: Ie<Vec<u8>> = bytes("Identification Octets");
const TEXT_IDS: &[u64] = &[id_type::FQDN, id_type::RFC822_ADDR];
static IDENTIFICATION: [Member; 4] = [
    one(&ID_TYPE),
    one(&RESERVED),
    one(&IDENTIFICATION_TEXT).when_is(&ID_TYPE, TEXT_IDS).principal(),
    one(&IDENTIFICATION_OCTETS).unless(&ID_TYPE, TEXT_IDS),
];
pub static IDI: Ie<String> = record("IDi", &IDENTIFICATION)
    .clause("RFC 7296 3.5")
    .about("Who the UE is: towards an ePDG, its NAI.")
    .read_as();
pub static IDR: Ie<String> = record("IDr", &IDENTIFICATION)
    .clause("RFC 7296 3.5")
    .about("Who the responder is; a UE uses it to name the APN that it wants from an ePDG.")
    .read_as();

pub static CERT_ENCODING: Ie<u64> = uint("Cert Encoding", 8)
    .names(certificate_encoding::NAMES)
    .initial(certificate_encoding::X509_SIGNATURE);
pub static CERT: Ie<Vec<u8>> =
    record("CERT", &[one(&CERT_ENCODING), one(&bytes("Certificate Data")).principal()])
        .clause("RFC 7296 3.6")
        .read_as();
pub static CERTREQ: Ie<Vec<u8>> =
    record("CERTREQ", &[one(&CERT_ENCODING), one(&bytes("Certification Authority")).principal()])
        .clause("RFC 7296 3.7")
        .read_as();

pub static AUTH_METHOD: Ie<u64> =
    uint("Auth Method", 8).names(auth_method::NAMES).initial(auth_method::SHARED_KEY);
pub static AUTH: Ie<Vec<u8>> = record(
    "AUTH",
    &[one(&AUTH_METHOD), one(&RESERVED), one(&bytes("Authentication Data")).principal()],
)
.clause("RFC 7296 3.8")
.about("Proves that the sender holds the key. A first IKE_AUTH request without it asks for EAP.")
.read_as();

static NUM_OF_SPIS: Ie<u64> = uint("Num of SPIs", 16).computed();
/// Reads as its [`protocol_id`]. Push an [`SPI`] for each Child SA.
pub static DELETE: Ie<u64> = record(
    "Delete",
    &[
        one(&PROTOCOL_ID).principal(),
        one(&SPI_SIZE),
        one(&NUM_OF_SPIS),
        many(&SPI).counted_by(&NUM_OF_SPIS).when_is(&SPI_SIZE, &[4]),
    ],
)
.clause("RFC 7296 3.11")
.about("Ends the IKE SA with all its Child SAs, or the Child SAs whose inbound SPIs it lists.")
.read_as();

pub static VENDOR_ID: Ie<Vec<u8>> = bytes("Vendor ID").clause("RFC 7296 3.12");
pub static EAP: Ie<Vec<u8>> =
    container("EAP", Carries::Always(Content::Any(&crate::eap::EAP))).clause("RFC 7296 3.16");

pub(super) static PADDING: Ie<Vec<u8>> = bytes("Padding").computed();
pub(super) static PAD_LENGTH: Ie<u64> = uint("Pad Length", 8).computed();
pub static CHECKSUM: Ie<Vec<u8>> =
    bytes("Integrity Checksum Data").size(CHECKSUM_OCTETS, CHECKSUM_OCTETS).computed();

const fn payload<T>(ie: &'static Ie<T>, payload_type: u64) -> Member {
    optional(ie).tag(payload_type as u32)
}

const fn notice<T>(ie: &'static Ie<T>) -> Member {
    payload(ie, payload_type::NOTIFY)
}

/// Also the dictionary of payloads: any of them is read wherever it stands.
pub static SK: Ie<Parts> = record(
    "SK",
    &[
        payload(&IDI, payload_type::IDI),
        payload(&IDR, payload_type::IDR),
        payload(&CERT, payload_type::CERT).repeated(),
        payload(&CERTREQ, payload_type::CERTREQ).repeated(),
        payload(&AUTH, payload_type::AUTH),
        payload(&EAP, payload_type::EAP),
        payload(&CP, payload_type::CP),
        payload(&SA, payload_type::SA),
        payload(&NONCE, payload_type::NONCE),
        payload(&KE, payload_type::KE),
        payload(&TSI, payload_type::TSI),
        payload(&TSR, payload_type::TSR),
        payload(&DELETE, payload_type::DELETE).repeated(),
        notice(&NOTIFY).repeated(),
        notice(&INITIAL_CONTACT),
        notice(&REKEY_SA),
        notice(&MOBIKE_SUPPORTED),
        notice(&EAP_ONLY_AUTHENTICATION),
        notice(&REACTIVATION_REQUESTED_CAUSE),
        notice(&BACKOFF_TIMER),
        notice(&PDN_TYPE_IPV4_ONLY_ALLOWED),
        notice(&PDN_TYPE_IPV6_ONLY_ALLOWED),
        notice(&IKEV2_MULTIPLE_BEARER_PDN_CONNECTIVITY),
        notice(&MODIFIED_BEARER),
        notice(&EPS_QOS_NOTIFY),
        notice(&TFT_NOTIFY),
        notice(&APN_AMBR_NOTIFY),
        notice(&N1_MODE_CAPABILITY),
        notice(&N1_MODE_INFORMATION),
        notice(&N1_MODE_S_NSSAI_PLMN_ID),
        notice(&FIVE_G_QOS_INFO),
        notice(&NAS_IP4_ADDRESS),
        notice(&NAS_IP6_ADDRESS),
        notice(&UP_IP4_ADDRESS),
        notice(&UP_IP6_ADDRESS),
        notice(&NAS_TCP_PORT),
        payload(&VENDOR_ID, payload_type::VENDOR_ID).repeated(),
        optional(&PADDING),
        one(&PAD_LENGTH),
        one(&CHECKSUM),
    ],
)
.clause("RFC 7296 3.14")
.about("The Encrypted and Authenticated payload. With ENCR_NULL its contents can be read.");

pub(super) static SKF: Ie<Vec<u8>> = bytes("SKF").clause("RFC 7383 2.5");
