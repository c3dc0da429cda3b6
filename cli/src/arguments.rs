//! The command line. A released flag or subcommand keeps working in every later release.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::export;

const EXIT_STATUS: &str = "Exit status: 0 every verdict passes and every invariant holds; 1 it ran and one does not; 2 bad input.";

/// Runs 3GPP handovers on real bytes. Change an IE, and the network answers as the standard says.
#[derive(Parser)]
#[command(name = "handover", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the built-in flows, with their parameters and presets
    List {
        #[arg(long)]
        json: bool,
    },
    /// Run a flow and print its ladder, verdicts and invariants
    #[command(after_help = EXIT_STATUS)]
    Run {
        #[command(flatten)]
        run: RunArguments,
        /// Unfold the preamble
        #[arg(long)]
        preamble: bool,
        #[arg(long)]
        json: bool,
    },
    /// Run a flow and write the result in another format
    Export(export::Arguments),
    /// Show a capture or a test case, and find where it leaves a flow
    Open(crate::open::Arguments),
    /// List a scenario's comments, or write the scenario with one added or changed
    Comment(crate::review::CommentArguments),
    /// Merge the comments of several people's files or links
    Merge(crate::review::MergeArguments),
    /// Print the IEs of one message
    Decode {
        /// Wireshark's name for it, such as nas-5gs, ngap or nr-rrc.ul.dcch
        protocol: String,
        /// The bytes, with or without spaces; - reads them from standard input
        #[arg(required = true)]
        hex: Vec<String>,
        #[arg(long)]
        json: bool,
    },
    /// Print the learning path, or a flow's tour and exercises with their answers
    Lesson(crate::lesson::Arguments),
    /// Check flow files: run each once, and solve its exercises
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

#[derive(Args)]
pub struct RunArguments {
    /// A built-in id, the path of a flow file or a scenario file, or a share link
    pub flow: String,
    /// Start from one of the flow's own what-ifs
    #[arg(long, value_name = "ID")]
    pub preset: Option<String>,
    /// Set a parameter of the flow
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// Change an IE, or add one that is absent
    #[arg(long, value_name = "MESSAGE[#N]/IE=VALUE")]
    pub edit: Vec<String>,
    /// Take an IE out
    #[arg(long, value_name = "MESSAGE[#N]/IE")]
    pub remove: Vec<String>,
    /// Lose a message on its way
    #[arg(long, value_name = "MESSAGE[#N]")]
    pub drop: Vec<String>,
}
