//! Whether a PDN request can be granted, with which PDN type, and at which PGW.

use std::net::IpAddr;

use handover_wire::naseps::*;
use handover_wire::{Message, diameter};

use super::Mme;
use super::hss::{PgwIdentity, SubscribedApn};
use crate::sim::{Context, NodeId};

/// "Shall be interpreted as IPv6" (TS 24.301 9.9.4.10).
const UNUSED_PDN_TYPE: u64 = 4;
/// A network without restricted local operator services takes it as an initial request.
const RLOS: u64 = 3;

/// Why a request of the UE is rejected.
pub(super) struct Refusal {
    pub cause: u64,
    pub clause: &'static str,
    pub why: String,
}

impl Refusal {
    pub fn new(cause: u64, clause: &'static str, why: impl Into<String>) -> Self {
        Refusal { cause, clause, why: why.into() }
    }
}

/// TS 24.301 7.3 and 7.5.3, for a request that opens a transaction. Gives its PTI.
pub(super) fn check_request(request: &Message) -> Result<u64, Refusal> {
    let pti = request.get(&PTI).unwrap_or(0);
    if !(1..=254).contains(&pti) {
        Err(Refusal::new(
            esm_cause::INVALID_PTI_VALUE,
            "TS 24.301 7.3.1",
            format!("PTI {pti} is unassigned or reserved."),
        ))
    } else if request.get(&EPS_BEARER_IDENTITY) != Some(0) {
        let why = "The header of this request must not name a bearer.";
        Err(Refusal::new(esm_cause::INVALID_EPS_BEARER_IDENTITY, "TS 24.301 7.3.2", why))
    } else if let Some(defect) = request.defect() {
        let why = format!("The request cannot be acted on. {defect}.");
        Err(Refusal::new(esm_cause::INVALID_MANDATORY_INFORMATION, "TS 24.301 7.5.3", why))
    } else {
        Ok(pti)
    }
}

pub(super) fn is_handover(request: &Message) -> Result<bool, Refusal> {
    match request.get(&REQUEST_TYPE).unwrap_or(0) {
        request_type::INITIAL | RLOS => Ok(false),
        request_type::HANDOVER => Ok(true),
        request_type::EMERGENCY | request_type::EMERGENCY_HANDOVER => {
            let why = "This MME has no emergency bearer services.";
            Err(Refusal::new(esm_cause::SERVICE_OPTION_NOT_SUPPORTED, "TS 24.301 6.5.1.4", why))
        }
        other => {
            let why = format!("Request type {other} is reserved.");
            Err(Refusal::new(esm_cause::INVALID_MANDATORY_INFORMATION, "TS 24.301 7.5.3", why))
        }
    }
}

/// TS 24.301 6.2.2: the PDN type that the subscription allows, and the cause if it is less than was asked for.
pub(super) fn allowed_type(
    request: &Message,
    apn: &SubscribedApn,
) -> Result<(u64, Option<u64>), Refusal> {
    use {diameter::pdn_type as subscribed, esm_cause::*, pdn_type::*};
    let asked =
        request.get(&PDN_TYPE).map(|asked| if asked == UNUSED_PDN_TYPE { IPV6 } else { asked });
    let (cause, why) = match (asked.unwrap_or(0), apn.pdn_type) {
        (IPV4V6, subscribed::IPV4) => return Ok((IPV4, Some(PDN_TYPE_IPV4_ONLY_ALLOWED))),
        (IPV4V6, subscribed::IPV6) => return Ok((IPV6, Some(PDN_TYPE_IPV6_ONLY_ALLOWED))),
        (IPV4V6, subscribed::IPV4_OR_IPV6) => {
            return Ok((IPV4, Some(SINGLE_ADDRESS_BEARERS_ONLY_ALLOWED)));
        }
        (IPV6, subscribed::IPV4) => {
            (PDN_TYPE_IPV4_ONLY_ALLOWED, "The subscription allows only IPv4")
        }
        (IPV4, subscribed::IPV6) => {
            (PDN_TYPE_IPV6_ONLY_ALLOWED, "The subscription allows only IPv6")
        }
        (asked @ IPV4..=IPV4V6, subscribed::IPV4..=subscribed::IPV4_OR_IPV6) => {
            return Ok((asked, None));
        }
        _ => (UNKNOWN_PDN_TYPE, "The network does not have this PDN type"),
    };
    Err(Refusal::new(cause, "TS 24.301 6.2.2", format!("{why} for {}.", apn.name)))
}

/// TS 23.401 4.3.8.1: a handover has to reach the PGW that holds the address.
pub(super) fn select_pgw(
    ctx: &mut Context<Mme>,
    apn: &SubscribedApn,
    is_handover: bool,
) -> Result<IpAddr, Refusal> {
    let name = &apn.name;
    match (&apn.pgw, apn.pgw.as_ref().and_then(PgwIdentity::resolve)) {
        (Some(pgw), Some(address)) if is_handover => {
            let why = format!(
                "Request type is \"handover\" and the HSS names {pgw} for {name}, so the MME goes to that PGW and sets the handover indication."
            );
            ctx.note("PGW selection", "TS 23.402 8.2.1.1", why);
            Ok(address)
        }
        (Some(pgw), None) if is_handover => {
            let why = format!("The HSS names the PGW {pgw}, which DNS does not know.");
            Err(Refusal::new(esm_cause::NETWORK_FAILURE, "TS 23.401 4.3.8.1", why))
        }
        (None, _) if is_handover => {
            let why = format!(
                "Request type is \"handover\", but the subscription names no PGW for {name}: there is no connection to hand over."
            );
            Err(Refusal::new(esm_cause::PDN_CONNECTION_DOES_NOT_EXIST, "TS 24.301 6.5.1.6", why))
        }
        (_, known) => {
            let why = format!(
                "Request type is \"initial request\", so {name} gets a new connection, with no handover indication."
            );
            ctx.because("TS 23.401 5.10.2", why);
            Ok(known.unwrap_or(NodeId::Smf.address()))
        }
    }
}
