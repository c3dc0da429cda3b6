//! The Capture tab: which messages to show, where they leave a flow, and the lanes.

use handover_engine::Error;
use handover_engine::import::{Departure, DepartureKind, Departures, Report};
use handover_engine::trace::{Lane, Mark};
use leptos::prelude::*;

use super::controls::{against, choice, same};
use super::{Digest, change_lanes, choose};
use crate::panel::Tab;
use crate::state::Explorer;
use crate::widgets::{button, checkbox, counted, paragraph, refusal, section, span};

/// After so many, the two have long parted.
const MOST_DEPARTURES: usize = 200;

pub fn capture(explorer: Explorer) -> AnyView {
    let part = move |draw: fn(Explorer, &Digest) -> AnyView| {
        move || explorer.opened.digest().map(|digest| draw(explorer, &digest))
    };
    let problem = RwSignal::new(None);
    view! {
        <div class="padded file">
            {part(overview)}
            {part(selection)}
            {against(explorer, go_to_divergence)}
            {part(|explorer, digest| digest.report.departures.as_ref().map(|own| departures(explorer, own)).into_any())}
            {part(|_, digest| omissions(&digest.report))}
            {move || explorer.opened.digest().map(|digest| lanes(explorer, &digest.lanes, problem))}
            {refusal(problem)}
        </div>
    }
    .into_any()
}

/// For the top bar: the bad news, and how it holds against the flow.
pub fn badges(explorer: Explorer) -> Vec<AnyView> {
    let Some(digest) = explorer.opened.digest() else { return Vec::new() };
    let open = move || explorer.open_tab(Tab::Capture);
    let notices = Some(digest.notices.len()).filter(|count| *count > 0);
    let notices = notices.map(|count| button("badge unsure", counted(count, "notice"), open));
    let bad = digest.marks.iter().filter(|(mark, _)| mark.is_bad_news());
    let held = digest.report.departures.as_ref().map(|own| {
        let (class, text) = match (own.interfaces.is_empty(), own.list.len()) {
            (true, _) => ("badge unsure", "Nothing compared".to_owned()),
            (_, 0) => ("badge good", "No divergence".to_owned()),
            (_, count) => ("badge bad", counted(count, "departure")),
        };
        button(class, text, move || {
            open();
            go_to_divergence(explorer);
        })
    });
    notices.into_iter().chain(bad.map(|own| mark_badge(explorer, own))).chain(held).collect()
}

fn go_to_divergence(explorer: Explorer) {
    let digest = untrack(|| explorer.opened.digest());
    explorer
        .step(|_, _| Some(digest?.report.departures.as_ref()?.list.first()?.event.unwrap_or(0)));
}

/// A count, and a way to the next message with that mark.
fn mark_badge(explorer: Explorer, (&mark, count): (&Mark, &usize)) -> AnyView {
    let class = if mark.is_bad_news() { "badge bad" } else { "badge" };
    let text = match mark {
        Mark::Failure | Mark::Heartbeat => counted(*count, mark.word()),
        _ => format!("{count} {}", mark.word()),
    };
    button(class, text, move || {
        let trace = explorer.trace.get_untracked();
        let has_it = |at: &usize| trace.events.get(*at).is_some_and(|own| own.mark == Some(mark));
        explorer.step(|_, here| (here + 1..trace.events.len()).chain(0..=here).find(has_it));
    })
}

fn overview(explorer: Explorer, Digest { report, marks, notices, .. }: &Digest) -> AnyView {
    let messages = explorer.trace.get().events.len();
    let whose = report.subscriber.as_ref().map(|name| format!(" of {name}")).unwrap_or_default();
    let frames = counted(report.frames as usize, "frame");
    let count = match messages {
        0 => format!("There is no signalling to show in its {frames}."),
        _ => format!("{}{whose} in {frames}", counted(messages, "message")),
    };
    view! {
        {notices.iter().map(|notice| paragraph("caveat", notice)).collect_view()}
        {paragraph("tally", count)}
        <div class="marks">{marks.iter().map(|own| mark_badge(explorer, own)).collect_view()}</div>
    }
    .into_any()
}

fn selection(explorer: Explorer, Digest { report, .. }: &Digest) -> AnyView {
    let chosen = explorer.opened.choices.get().selection;
    let unchosen = match (&chosen.subscriber, &report.subscriber) {
        (None, Some(closest)) => format!("Closest to the flow: {closest}"),
        _ => "All".to_owned(),
    };
    let each = report.subscribers.iter().map(|one| {
        (one.name.clone(), format!("{} ({})", one.name, counted(one.messages, "message")))
    });
    let options = [(String::new(), unchosen)].into_iter().chain(each).collect();
    let filter = move |name: String| {
        choose(explorer, |own| own.selection.subscriber = (!name.is_empty()).then_some(name));
    };
    let subscribers = (!report.subscribers.is_empty())
        .then(|| choice("Subscriber", options, &chosen.subscriber.unwrap_or_default(), filter));
    let heartbeats = (chosen.heartbeats || report.hidden_heartbeats > 0).then(|| {
        let text = match report.hidden_heartbeats {
            0 => "Show heartbeats".to_owned(),
            count => format!("Show heartbeats ({count} hidden)"),
        };
        let show = move |on| choose(explorer, |own| own.selection.heartbeats = on);
        checkbox("", text, move || chosen.heartbeats, show)
    });
    view! { {subscribers}{heartbeats} }.into_any()
}

fn departures(explorer: Explorer, departures: &Departures) -> AnyView {
    let Departures { interfaces, matched, list, .. } = departures;
    if interfaces.is_empty() {
        return paragraph(
            "caveat",
            "The two have no interface in common, so nothing was compared.",
        );
    }
    let mut items = list.iter().take(MOST_DEPARTURES).map(|one| departure(explorer, one));
    let first = items.next().into_iter().collect();
    let unlisted = list.len().checked_sub(MOST_DEPARTURES).filter(|count| *count > 0);
    let unlisted = unlisted.map(|count| paragraph("muted", format!("And {count} more.")));
    let verdict = if list.is_empty() { " No divergence." } else { "" };
    let matches = format!("{} as in the flow", counted(*matched, "message"));
    view! {
        {paragraph("muted", format!("On {}: {matches}.{verdict}", interfaces.join(", ")))}
        {section("First divergence", first)}
        <div class="further">{section("Further departures", items.chain(unlisted).collect())}</div>
    }
    .into_any()
}

fn departure(explorer: Explorer, departure: &Departure) -> AnyView {
    let (class, kind) = match departure.kind {
        DepartureKind::Missing => ("badge unsure", "missing"),
        DepartureKind::Extra => ("badge", "extra"),
        DepartureKind::Rejected => ("badge bad", "rejected"),
        _ => ("badge unsure", "changed"),
    };
    let event = departure.event.unwrap_or(0);
    view! {
        <div class="item departure">
            <div class="item-head">
                {button("link", &departure.message, move || explorer.select(event))}
                {span(class, kind)}
            </div>
            {paragraph("muted", &departure.text)}
        </div>
    }
    .into_any()
}

fn omissions(report: &Report) -> AnyView {
    let lines = report.omissions.iter().map(|one| {
        paragraph("", format!("{}: {}, from frame {}", one.what, one.count, one.first_frame))
    });
    section("Not shown", lines.collect())
}

fn lanes(explorer: Explorer, lanes: &[Lane], problem: RwSignal<Option<String>>) -> AnyView {
    let tell = move |result: Result<(), Error>| problem.set(result.err().map(|e| e.to_string()));
    let names = lanes.iter().map(|lane| {
        let old = lane.name.clone();
        let rename =
            move |new: String| tell(change_lanes(explorer, |own| own.rename_lane(&old, &new)));
        view! {
            <div class="lane-name">
                <input
                    type="text"
                    aria-label=format!("Name of lane {}", lane.name)
                    spellcheck="false"
                    prop:value=lane.name.clone()
                    on:change:target=move |event| rename(event.target().value())
                />
                {span("mono muted", lane.address.map(|own| own.to_string()).unwrap_or_default())}
            </div>
        }
        .into_any()
    });
    let merger = if let [first, second, ..] = lanes {
        let ends = StoredValue::new((second.name.clone(), first.name.clone()));
        let options = || lanes.iter().map(|lane| same(&lane.name)).collect();
        let merge = move || {
            let (lane, into) = ends.get_value();
            tell(change_lanes(explorer, |own| own.merge_lanes(&lane, &into)));
        };
        let merger = view! {
            <div class="merger">
                {choice("Merge lane", options(), &second.name, move |name| ends.write_value().0 = name)}
                {choice("Into lane", options(), &first.name, move |name| ends.write_value().1 = name)}
                {button("plain small", "Merge", merge)}
            </div>
        };
        Some(merger.into_any())
    } else {
        None
    };
    section("Lanes", names.chain(merger).collect())
}
