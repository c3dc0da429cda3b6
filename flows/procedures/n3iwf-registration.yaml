format: 1
title: Registration through an N3IWF
source: { document: TS 23.502, clause: 4.12.2.2 }
rows:
  - number: 2
    from: UE
    to: N3IWF
    message: IKE_SA_INIT request
    text: The UE starts an IKE SA with the N3IWF.
  - number: 2
    from: N3IWF
    to: UE
    message: IKE_SA_INIT response
    text: Both ends can now protect IKE, though neither knows who the other is.
  - number: 3
    from: UE
    to: N3IWF
    message: IKE_AUTH request
    text: The UE leaves out the AUTH payload, which asks for EAP.
  - number: 4
    from: N3IWF
    to: UE
    message: EAP-Request/5G-Start
    text: The N3IWF invites the UE to send NAS inside EAP.
  - number: 5
    from: UE
    to: N3IWF
    message: [EAP-Response/5G-NAS, REGISTRATION REQUEST]
    text: Beside the request go the parameters that RRC would carry on NR.
  - number: 6
    from: N3IWF
    to: AMF
    message: [InitialUEMessage, REGISTRATION REQUEST]
    text: To the AMF, the N3IWF looks like a base station.
  - number: 8
    from: N3IWF
    to: UE
    message: AUTHENTICATION REQUEST
    text: The network challenges the USIM with RAND, and proves itself with AUTN.
  - number: 8
    from: UE
    to: N3IWF
    message: AUTHENTICATION RESPONSE
    text: The UE answers with RES*.
  - number: 9b
    from: N3IWF
    to: UE
    message: SECURITY MODE COMMAND
    text: The AMF takes the new NAS keys into use.
  - number: 9c
    from: UE
    to: N3IWF
    message: SECURITY MODE COMPLETE
    text: The UE confirms, and derives the N3IWF's key.
  - number: 10a
    from: AMF
    to: N3IWF
    message: InitialContextSetupRequest
    text: The AMF gives the N3IWF the same key.
  - number: 10b
    from: N3IWF
    to: UE
    message: EAP-Success
    text: EAP-5G has done its job.
  - number: 11
    from: UE
    to: N3IWF
    message: IKE_AUTH request
    text: The UE proves that it has the key.
  - number: 11
    from: N3IWF
    to: UE
    message: IKE_AUTH response
    text: So does the N3IWF. The signalling IPsec SA is up, and NAS runs over TCP inside it.
  - number: 14
    from: N3IWF
    to: UE
    message: REGISTRATION ACCEPT
    text: The AMF registers the UE for non-3GPP access, and names the slices that it may use there.
