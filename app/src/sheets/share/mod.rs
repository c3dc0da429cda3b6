//! The Share dialog: a list of offers, and what the chosen one makes.

mod offers;
mod output;

pub use output::file as offer_file;
pub use output::text as copyable;

use handover_engine::Scenario;
use handover_engine::comments::Comments;
use leptos::prelude::*;

use crate::location;
use crate::state::Explorer;
use crate::widgets::{checkbox, paragraph, pressable, section};
use offers::{GROUPS, Make, Offer, Target};

pub fn share(explorer: Explorer) -> AnyView {
    let scenario = untrack(|| {
        let mut scenario = explorer.scenario().filter(|_| !explorer.training.has_secret())?;
        scenario.step = Some(explorer.current_step());
        Some(scenario)
    });
    // A capture or a document has no scenario, and an exercise's would be the flow without its secret.
    let has_scenario = scenario.is_some();
    let offered = move |offer: &&Offer| has_scenario || matches!(offer.make, Make::OfTrace(_));
    let all = move || GROUPS.iter().flat_map(|(_, offers)| *offers).filter(offered);
    let chosen = RwSignal::new(all().next().map(|offer| offer.name));
    let pick = move |offer: &'static Offer| {
        let is_chosen = move || chosen.get() == Some(offer.name);
        pressable(offer.name, is_chosen, move || chosen.set(Some(offer.name)))
    };
    let groups = GROUPS
        .iter()
        .map(|(title, offers)| section(*title, offers.iter().filter(offered).map(pick).collect()));
    let options =
        Options { page: RwSignal::new(location::page_address()), read_only: RwSignal::new(false) };
    let with_comments = RwSignal::new(true);
    let has_comments = scenario.as_ref().is_some_and(|own| !own.comments.is_empty());
    let leave_out = has_comments.then(|| {
        checkbox(
            "",
            "With the comments",
            move || with_comments.get(),
            move |on| with_comments.set(on),
        )
    });
    let details = move |(offer, with_comments): (&'static Offer, bool)| {
        let mut scenario = scenario.clone();
        if let Some(own) = scenario.as_mut().filter(|_| !with_comments) {
            own.comments = Comments::default();
        }
        details(explorer, offer, scenario, options)
    };
    view! {
        <div class="share">
            <div class="offers">{leave_out}{groups.collect_view()}</div>
            <For
                each=move || all().find(|offer| Some(offer.name) == chosen.get()).zip(Some(with_comments.get()))
                key=|(offer, with_comments)| (offer.name, *with_comments)
                children=details
            />
        </div>
    }
    .into_any()
}

#[derive(Clone, Copy)]
struct Options {
    page: RwSignal<String>,
    read_only: RwSignal<bool>,
}

fn details(
    explorer: Explorer,
    offer: &'static Offer,
    scenario: Option<Scenario>,
    Options { page, read_only }: Options,
) -> AnyView {
    let name = scenario.as_ref().map_or("trace".to_owned(), |scenario| scenario.flow.id.clone());
    let content = match (offer.make, scenario) {
        (Make::OfTrace(make), _) => {
            make(&explorer.trace.get_untracked(), &explorer.view.get_untracked(), &name)
        }
        (Make::OfScenario(make), Some(scenario)) => make(scenario, &name),
        (Make::Snippet(make), Some(scenario)) => {
            let link = scenario.to_link();
            let text = move || make(&Target::new(&page.read(), &link, read_only.get()));
            let option =
                checkbox("", "Read-only", move || read_only.get(), move |on| read_only.set(on));
            view! { {address_field(page, option)}{output::text(Signal::derive(text), None)} }
                .into_any()
        }
        (_, None) => ().into_any(),
    };
    view! { <section class="offer" aria-label=offer.name>{paragraph("", offer.about)}{content}</section> }
        .into_any()
}

/// Where readers open the page, with an option of the link beside it.
pub fn address_field(page: RwSignal<String>, option: AnyView) -> AnyView {
    view! {
        <div class="controls">
            <label for="page-address">"Address of the page"</label>
            <input
                id="page-address"
                type="text"
                placeholder="https://wiki.example/handover/"
                prop:value=page
                on:input:target=move |event| page.set(event.target().value())
            />
            {option}
        </div>
        {move || paragraph("problem", caveat(&page.read()))}
    }
    .into_any()
}

fn caveat(page: &str) -> &'static str {
    let is_local = ["file:", "http://127.", "http://localhost"].iter().any(|p| page.starts_with(p));
    match page.trim() {
        "" => "Give the address at which your readers open Handover Explorer.",
        _ if is_local => {
            "This address works on this computer only. Give the one that your readers use."
        }
        _ => "",
    }
}
