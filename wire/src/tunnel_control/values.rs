//! Code points that both protocols have.

crate::values! {
    /// TS 29.244 8.2.79, TS 29.274 8.34.
    pdn_type { IPV4 = 1 "IPv4", IPV6 = 2 "IPv6", IPV4V6 = 3 "IPv4v6", NON_IP = 4 "Non-IP", ETHERNET = 5 "Ethernet" }
    /// TS 29.244 8.2.186. TS 29.274 8.17 has those up to 22.
    rat_type {
        _ = 1 "UTRAN", _ = 2 "GERAN", WLAN = 3 "WLAN", _ = 4 "GAN", _ = 5 "HSPA Evolution",
        EUTRAN = 6 "EUTRAN (WB-E-UTRAN)", VIRTUAL = 7 "Virtual", _ = 8 "EUTRAN-NB-IoT", _ = 9 "LTE-M", NR = 10 "NR",
        _ = 11 "WB-E-UTRAN (LEO)", _ = 12 "WB-E-UTRAN (MEO)", _ = 13 "WB-E-UTRAN (GEO)", _ = 14 "WB-E-UTRAN (OTHERSAT)",
        _ = 15 "EUTRAN-NB-IoT (LEO)", _ = 16 "EUTRAN-NB-IoT (MEO)", _ = 17 "EUTRAN-NB-IoT (GEO)",
        _ = 18 "EUTRAN-NB-IoT (OTHERSAT)", _ = 19 "LTE-M (LEO)", _ = 20 "LTE-M (MEO)", _ = 21 "LTE-M (GEO)",
        _ = 22 "LTE-M (OTHERSAT)", _ = 23 "NR (LEO)", _ = 24 "NR (MEO)", _ = 25 "NR (GEO)", _ = 26 "NR (OTHERSAT)",
        _ = 27 "NR-REDCAP", _ = 28 "NR-EREDCAP",
    }
}
