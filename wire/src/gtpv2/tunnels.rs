//! F-TEIDs: one layout, under each of the names that the messages give it.

use std::net::IpAddr;

use crate::schema::*;
use crate::tree::Field;
use crate::tunnel_control::flags;

crate::values! {
    /// TS 29.274 8.22.
    interface_type {
        S1U_ENODEB = 0 "S1-U eNodeB GTP-U interface", S1U_SGW = 1 "S1-U SGW GTP-U interface",
        _ = 2 "S12 RNC GTP-U interface", _ = 3 "S12 SGW GTP-U interface",
        S5_SGW_U = 4 "S5/S8 SGW GTP-U interface", S5_PGW_U = 5 "S5/S8 PGW GTP-U interface",
        S5_SGW_C = 6 "S5/S8 SGW GTP-C interface", S5_PGW_C = 7 "S5/S8 PGW GTP-C interface",
        _ = 8 "S5/S8 SGW PMIPv6 interface", _ = 9 "S5/S8 PGW PMIPv6 interface",
        S11_MME = 10 "S11 MME GTP-C interface", S11_SGW = 11 "S11/S4 SGW GTP-C interface",
        N26_MME = 12 "S10/N26 MME GTP-C interface", _ = 13 "S3 MME GTP-C interface", _ = 14 "S3 SGSN GTP-C interface",
        _ = 15 "S4 SGSN GTP-U interface", _ = 16 "S4 SGW GTP-U interface", _ = 17 "S4 SGSN GTP-C interface",
        _ = 18 "S16 SGSN GTP-C interface", RAN_DL_FORWARDING = 19 "eNodeB/gNodeB GTP-U interface for DL data forwarding",
        ENODEB_UL_FORWARDING = 20 "eNodeB GTP-U interface for UL data forwarding",
        _ = 21 "RNC GTP-U interface for data forwarding", _ = 22 "SGSN GTP-U interface for data forwarding",
        SGW_UPF_DL_FORWARDING = 23 "SGW/UPF GTP-U interface for DL data forwarding", _ = 24 "Sm MBMS GW GTP-C interface",
        _ = 25 "Sn MBMS GW GTP-C interface", _ = 26 "Sm MME GTP-C interface", _ = 27 "Sn SGSN GTP-C interface",
        SGW_UL_FORWARDING = 28 "SGW GTP-U interface for UL data forwarding", _ = 29 "Sn SGSN GTP-U interface",
        S2B_EPDG_C = 30 "S2b ePDG GTP-C interface", S2B_EPDG_U = 31 "S2b-U ePDG GTP-U interface",
        S2B_PGW_C = 32 "S2b PGW GTP-C interface", S2B_PGW_U = 33 "S2b-U PGW GTP-U interface",
        _ = 34 "S2a TWAN GTP-U interface", _ = 35 "S2a TWAN GTP-C interface", _ = 36 "S2a PGW GTP-C interface",
        _ = 37 "S2a PGW GTP-U interface", _ = 38 "S11 MME GTP-U interface", _ = 39 "S11 SGW GTP-U interface",
        N26_AMF = 40 "N26 AMF GTP-C interface", _ = 41 "N19mb UPF GTP-U interface",
    }
}

flags! { V4, V6 }
/// These three are parts of every F-TEID: find the IE first, then read them from it.
pub static INTERFACE_TYPE: Ie<u64> = uint("Interface Type", 6).names(interface_type::NAMES);
pub static IPV4_ADDRESS: Ie<IpAddr> = ipv4("IPv4 address");
pub static IPV6_ADDRESS: Ie<IpAddr> = ipv6("IPv6 address");

static F_TEID: [Member; 6] = [
    one(&V4),
    one(&V6),
    one(&INTERFACE_TYPE),
    one(&hex("TEID / GRE Key", 32)).principal(),
    one(&IPV4_ADDRESS).when(&V4),
    one(&IPV6_ADDRESS).when(&V6),
];

/// Any of the F-TEIDs below. [`endpoint_in`](super::endpoint_in) reads it back.
pub fn f_teid(ie: &'static Ie<u64>, interface: u64, teid: u64, address: IpAddr) -> Field {
    let family = if address.is_ipv4() { &IPV4_ADDRESS } else { &IPV6_ADDRESS };
    ie.of(teid).with(&INTERFACE_TYPE, interface).with(family, address)
}

macro_rules! f_teids {
    ($($(#[$doc:meta])* $handle:ident = $name:literal $(: $about:literal)?),* $(,)?) => {$(
        $(#[$doc])*
        pub static $handle: Ie<u64> =
            record($name, &F_TEID).clause("TS 29.274 8.22")$(.about($about))?.read_as();
    )*};
}

// Each reads as its TEID.
f_teids! {
    SENDER_F_TEID = "Sender F-TEID for Control Plane": "Where the receiver is to send its messages about this UE.",
    /// In Create Session Request.
    PGW_ADDRESS = "PGW S5/S8 Address for Control Plane or PMIP": "The PGW that the MME has chosen.",
    /// In Create Session Response.
    PGW_F_TEID = "PGW S5/S8/S2a/S2b F-TEID for PMIP based interface or for GTP based Control Plane interface":
        "Where the PGW takes messages about this PDN connection.",

    S1U_ENODEB_F_TEID = "S1-U eNodeB F-TEID": "Where the eNB takes the bearer's downlink.",
    /// In Modify Bearer Request.
    S1_ENODEB_F_TEID = "S1 eNodeB F-TEID": "Where the eNB takes the bearer's downlink.",
    S1U_SGW_F_TEID = "S1-U SGW F-TEID": "Where the S-GW takes the bearer's uplink.",
    /// Some tables write "S5/8-U".
    S5U_SGW_F_TEID = "S5/S8-U SGW F-TEID": "Where the S-GW takes the bearer's downlink.",
    S5U_PGW_F_TEID = "S5/S8-U PGW F-TEID": "Where the PGW takes the bearer's uplink from the S-GW.",
    S2BU_EPDG_F_TEID = "S2b-U ePDG F-TEID": "Where the ePDG takes the bearer's downlink.",
    S2BU_PGW_F_TEID = "S2b-U PGW F-TEID": "Where the PGW takes the bearer's uplink from the ePDG.",

    ENODEB_DL_FORWARDING = "eNodeB F-TEID for DL data forwarding",
    ENODEB_UL_FORWARDING = "eNodeB F-TEID for UL data forwarding",
    /// In Forward Relocation Response.
    RAN_DL_FORWARDING = "eNodeB/gNodeB F-TEID for DL data forwarding",
    SGW_UPF_DL_FORWARDING = "SGW/UPF F-TEID for DL data forwarding",
    SGW_DL_FORWARDING = "SGW F-TEID for DL data forwarding",
    SGW_UL_FORWARDING = "SGW F-TEID for UL data forwarding",
    S1U_SGW_DL_FORWARDING = "S1-U SGW F-TEID for DL data forwarding",
    S1U_SGW_UL_FORWARDING = "S1-U SGW F-TEID for UL data forwarding",

    /// In Forward Relocation Request and Response.
    RELOCATION_SENDER_F_TEID = "Sender's F-TEID for Control Plane": "Where the receiver is to send its messages about this handover.",
    /// In Context Request.
    N26_F_TEID = "S3/S16/S10/N26 Address and TEID for Control Plane": "Where the old node is to send the context.",
    /// These four are in the context that the old node hands over.
    CONTEXT_SGW_CONTROL = "SGW S11/S4 IP Address and TEID for Control Plane",
    CONTEXT_PGW_CONTROL = "PGW S5/S8 IP Address for Control Plane or PMIP": "The anchor that the PDN connection stays with.",
    CONTEXT_SGW_USER = "SGW S1/S4/S12 IP Address and TEID for user plane",
    CONTEXT_PGW_USER = "PGW S5/S8 IP Address and TEID for user plane": "Where the anchor takes the bearer's uplink.",
}
