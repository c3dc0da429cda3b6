//! Downlink packets for a bearer that has no tunnel to an eNB (TS 23.401 5.3.4.3).

use handover_wire::Message;
use handover_wire::gtpv2::*;

use super::{Connection, Sgw};
use crate::net::gtp;
use crate::sim::{Context, Datagram, Via};

const CLAUSE: &str = "TS 23.401 5.3.4.3";
/// For each PDN connection. The size of the buffer is left to the implementation.
const MOST_PACKETS: usize = 16;

impl Sgw {
    /// Steps 1 and 2a. Only the UE's first packet is notified.
    pub(super) fn buffer(&mut self, ctx: &mut Context<Sgw>, datagram: Datagram) {
        let Via::Gtp { teid, .. } = datagram.packet.via else { return };
        let found = self.bearers().find(|(_, bearer)| bearer.s5u.teid == teid);
        let Some((s5, s11, mme, bearer)) = found.map(|(c, bearer)| (c.s5, c.s11, c.mme, *bearer))
        else {
            return;
        };
        let is_notified = self.connections.iter().any(|c| c.s11 == s11 && !c.buffered.is_empty());
        match self.by_s5(s5.teid).filter(|connection| connection.buffered.len() < MOST_PACKETS) {
            Some(connection) => connection.buffered.push((bearer.ebi, datagram)),
            None => return ctx.note("Discarded", CLAUSE, "The buffer is full."),
        }
        if is_notified {
            return;
        }
        let arp = ARP
            .build()
            .with(&PCI, !bearer.qos.may_pre_empt)
            .with(&PRIORITY_LEVEL, bearer.qos.priority)
            .with(&PVI, !bearer.qos.is_pre_emptable);
        let notification =
            DOWNLINK_DATA_NOTIFICATION.build().with(&TEID, mme.teid).with(&EBI, bearer.ebi);
        ctx.because(
            CLAUSE,
            format!("A packet waits for bearer {}, which has no tunnel to an eNB.", bearer.ebi),
        );
        ctx.request(mme.address, notification.and(arp), move |sgw, ctx, answer| {
            if let Err(failure) = gtp::outcome(answer) {
                sgw.drop_buffered(ctx, Some(s11.teid), &format!("The MME {failure}"));
            }
        });
    }

    /// Step 5.
    pub(super) fn paging_failed(&mut self, ctx: &mut Context<Sgw>, indication: &Message) {
        let cause = gtp::cause_text(indication.get(&CAUSE).unwrap_or_default());
        self.drop_buffered(ctx, indication.get(&TEID), &format!("The MME reports {cause}"));
    }

    fn drop_buffered(&mut self, ctx: &mut Context<Sgw>, s11_teid: Option<u64>, why: &str) {
        let connections = self.connections.iter_mut().filter(|c| Some(c.s11.teid) == s11_teid);
        let count = connections.flat_map(|connection| connection.buffered.drain(..)).count();
        ctx.note(
            "Discarded",
            CLAUSE,
            format!("{why}, so the S-GW empties its buffer. Packets lost: {count}."),
        );
    }
}

impl Connection {
    /// Sends on the packets whose bearers are no longer without a tunnel.
    pub(super) fn release_buffered(&mut self, ctx: &mut Context<Sgw>) {
        let is_waiting =
            |ebi: u64| self.bearers.iter().any(|own| own.ebi == ebi && own.enb.is_none());
        for (_, datagram) in self.buffered.extract_if(.., |(ebi, _)| !is_waiting(*ebi)) {
            ctx.emit(datagram);
        }
    }
}
