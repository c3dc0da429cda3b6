format: 1
title: A voice call, after the EPS fallback
source: { document: TS 34.229-5, clause: A.9.2 }
unconfirmed: The numbers are those that TS 38.523-1 11.1.8 implies. 3GPP's TTCN-3 test suite has later ones.
rows:
  - number: 1
    from: UE
    to: IMS
    message: UPDATE
    text: The UE reports that its resources are there.
  - number: 2
    from: IMS
    to: UE
    message: 200 OK
    with: { CSeq Method: UPDATE }
    text: The answer shows the preconditions of both ends as met.
  - number: 3
    from: IMS
    to: UE
    message: 180 Ringing
    text: Only now does the far party's phone ring.
  - number: 4
    from: IMS
    to: UE
    message: 200 OK
    with: { CSeq Method: INVITE }
    text: The far party picks up.
  - number: 5
    from: UE
    to: IMS
    message: ACK
    text: The UE acknowledges, and the call is up.
