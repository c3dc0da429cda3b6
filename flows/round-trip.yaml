format: 1
id: round-trip
title: LTE, Wi-Fi, 5G, Wi-Fi, LTE
group: Wi-Fi and 5G
order: 90
summary: >-
  Four handovers in a row, through both cores. The SMF+PGW-C anchors each connection all the way, so
  the UE comes back to LTE with the addresses that it left with, and with its voice bearer.
source: { document: TS 23.402 and TS 23.502, composed: true }

parameters:
  moves:
    about: >-
      Which PDN connections make the trip. With "some", only ims does: internet is opened on Wi-Fi and
      stays there.
    values: [all, some]
    default: all
  pdn-type:
    about: The kind of address that the connections have.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, gNB, eNB, ePDG, AMF, MME, S-GW, SMF, UPF, PCF, CHF, AAA, UDM]
  cells:
    - { name: E-UTRA Cell 1, access: eutra, state: serving }
    - { name: NR Cell 1, access: nr, state: "off" }
    - { name: WLAN Cell 27, access: wlan, state: serving }
  # With 15.4.0 the AMF is not told that a session has left for the ePDG, and keeps its context.
  smf: { compliance: 15.6.0 }
  pcf:
    rules:
      - { id: voice, dnn: ims, 5qi: 1, arp: 6, gbr-kbps: 64, mbr-kbps: 128, rating-group: 20 }

preamble:
  - switch-on
  - { when: moves=all, connect: { dnn: internet, pdn-type: $pdn-type, access: eutra } }
  - { when: moves=some, connect: { dnn: internet, pdn-type: $pdn-type, access: wlan } }
  - connect: { dnn: ims, pdn-type: $pdn-type, access: eutra }

stimuli:
  - move: { to: wlan }
  - cells: { E-UTRA Cell 1: "off", NR Cell 1: serving }
  - { when: moves=all, move: { to: nr } }
  - { when: moves=some, move: { to: nr, dnns: [ims] } }
  - move: { to: wlan }
  - cells: { NR Cell 1: "off", E-UTRA Cell 1: serving }
  - { when: moves=all, move: { to: eutra } }
  - { when: moves=some, move: { to: eutra, dnns: [ims] } }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) At each of the four moves a connection is handed over, and its old access
      is released.
  - id: 2
    text: >-
      (Our own, not the source's.) At the end the UE has its voice bearer on LTE again.

steps:
  - id: 1
    purpose: 1
    text: >-
      LTE to Wi-Fi (TS 23.402 8.6.2.1). The UE names its address in IKE_AUTH, so the ePDG asks the PGW
      for a handover. The PGW then deletes the bearers on LTE. Each further connection follows alike.
    expect:
      - { stimulus: Move }
      - { from: UE, to: ePDG, message: IKE_AUTH request }
      - { from: ePDG, to: SMF, message: Create Session Request, check: { HI: "true" } }
      - { node: SMF, note: Downlink switch }
      - { from: SMF, to: S-GW, message: Delete Bearer Request, check: { Cause: 4 } }
  - id: 2
    text: The UE leaves LTE's coverage and finds an NR cell. Its connections are on Wi-Fi, so nothing is lost.
    expect: { stimulus: Cells }
  - id: 3
    purpose: 1
    text: >-
      Wi-Fi to 5G (TS 23.502 4.11.4.1). The UE registers, and asks for an "existing PDU session" under the
      ID that it gave the PDN connection on LTE. The voice bearer becomes a QoS flow.
    expect:
      - { stimulus: Move }
      - { from: UE, to: gNB, message: REGISTRATION REQUEST }
      - from: UE
        to: gNB
        message: [UL NAS TRANSPORT, PDU SESSION ESTABLISHMENT REQUEST]
        check: { Request type: existing PDU session }
      - { from: gNB, to: UE, message: [RRCReconfiguration, PDU SESSION ESTABLISHMENT ACCEPT] }
      - { node: SMF, note: Downlink switch }
      - { from: SMF, to: ePDG, message: Delete Bearer Request }
  - id: 4
    purpose: 1
    text: >-
      5G to Wi-Fi (TS 23.502 4.11.4.2). A new tunnel to the ePDG takes the session over, and the gNB gives
      up its resources. The UE gets no release command, since its session lives on. With the last session
      gone, the gNB ends the RRC connection.
    expect:
      - { stimulus: Move }
      - { from: ePDG, to: SMF, message: Create Session Request, check: { HI: "true" } }
      - { node: SMF, note: Downlink switch }
      - { from: AMF, to: gNB, message: PDUSessionResourceReleaseCommand }
      - { from: gNB, to: AMF, message: UEContextReleaseComplete }
  - id: 5
    text: The NR cell goes off, and LTE is back. The UE has nothing left on NR, so nothing is lost.
    expect: { stimulus: Cells }
  - id: 6
    purpose: 1
    text: >-
      Wi-Fi to LTE (TS 23.402 8.2.1.1). The UE attaches with request type "handover". Downlink stays on
      Wi-Fi until Modify Bearer, and only then does the PGW delete the bearers at the ePDG.
    expect:
      - { stimulus: Move }
      - from: UE
        to: eNB
        message: [PDN CONNECTIVITY REQUEST, ATTACH REQUEST]
        check: { Request type: handover }
      - { from: S-GW, to: SMF, message: Modify Bearer Request }
      - { node: SMF, note: Downlink switch }
      - { from: SMF, to: ePDG, message: Delete Bearer Request, check: { Cause: 10 } }
  - id: 7
    purpose: 2
    thread: voice bearer
    text: The IMS connection is back on LTE, and the rule that has come all the way gets its bearer again.
    expect:
      - { from: SMF, to: S-GW, message: Create Bearer Request, check: { QCI: 1 } }
      - { from: S-GW, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }

presets:
  - id: attach-anew
    title: The UE comes back with an initial request
    text: Three handovers keep the address. The last is no handover, so that connection gets a new one.
    edit: [PDN CONNECTIVITY REQUEST/Request type=1]
  - id: no-voice-on-nr
    title: The gNB cannot carry the voice flow
    text: >-
      The voice flow reaches the gNB with a 5QI that it does not know. The session moves without it, the
      PCF is told, and the voice bearer is missing for the rest of the trip.
    edit: ["PDUSessionResourceSetupRequestTransfer#2/QosFlowSetupRequestItem#2/fiveQI=200"]
  - id: some-move
    title: Only ims makes the trip
    text: The internet connection stays on Wi-Fi, and no message of the four handovers touches it.
    set: { moves: some }

lesson:
  level: intermediate
  order: 4
  goal: What stays the same through four handovers, and what is made anew each time.
  tour:
    - title: What is to survive
      step: 1
      watch: SMF/Sessions
      text: >-
        Note each session's ID, address and Charging Id. The UE chose the IDs on LTE, where it had no use
        for them. These columns will be the same at the last event.
    - title: Connections move one by one
      step: 1
      message: Create Session Request
      ie: APN
      watch: SMF/Legs
      text: >-
        This request is for internet alone. Until ims has had its own IKE SA, the UE is on two accesses at
        once, and the MME keeps it attached.
    - title: A break of a few milliseconds
      message: PFCP Session Modification Request#2
      watch: UPF/FARs
      text: >-
        With no dedicated bearer to wait for, the SMF switches as it answers the ePDG. The UE has yet to get
        its last IKE_AUTH response, so for this moment the map shows no path for internet.
    - title: The third way to say "handover"
      step: 3
      message: UL NAS TRANSPORT
      ie: Request type
      text: >-
        To an ePDG it is an address, to an MME the request type "handover", and to an AMF this. The PDU
        session ID beside it has come through two accesses that never needed it.
    - title: The rule is what lasts
      message: PDUSessionResourceSetupRequestTransfer#2
      ie: QosFlowSetupRequestList
      watch: SMF/PCC rules
      text: >-
        The voice bearer has been a bearer on S5 and on S2b, and here is a QoS flow. None was copied from
        the one before: the SMF builds each from the PCC rule. Once a rule is lost, no later access brings
        it back.
    - title: Leaving 5GS tidily
      message: Nsmf_PDUSession_SMContextStatusNotify Request
      ie: cause
      watch: AMF/PDU session routing
      text: >-
        The AMF forgets each session as it goes to the ePDG. The UE stays registered over NR, with no
        session there.
    - title: An attach, though there is N26
      step: 6
      message: PDN CONNECTIVITY REQUEST
      ie: Request type
      text: >-
        The AMF has no session to give the MME, so a tracking area update would bring nothing. The
        connections come from Wi-Fi, by the same request type as if the UE had never seen NR.
    - title: Home again
      step: 7
      message: Create Bearer Response
      watch: SMF/Sessions
      text: >-
        Set this table against the first stop. Every tunnel has been replaced, and the addresses and
        Charging Ids are the same, because the anchor never moved.
  exercises:
    - id: which-source
      kind: predict
      title: The first session is on NR
      text: >-
        The UE began on LTE and has been on Wi-Fi since. The CHF has just answered the SMF's report of the
        move to NR.
      after: { message: Nchf_ConvergedCharging_Update Response#6 }
      hints: Which access did this session use last?
      explain: >-
        The SMF releases only the leg that the session has just left. The one on LTE went with the first
        handover.
    - id: third-move
      kind: repair
      title: One address changes on the way
      text: Nothing is rejected, but ims comes home with another address.
      edit: Create Session Request#4/HI=0
      hints: Step through the run with the SMF's sessions in view, and stop where the address changes.
      explain: >-
        Without the handover indication the SMF takes the request for a new connection, which replaces the
        old. The next handover then keeps the new address faithfully.
    - id: which-move
      kind: find
      title: One of eight moves goes wrong
      text: Two connections make four moves each. The symptom shows at the end; the fault can be anywhere.
      faults:
        - Create Session Request#2/HI=0
        - UL NAS TRANSPORT#2/Request type=1
        - PDUSessionResourceSetupRequestTransfer#2/QosFlowSetupRequestItem#2/fiveQI=200
        - PDN CONNECTIVITY REQUEST#2/Request type=1
      hints:
        - "Halve the run: look at the SMF's sessions and PCC rules when the UE is on NR."
        - Then read the request with which that connection asked for that move.
      explain: >-
        A later handover keeps whatever it finds, so a lost address or rule never comes back. Look for the
        first event at which the state is wrong, not for the last.
