//! The sessions and their rules, as tables.

use std::collections::BTreeMap;

use handover_wire::pfcp::{DESTINATION_INTERFACE, RAT_TYPE, SOURCE_INTERFACE};

use super::Upf;
use super::multi_access::Mar;
use super::rules::{Action, Far, Pdr, Qer, Urr};
use super::session::Session;
use crate::net::producer::names;
use crate::net::steering::LEGS;
use crate::trace::Table;

impl Upf {
    pub(super) fn tabulate(&self) -> Vec<Table> {
        let sessions = self.sessions.iter().map(|(seid, session)| {
            [
                format!("{seid:#010x}"),
                format!("{:#010x}", session.cp_seid),
                Table::cell(&session.dnn),
                names(&RAT_TYPE, session.rat_type),
                session.buffered.len().to_string(),
                Table::cell(&session.unavailable),
            ]
        });
        vec![
            Table::new(
                "N4 sessions",
                &["SEID", "SMF's SEID", "DNN", "RAT type", "Buffered packets", "Access down"],
                sessions,
            ),
            Table::new(
                "PDRs",
                &["PDR", "Precedence", "Source", "Local TEID", "Matches", "Rules"],
                self.rows(|session| &session.pdrs, pdr_row),
            ),
            Table::new(
                "FARs",
                &["FAR", "Action", "Destination", "Tunnel"],
                self.rows(|session| &session.fars, far_row),
            ),
            Table::new(
                "MARs",
                &["MAR", "Steering mode", "FAR for 3GPP", "FAR for non-3GPP"],
                self.rows(|session| &session.mars, mar_row),
            ),
            Table::new(
                "QERs",
                &["QER", "QFI", "Gates UL/DL", "MBR UL/DL (kbit/s)", "GBR UL/DL (kbit/s)"],
                self.rows(|session| &session.qers, qer_row),
            ),
            Table::new(
                "URRs",
                &[
                    "URR",
                    "Volume quota",
                    "Volume threshold",
                    "Reports sent",
                    "Unreported UL/DL (octets)",
                ],
                self.rows(|session| &session.urrs, urr_row),
            ),
        ]
    }

    /// Rule IDs repeat from session to session, so a row's key has both.
    fn rows<R, const N: usize>(
        &self,
        rules: fn(&Session) -> &BTreeMap<u64, R>,
        row: fn(String, &R) -> [String; N],
    ) -> Vec<[String; N]> {
        let rows = self.sessions.iter().flat_map(|(seid, session)| {
            rules(session).iter().map(move |(id, rule)| row(format!("{id} of {seid:#010x}"), rule))
        });
        rows.collect()
    }
}

fn pdr_row(key: String, pdr: &Pdr) -> [String; 6] {
    let pdi = &pdr.pdi;
    let addresses = pdi.ue_addresses.iter().map(|ue| match ue.network {
        (address, _) if address.is_ipv4() => address.to_string(),
        (address, prefix) => format!("{address}/{prefix}"),
    });
    let filters = match pdi.filters.as_slice() {
        [] => None,
        [only] => Some(only.to_string()),
        several => Some(format!("{} SDF filters", several.len())),
    };
    let qfis = pdi.qfis.iter().map(|qfi| format!("QFI {qfi}"));
    let rules = (pdr.far.iter().map(|id| format!("FAR {id}")))
        .chain(pdr.mar.iter().map(|id| format!("MAR {id}")))
        .chain(pdr.qers.iter().map(|id| format!("QER {id}")))
        .chain(pdr.urrs.iter().map(|id| format!("URR {id}")));
    [
        key,
        pdr.precedence.to_string(),
        names(&SOURCE_INTERFACE, Some(pdi.source_interface)),
        Table::cell(pdi.teid.map(|teid| format!("{teid:#010x}"))),
        Table::cell(addresses.chain(qfis).chain(filters)),
        Table::cell(rules),
    ]
}

fn far_row(key: String, far: &Far) -> [String; 4] {
    let action = match far.action {
        Action::Drop => "DROP",
        Action::Forward => "FORW",
        Action::Buffer if far.notifies => "BUFF, NOCP",
        Action::Buffer => "BUFF",
    };
    [
        key,
        action.to_owned(),
        names(&DESTINATION_INTERFACE, far.destination_interface),
        Table::cell(far.tunnel.map(|(teid, address)| format!("{teid:#010x} at {address}"))),
    ]
}

fn qer_row(key: String, qer: &Qer) -> [String; 5] {
    let gate = |is_closed| if is_closed { "CLOSED" } else { "OPEN" };
    let rates = |pair: Option<(u64, u64)>| Table::cell(pair.map(|(ul, dl)| format!("{ul}/{dl}")));
    [
        key,
        Table::cell(qer.qfi),
        format!("{}/{}", gate(qer.closed.0), gate(qer.closed.1)),
        rates(qer.mbr_kbps),
        rates(qer.gbr_kbps),
    ]
}

fn mar_row(key: String, mar: &Mar) -> [String; 4] {
    let [three_gpp, non_3gpp] = LEGS.map(|leg| Table::cell(mar.far(leg)));
    [key, mar.mode().to_string(), three_gpp, non_3gpp]
}

fn urr_row(key: String, urr: &Urr) -> [String; 5] {
    [
        key,
        Table::cell(urr.volume_quota),
        Table::cell(urr.volume_threshold),
        urr.reports.to_string(),
        format!("{}/{}", urr.volume.0, urr.volume.1),
    ]
}
