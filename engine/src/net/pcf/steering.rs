//! MA PDU session control information: how the operator wants traffic spread over two accesses
//! (TS 23.502 4.22.2.1).

use handover_wire::sbi::*;
use handover_wire::{Field, Message};

use super::Pcf;
use crate::net::steering::to_json;
use crate::sim::Context;

const CONTROL_ID: &str = "tc-steering";

impl Pcf {
    /// For an MA PDU session, gives the rules of its first decision the operator's steering. The SMF
    /// cuts that down to what the session is capable of.
    pub(super) fn steer(
        &self,
        ctx: &mut Context<Self>,
        request: &Message,
        mut decision: Field,
    ) -> Field {
        let Some(policy) = self.config.steering.filter(|_| request.has(&MA_PDU_IND)) else {
            return decision;
        };
        let mode = policy.mode();
        ctx.because(
            "TS 23.502 4.22.2.1",
            format!("It is an MA PDU session, to be steered by {mode}."),
        );
        let maps = decision.children.iter_mut().filter(|map| map.def == &PCC_RULES.def);
        for rule in maps.flat_map(|map| &mut map.children).filter(|rule| !rule.has(&TC_ID)) {
            rule.push(TC_ID.of(CONTROL_ID));
        }
        let control = TRAFFIC_CONTROL_DATA
            .build()
            .labelled(CONTROL_ID)
            .with(&TC_ID, CONTROL_ID)
            .with(&STEER_FUN, steer_fun::ATSSS_LL)
            .and(to_json(&STEER_MODE_DL, mode))
            .and(to_json(&STEER_MODE_UL, mode));
        decision.and(control)
    }
}
