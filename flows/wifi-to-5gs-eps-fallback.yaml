format: 1
id: wifi-to-5gs-eps-fallback
title: A Wi-Fi call moves to NR and falls back
group: Voice and EPS fallback
order: 140
summary: >-
  A call is under way through an ePDG when the UE moves to NR. The gNB takes the session but not its
  voice flow, and passes the UE on to E-UTRA. The address, and so the call, survives both moves.
source: { document: TS 23.502, clause: 4.11.4.1 and 4.13.6.1, composed: true }

parameters:
  pdn-type:
    about: The kind of address that the session has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4
  voice:
    about: What the gNB does with a voice call.
    values: [handover, redirection, nr]
    default: handover

setup:
  nodes: [UE, gNB, eNB, ePDG, AMF, MME, S-GW, SMF, UPF, PCF, AAA, UDM, IMS]
  cells:
    - { name: NR Cell 1, access: nr, state: off }
    - { name: E-UTRA Cell 1, access: eutra, state: off }
    - { name: WLAN Cell 27, access: wlan, state: serving }
  ue: { wlan: ePDG }
  gnb: { voice: $voice, neighbour: E-UTRA Cell 1 }
  enb: { voice-cause: on }

preamble:
  - switch-on
  - connect: { dnn: ims, pdn-type: $pdn-type }
  - dial

stimuli:
  - cells: { NR Cell 1: -88, E-UTRA Cell 1: -85 }
  - move: { to: nr }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) The call's session moves from Wi-Fi to NR. Its speech ends up with a
      bearer with QCI 1 on LTE, or with a QoS flow if the gNB carries voice.
    given: [W0]

# Steps W0 to W3 are those of 4.11.4.1, and F1 to F7 those of 4.13.6.1.
steps:
  - id: W0
    phase: preamble
    text: The UE has a PDN connection through the ePDG, and a call on a dedicated bearer of it.
    expect:
      - { from: SMF, to: ePDG, message: Create Session Response }
      - { from: SMF, to: ePDG, message: Create Bearer Request, check: { QCI: 1 } }
      - { from: UE, to: IMS, message: ACK }
  - id: W1
    text: The UE registers over NR.
    procedure: { id: nr-registration, from: 1, to: 15 }
  - id: W2
    purpose: 1
    text: It asks for its IMS session there, as an existing PDU session.
    expect:
      - from: UE
        to: gNB
        message: [UL NAS TRANSPORT, PDU SESSION ESTABLISHMENT REQUEST]
        check: { Request type: existing PDU session }
      - { node: SMF, note: Session found }
  - id: F1
    skipped: the call is already up, since step W0
    text: A voice call is started.
  - id: F2
    text: The session's set-up asks the gNB for the voice flow along with the default one.
    expect: { from: AMF, to: gNB, message: PDUSessionResourceSetupRequest }
    errata:
      - says: The voice flow reaches the NG-RAN in a PDU session modification.
        modelled: It comes in the set-up of the session, which has the flow already.
        why: TS 38.413 8.2.1.2 has the same fallback for a set-up.
  - id: F3
    when: voice!=nr
    text: The gNB decides to send the UE to EPS.
    expect: { node: gNB, note: EPS fallback }
  - id: F4
    when: voice!=nr
    text: It sets up the default flow and refuses the voice flow. The cause has the SMF keep the call's rules.
    expect:
      - from: gNB
        to: AMF
        message: [PDUSessionResourceSetupResponse, PDUSessionResourceSetupResponseTransfer]
        check: { radioNetwork: ims-voice-eps-fallback-or-rat-fallback-triggered }
      - { node: SMF, note: EPS fallback }
  - id: V
    purpose: 1
    when: voice=nr
    text: A gNB that carries voice admits both flows. The step is ours.
    expect:
      from: gNB
      to: AMF
      message: [PDUSessionResourceSetupResponse, PDUSessionResourceSetupResponseTransfer]
      check: { qosFlowFailedToSetupList: absent }
  - id: W3
    purpose: 1
    text: The session is on NR, so the SMF has the ePDG release it. From here to step F7 the speech has no bearer of its own.
    expect:
      - { from: SMF, to: ePDG, message: Delete Bearer Request }
      - { from: ePDG, to: SMF, message: Delete Bearer Response }
  - id: F5
    when: voice!=nr
    text: The gNB moves the UE to E-UTRA, by handover (4.11.1.2.1) or by redirection.
    expect:
      $voice:
        redirection:
          - { from: gNB, to: AMF, message: UEContextReleaseRequest }
          - { from: gNB, to: UE, message: RRCRelease, check: { eutraFrequency: 300 } }
        else:
          - { from: gNB, to: AMF, message: HandoverRequired }
          - { from: AMF, to: MME, message: Forward Relocation Request }
          - { from: MME, to: eNB, message: HandoverRequest }
          - { from: gNB, to: UE, message: MobilityFromNRCommand }
          - { from: eNB, to: MME, message: HandoverNotify }
  - id: F6a
    when: voice!=nr
    text: The UE updates its tracking area.
    expect:
      - { from: UE, to: eNB, message: TRACKING AREA UPDATE REQUEST }
      - { from: eNB, to: UE, message: TRACKING AREA UPDATE ACCEPT }
  - id: F6b
    skipped: this network has N26
    text: The UE attaches, with request type "handover".
  - id: F7
    purpose: 1
    when: voice!=nr
    thread: voice bearer
    text: The SMF sets up the voice bearer again, with the rules that it had on Wi-Fi.
    expect:
      - { from: SMF, to: S-GW, message: Create Bearer Request, check: { QCI: 1 } }
      - { from: UE, to: eNB, message: ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT }
      - { from: S-GW, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }

presets:
  - id: ordinary-cause
    title: The gNB gives an ordinary cause
    text: The SMF takes the voice flow for failed and drops its rules. The UE reaches E-UTRA, but the call is lost.
    edit: "PDUSessionResourceSetupResponseTransfer/radioNetwork=radio-resources-not-available"
  - id: by-redirection
    title: The gNB redirects
    text: The UE goes through RRC_IDLE, and the MME fetches its context when it turns up.
    set: { voice: redirection }
  - id: voice-over-nr
    title: The gNB carries voice
    text: The voice flow is admitted, and the call stays on NR.
    set: { voice: nr }

lesson:
  level: advanced
  order: 4
  goal: How a call in progress survives two moves, with no voice bearer between them.
  tour:
    - title: A call that is already up
      step: W0
      message: ACK
      watch: SMF/PCC rules
      text: >-
        In the other fallbacks nobody is speaking yet. Here these rules carry speech, and no SIP message
        passes during either move. The call lasts as long as the address and the rules do.
    - title: The UE cannot know
      message: REGISTRATION ACCEPT
      ie: IMS-VoPS-3GPP
      text: >-
        The AMF offers IMS voice over 3GPP access, and does not say whether by NR or by fallback. So the UE
        brings a live call to a cell that cannot carry it.
    - title: The way out is prepared on the way in
      message: Nsmf_PDUSession_CreateSMContext Request
      ie: epsInterworkingInd
      text: >-
        With this value the SMF asks for EBIs as it sets the session up. They will be needed within the
        second: a session without one cannot cross N26.
    - title: Accept one flow, refuse the other
      step: F4
      message: PDUSessionResourceSetupResponse
      ie: qosFlowFailedToSetupList
      watch: gNB/QoS flows
      text: >-
        The gNB could not hand over a session that it had refused. So it takes the default flow, and lists
        only the voice flow as failed, with the fallback cause.
    - title: The point of no return
      step: W3
      message: Delete Bearer Request
      ie: Cause
      watch: ePDG/S2b bearers
      text: >-
        For the SMF the move to NR has succeeded, so it clears Wi-Fi, and the working voice bearer with it.
        The first procedure ends here, though the second has already begun.
    - title: One bearer short
      note: Local release
      watch: UE/EPS bearers
      text: >-
        The accept promised the UE two EPS bearers, and the eNB sets up a radio bearer for one. The UE drops
        the other by itself, so both sides agree before the update.
    - title: The gap ends
      step: F7
      message: ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT
      watch: UE/EPS bearers
      text: >-
        Take the time from the first downlink switch to here. It is how long the speech went without a
        bearer of its own; for part of it, the map shows no path at all.
    - title: With any other cause
      preset: ordinary-cause
      message: BYE
      text: >-
        In this run the gNB said only that it lacks resources. The SMF reports the rules as inactive, the
        PCF tells the P-CSCF, and the network hangs up on a call that was working a moment ago.
  exercises:
    - id: half-a-session
      kind: predict
      title: A session with a voice flow
      text: The gNB carries no voice, and has just been asked to set up a session with 5QI 5 and 5QI 1.
      after: { step: F2 }
      choices:
        - HandoverRequired
        - PDUSessionResourceSetupResponse
        - UEContextReleaseRequest
      hints: What must the gNB hold before it can hand anything over to LTE?
      explain: >-
        It sets up the default flow first, and delivers the accept with its radio bearer. The refusal and
        the handover come after that.
    - id: no-way-out
      kind: repair
      title: The session reaches NR and gets no further
      text: The gNB wants to fall back, but the session does not arrive on LTE.
      edit: Nsmf_PDUSession_CreateSMContext Request/epsInterworkingInd=NONE
      hints:
        - Look at the session's EBIs in the AMF's state.
        - What tells the SMF to ask for them?
      explain: >-
        The AMF tells the SMF whether a session may move to EPS. Only with WITH_N26 does the SMF have EBIs
        assigned, and only a session with an EBI is transferred.
    - id: dropped-call
      kind: find
      title: The call loses its voice bearer
      text: It was working on Wi-Fi. Two procedures follow, and the fault of one may show only in the other.
      faults:
        - PDUSessionResourceSetupResponseTransfer/radioNetwork=radio-resources-not-available
        - REGISTRATION REQUEST#2/S1 mode=0
        - PDU SESSION ESTABLISHMENT ACCEPT/Mapped EPS bearer contexts
      hints:
        - Does the gNB decide on a fallback? Does the SMF keep the rules? Does the UE have a bearer when it reaches LTE?
        - All three are settled before HandoverRequired.
      explain: >-
        The fallback rests on the move before it: the UE must register as able to use EPS, the accept must
        map its flows to bearers, and the refusal must have the fallback cause.
