//! The page in one file, made to open on a scenario.

use crate::error::Error;
use crate::scenario::Scenario;

/// The start of the element that holds the scenario. `cargo xtask dist` puts it in the single file.
const SLOT: &str = "<meta name=\"handover-scenario\" content=\"";

/// `app` is handover-explorer.html, or a file made from it by this function.
pub fn html(app: &str, scenario: &Scenario) -> Result<String, Error> {
    let not_the_app = || {
        Error::new("this is not the single-file page")
            .hint("it is dist/handover-explorer.html, which `cargo xtask dist` builds")
    };
    let (before, rest) = app.split_once(SLOT).ok_or_else(not_the_app)?;
    let (_, after) = rest.split_once('"').ok_or_else(not_the_app)?;
    // A link has no character that HTML gives a meaning.
    Ok(format!("{before}{SLOT}{}\"{after}", scenario.to_link()))
}
