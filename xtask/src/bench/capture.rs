//! `handover open` on a big capture, beside tshark's summary listing.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::{Figure, Target};
use crate::process::{Run, command};
use crate::setup::system;

const HANDOVER: &str = "target/release/handover";
const CROWD: &str = "target/release/examples/crowd";
const FOLDER: &str = "target/bench";
const MEGABYTES: u32 = 50;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    mebibytes: f64,
}

pub fn figures() -> Result<Vec<Figure>> {
    let tshark = system::tshark()?.to_string_lossy().into_owned();
    let build = ["build", "--release", "-p", "handover-cli", "--bins", "--example", "crowd"];
    command("cargo").args(build).run()?;
    fs::create_dir_all(FOLDER)?;
    let ((small, _), (big, options)) = (crowd(MEGABYTES / 10)?, crowd(MEGABYTES)?);

    let mut line = vec![&*tshark, "-r", &big];
    line.extend(options.lines());
    let (theirs, their_listing) = measure(&line, 3)?;
    let (ours, listing) = measure(&[HANDOVER, "open", &big], 10)?;
    let messages = count_in_both(&listing, &their_listing)?;
    let (json, _) = measure(&[HANDOVER, "open", &big, "--json"], 3)?;
    let (tenth, _) = measure(&[HANDOVER, "open", &small], 30)?;

    let open = format!("`handover open`, {MEGABYTES} MB with {messages} messages");
    let rows = [
        (
            &*open,
            ours,
            "tshark",
            theirs,
            [Target::TimesLess(5.0), Target::None, Target::TimesLess(2.0)],
        ),
        ("The same with `--json`", json, "tshark", theirs, [Target::None; 3]),
        ("Ten times the capture", ours, "a tenth", tenth, [Target::AtMostTimes(12.0); 3]),
    ];
    let each =
        |(what, ours, peer, theirs, [time, cpu, memory]): (&str, Cost, &str, Cost, [Target; 3])| {
            let figure = |measure: &str, unit, ours, theirs, target| Figure {
                what: format!("{what}: {measure}"),
                unit,
                ours,
                peer: peer.to_owned(),
                theirs,
                target,
            };
            [
                figure("time", "s", ours.seconds, theirs.seconds, time),
                figure("CPU time", "s", ours.cpu_seconds, theirs.cpu_seconds, cpu),
                figure("peak memory", "MiB", ours.mebibytes, theirs.mebibytes, memory),
            ]
        };
    Ok(rows.into_iter().flat_map(each).collect())
}

/// A new capture's path, and the options with which tshark reads all of it.
fn crowd(megabytes: u32) -> Result<(String, String)> {
    let file = format!("{FOLDER}/crowd-{megabytes}.pcapng");
    let options = command(CROWD).args([&(megabytes * 1_000_000).to_string(), &file]).answer();
    Ok((file, options.with_context(|| format!("{CROWD} failed"))?))
}

/// The mean cost of some runs, and what one prints. They are timed together, since the clock is coarse.
fn measure(line: &[&str], runs: u32) -> Result<(Cost, String)> {
    let [usage, output] = ["usage", "output"].map(|name| Path::new(FOLDER).join(name));
    let script = format!("set -e; {}", "\"$@\" > \"$0\"; ".repeat(runs as usize));
    let mut time = command(system::gnu_time()?);
    time.args(["--format", "%e %U %S %M", "--output"]).arg(&usage);
    time.args(["sh", "-c", &script]).arg(&output).args(line);
    ensure!(time.status()?.success(), "{} failed", line.first().unwrap_or(&""));
    let usage = fs::read_to_string(usage)?;
    let numbers = usage.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    let [elapsed, user, system, kibibytes] = numbers[..] else { bail!("`time` printed {usage}") };
    let [seconds, cpu_seconds] = [elapsed, user + system].map(|sum| sum / f64::from(runs));
    let cost = Cost { seconds, cpu_seconds, mebibytes: kibibytes / 1024.0 };
    Ok((cost, fs::read_to_string(output)?))
}

/// The comparison is fair only if both have read every message, and tshark has skipped none.
fn count_in_both(ours: &str, tshark: &str) -> Result<usize> {
    let skipped = ["etransmission", "Malformed", "[TCP "];
    if let Some(line) = tshark.lines().find(|line| skipped.iter().any(|word| line.contains(word))) {
        bail!("tshark finds fault with the capture: {line}");
    }
    let opens_a_connection = |line: &&str| line.contains(" TCP ") || line.contains("SETTINGS[0]");
    let theirs = tshark.lines().filter(|line| !opens_a_connection(line)).count();
    let ours = ours.lines().filter(|line| line.contains(" -> ")).count();
    ensure!(ours == theirs, "we list {ours} messages, and tshark {theirs}");
    Ok(ours)
}

#[cfg(test)]
mod tests {
    use super::count_in_both;

    #[test]
    fn listings_that_differ_are_no_measurement() {
        let ours = "1 0.000  gNB -> AMF  N2  NGSetupRequest\n\n1 messages in 2 frames.";
        let both = |second: &str| count_in_both(ours, &format!("1 NGAP NGSetupRequest\n{second}"));
        assert_eq!(both("2 TCP 40 49152 → 80 [SYN]").unwrap(), 1);
        assert!(both("2 NGAP NGSetupResponse").is_err());
        assert!(both("2 TCP 40 [TCP Retransmission] 49152 → 80").is_err());
    }
}
