format: 1
id: eps-fallback-handover-failure
title: EPS fallback when the handover fails
group: Voice and EPS fallback
order: 130
summary: >-
  A UE on NR dials while it exchanges data. The gNB hands it over to an LTE cell that is off. The
  command said that this is for voice, so the UE finds another LTE cell and completes the call there.
source: { document: TS 38.523-1, clause: 11.1.8, test-case: true }

parameters:
  ims-reregistration:
    about: Whether the UE registers in the IMS again once it is on LTE. It picks the branch of the parallel table.
    values: [on, off]
    default: on
  frequency-range:
    about: Which of the two tables of power levels applies.
    values: [FR1, FR2]
    default: FR1
  eutra-cell-1:
    about: The handover's target. The test case has it off.
    values: [off, on]
    default: off
  pdn-type:
    about: The kind of address that the PDU sessions have.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, gNB, eNB, AMF, MME, S-GW, SMF, UPF, PCF, UDM, IMS]
  cells:
    - { name: NR Cell 1, access: nr, state: off }
    - { name: E-UTRA Cell 1, access: eutra, state: serving }
    - { name: E-UTRA Cell 2, access: eutra, state: off }
  ue: { ims-reregistration: $ims-reregistration }
  gnb: { voice: handover, neighbour: E-UTRA Cell 1 }
  enb: { voice-cause: on }
  # Table 11.1.8.3.3-2.
  amf: { n26: on, ims-voice: on }
  mme: { n26: on, ims-voice: on }
  pcf: { new-rating-group: off }

preamble:
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - inactivity: eNB
  - switch-off
  - cells: { E-UTRA Cell 1: off, NR Cell 1: serving }
  - test-mode
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - connect: { dnn: ims, pdn-type: $pdn-type }
  - inactivity: gNB

stimuli:
  - cells:
      NR Cell 1: { $frequency-range: { FR1: -88, FR2: -82 } }
      E-UTRA Cell 1: off
      E-UTRA Cell 2: -91
  - close-loop: { delay-s: 1 }
  - send-data: { dnn: internet }
  - dial
  - after: 200 OK
  - cells:
      NR Cell 1: serving
      E-UTRA Cell 1: { $eutra-cell-1: { on: suitable, off: off } }
      E-UTRA Cell 2: suitable
  - wait: 1000
  - send-data: { dnn: internet }
  - hang-up

purposes:
  - id: 1
    text: >-
      When a handover to E-UTRA with voiceFallbackIndication fails, the UE selects another E-UTRA cell,
      connects with the cause mo-VoiceCall for a tracking area update, and completes the call while its
      data keep flowing.
    given: [P2, P4, 12, 14-19, 21]

steps:
  - id: P1
    phase: preamble
    text: The UE attaches over LTE, so that it has a GUTI and an EPS security context, and is switched off.
    expect:
      - { from: eNB, to: UE, message: ATTACH ACCEPT, check: { GUTI: present } }
      - { stimulus: Switch off }
  - id: P2
    phase: preamble
    text: It registers over NR as a UE that can use EPS (Table 11.1.8.3.3-1).
    expect:
      from: UE
      to: gNB
      message: [SECURITY MODE COMPLETE, REGISTRATION REQUEST]
      check: { S1 mode: "'1'B", S1 UE network capability: present }
  - id: P3
    phase: preamble
    text: The network activates test mode, so that it can close the UE's test loop later.
    expect:
      - { from: gNB, to: UE, message: ACTIVATE TEST MODE, check: { UE test loop mode: 1 } }
      - { from: UE, to: gNB, message: ACTIVATE TEST MODE COMPLETE }
  - id: P4
    phase: preamble
    text: The AMF offers IMS voice, and says that it has N26 (Table 11.1.8.3.3-2).
    expect:
      from: gNB
      to: UE
      message: REGISTRATION ACCEPT
      check: { IMS-VoPS-3GPP: "'1'B", IWK N26: "'0'B" }
    errata:
      - says: IWK N26 is 0, "interworking without N26 interface not supported".
        modelled: The AMF has N26.
        why: The double negative is right. An AMF sets the bit only if it lacks N26.
  - id: P5
    phase: preamble
    text: The UE opens its internet and IMS sessions, registers in the IMS and goes idle.
    procedure: { id: ims-registration }
    expect: { from: gNB, to: UE, message: RRCRelease }

  - id: 1
    text: The cells go to their levels at T0. NR Cell 1 serves, E-UTRA Cell 2 comes on, and E-UTRA Cell 1 stays off.
    expect: { stimulus: Cells }
  - id: 2
    text: The network has the test loop to close, and pages the idle UE.
    expect: { from: gNB, to: UE, message: Paging }
  - id: 3
    text: The UE answers the paging.
    expect:
      from: UE
      to: gNB
      message: RRCSetupRequest
      check: { establishmentCause: mt-Access }
    errata:
      - says: The test purpose and the contents table have the establishment cause mo-Data.
        modelled: The cause is mt-Access, and that is checked.
        why: A UE that answers paging uses mt-Access (TS 24.501 4.5.6). Only uplink data would give mo-Data.
      - says: The contents table is "11.1.8.3-3, VoidRRCSetupRequest", derived from Table 4.6.1-4H.
        modelled: It is Table 11.1.8.3.3-3, RRCSetupRequest.
        why: Deleted and inserted text have run together. The message is probably in Table 4.6.1-23 (unconfirmed).
  - id: 4-9
    text: The service request brings the UE to RRC_CONNECTED, with the radio bearers of both sessions.
    unconfirmed: The rows of TS 38.508-1 Table 4.5.4.2-3 are from recall. They fit the step numbers.
    expect:
      - { number: 4, from: gNB, to: UE, message: RRCSetup }
      - { number: 5, from: UE, to: gNB, message: [RRCSetupComplete, SERVICE REQUEST] }
      - { number: 6, from: gNB, to: UE, message: SecurityModeCommand }
      - { number: 7, from: UE, to: gNB, message: SecurityModeComplete }
      - { number: 8, from: gNB, to: UE, message: [RRCReconfiguration, SERVICE ACCEPT] }
      - { number: 9, from: UE, to: gNB, message: RRCReconfigurationComplete }
  - id: 10
    text: The network closes the test loop. From here on the UE returns each IP packet that it receives.
    expect:
      - from: gNB
        to: UE
        message: CLOSE UE TEST LOOP
        check: { UE test loop mode: 1, IP PDU delay: 1 }
      - { from: UE, to: gNB, message: CLOSE UE TEST LOOP COMPLETE }
  - id: 11
    text: One packet comes from the internet, over NR.
    expect: { from: gNB, to: UE, message: IP PDU }
  - id: 12
    text: After the delay of one second, the UE sends it back.
    expect: { from: UE, to: gNB, message: IP PDU, check: { Data: same as IP PDU/Data } }
  - id: 13
    text: The user dials.
    expect: { stimulus: Dial }
  - id: 14-19
    text: The call is set up as far as it goes without a voice bearer.
    procedure: { id: ims-call-before-fallback }
    errata:
      - says: Six step numbers stand for the five steps of A.9.1.
        modelled: They are steps 14 to 18, and step 19 is empty.
        why: The old range, 12-16, had five.
  - id: 20
    text: The cell that the gNB is about to choose is off. The other LTE cell is usable.
    expect: { stimulus: Cells }
    errata:
      - says: The serving cell is "NGC Cell 1".
        modelled: It is NR Cell 1.
        why: The test case has no other 5G cell.
  - id: 21
    text: >-
      The gNB sends the UE to E-UTRA Cell 1. voiceFallbackIndication tells the UE to stay with LTE even
      if that fails.
    expect:
      - from: gNB
        to: UE
        message: [MobilityFromNRCommand, RRCConnectionReconfiguration]
        check:
          targetRAT-Type: eutra
          nas-SecurityParamFromNR: present
          voiceFallbackIndication-r16: present
          mobilityControlInfo: present
      - { node: UE, note: Handover failure }
    errata:
      - says: The target is E-UTRA Cell 1, which step 20 has switched off.
        modelled: As written. T304 expires, and the UE selects E-UTRA Cell 2.
        why: It looks like a slip, but the failure is what the test is about.
      - says: Table 11.1.8.3.3-4 has "::=" inside the message, and a nonCriticalExtension without a type.
        modelled: They are plain fields, and the extension is MobilityFromNRCommand-v1610-IEs.
        why: That is the ASN.1 of TS 38.331.
      - says: Table 11.1.8.3.3-5 is for an "RRCConnectionRecgonfiguration" from TS 36.508-1.
        modelled: The container holds the eNB's RRCConnectionReconfiguration, with a DRB for each session.
        why: Both names are misprints. The document is TS 36.508.
  - id: 22
    purpose: 1
    text: The UE asks for a connection on E-UTRA Cell 2, and says that it is for a voice call.
    expect:
      from: UE
      to: eNB
      message: RRCConnectionRequest
      check: { establishmentCause: mo-VoiceCall-v1280, ue-Identity: present, spare: present }
    errata:
      - says: '"Does Tthe UE transmits ... on theE-UTRA cell 2specified in the test case.?"'
        modelled: The check is whether the UE sends the message on E-UTRA Cell 2.
        why: Deleted and inserted text have run together.
      - says: The pre-test conditions do not mention SIB2.
        modelled: The eNB broadcasts voiceServiceCauseIndication there.
        why: Without it a UE may not use mo-VoiceCall. 3GPP's TTCN-3 test suite sets it.
      - says: Table 11.1.8.3.3-6 has the ue-Identity as an s-TMSI.
        modelled: Either form is accepted. This UE sends a random value.
        why: A UE gives its S-TMSI only in a tracking area that it is registered in (TS 24.301 5.3.1.1).
  - id: 23-29
    text: >-
      The UE updates its tracking area, with a GUTI and keys that are mapped from 5GS. The MME fetches
      its sessions from the AMF, so there is no authentication.
    unconfirmed: The rows of TS 38.508-1 Table 4.9.7.2.2-1 come from 3GPP's TTCN-3 test suite. Its conditional steps do not apply here.
    expect:
      - { number: 23, from: eNB, to: UE, message: RRCConnectionSetup }
      - { number: 24, from: UE, to: eNB, message: [RRCConnectionSetupComplete, TRACKING AREA UPDATE REQUEST] }
      - { number: 26, from: eNB, to: UE, message: TRACKING AREA UPDATE ACCEPT }
      - { number: 27, from: UE, to: eNB, message: TRACKING AREA UPDATE COMPLETE }
    errata:
      - says: The procedure is run with the condition "mapped 5G security context".
        modelled: The mapped context is used.
        why: The procedure has no such parameter. It is what happens when none is named.
  - id: 30-33
    text: The eNB starts security and sets up the radio bearers of both default EPS bearers.
    unconfirmed: The rows of TS 36.508 Table 4.5A.6.3-1 are from recall. They fit 3GPP's TTCN-3 test suite.
    expect:
      - { number: 30, from: eNB, to: UE, message: SecurityModeCommand }
      - { number: 31, from: UE, to: eNB, message: SecurityModeComplete }
      - { number: 32, from: eNB, to: UE, message: RRCConnectionReconfiguration }
      - { number: 33, from: UE, to: eNB, message: RRCConnectionReconfigurationComplete }
    errata:
      - says: The procedure is in "TS 36.508-1 [4]".
        modelled: It is in TS 36.508 [7].
        why: That document has no parts, and reference [4] is TS 38.508-1.
  - id: 34
    text: The voice bearer that NR refused is set up here, with QCI 1 and on RLC UM.
    expect:
      from: eNB
      to: UE
      message: [RRCConnectionReconfiguration, ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST]
      check: { QCI: 1, um-Bi-Directional: present }
    errata:
      - says: The step ends in a garbled repeat of the table's title.
        modelled: The bearer has QCI 1 and belongs to the IMS PDN connection.
        why: That is what the two sentences say between them.
  - id: 35
    text: The UE has added the radio bearer.
    expect: { from: UE, to: eNB, message: RRCConnectionReconfigurationComplete }
  - id: 36
    text: It accepts the bearer context.
    expect: { from: UE, to: eNB, message: [ULInformationTransfer, ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT] }

  - id: 1a1-1a2
    thread: Table 11.1.8.3.2-2
    when: ims-reregistration=on
    text: This UE first tells the IMS that it is on LTE.
    procedure: { id: ims-reregistration }
    errata:
      - says: The parallel table runs from step 1a1 to "1a7b6".
        modelled: Its last step is 1b5.
        why: It has no row 1b6.
  - id: 1a3-1a6
    thread: Table 11.1.8.3.2-2
    when: ims-reregistration=on
    text: With the voice bearer up, the call goes on where it stopped on NR.
    procedure: { id: ims-call-after-fallback, to: 4 }
    errata:
      - says: These are steps 1-4 of TS 34.229-5 A.9.2.
        modelled: They are UPDATE, its 200 OK, 180 Ringing and the 200 OK for the INVITE.
        why: Those lead up to the ACK. Later versions of A.9.2 number them otherwise.
  - id: 1a7
    thread: Table 11.1.8.3.2-2
    when: ims-reregistration=on
    purpose: 1
    text: The UE acknowledges the answer, so the call is complete.
    expect: { from: UE, to: IMS, message: ACK, with: { To: same as 180 Ringing/To } }
  - id: 1b1-1b4
    thread: Table 11.1.8.3.2-2
    when: ims-reregistration=off
    text: With the voice bearer up, the call goes on where it stopped on NR.
    procedure: { id: ims-call-after-fallback, to: 4 }
  - id: 1b5
    thread: Table 11.1.8.3.2-2
    when: ims-reregistration=off
    purpose: 1
    text: The UE acknowledges the answer, so the call is complete.
    expect: { from: UE, to: IMS, message: ACK, with: { To: same as 180 Ringing/To } }

  - id: 37
    text: The call lasts a second.
    expect: { stimulus: Wait }
  - id: 38
    text: Another packet comes from the internet, to the same address but over LTE.
    expect: { from: eNB, to: UE, message: IP PDU }
  - id: 39
    purpose: 1
    text: The UE sends it back, so data has survived the change of system.
    expect: { from: UE, to: eNB, message: IP PDU, check: { Data: same as IP PDU/Data } }
    errata:
      - says: The step has a verdict, but neither a check nor a message.
        modelled: The check is that the packet comes back with the same data.
        why: The test purpose asks that data keep flowing.
  - id: 40
    text: The user hangs up, and the voice bearer is released.
    procedure: { id: ims-call-release }

  # F is a step of the network in the requirement that the test case quotes.
  - id: F1
    thread: TS 23.502 4.13.6.1
    text: The P-CSCF describes the call's media to the PCF, which makes rules with 5QI 1 of them.
    expect:
      - { from: IMS, to: PCF, message: Npcf_PolicyAuthorization_Create Request }
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_UpdateNotify Request }
  - id: F2
    thread: TS 23.502 4.13.6.1
    text: The request for the voice QoS flow reaches the gNB.
    expect:
      - { from: AMF, to: gNB, message: PDUSessionResourceModifyRequest }
  - id: F3
    thread: TS 23.502 4.13.6.1
    text: The gNB carries no voice, and decides on the fallback.
    expect:
      - { node: gNB, note: EPS fallback }
  - id: F4
    thread: TS 23.502 4.13.6.1
    text: It refuses the flow. The cause tells the SMF to keep the rules.
    expect:
      - { from: gNB, to: AMF, message: PDUSessionResourceModifyResponse }
      - { node: SMF, note: EPS fallback }
  - id: F5
    thread: TS 23.502 4.13.6.1
    text: The handover is prepared over N26. The network cannot know that the UE will not find the cell.
    expect:
      - { from: gNB, to: AMF, message: HandoverRequired }
      - { from: AMF, to: MME, message: Forward Relocation Request }
      - { from: AMF, to: gNB, message: HandoverCommand }
  - id: F6a
    thread: TS 23.502 4.13.6.1
    text: The UE turns up by a tracking area update, so the MME asks for its context and the handover is cancelled.
    expect:
      - { from: MME, to: AMF, message: Context Request }
      - { from: AMF, to: MME, message: Relocation Cancel Request }
      - { from: AMF, to: MME, message: Context Response }
  - id: F6b
    thread: TS 23.502 4.13.6.1
    text: Without N26 the UE would attach, with request type "handover".
    skipped: this network has N26
  - id: F7
    thread: TS 23.502 4.13.6.1
    text: The SMF, now as the PGW, asks for a bearer for the rules that it has kept.
    expect:
      - { from: SMF, to: S-GW, message: Create Bearer Request }
      - { from: S-GW, to: SMF, message: Create Bearer Response }

errata:
  - says: Steps have numbers such as "113", "1721" and "2430-2733".
    modelled: They are steps 13, 21 and 30-33, and likewise for the rest.
    why: The source is a change request, in which each old number has run into the new one.
  - says: Step 5 of the quoted TS 23.502 4.13.6.1 cites a clause 4.11.1.3.2.6.
    modelled: It cites clause 4.11.1.3.2.
    why: The 6 is the number of the next step.
  - says: The quoted TS 24.501 6.1.4.1 maps an Ethernet session to the PDN type "non-IP".
    modelled: Only IP sessions are modelled.
    why: That is the wording of Release 15. Later ones have an Ethernet PDN type.

presets:
  - id: no-indication
    title: No voiceFallbackIndication
    text: The UE takes it for an ordinary failed handover and returns to NR. The test purpose never gets its condition.
    remove: MobilityFromNRCommand/voiceFallbackIndication-r16
  - id: mo-data
    title: Establishment cause mo-Data
    text: The call completes all the same, yet the UE fails the test at step 22.
    edit: RRCConnectionRequest/establishmentCause=mo-Data
  - id: cell-1-on
    title: E-UTRA Cell 1 is on
    text: The handover succeeds, so the UE has no need to ask for a connection.
    set: { eutra-cell-1: on }
  - id: no-bearer
    title: The voice bearer is refused
    text: The PCF hears that its rules are inactive and tells the P-CSCF, which rejects the INVITE.
    edit: Create Bearer Response/Cause=73
  - id: lost-update
    title: The UPDATE is lost
    text: The far party does not ring until Timer E has sent it again, 2 s later.
    drop: UPDATE

lesson:
  level: advanced
  order: 3
  goal: How a UE saves a call when its handover fails, and how the network catches up.
  tour:
    - title: A witness for the data
      step: 12
      text: >-
        The test loop makes the UE return what it receives, so that the test can see a user plane with no
        application. The same exchange after the fallback will show that the internet session has survived.
    - title: A blind handover
      step: F5
      message: HandoverRequired
      ie: TargetID
      text: >-
        The gNB names its configured neighbour without asking the UE to measure it. The cell is off the air,
        but its eNB still answers on S1, so the preparation succeeds.
    - title: The IE under test
      step: 21
      ie: voiceFallbackIndication-r16
      text: >-
        It changes nothing if the handover works. It says what to do if it does not: look for any suitable
        LTE cell first. Without it the UE would go back to NR, where the call cannot be made.
    - title: The UE is on its own
      timer: T304
      watch: eNB/E-RABs
      text: >-
        The timer's value came from the eNB, inside the command. While it ran, the network held a complete
        context for the UE in a cell that it will never reach.
    - title: The check
      step: 22
      ie: establishmentCause
      text: >-
        The UE starts from idle, as after a redirection. It may use this cause only because SIB2 allows it.
        With mo-Data the call would go through all the same, and the test would fail.
    - title: The AMF finds out
      step: F6a
      message: Context Request
      ie: Complete TAU request message
      text: >-
        The AMF is still waiting for the handover to complete, and is asked for the context of the same UE.
        The request's integrity code shows that it really is that UE, so the handover must have failed.
    - title: Undo, then do again
      step: F6a
      message: Relocation Cancel Request
      watch: MME/Arrival from 5GS
      text: >-
        The MME frees the eNB's bearers and the S-GW's sessions that it made for the handover. Moments later
        it makes the sessions again for the update. In a capture, these deletions are not the fault.
    - title: The SMF has waited through it all
      step: 34
      ie: QCI
      watch: UE/EPS bearers
      text: >-
        One refusal on NR, a handover, its cancellation and an update: the voice rules have outlasted them,
        and the call has only been delayed.
    - title: Same address, other system
      step: 39
      text: >-
        Compare the IP header with that of step 12. The purpose asks for both: a completed call, and data
        that still flow.
  exercises:
    - id: no-indication
      kind: predict
      title: The handover fails, with no word of voice
      text: The command had no voiceFallbackIndication, and T304 has just expired.
      preset: no-indication
      after: { timer: T304 }
      choices:
        - RRCConnectionRequest
        - RRCSetupRequest
      hints: What does a UE do after any other failed handover?
      explain: >-
        It goes back to its NR configuration and asks to re-establish the connection. Only the indication
        makes it try LTE first.
    - id: two-procedures
      kind: predict
      title: A context request in mid-handover
      text: The AMF has sent the Handover Command, and now the MME asks it for the context of the same UE.
      after: { step: F6a, message: Context Request }
      choices:
        - Context Response
        - Forward Relocation Complete Acknowledge
      hints: What does the MME still hold from the preparation?
      explain: >-
        This AMF first cancels the handover, so that what was prepared is freed. Then it answers as for any
        tracking area update.
    - id: blame
      kind: repair
      title: The UE fails the test, and is not to blame
      text: The call is completed, but the verdict at step 22 is a fail.
      remove: SystemInformation/voiceServiceCauseIndication-r12
      hints: What must a cell broadcast before a UE may use that cause? The repair is an IE to add.
      explain: >-
        A UE may use mo-VoiceCall only where SIB2 has voiceServiceCauseIndication. The pre-test conditions
        do not mention it, so a test system that leaves it out fails a correct UE.
    - id: not-a-pass
      kind: find
      title: The test does not pass
      text: The verdict says at which step. The fault may be in the network or in the UE.
      faults:
        - MobilityFromNRCommand/voiceFallbackIndication-r16
        - SystemInformationBlockType1#*/q-RxLevMin=-40
        - Context Response/KASME=0x0000000000000000000000000000000000000000000000000000000000000000
        - TRACKING AREA UPDATE REQUEST/EBI(5)=0
      hints:
        - Does the UE try LTE, find a cell, complete its update, and get its data back?
        - Take the first of these that fails, and read what the node that gave up had last been told.
      explain: >-
        The rescue needs the indication, a cell that meets criterion S, one key at both ends, and a UE that
        still lists its bearers.
