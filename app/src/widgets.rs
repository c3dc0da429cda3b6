//! Small parts that several views share.

use leptos::prelude::*;

use crate::reactive::passing;

/// Path data on a grid of 16.
pub mod icons {
    pub const FIRST: &str = "M4 3.5v9M12 3.5 7.5 8l4.5 4.5";
    pub const PREVIOUS: &str = "M10 3.5 5.5 8l4.5 4.5";
    pub const NEXT: &str = "M6 3.5 10.5 8 6 12.5";
    pub const LAST: &str = "M12 3.5v9M4 3.5 8.5 8 4 12.5";
    pub const PLAY: &str = "M5 3v10l8-5z";
    pub const PAUSE: &str = "M4.5 3.5h1.5v9H4.5zM10 3.5h1.5v9H10z";
    pub const DOWN: &str = "m4 6 4 4 4-4";
    pub const CLOSE: &str = "m4 4 8 8M12 4l-8 8";
    pub const UNDO: &str = "M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7";
    pub const REDO: &str = "m10.5 3 3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3";
    pub const PRESENT: &str = "M2 3h12v8H2zM8 11v3M5.5 14h5";
    pub const PANEL: &str = "M2 3h12v10H2zM10 3v10";
    pub const CODE: &str = "M5 4.5 1.5 8 5 11.5M11 4.5 14.5 8 11 11.5M9 3 7 13";
    pub const HEX: &str = "M2 6.5a2 2 0 0 1 4 0v3a2 2 0 0 1-4 0zM9 7l5 4.5M14 7l-5 4.5";
    pub const HELP: &str = "M5.5 5.5a2.5 2.5 0 1 1 3.6 2.2C8.4 8.1 8 8.6 8 9.5M8 12.5v.1";
    pub const SHARE: &str = "M8 10V2M5 4.5 8 2l3 2.5M3 8v5.5h10V8";
    pub const OUTSIDE: &str = "M9.5 2.5h4v4M13.5 2.5 7.5 8.5M11.5 9.5v4h-9v-9h4";
    pub const LEARN: &str = "M1.5 6 8 3l6.5 3L8 9zM4 7.5v3.5c2.3 2 5.7 2 8 0V7.5M14.5 6v3.5";
    pub const LINK: &str =
        "M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 0 1 3.5 8l1-1";
    pub const TICK: &str = "m3.5 8.5 3 3 6-7";
    pub const COMMENT: &str = "M3 2h10q2 0 2 2v5q0 2-2 2H8l-4 4v-4H3q-2 0-2-2V4q0-2 2-2z";
    pub const PLUS: &str = "M8 3.5v9M3.5 8h9";
    pub const MINUS: &str = "M3.5 8h9";
}

pub fn icon(path: &'static str) -> AnyView {
    view! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=path /></svg> }
        .into_any()
}

pub fn icon_button(path: &'static str, name: &'static str, act: impl Fn() + 'static) -> AnyView {
    view! {
        <button class="icon-button" aria-label=name title=name on:click=move |_| act()>
            {icon(path)}
        </button>
    }
    .into_any()
}

pub fn button(class: &'static str, text: impl Into<String>, act: impl Fn() + 'static) -> AnyView {
    view! { <button type="button" class=class on:click=move |_| act()>{text.into()}</button> }
        .into_any()
}

/// A button that stays down while `is_on`.
pub fn pressable(
    text: impl Into<String>,
    is_on: impl Fn() -> bool + Send + 'static,
    act: impl Fn() + 'static,
) -> AnyView {
    view! {
        <button aria-pressed=passing(move || is_on().to_string()) on:click=move |_| act()>{text.into()}</button>
    }
    .into_any()
}

pub fn checkbox(
    class: impl Into<String>,
    text: impl Into<String>,
    is_on: impl Fn() -> bool + Send + 'static,
    set: impl Fn(bool) + 'static,
) -> AnyView {
    view! {
        <label class=format!("check {}", class.into())>
            <input type="checkbox" prop:checked=passing(is_on) on:change:target=move |event| set(event.target().checked()) />
            <span>{text.into()}</span>
        </label>
    }
    .into_any()
}

/// Text in a `<span>`, or nothing if there is none.
pub fn span(class: &'static str, text: impl Into<String>) -> AnyView {
    let text = text.into();
    (!text.is_empty()).then(|| view! { <span class=class>{text}</span> }).into_any()
}

/// Text in a `<p>`, or nothing if there is none.
pub fn paragraph(class: &'static str, text: impl Into<String>) -> AnyView {
    let text = text.into();
    (!text.is_empty()).then(|| view! { <p class=class>{text}</p> }).into_any()
}

/// A `<section>` with a heading, or nothing if it has no items.
pub fn section(title: impl Into<String>, items: Vec<AnyView>) -> AnyView {
    (!items.is_empty())
        .then(|| view! { <section><h3>{title.into()}</h3>{items}</section> })
        .into_any()
}

/// Says why something was refused, where it was tried.
pub fn refusal(problem: RwSignal<Option<String>>) -> AnyView {
    (move || problem.get().map(|problem| view! { <p class="refusal" role="alert">{problem}</p> }))
        .into_any()
}

pub fn good_or_bad(is_good: bool) -> &'static str {
    if is_good { "badge good" } else { "badge bad" }
}

/// "1 edit", "2 edits".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
