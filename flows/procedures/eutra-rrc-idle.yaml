format: 1
title: E-UTRA RRC_IDLE
source: { document: TS 38.508-1, clause: Table 4.5.2.2-1 }
unconfirmed: >-
  Not checked against the table itself. Steps 9a1, 9a2 and 10b7 are as 3GPP's TTCN-3 code numbers them; the
  others are recalled, and agree with the step arithmetic of the test cases.
rows:
  - { number: 1, from: eNB, to: UE, message: SystemInformationBlockType1, text: The UE reads which network the cell belongs to. }
  - { number: 2, from: UE, to: eNB, message: RRCConnectionRequest, text: It needs a connection for its attach. }
  - { number: 3, from: eNB, to: UE, message: RRCConnectionSetup, text: The eNB gives it a signalling bearer. }
  - number: 4
    from: UE
    to: eNB
    message: [RRCConnectionSetupComplete, ATTACH REQUEST, PDN CONNECTIVITY REQUEST]
    text: The attach brings the request for a PDN connection with it.
  - { number: 5, from: eNB, to: UE, message: [DLInformationTransfer, AUTHENTICATION REQUEST], text: The MME has no keys for this UE yet. }
  - { number: 6, from: UE, to: eNB, message: [ULInformationTransfer, AUTHENTICATION RESPONSE], text: The USIM proves that it has the key. }
  - { number: 7, from: eNB, to: UE, message: [DLInformationTransfer, SECURITY MODE COMMAND], text: The MME starts NAS security. }
  - { number: 8, from: UE, to: eNB, message: [ULInformationTransfer, SECURITY MODE COMPLETE], text: The UE follows. }
  - number: 9a1
    from: eNB
    to: UE
    message: [DLInformationTransfer, ESM INFORMATION REQUEST]
    optional: true
    text: If the UE has said that it holds something back, the MME asks for it.
  - number: 9a2
    from: UE
    to: eNB
    message: [ULInformationTransfer, ESM INFORMATION RESPONSE]
    optional: true
    text: The UE names the APN, under the protection that is in place by this time.
  - { number: 10b1, from: eNB, to: UE, message: SecurityModeCommand, text: The eNB starts security on the radio. }
  - { number: 10b2, from: UE, to: eNB, message: SecurityModeComplete, text: Both ends have the same KeNB. }
  - { number: 10b3, from: eNB, to: UE, message: UECapabilityEnquiry, text: The eNB does not know this UE's radio. }
  - { number: 10b4, from: UE, to: eNB, message: UECapabilityInformation, text: The UE describes it. }
  - number: 10b5
    from: eNB
    to: UE
    message: [RRCConnectionReconfiguration, ATTACH ACCEPT, ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST]
    text: The default bearer comes with its radio bearer and the connection's address.
  - { number: 10b6, from: UE, to: eNB, message: RRCConnectionReconfigurationComplete, text: The UE has set the radio bearer up. }
  - number: 10b7
    from: UE
    to: eNB
    message: [ULInformationTransfer, ATTACH COMPLETE, ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT]
    text: The attach is complete, and so is the PDN connection.
  - number: 10b8
    from: eNB
    to: UE
    message: RRCConnectionRelease
    optional: true
    text: Only older versions of the table release the connection here.
