format: 1
title: Attach over E-UTRA, with a second PDN connection
source: { document: TS 36.508, clause: Table 4.5.2D.3-1 }
unconfirmed: >-
  Not checked against the table itself. The order follows the attach of TS 24.301 and TS 36.331; the step
  numbers are recalled, and that step 17 has no message is a guess.
rows:
  - number: 1
    from: eNB
    to: UE
    message: SystemInformationBlockType1
    text: The cell says which network and tracking area it belongs to.
  - number: 2
    from: UE
    to: eNB
    message: RRCConnectionRequest
    text: The UE asks for a signalling connection, and says why.
  - number: 3
    from: eNB
    to: UE
    message: RRCConnectionSetup
    text: The eNB sets up SRB1.
  - number: 4
    from: UE
    to: eNB
    message: [RRCConnectionSetupComplete, ATTACH REQUEST, PDN CONNECTIVITY REQUEST]
    text: EPS has no attach without a PDN connection, so the request for the first one comes along.
  - number: 5
    from: eNB
    to: UE
    message: [DLInformationTransfer, AUTHENTICATION REQUEST]
    text: The network challenges the USIM with RAND, and proves itself with AUTN.
  - number: 6
    from: UE
    to: eNB
    message: [ULInformationTransfer, AUTHENTICATION RESPONSE]
    text: The UE answers with RES, which only the holder of the key can work out.
  - number: 7
    from: eNB
    to: UE
    message: [DLInformationTransfer, SECURITY MODE COMMAND]
    text: The MME takes the new keys into use for NAS, and repeats the UE's algorithms for it to check.
  - number: 8
    from: UE
    to: eNB
    message: [ULInformationTransfer, SECURITY MODE COMPLETE]
    text: From here on every NAS message is protected.
  - number: 9a1
    from: eNB
    to: UE
    message: [DLInformationTransfer, ESM INFORMATION REQUEST]
    optional: true
    text: Sent only if the UE set the ESM information transfer flag.
  - number: 9a2
    from: UE
    to: eNB
    message: [ULInformationTransfer, ESM INFORMATION RESPONSE]
    optional: true
    text: The APN and the options, which the UE would not send in the clear.
  - number: 10
    from: eNB
    to: UE
    message: SecurityModeCommand
    text: The eNB has KeNB from the MME, and turns on security for the radio.
  - number: 11
    from: UE
    to: eNB
    message: SecurityModeComplete
    text: The UE has derived the same key.
  - number: 12
    from: eNB
    to: UE
    message: UECapabilityEnquiry
    text: The eNB asks what the UE's radio can do.
  - number: 13
    from: UE
    to: eNB
    message: UECapabilityInformation
    text: The eNB passes the answer to the MME, which keeps it for the next connection.
  - number: 14
    from: eNB
    to: UE
    message: [RRCConnectionReconfiguration, ATTACH ACCEPT, ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST]
    text: One message brings the radio bearer, the GUTI, the default bearer and the address.
  - number: 15
    from: UE
    to: eNB
    message: RRCConnectionReconfigurationComplete
    text: The radio bearer is up.
  - number: 16
    from: UE
    to: eNB
    message: [ULInformationTransfer, ATTACH COMPLETE, ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT]
    text: The UE is attached, with its first PDN connection.
  - number: 18
    from: UE
    to: eNB
    message: [ULInformationTransfer, PDN CONNECTIVITY REQUEST]
    text: The UE asks for its second PDN connection.
  - number: 19
    from: eNB
    to: UE
    message: [RRCConnectionReconfiguration, ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST]
    text: The second connection gets a default bearer and a radio bearer of its own.
  - number: 20
    from: UE
    to: eNB
    message: RRCConnectionReconfigurationComplete
    text: That radio bearer is up.
  - number: 21
    from: UE
    to: eNB
    message: [ULInformationTransfer, ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT]
    text: The UE accepts the bearer and its address.
