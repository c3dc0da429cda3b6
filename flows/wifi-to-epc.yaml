format: 1
id: wifi-to-epc
title: Wi-Fi to EPC, inside the SMF
group: Wi-Fi and LTE
order: 30
summary: >-
  A UE moves its IMS connection from Wi-Fi to LTE with a handover attach. The SMF+PGW-C prepares the LTE
  side at Create Session, but switches the downlink only at Modify Bearer, when the radio is ready.
source: { document: "Cisco SMF guide, Wi-Fi Handovers", clause: Table 4 }

parameters:
  pdn-type:
    about: The kind of address that the PDN connections have.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4
  second-connection:
    about: Whether the UE also has an internet connection on Wi-Fi, and what becomes of it.
    values: [none, moves, stays]
    default: none
  policy-triggers:
    about: Whether the PCF has asked to hear of a change of access.
    values: [on, off]
    default: on
  new-rating-group:
    about: Whether the PCF answers a change of access with a rule on a new rating group.
    values: [on, off]
    default: on

setup:
  nodes: [UE, eNB, ePDG, MME, S-GW, SMF, UPF, PCF, CHF, AAA, UDM]
  cells:
    - { name: LTE cell, access: eutra, state: serving }
    - { name: WLAN, access: wlan, state: serving }
  ue: { wlan: ePDG, prefer: [wlan, eutra] }
  pcf:
    armed: $policy-triggers
    new-rating-group: $new-rating-group
    rules: [{ id: voice, dnn: ims }]

preamble:
  - switch-on
  - connect: { dnn: ims, pdn-type: $pdn-type }
  - { when: second-connection=moves, connect: { dnn: internet, pdn-type: $pdn-type } }
  - { when: second-connection=stays, connect: { dnn: internet, pdn-type: $pdn-type } }

stimuli:
  - move: { to: eutra, dnns: [ims] }
  - { when: second-connection=moves, move: { to: eutra, dnns: [internet] } }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) The connection moves to LTE with its address and its Charging Id, and
      Wi-Fi is released.
    given: [1]
  - id: 2
    text: >-
      (Our own, not the source's.) The voice bearer is set up again on LTE.
    given: [1, 14]

steps:
  - id: 1
    phase: preamble
    text: >-
      The UE has a connection through the ePDG. It can use 5GS too, so it has given the connection a PDU
      session ID, and the anchor is a combined SMF+PGW-C.
    expect:
      from: ePDG
      to: SMF
      message: Create Session Request
      check: { PDU session ID: present }
  - id: 2
    purpose: 1
    text: >-
      The UE attaches over LTE. The request type "handover" is in the PDN request inside the attach; the
      APN follows once NAS is secure.
    expect:
      from: eNB
      to: MME
      message: [ATTACH REQUEST, PDN CONNECTIVITY REQUEST]
      check: { Request type: handover }
    errata:
      - says: Discovery of the 3GPP access is in section 4.8 of TS 23.401.
        modelled: It follows clause 4.8 of TS 23.402.
        why: That clause is on network discovery and selection. The one in TS 23.401 is on UTRAN and GERAN.
  - id: 3
    text: >-
      The MME authenticates the UE and fetches its subscription, which names the PGW of the connection on
      Wi-Fi. It sends the S-GW to that PGW, with the handover indication.
    expect:
      - { from: MME, to: UDM, message: Authentication-Information-Request }
      - { from: UDM, to: MME, message: Update-Location-Answer }
      - { node: MME, note: PGW selection }
      - { from: MME, to: S-GW, message: Create Session Request, check: { HI: true } }
  - id: 4
    text: >-
      The S-GW passes the request on. The SMF finds the session by IMSI and APN, and leaves its downlink
      on Wi-Fi. It does not register with the UDM, having done so when the session was made.
    expect:
      - { from: S-GW, to: SMF, message: Create Session Request, check: { HI: true, RAT Type: 6 } }
      - { node: SMF, note: Session found }
      - { node: SMF, note: UDM registration }
    errata:
      - says: The S-GW sets the handover indication if the PAA has an address.
        modelled: The MME sets it from the request type, and the S-GW relays it. The PAA is all zeros.
        why: Step 3 says so, as do steps 6 and 7 of TS 23.402 8.2.1.1. The rule about the PAA is the ePDG's.
      - says: The address is the one that the UE had on 3GPP access.
        modelled: It is the one that it had on Wi-Fi.
        why: Wi-Fi is the source in this flow.
      - says: The S-GW starts the policy modification.
        modelled: The SMF+PGW-C does.
        why: Step 5 has the SMF send it, and an S-GW has no link to the PCF.
  - id: 4a
    text: The SMF compares the new access with the triggers that the CHF has armed.
    expect: { node: SMF, note: Charging triggers }
    errata:
      - says: Steps 4a, 4b and 5 use the information of step 3.
        modelled: They use that of step 4.
        why: The message of step 3 ends at the S-GW.
      - says: The triggers, and the data in steps 7 and 9, are those of the EPC session.
        modelled: They are those of the Wi-Fi session.
        why: No EPC session exists before this handover.
  - id: 4b
    text: It does the same with the triggers that the PCF has armed.
    expect: { node: SMF, note: Policy triggers }
  - id: 5
    text: The SMF reports the new access to the PCF.
    only-if: a policy trigger is armed and detected
    expect: { from: SMF, to: PCF, message: Npcf_SMPolicyControl_Update Request }
  - id: 6
    text: The PCF answers with the PCC rules that change.
    only-if: the SMF has asked in step 5
    expect: { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
  - id: 7
    text: The SMF merges the decision into the rules that the session has.
    only-if: the PCF has answered in step 6
    expect: { node: SMF, note: Policy decision }
  - id: 8
    text: The SMF asks the CHF for quota for the new rating group.
    only-if: a new PCC rule has a new rating group
    expect: { from: SMF, to: CHF, message: Nchf_ConvergedCharging_Update Request }
  - id: 9
    text: The CHF grants it.
    only-if: the SMF has asked in step 8
    expect: { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Update Response }
  - id: 10
    text: The SMF turns the grant into usage reporting rules.
    only-if: the CHF has answered in step 9
    expect: { node: SMF, note: Quota }
  - id: 11
    text: The SMF gives the UPF the rules for LTE, beside those for Wi-Fi.
    expect: { from: SMF, to: UPF, message: PFCP Session Modification Request }
  - id: 12
    text: The UPF chooses its end of the uplink tunnel.
    expect: { from: UPF, to: SMF, message: PFCP Session Modification Response, check: { Created PDR: present } }
  - id: 13
    purpose: 1
    text: The SMF answers with the address and the Charging Id that the session had on Wi-Fi.
    expect:
      from: SMF
      to: S-GW
      message: Create Session Response
      check:
        PAA: same as preamble:Create Session Response/PAA
        Charging Id: same as preamble:Create Session Response/Charging Id
    errata:
      - says: The response has the PGW's S2b F-TEID and an APCO.
        modelled: It has the S5/S8 F-TEID and a PCO.
        why: S2b and the APCO belong to the ePDG's interface (TS 29.274 7.2.2).
  - id: 14
    purpose: 1
    text: >-
      The radio bearer is up, and the MME says so with the handover indication. That makes the S-GW pass
      the request on to the SMF.
    expect:
      - { from: MME, to: S-GW, message: Modify Bearer Request, check: { HI: true } }
      - { from: S-GW, to: SMF, message: Modify Bearer Request }
    errata:
      - says: It is a "Modification Bearer request", and nothing answers it.
        modelled: It is a Modify Bearer Request, and the response follows step 16.
        why: Steps 13 and 14 of TS 23.402 8.2.1.1 have both.
  - id: 15
    purpose: 1
    text: The SMF has the UPF drop the Wi-Fi tunnel and send the downlink to the S-GW. This is the switch.
    expect:
      - { node: SMF, note: Downlink switch }
      - { from: SMF, to: UPF, message: PFCP Session Modification Request }
  - id: 16
    text: The UPF confirms, and the SMF answers the S-GW.
    expect:
      - { from: UPF, to: SMF, message: PFCP Session Modification Response }
      - { from: SMF, to: S-GW, message: Modify Bearer Response }
  - id: 17
    purpose: 2
    text: The SMF asks for the dedicated bearers that the session's rules need on LTE.
    only-if: a PCC rule needs a dedicated bearer
    expect: { from: SMF, to: S-GW, message: Create Bearer Request }
    errata:
      - says: Steps 17 and 18 are a Create Session request from the SMF, and its response.
        modelled: They are a Create Bearer Request and its response.
        why: The session was created in steps 4 and 13, and step 20 acts on a Create Bearer response.
      - says: The request has the downlink tunnel.
        modelled: It has the uplink tunnel.
        why: The SMF knows only the UPF's end. The downlink end comes back in the response.
  - id: 18
    purpose: 2
    text: The response has each bearer's EBI and downlink tunnel, or the reason why it failed.
    only-if: the SMF has asked in step 17
    expect: { from: S-GW, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }
  - id: 19
    text: The ePDG sends a Create Bearer Response.
    misprint: it repeats step 18 with the wrong sender; the ePDG is the source, and was asked for no bearer
    errata:
      - says: The ePDG answers with the accepted EBIs.
        modelled: The S-GW does, in step 18.
        why: The request of step 17 went to the S-GW.
  - id: 20
    text: The SMF points the dedicated bearers' downlink at the S-GW, and removes the rules of any that failed.
    expect: { from: SMF, to: UPF, message: PFCP Session Modification Request }
    errata:
      - says: The request is for the Wi-Fi tunnel, and deletes the resources of the 4G tunnel.
        modelled: It is for the 4G tunnel.
        why: As printed it would undo the handover. Step 15 has removed the Wi-Fi tunnel.
  - id: 21
    text: The UPF confirms, and reports the usage so far.
    expect: { from: UPF, to: SMF, message: PFCP Session Modification Response }
  - id: 22
    text: The SMF reports that usage to the CHF, with the new access.
    only-if: a charging trigger is armed and detected
    expect: { from: SMF, to: CHF, message: Nchf_ConvergedCharging_Update Request }
    errata:
      - says: The usage report is the one received in step 8.
        modelled: It is the one of step 21.
        why: Step 8 is a request that the SMF sends.
  - id: 23
    text: The CHF renews the quota.
    only-if: the SMF has reported in step 22
    expect: { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Update Response }
  - id: 24
    purpose: 1
    text: The SMF releases the Wi-Fi side. Cause 10 says that the connection has moved and not ended.
    expect: { from: SMF, to: ePDG, message: Delete Bearer Request, check: { Cause: 10 } }
    errata:
      - says: Steps 24 and 25 are between the SMF and the S-GW.
        modelled: They are between the SMF and the ePDG.
        why: The source side is released (TS 23.402 8.6.1.1), and the S-GW is the target.
  - id: 25
    text: The ePDG confirms, and closes its tunnel to the UE.
    expect: { from: ePDG, to: SMF, message: Delete Bearer Response }
  - id: 26
    text: The SMF tells the PCF that the handover is complete, and which rules have failed, if any.
    only-if: a policy trigger was detected, or a rule has failed
    expect:
      - { from: SMF, to: PCF, message: Npcf_SMPolicyControl_Update Request }
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
    errata:
      - says: The policy update goes to the UPF.
        modelled: It goes to the PCF.
        why: The PCF answers it in the same step.
      - says: The failed rules come from a list of QFIs that the AMF gave.
        modelled: They come from the failed bearers in the S-GW's Create Bearer Response.
        why: No AMF takes part in this flow.

presets:
  - id: no-handover-indication
    title: No handover indication in Modify Bearer
    text: The S-GW has no reason to tell the SMF, so the downlink never moves to LTE.
    edit: Modify Bearer Request/HI=0
  - id: no-policy-trigger
    title: The PCF has no trigger armed
    text: The SMF leaves out the policy update, and with it the request for quota.
    set: { policy-triggers: off }
  - id: no-new-rating-group
    title: The PCF sends no new rating group
    text: The policy is updated, but no quota has to be asked for.
    set: { new-rating-group: off }
  - id: bad-tft
    title: A TFT that the UE cannot accept
    text: The UE rejects the dedicated bearer with cause 41, and the SMF reports its rule to the PCF.
    edit: Create Bearer Request/TFT operation code=3
  - id: pgw-forgotten
    title: The HSS names another PGW
    text: The MME cannot reach the anchor, so the attach fails and the connection stays on Wi-Fi.
    edit: Update-Location-Answer/MIP-Home-Agent-Host=pgw2.example.org
  - id: one-of-two
    title: Only one of two connections moves
    text: The IMS connection goes to LTE, and the internet connection stays on Wi-Fi.
    set: { second-connection: stays }

lesson:
  level: basic
  order: 4
  goal: What the SMF does with policy, charging and the UPF between Create Session and Modify Bearer.
  tour:
    - title: A handover attach
      step: 2
      ie: Request type
      text: >-
        The attach type is an ordinary one; the word "handover" is one level down, in the ESM container. The
        UE keeps using Wi-Fi all through the authentication that follows.
    - title: Which connection?
      message: ESM INFORMATION RESPONSE
      to: MME
      ie: Access point name
      text: >-
        The APN was held back until NAS could be ciphered. The MME needs it to pick, from the subscription,
        the PGW that has the connection.
    - title: The PCF hears only what it asked for
      step: 5
      ie: repPolicyCtrlReqTriggers
      watch: SMF/Triggers
      text: >-
        When the session began, the PCF armed some triggers. The SMF reports those that this move has met: a
        change of access type and of RAT. Its table shows both lists.
    - title: Quota before traffic
      step: 8
      ie: requestedUnit
      watch: CHF/Rating groups
      text: >-
        The PCF has answered with a rule on a rating group that the session did not have. This request asks
        for units and reports none. A second one, after the switch, will report.
    - title: Two sets of rules
      step: 11
      ie: Create PDR#4/Precedence
      watch: UPF/PDRs
      text: >-
        The UPF now holds PDRs for both accesses. The new downlink ones have a higher precedence value,
        which is a lower priority, so Wi-Fi still wins.
    - title: Make before break
      step: 15
      message: PFCP Session Modification Request
      ie: Update FAR
      watch: UPF/FARs
      text: >-
        Only now, with the radio bearer up, does the downlink FAR get the S-GW's tunnel. Had the attach
        failed at any point before, the downlink would never have left Wi-Fi.
    - title: Bearers are rebuilt, not moved
      step: 17
      ie: Bearer Contexts
      text: >-
        Create Session brought only the default bearer. The voice bearer is made anew from its PCC rule. Its
        EBI is 0 until the MME assigns one.
    - title: Closing the count
      step: 22
      ie: triggers
      watch: CHF/Rating groups
      text: >-
        The CHF armed a trigger for a change of RAT, so each rating group's usage is closed and reported.
        The chargingId has not changed: it is one charging session with two periods.
  exercises:
    - id: no-trigger
      kind: predict
      title: A PCF that has not asked
      text: The PCF has armed no trigger. The SMF has just received the Create Session Request.
      preset: no-policy-trigger
      after: { step: 4, message: Create Session Request }
      choices:
        - Npcf_SMPolicyControl_Update Request
      hints: With no new rule, is there anything to ask the CHF for? What does the S-GW need in the response?
      explain: >-
        The SMF skips the PCF and the CHF. It cannot answer yet, since the response must hold the UPF's end
        of the uplink tunnel.
    - id: voice-bearer
      kind: repair
      title: The connection moves, and the voice bearer does not
      text: The UE turns the dedicated bearer down.
      preset: bad-tft
      hints: Read the ESM cause in the UE's reject. What does a bearer that does not exist yet have to add filters to?
      explain: >-
        A new bearer needs the operation "Create new TFT". The S-GW and the MME pass the TFT on unread, so
        the UE is the first to object.
    - id: not-on-lte
      kind: find
      title: The downlink never reaches the UE on LTE
      faults:
        - Modify Bearer Request/HI=0
        - Update-Location-Answer/MIP-Home-Agent-Host=pgw2.example.org
        - ESM INFORMATION RESPONSE/Access point name=internet
        - Modify Bearer Request/S1 eNodeB F-TEID=0x99
      hints:
        - Did the SMF get a Create Session Request? Did it get a Modify Bearer Request?
        - If it got neither, ask why the MME found no PGW. If it got both, follow the packet on the map.
      explain: >-
        The two requests that reach the SMF divide this handover into finding the anchor, preparing, and
        switching. Which of them arrived tells you where to look.
