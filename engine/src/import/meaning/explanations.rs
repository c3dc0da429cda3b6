//! What the common causes mean, and where to look next. A cause that is not here has its standard name.

type Meanings = &'static [(u64, &'static str)];

/// TS 24.301 Annex A and TS 24.501 Annex A, where the two agree.
const MOBILITY: Meanings = &[
    (3, "The network does not accept this identity, or the UE failed authentication."),
    (6, "The network bars this equipment."),
    (7, "The subscription does not allow this system: check that the subscriber is provisioned."),
    (9, "The network has no context for the temporary identity; the UE must register again."),
    (10, "The network had already dropped the registration; the UE must register again."),
    (11, "The subscriber may not use this PLMN."),
    (12, "The subscription does not allow this tracking area."),
    (13, "The subscriber may not roam in this tracking area."),
    (15, "The UE should look for a cell in another tracking area of the same PLMN."),
    (20, "The UE found the MAC in AUTN wrong: K or OPc differs between the USIM and the network."),
    (
        21,
        "The sequence number in AUTN is out of range; the network should resynchronise with AUTS.",
    ),
    (22, "The network is congested; a back-off timer may follow."),
    (23, "The security capabilities that the network replayed are not those that the UE sent."),
    (24, "The UE cannot take the security mode command: check its integrity code and algorithms."),
];
const ONLY_5GMM: Meanings = &[
    (27, "The subscription does not allow 5GS over this access."),
    (62, "None of the requested slices is allowed, and there is no default one."),
    (65, "The UE already has as many PDU sessions as the network allows."),
    (90, "The AMF could not pass the payload on, as when it finds no SMF for it."),
    (91, "The DNN is not supported or not subscribed in this slice."),
];
const ONLY_EMM: Meanings = &[
    (
        8,
        "The subscription allows neither EPS nor non-EPS services: check that the HSS knows the IMSI.",
    ),
    (17, "The MME could not serve the request because something else in the network failed."),
    (19, "The session request inside the attach failed: see its ESM cause."),
    (40, "The UE has no active bearer left, so it must attach again."),
];
/// TS 24.301 Annex B and TS 24.501 Annex B.
const SESSION: Meanings = &[
    (26, "The network lacks resources for the session, such as a free address."),
    (27, "The APN or DNN is missing, or the network does not know it."),
    (28, "The network does not know or does not offer this type of session."),
    (29, "The data network's own authentication or authorisation failed."),
    (31, "The network gives no reason: look at the core's messages just before."),
    (32, "The network does not support what was asked for."),
    (33, "The subscription does not cover what was asked for."),
    (38, "Something in the network failed: look at the core's messages just before."),
    (43, "The receiver has no session or bearer with this identity."),
    (50, "Only IPv4 is allowed for this APN or DNN."),
    (51, "Only IPv6 is allowed for this APN or DNN."),
    (54, "A handover was asked for, but the network knows no such session to hand over."),
];
/// The protocol errors, which all four NAS protocols share.
const NAS_ERRORS: Meanings = &[
    (95, "The message was well formed, but its contents make no sense together."),
    (96, "A mandatory IE of the message was missing or wrong."),
    (97, "The receiver does not know the message type."),
    (98, "The receiver did not expect this type of message in its state."),
    (101, "The message does not fit the receiver's state."),
    (111, "A protocol error that no other cause describes."),
];
/// TS 29.274 8.4.
const GTPV2: Meanings = &[
    (64, "The receiver has no session for this TEID or bearer, or none to hand over."),
    (69, "A mandatory IE has a wrong value; the Cause may name it."),
    (70, "A mandatory IE is missing; the Cause may name it."),
    (72, "The receiver failed, and gives no detail."),
    (73, "The receiver lacks resources for the session or bearer."),
    (78, "The PGW does not serve this APN."),
    (83, "The PGW does not offer this PDN type."),
    (84, "The PGW's address pool is empty."),
    (87, "The UE did not answer paging or the request."),
    (88, "The UE refused the request."),
    (90, "The UE cannot be paged."),
    (92, "Authentication of the user failed."),
    (93, "The subscription does not allow this APN."),
    (100, "The next node did not answer."),
    (103, "An IE that this case requires is missing."),
    (110, "A handover or an area update is under way; the sender may try again after it."),
];
/// TS 29.244 8.2.1.
const PFCP: Meanings = &[
    (64, "The receiver gives no reason."),
    (65, "The receiver has no session with this SEID, as after a restart."),
    (66, "A mandatory IE is missing: see Offending IE."),
    (67, "An IE that this case requires is missing: see Offending IE."),
    (69, "A mandatory IE has a wrong value: see Offending IE."),
    (72, "The two nodes have no PFCP association."),
    (73, "A rule could not be installed: see Failed Rule ID."),
    (75, "The receiver lacks resources for the session."),
];
/// RFC 6733 7.1.
const DIAMETER: Meanings = &[
    (3002, "No route leads to the destination host or realm."),
    (3004, "The server is too busy."),
    (3007, "The peer does not support this application."),
    (4001, "Authentication of the user failed."),
    (5002, "The receiver has no session with this Session-Id."),
    (5003, "The user is not authorised for this service."),
    (5004, "An AVP has a wrong value: see Failed-AVP."),
    (5005, "A required AVP is missing: see Failed-AVP."),
    (5012, "The server failed, and gives no detail."),
];
/// TS 29.272 7.4 and TS 29.273 10.3.
const DIAMETER_3GPP: Meanings = &[
    (5001, "The HSS does not know this subscriber."),
    (5004, "The subscriber may not roam in this network."),
    (5420, "The subscriber has no EPS subscription."),
    (5421, "The subscription does not allow this radio access."),
    (5450, "The subscriber has no subscription for non-3GPP access."),
    (5451, "The subscription does not allow this APN."),
];
const HTTP: Meanings = &[
    (400, "The server finds the request malformed."),
    (401, "The request lacks a valid access token."),
    (403, "The server understood the request and refuses it."),
    (404, "The server has no such subscriber, context or resource."),
    (409, "The request conflicts with a procedure under way."),
    (500, "The server failed."),
    (503, "The server is overloaded or not ready."),
    (504, "The server had no answer from the next node or from the UE."),
];
/// RFC 3261 21.
const SIP: Meanings = &[
    (
        401,
        "A challenge: the client should repeat the request with credentials. This is normal once.",
    ),
    (403, "The server refuses the request, whatever the credentials."),
    (404, "The called user is not known."),
    (407, "A proxy's challenge: the client should repeat the request with credentials."),
    (408, "No answer came in time."),
    (480, "The called user is not registered or cannot be reached."),
    (481, "The receiver has no such dialog or transaction."),
    (486, "The called user is busy."),
    (487, "The caller cancelled the request."),
    (488, "The media that were offered are not acceptable."),
    (503, "The server cannot serve now; in IMS, often because the voice bearer failed."),
    (580, "The resources that the call's preconditions need could not be reserved."),
];
/// RFC 7296 3.10.1.
const IKEV2: Meanings = &[
    (14, "The two sides have no algorithms in common."),
    (
        17,
        "The responder wants another Diffie-Hellman group; the initiator should try again with it.",
    ),
    (24, "The peer's AUTH payload or credentials were not accepted."),
    (36, "The gateway could not give the UE an address."),
    (38, "The traffic selectors are not acceptable."),
];
/// By a word in the name of a cause or of a message.
const BY_NAME: &[(&str, &str)] = &[
    ("AUTHENTICATION REJECT", "The UE's response was not the expected one: K or OPc differs."),
    (
        "ims-voice-eps-fallback",
        "The gNB does not carry voice, and moves the UE to LTE for the call.",
    ),
    ("with-ue-lost", "The base station lost the radio link to the UE."),
    ("failure-in-radio-interface", "An RRC procedure with the UE failed."),
    ("ho-failure-in-target", "The target side could not prepare the handover."),
    ("ho-target-not-allowed", "The UE may not be handed over to this cell."),
    ("unknown-targetID", "The core knows no base station or area with the target's identity."),
    ("no-radio-resources", "The target cell has no room for the UE."),
    ("radio-resources-not-available", "The cell has no room for the bearer."),
    ("expiry", "A handover timer ran out before the other side answered."),
    ("unknown-local-UE", "The receiver has no UE with this identifier."),
    ("unknown-mme-ue", "The receiver has no UE with this identifier."),
    ("unknown-enb-ue", "The receiver has no UE with this identifier."),
    ("unknown-PLMN", "The core serves none of the PLMNs that the base station offers."),
    ("not-supported-5QI", "The base station does not support this 5QI."),
    ("not-supported-QCI", "The base station does not support this QCI."),
    ("authentication-failure", "The UE failed authentication."),
    ("syntax-error", "The receiver could not decode the message, or it lacks a required IE."),
    ("semantic-error", "The message was well formed, but its contents make no sense together."),
    ("not-compatible-with-receiver-state", "The message does not fit the receiver's state."),
    ("Error Indication", "A packet came on a tunnel that the receiver does not have."),
];

pub(super) fn explanation(
    protocol: &str,
    ie: &str,
    code: Option<u64>,
    name: &str,
) -> Option<&'static str> {
    let tables: &[Meanings] = match (protocol, ie) {
        (_, "5GMM cause") => &[ONLY_5GMM, MOBILITY, NAS_ERRORS],
        (_, "EMM cause") => &[ONLY_EMM, MOBILITY, NAS_ERRORS],
        (_, "5GSM cause" | "ESM cause") => &[SESSION, NAS_ERRORS],
        (_, "Result-Code") => &[DIAMETER],
        (_, "Experimental-Result-Code") => &[DIAMETER_3GPP],
        (_, ":status") => &[HTTP],
        ("gtpv2", _) => &[GTPV2],
        ("pfcp", _) => &[PFCP],
        ("sip", _) => &[SIP],
        ("isakmp", _) => &[IKEV2],
        _ => &[],
    };
    let by_code = tables.iter().copied().flatten().find(|(own, _)| Some(*own) == code);
    let by_name = || BY_NAME.iter().find(|(word, _)| name.contains(word)).map(|(_, text)| *text);
    by_code.map(|(_, text)| *text).or_else(by_name)
}
