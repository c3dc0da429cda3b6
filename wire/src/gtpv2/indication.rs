//! The Indication IE: flags that any message may carry.

use crate::nas::Growing;
use crate::schema::*;
use crate::tunnel_control::{bits, flags};

flags! {
    DAF = "DAF (Dual Address Bearer Flag)": "One bearer may have both an IPv4 and an IPv6 address.",
    HI = "HI (Handover Indication)": "The PDN connection moves here from another access, and keeps its address.",
    DFI = "DFI (Direct Forwarding Indication)": "The source RAN can forward data straight to the target.",
    OI = "OI (Operation Indication)": "The S-GW is to carry the procedure on to the PGW.",
    SGWCI = "SGWCI (SGW Change Indication)": "The target has chosen another S-GW.",
    UIMSI = "UIMSI (Unauthenticated IMSI)",
    SI = "SI (Scope Indication)": "The S-GW is to release all of the UE's bearers.",
    MSV = "MSV (MS Validated)": "The new node has already authenticated the UE.",
    EPCOSI = "EPCOSI (Extended PCO Support Indication)",
    IWK_5GS_WITHOUT_N26 = "5GSNN26 (5GS Interworking without N26 Indication)",
    REPREFI = "REPREFI (Return Preferred Indication)",
    IWK_5GS = "5GSIWKI (5GS Interworking Indication)": "The PDN connection may later move to 5GS.",
    N5GNMI = "N5GNMI (No 5GS N26 Mobility Indication)",
    CORE_5GC_NOT_RESTRICTED_SUPPORT = "5GCNRS",
    CORE_5GC_NOT_RESTRICTED = "5GCNRI",
}

/// Set or read a flag on the message itself; the IE grows as far as it must.
pub static INDICATION: Ie<Parts> = record("Indication Flags", &bits! {
    [DAF "DTF" HI DFI OI "ISRSI" "ISRAI" SGWCI
     "SQCI" UIMSI "CFSI" "CRSI" "PS" "PT" SI MSV]
    "RetLoc" "PBIC" "SRNI" "S6AF" "S4AF" "MBMDT" "ISRAU" "CCRSI"
    "CPRAI" "ARRL" "PPOF" "PPON/PPEI" "PPSI" "CSFBI" "CLII" "CPSR"
    "NSI" "UASI" "DTCI" "BDWI" "PSCI" "PCRI" "AOSI" "AOPI"
    "ROAAI" EPCOSI "CPOPCI" "PMTSMI" "S11TF" "PNSI" "UNACCSI" "WPMSI"
    IWK_5GS_WITHOUT_N26 REPREFI IWK_5GS "EEVRSI" "LTEMUI" "LTEMPI" "ENBCRSI" "TSPCMI"
    "CSRMFI" "MTEDTN" "MTEDTA" N5GNMI CORE_5GC_NOT_RESTRICTED_SUPPORT CORE_5GC_NOT_RESTRICTED "5SRHOI" "ETHPDN"
    "NSPUSI" "PGWRNSI" "RPPCSI" "PGWCHI" "SISSME" "NSENBI" "IDFUPF" "EMCI"
    (4) "LAPCOSI" "LTEMSAI" "SRTPI" "UPIPSI"
})
.coded_by(&Growing)
.clause("TS 29.274 8.12")
.about("A flag that is left out counts as clear.");
