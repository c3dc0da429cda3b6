format: 1
id: eps-fallback-handover
title: EPS fallback by handover
group: Voice and EPS fallback
order: 100
summary: >-
  The UE dials on NR, where there is no voice. The gNB refuses the voice flow and hands the UE over to
  E-UTRA through N26. Both sessions keep their addresses, and the call gets its bearer in EPS.
source: { document: TS 23.502, clause: 4.13.6.1 and 4.11.1.2.1 }

parameters:
  pdn-type:
    about: The kind of address that the sessions have.
    values: [ipv4, ipv6, ipv4v6]
    default: ipv4

setup:
  nodes: [UE, gNB, eNB, AMF, MME, S-GW, SMF, UPF, PCF, UDM, IMS]
  cells:
    - { name: NR Cell 1, access: nr, state: -88 }
    - { name: E-UTRA Cell 1, access: eutra, state: -85 }
    - { name: E-UTRA Cell 2, access: eutra, state: -91 }
  gnb: { voice: handover, neighbour: E-UTRA Cell 1 }
  enb: { voice-cause: on }

preamble:
  - switch-on
  - connect: { dnn: internet, pdn-type: $pdn-type }
  - connect: { dnn: ims, pdn-type: $pdn-type }

stimuli:
  - dial

purposes:
  - id: 1
    text: >-
      (Our own, not the source's.) A call that is dialled on NR gets a bearer with QCI 1 on LTE, and is
      answered.
    given: [1]
  - id: 2
    text: >-
      (Our own, not the source's.) The UE gets there by a handover that is prepared over N26, and updates
      its tracking area.
    given: [1]

# Plain numbers are the steps of 4.13.6.1. Those with an H are the handover's, 4.11.1.2.1.
steps:
  - id: 0
    phase: preamble
    text: >-
      The AMF says that IMS voice is supported, though NR will not carry it, and that it has N26. The UE
      is given its EPS algorithms in advance, and each session an EPS bearer identity.
    expect:
      - from: AMF
        to: gNB
        message: SECURITY MODE COMMAND
        with: { Selected EPS NAS security algorithms: present }
      - { from: AMF, to: gNB, message: InitialContextSetupRequest, check: { RedirectionVoiceFallback: possible } }
      - { from: AMF, to: gNB, message: REGISTRATION ACCEPT, check: { IMS-VoPS-3GPP: "true", IWK N26: "false" } }
      - { from: AMF, to: SMF, message: Namf_Communication_EBIAssignment Response }
  - id: 1
    text: The UE starts a call over its IMS session on NR. The IMS asks the PCF for resources for the media.
    expect:
      - { stimulus: Dial }
      - { from: UE, to: IMS, message: INVITE }
      - { from: PCF, to: SMF, message: Npcf_SMPolicyControl_UpdateNotify Request }
  - id: 2
    text: The SMF asks the gNB, through the AMF, to add a QoS flow with 5QI 1 to the session.
    expect:
      - { from: SMF, to: AMF, message: Namf_Communication_N1N2MessageTransfer Request }
      - { from: AMF, to: gNB, message: PDUSessionResourceModifyRequest }
  - id: 3
    text: The gNB is configured to carry no voice, and to fall back by handover.
    expect: { node: gNB, note: EPS fallback }
  - id: 4
    text: >-
      It refuses the flow, with a cause which says that a fallback is under way. So the SMF keeps the PCC
      rules that it would otherwise report as failed.
    expect:
      - { from: gNB, to: AMF, message: PDUSessionResourceModifyResponse }
      - { from: AMF, to: SMF, message: Nsmf_PDUSession_UpdateSMContext Request }
      - { node: SMF, note: EPS fallback }
  - id: 5, H1
    purpose: 2
    text: The gNB asks for a handover. It names the target eNB, and encloses a container that only that eNB reads.
    expect: { from: gNB, to: AMF, message: HandoverRequired, check: { HandoverType: fivegs-to-eps } }
  - id: H2a
    text: The AMF asks the SMF for each session that has an EPS bearer identity, in the form of a PDN connection.
    expect: { from: AMF, to: SMF, message: Nsmf_PDUSession_RetrieveSMContext Request }
  - id: H2b
    text: The UPF opens an uplink tunnel for each EPS bearer. The downlink stays on NR.
    expect:
      - { from: SMF, to: UPF, message: PFCP Session Modification Request }
      - { from: UPF, to: SMF, message: PFCP Session Modification Response }
  - id: H2c
    text: The SMF gives the connection as an MME would hold it, with the PGW's tunnels and the mapped QoS.
    expect:
      from: SMF
      to: AMF
      message: Nsmf_PDUSession_RetrieveSMContext Response
      check: { ueEpsPdnConnection: present }
  - id: H3
    text: The AMF derives EPS keys from its own, and speaks to the MME as another MME would.
    expect:
      - { node: AMF, note: Security context mapped }
      - { from: AMF, to: MME, message: Forward Relocation Request, check: { NCC: 2 } }
  - id: H4
    text: The MME selects an S-GW, and gives it the PGW's existing tunnels. Nothing goes to the PGW yet.
    expect:
      from: MME
      to: S-GW
      message: Create Session Request
      check: { S5/S8-U PGW F-TEID: present }
  - id: H5
    text: The S-GW answers with its uplink tunnels. Each further connection follows alike.
    expect: { from: S-GW, to: MME, message: Create Session Response, check: { Cause: 16 } }
  - id: H6
    text: The eNB is asked to admit every bearer, and gets the key material for the UE.
    expect: { from: MME, to: eNB, message: HandoverRequest, check: { HandoverType: fivegs-to-eps } }
  - id: H7
    text: The eNB answers with its downlink tunnels, and with the command that the UE is to get.
    expect: { from: eNB, to: MME, message: HandoverRequestAcknowledge }
  - id: H8
    text: The S-GW would open tunnels for the packets that the gNB still holds.
    skipped: There is no indirect data forwarding.
  - id: H9
    purpose: 2
    text: The MME tells the AMF which bearers are set up, and passes the eNB's command on.
    expect: { from: MME, to: AMF, message: Forward Relocation Response, check: { Cause: 16 } }
  - id: H10
    text: The SMF and the UPF would be given the forwarding tunnels.
    skipped: There is no data forwarding, so the MME has given no tunnels for it.
  - id: H11
    purpose: 2
    text: >-
      The command reaches the UE with the low octet of the downlink NAS COUNT, from which the UE derives the
      same EPS keys as the AMF.
    expect:
      - { from: AMF, to: gNB, message: HandoverCommand, check: { NASSecurityParametersFromNGRAN: present } }
      - { from: gNB, to: UE, message: MobilityFromNRCommand }
  - id: H12a
    purpose: 2
    text: The UE reaches the E-UTRA cell. Its PDU sessions are PDN connections from here on.
    expect: { from: UE, to: eNB, message: RRCConnectionReconfigurationComplete }
  - id: H12b
    purpose: 2
    text: The eNB reports that the UE has arrived.
    expect: { from: eNB, to: MME, message: HandoverNotify }
  - id: H12c
    text: The MME tells the AMF, which releases any session that has not come along.
    expect: { from: MME, to: AMF, message: Forward Relocation Complete Notification }
  - id: H12d
    thread: source
    text: The AMF acknowledges, and starts a timer for the gNB's resources.
    expect: { from: AMF, to: MME, message: Forward Relocation Complete Acknowledge }
  - id: H12e
    text: A visited SMF would be told to drop its context.
    skipped: The UE is not roaming.
  - id: H13
    text: The MME gives the S-GW the eNB's tunnels, for one connection after another.
    expect: { from: MME, to: S-GW, message: Modify Bearer Request, check: { S1 eNodeB F-TEID: present } }
  - id: H14a
    text: The SMF+PGW-C hears of the S-GW for the first time. There is no Create Session on S5.
    expect:
      from: S-GW
      to: SMF
      message: Modify Bearer Request
      check: { Sender F-TEID for Control Plane: present, RAT Type: 6 }
  - id: H15
    text: The UPF turns the downlink to the S-GW, and gives up the tunnel on N3.
    expect:
      - { node: SMF, note: Downlink switch }
      - { from: SMF, to: UPF, message: PFCP Session Modification Request }
  - id: H16
    text: The path runs through E-UTRAN in both directions.
    expect: { from: SMF, to: S-GW, message: Modify Bearer Response, check: { Cause: 16 } }
  - id: H17
    text: The S-GW confirms it to the MME.
    expect: { from: S-GW, to: MME, message: Modify Bearer Response, check: { Cause: 16 } }
  - id: 6a, H18
    purpose: 2
    thread: update
    text: >-
      The UE updates its tracking area as soon as it has arrived. The mapped keys are in use, so there is no
      authentication. The MME's registration makes the UDM cancel the AMF's.
    expect:
      - { from: UE, to: eNB, message: TRACKING AREA UPDATE REQUEST, check: { N1 mode reg: "true" } }
      - { from: MME, to: UDM, message: Update-Location-Request }
      - from: UDM
        to: AMF
        message: Nudm_UECM_DeregistrationNotification Request
        check: { deregReason: 5GS_TO_EPS_MOBILITY }
      - { from: eNB, to: UE, message: TRACKING AREA UPDATE ACCEPT }
      - { from: UE, to: eNB, message: TRACKING AREA UPDATE COMPLETE }
  - id: 6b
    text: The UE would attach with request type "handover".
    skipped: The network has N26.
  - id: 7, H19
    purpose: 1
    thread: voice bearer
    text: >-
      The SMF+PGW-C sets up a bearer with QCI 1 for the rules that it has kept. The MME holds the request
      until the tracking area update has ended.
    expect:
      - { from: S-GW, to: MME, message: Create Bearer Request, check: { Label (QCI): 1 } }
      - { from: eNB, to: UE, message: ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST }
      - { from: UE, to: eNB, message: ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT }
      - { from: S-GW, to: SMF, message: Create Bearer Response, check: { Cause: 16, Bearer Contexts/Cause: 16 } }
  - id: 8
    purpose: 1
    text: With its voice resources in place the call rings, and is answered. The step is ours.
    thread: call
    expect:
      - { from: UE, to: IMS, message: UPDATE, text: The UE tells the far end that its resources are ready. }
      - { from: IMS, to: UE, message: 180 Ringing }
      - { from: IMS, to: UE, message: 200 OK, with: { CSeq Method: INVITE }, text: The far end has picked up. }
      - { from: UE, to: IMS, message: ACK }
  - id: H20
    text: The S-GW's forwarding tunnels would be deleted.
    skipped: There is no indirect data forwarding.
  - id: H21
    thread: source
    text: The AMF's timer expires, and the gNB forgets the UE.
    expect:
      - { from: AMF, to: gNB, message: UEContextReleaseCommand, check: { radioNetwork: successful-handover } }
      - { from: gNB, to: AMF, message: UEContextReleaseComplete }

presets:
  - id: wrong-key
    title: The MME gets the wrong key
    text: >-
      The radio handover works, since the eNB's key travels apart from KASME. But the UE and the MME cannot
      verify each other's messages. The call fails, and the UE has to attach anew.
    edit: [Forward Relocation Request/KASME=0x0000000000000000000000000000000000000000000000000000000000000000]
  - id: unknown-target
    title: The MME does not know the target eNB
    text: The preparation fails and is undone. The gNB redirects the UE instead, and the call goes through.
    edit: [Forward Relocation Request/Macro eNodeB ID=9]
  - id: lost-command
    title: The Handover Command is lost
    text: >-
      The gNB gives up waiting and cancels. The MME frees the eNB and the S-GW, and the UE is redirected.
    drop: ["ngap:HandoverCommand"]
  - id: session-left-behind
    title: One session cannot be retrieved
    text: The handover goes on without the Internet session, which the AMF releases once the UE has arrived.
    remove: [Nsmf_PDUSession_RetrieveSMContext Response/ueEpsPdnConnection]

lesson:
  level: advanced
  order: 1
  goal: How N26 carries keys and sessions to LTE before the UE arrives.
  tour:
    - title: The UE has its EPS bearers in advance
      message: preamble:PDU SESSION ESTABLISHMENT ACCEPT
      to: UE
      ie: Mapped EPS bearer contexts
      watch: UE/QoS flows
      text: >-
        While still on NR, the UE is told which EPS bearer each QoS flow will be. No NAS message will say so
        during the handover, and a session without this IE cannot come along.
    - title: The gNB writes for an eNB
      step: 5, H1
      ie: TargetID
      text: >-
        The gNB has no link to the target. TargetID is for the core: its tracking area leads the AMF to an
        MME. The container is in S1AP's format, and holds the UE's LTE capabilities.
    - title: The SMF does the translating
      step: H2c
      ie: ueEpsPdnConnection
      watch: SMF/Legs
      text: >-
        This string is a GTPv2-C IE in base64, ready for the MME. The AMF need not understand bearers: it
        collects one such IE for each session, and passes them on.
    - title: Keys without a challenge
      step: H3
      message: Forward Relocation Request
      ie: KASME
      watch: MME/Arrival from 5GS
      text: >-
        The MM context has a KASME that no HSS made: the AMF derived it from KAMF and a NAS COUNT. The next
        hop key beside it is for the eNB.
    - title: No voice bearer yet
      step: H6
      ie: E-RABToBeSetupListHOReq
      watch: eNB/E-RABs
      text: >-
        The eNB admits the two default bearers. The flow for which all this is done was refused on NR, so
        there is nothing of it to hand over.
    - title: One octet for all the keys
      step: H11
      message: MobilityFromNRCommand
      ie: nas-SecurityParamFromNR
      text: >-
        No key crosses the air. From this octet the UE rebuilds the NAS COUNT, and derives what the AMF
        derived. The rest is the eNB's own RRC message, which three nodes have passed on unread.
    - title: Uplink before downlink
      step: H14a
      ie: Sender F-TEID for Control Plane
      watch: SMF/Legs
      text: >-
        The UE can send already, since its uplink tunnels were prepared. The downlink moves only with this
        request. No data is forwarded here, so what the UPF sent to the gNB meanwhile is lost.
    - title: The first test of KASME
      message: TRACKING AREA UPDATE REQUEST
      to: MME
      ie: Message authentication code
      text: >-
        This is the first NAS message under the mapped key. If the UE and the AMF derived different ones,
        everything up to here would look the same, and the MME would drop this request in silence.
    - title: What it was all for
      step: 7, H19
      message: ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST
      ie: QCI
      watch: UE/EPS bearers
      text: >-
        The third bearer is the one for speech. Unlike after a redirection, the UE never went idle: it had
        its other two from the moment that it reached the cell.
  exercises:
    - id: prepare
      kind: predict
      title: The AMF is asked for a handover
      text: HandoverRequired has just arrived, with an eNB as its target.
      after: { step: "5, H1" }
      choices:
        - Forward Relocation Request
        - Nsmf_PDUSession_UpdateSMContext Request
      hints: The MME will need each session as a PDN connection. Does the AMF know their bearers and tunnels?
      explain: >-
        Only the SMF knows the sessions. The AMF retrieves each in its EPS form before it can write to the
        MME.
    - id: no-command
      kind: predict
      title: The command never comes
      text: The AMF's Handover Command is lost, and the gNB's timer has just run out.
      preset: lost-command
      after: { timer: TNGRELOCprep }
      choices:
        - HandoverRequired
        - RRCRelease
      hints: The eNB, the MME and the S-GW are all holding resources for the UE.
      explain: >-
        The gNB cancels first, so that the target side is freed. Only then does it turn to redirection.
    - id: unknown-target
      kind: repair
      title: The call survives, the handover does not
      text: The MME refuses, and the gNB has to redirect the UE.
      preset: unknown-target
      hints: Compare the target that the gNB named with the one that the MME was given.
      explain: >-
        The MME finds the eNB by the identity in Target Identification, which the AMF must copy from the
        gNB's TargetID.
    - id: late-symptom
      kind: find
      title: The radio handover works, and still the run fails
      faults:
        - Forward Relocation Request/KASME=0x0000000000000000000000000000000000000000000000000000000000000000
        - MobilityFromNRCommand/nas-SecurityParamFromNR=0x07
        - Nsmf_PDUSession_RetrieveSMContext Response/ueEpsPdnConnection
        - HandoverRequestAcknowledge/E-RABAdmittedItem#2/gTP-TEID=0x00000099
      hints:
        - Is the tracking area update answered? Do both sessions arrive? Does the downlink?
        - If the MME discards NAS, its key and the UE's differ. Look at the key that the MME was given, and at whether the UE got the octet that the AMF gave the gNB.
      explain: >-
        Preparation hands over keys, sessions and tunnels, and none of them is put to the test until the UE
        has arrived.
