//! The form for a new comment, and for other words in an old one.

use handover_engine::Error;
use handover_engine::comments::{Comment, Kind, Place, Remark};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, SubmitEvent, js_sys};

use super::keeping;
use crate::browser;
use crate::open::{choice, same};
use crate::state::Explorer;
use crate::widgets::{button, refusal};

/// The key under which the user's name is stored.
pub const AUTHOR: &str = "author";

#[derive(Clone, Copy, Default)]
pub struct Draft {
    text: RwSignal<String>,
    kind: RwSignal<Kind>,
}

/// Reads what a new comment can be on, the nearest first, and follows it.
fn places(explorer: Explorer) -> Vec<Place> {
    let (trace, cursor) = (explorer.trace.get(), explorer.cursor.get());
    let ie = explorer.picked_ie.get().map(|ie| Place::of_event(&trace, cursor, Some(ie)));
    let here = ie.into_iter().chain([Place::of_event(&trace, cursor, None), Place::default()]);
    let mut places = Vec::new();
    for place in here.chain((0..trace.steps.len()).map(|step| Place::of_step(&trace, step))) {
        if !places.contains(&place) {
            places.push(place);
        }
    }
    places
}

pub fn new_comment(explorer: Explorer) -> AnyView {
    let Draft { text, kind } = explorer.review.new;
    let places = Memo::new(move |_| places(explorer));
    let chosen = RwSignal::new(0);
    // Keyed, so that the choice starts again at the nearest place when the cursor moves.
    let list = move |places: Vec<Place>| {
        chosen.set(0);
        let labels = Place::labels(&places, &explorer.trace.get_untracked()).into_iter();
        let options = labels.enumerate().map(|(index, label)| (index.to_string(), label));
        choice("On", options.collect(), "0", move |index| chosen.set(index.parse().unwrap_or(0)))
    };
    let offer = view! { <For each=move || [places.get()] key=Clone::clone children=list /> };
    let add = move || {
        let mut remark = Remark::default();
        let place = places.read_untracked().get(chosen.get_untracked()).cloned();
        (remark.place, remark.kind) = (place.unwrap_or_default(), kind.get_untracked());
        remark.reword(&text.read_untracked(), &explorer.review.author.read_untracked());
        let seed = js_sys::Math::random().to_bits();
        keeping::change(explorer, &|comments| comments.add(remark.clone(), seed).map(drop))?;
        text.set(String::new());
        // It must not vanish as it is written.
        explorer.review.filter.set((None, None));
        Ok(())
    };
    let fields = Fields { id: "new-comment", name: "New comment", verb: "Add comment" };
    form(explorer, explorer.review.new, fields, offer.into_any(), Box::new(add))
}

pub fn start_editing(explorer: Explorer, comment: &Comment) {
    let (Draft { text, kind }, remark) = (explorer.review.changed, comment.joined());
    text.set(remark.text);
    kind.set(remark.kind);
    explorer.review.editing.set(Some(comment.id.clone()));
    browser::focus("#changed-comment");
}

pub fn changed_comment(explorer: Explorer, comment: Comment) -> AnyView {
    let review = explorer.review;
    let stop = move || {
        review.editing.set(None);
        browser::focus("#comments");
    };
    let save = move || {
        let mut remark = comment.joined();
        remark.kind = review.changed.kind.get_untracked();
        remark.reword(&review.changed.text.read_untracked(), &review.author.read_untracked());
        keeping::change(explorer, &|comments| comments.revise(&comment.id, remark.clone()))?;
        stop();
        Ok(())
    };
    let fields = Fields { id: "changed-comment", name: "Changed comment", verb: "Save" };
    view! {
        {form(explorer, review.changed, fields, ().into_any(), Box::new(save))}
        <div class="comment-actions">{button("link", "Cancel", stop)}</div>
    }
    .into_any()
}

struct Fields {
    id: &'static str,
    name: &'static str,
    verb: &'static str,
}

fn form(
    explorer: Explorer,
    Draft { text, kind }: Draft,
    Fields { id, name, verb }: Fields,
    place: AnyView,
    act: Box<dyn Fn() -> Result<(), Error>>,
) -> AnyView {
    let (author, problem) = (explorer.review.author, RwSignal::new(None));
    let act = StoredValue::new_local(act);
    let submit = move || {
        let refused = act.with_value(|act| act().err());
        problem.try_set(refused.map(|error| error.to_string()));
    };
    let on_submit = move |event: SubmitEvent| {
        event.prevent_default();
        submit();
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            submit();
        }
    };
    let kinds = Kind::ALL.iter().map(|kind| same(kind.word())).collect();
    let choose_kind = move |word: String| kind.set(Kind::named(&word).unwrap_or_default());
    let sign = move |name: String| {
        browser::store(AUTHOR, &name);
        author.set(name);
    };
    view! {
        <form class="comment-form" aria-label=name on:submit=on_submit>
            {place}
            <textarea
                id=id
                aria-label="Text"
                placeholder="Write a comment. Ctrl+Enter saves it."
                prop:value=text
                on:input:target=move |event| text.set(event.target().value())
                on:keydown=on_key
            />
            <div class="controls">
                {choice("Kind", kinds, kind.get_untracked().word(), choose_kind)}
                <input
                    type="text"
                    aria-label="Your name"
                    placeholder="Name (optional)"
                    prop:value=author
                    on:input:target=move |event| sign(event.target().value())
                />
                <button class="primary small">{verb}</button>
            </div>
            {refusal(problem)}
        </form>
    }
    .into_any()
}
