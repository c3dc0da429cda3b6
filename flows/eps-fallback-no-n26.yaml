format: 1
id: eps-fallback-no-n26
title: EPS fallback without N26
group: Voice and EPS fallback
order: 130
summary: >-
  A call starts on an NR cell that carries no voice, and the UE is redirected to LTE. No N26 links the
  AMF and the MME, so the UE itself brings its sessions along: it attaches with request type "handover".
source: { document: TS 23.502, clause: "4.13.6.1, step 6b" }

parameters:
  pdn-type:
    about: The kind of address that the sessions have.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4
  ho-attach:
    about: Whether the UE can attach with request type "handover".
    values: [on, off]
    default: on

setup:
  nodes: [UE, gNB, eNB, AMF, MME, S-GW, SMF, UPF, PCF, UDM, IMS]
  cells:
    - { name: NR Cell 1, access: nr, state: -88 }
    - { name: E-UTRA Cell 1, access: eutra, state: -85 }
    - { name: E-UTRA Cell 2, access: eutra, state: -91 }
  ue: { ho-attach: $ho-attach }
  gnb: { voice: redirection, neighbour: E-UTRA Cell 1 }
  enb: { voice-cause: on }
  amf: { n26: off }
  mme: { n26: off }

preamble:
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - connect: { dnn: ims, pdn-type: $pdn-type }

stimuli:
  - dial

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) A call that is dialled on NR gets a bearer with QCI 1 on LTE, and is
      answered.
    given: [1]
  - id: 2
    text: >-
      (Our own, not the source's.) Told that there is no N26, the UE asks for each of its sessions with
      request type "handover".
    given: [0, 1, 5]

steps:
  - id: 0
    phase: preamble
    text: >-
      At registration the AMF has said that IMS voice is supported, and with IWK N26 that it has no N26.
      That one bit is all that the UE knows of the difference.
    expect:
      from: gNB
      to: UE
      message: REGISTRATION ACCEPT
      check: { IWK N26: true, IMS-VoPS-3GPP: true }
  - id: 1
    text: The user dials, and the call is offered and answered in SIP over NR.
    expect:
      - { stimulus: Dial }
      - { from: UE, to: IMS, message: INVITE }
  - id: 2
    text: The PCF installs the call's rules, and the SMF asks the gNB for a QoS flow with 5QI 1.
    expect:
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_UpdateNotify Request }
      - { from: AMF, to: gNB, message: PDUSessionResourceModifyRequest }
  - id: 3
    text: The gNB is configured to leave voice to LTE, and to send the UE there by redirection.
    expect: { node: gNB, note: EPS fallback }
  - id: 4
    text: The gNB refuses the flow, with a cause that tells the SMF to keep the call's rules for later.
    expect:
      - { from: gNB, to: AMF, message: PDUSessionResourceModifyResponse }
      - { node: SMF, note: EPS fallback }
  - id: 5
    text: The gNB releases the connection, and names the LTE carrier that the UE is to look on.
    expect:
      - { from: gNB, to: AMF, message: UEContextReleaseRequest }
      - { from: gNB, to: UE, message: RRCRelease, check: { redirectedCarrierInfo: present } }
  - id: 6a
    text: With N26 the UE would update its tracking area, and the MME would fetch its context from the AMF.
    skipped: The network has no N26.
  - id: 6b
    purpose: 2
    text: >-
      The UE attaches, as in TS 23.502 4.11.2.2, and asks for the IMS session with request type
      "handover". The MME learns nothing from the AMF: it authenticates the UE afresh, and finds the
      session's anchor in the subscription.
    expect:
      - node: UE
        note: Change to S1 mode
        text: IWK N26 and the UE's own capability decide between an attach and an update.
      - from: eNB
        to: MME
        message: [ATTACH REQUEST, PDN CONNECTIVITY REQUEST]
        check: { Request type: handover }
        text: The request type is what keeps the address.
      - from: MME
        to: UDM
        message: Authentication-Information-Request
        text: No keys come from 5GS, so the MME needs a vector of its own.
      - from: eNB
        to: MME
        message: ESM INFORMATION RESPONSE
        check: { Access point name: ims, PDU session ID: present }
        text: The PDU session ID tells the SMF which session this is.
      - from: UDM
        to: MME
        message: Update-Location-Answer
        text: The subscription names the SMF+PGW-C that serves each DNN.
      - from: S-GW
        to: SMF
        message: Create Session Request
        check: { HI: true }
        text: The SMF prepares an EPS leg for the session that it has.
      - from: eNB
        to: UE
        message: [ATTACH ACCEPT, ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST]
        text: The default bearer has the session's old address.
      - from: S-GW
        to: SMF
        message: Modify Bearer Request
        text: The radio bearer is up, and the downlink moves to LTE.
  - id: 6b-13
    purpose: 2
    thread: other sessions
    text: >-
      Each other session moves by a PDN connectivity request of its own (TS 23.502 4.11.2.2 step 13).
      Until then it has no user plane.
    expect:
      from: eNB
      to: MME
      message: PDN CONNECTIVITY REQUEST
      with: { Access point name: internet }
      check: { Request type: handover }
  - id: 6b-14
    thread: release in 5GS
    text: >-
      The SMF tells the AMF that a session has left 5GS (TS 23.502 4.11.2.2 step 14). The UE gets no
      release command, and the address stays allocated.
    expect: { from: SMF, to: AMF, message: Nsmf_PDUSession_SMContextStatusNotify Request }
  - id: 7
    purpose: 1
    text: The SMF takes up the rules that it kept, as a dedicated bearer with QCI 1.
    expect:
      - { from: SMF, to: S-GW, message: Create Bearer Request }
      - from: eNB
        to: UE
        message: ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST
        check: { QCI: 1 }
  - id: 8
    purpose: 1
    text: With its voice resources in place the call rings, and is answered. The step is ours.
    thread: call
    expect:
      - { from: UE, to: IMS, message: UPDATE, text: The UE tells the far end that its resources are ready. }
      - { from: IMS, to: UE, message: 180 Ringing }
      - { from: IMS, to: UE, message: 200 OK, with: { CSeq Method: INVITE }, text: The far end has picked up. }
      - { from: UE, to: IMS, message: ACK }

presets:
  - id: initial-request
    title: The UE attaches with an initial request
    text: >-
      The network takes the attach for a fresh start, and ends what the UE had in 5GS. The IMS connection
      gets another address, the call fails, and the internet session is no longer there to move.
    edit: PDN CONNECTIVITY REQUEST/Request type=1
  - id: no-handover-attach
    title: The UE cannot attach with "handover"
    text: >-
      It tries a tracking area update, which an MME without N26 rejects with cause 9. The attach that
      follows gives each connection a new address.
    set: { ho-attach: off }
  - id: n26-claimed
    title: The AMF claims to have N26
    text: >-
      The UE expects its sessions to become EPS bearers, but none has an EBI. It releases them locally
      and attaches afresh.
    edit: preamble:REGISTRATION ACCEPT/IWK N26=0
  - id: lost-attach
    title: The attach request is lost
    text: The connection ends unanswered, and the UE tries again after T3411. It still keeps its addresses.
    drop: ATTACH REQUEST

lesson:
  level: advanced
  order: 2
  goal: How the UE and the HSS do the work of a missing N26.
  tour:
    - title: Read the bit backwards
      step: 0
      ie: IWK N26
      text: >-
        IWK N26 stands for "interworking without N26", so true means that there is none. The sessions get no
        EBIs either: the SMF will never be asked to map them.
    - title: The only bridge
      message: preamble:Nudm_UECM_Registration Request#2
      ie: pgwFqdn
      watch: UDM/PGW-C by APN
      text: >-
        With no link between the AMF and the MME, this name in the UDM is all that LTE can learn of the
        session. Each DNN has its own row.
    - title: The same release
      step: 5
      message: RRCRelease
      ie: redirectedCarrierInfo
      text: >-
        Up to here the fallback is that of a network with N26, and the release does not say which kind this
        is. The UE decides by the bit that it was given at registration.
    - title: A stranger with a session
      step: 6b
      message: PDN CONNECTIVITY REQUEST
      ie: Request type
      text: >-
        The UE has no key that this MME could use, so a full authentication follows while the caller waits.
        An attach can bring one connection, and this UE picks the one with the call.
    - title: Keep the AMF for now
      message: Update-Location-Request
      ie: Dual-Registration-5G-Indicator
      watch: UDM/Serving nodes
      text: >-
        An MME's registration normally cancels the AMF's, and the AMF then releases the sessions that it
        still has. Here that would be both. This flag lets the UDM hold two registrations at once.
    - title: As if from Wi-Fi
      step: 6b
      message: Create Session Request
      ie: HI
      watch: SMF/Legs
      text: >-
        With N26 the SMF would get a Modify Bearer Request for tunnels that it had prepared. Here it gets
        what a handover from Wi-Fi sends: Create Session with HI, and a Modify Bearer Request later for the
        switch.
    - title: The other session is still in 5GS
      step: 6b-13
      ie: Request type
      watch: MME/PDN connections
      text: >-
        Nothing moves it unless the UE asks. The MME has known its PGW since the location update, and has
        done nothing about it.
    - title: The AMF hears last
      step: 6b-14
      ie: cause
      watch: AMF/PDU session routing
      text: >-
        No MME has spoken to the AMF. It learns from the SMF, session by session, that they have gone, and
        the UE's registration stays behind.
  exercises:
    - id: no-context
      kind: predict
      title: The attach reaches the MME
      text: The UE comes from NR, and asks for a handover of its ims session.
      after: { step: 6b, message: ATTACH REQUEST }
      choices:
        - Context Request
        - Create Session Request
      hints: Where could the MME get keys from?
      explain: There is no AMF to ask, so the MME fetches a vector and authenticates the UE from the start.
    - id: cancelled-early
      kind: repair
      title: The sessions vanish as the UE arrives
      text: The UE does everything right, but the SMF has nothing left to hand over.
      edit: Update-Location-Request/Dual-Registration-5G-Indicator=0
      hints: Who has the sessions released, and what made it do so?
      explain: >-
        Without the dual registration flag the UDM cancels the AMF, which releases the sessions before the
        UE has moved them.
    - id: new-address
      kind: find
      title: An address is lost
      text: The UE ends up on LTE, but not with all that it had.
      faults:
        - preamble:REGISTRATION ACCEPT/IWK N26=0
        - preamble:Nudm_UECM_Registration Request#2/pgwFqdn
        - PDN CONNECTIVITY REQUEST#2/Request type=1
      hints:
        - Does the UE ask for a handover of each session? If it does, does the MME know where to send it?
        - What the UE and the HSS know, they were told in the preamble.
      explain: >-
        Without N26 each address rests on three things: the UE knows that it must move the session, it asks
        with "handover", and the HSS can name the anchor.
