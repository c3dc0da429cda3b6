//! The AMF's state, as the user sees it.

use super::connection::{Connection, ConnectionState};
use super::registration::Stage;
use super::{Amf, access_name};
use crate::sim::Access;
use crate::trace::Table;

impl Amf {
    pub(super) fn identities(&self) -> Table {
        let ue = &self.ue;
        Table::facts(
            "UE context",
            [
                ("SUPI", ue.supi.clone()),
                ("PEI", Table::cell(&ue.pei)),
                ("5G-TMSI", Table::cell(ue.tmsis.iter().map(|tmsi| format!("{tmsi:#010x}")))),
                ("ngKSI", Table::cell(ue.security.as_ref().map(|security| security.ksi))),
            ],
        )
    }

    pub(super) fn registrations(&self) -> Table {
        let accesses = [Access::Nr, Access::Wlan].into_iter().filter(|_| !self.ue.supi.is_empty());
        let rows = accesses.map(|access| {
            let context = self.ue.over(access);
            let old = self.connection_over(access).and_then(|own| own.old_security.as_ref());
            let security = old.or(self.ue.security.as_ref());
            [
                access_name(access).to_owned(),
                if context.is_registered { "RM-REGISTERED" } else { "RM-DEREGISTERED" }.to_owned(),
                if context.connection.is_some() { "CM-CONNECTED" } else { "CM-IDLE" }.to_owned(),
                Table::cell(context.tac),
                Table::cell(&context.allowed_nssai),
                Table::cell(
                    security.map(|own| format!("ngKSI {}: {}", own.ksi, own.counts(access))),
                ),
            ]
        });
        Table::new(
            "Accesses",
            &["Access", "RM state", "CM state", "TAC", "Allowed NSSAI", "NAS COUNT"],
            rows,
        )
    }

    pub(super) fn associations(&self) -> Table {
        let rows = self.connections.iter().map(|(id, connection)| {
            [
                id.to_string(),
                connection.node.name().to_owned(),
                connection.ran_id.to_string(),
                activity(connection).to_owned(),
                Table::cell(&connection.sessions),
            ]
        });
        Table::new(
            "N2 associations",
            &["AMF UE NGAP ID", "Node", "RAN UE NGAP ID", "State", "PDU sessions"],
            rows,
        )
    }

    pub(super) fn move_to_eps(&self) -> Table {
        let facts = self.ue.departure.iter().flat_map(|departure| {
            [
                ("State", departure.stage_name().to_owned()),
                ("N26 TEID", format!("{:#010x}", departure.own.teid)),
                ("MME", departure.mme.to_string()),
                (
                    "PDU sessions",
                    Table::cell(departure.connections.iter().map(|(session, _)| session)),
                ),
            ]
        });
        Table::facts("Move to EPS", facts)
    }

    pub(super) fn routes(&self) -> Table {
        let rows = self.ue.routes.iter().map(|(session, route)| {
            let accesses = [route.access].into_iter().chain(route.second_access);
            let kind = if route.is_multi_access { " (MA PDU session)" } else { "" };
            let moving = route.target.map(|target| format!(", moving to {}", access_name(target)));
            [
                session.to_string(),
                route.dnn.clone(),
                route.slice.to_string(),
                format!(
                    "{}{}{kind}",
                    Table::cell(accesses.map(access_name)),
                    moving.unwrap_or_default()
                ),
                Table::cell(&route.sm_context),
                Table::cell(
                    route.ebis.iter().map(|(ebi, priority)| format!("{ebi} (ARP {priority})")),
                ),
            ]
        });
        Table::new(
            "PDU session routing",
            &["PDU session ID", "DNN", "S-NSSAI", "Access", "SM context", "EBIs"],
            rows,
        )
    }
}

fn activity(connection: &Connection) -> &'static str {
    match (connection.registration.as_ref().map(|own| &own.stage), connection.state) {
        (Some(Stage::Identifying), _) => "identification",
        (Some(Stage::AskingHomeNetwork), _) => "asking the AUSF or the UDM",
        (Some(Stage::Challenged(_)), _) => "authentication",
        (Some(Stage::SecurityMode { .. } | Stage::EpsAlgorithms), _) => "security mode control",
        (Some(Stage::Accepted), _) => "awaiting REGISTRATION COMPLETE",
        (_, ConnectionState::NasOnly) => "NAS signalling only",
        (_, ConnectionState::SettingUpContext) => "initial context setup",
        (_, ConnectionState::ContextSetUp) => "context set up",
        (_, ConnectionState::Releasing) => "releasing",
    }
}
