//! The counts and lengths in a flow file that its size alone does not keep cheap. They are set near
//! where memory runs out, since a file that once opened must go on opening.

use super::yaml::{Data, Yaml};
use crate::error::Error;

const MAX_PARAMETERS: usize = 256;
/// Of all parameters together. The flow is checked once with each.
const MAX_PARAMETER_VALUES: usize = 2000;
/// A parameter's value is copied to each use, and a name in the set-up to each event's state.
const LONGEST_VALUE: usize = 1024;
/// Of any list in the set-up or in a stimulus.
const MAX_ITEMS: usize = 512;
/// Of each of these lists. Stimuli need no limit, since a run stops at its bound on events.
const MAX_ENTRIES: usize = 4000;
const LISTS: [&str; 4] = ["steps", "purposes", "presets", "values"];

/// For the file as it is written.
pub(super) fn check_parameters(root: &Yaml) -> Result<(), Error> {
    let Some(parameters) = root.get("parameters") else { return Ok(()) };
    let declared = inside(parameters);
    at_most(parameters, declared.len(), MAX_PARAMETERS, "parameters")?;
    let values = declared.iter().filter_map(|parameter| parameter.get("values"));
    let values: Vec<&Yaml> = values.flat_map(inside).collect();
    at_most(parameters, values.len(), MAX_PARAMETER_VALUES, "values of parameters")?;
    let defaults = declared.iter().filter_map(|parameter| parameter.get("default"));
    values.into_iter().chain(defaults).try_for_each(check_setting)
}

/// For the file with its parameters put in.
pub(super) fn check(root: &Yaml) -> Result<(), Error> {
    for key in LISTS {
        let Some(list @ Yaml { data: Data::List(items), .. }) = root.get(key) else { continue };
        at_most(list, items.len(), MAX_ENTRIES, &format!("entries in `{key}`"))?;
    }
    let settings = ["setup", "preamble", "stimuli"].into_iter().filter_map(|key| root.get(key));
    settings.flat_map(inside).try_for_each(check_setting)
}

fn check_setting(setting: &Yaml) -> Result<(), Error> {
    let length = setting.text().map_or(0, |text| text.chars().count());
    at_most(setting, length, LONGEST_VALUE, "characters in this value")?;
    let items = inside(setting);
    at_most(setting, items.len(), MAX_ITEMS, "items in this list")?;
    items.into_iter().try_for_each(check_setting)
}

/// A list's items, or a map's values.
fn inside(yaml: &Yaml) -> Vec<&Yaml> {
    match &yaml.data {
        Data::Text(_) => Vec::new(),
        Data::List(items) => items.iter().collect(),
        Data::Map(entries) => entries.iter().map(|(_, value)| value).collect(),
    }
}

fn at_most(place: &Yaml, count: usize, most: usize, what: &str) -> Result<(), Error> {
    if count <= most {
        return Ok(());
    }
    let error = Error::new(format!("there are too many {what}")).at(place.position);
    Err(error.hint(format!("there are {count}, and the limit is {most}")))
}
