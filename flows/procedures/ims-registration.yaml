format: 1
title: Registration in the IMS
source: { document: TS 24.229, clause: 5.1.1.2 }
unconfirmed: The order was not checked against the text. The subscription to the registration state that follows is not modelled.
rows:
  - number: 1
    from: UE
    to: IMS
    message: REGISTER
    text: The UE names itself with identities derived from its IMSI.
  - number: 2
    from: IMS
    to: UE
    message: 401 Unauthorized
    text: The registrar challenges it. The nonce holds RAND and AUTN.
  - number: 3
    from: UE
    to: IMS
    message: REGISTER
    text: The UE answers with a digest whose password is RES.
  - number: 4
    from: IMS
    to: UE
    message: 200 OK
    with: { CSeq Method: REGISTER }
    text: The registrar binds the subscriber's number to the UE's address.
