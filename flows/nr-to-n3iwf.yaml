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
      existing PDU session, under the same PDU session ID. The network accepts that very request.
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
        check:
          PDU SESSION ESTABLISHMENT ACCEPT/PDU session ID: same as PDU SESSION ESTABLISHMENT REQUEST/PDU session ID
          PTI: same as PDU SESSION ESTABLISHMENT REQUEST/PTI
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
        to: AMF
        message: PDUSessionResourceReleaseResponse
        text: The gNB has dropped the session's tunnel.
      - from: AMF
        to: SMF
        message: PDUSessionResourceReleaseResponseTransfer
        text: The SMF learns that the old side is clear.
      - from: gNB
        to: UE
        message: RRCRelease
        text: The last data radio bearer cannot be taken away alone, so it goes with the connection.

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

lesson:
  level: basic
  order: 2
  goal: How IKEv2 and IPsec stand in for RRC and radio bearers.
  tour:
    - title: Something is missing on purpose
      message: IKE_AUTH request
      ie: IDi
      text: >-
        An IKE_AUTH request without an AUTH payload asks for EAP. The UE has no key to share with the N3IWF
        yet, and its IDi is no subscriber identity: it will name itself to the AMF, in NAS.
    - title: NAS inside EAP inside IKEv2
      message: EAP-Response/5G-NAS
      ie: AN-parameters
      text: >-
        EAP-5G is only an envelope. Its AN parameters do the job of RRCSetupComplete: the GUAMI lets the
        N3IWF pick the AMF that already serves the UE over NR.
    - title: The key for the tunnel
      message: InitialContextSetupRequest
      ie: SecurityKey
      text: >-
        The NGAP message that gives a gNB its KgNB gives the N3IWF its KN3IWF. The UE derives the same key
        by itself. So EAP can end, and each side proves in an AUTH payload that it has the key.
    - title: A signalling path
      message: IKE_AUTH response#5
      ie: NAS_IP4_ADDRESS
      watch: UE/Child SAs
      text: >-
        IKE_AUTH ends with the first child SA, and with the address and port at which the N3IWF takes NAS.
        From here on NAS runs over TCP inside IPsec, starting with the registration accept.
    - title: Slices are allowed by access
      message: REGISTRATION ACCEPT
      to: UE
      ie: Allowed NSSAI
      watch: UE/5GMM
      text: >-
        This list holds for Wi-Fi only. If it lacked the session's S-NSSAI, the UE would not even ask for
        the handover. The UE is now registered twice, with a NAS COUNT for each access.
    - title: From QoS flows to a child SA
      step: 2.4a
      ie: 5G_QOS_INFO
      watch: UE/NWu user plane
      text: >-
        The N3IWF got the same N2 container as a gNB would. This notification tells the UE which session and
        which QFIs the new SA carries, as an RRCReconfiguration does for a DRB.
    - title: The downlink follows
      step: "2.7"
      ie: Outer Header Creation
      watch: UPF/FARs
      text: >-
        For a few events the uplink has been on Wi-Fi and the downlink on NR. Both accesses are up, so no
        packet lacks a path. This FAR, with the N3IWF's TEID, ends that.
    - title: Only the radio connection goes
      step: 3
      message: RRCRelease
      watch: UE/NR DRBs
      text: >-
        The UE loses its DRB and gets no NAS message about it. It stays registered over NR, so the way back
        takes a service request and no new registration.
  exercises:
    - id: user-plane
      kind: predict
      title: The N3IWF gets the session
      text: The AMF has sent the session's QoS flows, and the accept for the UE.
      after: { step: 2.2b }
      choices:
        - RRCReconfiguration
      hints: Once the UE has the accept, it may send packets. What must exist by then?
      explain: The N3IWF sets up the child SA first, and passes the accept on only when that stands.
    - id: stays-on-nr
      kind: repair
      title: The UE registers, and then does nothing
      text: The tunnel is up and nothing is rejected, but the session stays on NR.
      preset: slice-not-allowed
      hints: Compare what this registration permits with the session's row in the UE's state.
      explain: A UE may move a session only to an access whose allowed NSSAI has the session's S-NSSAI.
    - id: no-downlink
      kind: find
      title: All is accepted, and nothing arrives
      text: The signalling looks like that of a good handover, yet no packet reaches the UE.
      faults:
        - PDUSessionResourceSetupResponseTransfer/gTP-TEID=0x00000099
        - CREATE_CHILD_SA response/Proposal/SPI=0x00000099
        - Namf_Communication_N1N2MessageTransfer Request#2/targetAccess=NON_3GPP_ACCESS
      hints:
        - Go to the last event, and see on the map where the downlink stops.
        - The receiver of a tunnel chooses its identifier. Does the sender hold the same one, and does the tunnel still exist?
      explain: >-
        The downlink crosses two tunnels, each named by its receiver: GTP-U to the N3IWF and a child SA to
        the UE. No response checks those names, or that the release went to the old access.
