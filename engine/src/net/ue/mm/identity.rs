//! The UE's identities, and the identification procedure (TS 24.501 5.4.3).

use handover_wire::nas5gs::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message};

use super::Mm;
use crate::net::plan;
use crate::net::ue::{Path, TemporaryId, Ue};
use crate::sim::Context;

const IMEI_DIGITS: usize = 14;

impl Mm {
    /// The 5G-GUTI if there is one, whichever access gave it; else the SUCI (TS 24.501 5.5.1.2.2).
    pub(super) fn identity(&self) -> Field {
        self.guti_field().unwrap_or_else(suci)
    }

    pub(super) fn s_tmsi(&self) -> Option<Field> {
        Some(short_identity(&S_TMSI, self.guti.as_ref()?))
    }

    pub fn guti(&self) -> Option<&TemporaryId> {
        self.guti.as_ref()
    }

    fn guti_field(&self) -> Option<Field> {
        let guti = self.guti.as_ref()?;
        Some(
            short_identity(&GUTI, guti)
                .with(&PLMN, &guti.plmn)
                .with(&AMF_REGION_ID, guti.node >> 16),
        )
    }
}

pub(super) fn guti_in(message: &Message) -> Option<TemporaryId> {
    let guti = message.find(&GUTI)?;
    Some(TemporaryId {
        is_mapped_from_5gs: false,
        plmn: guti.get(&PLMN)?,
        node: guti.get(&AMF_REGION_ID)? << 16
            | guti.get(&AMF_SET_ID)? << 6
            | guti.get(&AMF_POINTER)?,
        tmsi: guti.get(&TMSI)?,
    })
}

fn short_identity(ie: &'static Ie<Parts>, guti: &TemporaryId) -> Field {
    ie.build()
        .with(&AMF_SET_ID, guti.node >> 6 & 0x3ff)
        .with(&AMF_POINTER, guti.node & 0x3f)
        .with(&TMSI, guti.tmsi)
}

/// Under the null scheme, so that the MSIN can be read.
fn suci() -> Field {
    SUCI.build().with(&PLMN, plan::PLMN).with(&ROUTING_INDICATOR, "0").with(&MSIN, plan::MSIN)
}

impl Ue {
    /// TS 24.501 5.4.3.3. An identity that the UE lacks is answered with "No identity" (5.4.3.5).
    pub(super) fn identify(&mut self, ctx: &mut Context<Ue>, path: Path, request: &Message) {
        let identity = match request.get(&IDENTITY_TYPE) {
            Some(identity_type::GUTI) => self.mm.guti_field(),
            Some(identity_type::S_TMSI) => self.mm.s_tmsi(),
            Some(identity_type::IMEISV) => Some(IMEISV.of(plan::IMEISV)),
            // The UE sends zero in place of the check digit (TS 23.003 6.2.1).
            Some(identity_type::IMEI) => Some(IMEI.of(&format!("{:.IMEI_DIGITS$}0", plan::IMEISV))),
            Some(identity_type::MAC_ADDRESS | identity_type::EUI_64) => None,
            _ => Some(suci()),
        };
        let identity = identity.unwrap_or_else(|| OTHER_IDENTITY.build());
        self.mm_send(ctx, path, IDENTITY_RESPONSE.build().and(identity));
    }
}
