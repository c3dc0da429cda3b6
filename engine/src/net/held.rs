//! The words in which two peers declare the state that they share, so that `no-stale-state` can pair them.

use crate::sim::Access;

/// UE and SMF, whichever core carries it.
pub(crate) fn session(dnn: &str, access: Access) -> String {
    format!(
        "a session to {} over {}",
        dnn.to_ascii_lowercase(),
        if access == Access::Wlan { "Wi-Fi" } else { "3GPP access" }
    )
}

/// AMF and SMF.
pub(crate) fn sm_context(session_id: u64) -> String {
    format!("the SM context of PDU session {session_id}")
}

/// AMF and gNB or N3IWF; MME and eNB. By the core node's UE ID.
pub(crate) fn ue_association(core_ue_id: u64) -> String {
    format!("UE association {core_ue_id}")
}

/// SMF and gNB or N3IWF; S-GW and eNB. By the TEID that the access node chose.
pub(crate) fn access_tunnel(downlink_teid: u64) -> String {
    format!("the downlink tunnel with TEID {downlink_teid:#010x}")
}

/// MME and S-GW; S-GW and SMF; ePDG and SMF; UE and MME.
pub(crate) fn eps_bearer(apn: &str, ebi: u64) -> String {
    format!("EPS bearer {ebi} of {}", apn.to_ascii_lowercase())
}

/// SMF and UPF. `rule` is "PDR", "FAR", "QER", "URR" or "MAR"; the SEID is the SMF's.
pub(crate) fn n4_rule(rule: &str, id: u64, seid: u64) -> String {
    format!("{rule} {id} of SEID {seid:#010x}")
}

/// SMF and PCF; SMF and CHF. By the URI that the PCF or CHF gave it.
pub(crate) fn association(uri: &str) -> String {
    format!("the resource {uri}")
}

/// SMF and PCF, while the rule is active.
pub(crate) fn pcc_rule(dnn: &str, rule_id: &str) -> String {
    format!("PCC rule {rule_id} of {}", dnn.to_ascii_lowercase())
}

/// UE and gNB or eNB.
pub(crate) fn radio_bearer(drb: u64) -> String {
    format!("DRB {drb}")
}

/// UE and N3IWF or ePDG.
pub(crate) fn ike_sa(initiator_spi: u64) -> String {
    format!("IKE SA {initiator_spi:#018x}")
}

/// UE and N3IWF or ePDG. By the SPI that the UE chose.
pub(crate) fn child_sa(ue_spi: u64) -> String {
    format!("child SA {ue_spi:#010x}")
}
