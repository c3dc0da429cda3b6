format: 1
id: eps-fallback-redirect
title: EPS fallback by redirection
group: Voice and EPS fallback
order: 120
summary: >-
  The gNB carries no voice. It refuses the call's QoS flow and releases the UE towards an E-UTRA carrier.
  The UE updates its tracking area there, the MME fetches its sessions over N26, and the call goes on.
source: { document: TS 23.502, clause: 4.13.6.1 }

parameters:
  pdn-type:
    about: The kind of address that the sessions have.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4
  voice:
    about: What the gNB does with a voice call.
    values: [redirection, handover, nr]
    default: redirection
  n26:
    about: Whether the AMF and the MME are connected.
    values: [on, off]
    default: on
  eutra-cell-1:
    about: The level of E-UTRA Cell 1, in dBm. It is the gNB's neighbour; Cell 2 is at -91.
    values: ["-85", "-100", "off"]
    default: "-85"

setup:
  nodes: [UE, gNB, eNB, AMF, MME, S-GW, SMF, UPF, PCF, UDM, IMS]
  cells:
    - { name: NR Cell 1, access: nr, state: -88 }
    - { name: E-UTRA Cell 1, access: eutra, state: $eutra-cell-1 }
    - { name: E-UTRA Cell 2, access: eutra, state: -91 }
  gnb: { voice: $voice, neighbour: E-UTRA Cell 1 }
  enb: { voice-cause: on }
  amf: { n26: $n26 }
  mme: { n26: $n26 }

preamble:
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - connect: { dnn: ims, pdn-type: $pdn-type }

stimuli:
  - dial

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) A call that is dialled on NR is answered. If the gNB carries no voice,
      the call gets a bearer with QCI 1 on LTE.
    given: [1]

steps:
  - id: 1
    text: >-
      The user dials on NR. The call's signalling runs on the default QoS flow of the IMS session, and the
      IMS asks the PCF for a flow to carry the speech.
    expect:
      - { stimulus: Dial }
      - { from: UE, to: IMS, message: INVITE }
  - id: 2
    text: The PCF's rules for the call reach the SMF, which asks the gNB for a QoS flow with 5QI 1.
    expect:
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_UpdateNotify Request }
      - { from: SMF, to: AMF, message: Namf_Communication_N1N2MessageTransfer Request }
      - { from: AMF, to: gNB, message: PDUSessionResourceModifyRequestTransfer, check: { fiveQI: 1 } }
  - id: 3
    when: voice!=nr
    text: >-
      The gNB decides to send the UE to EPS. It goes by its configuration, by the UE's capabilities, and
      by what the AMF said of redirection when it set up the UE's context.
    expect: { node: gNB, note: EPS fallback }
  - id: 4
    when: voice!=nr
    text: >-
      The gNB refuses the flow, with a cause that says why. So the SMF keeps the rules, where any other
      cause would have it drop them, and tells the PCF of the fallback.
    expect:
      - from: gNB
        to: AMF
        message: [PDUSessionResourceModifyResponse, PDUSessionResourceModifyUnsuccessfulTransfer]
        check: { radioNetwork: ims-voice-eps-fallback-or-rat-fallback-triggered }
      - { from: AMF, to: SMF, message: Nsmf_PDUSession_UpdateSMContext Request }
      - { node: SMF, note: EPS fallback }
      - from: SMF
        to: PCF
        message: Npcf_SMPolicyControl_Update Request
        with: { repPolicyCtrlReqTriggers/PolicyControlRequestTrigger: EPS_FALLBACK }
  - id: 5
    when: voice=redirection
    text: >-
      The gNB has the connection released (4.2.6), and names an E-UTRA carrier as it does so. Nothing is
      prepared there: the UE has to find a cell by itself.
    expect:
      - { from: gNB, to: AMF, message: UEContextReleaseRequest, check: { radioNetwork: redirection } }
      - { from: AMF, to: gNB, message: UEContextReleaseCommand }
      - from: gNB
        to: UE
        message: RRCRelease
        check: { eutraFrequency: 300, voiceFallbackIndication-r16: present }
      - { node: UE, note: Redirection }
  - id: 6a
    when: voice=redirection and n26=on
    text: >-
      The UE takes the strongest cell and updates its tracking area, under a GUTI mapped from its 5G-GUTI.
      That leads the MME to the AMF, which hands it the UE's context (4.11.1.3.2).
    expect:
      - from: UE
        to: eNB
        message: RRCConnectionRequest
        check: { establishmentCause: mo-VoiceCall-v1280 }
        text: The release had voiceFallbackIndication, and SIB2 allows this cause.
      - from: UE
        to: eNB
        message: [RRCConnectionSetupComplete, TRACKING AREA UPDATE REQUEST]
        text: The active flag asks for the radio bearers too.
      - { from: MME, to: AMF, message: Context Request, text: The AMF checks the request's integrity for the MME. }
      - { from: AMF, to: SMF, message: Nsmf_PDUSession_RetrieveSMContext Request }
      - { from: AMF, to: MME, message: Context Response, text: Each PDU session is now described as a PDN connection. }
      - { from: MME, to: S-GW, message: Create Session Request }
      - { from: S-GW, to: SMF, message: Modify Bearer Request, text: The anchor keeps the addresses. }
      - { from: MME, to: UDM, message: Update-Location-Request }
      - { from: eNB, to: UE, message: TRACKING AREA UPDATE ACCEPT }
      - { from: UE, to: eNB, message: TRACKING AREA UPDATE COMPLETE }
      - { from: eNB, to: MME, message: InitialContextSetupResponse, text: The default bearers have their radio bearers. }
  - id: 6b
    when: voice!=nr and n26=off
    text: Without N26 the UE attaches, and asks for its sessions with request type "handover" (4.11.2.2).
    expect: { from: UE, to: eNB, message: PDN CONNECTIVITY REQUEST, check: { Request type: handover } }
  - id: 7
    purpose: 1
    when: voice!=nr
    thread: voice bearer
    text: >-
      The SMF asks again for what the gNB refused, this time as a dedicated bearer with QCI 1.
    expect:
      - { from: SMF, to: S-GW, message: Create Bearer Request, check: { QCI: 1 } }
      - { from: eNB, to: UE, message: ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST }
      - { from: UE, to: eNB, message: ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT }
      - { from: S-GW, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }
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
  - id: no-redirection
    title: The AMF rules redirection out
    text: The gNB refuses the flow with an ordinary cause. The SMF drops the rules, and the call fails.
    edit: "preamble:InitialContextSetupRequest/RedirectionVoiceFallback=not-possible"
  - id: by-handover
    title: The gNB hands over
    text: Only the gNB's configuration changes, and the UE finds its bearers ready in the target cell.
    set: { voice: handover }
  - id: handover-without-n26
    title: The gNB tries a handover without N26
    text: The AMF cannot prepare it. The gNB turns to redirection, and the UE attaches.
    set: { voice: handover, n26: "off" }
  - id: weak-cell
    title: SIB1 asks for more than the UE receives
    text: Cell 1 fails criterion S against a q-RxLevMin of -80 dBm, so the UE takes the weaker Cell 2.
    edit: "SystemInformationBlockType1/q-RxLevMin=-40"
  - id: no-voice-cause
    title: SIB2 does not allow mo-VoiceCall
    text: The UE connects with an ordinary cause, so the eNB cannot tell that a call is waiting.
    remove: "SystemInformation/voiceServiceCauseIndication-r12"
  - id: no-carrier
    title: The release names no carrier
    text: The UE stays on NR, and the SMF waits in vain for it to appear in EPS.
    remove: "RRCRelease/redirectedCarrierInfo"

lesson:
  level: intermediate
  order: 5
  goal: How a refused QoS flow becomes a voice bearer on LTE.
  tour:
    - title: The promise
      message: preamble:REGISTRATION ACCEPT
      ie: IMS-VoPS-3GPP
      text: >-
        The AMF offers IMS voice although this gNB will carry none. It may do so because a fallback is
        possible. Without the bit, a voice centric UE would look for LTE before any call.
    - title: The call waits for its bearer
      step: 1
      message: INVITE
      ie: Media Description
      watch: UE/Call
      text: >-
        The offer makes QoS a precondition, and says that the UE does not have it yet. So the far phone
        stays silent through all that follows.
    - title: The trigger
      step: 2
      message: PDUSessionResourceModifyRequestTransfer
      ie: fiveQI
      text: >-
        Nobody asks for a fallback. The SMF asks for an ordinary QoS flow, and 5QI 1 is how the gNB learns
        of the call. The NAS command in the same message will never reach the UE.
    - title: A failure that means "wait"
      step: 4
      message: Nsmf_PDUSession_UpdateSMContext Request
      ie: radioNetwork
      watch: SMF/PCC rules
      text: >-
        In a capture this looks like the end of the call. The value of the cause makes the difference: the
        voice rules stay in the SMF's table, with no flow to carry them.
    - title: A carrier, not a cell
      step: 5
      message: RRCRelease
      ie: redirectedCarrierInfo
      text: >-
        The UE gets a frequency and nothing more; no eNB expects it. Both sessions have no user plane from
        here until LTE gives them one, and the map shows how long that takes.
    - title: An address for the AMF
      step: 6a
      message: TRACKING AREA UPDATE REQUEST
      ie: Old GUTI
      text: >-
        No MME ever gave out this GUTI. It is the 5G-GUTI with its bits regrouped, so its MME Group ID and
        MME Code name the AMF. The message is signed with the 5G key, which the MME does not have.
    - title: The context crosses N26
      step: 6a
      message: Context Response
      ie: KASME
      watch: MME/Arrival from 5GS
      text: >-
        The AMF has checked the signature, and answers as an old MME would: with an EPS key and two PDN
        connections. The voice flow is not among their bearers, since it was never set up.
    - title: The second try
      step: 7
      message: Create Bearer Request
      ie: Bearer Level QoS
      watch: SMF/Bearers and tunnels
      text: >-
        Neither the IMS nor the PCF asks again. The SMF sees the session arrive in EPS, and acts on the
        rules that it kept.
    - title: Now it may ring
      step: 8
      message: UPDATE
      ie: Media Description
      watch: UE/Call
      text: >-
        The dialog that began on NR goes on from the same address. The UE reports its precondition as met,
        and 180 Ringing follows. The time since the INVITE is what the caller feels of the fallback.
  exercises:
    - id: stranger
      kind: predict
      title: A UE that the MME does not know
      text: The tracking area update has just reached the MME. The network has N26.
      after: { message: TRACKING AREA UPDATE REQUEST, to: MME }
      choices:
        - Authentication-Information-Request
        - Forward Relocation Request
        - IDENTITY REQUEST
      hints: Which node does the old GUTI name, and who can check the integrity code?
      explain: >-
        The MME sends the whole request to the AMF, which verifies it and returns the context. The UE need
        not be authenticated again.
    - id: ordinary-cause
      kind: repair
      title: The call fails before the UE has left
      text: The gNB is about to redirect the UE, but the IMS gives the call up.
      edit: PDUSessionResourceModifyUnsuccessfulTransfer/radioNetwork=radio-resources-not-available
      hints: What makes the SMF keep the rules of a flow that was refused?
      explain: >-
        Only the fallback cause has the SMF wait. After any other it reports the rules as failed, and the
        P-CSCF ends the call.
    - id: no-ringing
      kind: find
      title: The call never rings
      faults:
        - preamble:InitialContextSetupRequest/RedirectionVoiceFallback=not-possible
        - RRCRelease/redirectedCarrierInfo
        - TRACKING AREA UPDATE REQUEST/MME Code=0x77
        - TRACKING AREA UPDATE REQUEST/EBI(6)=0
      hints:
        - "How far does the UE get: is it released, does it reach LTE, is its update accepted?"
        - The gNB's decision rests on something that it was told in the preamble. The MME's rests on what the UE says of itself.
      explain: >-
        The gNB must be allowed to redirect and must name a carrier. The UE must then lead the MME to its
        AMF, and list the bearers that it still has.
