format: 1
title: Re-registration in the IMS
source: { document: TS 34.229-1, clause: C.46 }
rows:
  - number: 1
    from: UE
    to: IMS
    message: REGISTER
    text: The UE registers the same address again. P-Access-Network-Info names its new access.
  - number: 2
    from: IMS
    to: UE
    message: 200 OK
    with: { CSeq Method: REGISTER }
    text: The registrar accepts without a new challenge.
