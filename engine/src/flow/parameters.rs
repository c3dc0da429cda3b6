//! A flow's parameters, and putting their values into its text.

use std::collections::BTreeMap;

use handover_wire::same_name;
use serde::Deserialize;

use super::yaml::{Data, Yaml};
use crate::error::Error;

/// Something that a user can set before a run: one of `values`, or a whole number from `min` to `max`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Parameter {
    #[serde(skip)]
    pub name: String,
    pub about: String,
    pub default: String,
    #[serde(default)]
    pub values: Vec<String>,
    pub min: Option<i64>,
    pub max: Option<i64>,
}

impl Parameter {
    /// The value as the flow spells it.
    fn accept(&self, value: &str) -> Result<String, Error> {
        let name = &self.name;
        if let (Some(min), Some(max)) = (self.min, self.max) {
            let number =
                value.trim().parse().ok().filter(|number: &i64| (min..=max).contains(number));
            let refusal = || {
                Error::new(format!("\"{value}\" does not fit {name}"))
                    .hint(format!("it takes {min} to {max}"))
            };
            return number.map(|number| number.to_string()).ok_or_else(refusal);
        }
        let known = self.values.iter().find(|known| known.eq_ignore_ascii_case(value.trim()));
        let refusal = || {
            Error::new(format!("\"{value}\" does not fit {name}"))
                .hint(format!("it takes one of: {}", self.values.join(", ")))
        };
        known.cloned().ok_or_else(refusal)
    }

    /// Every value, or both ends of the range.
    pub(super) fn samples(&self) -> impl Iterator<Item = String> {
        self.values
            .iter()
            .cloned()
            .chain(self.min.into_iter().chain(self.max).map(|end| end.to_string()))
    }
}

pub(super) fn declared(root: &Yaml) -> Result<Vec<Parameter>, Error> {
    let Some(Yaml { data: Data::Map(entries), .. }) = root.get("parameters") else {
        return Ok(Vec::new());
    };
    let read = |(name, declaration): &(Yaml, Yaml)| {
        let parameter = Parameter { name: name.read()?, ..declaration.read()? };
        if parameter.values.is_empty() != (parameter.min.is_some() && parameter.max.is_some()) {
            return Err(Error::new("it is not clear what this parameter takes")
                .at(name.position)
                .hint("give `values`, or `min` and `max`"));
        }
        let position = declaration.get("default").map_or(name.position, |default| default.position);
        parameter.accept(&parameter.default).map_err(|error| error.at(position))?;
        Ok(parameter)
    };
    entries.iter().map(read).collect()
}

/// The parameters of one run.
pub(super) struct Values<'a>(Vec<(&'a Parameter, String)>);

impl<'a> Values<'a> {
    pub fn new(parameters: &'a [Parameter], set: &BTreeMap<String, String>) -> Result<Self, Error> {
        let mut values = Values(
            parameters.iter().map(|parameter| (parameter, parameter.default.clone())).collect(),
        );
        for (name, value) in set {
            let value = values.find(name)?.0.accept(value)?;
            values
                .0
                .iter_mut()
                .filter(|(parameter, _)| same_name(&parameter.name, name))
                .for_each(|(_, old)| old.clone_from(&value));
        }
        Ok(values)
    }

    pub fn into_list(self) -> Vec<String> {
        self.0.into_iter().map(|(_, value)| value).collect()
    }

    fn find(&self, name: &str) -> Result<&(&'a Parameter, String), Error> {
        let found = self.0.iter().find(|(parameter, _)| same_name(&parameter.name, name));
        found.ok_or_else(|| {
            Error::unknown(
                "parameter",
                name,
                self.0.iter().map(|(parameter, _)| parameter.name.as_str()),
            )
        })
    }

    /// The flow with `$name` replaced, each `{$name: {value: …}}` decided, and each `when` acted on.
    pub fn apply(&self, root: &Yaml) -> Result<Yaml, Error> {
        let resolved = self.resolve(root, "")?;
        super::limits::check(&resolved).map(|()| resolved)
    }

    /// `key` is the one that the value stands under.
    fn resolve(&self, yaml: &Yaml, key: &str) -> Result<Yaml, Error> {
        let data = match &yaml.data {
            Data::Text(text) => match parameter_name(text) {
                Some(name) => {
                    Data::Text(self.find(name).map_err(|error| error.at(yaml.position))?.1.clone())
                }
                None => yaml.data.clone(),
            },
            Data::List(items) => Data::List(
                items
                    .iter()
                    .filter_map(|item| self.item(item, key).transpose())
                    .collect::<Result<_, _>>()?,
            ),
            Data::Map(entries) => {
                if let [(name, cases)] = entries.as_slice()
                    && let Some(parameter) = name.text().and_then(parameter_name)
                {
                    let value = &self.find(parameter).map_err(|error| error.at(name.position))?.1;
                    let no_case = || {
                        Error::new(format!("there is no case for {parameter}={value}"))
                            .at(name.position)
                            .hint("add it, or `else`")
                    };
                    return self
                        .resolve(cases.get(value).or(cases.get("else")).ok_or_else(no_case)?, key);
                }
                let resolved = entries.iter().map(|(name, value)| {
                    Ok((name.clone(), self.resolve(value, name.text().unwrap_or_default())?))
                });
                Data::Map(resolved.collect::<Result<_, Error>>()?)
            }
        };
        Ok(Yaml { position: yaml.position, data })
    }

    /// A list item whose `when` is false is left out, unless it is a step: that stays, to be accounted for.
    fn item(&self, item: &Yaml, list: &str) -> Result<Option<Yaml>, Error> {
        let (Some(condition), Data::Map(entries)) = (item.get("when"), &item.data) else {
            return self.resolve(item, "").map(Some);
        };
        let text: String = condition.read()?;
        let mut entries: Vec<_> =
            entries.iter().filter(|(key, _)| key.text() != Some("when")).cloned().collect();
        if !self.holds(&text).map_err(|error| error.at(condition.position))? {
            if list != "steps" {
                return Ok(None);
            }
            let scalar =
                |text: String| Yaml { position: condition.position, data: Data::Text(text) };
            entries.push((
                scalar("skipped".to_owned()),
                scalar(format!("it happens only with {text}")),
            ));
        }
        self.resolve(&Yaml { position: item.position, data: Data::Map(entries) }, "").map(Some)
    }

    /// `name=a|b`, `name!=a`, `name>4` or `name<4`; several are joined by ` and `.
    fn holds(&self, conditions: &str) -> Result<bool, Error> {
        conditions.split(" and ").try_fold(true, |all, condition| {
            let split = ["!=", "=", ">", "<"]
                .into_iter()
                .find_map(|operator| Some((operator, condition.split_once(operator)?)));
            let unclear = || {
                Error::new(format!("\"{condition}\" is not a condition"))
                    .hint("write name=value, name!=value, name>4 or name<4")
            };
            let (operator, (name, wanted)) = split.ok_or_else(unclear)?;
            let (parameter, value) = self.find(name)?;
            let wanted = wanted
                .split('|')
                .map(|wanted| parameter.accept(wanted))
                .collect::<Result<Vec<_>, _>>()?;
            let number = |text: &String| text.parse::<i64>().ok();
            let ordered = number(value).zip(wanted.first().and_then(number)).ok_or_else(unclear);
            Ok(all
                & match operator {
                    "=" => wanted.contains(value),
                    "!=" => !wanted.contains(value),
                    ">" => ordered.map(|(value, wanted)| value > wanted)?,
                    _ => ordered.map(|(value, wanted)| value < wanted)?,
                })
        })
    }
}

fn parameter_name(text: &str) -> Option<&str> {
    let name = text.strip_prefix('$')?;
    (name.starts_with(|c: char| c.is_ascii_alphabetic()) && !name.contains(' ')).then_some(name)
}
