//! Writes a capture in which subscriber after subscriber goes through the built-in flows:
//! `crowd BYTES FILE`. It prints the options that tshark needs for it, one word to a line.
//!
//! Copies of one export would be no fair test, since a reader takes them for retransmissions.

mod identity;
mod transport;

use std::error::Error;
use std::{env, fs};

use handover_engine::export::{pcapng, tshark_options};
use handover_engine::{Flow, Trace, WhatIf};

use identity::Subscriber;
use transport::Capture;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [bytes, file] = &arguments[..] else { return Err("usage: crowd BYTES FILE".into()) };
    let bytes: usize = bytes.parse()?;
    let runs = Flow::all()?.iter().map(signalling).collect::<Result<Vec<_>>>()?;
    let (mut capture, mut options) = (Capture::new()?, Vec::<Vec<String>>::new());
    for (number, run) in (1..=u16::MAX).zip(runs.iter().cycle()) {
        let own = Subscriber(number).takes_over(run)?;
        capture.append(number, &pcapng(&own)?)?;
        for option in tshark_options(&own).chunks(2).map(Vec::from) {
            options.extend((!options.contains(&option)).then_some(option));
        }
        if capture.bytes().len() >= bytes {
            break;
        }
    }
    fs::write(file, capture.bytes())?;
    println!("{}", options.concat().join("\n"));
    Ok(())
}

/// The run without its user packets, which tshark would list and `handover open` only counts.
fn signalling(flow: &Flow) -> Result<Trace> {
    let mut run = flow.run(&WhatIf::default())?;
    run.events.retain(|event| {
        event
            .layers()
            .first()
            .is_some_and(|outer| outer.protocol != "ip" && outer.message != "G-PDU")
    });
    Ok(run)
}
