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
