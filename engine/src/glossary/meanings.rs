//! What the numbered causes mean, and where to look next. Those that go by a name are in `terms.txt`.

pub(super) type Meanings = &'static [(u64, &'static str)];

/// TS 24.301 Annex A and TS 24.501 Annex A, where the two agree.
pub(super) const MOBILITY: Meanings = &[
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
pub(super) const ONLY_5GMM: Meanings = &[
    (27, "The subscription does not allow 5GS over this access."),
    (62, "None of the requested slices is allowed, and there is no default one."),
    (65, "The UE already has as many PDU sessions as the network allows."),
    (71, "The challenge names a key set that the UE already uses."),
    (72, "The subscription does not allow the 5G core over non-3GPP access."),
    (90, "The AMF could not pass the payload on, as when it finds no SMF for it."),
    (91, "The DNN is not supported or not subscribed in this slice."),
];
pub(super) const ONLY_EMM: Meanings = &[
    (
        8,
        "The subscription allows neither EPS nor non-EPS services: check that the HSS knows the IMSI.",
    ),
    (17, "The MME could not serve the request because something else in the network failed."),
    (19, "The session request inside the attach failed: see its ESM cause."),
    (40, "The UE has no active bearer left, so it must attach again."),
];
pub(super) const ONLY_5GSM: Meanings = &[
    (68, "The network does not offer the SSC mode that was asked for."),
    (83, "The QoS rules make no sense together, as when none is the default one."),
    (84, "A QoS rule or a QoS flow description is badly coded."),
];
pub(super) const ONLY_ESM: Meanings = &[
    (49, "The UE may not release its last PDN connection: it must detach."),
    (53, "The UE did not answer the ESM INFORMATION REQUEST."),
    (55, "The UE may have only one connection to this APN."),
    (65, "The UE already has as many bearers as the network allows."),
];
/// TS 24.301 Annex B and TS 24.501 Annex B.
pub(super) const SESSION: Meanings = &[
    (26, "The network lacks resources for the session, such as a free address."),
    (27, "The APN or DNN is missing, or the network does not know it."),
    (28, "The network does not know or does not offer this type of session."),
    (29, "The data network's own authentication or authorisation failed."),
    (31, "The network gives no reason: look at the core's messages just before."),
    (32, "The network does not support what was asked for."),
    (33, "The subscription does not cover what was asked for."),
    (36, "An ordinary release: nothing went wrong."),
    (38, "Something in the network failed: look at the core's messages just before."),
    (39, "The network releases it, and wants the UE to ask for it again."),
    (41, "The TFT's operation does not fit the bearer, as when a new one is not given a new TFT."),
    (42, "The TFT is badly coded, as when it has fewer filters than it counts."),
    (43, "The receiver has no session or bearer with this identity."),
    (44, "A packet filter can match no packet."),
    (45, "A packet filter is badly coded, or repeats another's identifier."),
    (47, "The PTI is not that of any request under way."),
    (50, "Only IPv4 is allowed for this APN or DNN."),
    (51, "Only IPv6 is allowed for this APN or DNN."),
    (54, "A handover was asked for, but the network knows no such session to hand over."),
    (81, "This message may not have this PTI."),
];
/// The protocol errors, which all four NAS protocols share.
pub(super) const NAS_ERRORS: Meanings = &[
    (95, "The message was well formed, but its contents make no sense together."),
    (96, "A mandatory IE of the message was missing or wrong."),
    (97, "The receiver does not know the message type."),
    (98, "The receiver did not expect this type of message in its state."),
    (101, "The message does not fit the receiver's state."),
    (111, "A protocol error that no other cause describes."),
];
/// TS 29.274 8.4.
pub(super) const GTPV2: Meanings = &[
    (4, "The connection has moved to Wi-Fi. The LTE side is cleared, and the UE is not told."),
    (8, "The bearer is deleted, and the UE should ask for the connection again."),
    (10, "The connection has moved to 3GPP access. Only its Wi-Fi side is cleared."),
    (16, "The request has been carried out."),
    (17, "Some of the bearers were accepted: see each one's own Cause."),
    (18, "Accepted, but with the one IP version that the network allows."),
    (19, "Accepted, but each IP version needs a connection of its own."),
    (64, "The receiver has no session for this TEID or bearer, or none to hand over."),
    (69, "A mandatory IE has a wrong value; the Cause may name it."),
    (70, "A mandatory IE is missing; the Cause may name it."),
    (72, "The receiver failed, and gives no detail."),
    (73, "The receiver lacks resources for the session or bearer."),
    (
        74,
        "The TFT's operation does not fit the bearer, as when it would leave a dedicated one with no filter.",
    ),
    (75, "The TFT is badly coded."),
    (76, "A packet filter can match no packet."),
    (77, "A packet filter is badly coded."),
    (78, "The PGW does not serve this APN."),
    (81, "The target side could not prepare the handover."),
    (83, "The PGW does not offer this PDN type."),
    (84, "The PGW's address pool is empty."),
    (87, "The UE did not answer paging or the request."),
    (88, "The UE refused the request."),
    (90, "The UE cannot be paged."),
    (92, "Authentication of the user failed."),
    (93, "The subscription does not allow this APN."),
    (94, "The receiver gives no reason."),
    (100, "The next node did not answer."),
    (103, "An IE that this case requires is missing."),
    (107, "The next node's answer could not be used."),
    (110, "A handover or an area update is under way; the sender may try again after it."),
];
/// TS 29.244 8.2.1.
pub(super) const PFCP: Meanings = &[
    (1, "The request has been carried out."),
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
pub(super) const DIAMETER: Meanings = &[
    (1001, "Not yet decided: EAP needs another round."),
    (2001, "The request has been carried out."),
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
pub(super) const DIAMETER_3GPP: Meanings = &[
    (5001, "The HSS does not know this subscriber."),
    (5004, "The subscriber may not roam in this network."),
    (5420, "The subscriber has no EPS subscription."),
    (5421, "The subscription does not allow this radio access."),
    (5450, "The subscriber has no subscription for non-3GPP access."),
    (5451, "The subscription does not allow this APN."),
];
pub(super) const HTTP: Meanings = &[
    (200, "Done; the body has the result."),
    (201, "A resource was made; the location header has its URI."),
    (202, "Accepted, to be carried out later, as when the UE must first be paged."),
    (204, "Done, with nothing to report."),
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
pub(super) const SIP: Meanings = &[
    (100, "The next hop has the request, so the sender stops repeating it."),
    (180, "The called user is being alerted."),
    (183, "The call is under way; with preconditions, this brings the SDP answer."),
    (200, "The request in CSeq has succeeded. For an INVITE, the call is answered."),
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
/// RFC 7296 3.10.1, and TS 24.302 from 8192 on.
pub(super) const IKEV2: Meanings = &[
    (7, "The message was badly formed."),
    (14, "The two sides have no algorithms in common."),
    (
        17,
        "The responder wants another Diffie-Hellman group; the initiator should try again with it.",
    ),
    (24, "The peer's AUTH payload or credentials were not accepted."),
    (36, "The gateway could not give the UE an address."),
    (38, "The traffic selectors are not acceptable."),
    (9002, "The subscription does not allow this APN."),
];
/// By a word in the name of a cause or of a message.
pub(super) const BY_WORD: &[(&str, &str)] = &[
    ("AUTHENTICATION REJECT", "The UE's response was not the expected one: K or OPc differs."),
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
