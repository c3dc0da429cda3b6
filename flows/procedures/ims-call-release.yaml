format: 1
title: Release of a call by the UE
source: { document: TS 34.229-1, clause: C.32 }
unconfirmed: The messages of steps 4 and 5, which cite TS 36.508 4.5A.15, are from recall.
rows:
  - number: 1
    stimulus: Hang up
    text: The user hangs up.
  - number: 2
    from: UE
    to: IMS
    message: BYE
    text: The UE ends the dialog.
  - number: 3
    from: IMS
    to: UE
    message: 200 OK
    with: { CSeq Method: BYE }
    text: The IMS confirms, and has the PCF remove the rules of the call.
  - number: 4
    from: eNB
    to: UE
    message: [RRCConnectionReconfiguration, DEACTIVATE EPS BEARER CONTEXT REQUEST]
    text: The voice bearer has no rule left, so the network releases it.
  - number: 5
    from: UE
    to: eNB
    message: RRCConnectionReconfigurationComplete
    text: The UE has released the radio bearer.
  - number: 5
    from: UE
    to: eNB
    message: [ULInformationTransfer, DEACTIVATE EPS BEARER CONTEXT ACCEPT]
    text: It has deleted the bearer context too.
