//! What public/host.js does for the program.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = handoverHost)]
extern "C" {
    /// Keeps the scenario's link where a trap cannot reach it.
    pub fn remember(link: &str);
    /// Replaces the page with a word on what happened, and that link.
    pub fn stopped(reason: &str);
    /// The link that an exported HTML file opens on.
    #[wasm_bindgen(js_name = ownScenario)]
    pub fn own_scenario() -> Option<String>;

    /// Whether all of the program is here. Only [`crate::later`] need ask.
    #[wasm_bindgen(js_name = isWhole)]
    pub fn is_whole() -> bool;
    /// The one flow that the program can run until it is whole.
    #[wasm_bindgen(js_name = firstFlow)]
    pub fn first_flow() -> Option<String>;
    /// Whether the first download has the piece that reads links.
    #[wasm_bindgen(js_name = readsLinks)]
    pub fn reads_links() -> bool;
    #[wasm_bindgen(js_name = complete)]
    fn js_complete(then: JsValue);

    #[wasm_bindgen(js_name = tellStep)]
    pub fn tell_step(step: &str, name: &str);
    /// Takes the height that the diagram's pane needs.
    #[wasm_bindgen(js_name = tellHeight)]
    pub fn tell_height(pane: f32);
    #[wasm_bindgen(js_name = listen)]
    fn js_listen(obey: JsValue);

    #[wasm_bindgen(js_name = copy)]
    fn js_copy(text: &str, then: JsValue);
    #[wasm_bindgen(js_name = png)]
    fn js_png(svg: &str, then: JsValue);
    #[wasm_bindgen(js_name = singleFile)]
    fn js_single_file(then: JsValue);
}

/// `obey` gets each order of the host page: "flow", "scenario" or "step", and its value.
pub fn listen(obey: impl Fn(&str, &str) -> Result<(), String> + 'static) {
    let problem = move |order: String, value: String| obey(&order, &value).err();
    js_listen(Closure::<dyn Fn(String, String) -> Option<String>>::new(problem).into_js_value());
}

/// The script calls back with a result, or with nothing if the browser refused.
fn once(then: impl FnOnce(Option<String>) + 'static) -> JsValue {
    let then: Box<dyn FnOnce(Option<String>)> = Box::new(then);
    Closure::once_into_js(then)
}

/// `then` is called once the program is whole, or with the reason why it is not.
pub fn complete(then: impl FnOnce(Option<String>) + 'static) {
    js_complete(once(then));
}

/// `then` learns whether the clipboard took it.
pub fn copy(text: &str, then: impl FnOnce(bool) + 'static) {
    js_copy(text, once(|result| then(result.is_some())));
}

/// `then` gets a `data:` address.
pub fn png(svg: &str, then: impl FnOnce(Option<String>) + 'static) {
    js_png(svg, once(then));
}

/// `then` gets the text of handover-explorer.html.
pub fn single_file(then: impl FnOnce(Option<String>) + 'static) {
    js_single_file(once(then));
}
