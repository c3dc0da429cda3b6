//! The AUSF's part in 5G AKA (TS 29.509 5.2.2.2.2, TS 33.501 6.1.3.2).

use handover_wire::Message;
use handover_wire::sbi::*;

use super::{Answer, Refusal, Udm, unknown_user};
use crate::crypto::aka::AMF_SEPARATED;
use crate::crypto::{Key256, fivegs};
use crate::net::{plan, service};
use crate::sim::{Context, NodeId};

const CLAUSE: &str = "TS 29.509 5.2.2.2.2";

/// A challenge that awaits its confirmation. A UE has one for each serving network.
pub(super) struct Authentication {
    pub id: String,
    xres_star: [u8; 16],
    k_seaf: Key256,
    /// The AMF gave a SUCI, so it has yet to learn the SUPI.
    is_concealed: bool,
}

impl Udm {
    pub(super) fn authenticate(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let network = request.get(&SERVING_NETWORK_NAME).unwrap_or_default();
        if network != plan::SERVING_NETWORK_NAME {
            let why = format!("The AMF may not use the serving network name \"{network}\".");
            let cause = "SERVING_NETWORK_NOT_AUTHORIZED";
            return Err(Refusal::new(status::FORBIDDEN, cause, CLAUSE, why));
        }
        let identity = request.get(&SUPI_OR_SUCI).unwrap_or_default();
        let supi = reveal(&identity)?;
        if supi != plan::SUPI {
            return Err(unknown_user(&supi, CLAUSE));
        }
        if let Some((rand, auts)) = request.get(&RAND).zip(request.get(&AUTS)) {
            self.resynchronise(ctx, &[rand, auts].concat());
        }
        let vector = self.vector(ctx, AMF_SEPARATED);
        let xres_star = fivegs::res_star(&vector, &network);
        let k_seaf = fivegs::k_seaf(&fivegs::k_ausf(&vector, &network), &network);
        let id = format!("{:08x}", ctx.allocate());
        let uri = service::uri(NodeId::Udm, &format!("/nausf-auth/v1/ue-authentications/{id}"));
        self.authentication =
            Some(Authentication { id, xres_star, k_seaf, is_concealed: identity != supi });
        ctx.because(
            "TS 33.501 6.1.3.2",
            format!(
                "The subscriber is {supi}. The AUSF keeps XRES* and KSEAF of a vector with SQN {}, \
                 and gives the AMF the challenge and a hash of XRES*.",
                vector.sqn
            ),
        );
        let link =
            LINK.build().labelled("5g-aka").with(&HREF, &format!("{uri}/5g-aka-confirmation"));
        Ok(AUTHENTICATE_RESPONSE
            .build()
            .with(&LOCATION, &uri)
            .with(&AUTH_TYPE, auth_type::FIVE_G_AKA)
            .with(&RAND, &vector.rand)
            .with(&AUTN, &vector.autn)
            .with(&HXRES_STAR, &fivegs::hres_star(&vector.rand, &xres_star))
            .and(link))
    }

    pub(super) fn confirm(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let id = path_parameters(request).concat();
        let Some(open) = self.authentication.take_if(|open| open.id == id) else {
            let why = format!("No authentication \"{id}\" awaits its confirmation.");
            return Err(Refusal::new(status::NOT_FOUND, "CONTEXT_NOT_FOUND", CLAUSE, why));
        };
        let response = AKA_CONFIRMATION_RESPONSE.build();
        let res_star =
            request.find(&CONFIRMATION_DATA).and_then(|body| body.read_whole().get(&RES_STAR));
        if res_star.as_deref() != Some(&open.xres_star) {
            let fault = if res_star.is_some() { "not XRES*" } else { "null" };
            ctx.because(CLAUSE, format!("RES* is {fault}, so authentication fails."));
            return Ok(response.with(&AUTH_RESULT, auth_result::AUTHENTICATION_FAILURE));
        }
        ctx.because(CLAUSE, "RES* equals XRES*, so the AMF is given the anchor key.");
        Ok(response
            .with(&AUTH_RESULT, auth_result::AUTHENTICATION_SUCCESS)
            .maybe(&SUPI, open.is_concealed.then_some(plan::SUPI))
            .with(&KSEAF, &open.k_seaf))
    }
}

/// The SUPI in a SUCI as TS 29.509 writes one; any other identity as it is.
fn reveal(identity: &str) -> Result<String, Refusal> {
    let parts: Vec<&str> = identity.split('-').collect();
    let ["suci", "0", mcc, mnc, _routing, scheme, key, output] = parts.as_slice() else {
        return Ok(identity.to_owned());
    };
    let (status, cause, why) = if *scheme != "0" {
        let why =
            format!("The SUCI has protection scheme {scheme}; this network has only the null one.");
        (status::NOT_IMPLEMENTED, "UNSUPPORTED_PROTECTION_SCHEME", why)
    } else if *key != "0" {
        let why = format!("The null scheme has no home network public key {key}.");
        (status::FORBIDDEN, "INVALID_HN_PUBLIC_KEY_IDENTIFIER", why)
    } else if !output.bytes().all(|digit| digit.is_ascii_digit()) {
        (status::FORBIDDEN, "INVALID_SCHEME_OUTPUT", format!("\"{output}\" is no MSIN."))
    } else {
        return Ok(format!("imsi-{mcc}{mnc}{output}"));
    };
    Err(Refusal::new(status, cause, CLAUSE, why))
}
