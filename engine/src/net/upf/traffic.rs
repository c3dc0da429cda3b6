//! What real packets leave behind: usage, buffered data, and the reports that both cause
//! (TS 29.244 5.2.2, 5.2.3, 6.3.5).

use std::mem;

use handover_wire::Field;
use handover_wire::pfcp::*;

use super::Upf;
use super::forwarding::{Treatment, direction_of};
use super::rules::Action;
use super::session::{Session, time_stamp};
use crate::sim::{Context, Datagram};

/// Modelling choice. What comes after them is dropped.
const MAX_BUFFERED: usize = 16;

impl Upf {
    /// Counts a packet that has been forwarded.
    pub(super) fn count(&mut self, ctx: &mut Context<Self>, datagram: &Datagram) {
        let Ok(Treatment { seid, pdr, .. }) = self.treat(&datagram.packet) else { return };
        let Some(session) = self.sessions.get_mut(&seid) else { return };
        let ids = session.pdrs.get(&pdr).map(|pdr| pdr.urrs.clone()).unwrap_or_default();
        let mut reports = Vec::new();
        for (id, urr) in session.urrs.iter_mut().filter(|(id, _)| ids.contains(id)) {
            let trigger = urr.count(datagram.bytes.len() as u64, direction_of(&datagram.packet));
            reports.extend(trigger.map(|trigger| urr.report(*id, trigger, time_stamp(ctx))));
        }
        if !reports.is_empty() {
            ctx.because("TS 29.244 5.2.2.3.1", "This packet has taken a URR to its limit.");
            session.report(ctx, REPORT_TYPE.build().with(&USAR, true), reports);
        }
    }

    /// Keeps a packet that has stopped, if that is because its FAR buffers.
    pub(super) fn buffer(&mut self, ctx: &mut Context<Self>, datagram: Datagram) {
        let treatment =
            self.treat(&datagram.packet).ok().filter(|t| t.far.action == Action::Buffer);
        let Some(Treatment { seid, pdr, far_id, far, qfi }) = treatment else { return };
        let Some(session) = self.sessions.get_mut(&seid) else { return };
        if session.buffered.len() == MAX_BUFFERED {
            return ctx.note("Discarded", "TS 29.244 5.2.3.1", "The session's buffer is full.");
        }
        session.buffered.push(datagram);
        // TS 23.502 4.2.3.3, step 2a: the first packet of each QoS flow is reported.
        if far.notifies && !session.notified.contains(&(far_id, qfi)) {
            session.notified.push((far_id, qfi));
            let why = format!("FAR {far_id} buffers with NOCP set, and this is the first packet.");
            ctx.because("TS 29.244 5.2.3.1", why);
            let flow = qfi.map(|qfi| DOWNLINK_DATA_SERVICE_INFORMATION.build().with(&QFI, qfi));
            let report = DOWNLINK_DATA_REPORT.build().with(&PDR_ID, pdr).and_all(flow);
            session.report(ctx, REPORT_TYPE.build().with(&DLDR, true), vec![report]);
        }
    }

    /// Lets go of the buffered packets that the rules no longer hold back.
    pub(super) fn flush(&mut self, ctx: &mut Context<Self>, seid: u64, drops_all: bool) {
        let Some(session) = self.sessions.get_mut(&seid) else { return };
        let buffers =
            |id: &u64| session.fars.get(id).is_some_and(|far| far.action == Action::Buffer);
        session.notified.retain(|(far, _)| !drops_all && buffers(far));
        let buffered = mem::take(&mut session.buffered);
        let (kept, freed): (Vec<_>, Vec<_>) = buffered.into_iter().partition(|datagram| {
            !drops_all && self.treat(&datagram.packet).is_ok_and(|t| t.far.action == Action::Buffer)
        });
        self.sessions.entry(seid).and_modify(|session| session.buffered = kept);
        if freed.is_empty() {
            return;
        }
        let fate = if drops_all {
            "DROBU is set, so they are dropped"
        } else {
            "The new rules apply to them"
        };
        let text = format!("Packets that were waiting: {}. {fate}.", freed.len());
        ctx.note("Buffered packets", "TS 29.244 5.2.3.1", text);
        freed.into_iter().filter(|_| !drops_all).for_each(|datagram| ctx.emit(datagram));
    }
}

impl Session {
    fn report(&self, ctx: &mut Context<Upf>, report_type: Field, reports: Vec<Field>) {
        let Some(smf) = self.cp_address else { return };
        let request = SESSION_REPORT_REQUEST.build().with(&SEID, self.cp_seid).and(report_type);
        ctx.request(smf, request.and_all(reports), |_, _, _| {});
    }
}
