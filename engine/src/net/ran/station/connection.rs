//! Setting up an RRC connection, and what the UE sends on it (TS 38.300 9.2.1.3).

use handover_wire::nrrrc::RRC_TRANSACTION_IDENTIFIER;
use handover_wire::{Kind, Message};

use super::{Link, Rat, Station, UeContext};
use crate::sim::{CellId, Context, Peer, Timer};

/// Modelling choice: the standards leave it to the station how long it waits for the UE.
pub(crate) static RRC_GUARD: Timer = Timer::new("RRC guard", 2_000, "");
/// Modelling choice: longer than the UE waits for the answer to its first NAS message.
pub(super) static CORE_GUARD: Timer = Timer::new("Initial UE message guard", 30_000, "");
/// An RRC transaction identifier has two bits.
pub(super) const TRANSACTIONS: u64 = 4;

impl<R: Rat> Station<R> {
    pub(super) fn receive_from_ue(
        &mut self,
        ctx: &mut Context<Self>,
        cell: CellId,
        message: Message,
    ) {
        let (uu, name) = (R::UU, message.name());
        if let Some(defect) = message.defect() {
            return ctx.note("Discarded", uu.document, format!("{name} cannot be read. {defect}."));
        }
        if message.is(uu.setup_request) {
            return self.connection_requested(ctx, cell, message);
        }
        if R::mobility_from_ue(self, ctx, cell, &message) {
            return;
        }
        let Some(ue) = self.ues.iter_mut().find(|ue| ue.is_reachable() && ue.cell == cell) else {
            return ctx.note("Discarded", uu.document, format!("{name} is on no RRC connection."));
        };
        let id = ue.association.ran_id;
        let awaited = match &ue.link {
            Link::SettingUp(_) => Some(uu.setup_complete),
            _ if message.is(uu.uplink_transfer) => return ue.relay_uplink(ctx, &message),
            _ => ue.running.as_ref().map(|running| running.awaited),
        };
        let answered =
            if message.is(uu.security_failure) { uu.security_complete } else { message.kind };
        if awaited != Some(answered) {
            return ctx.note("Discarded", uu.document, format!("{name} answers no open command."));
        }
        if message.get(&RRC_TRANSACTION_IDENTIFIER) != Some(ue.transaction) {
            let open = ue.transaction;
            let why =
                format!("{name} lacks the transaction identifier {open} of the open command.");
            return ctx.note("Discarded", uu.document, why);
        }
        ctx.stop(&RRC_GUARD, id);
        if message.is(uu.setup_complete) {
            self.connection_completed(ctx, id, &message);
        } else {
            self.ue_answered(ctx, id, &message);
        }
    }

    pub fn connection_requested(
        &mut self,
        ctx: &mut Context<Self>,
        cell: CellId,
        request: Message,
    ) {
        // Modelling choice: there is one UE, so the station knows at once that it has given up any
        // earlier connection. A real one would find that out when the radio link times out.
        let old = self.ues.iter().filter(|ue| !matches!(ue.link, Link::Expected | Link::Lost));
        for id in old.map(|ue| ue.association.ran_id).collect::<Vec<_>>() {
            self.link_lost(ctx, id, "The UE gets a new connection, so it has left the old one.");
        }
        let Ok(setup) = R::setup() else { return };
        let enquiry = self.rat.capability_enquiry(&request);
        let mut ue = self.new_context(ctx, cell, Link::SettingUp(request));
        ue.capability_enquiry = enquiry;
        ue.command(ctx, setup);
        self.ues.push(ue);
    }

    /// TS 38.413 8.6.1.
    fn connection_completed(&mut self, ctx: &mut Context<Self>, id: u64, complete: &Message) {
        let Some(ue) = self.ue(id) else { return };
        let Link::SettingUp(request) = std::mem::replace(&mut ue.link, Link::Connected) else {
            return;
        };
        if complete.get(R::UU.selected_plmn) != Some(1) {
            let why = "The UE has selected a PLMN beyond the only one that SIB1 lists.";
            ctx.because(R::UU.document, why);
            return self.release_locally(ctx, id);
        }
        let message = R::initial_ue_message(&ue.association, &request, complete)
            .maybe(R::APPLICATION.nas_pdu, complete.get(R::UU.nas).as_deref())
            .and_all(R::location(ue.cell));
        ctx.send(R::APPLICATION.core, message);
        ctx.start(&CORE_GUARD, id, move |station, ctx| station.release_locally(ctx, id));
    }
}

impl<R: Rat> UeContext<R> {
    /// Sends an RRC message that the UE does not answer.
    pub fn tell(&self, ctx: &mut Context<Station<R>>, message: Message) {
        let message = message.with(&RRC_TRANSACTION_IDENTIFIER, self.transaction);
        ctx.send(Peer::Cell(self.cell), message);
    }

    pub fn next_transaction(&mut self) -> u64 {
        self.transaction = (self.transaction + 1) % TRANSACTIONS;
        self.transaction
    }

    /// Whether a message from the UE is of this kind, and answers the last command.
    pub fn is_answered_by(&self, message: &Message, kind: &Kind) -> bool {
        message.is(kind) && message.get(&RRC_TRANSACTION_IDENTIFIER) == Some(self.transaction)
    }

    /// Sends an RRC message that the UE must answer, under a new transaction identifier.
    pub fn command(&mut self, ctx: &mut Context<Station<R>>, message: Message) {
        let id = self.association.ran_id;
        self.next_transaction();
        self.tell(ctx, message);
        ctx.start(&RRC_GUARD, id, move |station, ctx| station.ue_silent(ctx, id));
    }

    fn relay_uplink(&self, ctx: &mut Context<Station<R>>, transfer: &Message) {
        match transfer.get(R::UU.nas) {
            Some(nas) => self.association.send_nas(ctx, &nas, R::location(self.cell)),
            None => ctx.note("Discarded", R::UU.document, "The transfer holds no NAS message."),
        }
    }
}
