format: 1
id: epc-to-wifi
title: LTE to Wi-Fi (ePDG)
group: Wi-Fi and LTE
order: 40
summary: >-
  An IMS connection with a voice bearer moves from LTE to Wi-Fi through an ePDG. The UE asks for its old
  address inside IKEv2, the SMF+PGW-C rebuilds the bearers on S2b, and LTE is released behind it.
source: { document: "Cisco SMF guide, Wi-Fi Handovers", clause: Table 3 }

parameters:
  pdn-type:
    about: The kind of address that the connection has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4
  connections:
    about: The PDN connections. With one, only IMS; else internet too, which stays on LTE or moves after it.
    values: [one, one-of-two, both]
    default: one
  policy-triggers:
    about: Whether the PCF asks to hear of a change of access.
    values: [on, off]
    default: on
  new-rating-group:
    about: Whether the PCF answers that change with a rule on a new rating group.
    values: [on, off]
    default: on

setup:
  nodes: [UE, eNB, ePDG, MME, S-GW, SMF, UPF, PCF, CHF, AAA, UDM]
  cells:
    - { name: Cell A, access: eutra, state: serving }
    - { name: WLAN Cell 27, access: wlan, state: off }
  pcf:
    armed: $policy-triggers
    new-rating-group: $new-rating-group
    rules:
      - { id: voice, dnn: ims }

preamble:
  - switch-on
  - connect: { dnn: ims, pdn-type: $pdn-type }
  - { when: connections!=one, connect: { dnn: internet, pdn-type: $pdn-type } }

stimuli:
  - cells: { WLAN Cell 27: serving }
  - move: { to: wlan, dnns: [ims] }
  - { when: connections=both, move: { to: wlan, dnns: [internet] } }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) The connection moves to Wi-Fi with its address and its Charging Id, and
      LTE is released.
    given: [1]
  - id: 2
    text: >-
      (Our own, not the source's.) The voice bearer is set up again on Wi-Fi.
    given: [1, 3]

steps:
  - id: 1
    phase: preamble
    text: >-
      The UE attaches over LTE. As the session is set up, the PCF and the CHF name the events that they
      want to hear of, and the MME leaves the PGW's name with the HSS.
    expect:
      - { from: UE, to: eNB, message: ATTACH REQUEST }
      - { from: S-GW, to: SMF, message: Create Session Request }
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Create Response }
      - { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Create Response }
      - { from: UE, to: eNB, message: ATTACH COMPLETE }
  - id: 2
    purpose: 1
    text: >-
      The UE opens an IKE SA with the ePDG and is authenticated with EAP-AKA. Its CFG_REQUEST holds the
      address that it has on LTE: nothing else tells a handover from a new connection.
    expect:
      - { from: UE, to: ePDG, message: IKE_SA_INIT request, text: The two ends agree on keys. }
      - { from: ePDG, to: UE, message: IKE_SA_INIT response }
      - from: UE
        to: ePDG
        message: IKE_AUTH request
        check: { CFG Type: CFG_REQUEST, IDr: ims }
        text: IDi is the UE's NAI and IDr the APN. With no AUTH payload, it asks for EAP.
      - { from: ePDG, to: AAA, message: [Diameter-EAP-Request, EAP-Response/Identity] }
      - { from: AAA, to: UDM, message: Multimedia-Auth-Request, text: The AAA server fetches a vector. }
      - { from: UDM, to: AAA, message: Multimedia-Auth-Answer }
      - { from: AAA, to: ePDG, message: [Diameter-EAP-Answer, EAP-Request/AKA-Challenge] }
      - { from: ePDG, to: UE, message: [IKE_AUTH response, EAP-Request/AKA-Challenge] }
      - { from: UE, to: ePDG, message: [IKE_AUTH request, EAP-Response/AKA-Challenge] }
      - { from: ePDG, to: AAA, message: [Diameter-EAP-Request, EAP-Response/AKA-Challenge] }
      - { from: AAA, to: UDM, message: Server-Assignment-Request, text: The AAA server has found RES right and registers the user. }
      - from: UDM
        to: AAA
        message: Server-Assignment-Answer
        check: { MIP-Home-Agent-Host: present }
        text: The profile names the PGW that holds the connection, so the ePDG will choose the same one.
      - { from: AAA, to: ePDG, message: [Diameter-EAP-Answer, EAP-Success], text: The ePDG gets the MSK. }
      - { from: ePDG, to: UE, message: [IKE_AUTH response, EAP-Success] }
      - from: UE
        to: ePDG
        message: IKE_AUTH request
        with: { AUTH: present }
        text: The UE proves that it has the MSK too. The response waits for the PGW.
    errata:
      - says: IKE_AUTH begins when the tunnel is up and the UE has been authenticated.
        modelled: Authentication runs inside IKE_AUTH, and the tunnel is complete only after step 13.
        why: The last IKE_AUTH response carries the address that the Create Session Response gives (TS 23.402 8.6.2.1).
  - id: 3
    purpose: 1
    text: >-
      The ePDG asks for a session on S2b. It copies the UE's address into the PAA and sets the handover
      indication, so the SMF+PGW-C looks for the session that exists.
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
  - id: 4a
    text: The SMF registers its FQDN with the UDM. It did not do so while the session was on LTE.
    expect:
      - { node: SMF, note: UDM registration }
      - { from: SMF, to: UDM, message: Nudm_UECM_Registration Request, check: { pgwFqdn: present } }
      - { from: UDM, to: SMF, message: Nudm_UECM_Registration Response }
  - id: 4b
    text: The SMF compares the new access with the old, to see which of the CHF's triggers are met.
    expect: { node: SMF, note: Charging triggers }
  - id: 4c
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
    errata:
      - says: The policy triggers are those of step 4b.
        modelled: They are those of step 4c.
        why: Step 4b detects the charging triggers.
  - id: 6
    only-if: a policy trigger is met
    text: The PCF may answer with new or changed PCC rules for the new access.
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
    text: The SMF has the UPF open an uplink tunnel for each Wi-Fi bearer. The downlink stays on LTE.
    expect: { from: SMF, to: UPF, message: PFCP Session Modification Request, check: { Create PDR: present } }
  - id: 12
    text: The UPF answers with the F-TEIDs that it has chosen.
    expect: { from: UPF, to: SMF, message: PFCP Session Modification Response, check: { Created PDR: present } }
  - id: 13
    purpose: 1
    text: >-
      The default bearer is accepted, with the old address and the old Charging Id. The ePDG can now end
      IKE_AUTH and give the UE its Child SA.
    expect:
      - from: SMF
        to: ePDG
        message: Create Session Response
        check:
          PAA: same as preamble:Create Session Response/PAA
          Charging Id: same as preamble:Create Session Response/Charging Id
    errata:
      - says: The response goes to the S-GW.
        modelled: It goes to the ePDG.
        why: The ePDG sent the request in step 3, and the response has an S2b F-TEID.
  - id: 14
    purpose: 2
    text: The voice bearer is made again on S2b, with its TFT and the UPF's end of its tunnel.
    expect: { from: SMF, to: ePDG, message: Create Bearer Request, check: { TFT: present } }
    errata:
      - says: The request goes to the S-GW, and the response in step 15 comes from it.
        modelled: Both pass between the SMF and the ePDG.
        why: The new bearer is on Wi-Fi, and Table 7 has the ePDG in the same steps.
      - says: The request has the downlink tunnel.
        modelled: It has the uplink tunnel.
        why: The downlink ends at the ePDG, and step 16 takes it from the response.
  - id: 15
    purpose: 2
    text: >-
      The ePDG gives the bearer an EBI and a downlink tunnel. The UE hears nothing: all bearers share its
      one Child SA, and the ePDG sorts the uplink by the TFT.
    expect:
      - from: ePDG
        to: UE
        message: IKE_AUTH response
        check: { CFG Type: CFG_REPLY }
        text: First the ePDG acts on step 13, and gives the UE its address and its Child SA.
      - { from: ePDG, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }
  - id: 16
    purpose: 1
    text: >-
      The downlink moves to Wi-Fi here, with no Modify Bearer Request to wait for. The rules for LTE are
      removed, and so are those of any bearer that failed.
    expect:
      - { node: SMF, note: Downlink switch }
      - { from: SMF, to: UPF, message: PFCP Session Modification Request, check: { Remove PDR: present } }
  - id: 17
    text: The UPF reports what was used up to the switch.
    expect: { from: UPF, to: SMF, message: PFCP Session Modification Response }
  - id: 18
    purpose: 1
    text: The LTE side is released. The cause tells the MME that the UE has moved, and need not be told.
    expect: { from: SMF, to: S-GW, message: Delete Bearer Request, check: { Cause: 4 } }
  - id: 19
    text: The S-GW confirms, once the MME has.
    expect: { from: S-GW, to: SMF, message: Delete Bearer Response }
  - id: 20
    text: The SMF closes the count for LTE, and tells the CHF of the new access.
    expect:
      from: SMF
      to: CHF
      message: Nchf_ConvergedCharging_Update Request
      check: { usedUnitContainer: present }
    errata:
      - says: The usage report is that of step 8.
        modelled: It is that of step 17.
        why: Step 8 is a request for quota, and has no report.
  - id: 21
    text: The CHF debits the usage and grants new quota.
    expect: { from: CHF, to: SMF, message: Nchf_ConvergedCharging_Update Response }
  - id: 22
    only-if: a policy trigger was met or a rule has failed
    text: The PCF is told that the handover is over, and of any rule whose bearer could not be made.
    expect:
      - { from: SMF, to: PCF, message: Npcf_SMPolicyControl_Update Request }
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_Update Response }
      - { node: SMF, note: Policy decision, optional: true }
    errata:
      - says: The request goes to the UPF.
        modelled: It goes to the PCF.
        why: The PCF answers it in the same step.
      - says: It reports failed QFIs that the AMF gave in the Create Bearer Response.
        modelled: It reports the rules of the bearers that the ePDG refused.
        why: There is no AMF in this flow, and S2b knows bearers, not QoS flows.

presets:
  - id: no-address
    title: No address in CFG_REQUEST
    text: >-
      Without the old address the ePDG sets no handover indication. The UE gets a new connection and a
      new address.
    remove: IKE_AUTH request/INTERNAL_IP4_ADDRESS
  - id: bearer-refused
    title: The voice bearer is refused
    text: >-
      The ePDG has no resources. The handover goes on with the default bearer, the UPF loses the voice
      rules, and the PCF gets a rule report.
    edit: Create Bearer Response/Cause=73
  - id: wrong-res
    title: A wrong RES
    text: EAP-AKA fails at the AAA server. No session is asked for, and the connection stays on LTE.
    edit: EAP-Response/AKA-Challenge/AT_RES=0x0000000000000000
  - id: unsubscribed-apn
    title: An APN that is not subscribed
    text: The UE is authenticated but not authorized, and the ePDG tells it NO_APN_SUBSCRIPTION.
    edit: IKE_AUTH request/IDr=unknown
  - id: lost-challenge
    title: The challenge is lost
    text: The UE repeats its request after 2 s, and the ePDG repeats its response without asking the AAA again.
    drop: IKE_AUTH response

lesson:
  level: basic
  order: 5
  goal: How a handover is asked for without NAS, and why the way to Wi-Fi has no Modify Bearer.
  tour:
    - title: The address is the request
      message: IKE_AUTH request
      ie: INTERNAL_IP4_ADDRESS
      text: >-
        For a new connection this attribute is empty. Filled in, it does the work of the request type
        "handover". IDr names the APN, and each APN would need an IKE SA of its own.
    - title: The same USIM, another messenger
      message: EAP-Request/AKA-Challenge
      to: UE
      ie: AT_AUTN
      text: >-
        RAND and AUTN make the same kind of challenge as an MME's, here wrapped in EAP. The AAA server plays
        the MME's part and checks the answer; the ePDG only relays.
    - title: Two things that the ePDG needs
      message: Diameter-EAP-Answer#2
      ie: MIP6-Agent-Info
      text: >-
        With EAP-Success come the MSK, to check the UE's AUTH payload, and the name of the PGW. The MME
        stored that name in the HSS when the connection was made on LTE.
    - title: All in one request
      step: 3
      ie: S2b-U ePDG F-TEID
      watch: SMF/Legs
      text: >-
        The ePDG can give its downlink TEID at once, since it has no radio bearer to wait for. That is why
        no Modify Bearer Request will follow. The UE's IKE_AUTH request is still unanswered.
    - title: The tunnel is complete
      step: 15
      message: IKE_AUTH response
      ie: INTERNAL_IP4_ADDRESS
      watch: UE/Sessions
      text: >-
        The reply has the address that was asked for, and the UE sends over Wi-Fi from here on. It has no
        connection left on LTE, so it counts itself detached there, without a message.
    - title: Bearers end at the ePDG
      step: 15
      message: Create Bearer Response
      ie: Bearer Contexts
      watch: ePDG/S2b bearers
      text: >-
        Two bearers, each with its own pair of TEIDs, face the PGW. Towards this UE there is one child SA
        for both, so a capture taken on the WLAN shows no sign of the voice bearer.
    - title: The switch
      step: 16
      message: PFCP Session Modification Request
      ie: Create FAR#1
      watch: UPF/FARs
      text: >-
        Both FARs for the downlink point at the ePDG in one go. This SMF waited for the dedicated bearer, so
        that speech has its own tunnel from the first packet.
    - title: A silent detach
      message: Delete Bearer Request#2
      ie: Cause
      watch: MME/PDN connections
      text: >-
        An MME that loses a UE's last connection would normally send DETACH REQUEST. Cause 4 has it detach
        the UE without NAS signalling, and only release the radio connection.
  exercises:
    - id: last-auth
      kind: predict
      title: The UE has proved its key
      text: EAP has succeeded, and the ePDG has just received the IKE_AUTH request with the AUTH payload.
      after: { message: IKE_AUTH request#3 }
      choices:
        - IKE_AUTH response
      hints: The last IKE_AUTH response must hold an address. Whose is it to give?
      explain: >-
        The ePDG leaves the request unanswered until the PGW has confirmed the address. A slow PGW therefore
        shows up as IKEv2 retransmissions.
    - id: wrong-address
      kind: repair
      title: Authenticated, and still refused
      text: EAP succeeds, but the tunnel is refused with INTERNAL_ADDRESS_FAILURE.
      edit: IKE_AUTH request/INTERNAL_IP4_ADDRESS=10.45.0.77
      hints: Compare the PAA in the Create Session Request with the SMF's table of sessions.
      explain: >-
        The ePDG copies the UE's address into the PAA. If the connection has another, there is nothing to
        hand over. An empty attribute would bring a tunnel, but with a new address.
    - id: no-handover
      kind: find
      title: The move to Wi-Fi goes wrong
      faults:
        - IKE_AUTH request/IDr=unknown
        - Diameter-EAP-Answer#2/EAP-Master-Session-Key=0x0000000000000000000000000000000000000000000000000000000000000000
        - Create Session Request/HI=0
        - Delete Bearer Request/Cause=8
      hints:
        - If the UE is refused, read the notification in the last IKE_AUTH response.
        - If it gets its tunnel, check the address, and how LTE was cleared.
      explain: >-
        The AAA server decides on the APN, the ePDG on the key, and the PGW on the address. The cause in
        Delete Bearer Request then decides whether the MME takes the loss for a handover.
