//! The service operations: for each, how a request is addressed and which bodies go with it.

use super::*;
use crate::schema::*;
use crate::tree::{Field, Message};

pub(super) struct Operation {
    method: &'static str,
    /// With variables in braces. For a callback, what follows the URI that its receiver gave.
    pub path: &'static str,
    /// The value of 3gpp-Sbi-Callback (TS 29.500 Annex B).
    pub callback: Option<&'static str>,
    request: &'static Kind,
    response: &'static Kind,
}

static REQUEST_HEADER: [Member; 1] = [one(&HEADERS)];
static RESPONSE_HEADER: [Member; 1] = [one(&RESPONSE_HEADERS)];

const ERRORS: &[u64] = &[
    400, 401, 403, 404, 405, 406, 408, 409, 410, 411, 412, 413, 414, 415, 422, 429, 500, 501, 502,
    503, 504,
];
const SM_ERRORS: &[u64] = &[400, 403, 404, 500, 503, 504];
const PROBLEM: Member = error(&PROBLEM_DETAILS, ERRORS);
const PARTS: Member = many(&PART);

const fn success(body: &'static Ie<Parts>) -> Member {
    one(body).when_is(&STATUS, &[200, 201, 202])
}

const fn error(body: &'static Ie<Parts>, statuses: &'static [u64]) -> Member {
    optional(body).when_is(&STATUS, statuses)
}

/// A response's code is its usual status; a request's is 0.
const fn kind(
    name: &'static str,
    clause: &'static str,
    code: u32,
    members: &'static [Member],
) -> Kind {
    let header = if code == 0 { &REQUEST_HEADER } else { &RESPONSE_HEADER };
    Kind {
        protocol: &SBI,
        code,
        def: record(name, members).header(header).clause(clause).into_def(),
    }
}

/// A request for an operation that is not described, labelled with its method and path.
pub static OTHER_REQUEST: Kind = kind("HTTP/2 request", "TS 29.500", 0, &[PARTS]);
/// A response to an unknown request, labelled with its status.
pub static OTHER_RESPONSE: Kind = kind("HTTP/2 response", "TS 29.500", 204, &[PROBLEM, PARTS]);

macro_rules! operations {
    ($($name:literal $clause:literal $method:ident $path:literal $(=> $callback:literal)?
        $request:ident [$($sent:expr),*] $response:ident $status:literal [$($answered:expr),*])*) => {
        $(
            #[doc = concat!("`", stringify!($method), " ", $("<callback URI of ", $callback, ">",)? $path, "`")]
            pub static $request: Kind = kind(concat!($name, " Request"), $clause, 0, &[$($sent),*]);
            pub static $response: Kind =
                kind(concat!($name, " Response"), $clause, $status, &[$($answered,)* PROBLEM]);
        )*
        pub(super) static KINDS: &[&Kind] = &[$(&$request, &$response),*];
        static OPERATIONS: &[Operation] = &[$(Operation {
            method: stringify!($method),
            path: $path,
            callback: [$(Some($callback),)? None][0],
            request: &$request,
            response: &$response,
        }),*];
    };
}

operations! {
    "Nausf_UEAuthentication_Authenticate" "TS 29.509 5.2.2.2.2" POST "/nausf-auth/v1/ue-authentications"
        AUTHENTICATE_REQUEST [one(&AUTHENTICATION_INFO)]
        AUTHENTICATE_RESPONSE 201 [success(&UE_AUTHENTICATION_CTX)]
    "Nausf_UEAuthentication_Authenticate (5g-aka-confirmation)" "TS 29.509 5.2.2.2.2"
        PUT "/nausf-auth/v1/ue-authentications/{authCtxId}/5g-aka-confirmation"
        AKA_CONFIRMATION_REQUEST [one(&CONFIRMATION_DATA)]
        AKA_CONFIRMATION_RESPONSE 200 [success(&CONFIRMATION_DATA_RESPONSE)]

    "Nudm_UECM_Registration (amf-3gpp-access)" "TS 29.503 5.3.2.2.2"
        PUT "/nudm-uecm/v1/{ueId}/registrations/amf-3gpp-access"
        AMF_3GPP_REGISTRATION_REQUEST [one(&AMF_3GPP_ACCESS_REGISTRATION)]
        AMF_3GPP_REGISTRATION_RESPONSE 201 [success(&AMF_3GPP_ACCESS_REGISTRATION)]
    "Nudm_UECM_Registration (amf-non-3gpp-access)" "TS 29.503 5.3.2.2.3"
        PUT "/nudm-uecm/v1/{ueId}/registrations/amf-non-3gpp-access"
        AMF_NON_3GPP_REGISTRATION_REQUEST [one(&AMF_NON_3GPP_ACCESS_REGISTRATION)]
        AMF_NON_3GPP_REGISTRATION_RESPONSE 201 [success(&AMF_NON_3GPP_ACCESS_REGISTRATION)]
    "Nudm_UECM_Registration" "TS 29.503 5.3.2.2.4"
        PUT "/nudm-uecm/v1/{ueId}/registrations/smf-registrations/{pduSessionId}"
        SMF_REGISTRATION_REQUEST [one(&SMF_REGISTRATION)]
        SMF_REGISTRATION_RESPONSE 201 [success(&SMF_REGISTRATION)]
    "Nudm_UECM_Deregistration (amf-3gpp-access)" "TS 29.503 5.3.2.4.2"
        PATCH "/nudm-uecm/v1/{ueId}/registrations/amf-3gpp-access"
        AMF_3GPP_DEREGISTRATION_REQUEST [one(&AMF_REGISTRATION_MODIFICATION)]
        AMF_3GPP_DEREGISTRATION_RESPONSE 204 []
    "Nudm_UECM_Deregistration (amf-non-3gpp-access)" "TS 29.503 5.3.2.4.3"
        PATCH "/nudm-uecm/v1/{ueId}/registrations/amf-non-3gpp-access"
        AMF_NON_3GPP_DEREGISTRATION_REQUEST [one(&AMF_REGISTRATION_MODIFICATION)]
        AMF_NON_3GPP_DEREGISTRATION_RESPONSE 204 []
    "Nudm_UECM_Deregistration" "TS 29.503 5.3.2.4.4"
        DELETE "/nudm-uecm/v1/{ueId}/registrations/smf-registrations/{pduSessionId}"
        SMF_DEREGISTRATION_REQUEST []
        SMF_DEREGISTRATION_RESPONSE 204 []
    "Nudm_UECM_DeregistrationNotification" "TS 29.503 5.3.2.3.2" POST "" => "Nudm_UECM_DeregistrationNotification"
        DEREGISTRATION_NOTIFICATION_REQUEST [one(&DEREGISTRATION_DATA)]
        DEREGISTRATION_NOTIFICATION_RESPONSE 204 []

    "Nudm_SDM_Get (am-data)" "TS 29.503 5.2.2.2.3" GET "/nudm-sdm/v2/{supi}/am-data"
        GET_AM_DATA_REQUEST []
        GET_AM_DATA_RESPONSE 200 [success(&AM_DATA)]
    "Nudm_SDM_Get (smf-select-data)" "TS 29.503 5.2.2.2.4" GET "/nudm-sdm/v2/{supi}/smf-select-data"
        GET_SMF_SELECT_DATA_REQUEST []
        GET_SMF_SELECT_DATA_RESPONSE 200 [success(&SMF_SELECT_DATA)]
    "Nudm_SDM_Get (ue-context-in-smf-data)" "TS 29.503 5.2.2.2.8" GET "/nudm-sdm/v2/{supi}/ue-context-in-smf-data"
        GET_UE_CONTEXT_IN_SMF_DATA_REQUEST []
        GET_UE_CONTEXT_IN_SMF_DATA_RESPONSE 200 [success(&UE_CONTEXT_IN_SMF_DATA)]
    "Nudm_SDM_Get (sm-data)" "TS 29.503 5.2.2.2.5" GET "/nudm-sdm/v2/{supi}/sm-data"
        GET_SM_DATA_REQUEST []
        GET_SM_DATA_RESPONSE 200 [success(&SM_SUBS_DATA)]
    "Nudm_SDM_Subscribe" "TS 29.503 5.2.2.3.2" POST "/nudm-sdm/v2/{ueId}/sdm-subscriptions"
        SDM_SUBSCRIBE_REQUEST [one(&SDM_SUBSCRIPTION)]
        SDM_SUBSCRIBE_RESPONSE 201 [success(&SDM_SUBSCRIPTION)]
    "Nudm_SDM_Unsubscribe" "TS 29.503 5.2.2.4" DELETE "/nudm-sdm/v2/{ueId}/sdm-subscriptions/{subscriptionId}"
        SDM_UNSUBSCRIBE_REQUEST []
        SDM_UNSUBSCRIBE_RESPONSE 204 []

    "Nsmf_PDUSession_CreateSMContext" "TS 29.502 5.2.2.2" POST "/nsmf-pdusession/v1/sm-contexts"
        CREATE_SM_CONTEXT_REQUEST [one(&SM_CONTEXT_CREATE_DATA), PARTS]
        CREATE_SM_CONTEXT_RESPONSE 201 [success(&SM_CONTEXT_CREATED_DATA), error(&SM_CONTEXT_CREATE_ERROR, SM_ERRORS), PARTS]
    "Nsmf_PDUSession_UpdateSMContext" "TS 29.502 5.2.2.3" POST "/nsmf-pdusession/v1/sm-contexts/{smContextRef}/modify"
        UPDATE_SM_CONTEXT_REQUEST [one(&SM_CONTEXT_UPDATE_DATA), PARTS]
        UPDATE_SM_CONTEXT_RESPONSE 204 [success(&SM_CONTEXT_UPDATED_DATA), error(&SM_CONTEXT_UPDATE_ERROR, SM_ERRORS), PARTS]
    "Nsmf_PDUSession_ReleaseSMContext" "TS 29.502 5.2.2.4" POST "/nsmf-pdusession/v1/sm-contexts/{smContextRef}/release"
        RELEASE_SM_CONTEXT_REQUEST [optional(&SM_CONTEXT_RELEASE_DATA), PARTS]
        RELEASE_SM_CONTEXT_RESPONSE 204 []
    "Nsmf_PDUSession_RetrieveSMContext" "TS 29.502 5.2.2.6" POST "/nsmf-pdusession/v1/sm-contexts/{smContextRef}/retrieve"
        RETRIEVE_SM_CONTEXT_REQUEST [optional(&SM_CONTEXT_RETRIEVE_DATA)]
        RETRIEVE_SM_CONTEXT_RESPONSE 200 [success(&SM_CONTEXT_RETRIEVED_DATA)]
    "Nsmf_PDUSession_SMContextStatusNotify" "TS 29.502 5.2.2.5" POST "" => "Nsmf_PDUSession_smContextStatusNotification"
        SM_CONTEXT_STATUS_NOTIFY_REQUEST [one(&SM_CONTEXT_STATUS_NOTIFICATION)]
        SM_CONTEXT_STATUS_NOTIFY_RESPONSE 204 []

    "Namf_Communication_N1N2MessageTransfer" "TS 29.518 5.2.2.3.1" POST "/namf-comm/v1/ue-contexts/{ueContextId}/n1-n2-messages"
        N1N2_MESSAGE_TRANSFER_REQUEST [one(&N1N2_MESSAGE_TRANSFER_REQ_DATA), PARTS]
        N1N2_MESSAGE_TRANSFER_RESPONSE 200 [success(&N1N2_MESSAGE_TRANSFER_RSP_DATA), error(&N1N2_MESSAGE_TRANSFER_ERROR, &[409, 504])]
    "Namf_Communication_N1N2TransferFailureNotification" "TS 29.518 5.2.2.3.2" POST "" => "Namf_Communication_onN1N2TransferFailure"
        N1N2_TRANSFER_FAILURE_REQUEST [one(&N1N2_FAILURE_NOTIFICATION)]
        N1N2_TRANSFER_FAILURE_RESPONSE 204 []
    "Namf_Communication_EBIAssignment" "TS 29.518 5.2.2.6" POST "/namf-comm/v1/ue-contexts/{ueContextId}/assign-ebi"
        EBI_ASSIGNMENT_REQUEST [one(&ASSIGN_EBI_DATA)]
        EBI_ASSIGNMENT_RESPONSE 200 [success(&ASSIGNED_EBI_DATA), error(&ASSIGN_EBI_ERROR, &[400, 403, 409, 500])]

    "Npcf_SMPolicyControl_Create" "TS 29.512" POST "/npcf-smpolicycontrol/v1/sm-policies"
        SM_POLICY_CREATE_REQUEST [one(&SM_POLICY_CONTEXT_DATA)]
        SM_POLICY_CREATE_RESPONSE 201 [success(&SM_POLICY_DECISION)]
    "Npcf_SMPolicyControl_Update" "TS 29.512" POST "/npcf-smpolicycontrol/v1/sm-policies/{smPolicyId}/update"
        SM_POLICY_UPDATE_REQUEST [one(&SM_POLICY_UPDATE_CONTEXT_DATA)]
        SM_POLICY_UPDATE_RESPONSE 200 [success(&SM_POLICY_DECISION)]
    "Npcf_SMPolicyControl_UpdateNotify" "TS 29.512" POST "/update" => "Npcf_SMPolicyControl_SmPolicyUpdateNotification"
        SM_POLICY_UPDATE_NOTIFY_REQUEST [one(&SM_POLICY_NOTIFICATION)]
        SM_POLICY_UPDATE_NOTIFY_RESPONSE 204 [success(&PARTIAL_SUCCESS_REPORTS), error(&ERROR_REPORT, &[400])]
    "Npcf_SMPolicyControl_Delete" "TS 29.512" POST "/npcf-smpolicycontrol/v1/sm-policies/{smPolicyId}/delete"
        SM_POLICY_DELETE_REQUEST [one(&SM_POLICY_DELETE_DATA)]
        SM_POLICY_DELETE_RESPONSE 204 []

    "Npcf_PolicyAuthorization_Create" "TS 29.514" POST "/npcf-policyauthorization/v1/app-sessions"
        APP_SESSION_CREATE_REQUEST [one(&APP_SESSION_CONTEXT)]
        APP_SESSION_CREATE_RESPONSE 201 [success(&APP_SESSION_CONTEXT)]
    "Npcf_PolicyAuthorization_Delete" "TS 29.514" POST "/npcf-policyauthorization/v1/app-sessions/{appSessionId}/delete"
        APP_SESSION_DELETE_REQUEST [optional(&EV_SUBSC)]
        APP_SESSION_DELETE_RESPONSE 204 [success(&APP_SESSION_CONTEXT)]
    "Npcf_PolicyAuthorization_Notify" "TS 29.514" POST "/notify" => "Npcf_PolicyAuthorization_eventNotification"
        APP_SESSION_NOTIFY_REQUEST [one(&EVS_NOTIF)]
        APP_SESSION_NOTIFY_RESPONSE 204 []
    "Npcf_PolicyAuthorization_Notify (terminate)" "TS 29.514" POST "/terminate" => "Npcf_PolicyAuthorization_terminationRequest"
        APP_SESSION_TERMINATE_REQUEST [one(&TERMINATION_INFO)]
        APP_SESSION_TERMINATE_RESPONSE 204 []

    "Nchf_ConvergedCharging_Create" "TS 32.291" POST "/nchf-convergedcharging/v3/chargingdata"
        CHARGING_CREATE_REQUEST [one(&CHARGING_DATA_REQUEST)]
        CHARGING_CREATE_RESPONSE 201 [success(&CHARGING_DATA_RESPONSE)]
    "Nchf_ConvergedCharging_Update" "TS 32.291" POST "/nchf-convergedcharging/v3/chargingdata/{ChargingDataRef}/update"
        CHARGING_UPDATE_REQUEST [one(&CHARGING_DATA_REQUEST)]
        CHARGING_UPDATE_RESPONSE 200 [success(&CHARGING_DATA_RESPONSE)]
    "Nchf_ConvergedCharging_Release" "TS 32.291" POST "/nchf-convergedcharging/v3/chargingdata/{ChargingDataRef}/release"
        CHARGING_RELEASE_REQUEST [one(&CHARGING_DATA_REQUEST)]
        CHARGING_RELEASE_RESPONSE 204 []
}

/// The kind that answers a kind of request; `None` for a response.
pub fn response_to(request: &Kind) -> Option<&'static Kind> {
    let other = (request == &OTHER_REQUEST).then_some(&OTHER_RESPONSE);
    operation(request).map(|operation| operation.response).or(other)
}

pub(super) fn operation(request: &Kind) -> Option<&'static Operation> {
    OPERATIONS.iter().find(|operation| operation.request == request)
}

/// The kind of request with these headers.
pub fn recognise(method: &str, path: &str, callback: Option<&str>) -> Option<&'static Kind> {
    let path = uri::without_query(path);
    let mut operations = OPERATIONS.iter().filter(|operation| operation.method == method);
    operations.find(|operation| operation.is_at(path, callback)).map(|operation| operation.request)
}

/// The methods that the described operations have in the API, of this version, that a path names; and
/// those that they have on its resource. A notification is an API of its own.
pub fn methods(path: &str, callback: Option<&str>) -> (Vec<&'static str>, Vec<&'static str>) {
    let path = uri::without_query(path);
    let of_api = OPERATIONS.iter().filter(|operation| match operation.callback {
        Some(_) => operation.is_called_back_by(callback),
        None => operation.path.split('/').take(3).eq(path.split('/').take(3)),
    });
    let of_resource = of_api.clone().filter(|operation| operation.is_at(path, callback));
    let method = |operation: &Operation| operation.method;
    (of_api.map(method).collect(), of_resource.map(method).collect())
}

/// The member that describes a message's JSON, given its status and whether its type is a problem's.
pub(super) fn body_member(message: &Message, is_problem: bool) -> Option<&'static Member> {
    let status = message.children.first().and_then(|headers| headers.get(&STATUS));
    let mut bodies = message.kind.def.members().skip(1).filter(|member| member.def != &PART.def);
    bodies.find(|member| match member.condition {
        Some(_) if is_problem => member.def == &PROBLEM_DETAILS.def,
        Some(condition) => condition.holds(status),
        None => true,
    })
}

impl Operation {
    fn is_at(&self, path: &str, callback: Option<&str>) -> bool {
        match self.callback {
            Some(_) => self.is_called_back_by(callback) && path.ends_with(self.path),
            None => uri::variables(self.path, path).is_some(),
        }
    }

    fn is_called_back_by(&self, header: Option<&str>) -> bool {
        let given = header.and_then(|value| value.split(';').next());
        self.callback.zip(given).is_some_and(|(own, given)| own.eq_ignore_ascii_case(given.trim()))
    }

    /// Fills in the headers that a newly built request leaves empty.
    pub(super) fn complete(&self, headers: &mut Field) {
        let path = if self.path.is_empty() { "/" } else { self.path };
        for (header, usual) in [(&METHOD, self.method), (&SCHEME, "http"), (&PATH, path)] {
            if headers.get(header).is_some_and(|value| value.is_empty()) {
                headers.set(header, usual);
            }
        }
        if let Some(callback) = self.callback.filter(|_| !headers.has(&CALLBACK)) {
            headers.set(&CALLBACK, callback);
        }
    }
}
