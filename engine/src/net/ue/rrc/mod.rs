//! What RRC does alike in the UE on NR and on E-UTRA.
