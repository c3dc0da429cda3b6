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
