format: 1
id: n3iwf-to-nr
title: Wi-Fi (N3IWF) to NR
group: Within 5GS
order: 10
summary: >-
  A UE with a PDU session over Wi-Fi loses the WLAN. It registers over NR and asks for the same
  session again. The SMF moves the session, so the UE keeps its address.
source: { document: TS 38.523-1, clause: 11.8.2, test-case: true }

parameters:
  user-plane:
    about: Whether the session's user plane on Wi-Fi is still up when the handover starts.
    values: [active, idle]
    default: active
  pdn-type:
    about: The kind of address that the session has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, gNB, N3IWF, AMF, SMF, UPF, UDM]
  cells:
    - { name: NR Cell 1, access: nr, state: non-suitable }
    - { name: WLAN Cell 27, access: wlan, state: serving }

preamble:
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - { when: user-plane=idle, inactivity: N3IWF }

stimuli:
  - cells: { WLAN Cell 27: off, NR Cell 1: serving }

purposes:
  - id: 1
    text: >-
      When Wi-Fi is lost, the UE registers over NR and asks for its existing PDU session, under the
      same PDU session ID.
    given: [1, 2]

steps:
  - id: 1
    text: The WLAN goes off and the NR cell becomes the serving cell.
    expect: { stimulus: Cells }
  - id: 2
    text: The UE is registered for non-3GPP access only, so it first registers for 3GPP access.
    procedure: { id: nr-registration, from: 1, to: 15 }
    errata:
      - says: The title and the test purpose have the UE in 5GMM-DEREGISTERED, with "PDN connections".
        modelled: It is deregistered for 3GPP access only, and what it has are PDU sessions.
        why: The preamble leaves it registered through the N3IWF, and PDN connections belong to EPS.
  - id: 3
    purpose: 1
    text: >-
      The UE asks for the session that it already has. The old PDU session ID and the request type
      "existing PDU session" are what make this a handover and not a new session.
    expect:
      from: UE
      to: gNB
      message: [UL NAS TRANSPORT, PDU SESSION ESTABLISHMENT REQUEST]
      check:
        PDU SESSION ESTABLISHMENT REQUEST/PDU session ID: same as preamble:PDU SESSION ESTABLISHMENT REQUEST/PDU session ID
        UL NAS TRANSPORT/PDU session ID: same as preamble:UL NAS TRANSPORT/PDU session ID
        Request type: existing PDU session
    errata:
      - says: The step is a statement that ends in a question mark, and its contents table lists only the PDU session ID.
        modelled: It is a check, of the request type too.
        why: The step has a verdict, and TS 23.502 4.3.2.2.1 needs that request type for a handover.
  - id: 4
    text: The SMF accepts with the same address, and with all the QoS rules for the new access.
    expect:
      from: gNB
      to: UE
      message: [DL NAS TRANSPORT, PDU SESSION ESTABLISHMENT ACCEPT]
