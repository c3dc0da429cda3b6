//! Why a session cannot be had, in the words of each protocol that has to say so.

use handover_wire::gtpv2::cause;
use handover_wire::nas5gs::{self, sm_cause};
use handover_wire::sbi::{self, status};
use handover_wire::{Field, Kind, Message};

use super::{Ctx, Session, n1};

#[derive(Clone, Copy)]
pub(super) struct Refusal {
    /// TS 24.501 9.11.4.2; after a peer's rejection, as TS 29.524 maps it.
    pub sm_cause: u64,
    /// TS 29.502 Table 6.1.7.3-1, or TS 29.500 Table 5.2.7.2-1.
    problem: (u64, &'static str),
    /// TS 29.274 Table 8.4-1. Which one follows from a peer's rejection is a modelling choice.
    pub gtp_cause: u64,
}

macro_rules! refusals {
    ($($name:ident: $sm:ident, $status:ident $problem:literal, $gtp:ident;)*) => {$(
        pub const $name: Refusal = Refusal {
            sm_cause: sm_cause::$sm,
            problem: (status::$status, $problem),
            gtp_cause: cause::$gtp,
        };
    )*};
}

impl Refusal {
    refusals! {
        NO_SUCH_SESSION: PDU_SESSION_DOES_NOT_EXIST, NOT_FOUND "CONTEXT_NOT_FOUND", CONTEXT_NOT_FOUND;
        UNKNOWN_DNN: MISSING_OR_UNKNOWN_DNN, FORBIDDEN "DNN_NOT_SUPPORTED", MISSING_OR_UNKNOWN_APN;
        NOT_SUBSCRIBED: REQUESTED_SERVICE_OPTION_NOT_SUBSCRIBED, FORBIDDEN "DNN_DENIED", APN_ACCESS_DENIED_NO_SUBSCRIPTION;
        NOT_AUTHORIZED: USER_AUTHENTICATION_OR_AUTHORIZATION_FAILED, FORBIDDEN "SUBSCRIPTION_DENIED", USER_AUTHENTICATION_FAILED;
        UNKNOWN_TYPE: UNKNOWN_PDU_SESSION_TYPE, FORBIDDEN "PDUTYPE_NOT_SUPPORTED", PREFERRED_PDN_TYPE_NOT_SUPPORTED;
        IPV4_ONLY: PDU_SESSION_TYPE_IPV4_ONLY_ALLOWED, FORBIDDEN "PDUTYPE_DENIED", PREFERRED_PDN_TYPE_NOT_SUPPORTED;
        IPV6_ONLY: PDU_SESSION_TYPE_IPV6_ONLY_ALLOWED, FORBIDDEN "PDUTYPE_DENIED", PREFERRED_PDN_TYPE_NOT_SUPPORTED;
        SSC_MODE: NOT_SUPPORTED_SSC_MODE, FORBIDDEN "SSC_NOT_SUPPORTED", SERVICE_NOT_SUPPORTED;
        SSC_DENIED: NOT_SUPPORTED_SSC_MODE, FORBIDDEN "SSC_DENIED", SERVICE_NOT_SUPPORTED;
        NO_SLICE_RATE: INSUFFICIENT_RESOURCES_FOR_SPECIFIC_SLICE, INTERNAL_SERVER_ERROR "INSUFFICIENT_RESOURCES_SLICE", NO_RESOURCES_AVAILABLE;
        NOT_SUPPORTED: SERVICE_OPTION_NOT_SUPPORTED, FORBIDDEN "N1_SM_ERROR", SERVICE_NOT_SUPPORTED;
        INVALID_IDENTITY: INVALID_PDU_SESSION_IDENTITY, FORBIDDEN "N1_SM_ERROR", MANDATORY_IE_INCORRECT;
        INVALID_PTI: INVALID_PTI_VALUE, FORBIDDEN "N1_SM_ERROR", MANDATORY_IE_INCORRECT;
        INVALID_MESSAGE: INVALID_MANDATORY_INFORMATION, FORBIDDEN "N1_SM_ERROR", MANDATORY_IE_INCORRECT;
        NO_RESOURCES: INSUFFICIENT_RESOURCES, INTERNAL_SERVER_ERROR "INSUFFICIENT_RESOURCES", NO_RESOURCES_AVAILABLE;
        UNSPECIFIED: REQUEST_REJECTED_UNSPECIFIED, INTERNAL_SERVER_ERROR "SYSTEM_FAILURE", SYSTEM_FAILURE;
        PEER_SILENT: NETWORK_FAILURE, GATEWAY_TIMEOUT "PEER_NOT_RESPONDING", SYSTEM_FAILURE;
        UPF_SILENT: NETWORK_FAILURE, GATEWAY_TIMEOUT "UPF_NOT_RESPONDING", SYSTEM_FAILURE;
    }

    pub fn problem(self, kind: &'static Kind) -> Message {
        sbi::problem(kind, self.problem.0, self.problem.1)
    }

    /// The PDU SESSION ESTABLISHMENT REJECT that answers the UE's request (TS 24.501 6.4.1.4.1).
    pub fn reject(self, request: &Field) -> Message {
        let reject = n1::answer(&nas5gs::PDU_SESSION_ESTABLISHMENT_REJECT, request, self.sm_cause);
        let is_about_ssc = self.sm_cause == sm_cause::NOT_SUPPORTED_SSC_MODE;
        let allows_mode_1 = self.problem != Refusal::SSC_DENIED.problem;
        reject.maybe(&nas5gs::SSC1_ALLOWED, is_about_ssc.then_some(allows_mode_1))
    }
}

impl Session {
    /// Answers whoever still waits: the sender of the open request, and the UE if it has had no accept.
    pub fn refuse(&mut self, ctx: &mut Ctx, refusal: Refusal) {
        let owed = self.agenda.owed.take();
        let request = self.leg.request.as_ref().filter(|_| self.leg.kind().is_5gs());
        let reject = request.map(|request| refusal.reject(request));
        match (owed, reject) {
            (Some(owed), reject) if owed.kind.protocol == &sbi::SBI => {
                let response = n1::attach(ctx, refusal.problem(owed.kind), reject.as_ref());
                ctx.respond(owed.request, response);
            }
            (Some(owed), _) => self.refuse_gtp(ctx, owed, refusal.gtp_cause),
            (None, Some(reject)) => self.transfer_unawaited(ctx, Some(&reject), None),
            (None, None) => {}
        }
    }
}
