//! NGAP and S1AP as two spellings of one protocol, and the errors that either end reports.

use std::fmt;

use handover_wire::ngap::{Header, criticality, protocol_cause};
use handover_wire::{Diagnostic, Fault, Field, Ie, Kind, Message, ngap, s1ap};

use crate::sim::{Context, Node, NodeId};

/// One alternative of the Cause IE, with its value.
#[derive(Clone, Copy)]
pub(crate) struct Cause(pub &'static Ie<u64>, pub u64);

impl Cause {
    /// A radio network cause of NGAP.
    pub const fn ng(value: u64) -> Cause {
        Cause(&ngap::RADIO_NETWORK_CAUSE, value)
    }

    /// A radio network cause of S1AP.
    pub const fn s1(value: u64) -> Cause {
        Cause(&s1ap::RADIO_NETWORK_CAUSE, value)
    }

    pub fn field(self) -> Field {
        self.0.of(self.1)
    }

    fn is_in(self, message: &Message) -> bool {
        message.get(self.0) == Some(self.1)
    }
}

impl PartialEq for Cause {
    fn eq(&self, other: &Cause) -> bool {
        self.0.def == other.0.def && self.1 == other.1
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.field().literal())
    }
}

pub(crate) struct Application {
    pub core: NodeId,
    pub core_id: &'static Ie<u64>,
    pub ran_id: &'static Ie<u64>,
    lone_core_id: &'static Ie<u64>,
    pub nas_pdu: &'static Ie<Vec<u8>>,
    pub security_key: &'static Ie<Vec<u8>>,
    pub integrity_algorithms: &'static Ie<u64>,
    pub radio_capability: &'static Ie<Vec<u8>>,

    pub error_indication: &'static Kind,
    pub paging: &'static Kind,
    pub downlink_nas: &'static Kind,
    pub uplink_nas: &'static Kind,
    pub non_delivery: &'static Kind,
    pub context_request: &'static Kind,
    pub context_failure: &'static Kind,
    pub capability_indication: &'static Kind,
    pub release_request: &'static Kind,
    pub release_command: &'static Kind,
    pub release_complete: &'static Kind,

    /// The two protocols number its values alike.
    protocol_cause: &'static Ie<u64>,
    /// For an unknown ID of the RAN's, an unknown ID of the core's, and a pair that does not belong together.
    pub id_errors: [Cause; 3],
    pub user_inactivity: Cause,
    pub connection_lost: Cause,
    pub radio_failure: Cause,
    pub no_common_algorithm: Cause,
}

pub(crate) static N2: Application = {
    use ngap::radio_network_cause::*;
    Application {
        core: NodeId::Amf,
        core_id: &ngap::AMF_UE_NGAP_ID,
        ran_id: &ngap::RAN_UE_NGAP_ID,
        lone_core_id: &ngap::LONE_AMF_UE_NGAP_ID,
        nas_pdu: &ngap::NAS_PDU,
        security_key: &ngap::SECURITY_KEY,
        integrity_algorithms: &ngap::NR_INTEGRITY_ALGORITHMS,
        radio_capability: &ngap::UE_RADIO_CAPABILITY,
        error_indication: &ngap::ERROR_INDICATION,
        paging: &ngap::PAGING,
        downlink_nas: &ngap::DOWNLINK_NAS_TRANSPORT,
        uplink_nas: &ngap::UPLINK_NAS_TRANSPORT,
        non_delivery: &ngap::NAS_NON_DELIVERY_INDICATION,
        context_request: &ngap::INITIAL_CONTEXT_SETUP_REQUEST,
        context_failure: &ngap::INITIAL_CONTEXT_SETUP_FAILURE,
        capability_indication: &ngap::UE_RADIO_CAPABILITY_INFO_INDICATION,
        release_request: &ngap::UE_CONTEXT_RELEASE_REQUEST,
        release_command: &ngap::UE_CONTEXT_RELEASE_COMMAND,
        release_complete: &ngap::UE_CONTEXT_RELEASE_COMPLETE,
        protocol_cause: &ngap::PROTOCOL_CAUSE,
        id_errors: [
            Cause::ng(UNKNOWN_LOCAL_UE_NGAP_ID),
            Cause::ng(INCONSISTENT_REMOTE_UE_NGAP_ID),
            Cause::ng(INCONSISTENT_REMOTE_UE_NGAP_ID),
        ],
        user_inactivity: Cause::ng(USER_INACTIVITY),
        connection_lost: Cause::ng(RADIO_CONNECTION_WITH_UE_LOST),
        radio_failure: Cause::ng(FAILURE_IN_RADIO_INTERFACE_PROCEDURE),
        no_common_algorithm: Cause::ng(
            ENCRYPTION_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED,
        ),
    }
};

pub(crate) static S1: Application = {
    use s1ap::radio_network_cause::*;
    Application {
        core: NodeId::Mme,
        core_id: &s1ap::MME_UE_S1AP_ID,
        ran_id: &s1ap::ENB_UE_S1AP_ID,
        lone_core_id: &s1ap::LONE_MME_UE_S1AP_ID,
        nas_pdu: &s1ap::NAS_PDU,
        security_key: &s1ap::SECURITY_KEY,
        integrity_algorithms: &s1ap::INTEGRITY_ALGORITHMS,
        radio_capability: &s1ap::UE_RADIO_CAPABILITY,
        error_indication: &s1ap::ERROR_INDICATION,
        paging: &s1ap::PAGING,
        downlink_nas: &s1ap::DOWNLINK_NAS_TRANSPORT,
        uplink_nas: &s1ap::UPLINK_NAS_TRANSPORT,
        non_delivery: &s1ap::NAS_NON_DELIVERY_INDICATION,
        context_request: &s1ap::INITIAL_CONTEXT_SETUP_REQUEST,
        context_failure: &s1ap::INITIAL_CONTEXT_SETUP_FAILURE,
        capability_indication: &s1ap::UE_CAPABILITY_INFO_INDICATION,
        release_request: &s1ap::UE_CONTEXT_RELEASE_REQUEST,
        release_command: &s1ap::UE_CONTEXT_RELEASE_COMMAND,
        release_complete: &s1ap::UE_CONTEXT_RELEASE_COMPLETE,
        protocol_cause: &s1ap::PROTOCOL_CAUSE,
        id_errors: [
            Cause::s1(UNKNOWN_ENB_UE_S1AP_ID),
            Cause::s1(UNKNOWN_MME_UE_S1AP_ID),
            Cause::s1(UNKNOWN_PAIR_UE_S1AP_ID),
        ],
        user_inactivity: Cause::s1(USER_INACTIVITY),
        connection_lost: Cause::s1(RADIO_CONNECTION_WITH_UE_LOST),
        radio_failure: Cause::s1(FAILURE_IN_RADIO_INTERFACE_PROCEDURE),
        no_common_algorithm: Cause::s1(
            ENCRYPTION_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED,
        ),
    }
};

impl Application {
    /// A clause of TS 38.413, or else the document that has its S1AP counterpart.
    pub fn cite(&self, ngap_clause: &'static str) -> &'static str {
        if self.core == NodeId::Amf { ngap_clause } else { "TS 36.413" }
    }

    /// The core's ID for the UE and the RAN's, as far as a message has them.
    pub fn ids(&self, message: &Message) -> (Option<u64>, Option<u64>) {
        (message.get(self.core_id).or(message.get(self.lone_core_id)), message.get(self.ran_id))
    }

    /// Whether it is an Error Indication that ends a UE association (TS 38.413 10.6).
    pub fn reports_id_error(&self, message: &Message) -> bool {
        message.is(self.error_indication) && self.id_errors.iter().any(|cause| cause.is_in(message))
    }

    pub fn wrong_state(&self) -> Cause {
        Cause(self.protocol_cause, protocol_cause::MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE)
    }

    pub fn semantic_error(&self) -> Cause {
        Cause(self.protocol_cause, protocol_cause::SEMANTIC_ERROR)
    }

    /// TS 38.413 10.2 and 10.3.
    pub fn syntax_error(&self, defect: &Diagnostic) -> Cause {
        let value = match defect.fault {
            Fault::Malformed => protocol_cause::TRANSFER_SYNTAX_ERROR,
            _ => protocol_cause::ABSTRACT_SYNTAX_ERROR_REJECT,
        };
        Cause(self.protocol_cause, value)
    }

    /// An Error Indication with the IDs of the message that it is about (TS 38.413 8.7.5).
    pub fn error_about(&self, message: &Message, cause: Cause) -> Message {
        let (core_id, ran_id) = self.ids(message);
        let indication = self.error_indication.build().and(cause.field());
        indication.maybe(self.core_id, core_id).maybe(self.ran_id, ran_id)
    }

    /// The answer to a message that cannot be acted on: its procedure's failure message if it has one
    /// and the IDs are there, or else an Error Indication (TS 38.413 10.3.5).
    pub fn refusal(&self, message: &Message, defect: &Diagnostic) -> Message {
        let cause = self.syntax_error(defect);
        let failures = [
            (self.context_request, self.context_failure),
            (&ngap::HANDOVER_REQUIRED, &ngap::HANDOVER_PREPARATION_FAILURE),
        ];
        match (self.ids(message), failures.iter().find(|(request, _)| message.is(request))) {
            _ if defect.fault == Fault::Malformed => self.error_about(message, cause),
            ((Some(core_id), Some(ran_id)), Some((_, failure))) => {
                let failure = failure.build().and(cause.field());
                let failure = failure.with(self.core_id, core_id).with(self.ran_id, ran_id);
                failure.and(ngap::diagnostics_for_failure(message))
            }
            _ => self
                .error_about(message, cause)
                .and(ngap::diagnostics_for_error_indication(message)),
        }
    }

    /// Answers a message from the core for which this node has no procedure (TS 38.413 10.3.4.1).
    pub fn unexpected<N: Node>(&self, ctx: &mut Context<N>, message: &Message) {
        let clause = self.cite("TS 38.413 10.3.4.1");
        let why = format!("The {} has no procedure for {}.", N::ID.name(), message.name());
        let value = match Header::of(message).map(|header| header.criticality) {
            Some(criticality::IGNORE) => return ctx.note("Discarded", clause, why),
            Some(criticality::REJECT) => protocol_cause::ABSTRACT_SYNTAX_ERROR_REJECT,
            _ => protocol_cause::ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY,
        };
        ctx.because(clause, why);
        let indication = self.error_about(message, Cause(self.protocol_cause, value));
        ctx.send(self.core, indication.and(ngap::diagnostics_for_error_indication(message)));
    }
}
