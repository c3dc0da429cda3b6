format: 1
title: Registration over NR
source: { document: TS 38.508-1, clause: Table 4.5.2.2-2 }
unconfirmed: >-
  The step numbers come from 3GPP's TTCN-3 test suite, not from the table's text. Step 1, and that
  step 7 is void, are unconfirmed.
rows:
  - number: 1
    from: gNB
    to: UE
    message: SIB1
    text: The cell says which network and tracking area it belongs to.
  - number: 2
    from: UE
    to: gNB
    message: RRCSetupRequest
    text: The UE asks for a signalling connection, and says why.
  - number: 3
    from: gNB
    to: UE
    message: RRCSetup
    text: The gNB sets up SRB1.
  - number: 4
    from: UE
    to: gNB
    message: [RRCSetupComplete, REGISTRATION REQUEST]
    text: The first NAS message rides on the last message of the connection set-up.
  - number: 5
    from: gNB
    to: UE
    message: [DLInformationTransfer, AUTHENTICATION REQUEST]
    text: The network challenges the USIM with RAND, and proves itself with AUTN.
  - number: 6
    from: UE
    to: gNB
    message: [ULInformationTransfer, AUTHENTICATION RESPONSE]
    text: The UE answers with RES*, which only the holder of the key can work out.
  - number: 8
    from: gNB
    to: UE
    message: [DLInformationTransfer, SECURITY MODE COMMAND]
    text: The AMF takes the new NAS keys into use.
  - number: 9
    from: UE
    to: gNB
    message: [ULInformationTransfer, SECURITY MODE COMPLETE]
    text: The UE confirms, under the new keys.
  - number: 10
    from: gNB
    to: UE
    message: SecurityModeCommand
    text: The gNB starts security on the radio, with a key that the AMF gave it.
  - number: 11
    from: UE
    to: gNB
    message: SecurityModeComplete
    text: The UE confirms.
  - number: 12
    from: gNB
    to: UE
    message: UECapabilityEnquiry
    text: The gNB asks what the UE's radio can do.
  - number: 13
    from: UE
    to: gNB
    message: UECapabilityInformation
    text: The UE lists its bands and features.
  - number: 14
    from: gNB
    to: UE
    message: [DLInformationTransfer, REGISTRATION ACCEPT]
    text: The AMF registers the UE for 3GPP access, and names the slices that it may use there.
  - number: 15
    from: UE
    to: gNB
    message: [ULInformationTransfer, REGISTRATION COMPLETE]
    text: The UE acknowledges its 5G-GUTI.
