format: 1
id: epdg-to-eutran
title: Wi-Fi (ePDG) to E-UTRAN
group: Wi-Fi and LTE
order: 10
summary: >-
  A UE with its IMS connection over Wi-Fi loses the WLAN. It attaches over LTE with another APN, then
  asks for the IMS connection with request type "handover". The PGW moves it, so the address stays.
source: { document: TS 36.523-1, clause: 13.6.2, test-case: true }

parameters:
  pdn-type:
    about: The kind of address that the PDN connections have.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, eNB, ePDG, MME, S-GW, SMF, UPF, PCF, AAA, UDM, IMS]
  cells:
    - { name: Cell A, access: eutra, state: non-suitable }
    - { name: WLAN Cell 27, access: wlan, state: serving }
  ue: { wlan: ePDG, attach-dnn: internet }

preamble:
  - switch-on
  - connect: { dnn: ims, pdn-type: $pdn-type }

stimuli:
  - cells: { WLAN Cell 27: off, Cell A: serving }

purposes:
  - id: 1
    text: >-
      When Wi-Fi is lost, the UE asks over E-UTRAN for the PDN connection that it had there, with
      request type "handover" and the same APN.
    given: [1, 2-18]

steps:
  - id: P
    phase: preamble
    text: The UE has a PDN connection through the ePDG, and registers in the IMS over it (TS 36.508 4.5A.23).
    procedure: { id: ims-registration }
  - id: 1
    text: The WLAN goes off and the LTE cell becomes the serving cell.
    expect: { stimulus: Cells }
  - id: 2-18
    text: The UE attaches. Its first PDN connection over LTE is a new one, to the internet APN.
    procedure: { id: lte-attach-two-pdns, from: 1, to: 16 }
  - id: 19
    purpose: 1
    text: >-
      The UE asks for the IMS connection as an additional one. The request type and the APN are all
      that tell the network to move the connection from Wi-Fi, and not to make a new one.
    expect:
      from: UE
      to: eNB
      message: [ULInformationTransfer, PDN CONNECTIVITY REQUEST]
      check:
        Request type: "'010'B"
        Access point name: ims
    errata:
      - says: The quoted requirement has the request type "handover" in the attach (its step 3).
        modelled: The attach is an initial one, and the handover is the additional request of the requirement's step 17.
        why: That is the message that the step table checks. It leaves the attach's request type open.
      - says: The contents table breaks off in the row of the APN.
        modelled: The two rows that are there are checked.
        why: The rest of the table is not in the source.
  - id: 20-22
    text: The network activates the default bearer of the IMS connection, with the address that it had on Wi-Fi.
    procedure: { id: lte-attach-two-pdns, from: 19, to: 21 }
    errata:
      - says: These steps are a registration procedure.
        modelled: They activate the second default bearer.
        why: The UE has been registered since step 17, and what step 19 asks for is a PDN connection.
      - says: The test purpose is about keeping the address, but no step looks at it.
        modelled: The invariant address-kept checks it.
        why: The verdict of step 19 does not show that the handover has worked.

  # H is a step of the network in TS 23.402 8.2.1.1, and R one of the release in 7.9.2.
  - id: H1
    thread: TS 23.402 8.2.1.1
    phase: preamble
    text: The UE has a PDN connection through the ePDG, anchored in the PGW.
    expect: { from: SMF, to: ePDG, message: Create Session Response }
    errata:
      - says: The requirement quotes clause 8.2.1.1, which has PMIPv6 on S2b, beside 7.9.2, which has GTP there.
        modelled: S2b runs GTP, as in clause 8.6.1.1.
        why: That clause takes these steps from 8.2.1.1, and differs in how the old access is released.
  - id: H2
    thread: TS 23.402 8.2.1.1
    text: The UE finds the LTE cell, and decides to move its connection there.
    expect: { from: eNB, to: UE, message: SystemInformationBlockType1 }
  - id: H3
    thread: TS 23.402 8.2.1.1
    text: The eNB takes the attach to the MME.
    expect: { from: eNB, to: MME, message: [InitialUEMessage, ATTACH REQUEST] }
  - id: H4
    thread: TS 23.402 8.2.1.1
    text: The MME gets a vector from the HSS, and authenticates the UE with it.
    expect:
      - { from: MME, to: UDM, message: Authentication-Information-Request }
      - { from: UDM, to: MME, message: Authentication-Information-Answer }
      - { from: eNB, to: MME, message: AUTHENTICATION RESPONSE }
  - id: H5
    thread: TS 23.402 8.2.1.1
    text: >-
      The subscription names the PGW of each APN that is in use. That is how the MME learns of the
      connection on Wi-Fi, and where its address is anchored.
    expect:
      - { from: MME, to: UDM, message: Update-Location-Request }
      - from: UDM
        to: MME
        message: Update-Location-Answer
        check: { MIP-Home-Agent-Host: present }
  - id: H17
    thread: TS 23.402 8.2.1.1
    text: >-
      A connection that does not move in the attach moves in a request of its own. Here that is the IMS
      connection, so steps 6 to 16 follow this one.
    expect: { from: eNB, to: MME, message: [UplinkNASTransport, PDN CONNECTIVITY REQUEST] }
  - id: H6
    thread: TS 23.402 8.2.1.1
    text: The MME turns the request type into the handover indication, and names the PGW that the HSS gave it.
    expect:
      - { node: MME, note: PGW selection }
      - from: MME
        to: S-GW
        message: Create Session Request
        with: { APN: ims }
        check: { HI: true }
    errata:
      - says: The request has an "MME Context ID (SGSN equivalent is TBD)".
        modelled: It has the MME's F-TEID for the control plane.
        why: The words are an editor's leftover. TS 29.274 7.2.1 has no other IE for the purpose.
  - id: H7
    thread: TS 23.402 8.2.1.1
    text: The S-GW passes the indication on. The PGW finds the connection, and leaves its downlink on Wi-Fi.
    expect:
      from: S-GW
      to: SMF
      message: Create Session Request
      with: { APN: ims }
      check: { HI: true }
  - id: H8
    thread: TS 23.402 8.2.1.1
    text: The PGW reports the new access to policy control, which in this core is the PCF.
    only-if: the PCF has asked to hear of a change of access
    expect:
      - { from: SMF, to: PCF, message: Npcf_SMPolicyControl_Update Request }
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
  - id: H9
    thread: TS 23.402 8.2.1.1
    text: The PGW answers with the address and the Charging Id that the connection already has.
    expect:
      from: SMF
      to: S-GW
      message: Create Session Response
      check:
        PAA: same as preamble:Create Session Response/PAA
        Charging Id: same as preamble:Create Session Response/Charging Id
  - id: H10
    thread: TS 23.402 8.2.1.1
    text: The S-GW adds its own end of the S1-U tunnel. The path from it to the PGW is ready.
    expect: { from: S-GW, to: MME, message: Create Session Response }
  - id: H11
    thread: TS 23.402 8.2.1.1
    text: The eNB sets up the radio bearer, and gives its end of the tunnel.
    expect:
      - { from: MME, to: eNB, message: [E-RABSetupRequest, ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST] }
      - { from: eNB, to: MME, message: E-RABSetupResponse }
  - id: H12
    thread: TS 23.402 8.2.1.1
    text: The MME gives the S-GW the eNB's tunnel, with the handover indication once more.
    expect: { from: MME, to: S-GW, message: Modify Bearer Request, check: { HI: true } }
  - id: H13
    thread: TS 23.402 8.2.1.1
    text: Only because of that indication does the S-GW tell the PGW, which switches the downlink to LTE.
    expect:
      - { from: S-GW, to: SMF, message: Modify Bearer Request }
      - { node: SMF, note: Downlink switch }
  - id: H14
    thread: TS 23.402 8.2.1.1
    text: The PGW confirms the switch.
    expect: { from: SMF, to: S-GW, message: Modify Bearer Response }
  - id: H15
    thread: TS 23.402 8.2.1.1
    text: The S-GW confirms it to the MME.
    expect: { from: S-GW, to: MME, message: Modify Bearer Response }
  - id: H16
    thread: TS 23.402 8.2.1.1
    text: Data flows over LTE in both directions.
    skipped: it has no signalling; the probe packets and the invariant downlink-delivered show it
  - id: H18
    thread: TS 23.402 8.2.1.1
    text: The PGW starts to release the Wi-Fi side, as clause 7.9.2 describes.
    expect: { from: SMF, to: ePDG, message: Delete Bearer Request }

  - id: R1
    thread: TS 23.402 7.9.2
    text: The handover is what sets the release off. The address stays in the PGW.
    expect: { node: SMF, note: Downlink switch }
    errata:
      - says: The clause is "7.9.2-1".
        modelled: It is clause 7.9.2.
        why: 7.9.2-1 is the number of its figure.
  - id: R2
    thread: TS 23.402 7.9.2
    text: The linked EBI stands for the whole connection, and the cause says that it has moved.
    expect:
      from: SMF
      to: ePDG
      message: Delete Bearer Request
      check: { LBI: present, Cause: 10 }
  - id: R3a
    thread: TS 23.402 7.9.2
    text: The ePDG asks the UE to delete the IKE SA. With the WLAN off, the request is lost.
    expect: { from: ePDG, to: UE, message: INFORMATIONAL request, may-be-lost: true }
  - id: R3b
    thread: TS 23.402 7.9.2
    text: The WLAN may release what it holds for the UE.
    skipped: the access point is not modelled
  - id: R4
    thread: TS 23.402 7.9.2
    text: The ePDG deletes its bearers and confirms.
    expect: { from: ePDG, to: SMF, message: Delete Bearer Response }
  - id: R5
    thread: TS 23.402 7.9.2
    text: A PGW that releases the connection tells the AAA server.
    skipped: the connection lives on in the PGW, and this PGW has no S6b
  - id: R6
    thread: TS 23.402 7.9.2
    text: The PGW deletes its S2b bearers, and answers the PCRF if a policy decision was the reason.
    skipped: the reason was the handover, so the step has no message

presets:
  - id: initial-request
    title: Request type "initial request"
    text: Without "handover" there is no handover indication, and the PGW gives the UE a new address.
    edit: PDN CONNECTIVITY REQUEST#2/Request type=1
  - id: no-such-connection
    title: An APN that has no connection
    text: The APN is subscribed, but the HSS names no PGW for it, so the MME rejects with cause 54.
    edit: PDN CONNECTIVITY REQUEST#2/Access point name=enterprise
  - id: unknown-apn
    title: An APN that is not subscribed
    text: The MME rejects with cause 27, and asks no gateway.
    edit: PDN CONNECTIVITY REQUEST#2/Access point name=nowhere
  - id: lost-request
    title: The handover request is lost
    text: T3482 expires after 8 s, and the second try succeeds.
    drop: PDN CONNECTIVITY REQUEST#2
  - id: wrong-res
    title: A wrong RES
    text: The MME rejects the authentication, and the UE stays away from EPS.
    edit: AUTHENTICATION RESPONSE/Authentication response parameter=0x0000000000000000

lesson:
  level: basic
  order: 3
  goal: How "handover" in NAS becomes the handover indication in GTP, and why it is sent twice.
  tour:
    - title: The attach is not the handover
      message: PDN CONNECTIVITY REQUEST
      ie: Request type
      text: >-
        This request is an initial one, for the internet APN. A filter on the first PDN CONNECTIVITY REQUEST
        of the capture would make you think that the UE never asked to move anything.
    - title: The HSS knows the anchor
      message: Update-Location-Answer
      ie: MIP-Home-Agent-Host
      watch: MME/Subscribed APNs
      text: >-
        The MME had no part in the connection on Wi-Fi, and has no link to the ePDG. All that it gets is
        this name under the ims APN. In its table, the other APNs have no PGW yet.
    - title: No address in the request
      step: 19
      ie: Request type
      text: >-
        The UE does not say which address it wants to keep. The value 2 and the APN are enough, since the
        PGW can find the connection by IMSI and APN.
    - title: "The first indication: prepare"
      step: H7
      ie: HI
      watch: SMF/Legs
      text: >-
        HI tells the PGW to look for a connection. Without it, the same request would replace the one on
        Wi-Fi. The SMF adds a leg towards the S-GW, and goes on using the old one.
    - title: The proof
      step: H9
      ie: PAA
      text: >-
        The request had 0.0.0.0 here, and the response has the address from Wi-Fi. The Charging Id in the
        bearer context is the old one too, so the billing sees one session.
    - title: "The second indication: switch"
      step: H12
      ie: HI
      watch: S-GW/EPS bearers
      text: >-
        Compare this with the Modify Bearer Request for internet, a little earlier. That one had no HI and
        ended at the S-GW. This one goes on to the PGW, which has been waiting to hear that the radio bearer
        is up.
    - title: Moved, not ended
      step: R2
      ie: Cause
      watch: ePDG/PDN connections
      text: >-
        The LBI makes this the deletion of a whole connection, and only cause 10 shows that it lives on
        elsewhere. The ePDG's tables empty. Its attempts to tell the UE go unanswered, which is normal when
        the WLAN has gone.
  exercises:
    - id: second-indication
      kind: predict
      title: The eNB has its tunnel
      text: The MME has just given the S-GW the downlink tunnel of the ims bearer.
      after: { step: H12 }
      hints: Look at the indication flags. Who still sends the downlink to the ePDG?
      explain: >-
        With HI set, the S-GW passes the request to the PGW before it answers. Without it, it would answer
        the MME at once.
    - id: never-switched
      kind: repair
      title: The bearer is up, and the downlink never comes
      text: The UE has its old address on LTE, and can send. Nothing comes back.
      edit: Modify Bearer Request#2/HI=0
      hints: Which node never hears that the radio side is ready?
      explain: >-
        The PGW switches only on a Modify Bearer Request, and the S-GW sends it one only if the handover
        indication is set.
    - id: broken-chain
      kind: find
      title: The ims address is lost
      text: The attach succeeds. What happens to the ims connection is another matter.
      faults:
        - PDN CONNECTIVITY REQUEST#2/Request type=1
        - Update-Location-Answer/MIP6-Agent-Info
        - Create Session Request#4/HI=0
      hints: Follow the wish for a handover from the UE to the PGW. The MME also needs to know which PGW.
      explain: >-
        Three links make the chain: the request type from the UE, the PGW's name from the HSS, and the
        handover indication to that PGW.
