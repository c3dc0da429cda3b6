//! An access node's end of a UE-associated logical connection, and the checks on what arrives over it.

use handover_wire::ngap::{Header, pdu_type};
use handover_wire::{Fault, Field, Kind, Message};

use super::{Application, Cause};
use crate::net::held;
use crate::sim::{Audit, Context, Node};
use crate::trace::Table;

#[derive(Clone, Copy)]
pub(crate) struct Association {
    application: &'static Application,
    pub ran_id: u64,
    /// Learnt from the core's first message.
    pub core_id: Option<u64>,
}

/// What is left to do about a message from the core.
pub(crate) enum Screened {
    /// It is sound, and for the association with this RAN ID.
    For(u64),
    /// The IDs are wrong: release the associations with these RAN IDs, and tell the core nothing.
    Release(Vec<u64>),
    /// It has been refused or discarded.
    Done,
}

impl Association {
    pub fn new(application: &'static Application, ran_id: u64) -> Self {
        Association { application, ran_id, core_id: None }
    }

    /// A message with the UE's IDs.
    pub fn message(&self, kind: &'static Kind) -> Message {
        let Application { core_id, ran_id, .. } = self.application;
        kind.build().maybe(core_id, self.core_id).with(ran_id, self.ran_id)
    }

    /// TS 38.413 8.6.3. Before the core's first message there is no ID to send it under.
    pub fn send_nas<N: Node>(&self, ctx: &mut Context<N>, nas: &[u8], location: Vec<Field>) {
        let Application { core, nas_pdu, uplink_nas, .. } = self.application;
        if self.core_id.is_none() {
            let why = format!("The {} has not yet given its ID for this UE.", core.name());
            return ctx.note("Discarded", self.application.cite("TS 38.413 8.6.3"), why);
        }
        ctx.send(*core, self.message(uplink_nas).with(nas_pdu, nas).and_all(location));
    }

    /// TS 38.413 8.6.4.
    pub fn report_undelivered<N: Node>(&self, ctx: &mut Context<N>, nas: &[u8], cause: Cause) {
        let Application { core, nas_pdu, non_delivery, .. } = self.application;
        ctx.send(*core, self.message(non_delivery).with(nas_pdu, nas).and(cause.field()));
    }

    /// TS 38.413 8.3.2.
    pub fn release_request(&self, cause: Cause) -> Message {
        self.message(self.application.release_request).and(cause.field())
    }

    /// For a table of names and values.
    pub fn facts(&self) -> [(&'static str, String); 2] {
        let Application { core_id, ran_id, .. } = self.application;
        [(ran_id.def.name, self.ran_id.to_string()), (core_id.def.name, Table::cell(self.core_id))]
    }

    pub fn audit(&self, audit: &mut Audit) {
        let core = self.application.core;
        match self.core_id {
            Some(id) => audit.shares(core, held::ue_association(id)),
            None => audit.unfinished(format!("the {} has not answered for the UE", core.name())),
        }
    }
}

impl Application {
    /// Applies TS 38.413 clause 10 to a message from the core, and learns the core's ID from its first.
    pub fn screen<'a, N: Node>(
        &self,
        ctx: &mut Context<N>,
        associations: impl IntoIterator<Item = &'a mut Association>,
        message: &Message,
    ) -> Screened {
        let (core_id, ran_id) = self.ids(message);
        // Modelling choice: of a wrong pair, either ID may be the erroneous one.
        let mut named: Vec<&mut Association> = associations.into_iter().collect();
        named.retain(|own| {
            Some(own.ran_id) == ran_id || core_id.is_some() && own.core_id == core_id
        });
        let release = Screened::Release(named.iter().map(|own| own.ran_id).collect());

        if message.is(self.error_indication) {
            return self.error_reported(ctx, message, release);
        }
        if message.has_fault(Fault::UnknownMessage) {
            self.unexpected(ctx, message);
            return Screened::Done;
        }
        let own = named.into_iter().find(|own| ran_id.is_none_or(|id| id == own.ran_id));
        let is_consistent = own.as_ref().is_some_and(|own| own.core_id.or(core_id) == core_id);
        let ran_id_known = own.as_ref().map(|own| own.ran_id);
        if let Some(own) = own {
            own.core_id = own.core_id.or(core_id);
        }
        // An answer that lacks an IE ends its procedure with no word to the core (TS 38.413 10.3.5).
        let is_answer = Header::of(message).is_some_and(|own| own.pdu_type != pdu_type::INITIATING);
        if let Some(defect) =
            message.defect().filter(|own| !is_answer || own.fault != Fault::Missing)
        {
            let why = format!("{} cannot be acted on. {defect}.", message.name());
            ctx.because(self.cite("TS 38.413 10.3"), why);
            ctx.send(self.core, self.refusal(message, defect));
            return Screened::Done;
        }
        let [unknown_ran_id, unknown_core_id, wrong_pair] = self.id_errors;
        let (cause, ie, id) = match (ran_id_known, ran_id, core_id) {
            (Some(id), ..) if is_consistent => return Screened::For(id),
            (Some(_), ..) => (wrong_pair, self.core_id, core_id),
            (None, Some(_), _) => (unknown_ran_id, self.ran_id, ran_id),
            (None, None, Some(_)) => (unknown_core_id, self.core_id, core_id),
            (None, None, None) => {
                self.unexpected(ctx, message);
                return Screened::Done;
            }
        };
        let (node, ie, id) = (N::ID.name(), ie.def.name, Table::cell(id));
        let why = format!("{ie} {id} fits no UE association that the {node} has.");
        ctx.because(self.cite("TS 38.413 10.6"), why);
        ctx.send(self.core, self.error_about(message, cause));
        release
    }

    /// An Error Indication is never answered (TS 38.413 10.5).
    fn error_reported<N: Node>(
        &self,
        ctx: &mut Context<N>,
        message: &Message,
        release: Screened,
    ) -> Screened {
        let core = self.core.name();
        if self.reports_id_error(message) {
            let why =
                format!("The {core} knows no UE by these IDs, so both ends drop what they name.");
            ctx.note("Error reported", self.cite("TS 38.413 10.6"), why);
            return release;
        }
        let why = format!("The {core} could not act on a message. There is nothing to undo.");
        ctx.note("Error reported", self.cite("TS 38.413 8.7.5"), why);
        Screened::Done
    }
}
