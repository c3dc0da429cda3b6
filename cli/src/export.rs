//! `handover export`.

use std::path::Path;

use handover_engine::export;

use crate::arguments::{Format, RunArguments};
use crate::{input, output};

pub fn export(run: &RunArguments, format: Format, file: Option<&Path>) -> Result<(), String> {
    let trace = input::run(run)?;
    match format {
        Format::Pcapng => {
            output::save(&export::pcapng(&trace).map_err(|error| error.to_string())?, file)?;
            let name = file.map_or("-".into(), Path::to_string_lossy);
            let words =
                ["-r", &name].map(str::to_owned).into_iter().chain(export::tshark_options(&trace));
            eprintln!(
                "Read it with:\n  tshark {}",
                words.map(|word| shell_word(&word)).collect::<Vec<_>>().join(" ")
            );
            Ok(())
        }
    }
}

fn shell_word(word: &str) -> String {
    let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,:=/".contains(c));
    if plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
