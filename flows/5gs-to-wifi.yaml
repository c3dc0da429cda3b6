format: 1
id: 5gs-to-wifi
title: NR to Wi-Fi (ePDG)
group: Wi-Fi and 5G
order: 80
summary: >-
  A PDU session with a voice flow moves from NR to Wi-Fi through an ePDG. It becomes a PDN connection
  with two bearers and keeps its address. The gNB's resources are released without a word to the UE.
source: { document: "Cisco SMF guide, Wi-Fi Handovers", clause: Table 6 }

parameters:
  compliance:
    about: The version of TS 23.502 that the SMF follows. With 15.6.0 it tells the AMF that the session has left.
    values: [15.4.0, 15.6.0]
    default: 15.4.0
  pdn-type:
    about: The kind of address that the session has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4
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
    - { name: NR Cell 1, access: nr, state: serving }
    - { name: WLAN Cell 27, access: wlan, state: off }
  ue: { wlan: ePDG }
  smf: { compliance: $compliance }
  pcf:
    armed: $policy-triggers
    new-rating-group: $new-rating-group
    rules:
      - { id: voice, dnn: ims }

preamble:
  - switch-on
  - connect: { dnn: ims, pdn-type: $pdn-type }

stimuli:
  - cells: { WLAN Cell 27: serving }
  - move: { to: wlan }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) The PDU session becomes a PDN connection on Wi-Fi, its downlink moves
      there, and the gNB's resources are released.
    given: [1]
  - id: 2
    text: >-
      (Our own, not the source's.) The voice flow becomes a dedicated bearer on Wi-Fi.
    given: [1, 3]

steps:
  - id: 1
    phase: preamble
    text: >-
      The UE has a PDU session over NR. While setting it up, the SMF left its FQDN with the UDM, and the
      PCF and the CHF named the events that they want to hear of.
    expect:
      - { from: UE, to: gNB, message: PDU SESSION ESTABLISHMENT REQUEST }
      - { from: gNB, to: UE, message: PDU SESSION ESTABLISHMENT ACCEPT }
  - id: 2
    purpose: 1
    text: >-
      The UE opens an IKE SA with the ePDG and is authenticated with EAP-AKA. It asks for the address that
      it already has, which is what makes this a handover.
    expect:
      - { from: UE, to: ePDG, message: IKE_SA_INIT request, text: The two ends agree on keys. }
      - { from: ePDG, to: UE, message: IKE_SA_INIT response }
      - from: UE
        to: ePDG
        message: IKE_AUTH request
        check: { CFG Type: CFG_REQUEST }
        text: The UE names itself, the APN, its present address and its PDU session ID.
      - { from: ePDG, to: AAA, message: Diameter-EAP-Request }
      - { from: AAA, to: UDM, message: Multimedia-Auth-Request, text: The AAA server fetches a vector. }
      - { from: UDM, to: AAA, message: Multimedia-Auth-Answer }
      - { from: ePDG, to: UE, message: [IKE_AUTH response, EAP-Request/AKA-Challenge] }
      - { from: UE, to: ePDG, message: [IKE_AUTH request, EAP-Response/AKA-Challenge] }
      - from: UDM
        to: AAA
        message: Server-Assignment-Answer
        check: { MIP-Home-Agent-Host: present }
        text: The profile has the FQDN that the SMF registered, so the ePDG will choose the same anchor.
      - { from: AAA, to: ePDG, message: [Diameter-EAP-Answer, EAP-Success] }
    errata:
      - says: The UE starts "IKE_AUH" once the tunnel is up and it has been authenticated.
        modelled: Authentication runs inside IKE_AUTH, and the tunnel is complete only after step 13.
        why: The last IKE_AUTH response carries the address that the Create Session Response gives (TS 23.402 8.6.2.1).
  - id: 3
    purpose: 1
    text: >-
      The ePDG asks the SMF+PGW-C for a PDN connection. The handover indication tells it to look for a
      session that exists, not to make one.
    expect:
      - from: ePDG
        to: SMF
        message: Create Session Request
        check: { Handover Indication: 1, RAT Type: WLAN, APN: ims }
      - { node: SMF, note: Session found }
    errata:
      - says: PAA is short for "port analyzer adapter".
        modelled: It is the PDN Address Allocation IE.
        why: TS 29.274 defines it so.
  - id: 4
    text: The UDM has known this SMF since the session began in 5GS, so there is no new registration.
    expect: { node: SMF, note: UDM registration }
  - id: 4a
    text: The SMF compares the new access with the old, to see which of the CHF's triggers are met.
    expect: { node: SMF, note: Charging triggers }
    errata:
      - says: The triggers of steps 4a and 4b were received during the Wi-Fi session.
        modelled: They were received during the 5GS session.
        why: There has been no Wi-Fi session, and steps 7 and 9 speak of the 5GS one.
  - id: 4b
    text: It does the same for the PCF's triggers.
    expect: { node: SMF, note: Policy triggers }
  - id: 5
    only-if: a policy trigger is met
    text: The SMF reports the triggers that are met, with the new access type and RAT type.
    expect:
      from: SMF
      to: PCF
      message: Npcf_SMPolicyControl_Update Request
      with: { repPolicyCtrlReqTriggers: present }
      check: { accessType: NON_3GPP_ACCESS, ratType: WLAN }
  - id: 6
    only-if: a policy trigger is met
    text: The PCF may answer with other rules. Here it rates the operator's portal differently on Wi-Fi.
    expect: { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
  - id: 7
    only-if: a policy trigger is met
    text: The SMF merges the answer with the rules that the session has, and binds each rule to a bearer.
    expect: { node: SMF, note: Policy decision }
  - id: 8
    only-if: a new rule has a rating group without quota
    text: The SMF asks for quota for the new rating group.
    expect:
      from: SMF
      to: CHF
      message: Nchf_ConvergedCharging_Update Request
      with: { usedUnitContainer: absent }
      check: { requestedUnit: present }
  - id: 9
    only-if: a new rule has a rating group without quota
    text: The CHF reserves part of the balance for it.
    expect: { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Update Response }
  - id: 10
    only-if: a new rule has a rating group without quota
    text: The quota becomes a usage reporting rule for the UPF.
    expect: { node: SMF, note: Quota }
  - id: 11
    text: The SMF has the UPF open an uplink tunnel for each Wi-Fi bearer. The downlink stays on NR.
    expect:
      from: SMF
      to: UPF
      message: PFCP Session Modification Request
      check: { Create PDR: present, Remove PDR: absent }
    errata:
      - says: The request creates an uplink FAR, QERs and URRs.
        modelled: It creates uplink PDRs too.
        why: Step 12 returns a created PDR.
  - id: 12
    text: The UPF chooses the TEIDs on which it will receive.
    expect:
      from: UPF
      to: SMF
      message: PFCP Session Modification Response
      check: { Created PDR: present }
  - id: 13
    purpose: 1
    text: The SMF accepts the default bearer, with the address that the UE had on NR.
    expect:
      from: SMF
      to: ePDG
      message: Create Session Response
      check: { PAA: present }
    errata:
      - says: Steps 13 to 15 are between the SMF and the S-GW.
        modelled: They are between the SMF and the ePDG.
        why: The ePDG sent the request of step 3, and this flow has no S-GW.
  - id: 14
    purpose: 2
    text: The voice flow needs a dedicated bearer. The request has its TFT, its QoS and the UPF's uplink TEID.
    expect: { from: SMF, to: ePDG, message: Create Bearer Request }
  - id: 15
    purpose: 2
    text: The ePDG completes the UE's tunnel, and gives the dedicated bearer an EBI and a downlink TEID.
    expect: { from: ePDG, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }
  - id: 16
    purpose: 1
    text: >-
      One request moves the downlink: the rules for the gNB's tunnel go, and those for the ePDG's come. On
      S2b there is no Modify Bearer to wait for.
    expect:
      from: SMF
      to: UPF
      message: PFCP Session Modification Request
      check: { Create PDR: present, Remove PDR: present }
    errata:
      - says: The downlink rules are created with the tunnel information "or" a list of charging description IDs.
        modelled: They always have the tunnel information. The URRs are queried as well if a charging trigger is met.
        why: A downlink FAR cannot forward without a tunnel.
  - id: 17
    text: The UPF reports the usage so far, so that it is charged as NR traffic.
    expect:
      from: UPF
      to: SMF
      message: PFCP Session Modification Response
      check: { Usage Report: present }
  - id: 18
    purpose: 1
    text: The SMF asks for the gNB's resources to be released. There is no N1 message, since the UE keeps the session.
    expect:
      from: SMF
      to: AMF
      message: Namf_Communication_N1N2MessageTransfer Request
      check: { ngapIeType: PDU_RES_REL_CMD, n1MessageContainer: absent }
    errata:
      - says: The transfer goes to the S-GW, with a "PDU Session Resource Release Request".
        modelled: It goes to the AMF, with the N2 information PDU_RES_REL_CMD.
        why: The AMF answers in step 19, and NGAP's message is a Release Command.
  - id: 19
    text: The AMF acknowledges, and passes the command to the gNB.
    expect: { from: AMF, to: SMF, message: Namf_Communication_N1N2MessageTransfer Response }
  - id: 20
    text: The gNB has dropped the tunnel. The AMF brings its answer to the SMF, and the RRC connection ends later.
    expect:
      - { from: gNB, to: AMF, message: PDUSessionResourceReleaseResponse }
      - from: AMF
        to: SMF
        message: Nsmf_PDUSession_UpdateSMContext Request
        check: { n2SmInfoType: PDU_RES_REL_RSP }
    errata:
      - says: The N2 message is an "SM Resource Release Acknowledgement".
        modelled: It is PDU_RES_REL_RSP.
        why: That is its name in TS 29.502.
  - id: 21
    text: The SMF acknowledges.
    expect: { from: SMF, to: AMF, message: Nsmf_PDUSession_UpdateSMContext Response }
    errata:
      - says: Steps 21, 23 and 25 are answered with "204 OK".
        modelled: The status is 204 No Content.
        why: OK is the name of status 200.
  - id: 22
    text: The AMF would bring the UE's PDU SESSION RELEASE COMPLETE.
    misprint: Step 18 sends the UE no release command, so the UE has nothing to complete.
    errata:
      - says: The AMF sends a PDU Session Release Complete in steps 22 and 23.
        modelled: Neither step happens.
        why: TS 23.502 4.11.4.2, step 3, has the SMF leave out the N1 SM container.
  - id: 23
    text: The SMF would acknowledge it.
    misprint: It answers step 22, which does not happen.
  - id: 24
    when: compliance=15.6.0
    text: The SMF tells the AMF that the SM context is gone, and why, so that the AMF forgets the session and its EBIs.
    expect:
      from: SMF
      to: AMF
      message: Nsmf_PDUSession_SMContextStatusNotify Request
      check: { resourceStatus: RELEASED, cause: PDU_SESSION_HANDED_OVER }
  - id: 25
    when: compliance=15.6.0
    text: The AMF acknowledges.
    expect:
      from: AMF
      to: SMF
      message: Nsmf_PDUSession_SMContextStatusNotify Response
      check: { ":status": 204 }
  - id: 26
    text: The SMF gives the CHF the usage of step 17 with the triggers that closed it, and the new access.
    expect:
      from: SMF
      to: CHF
      message: Nchf_ConvergedCharging_Update Request
      with: { usedUnitContainer: present }
      check: { ratType: WLAN }
  - id: 27
    text: The CHF books the usage, and grants fresh quota.
    expect: { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Update Response }
  - id: 28
    only-if: a policy trigger was met or a bearer has failed
    text: The SMF tells the PCF how the handover ended. The rules of a bearer that failed are reported inactive.
    expect: { from: SMF, to: PCF, message: Npcf_SMPolicyControl_Update Request }
    errata:
      - says: The report is about failed QFIs, received from the AMF in the Create Bearer Response.
        modelled: It is about failed bearers, received from the ePDG.
        why: The ePDG sends that response, and S2b has bearers, not QoS flows.
  - id: 29
    only-if: a policy trigger was met or a bearer has failed
    text: The PCF answers with its decision, which here changes nothing.
    expect: { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
  - id: 30
    only-if: a policy trigger was met or a bearer has failed
    text: Any change in that decision would start a modification of the session.
    expect: { node: SMF, note: Policy decision }

presets:
  - id: status-notification
    title: Follow the June 2019 specification
    text: The SMF tells the AMF that the session was handed over, and the AMF forgets it.
    set: { compliance: 15.6.0 }
  - id: no-policy-trigger
    title: The PCF arms no trigger
    text: The PCF hears nothing of the handover, so there is no new rule and no request for quota.
    set: { policy-triggers: off }
  - id: voice-bearer-refused
    title: The ePDG refuses the voice bearer
    text: The session moves without its voice bearer, and the PCF is told that the rule is inactive.
    edit: [Create Bearer Response/Cause=73]
  - id: no-anchor
    title: The SMF left no FQDN with the UDM
    text: The HSS cannot name the anchor, so the ePDG refuses the handover and the session stays on NR.
    remove: ["preamble:Nudm_UECM_Registration Request/pgwFqdn"]
  - id: wrong-downlink-teid
    title: The UPF is given a wrong TEID for the ePDG
    text: Every message is accepted, yet no packet reaches the UE.
    edit: ["PFCP Session Modification Request#2/Create FAR#1/TEID=0x99"]

lesson:
  level: intermediate
  order: 3
  goal: How a PDU session leaves the 5G core, and who is told.
  tour:
    - title: A name for the other core
      message: preamble:Nudm_UECM_Registration Request
      ie: pgwFqdn
      watch: UDM/PGW-C by APN
      text: >-
        An ePDG cannot use an NF instance ID. So the SMF also leaves its name as a PGW-C, and the HSS serves
        that to the EPC for the APN.
    - title: The name comes back
      message: Server-Assignment-Answer
      ie: MIP-Home-Agent-Host
      text: >-
        What went in as JSON comes out as Diameter. The AMF is asked nothing, and does not know that the UE
        is leaving.
    - title: As if from LTE
      step: 3
      ie: HI
      watch: SMF/Legs
      text: >-
        Nothing in this request says that the session is in 5GS: the ePDG would send the same for a UE on
        LTE. Only the SMF sees that the other leg ends at a gNB.
    - title: One tunnel becomes two
      step: 12
      ie: Created PDR#1
      watch: SMF/Bearers and tunnels
      text: >-
        On N3 both QoS flows shared a tunnel. S2b has no QFI, so each bearer needs its own, and the UPF
        chooses a TEID for each.
    - title: A QoS flow becomes a bearer
      step: 14
      ie: Bearer Level QoS
      watch: ePDG/S2b bearers
      text: >-
        5QI 1 turns into QCI 1, and the filters of the QoS rule into a TFT. Both are made from the PCC rule,
        which has not changed.
    - title: TEIDs taken on trust
      step: 16
      ie: Create FAR#1
      watch: UPF/FARs
      text: >-
        Each new FAR has a TEID that the ePDG chose. No later message checks them: with a wrong one, every
        response would still say "accepted".
    - title: What the AMF is not told
      step: 21
      watch: AMF/PDU session routing
      text: >-
        The gNB is clear, and this was the SMF's last word to the AMF. Yet the AMF still lists the session
        with its EBIs, because this SMF follows a version of TS 23.502 that has no notification for the
        case.
    - title: The later version
      preset: status-notification
      step: 24
      ie: cause
      watch: AMF/PDU session routing
      text: >-
        With this notification the row goes, and the EBIs are free again. The status is RELEASED, but the
        cause shows that only the SM context has ended.
  exercises:
    - id: clear-nr
      kind: predict
      title: The downlink is on Wi-Fi
      text: The UPF has just confirmed the switch.
      after: { step: 17 }
      choices:
        - Delete Bearer Request
        - PDU SESSION RELEASE COMMAND
      hints: Who still holds resources for the session, and how does the SMF reach that node?
      explain: >-
        The source is a gNB, which the SMF reaches through the AMF. The transfer has an N2 container only: a
        release command would make the UE drop the session that it has just moved.
    - id: black-hole
      kind: repair
      title: Every message is accepted
      text: Both purposes pass, and no packet reaches the UE.
      preset: wrong-downlink-teid
      hints:
        - See on the map where the packet stops.
        - Compare the UPF's FARs with the ePDG's bearers.
      explain: >-
        The FAR must hold the TEID that the ePDG gave for the default bearer in its Create Session Request.
    - id: left-behind
      kind: find
      title: Something stays behind
      text: It may be the whole session, its voice bearer, or state in the old access.
      faults:
        - preamble:Nudm_UECM_Registration Request/pgwFqdn
        - Diameter-EAP-Answer#2/MIP6-Agent-Info
        - Create Bearer Request/LBI=9
        - Namf_Communication_N1N2MessageTransfer Request/pduSessionId=7
      hints:
        - "Find the first refusal: in IKEv2, GTP or HTTP."
        - If the ePDG asks no PGW, follow the PGW's name from the preamble through the HSS and the AAA server.
      explain: >-
        Each node knows the session by another name: the ePDG finds it by the PGW's FQDN and then by the
        LBI, and the AMF by the PDU session ID.
