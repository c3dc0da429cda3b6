format: 1
id: nr-to-n3iwf
title: NR to Wi-Fi (N3IWF)
group: Within 5GS
order: 2
summary: >-
  A UE with a PDU session over NR finds a WLAN that its policy prefers. It registers through the
  N3IWF and asks for the same session again. The SMF moves the session and clears the NR side.
source: { document: TS 23.502, clause: 4.9.2.2 }

parameters:
  user-plane:
    about: Whether the session's user plane on NR is still up when the handover starts.
    values: [active, idle]
    default: active
  pdn-type:
    about: The kind of address that the session has.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, gNB, N3IWF, AMF, SMF, UPF, UDM]
  cells:
    - { name: NR Cell 1, access: nr, state: serving }
    - { name: WLAN Cell 27, access: wlan, state: off }
  ue: { s1-mode: false }

preamble:
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - { when: user-plane=idle, inactivity: gNB }

stimuli:
  - cells: { WLAN Cell 27: serving }
  - move: { to: wlan }

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) To move to Wi-Fi, the UE registers through the N3IWF and asks for its
      existing PDU session, under the same PDU session ID.
    given: [1]

steps:
  - id: 1
    text: >-
      The UE is registered for 3GPP access only, so it first registers for non-3GPP access. Until it has
      an IPsec SA with the N3IWF, its NAS messages travel in EAP-5G inside IKEv2.
    procedure: { id: n3iwf-registration }
  - id: 2
    purpose: 1
    text: >-
      The UE asks for the session that it already has, with the old PDU session ID and the request type
      "existing PDU session". The SMF accepts with the same address and all the QoS rules. The rows
      are numbered as in TS 23.502 4.12.5.
    expect:
      - number: "2.1"
        from: UE
        to: N3IWF
        message: [UL NAS TRANSPORT, PDU SESSION ESTABLISHMENT REQUEST]
        check:
          PDU SESSION ESTABLISHMENT REQUEST/PDU session ID: same as preamble:PDU SESSION ESTABLISHMENT REQUEST/PDU session ID
          UL NAS TRANSPORT/PDU session ID: same as preamble:UL NAS TRANSPORT/PDU session ID
          Request type: existing PDU session
        text: The request goes over the signalling IPsec SA.
      - number: 2.2a
        from: AMF
        to: SMF
        message: PDU SESSION ESTABLISHMENT REQUEST
        text: The AMF knows the session, and so which SMF has it.
      - number: 2.2b
        from: AMF
        to: N3IWF
        message: [PDUSessionResourceSetupRequest, PDU SESSION ESTABLISHMENT ACCEPT]
        text: The N3IWF gets the QoS flows and the UPF's end of the tunnel, and the accept to pass on.
      - number: 2.4a
        from: N3IWF
        to: UE
        message: CREATE_CHILD_SA request
        text: A child SA does on Wi-Fi what a data radio bearer does on NR.
      - number: 2.4b
        from: UE
        to: N3IWF
        message: CREATE_CHILD_SA response
        text: The UE gives its own SPI.
      - number: "2.5"
        from: N3IWF
        to: UE
        message: [DL NAS TRANSPORT, PDU SESSION ESTABLISHMENT ACCEPT]
        text: From here on the UE sends the session's packets over Wi-Fi.
      - number: "2.6"
        from: N3IWF
        to: AMF
        message: PDUSessionResourceSetupResponse
        text: The N3IWF gives its end of the tunnel.
      - number: "2.7"
        from: SMF
        to: UPF
        message: PFCP Session Modification Request
        text: The downlink moves to the N3IWF.
  - id: 3
    text: >-
      The network clears the NR side. It releases only the gNB's resources: the session lives on, so the
      UE gets no release command and the AMF keeps the SM context.
    only-if: the session has moved, and its user plane was up on NR
    expect:
      - from: SMF
        to: AMF
        message: PDUSessionResourceReleaseCommandTransfer
        text: The SMF sends an N2 container for the old access, and no N1 container.
      - from: AMF
        to: gNB
        message: PDUSessionResourceReleaseCommand
        check: { NAS-PDU: absent }
        text: The AMF passes it on, with no NAS message for the UE.
      - from: gNB
        to: UE
        message: RRCReconfiguration
        text: The gNB takes the data radio bearer away.
      - from: gNB
        to: AMF
        message: PDUSessionResourceReleaseResponse
        text: The gNB has dropped the session's tunnel.
      - from: AMF
        to: SMF
        message: PDUSessionResourceReleaseResponseTransfer
        text: The SMF learns that the old side is clear.

presets:
  - id: idle
    title: The session is idle on NR
    text: With no user plane on the source side, the SMF has nothing to release there.
    set: { user-plane: idle }
  - id: initial-request
    title: The UE asks for a new session
    text: The AMF has the old session released, and the UE gets a new one with another address.
    edit: UL NAS TRANSPORT/Request type=1
  - id: slice-not-allowed
    title: The session's slice is not allowed on Wi-Fi
    text: The UE may not ask for the handover, so the session stays on NR.
    edit: REGISTRATION ACCEPT/Allowed NSSAI/SST=2
  - id: lost-accept
    title: The registration accept is lost
    text: T3550 expires in the AMF, which sends it again.
    drop: REGISTRATION ACCEPT
