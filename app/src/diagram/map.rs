//! The network map: the way that a session's packets take at the current event.

use std::net::IpAddr;

use handover_engine::diagram::{FONT_FAMILY, Map};
use handover_engine::trace::{Direction, Probe};
use leptos::html::Div;
use leptos::prelude::*;

use super::label;
use crate::browser;
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{pressable, span};

/// The map grows with the diagram, up to this.
const MOST_ZOOM: f32 = 1.3;

pub fn map(explorer: Explorer) -> AnyView {
    let canvas = NodeRef::<Div>::new();
    let size = browser::size_of(canvas);
    let width = Memo::new(move |_| size.get().0 / explorer.scale.get().clamp(1.0, MOST_ZOOM));
    let chosen = RwSignal::new(None::<IpAddr>);
    let moved = Memo::new(move |_| Map::moved_address(&explorer.trace.get()));
    let probes = Memo::new(move |_| explorer.trace.get().probes(explorer.cursor.get()).to_vec());
    let address = Memo::new(move |_| {
        let probes = probes.read();
        let is_held = |address: &IpAddr| probes.iter().any(|probe| probe.address == *address);
        let preferred = [chosen.get(), moved.get()].into_iter().flatten().find(is_held);
        preferred.or(probes.first().map(|probe| probe.address))
    });
    let placed = Memo::new(move |_| Map::new(&explorer.trace.get(), width.get()));
    let drawn = Memo::new(move |_| {
        placed.read().at(&explorer.trace.get(), explorer.cursor.get(), address.get())
    });
    let sessions = move || {
        let downlinks =
            probes.get().into_iter().filter(|probe| probe.direction == Direction::Downlink);
        let session = |Probe { dnn, address: own, .. }| {
            let is_shown = move || address.get() == Some(own);
            pressable(format!("{dnn} {own}"), is_shown, move || chosen.set(Some(own)))
        };
        downlinks.map(session).collect_view()
    };
    let status = move || status(explorer, &probes.read(), address.get());
    view! {
        <section class="map" class:playing=explorer.playing aria-label="Network map">
            <div class="map-head">
                <h2>"User plane"</h2>
                <div class="chips">{sessions}</div>
                {status}
            </div>
            <div node_ref=canvas>{move || picture(explorer, &drawn.read())}</div>
        </section>
    }
    .into_any()
}

fn status(explorer: Explorer, probes: &[Probe], address: Option<IpAddr>) -> AnyView {
    let own = || probes.iter().filter(|probe| Some(probe.address) == address);
    let trace = explorer.trace.get();
    let name = |lane: usize| trace.lanes.get(lane).map_or("", |lane| &lane.name);
    let stopped = own().find_map(|probe| Some((probe, probe.stopped.as_ref()?)));
    match (stopped, own().next()) {
        (Some((probe, why)), _) => {
            let way = if probe.direction == Direction::Downlink { "Downlink" } else { "Uplink" };
            span("status bad", format!("{way} stops: {why}"))
        }
        (None, Some(probe)) => {
            let hops: Vec<&str> = probe.hops.iter().map(|hop| name(hop.lane)).collect();
            span("status", format!("Downlink: {}", hops.join(" → ")))
        }
        (None, None) => span("status", "The UE has no session"),
    }
}

fn picture(explorer: Explorer, map: &Map) -> AnyView {
    let links = map.links.iter().map(|link| {
        view! {
            <g class="tunnel" class:down=link.downlink class:up=link.uplink>
                <path d=link.path.clone() />
                <path class="packets" d=link.path.clone() />
                {link.labels.iter().map(label).collect_view()}
            </g>
        }
    });
    let nodes = map.nodes.iter().map(|node| {
        let lane = node.lane;
        let holds = move || explorer.holders.read().lanes.iter().any(|(at, _)| *at == lane);
        view! {
            <g class="node" class:on-path=node.on_path class:stops=node.stops class:lit=passing(holds)>
                <rect x=node.x y=node.y width=node.width height=node.height rx="6" />
                {label(&node.label)}
            </g>
        }
    });
    view! {
        <svg role="img" aria-label="Nodes and tunnels" font-family=FONT_FAMILY viewBox=format!("0 0 {} {}", map.width, map.height)>
            {links.collect_view()}
            {nodes.collect_view()}
        </svg>
    }
    .into_any()
}
