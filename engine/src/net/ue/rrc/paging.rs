//! Listening to paging in RRC_IDLE (TS 38.331 5.3.2; TS 36.331 5.3.2).

use handover_wire::{Field, Message, lterrc, nrrrc};

use super::{Ue, path_of};
use crate::net::ran::Uu;
use crate::net::ue::TemporaryId;
use crate::sim::{Access, Context};

impl Ue {
    pub(super) fn read_page(&mut self, ctx: &mut Context<Ue>, uu: &Uu, page: &Message) {
        let path = path_of(uu);
        let is_paged = self.paging_identity(path).is_some_and(|own| match uu.access {
            Access::Nr => {
                page.values(&nrrrc::NG_5G_S_TMSI).contains(&((own.node & 0xffff) << 32 | own.tmsi))
            }
            _ => page.all(&lterrc::PAGING_RECORD).iter().any(|record| names(record, &own)),
        });
        if !is_paged {
            return ctx.note("Discarded", uu.document, "No paging record is for this UE.");
        }
        ctx.because(uu.document, "A paging record has the UE's identity.");
        self.paged(ctx, path);
    }
}

/// The UE is not attached for CS services.
fn names(record: &Field, own: &TemporaryId) -> bool {
    let stated = [&lterrc::MMEC, &lterrc::M_TMSI, &lterrc::CN_DOMAIN].map(|ie| record.get(ie));
    stated == [own.node & 0xff, own.tmsi, lterrc::cn_domain::PS].map(Some)
}
