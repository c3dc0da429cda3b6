format: 1
id: n3iwf-to-nr
title: Wi-Fi (N3IWF) to NR
group: Within 5GS
order: 1
summary: >-
  A UE with a PDU session over Wi-Fi loses the WLAN. It registers over NR and asks for the same
  session again. The SMF moves the session, so the UE keeps its address.
source: { document: TS 38.523-1, clause: 11.8.2, test-case: true }

parameters:
  user-plane:
    about: Whether the session's user plane on Wi-Fi is still up when the handover starts.
    values: [active, idle]
    default: active
  pdn-type:
    about: The kind of address that the session has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, gNB, N3IWF, AMF, SMF, UPF, UDM]
  cells:
    - { name: NR Cell 1, access: nr, state: non-suitable }
    - { name: WLAN Cell 27, access: wlan, state: serving }
  ue: { s1-mode: false }

preamble:
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - { when: user-plane=idle, inactivity: N3IWF }

stimuli:
  - cells: { WLAN Cell 27: off, NR Cell 1: serving }

purposes:
  - id: 1
    text: >-
      When Wi-Fi is lost, the UE registers over NR and asks for its existing PDU session, under the
      same PDU session ID.
    given: [1, 2]

steps:
  - id: 1
    text: The WLAN goes off and the NR cell becomes the serving cell.
    expect: { stimulus: Cells }
  - id: 2
    text: The UE is registered for non-3GPP access only, so it first registers for 3GPP access.
    procedure: { id: nr-registration, from: 1, to: 15 }
    errata:
      - says: The title and the test purpose have the UE in 5GMM-DEREGISTERED, with "PDN connections".
        modelled: It is deregistered for 3GPP access only, and what it has are PDU sessions.
        why: The preamble leaves it registered through the N3IWF, and PDN connections belong to EPS.
  - id: 3
    purpose: 1
    text: >-
      The UE asks for the session that it already has. The old PDU session ID and the request type
      "existing PDU session" are what make this a handover and not a new session.
    expect:
      from: UE
      to: gNB
      message: [UL NAS TRANSPORT, PDU SESSION ESTABLISHMENT REQUEST]
      check:
        PDU SESSION ESTABLISHMENT REQUEST/PDU session ID: same as preamble:PDU SESSION ESTABLISHMENT REQUEST/PDU session ID
        UL NAS TRANSPORT/PDU session ID: same as preamble:UL NAS TRANSPORT/PDU session ID
        Request type: existing PDU session
    errata:
      - says: The step is a statement that ends in a question mark, and its contents table lists only the PDU session ID.
        modelled: It is a check, of the request type too.
        why: The step has a verdict, and TS 23.502 4.3.2.2.1 needs that request type for a handover.
  - id: 4
    text: The SMF accepts with the same address, and with all the QoS rules for the new access.
    expect:
      - from: gNB
        to: UE
        message: [RRCReconfiguration, DL NAS TRANSPORT, PDU SESSION ESTABLISHMENT ACCEPT]
      - from: UE
        to: gNB
        message: RRCReconfigurationComplete
        text: The session's data radio bearer is up.
    errata:
      - says: The step has only the NAS message.
        modelled: It comes inside an RRCReconfiguration, which the UE completes.
        why: The session needs a data radio bearer (TS 23.502 4.3.2.2.1 step 13).
  - id: N
    text: >-
      The network clears the Wi-Fi side (TS 23.502 4.9.2.1 step 3). It releases
      only the N3IWF's resources: the session lives on, so the UE gets no release command and the AMF
      keeps the SM context.
    only-if: the session has moved, and its user plane was up on Wi-Fi
    expect:
      - from: SMF
        to: AMF
        message: PDUSessionResourceReleaseCommandTransfer
        text: The SMF sends an N2 container for the old access, and no N1 container.
      - from: AMF
        to: N3IWF
        message: PDUSessionResourceReleaseCommand
        check: { NAS-PDU: absent }
        text: The AMF passes it on, with no NAS message for the UE.
      - from: N3IWF
        to: AMF
        message: PDUSessionResourceReleaseResponse
        text: The N3IWF has dropped the session's tunnel and child SA.
      - from: AMF
        to: SMF
        message: PDUSessionResourceReleaseResponseTransfer
        text: The SMF learns that the old side is clear.
    errata:
      - says: The conformance requirement has this release, but the step table ends before it.
        modelled: It runs, as an extra step without a verdict.
        why: It is the network's doing, and the UE, which is what the test case tests, has left the WLAN.

presets:
  - id: idle
    title: The session is idle on Wi-Fi
    text: With no user plane on the source side, the SMF has nothing to release there.
    set: { user-plane: idle }
  - id: initial-request
    title: The UE asks for a new session
    text: >-
      With the request type "initial request" the old ID is a duplicate. The AMF has the old session
      released, and the UE gets a new one with another address.
    edit: UL NAS TRANSPORT/Request type=1
  - id: unknown-session
    title: The UE names a session that does not exist
    text: >-
      The AMF has no session 9, and finds an SMF by the DNN, which rejects with cause 54. The UE has no
      session 9 either, so it takes the reject for an error, and after T3580 asks again for its own.
    edit:
      - UL NAS TRANSPORT/PDU session ID=9
      - PDU SESSION ESTABLISHMENT REQUEST/PDU session ID=9
  - id: unknown-session-without-dnn
    title: The same, without a DNN
    text: Now the AMF cannot find an SMF at all, and sends the request back with cause 90.
    edit:
      - UL NAS TRANSPORT/PDU session ID=9
      - PDU SESSION ESTABLISHMENT REQUEST/PDU session ID=9
    remove: UL NAS TRANSPORT/DNN
  - id: lost-request
    title: The request is lost
    text: T3580 expires after 16 s, and the second try succeeds.
    drop: PDU SESSION ESTABLISHMENT REQUEST
  - id: wrong-res
    title: The UE's answer to the challenge is wrong
    text: The AMF rejects the authentication, the UE gives up its USIM, and there is no handover.
    edit: AUTHENTICATION RESPONSE/Authentication response parameter=0x00000000000000000000000000000000
  - id: forged-challenge
    title: The challenge is not genuine
    text: The MAC in AUTN no longer fits RAND, so the UE answers with cause 20, "MAC failure".
    edit: AUTHENTICATION REQUEST/Authentication parameter RAND=0x00000000000000000000000000000000
  - id: bidding-down
    title: The UE's security capabilities come back changed
    text: The UE takes that for an attack, and rejects the security mode command with cause 23.
    edit: nas-5gs:SECURITY MODE COMMAND/5GS integrity algorithms=0x40
  - id: no-default-rule
    title: The accept has no default QoS rule
    text: The UE cannot use such a session, and asks for its release with cause 83.
    edit: PDU SESSION ESTABLISHMENT ACCEPT/DQR bit=0

lesson:
  level: basic
  order: 1
  goal: How a PDU session moves to another access and keeps its address.
  tour:
    - title: Nobody in the core knows yet
      step: 1
      watch: UPF/FARs
      text: >-
        No node commands this handover: the UE has to bring its session over by itself. The UPF still has a
        FAR that sends the downlink to the N3IWF, and the map shows where those packets die.
    - title: One UE, two registrations
      message: REGISTRATION REQUEST
      to: AMF
      ie: 5GS mobile identity
      watch: AMF/Accesses
      text: >-
        The UE gives the 5G-GUTI that it got over Wi-Fi, so the AMF finds the context that has its session.
        It keeps a state for each access; the one for Wi-Fi is left as it is.
    - title: The IE that makes it a handover
      step: 3
      ie: Request type
      text: >-
        Look at where Request type sits: in the 5GMM envelope, not in the 5GSM message. The AMF routes by
        the envelope alone, so the PDU session ID is written twice, once for the AMF and once for the SMF.
    - title: An update, not a creation
      message: Nsmf_PDUSession_UpdateSMContext Request
      ie: anType
      watch: SMF/Legs
      text: >-
        The AMF has an SM context for this ID, so it selects no SMF and posts to that context's URI. The new
        anType is how the SMF learns of the move. It now has two legs for one session.
    - title: Uplink first
      message: PFCP Session Modification Request
      ie: Create PDR
      watch: UPF/PDRs
      text: >-
        The gNB must be told where to send, so the UPF opens its end of the new tunnel first. The new PDR
        stands beside those for Wi-Fi. Nothing can be done for the downlink until the gNB has chosen a TEID.
    - title: The same address
      step: 4
      ie: PDU address
      watch: UE/Sessions
      text: >-
        This is the message that a new session gets too. Only the address shows that it was a handover, and
        that is what keeps the UE's open connections alive. In its table the session changes access and
        little else.
    - title: The switch
      message: PFCP Session Modification Request#2
      ie: Outer Header Creation
      watch: UPF/FARs
      text: >-
        The gNB's TEID has come back through the AMF, and goes into a new FAR. The same request removes the
        rules for Wi-Fi. From this event on, the map shows the downlink on NR.
    - title: A release that ends no session
      message: Namf_Communication_N1N2MessageTransfer Request#2
      ie: targetAccess
      text: >-
        In a capture this is easily taken for the end of the session. Two things say otherwise: there is no
        N1 container, and targetAccess points the AMF at the access that the UE has left.
    - title: With one value changed
      preset: initial-request
      message: PDU SESSION ESTABLISHMENT ACCEPT
      ie: PDU address
      text: >-
        Here the UE said "initial request". Every request succeeds and no reject is sent, yet the address is
        another. When a handover "works" and the applications still drop, compare this IE with the first
        accept.
  exercises:
    - id: route
      kind: predict
      title: Where does the request go?
      text: The AMF has just received the UE's request for its existing session.
      after: { message: UL NAS TRANSPORT, to: AMF }
      choices:
        - Nsmf_PDUSession_CreateSMContext Request
      hints: The AMF does not read 5GSM messages. What does it already hold for this PDU session ID?
      explain: >-
        The AMF has a routing context for the ID, so it updates the SM context that exists. It creates one
        only for a session that is new to it.
    - id: keep-address
      kind: repair
      title: The UE comes out with another address
      text: The UE has a working session on NR, but every connection that it had open is dead.
      edit: UL NAS TRANSPORT/Request type=1
      hints: What tells the AMF whether a PDU session ID that it knows is meant to be the same session?
      explain: >-
        With "initial request" a known ID is a duplicate, and the AMF has the old session released.
        "Existing PDU session" sends the request to the SMF that has it.
    - id: hidden
      kind: find
      title: The handover fails
      text: One IE is wrong, in a NAS message.
      faults:
        - AUTHENTICATION RESPONSE/Authentication response parameter=0x00000000000000000000000000000000
        - UL NAS TRANSPORT/Request type=1
        - PDU SESSION ESTABLISHMENT ACCEPT/DQR bit=0
      hints: Find the first reject or release. Then read the last message that its sender had received.
      explain: >-
        A handover to NR needs three things in turn: a registration, a request for the existing session, and
        an accept that the UE can use.
