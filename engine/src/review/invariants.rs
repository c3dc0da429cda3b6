//! What should be true of the nodes' state after any run.

use crate::sim::{EVENT_BOUND, HeldSession, Outcome};
use crate::trace::{Direction, Invariant, Table, Trace};

pub(crate) fn invariants(outcome: &Outcome) -> Vec<Invariant> {
    let invariant = |id, text, breaches: Vec<String>| Invariant {
        id,
        holds: breaches.is_empty(),
        text,
        breaches,
    };
    vec![
        invariant(
            "address-kept",
            "The UE still has the addresses that it started with.",
            changed_addresses(outcome),
        ),
        invariant(
            "downlink-delivered",
            "A packet for each session reaches the UE.",
            undelivered(outcome),
        ),
        invariant(
            "no-stale-state",
            "No node holds anything that its peer has forgotten.",
            stale(outcome),
        ),
        invariant(
            "procedure-complete",
            "Every procedure that began has ended.",
            unfinished(outcome),
        ),
    ]
}

fn held(outcome: &Outcome) -> impl Iterator<Item = &HeldSession> {
    outcome.audits.iter().flat_map(|(_, audit)| &audit.sessions)
}

fn changed_addresses(outcome: &Outcome) -> Vec<String> {
    let breach = |first: &HeldSession| {
        let (dnn, had) = (&first.dnn, Table::cell(&first.addresses));
        let now: Vec<_> = held(outcome).filter(|session| session.dnn == *dnn).collect();
        match now.iter().find(|session| session.addresses != first.addresses) {
            Some(other) => {
                Some(format!("{dnn} had {had} and now has {}", Table::cell(&other.addresses)))
            }
            None => now.is_empty().then(|| format!("{dnn} had {had} and is gone")),
        }
    };
    outcome.first_held.iter().filter_map(breach).collect()
}

fn undelivered(outcome: &Outcome) -> Vec<String> {
    let trace = &outcome.trace;
    let probes = trace.probes(trace.events.len());
    if probes.is_empty() {
        return vec!["the UE has no session".to_owned()];
    }
    let downlink = probes.iter().filter(|probe| {
        probe.direction == Direction::Downlink
            && !outcome.reached_by_paging.contains(&probe.address)
    });
    let stopped = downlink.filter_map(|probe| {
        let at = probe.hops.last().map_or("network's edge", |hop| trace.lane_name(hop.lane));
        Some(format!(
            "a packet for {} ({}) stops at the {at}: {}",
            probe.address,
            probe.dnn,
            probe.stopped.as_ref()?
        ))
    });
    stopped.collect()
}

fn stale(outcome: &Outcome) -> Vec<String> {
    let mut breaches = Vec::new();
    for (node, audit) in &outcome.audits {
        for (peer, what) in &audit.shared {
            let theirs = outcome
                .audits
                .iter()
                .filter(|(other, _)| other == peer)
                .flat_map(|(_, audit)| &audit.shared);
            if !theirs.into_iter().any(|(other, same)| other == node && same == what) {
                breaches.push(format!(
                    "the {} holds {what}, which the {} does not",
                    node.name(),
                    peer.name()
                ));
            }
        }
        breaches.extend(
            audit.orphans.iter().map(|what| format!("the {} still holds {what}", node.name())),
        );
    }
    breaches.extend(unknown_uplink_tunnels(&outcome.trace));
    breaches
}

/// Nodes declare their downlink tunnels only. An uplink one shows in the probe that takes it: a node
/// that does not know a TEID names it last in its reason.
fn unknown_uplink_tunnels(trace: &Trace) -> impl Iterator<Item = String> {
    trace.probes(trace.events.len()).iter().filter_map(|probe| {
        let ([.., sender, last], Some(why)) = (probe.hops.as_slice(), &probe.stopped) else {
            return None;
        };
        let is_unknown = last.via.starts_with("TEID") && why.ends_with(&last.via);
        (probe.direction == Direction::Uplink && is_unknown).then(|| {
            let sender = trace.lane_name(sender.lane);
            format!("the {sender} holds an uplink tunnel for {}, but {why}", probe.address)
        })
    })
}

fn unfinished(outcome: &Outcome) -> Vec<String> {
    let bound = outcome.hit_bound.then(|| {
        format!("the nodes were still at work when the run was stopped at {EVENT_BOUND} events")
    });
    let open = outcome.audits.iter().flat_map(|(node, audit)| {
        audit.unfinished.iter().map(|what| format!("{}: {what}", node.name()))
    });
    bound.into_iter().chain(open).collect()
}
