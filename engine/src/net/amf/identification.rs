//! Finding out who is registering: the SUCI, and the identification procedure (TS 24.501 5.4.3).

use handover_wire::nas5gs::*;

use handover_wire::{Field, Message, hex_text};

use super::Amf;
use super::nas::T3570;
use super::registration::Stage;
use crate::net::plan;
use crate::sim::Context;

impl Amf {
    /// TS 24.501 5.4.3.2.
    pub(super) fn identify(&mut self, ctx: &mut Context<Amf>, id: u64) {
        ctx.because(
            "TS 23.502 4.2.2.2.2",
            "The UE has given neither a SUCI nor a 5G-GUTI that the AMF knows, so it is asked for its SUCI.",
        );
        self.advance(id, Stage::Identifying);
        let request = IDENTITY_REQUEST.build().with(&IDENTITY_TYPE, identity_type::SUCI);
        self.send_guarded(ctx, id, &T3570, request);
    }

    /// TS 24.501 5.4.3.4.
    pub(super) fn identified(&mut self, ctx: &mut Context<Amf>, id: u64, response: &Message) {
        ctx.stop(&T3570, id);
        match response.find(&SUCI) {
            Some(suci) => self.authenticate_suci(ctx, id, suci),
            None => {
                ctx.because(
                    "TS 24.501 5.4.3.4",
                    "The UE was asked for its SUCI, and has not given it.",
                );
                self.reject_registration(
                    ctx,
                    id,
                    mm_cause::UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK,
                );
            }
        }
    }

    /// The SUCI's home network says which AUSF to ask. There is no roaming, so only one can be reached.
    pub(super) fn authenticate_suci(&mut self, ctx: &mut Context<Amf>, id: u64, suci: &Field) {
        if suci.get(&PLMN).as_deref() != Some(plan::PLMN) {
            ctx.because(
                "TS 23.501 6.3.4",
                format!(
                    "The SUCI is not an IMSI of PLMN {}, and no other network's AUSF is known.",
                    plan::PLMN
                ),
            );
            return self.reject_registration(ctx, id, mm_cause::PLMN_NOT_ALLOWED);
        }
        ctx.because(
            "TS 33.501 6.1.2",
            "Only the home network can tell whose SUCI this is, and challenge it.",
        );
        self.authenticate(ctx, id, suci_text(suci));
    }
}

/// TS 29.571 5.3.2: type, home network, routing indicator, scheme, key and scheme output.
fn suci_text(suci: &Field) -> String {
    let concealed = || hex_text(&suci.get(&SCHEME_OUTPUT).unwrap_or_default());
    format!(
        "suci-0-{}-{}-{:x}-{}-{}",
        plan::PLMN,
        suci.get(&ROUTING_INDICATOR).unwrap_or_default(),
        suci.get(&PROTECTION_SCHEME).unwrap_or_default(),
        suci.get(&HOME_NETWORK_KEY).unwrap_or_default(),
        suci.get(&MSIN).unwrap_or_else(concealed),
    )
}
