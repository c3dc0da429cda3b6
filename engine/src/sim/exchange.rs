//! Requests and their answers: numbering, retransmission and duplicates, for every protocol that has them.

use handover_wire::{Content, Kind, Message, Protocol};

use super::dialect::{Dialect, dialect, version_refusal};
use super::{CellId, Context, Incoming, Node, NodeId, Peer, Request};

type OnAnswer<N> = Box<dyn FnOnce(&mut N, &mut Context<N>, Option<Message>)>;

pub(super) struct Exchanges<N> {
    /// How many requests have been sent in each protocol.
    sent: Vec<(&'static Protocol, u64)>,
    open: Vec<Open<N>>,
    /// Each request received, and its answer once there is one, to repeat for a duplicate.
    served: Vec<Served>,
}

struct Open<N> {
    dialect: &'static Dialect,
    id: u64,
    to: Peer,
    kind: &'static Kind,
    session: Option<String>,
    bytes: Vec<u8>,
    retransmissions: u8,
    then: OnAnswer<N>,
}

struct Served {
    request: Request,
    answer: Option<Vec<u8>>,
}

impl<N> Default for Exchanges<N> {
    fn default() -> Self {
        Exchanges { sent: Vec::new(), open: Vec::new(), served: Vec::new() }
    }
}

impl<N> Exchanges<N> {
    pub fn unanswered(&self) -> impl Iterator<Item = String> {
        self.open.iter().map(|open| format!("{} has had no answer", open.kind.def.name))
    }

    fn count(&mut self, protocol: &'static Protocol) -> u64 {
        let before = self
            .sent
            .iter()
            .position(|(other, _)| *other == protocol)
            .map_or(0, |index| self.sent.remove(index).1);
        self.sent.push((protocol, before + 1));
        before + 1
    }

    fn take(&mut self, protocol: &Protocol, id: u64) -> Option<Open<N>> {
        let index =
            self.open.iter().position(|open| open.dialect.protocol == protocol && open.id == id)?;
        Some(self.open.remove(index))
    }
}

impl<N: Node> Context<N> {
    /// Sends a PFCP, GTPv2-C, Diameter or SBI request, numbered and retransmitted as its protocol says.
    /// `then` runs exactly once: with the answer, which may be a rejection or have a defect, or with
    /// `None` when the node gives up.
    pub fn request(
        &mut self,
        to: impl Into<Peer>,
        mut message: Message,
        then: impl FnOnce(&mut N, &mut Context<N>, Option<Message>) + 'static,
    ) {
        let to = to.into();
        let Some(dialect) = dialect(message.kind.protocol) else {
            self.send(to, message);
            return self.after(0, |node, ctx| then(node, ctx, None));
        };
        let id = (dialect.id)(self.exchanges.count(dialect.protocol));
        (dialect.number)(&mut message, id, to);
        let bytes = self.encode(&message);
        self.attempt(Open {
            dialect,
            id,
            to,
            kind: message.kind,
            session: dialect.session.and_then(|ie| message.get(ie)),
            bytes,
            retransmissions: 0,
            then: Box::new(then),
        });
    }

    pub fn respond(&mut self, request: Request, mut message: Message) {
        let Some(dialect) = dialect(request.protocol) else {
            return self.send(request.from, message);
        };
        (dialect.number)(&mut message, request.id, request.from.into());
        let bytes = self.encode(&message);
        if let Some(served) =
            self.exchanges.served.iter_mut().find(|served| served.request == request)
        {
            served.answer = Some(bytes.clone());
        }
        let content = if dialect.anonymous_answers {
            Content::Only(message.kind)
        } else {
            Content::Any(request.protocol)
        };
        self.transmit(request.from.into(), content, bytes);
    }

    fn attempt(&mut self, open: Open<N>) {
        let (dialect, id) = (open.dialect, open.id);
        self.send_bytes(open.to, dialect.protocol, open.bytes.clone());
        self.exchanges.open.push(open);
        self.start_for(dialect.timer, id, dialect.patience_ms(N::ID), move |node, ctx| {
            let Some(open) = ctx.exchanges.take(dialect.protocol, id) else { return };
            if open.retransmissions < dialect.retransmissions {
                ctx.because(
                    dialect.timer.clause,
                    format!("{} has had no answer, so it is sent again.", open.kind.def.name),
                );
                ctx.attempt(Open { retransmissions: open.retransmissions + 1, ..open });
            } else {
                ctx.note(
                    "No answer",
                    dialect.timer.clause,
                    format!("The {} gives up on its {}.", N::ID.name(), open.kind.def.name),
                );
                (open.then)(node, ctx, None);
            }
        });
    }

    /// Hands arriving bytes to the request that they answer, or else to the node.
    pub(super) fn dispatch(
        &mut self,
        node: &mut N,
        from: NodeId,
        cell: Option<CellId>,
        message: Message,
        bytes: Vec<u8>,
    ) {
        let protocol = message.kind.protocol;
        let dialect = dialect(protocol);
        let identity = dialect.and_then(|dialect| (dialect.identify)(&message, &bytes));
        let request = Request { from, protocol, id: identity.map_or(0, |(id, _)| id) };
        if let Some(dialect) = dialect.filter(|own| !own.unpaired.contains(&message.kind)) {
            let clause = dialect.timer.clause;
            let Some((id, is_request)) = identity else {
                return self.note(
                    "Discarded",
                    clause,
                    format!("The header of this {} cannot be read.", message.name()),
                );
            };

            if let Some(refusal) = version_refusal(&message) {
                self.because(
                    "TS 29.244 7.6.2",
                    "The message is not of version 1, so it is discarded.",
                );
                return self.respond(request, refusal);
            }

            if !is_request {
                let asked = |open: &Open<N>| {
                    (open.to == from.into() || open.to == from.address().into())
                        && (dialect.answers)(open.kind, message.kind)
                };
                let expected =
                    self.exchanges.open.iter().any(|open| {
                        open.dialect.protocol == protocol && open.id == id && asked(open)
                    });
                let Some(open) = expected.then(|| self.exchanges.take(protocol, id)).flatten()
                else {
                    return self.note(
                        "Discarded",
                        clause,
                        format!(
                            "This {} answers no open request with the number {id}.",
                            message.name()
                        ),
                    );
                };
                self.stop(dialect.timer, id);
                let session = dialect.session.and_then(|ie| message.get(ie));
                if session.is_some() && session != open.session {
                    let why =
                        format!("This {} has another Session-Id than its request.", message.name());
                    self.note("Discarded", "RFC 6733 6.2", why);
                    return (open.then)(node, self, None);
                }
                return (open.then)(node, self, Some(message));
            }
            if let Some(served) =
                self.exchanges.served.iter().find(|served| served.request == request)
            {
                let Some(answer) = served.answer.clone().filter(|_| dialect.retransmissions > 0)
                else {
                    return self.note(
                        "Discarded",
                        clause,
                        format!("Request number {id} has been received before."),
                    );
                };
                self.because(clause, format!("Request number {id} has been answered before, so the same answer is sent again."));
                return self.send_bytes(from, protocol, answer);
            }
            self.exchanges.served.push(Served { request, answer: None });
        }
        node.receive(self, Incoming { from, cell, bytes, message, request });
    }
}
