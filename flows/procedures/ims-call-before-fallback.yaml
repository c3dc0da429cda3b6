format: 1
title: A voice call, up to the EPS fallback
source: { document: TS 34.229-5, clause: A.9.1 }
unconfirmed: The steps come from 3GPP's TTCN-3 test suite, not from the clause's text.
rows:
  - number: 1
    from: UE
    to: IMS
    message: INVITE
    text: The UE offers its codecs, and says that it has no resources for the call yet.
  - number: 2
    from: IMS
    to: UE
    message: 100 Trying
    text: The P-CSCF has the INVITE, so the UE stops sending it.
  - number: 3
    from: IMS
    to: UE
    message: 183 Session Progress
    text: The far party picks AMR-WB, and asks to be told when the UE has its resources.
  - number: 4
    from: UE
    to: IMS
    message: PRACK
    text: The UE acknowledges the 183, since that holds the answer.
  - number: 5
    from: IMS
    to: UE
    message: 200 OK
    with: { CSeq Method: PRACK }
    text: The PRACK is confirmed. The call now waits for the voice bearer.
