format: 1
id: lte-to-wifi-tft
title: LTE to Wi-Fi with many packet filters
group: Wi-Fi and LTE
order: 60
summary: >-
  In a conference call the voice bearer has more packet filters than this SMF puts into one message.
  So it makes the bearer on Wi-Fi with four, and adds the rest before the downlink moves.
source: { document: "Cisco SMF guide, Wi-Fi Handovers", clause: Table 7 }

parameters:
  filters:
    about: How many packet filters the dedicated bearer has.
    min: 1
    max: 16
    default: 8
  tft-split:
    about: Whether the SMF spreads the filters over several messages. Off, it has the defect that the guide describes.
    values: [on, off]
    default: on
  rule-report:
    about: Whether the PCF asks to hear of rules that lose their bearer.
    values: [on, off]
    default: on
  pdn-type:
    about: The kind of address that the connection has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, eNB, ePDG, MME, S-GW, SMF, UPF, PCF, CHF, AAA, UDM]
  cells:
    - { name: Cell A, access: eutra, state: serving }
    - { name: WLAN Cell 27, access: wlan, state: off }
  smf: { tft-split: $tft-split }
  pcf:
    release-report: $rule-report
    new-rating-group: off
    rules:
      - { id: conference, dnn: ims, filters: $filters, on-push: on }

preamble:
  - switch-on
  - connect: { dnn: ims, pdn-type: $pdn-type }
  - policy: { dnn: ims, install: [conference] }

stimuli:
  - cells: { WLAN Cell 27: serving }
  - move: { to: wlan }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) The connection moves to Wi-Fi with its address, and the ePDG accepts each
      part of the TFT before the downlink moves.
    given: [1]

errata:
  - says: The heading is "Non-3GPP Untrusted LTE to WiFi Handover".
    modelled: The handover is from LTE to untrusted Wi-Fi.
    why: Wi-Fi is the untrusted non-3GPP access, and LTE is 3GPP's own.
  - says: A bearer has 4, 8 or 16 "TFTs".
    modelled: It has one TFT, with that many packet filters.
    why: A bearer context has one TFT IE (TS 29.274 7.2.3), and the guide calls them filters elsewhere.
  - says: A request without a TFT is rejected with "Mandatory IE Incorrect" and "TFT Semantic Errors".
    modelled: The ePDG answers Mandatory IE missing (70), and names the TFT as the offending IE.
    why: Those are two causes, 69 and 74, and both are for an IE that is there (TS 29.274 7.7.6).

steps:
  - id: 1
    phase: preamble
    text: >-
      The UE is on LTE with a default bearer. The PCF pushes the rules of the call, four filters at a time,
      and they all come to share one dedicated bearer.
    expect:
      - { from: UE, to: eNB, message: ATTACH COMPLETE }
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_UpdateNotify Request }
      - { from: SMF, to: S-GW, message: Create Bearer Request }
      - { from: S-GW, to: SMF, message: Create Bearer Response }
      - { when: filters>4, from: SMF, to: S-GW, message: Update Bearer Request }
  - id: 2
    purpose: 1
    text: The UE asks the ePDG for its old address, so the Create Session Request has the handover indication.
    expect:
      - { from: UE, to: ePDG, message: IKE_AUTH request, check: { CFG Type: CFG_REQUEST } }
      - { from: ePDG, to: SMF, message: Create Session Request, check: { Handover Indication: 1 } }
  - id: 3
    purpose: 1
    text: The default bearer is on Wi-Fi, with the same address.
    expect:
      from: SMF
      to: ePDG
      message: Create Session Response
      check:
        PAA: same as preamble:Create Session Response/PAA
  - id: 4
    purpose: 1
    text: The dedicated bearer is asked for with a new TFT of at most four packet filters.
    expect:
      from: SMF
      to: ePDG
      message: Create Bearer Request
      check: { TFT operation code: Create new TFT }
    errata:
      - says: 256 bytes hold four filters, so no more can be sent.
        modelled: Four is this SMF's own limit.
        why: The standard limits the TFT's length, and a TFT of that length can hold more than four small filters.
  - id: 5
    purpose: 1
    text: The ePDG accepts, and the SMF adds the filters that are left.
    expect:
      - { from: ePDG, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }
      - when: filters>4
        from: SMF
        to: ePDG
        message: Update Bearer Request
        check: { TFT operation code: Add packet filters to existing TFT }
        text: Up to four more.
      - { when: filters>8, from: ePDG, to: SMF, message: Update Bearer Response }
      - { when: filters>8, from: SMF, to: ePDG, message: Update Bearer Request, text: From filter 9 on. }
      - { when: filters>12, from: ePDG, to: SMF, message: Update Bearer Response }
      - { when: filters>12, from: SMF, to: ePDG, message: Update Bearer Request, text: From filter 13 on. }
    errata:
      - says: One Update Bearer Request has the remaining filters, though the text speaks of up to 16.
        modelled: Each request has at most four, and waits for the response to the one before.
        why: The guide gives the same limit for Create Bearer and Update Bearer.
  - id: 6
    purpose: 1
    text: Only when the ePDG has every filter does the SMF point the UPF's downlink at the new bearer.
    expect:
      - { when: filters>4, from: ePDG, to: SMF, message: Update Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }
      - { node: SMF, note: Downlink switch }
      - { from: SMF, to: UPF, message: PFCP Session Modification Request }
      - { from: UPF, to: SMF, message: PFCP Session Modification Response }
  - id: 7
    only-if: the ePDG refuses the Create Bearer Request or an Update Bearer Request
    thread: failure
    text: >-
      A bearer with only some of its filters would send packets the wrong way, so the SMF deletes it. The
      PCF hears that its rules are inactive, if it has asked to.
    expect:
      - { node: SMF, note: Failed bearers }
      - { from: SMF, to: ePDG, message: Delete Bearer Request, optional: true }
      - from: SMF
        to: PCF
        message: Npcf_SMPolicyControl_Update Request
        with: { ruleStatus: INACTIVE }
        optional: true

presets:
  - id: no-split
    title: The defect
    text: >-
      The SMF cannot fit the filters into one TFT and sends none. The ePDG rejects the request, and the SMF
      cleans nothing up.
    set: { tft-split: off }
  - id: sixteen-filters
    title: Sixteen packet filters
    text: One Create Bearer Request and three Update Bearer Requests, each with four filters.
    set: { filters: 16 }
  - id: create-fails
    title: Create Bearer fails
    text: The bearer is given up before any Update Bearer Request, and its rules are reported inactive.
    edit: Create Bearer Response/Cause=73
  - id: update-fails
    title: Update Bearer fails
    text: >-
      The second TFT tells the ePDG to delete the first, which a dedicated bearer cannot be without. The
      ePDG refuses, and the SMF deletes the bearer and reports its rules inactive.
    edit: Update Bearer Request/TFT operation code=Delete existing TFT
  - id: unreported-failure
    title: A failure that the PCF has not asked about
    text: The bearer is deleted all the same. No rule report is sent, so the PCF still takes its rules to be active.
    set: { rule-report: off }
    edit: Update Bearer Response/Cause=73

lesson:
  level: intermediate
  order: 1
  goal: How a TFT is built up over several requests, and what must happen when one of them fails.
  tour:
    - title: Where the filters come from
      message: preamble:Npcf_SMPolicyControl_UpdateNotify Request
      ie: pccRules
      watch: SMF/PCC rules
      text: >-
        Each party of the conference needs a packet filter. The rules have the same QoS class and ARP, so
        the SMF binds them to one bearer, and a bearer has only one TFT.
    - title: No filters travel with the UE
      step: 2
      message: Create Session Request
      ie: Bearer Contexts to be created
      text: >-
        Only the default bearer is in this request. The ePDG gets nothing from the MME, so the SMF has to
        tell it every filter again.
    - title: The first four
      step: 4
      ie: TFT
      watch: ePDG/S2b bearers
      text: >-
        The ePDG needs the filters to sort the uplink, which all comes out of one child SA. Note the
        identifiers, 0 to 3. Four to a request is this SMF's limit, not the standard's.
    - title: Add, do not create
      step: 5
      message: Update Bearer Request
      ie: TFT operation code
      watch: ePDG/S2b bearers
      text: >-
        The operation code decides what becomes of the first four: "Create new TFT" here would replace them.
        The identifiers go on from 4, and the ePDG lists all eight.
    - title: The downlink has waited
      step: 6
      message: PFCP Session Modification Request
      ie: Create PDR#2
      watch: UPF/PDRs
      text: >-
        The UPF never sees a TFT: it has the same filters as PDRs. They stayed on the
        LTE tunnel until both ends of the new bearer agreed.
    - title: The defect, as a capture shows it
      preset: no-split
      message: Create Bearer Response
      ie: Cause
      text: >-
        Without the split, the SMF sent no TFT at all. The cause names the offending IE, which is the
        quickest way to the fault. The handover itself goes on, so the call loses only its bearer.
    - title: Half a TFT is worse than none
      preset: update-fails
      message: Delete Bearer Request
      to: ePDG
      watch: ePDG/S2b bearers
      text: >-
        In this run the update was refused. The request has an EBI and no LBI, so it deletes one bearer and
        not the connection.
  exercises:
    - id: after-create
      kind: predict
      title: The dedicated bearer is accepted
      text: >-
        The bearer has eight packet filters on LTE. The ePDG has just answered the Create Bearer Request.
      after: { step: 5, message: Create Bearer Response }
      choices:
        - PFCP Session Modification Request
        - Modify Bearer Request
      hints: How many filters did the request hold?
      explain: The SMF completes the TFT before it moves the downlink.
    - id: after-refusal
      kind: predict
      title: The update is refused
      text: The ePDG has just answered the Update Bearer Request with an error.
      preset: update-fails
      after: { message: Update Bearer Response }
      choices:
        - Update Bearer Request
      hints: What does the ePDG hold at this point, and is it of any use?
      explain: >-
        The ePDG has a bearer with half of its filters. The SMF deletes that, and then completes the
        handover with the default bearer.
    - id: same-identifier
      kind: repair
      title: Syntactic errors in packet filters
      text: The ePDG refuses the second part of the TFT with cause 77.
      edit: Update Bearer Request/Packet filter#2/Packet filter identifier=4
      hints: Open the four filters, and compare them with each other.
      explain: >-
        Two filters of one request may not have the same identifier. Any that the TFT does not use yet will
        do.
    - id: bearer-lost
      kind: find
      title: The conference loses its bearer
      text: The connection reaches Wi-Fi, with only its default bearer.
      faults:
        - Create Bearer Request/TFT operation code=3
        - Create Bearer Request/TFT
        - Update Bearer Request/TFT operation code=Delete existing TFT
      hints: Which of the two requests was refused, and with which cause?
      explain: A dedicated bearer must be created with a new TFT, and may never be left without one.
