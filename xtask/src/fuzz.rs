//! Fuzzing the parsers with cargo-fuzz.

use std::fs;

use anyhow::{Result, ensure};

use crate::process::{Run, announce, command};
use crate::setup::tools;

/// Each with the length of its longest input. Short inputs run fast, and tests try the long ones.
const TARGETS: [(&str, usize); 5] =
    [("wire", 2048), ("flow", 32768), ("scenario", 4096), ("capture", 4096), ("document", 16384)];
const CORPUS: &str = "target/fuzz/corpus";
const FINDS: &str = "target/fuzz/finds/";

/// Fuzzes the targets named, or all, one after another. The first find ends it.
pub fn run(names: &[String], seconds: u32) -> Result<()> {
    for name in names {
        ensure!(TARGETS.iter().any(|(own, _)| own == name), "there is no fuzz target `{name}`");
    }
    let cargo_fuzz = tools::cargo_fuzz()?;
    announce("Writing the seeds");
    command("cargo").args(["run", "-p", "handover-fuzz", "--example", "seeds", CORPUS]).run()?;
    fs::create_dir_all(FINDS)?;
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    for (name, longest) in TARGETS.into_iter().filter(|(name, _)| is_wanted(name)) {
        announce(&format!("Fuzzing {name} for {seconds} s"));
        // Our code has no `unsafe`, so it needs no sanitizer, and therefore no nightly compiler.
        command(&cargo_fuzz)
            .args(["run", "--sanitizer", "none", "--release", "--debug-assertions"])
            .args([
                "--codegen-units",
                "16",
                "--features",
                "libfuzzer",
                "--target-dir",
                "target/fuzz",
            ])
            .args([name, &format!("{CORPUS}/{name}"), "--"])
            .args([format!("-max_total_time={seconds}"), format!("-max_len={longest}")])
            .args([format!("-artifact_prefix={FINDS}{name}-"), "-print_final_stats=1".into()])
            .args(["-timeout=20", "-rss_limit_mb=1024"])
            .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1")
            .run()?;
    }
    Ok(())
}
