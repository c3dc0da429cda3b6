//! Creating the S2b session, anew (TS 23.402 7.2.4) or as a handover (8.6.2.1), and ending IKE_AUTH.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use handover_wire::diameter::{self, termination_cause};
use handover_wire::gtpv2::*;
use handover_wire::ikev2::{self, notify_type};

use handover_wire::nas::pco;
use handover_wire::{Field, Ie, Message, nas5gs};

use super::release::delete_session;
use super::{Bearer, Connection, Epdg, Stage};
use crate::net::diameter::{ambr_in, interworks_with_5gs, subscribed_qos};
use crate::net::gtp::{self, BearerQos, Endpoint, Failure};
use crate::net::ike::{self, SaId, notify_name};
use crate::net::plan;
use crate::sim::{Context, NodeId};
use crate::trace::Table;

const ATTACH: &str = "TS 23.402 7.2.4";
const HANDOVER: &str = "TS 23.402 8.6.2.1";

/// A server that the UE can ask for: its attribute in CP, and its request and its answer in the APCO.
type Server = (&'static Ie<IpAddr>, &'static Ie<()>, &'static Ie<IpAddr>);
static SERVERS: [Server; 4] = [
    (&ikev2::INTERNAL_IP4_DNS, &pco::DNS_IPV4_REQUEST, &pco::DNS_IPV4_ADDRESS),
    (&ikev2::INTERNAL_IP6_DNS, &pco::DNS_IPV6_REQUEST, &pco::DNS_IPV6_ADDRESS),
    (&ikev2::P_CSCF_IP4_ADDRESS, &pco::P_CSCF_IPV4_REQUEST, &pco::P_CSCF_IPV4_ADDRESS),
    (&ikev2::P_CSCF_IP6_ADDRESS, &pco::P_CSCF_IPV6_REQUEST, &pco::P_CSCF_IPV6_ADDRESS),
];

/// An error notification for the UE, and why.
type Refusal = (u64, String);

/// What the ePDG has asked the PGW for.
struct Asked {
    apn: String,
    control: Endpoint,
    ebi: u64,
    qos: BearerQos,
    downlink: Endpoint,
    msk: Vec<u8>,
}

impl Epdg {
    pub(super) fn create_session(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        authorization: Message,
    ) {
        let msk = authorization.get(&diameter::EAP_MASTER_SESSION_KEY).unwrap_or_default();
        let ebi = self.free_ebi();
        let Some(tunnel) = self.on(sa) else { return };
        match session_request(ctx, &tunnel.wish, &authorization, ebi, &msk) {
            Ok((request, asked)) => {
                tunnel.stage = Stage::Creating {
                    default_ebi: asked.ebi,
                    control_teid: asked.control.teid,
                    early: Vec::new(),
                };
                ctx.request(NodeId::Smf, request, move |epdg, ctx, answer| {
                    epdg.session_answered(ctx, sa, asked, answer)
                });
            }
            Err(refusal) => self.refuse_connection(ctx, sa, &msk, refusal),
        }
    }

    fn session_answered(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        asked: Asked,
        answer: Option<Message>,
    ) {
        let early = match self.on(sa).map(|tunnel| &mut tunnel.stage) {
            Some(Stage::Creating { early, .. }) => std::mem::take(early),
            _ => Vec::new(),
        };
        let pgw = answer
            .as_ref()
            .filter(|answer| gtp::accepts(answer))
            .and_then(|answer| Endpoint::read(answer, &PGW_F_TEID));
        let outcome = gtp::outcome(answer)
            .map_err(|failure| (notification_for(&failure), format!("The PGW {failure}.")));
        let outcome = outcome.and_then(|response| self.connect(ctx, sa, &asked, &response));
        if let Err(refusal) = outcome {
            self.refuse_connection(ctx, sa, &asked.msk, refusal);
            if let Some(pgw) = pgw {
                ctx.because(ATTACH, "The PGW has made a session that no tunnel will use.");
                delete_session(ctx, pgw, asked.ebi);
            }
        }
        early.iter().for_each(|request| self.serve_s2b(ctx, request));
    }

    /// Stores what the PGW has granted, and gives the UE its Child SA.
    fn connect(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        asked: &Asked,
        response: &Message,
    ) -> Result<(), Refusal> {
        let lacks = |what| {
            (notify_type::NETWORK_FAILURE, format!("The Create Session Response has no {what}."))
        };
        let pgw =
            Endpoint::read(response, &PGW_F_TEID).ok_or_else(|| lacks("control plane F-TEID"))?;
        let created = response
            .all(&BEARER_CREATED)
            .into_iter()
            .find(|bearer| bearer.get(&EBI) == Some(asked.ebi) && gtp::accepts(bearer));
        let created = created.ok_or_else(|| lacks("accepted default bearer"))?;
        let uplink =
            Endpoint::read(created, &S2BU_PGW_F_TEID).ok_or_else(|| lacks("S2b-U F-TEID"))?;
        let addresses = Some(gtp::allocated_addresses(response)).filter(|given| !given.is_empty());
        let addresses = addresses.ok_or_else(|| lacks("address"))?;
        let reply = self.ike.prove(sa, ikev2::IKE_AUTH_RESPONSE.build(), &asked.msk);
        let tunnel =
            self.on(sa).ok_or((notify_type::NETWORK_FAILURE, "The IKE SA is gone.".to_owned()))?;
        if !addresses.iter().any(|address| ike::admits(&tunnel.offer.tsi, *address, None)) {
            return Err((
                notify_type::TS_UNACCEPTABLE,
                "TSi covers no address that the PGW has given.".to_owned(),
            ));
        }
        let (spi, outbound) = (ctx.allocate(), tunnel.offer.spi);
        let reply = reply
            .and(configuration(&addresses, response))
            .and(tunnel.offer.accept(spi))
            .and(ike::selectors(&ikev2::TSI, &addresses))
            .and(tunnel.offer.tsr.clone())
            .and_all(slice_notifications(response));
        ctx.because(
            ATTACH,
            format!("The PGW gives {}, which completes the tunnel.", Table::cell(&addresses)),
        );
        let qos = BearerQos::read(created).unwrap_or(asked.qos);
        tunnel.stage = Stage::Up(Connection {
            apn: asked.apn.clone(),
            addresses,
            spi,
            control_teid: asked.control.teid,
            pgw,
            default_ebi: asked.ebi,
            bearers: vec![Bearer {
                ebi: asked.ebi,
                qos,
                filters: Vec::new(),
                downlink: asked.downlink,
                uplink,
            }],
        });
        self.ike.add_child(sa, spi, outbound);
        self.ike.establish(ctx, sa);
        self.ike.respond(ctx, sa, reply);
        Ok(())
    }

    /// The UE is authenticated, so the IKE SA stands without a Child SA until the UE deletes it (RFC 7296 2.21.2).
    fn refuse_connection(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        msk: &[u8],
        (error, why): Refusal,
    ) {
        ctx.because(
            "TS 24.302",
            format!("{why} So the tunnel is refused with {}.", notify_name(error)),
        );
        let response = self.ike.prove(sa, ike::refusal(error), msk);
        self.ike.respond(ctx, sa, response);
        self.end_tunnel(ctx, sa, termination_cause::SERVICE_NOT_PROVIDED);
    }
}

fn session_request(
    ctx: &mut Context<Epdg>,
    wish: &Message,
    authorization: &Message,
    ebi: Option<u64>,
    msk: &[u8],
) -> Result<(Message, Asked), Refusal> {
    let lacks = |what| (notify_type::NETWORK_FAILURE, format!("The AAA has given no {what}."));
    let profile = authorization
        .find(&diameter::APN_CONFIGURATION)
        .ok_or_else(|| lacks("APN-Configuration"))?;
    let apn = profile.get(&diameter::SERVICE_SELECTION).ok_or_else(|| lacks("APN"))?;
    let (qos, ambr) = subscribed_qos(profile)
        .zip(ambr_in(profile))
        .ok_or_else(|| lacks("QoS profile or AMBR"))?;
    let identity = authorization.get(&diameter::MOBILE_NODE_IDENTIFIER).unwrap_or_default();
    let imsi = identity
        .split('@')
        .next()
        .filter(|imsi| !imsi.is_empty() && imsi.bytes().all(|octet| octet.is_ascii_digit()));
    let imsi = imsi.ok_or_else(|| lacks("permanent identity"))?;
    let ebi =
        ebi.ok_or((notify_type::MAX_CONNECTION_REACHED, "Every EBI is in use.".to_owned()))?;

    let addresses = wanted_addresses(wish, profile)?;
    let kept: Vec<&IpAddr> = addresses.iter().filter(|address| !address.is_unspecified()).collect();
    let is_handover = !kept.is_empty();
    if is_handover {
        let why = format!(
            "CFG_REQUEST holds {}, so the ePDG puts it in the PAA and sets the handover indication.",
            Table::cell(kept)
        );
        ctx.because(HANDOVER, why);
    } else {
        ctx.because(ATTACH, "CFG_REQUEST holds no address, so this is a new connection, with no handover indication.");
    }
    select_pgw(ctx, profile, is_handover)?;

    // TS 23.502 4.11.4.3.3.
    let allows_5gc =
        interworks_with_5gs(profile) && !authorization.is_set(&diameter::FIVE_GC_NOT_ALLOWED);
    let session_id = wish.get(&ikev2::N1_MODE_CAPABILITY).filter(|_| allows_5gc);
    let (control, downlink) = (Endpoint::allocate(ctx), Endpoint::allocate(ctx));
    let allocation = gtp::address_allocation(&addresses);
    let bearer = (BEARER_TO_CREATE.build().with(&EBI, ebi))
        .and(downlink.field(&S2BU_EPDG_F_TEID, interface_type::S2B_EPDG_U))
        .and(qos.field());
    let request = CREATE_SESSION_REQUEST
        .build()
        .with(&TEID, 0)
        .with(&IMSI, imsi)
        .maybe(&MSISDN, authorization.get(&diameter::SUBSCRIPTION_ID).as_deref())
        .with(&SERVING_NETWORK, plan::PLMN)
        .with(&RAT_TYPE, rat_type::WLAN)
        .maybe(&HI, is_handover.then_some(true))
        .maybe(&DAF, (addresses.len() == 2).then_some(true))
        .and(control.field(&SENDER_F_TEID, interface_type::S2B_EPDG_C))
        .with(&APN, &apn)
        .with(&SELECTION_MODE, selection_mode::VERIFIED)
        .maybe(&PDN_TYPE, allocation.get(&PAA_PDN_TYPE))
        .and(allocation)
        .and(gtp::ambr(ambr))
        .and(bearer)
        .with(&UE_LOCAL_IP_ADDRESS, NodeId::Ue.address())
        .and(options(wish).maybe(&pco::PCO_PDU_SESSION_ID, session_id));
    let request = gtp::with_5gs_flags(request, allows_5gc, session_id.is_some());
    Ok((request, Asked { apn, control, ebi, qos, downlink, msk: msk.to_vec() }))
}

/// An address of each family that the UE asks for and may have: its old one, or zeros. Modelling
/// choice: a CFG_REQUEST with no address attribute at all asks for the families of TSi.
fn wanted_addresses(wish: &Message, profile: &Field) -> Result<Vec<IpAddr>, Refusal> {
    let families: [(_, IpAddr, _); 2] = [
        (&ikev2::INTERNAL_IP4_ADDRESS, Ipv4Addr::UNSPECIFIED.into(), diameter::pdn_type::IPV6),
        (&ikev2::INTERNAL_IP6_ADDRESS, Ipv6Addr::UNSPECIFIED.into(), diameter::pdn_type::IPV4),
    ];
    let names_any = families.iter().any(|(attribute, ..)| wish.has(attribute));
    let subscribed = profile.get(&diameter::PDN_TYPE);
    let wanted = families.into_iter().filter(|(attribute, zeros, barring_type)| {
        let is_selected = wish.find(&ikev2::TSI).is_some_and(|tsi| ike::admits(tsi, *zeros, None));
        (wish.has(attribute) || !names_any && is_selected) && subscribed != Some(*barring_type)
    });
    let most = if subscribed == Some(diameter::pdn_type::IPV4_OR_IPV6) { 1 } else { 2 };
    let addresses: Vec<IpAddr> = wanted
        .map(|(attribute, zeros, _)| wish.get(attribute).unwrap_or(zeros))
        .take(most)
        .collect();
    if addresses.is_empty() {
        let why = "The subscription allows no kind of address that the UE asks for.".to_owned();
        return Err((notify_type::INTERNAL_ADDRESS_FAILURE, why));
    }
    Ok(addresses)
}

/// TS 23.402 4.5.1. The network has one PGW, and DNS knows no other name.
fn select_pgw(ctx: &mut Context<Epdg>, profile: &Field, is_handover: bool) -> Result<(), Refusal> {
    let is_static =
        profile.get(&diameter::PDN_GW_ALLOCATION_TYPE) == Some(diameter::allocation_type::STATIC);
    match profile.get(&diameter::MIP_HOME_AGENT_HOST).filter(|_| is_handover || is_static) {
        Some(name) if name.eq_ignore_ascii_case(plan::PGW_FQDN) => {
            ctx.because("TS 23.402 4.5.1", format!("The HSS names {name} as the PGW of this APN."));
            Ok(())
        }
        Some(name) => {
            Err((notify_type::NETWORK_FAILURE, format!("DNS does not know the PGW \"{name}\".")))
        }
        None if is_handover => Err((
            notify_type::INTERNAL_ADDRESS_FAILURE,
            "The HSS knows of no PGW that could hold the UE's address.".to_owned(),
        )),
        None => Ok(()),
    }
}

/// The APCO: the UE's requests for servers.
fn options(wish: &Message) -> Field {
    let wanted = SERVERS.iter().filter(|(attribute, ..)| wish.has(attribute));
    APCO_UPLINK.build().and_all(wanted.map(|(_, request, _)| request.build()))
}

fn configuration(addresses: &[IpAddr], response: &Message) -> Field {
    let own = addresses.iter().map(|address| match address {
        IpAddr::V4(_) => ikev2::INTERNAL_IP4_ADDRESS.of(*address),
        IpAddr::V6(_) => ikev2::INTERNAL_IP6_ADDRESS.of(*address),
    });
    let servers = SERVERS.iter().filter_map(|(attribute, _, answer)| {
        Some(attribute.of(response.find(&APCO_DOWNLINK)?.get(answer)?))
    });
    ikev2::CP.of(ikev2::cfg_type::REPLY).and_all(own).and_all(servers)
}

/// The slice that the connection would have in 5GS.
fn slice_notifications(response: &Message) -> Vec<Field> {
    let Some(slice) =
        response.find(&APCO_DOWNLINK).and_then(|options| options.find(&pco::PCO_S_NSSAI))
    else {
        return Vec::new();
    };
    let information = slice
        .get(&pco::PCO_SST)
        .map(|sst| ikev2::N1_MODE_INFORMATION.of(sst).maybe(&nas5gs::SD, slice.get(&pco::PCO_SD)));
    let plmn =
        slice.get(&pco::PCO_S_NSSAI_PLMN).map(|plmn| ikev2::N1_MODE_S_NSSAI_PLMN_ID.of(&plmn));
    information.into_iter().chain(plmn).collect()
}

/// After TS 24.302, whose text is unconfirmed.
fn notification_for(failure: &Failure) -> u64 {
    match failure.cause() {
        cause::CONTEXT_NOT_FOUND
        | cause::ALL_DYNAMIC_ADDRESSES_ARE_OCCUPIED
        | cause::PREFERRED_PDN_TYPE_NOT_SUPPORTED => notify_type::INTERNAL_ADDRESS_FAILURE,
        cause::APN_ACCESS_DENIED_NO_SUBSCRIPTION => notify_type::NO_APN_SUBSCRIPTION,
        cause::REMOTE_PEER_NOT_RESPONDING
        | cause::INVALID_REPLY_FROM_REMOTE_PEER
        | cause::SYSTEM_FAILURE => notify_type::NETWORK_FAILURE,
        _ => notify_type::PDN_CONNECTION_REJECTION,
    }
}
