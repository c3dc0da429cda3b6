format: 1
id: wifi-to-5gs
title: Wi-Fi (ePDG) to NR
group: Wi-Fi and 5G
order: 70
summary: >-
  A PDN connection with a voice bearer moves from an ePDG to NR. The AMF has never seen it, and finds
  its SMF through the UDM. It becomes a PDU session with two QoS flows, and keeps its address.
source: { document: "Cisco SMF guide, Wi-Fi Handovers", clause: Table 5 }

parameters:
  pdn-type:
    about: The kind of address that the session has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4
  voice-flow:
    about: What the gNB does with the QoS flow for voice.
    values: [admitted, refused]
    default: admitted
  policy-triggers:
    about: Whether the PCF asks to hear of a change of access.
    values: [on, off]
    default: on
  new-rating-group:
    about: Whether the PCF answers that change with a rule on a new rating group.
    values: [on, off]
    default: on

setup:
  nodes: [UE, gNB, ePDG, AMF, SMF, UPF, PCF, CHF, AAA, UDM]
  cells:
    - { name: NR Cell 1, access: nr, state: off }
    - { name: WLAN Cell 27, access: wlan, state: serving }
  ue: { wlan: ePDG }
  gnb: { refuse-5qi: { $voice-flow: { admitted: [], refused: [1] } } }
  pcf:
    armed: $policy-triggers
    new-rating-group: $new-rating-group
    rules:
      - { id: voice, dnn: ims }

preamble:
  - switch-on
  - connect: { dnn: ims, pdn-type: $pdn-type }

stimuli:
  - cells: { NR Cell 1: serving }
  - move: { to: nr }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) The PDN connection becomes a PDU session on NR, its downlink moves there,
      and Wi-Fi is released.
    given: [1]
  - id: 2
    text: >-
      (Our own, not the source's.) The gNB admits every QoS flow, the one for voice among them.
    given: [1, 3, 16]

steps:
  - id: 1
    phase: preamble
    text: >-
      The UE has a PDN connection through the ePDG. It can use 5GS, so it has given the connection a PDU
      session ID, and the SMF+PGW-C has registered with the UDM under that ID.
    expect:
      - { from: ePDG, to: SMF, message: Create Session Request }
      - { from: SMF, to: UDM, message: Nudm_UECM_Registration Request }
      - { from: SMF, to: ePDG, message: Create Session Response }
  - id: 2
    purpose: 1
    text: >-
      The UE registers over NR, and asks for a PDU session under the ID that it chose on Wi-Fi. The request
      type "existing PDU session" makes this a handover.
    procedure: { id: nr-registration, from: 1, to: 15 }
    expect:
      from: UE
      to: gNB
      message: [UL NAS TRANSPORT, PDU SESSION ESTABLISHMENT REQUEST]
      check: { Request type: existing PDU session, DNN: ims, S-NSSAI: present }
      text: The DNN and the S-NSSAI are those of the PDN connection.
    errata:
      - says: The UE sends the request over 3GPP access, with no registration before it.
        modelled: It registers first.
        why: TS 23.502 4.11.4.1, step 1, has a UE that is not registered for 3GPP access do so.
      - says: The request has a "5GSM capability PCO".
        modelled: The 5GSM capability and the extended protocol configuration options are two IEs.
        why: TS 24.501 8.3.1 lists them apart.
  - id: 3
    purpose: 1
    text: >-
      The AMF has no routing context for this session. What it read from the UDM during registration names
      the SMF, which finds the session by the SUPI and the PDU session ID.
    expect:
      - { node: AMF, note: SMF found }
      - from: AMF
        to: SMF
        message: Nsmf_PDUSession_CreateSMContext Request
        check: { requestType: EXISTING_PDU_SESSION, anType: 3GPP_ACCESS }
      - { node: SMF, note: Session found }
    errata:
      - says: If the AMF finds no SMF for the session, an error occurs, and then the AMF updates the stored access type.
        modelled: After that error the AMF returns the request to the UE with cause 90, and stores nothing.
        why: TS 24.501 5.4.5.2.3 stores a routing context only once an SMF is found, and 5.4.5.2.5 has the message sent back.
      - says: The SMF compares the addresses that it receives for the UE with those of the session.
        modelled: It finds the session by its ID alone, and keeps its addresses.
        why: Neither the UE's request nor the AMF's has an address (TS 23.502 4.3.2.2.1).
  - id: 4
    text: The SMF compares the new access with the old, to see which of the PCF's triggers are met.
    expect: { node: SMF, note: Policy triggers }
  - id: 4a
    text: It does the same for the CHF's triggers.
    expect: { node: SMF, note: Charging triggers }
  - id: 4b
    text: The UDM has known this SMF since the session began on Wi-Fi, so there is no new registration.
    expect: { node: SMF, note: UDM registration }
  - id: 5
    text: The SMF gives the AMF the URI of an SM context. The accept for the UE comes later.
    expect:
      from: SMF
      to: AMF
      message: Nsmf_PDUSession_CreateSMContext Response
      check: { ":status": 201, location: present }
  - id: 6
    only-if: a policy trigger is met
    text: The SMF reports the triggers that are met, with the new access type and RAT type.
    expect:
      from: SMF
      to: PCF
      message: Npcf_SMPolicyControl_Update Request
      with: { repPolicyCtrlReqTriggers: present }
      check: { accessType: 3GPP_ACCESS, ratType: NR }
    errata:
      - says: The policy triggers were detected in step 4a.
        modelled: They are those of step 4.
        why: Step 4a is about charging.
  - id: 7
    only-if: a policy trigger is met
    text: The PCF may answer with other rules. Here it rates the operator's portal differently on NR.
    expect: { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
  - id: 8
    only-if: a policy trigger is met
    text: The SMF merges the answer with the rules that the session has, and binds each rule to a QoS flow.
    expect: { node: SMF, note: Policy decision }
  - id: 9
    only-if: a new rule has a rating group without quota
    text: The SMF asks for quota for the new rating group.
    expect:
      from: SMF
      to: CHF
      message: Nchf_ConvergedCharging_Update Request
      with: { usedUnitContainer: absent }
      check: { requestedUnit: present }
  - id: 10
    only-if: a new rule has a rating group without quota
    text: The CHF reserves part of the balance for it.
    expect: { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Update Response }
  - id: 11
    only-if: a new rule has a rating group without quota
    text: The quota becomes a usage reporting rule for the UPF.
    expect: { node: SMF, note: Quota }
  - id: 12
    text: The SMF has the UPF open an uplink tunnel for the gNB. The downlink stays on Wi-Fi.
    expect:
      from: SMF
      to: UPF
      message: PFCP Session Modification Request
      check: { Create PDR: present, Remove PDR: absent }
  - id: 13
    text: The UPF chooses the TEID on which it will receive. All the QoS flows share it.
    expect:
      from: UPF
      to: SMF
      message: PFCP Session Modification Response
      check: { Created PDR: present }
  - id: 14
    only-if: the AMF has said that the session may move to EPS over N26
    text: >-
      The session may later move to LTE, where each QoS flow would be a bearer. The SMF asks for an EPS
      bearer identity for each, and lists their ARPs.
    expect:
      from: SMF
      to: AMF
      message: Namf_Communication_EBIAssignment Request
      check: { arpList: present }
  - id: 15
    only-if: the AMF has said that the session may move to EPS over N26
    text: The AMF assigns them, since only it sees the sessions of all the UE's SMFs.
    expect:
      from: AMF
      to: SMF
      message: Namf_Communication_EBIAssignment Response
      check: { assignedEbiList: present }
  - id: 16
    purpose: 1
    text: >-
      One request carries two messages: the QoS flows and the uplink tunnel for the gNB, and the accept for
      the UE, with the old address and every QoS rule.
    expect:
      from: SMF
      to: AMF
      message: [Namf_Communication_N1N2MessageTransfer Request, PDU SESSION ESTABLISHMENT ACCEPT]
      check: { ngapIeType: PDU_RES_SETUP_REQ }
  - id: 17
    purpose: 2
    text: The AMF acknowledges. The gNB sets up radio bearers, hands the UE the accept, and chooses its downlink TEID.
    expect:
      - { from: AMF, to: SMF, message: Namf_Communication_N1N2MessageTransfer Response }
      - { from: AMF, to: gNB, message: PDUSessionResourceSetupRequest }
      - { from: gNB, to: UE, message: [RRCReconfiguration, PDU SESSION ESTABLISHMENT ACCEPT] }
      - { from: UE, to: gNB, message: RRCReconfigurationComplete }
      - from: gNB
        to: AMF
        message: [PDUSessionResourceSetupResponse, PDUSessionResourceSetupResponseTransfer]
        check: { qosFlowFailedToSetupList: absent }
    errata:
      - says: Nothing passes between the AMF and the gNB or the UE in steps 17 and 18.
        modelled: The N2 set-up and the RRC reconfiguration come between them.
        why: Step 18 brings the gNB's answer (TS 23.502 4.3.2.2.1, steps 12 to 14).
  - id: 18
    text: The AMF brings the gNB's answer to the SMF, with the downlink tunnel and any QoS flows that failed.
    expect:
      from: AMF
      to: SMF
      message: Nsmf_PDUSession_UpdateSMContext Request
      check: { n2SmInfoType: PDU_RES_SETUP_RSP }
  - id: 19
    purpose: 1
    text: >-
      One request moves the downlink: the rules for the ePDG's tunnels go, and those for the gNB's come.
      The rules of a failed QoS flow go too.
    expect:
      from: SMF
      to: UPF
      message: PFCP Session Modification Request
      check: { Create PDR: present, Remove PDR: present }
  - id: 20
    text: The UPF reports the usage so far, so that it is charged as Wi-Fi traffic.
    expect:
      from: UPF
      to: SMF
      message: PFCP Session Modification Response
      check: { Usage Report: present }
  - id: 21
    text: The SMF answers the update of step 18.
    expect: { from: SMF, to: AMF, message: Nsmf_PDUSession_UpdateSMContext Response }
  - id: 22
    text: The SMF gives the CHF the usage of step 20 and the new access, and gets fresh quota.
    expect:
      - from: SMF
        to: CHF
        message: Nchf_ConvergedCharging_Update Request
        with: { usedUnitContainer: present }
      - { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Update Response }
    errata:
      - says: The Charging Update goes to the PCF.
        modelled: It goes to the CHF.
        why: Charging is the CHF's service, as in steps 9 and 10.
      - says: The usage report was received in step 18.
        modelled: It is that of step 20.
        why: The UPF reports usage, and step 18 comes from the AMF.
  - id: 23
    purpose: 1
    text: The SMF has the ePDG delete the PDN connection's bearers. The session itself lives on.
    expect: { from: SMF, to: ePDG, message: Delete Bearer Request }
  - id: 24
    text: The ePDG answers, and closes its tunnel with the UE.
    expect: { from: ePDG, to: SMF, message: Delete Bearer Response }
  - id: 25
    when: voice-flow=refused
    text: The accept gave the UE rules for a QoS flow that has failed. The SMF withdraws them, and the UE confirms.
    expect:
      from: AMF
      to: SMF
      message: [Nsmf_PDUSession_UpdateSMContext Request, PDU SESSION MODIFICATION COMPLETE]
    errata:
      - says: The UE completes a PDU session modification in every handover.
        modelled: Steps 25 and 26 happen only after a QoS flow has failed.
        why: >-
          No step sends a modification command. That a failed flow is the reason is an inference from
          TS 23.502 4.3.2.2.1, step 15.
  - id: 26
    when: voice-flow=refused
    text: The SMF acknowledges.
    expect: { from: SMF, to: AMF, message: Nsmf_PDUSession_UpdateSMContext Response }
  - id: 27
    text: The SMF would send a policy decision to the AMF.
    misprint: It repeats step 29, with the wrong parties.
    errata:
      - says: The SMF sends the AMF an SM Policy Control Update response.
        modelled: The step does not happen.
        why: The AMF takes no part in that service, and the request comes only in step 28.
  - id: 28
    only-if: a policy trigger was met or a QoS flow has failed
    text: The SMF tells the PCF how the handover ended. The rules of a failed QoS flow are reported inactive.
    expect: { from: SMF, to: PCF, message: Npcf_SMPolicyControl_Update Request }
  - id: 29
    only-if: a policy trigger was met or a QoS flow has failed
    text: The PCF answers with its decision, which here changes nothing.
    expect: { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
  - id: 30
    only-if: a policy trigger was met or a QoS flow has failed
    text: Any change in that decision would start a modification of the session.
    expect: { node: SMF, note: Policy decision }

presets:
  - id: failed-qfi
    title: The gNB refuses the voice flow
    text: The session moves without it. Its N4 rules are removed, and the PCF is told that its rule is inactive.
    set: { voice-flow: refused }
  - id: slice-not-allowed
    title: The session's slice is not allowed on NR
    text: >-
      The subscription has SST 2 only, and the UE is led to believe that it may use SST 1. The AMF returns
      its request, and the session stays on Wi-Fi.
    edit:
      - Nudm_SDM_Get (am-data) Response/defaultSingleNssais/sst=2
      - REGISTRATION ACCEPT/Allowed NSSAI/SST=1
  - id: no-anchor
    title: The UDM names no SMF that the AMF knows
    text: Nobody can tell the AMF which SMF has the session, so it returns the request with cause 90.
    edit: ["preamble:Nudm_UECM_Registration Request/smfInstanceId=00101000-0000-4000-8000-999999999999"]
    remove: ["preamble:Nudm_UECM_Registration Request/pgwFqdn"]
  - id: initial-request
    title: The UE asks for a new session
    text: With request type "initial request" nothing is handed over, and the UE gets another address.
    edit: [UL NAS TRANSPORT/Request type=1]
  - id: no-eps
    title: The UE says that it cannot use EPS
    text: The session will never move to LTE, so it needs no EPS bearer identities.
    edit: ["REGISTRATION REQUEST#2/S1 mode=0"]

lesson:
  level: intermediate
  order: 2
  goal: How a PDN connection that no AMF has seen becomes a PDU session.
  tour:
    - title: Prepared long before
      message: preamble:IKE_AUTH request
      ie: N1_MODE_CAPABILITY
      text: >-
        Towards an ePDG the UE needs no PDU session ID. It gives one all the same, in case it ever goes to
        5GS. The ePDG passes it to the SMF in the APCO.
    - title: A trail for the AMF
      step: 1
      message: Nudm_UECM_Registration Request
      ie: pduSessionId
      watch: UDM/SMF registrations
      text: >-
        The SMF files itself in the UDM under that ID. Only through the UDM can an AMF learn of a connection
        on an ePDG.
    - title: The AMF picks up the trail
      message: Nudm_SDM_Get (ue-context-in-smf-data) Response
      ie: pduSessions
      text: >-
        This is read during the registration, before the UE has asked for anything. The AMF has no session
        of its own for the UE, but it knows which SMF to ask for this ID.
    - title: Create, for a session that exists
      step: 3
      message: Nsmf_PDUSession_CreateSMContext Request
      ie: requestType
      watch: SMF/Legs
      text: >-
        From an N3IWF the same NAS request led to an update. Here there is no SM context to update, so the
        AMF creates one, and requestType keeps the SMF from making a new session behind it.
    - title: Already thinking of LTE
      step: 15
      ie: assignedEbiList
      watch: AMF/PDU session routing
      text: >-
        The bearers had EBIs on Wi-Fi, but those were the ePDG's. These come from the AMF, for a later move
        over N26. The ARPs let it choose whom to refuse if it runs out.
    - title: Bearers become QoS flows
      step: 17
      message: PDUSessionResourceSetupRequest
      ie: QosFlowSetupRequestList
      watch: SMF/Bearers and tunnels
      text: >-
        There is no Create Bearer here: both flows are set up at once, and share one N3 tunnel. The QFI in
        each packet's header does what a TEID for each bearer did on S2b.
    - title: The UE gets its filters
      message: PDU SESSION ESTABLISHMENT ACCEPT
      to: UE
      ie: Authorized QoS rules
      watch: UE/QoS rules
      text: >-
        On Wi-Fi the ePDG sorted the uplink. On NR the UE must do that itself, so the accept has a QoS rule
        for the speech beside the default one.
    - title: Two tunnels become one
      step: 19
      ie: Create FAR
      watch: UPF/FARs
      text: >-
        The downlink had a FAR for each bearer on S2b. One FAR replaces them, and the QERs put the QFI on
        each packet.
    - title: A success with a failure inside
      preset: failed-qfi
      message: PDUSessionResourceSetupResponse
      ie: qosFlowFailedToSetupList
      text: >-
        In this run the gNB has no room for voice. The response is still a successful one, so a filter on
        failure messages finds nothing. Look for this list.
  exercises:
    - id: first-contact
      kind: predict
      title: A session that the AMF has never seen
      text: The UE has registered, and has just asked for an existing PDU session.
      after: { message: UL NAS TRANSPORT, to: AMF }
      choices:
        - Nsmf_PDUSession_UpdateSMContext Request
      hints: What does the AMF hold for this ID, and what has it read from the UDM?
      explain: >-
        The AMF knows the SMF from the UDM, but has no SM context there. So it creates one, with the request
        type EXISTING_PDU_SESSION.
    - id: no-voice
      kind: repair
      title: The gNB refuses the voice flow
      text: The session moves, and the gNB has room to spare.
      edit: PDUSessionResourceSetupRequestTransfer/QosFlowSetupRequestItem#2/fiveQI=200
      hints: Read the cause beside the failed QFI. Which QCI had the bearer on Wi-Fi?
      explain: >-
        A gNB must know what a 5QI stands for. The standard classes map one to one from QCIs, and speech is
        1.
    - id: old-mistake
      kind: find
      title: The session is not taken over
      text: The UE asks correctly. The fault may be much older than the handover.
      faults:
        - preamble:IKE_AUTH request/N1_MODE_CAPABILITY/PDU Session ID=7
        - preamble:Create Session Request/PDU session ID=7
        - Nsmf_PDUSession_CreateSMContext Request/requestType=INITIAL_REQUEST
      hints:
        - Compare the session's ID in the UE's state and in the SMF's.
        - If they differ, unfold the preamble and follow the ID from the UE to the SMF. If not, see what the AMF asked for.
      explain: >-
        The SMF finds the session by the ID that it was given on Wi-Fi, and looks only if the AMF says that
        the session exists. A wrong ID does no harm until the UE moves.
