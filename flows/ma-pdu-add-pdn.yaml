format: 1
id: ma-pdu-add-pdn
title: MA PDU session gains a leg in EPC
group: Multi-access
order: 150
summary: >-
  A UE opens a multi-access PDU session over Wi-Fi and the 5G core. When it finds an LTE cell, it attaches
  with request type "handover" and an ATSSS request, so the PDN connection becomes the session's second
  leg. Keep both legs up to see the steering mode share out the packets.
source: { document: TS 38.523-1, clause: 10.5.1.2, test-case: true }

parameters:
  wifi:
    about: Whether Wi-Fi is lost before the LTE cell appears, as in the test case, or both legs stay up.
    values: [lost, kept]
    default: lost
  steering:
    about: The steering mode that the operator wants.
    values: [active-standby, smallest-delay, load-balancing, priority]
    default: active-standby
  prefer:
    about: The active access, or the one with the high priority.
    values: [3gpp, non-3gpp]
    default: non-3gpp
  percent-3gpp:
    about: The share of 3GPP access in load balancing.
    values: [0, 30, 50, 70, 100]
    default: 50
  congested:
    about: The access that the UE and the UPF find congested. Only the mode "priority" heeds it.
    values: [none, 3gpp, non-3gpp]
    default: none
  policy-from:
    about: Whether the steering comes in the PCF's rules, or from the SMF's own configuration.
    values: [pcf, smf]
    default: pcf
  capability:
    about: The UE's ATSSS-ST. 1 is ATSSS-LL alone; 2, 4 and 6 have ATSSS-LL with only active-standby.
    min: 1
    max: 7
    default: 1
  dnn-multipath:
    about: Which of MPTCP and MPQUIC the SMF allows for the DNN.
    values: [both, mptcp, mpquic, neither]
    default: both
  dnn-low-layer:
    about: The modes of ATSSS-LL that the SMF allows for the DNN. "With RTT" needs no PMF to measure delay.
    values: [any-mode, any-mode-with-rtt, active-standby]
    default: any-mode
  network-atsss:
    about: Whether the AMF tells the UE that the network supports ATSSS.
    values: [on, off]
    default: on
  pdn-type:
    about: The kind of address that the session has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, eNB, N3IWF, AMF, MME, S-GW, SMF, UPF, PCF, UDM]
  cells:
    - { name: WLAN Cell 27, access: wlan, state: serving }
    - { name: E-UTRA Cell 1, access: eutra, state: off }
  ue: { wlan: N3IWF, atsss: $capability, congested: $congested }
  upf: { congested: $congested }
  amf: { atsss: $network-atsss }
  smf:
    multi-access:
      internet:
        multipath: $dnn-multipath
        low-layer: $dnn-low-layer
        steering:
          $policy-from:
            smf: { mode: $steering, prefer: $prefer, percent-3gpp: $percent-3gpp }
            pcf: {}
  pcf:
    $policy-from:
      pcf: { steering: { mode: $steering, prefer: $prefer, percent-3gpp: $percent-3gpp } }
      smf: {}

preamble:
  - switch-on

stimuli:
  - connect: { dnn: internet, pdn-type: $pdn-type, multi-access: true }
  - { when: wifi=lost, inactivity: N3IWF }
  - cells:
      E-UTRA Cell 1: serving
      WLAN Cell 27: { $wifi: { lost: non-suitable, kept: serving } }

purposes:
  - id: 1
    text: >-
      A UE that asks for an MA PDU session over Wi-Fi puts the ATSSS request in the extended protocol
      configuration options, to say that a PDN connection can be one of the session's legs.
    given: [P]
  - id: 2
    text: >-
      When it then finds an E-UTRA cell, it asks for that PDN connection with request type "handover",
      the ATSSS request and the session's ID.
    given: [P, 3, 5, 6-8]

errata:
  - says: The requirements are those of Release 17.
    modelled: The UE may have any of the values 1 to 7, and the SMF knows MPQUIC.
    why: Values 4 to 7 are reserved in TS 24.501 V17.9.0. They, and the quoted text on MPQUIC, came later.
  - says: The requirements are in TS 24.193 5.3.2.
    modelled: TS 23.501 5.32.2 and TS 24.501 6.4.1.2 are followed too.
    why: The first is quoted without being named, and purpose 1 rests on the second.
  - says: In cases a) ii), b) ii) and g) ii) of the quoted 5.32.2, the downlink has ATSSS-LL with any steering mode.
    modelled: The SMF shows that capability, but never picks smallest delay for such a downlink.
    why: The quoted notes 3 to 5 assume as much, and the current TS 23.501 excepts that mode outright.
  - says: Test purpose 2 lacks its closing brace.
    modelled: It ends with its "then" clause.
    why: The next line is the heading of the requirements.
  - says: E-UTRA Cell 1 is configured by "Table 4.4.1.1.1" of TS 38.508-1.
    modelled: It is an ordinary E-UTRA cell of the test network.
    why: That looks like the number of a clause, not of a table (unconfirmed).
  - says: The headings 10.5.1.1, 11, 11.1 and 11.1.1 stand before and after the test case.
    modelled: They are left out.
    why: They show where the change request puts it, and are no part of it.

steps:
  - id: P
    phase: preamble
    text: The UE registers over Wi-Fi, and learns that the network supports ATSSS. It has no session yet.
    expect: { from: N3IWF, to: UE, message: REGISTRATION ACCEPT, check: { ATS-IND: true } }
    errata:
      - says: In purpose 1 the UE is in 5GMM-IDLE.
        modelled: It is in 5GMM-CONNECTED.
        why: The preamble stops at step 9 of its table, before the IPsec tunnel is released.
  - id: 1
    purpose: 1
    text: >-
      The UE asks for an MA PDU session. The ATSSS request goes through to the SMF, and says that the
      session may have a PDN connection as its 3GPP leg, and how the UE can steer.
    expect:
      from: UE
      to: N3IWF
      message: [UL NAS TRANSPORT, PDU SESSION ESTABLISHMENT REQUEST]
      check:
        Request type: MA PDU request
        Extended protocol configuration options/ATSSS request: [1, 2, 3, 4, 5, 6, 7]
    errata:
      - says: The first contents table is for a PDN CONNECTIVITY REQUEST in step 1.
        modelled: It is checked in the PDU SESSION ESTABLISHMENT REQUEST.
        why: That is the message of step 1, and of the table's derivation path.
      - says: The container's values have four bits, and "1 octet" is only a comment.
        modelled: The container has one octet, with the value in its low four bits.
        why: A container's length counts octets.
      - says: Nothing makes the UE ask, and its request type is not checked.
        modelled: An application asks for a multi-access session, and the request type must be "MA PDU request".
        why: The quoted TS 23.501 has the UE use that request type.
  - id: 2
    text: The N3IWF sets up a child SA for the session's packets.
    expect:
      - { from: N3IWF, to: UE, message: CREATE_CHILD_SA request }
      - { from: UE, to: N3IWF, message: CREATE_CHILD_SA response }
  - id: 3
    text: >-
      The accept has an ATSSS container, which is how the UE knows that the session is a multi-access
      one. Its rules steer the uplink; the UPF has been given their counterpart, a MAR, for the downlink.
    expect:
      from: N3IWF
      to: UE
      message: [DL NAS TRANSPORT, PDU SESSION ESTABLISHMENT ACCEPT]
      check: { ATSSS rule: present }
  - id: 4
    when: wifi=lost
    text: The N3IWF deletes the IKE SA. The session keeps its leg on Wi-Fi, with no user plane.
    expect:
      - { from: N3IWF, to: UE, message: INFORMATIONAL request, check: { Delete: present } }
      - { from: UE, to: N3IWF, message: INFORMATIONAL response }
    unconfirmed: Not checked against the text of TS 38.508-1 4.5A.5. The exchange is that of TS 24.502.
  - id: 5
    text: The LTE cell comes on air. In the test case, the WLAN can no longer be used.
    expect: { stimulus: Cells }
    errata:
      - says: Wi-Fi is gone before the UE asks for a "handover".
        modelled: The request adds a leg to the same session. The parameter wifi keeps both legs up.
        why: With the ATSSS request, "handover" only says that the session exists. The test never has both legs up.
  - id: 6-8
    text: The UE opens an RRC connection in the LTE cell.
    procedure: { id: eutra-rrc-idle, from: 1, to: 3 }
  - id: 9
    purpose: 2
    text: >-
      The request type makes the MME find the session's PGW. There the session's ID and the ATSSS request
      make the connection a further leg, where it would otherwise replace the one on Wi-Fi.
    expect:
      from: UE
      to: eNB
      message: [RRCConnectionSetupComplete, ATTACH REQUEST, PDN CONNECTIVITY REQUEST]
      check:
        PDN CONNECTIVITY REQUEST/Request type: 2
        PDN CONNECTIVITY REQUEST/PDN type: [1, 2, 3, 5, 6]
        PDN CONNECTIVITY REQUEST/ATSSS request: [1, 2, 3, 4, 5, 6, 7]
        PDN CONNECTIVITY REQUEST/PDU session ID: same as PDU SESSION ESTABLISHMENT REQUEST/PDU session ID
    errata:
      - says: The contents table of this step is Table 10.5.1.2.3.3-1.
        modelled: It is read as Table 10.5.1.2.3.3-2.
        why: The table of step 1 has that number already.
      - says: Neither the step nor its table looks at the PDU session ID.
        modelled: The options must have the ID of the session of step 1.
        why: Purpose 2 asks for it.
      - says: The ATSSS request is checked in the protocol configuration options "if present".
        modelled: It must be in this request, in those options or in the extended ones.
        why: >-
          The quoted TS 24.193 requires it, in either IE. It also allows the ESM INFORMATION RESPONSE, which
          this step comes too early to see, so the UE does not hold it back.
      - says: The PDN type may be '100'B, and may not be '101'B.
        modelled: It may be '101'B (non IP), and may not be '100'B.
        why: The quoted requirement lists non-IP, and '100'B is unused in TS 24.301.
      - says: The request type is '0010'B, where TS 36.523-1 13.6.2 has '010'B.
        modelled: Both are the value 2, "handover".
        why: It has three bits, in a half octet with one to spare.
  - id: 10-15
    text: The MME authenticates the UE, starts NAS security, and learns the APN.
    procedure: { id: eutra-rrc-idle, from: 5, to: 9a2 }
  - id: 16-23
    text: The default bearer comes up with the address that the session has on Wi-Fi. It is the second leg.
    procedure: { id: eutra-rrc-idle, from: 10b1, to: 10b8 }
    errata:
      - says: The steps end with 10b8 of the generic procedure.
        modelled: The last one is optional, and the connection stays up.
        why: 3GPP's current TTCN-3 code has nothing between 10b7 and 11.

presets:
  - id: no-atsss-request
    title: No ATSSS request in EPS
    text: Purpose 2 fails. The SMF sees an ordinary handover, and ends the leg on Wi-Fi that the UE still counts on.
    remove: PDN CONNECTIVITY REQUEST/ATSSS request
  - id: load-balancing
    title: Both legs up, load balanced
    text: Probe packets take both paths, down by the UPF's MAR and up by the UE's ATSSS rule.
    set: { wifi: kept, steering: load-balancing }
  - id: congested
    title: Priority on Wi-Fi, which is congested
    text: Some of the traffic spills over to LTE. With active-standby it would all stay on Wi-Fi.
    set: { wifi: kept, steering: priority, congested: non-3gpp }
  - id: standby-only
    title: A UE that has only active-standby
    text: By case a) ii) the downlink is balanced, while the whole uplink takes one access.
    set: { wifi: kept, steering: load-balancing, capability: 2 }
  - id: value-0
    title: ATSSS request with the value 0
    text: No steering functionality has that value, so purpose 1 fails.
    edit: PDU SESSION ESTABLISHMENT REQUEST/ATSSS request=0
  - id: value-8
    title: ATSSS request with the value 8
    text: The values end at 7, so purpose 2 fails.
    edit: PDN CONNECTIVITY REQUEST/ATSSS request=8
  - id: no-atsss
    title: The network has no ATSSS
    text: Without ATS-IND the UE asks for an ordinary session, and neither purpose can be judged.
    set: { network-atsss: off }
  - id: rejected
    title: The PDN connection is rejected
    text: The APN is not subscribed. The session goes on with its one leg, on Wi-Fi.
    set: { wifi: kept }
    edit: ESM INFORMATION RESPONSE#*/Access point name=nowhere

lesson:
  level: advanced
  order: 5
  goal: How the messages of a handover add a second leg instead, and who steers each direction.
  tour:
    - title: Permission first
      step: P
      ie: ATS-IND
      text: >-
        A UE may ask for a multi-access session only where this bit is set. Without it, it asks for an
        ordinary one, and the test can judge nothing.
    - title: Three IEs for one wish
      step: 1
      ie: ATSSS request
      text: >-
        The request type is for the AMF, and ATSSS-ST in the 5GSM capability tells the SMF how the UE can
        steer. This container adds that the other leg may be in EPS. The test's first purpose is about it
        alone.
    - title: The UPF steers the downlink
      message: PFCP Session Establishment Request
      ie: Create MAR
      watch: UPF/MARs
      text: >-
        The downlink PDR names a MAR, where an ordinary session's names a FAR. The MAR has room for one FAR
        on each access, and so far has only the one for Wi-Fi.
    - title: The UE steers the uplink
      step: 3
      ie: ATSSS container
      watch: UE/ATSSS rules
      text: >-
        The UE applies these rules by itself, with no signalling when it changes leg. The two directions are
        decided apart, so they need not take the same leg.
    - title: "\"Handover\" that moves nothing"
      step: 9
      ie: ATSSS request
      text: >-
        EPS has no request type for multi-access, so the UE borrows the one that leads the MME to the right
        PGW. What it really wants is in the options, which the MME and the S-GW pass on unread.
    - title: Only the SMF knows
      message: Create Session Request#2
      ie: ATSSS request
      watch: SMF/Legs
      text: >-
        The flags are those of any handover from Wi-Fi. The container and the PDU session ID make the SMF
        keep the old leg: it now has two, and no release will follow.
    - title: No switch
      message: PFCP Session Modification Request#4
      ie: Update MAR
      watch: UPF/MARs
      text: >-
        A handover would remove the old FAR here. This request fills the MAR's second place, and from now on
        the steering mode chooses.
    - title: Both legs at once
      preset: load-balancing
      message: Modify Bearer Response#2
      watch: SMF/Steering
      text: >-
        The test case never has both accesses up. In this run Wi-Fi stays, and the mode is load balancing:
        the map shows one address reached by two paths.
  exercises:
    - id: plain-handover
      kind: predict
      title: The container is missing
      text: >-
        Wi-Fi is still up, and the UE's request on LTE had no ATSSS request. The downlink has just moved to
        LTE.
      set: { wifi: kept }
      remove: PDN CONNECTIVITY REQUEST/ATSSS request
      after: { message: PFCP Session Modification Response#4 }
      choices:
        - Delete Bearer Request
      hints: What does the SMF take the request for, and through which node does it reach the Wi-Fi leg?
      explain: >-
        Without the container this is an ordinary handover, so the SMF clears the source. That leg is in
        5GS, behind the AMF, and the UE is not told that it has gone.
    - id: wrong-session
      kind: repair
      title: The second leg replaces the first
      text: The UE has sent the ATSSS request, and still the SMF ends the leg on Wi-Fi.
      set: { wifi: kept }
      edit: PDN CONNECTIVITY REQUEST/PDU session ID=9
      hints: The SMF must be told which MA PDU session the leg is for.
      explain: >-
        The options must hold both the ATSSS request and the ID of the session that was opened over Wi-Fi.
    - id: one-leg
      kind: find
      title: The session does not get two legs
      text: Wi-Fi stays up in this run.
      set: { wifi: kept }
      faults:
        - preamble:REGISTRATION ACCEPT/ATS-IND=0
        - Nsmf_PDUSession_CreateSMContext Request/maRequestInd=false
        - PDU SESSION ESTABLISHMENT ACCEPT/ATSSS container
        - Create Session Request#2/ATSSS request
      hints:
        - Do the UE and the SMF both take the session for a multi-access one? Look at the ATSSS rules of one and the steering of the other.
        - Follow the wish from the registration to the accept, and then again from the attach to the SMF.
      explain: >-
        No node rejects anything when a link in this chain is missing. Each just carries on with an ordinary
        session or an ordinary handover.
